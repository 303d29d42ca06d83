#include "solve/lift/peeling.h"

#include <stdlib.h>

#include "base/memory.h"

enum stage {
    UNSEEN,
    OPEN,
    CLOSED
};

sgb_status sgb_peeling_init(sgb_context *context, sgb_peeling *peeling, uint32_t variables,
                            const sgb_monomials *monomials, const sgb_residue *values)
{
    *peeling = (sgb_peeling){.monomials = monomials, .variables = variables};
    SGB_TRY(SGB_NEW(context, &peeling->members, variables));
    SGB_TRY(SGB_NEW(context, &peeling->sequence, variables));
    SGB_TRY(SGB_NEW(context, &peeling->position, variables));
    SGB_TRY(SGB_NEW(context, &peeling->definition, variables));
    SGB_TRY(SGB_NEW(context, &peeling->stage, variables));
    SGB_TRY(SGB_NEW(context, &peeling->starts, (size_t)variables + 1));
    SGB_TRY(SGB_NEW(context, &peeling->equations, monomials->count));
    SGB_TRY(SGB_NEW(context, &peeling->open, monomials->count));
    SGB_TRY(SGB_NEW(context, &peeling->ready, monomials->count));

    size_t *starts = peeling->starts;
    for (uint32_t e = 0; e < monomials->count; e++) {
        const sgb_monomial monomial = sgb_monomials_at(monomials, e);
        for (size_t j = 0; values[e] != 0 && j < monomial.count; j++) {
            starts[monomial.factors[j].variable]++;
        }
    }
    for (uint32_t v = 0; v < variables; v++) {
        starts[v + 1] += starts[v];
    }
    SGB_TRY(SGB_NEW(context, &peeling->incidence, starts[variables]));
    for (uint32_t e = 0; e < monomials->count; e++) {
        const sgb_monomial monomial = sgb_monomials_at(monomials, e);
        for (size_t j = 0; values[e] != 0 && j < monomial.count; j++) {
            peeling->incidence[--starts[monomial.factors[j].variable]] = e;
        }
    }
    return SGB_OK;
}

void sgb_peeling_clear(sgb_peeling *peeling)
{
    sgb_free(peeling->members);
    sgb_free(peeling->equations);
    sgb_free(peeling->sequence);
    sgb_free(peeling->position);
    sgb_free(peeling->definition);
    sgb_free(peeling->starts);
    sgb_free(peeling->incidence);
    sgb_free(peeling->open);
    sgb_free(peeling->ready);
    sgb_free(peeling->stage);
    *peeling = (sgb_peeling){0};
}

static int compare_variables(const void *a, const void *b)
{
    const uint32_t x = *(const uint32_t *)a;
    const uint32_t y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

static void admit(sgb_peeling *peeling, uint32_t variable)
{
    if (peeling->stage[variable] == UNSEEN) {
        peeling->stage[variable] = OPEN;
        peeling->members[peeling->size++] = variable;
    }
}

static void collect_component(sgb_peeling *peeling, uint32_t first)
{
    peeling->size = peeling->equation_count = 0;
    admit(peeling, first);
    for (uint32_t i = 0; i < peeling->size; i++) {
        const uint32_t variable = peeling->members[i];
        for (size_t k = peeling->starts[variable]; k < peeling->starts[variable + 1]; k++) {
            const uint32_t equation = peeling->incidence[k];
            if (peeling->open[equation] != 0) {
                continue;
            }
            const sgb_monomial monomial = sgb_monomials_at(peeling->monomials, equation);
            peeling->open[equation] = (uint32_t)monomial.count;
            peeling->equations[peeling->equation_count++] = equation;
            for (size_t j = 0; j < monomial.count; j++) {
                admit(peeling, monomial.factors[j].variable);
            }
        }
    }
    qsort(peeling->members, peeling->size, sizeof *peeling->members, compare_variables);
    for (uint32_t i = 0; i < peeling->size; i++) {
        peeling->position[peeling->members[i]] = i;
    }
}

/* The variable that an equation with at most one open variable defines, or SGB_ABSENT. */
static uint32_t defined_by(const sgb_peeling *peeling, uint32_t equation)
{
    const sgb_monomial monomial = sgb_monomials_at(peeling->monomials, equation);
    for (size_t j = 0; j < monomial.count; j++) {
        const sgb_factor factor = monomial.factors[j];
        if (peeling->stage[factor.variable] == OPEN && abs(factor.exponent) == 1) {
            return factor.variable;
        }
    }
    return SGB_ABSENT;
}

/* Breadth first, so that chains of definitions, and with them exponents, stay short. */
static void peel_component(sgb_peeling *peeling)
{
    uint32_t head = 0;
    uint32_t tail = 0;
    for (uint32_t i = 0; i < peeling->equation_count; i++) {
        if (peeling->open[peeling->equations[i]] == 1) {
            peeling->ready[tail++] = peeling->equations[i];
        }
    }
    peeling->parameter_count = 0;
    for (uint32_t closed = 0, candidate = 0; closed < peeling->size;) {
        const uint32_t equation = head < tail ? peeling->ready[head++] : SGB_ABSENT;
        const uint32_t variable =
            equation != SGB_ABSENT ? defined_by(peeling, equation) : peeling->members[candidate++];
        if (variable == SGB_ABSENT || peeling->stage[variable] == CLOSED) {
            continue;
        }
        peeling->stage[variable] = CLOSED;
        peeling->definition[variable] = equation;
        peeling->sequence[closed++] = variable;
        peeling->parameter_count += equation == SGB_ABSENT;
        for (size_t k = peeling->starts[variable]; k < peeling->starts[variable + 1]; k++) {
            if (--peeling->open[peeling->incidence[k]] == 1) {
                peeling->ready[tail++] = peeling->incidence[k];
            }
        }
    }
}

bool sgb_peeling_next(sgb_peeling *peeling)
{
    while (peeling->next_variable < peeling->variables) {
        const uint32_t variable = peeling->next_variable++;
        if (peeling->stage[variable] == UNSEEN &&
            peeling->starts[variable] < peeling->starts[variable + 1]) {
            collect_component(peeling, variable);
            peel_component(peeling);
            return true;
        }
    }
    return false;
}
