"""What `solve` and `basis` return."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Iterable, Literal, NamedTuple


class Parametrization(NamedTuple):
    """Each root T of `eliminant` gives the solution coordinates(T), at which form . x is T.

    A polynomial is a list of coefficients, the constant first.
    """

    form: list[int]
    eliminant: list[int]
    coordinates: list[list[int]]


class RationalParametrization(NamedTuple):
    """Over Q, each root T of `eliminant` gives the solution numerators(T) / denominator(T).

    That is also coordinates(T), which is None where its coefficients would be very long.
    """

    form: list[int]
    eliminant: list[Fraction]
    numerators: list[list[Fraction]]
    denominator: list[Fraction]
    coordinates: list[list[Fraction]] | None


class Interval(NamedTuple):
    """A real number lies between these ends, or is both if they are equal."""

    lower: Fraction
    upper: Fraction

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    @property
    def midpoint(self) -> Fraction:
        return (self.lower + self.upper) / 2

    def __float__(self) -> float:
        return float(self.midpoint)


class ComplexBox(NamedTuple):
    """A complex number has its parts in these intervals."""

    real: Interval
    imag: Interval

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))


@dataclass(frozen=True)
class Answer:
    """The solutions of a system. `status`, `dimension` and `degree` are over the closure."""

    status: Literal["finite", "none", "infinite"]
    dimension: int  # -1 if there is no solution
    degree: int | None  # of the quotient in `ring`
    count: int | None  # of the points in R or the field that meet the conditions; None if infinite
    # Sorted; only some, if the status is "infinite". A coordinate is an int, or over Q an Interval.
    solutions: list[tuple[Any, ...]]
    variables: list[Any]  # in the order of a point's coordinates
    prime: int  # 0 for Q
    certified: bool  # whether it is proved, rather than resting on random choices
    ring: Literal["polynomial", "semigroup", "torus"]
    algorithm: str
    parametrization: Parametrization | RationalParametrization | None = field(repr=False)
    modulus: str | None = None  # of GF(2^k)

    # Each is None unless it was asked for. The multiplicities are in the order of their points.
    multiplicities: list[int] | None = None
    complex_count: int | None = None
    complex_solutions: list[tuple[ComplexBox, ...]] | None = None  # the real ones first
    complex_multiplicities: list[int] | None = None


class Basis(list[Any]):
    """A list of monic polynomials, by increasing leading monomial."""

    def __init__(
        self,
        polynomials: Iterable[Any],
        *,
        complete: bool,
        certified: bool,
        monomial_map: dict[Any, Any],
    ):
        super().__init__(polynomials)
        self.complete = complete  # False if max_degree cut it short
        self.certified = certified
        self.monomial_map = monomial_map  # for a basis in new variables, each one's monomial
