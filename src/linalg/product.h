/* Matrix products. Any operand may be a view, with or without a row index, and any size may be 0.
 * The result overlaps no operand. The update is SGB_SET, SGB_ADD or SGB_SUBTRACT. */
#ifndef SGB_LINALG_PRODUCT_H
#define SGB_LINALG_PRODUCT_H

#include "kernels/dense.h"
#include "linalg/matrix.h"
#include "runtime/scheduler.h"

/* On all threads. A single row or column is a matrix-vector product, at the speed of memory. */
sgb_status sgb_product(sgb_runtime *runtime, sgb_matrix c, sgb_update update, sgb_matrix a,
                       sgb_matrix b);

/* On one thread, for use inside a task. */
sgb_status sgb_product_serial(sgb_worker *worker, sgb_matrix c, sgb_update update, sgb_matrix a,
                              sgb_matrix b);

#endif
