/* The monomials of a semigroup by sparse degree (Definition-Proposition 3.3). */
#ifndef SGB_SEMIGROUP_LAYERS_H
#define SGB_SEMIGROUP_LAYERS_H

#include "semigroup/monomials.h"

/* The products of `degree` monomials of a support that holds 1. Those of a lower degree come first,
 * so a monomial keeps its number. */
typedef struct sgb_layers {
    const sgb_monomials *support;
    uint32_t degree;
    sgb_monomials monomials;
    uint32_t first_new; /* the monomials from this one on need the whole degree */
} sgb_layers;

/* Starts at degree 0. The support outlives the layers. */
sgb_status sgb_layers_init(sgb_context *context, sgb_layers *layers, const sgb_monomials *support);
void sgb_layers_clear(sgb_layers *layers);
sgb_status sgb_layers_advance(sgb_context *context, sgb_layers *layers);

/* How many products the next degree takes. */
double sgb_layers_next_cost(const sgb_layers *layers);

/* Numbers the *count distinct products of two monomials of a support. Entry a * size + b of
 * *numbers, which the caller frees, is that of monomials a and b. */
sgb_status sgb_number_products(sgb_context *context, uint32_t **numbers, uint32_t *count,
                               const sgb_monomials *support);

/* Fills the sparse degree of each of `monomials`, which lie in the support's semigroup. */
sgb_status sgb_sparse_degrees(sgb_context *context, uint32_t *degrees, const sgb_monomials *support,
                              const sgb_monomials *monomials);

#endif
