/* The fields of `analyze`. */
#include <flint/fmpq.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "solve/analyze/analysis.h"
#include "solve/analyze/fields.h"
#include "system/write.h"

static void put_word(sgb_fields *fields, const char *key, const char *word)
{
    sgb_fields_string(fields, key, word, strlen(word));
}

static void put_coefficient(sgb_fields *fields, const char *key, const fmpz_poly_t series, slong d)
{
    const fmpz zero = 0;
    sgb_fields_fraction(fields, key, d < series->length ? series->coeffs + d : &zero, NULL);
}

static void put_series(sgb_fields *fields, const char *key, const fmpz_poly_t series, bool known)
{
    if (!known) {
        sgb_fields_unknown(fields, key);
        return;
    }
    sgb_fields_open(fields, key, '[');
    for (size_t d = 0; sgb_fields_lists(fields, d, (size_t)series->length); d++) {
        put_coefficient(fields, NULL, series, (slong)d);
    }
    sgb_fields_close(fields, ']');
}

static void put_system(sgb_fields *fields, const sgb_analysis *analysis)
{
    const sgb_embedding *embedding = &analysis->embedding;
    const sgb_system *system = embedding->system;
    sgb_fields_field(fields, &analysis->field);
    sgb_fields_open(fields, "variables", '[');
    for (size_t i = 0; sgb_fields_lists(fields, i, system->variables); i++) {
        put_word(fields, NULL, system->names[i]);
    }
    sgb_fields_close(fields, ']');
    sgb_fields_truth(fields, "torus", embedding->torus);
    sgb_fields_count(fields, "support_size", embedding->support.count);
    sgb_fields_open(fields, "sparse_degrees", '[');
    for (size_t i = 0; sgb_fields_lists(fields, i, system->count); i++) {
        sgb_fields_count(fields, NULL, analysis->degrees[i]);
    }
    sgb_fields_close(fields, ']');
}

static void put_groups(sgb_fields *fields, const sgb_analysis *analysis)
{
    const sgb_groups *groups = &analysis->groups;
    sgb_fields_open(fields, "blocks", '[');
    for (uint32_t b = 0; sgb_fields_lists(fields, b, groups->count); b++) {
        sgb_fields_open(fields, NULL, '{');
        sgb_fields_count(fields, "size", groups->sizes[b]);
        sgb_fields_count(fields, "degree", groups->degrees[b]);
        sgb_fields_open(fields, "variables", '[');
        for (size_t i = 0, v = 0; sgb_fields_lists(fields, i, groups->sizes[b]); i++, v++) {
            while (groups->group_of[v] != b) {
                v++;
            }
            put_word(fields, NULL, analysis->embedding.system->names[v]);
        }
        sgb_fields_close(fields, ']');
        sgb_fields_close(fields, '}');
    }
    sgb_fields_close(fields, ']');
    sgb_fields_fraction(fields, "product_volume", &analysis->product.volume, NULL);
}

static sgb_status put_semigroup(sgb_fields *fields, const sgb_analysis *analysis)
{
    const sgb_monomials *generators = &analysis->embedding.semigroup.generators;
    SGB_SCOPED(sgb_text) monomial = {.context = fields->text->context};
    sgb_fields_open(fields, "hilbert_basis", '[');
    for (uint32_t g = 0; sgb_fields_lists(fields, g, generators->count); g++) {
        monomial.length = 0;
        sgb_write_monomial(&monomial, sgb_monomials_at(generators, g),
                           analysis->embedding.system->names);
        SGB_TRY(monomial.status);
        sgb_fields_string(fields, NULL, monomial.data, monomial.length);
    }
    sgb_fields_close(fields, ']');
    sgb_fields_count(fields, "rank", analysis->rank);
    sgb_fields_count(fields, "lattice_index", analysis->lattice_index);
    sgb_fields_truth(fields, "normal", analysis->is_normal);
    sgb_fields_truth(fields, "simplicial", analysis->is_simplicial);
    return SGB_OK;
}

static void put_ehrhart_polynomial(sgb_fields *fields, const sgb_analysis *analysis)
{
    const fmpq_poly_struct *polynomial = &analysis->ehrhart_polynomial;
    if (fmpq_poly_is_zero(polynomial)) {
        sgb_fields_unknown(fields, "ehrhart_polynomial");
        return;
    }
    fmpq_t coefficient;
    fmpq_init(coefficient);
    sgb_fields_open(fields, "ehrhart_polynomial", '[');
    for (size_t k = 0; sgb_fields_lists(fields, k, (size_t)fmpq_poly_length(polynomial)); k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, (slong)k);
        sgb_fields_fraction(fields, NULL, fmpq_numref(coefficient), fmpq_denref(coefficient));
    }
    sgb_fields_close(fields, ']');
    fmpq_clear(coefficient);
}

static void put_polytope(sgb_fields *fields, const sgb_analysis *analysis)
{
    const sgb_polytope *polytope = analysis->polytope;
    sgb_fields_count(fields, "dimension",
                     polytope->has_volume ? (int64_t)polytope->dimension : SGB_NOT_COMPUTED);
    sgb_fields_truth(fields, "polytope_is_product", polytope == &analysis->product);
    sgb_fields_truth(fields, "polytope_is_normal",
                     polytope->has_shape ? polytope->is_normal : SGB_NOT_COMPUTED);
    sgb_fields_truth(fields, "support_fills_polytope", analysis->fills_polytope);
    sgb_fields_fraction(fields, "volume", polytope->has_volume ? &polytope->volume : NULL, NULL);
    sgb_fields_fraction(fields, "mixed_volume",
                        analysis->has_mixed_volume ? &analysis->mixed_volume : NULL, NULL);
    put_series(fields, "ehrhart_numerator", &polytope->numerator, polytope->has_series);
    put_ehrhart_polynomial(fields, analysis);
    sgb_fields_count(fields, "regularity",
                     polytope->is_normal ? (int64_t)polytope->numerator_degree : SGB_NOT_COMPUTED);
    put_series(fields, "froberg_series", &analysis->froberg_series,
               polytope->is_normal && polytope->has_series);
    sgb_fields_count(fields, "regular_bound", analysis->regular_bound);
    sgb_fields_count(fields, "multihomogeneous_bound", analysis->multihomogeneous_bound);
    sgb_fields_count(fields, "froberg_bound", analysis->froberg_bound);
    sgb_fields_count(fields, "witness_degree_bound", analysis->witness_degree_bound);
}

static void put_memory(sgb_fields *fields, double bytes)
{
    if (!isfinite(bytes)) {
        sgb_fields_unknown(fields, "memory");
    } else if (fields->json) {
        fmpz_t whole;
        fmpz_init(whole);
        fmpz_set_d(whole, bytes);
        sgb_fields_fraction(fields, "memory", whole, NULL);
        fmpz_clear(whole);
    } else {
        put_word(fields, "memory", bytes > 0x1p64 ? "beyond 2^64 B" : sgb_format_size(bytes).text);
    }
}

static void put_matrices(sgb_fields *fields, const sgb_analysis *analysis,
                         const sgb_platform *platform)
{
    sgb_fields_open(fields, "matrices", '[');
    for (slong d = 1; d <= (slong)analysis->last_degree; d++) {
        sgb_fields_open(fields, NULL, '{');
        sgb_fields_count(fields, "degree", d);
        put_coefficient(fields, "rows", &analysis->rows, d);
        put_coefficient(fields, "columns", &analysis->columns, d);
        put_coefficient(fields, "corank", &analysis->coranks, d);
        const sgb_demand demand = sgb_macaulay_demand(&analysis->shapes[d], platform);
        put_memory(fields, demand.bytes);
        sgb_fields_estimate(fields, "seconds", demand.seconds);
        sgb_fields_estimate(fields, "multiply_adds", demand.multiply_adds);
        sgb_fields_estimate(fields, "dense_columns", analysis->shapes[d].dense);
        sgb_fields_close(fields, '}');
    }
    sgb_fields_close(fields, ']');
}

static void put_counts(sgb_fields *fields, const char *key, const uint32_t *counts, size_t length)
{
    sgb_fields_open(fields, key, '[');
    for (size_t i = 0; sgb_fields_lists(fields, i, length); i++) {
        sgb_fields_count(fields, NULL, counts[i]);
    }
    sgb_fields_close(fields, ']');
}

static void put_grading(sgb_fields *fields, const sgb_grading *grading)
{
    put_counts(fields, "groups", grading->groups.group_of, grading->groups.variables);
    if (grading->weights == NULL) {
        return;
    }
    put_counts(fields, "weights", grading->weights, grading->groups.variables);
    put_counts(fields, "shifts", grading->shifts, grading->groups.count);
    sgb_fields_open(fields, "degrees", '[');
    for (size_t i = 0; sgb_fields_lists(fields, i, grading->system->count); i++) {
        sgb_fields_count(fields, NULL,
                         grading->classes[grading->class_of[i]].degree.in[grading->refined]);
    }
    sgb_fields_close(fields, ']');
}

static void put_gradings(sgb_fields *fields, const sgb_walk_plan *plan)
{
    static const char *const names[] = {"plain", "dense", "weighted", "shifted", "sparse"};
    const sgb_sparse_grading *sparse = &plan->sparse;
    sgb_fields_open(fields, "gradings", '[');
    for (sgb_walk_kind kind = 0; kind <= SGB_WALK_SPARSE; kind++) {
        const sgb_grouped_walk *walk = kind < SGB_WALK_SPARSE ? &plan->grouped[kind] : NULL;
        if (walk != NULL ? walk->grading.obstacle != NULL : sparse->support == NULL) {
            continue;
        }
        const double cost = walk != NULL ? walk->route.cost : sparse->cost;
        const double solutions = walk != NULL ? walk->route.goal : sparse->dimensions[sparse->last];
        sgb_fields_open(fields, NULL, '{');
        put_word(fields, "kind", names[kind]);
        sgb_fields_truth(fields, "chosen", kind == plan->kind);
        sgb_fields_count(fields, "solutions",
                         isfinite(cost) ? (int64_t)solutions : SGB_NOT_COMPUTED);
        sgb_fields_estimate(fields, "cost", cost);
        if (walk != NULL) {
            put_grading(fields, &walk->grading);
        }
        sgb_fields_close(fields, '}');
    }
    sgb_fields_close(fields, ']');
}

static void put_plan(sgb_fields *fields, const sgb_plan *plan)
{
    put_word(fields, "algorithm", sgb_algorithm_name(plan->algorithm));
    put_word(fields, "reason", plan->reason);
    if (plan->path[0] != '\0') {
        put_word(fields, "path", plan->path);
    } else {
        sgb_fields_unknown(fields, "path");
    }
    sgb_fields_open(fields, "costs", '{');
    for (sgb_algorithm a = SGB_AUTO + 1; a <= SGB_CLASSICAL_F5; a++) {
        sgb_fields_estimate(fields, sgb_algorithm_name(a), plan->costs[a]);
    }
    sgb_fields_close(fields, '}');
}

/* Matrix-F5's matrices tell more than its cost in the plan, unless it would not build them. */
static double seconds_of(const sgb_analysis *analysis, sgb_algorithm algorithm,
                         const sgb_platform *platform)
{
    if (algorithm != SGB_MATRIX_F5 || sgb_analysis_takes_shortcut(analysis) ||
        analysis->witness_degree_bound == SGB_NOT_COMPUTED ||
        analysis->witness_degree_bound > analysis->last_degree) {
        return sgb_seconds_for_cost(analysis->plan.costs[algorithm], platform);
    }
    double seconds = 0;
    for (int64_t d = 1; d <= SGB_MAX(analysis->witness_degree_bound, 1); d++) {
        seconds += sgb_macaulay_demand(&analysis->shapes[d], platform).seconds;
    }
    return seconds;
}

static void put_times(sgb_fields *fields, const sgb_analysis *analysis,
                      const sgb_platform *platform)
{
    sgb_fields_count(fields, "threads", platform->threads);
    sgb_fields_open(fields, "seconds", '{');
    sgb_fields_estimate(fields, "auto", seconds_of(analysis, analysis->plan.algorithm, platform));
    for (sgb_algorithm a = SGB_AUTO + 1; a <= SGB_CLASSICAL_F5; a++) {
        sgb_fields_estimate(fields, sgb_algorithm_name(a), seconds_of(analysis, a, platform));
    }
    sgb_fields_close(fields, '}');
}

static void put_notes(sgb_fields *fields, const sgb_text *notes)
{
    if (fields->json) {
        sgb_fields_open(fields, "notes", '[');
    }
    for (size_t at = 0; at < notes->length;) {
        const size_t length = strcspn(notes->data + at, "\n");
        sgb_fields_string(fields, fields->json ? NULL : "note", notes->data + at, length);
        at += length + 1;
    }
    if (fields->json) {
        sgb_fields_close(fields, ']');
    }
}

sgb_status sgb_analyze(sgb_text *text, const sgb_system *system, const sgb_options *options,
                       const sgb_runtime_options *machine, bool json)
{
    SGB_SCOPED(sgb_analysis) analysis = {0};
    SGB_TRY(sgb_analysis_init(text->context, &analysis, system, options));
    SGB_SCOPED(sgb_runtime) runtime = {0};
    sgb_platform platform;
    SGB_TRY(sgb_runtime_init(&runtime, text->context, &analysis.embedding.system->field, machine));
    SGB_TRY(sgb_measure_platform(&runtime, &platform));
    sgb_fields fields = sgb_fields_begin(text, json);
    put_system(&fields, &analysis);
    put_groups(&fields, &analysis);
    SGB_TRY(put_semigroup(&fields, &analysis));
    put_polytope(&fields, &analysis);
    put_matrices(&fields, &analysis, &platform);
    put_gradings(&fields, &analysis.plan.walk);
    put_plan(&fields, &analysis.plan);
    put_times(&fields, &analysis, &platform);
    put_notes(&fields, &analysis.notes);
    sgb_fields_end(&fields);
    return text->status;
}
