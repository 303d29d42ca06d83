/* The supports are first made small. Products of simplices then have a formula, copies of one
 * polytope have its volume, and anything else is summed over its mixed cells. */
#include "groebner/walk/grading/mixed_volume.h"

#include <flint/ulong_extras.h>

#include "base/memory.h"
#include "groebner/walk/grading/grading.h"
#include "semigroup/polytope/mixed_cells.h"
#include "semigroup/polytope/triangulation.h"
#include "semigroup/weights.h"

enum {
    /* Forming one monomial and looking it up, in multiply-adds. */
    LOOKUP_COST = 1000,
};

typedef struct polytopes {
    uint32_t count;
    sgb_monomials *supports;
    sgb_system system; /* a polynomial on each */
    fmpz scale;        /* the mixed volume has been divided by this */
} polytopes;

static void polytopes_clear(polytopes *self)
{
    for (uint32_t j = 0; self->supports != NULL && j < self->count; j++) {
        sgb_monomials_clear(&self->supports[j]);
    }
    sgb_free(self->supports);
    sgb_system_clear(&self->system);
    fmpz_clear(&self->scale);
}

/* Fills the least exponent of each variable in a polynomial, and the gcd of its differences. */
static void measure(int64_t *least, ulong *steps, const sgb_system *system, size_t index,
                    bool with_origin)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    for (uint32_t v = 0; v < system->variables; v++) {
        const int64_t base =
            with_origin ? 0
                        : sgb_monomial_exponent(
                              sgb_monomials_at(&system->monomials, f.terms[0].monomial), v);
        least[v] = base;
        steps[v] = 0;
        for (size_t t = 0; t < f.count; t++) {
            const int64_t exponent =
                sgb_monomial_exponent(sgb_monomials_at(&system->monomials, f.terms[t].monomial), v);
            least[v] = SGB_MIN(least[v], exponent);
            steps[v] = n_gcd(steps[v], (ulong)(SGB_MAX(exponent, base) - SGB_MIN(exponent, base)));
        }
    }
}

/* Inserts the points of a polynomial, moved into the orthant and with each axis shrunk. */
static sgb_status insert_points(sgb_context *context, sgb_monomials *points,
                                const sgb_system *system, size_t index, bool with_origin,
                                const int64_t *least, const ulong *divisors)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, system->variables));
    for (size_t t = 0; t < f.count + with_origin; t++) {
        const sgb_monomial monomial =
            t < f.count ? sgb_monomials_at(&system->monomials, f.terms[t].monomial)
                        : (sgb_monomial){0};
        size_t count = 0;
        for (uint32_t v = 0; v < system->variables; v++) {
            const ulong exponent = (ulong)(sgb_monomial_exponent(monomial, v) - least[v]);
            if (exponent > 0 && exponent / divisors[v] > INT32_MAX) {
                return sgb_fail(context, SGB_LIMIT, "the exponents are too far apart");
            }
            if (exponent > 0) {
                factors[count++] = (sgb_factor){v, (int32_t)(exponent / divisors[v])};
            }
        }
        uint32_t number = 0;
        SGB_TRY(sgb_monomials_insert(context, points, (sgb_monomial){factors, count}, &number));
    }
    return sgb_poll(context);
}

static bool is_corner(sgb_monomial point, const int32_t *highest)
{
    for (size_t k = 0; k < point.count; k++) {
        if (point.factors[k].exponent != highest[point.factors[k].variable]) {
            return false;
        }
    }
    return true;
}

/* Keeps the points that are not midway between two others: all the vertices, and in a large support
 * few others. The search ends with `effort`. */
static sgb_status drop_midpoints(polytopes *self, sgb_context *context, uint32_t j,
                                 const sgb_monomials *points, double effort)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, 4 * (size_t)self->count));
    sgb_factor *mirror = factors + 2 * (size_t)self->count;
    SGB_SCRATCH int32_t *highest = NULL;
    SGB_TRY(SGB_NEW(context, &highest, self->count));
    for (size_t k = 0; k < points->entries[points->count - 1].end; k++) {
        const sgb_factor factor = points->factors[k];
        highest[factor.variable] = SGB_MAX(highest[factor.variable], factor.exponent);
    }
    for (uint32_t p = 0; p < points->count; p++) {
        const sgb_monomial own = sgb_monomials_at(points, p);
        const sgb_monomial twice = {factors, sgb_monomial_multiply(factors, own, own, 1)};
        bool is_midpoint = false;
        const uint32_t others =
            twice.count == SIZE_MAX || is_corner(own, highest) ? 0 : points->count;
        for (uint32_t q = 0; q < others && !is_midpoint && effort > 0; q++) {
            const size_t count =
                sgb_monomial_multiply(mirror, twice, sgb_monomials_at(points, q), -1);
            is_midpoint =
                q != p && sgb_monomials_find(points, (sgb_monomial){mirror, count}) != SGB_ABSENT;
            effort -= LOOKUP_COST;
        }
        if (!is_midpoint) {
            SGB_TRY(sgb_monomials_insert(context, &self->supports[j], own, &(uint32_t){0}));
            SGB_TRY(sgb_system_add_term(context, &self->system, own, 1));
        }
        SGB_TRY(sgb_poll(context));
    }
    return sgb_system_end_polynomial(context, &self->system);
}

/* The mixed volume is linear in each polytope, and along each axis. */
static sgb_status polytopes_init(sgb_context *context, polytopes *self, const sgb_system *system,
                                 bool with_origin, double effort)
{
    const size_t n = self->count = system->variables;
    SGB_SCRATCH int64_t *least = NULL;
    SGB_SCRATCH ulong *steps = NULL;
    SGB_SCRATCH ulong *axes = NULL;
    SGB_TRY(SGB_NEW(context, &self->supports, n));
    SGB_TRY(sgb_system_init_like(context, &self->system, system));
    SGB_TRY(SGB_NEW(context, &least, n * n));
    SGB_TRY(SGB_NEW(context, &steps, n * n));
    SGB_TRY(SGB_NEW(context, &axes, n));
    for (size_t j = 0; j < n; j++) {
        measure(least + j * n, steps + j * n, system, j, with_origin);
        for (size_t v = 0; v < n; v++) {
            axes[v] = n_gcd(axes[v], steps[j * n + v]);
        }
        SGB_TRY(sgb_poll(context));
    }
    fmpz_one(&self->scale);
    for (uint32_t j = 0; j < n; j++) {
        ulong *divisors = steps + j * n;
        ulong content = 0;
        for (size_t v = 0; v < n; v++) {
            content = n_gcd(content, divisors[v] / SGB_MAX(axes[v], 1));
        }
        for (size_t v = 0; v < n; v++) {
            divisors[v] = axes[v] * content;
        }
        fmpz_mul_ui(&self->scale, &self->scale, content);
        fmpz_mul_ui(&self->scale, &self->scale, axes[j]);
        SGB_SCOPED(sgb_monomials) points = {0};
        SGB_TRY(insert_points(context, &points, system, j, with_origin, least + j * n, divisors));
        SGB_TRY(drop_midpoints(self, context, j, &points, effort / (double)n));
    }
    return SGB_OK;
}

/* The largest dimension of a face of the product of simplices on which a polynomial may have no
 * term, or -1. Its own face there has more vertices than dimensions, and loses only the dimensions
 * of the groups that it does not involve. */
static double largest_face_missed(const sgb_grading *grading, size_t index)
{
    const sgb_system *system = grading->system;
    sgb_groups own = grading->groups;
    sgb_multidegree degree = grading->classes[grading->class_of[index]].degree;
    own.degrees = degree.in;
    const sgb_polynomial f = sgb_system_at(system, index);
    double missing = sgb_groups_vertex_count(&own);
    for (size_t t = 0; t < f.count; t++) {
        missing -=
            sgb_groups_has_vertex(&own, sgb_monomials_at(&system->monomials, f.terms[t].monomial));
    }
    for (uint32_t b = 0; missing > 0 && b < own.count; b++) {
        missing += degree.in[b] == 0 ? own.sizes[b] : 0;
    }
    return missing - 1;
}

/* Whether a generic system has the Bezout number of solutions in the torus. It does if over k of
 * its polynomials have a term on each proper face of dimension k, as it then has no solution there.
 */
static sgb_status test_spans_products(sgb_context *context, const sgb_grading *grading, bool *spans)
{
    const size_t n = grading->system->count;
    SGB_SCRATCH size_t *absent = NULL; /* per dimension, at most */
    SGB_TRY(SGB_NEW(context, &absent, n));
    *spans = true;
    for (size_t i = 0; i < n; i++) {
        const double largest = largest_face_missed(grading, i);
        for (size_t k = 0; k < n && (double)k <= largest; k++) {
            *spans &= n - ++absent[k] > k;
        }
    }
    return SGB_OK;
}

static sgb_status find_volume(sgb_context *context, fmpz_t volume, const polytopes *self,
                              double effort)
{
    const sgb_system *system = &self->system;
    SGB_SCOPED(sgb_grading) grading = {0};
    SGB_TRY(sgb_grading_init(context, &grading, system, SGB_SMALLEST_PRODUCT));
    bool spans = false;
    if (grading.obstacle == NULL) {
        SGB_TRY(test_spans_products(context, &grading, &spans));
    }
    if (spans) {
        SGB_TRY(sgb_grading_bezout(context, &grading, volume));
        if (fmpz_sgn(volume) >= 0) {
            return SGB_OK;
        }
    }
    if (self->count > 0 && system->term_count == (size_t)self->count * system->monomials.count) {
        const double most = effort / sgb_simplex_cost(self->count, system->monomials.count);
        SGB_SCOPED(sgb_triangulation) cells = {0};
        const sgb_status status =
            sgb_triangulate(context, &cells, self->count, &system->monomials,
                            (sgb_triangulation_limits){self->count, most, false});
        fmpz_set_ui(volume, cells.dimension == self->count ? cells.volume : 0);
        fmpz_mul_ui(volume, volume, cells.index);
        if (status != SGB_LIMIT || (double)cells.simplices > most) {
            return status;
        }
    }
    return sgb_sum_mixed_cells(context, volume, self->count, self->supports, effort);
}

/* Polytopes inside Q have the mixed volume of Q if at least k + 1 of them touch each proper face of
 * dimension k, since a generic system then has no solution there. That is so if they lack only a
 * few points of their union, as after a coefficient has happened to be zero. `filled` is then
 * initialised to the union, once for each. */
static sgb_status fill_gaps(sgb_context *context, sgb_system *filled, const sgb_system *system)
{
    const size_t size = system->monomials.count;
    SGB_SCRATCH uint32_t *holders = NULL;
    SGB_TRY(SGB_NEW(context, &holders, size));
    size_t most_lacked = 0;  /* points, by one polynomial */
    size_t most_lacking = 0; /* polynomials, one point */
    for (size_t t = 0; t < system->term_count; t++) {
        holders[system->terms[t].monomial]++;
    }
    for (size_t i = 0; i < system->count; i++) {
        most_lacked = SGB_MAX(most_lacked, size - sgb_system_at(system, i).count);
    }
    for (size_t m = 0; m < size; m++) {
        most_lacking = SGB_MAX(most_lacking, system->count - holders[m]);
    }
    if (most_lacked == 0 || most_lacked + most_lacking > system->count) {
        return SGB_OK;
    }
    SGB_TRY(sgb_system_init_like(context, filled, system));
    for (size_t i = 0; i < system->count; i++) {
        for (uint32_t m = 0; m < size; m++) {
            SGB_TRY(
                sgb_system_add_term(context, filled, sgb_monomials_at(&system->monomials, m), 1));
        }
        SGB_TRY(sgb_system_end_polynomial(context, filled));
    }
    return SGB_OK;
}

sgb_status sgb_mixed_volume(sgb_context *context, fmpz_t volume, const sgb_system *system,
                            bool with_origin, double effort)
{
    if ((double)system->term_count * system->variables * LOOKUP_COST > effort) {
        return sgb_fail(context, SGB_LIMIT, "too costly, with so many terms and variables");
    }
    SGB_SCOPED(polytopes) small = {0};
    SGB_SCOPED(sgb_system) filled = {0};
    SGB_TRY(fill_gaps(context, &filled, system));
    SGB_TRY(polytopes_init(context, &small, filled.count > 0 ? &filled : system, with_origin,
                           effort / 4));
    fmpz_zero(volume);
    if (!fmpz_is_zero(&small.scale)) {
        SGB_TRY(find_volume(context, volume, &small, effort));
    }
    fmpz_mul(volume, volume, &small.scale);
    return SGB_OK;
}
