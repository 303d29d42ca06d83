/* The input polynomials, homogenised (Definition-Proposition 3.3) and grouped by sparse degree. */
#ifndef SGB_GROEBNER_MATRIX_F5_INPUTS_H
#define SGB_GROEBNER_MATRIX_F5_INPUTS_H

#include "linalg/echelon.h"
#include "semigroup/layers.h"
#include "system/embedding.h"

/* The inputs of one degree, replaced by their reduced echelon form: polynomial r is leading
 * monomial r less row r of `tails` times the other monomials. */
typedef struct sgb_input_class {
    uint32_t degree;
    uint32_t first_index; /* the i of its first polynomial f_i in Algorithm 1 */
    size_t dependent;     /* inputs that were combinations of the others */
    uint32_t *monomials;  /* numbers in the layers: the leading ones, then the others, decreasing */
    sgb_matrix tails;
} sgb_input_class;

static inline size_t sgb_input_class_width(const sgb_input_class *kind)
{
    return kind->tails.rows + kind->tails.columns;
}

/* The inputs that the degree reached so far holds. */
typedef struct sgb_inputs {
    const sgb_embedding *embedding;
    sgb_layers layers;
    uint32_t *layer_sizes; /* per degree */
    sgb_input_class *classes;
    size_t class_count;
    size_t waiting; /* polynomials of a higher degree */
    size_t size_capacity, class_capacity;
} sgb_inputs;

/* Starts at degree 0. Every input, even a constant, enters in degree 1 or later. */
sgb_status sgb_inputs_init(sgb_context *context, sgb_inputs *inputs,
                           const sgb_embedding *embedding);
void sgb_inputs_clear(sgb_inputs *inputs);
sgb_status sgb_inputs_advance(sgb_runtime *runtime, sgb_inputs *inputs);

#endif
