/* The dimensions are the semigroup's Hilbert series times (1 - t)^equations. Its first terms are
 * counted. The others are those of the Ehrhart series, which is right if the semigroup is normal.
 * Failing that, the quadratic relations are supposed to behave as generic quadrics. */
#include "groebner/walk/grading/sparse.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/walk/grading/route.h"
#include "semigroup/polytope/triangulation.h"

/* Counting monomials may take some tens of microseconds, and a share of the walk's cost. */
static const double least_counting = 1e6;
static const double counting_share = 0.02;

/* Listing the product of two monomials, per ordered pair, in multiply-adds. */
static const double pair_cost = 1500;

void sgb_sparse_grading_clear(sgb_sparse_grading *grading)
{
    sgb_free(grading->quadrics);
    *grading = (sgb_sparse_grading){0};
}

double sgb_sparse_step_cost(const double *dimensions)
{
    /* The staircase fills the columns of the last few variables, and each starts a new product. */
    const double ratio = (dimensions[2] - dimensions[1]) / fmax(dimensions[1] - dimensions[0], 1);
    const double columns = dimensions[2] + fmax(dimensions[2] - dimensions[1], 0) * (ratio + 1) / 2;
    const double rank = fmax(columns - dimensions[3], 0);
    return sgb_step_cost(INFINITY, dimensions[1], dimensions[2], dimensions[3]) +
           rank * columns * (rank / 2 + dimensions[2] / 2);
}

static double quadrics_cost(const sgb_sparse_grading *grading)
{
    const double variables = grading->dimensions[1];
    const double columns = variables * (variables + 1) / 2;
    const double quadrics = fmin((double)grading->quadric_count, columns);
    return quadrics * columns * (quadrics / 2 + SGB_WALK_ENTRY_COST);
}

static double macaulay_cost(const sgb_sparse_grading *grading)
{
    const double size = grading->support->count;
    const double variables = grading->dimensions[1];
    const double columns = size * (size + 1) / 2 - (double)grading->quadric_count;
    const double rows = (double)grading->equations * size;
    const double entries = variables * variables * grading->dimensions[2];
    return size * size * pair_cost + rows * columns * (fmin(rows, columns) + SGB_WALK_ENTRY_COST) +
           entries * (2 * variables + grading->dimensions[2] / 2 + 4 * SGB_WALK_ENTRY_COST);
}

bool sgb_prefers_macaulay(const sgb_sparse_grading *grading)
{
    return macaulay_cost(grading) < quadrics_cost(grading);
}

double sgb_second_degree_cost(const sgb_sparse_grading *grading)
{
    return fmin(quadrics_cost(grading), macaulay_cost(grading));
}

static double walk_cost(const sgb_sparse_grading *grading, uint32_t last)
{
    const double equations = (double)grading->equations;
    double cost = equations * grading->support->count * (equations / 2 + SGB_WALK_ENTRY_COST) +
                  sgb_second_degree_cost(grading);
    for (uint32_t d = 3; d <= last; d++) {
        cost += sgb_sparse_step_cost(grading->dimensions + d - 3);
    }
    return cost;
}

/* Multiplies the first terms of a series by (1 - t^degree)^power. */
static void multiply_series(double *series, size_t length, size_t degree, double power)
{
    for (size_t d = length; d-- > 0;) {
        double binomial = 1;
        for (size_t j = 1; j * degree <= d; j++) {
            binomial = -binomial * (power - (double)j + 1) / (double)j;
            series[d] += binomial * series[d - j * degree];
        }
    }
}

/* Takes the series from degree `first` on, up to where it ends: at 1, or by repeating a value. */
static void follow_series(sgb_sparse_grading *grading, const double *series, uint32_t first,
                          uint32_t length)
{
    grading->cost = INFINITY;
    for (uint32_t d = first; d < length && series[d] < SGB_LARGEST_DIMENSION; d++) {
        grading->dimensions[d] = fmax(round(series[d]), 1);
        grading->last = d;
        if (series[d] < 1.5 || fabs(series[d] - grading->dimensions[d - 1]) < 0.5) {
            grading->cost = walk_cost(grading, d);
            return;
        }
    }
}

static void suppose_generic_quadrics(sgb_sparse_grading *grading, double *series)
{
    memset(series, 0, (SGB_MAX_SPARSE_DEGREE + 1) * sizeof *series);
    series[0] = 1;
    /* A complete intersection ends by this degree, and more quadrics end sooner. */
    const size_t length = (size_t)fmin(grading->dimensions[1] + 2, SGB_MAX_SPARSE_DEGREE + 1);
    multiply_series(series, length, 2, (double)grading->quadric_count);
    multiply_series(series, length, 1, -grading->dimensions[1]);
    follow_series(grading, series, 2, (uint32_t)length);
}

/* Fails with SGB_LIMIT if the polytope is too large, or has more dimensions than equations. */
static sgb_status use_ehrhart_series(sgb_context *context, sgb_sparse_grading *grading,
                                     double *series, uint32_t variables, double effort,
                                     double rival)
{
    const double cell_cost = sgb_simplex_cost(variables, grading->support->count);
    const bool is_square = grading->equations <= variables;
    const double affordable = effort / cell_cost;
    const double most = fmin(affordable, is_square ? cbrt(rival) * 2 : INFINITY);
    SGB_SCOPED(sgb_triangulation) cells = {0};
    const sgb_status status =
        sgb_triangulate(context, &cells, variables, grading->support,
                        (sgb_triangulation_limits){grading->equations, most, true});
    grading->is_provisional |= status == SGB_LIMIT &&
                               (cells.volume == 0 || (double)cells.volume > affordable) &&
                               cells.dimension <= grading->equations;
    grading->is_underdetermined = cells.dimension > grading->equations;
    SGB_TRY(status);
    const size_t length = SGB_MIN((size_t)cells.dimension + 3, SGB_MAX_SPARSE_DEGREE + 1);
    memset(series, 0, (SGB_MAX_SPARSE_DEGREE + 1) * sizeof *series);
    memcpy(series, cells.numerator, SGB_MIN(cells.dimension + 1, length) * sizeof *series);
    multiply_series(series, length, 1, (double)grading->equations - cells.dimension - 1);
    follow_series(grading, series, 2, (uint32_t)length);
    return SGB_OK;
}

/* Counts the monomials of further degrees while that is cheap, and corrects the dimensions. Clears
 * *agrees if `series` turns out to be wrong. */
static sgb_status count_monomials(sgb_context *context, sgb_sparse_grading *grading,
                                  const double *series, double effort, bool *agrees)
{
    const double size = grading->support->count;
    double counts[SGB_MAX_SPARSE_DEGREE + 1] = {
        1, size, size * (size + 1) / 2 - (double)grading->quadric_count};
    SGB_SCOPED(sgb_words) words = {0};
    for (uint32_t d = 2; d <= SGB_MAX_SPARSE_DEGREE; d++) {
        double exact[SGB_MAX_SPARSE_DEGREE + 1];
        memcpy(exact, counts, sizeof exact);
        multiply_series(exact, (size_t)d + 1, 1, (double)grading->equations);
        if (!*agrees || fabs(fmax(exact[d], 1) - fmax(series[d], 1)) > 0.5) {
            *agrees = false;
            const double estimate = grading->cost;
            const uint32_t last = grading->last;
            const double goal = grading->dimensions[last];
            follow_series(grading, exact, d, d + 1);
            if (!isfinite(grading->cost) && isfinite(estimate)) {
                grading->last = SGB_MAX(last, SGB_MIN(d + 1, SGB_MAX_SPARSE_DEGREE));
                grading->dimensions[grading->last] = goal;
                grading->cost = walk_cost(grading, grading->last);
            }
        }
        grading->trusted = d;
        const double budget = fmin(least_counting + counting_share * grading->cost, effort / 2);
        if (d >= grading->last && (isfinite(grading->cost) || exact[d] >= SGB_LARGEST_DIMENSION)) {
            break;
        }
        if (words.support == NULL && size * size * size * SGB_WALK_ENTRY_COST > budget) {
            break; /* not even degree 3 is affordable */
        }
        if (words.support == NULL) {
            SGB_TRY(sgb_words_init(context, &words, grading->support));
        }
        while (words.degree <= d && sgb_words_next_cost(&words) <= budget) {
            SGB_TRY(sgb_words_advance(context, &words, false));
        }
        if (words.degree <= d) {
            grading->is_provisional |= !isfinite(grading->cost);
            break;
        }
        counts[d + 1] = (double)words.layers[d + 1].count;
    }
    return SGB_OK;
}

sgb_status sgb_sparse_grading_init(sgb_context *context, sgb_sparse_grading *grading,
                                   const sgb_monomials *support, uint32_t variables,
                                   size_t equations, double effort, double rival)
{
    const size_t left = support->count - SGB_MIN(equations, support->count - 1);
    *grading = (sgb_sparse_grading){support, equations, .dimensions = {1, (double)left},
                                    .trusted = 1, .last = 1};
    grading->cost = walk_cost(grading, 1);
    if (left == 1) {
        return SGB_OK;
    }
    /* Twice as many as could be independent. */
    SGB_TRY(sgb_find_coincidences(context, &grading->quadrics, &grading->quadric_count, support,
                                  left * (left + 1)));
    double series[SGB_MAX_SPARSE_DEGREE + 1];
    suppose_generic_quadrics(grading, series);
    if (grading->quadric_count == left * (left + 1) || walk_cost(grading, 2) > rival) {
        grading->trusted = 2;
        return SGB_OK;
    }
    /* A system with equations to spare ends early, where counting is cheaper than triangulating. */
    bool agrees = true;
    if (equations > variables) {
        SGB_TRY(count_monomials(context, grading, series, effort, &agrees));
        if (isfinite(grading->cost) && (agrees || grading->trusted == grading->last)) {
            grading->trusted = grading->last;
            return SGB_OK;
        }
    }
    sgb_sparse_grading normal = *grading;
    const sgb_status status =
        use_ehrhart_series(context, &normal, series, variables, effort, rival);
    grading->is_provisional = normal.is_provisional;
    grading->is_underdetermined = normal.is_underdetermined;
    if (status == SGB_LIMIT) {
        /* Generic quadrics would end too early if the polytope is merely large. */
        grading->cost = equations > variables ? grading->cost : INFINITY;
        grading->last = isfinite(grading->cost) ? grading->last : grading->trusted;
        return SGB_OK;
    }
    SGB_TRY(status);
    *grading = normal;
    agrees = true;
    SGB_TRY(count_monomials(context, grading, series, grading->cost < rival ? effort : 0, &agrees));
    grading->trusted = agrees ? grading->last : grading->trusted;
    return SGB_OK;
}

void sgb_sparse_grading_describe(char *text, size_t size, const sgb_sparse_grading *grading)
{
    enum {
        MOST_SHOWN = 12
    };
    text[0] = '\0';
    for (uint32_t d = 1; d <= grading->last; d++) {
        const size_t used = strlen(text);
        if (d == 1 || d == grading->last || grading->last <= MOST_SHOWN) {
            snprintf(text + used, size - used, "%s(%" PRIu32 ") %.0f", d > 1 ? " > " : "", d,
                     grading->dimensions[d]);
        } else if (d == 2) {
            snprintf(text + used, size - used, " > ...");
        }
    }
}
