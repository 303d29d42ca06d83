/* Saturating an ideal by a variable. */
#ifndef SGB_SOLVE_BASIS_SATURATE_H
#define SGB_SOLVE_BASIS_SATURATE_H

#include "groebner/classical/f5.h"

/* Given a basis for an ordering that starts with these positive weights (NULL for ones), says
 * whether the ideal grows when it is saturated by x, and if so initialises `larger` to generators.
 * `proved` is cleared if that rests on random choices. */
sgb_status sgb_saturate_by_variable(sgb_runtime *runtime, sgb_system *larger, bool *grows,
                                    bool *proved, const sgb_system *basis, const int32_t *weights,
                                    uint32_t x, bool allow_random);

#endif
