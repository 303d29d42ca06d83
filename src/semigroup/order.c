#include "semigroup/order.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

/* Reads one form, and leaves *cursor at the ';' or the NUL that ends it. */
static sgb_status parse_form(sgb_context *context, sgb_order *order, const char **cursor)
{
    int32_t *form = order->forms + (size_t)order->form_count++ * order->variables;
    size_t count = 0;
    for (const char *at = *cursor;; at = *cursor + 1) {
        char *end = NULL;
        const long long weight = strtoll(at, &end, 10);
        *cursor = skip_spaces(end);
        if (end == at || strchr(",;", **cursor) == NULL) {
            return sgb_fail(context, SGB_BAD_INPUT,
                            "cannot read the ordering at \"%.40s\": expected grevlex, lex, or "
                            "linear forms such as 1,1,1;0,2,1",
                            at);
        }
        if (weight > INT32_MAX || weight < -INT32_MAX) {
            return sgb_fail(context, SGB_BAD_INPUT, "a weight of the ordering has passed 2^31");
        }
        if (count < order->variables) {
            form[count] = (int32_t)weight;
        }
        count++;
        if (**cursor != ',') {
            break;
        }
    }
    if (count != order->variables) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "form %" PRIu32 " of the ordering needs one weight per variable: %" PRIu32
                        ", not %zu",
                        order->form_count, order->variables, count);
    }
    return SGB_OK;
}

sgb_status sgb_order_parse(sgb_context *context, sgb_order *order, uint32_t variables,
                           const char *text)
{
    *order = (sgb_order){.variables = variables};
    size_t capacity = 0;
    for (const char *at = text; at != NULL; at = *at == ';' ? at + 1 : NULL) {
        at = skip_spaces(at);
        if (strcmp(at, "grevlex") == 0 || strcmp(at, "lex") == 0) {
            order->tie_break = *at == 'l' ? SGB_LEX : SGB_GREVLEX;
            break;
        }
        SGB_TRY(SGB_GROW(context, &order->forms, &capacity,
                         ((size_t)order->form_count + 1) * variables));
        SGB_TRY(parse_form(context, order, &at));
    }
    return SGB_OK;
}

sgb_status sgb_order_copy(sgb_context *context, sgb_order *copy, const sgb_order *order,
                          uint32_t variables)
{
    *copy = (sgb_order){variables, order->form_count, .tie_break = order->tie_break};
    if (order->form_count == 0) {
        return SGB_OK;
    }
    if (order->variables != variables) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "the ordering needs one weight per variable: %" PRIu32 ", not %" PRIu32,
                        variables, order->variables);
    }
    const size_t count = (size_t)order->form_count * variables;
    SGB_TRY(SGB_NEW(context, &copy->forms, count));
    memcpy(copy->forms, order->forms, count * sizeof *copy->forms);
    return SGB_OK;
}

void sgb_order_clear(sgb_order *order)
{
    sgb_free(order->forms);
    *order = (sgb_order){0};
}

sgb_wide sgb_order_dense_value(const sgb_order *order, uint32_t form, sgb_monomial monomial)
{
    if (form == order->form_count) {
        return sgb_monomial_degree(monomial);
    }
    const int32_t *weights = order->forms + (size_t)form * order->variables;
    sgb_wide value = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        value += (sgb_wide)weights[monomial.factors[i].variable] * monomial.factors[i].exponent;
    }
    return value;
}

/* The sign of the first exponent of a / b that is not zero. */
static int first_difference(sgb_monomial a, sgb_monomial b)
{
    for (size_t i = 0; i < a.count || i < b.count; i++) {
        if (i == b.count || (i < a.count && a.factors[i].variable < b.factors[i].variable)) {
            return a.factors[i].exponent > 0 ? 1 : -1;
        }
        if (i == a.count || b.factors[i].variable < a.factors[i].variable) {
            return b.factors[i].exponent > 0 ? -1 : 1;
        }
        if (a.factors[i].exponent != b.factors[i].exponent) {
            return a.factors[i].exponent > b.factors[i].exponent ? 1 : -1;
        }
    }
    return 0;
}

/* The sign of the last one. */
static int last_difference(sgb_monomial a, sgb_monomial b)
{
    for (size_t i = a.count, j = b.count; i > 0 || j > 0; i--, j--) {
        if (j == 0 || (i > 0 && a.factors[i - 1].variable > b.factors[j - 1].variable)) {
            return a.factors[i - 1].exponent > 0 ? 1 : -1;
        }
        if (i == 0 || b.factors[j - 1].variable > a.factors[i - 1].variable) {
            return b.factors[j - 1].exponent > 0 ? -1 : 1;
        }
        if (a.factors[i - 1].exponent != b.factors[j - 1].exponent) {
            return a.factors[i - 1].exponent > b.factors[j - 1].exponent ? 1 : -1;
        }
    }
    return 0;
}

static int compare_from(const sgb_order *order, uint32_t form, sgb_monomial a, sgb_monomial b)
{
    for (; form < sgb_order_dense_forms(order); form++) {
        const sgb_wide difference =
            sgb_order_dense_value(order, form, a) - sgb_order_dense_value(order, form, b);
        if (difference != 0) {
            return difference > 0 ? 1 : -1;
        }
    }
    return order->tie_break == SGB_LEX ? first_difference(a, b) : -last_difference(a, b);
}

int sgb_order_compare(const sgb_order *order, sgb_monomial a, sgb_monomial b)
{
    return compare_from(order, 0, a, b);
}

sgb_monomial sgb_order_least(const sgb_order *order, const sgb_monomials *set)
{
    sgb_monomial least = {0};
    for (uint32_t i = 0; i < set->count; i++) {
        if (i == 0 || sgb_order_compare(order, sgb_monomials_at(set, i), least) < 0) {
            least = sgb_monomials_at(set, i);
        }
    }
    return least;
}

/* A monomial with the value of the first form, which is computed once. */
typedef struct keyed {
    sgb_wide key;
    const sgb_factor *factors;
    uint32_t count, number;
} keyed;

static bool precedes(const sgb_order *order, const keyed *a, const keyed *b)
{
    if (a->key != b->key) {
        return a->key > b->key;
    }
    return compare_from(order, 1, (sgb_monomial){a->factors, a->count},
                        (sgb_monomial){b->factors, b->count}) >= 0;
}

/* Merges the sorted runs from[0, middle) and from[middle, end). */
static void merge(const sgb_order *order, keyed *to, const keyed *from, size_t middle, size_t end)
{
    for (size_t i = 0, j = middle, k = 0; k < end; k++) {
        const bool left = j == end || (i < middle && precedes(order, &from[i], &from[j]));
        to[k] = from[left ? i++ : j++];
    }
}

sgb_status sgb_order_sort(sgb_context *context, const sgb_order *order, const sgb_monomials *set,
                          uint32_t *numbers, size_t count)
{
    SGB_SCRATCH keyed *space = NULL;
    SGB_TRY(SGB_NEW(context, &space, 2 * count));
    keyed *from = space;
    keyed *to = space + count;
    for (size_t i = 0; i < count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(set, numbers[i]);
        const sgb_wide key =
            sgb_order_dense_forms(order) > 0 ? sgb_order_dense_value(order, 0, monomial) : 0;
        from[i] = (keyed){key, monomial.factors, (uint32_t)monomial.count, numbers[i]};
    }
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t begin = 0; begin < count; begin += 2 * run) {
            merge(order, to + begin, from + begin, SGB_MIN(run, count - begin),
                  SGB_MIN(2 * run, count - begin));
        }
        keyed *const merged = to;
        to = from;
        from = merged;
        SGB_TRY(sgb_poll(context));
    }
    for (size_t i = 0; i < count; i++) {
        numbers[i] = from[i].number;
    }
    return SGB_OK;
}
