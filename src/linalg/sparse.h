/* Elimination of rows that are mostly zero, and may stay so. It is stable, as sgb_echelonize is. */
#ifndef SGB_LINALG_SPARSE_H
#define SGB_LINALG_SPARSE_H

#include "linalg/echelon.h"

typedef struct __attribute__((packed, aligned(4))) sgb_entry {
    uint32_t column;
    sgb_residue value;
} sgb_entry;

/* Rows of entries that are not zero, by increasing column. All zeros is no rows. */
typedef struct sgb_sparse_rows {
    struct sgb_sparse_row {
        size_t first, count;
    } * rows;
    sgb_entry *entries;
    size_t row_count, row_capacity, entry_count, entry_capacity;
} sgb_sparse_rows;

void sgb_sparse_rows_clear(sgb_sparse_rows *rows);

/* Points *entries at room for a row of up to `most`, which sgb_sparse_rows_end then appends. */
sgb_status sgb_sparse_rows_begin(sgb_context *context, sgb_sparse_rows *rows, size_t most,
                                 sgb_entry **entries);
void sgb_sparse_rows_end(sgb_sparse_rows *rows, size_t count);

/* Modulo the rows, pivot k equals row k of either list, which lies in later columns. */
typedef struct sgb_sparse_echelon {
    sgb_sparse_rows in_order; /* from its own input row and those above it */
    sgb_sparse_rows reduced;  /* in the free columns alone */
} sgb_sparse_echelon;

void sgb_sparse_echelon_clear(sgb_sparse_echelon *tails);

/* Sets the rank, the pivots' columns and their rows in `echelon`, and their tails. It gives up, and
 * leaves `done` false and both outputs empty, once it expects to take over `limit` multiply-adds.
 */
sgb_status sgb_sparse_echelonize(sgb_runtime *runtime, sgb_echelon *echelon,
                                 sgb_sparse_echelon *tails, const sgb_sparse_rows *rows,
                                 size_t columns, double limit, bool *done);

#endif
