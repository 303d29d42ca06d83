#include "solve/lift/coset.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solve/lift/integers.h"
#include "solve/lift/logarithm.h"

/* In products of two residues: to test whether a value is in a coset. */
static const double trial_cost = 50;

sgb_status sgb_coset_init(sgb_context *context, sgb_coset *coset, const sgb_field *field,
                          uint32_t variables)
{
    *coset = (sgb_coset){.field = field, .variables = variables};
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
static void eliminate(uint64_t *a, uint64_t *b, size_t size, uint64_t modulus)
{
    while (b[0] != 0) {
        const uint64_t quotient = a[0] / b[0];
        for (size_t j = 0; j < size; j++) {
            const uint64_t remainder =
                n_submod(a[j], sgb_multiply_modulo(quotient, b[j], modulus), modulus);
            a[j] = b[j];
            b[j] = remainder;
        }
    }
}

/* Records `row` as a symmetry, and replaces it by its first power that fixes the leader. */
static sgb_status add_symmetry(sgb_context *context, sgb_coset *coset, const uint32_t *variables,
                               uint64_t *row, size_t size)
{
    SGB_TRY(SGB_GROW(context, &coset->symmetries, &coset->symmetry_capacity,
                     coset->symmetry_count + 1));
    SGB_TRY(SGB_GROW(context, &coset->multipliers, &coset->multiplier_capacity,
                     coset->multiplier_count + size));
    if (coset->primitive == 0) {
        coset->primitive = sgb_field_primitive(coset->field);
    }
    const uint64_t modulus = coset->field->size - 1;
    const uint64_t order = modulus / n_gcd(modulus, row[0]);
    const size_t begin = coset->multiplier_count;
    for (size_t j = 0; j < size; j++) {
        if (row[j] != 0) {
            coset->multipliers[coset->multiplier_count++] = (struct sgb_multiplier){
                variables[j], sgb_field_raise(coset->field, coset->primitive, row[j])};
            row[j] = sgb_multiply_modulo(row[j], order, modulus);
        }
    }
    coset->symmetries[coset->symmetry_count++] =
        (struct sgb_symmetry){variables[0], order, begin, coset->multiplier_count};
    return sgb_poll(context);
}

sgb_status sgb_coset_extend(sgb_context *context, sgb_coset *coset, const uint32_t *variables,
                            size_t size, uint64_t *logarithms, size_t count)
{
    for (size_t j = 0; j < size && count > 0; j++) {
        for (size_t i = 1; i < count; i++) {
            eliminate(logarithms + j, logarithms + i * size + j, size - j, coset->field->size - 1);
        }
        if (logarithms[j] != 0) {
            SGB_TRY(add_symmetry(context, coset, variables + j, logarithms + j, size - j));
        }
    }
    return SGB_OK;
}

/* A value of a symmetry's leader, and the power of the symmetry that gives it. */
typedef struct choice {
    sgb_residue value;
    uint64_t power;
} choice;

/* One digit of the odometer that lists the coset. */
typedef struct digit {
    size_t wanted;   /* the listing uses at most this many values in a row */
    choice *choices; /* with room for twice as many */
    size_t position;
} digit;

static int compare_choices(const void *a, const void *b)
{
    const sgb_residue x = ((const choice *)a)->value, y = ((const choice *)b)->value;
    return (x > y) - (x < y);
}

static int compare_leaders(const void *a, const void *b)
{
    const uint32_t x = ((const struct sgb_symmetry *)a)->leader;
    const uint32_t y = ((const struct sgb_symmetry *)b)->leader;
    return (x > y) - (x < y);
}

/* Moves the point from one choice of the symmetry's to another. */
static void move(const sgb_coset *coset, const struct sgb_symmetry *symmetry, choice from,
                 choice to)
{
    const sgb_field *field = coset->field;
    const uint64_t power = n_submod(to.power, from.power, field->size - 1);
    coset->point[symmetry->leader] = to.value;
    for (size_t j = symmetry->begin + 1; j < symmetry->end && power != 0; j++) {
        const struct sgb_multiplier by = coset->multipliers[j];
        coset->point[by.variable] = sgb_field_multiply(field, coset->point[by.variable],
                                                       sgb_field_raise(field, by.value, power));
    }
}

/* Finds the leader's smallest values by going through all of them. */
static sgb_status choose_by_powers(sgb_context *context, const sgb_coset *coset,
                                   const struct sgb_symmetry *symmetry, digit *self)
{
    const sgb_residue ratio = coset->multipliers[symmetry->begin].value;
    sgb_residue value = coset->point[symmetry->leader], ceiling = UINT64_MAX;
    size_t count = 0;
    for (uint64_t power = 0; power < symmetry->order; power++) {
        if (value < ceiling) {
            self->choices[count++] = (choice){value, power};
        }
        if (count == 2 * self->wanted) {
            qsort(self->choices, count, sizeof *self->choices, compare_choices);
            count = self->wanted;
            ceiling = self->choices[count - 1].value;
        }
        if (power % (1U << 20) == 0) {
            SGB_TRY(sgb_poll(context));
        }
        value = sgb_field_multiply(coset->field, value, ratio);
    }
    qsort(self->choices, count, sizeof *self->choices, compare_choices);
    return SGB_OK;
}

/* Finds them by testing 1, 2, 3 and so on, which is sooner done if they are much of the field. A
 * power is needed only to move the other variables. */
static sgb_status choose_by_trial(sgb_context *context, const sgb_coset *coset,
                                  const struct sgb_symmetry *symmetry, digit *self)
{
    const sgb_field *field = coset->field;
    const sgb_residue ratio = coset->multipliers[symmetry->begin].value;
    const sgb_residue inverse = sgb_field_invert(field, coset->point[symmetry->leader]);
    size_t count = 0;
    for (sgb_residue value = 1; count < self->wanted; value++) {
        const sgb_residue quotient = sgb_field_multiply(field, value, inverse);
        if (sgb_field_raise(field, quotient, symmetry->order) == 1) {
            choice *found = &self->choices[count++];
            *found = (choice){.value = value};
            if (symmetry->end > symmetry->begin + 1) {
                SGB_TRY(
                    sgb_logarithm(context, &found->power, field, quotient, ratio, symmetry->order));
            }
        }
        if (value % (1U << 10) == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    return SGB_OK;
}

/* Finds the leader's smallest values, and moves the point to the first. A step of a logarithm costs
 * about as much as a trial. */
static sgb_status reset(sgb_context *context, const sgb_coset *coset,
                        const struct sgb_symmetry *symmetry, digit *self)
{
    const double order = (double)symmetry->order;
    const double steps = symmetry->end > symmetry->begin + 1
                             ? sqrt((double)sgb_largest_prime_factor(symmetry->order))
                             : 0;
    const double per_value = trial_cost * ((double)coset->field->size / order + steps);
    if ((double)self->wanted * per_value < order) {
        SGB_TRY(choose_by_trial(context, coset, symmetry, self));
    } else {
        SGB_TRY(choose_by_powers(context, coset, symmetry, self));
    }
    self->position = 0;
    move(coset, symmetry, (choice){0}, self->choices[0]);
    return SGB_OK;
}

/* Moves to the next point in all but the digits from *level on, which are then to be reset. */
static void advance(const sgb_coset *coset, digit *digits, size_t *level)
{
    while (*level > 0) {
        digit *self = &digits[*level - 1];
        if (++self->position < self->wanted) {
            move(coset, &coset->symmetries[*level - 1], self->choices[self->position - 1],
                 self->choices[self->position]);
            return;
        }
        --*level;
    }
}

sgb_status sgb_coset_list(sgb_context *context, sgb_coset *coset, size_t limit,
                          sgb_residue **points, size_t *count)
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
    SGB_SCRATCH choice *choices = NULL;
    SGB_TRY(SGB_NEW(context, &choices, room));
    for (size_t l = 0, used = 0; l < levels; used += 2 * digits[l++].wanted) {
        digits[l].choices = choices + used;
    }

    for (size_t i = 0, level = 0; i < *count; i++) {
        for (; level < levels; level++) {
            SGB_TRY(reset(context, coset, &coset->symmetries[level], &digits[level]));
        }
        memcpy(*points + i * coset->variables, coset->point, bytes);
        advance(coset, digits, &level);
    }
    return SGB_OK;
}
