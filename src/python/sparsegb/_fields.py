"""The caller's `prime`: a characteristic, or the text of a field such as GF(2)[a]/(a^2+a+1)."""

from __future__ import annotations

import operator
import re
from typing import Any, Iterable, NamedTuple

from .errors import InputError

_GALOIS = re.compile(r"GF\((\d+)\)(?:\[([^][]+)\]/\(.+\))?")


class Field(NamedTuple):
    prime: int  # 0 for Q
    text: str  # the second line of a file
    symbol: str | None = None  # the generator of an extension


def prime_field(prime: int) -> Field:
    return Field(prime, str(prime))


def read_field(prime: Any) -> Field | None:
    """The library checks that it is a field, and one that it supports."""
    if not isinstance(prime, str):
        return None if prime is None else prime_field(operator.index(prime))
    text = "".join(prime.split())
    if text.isdecimal():
        return prime_field(int(text))
    found = _GALOIS.fullmatch(text)
    if found is None:
        raise InputError(f"expected a prime, or a field such as GF(2)[a]/(a^2+a+1), not {prime!r}")
    return Field(int(found[1]), text, found[2])


def one_field(given: Field | None, found: Iterable[int]) -> Field:
    """The field, where `found` holds the characteristics of the polynomials."""
    primes = {p for p in found if p != 0} | ({given.prime} if given is not None else set())
    if len(primes) > 1:
        raise InputError(f"the characteristics {sorted(primes)} contradict each other")
    return given or prime_field(primes.pop() if primes else 0)
