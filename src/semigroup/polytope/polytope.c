#include "semigroup/polytope/polytope.h"

#include <inttypes.h>
#include <string.h>

#include "semigroup/polytope/normaliz.h"

/* At these sizes each takes up to a second, and megabytes to print. */
enum {
    MAX_NUMERATOR_DEGREE = 1000,
    MAX_EHRHART_DIMENSION = 600,
};

void sgb_polytope_clear(sgb_polytope *polytope)
{
    fmpz_clear(&polytope->volume);
    fmpz_poly_clear(&polytope->numerator);
    *polytope = (sgb_polytope){0};
}

static void multiply_by_binomial(fmpz_t product, ulong n, ulong k)
{
    fmpz_t binomial;
    fmpz_init(binomial);
    fmpz_bin_uiui(binomial, n, k);
    fmpz_mul(product, product, binomial);
    fmpz_clear(binomial);
}

/* Q is the series times (1 - t)^(n + 1), so its few terms need as few of the series. */
static void set_product_numerator(sgb_polytope *polytope, const sgb_groups *groups)
{
    const slong length = (slong)polytope->numerator_degree + 1;
    fmpz_t count;
    fmpz_poly_t denominator;
    fmpz_init(count);
    fmpz_poly_init(denominator);
    for (slong d = 0; d < length; d++) {
        fmpz_one(count);
        for (uint32_t b = 0; b < groups->count; b++) {
            const ulong size = groups->sizes[b];
            multiply_by_binomial(count, size + (ulong)d * groups->degrees[b], size);
        }
        fmpz_poly_set_coeff_fmpz(&polytope->numerator, d, count);
        fmpz_set_si(count, d % 2 == 0 ? 1 : -1);
        multiply_by_binomial(count, (ulong)polytope->dimension + 1, (ulong)d);
        fmpz_poly_set_coeff_fmpz(denominator, d, count);
    }
    fmpz_poly_mullow(&polytope->numerator, &polytope->numerator, denominator, length);
    fmpz_clear(count);
    fmpz_poly_clear(denominator);
}

sgb_status sgb_polytope_init_product(sgb_context *context, sgb_polytope *polytope,
                                     const sgb_groups *groups)
{
    *polytope = (sgb_polytope){.has_volume = true, .has_shape = true, .is_normal = true};
    fmpz_one(&polytope->volume);
    uint32_t first_interior = 1; /* the least multiple with an interior lattice point */
    for (uint32_t b = 0; b < groups->count; b++) {
        const uint32_t size = groups->sizes[b];
        const uint32_t degree = groups->degrees[b];
        if (degree == 0) {
            continue;
        }
        polytope->dimension += size;
        first_interior = SGB_MAX(first_interior, size / degree + 1);
        multiply_by_binomial(&polytope->volume, polytope->dimension, size);
        fmpz_t scale;
        fmpz_init_set_ui(scale, degree);
        fmpz_pow_ui(scale, scale, size);
        fmpz_mul(&polytope->volume, &polytope->volume, scale);
        fmpz_clear(scale);
    }
    polytope->numerator_degree = polytope->dimension + 1 - first_interior;
    if (polytope->numerator_degree > MAX_NUMERATOR_DEGREE) {
        return sgb_fail(context, SGB_LIMIT, "too costly, with a numerator of degree %" PRIu32,
                        polytope->numerator_degree);
    }
    set_product_numerator(polytope, groups);
    polytope->has_series = true;
    return SGB_OK;
}

/* The volume is asked for by itself, since it is often far cheaper than the series. */
sgb_status sgb_polytope_init_hull(sgb_context *context, sgb_polytope *polytope, uint32_t variables,
                                  const sgb_monomials *points)
{
    *polytope = (sgb_polytope){0};
    sgb_normaliz_question question = {variables, points, true, "Multiplicity"};
    SGB_SCOPED(sgb_text) volume = {.context = context};
    uint64_t rank = 0;
    SGB_TRY(sgb_normaliz_ask(&volume, &question));
    SGB_TRY(sgb_normaliz_read_count(&volume, "rank", &rank));
    /* Normaliz 3.11 writes a fraction, whose denominator is 1 for a lattice polytope. */
    const char *name =
        strstr(volume.data, " multiplicity_num ") ? "multiplicity_num" : "multiplicity";
    SGB_TRY(sgb_normaliz_read(&volume, name, &polytope->numerator));
    fmpz_poly_get_coeff_fmpz(&polytope->volume, &polytope->numerator, 0);
    polytope->dimension = (uint32_t)rank - 1;
    polytope->has_volume = true;

    question.goals = "HilbertSeries\nHilbertBasis";
    SGB_SCOPED(sgb_text) series = {.context = context};
    uint64_t generators = 0;
    uint64_t lattice_points = 0;
    SGB_TRY(sgb_normaliz_ask(&series, &question));
    SGB_TRY(sgb_normaliz_read_count(&series, "hilbert_basis_elements", &generators));
    SGB_TRY(sgb_normaliz_read_count(&series, "degree_1_elements", &lattice_points));
    SGB_TRY(sgb_normaliz_read(&series, "hilbert_series_num", &polytope->numerator));
    polytope->is_normal = generators == lattice_points;
    polytope->numerator_degree = (uint32_t)fmpz_poly_degree(&polytope->numerator);
    polytope->has_shape = polytope->has_series = true;
    return SGB_OK;
}

bool sgb_support_spans_product(const sgb_groups *groups, const sgb_monomials *support)
{
    double missing = sgb_groups_vertex_count(groups);
    for (uint32_t i = 0; i < support->count; i++) {
        missing -= sgb_groups_has_vertex(groups, sgb_monomials_at(support, i));
    }
    return missing == 0;
}

void sgb_ehrhart_series(fmpz_poly_t counts, const sgb_polytope *polytope, slong length)
{
    fmpz_t simplex_count;
    fmpz_init_set_ui(simplex_count, 1);
    fmpz_poly_zero(counts);
    for (slong d = 0; d < length; d++) {
        fmpz_poly_set_coeff_fmpz(counts, d, simplex_count);
        fmpz_mul_ui(simplex_count, simplex_count, (ulong)d + 1 + polytope->dimension);
        fmpz_divexact_ui(simplex_count, simplex_count, (ulong)d + 1);
    }
    fmpz_poly_mullow(counts, counts, &polytope->numerator, length);
    fmpz_clear(simplex_count);
}

/* The sum of Q_k binomial(d + n - k, n). */
sgb_status sgb_ehrhart_polynomial(sgb_context *context, fmpq_poly_t polynomial,
                                  const sgb_polytope *polytope)
{
    if (polytope->dimension > MAX_EHRHART_DIMENSION) {
        return sgb_fail(context, SGB_LIMIT, "too costly, in dimension %" PRIu32,
                        polytope->dimension);
    }
    const slong n = polytope->dimension;
    fmpz_poly_t sum;
    fmpz_poly_t falling; /* (d + n - k) ... (d + 1 - k) */
    fmpz_poly_t linear;
    fmpz_poly_init(sum);
    fmpz_poly_init(falling);
    fmpz_poly_init(linear);
    fmpz_poly_one(falling);
    fmpz_poly_set_coeff_si(linear, 1, 1);
    for (slong j = 1; j <= n; j++) {
        fmpz_poly_set_coeff_si(linear, 0, j);
        fmpz_poly_mul(falling, falling, linear);
    }
    for (slong k = 0; k < fmpz_poly_length(&polytope->numerator); k++) {
        fmpz_poly_scalar_addmul_fmpz(sum, falling,
                                     fmpz_poly_get_coeff_ptr(&polytope->numerator, k));
        fmpz_poly_set_coeff_si(linear, 0, -k);
        fmpz_poly_mul(falling, falling, linear);
        fmpz_poly_set_coeff_si(linear, 0, n - k);
        fmpz_poly_div(falling, falling, linear);
    }
    fmpz_t factorial;
    fmpz_init(factorial);
    fmpz_fac_ui(factorial, (ulong)n);
    fmpq_poly_set_fmpz_poly(polynomial, sum);
    fmpq_poly_scalar_div_fmpz(polynomial, polynomial, factorial);
    fmpz_clear(factorial);
    fmpz_poly_clear(sum);
    fmpz_poly_clear(falling);
    fmpz_poly_clear(linear);
    return sgb_poll(context);
}
