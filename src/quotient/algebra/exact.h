/* Cutting a relaxation down to the quotient k[S]/I itself. */
#ifndef SGB_QUOTIENT_ALGEBRA_EXACT_H
#define SGB_QUOTIENT_ALGEBRA_EXACT_H

#include "quotient/algebra/algebra.h"

/* Initialises `exact` to k[S]/I, where `system` lies in the relaxation's semigroup and generates I.
 * The relaxation has dimension at most 1, or all its generators act; all those of the result do.
 * The result needs the semigroup to outlive it, but not the relaxation. */
sgb_status sgb_quotient_make_exact(sgb_runtime *runtime, sgb_quotient *exact,
                                   const sgb_quotient *relaxation, const sgb_system *system);

/* About what that costs, with a basis or the points read off: a few eliminations for each
 * generator, and two products for each pair of those that act. */
double sgb_exactness_cost(const sgb_quotient *relaxation);

/* What reading a basis off costs by itself, as where one form generates the relaxation. */
double sgb_least_exactness_cost(const sgb_semigroup *semigroup, double dimension);

/* Divides by the system and by the lattice of the generators' relations, and with `localize`
 * removes the components where a generator vanishes. If `complete` comes back false, the
 * semigroup's other relations may still cut the algebra down. */
sgb_status sgb_algebra_cut(sgb_runtime *runtime, sgb_algebra *algebra, const sgb_system *system,
                           bool localize, bool *complete);

#endif
