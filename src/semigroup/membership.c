/* If a monomial has a positive exponent of some variable, so has one of its generators, and the
 * same goes for a negative one. The search divides by each of those in turn, for the variable that
 * has the fewest. Weights fall on the way and stay positive, so it ends. */
#include "semigroup/membership.h"

#include <stdlib.h>

#include "base/memory.h"
#include "semigroup/weights.h"

/* A step takes some tens of nanoseconds. */
enum {
    STEPS_PER_POLL = 1 << 12,
    STEPS_TO_DECIDE = 1 << 25,
};

/* A quotient on the current path. Each generator of its list is tried twice: to the highest power
 * that fits, which keeps the path short, and then to the first, which keeps the search complete. */
typedef struct sgb_membership_frame {
    uint32_t quotient; /* its number among those seen */
    int64_t weight;
    sgb_factor pivot;
    bool forced; /* only one generator of the pivot's list is light enough */
    size_t tried;
    sgb_factor divisor; /* the generator and the power that were tried last */
} frame;

static size_t list_of(sgb_factor factor)
{
    return 2 * (size_t)factor.variable + (factor.exponent < 0);
}

static size_t list_length(const sgb_membership *search, sgb_factor factor)
{
    return search->list_starts[list_of(factor) + 1] - search->list_starts[list_of(factor)];
}

sgb_status sgb_membership_init(sgb_context *context, sgb_membership *search, uint32_t variables,
                               const sgb_monomials *generators, const int64_t *weights)
{
    *search = (sgb_membership){.generators = generators, .weights = weights};
    const size_t lists = 2 * (size_t)variables;
    SGB_TRY(SGB_NEW(context, &search->generator_weights, generators->count));
    SGB_TRY(SGB_NEW(context, &search->list_starts, lists + 1));
    for (uint32_t g = 0; g < generators->count; g++) {
        const sgb_monomial generator = sgb_monomials_at(generators, g);
        SGB_TRY(sgb_monomial_weight(context, weights, generator, &search->generator_weights[g]));
        for (size_t i = 0; i < generator.count; i++) {
            search->list_starts[list_of(generator.factors[i])]++;
        }
    }
    for (size_t list = 0; list < lists; list++) {
        search->list_starts[list + 1] += search->list_starts[list];
    }
    SGB_TRY(SGB_NEW(context, &search->lists, search->list_starts[lists]));
    for (uint32_t g = generators->count; g-- > 0;) {
        const sgb_monomial generator = sgb_monomials_at(generators, g);
        for (size_t i = 0; i < generator.count; i++) {
            search->lists[--search->list_starts[list_of(generator.factors[i])]] = g;
        }
    }
    return SGB_OK;
}

void sgb_membership_clear(sgb_membership *search)
{
    sgb_free(search->generator_weights);
    sgb_free(search->list_starts);
    sgb_free(search->lists);
    sgb_free(search->stack);
    sgb_free(search->factors);
    *search = (sgb_membership){0};
}

/* Moves on to the frame's next divisor. Its power is 0 if it is not worth trying. */
static void next_divisor(const sgb_membership *search, frame *top, sgb_monomial quotient)
{
    const bool highest = top->tried % 2 == 0;
    const uint32_t g = search->lists[search->list_starts[list_of(top->pivot)] + top->tried++ / 2];
    const int64_t weight = search->generator_weights[g];
    top->divisor = (sgb_factor){g, 0};
    if (weight == 0 || weight > top->weight) {
        return;
    }
    const sgb_monomial generator = sgb_monomials_at(search->generators, g);
    int64_t power = 1;
    if (top->forced) {
        /* It has to bring the pivot's whole exponent. */
        const int64_t share = llabs(sgb_monomial_exponent(generator, top->pivot.variable));
        power = highest ? (llabs(top->pivot.exponent) + share - 1) / share : 0;
    } else if (highest) {
        power = top->weight / weight;
        for (size_t i = 0; i < generator.count && power > 1; i++) {
            const sgb_factor factor = generator.factors[i];
            const int64_t fitting =
                sgb_monomial_exponent(quotient, factor.variable) / factor.exponent;
            power = SGB_MIN(power, fitting);
        }
        power = power > 1 ? power : 0;
    }
    top->divisor.exponent = power <= top->weight / weight ? (int32_t)power : 0;
}

static bool is_forced(const sgb_membership *search, const frame *top)
{
    const uint32_t *list = search->lists + search->list_starts[list_of(top->pivot)];
    size_t usable = 0;
    for (size_t i = 0; i < list_length(search, top->pivot) && usable < 2; i++) {
        const int64_t weight = search->generator_weights[list[i]];
        usable += weight > 0 && weight <= top->weight;
    }
    return usable == 1;
}

/* Puts a quotient other than 1 on the path, unless it was seen before or is plainly no member. */
static sgb_status push(sgb_context *context, sgb_membership *search, sgb_monomials *seen,
                       size_t *depth, sgb_monomial quotient, int64_t weight)
{
    frame top = {.weight = weight, .pivot = quotient.factors[0]};
    for (size_t i = 1; i < quotient.count; i++) {
        if (list_length(search, quotient.factors[i]) < list_length(search, top.pivot)) {
            top.pivot = quotient.factors[i];
        }
    }
    if (weight <= 0 || list_length(search, top.pivot) == 0) {
        return SGB_OK;
    }
    const uint32_t known = seen->count;
    SGB_TRY(sgb_monomials_insert(context, seen, quotient, &top.quotient));
    if (seen->count > known) {
        SGB_TRY(SGB_GROW(context, &search->stack, &search->stack_capacity, *depth + 1));
        top.forced = is_forced(search, &top);
        search->stack[(*depth)++] = top;
    }
    return SGB_OK;
}

static int by_variable(const void *a, const void *b)
{
    const uint32_t left = ((const sgb_factor *)a)->variable;
    const uint32_t right = ((const sgb_factor *)b)->variable;
    return (left > right) - (left < right);
}

/* The word is the product of the divisors on the path. */
static sgb_status collect_word(sgb_context *context, sgb_membership *search, size_t depth)
{
    SGB_TRY(SGB_GROW(context, &search->factors, &search->factor_capacity, depth));
    sgb_factor *word = search->factors;
    for (size_t i = 0; i < depth; i++) {
        word[i] = search->stack[i].divisor;
    }
    qsort(word, depth, sizeof *word, by_variable);
    size_t count = 0;
    for (size_t i = 0; i < depth; i++) {
        if (count == 0 || word[count - 1].variable != word[i].variable) {
            word[count++] = word[i];
        } else if (__builtin_add_overflow(word[count - 1].exponent, word[i].exponent,
                                          &word[count - 1].exponent)) {
            return sgb_fail(context, SGB_LIMIT, "an exponent has passed 2^31");
        }
    }
    search->word = (sgb_monomial){word, count};
    return SGB_OK;
}

sgb_status sgb_membership_test(sgb_context *context, sgb_membership *search, sgb_monomial monomial,
                               sgb_membership_result *result)
{
    *result = SGB_MEMBER;
    search->word = (sgb_monomial){0};
    if (monomial.count == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_monomials) seen = {0};
    size_t depth = 0;
    int64_t weight = 0;
    SGB_TRY(sgb_monomial_weight(context, search->weights, monomial, &weight));
    SGB_TRY(push(context, search, &seen, &depth, monomial, weight));
    while (depth > 0 && search->steps_left > 0) {
        frame *top = &search->stack[depth - 1];
        if (top->tried == 2 * list_length(search, top->pivot)) {
            depth--;
            continue;
        }
        if (--search->steps_left % STEPS_PER_POLL == 0) {
            SGB_TRY(sgb_poll(context));
        }
        const sgb_monomial quotient = sgb_monomials_at(&seen, top->quotient);
        next_divisor(search, top, quotient);
        const sgb_factor divisor = top->divisor;
        if (divisor.exponent == 0) {
            continue;
        }
        const sgb_monomial generator = sgb_monomials_at(search->generators, divisor.variable);
        SGB_TRY(SGB_GROW(context, &search->factors, &search->factor_capacity,
                         quotient.count + generator.count));
        const size_t count =
            sgb_monomial_multiply(search->factors, quotient, generator, -divisor.exponent);
        if (count == 0) {
            return collect_word(context, search, depth);
        }
        if (count == SIZE_MAX) {
            break;
        }
        weight = top->weight - divisor.exponent * search->generator_weights[divisor.variable];
        SGB_TRY(
            push(context, search, &seen, &depth, (sgb_monomial){search->factors, count}, weight));
    }
    *result = depth == 0 ? SGB_NOT_MEMBER : SGB_UNDECIDED;
    return SGB_OK;
}

sgb_status sgb_membership_decide(sgb_context *context, sgb_membership *search,
                                 sgb_monomial monomial, bool *is_member)
{
    sgb_membership_result result = SGB_UNDECIDED;
    search->steps_left = STEPS_TO_DECIDE;
    SGB_TRY(sgb_membership_test(context, search, monomial, &result));
    if (result == SGB_UNDECIDED) {
        return sgb_fail(context, SGB_LIMIT,
                        "it is too costly to decide whether a monomial is in the semigroup");
    }
    *is_member = result == SGB_MEMBER;
    return SGB_OK;
}

sgb_status sgb_membership_divides(sgb_context *context, sgb_membership *search,
                                  const sgb_monomials *divisors, sgb_monomial monomial,
                                  bool *divides)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    size_t capacity = 0;
    *divides = sgb_monomials_find(divisors, monomial) != SGB_ABSENT;
    for (uint32_t i = 0; i < divisors->count && !*divides; i++) {
        const sgb_monomial divisor = sgb_monomials_at(divisors, i);
        SGB_TRY(SGB_GROW(context, &factors, &capacity, monomial.count + divisor.count));
        const size_t count = sgb_monomial_multiply(factors, monomial, divisor, -1);
        if (count == SIZE_MAX) {
            return sgb_fail(context, SGB_LIMIT, "an exponent has passed 2^31");
        }
        SGB_TRY(sgb_membership_decide(context, search, (sgb_monomial){factors, count}, divides));
    }
    return sgb_poll(context);
}
