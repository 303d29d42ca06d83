/* Lattice polytopes and their Ehrhart series (Propositions 2.6 and 2.7). */
#ifndef SGB_SEMIGROUP_POLYTOPE_POLYTOPE_H
#define SGB_SEMIGROUP_POLYTOPE_POLYTOPE_H

#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#include "semigroup/groups.h"

/* A polytope of lower dimension is measured in the lattice points of its own span. */
typedef struct sgb_polytope {
    bool has_volume; /* and dimension */
    uint32_t dimension;
    fmpz volume; /* normalised */

    bool has_shape;            /* the next two */
    bool is_normal;            /* each lattice point of d P is a sum of d lattice points of P */
    uint32_t numerator_degree; /* the regularity, if P is normal */

    bool has_series;
    fmpz_poly_struct numerator; /* Q, of the Ehrhart series Q(t) / (1 - t)^(dimension + 1) */
} sgb_polytope;

/* The next two fail with SGB_LIMIT if something is too costly, and keep what they had found. */

/* The product of the groups' scaled simplices, in closed form (Theorem 6.2). */
sgb_status sgb_polytope_init_product(sgb_context *context, sgb_polytope *polytope,
                                     const sgb_groups *groups);

/* The convex hull of `points`, by Normaliz. */
sgb_status sgb_polytope_init_hull(sgb_context *context, sgb_polytope *polytope, uint32_t variables,
                                  const sgb_monomials *points);
void sgb_polytope_clear(sgb_polytope *polytope);

/* Whether a support inside the product holds all its vertices, and so has it as convex hull. */
bool sgb_support_spans_product(const sgb_groups *groups, const sgb_monomials *support);

/* Both need the series. `counts` gets its first `length` terms. The polynomial fails with SGB_LIMIT
 * if it is too costly. */
void sgb_ehrhart_series(fmpz_poly_t counts, const sgb_polytope *polytope, slong length);
sgb_status sgb_ehrhart_polynomial(sgb_context *context, fmpq_poly_t polynomial,
                                  const sgb_polytope *polytope);

#endif
