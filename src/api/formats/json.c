/* Results as JSON, one member per line. Polynomials are written straight between quotes, as the
 * reader admits no quote, backslash or control character in a name. */
#include <string.h>

#include "api/formats/formats.h"
#include "base/json.h"
#include "system/write.h"

static sgb_text *line(sgb_text *text)
{
    return sgb_json_line(text, 1);
}

static void put_rows(sgb_text *text, const char *key, const sgb_field *field,
                     const sgb_residue *values, size_t rows, size_t columns)
{
    sgb_json_open(text, key, "[");
    for (size_t i = 0; i < rows; i++) {
        sgb_json_residues(text, NULL, field, values + i * columns, columns);
    }
    sgb_text_put(text, "]");
}

static void put_ring(sgb_text *text, const sgb_system *system)
{
    sgb_json_field(line(text), &system->field);
    sgb_json_open(line(text), "variables", "[");
    for (uint32_t i = 0; i < system->variables; i++) {
        sgb_json_word(text, NULL, system->names[i]);
    }
    sgb_text_put(text, "]");
}

/* With `keys` it fills an object, and without a list. */
static void put_monomials(sgb_text *text, const sgb_result *result, const sgb_monomials *monomials,
                          const sgb_system *keys)
{
    for (uint32_t i = 0; i < monomials->count; i++) {
        sgb_text_put(sgb_json_key(text, keys != NULL ? keys->names[i] : NULL), "\"");
        sgb_write_monomial(text, sgb_monomials_at(monomials, i), result->system->names);
        sgb_text_put(text, "\"");
    }
    sgb_text_put(text, keys != NULL ? "}" : "]");
}

static void put_parametrization(sgb_text *text, const sgb_parametrization *p,
                                const sgb_system *system)
{
    const sgb_field *field = &system->field;
    sgb_text_put(sgb_json_key(line(text), "parametrization"), p->degree == 0 ? "null" : "{");
    if (p->degree > 0) {
        sgb_json_residues(text, "form", field, p->form, system->variables);
        sgb_json_residues(text, "eliminant", field, p->eliminant, p->degree + 1);
        put_rows(text, "coordinates", field, p->coordinates, system->variables, p->degree);
        sgb_text_put(text, "}");
    }
}

static void put_multiplicities(sgb_text *text, const char *key, const sgb_result *result,
                               const size_t *multiplicities, size_t count)
{
    if (!result->wants_multiplicities) {
        return;
    }
    if (result->answer.verdict == SGB_INFINITELY_MANY) {
        sgb_text_put(sgb_json_key(line(text), key), "null");
        return;
    }
    sgb_json_open(line(text), key, "[");
    for (size_t i = 0; i < count; i++) {
        sgb_json_count(text, NULL, multiplicities[i]);
    }
    sgb_text_put(text, "]");
}

static void put_answer(sgb_text *text, const sgb_result *result)
{
    const sgb_answer *answer = &result->answer;
    const sgb_field *field = &result->system->field;
    sgb_json_word(text, "status", sgb_result_status(result));
    put_ring(text, result->system);
    sgb_text_put(sgb_json_key(line(text), "count"), answer->count != NULL ? answer->count : "null");
    if (sgb_field_is_rational(field)) {
        sgb_json_boxes(line(text), "solutions", &result->rational.real, result->system->variables);
    } else {
        put_rows(line(text), "solutions", field, answer->points, answer->listed,
                 result->system->variables);
    }
    put_multiplicities(text, "multiplicities", result, result->multiplicities,
                       sgb_result_listed(result));
    if (result->wants_complex) {
        const sgb_boxes *points = &result->rational.complex_points;
        sgb_json_optional(line(text), "complex_count", answer->count != NULL, points->count);
        sgb_json_boxes(line(text), "complex_solutions", points, result->system->variables);
        put_multiplicities(text, "complex_multiplicities", result, points->multiplicities,
                           points->listed);
    }
    if (answer->verdict == SGB_INFINITELY_MANY && answer->family_dimensions != NULL) {
        sgb_json_open(line(text), "monomials", "[");
        put_monomials(text, result, &answer->monomials, NULL);
        put_rows(line(text), "monomial_values", field, answer->monomial_values, answer->listed,
                 answer->monomials.count);
        sgb_json_open(line(text), "family_dimensions", "[");
        for (size_t i = 0; i < answer->listed; i++) {
            sgb_json_count(text, NULL, answer->family_dimensions[i]);
        }
        sgb_text_put(text, "]");
    }
    if (result->parametrize && sgb_field_is_rational(field)) {
        sgb_json_rational_parametrization(line(text), "parametrization",
                                          &result->rational.parametrization);
    } else if (result->parametrize) {
        put_parametrization(text, &answer->parametrization, result->system);
    }
    sgb_json_optional(line(text), "degree", answer->has_degree, answer->degree);
    sgb_result_write_dimension(sgb_json_key(line(text), "dimension"), result, "null");
}

static void put_polynomials(sgb_text *text, const char *key, const sgb_system *system,
                            sgb_listing listing)
{
    listing.separator = "\",\n  \"";
    sgb_json_open(line(text), key, listing.count > 0 ? "[\n  \"" : "[");
    sgb_write_polynomials(text, system, &listing);
    sgb_text_put(text, listing.count > 0 ? "\"]" : "]");
}

static void put_numerator(sgb_text *text, const sgb_text *numerator)
{
    sgb_text_put(sgb_json_key(line(text), "hilbert_numerator"),
                 numerator->length > 0 ? "[" : "null");
    for (size_t at = 0; at < numerator->length;) {
        const size_t digits = strcspn(numerator->data + at, "\n");
        sgb_text_append(text, numerator->data + at, digits);
        at += digits + 1;
        sgb_text_put(text, at < numerator->length ? ", " : "]");
    }
}

static void put_basis(sgb_text *text, const sgb_result *result)
{
    const sgb_basis *basis = &result->basis;
    sgb_json_truth(text, "complete", basis->complete);
    put_ring(text, &basis->polynomials);
    put_polynomials(text, "basis", &basis->polynomials,
                    (sgb_listing){.count = basis->polynomials.count});
    if (basis->monomial_map.count > 0) {
        sgb_json_open(line(text), "monomial_map", "{");
        put_monomials(text, result, &basis->monomial_map, &basis->polynomials);
    }
    sgb_json_optional(line(text), "witness_degree", basis->has_witness_degree,
                      basis->witness_degree);
    sgb_result_write_dimension(sgb_json_key(line(text), "dimension"), result, "null");
    put_numerator(text, &result->numerator);
}

static void put_normal_forms(sgb_text *text, const sgb_result *result)
{
    const sgb_normal_forms *forms = &result->forms;
    sgb_json_open(text, "members", "[");
    for (size_t i = 0; i < forms->count; i++) {
        sgb_json_truth(text, NULL, forms->is_zero[i]);
    }
    sgb_text_put(text, "]");
    put_ring(text, result->system);
    put_polynomials(text, "normal_forms", &forms->nonzero,
                    (sgb_listing){.is_zero = forms->is_zero, .count = forms->count});
}

static void put_steps(sgb_text *text, const sgb_journal *journal)
{
    bool shortcut = false;
    sgb_json_open(line(text), "steps", "[");
    for (size_t i = 0; i < journal->step_count; i++) {
        const sgb_step *step = &journal->steps[i];
        shortcut = shortcut || strcmp(step->method, "staircase") == 0;
        sgb_json_open(sgb_json_line(text, 2), NULL, "{");
        sgb_json_word(text, "method", step->method);
        sgb_json_count(text, "degree", step->degree);
        sgb_json_count(text, "rows", step->rows);
        sgb_json_count(text, "columns", step->columns);
        sgb_json_count(text, "rank", step->rank);
        sgb_json_count(text, "zero_reductions", step->zero_reductions);
        sgb_json_real(text, "seconds", "%.6f", step->seconds);
        sgb_text_put(text, "}");
    }
    sgb_text_put(text, "]");
    sgb_json_truth(line(text), "shortcut", shortcut);
}

static void put_costs(sgb_text *text, const sgb_result *result)
{
    sgb_json_open(line(text), "seconds", "{");
    sgb_json_real(text, "read", "%.6f", result->read_seconds);
    sgb_json_real(text, "solve", "%.6f", result->seconds);
    for (sgb_subphase part = 0; part < SGB_SUBPHASE_COUNT; part++) {
        sgb_json_real(text, sgb_subphase_name(part), "%.6f",
                      result->journal->subphase_seconds[part]);
    }
    sgb_text_put(text, "}");
    sgb_json_count(line(text), "threads", result->threads);
    if (result->ranks > 0) {
        sgb_json_count(line(text), "ranks", result->ranks);
        sgb_json_count(line(text), "bytes_sent", result->bytes_sent);
    }
    sgb_json_word(line(text), "isa", sgb_isa_name(result->isa));
    sgb_json_count(line(text), "peak_memory", result->peak_memory);
    sgb_json_count(line(text), "multiply_adds", result->multiply_adds);
    sgb_json_open(line(text), "phases", "{");
    for (sgb_phase phase = SGB_PHASE_READ; phase < SGB_PHASE_COUNT; phase++) {
        sgb_json_real(text, sgb_phase_name(phase), "%.6f", result->journal->seconds[phase]);
    }
    sgb_text_put(text, "}");
    put_steps(text, result->journal);
}

static void put_result(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, "{");
    if (result->kind == SGB_RESULT_ANSWER) {
        put_answer(text, result);
    } else if (result->kind == SGB_RESULT_BASIS) {
        put_basis(text, result);
    } else {
        put_normal_forms(text, result);
    }
    sgb_json_truth(line(text), "certified", sgb_result_is_certified(result));
    sgb_json_word(line(text), "ring", sgb_ring_name(sgb_result_ring(result)));
    sgb_json_word(line(text), "algorithm", sgb_algorithm_name(sgb_result_algorithm(result)));
    if (result->journal != NULL) {
        put_costs(text, result);
    }
    sgb_text_put(text, "}");
}

static void put_fates(sgb_text *text, const sgb_result *result)
{
    sgb_text_put(text, "{\"answers\": [");
    for (size_t i = 0; i < result->fate_count; i++) {
        const sgb_fate *fate = &result->fates[i];
        sgb_text_put(text, i > 0 ? ",\n" : "\n");
        if (fate->status == SGB_OK) {
            put_result(text, &fate->result);
        } else {
            sgb_text_put(text, "{");
            sgb_json_word(text, "error", fate->message.data);
            sgb_json_count(text, "code", fate->status);
            sgb_text_put(text, "}");
        }
    }
    sgb_text_put(text, "]");
    put_costs(text, result);
    sgb_text_put(text, "}");
}

void sgb_result_write_json(sgb_text *text, const sgb_result *result)
{
    if (result->kind == SGB_RESULT_MANY) {
        put_fates(text, result);
    } else {
        put_result(text, result);
    }
    sgb_text_put(text, "\n");
}
