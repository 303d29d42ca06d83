/* The walk by sparse degree, on any support.
 *
 * The inputs are linear in the monomials of the support, so they write all of those as linear forms
 * in a few variables z_1, ..., z_k and h. The quotient is then a module over these, and its
 * relations are those of the semigroup: the pairs of products that give one monomial. */
#ifndef SGB_GROEBNER_WALK_SPARSE_WALK_H
#define SGB_GROEBNER_WALK_SPARSE_WALK_H

#include "groebner/quotient/search.h"
#include "groebner/walk/grading/sparse.h"
#include "system/embedding.h"

/* Walks until the stopping test accepts a relaxation in the embedding's semigroup. Fails with
 * SGB_LIMIT at a limit of the search, or if the quotient does not settle. The grading's support is
 * the embedding's, and holds every monomial of its system. */
sgb_status sgb_sparse_walk(sgb_runtime *runtime, const sgb_embedding *embedding,
                           const sgb_sparse_grading *grading, const sgb_search *search);

/* The same from degree 1 on. `forms` has a row for each monomial of the grading's support, and that
 * of 1 is the last unit vector. `method` names the steps in the journal. */
sgb_status sgb_sparse_walk_from(sgb_runtime *runtime, const sgb_semigroup *semigroup,
                                const sgb_sparse_grading *grading, sgb_matrix forms,
                                const sgb_search *search, const char *method);

#endif
