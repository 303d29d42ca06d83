/* The shortcut past degree 1, for fewnomials and other supports that the inputs nearly fill.
 *
 * Degree 1 writes every monomial in terms of a few, z_1, ..., z_k and 1. The walk by sparse degree
 * goes on from there, without listing the monomials of any higher degree. */
#ifndef SGB_GROEBNER_MATRIX_F5_SHORTCUT_H
#define SGB_GROEBNER_MATRIX_F5_SHORTCUT_H

#include "groebner/matrix_f5/matrix_f5.h"

/* Whether degree 2 would be far larger than the quadrics in a quotient of this dimension. */
bool sgb_shortcut_applies(size_t support, size_t dimension);

/* About how many multiply-adds degree 1 and the shortcut are worth. */
double sgb_shortcut_cost(size_t support, size_t equations);

/* `piece` is degree 1. If the quotient stalls, `accepted` is false and nothing is lost. */
sgb_status sgb_take_shortcut(sgb_runtime *runtime, const sgb_embedding *embedding,
                             const sgb_graded_piece *piece, const sgb_search *search,
                             bool *accepted);

#endif
