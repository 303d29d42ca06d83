#include "solve/lift/coset.h"

#include <stdlib.h>
#include <string.h>

#include "solve/lift/integers.h"

/* In products of two residues: to test whether a value is in a coset, and to take its logarithm. */
enum {
    TRIAL_COST = 50,
    LOGARITHM_COST = 2000,
};

void sgb_logarithms_clear(sgb_logarithms *table)
{
    if (table->primitive != 0) {
        nmod_discrete_log_pohlig_hellman_clear(table->tables);
    }
    table->primitive = 0;
}

uint32_t sgb_logarithm(sgb_logarithms *table, sgb_residue value, uint32_t prime)
{
    if (table->primitive == 0) {
        nmod_discrete_log_pohlig_hellman_init(table->tables);
        nmod_discrete_log_pohlig_hellman_precompute_prime(table->tables, prime);
        table->primitive = (uint32_t)nmod_discrete_log_pohlig_hellman_primitive_root(table->tables);
    }
    return (uint32_t)nmod_discrete_log_pohlig_hellman_run(table->tables, value);
}

sgb_status sgb_coset_init(sgb_context *context, sgb_coset *coset, uint32_t prime,
                          uint32_t variables)
{
    *coset = (sgb_coset){.prime = prime, .variables = variables};
    SGB_TRY(SGB_NEW(context, &coset->point, variables));
    for (uint32_t i = 0; i < variables; i++) {
        coset->point[i] = 1;
    }
    return SGB_OK;
}

void sgb_coset_clear(sgb_coset *coset)
{
    sgb_free(coset->point);
    sgb_free(coset->symmetries);
    sgb_free(coset->multipliers);
    *coset = (sgb_coset){0};
}

/* Euclid's algorithm on the first entries of two rows modulo `modulus`: it leaves b[0] = 0. */
static void eliminate(uint32_t *a, uint32_t *b, size_t size, uint32_t modulus)
{
    while (b[0] != 0) {
        const uint64_t negated = modulus - a[0] / b[0];
        for (size_t j = 0; j < size; j++) {
            const uint32_t remainder = (uint32_t)((a[j] + negated * b[j]) % modulus);
            a[j] = b[j];
            b[j] = remainder;
        }
    }
}

/* Records `row` as a symmetry, and replaces it by its first power that fixes the leader. */
static sgb_status add_symmetry(sgb_context *context, sgb_coset *coset, const uint32_t *variables,
                               uint32_t *row, size_t size, sgb_residue primitive)
{
    SGB_TRY(SGB_GROW(context, &coset->symmetries, &coset->symmetry_capacity,
                     coset->symmetry_count + 1));
    SGB_TRY(SGB_GROW(context, &coset->multipliers, &coset->multiplier_capacity,
                     coset->multiplier_count + size));
    const uint32_t modulus = coset->prime - 1;
    const uint32_t order = modulus / (uint32_t)n_gcd(modulus, row[0]);
    const size_t begin = coset->multiplier_count;
    for (size_t j = 0; j < size; j++) {
        if (row[j] != 0) {
            coset->multipliers[coset->multiplier_count++] = (struct sgb_multiplier){
                variables[j], sgb_residue_power(primitive, row[j], coset->prime)};
            row[j] = (uint32_t)((uint64_t)row[j] * order % modulus);
        }
    }
    coset->symmetries[coset->symmetry_count++] =
        (struct sgb_symmetry){variables[0], order, begin, coset->multiplier_count};
    return sgb_poll(context);
}

sgb_status sgb_coset_extend(sgb_context *context, sgb_coset *coset, const uint32_t *variables,
                            size_t size, uint32_t *logarithms, size_t count, sgb_residue primitive)
{
    for (size_t j = 0; j < size && count > 0; j++) {
        for (size_t i = 1; i < count; i++) {
            eliminate(logarithms + j, logarithms + i * size + j, size - j, coset->prime - 1);
        }
        if (logarithms[j] != 0) {
            SGB_TRY(
                add_symmetry(context, coset, variables + j, logarithms + j, size - j, primitive));
        }
    }
    return SGB_OK;
}

/* One digit of the odometer that lists the coset. */
typedef struct digit {
    size_t wanted;     /* the listing uses at most this many values in a row */
    uint64_t *choices; /* the leader's value << 32 | the power that gives it; room for 2 wanted */
    size_t position;
} digit;

static int compare_choices(const void *a, const void *b)
{
    const uint64_t x = *(const uint64_t *)a;
    const uint64_t y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

static int compare_leaders(const void *a, const void *b)
{
    const uint32_t x = ((const struct sgb_symmetry *)a)->leader;
    const uint32_t y = ((const struct sgb_symmetry *)b)->leader;
    return (x > y) - (x < y);
}

static void apply(const sgb_coset *coset, const struct sgb_symmetry *symmetry, int64_t power)
{
    for (size_t j = symmetry->begin; j < symmetry->end && power != 0; j++) {
        const struct sgb_multiplier by = coset->multipliers[j];
        coset->point[by.variable] =
            sgb_residue_multiply(coset->point[by.variable],
                                 sgb_residue_power(by.value, power, coset->prime), coset->prime);
    }
}

/* Finds the leader's smallest values by going through all of them. */
static sgb_status choose_by_powers(sgb_context *context, const sgb_coset *coset,
                                   const struct sgb_symmetry *symmetry, digit *self)
{
    const uint32_t ratio = coset->multipliers[symmetry->begin].value;
    sgb_residue value = coset->point[symmetry->leader];
    uint64_t ceiling = UINT64_MAX;
    size_t count = 0;
    for (uint32_t power = 0; power < symmetry->order; power++) {
        const uint64_t choice = (uint64_t)value << 32 | power;
        if (choice < ceiling) {
            self->choices[count++] = choice;
        }
        if (count == 2 * self->wanted) {
            qsort(self->choices, count, sizeof *self->choices, compare_choices);
            count = self->wanted;
            ceiling = self->choices[count - 1];
        }
        if (power % (1U << 20) == 0) {
            SGB_TRY(sgb_poll(context));
        }
        value = sgb_residue_multiply(value, ratio, coset->prime);
    }
    qsort(self->choices, count, sizeof *self->choices, compare_choices);
    return SGB_OK;
}

/* The power of `ratio`, which has this order, that is `value`. */
static uint32_t power_that_gives(sgb_logarithms *table, sgb_residue value, sgb_residue ratio,
                                 uint32_t order, uint32_t prime)
{
    const uint32_t index = (prime - 1) / order;
    const uint64_t inverse = n_invmod(sgb_logarithm(table, ratio, prime) / index, order);
    return (uint32_t)(sgb_logarithm(table, value, prime) / index * inverse % order);
}

/* Finds them by testing 1, 2, 3 and so on, which is sooner done if they are much of the field. */
static sgb_status choose_by_trial(sgb_context *context, const sgb_coset *coset,
                                  const struct sgb_symmetry *symmetry, digit *self,
                                  sgb_logarithms *table)
{
    const uint32_t prime = coset->prime;
    const sgb_residue ratio = coset->multipliers[symmetry->begin].value;
    const sgb_residue inverse = sgb_residue_invert(coset->point[symmetry->leader], prime);
    size_t count = 0;
    for (sgb_residue value = 1; count < self->wanted; value++) {
        const sgb_residue quotient = sgb_residue_multiply(value, inverse, prime);
        if (sgb_residue_power(quotient, symmetry->order, prime) == 1) {
            self->choices[count++] =
                (uint64_t)value << 32 |
                power_that_gives(table, quotient, ratio, symmetry->order, prime);
        }
        if (value % (1U << 10) == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    return SGB_OK;
}

/* Finds the leader's smallest values, and moves the point to the first. */
static sgb_status reset(sgb_context *context, const sgb_coset *coset,
                        const struct sgb_symmetry *symmetry, digit *self, sgb_logarithms *table)
{
    const double per_value = TRIAL_COST * (double)coset->prime / symmetry->order + LOGARITHM_COST;
    SGB_TRY((double)self->wanted * per_value < symmetry->order
                ? choose_by_trial(context, coset, symmetry, self, table)
                : choose_by_powers(context, coset, symmetry, self));
    self->position = 0;
    apply(coset, symmetry, (uint32_t)self->choices[0]);
    return SGB_OK;
}

/* Moves to the next point in all but the digits from *level on, which are then to be reset. */
static void advance(const sgb_coset *coset, digit *digits, size_t *level)
{
    while (*level > 0) {
        digit *self = &digits[*level - 1];
        if (++self->position < self->wanted) {
            const uint32_t from = (uint32_t)self->choices[self->position - 1];
            const uint32_t to = (uint32_t)self->choices[self->position];
            apply(coset, &coset->symmetries[*level - 1], (int64_t)to - from);
            return;
        }
        --*level;
    }
}

sgb_status sgb_coset_list(sgb_context *context, sgb_coset *coset, size_t limit, uint32_t **points,
                          size_t *count)
{
    const size_t levels = limit > 0 ? coset->symmetry_count : 0;
    if (levels > 0) {
        qsort(coset->symmetries, levels, sizeof *coset->symmetries, compare_leaders);
    }
    SGB_SCRATCH digit *digits = NULL;
    SGB_TRY(SGB_NEW(context, &digits, levels));
    size_t room = 0;
    *count = SGB_MIN(limit, 1);
    for (size_t l = levels; l-- > 0;) {
        const size_t order = coset->symmetries[l].order;
        digits[l].wanted = SGB_MIN(order, (limit - 1) / *count + 1);
        room += 2 * digits[l].wanted;
        *count = *count > limit / order ? limit : *count * order;
    }
    const size_t bytes = coset->variables * sizeof **points;
    *points = sgb_allocate(context, *count, bytes);
    if (*points == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    SGB_SCRATCH uint64_t *choices = NULL;
    SGB_TRY(SGB_NEW(context, &choices, room));
    for (size_t l = 0, used = 0; l < levels; used += 2 * digits[l++].wanted) {
        digits[l].choices = choices + used;
    }
    SGB_SCOPED(sgb_logarithms) table = {0};
    for (size_t i = 0, level = 0; i < *count; i++) {
        for (; level < levels; level++) {
            SGB_TRY(reset(context, coset, &coset->symmetries[level], &digits[level], &table));
        }
        memcpy(*points + i * coset->variables, coset->point, bytes);
        advance(coset, digits, &level);
    }
    return SGB_OK;
}
