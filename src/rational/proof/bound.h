/* Proving that no solution is missing, by counting.
 *
 * A square system has at most as many connected components of solutions as a generic one on the
 * same monomials has solutions. So if it has that many isolated solutions, it has no others. */
#ifndef SGB_RATIONAL_PROOF_BOUND_H
#define SGB_RATIONAL_PROOF_BOUND_H

#include "system/system.h"

/* Whether `count` is a Bezout number or the mixed volume of a system without negative exponents.
 * The latter gets about so much work. */
sgb_status sgb_count_meets_bound(sgb_context *context, const sgb_system *system, bool torus,
                                 size_t count, double effort, bool *meets);

#endif
