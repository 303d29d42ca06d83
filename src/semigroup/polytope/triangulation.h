/* The volume and Ehrhart series of a lattice polytope, from a regular triangulation. The time is
 * proportional to the volume, so it is quick wherever a system on the polytope can be solved. */
#ifndef SGB_SEMIGROUP_POLYTOPE_TRIANGULATION_H
#define SGB_SEMIGROUP_POLYTOPE_TRIANGULATION_H

#include "semigroup/monomials.h"

typedef struct sgb_triangulation {
    uint32_t dimension;
    size_t simplices;
    uint64_t volume; /* normalised, in the lattice that the points' differences span */
    uint64_t index;  /* of that lattice in Z^n, if the dimension is n */

    /* If asked for: Q, of the series Q(t) / (1 - t)^(dimension + 1) in that lattice. */
    double *numerator;
} sgb_triangulation;

typedef struct sgb_triangulation_limits {
    size_t dimension;
    double size; /* the volume if the series is wanted, and otherwise the number of simplices */
    bool wants_series;
} sgb_triangulation_limits;

/* Of the convex hull of at least one point. Fails with SGB_LIMIT beyond the limits, or if a
 * determinant is too large. After too many dimensions, `dimension` is one more than the limit. */
sgb_status sgb_triangulate(sgb_context *context, sgb_triangulation *triangulation,
                           uint32_t variables, const sgb_monomials *points,
                           sgb_triangulation_limits limits);
void sgb_triangulation_clear(sgb_triangulation *triangulation);

/* What one simplex costs, in multiply-adds. */
double sgb_simplex_cost(uint32_t variables, uint32_t points);

#endif
