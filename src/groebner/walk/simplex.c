#include "groebner/walk/simplex.h"

#include "base/memory.h"

void sgb_simplex_clear(sgb_simplex *simplex)
{
    sgb_free(simplex->first);
    sgb_free(simplex->offsets);
    sgb_free(simplex->products);
    *simplex = (sgb_simplex){0};
}

/* If s = t x_j, then s x_i is a column for i >= j, and otherwise it is (t x_i) x_j. */
static void fill_products(sgb_simplex *simplex, uint32_t degree)
{
    const uint32_t *first = sgb_simplex_first(simplex, degree);
    const uint32_t *next = sgb_simplex_first(simplex, degree + 1);
    uint32_t *product = simplex->products + simplex->offsets[degree];
    for (uint32_t j = 0; j < simplex->variables; j++) {
        for (uint32_t s = first[j]; s < first[j + 1]; s++) {
            for (uint32_t i = 0; i < simplex->variables; i++) {
                *product++ =
                    i >= j ? next[i] + s
                           : next[j] + sgb_simplex_times(simplex, s - first[j], degree - 1, i);
            }
        }
    }
}

sgb_status sgb_simplex_init(sgb_context *context, sgb_simplex *simplex, uint32_t variables,
                            uint32_t degree)
{
    const size_t line = (size_t)variables + 1;
    *simplex = (sgb_simplex){.variables = variables, .degree = degree};
    SGB_TRY(SGB_NEW(context, &simplex->first, ((size_t)degree + 1) * line));
    SGB_TRY(SGB_NEW(context, &simplex->offsets, (size_t)degree + 1));
    for (uint32_t j = 1; j <= variables; j++) {
        simplex->first[j] = 1; /* the last variable of 1 counts as x_0 */
    }
    for (uint32_t d = 0; d < degree; d++) {
        uint32_t *next = simplex->first + (d + 1) * line;
        for (uint32_t j = 0; j < variables; j++) {
            next[j + 1] = next[j] + sgb_simplex_first(simplex, d)[j + 1];
        }
        simplex->offsets[d + 1] =
            simplex->offsets[d] + (size_t)sgb_simplex_size(simplex, d) * variables;
    }
    SGB_TRY(SGB_NEW(context, &simplex->products, simplex->offsets[degree]));
    for (uint32_t d = 0; d < degree; d++) {
        SGB_TRY(sgb_poll(context));
        fill_products(simplex, d);
    }
    return SGB_OK;
}

uint32_t sgb_simplex_multiply(const sgb_simplex *simplex, uint32_t a, uint32_t a_degree, uint32_t b,
                              uint32_t b_degree)
{
    for (uint32_t last = simplex->variables - 1; b_degree > 0; b_degree--) {
        const uint32_t *first = sgb_simplex_first(simplex, b_degree);
        while (first[last] > b) {
            last--;
        }
        b -= first[last];
        a = sgb_simplex_times(simplex, a, a_degree++, last);
    }
    return a;
}
