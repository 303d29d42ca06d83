/* Rational coordinates of points that are not rational. */
#ifndef SGB_RATIONAL_REAL_EXACT_H
#define SGB_RATIONAL_REAL_EXACT_H

#include "rational/real/box.h"

/* The values of one variable that have been tried, each with the divisor of Q at whose roots it has
 * that. All zeros is none. */
typedef struct sgb_level_sets {
    struct sgb_level_set {
        fmpq value;
        sgb_integer_polynomial divisor;
    } * at;
    size_t count, capacity;
} sgb_level_sets;

void sgb_level_sets_clear(sgb_level_sets *sets);

/* Whether a variable has one value at every solution, which then is `value`. */
bool sgb_variable_is_constant(const sgb_real_solutions *solutions, uint32_t variable, fmpq *value);

/* Makes a side exact if it holds 0, or a fraction that is too short to lie there by chance, and the
 * coordinate is proved to be that. */
sgb_status sgb_find_exact_side(sgb_context *context, sgb_level_sets *sets, sgb_interval *side,
                               const sgb_real_solutions *solutions, const sgb_root *root,
                               uint32_t variable);

#endif
