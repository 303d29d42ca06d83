"""Complex points, multiplicities, conditions and many systems, against SymPy and Singular."""

import dataclasses
import itertools
import random
import shutil
import subprocess
import unittest
from fractions import Fraction

import sympy
from sympy.abc import x, y

import sparsegb

CONIC = ["x^2", "x*y", "y^2", "x", "y", "1"]
FACTORS = [x, x - 1, 2 * x + 3, x**2 - 2, x**2 + 1, x**2 + x + 1, x**2 - 2 * x + 5]


def draw_degenerate(rng):
    """A sheared product of powers, and its points with their multiplicities, by SymPy's roots."""
    f, g = (sympy.Mul(*(h ** rng.randint(1, 3) for h in rng.sample(FACTORS, 2))) for _ in "fg")
    shear = rng.randint(-2, 2)
    points = {(a, b + shear * a): m * n for (a, m), (b, n)
              in itertools.product(sympy.roots(f).items(), sympy.roots(g).items())}
    g = g.subs(x, y - shear * x)
    return [f + rng.randint(0, 2) * g, g], points


def holds(side, value):
    value = Fraction(str(sympy.N(value, 90, chop=True)))
    return side.lower - Fraction(1, 10**80) <= value <= side.upper + Fraction(1, 10**80)


class Points(unittest.TestCase):
    def test_complex_points_and_multiplicities_are_sympys(self):
        rng = random.Random(28)
        for trial in range(12):
            system, points = draw_degenerate(rng)
            precision = (128, 3, 200)[trial % 3]
            found = sparsegb.solve(system, [x, y], complex=True, multiplicities=True,
                                   precision=precision)
            with self.subTest(system=system):
                self.assertEqual(sum(found.complex_multiplicities), found.degree)
                self.assertEqual(found.complex_count, len(points))
                self.assertEqual(found.multiplicities, found.complex_multiplicities[:found.count])
                self.assertEqual(found.solutions, [tuple(z.real for z in box) for box
                                                   in found.complex_solutions[:found.count]])
                for point, multiplicity in points.items():
                    parts = [z.as_real_imag() for z in point]
                    self.assertEqual([multiplicity], [
                        m for box, m in zip(found.complex_solutions, found.complex_multiplicities)
                        if all(map(holds, itertools.chain(*box), itertools.chain(*parts)))])
                for side in itertools.chain(*itertools.chain(*found.complex_solutions)):
                    self.assertLessEqual(side.upper - side.lower, Fraction(1, 2**precision))

    def test_signs_are_sympys_even_where_they_are_tied(self):
        rng = random.Random(29)
        sides = [x, y, x**2 - 2, x * y - 2, x - y, (y - x) ** 2 - 2, x**2 - 2 + sympy.S(10) ** -60,
                 (x - 1) / (y**2 + 7)]
        for _ in range(30):
            system, points = draw_degenerate(rng)
            conditions = [rng.choice([sympy.Gt, sympy.Ge, sympy.Lt, sympy.Le, sympy.Ne])(side, 0)
                          for side in rng.sample(sides, 2)]

            def meets(point, condition):
                value = sympy.numer(sympy.together(condition.lhs)).subs(zip([x, y], point))
                return bool(condition.func(sympy.expand(value), 0))

            kept = {point: m for point, m in points.items()
                    if all(meets(point, c) for c in conditions if c.rel_op == "!=")}
            real = [point for point in kept if all(z.is_real for z in point)
                    and all(meets(point, c) for c in conditions)]
            found = sparsegb.solve(system + conditions, [x, y], multiplicities=True)
            with self.subTest(system=system, conditions=conditions):
                self.assertEqual((found.degree, found.count), (sum(kept.values()), len(real)))
                for point in real:
                    self.assertEqual([kept[point]], [
                        m for box, m in zip(found.solutions, found.multiplicities)
                        if all(map(holds, box, point))])

    @unittest.skipIf(shutil.which("Singular") is None, "Singular is not installed")
    def test_multiplicities_and_saturations_are_singulars(self):
        rng = random.Random(31)
        script, ours = ['LIB "elim.lib";'], []
        for trial in range(24):
            prime = (0, 2, 3, 101)[trial % 4]
            terms = [f"x^{i}*y^{j}*z^{k}" for i, j, k in itertools.product(range(3), repeat=3)
                     if 2 <= i + j + k <= 3]
            system = [f"{v}^4+" + "+".join(f"{rng.randint(1, 4)}*{t}" for t in rng.sample(terms, 3))
                      for v in "xyz"]
            found = sparsegb.solve(system + ["x + y != 1"], "x,y,z", prime, multiplicities=True)
            ideal = f"ideal({','.join(system)})"
            script += [f"ring g{trial} = {prime},(x,y,z),dp; vdim(std(sat({ideal},x+y-1)[1]));",
                       f"ring l{trial} = {prime},(x,y,z),ds;"]
            ours.append(found.degree)
            for point, multiplicity in zip(found.solutions, found.multiplicities):
                if prime or all(z.is_exact for z in point):
                    moved = (f"{v},{v}+({z if prime else z.lower})" for v, z in zip("xyz", point))
                    script.append(f"vdim(std(subst({ideal},{','.join(moved)})));")
                    ours.append(multiplicity)
        theirs = subprocess.check_output(["Singular", "-q"], input="\n".join(script), text=True)
        self.assertEqual(list(map(str, ours)), theirs.split())
        self.assertGreater(len(ours), 48)

    def test_assumptions_relations_and_saturation_say_the_same(self):
        p = sympy.Symbol("p", positive=True)
        for found in (sparsegb.solve([p**2 + y**2 - 5, p * y - 2, sympy.Ne(y, 1)], [p, y]),
                      sparsegb.solve([x**2 + y**2 - 5, x * y - 2, (x > 0) & sympy.Ne(y, 1)]),
                      sparsegb.solve(["x^2+y^2-5", "x*y-2", "x > 0"], saturate="y-1")):
            self.assertEqual((found.degree, found.solutions), (3, [((1, 1), (2, 2))]))
        self.assertEqual(sparsegb.solve([p**2 - 1], prime=7).count, 2)
        self.assertEqual(sparsegb.basis([p**2 - 1]), [p**2 - 1])
        found = sparsegb.solve([x - 2 / (1 + y), y - 3 / (2 + x)])
        self.assertEqual([tuple(map(float, point)) for point in found.solutions],
                         [(-4, -1.5), (1, 1)])
        self.assertEqual(complex(sparsegb.solve("x^2+4", complex=True).complex_solutions[1][0]), 2j)
        self.assertRaisesRegex(sparsegb.InputError, "no order", sparsegb.solve, ["x > 0"], prime=7)

    def test_wide_primes_and_binary_extensions(self):
        prime = 2**64 - 2**32 + 1
        found = sparsegb.solve(["x^2-1", "y+2"], prime=prime, parametrize=True)
        self.assertEqual((found.prime, found.solutions),
                         (prime, [(1, prime - 2), (prime - 1, prime - 2)]))
        self.assertEqual(found.parametrization.eliminant[-1], 1)
        found = sparsegb.solve(["x^2+x+1", "y+a*x"], prime="GF(2)[a]/(a^2+a+1)")
        self.assertEqual((found.modulus, found.variables, found.solutions),
                         ("a^2+a+1", ["x", "y"], [(2, 3), (3, 1)]))


class Many(unittest.TestCase):
    def check(self, supports, systems, prime, **options):
        """Each answer is that of solve, whichever algorithm gave it."""
        answers = sparsegb.solve_many(supports, systems, "x, y", prime, **options)
        self.assertEqual(len(answers), len(systems))
        for system, answer in zip(systems, answers):
            texts = ["+".join(map("({})*{}".format, *pair)) for pair in zip(system, supports)]
            alone = sparsegb.solve(texts, "x, y", prime, support="simplex", **options)
            same = dict(algorithm="", certified=True)
            if alone.status == "infinite":
                same.update(solutions=[], degree=None, ring="")
            with self.subTest(system=system, prime=prime):
                self.assertEqual(dataclasses.replace(answer, **same),
                                 dataclasses.replace(alone, **same))

    def test_generic_and_degenerate_systems_get_their_own_answers(self):
        rng = random.Random(30)
        special = [[[1, 2, 1, 2, 2, 1], [1, 2, 1, 3, 3, 2]],  # a common line
                   [[1, 1, 1, 1, 1, 1], [1, 1, 1, 1, 1, 2]],  # no point
                   [[1, 1, 1, 1, 1, 1], [1, 1, 1, 2, 3, 4]],  # two points at infinity
                   [[1, 2, 1, 2, 2, 1], [1, -2, 1, 2, -2, 1]],  # one point, four times
                   [[0] * 6, [0] * 6]]
        for prime, threads in ((3, 1), (7, 2), (65521, 2), (2**61 - 1, 1), (0, 2)):
            drawn = [[[rng.randint(-9, 9) or 1 for _ in CONIC] for _ in "fg"] for _ in range(25)]
            self.check([CONIC] * 2, special[2:] + drawn + special, prime, threads=threads,
                       multiplicities=True)
        laurent = [["x", "y", "x^-1*y^-1", "1"]] * 2
        self.check(laurent, [[[rng.randint(1, 9) for _ in range(4)] for _ in "fg"]
                             for _ in range(12)], 101, torus=True)

    def test_a_bad_system_gets_an_error_of_its_own(self):
        systems = [[[2, -1]], [[1]], [[1, float("nan")]], [[Fraction(1, 7), 1]], [[1, "y"]], None,
                   [[2.0, 10**30]]]
        answers = sparsegb.solve_many([["x", "1"]], systems, prime=7)
        self.assertEqual([answers[0].solutions, answers[-1].solutions], [[(4,)], [(3,)]])
        self.assertEqual({type(answer) for answer in answers[1:-1]}, {sparsegb.InputError})
        found = sparsegb.solve_many([[x, 1]], [[[0.5, "-1/3"]]])
        self.assertEqual(found[0].solutions[0][0].lower, Fraction(2, 3))
        self.assertEqual(sparsegb.solve_many([CONIC], []), [])
        self.assertRaises(sparsegb.InputError, sparsegb.solve_many, [["x", "x"]], [[[1, 2]]])
