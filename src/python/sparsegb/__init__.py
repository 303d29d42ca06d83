"""Polynomial systems over Q and finite fields: their solutions, Groebner bases and ideals.

    >>> import sparsegb
    >>> sparsegb.solve(["x+y-5", "x*y-6"], variables=["x", "y"], prime=7).solutions
    [(2, 3), (3, 2)]
    >>> [float(x) for x, in sparsegb.solve(["x^2-2"]).solutions]
    [-1.4142135623730951, 1.4142135623730951]

Every function takes:

system     strings, SymPy expressions or Sage polynomials, a Sage ideal, or the pathlib.Path of a
           file. Polynomials come back as the kind that went in.
variables  the largest first. By default those of the Sage ring or the file, else those that occur.
prime      the characteristic, unless the polynomials or the file name it. By default 0, for Q.
           It may also be a field such as "GF(2)[a]/(a^2+a+1)".
progress   True to show a long computation on standard error, or a function of a Progress.
options    the command line's, such as timeout=60, max_memory="4G", threads=1, exact=True.

Failures raise subclasses of Error. Ctrl-C interrupts, and other threads keep running.
"""

from __future__ import annotations

import json
from typing import Any, Iterable

from . import _many
from ._job import Job, Prime, System, Variables, Watcher, as_list, as_variables
from ._library import VERSION, Problem, Progress, error_of
from ._rings import Ring, parse_fraction
from .errors import Error, InputError, InputWarning, LimitError, MemoryLimitError, TimeLimitError
from .results import Answer, Basis, ComplexBox, Interval, Parametrization, RationalParametrization

__version__ = VERSION
__all__ = [
    "solve", "solve_many", "basis", "reduce", "dimension", "hilbert_numerator",
    "Answer", "Basis", "ComplexBox", "Interval", "Parametrization", "RationalParametrization",
    "Progress",
    "Error", "InputError", "InputWarning", "LimitError", "MemoryLimitError", "TimeLimitError",
]

_COPIED = ("status dimension degree count certified ring algorithm modulus multiplicities "
           "complex_count complex_multiplicities").split()


def _numbers(value: Any, parse: Any) -> Any:
    """Parses each string in nested lists."""
    if isinstance(value, list):
        return [_numbers(item, parse) for item in value]
    return parse(value) if isinstance(value, str) else value


def _interval(ends: list[str]) -> Interval:
    return Interval(*map(parse_fraction, ends))


def _answer(found: dict[str, Any], ring: Ring) -> Answer:
    """From the library's JSON, which has strings for fractions and for long residues."""
    prime, points = int(found["prime"]), found["solutions"]
    if prime == 0:
        points = [map(_interval, box) for box in points]
    elif "modulus" in found:
        points = [map(ring.element, point) for point in points]
    elif isinstance(found["prime"], str):
        points = _numbers(points, int)
    curve, boxes = found.get("parametrization"), found.get("complex_solutions")
    if curve is not None:
        kind: Any = Parametrization if prime else RationalParametrization
        parse = int if prime else parse_fraction
        curve = kind(*(_numbers(curve[key], parse) for key in kind._fields))
    if boxes is not None:
        boxes = [tuple(ComplexBox(*map(_interval, sides)) for sides in box) for box in boxes]
    # A frozen class's constructor takes as long as a tenth of a small system, so it is bypassed.
    answer = object.__new__(Answer)
    members = vars(answer)
    members.update({key: found[key] for key in _COPIED if key in found})
    members.update(solutions=list(map(tuple, points)), variables=ring.variables, prime=prime,
                   parametrization=curve, complex_solutions=boxes)
    return answer


def solve(
    system: System,
    variables: Variables = None,
    prime: Prime = None,
    *,
    saturate: Any = None,
    progress: Watcher = False,
    **options: Any,
) -> Answer:
    """Finds every real solution, each coordinate as an Interval of precision=128 bits. Modulo a
    prime it finds every solution over GF(p), or some if there are infinitely many over the closure.

    The system may hold denominators and conditions, such as "x > 0" or "y != 1". SymPy's relations
    and its positive=True mean the same, and saturate=f means f != 0.

    At most max_solutions=10000 are listed. With torus=True no coordinate is zero. The answer also
    has every complex point with complex=True, each point's multiplicity with multiplicities=True,
    and a description of the solutions over the closure with parametrize=True.
    """
    job = Job(system, variables, prime, options, [] if saturate is None else [saturate])
    job.add_assumptions()
    job.settings["format"] = "json"
    if saturate is not None:
        job.settings["saturate"] = job.ring.write(saturate) or " "

    def compute(problem: Problem) -> str:
        problem.solve()
        return problem.get("output")

    found = json.loads(job.run(compute, progress))
    return _answer(found, job.ring)


def solve_many(
    supports: Iterable[Iterable[Any]],
    coefficients: Any,
    variables: Variables = None,
    prime: Prime = None,
    *,
    progress: Watcher = False,
    **options: Any,
) -> list[Answer | Error]:
    """Solves systems that have the same monomials, with one plan and on all threads.

    supports      the monomials of each polynomial.
    coefficients  nested lists or an array, in which [i][j][k] belongs to system i, polynomial j
                  and monomial k: integers, fractions, floats or strings.

    Each system gets what `solve` returns or, in its place in the list, the Error that it raises.
    """
    monomials = [as_list(support) for support in supports]
    lengths = [len(support) for support in monomials]
    job = Job([m for support in monomials for m in support], variables, prime, options)
    job.add_up(lengths)
    job.add_assumptions()
    job.settings["format"] = "json"
    systems = coefficients.tolist() if hasattr(coefficients, "tolist") else list(coefficients)
    values: Any = _many.as_integers(systems, lengths)
    refused: dict[int, Error] = {}
    if values is None:
        rows = [_many.as_texts(system, lengths, job.ring) for system in systems]
        refused = {i: row for i, row in enumerate(rows) if isinstance(row, Error)}
        values = [text for row in rows if isinstance(row, list) for text in row]

    def compute(problem: Problem) -> str:
        problem.solve_many(len(systems) - len(refused), sum(lengths), values)
        return problem.get("output")

    def convert(found: dict[str, Any]) -> Any:
        """Each object is dropped as soon as it is parsed, which spares the garbage collector."""
        if "status" in found:
            return _answer(found, job.ring)
        return error_of(found["code"], found["error"]) if "error" in found else found

    answers = iter(json.loads(job.run(compute, progress), object_hook=convert)["answers"])
    return [refused[i] if i in refused else next(answers) for i in range(len(systems))]


def basis(
    system: System,
    variables: Variables = None,
    prime: Prime = None,
    *,
    order: str | None = None,
    eliminate: Any = None,
    saturate: Any = None,
    semigroup: bool = False,
    progress: Watcher = False,
    **options: Any,
) -> Basis:
    """Computes the reduced Groebner basis, as a list by increasing leading monomial.

    order      "grevlex", "lex", "grlex" or linear forms such as "1,1,1;0,2,1". The default is the
               ordering of the Sage ring, and otherwise, or with `eliminate`, grevlex.
    saturate   a polynomial f: the basis is that of I : f^infinity.
    eliminate  variables: the basis is that of the ideal's part without them.
    semigroup  works in the algebra of the system's monomials, not in the polynomial ring.
    """
    job = Job(system, variables, prime, options, [] if saturate is None else [saturate])
    removed = [] if eliminate is None else as_variables(eliminate)
    job.settings["order"] = job.ring.spell_order(order, len(set(map(job.name_of, removed))))
    job.settings["eliminate"] = ",".join(map(job.name_of, removed))
    if saturate is not None:
        job.settings["saturate"] = job.ring.write(saturate) or " "
    if not semigroup:
        job.settings.setdefault("support", "simplex")
    elif removed or saturate is not None:
        raise InputError("elimination and saturation work in the polynomial ring")

    def compute(problem: Problem) -> tuple[list[list[str]], list[bool]]:
        problem.basis()
        return ([problem.get_list(part) for part in ("basis", "variables", "monomial-map")],
                [problem.get(part) == "true" for part in ("complete", "certified")])

    (texts, names, monomials), (complete, certified) = job.run(compute, progress)
    ring = job.ring.with_names(names) if monomials else job.ring
    return Basis(ring.read(texts), complete=complete, certified=certified,
                 monomial_map=dict(zip(ring.variables, job.ring.read(monomials))))


def reduce(
    system: System,
    polynomials: Any,
    variables: Variables = None,
    prime: Prime = None,
    *,
    order: str | None = None,
    progress: Watcher = False,
    **options: Any,
) -> Any:
    """Returns the normal forms of a list of polynomials modulo the system, or that of a single one.

    A polynomial lies in the ideal if and only if its normal form is zero. The basis is computed
    once in each call, so pass many polynomials together.
    """
    listed = as_list(polynomials)
    job = Job(system, variables, prime, options, listed)
    job.settings["order"] = job.ring.spell_order(order)
    texts = [job.ring.write(f) for f in listed]

    def compute(problem: Problem) -> list[str]:
        problem.reduce(texts)
        return problem.get_list("normal-forms")

    texts = job.run(compute, progress)
    forms = job.ring.read(texts)
    return forms[0] if listed and listed[0] is polynomials else forms


def dimension(
    system: System,
    variables: Variables = None,
    prime: Prime = None,
    *,
    progress: Watcher = False,
    **options: Any,
) -> int:
    """Returns the dimension of the solutions over the closure, or -1 if there is none."""
    job = Job(system, variables, prime, options)
    job.settings["max_solutions"] = 0

    def compute(problem: Problem) -> int:
        problem.solve()
        return int(problem.get("dimension"))

    return job.run(compute, progress)


def hilbert_numerator(
    system: System,
    variables: Variables = None,
    prime: Prime = None,
    *,
    progress: Watcher = False,
    **options: Any,
) -> list[int]:
    """Returns the coefficients of N, the constant first, where N(t) / (1 - t)^n is the Hilbert
    series of the quotient by the basis's leading monomials. The order is grevlex by default."""
    job = Job(system, variables, prime, options)
    job.settings.setdefault("support", "simplex")

    def compute(problem: Problem) -> list[str]:
        problem.basis()
        return problem.get_list("hilbert-numerator")

    coefficients = job.run(compute, progress)
    if not coefficients:
        raise InputError("the Hilbert series needs a complete basis in the polynomial ring")
    return [int(coefficient) for coefficient in coefficients]
