/* The walk by sparse degree, on any support.
 *
 * The inputs are linear in the monomials of the support, so they write all of those as linear forms
 * in a few variables z_1, ..., z_k and h. The quotient is then a module over these, and its
 * relations are those of the semigroup: the pairs of products that give one monomial. */
#ifndef SGB_GROEBNER_WALK_SPARSE_WALK_H
#define SGB_GROEBNER_WALK_SPARSE_WALK_H

#include "groebner/run/runner.h"
#include "groebner/walk/grading/sparse.h"
#include "system/embedding.h"

/* Initialises a run whose relaxations are in the embedding's semigroup. It gives up if the quotient
 * does not settle, or beyond a positive `max_degree`. The grading's support is the embedding's, and
 * holds every monomial of its system. Both outlive the run. */
sgb_status sgb_sparse_walk_start(sgb_runtime *runtime, sgb_runner *run,
                                 const sgb_embedding *embedding, const sgb_sparse_grading *grading,
                                 uint32_t max_degree);

/* The same from degree 1 on, as Matrix-F5's shortcut. `forms` has a row for each monomial of the
 * grading's support, and that of 1 is the last unit vector. */
sgb_status sgb_sparse_walk_take_over(sgb_runtime *runtime, sgb_runner *run,
                                     const sgb_embedding *embedding,
                                     const sgb_sparse_grading *grading, uint32_t max_degree,
                                     sgb_matrix forms);

#endif
