"""Finding the variables of polynomials that are given as strings."""

from __future__ import annotations

import math
import re
import warnings

from ._fields import Field
from .errors import InputError, InputWarning

_NAME = re.compile(r"[^\W\d][\w']*(?:\[[\d, ]+\]|\([\d, ]+\))*")
_CALL = re.compile(r"([^\W\d]\w*)[(\[]")
_POWER_OF_TEN = re.compile(r"(?<![\w'])(?:\d+\.?\d*|\.\d+)[eE][-+]?\d+")
_COMMENT = re.compile("#.*")

# What Python, NumPy, SymPy, Sage and Mathematica print in place of a number, in lower case.
_FUNCTIONS = {name for name in dir(math) if callable(getattr(math, name))} | set(
    "abs arccos arcsin arctan complex conjugate cot decimal float float32 float64 fraction im int "
    "int32 int64 integer ln max min mpf mpq mpz rational re root sec sign".split()
)
_CONSTANTS = set("complexinfinity false inf infinity nan none oo pi true zoo π".split())

# These are numbers to SymPy and Sage, but also the infected and the exposed of an epidemic.
_AMBIGUOUS = {"I": "the imaginary unit", "E": "Euler's number"}
_ADVICE = "if it is a variable, list the variables"


def _natural(name: str) -> list[tuple[str, int]]:
    """A key that sorts x2 before x10."""
    return [(text, int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d*)", name)]


def _find_doubts(text: str, names: set[str]) -> dict[str, str]:
    """The names that may stand for numbers, and for which."""
    doubts = {name: meaning for name, meaning in _AMBIGUOUS.items() if name in names}
    for unit in names & {"i", "j"}:
        if not re.search(rf"(?<![\w.']){unit}(?![\w'])", text):  # it occurs only as in 2j
            doubts[unit] = _AMBIGUOUS["I"]
    return doubts


def infer_variables(text: str, polynomials: int, field: Field) -> list[str]:
    """The names that occur in so many polynomials. Were sqrt(2) or nan taken for one, a system
    would seem to have infinitely many solutions."""
    text = _COMMENT.sub("", text)
    if field.prime == 0:
        text = _POWER_OF_TEN.sub(" ", text)
    for function in _CALL.findall(text):
        if function.lower() in _FUNCTIONS:
            raise InputError(f"{function} is a function, and polynomials have none; {_ADVICE}")
    names = {name.replace(" ", "") for name in _NAME.findall(text)} - {field.symbol}
    for name in sorted(names):
        if name.lower() in _CONSTANTS:
            raise InputError(f"{name} is neither a variable nor a rational number; {_ADVICE}")
    for name, meaning in sorted(_find_doubts(text, names).items()):
        if polynomials < len(names):
            raise InputError(f"{name} looks like {meaning}, which is not rational; {_ADVICE}")
        warnings.warn(f"{name} is read as a variable, not as {meaning}", InputWarning, 6)
    return sorted(names, key=_natural)
