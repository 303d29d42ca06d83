/* With pivots [A B] and rows [C D], where A is triangular, the remainders are D - C A^-1 B. That is
 * a sparse triangular solve with many right-hand sides, one for each lane of a bundle.
 *
 * Multiples that share a footprint form a dense block, so the solve is a sequence of small dense
 * products. It reads the rules' own coefficients and the footprints' columns: no entry is ever
 * copied.
 */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_SUBSTITUTION_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_SUBSTITUTION_H

#include "base/random.h"
#include "groebner/classical/matrix/symbolic.h"
#include "linalg/sparse.h"
#include "runtime/scheduler.h"

enum {
    SGB_FEWEST_LANES = 16, /* a bundle takes about as long for fewer */
    SGB_COLUMN_WORK = 20,  /* for each lane to pass a column, in units of work */
};

/* Rows modulo the pivots. */
typedef struct sgb_remainders {
    sgb_matrix matrix;
    uint32_t *columns; /* the free columns in which any of them is not zero, increasing */
} sgb_remainders;

void sgb_remainders_clear(sgb_remainders *remainders);

/* Writes one remainder, where there is room for all the columns, and returns its length. */
size_t sgb_remainder_entries(const sgb_remainders *remainders, size_t lane, sgb_entry *entries);

/* How much there is in a part. */
typedef struct sgb_part_size {
    size_t first_stacked;
    uint32_t pivot_count;
    uint64_t pivot_entries, row_entries;
} sgb_part_size;

typedef struct sgb_substitution {
    const sgb_symbolic *matrix;
    sgb_part_size *sizes;
    struct sgb_stacked_row *stacked; /* each part's pivots and then its rows, stack by stack */
    uint32_t *place_of;              /* of each column's pivot among its part's, or SGB_ABSENT */
} sgb_substitution;

/* The matrix is closed, and outlives the substitution. */
sgb_status sgb_substitution_init(sgb_substitution *plan, const sgb_symbolic *matrix);
void sgb_substitution_clear(sgb_substitution *plan);

/* The lanes of one bundle: consecutive rows of a part, or random combinations of all its rows. */
typedef struct sgb_lanes {
    uint32_t part;
    uint32_t first, count; /* `first` counts from the part's first row */
    bool is_random;
    uint64_t seed;

    /* The result: a row for each lane, and the entries that the lanes have met. */
    sgb_remainders remainders;
    uint64_t entries;
} sgb_lanes;

/* Reduces the lanes, inside a task. With `may_fork`, idle threads may help. */
sgb_status sgb_substitute(sgb_worker *worker, const sgb_substitution *plan, sgb_lanes *lanes,
                          bool may_fork);

#endif
