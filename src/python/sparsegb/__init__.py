"""Polynomial systems over Q and prime fields: their solutions, Groebner bases and ideals.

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
progress   True to show a long computation on standard error, or a function of a Progress.
options    the command line's, such as timeout=60, max_memory="4G", threads=1, exact=True.

Failures raise subclasses of Error. Ctrl-C interrupts, and other threads keep running.
"""

from __future__ import annotations

import json
from typing import Any

from ._job import Job, System, Variables, Watcher, as_list, as_variables
from ._library import VERSION, Problem, Progress
from ._rings import parse_fraction
from .errors import Error, InputError, InputWarning, LimitError, MemoryLimitError, TimeLimitError
from .results import Answer, Basis, Interval, Parametrization, RationalParametrization

__version__ = VERSION
__all__ = [
    "solve", "basis", "reduce", "dimension", "hilbert_numerator",
    "Answer", "Basis", "Interval", "Parametrization", "RationalParametrization", "Progress",
    "Error", "InputError", "InputWarning", "LimitError", "MemoryLimitError", "TimeLimitError",
]


def _fractions(value: Any) -> Any:
    """Turns each string in nested lists into its fraction."""
    if isinstance(value, list):
        return [_fractions(item) for item in value]
    return parse_fraction(value) if isinstance(value, str) else value


def solve(
    system: System,
    variables: Variables = None,
    prime: int | None = None,
    *,
    progress: Watcher = False,
    **options: Any,
) -> Answer:
    """Finds every real solution, each coordinate as an Interval of precision=128 bits. Modulo a
    prime it finds every solution over GF(p), or some if there are infinitely many over the closure.

    At most max_solutions=10000 are listed. With torus=True no coordinate is zero, and with
    parametrize=True the answer also describes the solutions over the closure.
    """
    job = Job(system, variables, prime, options)
    job.settings["format"] = "json"

    def compute(problem: Problem) -> str:
        problem.solve()
        return problem.get("output")

    found = json.loads(job.run(compute, progress))
    points, curve = found["solutions"], found.get("parametrization")
    kind: Any = Parametrization if found["prime"] else RationalParametrization
    if found["prime"] == 0:
        points = [[Interval(*ends) for ends in box] for box in _fractions(points)]
    copied = "status dimension degree count prime certified ring algorithm".split()
    return Answer(
        solutions=[tuple(point) for point in points],
        variables=job.ring.variables,
        parametrization=curve and kind(*(_fractions(curve[key]) for key in kind._fields)),
        **{key: found[key] for key in copied},
    )


def basis(
    system: System,
    variables: Variables = None,
    prime: int | None = None,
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
    prime: int | None = None,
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
    prime: int | None = None,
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
    prime: int | None = None,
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
