/* Rational coordinates of points that are not rational. */
#ifndef SGB_RATIONAL_REAL_EXACT_H
#define SGB_RATIONAL_REAL_EXACT_H

#include "rational/real/box.h"

/* A value of one variable, the divisor of `irrational` at whose roots it has that, and the rest. */
typedef struct sgb_level_set {
    fmpq value;
    sgb_integer_polynomial divisor, cofactor;
} sgb_level_set;

/* Those that have been tried. All zeros is none. */
typedef struct sgb_level_sets {
    sgb_level_set *at;
    size_t count, capacity;
} sgb_level_sets;

void sgb_level_sets_clear(sgb_level_sets *sets);

/* Whether a variable has one value at every solution, which then is `value`. */
bool sgb_variable_is_constant(const sgb_real_solutions *solutions, uint32_t variable, fmpq *value);

/* Whether a side holds 0, or a fraction that is too short to lie there by chance. */
bool sgb_guess_fraction(fmpq *value, const sgb_interval *side);

/* The set is valid until the next is found. */
sgb_status sgb_find_level_set(sgb_context *context, sgb_level_sets *sets,
                              const sgb_level_set **found, const sgb_real_solutions *solutions,
                              uint32_t variable, const fmpq *value);

/* Makes a side exact if the coordinate is proved to be such a guess. */
sgb_status sgb_find_exact_side(sgb_context *context, sgb_level_sets *sets, sgb_interval *side,
                               const sgb_real_solutions *solutions, const sgb_root *root,
                               uint32_t variable);

#endif
