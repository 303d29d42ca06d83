"""Sage's polynomials go in and come out. It runs where PYTHON is a Python that has Sage."""

import unittest

import sparsegb

try:
    from sage import all as sage
except ImportError:
    sage = None


@unittest.skipIf(sage is None, "Sage is not installed")
class Sage(unittest.TestCase):
    def test_bases_and_normal_forms_equal_sages_in_the_rings_order(self):
        for order in ("degrevlex", "lex", "deglex", sage.TermOrder("wdeglex", (1, 3, 2))):
            ring = sage.PolynomialRing(sage.GF(32003), "x,y,z", order=order)
            ideal = sage.sage.rings.ideal.Katsura(ring)
            found = sparsegb.basis(ideal)
            self.assertEqual(found, sorted(ideal.groebner_basis()))
            self.assertIs(found[0].parent(), ring)
            f = sum(ring.gens()) ** 5
            self.assertEqual(sparsegb.reduce(ideal, [f, 3]), [ideal.reduce(f), 3])

    def test_questions_on_an_ideal_equal_sages(self):
        t, x, y = sage.PolynomialRing(sage.GF(101), "t,x,y").gens()
        ideal = sage.ideal(x * (x - t**2), x * (y - t**3))
        self.assertEqual(sage.ideal(sparsegb.basis(ideal, eliminate=t)), ideal.elimination_ideal(t))
        self.assertEqual(sage.ideal(sparsegb.basis(ideal, saturate=x)), ideal.saturation(x)[0])
        self.assertEqual(sparsegb.dimension(ideal), ideal.dimension())

    def test_results_over_q_equal_sages(self):
        for base, order in ((sage.QQ, "degrevlex"), (sage.QQ, "lex"), (sage.ZZ, "deglex")):
            ring = sage.PolynomialRing(sage.QQ, "x,y,z", order=order)
            ideal = sage.sage.rings.ideal.Katsura(ring)
            system = [f.change_ring(base) for f in ideal.gens()]
            found = sparsegb.basis(system)
            self.assertEqual(found, sorted(ideal.groebner_basis()))
            self.assertIs(found[0].parent(), ring)
            f = sum(ring.gens()) ** 5 / 7
            self.assertEqual(sparsegb.reduce(system, f), ideal.reduce(f))
            self.assertEqual(sparsegb.solve(system).count, len(ideal.variety(sage.AA)))

    def test_other_rings_of_coefficients(self):
        x, y = sage.PolynomialRing(sage.QQ, "x,y").gens()
        self.assertEqual(sparsegb.solve([x / 2 - 1, y - 3], [y, x], sage.ZZ(7)).solutions, [(3, 2)])
        self.assertEqual(sparsegb.basis([2 * x - 1], prime=7)[0].base_ring(), sage.GF(7))
        u = sage.PolynomialRing(sage.GF(7), "u").gen()
        self.assertEqual(sparsegb.basis([u**2 - 1, u**3 - 1]), [u - 1])
        self.assertEqual(sparsegb.solve(u**2 - 2).solutions, [(3,), (4,)])
        self.assertRaises(sparsegb.InputError, sparsegb.solve, sage.GF(49, "a")["u,v"].gens())

    def test_a_binary_extension_goes_in_and_comes_out(self):
        field = sage.GF(16, "b")
        b = field.gen()
        x, y = sage.PolynomialRing(field, "x,y").gens()
        ideal = sage.ideal((x - b) * (x - b**3 - 1) * (x + y), y**2 + (b + 1) * x * y + b**2)
        self.assertEqual(sparsegb.basis(ideal), sorted(ideal.groebner_basis()))
        self.assertEqual(sparsegb.reduce(ideal, b * x**5), ideal.reduce(b * x**5))
        self.assertEqual(set(sparsegb.solve(ideal).solutions),
                         {(point[x], point[y]) for point in ideal.variety()})
        with self.assertRaisesRegex(sparsegb.InputError, "supported fields"):
            sparsegb.solve(sage.GF(49, "a")["u,v"].gens())

    def test_new_variables_stand_for_monomials(self):
        x, y = sage.PolynomialRing(sage.GF(11), "x,y").gens()
        system = [x**2 - 1, x * y - 2, y**2 - 4]
        found = sparsegb.basis(system, semigroup=True, order="lex")
        self.assertEqual({f(*found.monomial_map.values()) for f in found}, set(system))
