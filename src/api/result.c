#include "api/result.h"

#include <string.h>

#include "system/write.h"

void sgb_result_clear(sgb_result *result)
{
    sgb_answer_clear(&result->answer);
    sgb_basis_clear(&result->basis);
    sgb_text_clear(&result->order);
    sgb_text_clear(&result->trace);
    *result = (sgb_result){0};
}

const char *sgb_result_status(const sgb_result *result)
{
    static const char *const names[] = {[SGB_NO_SOLUTION] = "none",
                                        [SGB_FINITELY_MANY] = "finite",
                                        [SGB_INFINITELY_MANY] = "infinite"};
    return names[result->answer.verdict];
}

sgb_ring sgb_result_ring(const sgb_result *result)
{
    return result->kind == SGB_RESULT_BASIS ? result->basis.ring : result->answer.ring;
}

sgb_algorithm sgb_result_algorithm(const sgb_result *result)
{
    return result->kind == SGB_RESULT_BASIS ? result->basis.algorithm : result->answer.algorithm;
}

static void put_output(sgb_text *text, const sgb_result *result)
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

static void put_variables(sgb_text *text, const sgb_result *result)
{
    const sgb_system *ring =
        result->kind == SGB_RESULT_BASIS ? &result->basis.polynomials : result->system;
    for (uint32_t i = 0; i < ring->variables; i++) {
        sgb_text_printf(text, "%s\n", ring->names[i]);
    }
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

static void put_basis(sgb_text *text, const sgb_result *result)
{
    for (size_t i = 0; i < result->basis.polynomials.count; i++) {
        sgb_write_polynomial(text, &result->basis.polynomials, i);
        sgb_text_put(text, "\n");
    }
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
        sgb_result_kind kind; /* SGB_RESULT_NONE if both kinds have it */
        void (*put)(sgb_text *text, const sgb_result *result);
    } parts[] = {
        {"output", SGB_RESULT_NONE, put_output},
        {"variables", SGB_RESULT_NONE, put_variables},
        {"ring", SGB_RESULT_NONE, put_ring},
        {"algorithm", SGB_RESULT_NONE, put_algorithm},
        {"trace", SGB_RESULT_NONE, put_trace},
        {"status", SGB_RESULT_ANSWER, put_status},
        {"count", SGB_RESULT_ANSWER, put_count},
        {"degree", SGB_RESULT_ANSWER, put_degree},
        {"basis", SGB_RESULT_BASIS, put_basis},
        {"complete", SGB_RESULT_BASIS, put_complete},
        {"monomial-map", SGB_RESULT_BASIS, put_monomial_map},
    };
    if (result->kind == SGB_RESULT_NONE) {
        return sgb_fail(text->context, SGB_BAD_INPUT, "the problem has no result yet");
    }
    for (size_t i = 0; i < SGB_COUNT_OF(parts); i++) {
        const bool applies = parts[i].kind == SGB_RESULT_NONE || parts[i].kind == result->kind;
        if (applies && strcmp(name, parts[i].name) == 0) {
            sgb_text_put(text, "");
            parts[i].put(text, result);
            return text->status;
        }
    }
    return sgb_fail(text->context, SGB_BAD_INPUT, "%s has no part '%s'",
                    result->kind == SGB_RESULT_BASIS ? "a basis" : "an answer", name);
}
