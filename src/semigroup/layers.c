#include "semigroup/layers.h"

#include <string.h>

#include "base/memory.h"

sgb_status sgb_layers_init(sgb_context *context, sgb_layers *layers, const sgb_monomials *support)
{
    *layers = (sgb_layers){.support = support};
    return sgb_monomials_insert(context, &layers->monomials, (sgb_monomial){0}, &layers->first_new);
}

void sgb_layers_clear(sgb_layers *layers)
{
    sgb_monomials_clear(&layers->monomials);
    *layers = (sgb_layers){0};
}

sgb_status sgb_layers_advance(sgb_context *context, sgb_layers *layers)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    size_t capacity = 0;
    const uint32_t end = layers->monomials.count;
    for (uint32_t i = layers->first_new; i < end; i++) {
        /* A view would not survive the insertions. */
        const sgb_monomial stored = sgb_monomials_at(&layers->monomials, i);
        SGB_TRY(SGB_GROW(context, &factors, &capacity, stored.count));
        memcpy(factors, stored.factors, stored.count * sizeof *factors);
        for (uint32_t j = 0, number; j < layers->support->count; j++) {
            SGB_TRY(sgb_monomials_insert_product(context, &layers->monomials,
                                                 (sgb_monomial){factors, stored.count},
                                                 sgb_monomials_at(layers->support, j), 1, &number));
        }
        SGB_TRY(sgb_poll(context));
    }
    layers->first_new = end;
    layers->degree++;
    return SGB_OK;
}

double sgb_layers_next_cost(const sgb_layers *layers)
{
    return (double)(layers->monomials.count - layers->first_new) * layers->support->count;
}

/* Whether the support is 1 and some variables, so that the sparse degree is the usual one. */
static bool is_simplex(const sgb_monomials *support)
{
    for (uint32_t i = 0; i < support->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(support, i);
        if (monomial.count > 1 || (monomial.count == 1 && monomial.factors[0].exponent != 1)) {
            return false;
        }
    }
    return true;
}

sgb_status sgb_sparse_degrees(sgb_context *context, uint32_t *degrees, const sgb_monomials *support,
                              const sgb_monomials *monomials)
{
    const bool simplex = is_simplex(support);
    uint32_t unknown = 0;
    for (uint32_t i = 0; i < monomials->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(monomials, i);
        if (simplex && sgb_monomial_degree(monomial) > INT32_MAX) {
            return sgb_fail(context, SGB_LIMIT, "a degree has passed 2^31");
        }
        degrees[i] = simplex ? (uint32_t)sgb_monomial_degree(monomial) : monomial.count > 0;
        if (!simplex && sgb_monomials_find(support, monomial) == SGB_ABSENT) {
            degrees[i] = SGB_ABSENT;
            unknown++;
        }
    }
    SGB_SCOPED(sgb_layers) layers = {0};
    SGB_TRY(sgb_layers_init(context, &layers, support));
    while (unknown > 0) {
        SGB_TRY(sgb_layers_advance(context, &layers));
        for (uint32_t i = layers.first_new; i < layers.monomials.count; i++) {
            const uint32_t at =
                sgb_monomials_find(monomials, sgb_monomials_at(&layers.monomials, i));
            if (at != SGB_ABSENT && degrees[at] == SGB_ABSENT) {
                degrees[at] = layers.degree;
                unknown--;
            }
        }
    }
    return SGB_OK;
}

sgb_status sgb_number_products(sgb_context *context, uint32_t **numbers, uint32_t *count,
                               const sgb_monomials *support)
{
    const size_t size = support->count;
    SGB_SCOPED(sgb_monomials) products = {0};
    SGB_TRY(SGB_NEW(context, numbers, size * size));
    for (uint32_t a = 0; a < size; a++) {
        for (uint32_t b = 0; b <= a; b++) {
            uint32_t *number = *numbers + a * size + b;
            SGB_TRY(sgb_monomials_insert_product(context, &products, sgb_monomials_at(support, a),
                                                 sgb_monomials_at(support, b), 1, number));
            (*numbers)[b * size + a] = *number;
        }
        SGB_TRY(sgb_poll(context));
    }
    *count = products.count;
    return SGB_OK;
}
