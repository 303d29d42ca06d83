/* Results for people. A basis is itself a system file, with comments for everything else. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/formats/formats.h"
#include "system/write.h"

static const char *ring_phrase(sgb_ring ring)
{
    static const char *const phrases[] = {[SGB_RING_POLYNOMIAL] = "the polynomial ring",
                                          [SGB_RING_SEMIGROUP] = "the semigroup algebra",
                                          [SGB_RING_TORUS] = "the torus"};
    return phrases[ring];
}

static void put_headline(sgb_text *text, const sgb_answer *answer, const sgb_field *field)
{
    const sgb_spelling name = sgb_name_field(field);
    if (answer->verdict != SGB_FINITELY_MANY) {
        sgb_text_printf(text, "%s%s over the algebraic closure of %s",
                        answer->verdict == SGB_NO_SOLUTION ? "no solution"
                                                           : "infinitely many solutions",
                        answer->ring == SGB_RING_TORUS ? " in the torus" : "", name.text);
        if (answer->verdict == SGB_INFINITELY_MANY) {
            sgb_text_printf(text, " (dimension %" PRId32 ")", answer->dimension);
        }
        sgb_text_put(text, "\n");
        return;
    }
    sgb_text_printf(text, "%s solution%s over %s%s", answer->count,
                    strcmp(answer->count, "1") == 0 ? "" : "s", name.text,
                    strcmp(answer->count, "0") == 0 ? ", finitely many over its closure" : "");
    if (answer->has_degree) {
        sgb_text_printf(text, " (degree %zu in %s)", answer->degree, ring_phrase(answer->ring));
    }
    if (strtod(answer->count, NULL) > (double)answer->listed) {
        sgb_text_printf(text, "; %zu listed", answer->listed);
    }
    sgb_text_put(text, "\n");
}

static void put_family(sgb_text *text, const sgb_result *result, size_t point)
{
    const sgb_answer *answer = &result->answer;
    sgb_text_printf(text, "  in a family of dimension %" PRIu32, answer->family_dimensions[point]);
    const char *separator = " with ";
    for (uint32_t j = 0; j < answer->monomials.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&answer->monomials, j);
        if (monomial.count > 0) {
            sgb_text_put(text, separator);
            sgb_write_monomial(text, monomial, result->system->names);
            sgb_text_put(text, " = ");
            const sgb_residue value = answer->monomial_values[point * answer->monomials.count + j];
            sgb_text_put(text, sgb_spell_residue(&result->system->field, value).text);
            separator = ", ";
        }
    }
    sgb_text_put(text, "\n");
}

static void put_points(sgb_text *text, const sgb_result *result)
{
    const sgb_answer *answer = &result->answer;
    const sgb_system *system = result->system;
    for (size_t i = 0; i < answer->listed; i++) {
        for (uint32_t j = 0; j < system->variables; j++) {
            sgb_text_put(text, j > 0 ? ", " : "");
            sgb_text_put(text, system->names[j]);
            sgb_text_put(text, " = ");
            const sgb_residue value = answer->points[i * system->variables + j];
            sgb_text_put(text, sgb_spell_residue(&system->field, value).text);
        }
        sgb_text_put(text, "\n");
        if (answer->verdict == SGB_INFINITELY_MANY && answer->family_dimensions != NULL) {
            put_family(text, result, i);
        }
    }
}

/* A polynomial in the parameter, from its coefficients with the constant first. */
static void put_univariate(sgb_text *text, const sgb_field *field, const sgb_residue *coefficients,
                           size_t count)
{
    const char *sign = "";
    for (size_t power = count; power-- > 0;) {
        if (coefficients[power] == 0) {
            continue;
        }
        sgb_text_put(text, sign);
        if (coefficients[power] != 1 || power == 0) {
            sgb_write_coefficient(text, field, coefficients[power]);
            sgb_text_put(text, power > 0 ? "*" : "");
        }
        sgb_text_put(text, power > 1 ? "T^" : power == 1 ? "T" : "");
        if (power > 1) {
            sgb_text_put_number(text, power);
        }
        sign = "+";
    }
    sgb_text_put(text, *sign == '\0' ? "0\n" : "\n");
}

static void put_parametrization(sgb_text *text, const sgb_result *result)
{
    const sgb_parametrization *p = &result->answer.parametrization;
    const sgb_system *system = result->system;
    sgb_text_put(text, "over the closure, one solution for each root T of ");
    put_univariate(text, &system->field, p->eliminant, p->degree + 1);
    for (uint32_t j = 0; j < system->variables; j++) {
        sgb_text_printf(text, "  %s = ", system->names[j]);
        put_univariate(text, &system->field, p->coordinates + j * p->degree, p->degree);
    }
}

static void put_basis(sgb_text *text, const sgb_result *result)
{
    const sgb_basis *basis = &result->basis;
    sgb_text_printf(text, "# %s basis in %s, order %s: %zu polynomial%s",
                    basis->complete ? "complete reduced" : "truncated", ring_phrase(basis->ring),
                    result->order.data, basis->polynomials.count,
                    basis->polynomials.count == 1 ? "" : "s");
    if (basis->has_witness_degree) {
        sgb_text_printf(text, ", witness degree %" PRIu32, basis->witness_degree);
    }
    sgb_text_put(text, "\n");
    for (uint32_t i = 0; i < basis->monomial_map.count; i++) {
        sgb_text_printf(text, "# %s = ", basis->polynomials.names[i]);
        sgb_write_monomial(text, sgb_monomials_at(&basis->monomial_map, i), result->system->names);
        sgb_text_put(text, "\n");
    }
    sgb_write_system(text, &basis->polynomials);
}

void sgb_result_write_text(sgb_text *text, const sgb_result *result)
{
    if (result->kind == SGB_RESULT_BASIS) {
        put_basis(text, result);
        return;
    }
    if (result->kind == SGB_RESULT_NORMAL_FORMS) {
        sgb_result_write_normal_forms(text, result);
        return;
    }
    if (sgb_field_is_rational(&result->system->field)) {
        sgb_write_rational_text(text, result);
        return;
    }
    put_headline(text, &result->answer, &result->system->field);
    put_points(text, result);
    if (result->parametrize && result->answer.parametrization.degree > 0) {
        put_parametrization(text, result);
    }
}
