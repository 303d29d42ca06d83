"""The kinds of polynomial that callers use, each translated to and from the library's text."""

from __future__ import annotations

import decimal
import importlib
import operator
import re
from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any, Iterable, Iterator, Sequence

from ._fields import Field, one_field, prime_field
from ._names import infer_variables
from .errors import InputError

Exponents = tuple[int, ...]

_TERM_START = re.compile(r"\+|(?<=[^^])(?=-)")


def _parse_integer(digits: str) -> int:
    """By halves, since int() refuses more than some thousands of digits."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    high, low = _parse_integer(digits[:-half]), _parse_integer(digits[-half:])
    scale: int = 10**half
    return high * scale + (-low if digits[0] == "-" else low)


def parse_fraction(text: str) -> Fraction:
    return Fraction(*map(_parse_integer, text.split("/")))


def _parse(text: str, names: Sequence[str]) -> dict[Exponents, Fraction]:
    """The terms of a polynomial that the library wrote."""
    positions = {name: i for i, name in enumerate(names)}
    terms: dict[Exponents, Fraction] = {}
    for term in _TERM_START.split(text) if text != "0" else []:
        coefficient, exponents = Fraction(1), [0] * len(names)
        for factor in term.lstrip("-").split("*"):
            if factor[0].isdigit():
                coefficient = parse_fraction(factor)
            else:
                name, _, power = factor.partition("^")
                exponents[positions[name]] = int(power or 1)
        coefficient = -coefficient if term[0] == "-" else coefficient
        terms[tuple(exponents)] = terms.get(tuple(exponents), 0) + coefficient
    return terms


def _number_elements(text: str, symbol: str) -> str:
    """Replaces the coefficients of a polynomial over GF(2^k) by the integers with their bits."""
    power = re.compile(rf"(?<!\w){re.escape(symbol)}(?!\w)(?:\^(\d+))?")
    text = power.sub(lambda found: str(1 << int(found[1] or 1)), text)
    return re.sub(r"\(([\d+]+)\)", lambda found: str(sum(map(int, found[1].split("+")))), text)


def _spell(terms: Iterable[tuple[Iterable[int], object]], names: Sequence[str]) -> str:
    def factors(exponents: Iterable[int], coefficient: object) -> Iterator[str]:
        yield f"({coefficient})"
        yield from (f"{name}^{e}" for name, e in zip(names, exponents) if e != 0)

    return "+".join("*".join(factors(*term)) for term in terms) or "0"


def spell_integer(value: int) -> str:
    """In decimal, which str() refuses for more than some thousands of digits."""
    return format(decimal.Decimal(value), "f")


class Ring(ABC):
    """The caller's variables and field, and the names by which the library knows the variables."""

    variables: list[Any]
    names: list[str]
    field: Field

    @abstractmethod
    def write(self, polynomial: Any) -> str:
        """The library's text for a polynomial."""

    @abstractmethod
    def read(self, texts: Iterable[str]) -> list[Any]:
        """The polynomials for texts that the library wrote."""

    @abstractmethod
    def with_names(self, names: list[str]) -> Ring:
        """A ring of the same kind, in new variables."""

    def assumptions(self) -> list[str]:
        """The conditions that the variables themselves put on a solution."""
        return []

    def element(self, bits: int) -> Any:
        """The caller's form of a coordinate in GF(2^k)."""
        return bits

    def order(self) -> str:
        """The ordering that applies unless the caller names one."""
        return "grevlex"

    def spell_order(self, name: str | None, removed: int = 0) -> str:
        """The library's text for an ordering, which may have SymPy's or Sage's name."""
        if name in ("grlex", "deglex") and self.names:
            return ",".join("1" * (len(self.names) - removed)) + ";lex"
        if name == "degrevlex" or (name is None and removed > 0):
            return "grevlex"
        return name or self.order()

    def name_of(self, variable: Any) -> str:
        for own, name in zip(self.variables, self.names):
            if str(own) == str(variable) and (isinstance(variable, str) or own == variable):
                return name
        raise InputError(f"{variable} is not one of the variables")


class StringRing(Ring):
    def __init__(self, polynomials: Sequence[Any], variables: Sequence[Any] | None, field: Field):
        if variables is None:
            text = "\n".join(map(self.write, polynomials))
            variables = infer_variables(text, len(polynomials), field)
        self.variables = list(variables)
        self.names = [str(variable) for variable in variables]
        self.field = field
        for name in self.names:
            if not name or re.search(r"[\r\n#]", name):
                raise InputError(f"{name!r} is not a name")

    def write(self, polynomial: Any) -> str:
        if isinstance(polynomial, str):
            if polynomial.count("(") > polynomial.count(")") and "#" not in polynomial:
                raise InputError(f"a parenthesis is not closed in {polynomial[:60]!r}")
            return polynomial
        if isinstance(polynomial, Fraction):
            return f"{spell_integer(polynomial.numerator)}/{spell_integer(polynomial.denominator)}"
        if not hasattr(polynomial, "__index__"):
            raise TypeError(f"expected a string, or a SymPy or Sage polynomial, not {polynomial!r}")
        return spell_integer(operator.index(polynomial))

    def read(self, texts: Iterable[str]) -> list[Any]:
        return list(texts)

    def with_names(self, names: list[str]) -> Ring:
        return StringRing([], names, self.field)


def _is_ring_element(value: Any) -> bool:
    """Whether it belongs to what SymPy's `ring` returns."""
    return _is_sympy(value) and isinstance(value, dict) and hasattr(value, "ring")


def _characteristic(domain: Any) -> int:
    """Not every domain of SymPy's answers this itself."""
    if domain.is_Composite:
        return _characteristic(domain.domain)
    return int(domain.characteristic()) if domain.is_FiniteField else 0


def _as_symbol(variable: Any) -> Any:
    return variable.as_expr() if _is_ring_element(variable) else variable


class SympyRing(Ring):
    """Expressions, equations, Poly objects and elements of rings. Residues come back between -p/2
    and p/2."""

    def __init__(
        self, polynomials: Sequence[Any], variables: Sequence[Any] | None, field: Field | None
    ):
        self._sympy = sympy = importlib.import_module("sympy")
        rings = {f.ring for f in polynomials if _is_ring_element(f)}
        self._ring = rings.pop() if len(rings) == 1 else None  # if results are to be its elements
        polynomials = [self._sympify(f) for f in polynomials]
        polys = [f for f in polynomials if f.is_Poly]
        self._as_poly = bool(polys) and all(f.is_Poly or f.is_number for f in polynomials)
        self.field = one_field(field, (_characteristic(f.domain) for f in polys))
        if self.field.symbol is not None:
            raise InputError("SymPy has no extension fields; give the polynomials as strings")
        if variables is None or any(isinstance(v, str) for v in variables):
            symbols = set().union(*map(self._symbols, polynomials))
            by_name = {str(symbol): symbol for symbol in symbols}
        if variables is not None:
            self.variables = [
                by_name.get(v, sympy.Symbol(v)) if isinstance(v, str) else _as_symbol(v)
                for v in variables
            ]
        elif self._as_poly and all(
            f.gens == polys[0].gens and f.domain.is_Numerical for f in polys
        ):
            self.variables = list(polys[0].gens)
        else:  # in SymPy's own order, x > y > z > a > b
            self.variables = list(sympy.Poly(sympy.Add(*symbols)).gens) if symbols else []
        self.names = [f"x{i + 1}" for i in range(len(self.variables))]
        self._names: dict[Any, str] = dict(zip(self.variables, self.names))
        if len(self._names) < len(self.names):
            raise InputError("a variable is listed twice")

    def name_of(self, variable: Any) -> str:
        return super().name_of(_as_symbol(variable))

    def _symbols(self, f: Any) -> Any:
        """Unlike free_symbols, this takes a[i] and M[i, j] as one variable each."""
        if f.is_Poly:
            return self._symbols(f.as_expr())
        if f.is_symbol:
            return {f}
        return set().union(*map(self._symbols, f.args))

    def _sympify(self, polynomial: Any) -> Any:
        if isinstance(polynomial, str):
            raise TypeError("strings and SymPy expressions cannot be mixed")
        if polynomial is self._sympy.true or polynomial is self._sympy.false:  # a decided Eq
            return self._sympy.Integer(0 if polynomial else 1)
        if _is_ring_element(polynomial):
            terms, ring = dict(polynomial), polynomial.ring
            polynomial = self._sympy.Poly.from_dict(terms, *ring.symbols, domain=ring.domain)
        try:
            f = self._sympy.sympify(polynomial, strict=True)
        except self._sympy.SympifyError:
            raise TypeError(f"expected a SymPy polynomial, not {polynomial!r}") from None
        # Poly(x*y - 1, x) keeps y in its coefficients.
        return f.inject() if f.is_Poly and f.domain.is_PolynomialRing else f

    def write(self, polynomial: Any) -> str:
        f = self._sympify(polynomial)
        if f.is_Poly:
            one_field(self.field, [_characteristic(f.domain)])
            terms = ((exponents, self._write(c)) for exponents, c in f.terms())
            return _spell(terms, [f"({self._write(generator)})" for generator in f.gens])
        if isinstance(f, self._sympy.Equality):
            return f"{self._write(f.lhs)}-({self._write(f.rhs)})"
        if f.is_Relational:
            return f"{self._write(f.lhs)} {f.rel_op} {self._write(f.rhs)}"
        if isinstance(f, self._sympy.And):
            return ", ".join(map(self.write, f.args))
        return self._write(f)

    def assumptions(self) -> list[str]:
        """Those of Symbol("x", positive=True) and its like, which speak of real numbers."""
        relations = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=",
                     "nonzero": "!="}
        conditions = []
        for variable, name in self._names.items() if self.field.prime == 0 else ():
            holding = [relations[word] for word in relations if getattr(variable, f"is_{word}")]
            conditions += [f"{name} {relation} 0" for relation in holding[:1]]
        return conditions

    def _write(self, f: Any) -> str:
        """The library expands products and powers, far sooner than SymPy would."""
        if f in self._names:
            return self._names[f]
        if f.is_Rational:
            below = f"/{spell_integer(f.q)}" if f.q != 1 else ""
            return f"({spell_integer(f.p)}{below})"
        if f.is_Add:
            return "(" + "+".join(map(self._write, f.args)) + ")"
        if f.is_Mul:
            return "*".join(map(self._write, f.args))
        if f.is_Pow and f.exp.is_Integer:
            base = self._names.get(f.base) or f"({self._write(f.base)})"
            return f"{base}^{f.exp}"
        raise InputError(f"{f} is not a rational function over Q of {self.variables}")

    def read(self, texts: Iterable[str]) -> list[Any]:
        return [self._build(_parse(text, self.names)) for text in texts]

    def _number(self, value: Fraction) -> Any:
        if 2 * value > self.field.prime > 0:
            value -= self.field.prime
        return self._sympy.Rational(value.numerator, value.denominator)

    def _build(self, fractions: dict[Exponents, Fraction]) -> Any:
        sympy = self._sympy
        terms = {exponents: self._number(c) for exponents, c in fractions.items()}
        field = sympy.GF(self.field.prime) if self.field.prime else sympy.QQ
        if self._as_poly and self._ring is None:
            return sympy.Poly.from_dict(terms, *self.variables, domain=field)
        expression = sympy.Add(*(
            sympy.Mul(c, *(x**e for x, e in zip(self.variables, exponents) if e != 0))
            for exponents, c in terms.items()
        ))
        if self._ring is None:
            return expression
        symbols = dict.fromkeys([*self._ring.symbols, *self.variables])
        return sympy.ring(list(symbols), field, self._ring.order)[0].from_expr(expression)

    def with_names(self, names: list[str]) -> Ring:
        ring = SympyRing([], names, self.field)
        ring.names, ring._as_poly = names, self._as_poly
        return ring


def _sage_field(base: Any) -> Field:
    """The library refuses an extension that it lacks, and names the fields that it has."""
    if base.is_prime_field() or str(base) == "Integer Ring":
        return prime_field(int(base.characteristic()))
    if base.is_finite() and base.cardinality() == base.characteristic():
        return prime_field(int(base.characteristic()))
    if not (base.is_finite() and base.is_field() and hasattr(base, "modulus")):
        raise InputError(f"the coefficients lie in {base}, not in Q or a finite field")
    prime, symbol = int(base.characteristic()), str(base.gen())
    modulus = base.modulus().change_variable_name(symbol)
    return Field(prime, f"GF({prime})[{symbol}]/({modulus})".replace(" ", ""), symbol)


class SageRing(Ring):
    """Elements of a polynomial ring over a finite field, QQ or ZZ. Those over ZZ come back over
    QQ."""

    def __init__(self, parent: Any, variables: Sequence[Any] | None, field: Field | None):
        base = parent.base_ring()
        native = _sage_field(base)
        self.field = one_field(field, [native.prime])
        if native.symbol is not None and field in (None, prime_field(native.prime)):
            self.field = native
        if self.field.symbol is not None and self.field != native:
            raise InputError(f"the coefficients lie in {base}, not in {self.field.text}")
        self._source = self._parent = parent
        if self.field.prime != native.prime:
            finite = importlib.import_module("sage.all").GF(self.field.prime)
            self._parent = parent.change_ring(finite)
        elif self.field.prime == 0:
            self._parent = parent.change_ring(base.fraction_field())
        own = self._own = [str(name) for name in parent.variable_names()]
        self.names = own if variables is None else [str(variable) for variable in variables]
        if sorted(self.names) != sorted(own):
            raise InputError(f"the variables must be those of {parent}, in any order")
        self.variables = [self._parent.gens()[own.index(name)] for name in self.names]

    def order(self) -> str:
        if len(self.names) == 1 or self.names != self._own:
            return "grevlex"
        order = self._parent.term_order()
        name = order.name()
        if name in ("degrevlex", "lex"):
            return "lex" if name == "lex" else "grevlex"
        if name in ("deglex", "wdeglex"):
            return ",".join(map(str, order.weights() or [1] * len(self.names))) + ";lex"
        raise InputError(f"name an order: the ring's, {name}, has no equivalent")

    def name_of(self, variable: Any) -> str:
        return super().name_of(str(variable))

    def write(self, polynomial: Any) -> str:
        terms = self._source_terms(polynomial).items()
        return _spell(((e if isinstance(e, Iterable) else [e], c) for e, c in terms), self._own)

    def _source_terms(self, polynomial: Any) -> Any:
        """Sage's conversion between unrelated rings would change the polynomial in silence."""
        if _sage_parent(polynomial) in (None, self._source):
            return self._source(polynomial).dict()
        return self._parent.coerce(polynomial).dict()

    def read(self, texts: Iterable[str]) -> list[Any]:
        univariate = not isinstance(next(iter(self._parent.gens()[0].dict())), Iterable)
        if self.field.symbol is not None:
            texts = [_number_elements(text, self.field.symbol) for text in texts]
        return [
            self._parent({
                e[0] if univariate else e: self._number(c)
                for e, c in _parse(text, self._own).items()
            })
            for text in texts
        ]

    def _number(self, value: Fraction) -> Any:
        if self.field.symbol is not None:
            return self.element(value.numerator)
        field = self._parent.base_ring()
        return field(value.numerator) / field(value.denominator)

    def element(self, bits: int) -> Any:
        field = self._parent.base_ring()
        return field(sum(field.gen() ** i for i in range(bits.bit_length()) if bits >> i & 1))

    def with_names(self, names: list[str]) -> Ring:
        constructor = importlib.import_module("sage.all").PolynomialRing
        parent = constructor(self._parent.base_ring(), len(names), names, order="lex")
        return SageRing(parent, None, None)


def _sage_parent(value: Any) -> Any:
    """The ring of a Sage polynomial, or None."""
    if callable(getattr(value, "parent", None)) and callable(getattr(value, "dict", None)):
        return value.parent()
    return None


def _is_sympy(value: Any) -> bool:
    return any(kind.__module__.startswith("sympy.") for kind in type(value).__mro__)


def find_ring(
    polynomials: Sequence[Any], variables: Sequence[Any] | None, field: Field | None
) -> Ring:
    """The ring of the polynomials. Neither SymPy nor Sage is imported unless they come from it."""
    has_strings = any(isinstance(f, str) for f in polynomials)
    for value in [*polynomials, *([] if has_strings else variables or [])]:
        if _sage_parent(value) is not None:
            return SageRing(value.parent(), variables, field)
        if _is_sympy(value):
            return SympyRing(polynomials, variables, field)
    return StringRing(polynomials, variables, field or prime_field(0))
