#include "system/formats/relations.h"

#include <stdlib.h>

#include "base/memory.h"
#include "system/reader/inverses.h"

/* What an entry says of its left side less its right side. */
typedef struct sgb_comparison {
    size_t polynomial; /* that difference's index in the system */
    int token;         /* one of the lexer's five */
} comparison;

/* A difference that is zero is no polynomial. A relation that it fails gets one that fails too. */
static sgb_status compare_zero(sgb_reading *reading, int token)
{
    sgb_context *context = reading->parser.context;
    sgb_system *system = reading->collector.system;
    if (token == SGB_TOKEN_AT_MOST || token == SGB_TOKEN_AT_LEAST) {
        return SGB_OK;
    }
    SGB_TRY(sgb_system_add_sign(context, system, (sgb_monomial){0}, token == '<' ? 1 : -1));
    return sgb_collect_end_polynomial(&reading->collector);
}

sgb_status sgb_read_relation(sgb_reading *reading)
{
    sgb_parser *parser = &reading->parser;
    sgb_lexer *lexer = &parser->lexer;
    const size_t index = reading->collector.system->count;
    SGB_TRY(sgb_collect_sum(&reading->collector, false));
    const int token = lexer->token.kind;
    if (!sgb_is_comparison(token)) {
        return sgb_finish_equation(reading);
    }
    if (reading->input->conditions == NULL) {
        return sgb_fail_at(lexer, lexer->token.position, SGB_BAD_INPUT,
                           "only polynomials and equations are read here, and no conditions");
    }
    if (token != SGB_TOKEN_UNEQUAL && !sgb_field_is_rational(&parser->field)) {
        return sgb_fail_at(lexer, lexer->token.position, SGB_BAD_INPUT,
                           "%s has no order, so its only condition is '!='",
                           sgb_name_field(&parser->field).text);
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(sgb_collect_sum(&reading->collector, true));
    SGB_TRY(sgb_collect_end_polynomial(&reading->collector));
    if (reading->collector.system->count == index) {
        SGB_TRY(compare_zero(reading, token));
        if (reading->collector.system->count == index || token == SGB_TOKEN_UNEQUAL) {
            return SGB_OK;
        }
    }
    SGB_TRY(SGB_GROW(parser->context, &reading->comparisons, &reading->comparison_capacity,
                     reading->comparison_count + 1));
    reading->comparisons[reading->comparison_count++] = (comparison){index, token};
    return SGB_OK;
}

/* A negative exponent in an equation puts the whole system in the torus. Anywhere else, and on an
 * inverse, it excludes only that variable's zero, and becomes a power of the variable's inverse. */
typedef struct sorter {
    sgb_parser *parser;
    uint32_t declared;    /* the input's own variables */
    uint32_t *reciprocal; /* the inverse of each variable that the parser knew, or 0 */
    uint32_t known;
    sgb_factor *factors;
} sorter;

static void sorter_clear(sorter *self)
{
    sgb_free(self->reciprocal);
    sgb_free(self->factors);
}

/* How a polynomial is copied. */
typedef struct copy {
    sgb_system *target;
    bool is_equation;
    bool is_negated;
    uint32_t inverse; /* unless it is 0, f becomes f times this variable, less 1 */
} copy;

static int by_variable(const void *a, const void *b)
{
    const uint32_t first = ((const sgb_factor *)a)->variable;
    const uint32_t second = ((const sgb_factor *)b)->variable;
    return (first > second) - (first < second);
}

static sgb_status copy_term(sorter *self, const copy *how, sgb_monomial monomial,
                            const fmpq *number)
{
    size_t count = 0;
    for (; count < monomial.count; count++) {
        sgb_factor x = monomial.factors[count];
        if (x.exponent < 0 && (!how->is_equation || x.variable >= self->declared)) {
            if (self->reciprocal[x.variable] == 0) {
                SGB_TRY(sgb_declare_inverse(self->parser, &self->reciprocal[x.variable]));
            }
            x = (sgb_factor){self->reciprocal[x.variable], -x.exponent};
        }
        self->factors[count] = x;
    }
    if (how->inverse != 0) {
        self->factors[count++] = (sgb_factor){how->inverse, 1};
    }
    qsort(self->factors, count, sizeof *self->factors, by_variable);
    sgb_context *context = self->parser->context;
    const sgb_monomial copied = {self->factors, count};
    if (!sgb_field_is_rational(&self->parser->field)) {
        return sgb_system_add_term(context, how->target, copied, sgb_number_residue(number));
    }
    SGB_SCOPED(fmpq) value = {0, 1};
    fmpq_mul_si(&value, number, how->is_negated ? -1 : 1);
    return sgb_system_add_rational(context, how->target, copied, &value);
}

static sgb_status end_copy(const sorter *self, const copy *how)
{
    sgb_context *context = self->parser->context;
    if (how->inverse != 0) {
        SGB_TRY(sgb_system_add_sign(context, how->target, (sgb_monomial){0}, -1));
    }
    SGB_TRY(sgb_system_end_polynomial(context, how->target));
    return sgb_poll(context);
}

static sgb_status copy_polynomial(sorter *self, const copy *how, const sgb_system *system,
                                  size_t index)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    for (size_t k = 0; k < f.count; k++) {
        const fmpq residue = sgb_residue_number(f.terms[k].coefficient);
        const fmpq *number =
            sgb_field_is_rational(&system->field) ? sgb_rational_of(system, f.terms[k]) : &residue;
        SGB_TRY(copy_term(self, how, sgb_monomials_at(&system->monomials, f.terms[k].monomial),
                          number));
    }
    return end_copy(self, how);
}

static sgb_status copy_denominator(sorter *self, sgb_system *target, uint32_t index)
{
    const sgb_sum *sum = &self->parser->denominators[index];
    const copy how = {target, .inverse = self->declared + index};
    for (uint32_t i = 0; i < sum->monomials.count; i++) {
        if (!sgb_number_is_zero(&sum->coefficients[i])) {
            SGB_TRY(
                copy_term(self, &how, sgb_monomials_at(&sum->monomials, i), &sum->coefficients[i]));
        }
    }
    return end_copy(self, &how);
}

static sgb_status define_reciprocal(sorter *self, sgb_system *target, uint32_t variable)
{
    const copy how = {target, .inverse = self->reciprocal[variable]};
    SGB_TRY(copy_term(self, &how, (sgb_monomial){&(sgb_factor){variable, 1}, 1}, &SGB_NUMBER(1)));
    return end_copy(self, &how);
}

static sgb_status plan_copy(sorter *self, copy *how, int token, sgb_conditions *conditions)
{
    how->is_equation = false;
    if (token == SGB_TOKEN_UNEQUAL) {
        return sgb_declare_inverse(self->parser, &how->inverse);
    }
    how->target = token == '<' || token == '>' ? &conditions->positive : &conditions->nonnegative;
    how->is_negated = token == '<' || token == SGB_TOKEN_AT_MOST;
    return SGB_OK;
}

sgb_status sgb_sort_out_relations(sgb_reading *reading, sgb_conditions *conditions)
{
    sgb_parser *parser = &reading->parser;
    if (reading->comparison_count == 0 && parser->denominator_count == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sorter) self = {parser, parser->names.count - parser->denominator_count,
                               .known = parser->names.count};
    SGB_TRY(SGB_NEW(parser->context, &self.reciprocal, self.known));
    SGB_TRY(SGB_NEW(parser->context, &self.factors, (size_t)self.known + 1));
    sgb_system *system = reading->collector.system;
    SGB_SCOPED(sgb_system) entries = *system;
    *system = (sgb_system){.field = entries.field};
    for (size_t i = 0, next = 0; i < entries.count; i++) {
        copy how = {system, .is_equation = true};
        if (next < reading->comparison_count && reading->comparisons[next].polynomial == i) {
            SGB_TRY(plan_copy(&self, &how, reading->comparisons[next++].token, conditions));
        }
        SGB_TRY(copy_polynomial(&self, &how, &entries, i));
    }
    for (uint32_t i = 0; i < parser->denominator_count; i++) {
        SGB_TRY(copy_denominator(&self, system, i));
    }
    for (uint32_t v = 0; v < self.known; v++) {
        if (self.reciprocal[v] != 0) {
            SGB_TRY(define_reciprocal(&self, system, v));
        }
    }
    conditions->inverses = parser->names.count - self.declared;
    return SGB_OK;
}
