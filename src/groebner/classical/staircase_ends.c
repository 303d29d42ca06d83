#include "groebner/classical/staircase_ends.h"

#include <string.h>

#include "base/memory.h"
#include "linalg/moves.h"
#include "linalg/product.h"
#include "quotient/shape/chains.h"

enum {
    SHORTEST_CHAINS = 32, /* on average; a row operation on fewer is mostly its call */
    SHORTEST_TAIL = 256,  /* with only shorter ones, the normal forms are likely to be sparse */
    TERM_WORK = 4000,     /* to find a term's slice, in units of work */
    ENTRY_WORK = 8,
};

typedef struct slice {
    unsigned char *coefficients; /* a row of the kernels, the constant first */
    size_t length, capacity;     /* in coefficients, and in bytes */
} slice;

typedef struct reduction {
    const sgb_rules *rules;
    const sgb_field *field;
    uint32_t x;
    sgb_chains chains;
    sgb_factor *factors; /* room for three monomials */

    /* The polynomial at hand. The chains' starts are its first monomials, in the chains' order. */
    sgb_monomials monomials;
    slice *slices;
    size_t slice_capacity;
    sgb_numbers reducible; /* the other monomials, while their slices are not empty */

    sgb_matrix images; /* of the ends, with columns by position in the chains */
} reduction;

static void reduction_clear(reduction *self)
{
    for (size_t i = 0; i < self->monomials.count; i++) {
        sgb_free(self->slices[i].coefficients);
    }
    sgb_free(self->slices);
    sgb_monomials_clear(&self->monomials);
    sgb_numbers_clear(&self->reducible);
    sgb_chains_clear(&self->chains);
    sgb_free(self->factors);
    sgb_matrix_clear(&self->images);
}

/* Finds or adds the slice of a monomial without x, which is not a view into the reduction's set. */
static sgb_status find_slice(reduction *self, sgb_monomial monomial, uint32_t *number)
{
    sgb_context *context = self->rules->context;
    SGB_TRY(
        SGB_GROW(context, &self->slices, &self->slice_capacity, (size_t)self->monomials.count + 1));
    self->slices[self->monomials.count] = (slice){0};
    return sgb_monomials_insert(context, &self->monomials, monomial, number);
}

/* The monomial without its power of x, in `factors`. */
static sgb_monomial without_x(const reduction *self, sgb_factor *factors, sgb_monomial monomial,
                              size_t *power)
{
    size_t count = 0;
    *power = 0;
    for (size_t k = 0; k < monomial.count; k++) {
        if (monomial.factors[k].variable == self->x) {
            *power = (size_t)monomial.factors[k].exponent;
        } else {
            factors[count++] = monomial.factors[k];
        }
    }
    return (sgb_monomial){factors, count};
}

/* Adds scalar a b times a polynomial in x. `a` has no x. */
static sgb_status add_product(reduction *self, sgb_residue scalar, sgb_monomial a, sgb_monomial b,
                              slice source)
{
    sgb_context *context = self->rules->context;
    const size_t width = self->field->width;
    sgb_factor *factors = self->factors + self->rules->variables;
    const size_t count = sgb_monomial_multiply(factors, a, b, 1);
    if (count == SIZE_MAX) {
        return sgb_fail(context, SGB_LIMIT, "an exponent has passed 2^31");
    }
    size_t power = 0;
    uint32_t number = 0;
    SGB_TRY(find_slice(self, without_x(self, factors, (sgb_monomial){factors, count}, &power),
                       &number));
    slice *target = &self->slices[number];
    if (target->length == 0 && number >= self->chains.count) {
        SGB_TRY(sgb_numbers_push(context, &self->reducible, number));
    }
    const size_t length = power + source.length;
    if (length > target->length) {
        SGB_TRY(SGB_GROW(context, &target->coefficients, &target->capacity, length * width));
        memset(target->coefficients + target->length * width, 0, (length - target->length) * width);
        target->length = length;
    }
    sgb_row_add_multiple(self->field, target->coefficients + power * width, source.coefficients,
                         scalar, source.length);
    sgb_count_work(self->rules->runtime, TERM_WORK + ENTRY_WORK * source.length);
    return SGB_OK;
}

/* Adds what a rule makes of a monomial times a polynomial in x. The monomial is the rule's lead, or
 * has no x. */
static sgb_status add_reduced(reduction *self, sgb_monomial monomial, slice source)
{
    const sgb_rules *rules = self->rules;
    const uint32_t number = sgb_rules_reducer(rules, monomial);
    const sgb_monomial multiplier =
        sgb_monomial_colon(self->factors, monomial, sgb_rule_lead(rules, number));
    const sgb_rule *rule = &rules->at[number];
    for (uint32_t k = 0; k < rule->length; k++) {
        const sgb_residue scalar = sgb_weights_get(self->field, rule->weights, k);
        const uint32_t term = rules->patterns[rule->pattern].monomials[k];
        if (scalar != 0) {
            SGB_TRY(add_product(self, scalar, multiplier, sgb_monomials_at(&rules->monomials, term),
                                source));
        }
    }
    return sgb_poll(rules->context);
}

/* Leaves only the slices of the chains. A monomial without x reduces to smaller ones, so its rule
 * never adds to the slice that it reads. */
static sgb_status reduce_slices(reduction *self)
{
    while (self->reducible.count > 0) {
        SGB_SCOPED(sgb_numbers) round = self->reducible;
        self->reducible = (sgb_numbers){0};
        SGB_TRY(sgb_order_sort(self->rules->context, &self->rules->order, &self->monomials,
                               round.at, round.count));
        for (size_t k = 0; k < round.count; k++) {
            const uint32_t number = round.at[k];
            SGB_TRY(add_reduced(self, sgb_monomials_at(&self->monomials, number),
                                self->slices[number]));
            self->slices[number].length = 0;
        }
    }
    return SGB_OK;
}

static sgb_residue coefficient(const reduction *self, size_t chain, size_t power)
{
    const slice *own = &self->slices[chain];
    return power < own->length ? sgb_row_get(self->field, own->coefficients, power) : 0;
}

/* Brings the slices within their chains by Horner's rule, writes them to `image`, and empties them.
 * To multiply by x slides a window down a tape, and adds the images of the ends that have left. */
static sgb_status reduce_excess(reduction *self, sgb_matrix image)
{
    sgb_runtime *runtime = self->rules->runtime;
    const sgb_chains *chains = &self->chains;
    size_t excess = 0;
    for (size_t j = 0; j < chains->count; j++) {
        const size_t length = sgb_chain_length(chains, j);
        excess = SGB_MAX(excess, SGB_MAX(self->slices[j].length, length) - length);
    }
    SGB_SCOPED(sgb_matrix) tape = {0};
    SGB_SCOPED(sgb_matrix) leaving = {0};
    SGB_TRY(sgb_matrix_init(runtime, &tape, 1, excess + image.columns));
    SGB_TRY(sgb_matrix_init(runtime, &leaving, 1, chains->count));
    for (size_t j = 0; j < chains->count; j++) {
        for (size_t k = 0; k < sgb_chain_length(chains, j); k++) {
            sgb_matrix_set(&tape, 0, excess + chains->starts[j] + k,
                           coefficient(self, j, excess + k));
        }
    }
    while (excess-- > 0) {
        sgb_row_gather(self->field, leaving.data, sgb_matrix_at(&tape, 0, excess),
                       chains->starts + 1, chains->count);
        for (size_t j = 0; j < chains->count; j++) {
            sgb_matrix_set(&tape, 0, excess + chains->starts[j], coefficient(self, j, excess));
        }
        SGB_TRY(sgb_product(runtime, sgb_matrix_column_range(tape, excess, image.columns), SGB_ADD,
                            leaving, self->images));
        SGB_TRY(sgb_poll(runtime->context));
    }
    sgb_matrix_copy(image, sgb_matrix_column_range(tape, 0, image.columns));
    for (size_t j = 0; j < chains->count; j++) {
        self->slices[j].length = 0;
    }
    return SGB_OK;
}

/* The least variable z by which a chain is the multiple of another of its length, and that other
 * chain. If there is none, the chain's end times x is a lead. */
static uint32_t find_parent(const reduction *self, uint32_t chain, sgb_factor *z)
{
    const sgb_monomial start = sgb_monomials_at(&self->monomials, chain);
    uint32_t parent = SGB_ABSENT;
    for (size_t k = 0; k < start.count; k++) {
        const sgb_monomial variable = {&(sgb_factor){start.factors[k].variable, 1}, 1};
        const uint32_t other = sgb_monomials_find(
            &self->monomials, sgb_monomial_colon(self->factors, start, variable));
        if (sgb_chain_length(&self->chains, other) == sgb_chain_length(&self->chains, chain) &&
            (parent == SGB_ABSENT ||
             sgb_order_compare(&self->rules->order, variable, (sgb_monomial){z, 1}) < 0)) {
            parent = other;
            *z = variable.factors[0];
        }
    }
    return parent;
}

/* Needs the images of all smaller ends. */
static sgb_status reduce_end(reduction *self, uint32_t chain, sgb_monomial product)
{
    const sgb_chains *chains = &self->chains;
    sgb_factor z = {0};
    const uint32_t parent = find_parent(self, chain, &z);
    if (parent == SGB_ABSENT) {
        sgb_residue one = 0;
        sgb_row_set(self->field, &one, 0, 1);
        SGB_TRY(add_reduced(self, product, (slice){(unsigned char *)&one, .length = 1}));
    }
    for (uint32_t j = 0; parent != SGB_ABSENT && j < chains->count; j++) {
        const slice source = {sgb_matrix_at(&self->images, parent, chains->starts[j]),
                              .length = sgb_chain_length(chains, j)};
        SGB_TRY(add_product(self, 1, (sgb_monomial){&z, 1}, sgb_monomials_at(&self->monomials, j),
                            source));
    }
    SGB_TRY(reduce_slices(self));
    return reduce_excess(self, sgb_matrix_row_range(self->images, chain, 1));
}

bool sgb_slices_repay(const sgb_rules *rules, size_t dimension, size_t chains)
{
    uint32_t longest = 0;
    for (uint32_t rule = 0; rule < rules->count; rule++) {
        longest = SGB_MAX(longest, rules->at[rule].length);
    }
    /* With as many rules as chains, most ends need no reduction at all. */
    return dimension >= SHORTEST_CHAINS * chains && longest >= SHORTEST_TAIL &&
           sgb_basis_size(rules) < chains;
}

sgb_status sgb_reduce_ends(sgb_multiplication *map, const sgb_rules *rules,
                           const sgb_monomials *staircase, uint32_t x)
{
    sgb_runtime *runtime = rules->runtime;
    sgb_context *context = rules->context;
    SGB_SCOPED(reduction) self = {rules, &runtime->field, .x = x};
    SGB_SCOPED(sgb_monomials) products = {0}; /* of each chain's end and x */
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_TRY(sgb_chains_init(context, &self.chains, map));
    const uint32_t count = self.chains.count;
    SGB_TRY(SGB_NEW(context, &self.factors, 3 * (size_t)rules->variables));
    SGB_TRY(SGB_NEW(context, &sorted, count));
    SGB_TRY(sgb_matrix_init(runtime, &self.images, count, map->dimension));
    for (uint32_t i = 0; i < map->dimension; i++) {
        if (self.chains.ended[i] != SGB_ABSENT) {
            map->dense_rows[self.chains.ended[i]] = i;
        }
    }
    for (uint32_t j = 0; j < count; j++) {
        const sgb_monomial end = sgb_monomials_at(staircase, map->dense_rows[j]);
        size_t power = 0;
        SGB_TRY(find_slice(&self, without_x(&self, self.factors, end, &power), &sorted[j]));
        SGB_TRY(sgb_monomials_insert_product(
            context, &products, end, (sgb_monomial){&(sgb_factor){x, 1}, 1}, 1, &sorted[j]));
    }
    SGB_TRY(sgb_order_sort(context, &rules->order, &products, sorted, count));
    for (uint32_t k = count; k-- > 0;) {
        SGB_TRY(reduce_end(&self, sorted[k], sgb_monomials_at(&products, sorted[k])));
    }
    return sgb_select_columns(runtime, &map->dense, self.images, self.chains.positions,
                              map->dimension);
}
