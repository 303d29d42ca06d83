#include "groebner/matrix_f5/ordering.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "semigroup/layers.h"
#include "semigroup/weights.h"

enum {
    /* With fewer rows in degree 2 the whole solve takes milliseconds. A larger support has too many
     * pairs to list. */
    FEWEST_ROWS = 8000,
    LARGEST_SUPPORT = 5000,
    /* On the paper's bidegree rows, more trials or finer weights gain under 1%. */
    MOST_TRIALS = 1000,
    MOST_WEIGHT = 200,
    /* One row of one trial, in multiply-adds, with its share of the sorting. */
    ROW_COST = 200,
};

/* The search may take this share of the dense block's elimination. */
static const double search_share = 0.02;

typedef struct search {
    const sgb_monomials *support;
    size_t equations;
    uint32_t *products; /* as in sgb_number_products */
    uint32_t columns;
    uint32_t *sorted;
    uint8_t *is_pivot;
} search;

static void search_clear(search *self)
{
    sgb_free(self->products);
    sgb_free(self->sorted);
    sgb_free(self->is_pivot);
}

/* Generic inputs lead with the largest monomials of the support. */
static sgb_status count_dense_columns(sgb_context *context, search *self, const sgb_order *order,
                                      size_t *dense)
{
    const size_t size = self->support->count;
    for (uint32_t i = 0; i < size; i++) {
        self->sorted[i] = i;
    }
    SGB_TRY(sgb_order_sort(context, order, self->support, self->sorted, size));
    uint8_t *is_pivot = self->is_pivot;
    memset(is_pivot, 0, self->columns);
    for (size_t i = 0; i < self->equations; i++) {
        const uint32_t *multiples = self->products + self->sorted[i] * size;
        for (size_t t = 0; t < size; t++) {
            is_pivot[multiples[t]] = 1;
        }
    }
    uint32_t pivots = 0;
    for (uint32_t column = 0; column < self->columns; column++) {
        pivots += is_pivot[column];
    }
    *dense = self->columns - pivots;
    return sgb_poll(context);
}

/* Changes one weight at a time, and keeps each change that does no harm. */
sgb_status sgb_choose_ordering(sgb_context *context, sgb_order *order,
                               const sgb_embedding *embedding)
{
    const sgb_monomials *support = &embedding->support;
    const sgb_system *system = embedding->system;
    const double rows = (double)system->count * support->count;
    const uint32_t variables = system->variables;
    if (variables == 0 || embedding->order.form_count > 0 ||
        embedding->order.tie_break != SGB_GREVLEX || rows < FEWEST_ROWS ||
        support->count > LARGEST_SUPPORT || system->count >= support->count ||
        system->monomials.count > support->count || sgb_monomials_are_laurent(support)) {
        return SGB_OK;
    }
    SGB_SCOPED(search) self = {support, .equations = system->count};
    SGB_TRY(sgb_number_products(context, &self.products, &self.columns, support));
    SGB_TRY(SGB_NEW(context, &self.sorted, support->count));
    SGB_TRY(SGB_NEW(context, &self.is_pivot, self.columns));
    size_t in_grevlex = 0;
    SGB_TRY(count_dense_columns(context, &self, &embedding->order, &in_grevlex));
    const double trials = search_share * pow((double)in_grevlex, 3) / 3 / (rows * ROW_COST);

    *order = (sgb_order){variables, .form_count = 1};
    SGB_TRY(SGB_NEW(context, &order->forms, variables));
    sgb_random random = {support->count};
    for (uint32_t v = 0; v < variables; v++) {
        order->forms[v] = MOST_WEIGHT / 4 + (int32_t)sgb_random_below(&random, MOST_WEIGHT / 4);
    }
    size_t least = SIZE_MAX;
    for (uint32_t trial = 0; trial < fmin(trials, MOST_TRIALS); trial++) {
        int32_t *weight = &order->forms[sgb_random_below(&random, variables)];
        const int32_t before = *weight;
        size_t dense = 0;
        *weight = 1 + (int32_t)sgb_random_below(&random, MOST_WEIGHT);
        SGB_TRY(count_dense_columns(context, &self, order, &dense));
        *weight = dense <= least ? *weight : before;
        least = SGB_MIN(least, dense);
    }
    if (least >= in_grevlex) {
        sgb_order_clear(order);
        return SGB_OK;
    }
    sgb_note(context, "ordering by weights: %zu dense columns in degree 2, where grevlex has %zu",
             least, in_grevlex);
    return SGB_OK;
}
