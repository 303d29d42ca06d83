/* The reduced echelon form of a Macaulay matrix. */
#ifndef SGB_GROEBNER_MATRIX_F5_REDUCE_H
#define SGB_GROEBNER_MATRIX_F5_REDUCE_H

#include "groebner/matrix_f5/macaulay.h"
#include "groebner/matrix_f5/matrix_f5.h"

/* Fills the piece's dimension, staircase and normal forms, which are empty before. */
sgb_status sgb_macaulay_reduce(sgb_runtime *runtime, sgb_graded_piece *piece,
                               const sgb_macaulay *matrix);

#endif
