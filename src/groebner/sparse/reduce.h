/* The reduced echelon form of a Macaulay matrix. */
#ifndef SGB_GROEBNER_SPARSE_REDUCE_H
#define SGB_GROEBNER_SPARSE_REDUCE_H

#include "groebner/sparse/macaulay.h"
#include "groebner/sparse/matrix_f5.h"

/* Fills the piece's dimension, staircase and normal forms, which are empty before. */
sgb_status sgb_macaulay_reduce(sgb_runtime *runtime, sgb_graded_piece *piece,
                               const sgb_macaulay *matrix);

#endif
