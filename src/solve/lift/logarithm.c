#include "solve/lift/logarithm.h"

#include <stdlib.h>

#include "solve/lift/integers.h"

static n_factor_t factor(uint64_t number)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, number, 1);
    return factors;
}

uint64_t sgb_largest_prime_factor(uint64_t number)
{
    const n_factor_t factors = factor(number);
    uint64_t largest = 1;
    for (int i = 0; i < factors.num; i++) {
        largest = SGB_MAX(largest, factors.p[i]);
    }
    return largest;
}

typedef struct baby_step {
    sgb_residue value;
    uint64_t power;
} baby_step;

static int compare_steps(const void *a, const void *b)
{
    const sgb_residue x = ((const baby_step *)a)->value, y = ((const baby_step *)b)->value;
    return (x > y) - (x < y);
}

/* Shanks's baby steps and giant steps. */
static sgb_status find_digit(sgb_context *context, uint64_t *digit, const sgb_field *field,
                             sgb_residue value, sgb_residue base, uint64_t order)
{
    const size_t count = n_sqrt(order) + 1;
    SGB_SCRATCH baby_step *steps = NULL;
    SGB_TRY(SGB_NEW(context, &steps, count));
    sgb_residue stride = 1;
    for (size_t i = 0; i < count; i++) {
        steps[i] = (baby_step){stride, i};
        stride = sgb_field_multiply(field, stride, base);
    }
    qsort(steps, count, sizeof *steps, compare_steps);
    stride = sgb_field_invert(field, stride);
    for (size_t i = 0; i < count; i++) {
        const baby_step *found =
            bsearch(&(baby_step){.value = value}, steps, count, sizeof *steps, compare_steps);
        if (found != NULL) {
            *digit = (i * count + found->power) % order;
            return sgb_poll(context);
        }
        value = sgb_field_multiply(field, value, stride);
    }
    return sgb_fail(context, SGB_FAILED, "a logarithm was asked of a value outside the group");
}

/* The power is found digit by digit, in the mixed radix of the order's primes. */
sgb_status sgb_logarithm(sgb_context *context, uint64_t *power, const sgb_field *field,
                         sgb_residue value, sgb_residue base, uint64_t order)
{
    const n_factor_t factors = factor(order);
    *power = 0;
    uint64_t place = 1;
    for (int i = 0; i < factors.num; i++) {
        const uint64_t radix = factors.p[i];
        const sgb_residue root = sgb_field_raise(field, base, order / radix);
        for (int j = 0; j < factors.exp[i]; j++, place *= radix) {
            const sgb_residue rest =
                sgb_field_multiply(field, value, sgb_field_raise(field, base, order - *power));
            uint64_t digit = 0;
            SGB_TRY(find_digit(context, &digit, field,
                               sgb_field_raise(field, rest, order / place / radix), root, radix));
            *power += digit * place;
        }
    }
    return SGB_OK;
}
