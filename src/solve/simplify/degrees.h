/* Polynomials of high degree, such as field equations. A Groebner basis engine would bring one down
 * a degree at a time, where repeated squaring takes a few steps. */
#ifndef SGB_SOLVE_SIMPLIFY_DEGREES_H
#define SGB_SOLVE_SIMPLIFY_DEGREES_H

#include "system/system.h"

/* Below this degree the engines are as fast, and the field equations of a small field help them. */
enum {
    SGB_HIGH_DEGREE = 24
};

/* Here a negative exponent counts by its absolute value. */
int64_t sgb_degree_of(const sgb_system *system, sgb_polynomial f);
bool sgb_has_high_degree(const sgb_system *system);
size_t sgb_count_low_degrees(const sgb_system *system);

/* The only variable of a polynomial, or SGB_ABSENT if it has none or several. */
uint32_t sgb_only_variable(const sgb_system *system, sgb_polynomial f);

/* The least and the greatest exponent of a variable in a polynomial, and how many terms have each.
 */
typedef struct sgb_exponent_range {
    int64_t low, high;
    size_t at_low, at_high;
    bool is_monic; /* the variable stands alone in the one term at the top */
} sgb_exponent_range;
sgb_exponent_range sgb_exponent_range_of(const sgb_system *system, sgb_polynomial f,
                                         uint32_t variable);

/* Where several polynomials have one and the same variable, and one of them a high degree, they are
 * replaced by their gcd. `merged` is initialised if `changed` is set, and has the same ideal. */
sgb_status sgb_merge_univariates(sgb_context *context, sgb_system *merged, bool *changed,
                                 const sgb_system *system);

/* Looks for a gap in the degrees: at least as many polynomials as variables, and more than *kept,
 * whose basis should be complete below the degree of every other. It then initialises `low` to
 * them. *kept becomes their number, or 0 if there is no such gap. No exponent is negative. */
sgb_status sgb_defer_high_degrees(sgb_context *context, sgb_system *low, size_t *kept,
                                  const sgb_system *system);

#endif
