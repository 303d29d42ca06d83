/* Triangular systems. */
#ifndef SGB_LINALG_TRIANGULAR_H
#define SGB_LINALG_TRIANGULAR_H

#include "linalg/matrix.h"

typedef enum sgb_triangle {
    SGB_LOWER,
    SGB_UPPER,
} sgb_triangle;

/* Replaces b by the x with t x = b, on all threads. Only that triangle of the square t is read. A
 * zero on its diagonal is SGB_BAD_INPUT, and leaves b as it was. */
sgb_status sgb_solve_triangular(sgb_runtime *runtime, sgb_triangle triangle, sgb_matrix t,
                                sgb_matrix b);

#endif
