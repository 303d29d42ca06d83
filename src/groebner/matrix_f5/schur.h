/* The Schur complement of the known pivots: the other rows, written in the dense columns. */
#ifndef SGB_GROEBNER_MATRIX_F5_SCHUR_H
#define SGB_GROEBNER_MATRIX_F5_SCHUR_H

#include "groebner/matrix_f5/partition.h"

/* Initialises `complement`, each column block on the rank and node that will eliminate it. The
 * pivots' normal forms are held for one block at a time, never for the whole width. */
sgb_status sgb_schur_complement(sgb_runtime *runtime, sgb_block_matrix *complement,
                                const sgb_pivot_split *partition);

#endif
