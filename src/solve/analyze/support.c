/* The semigroup and the polytope of a support (section 2). */
#include "base/memory.h"
#include "groebner/walk/grading/mixed_volume.h"
#include "semigroup/lattice.h"
#include "semigroup/polytope/normaliz.h"
#include "solve/analyze/analysis.h"

/* Normaliz is not started on a cone with both more dimensions and more spare generators than this:
 * its facets are then far too many for the time allowed. */
enum {
    MAX_CONE_COMPLEXITY = 32
};

/* In multiply-adds: about a quarter of a minute. In many variables the mixed volume is either easy
 * or far out of reach, so it gets about half a second. */
static const double mixed_volume_effort = 5e11;
static const double effort_in_many_variables = 1.5e10;
enum {
    MANY_VARIABLES = 17
};

/* A limit costs the report one of its parts, and a note that says why. */
static sgb_status forgo(sgb_analysis *analysis, const char *part, sgb_status status)
{
    if (status != SGB_LIMIT) {
        return status;
    }
    sgb_text_printf(&analysis->notes, "%s: %s.\n", part, analysis->notes.context->message);
    return analysis->notes.status;
}

static sgb_status check_cone(sgb_context *context, const sgb_analysis *analysis,
                             uint32_t generators)
{
    const int64_t rank =
        analysis->rank != SGB_NOT_COMPUTED ? analysis->rank : analysis->embedding.system->variables;
    if (SGB_MIN(rank, generators - rank) > MAX_CONE_COMPLEXITY) {
        return sgb_fail(context, SGB_LIMIT, "too costly, with %u points in dimension %u",
                        generators, (uint32_t)rank);
    }
    return SGB_OK;
}

static sgb_status find_rank(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_semigroup *semigroup = &analysis->embedding.semigroup;
    uint32_t rank = 0;
    SGB_TRY(sgb_lattice_rank(context, semigroup->variables, &semigroup->generators, &rank));
    analysis->rank = rank;
    if (rank == semigroup->generators.count) {
        analysis->is_normal = analysis->is_simplicial = true;
    }
    return SGB_OK;
}

static sgb_status describe_cone(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_semigroup *semigroup = &analysis->embedding.semigroup;
    const sgb_normaliz_question question = {semigroup->variables, &semigroup->generators, false,
                                            "IsIntegrallyClosed\nExtremeRays\nExternalIndex"};
    SGB_SCOPED(sgb_text) answer = {.context = context};
    uint64_t rank = 0;
    uint64_t rays = 0;
    uint64_t closed = 0;
    uint64_t index = 0;
    SGB_TRY(check_cone(context, analysis, semigroup->generators.count));
    SGB_TRY(sgb_normaliz_ask(&answer, &question));
    SGB_TRY(sgb_normaliz_read_count(&answer, "rank", &rank));
    SGB_TRY(sgb_normaliz_read_count(&answer, "number_extreme_rays", &rays));
    SGB_TRY(sgb_normaliz_read_count(&answer, "integrally_closed", &closed));
    analysis->rank = (int64_t)rank;
    analysis->is_simplicial = rays == rank;
    analysis->is_normal = closed != 0;
    SGB_TRY(sgb_normaliz_read_count(&answer, "external_index", &index));
    analysis->lattice_index = (int64_t)index;
    return SGB_OK;
}

static sgb_status describe_semigroup(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_semigroup *semigroup = &analysis->embedding.semigroup;
    if (semigroup->may_be_redundant) {
        sgb_text_put(&analysis->notes, "The Hilbert basis may hold redundant generators: some "
                                       "were too costly to test.\n");
    }
    bool only_variables = true;
    for (uint32_t g = 0; g < semigroup->generators.count; g++) {
        const sgb_monomial generator = sgb_monomials_at(&semigroup->generators, g);
        only_variables &= generator.count == 1 && generator.factors[0].exponent == 1;
    }
    if (only_variables) {
        analysis->rank = semigroup->generators.count;
        analysis->lattice_index = 1;
        analysis->is_normal = analysis->is_simplicial = true;
        return SGB_OK;
    }
    SGB_TRY(forgo(analysis, "The semigroup's rank", find_rank(context, analysis)));
    return forgo(analysis, "The semigroup's cone and index", describe_cone(context, analysis));
}

/* The translate of a support that has no negative exponent and no common factor. */
static sgb_status move_to_orthant(sgb_context *context, sgb_monomials *moved,
                                  const sgb_embedding *embedding)
{
    const sgb_monomials *support = &embedding->support;
    SGB_SCRATCH sgb_factor *corner = NULL;
    SGB_TRY(SGB_NEW(context, &corner, embedding->system->variables));
    for (uint32_t i = 0; i < support->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(support, i);
        for (size_t j = 0; j < monomial.count; j++) {
            const sgb_factor factor = monomial.factors[j];
            if (factor.exponent < corner[factor.variable].exponent) {
                corner[factor.variable] = factor;
            }
        }
    }
    size_t count = 0;
    for (uint32_t v = 0; v < embedding->system->variables; v++) {
        if (corner[v].exponent != 0) {
            corner[count++] = corner[v];
        }
    }
    for (uint32_t i = 0, number; i < support->count; i++) {
        SGB_TRY(sgb_monomials_insert_product(context, moved, sgb_monomials_at(support, i),
                                             (sgb_monomial){corner, count}, -1, &number));
    }
    return SGB_OK;
}

static sgb_status find_hull(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_embedding *embedding = &analysis->embedding;
    SGB_TRY(check_cone(context, analysis, embedding->support.count));
    return sgb_polytope_init_hull(context, &analysis->hull, embedding->system->variables,
                                  &embedding->support);
}

static sgb_status describe_polytope(sgb_context *context, sgb_analysis *analysis)
{
    const uint32_t variables = analysis->embedding.system->variables;
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(move_to_orthant(context, &support, &analysis->embedding));
    SGB_TRY(sgb_groups_find(context, &analysis->groups, variables, &support));
    const sgb_status series =
        sgb_polytope_init_product(context, &analysis->product, &analysis->groups);
    if (sgb_support_spans_product(&analysis->groups, &support)) {
        analysis->polytope = &analysis->product;
        analysis->fills_polytope = sgb_groups_point_count(&analysis->groups) < support.count + 0.5;
        return forgo(analysis, "The Ehrhart series", series);
    }
    const sgb_polytope *hull = analysis->polytope = &analysis->hull;
    const sgb_status status = find_hull(context, analysis);
    if (hull->has_series) {
        fmpz_poly_t counts;
        fmpz_poly_init(counts);
        sgb_ehrhart_series(counts, hull, 2);
        analysis->fills_polytope = fmpz_equal_ui(fmpz_poly_get_coeff_ptr(counts, 1), support.count);
        fmpz_poly_clear(counts);
    }
    return forgo(analysis, hull->has_volume ? "The Ehrhart series" : "The polytope", status);
}

static sgb_status find_mixed_volume(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_system *system = analysis->embedding.system;
    if (system->count != system->variables) {
        return SGB_OK;
    }
    const sgb_status status = sgb_mixed_volume(
        context, &analysis->mixed_volume, system, false,
        system->variables < MANY_VARIABLES ? mixed_volume_effort : effort_in_many_variables);
    analysis->has_mixed_volume = status == SGB_OK;
    return forgo(analysis, "The mixed volume", status);
}

sgb_status sgb_analyze_support(sgb_context *context, sgb_analysis *analysis)
{
    analysis->rank = analysis->lattice_index = SGB_NOT_COMPUTED;
    analysis->is_normal = analysis->is_simplicial = analysis->fills_polytope = SGB_NOT_COMPUTED;
    SGB_TRY(find_mixed_volume(context, analysis));
    SGB_TRY(describe_semigroup(context, analysis));
    SGB_TRY(describe_polytope(context, analysis));
    const sgb_polytope *polytope = analysis->polytope;
    if (polytope->has_series) {
        SGB_TRY(forgo(analysis, "The Ehrhart polynomial",
                      sgb_ehrhart_polynomial(context, &analysis->ehrhart_polynomial, polytope)));
    }
    if (polytope->has_volume && polytope->dimension < analysis->embedding.system->variables) {
        sgb_text_put(&analysis->notes,
                     "The polytope has fewer dimensions than there are variables: it is measured "
                     "in its own span, and solutions in the torus are never isolated.\n");
    }
    return analysis->notes.status;
}
