/* Results as JSON, one member per line. The reader admits no quote, backslash or control character
 * in a name, so no string needs escaping. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "api/result.h"
#include "system/write.h"

static void put_key(sgb_text *text, const char *key)
{
    sgb_text_printf(text, ",\n \"%s\": ", key);
}

static void put_string(sgb_text *text, const char *key, const char *value)
{
    put_key(text, key);
    sgb_text_printf(text, "\"%s\"", value);
}

static void put_integer(sgb_text *text, const char *key, uint64_t value)
{
    put_key(text, key);
    sgb_text_put_number(text, value);
}

static void put_optional(sgb_text *text, const char *key, bool known, uint64_t value)
{
    if (known) {
        put_integer(text, key, value);
    } else {
        put_key(text, key);
        sgb_text_put(text, "null");
    }
}

/* Not by %f, whose decimal point is the caller's locale's. */
static void put_seconds(sgb_text *text, const char *before, const char *key, double seconds)
{
    const long long micro = llround(seconds * 1e6);
    sgb_text_printf(text, "%s\"%s\": %lld.%06lld", before, key, micro / 1000000, micro % 1000000);
}

static void put_rows(sgb_text *text, const uint32_t *values, size_t rows, size_t columns)
{
    sgb_text_put(text, "[");
    for (size_t i = 0; i < rows; i++) {
        sgb_text_put(text, i > 0 ? ", " : "");
        sgb_write_residues(text, values + i * columns, columns);
    }
    sgb_text_put(text, "]");
}

static void put_ring(sgb_text *text, const sgb_system *system)
{
    put_integer(text, "prime", system->prime);
    put_key(text, "variables");
    sgb_text_put(text, "[");
    for (uint32_t i = 0; i < system->variables; i++) {
        sgb_text_put(text, i > 0 ? ", \"" : "\"");
        sgb_text_put(text, system->names[i]);
        sgb_text_put(text, "\"");
    }
    sgb_text_put(text, "]");
}

static void put_families(sgb_text *text, const sgb_result *result)
{
    const sgb_answer *answer = &result->answer;
    put_key(text, "monomials");
    sgb_text_put(text, "[");
    for (uint32_t i = 0; i < answer->monomials.count; i++) {
        sgb_text_put(text, i > 0 ? ", \"" : "\"");
        sgb_write_monomial(text, sgb_monomials_at(&answer->monomials, i), result->system->names);
        sgb_text_put(text, "\"");
    }
    sgb_text_put(text, "]");
    put_key(text, "monomial_values");
    put_rows(text, answer->monomial_values, answer->listed, answer->monomials.count);
    put_key(text, "family_dimensions");
    sgb_write_residues(text, answer->family_dimensions, answer->listed);
}

static void put_parametrization(sgb_text *text, const sgb_parametrization *p, uint32_t variables)
{
    put_key(text, "parametrization");
    if (p->degree == 0) {
        sgb_text_put(text, "null");
        return;
    }
    sgb_text_put(text, "{\"form\": ");
    sgb_write_residues(text, p->form, variables);
    sgb_text_put(text, ", \"eliminant\": ");
    sgb_write_residues(text, p->eliminant, p->degree + 1);
    sgb_text_put(text, ", \"coordinates\": ");
    put_rows(text, p->coordinates, variables, p->degree);
    sgb_text_put(text, "}");
}

static void put_answer(sgb_text *text, const sgb_result *result)
{
    const sgb_answer *answer = &result->answer;
    sgb_text_printf(text, "{\"status\": \"%s\"", sgb_result_status(result));
    put_ring(text, result->system);
    put_key(text, "count");
    sgb_text_put(text, answer->count != NULL ? answer->count : "null");
    put_key(text, "solutions");
    put_rows(text, answer->points, answer->listed, result->system->variables);
    if (answer->verdict == SGB_INFINITELY_MANY && answer->family_dimensions != NULL) {
        put_families(text, result);
    }
    if (result->parametrize) {
        put_parametrization(text, &answer->parametrization, result->system->variables);
    }
    put_optional(text, "degree", answer->has_degree, answer->degree);
}

static void put_basis(sgb_text *text, const sgb_result *result)
{
    const sgb_basis *basis = &result->basis;
    sgb_text_printf(text, "{\"complete\": %s", basis->complete ? "true" : "false");
    put_ring(text, &basis->polynomials);
    put_key(text, "basis");
    sgb_text_put(text, "[");
    for (size_t i = 0; i < basis->polynomials.count; i++) {
        sgb_text_put(text, i > 0 ? ",\n  \"" : "\n  \"");
        sgb_write_polynomial(text, &basis->polynomials, i);
        sgb_text_put(text, "\"");
    }
    sgb_text_put(text, "]");
    if (basis->monomial_map.count > 0) {
        put_key(text, "monomial_map");
        for (uint32_t i = 0; i < basis->monomial_map.count; i++) {
            sgb_text_printf(text, "%s\"%s\": \"", i > 0 ? ", " : "{", basis->polynomials.names[i]);
            sgb_write_monomial(text, sgb_monomials_at(&basis->monomial_map, i),
                               result->system->names);
            sgb_text_put(text, "\"");
        }
        sgb_text_put(text, "}");
    }
    put_optional(text, "witness_degree", basis->has_witness_degree, basis->witness_degree);
}

static void put_steps(sgb_text *text, const sgb_journal *journal)
{
    bool shortcut = false;
    put_key(text, "steps");
    sgb_text_put(text, "[");
    for (size_t i = 0; i < journal->step_count; i++) {
        const sgb_step *step = &journal->steps[i];
        shortcut = shortcut || strcmp(step->method, "staircase") == 0;
        sgb_text_printf(text,
                        "%s\n  {\"method\": \"%s\", \"degree\": %" PRIu32 ", \"rows\": %zu, "
                        "\"columns\": %zu, \"rank\": %zu, \"zero_reductions\": %zu",
                        i > 0 ? "," : "", step->method, step->degree, step->rows, step->columns,
                        step->rank, step->zero_reductions);
        put_seconds(text, ", ", "seconds", step->seconds);
        sgb_text_put(text, "}");
    }
    sgb_text_put(text, "]");
    put_key(text, "shortcut");
    sgb_text_put(text, shortcut ? "true" : "false");
}

static void put_costs(sgb_text *text, const sgb_result *result)
{
    put_key(text, "seconds");
    put_seconds(text, "{", "read", result->read_seconds);
    put_seconds(text, ", ", "solve", result->seconds);
    sgb_text_put(text, "}");
    put_integer(text, "threads", result->threads);
    put_string(text, "isa", sgb_isa_name(result->isa));
    put_integer(text, "peak_memory", result->peak_memory);
    put_integer(text, "multiply_adds", result->multiply_adds);
    put_key(text, "phases");
    for (sgb_phase phase = SGB_PHASE_READ; phase < SGB_PHASE_COUNT; phase++) {
        put_seconds(text, phase == SGB_PHASE_READ ? "{" : ", ", sgb_phase_name(phase),
                    result->journal->seconds[phase]);
    }
    sgb_text_put(text, "}");
    put_steps(text, result->journal);
}

void sgb_result_write_json(sgb_text *text, const sgb_result *result)
{
    if (result->kind == SGB_RESULT_BASIS) {
        put_basis(text, result);
    } else {
        put_answer(text, result);
    }
    put_string(text, "ring", sgb_ring_name(sgb_result_ring(result)));
    put_string(text, "algorithm", sgb_algorithm_name(sgb_result_algorithm(result)));
    put_costs(text, result);
    sgb_text_put(text, "}\n");
}
