/* Reduction of a closed matrix's rows by its pivots, each row by itself. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_REDUCE_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_REDUCE_H

#include "groebner/classical/matrix/substitution.h"

/* Bundles that are reduced together, on all threads. All zeros is none. */
typedef struct sgb_bundles {
    sgb_lanes *at;
    size_t count, capacity;
} sgb_bundles;

void sgb_bundles_clear(sgb_bundles *bundles);

/* Appends these lanes, cut into bundles. */
sgb_status sgb_bundles_add(sgb_bundles *bundles, const sgb_substitution *plan, sgb_lanes lanes);

/* About how much work they are at most. */
double sgb_bundles_work(const sgb_bundles *bundles, const sgb_substitution *plan);
sgb_status sgb_bundles_reduce(sgb_bundles *bundles, const sgb_substitution *plan);

/* The matrix's row that a bundle of rows has in a lane. */
static inline uint32_t sgb_lane_row(const sgb_symbolic *matrix, const sgb_lanes *lanes, size_t lane)
{
    return matrix->row_order[matrix->parts[lanes->part].first_row + lanes->first + lane];
}

/* Closes the matrix, and appends the remainders of all its rows. */
sgb_status sgb_reduce_rows(sgb_bundles *bundles, sgb_symbolic *matrix);

/* Initialises `matrix` with a row for each of the monomials numbers[i] of `set`, or with NULL for
 * each of its first ones, and appends their normal forms modulo the basis. */
sgb_status sgb_reduce_to_forms(sgb_bundles *forms, sgb_symbolic *matrix, sgb_rules *rules,
                               const sgb_monomials *set, const uint32_t *numbers, size_t count);

#endif
