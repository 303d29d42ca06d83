"""SymPy's expressions go in and come out, and its `groebner` agrees."""

import random
import unittest
from fractions import Fraction

import sympy
from sympy.abc import a, t, x, y, z

import sparsegb


def draw_polynomial(rng, variables, degree):
    return sum(rng.randint(-9, 9) * sympy.Mul(*rng.choices(variables, k=rng.randint(0, degree)))
               for _ in range(rng.randint(2, 4))) + rng.choice(variables) ** degree


class Sympy(unittest.TestCase):
    def test_matrices_are_lists_of_their_entries(self):
        system = sympy.Matrix([x + y - 5, x * y - 6])
        for matrix in (system, system.T, system.as_immutable(), sympy.SparseMatrix(system)):
            found = sparsegb.solve(matrix, sympy.Matrix([x, y]), 7)
            self.assertEqual(found.solutions, [(2, 3), (3, 2)])
        self.assertEqual(sparsegb.reduce(system, sympy.Matrix([x + y, x * y])), [5, 6])
        m = sympy.MatrixSymbol("m", 1, 1)
        self.assertEqual(sparsegb.solve(m * m - 4 * sympy.Identity(1), prime=7).count, 2)

    def test_elements_of_a_ring_come_back_in_it(self):
        for domain in (sympy.QQ, sympy.ZZ, sympy.GF(7)):
            ring, v, u = sympy.ring("v,u", domain, sympy.grevlex)
            system = [u + v - 5, u * v - 6]
            found = sparsegb.basis(system)
            field = ring.clone(domain=domain.get_field())
            self.assertEqual(found, [f.set_ring(field) for f in (v + u - 5, u**2 - 5 * u + 6)])
            self.assertEqual(sparsegb.basis(system, eliminate=v), found[1:])
            self.assertEqual(sparsegb.reduce(system, u + v), 5)
            self.assertEqual(sparsegb.solve(system, [u, v]).count, 2)
            self.assertEqual(sparsegb.dimension(u * v - 6), 1)

    def test_symbols_in_the_coefficients_of_a_poly_are_variables(self):
        for first in (sympy.Poly(x * y - 1, x), sympy.Poly(x - 1 / y, x),
                      sympy.Poly(x * y - 1, x, domain="EX")):
            found = sparsegb.solve([first, sympy.Poly(x - 2, x)], prime=7)
            self.assertEqual((found.variables, found.solutions), ([x, y], [(2, 4)]))
        self.assertEqual(sparsegb.basis([sympy.Poly(x * y - 1, x)]),
                         [sympy.Poly(x * y - 1, x, y, domain="QQ")])
        self.assertRaises(sparsegb.InputError, sparsegb.solve, [sympy.Poly(x - sympy.sqrt(2), x)])

    def test_bases_and_normal_forms_equal_sympys(self):
        rng = random.Random(17)
        for trial in range(48):
            prime = (2, 7, 32003, 4294967291)[trial % 4]
            order = ("lex", "grevlex", "grlex")[trial % 3]
            variables = rng.sample([x, y, z], rng.randint(2, 3))
            system = [draw_polynomial(rng, variables, 2) for _ in range(rng.randint(1, 3))]
            f = draw_polynomial(rng, variables, 4)
            theirs = sympy.groebner(system, *variables, modulus=prime, order=order)
            with self.subTest(system=system, prime=prime, order=order):
                self.assertEqual(sparsegb.basis(system, variables, prime, order=order),
                                 theirs.exprs[::-1])
                self.assertEqual(sparsegb.reduce(system, f, variables, prime, order=order),
                                 theirs.reduce(f)[1])

    def test_bases_and_normal_forms_over_q_equal_sympys(self):
        rng = random.Random(18)
        for trial in range(24):
            order, exact = ("lex", "grevlex", "grlex")[trial % 3], trial % 2 == 0
            variables = rng.sample([x, y, z], rng.randint(2, 3))
            system = [draw_polynomial(rng, variables, 2) + rng.choice(variables) / rng.randint(2, 9)
                      for _ in range(rng.randint(1, 3))]
            f = draw_polynomial(rng, variables, 4) / 3
            theirs = sympy.groebner(system, *variables, domain="QQ", order=order)
            with self.subTest(system=system, order=order):
                found = sparsegb.basis(system, variables, order=order, exact=exact)
                self.assertEqual((found, found.certified), (theirs.exprs[::-1], exact))
                self.assertEqual(sparsegb.reduce(system, f, variables, order=order, exact=exact),
                                 theirs.reduce(f)[1])

    def test_real_points_are_sympys_real_roots(self):
        rng = random.Random(19)
        for _ in range(8):
            f = (draw_polynomial(rng, [x], 5) + x**6) * (3 * x - 1)
            roots = sorted(set(sympy.real_roots(f)))
            answer = sparsegb.solve([f, y - x / 2], [x, y], precision=40)
            self.assertEqual((answer.prime, answer.degree, answer.count), (0, 7, len(roots)))
            for (side, half), root in zip(answer.solutions, roots):
                self.assertTrue(side.lower <= root <= side.upper)
                self.assertTrue(half.lower <= root / 2 <= half.upper)
                self.assertLessEqual(side.upper - side.lower, Fraction(1, 2**40))
                self.assertEqual(side.is_exact, root.is_Rational)

    def test_the_parametrisation_over_q_satisfies_the_system(self):
        system = [x**2 - sympy.Rational(2, 3), y**2 + y - 5]
        curve = sparsegb.solve(system, parametrize=True).parametrization

        def in_t(coefficients):
            return sum(sympy.Rational(c) * t**k for k, c in enumerate(coefficients))

        point = [in_t(f) for f in curve.coordinates]
        zeros = [f.subs(dict(zip([x, y], point))) for f in system]
        zeros += [in_t(curve.denominator) * a - in_t(b) for a, b in zip(point, curve.numerators)]
        zeros.append(curve.form[0] * point[0] + curve.form[1] * point[1] - t)
        self.assertEqual([sympy.rem(f, in_t(curve.eliminant), t) for f in zeros], [0] * 5)
        self.assertEqual(len(curve.eliminant), 5)

    def test_long_fractions_polys_and_decimals_over_q(self):
        big = sympy.Rational(-(10**5000) - 1, 3**3000)
        self.assertTrue(sparsegb.basis([x - big]) == [x - big])
        self.assertTrue(sparsegb.solve([x - big]).solutions[0][0] == (Fraction(big.p, big.q),) * 2)
        self.assertEqual(sparsegb.basis([sympy.Poly(2 * x - 1)]),
                         [sympy.Poly(x - sympy.S.Half, domain="QQ")])
        self.assertEqual(sparsegb.basis(["x - 1.5e-3", "2E2*y = x"]), ["y-3/400000", "x-3/2000"])
        self.assertEqual(sparsegb.basis([2 / x - y], torus=True), [x * y - 2])
        self.assertEqual(sparsegb.dimension([x * y - sympy.S.Half]), 1)
        self.assertEqual(sparsegb.hilbert_numerator([x * y - sympy.S.Half]), [1, 0, -1])

    def test_polys_come_back_as_polys_and_name_their_ring(self):
        system = [sympy.Poly(f, y, x, modulus=7) for f in (x + y - 5, x * y - 6)]
        self.assertEqual(sparsegb.basis(system),
                         [sympy.Poly(f, y, x, modulus=7) for f in (x + y + 2, x**2 + 2 * x - 1)])
        self.assertTrue(sparsegb.reduce(system, system[1] * system[0]).is_zero)
        with self.assertRaisesRegex(sparsegb.InputError, "contradict"):
            sparsegb.basis(system, prime=11)

    def test_equations_fractions_products_and_any_names_are_read(self):
        odd = sympy.Symbol(r"\alpha_{1, 2}", positive=True)
        system = [sympy.Eq(odd / 3, sympy.Rational(2, 3)), (a - odd) ** 2 * (odd + 1), y - 1 / a]
        answer = sparsegb.solve(system, [odd.name, "a", y], 7)
        self.assertEqual((answer.variables, answer.solutions), ([odd, a, y], [(2, 2, 4)]))
        self.assertEqual(sparsegb.solve([a - 1, x - 2], prime=7).variables, [x, a])

    def test_indexed_symbols_long_integers_and_evaluated_equations_are_read(self):
        b = sympy.IndexedBase("b")
        answer = sparsegb.solve([b[1] - 10**5000, b[2] - x, x - 1, sympy.Eq(x, x)], prime=7)
        self.assertEqual(dict(zip(answer.variables, answer.solutions[0])),
                         {b[1]: pow(10, 5000, 7), b[2]: 1, x: 1})
        self.assertEqual(sparsegb.solve([x, sympy.Eq(1, 2)], prime=7).status, "none")

    def test_elimination_and_saturation_keep_the_symbols(self):
        self.assertEqual(sparsegb.basis([x - t**2, y - t**3], prime=7, eliminate=t), [x**3 - y**2])
        self.assertEqual(sparsegb.basis([x**2 * (y - 1)], prime=7, saturate=x), [y - 1])

    def test_new_variables_stand_for_monomials(self):
        found = sparsegb.basis([x**2 - 1, x * y - 2, y**2 - 4], prime=11, semigroup=True,
                               order="lex")
        self.assertEqual({f.subs(found.monomial_map) for f in found},
                         {x**2 - 1, x * y - 2, y**2 - 4})

    def test_what_is_no_polynomial_is_refused(self):
        for f in (sympy.sin(x), x / 2.0, sympy.sqrt(2) * x, x + y, x / 7, 1 / (x + sympy.pi)):
            with self.subTest(f), self.assertRaises(sparsegb.InputError):
                sparsegb.solve([f], [x], 7)
        self.assertRaises(TypeError, sparsegb.solve, [x, "x"], prime=7)
