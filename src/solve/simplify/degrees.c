#include "solve/simplify/degrees.h"

#include <stdlib.h>

#include "base/memory.h"
#include "semigroup/weights.h"
#include "solve/simplify/roots.h"
#include "system/embedding.h"

/* A gcd of this degree takes about a minute. */
enum {
    MOST_DENSE_DEGREE = 1 << 22
};

static int64_t size_of(sgb_monomial monomial)
{
    int64_t size = 0;
    for (size_t k = 0; k < monomial.count; k++) {
        size += llabs(monomial.factors[k].exponent);
    }
    return size;
}

int64_t sgb_degree_of(const sgb_system *system, sgb_polynomial f)
{
    int64_t degree = 0;
    for (size_t j = 0; j < f.count; j++) {
        const int64_t size = size_of(sgb_monomials_at(&system->monomials, f.terms[j].monomial));
        degree = SGB_MAX(degree, size);
    }
    return degree;
}

bool sgb_has_high_degree(const sgb_system *system)
{
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        if (size_of(sgb_monomials_at(&system->monomials, i)) >= SGB_HIGH_DEGREE) {
            return true;
        }
    }
    return false;
}

size_t sgb_count_low_degrees(const sgb_system *system)
{
    size_t count = 0;
    for (size_t i = 0; i < system->count; i++) {
        count += sgb_degree_of(system, sgb_system_at(system, i)) < SGB_HIGH_DEGREE;
    }
    return count;
}

uint32_t sgb_only_variable(const sgb_system *system, sgb_polynomial f)
{
    uint32_t variable = SGB_ABSENT;
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        for (size_t k = 0; k < monomial.count; k++) {
            if (variable != SGB_ABSENT && variable != monomial.factors[k].variable) {
                return SGB_ABSENT;
            }
            variable = monomial.factors[k].variable;
        }
    }
    return variable;
}

sgb_exponent_range sgb_exponent_range_of(const sgb_system *system, sgb_polynomial f,
                                         uint32_t variable)
{
    sgb_exponent_range span = {.low = INT64_MAX, .high = INT64_MIN};
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        const int64_t exponent = sgb_monomial_exponent(monomial, variable);
        if (exponent <= span.low) {
            span.at_low = exponent < span.low ? 1 : span.at_low + 1;
            span.low = exponent;
        }
        if (exponent >= span.high) {
            span.at_high = exponent > span.high ? 1 : span.at_high + 1;
            span.high = exponent;
            span.is_monic = span.at_high == 1 && monomial.count == 1 && exponent != 0;
        }
    }
    return span;
}

/* Replaces `gcd` by its gcd with a polynomial in one variable, which may be far too long to write
 * out. A power by squaring costs about as much as a division of so many times the length. */
static sgb_status reduce_gcd(sgb_context *context, sgb_poly *gcd, const sgb_system *system,
                             sgb_polynomial f)
{
    static const double squaring_cost = 16;
    SGB_SCOPED(sgb_poly) sum = sgb_poly_zero(&system->field);
    SGB_SCOPED(sgb_poly) power = sgb_poly_zero(&system->field);
    if ((double)sgb_degree_of(system, f) <=
        squaring_cost * (double)f.count * (double)sgb_poly_length(gcd)) {
        SGB_TRY(sgb_poly_from_polynomial(context, &sum, system, f));
        f.count = 0;
    }
    sgb_poly_make_monic(gcd);
    SGB_SCOPED(sgb_modulus) modulus = f.count > 0 ? sgb_modulus_of(gcd) : (sgb_modulus){0};
    for (size_t j = 0; j < f.count; j++) {
        const int64_t exponent = size_of(sgb_monomials_at(&system->monomials, f.terms[j].monomial));
        sgb_poly_power_of_t(&power, (uint64_t)exponent, &modulus);
        sgb_poly_add_multiple(&sum, &power, f.terms[j].coefficient);
    }
    sgb_poly_gcd(gcd, NULL, gcd, &sum);
    return sgb_poll(context);
}

/* The polynomials in one variable alone, without negative exponents. */
typedef struct univariates {
    size_t count;
    size_t least; /* the one of least degree */
    int64_t low, high;
} univariates;

static bool is_worth_merging(const univariates *list)
{
    return list->count > 1 && list->high >= SGB_HIGH_DEGREE && list->low <= MOST_DENSE_DEGREE;
}

static sgb_status append_gcd(sgb_context *context, sgb_system *merged, const sgb_system *system,
                             const uint32_t *owners, size_t least)
{
    SGB_SCOPED(sgb_poly) gcd = sgb_poly_zero(&system->field);
    SGB_TRY(sgb_poly_from_polynomial(context, &gcd, system, sgb_system_at(system, least)));
    for (size_t i = 0; i < system->count && sgb_poly_length(&gcd) > 1; i++) {
        if (i != least && owners[i] == owners[least]) {
            SGB_TRY(reduce_gcd(context, &gcd, system, sgb_system_at(system, i)));
        }
    }
    for (size_t e = sgb_poly_length(&gcd); e-- > 0;) {
        const sgb_factor power = {owners[least], (int32_t)e};
        SGB_TRY(sgb_system_add_term(context, merged, (sgb_monomial){&power, e > 0},
                                    sgb_poly_get(&gcd, e)));
    }
    return sgb_system_end_polynomial(context, merged);
}

sgb_status sgb_merge_univariates(sgb_context *context, sgb_system *merged, bool *changed,
                                 const sgb_system *system)
{
    SGB_SCRATCH uint32_t *owners = NULL; /* per polynomial: its only variable */
    SGB_SCRATCH univariates *lists = NULL;
    SGB_TRY(SGB_NEW(context, &owners, system->count));
    SGB_TRY(SGB_NEW(context, &lists, system->variables));
    *changed = false;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        owners[i] = sgb_only_variable(system, f);
        if (owners[i] == SGB_ABSENT || sgb_exponent_range_of(system, f, owners[i]).low < 0) {
            owners[i] = SGB_ABSENT;
            continue;
        }
        univariates *list = &lists[owners[i]];
        const int64_t degree = sgb_degree_of(system, f);
        if (list->count++ == 0 || degree < list->low) {
            list->least = i;
            list->low = degree;
        }
        list->high = SGB_MAX(list->high, degree);
        *changed = *changed || is_worth_merging(list);
    }
    if (!*changed) {
        return SGB_OK;
    }
    SGB_TRY(sgb_system_init_like(context, merged, system));
    for (size_t i = 0; i < system->count; i++) {
        if (owners[i] == SGB_ABSENT || !is_worth_merging(&lists[owners[i]])) {
            SGB_TRY(sgb_append_quotient(context, merged, system, i, (sgb_monomial){0}, 1));
        } else if (lists[owners[i]].least == i) {
            SGB_TRY(append_gcd(context, merged, system, owners, i));
        }
    }
    return SGB_OK;
}

static int compare_degrees(const void *a, const void *b)
{
    const int64_t x = *(const int64_t *)a;
    const int64_t y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

sgb_status sgb_defer_high_degrees(sgb_context *context, sgb_system *low, size_t *kept,
                                  const sgb_system *system)
{
    const size_t least = SGB_MAX(*kept + 1, system->variables);
    SGB_SCRATCH int64_t *degrees = NULL;
    SGB_TRY(SGB_NEW(context, &degrees, system->count));
    for (size_t i = 0; i < system->count; i++) {
        degrees[i] = sgb_degree_of(system, sgb_system_at(system, i));
    }
    qsort(degrees, system->count, sizeof *degrees, compare_degrees);

    /* Macaulay's bound, for the n greatest degrees that are kept. */
    double bound = 1;
    *kept = 0;
    for (size_t k = 1; k < system->count && *kept == 0; k++) {
        bound += (double)degrees[k - 1] -
                 (k > system->variables ? (double)degrees[k - 1 - system->variables] : 1);
        if (k >= least && degrees[k] >= SGB_HIGH_DEGREE && degrees[k] > degrees[k - 1] &&
            (double)degrees[k] > bound) {
            *kept = k;
        }
    }
    if (*kept == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_system_init_like(context, low, system));
    for (size_t i = 0; i < system->count; i++) {
        if (sgb_degree_of(system, sgb_system_at(system, i)) < degrees[*kept]) {
            SGB_TRY(sgb_append_quotient(context, low, system, i, (sgb_monomial){0}, 1));
        }
    }
    return SGB_OK;
}
