/* Bounds on the witness degree, and the matrices on the way there (sections 5 and 6). */
#include "base/memory.h"
#include "semigroup/layers.h"
#include "solve/analyze/analysis.h"

enum {
    MAX_SERIES_LENGTH = 1024,       /* with thousands of polynomials, about a second */
    MAX_LISTED_DEGREE = 32,         /* unless the user asks for more: a screenful */
    UNBOUNDED_LAST_DEGREE = 4,      /* where no bound says how far to look */
    MAX_COUNTED_PRODUCTS = 1 << 21, /* a few tenths of a second, and 100 MB */
};

/* Multiplies a Hilbert series by 1 - t^d for each polynomial (Proposition 5.1), and cuts it before
 * its first coefficient that is not positive (Conjecture 6.3). */
static sgb_status divide_by_system(sgb_context *context, fmpz_poly_t series,
                                   const sgb_analysis *analysis)
{
    const slong length = fmpz_poly_length(series);
    for (size_t i = 0; i < analysis->embedding.system->count; i++) {
        for (slong d = length - 1; d >= (slong)analysis->degrees[i]; d--) {
            fmpz *term = series->coeffs + d;
            fmpz_sub(term, term, term - analysis->degrees[i]);
        }
        SGB_TRY(sgb_poll(context));
    }
    slong positive = 0;
    while (positive < length && fmpz_sgn(series->coeffs + positive) > 0) {
        positive++;
    }
    fmpz_poly_truncate(series, positive);
    return SGB_OK;
}

/* Lemma 5.2: the regularity, plus 1, plus d - 1 for each polynomial. */
static int64_t regular_bound(const sgb_analysis *analysis, const sgb_polytope *polytope)
{
    int64_t bound = (int64_t)polytope->numerator_degree + 1;
    for (size_t i = 0; i < analysis->embedding.system->count; i++) {
        bound += (int64_t)analysis->degrees[i] - 1;
    }
    return SGB_MAX(bound, 0);
}

static sgb_status find_froberg_series(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_polytope *polytope = analysis->polytope;
    const int64_t excess = (int64_t)analysis->embedding.system->count - polytope->dimension;
    /* With more polynomials than dimensions the series is a polynomial, and shorter than this. */
    const slong length =
        SGB_MIN(regular_bound(analysis, polytope) + SGB_MAX(excess, 0) + 1, MAX_SERIES_LENGTH);
    sgb_ehrhart_series(&analysis->froberg_series, polytope, length);
    SGB_TRY(divide_by_system(context, &analysis->froberg_series, analysis));
    if (excess > 0 && fmpz_poly_length(&analysis->froberg_series) < length) {
        analysis->froberg_bound = fmpz_poly_length(&analysis->froberg_series);
    } else if (excess > 0) {
        sgb_text_printf(&analysis->notes, "The Froberg series is too costly past degree %d.\n",
                        MAX_SERIES_LENGTH - 1);
    }
    return SGB_OK;
}

static const char *hypotheses(const sgb_analysis *analysis)
{
    const sgb_polytope *polytope = analysis->polytope;
    const size_t count = analysis->embedding.system->count;
    if (!polytope->has_shape) {
        return "Whether the polytope is normal is unknown, and the bounds need that.";
    }
    if (!polytope->is_normal) {
        return "The polytope is not normal, so it gives no regularity and no bound.";
    }
    if (count < polytope->dimension) {
        return "There are fewer polynomials than dimensions, so no bound applies.";
    }
    return count == polytope->dimension
               ? "The bound of Lemma 5.2 assumes a regular sequence and a suitable ordering."
               : "The system is overdetermined, so Lemma 5.2 and Theorem 6.2 do not apply. The "
                 "bound is Conjecture 6.3, for semi-regular systems.";
}

static sgb_status find_bounds(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_polytope *polytope = analysis->polytope;
    const size_t count = analysis->embedding.system->count;
    analysis->regular_bound = analysis->froberg_bound = SGB_NOT_COMPUTED;
    analysis->multihomogeneous_bound = count == analysis->product.dimension
                                           ? regular_bound(analysis, &analysis->product)
                                           : SGB_NOT_COMPUTED;
    sgb_text_printf(&analysis->notes, "%s\n", hypotheses(analysis));
    if (polytope->is_normal && count == polytope->dimension) {
        analysis->regular_bound = regular_bound(analysis, polytope);
    }
    if (polytope->is_normal && polytope->has_series) {
        SGB_TRY(find_froberg_series(context, analysis));
    }
    if (polytope->is_normal && analysis->fills_polytope == false) {
        sgb_text_put(&analysis->notes,
                     "The support misses lattice points of its polytope. The series and the bounds "
                     "are for all those points, and may fail for this support.\n");
    }
    if (analysis->multihomogeneous_bound != SGB_NOT_COMPUTED && polytope != &analysis->product) {
        sgb_text_put(&analysis->notes, "The bound of Theorem 6.2 is for the product of simplices, "
                                       "in which this system is not generic.\n");
    }
    analysis->witness_degree_bound = SGB_MAX(analysis->regular_bound, analysis->froberg_bound);
    return SGB_OK;
}

/* Lists the monomials of each degree, where no series counts them. It may lower the last degree. */
static sgb_status count_columns(sgb_context *context, sgb_analysis *analysis)
{
    SGB_SCOPED(sgb_layers) layers = {0};
    SGB_TRY(sgb_layers_init(context, &layers, &analysis->embedding.support));
    fmpz_poly_one(&analysis->columns);
    for (double products = 0; layers.degree < analysis->last_degree;) {
        products += sgb_layers_next_cost(&layers);
        const bool costly = layers.degree > 0 && products > MAX_COUNTED_PRODUCTS;
        const sgb_status status = costly ? SGB_LIMIT : sgb_layers_advance(context, &layers);
        if (status == SGB_LIMIT) {
            sgb_text_printf(&analysis->notes,
                            "The monomials are too many or too large to count past degree %u.\n",
                            layers.degree);
            analysis->last_degree = layers.degree;
            break;
        }
        SGB_TRY(status);
        fmpz_poly_set_coeff_ui(&analysis->columns, layers.degree, layers.monomials.count);
    }
    return SGB_OK;
}

static sgb_status predict_matrices(sgb_context *context, sgb_analysis *analysis,
                                   uint32_t max_degree)
{
    const int64_t bound = analysis->witness_degree_bound;
    const int64_t wanted = bound != SGB_NOT_COMPUTED ? SGB_MAX(bound, 1) : UNBOUNDED_LAST_DEGREE;
    analysis->last_degree = max_degree > 0 ? SGB_MIN(max_degree, MAX_SERIES_LENGTH - 1)
                                           : (uint32_t)SGB_MIN(wanted, MAX_LISTED_DEGREE);
    const sgb_polytope *polytope = analysis->polytope;
    if (polytope->has_series && polytope->is_normal && analysis->fills_polytope == true) {
        sgb_ehrhart_series(&analysis->columns, polytope, analysis->last_degree + 1);
    } else {
        SGB_TRY(count_columns(context, analysis));
    }
    fmpz_poly_struct *rows = &analysis->rows;
    for (size_t i = 0; i < analysis->embedding.system->count; i++) {
        const uint32_t degree = analysis->degrees[i];
        if (degree <= analysis->last_degree) {
            fmpz_poly_set_coeff_ui(rows, degree, fmpz_poly_get_coeff_ui(rows, degree) + 1);
        }
    }
    fmpz_poly_mullow(rows, rows, &analysis->columns, analysis->last_degree + 1);
    fmpz_poly_set(&analysis->coranks, &analysis->columns);
    return divide_by_system(context, &analysis->coranks, analysis);
}

static sgb_status find_degrees(sgb_context *context, sgb_analysis *analysis)
{
    const sgb_system *system = analysis->embedding.system;
    SGB_SCRATCH uint32_t *degrees = NULL;
    SGB_TRY(SGB_NEW(context, &degrees, system->monomials.count));
    SGB_TRY(SGB_NEW(context, &analysis->degrees, system->count));
    SGB_TRY(sgb_sparse_degrees(context, degrees, &analysis->embedding.support, &system->monomials));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; j < f.count; j++) {
            analysis->degrees[i] = SGB_MAX(analysis->degrees[i], degrees[f.terms[j].monomial]);
        }
    }
    return SGB_OK;
}

sgb_status sgb_analyze_degrees(sgb_context *context, sgb_analysis *analysis, uint32_t max_degree)
{
    SGB_TRY(find_degrees(context, analysis));
    SGB_TRY(find_bounds(context, analysis));
    SGB_TRY(predict_matrices(context, analysis, max_degree));
    return analysis->notes.status;
}
