/* The binomials of a lattice basis generate T once every variable is inverted, so T is their
 * saturation. They are homogeneous for the semigroup's weights, so saturating by one variable is
 * dividing it out of a basis for a reverse lexicographic ordering in which it is the least. */
#include "quotient/toric/toric.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "semigroup/lattice.h"
#include "semigroup/weights.h"
#include "system/embedding.h"

sgb_status sgb_system_init_generators(sgb_context *context, sgb_system *system,
                                      const sgb_semigroup *semigroup, const sgb_field *field)
{
    const uint32_t count = semigroup->generators.count;
    SGB_SCRATCH char(*texts)[12] = NULL;
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &texts, count));
    SGB_TRY(SGB_NEW(context, &names, count));
    for (uint32_t i = 0; i < count; i++) {
        snprintf(texts[i], sizeof texts[i], "H%" PRIu32, i + 1);
        names[i] = texts[i];
    }
    return sgb_system_init(context, system, field, count, names);
}

sgb_status sgb_append_in_generators(sgb_context *context, sgb_system *lifted,
                                    const sgb_semigroup *semigroup, const sgb_system *system)
{
    SGB_SCOPED(sgb_monomials) words = {0};
    SGB_TRY(sgb_semigroup_factor(context, semigroup, &system->monomials, &words));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial word = sgb_monomials_at(&words, f.terms[j].monomial);
            SGB_TRY(sgb_system_add_term(context, lifted, word, f.terms[j].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, lifted));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* A word of degree 2. */
typedef struct pair {
    sgb_factor factors[2];
    size_t count;
} pair;

/* Adds a relation for each product of two generators that an earlier pair also gives. They are not
 * needed, but start the saturation so much closer to T that it is often ten times faster. */
static sgb_status add_quadrics(sgb_context *context, sgb_monomials *words,
                               const sgb_monomials *generators)
{
    SGB_SCOPED(sgb_monomials) products = {0};
    SGB_SCRATCH pair *pairs = NULL;
    SGB_TRY(SGB_NEW(context, &pairs, (size_t)generators->count * generators->count));
    for (uint32_t i = generators->count; i-- > 0;) {
        for (uint32_t j = i; j < generators->count; j++) {
            const uint32_t known = products.count;
            uint32_t number = 0;
            SGB_TRY(sgb_monomials_insert_product(context, &products,
                                                 sgb_monomials_at(generators, i),
                                                 sgb_monomials_at(generators, j), 1, &number));
            pairs[known] = i == j ? (pair){{{i, 2}}, 1} : (pair){{{i, 1}, {j, 1}}, 2};
            if (number < known) {
                const pair *a = &pairs[known];
                const pair *b = &pairs[number];
                SGB_TRY(sgb_monomials_insert_product(
                    context, words, (sgb_monomial){a->factors, a->count},
                    (sgb_monomial){b->factors, b->count}, -1, &number));
            }
        }
    }
    return SGB_OK;
}

static sgb_status init_lattice_binomials(sgb_context *context, sgb_system *relations,
                                         const sgb_semigroup *semigroup, const sgb_field *field)
{
    SGB_SCOPED(sgb_monomials) words = {0};
    SGB_SCOPED(sgb_system) laurent = {0};
    if (!semigroup->is_polynomial_ring) {
        SGB_TRY(
            sgb_lattice_relations(context, semigroup->variables, &semigroup->generators, &words));
    }
    if (words.count > 1) {
        SGB_TRY(add_quadrics(context, &words, &semigroup->generators));
    }
    SGB_TRY(sgb_system_init_generators(context, &laurent, semigroup, field));
    for (uint32_t i = 0; i < words.count; i++) {
        SGB_TRY(sgb_system_add_term(context, &laurent, sgb_monomials_at(&words, i), 1));
        SGB_TRY(
            sgb_system_add_term(context, &laurent, (sgb_monomial){0}, sgb_field_minus_one(field)));
        SGB_TRY(sgb_system_end_polynomial(context, &laurent));
    }
    return sgb_clear_denominators(context, relations, &laurent);
}

static bool is_unit(sgb_monomial monomial, const bool *units)
{
    for (size_t i = 0; i < monomial.count; i++) {
        if (!units[monomial.factors[i].variable]) {
            return false;
        }
    }
    return true;
}

/* If one side of a binomial is a unit, so is each variable of the other. Returns how many variables
 * are units in the end. */
static uint32_t spread_units(const sgb_system *relations, bool *units)
{
    for (bool spread = true; spread;) {
        spread = false;
        for (size_t t = 0; t < relations->term_count; t++) {
            const sgb_monomials *monomials = &relations->monomials;
            const sgb_monomial side = sgb_monomials_at(monomials, relations->terms[t].monomial);
            const sgb_monomial other =
                sgb_monomials_at(monomials, relations->terms[t ^ 1].monomial);
            if (is_unit(side, units) && !is_unit(other, units)) {
                for (size_t i = 0; i < other.count; i++) {
                    units[other.factors[i].variable] = true;
                }
                spread = true;
            }
        }
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < relations->variables; i++) {
        count += units[i];
    }
    return count;
}

/* The variable whose inversion makes the most units, or SGB_ABSENT if all that occur are units.
 * Saturating by a unit changes nothing, so few variables have to be taken. */
static uint32_t choose_variable(const sgb_system *relations, const bool *units, bool *trial)
{
    uint32_t best = SGB_ABSENT;
    uint32_t most = 0;
    for (uint32_t i = 0; i < relations->variables; i++) {
        if (!units[i]) {
            memcpy(trial, units, relations->variables * sizeof *trial);
            trial[i] = true;
            const uint32_t count = spread_units(relations, trial);
            best = count > most ? i : best;
            most = SGB_MAX(most, count);
        }
    }
    return best;
}

sgb_status sgb_order_init_weighted(sgb_context *context, sgb_order *order,
                                   const sgb_semigroup *semigroup)
{
    *order = (sgb_order){.variables = semigroup->generators.count, .form_count = 1};
    SGB_TRY(SGB_NEW(context, &order->forms, order->variables));
    for (uint32_t g = 0; g < semigroup->generators.count; g++) {
        int64_t weight = 0;
        SGB_TRY(sgb_monomial_weight(context, semigroup->weights,
                                    sgb_monomials_at(&semigroup->generators, g), &weight));
        if (weight > INT32_MAX) {
            return sgb_fail(context, SGB_LIMIT, "a generator's weight has passed 2^31");
        }
        order->forms[g] = (int32_t)weight;
    }
    return SGB_OK;
}

void sgb_toric_clear(sgb_toric *toric)
{
    sgb_completion_clear(&toric->completion);
    sgb_free(toric->units);
    sgb_order_clear(&toric->order);
    sgb_system_clear(&toric->relations);
    *toric = (sgb_toric){toric->runtime, toric->semigroup, .field = toric->field};
}

/* Gives the completion the lattice's binomials. */
static sgb_status add_relations(sgb_toric *toric)
{
    const sgb_system *relations = &toric->relations;
    SGB_SCRATCH int32_t *vector = NULL;
    SGB_TRY(SGB_NEW(toric->runtime->context, &vector, relations->variables));
    for (size_t t = 0; t < relations->term_count; t++) {
        const sgb_monomial side =
            sgb_monomials_at(&relations->monomials, relations->terms[t].monomial);
        for (size_t j = 0; j < side.count; j++) {
            vector[side.factors[j].variable] = (t % 2 == 0 ? 1 : -1) * side.factors[j].exponent;
        }
        if (t % 2 == 1) {
            SGB_TRY(sgb_completion_add(&toric->completion, vector));
            memset(vector, 0, relations->variables * sizeof *vector);
        }
    }
    return SGB_OK;
}

/* Replaces the relations by the completion's binomials. */
static sgb_status take_relations(sgb_toric *toric)
{
    sgb_context *context = toric->runtime->context;
    const sgb_completion *completion = &toric->completion;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, completion->variables));
    sgb_system_clear(&toric->relations);
    SGB_TRY(sgb_system_init_generators(context, &toric->relations, toric->semigroup, toric->field));
    for (size_t i = 0; i < completion->count; i++) {
        const int32_t *vector = sgb_completion_at(completion, i);
        for (int32_t sign = 1; sign >= -1 && !completion->binomials[i].is_redundant; sign -= 2) {
            size_t count = 0;
            for (uint32_t v = 0; v < completion->variables; v++) {
                factors[count] = (sgb_factor){v, sign * vector[v]};
                count += sign * vector[v] > 0;
            }
            SGB_TRY(sgb_system_add_term(context, &toric->relations, (sgb_monomial){factors, count},
                                        sign > 0 ? 1 : sgb_field_minus_one(toric->field)));
        }
        SGB_TRY(sgb_system_end_polynomial(context, &toric->relations));
    }
    sgb_completion_clear(&toric->completion);
    return SGB_OK;
}

/* Starts on the next saturation from the last one's basis, or finds that none is left. Which are
 * needed is read off the lattice's binomials, since a later ideal may have lost an earlier
 * saturation in growing. */
static sgb_status start_saturation(sgb_toric *toric)
{
    const uint32_t count = toric->relations.variables;
    const uint32_t last = choose_variable(&toric->relations, toric->units, toric->units + count);
    toric->done = last == SGB_ABSENT;
    if (toric->done) {
        return take_relations(toric);
    }
    toric->units[last] = true;
    spread_units(&toric->relations, toric->units);
    SGB_SCOPED(sgb_completion) before = toric->completion;
    toric->completion = (sgb_completion){toric->runtime, count, toric->order.forms, .last = last};
    sgb_note(toric->runtime->context, "toric ideal: saturating %zu binomials by H%" PRIu32,
             before.count > 0 ? before.count : toric->relations.count, last + 1);
    for (size_t i = 0; i < before.count; i++) {
        if (!before.binomials[i].is_redundant) {
            SGB_TRY(sgb_completion_add(&toric->completion, sgb_completion_at(&before, i)));
        }
    }
    return before.count > 0 ? SGB_OK : add_relations(toric);
}

static sgb_status start(sgb_toric *toric)
{
    sgb_context *context = toric->runtime->context;
    const sgb_system *relations = &toric->relations;
    const uint32_t count = toric->semigroup->generators.count;
    SGB_TRY(SGB_NEW(context, &toric->units, 2 * (size_t)count));
    SGB_TRY(init_lattice_binomials(context, &toric->relations, toric->semigroup, toric->field));
    toric->done = relations->count <= 1; /* one binomial without a common factor is saturated */
    if (toric->done) {
        return SGB_OK;
    }
    SGB_TRY(sgb_order_init_weighted(context, &toric->order, toric->semigroup));

    /* A variable in no relation divides no zero, which is all that is asked of a unit. */
    memset(toric->units, true, count);
    for (uint32_t i = 0; i < relations->monomials.count; i++) {
        const sgb_monomial side = sgb_monomials_at(&relations->monomials, i);
        for (size_t j = 0; j < side.count; j++) {
            toric->units[side.factors[j].variable] = false;
        }
    }
    return start_saturation(toric);
}

sgb_status sgb_toric_advance(sgb_toric *toric, double work)
{
    /* The lattice reduction cannot be set aside. This is about its cost for each cube. */
    static const double lattice_cost = 500;
    sgb_runtime *runtime = toric->runtime;
    const double limit = sgb_work_done(runtime) + work;
    if (toric->units == NULL) {
        const double cost = lattice_cost * pow(toric->semigroup->generators.count, 3);
        toric->saved += work;
        if (toric->saved < cost) {
            return SGB_OK;
        }
        SGB_TRY(start(toric));
    }
    for (bool is_complete = true; is_complete && !toric->done;) {
        SGB_TRY(sgb_completion_advance(&toric->completion, limit, &is_complete));
        if (is_complete) {
            SGB_TRY(start_saturation(toric));
        }
    }
    return SGB_OK;
}

sgb_status sgb_toric_ideal(sgb_runtime *runtime, sgb_system *relations,
                           const sgb_semigroup *semigroup, const sgb_field *field)
{
    SGB_SCOPED(sgb_toric) toric = {runtime, semigroup, .field = field};
    SGB_TRY(sgb_toric_advance(&toric, INFINITY));
    *relations = toric.relations;
    toric.relations = (sgb_system){0};
    return SGB_OK;
}
