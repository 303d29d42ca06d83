#include "api/result.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/formats/formats.h"
#include "base/memory.h"
#include "system/write.h"

void sgb_fate_clear(sgb_fate *fate)
{
    sgb_result_clear(&fate->result);
    sgb_text_clear(&fate->message);
}

void sgb_result_clear(sgb_result *result)
{
    for (size_t i = 0; i < result->fate_count; i++) {
        sgb_fate_clear(&result->fates[i]);
    }
    sgb_free(result->fates);
    sgb_subjobs_clear(&result->subjobs);
    sgb_answer_clear(&result->answer);
    sgb_free(result->narrow_points);
    sgb_rational_answer_clear(&result->rational);
    sgb_free(result->multiplicities);
    sgb_basis_clear(&result->basis);
    sgb_text_clear(&result->numerator);
    sgb_normal_forms_clear(&result->forms);
    sgb_text_clear(&result->order);
    sgb_text_clear(&result->trace);
    *result = (sgb_result){0};
}

sgb_result sgb_result_like(const sgb_result *result, sgb_result_kind kind)
{
    return (sgb_result){.kind = kind,
                        .system = result->system,
                        .format = result->format,
                        .parametrize = result->parametrize,
                        .wants_complex = result->wants_complex,
                        .wants_multiplicities = result->wants_multiplicities,
                        .has_signs = result->has_signs,
                        .precision = result->precision};
}

sgb_status sgb_result_narrow_points(sgb_context *context, sgb_result *result)
{
    const size_t count = result->answer.listed * result->system->variables;
    if (result->answer.points == NULL || result->system->field.size > UINT32_MAX) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(context, &result->narrow_points, count));
    for (size_t i = 0; i < count; i++) {
        result->narrow_points[i] = (uint32_t)result->answer.points[i];
    }
    return SGB_OK;
}

const char *sgb_result_status(const sgb_result *result)
{
    static const char *const names[] = {[SGB_NO_SOLUTION] = "none",
                                        [SGB_FINITELY_MANY] = "finite",
                                        [SGB_INFINITELY_MANY] = "infinite"};
    return names[result->answer.verdict];
}

size_t sgb_result_listed(const sgb_result *result)
{
    return result->answer.listed + result->rational.real.listed;
}

sgb_ring sgb_result_ring(const sgb_result *result)
{
    return result->kind == SGB_RESULT_ANSWER ? result->answer.ring : result->basis.ring;
}

sgb_algorithm sgb_result_algorithm(const sgb_result *result)
{
    return result->kind == SGB_RESULT_ANSWER ? result->answer.algorithm : result->basis.algorithm;
}

bool sgb_result_is_certified(const sgb_result *result)
{
    if (result->kind == SGB_RESULT_MANY) {
        bool are_all = true;
        for (const sgb_fate *fate = result->fates; fate < result->fates + result->fate_count;
             fate++) {
            are_all = are_all && (fate->status != SGB_OK || fate->result.answer.certified);
        }
        return are_all;
    }
    return result->kind == SGB_RESULT_ANSWER ? result->answer.certified : result->basis.certified;
}

void sgb_result_write_dimension(sgb_text *text, const sgb_result *result, const char *unknown)
{
    if (result->kind == SGB_RESULT_ANSWER) {
        sgb_text_put(text, result->answer.dimension < 0 ? "-" : "");
        sgb_text_put_number(text, (uint64_t)abs(result->answer.dimension));
    } else if (result->basis.has_dimension) {
        sgb_text_printf(text, "%" PRId32, result->basis.dimension);
    } else {
        sgb_text_put(text, unknown);
    }
}

void sgb_result_write_normal_forms(sgb_text *text, const sgb_result *result)
{
    const sgb_normal_forms *forms = &result->forms;
    sgb_write_polynomials(text, &forms->nonzero,
                          &(sgb_listing){"\n", .is_zero = forms->is_zero, .count = forms->count});
    sgb_text_put(text, forms->count > 0 ? "\n" : "");
}

void sgb_result_write(sgb_text *text, const sgb_result *result)
{
    switch (result->format) {
    case SGB_OUTPUT_TEXT:
        sgb_result_write_text(text, result);
        break;
    case SGB_OUTPUT_JSON:
        sgb_result_write_json(text, result);
        break;
    case SGB_OUTPUT_MSOLVE:
        sgb_result_write_msolve(text, result);
        break;
    }
}

static void put_certified(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, sgb_result_is_certified(result) ? "true" : "false");
}

static void put_dimension(sgb_text *text, const sgb_result *result)
{
    sgb_result_write_dimension(text, result, "");
}

static void put_numerator(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, result->numerator.length > 0 ? result->numerator.data : "");
}

static void put_ring(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, sgb_ring_name(sgb_result_ring(result)));
}

static void put_algorithm(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, sgb_algorithm_name(sgb_result_algorithm(result)));
}

static void put_trace(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, result->trace.data != NULL ? result->trace.data : "");
}

static void put_status(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, sgb_result_status(result));
}

static void put_count(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, result->answer.count != NULL ? result->answer.count : "");
}

static void put_degree(sgb_text *text, const sgb_result *result)
{
    if (result->answer.has_degree) {
        sgb_text_put_number(text, result->answer.degree);
    }
}

static void put_boxes(sgb_text *text, const sgb_boxes *boxes)
{
    for (size_t i = 0; i < boxes->listed * boxes->sides; i++) {
        sgb_write_rational(text, &boxes->at[i].lower);
        sgb_text_put(text, " ");
        sgb_write_rational(text, &boxes->at[i].upper);
        sgb_text_put(text, (i + 1) % boxes->sides == 0 ? "\n" : " ");
    }
}

static void put_real_points(sgb_text *text, const sgb_result *result)
{
    put_boxes(text, &result->rational.real);
}

static void put_complex_points(sgb_text *text, const sgb_result *result)
{
    put_boxes(text, &result->rational.complex_points);
}

static void put_numbers(sgb_text *text, const size_t *numbers, size_t count)
{
    for (size_t i = 0; numbers != NULL && i < count; i++) {
        sgb_text_printf(text, "%zu\n", numbers[i]);
    }
}

static void put_multiplicities(sgb_text *text, const sgb_result *result)
{
    put_numbers(text, result->multiplicities, sgb_result_listed(result));
}

static void put_complex_multiplicities(sgb_text *text, const sgb_result *result)
{
    const sgb_boxes *points = &result->rational.complex_points;
    put_numbers(text, points->multiplicities, points->listed);
}

static void put_basis(sgb_text *text, const sgb_result *result)
{
    sgb_write_polynomials(text, &result->basis.polynomials, &(sgb_listing){.separator = "\n"});
    sgb_text_put(text, result->basis.polynomials.count > 0 ? "\n" : "");
}

static void put_complete(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, result->basis.complete ? "true" : "false");
}

static void put_monomial_map(sgb_text *text, const sgb_result *result)
{
    const sgb_monomials *map = &result->basis.monomial_map;
    for (uint32_t i = 0; i < map->count; i++) {
        sgb_write_monomial(text, sgb_monomials_at(map, i), result->system->names);
        sgb_text_put(text, "\n");
    }
}

sgb_status sgb_result_write_part(sgb_text *text, const sgb_result *result, const char *name)
{
    static const struct {
        const char *name;
        sgb_result_kind kind; /* SGB_RESULT_NONE if the result of any one system has it */
        void (*put)(sgb_text *text, const sgb_result *result);
    } parts[] = {
        {"output", SGB_RESULT_NONE, sgb_result_write},
        {"certified", SGB_RESULT_NONE, put_certified},
        {"ring", SGB_RESULT_NONE, put_ring},
        {"algorithm", SGB_RESULT_NONE, put_algorithm},
        {"trace", SGB_RESULT_NONE, put_trace},
        {"output", SGB_RESULT_MANY, sgb_result_write},
        {"trace", SGB_RESULT_MANY, put_trace},
        {"status", SGB_RESULT_ANSWER, put_status},
        {"count", SGB_RESULT_ANSWER, put_count},
        {"degree", SGB_RESULT_ANSWER, put_degree},
        {"dimension", SGB_RESULT_ANSWER, put_dimension},
        {"real-points", SGB_RESULT_ANSWER, put_real_points},
        {"complex-points", SGB_RESULT_ANSWER, put_complex_points},
        {"multiplicities", SGB_RESULT_ANSWER, put_multiplicities},
        {"complex-multiplicities", SGB_RESULT_ANSWER, put_complex_multiplicities},
        {"basis", SGB_RESULT_BASIS, put_basis},
        {"complete", SGB_RESULT_BASIS, put_complete},
        {"monomial-map", SGB_RESULT_BASIS, put_monomial_map},
        {"dimension", SGB_RESULT_BASIS, put_dimension},
        {"hilbert-numerator", SGB_RESULT_BASIS, put_numerator},
        {"normal-forms", SGB_RESULT_NORMAL_FORMS, sgb_result_write_normal_forms},
    };
    static const char *const kinds[] = {[SGB_RESULT_ANSWER] = "an answer",
                                        [SGB_RESULT_BASIS] = "a basis",
                                        [SGB_RESULT_NORMAL_FORMS] = "a list of normal forms",
                                        [SGB_RESULT_MANY] =
                                            "a list of answers, of which none is selected,"};
    if (result->kind == SGB_RESULT_NONE) {
        return sgb_fail(text->context, SGB_BAD_INPUT, "the problem has no result yet");
    }
    for (size_t i = 0; i < SGB_COUNT_OF(parts); i++) {
        const bool applies = parts[i].kind == result->kind ||
                             (parts[i].kind == SGB_RESULT_NONE && result->kind != SGB_RESULT_MANY);
        if (applies && strcmp(name, parts[i].name) == 0) {
            sgb_text_put(text, "");
            parts[i].put(text, result);
            return text->status;
        }
    }
    return sgb_fail(text->context, SGB_BAD_INPUT, "%s has no part '%s'", kinds[result->kind], name);
}
