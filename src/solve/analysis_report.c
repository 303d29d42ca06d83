/* The fields of `analyze`. */
#include <flint/fmpq.h>
#include <string.h>

#include "base/memory.h"
#include "kernels/field.h"
#include "solve/analysis.h"
#include "solve/report.h"
#include "system/write.h"

static void put_word(sgb_report *report, const char *key, const char *word)
{
    sgb_report_string(report, key, word, strlen(word));
}

static void put_coefficient(sgb_report *report, const char *key, const fmpz_poly_t series, slong d)
{
    const fmpz zero = 0;
    sgb_report_fraction(report, key, d < series->length ? series->coeffs + d : &zero, NULL);
}

static void put_series(sgb_report *report, const char *key, const fmpz_poly_t series, bool known)
{
    if (!known) {
        sgb_report_unknown(report, key);
        return;
    }
    sgb_report_open(report, key, '[');
    for (size_t d = 0; sgb_report_lists(report, d, (size_t)series->length); d++) {
        put_coefficient(report, NULL, series, (slong)d);
    }
    sgb_report_close(report, ']');
}

static void put_system(sgb_report *report, const sgb_analysis *analysis)
{
    const sgb_embedding *embedding = &analysis->embedding;
    const sgb_system *system = embedding->system;
    sgb_report_count(report, "prime", system->prime);
    sgb_report_open(report, "variables", '[');
    for (size_t i = 0; sgb_report_lists(report, i, system->variables); i++) {
        put_word(report, NULL, system->names[i]);
    }
    sgb_report_close(report, ']');
    sgb_report_truth(report, "torus", embedding->torus);
    sgb_report_count(report, "support_size", embedding->support.count);
    sgb_report_open(report, "sparse_degrees", '[');
    for (size_t i = 0; sgb_report_lists(report, i, system->count); i++) {
        sgb_report_count(report, NULL, analysis->degrees[i]);
    }
    sgb_report_close(report, ']');
}

static void put_blocks(sgb_report *report, const sgb_analysis *analysis)
{
    const sgb_blocks *blocks = &analysis->blocks;
    sgb_report_open(report, "blocks", '[');
    for (uint32_t b = 0; sgb_report_lists(report, b, blocks->count); b++) {
        sgb_report_open(report, NULL, '{');
        sgb_report_count(report, "size", blocks->sizes[b]);
        sgb_report_count(report, "degree", blocks->degrees[b]);
        sgb_report_open(report, "variables", '[');
        for (size_t i = 0, v = 0; sgb_report_lists(report, i, blocks->sizes[b]); i++, v++) {
            while (blocks->block_of[v] != b) {
                v++;
            }
            put_word(report, NULL, analysis->embedding.system->names[v]);
        }
        sgb_report_close(report, ']');
        sgb_report_close(report, '}');
    }
    sgb_report_close(report, ']');
    sgb_report_fraction(report, "product_volume", &analysis->product.volume, NULL);
}

static sgb_status put_semigroup(sgb_report *report, const sgb_analysis *analysis)
{
    const sgb_monomials *generators = &analysis->embedding.semigroup.generators;
    SGB_SCOPED(sgb_text) monomial = {.context = report->text->context};
    sgb_report_open(report, "hilbert_basis", '[');
    for (uint32_t g = 0; sgb_report_lists(report, g, generators->count); g++) {
        monomial.length = 0;
        sgb_write_monomial(&monomial, sgb_monomials_at(generators, g),
                           analysis->embedding.system->names);
        SGB_TRY(monomial.status);
        sgb_report_string(report, NULL, monomial.data, monomial.length);
    }
    sgb_report_close(report, ']');
    sgb_report_count(report, "rank", analysis->rank);
    sgb_report_count(report, "lattice_index", analysis->lattice_index);
    sgb_report_truth(report, "normal", analysis->is_normal);
    sgb_report_truth(report, "simplicial", analysis->is_simplicial);
    return SGB_OK;
}

static void put_ehrhart_polynomial(sgb_report *report, const sgb_analysis *analysis)
{
    const fmpq_poly_struct *polynomial = &analysis->ehrhart_polynomial;
    if (fmpq_poly_is_zero(polynomial)) {
        sgb_report_unknown(report, "ehrhart_polynomial");
        return;
    }
    fmpq_t coefficient;
    fmpq_init(coefficient);
    sgb_report_open(report, "ehrhart_polynomial", '[');
    for (size_t k = 0; sgb_report_lists(report, k, (size_t)fmpq_poly_length(polynomial)); k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, (slong)k);
        sgb_report_fraction(report, NULL, fmpq_numref(coefficient), fmpq_denref(coefficient));
    }
    sgb_report_close(report, ']');
    fmpq_clear(coefficient);
}

static void put_polytope(sgb_report *report, const sgb_analysis *analysis)
{
    const sgb_polytope *polytope = analysis->polytope;
    sgb_report_count(report, "dimension",
                     polytope->has_volume ? (int64_t)polytope->dimension : SGB_UNKNOWN);
    sgb_report_truth(report, "polytope_is_product", polytope == &analysis->product);
    sgb_report_truth(report, "polytope_is_normal",
                     polytope->has_shape ? polytope->is_normal : SGB_UNKNOWN);
    sgb_report_truth(report, "support_fills_polytope", analysis->fills_polytope);
    sgb_report_fraction(report, "volume", polytope->has_volume ? &polytope->volume : NULL, NULL);
    put_series(report, "ehrhart_numerator", &polytope->numerator, polytope->has_series);
    put_ehrhart_polynomial(report, analysis);
    sgb_report_count(report, "regularity",
                     polytope->is_normal ? (int64_t)polytope->numerator_degree : SGB_UNKNOWN);
    put_series(report, "froberg_series", &analysis->froberg_series,
               polytope->is_normal && polytope->has_series);
    sgb_report_count(report, "regular_bound", analysis->regular_bound);
    sgb_report_count(report, "multihomogeneous_bound", analysis->multihomogeneous_bound);
    sgb_report_count(report, "froberg_bound", analysis->froberg_bound);
    sgb_report_count(report, "witness_degree_bound", analysis->witness_degree_bound);
}

/* The predicted rank is the number of rows that the F5 criterion keeps. Stored densely, they are
 * an upper bound on what the elimination holds. */
static void put_memory(sgb_report *report, const sgb_analysis *analysis, slong d)
{
    sgb_field field;
    sgb_field_init(&field, analysis->embedding.system->prime, SGB_ISA_PORTABLE);
    const fmpz *columns = analysis->columns.coeffs + d;
    fmpz_t bytes;
    fmpz_init(bytes);
    fmpz_poly_get_coeff_fmpz(bytes, &analysis->coranks, d);
    fmpz_sub(bytes, columns, bytes);
    fmpz_mul(bytes, bytes, columns);
    fmpz_mul_ui(bytes, bytes, field.width);
    if (report->json) {
        sgb_report_fraction(report, "memory", bytes, NULL);
    } else {
        put_word(report, "memory",
                 fmpz_bits(bytes) > 64 ? "beyond 2^64 B" : sgb_format_size(fmpz_get_d(bytes)).text);
    }
    fmpz_clear(bytes);
}

static void put_matrices(sgb_report *report, const sgb_analysis *analysis)
{
    sgb_report_open(report, "matrices", '[');
    for (slong d = 1; d <= (slong)analysis->last_degree; d++) {
        sgb_report_open(report, NULL, '{');
        sgb_report_count(report, "degree", d);
        put_coefficient(report, "rows", &analysis->rows, d);
        put_coefficient(report, "columns", &analysis->columns, d);
        put_coefficient(report, "corank", &analysis->coranks, d);
        put_memory(report, analysis, d);
        sgb_report_close(report, '}');
    }
    sgb_report_close(report, ']');
}

static void put_plan(sgb_report *report, const sgb_plan *plan)
{
    put_word(report, "algorithm", sgb_algorithm_name(plan->algorithm));
    put_word(report, "reason", plan->reason);
    if (plan->path[0] != '\0') {
        put_word(report, "path", plan->path);
    } else {
        sgb_report_unknown(report, "path");
    }
    sgb_report_open(report, "costs", '{');
    for (sgb_algorithm a = SGB_AUTO + 1; a < SGB_ALGORITHM_COUNT; a++) {
        sgb_report_estimate(report, sgb_algorithm_name(a), plan->costs[a]);
    }
    sgb_report_close(report, '}');
}

static void put_notes(sgb_report *report, const sgb_text *notes)
{
    if (report->json) {
        sgb_report_open(report, "notes", '[');
    }
    for (size_t at = 0; at < notes->length;) {
        const size_t length = strcspn(notes->data + at, "\n");
        sgb_report_string(report, report->json ? NULL : "note", notes->data + at, length);
        at += length + 1;
    }
    if (report->json) {
        sgb_report_close(report, ']');
    }
}

sgb_status sgb_analyze(sgb_text *report, const sgb_system *system, const sgb_options *options,
                       bool json)
{
    SGB_SCOPED(sgb_analysis) analysis = {0};
    SGB_TRY(sgb_analysis_init(report->context, &analysis, system, options));
    sgb_report fields = sgb_report_begin(report, json);
    put_system(&fields, &analysis);
    put_blocks(&fields, &analysis);
    SGB_TRY(put_semigroup(&fields, &analysis));
    put_polytope(&fields, &analysis);
    put_matrices(&fields, &analysis);
    put_plan(&fields, &analysis.plan);
    put_notes(&fields, &analysis.notes);
    sgb_report_end(&fields);
    return report->status;
}
