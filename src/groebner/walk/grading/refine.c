/* A weighted simplex of degree D reaches about D / w along the axis of a variable of weight w. So
 * the highest exponents give a few guesses at the weights. Each guess fixes the degrees of the
 * polynomials, and then every weight and shift is raised until a term stops it, which leaves a
 * facet that touches the support. */
#include "groebner/walk/grading/refine.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "semigroup/weights.h"

enum {
    /* The lightest variable is supposed to weigh at most this. Each value gives two guesses. */
    MOST_SCALE = 5,
    /* No degree that can be walked is as high. */
    MOST_WEIGHT = 1 << 12,
    /* One variable of one term, in multiply-adds, over the few guesses that differ. */
    TERM_COST = 400,
};

double sgb_refinement_cost(const sgb_system *system)
{
    return (system->variables + 8.0) * (double)system->term_count * TERM_COST;
}

/* The exponent in a term of a variable, or after those of a group's homogenising variable. */
static uint32_t exponent_of(const sgb_grading *grading, size_t polynomial, sgb_term term,
                            uint32_t variable)
{
    const sgb_groups *groups = &grading->groups;
    const sgb_monomial monomial = sgb_monomials_at(&grading->system->monomials, term.monomial);
    if (variable < groups->variables) {
        return (uint32_t)sgb_monomial_exponent(monomial, variable);
    }
    const uint32_t group = variable - groups->variables;
    return grading->classes[grading->class_of[polynomial]].degree.in[group] -
           (uint32_t)sgb_group_degree(groups, monomial, group);
}

/* Raises one variable's degree as far as the terms' slack allows. */
static void raise_variable(sgb_grading *grading, uint32_t *slack, uint32_t *exponents,
                           uint32_t variable)
{
    const sgb_system *system = grading->system;
    uint32_t most = UINT32_MAX;
    for (size_t i = 0, t = 0; i < system->count && most > 0; i++) {
        for (; t < system->ends[i]; t++) {
            exponents[t] = exponent_of(grading, i, system->terms[t], variable);
            most = exponents[t] > 0 ? SGB_MIN(most, slack[t] / exponents[t]) : most;
        }
    }
    if (most == 0 || most > MOST_WEIGHT) {
        return;
    }
    for (size_t t = 0; t < system->term_count; t++) {
        slack[t] -= most * exponents[t];
    }
    *(variable < system->variables ? &grading->weights[variable]
                                   : &grading->shifts[variable - system->variables]) += most;
}

static sgb_status tighten(sgb_context *context, sgb_grading *grading)
{
    const sgb_system *system = grading->system;
    const sgb_groups *groups = &grading->groups;
    SGB_TRY(sgb_grading_update(context, grading));
    if (grading->obstacle != NULL) {
        return SGB_OK;
    }
    SGB_SCRATCH uint32_t *slack = NULL; /* per term: how far it is below its polynomial's degree */
    SGB_SCRATCH uint32_t *exponents = NULL;
    SGB_TRY(SGB_NEW(context, &slack, system->term_count));
    SGB_TRY(SGB_NEW(context, &exponents, system->term_count));
    for (size_t i = 0, t = 0; i < system->count; i++) {
        const sgb_multidegree *degree = &grading->classes[grading->class_of[i]].degree;
        for (; t < system->ends[i]; t++) {
            const sgb_monomial monomial =
                sgb_monomials_at(&system->monomials, system->terms[t].monomial);
            slack[t] = degree->in[grading->refined] -
                       (uint32_t)sgb_grading_degree(grading, monomial, grading->refined, degree);
        }
    }
    /* The weights first: a shift could take the slack that they need. */
    for (uint32_t v = 0; v < groups->variables; v++) {
        SGB_TRY(sgb_poll(context));
        if (groups->group_of[v] == grading->refined) {
            raise_variable(grading, slack, exponents, v);
        }
    }
    for (uint32_t v = 0; v < groups->variables + groups->count; v++) {
        SGB_TRY(sgb_poll(context));
        if ((v < groups->variables ? groups->group_of[v] : v - groups->variables) !=
            grading->refined) {
            raise_variable(grading, slack, exponents, v);
        }
    }
    return sgb_grading_update(context, grading);
}

/* Guess 0 is the plain grading. The others are the least and the largest weights that give these
 * highest exponents. Returns false for a guess that is the same as the one before. */
static bool make_guess(sgb_grading *grading, uint32_t *before, const uint32_t *highest,
                       uint32_t guess)
{
    const sgb_groups *groups = &grading->groups;
    uint64_t degree = 0;
    for (uint32_t v = 0; v < groups->variables; v++) {
        degree = groups->group_of[v] == grading->refined ? SGB_MAX(degree, highest[v]) : degree;
    }
    degree *= (guess + 1) / 2;
    bool is_new = false;
    bool is_uniform = guess > 0;
    for (uint32_t v = 0; v < groups->variables; v++) {
        const uint64_t weight = guess % 2 == 1 || guess == 0 ? degree / (highest[v] + 1) + 1
                                                             : degree / SGB_MAX(highest[v], 1);
        const bool is_own = groups->group_of[v] == grading->refined;
        grading->weights[v] = is_own ? (uint32_t)SGB_MIN(weight, MOST_WEIGHT) : 0;
        is_new |= grading->weights[v] != before[v];
        is_uniform &= !is_own || (uint64_t)highest[v] * ((guess + 1) / 2) == degree;
        before[v] = grading->weights[v];
    }
    memset(grading->shifts, 0, sizeof grading->shifts);
    return is_new && !is_uniform;
}

sgb_status sgb_grading_refine(sgb_context *context, sgb_grading *grading, uint32_t group)
{
    const sgb_monomials *support = &grading->system->monomials;
    const uint32_t variables = grading->groups.variables;
    double least = sgb_grading_room(grading);
    SGB_SCRATCH uint32_t *highest = NULL;
    SGB_SCRATCH uint32_t *before = NULL;
    SGB_TRY(SGB_NEW(context, &highest, variables));
    SGB_TRY(SGB_NEW(context, &before, variables));
    SGB_TRY(SGB_NEW(context, &grading->weights, variables));
    grading->refined = group;
    for (size_t i = 0; i < support->entries[support->count - 1].end; i++) {
        const sgb_factor factor = support->factors[i];
        highest[factor.variable] = SGB_MAX(highest[factor.variable], (uint32_t)factor.exponent);
    }
    uint32_t best = SGB_ABSENT;
    for (uint32_t guess = 0; guess <= 2 * MOST_SCALE; guess++) {
        if (make_guess(grading, before, highest, guess)) {
            SGB_TRY(tighten(context, grading));
            best = sgb_grading_room(grading) < least ? guess : best;
            least = fmin(least, sgb_grading_room(grading));
        }
    }
    if (best == SGB_ABSENT) {
        grading->obstacle = "no weights or shifts fit the support";
        return SGB_OK;
    }
    make_guess(grading, before, highest, best);
    return tighten(context, grading);
}
