#include "groebner/classical/rules/divisors.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Node 0 is the root for the monomial 1, so 0 also ends a list, and node 1 + v is the root for
 * those whose last variable is v. A label is a leaf of its own, with the exponent 0. */
typedef struct sgb_divisor_node {
    sgb_factor factor;
    uint32_t sibling;
    uint32_t child; /* in a leaf, the label */
} node;

void sgb_divisors_empty(sgb_divisors *divisors)
{
    divisors->count = (size_t)divisors->variables + 1;
    memset(divisors->nodes, 0, divisors->count * sizeof(node));
}

/* A search lists or stacks each node at most once, so it never has to allocate. */
static sgb_status reserve(sgb_context *context, sgb_divisors *divisors, size_t count)
{
    if (count >= UINT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "the basis has too many leading monomials");
    }
    SGB_TRY(SGB_GROW(context, &divisors->found.at, &divisors->found.capacity, count));
    SGB_TRY(SGB_GROW(context, &divisors->stack.at, &divisors->stack.capacity, count));
    return SGB_GROW(context, &divisors->nodes, &divisors->capacity, count);
}

sgb_status sgb_divisors_init(sgb_context *context, sgb_divisors *divisors, uint32_t variables)
{
    *divisors = (sgb_divisors){.variables = variables};
    SGB_TRY(SGB_NEW(context, &divisors->exponents, (size_t)variables + 1));
    SGB_TRY(reserve(context, divisors, (size_t)variables + 1));
    sgb_divisors_empty(divisors);
    return SGB_OK;
}

void sgb_divisors_clear(sgb_divisors *divisors)
{
    sgb_free(divisors->nodes);
    sgb_free(divisors->exponents);
    sgb_numbers_clear(&divisors->found);
    sgb_numbers_clear(&divisors->stack);
    *divisors = (sgb_divisors){0};
}

static uint32_t add_child(sgb_divisors *divisors, uint32_t parent, sgb_factor factor)
{
    const uint32_t child = (uint32_t)divisors->count++;
    divisors->nodes[child] = (node){.factor = factor, .sibling = divisors->nodes[parent].child};
    divisors->nodes[parent].child = child;
    return child;
}

sgb_status sgb_divisors_insert(sgb_context *context, sgb_divisors *divisors, sgb_monomial monomial,
                               uint32_t label)
{
    SGB_TRY(reserve(context, divisors, divisors->count + monomial.count + 1));
    const node *nodes = divisors->nodes;
    uint32_t parent = monomial.count > 0 ? monomial.factors[monomial.count - 1].variable + 1 : 0;
    for (size_t i = monomial.count; i-- > 0;) {
        const sgb_factor factor = monomial.factors[i];
        uint32_t child = nodes[parent].child;
        while (child != 0 && (nodes[child].factor.variable != factor.variable ||
                              nodes[child].factor.exponent != factor.exponent)) {
            child = nodes[child].sibling;
        }
        parent = child != 0 ? child : add_child(divisors, parent, factor);
    }
    divisors->nodes[add_child(divisors, parent, (sgb_factor){0})].child = label;
    return SGB_OK;
}

static void spread(int32_t *exponents, sgb_monomial monomial)
{
    for (size_t i = 0; i < monomial.count; i++) {
        exponents[monomial.factors[i].variable] = monomial.factors[i].exponent;
    }
}

static void erase(int32_t *exponents, sgb_monomial monomial)
{
    for (size_t i = 0; i < monomial.count; i++) {
        exponents[monomial.factors[i].variable] = 0;
    }
}

void sgb_divisors_find(sgb_divisors *divisors, sgb_monomial monomial, size_t limit)
{
    const node *nodes = divisors->nodes;
    const int32_t *exponents = divisors->exponents;
    uint32_t *stack = divisors->stack.at;
    size_t found = 0;
    spread(divisors->exponents, monomial);
    stack[0] = nodes[0].child;
    for (size_t i = 0; i < monomial.count; i++) {
        stack[i + 1] = nodes[monomial.factors[i].variable + 1].child;
    }
    for (size_t depth = monomial.count + 1; depth > 0 && found < limit;) {
        for (uint32_t i = stack[--depth]; i != 0 && found < limit; i = nodes[i].sibling) {
            const sgb_factor factor = nodes[i].factor;
            if (factor.exponent == 0) {
                divisors->found.at[found++] = nodes[i].child;
            } else {
                stack[depth] = nodes[i].child;
                depth += factor.exponent <= exponents[factor.variable];
            }
        }
    }
    divisors->found.count = found;
    erase(divisors->exponents, monomial);
}

bool sgb_divisors_any(sgb_divisors *divisors, sgb_monomial monomial)
{
    sgb_divisors_find(divisors, monomial, 1);
    return divisors->found.count > 0;
}

bool sgb_monomial_divides(sgb_monomial a, sgb_monomial b)
{
    for (size_t i = 0, j = 0; i < a.count; i++, j++) {
        while (j < b.count && b.factors[j].variable < a.factors[i].variable) {
            j++;
        }
        if (j == b.count || b.factors[j].variable != a.factors[i].variable ||
            b.factors[j].exponent < a.factors[i].exponent) {
            return false;
        }
    }
    return true;
}

sgb_monomial sgb_monomial_lcm(sgb_factor *factors, sgb_monomial a, sgb_monomial b)
{
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        const uint32_t in_a = i < a.count ? a.factors[i].variable : UINT32_MAX;
        const uint32_t in_b = j < b.count ? b.factors[j].variable : UINT32_MAX;
        const int32_t from_a = in_a <= in_b ? a.factors[i++].exponent : 0;
        const int32_t from_b = in_b <= in_a ? b.factors[j++].exponent : 0;
        factors[count++] = (sgb_factor){SGB_MIN(in_a, in_b), SGB_MAX(from_a, from_b)};
    }
    return (sgb_monomial){factors, count};
}

sgb_monomial sgb_monomial_colon(sgb_factor *factors, sgb_monomial a, sgb_monomial b)
{
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count; i++) {
        sgb_factor factor = a.factors[i];
        while (j < b.count && b.factors[j].variable < factor.variable) {
            j++;
        }
        if (j < b.count && b.factors[j].variable == factor.variable) {
            factor.exponent -= b.factors[j].exponent;
        }
        if (factor.exponent > 0) {
            factors[count++] = factor;
        }
    }
    return (sgb_monomial){factors, count};
}

typedef struct candidate {
    int64_t degree; /* of its quotient */
    uint32_t label;
} candidate;

/* Among equal quotients the latest label wins: its polynomial is the most reduced. */
static int compare_candidates(const void *left, const void *right)
{
    const candidate *a = left;
    const candidate *b = right;
    if (a->degree != b->degree) {
        return a->degree < b->degree ? -1 : 1;
    }
    return (a->label < b->label) - (a->label > b->label);
}

/* The degree of m / gcd(m, the spread monomial), or -1 if they are coprime or the quotient has a
 * variable that is `taken`. Leaves one of the quotient's variables in *variable. */
static int64_t quotient_degree(sgb_monomial m, const int32_t *exponents, const bool *taken,
                               uint32_t *variable)
{
    int64_t degree = 0;
    int32_t common = 0;
    bool covered = false;
    uint32_t last = 0;
    for (size_t i = 0; i < m.count; i++) {
        const sgb_factor factor = m.factors[i];
        const int32_t excess = factor.exponent - exponents[factor.variable];
        common |= exponents[factor.variable];
        degree += SGB_MAX(excess, 0);
        covered |= (excess > 0) & taken[factor.variable];
        last = excess > 0 ? factor.variable : last;
    }
    *variable = last;
    return common == 0 || covered ? -1 : degree;
}

/* Most generators are variables, and these rule out most other quotients in two linear passes.
 * What is left goes to `candidates`. */
static size_t sift(candidate *candidates, bool *taken, const int32_t *exponents,
                   const sgb_numbers *labels, const sgb_monomials *set, const uint32_t *numbers)
{
    size_t count = 0;
    uint32_t variable = 0;
    for (size_t i = labels->count; i-- > 0;) {
        const sgb_monomial m = sgb_monomials_at(set, numbers[labels->at[i]]);
        const int64_t degree = quotient_degree(m, exponents, taken, &variable);
        if (degree >= 0) {
            taken[variable] |= degree == 1;
            candidates[count++] = (candidate){degree, labels->at[i]};
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const sgb_monomial m = sgb_monomials_at(set, numbers[candidates[i].label]);
        if (candidates[i].degree <= 1 || quotient_degree(m, exponents, taken, &variable) >= 0) {
            candidates[kept++] = candidates[i];
        }
    }
    return kept;
}

sgb_status sgb_colon_generators(sgb_context *context, sgb_divisors *scratch, sgb_numbers *labels,
                                const sgb_monomials *set, const uint32_t *numbers,
                                sgb_monomial monomial)
{
    SGB_SCRATCH candidate *candidates = NULL;
    SGB_SCRATCH bool *taken = NULL;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &candidates, labels->count));
    SGB_TRY(SGB_NEW(context, &taken, (size_t)scratch->variables + 1));
    spread(scratch->exponents, monomial);
    const size_t count = sift(candidates, taken, scratch->exponents, labels, set, numbers);
    erase(scratch->exponents, monomial);
    qsort(candidates, count, sizeof *candidates, compare_candidates);

    sgb_divisors_empty(scratch);
    labels->count = 0;
    for (size_t i = 0, capacity = 0; i < count; i++) {
        const sgb_monomial m = sgb_monomials_at(set, numbers[candidates[i].label]);
        SGB_TRY(SGB_GROW(context, &factors, &capacity, m.count));
        const sgb_monomial quotient = sgb_monomial_colon(factors, m, monomial);
        if (!sgb_divisors_any(scratch, quotient)) {
            SGB_TRY(sgb_divisors_insert(context, scratch, quotient, 0));
            labels->at[labels->count++] = candidates[i].label;
        }
    }
    return sgb_poll(context);
}
