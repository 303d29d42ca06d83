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


def as_integers(systems: Sequence[Any], lengths: list[int]) -> array.array[int] | None:
    """All coefficients as machine integers, if they are such and every system has its shape."""
    join = itertools.chain.from_iterable
    try:
        if set(map(len, systems)) <= {len(lengths)}:
            if list(map(len, join(systems))) == lengths * len(systems):
                return array.array("q", join(join(systems)))
    except (TypeError, OverflowError):
        pass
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


def as_texts(system: Any, lengths: list[int], ring: Ring) -> list[str] | InputError:
    """One system's coefficients in a row, or what is wrong with them."""
    try:
        found = [len(polynomial) for polynomial in system]
    except TypeError:
        return InputError("a system is a list of coefficients for each polynomial")
    if found != lengths:
        return InputError(f"the polynomials have {found} coefficients, and the supports {lengths}")
    try:
        return [_spell(value, ring) for polynomial in system for value in polynomial]
    except InputError as error:
        return error
