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
    /* One row of one trial, in multiply-adds, with its share of the selection. */
    ROW_COST = 200,
};

/* The search may take this share of the dense block's elimination. */
static const double search_share = 0.02;

/* A monomial of the support, with a key that orders it by weight and then by grevlex. */
typedef struct contender {
    int64_t key;
    uint32_t number;
} contender;

typedef struct search {
    const sgb_monomials *support;
    size_t equations;
    uint32_t *products; /* as in sgb_number_products */
    uint32_t columns;
    contender *contenders;
    uint8_t *is_pivot;
} search;

static void search_clear(search *self)
{
    sgb_free(self->products);
    sgb_free(self->contenders);
    sgb_free(self->is_pivot);
}

/* Starts with every weight zero. */
static sgb_status search_init(sgb_context *context, search *self, const sgb_order *grevlex)
{
    const uint32_t size = self->support->count;
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_TRY(sgb_number_products(context, &self->products, &self->columns, self->support));
    SGB_TRY(SGB_NEW(context, &self->contenders, size));
    SGB_TRY(SGB_NEW(context, &self->is_pivot, sgb_divide_up(self->columns, 8) * 8));
    SGB_TRY(SGB_NEW(context, &sorted, size));
    for (uint32_t i = 0; i < size; i++) {
        sorted[i] = i;
    }
    SGB_TRY(sgb_order_sort(context, grevlex, self->support, sorted, size));
    for (uint32_t i = 0; i < size; i++) {
        self->contenders[i] = (contender){size - 1 - i, sorted[i]};
    }
    return SGB_OK;
}

static void set_weight(search *self, sgb_order *order, uint32_t variable, int32_t weight)
{
    const int64_t step = (int64_t)(weight - order->forms[variable]) * self->support->count;
    order->forms[variable] = weight;
    for (contender *c = self->contenders; c < self->contenders + self->support->count; c++) {
        c->key +=
            step * sgb_monomial_exponent(sgb_monomials_at(self->support, c->number), variable);
    }
}

/* Moves the `wanted` largest keys to the front, by quickselect. The keys are distinct. */
static void select_largest(contender *list, size_t count, size_t wanted)
{
    while (wanted > 0 && wanted < count) {
        const contender pivot = list[wanted];
        list[wanted] = list[count - 1];
        size_t larger = 0;
        for (size_t i = 0; i + 1 < count; i++) {
            const contender next = list[i];
            list[i] = list[larger];
            list[larger] = next;
            larger += next.key > pivot.key;
        }
        list[count - 1] = list[larger];
        list[larger] = pivot;
        if (larger >= wanted) {
            count = larger;
        } else {
            list += larger + 1;
            count -= larger + 1;
            wanted -= larger + 1;
        }
    }
}

/* Generic inputs lead with the largest monomials of the support. */
static size_t count_dense_columns(search *self)
{
    const size_t size = self->support->count;
    uint8_t *is_pivot = self->is_pivot;
    select_largest(self->contenders, size, self->equations);
    memset(is_pivot, 0, self->columns);
    for (size_t i = 0; i < self->equations; i++) {
        const uint32_t *multiples = self->products + self->contenders[i].number * size;
        for (size_t t = 0; t < size; t++) {
            is_pivot[multiples[t]] = 1;
        }
    }
    size_t pivots = 0;
    for (size_t column = 0; column < self->columns; column += 8) {
        uint64_t eight = 0;
        memcpy(&eight, is_pivot + column, sizeof eight);
        pivots += eight * UINT64_C(0x0101010101010101) >> 56; /* the sum of its bytes */
    }
    return self->columns - pivots;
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
    SGB_TRY(search_init(context, &self, &embedding->order));
    const size_t in_grevlex = count_dense_columns(&self);
    const double trials = search_share * pow((double)in_grevlex, 3) / 3 / (rows * ROW_COST);

    *order = (sgb_order){variables, .form_count = 1};
    SGB_TRY(SGB_NEW(context, &order->forms, variables));
    sgb_random random = {support->count};
    for (uint32_t v = 0; v < variables; v++) {
        set_weight(&self, order, v,
                   MOST_WEIGHT / 4 + (int32_t)sgb_random_below(&random, MOST_WEIGHT / 4));
    }
    size_t least = SIZE_MAX;
    for (uint32_t trial = 0; trial < fmin(trials, MOST_TRIALS); trial++) {
        const uint32_t variable = (uint32_t)sgb_random_below(&random, variables);
        const int32_t before = order->forms[variable];
        set_weight(&self, order, variable, 1 + (int32_t)sgb_random_below(&random, MOST_WEIGHT));
        const size_t dense = count_dense_columns(&self);
        if (dense > least) {
            set_weight(&self, order, variable, before);
        }
        least = SGB_MIN(least, dense);
        SGB_TRY(sgb_poll(context));
    }
    if (least >= in_grevlex) {
        sgb_order_clear(order);
        return SGB_OK;
    }
    sgb_note(context, "ordering by weights: %zu dense columns in degree 2, where grevlex has %zu",
             least, in_grevlex);
    return SGB_OK;
}
