/* Cutting a relaxation down to the quotient k[S]/I itself. */
#ifndef SGB_QUOTIENT_ALGEBRA_EXACT_H
#define SGB_QUOTIENT_ALGEBRA_EXACT_H

#include "quotient/algebra/algebra.h"

/* How near to k[S]/I a relaxation has been cut down. */
typedef enum sgb_exactness {
    SGB_UNREACHED,   /* the generators that act do not reach the others, so there is no algebra */
    SGB_LACKS_TORIC, /* the semigroup's toric ideal may still cut it down */
    SGB_EXACT,
} sgb_exactness;

/* Initialises `algebra` to k[S]/I, or nearly, where `system` lies in the relaxation's semigroup and
 * generates I. With `localize`, it removes the components where a generator vanishes. */
sgb_status sgb_algebra_init_exact(sgb_runtime *runtime, sgb_algebra *algebra,
                                  sgb_exactness *exactness, const sgb_quotient *relaxation,
                                  const sgb_system *system, bool localize);

/* Divides by the toric ideal, which is dear beyond a few dozen generators. */
sgb_status sgb_algebra_impose_toric(sgb_runtime *runtime, sgb_algebra *algebra);

/* About what the exact algebra costs, with a basis or the points read off: a few eliminations for
 * each generator, and two products for each pair of those that act. */
double sgb_exactness_cost(const sgb_quotient *relaxation);

/* What reading a basis off costs by itself, as where one form generates the relaxation. */
double sgb_least_exactness_cost(const sgb_semigroup *semigroup, double dimension);

/* Divides by the system and by the lattice of the generators' relations, and with `localize`
 * removes the components where a generator vanishes. If `complete` comes back false, the
 * semigroup's other relations may still cut the algebra down. */
sgb_status sgb_algebra_cut(sgb_runtime *runtime, sgb_algebra *algebra, const sgb_system *system,
                           bool localize, bool *complete);

#endif
