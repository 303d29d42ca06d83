"""One call of the package: a system and options go into a problem, and a result comes out."""

from __future__ import annotations

import itertools
import os
import re
import warnings
from typing import Any, Callable, Iterable, Sequence, TypeVar, Union

from . import _waiting
from ._fields import prime_field, read_field
from ._library import Problem, Progress
from ._memory import fit_address_space
from ._rings import Ring, StringRing, find_ring
from .errors import InputError, InputWarning

T = TypeVar("T")
System = Union[Iterable[Any], "os.PathLike[str]"]
Variables = Union[Iterable[Any], str, None]
Prime = Union[int, str, None]
Watcher = Union[bool, Callable[[Progress], object]]

_OPTIONS = frozenset(
    "algorithm complex exact isa max_degree max_memory max_solutions multiplicities no_shortcut "
    "order parametrize placement precision support threads timeout torus".split()
)
_HEADER_LINES = 2


def as_list(values: Any) -> list[Any]:
    """The items of a collection, a matrix or a Sage ideal, or else the one value."""
    if callable(getattr(values, "gens", None)):
        return list(values.gens())
    if getattr(values, "is_Matrix", False):  # SymPy's, which may be a symbolic product
        return list(values.as_explicit() if hasattr(values, "as_explicit") else values)
    has_terms = hasattr(values, "monomials") or hasattr(values, "monoms")
    is_polynomial = isinstance(values, str) or has_terms
    return list(values) if isinstance(values, Iterable) and not is_polynomial else [values]


def as_variables(values: Any) -> list[Any]:
    """As as_list, but one string may hold several names, separated by commas or spaces."""
    if isinstance(values, str):
        return re.findall(r"(?:\[[^]]*\]|\([^)]*\)|[^\s,])+", values)
    return as_list(values)


def _option_text(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


class Job:
    """`others` are the call's further polynomials, which lie in the system's ring."""

    def __init__(
        self,
        system: System,
        variables: Variables,
        prime: Prime,
        options: dict[str, Any],
        others: Sequence[Any] = (),
    ):
        for name in options.keys() - _OPTIONS:
            raise TypeError(f"unexpected keyword argument {name!r}")
        self.settings = {name: value for name, value in options.items() if value is not None}
        self.settings["witness"] = False
        self._field = field = read_field(prime)
        self._source: os.PathLike[str] | list[str]
        self.ring: Ring
        if isinstance(system, os.PathLike):
            if variables is not None:
                raise TypeError("a file names its own variables")
            self._source, self.ring = system, StringRing([], [], prime_field(0))
            if field is not None and field.prime != 0:
                self.settings["prime"] = field.text
            return
        polynomials = as_list(system)
        listed = None if variables is None else as_variables(variables)
        self.ring = find_ring([*polynomials, *others], listed, field)
        if not self.ring.names:
            raise InputError("the system has no variables")
        self._source = [self.ring.write(f) for f in polynomials]
        for i, text in enumerate(self._source):
            if not text.strip():
                raise InputError(f"polynomial {i + 1} is empty")

    def add_assumptions(self) -> None:
        if isinstance(self._source, list):
            self._source += self.ring.assumptions()

    def add_up(self, lengths: Iterable[int]) -> None:
        """Turns the polynomials, which are terms, into sums of so many each."""
        assert isinstance(self._source, list)
        terms = iter(self._source)
        self._source = ["+".join(itertools.islice(terms, length)) or "0" for length in lengths]

    def name_of(self, variable: Any) -> str:
        return self.ring.name_of(variable) if self.ring.names else str(variable)

    def _locate(self, message: str) -> str:
        """Turns the line and column of the text that the library read into the caller's terms."""
        found = re.match(r"text:(\d+):(\d+): ", message)
        if found is None or not isinstance(self._source, list):
            return message
        line, cause = int(found[1]) - _HEADER_LINES, message[found.end():]
        if line <= 0:
            return cause
        index = 0
        while index + 1 < len(self._source) and line > self._source[index].count("\n") + 2:
            line -= self._source[index].count("\n") + 2
            index += 1
        lines = self._source[index].count("\n") + 1 if self._source else 0
        place = f", line {line}" if 1 < lines >= line else ""
        if line <= lines and isinstance(self.ring, StringRing):
            place += f", column {found[2]}"
        return f"polynomial {index + 1}{place}: {cause}"

    def _read(self, problem: Problem) -> None:
        if not isinstance(self._source, list):
            problem.read_file(self._source)
            prime = int(problem.get("prime"))
            self.ring = StringRing([], problem.get_list("variables"), prime_field(prime))
            if self._field is not None and self._field.prime != prime:
                raise InputError(f"the file's characteristic is {prime}, not 0")
            return
        # Each comma has a line of its own, where no comment can swallow it.
        body = "\n,\n".join(self._source) or "0"
        try:
            problem.read_text(f"{','.join(self.ring.names)}\n{self.ring.field.text}\n{body}\n")
        except InputError as error:
            raise InputError(self._locate(str(error))) from None
        if len(problem.get_list("variables")) != len(self.ring.names):
            raise InputError(f"{self.ring.names} is not a list of names")

    def run(self, compute: Callable[[Problem], T], progress: Watcher) -> T:
        """Returns compute(problem), once the problem has its options and its system."""
        doubts: list[str] = []
        fit_address_space(self.settings)

        def job(problem: Problem) -> T:
            for name, value in self.settings.items():
                problem.set(name.replace("_", "-"), _option_text(value))
            self._read(problem)
            doubts.extend(problem.get_list("warnings"))
            return compute(problem)

        try:
            return _waiting.run(job, progress)
        finally:
            for doubt in doubts:
                warnings.warn(self._locate(doubt).replace("warning: ", "", 1), InputWarning, 3)
