#include "rational/basis/division.h"

#include "base/memory.h"
#include "groebner/classical/rules/divisors.h"
#include "runtime/scheduler.h"

enum {
    LEAST_CONTENT_BITS = 512, /* a smaller common factor is not worth looking for */
    WORK_PER_TERM = 100000,   /* so that all but tiny divisions are shared among threads */
};

static uint64_t mask_of(sgb_monomial monomial)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        mask |= UINT64_C(1) << monomial.factors[i].variable % 64;
    }
    return mask;
}

static sgb_status find_denominator(sgb_context *context, fmpz *denominator,
                                   const sgb_system *system, sgb_polynomial f)
{
    fmpz_one(denominator);
    for (size_t k = 0; k < f.count; k++) {
        SGB_TRY(sgb_poll(context));
        fmpz_lcm(denominator, denominator, fmpq_denref(sgb_rational_of(system, f.terms[k])));
    }
    return SGB_OK;
}

static void scale_to_integer(fmpz *integer, const fmpq *value, const fmpz *denominator)
{
    fmpz_divexact(integer, denominator, fmpq_denref(value));
    fmpz_mul(integer, integer, fmpq_numref(value));
}

static fmpz *integers_of(const sgb_reducers *reducers, size_t index)
{
    return reducers->integers + (index > 0 ? reducers->system->ends[index - 1] : 0);
}

sgb_status sgb_reducers_init(sgb_context *context, sgb_reducers *reducers, const sgb_system *system,
                             const sgb_order *order)
{
    *reducers = (sgb_reducers){.system = system, .order = order};
    SGB_TRY(SGB_NEW(context, &reducers->integers, system->term_count));
    SGB_TRY(SGB_NEW(context, &reducers->masks, system->count));
    SGB_SCOPED(fmpz) denominator = 0;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        fmpz *integers = integers_of(reducers, i);
        reducers->masks[i] = mask_of(sgb_leading_monomial(system, i));
        SGB_TRY(find_denominator(context, &denominator, system, f));
        for (size_t k = 0; k < f.count; k++) {
            scale_to_integer(&integers[k], sgb_rational_of(system, f.terms[k]), &denominator);
            SGB_TRY(
                sgb_digits_charge(context, &reducers->digits, 0, sgb_integer_bytes(&integers[k])));
        }
    }
    return SGB_OK;
}

void sgb_reducers_clear(sgb_reducers *reducers)
{
    for (size_t i = 0; reducers->integers != NULL && i < reducers->system->term_count; i++) {
        fmpz_clear(&reducers->integers[i]);
    }
    sgb_free(reducers->integers);
    sgb_free(reducers->masks);
    sgb_digits_clear(&reducers->digits);
    *reducers = (sgb_reducers){0};
}

/* What is left to divide: `scale` times a polynomial with integer coefficients. Its terms leave by
 * decreasing monomial, so a monomial that has left never comes back. */
typedef struct dividend {
    sgb_context *context;
    const sgb_reducers *reducers;
    sgb_monomials monomials;
    fmpz *values;   /* one for each monomial */
    uint32_t *heap; /* the monomials that have not left, the largest first */
    size_t size, value_capacity, heap_capacity;
    sgb_factor *shift; /* room for a quotient of monomials */
    fmpq scale;
    uint64_t bits_grown, bits_allowed; /* since the values were last made coprime */
    sgb_digits digits;
} dividend;

static sgb_status dividend_init(sgb_context *context, dividend *p, const sgb_reducers *reducers)
{
    *p = (dividend){context, reducers, .scale = {1, 1}, .bits_allowed = LEAST_CONTENT_BITS};
    return SGB_NEW(context, &p->shift, 2 * (size_t)reducers->system->variables);
}

static void dividend_clear(dividend *p)
{
    for (uint32_t i = 0; i < p->monomials.count; i++) {
        fmpz_clear(&p->values[i]);
    }
    sgb_monomials_clear(&p->monomials);
    sgb_free(p->values);
    sgb_free(p->heap);
    sgb_free(p->shift);
    fmpq_clear(&p->scale);
    sgb_digits_clear(&p->digits);
}

static bool is_above(const dividend *p, uint32_t a, uint32_t b)
{
    return sgb_order_compare(p->reducers->order, sgb_monomials_at(&p->monomials, a),
                             sgb_monomials_at(&p->monomials, b)) > 0;
}

/* Points *value at the coefficient of a * b. */
static sgb_status find_term(dividend *p, sgb_monomial a, sgb_monomial b, fmpz **value)
{
    const uint32_t known = p->monomials.count;
    uint32_t number = 0;
    SGB_TRY(SGB_GROW(p->context, &p->values, &p->value_capacity, (size_t)known + 1));
    SGB_TRY(SGB_GROW(p->context, &p->heap, &p->heap_capacity, p->size + 1));
    fmpz_init(&p->values[known]);
    SGB_TRY(sgb_monomials_insert_product(p->context, &p->monomials, a, b, 1, &number));
    *value = &p->values[number];
    if (number == known) {
        size_t at = p->size++;
        for (; at > 0 && is_above(p, number, p->heap[(at - 1) / 2]); at = (at - 1) / 2) {
            p->heap[at] = p->heap[(at - 1) / 2];
        }
        p->heap[at] = number;
    }
    return SGB_OK;
}

static uint32_t take_largest(dividend *p)
{
    const uint32_t largest = p->heap[0];
    const uint32_t last = p->heap[--p->size];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < p->size; at = child) {
        child += child + 1 < p->size && is_above(p, p->heap[child + 1], p->heap[child]);
        if (!is_above(p, p->heap[child], last)) {
            break;
        }
        p->heap[at] = p->heap[child];
    }
    p->heap[at] = last;
    return largest;
}

/* Reading the clock costs as much as a small product, and far less than a large one. */
static sgb_status poll_after(const dividend *p, size_t index, const fmpz *value)
{
    return index % 256 == 0 || fmpz_size(value) > 64 ? sgb_poll(p->context) : SGB_OK;
}

/* Subtracts from the values `factor` times the tail of the multiple of a divisor, in its integer
 * form, that leads with `monomial`. */
static sgb_status subtract_tail(dividend *p, size_t index, sgb_monomial monomial,
                                const fmpz *factor)
{
    const sgb_system *system = p->reducers->system;
    const sgb_polynomial g = sgb_system_at(system, index);
    const fmpz *integers = integers_of(p->reducers, index);
    const sgb_monomial shift = {
        p->shift,
        sgb_monomial_multiply(p->shift, monomial, sgb_leading_monomial(system, index), -1)};
    for (size_t k = 1; k < g.count; k++) {
        fmpz *value = NULL;
        SGB_TRY(
            find_term(p, shift, sgb_monomials_at(&system->monomials, g.terms[k].monomial), &value));
        fmpz_submul(value, factor, &integers[k]);
        SGB_TRY(poll_after(p, k, value));
    }
    return SGB_OK;
}

static sgb_status remove_content(dividend *p)
{
    SGB_SCOPED(fmpz) content = 0;
    for (size_t i = 0; i < p->size && !fmpz_is_one(&content); i++) {
        fmpz_gcd(&content, &content, &p->values[p->heap[i]]);
        SGB_TRY(poll_after(p, i, &content));
    }
    uint64_t bits = 0;
    for (size_t i = 0; i < p->size && !fmpz_is_zero(&content); i++) {
        fmpz *value = &p->values[p->heap[i]];
        fmpz_divexact(value, value, &content);
        bits = SGB_MAX(bits, fmpz_bits(value));
        SGB_TRY(poll_after(p, i, value));
    }
    fmpq_mul_fmpz(&p->scale, &p->scale, fmpz_is_zero(&content) ? &(fmpz){1} : &content);
    p->bits_grown = 0;
    p->bits_allowed = SGB_MAX(bits, LEAST_CONTENT_BITS);
    return SGB_OK;
}

/* Cancels a term that has left, whose value is `factor`, without fractions. The values are made
 * coprime whenever scaling has doubled their length. */
static sgb_status cancel_term(dividend *p, size_t index, sgb_monomial monomial, fmpz *factor)
{
    const fmpz *lead = integers_of(p->reducers, index);
    const size_t terms = p->size + sgb_system_at(p->reducers->system, index).count;
    const size_t bytes = terms * (sgb_integer_bytes(factor) + sgb_integer_bytes(lead));
    SGB_TRY(sgb_digits_charge(p->context, &p->digits, p->digits.bytes, bytes));
    SGB_SCOPED(fmpz) multiplier = 0;
    fmpz_gcd(&multiplier, factor, lead);
    fmpz_divexact(factor, factor, &multiplier);
    fmpz_divexact(&multiplier, lead, &multiplier);
    if (!fmpz_is_one(&multiplier)) {
        for (size_t i = 0; i < p->size; i++) {
            fmpz *value = &p->values[p->heap[i]];
            fmpz_mul(value, value, &multiplier);
            SGB_TRY(poll_after(p, i, value));
        }
        fmpq_div_fmpz(&p->scale, &p->scale, &multiplier);
        p->bits_grown += fmpz_bits(&multiplier);
    }
    SGB_TRY(subtract_tail(p, index, monomial, factor));
    return p->bits_grown > p->bits_allowed ? remove_content(p) : sgb_poll(p->context);
}

/* The first divisor whose leading monomial divides this one, or the number of divisors. */
static size_t find_divisor(const sgb_reducers *reducers, sgb_monomial monomial)
{
    const uint64_t absent = ~mask_of(monomial);
    size_t i = 0;
    while (i < reducers->system->count &&
           ((reducers->masks[i] & absent) != 0 ||
            !sgb_monomial_divides(sgb_leading_monomial(reducers->system, i), monomial))) {
        i++;
    }
    return i;
}

/* Divides until the remainder's next term is known: its monomial, or SGB_ABSENT, and its value. */
static sgb_status next_term(dividend *p, uint32_t *number, fmpq *coefficient)
{
    while (p->size > 0) {
        *number = take_largest(p);
        SGB_SCOPED(fmpz) value = p->values[*number];
        fmpz_init(&p->values[*number]);
        if (fmpz_is_zero(&value)) {
            continue;
        }
        const sgb_monomial monomial = sgb_monomials_at(&p->monomials, *number);
        const size_t divisor = find_divisor(p->reducers, monomial);
        if (divisor == p->reducers->system->count) {
            fmpq_mul_fmpz(coefficient, &p->scale, &value);
            return sgb_poll(p->context);
        }
        SGB_TRY(cancel_term(p, divisor, monomial, &value));
    }
    *number = SGB_ABSENT;
    return SGB_OK;
}

static sgb_status load(dividend *p, const sgb_system *source, sgb_polynomial f)
{
    fmpz *denominator = fmpq_denref(&p->scale);
    SGB_TRY(find_denominator(p->context, denominator, source, f));
    for (size_t k = 0; k < f.count; k++) {
        fmpz *value = NULL;
        SGB_TRY(find_term(p, sgb_monomials_at(&source->monomials, f.terms[k].monomial),
                          (sgb_monomial){0}, &value));
        scale_to_integer(value, sgb_rational_of(source, f.terms[k]), denominator);
        SGB_TRY(sgb_digits_charge(p->context, &p->digits, 0, sgb_integer_bytes(value)));
    }
    return SGB_OK;
}

sgb_status sgb_add_remainder(sgb_context *context, sgb_system *target, const sgb_reducers *reducers,
                             const sgb_system *source, sgb_polynomial f)
{
    SGB_SCOPED(dividend) p = {0};
    SGB_SCOPED(fmpq) coefficient = {0, 1};
    SGB_TRY(dividend_init(context, &p, reducers));
    SGB_TRY(load(&p, source, f));
    for (uint32_t number = 0;;) {
        SGB_TRY(next_term(&p, &number, &coefficient));
        if (number == SGB_ABSENT) {
            return SGB_OK;
        }
        SGB_TRY(sgb_system_add_rational(context, target, sgb_monomials_at(&p.monomials, number),
                                        &coefficient));
    }
}

/* Many divisions, all of which should leave 0. */
typedef struct zero_test {
    const sgb_reducers *reducers;
    const sgb_system *system;
    atomic_bool has_failed;
} zero_test;

static sgb_status require_zero(zero_test *test, dividend *p)
{
    SGB_SCOPED(fmpq) coefficient = {0, 1};
    uint32_t number = 0;
    SGB_TRY(next_term(p, &number, &coefficient));
    if (number != SGB_ABSENT) {
        atomic_store(&test->has_failed, true);
    }
    return SGB_OK;
}

static sgb_status test_polynomial(void *argument, size_t index, sgb_worker *worker)
{
    zero_test *test = argument;
    if (atomic_load(&test->has_failed)) {
        return SGB_OK;
    }
    SGB_SCOPED(dividend) p = {0};
    SGB_TRY(dividend_init(worker->runtime->context, &p, test->reducers));
    SGB_TRY(load(&p, test->system, sgb_system_at(test->system, index)));
    return require_zero(test, &p);
}

/* Buchberger's chain criterion for i < j. Pairs are ordered by the divisibility of their lcms, then
 * by their larger index, then by the smaller; this one follows from two that come before it. */
static bool has_chain(const sgb_reducers *reducers, size_t i, size_t j, sgb_monomial lcm,
                      sgb_factor *scratch)
{
    const sgb_system *system = reducers->system;
    const uint64_t absent = ~(reducers->masks[i] | reducers->masks[j]);
    for (size_t k = 0; k < system->count; k++) {
        if (k == i || k == j || (reducers->masks[k] & absent) != 0) {
            continue;
        }
        const sgb_monomial third = sgb_leading_monomial(system, k);
        if (sgb_monomial_divides(third, lcm) &&
            (k < j ||
             !sgb_monomial_equal(sgb_monomial_lcm(scratch, sgb_leading_monomial(system, i), third),
                                 lcm)) &&
            (k < i ||
             !sgb_monomial_equal(sgb_monomial_lcm(scratch, sgb_leading_monomial(system, j), third),
                                 lcm))) {
            return true;
        }
    }
    return false;
}

static sgb_status test_pair(sgb_context *context, zero_test *test, size_t i, size_t j,
                            sgb_monomial lcm)
{
    SGB_SCOPED(dividend) p = {0};
    SGB_SCOPED(fmpz) common = 0;
    SGB_SCOPED(fmpz) factor = 0;
    SGB_TRY(dividend_init(context, &p, test->reducers));
    fmpz_gcd(&common, integers_of(test->reducers, i), integers_of(test->reducers, j));
    fmpz_divexact(&factor, integers_of(test->reducers, j), &common);
    SGB_TRY(subtract_tail(&p, i, lcm, &factor));
    fmpz_divexact(&factor, integers_of(test->reducers, i), &common);
    fmpz_neg(&factor, &factor);
    SGB_TRY(subtract_tail(&p, j, lcm, &factor));
    return require_zero(test, &p);
}

/* The pairs of one divisor with those before it. The dearest come first. */
static sgb_status test_pairs(void *argument, size_t index, sgb_worker *worker)
{
    zero_test *test = argument;
    sgb_context *context = worker->runtime->context;
    const sgb_system *system = test->system;
    const size_t j = system->count - 1 - index;
    const sgb_monomial b = sgb_leading_monomial(system, j);
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, 4 * (size_t)system->variables));
    for (size_t i = 0; i < j && !atomic_load(&test->has_failed); i++) {
        const sgb_monomial a = sgb_leading_monomial(system, i);
        const sgb_monomial lcm = sgb_monomial_lcm(factors, a, b);
        const bool are_coprime = lcm.count == a.count + b.count;
        if (!are_coprime &&
            !has_chain(test->reducers, i, j, lcm, factors + 2 * (size_t)system->variables)) {
            SGB_TRY(test_pair(context, test, i, j, lcm));
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status run_test(sgb_runtime *runtime, const sgb_reducers *reducers,
                           const sgb_system *system, sgb_task *task, bool *holds)
{
    zero_test test = {reducers, system, false};
    const double work =
        WORK_PER_TERM * (double)system->count * (double)reducers->system->term_count;
    SGB_TRY(sgb_parallel_for(runtime, "divide over Q", system->count, work, task, &test));
    *holds = !atomic_load(&test.has_failed);
    return SGB_OK;
}

sgb_status sgb_reducers_reduce_all(sgb_runtime *runtime, const sgb_reducers *reducers,
                                   const sgb_system *system, bool *holds)
{
    return run_test(runtime, reducers, system, test_polynomial, holds);
}

sgb_status sgb_reducers_are_basis(sgb_runtime *runtime, const sgb_reducers *reducers, bool *holds)
{
    return run_test(runtime, reducers, reducers->system, test_pairs, holds);
}
