/* Reduction of a closed matrix's rows by its pivots, each row by itself. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_REDUCE_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_REDUCE_H

#include "groebner/classical/matrix/substitution.h"

/* Panels that are reduced together, on all threads. All zeros is none. */
typedef struct sgb_panels {
    sgb_lanes *at;
    size_t count, capacity;
} sgb_panels;

void sgb_panels_clear(sgb_panels *panels);

/* Appends these lanes, cut into panels. */
sgb_status sgb_panels_add(sgb_panels *panels, const sgb_substitution *plan, sgb_lanes lanes);

/* About how much work they are at most. */
double sgb_panels_work(const sgb_panels *panels, const sgb_substitution *plan);
sgb_status sgb_panels_reduce(sgb_panels *panels, const sgb_substitution *plan);

/* The matrix's row that a panel of rows has in a lane. */
static inline uint32_t sgb_lane_row(const sgb_symbolic *matrix, const sgb_lanes *lanes, size_t lane)
{
    return matrix->row_order[matrix->parts[lanes->part].first_row + lanes->first + lane];
}

/* Closes the matrix, and appends the remainders of all its rows. */
sgb_status sgb_reduce_rows(sgb_panels *panels, sgb_symbolic *matrix);

/* Initialises `matrix` with a row for each of the monomials numbers[i] of `set`, or with NULL for
 * each of its first ones, and appends their normal forms modulo the basis. */
sgb_status sgb_normal_forms(sgb_panels *forms, sgb_symbolic *matrix, sgb_rules *rules,
                            const sgb_monomials *set, const uint32_t *numbers, size_t count);

#endif
