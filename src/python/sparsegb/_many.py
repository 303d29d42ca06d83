"""The coefficients of solve_many, on their way to the library."""

from __future__ import annotations

import array
import itertools
import math
import numbers
from decimal import Decimal
from typing import Any, Sequence

from ._rings import Ring, spell_integer
from .errors import InputError


def flatten(system: Any, lengths: list[int]) -> list[Any] | InputError:
    """One system's coefficients in a row, or what is wrong with their shape."""
    try:
        found = [len(polynomial) for polynomial in system]
    except TypeError:
        return InputError("a system is a list of coefficients for each polynomial")
    if found != lengths:
        return InputError(f"the polynomials have {found} coefficients, and the supports {lengths}")
    return list(itertools.chain.from_iterable(system))


def as_integers(rows: Sequence[list[Any]]) -> array.array[int] | None:
    """The rows as machine integers, if they all are such."""
    try:
        return array.array("q", itertools.chain.from_iterable(rows))
    except (TypeError, OverflowError):
        return None


def _spell(value: Any, ring: Ring) -> str:
    """A float is the decimal that it prints as."""
    symbol = ring.field.symbol
    if isinstance(value, (float, Decimal)):
        if not math.isfinite(value):
            raise InputError(f"a coefficient is {value}")
        if value != int(value):
            return str(value)
        value = int(Decimal(str(value)))
    if isinstance(value, numbers.Integral) and symbol is not None:
        if value < 0:
            raise InputError(f"{value} is not the bits of an element")
        powers = [i for i in range(int(value).bit_length()) if int(value) >> i & 1]
        return "+".join(f"{symbol}^{i}" for i in powers) or "0"
    if isinstance(value, numbers.Integral):
        return spell_integer(int(value))
    if isinstance(value, str):
        if "\0" in value:
            raise InputError(f"{value!r} holds a NUL character")
        return value
    if isinstance(value, numbers.Rational) and not callable(value.numerator):
        return f"{spell_integer(int(value.numerator))}/{spell_integer(int(value.denominator))}"
    if hasattr(value, "parent") or hasattr(value, "is_number"):  # Sage's or SymPy's
        return str(value)
    raise InputError(f"{value!r} is not a coefficient")


def as_texts(row: list[Any], ring: Ring) -> list[str] | InputError:
    try:
        return [_spell(value, ring) for value in row]
    except InputError as error:
        return error
