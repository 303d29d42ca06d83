#include "system/system.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "system/rational.h"

sgb_status sgb_system_init(sgb_context *context, sgb_system *system, const sgb_field *field,
                           uint32_t variables, const char *const *names)
{
    *system = (sgb_system){.field = *field, .variables = variables};
    SGB_TRY(SGB_NEW(context, &system->names, variables));
    for (uint32_t i = 0; i < variables; i++) {
        char numbered[16];
        const char *name = names != NULL ? names[i] : numbered;
        if (names == NULL) {
            snprintf(numbered, sizeof numbered, "x%" PRIu32, i + 1);
        }
        const size_t size = strlen(name) + 1;
        SGB_TRY(SGB_NEW(context, &system->names[i], size));
        memcpy(system->names[i], name, size);
    }
    return SGB_OK;
}

sgb_status sgb_system_init_like(sgb_context *context, sgb_system *system, const sgb_system *model)
{
    return sgb_system_init(context, system, &model->field, model->variables,
                           (const char *const *)model->names);
}

void sgb_system_clear(sgb_system *system)
{
    for (uint32_t i = 0; system->names != NULL && i < system->variables; i++) {
        sgb_free(system->names[i]);
    }
    sgb_free(system->names);
    sgb_monomials_clear(&system->monomials);
    sgb_free(system->ends);
    sgb_free(system->terms);
    sgb_rationals_free(system->rationals);
    *system = (sgb_system){0};
}

sgb_status sgb_system_add_term(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                               sgb_residue coefficient)
{
    if (coefficient == 0) {
        return SGB_OK;
    }
    sgb_term term = {.coefficient = coefficient};
    SGB_TRY(sgb_monomials_insert(context, &system->monomials, monomial, &term.monomial));
    return sgb_system_push_term(context, system, term);
}

sgb_status sgb_system_push_term(sgb_context *context, sgb_system *system, sgb_term term)
{
    SGB_TRY(SGB_GROW(context, &system->terms, &system->term_capacity, system->term_count + 1));
    system->terms[system->term_count++] = term;
    return SGB_OK;
}

sgb_status sgb_system_end_polynomial(sgb_context *context, sgb_system *system)
{
    if (system->term_count > (system->count > 0 ? system->ends[system->count - 1] : 0)) {
        SGB_TRY(SGB_GROW(context, &system->ends, &system->end_capacity, system->count + 1));
        system->ends[system->count++] = system->term_count;
    }
    return SGB_OK;
}

/* Whether the monomial divides by zero at the point. A NULL point is the origin. */
static bool has_pole(sgb_monomial monomial, const sgb_residue *point)
{
    for (size_t i = 0; i < monomial.count; i++) {
        const sgb_factor factor = monomial.factors[i];
        if (factor.exponent < 0 && (point == NULL || point[factor.variable] == 0)) {
            return true;
        }
    }
    return false;
}

bool sgb_system_is_laurent(const sgb_system *system)
{
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        if (has_pole(sgb_monomials_at(&system->monomials, i), NULL)) {
            return true;
        }
    }
    return false;
}

sgb_residue sgb_monomial_value(sgb_monomial monomial, const sgb_residue *point,
                               const sgb_field *field)
{
    sgb_residue value = 1;
    for (uint32_t i = 0; i < monomial.count; i++) {
        const sgb_factor factor = monomial.factors[i];
        value = sgb_field_multiply(field, value,
                                   sgb_field_power(field, point[factor.variable], factor.exponent));
    }
    return value;
}

sgb_status sgb_system_vanishes_at(sgb_context *context, const sgb_system *system,
                                  const sgb_residue *point, bool *vanishes)
{
    const sgb_field *field = &system->field;
    *vanishes = false;
    SGB_SCRATCH sgb_residue *values = NULL;
    SGB_TRY(SGB_NEW(context, &values, system->monomials.count));
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        if (has_pole(monomial, point)) {
            return SGB_OK;
        }
        values[i] = sgb_monomial_value(monomial, point, field);
    }
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        sgb_residue sum = 0;
        for (size_t j = 0; j < f.count; j++) {
            sum = sgb_field_add(
                field, sum,
                sgb_field_multiply(field, f.terms[j].coefficient, values[f.terms[j].monomial]));
        }
        if (sum != 0) {
            return SGB_OK;
        }
    }
    *vanishes = true;
    return SGB_OK;
}
