#include "groebner/walk/numbering.h"

#include "base/memory.h"

void sgb_numbering_clear(sgb_numbering *numbering)
{
    sgb_free(numbering->first);
    sgb_free(numbering->offsets);
    sgb_free(numbering->products);
    *numbering = (sgb_numbering){0};
}

/* If s = t x_j, then s x_i is a column for i >= j, and otherwise it is (t x_i) x_j. */
static void fill_products(sgb_numbering *numbering, uint32_t degree)
{
    const uint32_t *first = sgb_numbering_first(numbering, degree);
    const uint32_t *next = sgb_numbering_first(numbering, degree + 1);
    uint32_t *product = numbering->products + numbering->offsets[degree];
    for (uint32_t j = 0; j < numbering->variables; j++) {
        for (uint32_t s = first[j]; s < first[j + 1]; s++) {
            for (uint32_t i = 0; i < numbering->variables; i++) {
                *product++ =
                    i >= j ? next[i] + s
                           : next[j] + sgb_numbering_times(numbering, s - first[j], degree - 1, i);
            }
        }
    }
}

sgb_status sgb_numbering_init(sgb_context *context, sgb_numbering *numbering, uint32_t variables,
                              uint32_t degree)
{
    const size_t line = (size_t)variables + 1;
    *numbering = (sgb_numbering){.variables = variables, .degree = degree};
    SGB_TRY(SGB_NEW(context, &numbering->first, ((size_t)degree + 1) * line));
    SGB_TRY(SGB_NEW(context, &numbering->offsets, (size_t)degree + 1));
    for (uint32_t j = 1; j <= variables; j++) {
        numbering->first[j] = 1; /* the last variable of 1 counts as x_0 */
    }
    for (uint32_t d = 0; d < degree; d++) {
        uint32_t *next = numbering->first + (d + 1) * line;
        for (uint32_t j = 0; j < variables; j++) {
            next[j + 1] = next[j] + sgb_numbering_first(numbering, d)[j + 1];
        }
        numbering->offsets[d + 1] =
            numbering->offsets[d] + (size_t)sgb_numbering_size(numbering, d) * variables;
    }
    SGB_TRY(SGB_NEW(context, &numbering->products, numbering->offsets[degree]));
    for (uint32_t d = 0; d < degree; d++) {
        SGB_TRY(sgb_poll(context));
        fill_products(numbering, d);
    }
    return SGB_OK;
}

uint32_t sgb_numbering_multiply(const sgb_numbering *numbering, uint32_t a, uint32_t a_degree,
                                uint32_t b, uint32_t b_degree)
{
    for (uint32_t last = numbering->variables - 1; b_degree > 0; b_degree--) {
        const uint32_t *first = sgb_numbering_first(numbering, b_degree);
        while (first[last] > b) {
            last--;
        }
        b -= first[last];
        a = sgb_numbering_times(numbering, a, a_degree++, last);
    }
    return a;
}
