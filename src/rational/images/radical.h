/* From a relaxation to the distinct solutions modulo one prime, as a shape in the variables.
 * Unlike a certificate it looks for no roots, and it may take the degree on trust. */
#ifndef SGB_RATIONAL_IMAGES_RADICAL_H
#define SGB_RATIONAL_IMAGES_RADICAL_H

#include "quotient/shape/shape.h"
#include "solve/answer.h"

typedef struct sgb_radical {
    sgb_runtime *runtime;
    const sgb_semigroup *ring; /* the polynomial ring */
    const sgb_system *input;
    const sgb_system *system; /* the input, in the torus without its denominators */
    sgb_system cleared;
    bool torus;
    const int64_t *form; /* to try first, or NULL */

    /* If not 0, a relaxation of this dimension is taken for the quotient. */
    size_t trusted_degree;
    bool is_trusted_radical; /* and for its radical */

    bool is_shapeless; /* no form is expected to generate the quotient; a search may set this */

    size_t degree;   /* of the quotient */
    sgb_shape shape; /* of its radical, unless the degree is 0 */
} sgb_radical;

/* It stays at one address, and the ring and the input outlive it. */
sgb_status sgb_radical_init(sgb_runtime *runtime, sgb_radical *radical, const sgb_semigroup *ring,
                            const sgb_system *input, bool torus);
void sgb_radical_clear(sgb_radical *radical);

/* Fills the radical from a relaxation, if it can. Outside the polynomial ring it needs the torus,
 * and a semigroup in which sgb_variables_are_ratios. */
sgb_status sgb_find_radical(sgb_radical *self, const sgb_quotient *relaxation, bool *accepted);

/* Whether each variable is a generator, the inverse of one, or the ratio of two. */
sgb_status sgb_variables_are_ratios(sgb_context *context, const sgb_semigroup *semigroup,
                                    bool *are_ratios);

/* Takes the result from a finite answer that has a parametrisation. */
sgb_status sgb_radical_of_answer(sgb_radical *radical, const sgb_answer *answer);

#endif
