/* Isolating the real roots of a polynomial over Z, by Descartes' rule of signs. */
#ifndef SGB_RATIONAL_REAL_ISOLATE_H
#define SGB_RATIONAL_REAL_ISOLATE_H

#include "rational/lifting/numbers.h"
#include "runtime/runtime.h"

/* The interval from `index` to `index` + 1, times 2^-level. */
typedef struct sgb_cell {
    fmpz index;
    slong level;
} sgb_cell;

typedef struct sgb_cells {
    sgb_cell *at;
    size_t count, capacity;
} sgb_cells;

void sgb_cells_clear(sgb_cells *cells);

/* Every complex root of a polynomial of positive degree is smaller than 2 to this power. */
slong sgb_root_bound(const sgb_integer_polynomial *f);

/* Appends one cell for each real root, in no order. The polynomial is square-free, and has no
 * rational root. */
sgb_status sgb_isolate_roots(sgb_runtime *runtime, sgb_cells *cells,
                             const sgb_integer_polynomial *f);

#endif
