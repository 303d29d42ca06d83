#include "solve/lift/lift.h"

#include <stdlib.h>
#include <string.h>

#include "solve/lift/binomials.h"
#include "solve/lift/cover.h"

void sgb_lifts_clear(sgb_lifts *lifts)
{
    sgb_integer_clear(&lifts->count);
    sgb_integer_clear(&lifts->sheets);
    sgb_integer_clear(&lifts->degree);
    sgb_free(lifts->rows);
    sgb_monomials_clear(&lifts->words);
    *lifts = (sgb_lifts){0};
}

static size_t row_width(const sgb_lifts *lifts)
{
    return (size_t)lifts->system->variables + 1;
}

static int compare_points(const void *a, const void *b, void *lifts)
{
    const sgb_residue *x = a;
    const sgb_residue *y = b;
    for (uint32_t i = 0; i < ((const sgb_lifts *)lifts)->system->variables; i++) {
        if (x[i] != y[i]) {
            return x[i] < y[i] ? -1 : 1;
        }
    }
    return 0;
}

static void keep_smallest(sgb_lifts *lifts)
{
    if (lifts->row_count > 1) {
        qsort_r(lifts->rows, lifts->row_count, row_width(lifts) * sizeof *lifts->rows,
                compare_points, lifts);
    }
    lifts->is_full = lifts->row_count >= lifts->limit;
    lifts->row_count = SGB_MIN(lifts->row_count, lifts->limit);
}

/* Lists a point of the fibre over `values`, unless `limit` smaller ones are known. Every monomial
 * of the system is a product of generators, so a point that gives them these values passes the
 * substitution that the fibre has passed. */
static sgb_status list_point(sgb_lifts *lifts, const sgb_residue *point, uint32_t dimension,
                             const sgb_residue *values)
{
    const size_t width = row_width(lifts);
    if (lifts->limit == 0 ||
        (lifts->is_full &&
         compare_points(point, lifts->rows + (lifts->limit - 1) * width, lifts) > 0)) {
        return SGB_OK;
    }
    const sgb_monomials *generators = &lifts->semigroup->generators;
    for (uint32_t g = 0; g < generators->count; g++) {
        const sgb_monomial generator = sgb_monomials_at(generators, g);
        if (sgb_monomial_value(generator, point, &lifts->system->field) != values[g]) {
            return sgb_fail(lifts->context, SGB_FAILED, "a lifted point has left its fibre");
        }
    }
    SGB_TRY(SGB_GROW(lifts->context, &lifts->rows, &lifts->row_capacity,
                     (lifts->row_count + 1) * width));
    sgb_residue *row = lifts->rows + lifts->row_count++ * width;
    memcpy(row, point, (width - 1) * sizeof *row);
    row[width - 1] = dimension;
    if (lifts->row_count / 2 >= lifts->limit) {
        keep_smallest(lifts);
    }
    return sgb_poll(lifts->context);
}

typedef struct fibre {
    bool is_empty; /* over the algebraic closure */
    sgb_cover zeros;
    sgb_binomials units;
    uint32_t unit_dimension;
} fibre;

static void fibre_clear(fibre *self)
{
    sgb_cover_clear(&self->zeros);
    sgb_binomials_clear(&self->units);
}

static sgb_status fibre_init(const sgb_lifts *lifts, fibre *self, const sgb_residue *values)
{
    const uint32_t variables = lifts->system->variables;
    const sgb_monomials *generators = &lifts->semigroup->generators;
    SGB_TRY(
        sgb_cover_init(lifts->context, &self->zeros, variables, lifts->torus, generators, values));
    if (self->zeros.exists) {
        SGB_TRY(sgb_binomials_solve(lifts->context, &self->units, &lifts->system->field, variables,
                                    generators, values));
    }
    self->is_empty = !self->units.solvable;
    for (uint32_t v = 0; v < variables; v++) {
        self->unit_dimension += self->zeros.roles[v] == SGB_ROLE_UNIT;
    }
    self->unit_dimension -= self->units.rank;
    return SGB_OK;
}

static sgb_status update_verdict(sgb_lifts *lifts, const fibre *self)
{
    uint32_t free_variables = 0;
    SGB_TRY(sgb_cover_dimension(lifts->context, &self->zeros, lifts->system, &free_variables));
    lifts->dimension = SGB_MAX(lifts->dimension, self->unit_dimension + free_variables);
    const bool finite = self->zeros.is_finite && self->unit_dimension == 0;
    lifts->verdict = SGB_MAX(lifts->verdict, finite ? SGB_FINITELY_MANY : SGB_INFINITELY_MANY);
    fmpz_mul(&lifts->sheets, &self->units.index, &self->zeros.multiplicity);
    return SGB_OK;
}

/* Substitution. The system is constant on a fibre, so any point of it decides. Without one over
 * the field, the generators' values stand in: they satisfy the semigroup's relations since they
 * lift.
 */
static sgb_status solves_system(sgb_lifts *lifts, const fibre *self, const sgb_residue *values,
                                bool *solves)
{
    const sgb_system *system = lifts->system;
    if (fmpz_is_zero(&self->units.count)) {
        if (lifts->words.count == 0) {
            SGB_TRY(sgb_semigroup_factor(lifts->context, lifts->semigroup, &system->monomials,
                                         &lifts->words));
        }
        sgb_system in_generators = *system;
        in_generators.monomials = lifts->words;
        return sgb_system_vanishes_at(lifts->context, &in_generators, values, solves);
    }
    SGB_SCRATCH sgb_residue *point = NULL;
    SGB_TRY(SGB_NEW(lifts->context, &point, system->variables));
    for (uint32_t v = 0; v < system->variables; v++) {
        point[v] = self->zeros.roles[v] == SGB_ROLE_UNIT ? self->units.points.point[v] : 0;
    }
    return sgb_system_vanishes_at(lifts->context, system, point, solves);
}

/* Lists one point of each component of the fibre, with its free variables at 1. */
static sgb_status list_fibre(sgb_lifts *lifts, fibre *self, const sgb_residue *values)
{
    const uint32_t variables = lifts->system->variables;
    SGB_SCRATCH sgb_residue *points = NULL;
    size_t count = 0;
    SGB_TRY(sgb_coset_list(lifts->context, &self->units.points, lifts->limit, &points, &count));
    for (size_t listed = 0; listed < lifts->limit; listed += count) {
        bool found = false;
        SGB_TRY(sgb_cover_next(lifts->context, &self->zeros, &found));
        if (!found) {
            break;
        }
        for (size_t i = 0; i < count; i++) {
            sgb_residue *point = points + i * variables;
            uint32_t dimension = self->unit_dimension;
            for (uint32_t v = 0; v < variables; v++) {
                const sgb_role role = self->zeros.roles[v];
                point[v] = role == SGB_ROLE_UNIT ? point[v] : role == SGB_ROLE_FREE;
                dimension += role == SGB_ROLE_FREE;
            }
            SGB_TRY(list_point(lifts, point, dimension, values));
        }
    }
    return SGB_OK;
}

/* Counts the fibre whose degree is lifts->sheets. */
static void count_fibre(sgb_lifts *lifts, const fmpz *rational_points)
{
    const bool known =
        !fmpz_is_zero(&lifts->sheets) && (lifts->fibres == 0 || !fmpz_is_zero(&lifts->degree));
    fmpz_add(&lifts->degree, &lifts->degree, &lifts->sheets);
    fmpz_mul_ui(&lifts->degree, &lifts->degree, known);
    fmpz_add(&lifts->count, &lifts->count, rational_points);
    lifts->fibres++;
}

/* In the polynomial ring the values are the point. */
static sgb_status add_coordinates(sgb_lifts *lifts, const sgb_residue *point, bool *refuted)
{
    for (uint32_t v = 0; lifts->torus && v < lifts->system->variables; v++) {
        if (point[v] == 0) {
            return SGB_OK;
        }
    }
    bool solves = false;
    SGB_TRY(sgb_system_vanishes_at(lifts->context, lifts->system, point, &solves));
    *refuted = !solves;
    if (!solves) {
        return SGB_OK;
    }
    lifts->verdict = SGB_FINITELY_MANY;
    fmpz_one(&lifts->sheets);
    count_fibre(lifts, &lifts->sheets);
    return list_point(lifts, point, 0, point);
}

sgb_status sgb_lift_point(sgb_lifts *lifts, const sgb_residue *values, bool *refuted)
{
    *refuted = false;
    if (lifts->semigroup->is_polynomial_ring) {
        return add_coordinates(lifts, values, refuted);
    }
    SGB_SCOPED(fibre) self = {0};
    SGB_TRY(fibre_init(lifts, &self, values));
    if (self.is_empty) {
        return SGB_OK;
    }
    bool solves = false;
    SGB_TRY(solves_system(lifts, &self, values, &solves));
    *refuted = !solves;
    if (!solves) {
        return SGB_OK;
    }
    SGB_TRY(update_verdict(lifts, &self));
    count_fibre(lifts, &self.units.count);
    return fmpz_is_zero(&self.units.count) ? SGB_OK : list_fibre(lifts, &self, values);
}

sgb_status sgb_lift_solution(sgb_lifts *lifts, const sgb_residue *values)
{
    bool refuted = false;
    SGB_TRY(sgb_lift_point(lifts, values, &refuted));
    return refuted
               ? sgb_fail(lifts->context, SGB_FAILED, "a point of the quotient fails substitution")
               : SGB_OK;
}

sgb_status sgb_lift_pattern(sgb_lifts *lifts, const sgb_residue *pattern)
{
    /* Values of 0 and 1 alone satisfy every binomial relation among the units. */
    SGB_SCRATCH sgb_residue *values = NULL;
    SGB_TRY(SGB_NEW(lifts->context, &values, lifts->semigroup->generators.count));
    for (uint32_t g = 0; g < lifts->semigroup->generators.count; g++) {
        values[g] = pattern[g] != 0;
    }
    SGB_SCOPED(fibre) self = {0};
    SGB_TRY(fibre_init(lifts, &self, values));
    return self.is_empty ? SGB_OK : update_verdict(lifts, &self);
}

static sgb_status describe_families(const sgb_lifts *lifts, sgb_answer *answer)
{
    const sgb_monomials *generators = &lifts->semigroup->generators;
    SGB_TRY(sgb_monomials_copy(lifts->context, &answer->monomials, generators));
    SGB_TRY(SGB_NEW(lifts->context, &answer->monomial_values, answer->listed * generators->count));
    SGB_TRY(SGB_NEW(lifts->context, &answer->family_dimensions, answer->listed));
    for (size_t i = 0; i < answer->listed; i++) {
        const sgb_residue *row = lifts->rows + i * row_width(lifts);
        answer->family_dimensions[i] = (uint32_t)row[lifts->system->variables];
        for (uint32_t g = 0; g < generators->count; g++) {
            answer->monomial_values[i * generators->count + g] =
                sgb_monomial_value(sgb_monomials_at(generators, g), row, &lifts->system->field);
        }
    }
    return SGB_OK;
}

sgb_status sgb_lifts_finish(sgb_lifts *lifts, sgb_answer *answer)
{
    const size_t variables = lifts->system->variables;
    keep_smallest(lifts);
    answer->verdict = lifts->verdict;
    answer->dimension = lifts->verdict == SGB_NO_SOLUTION ? -1 : (int32_t)lifts->dimension;
    answer->listed = lifts->row_count;
    SGB_TRY(SGB_NEW(lifts->context, &answer->points, answer->listed * variables));
    for (size_t i = 0; i < answer->listed; i++) {
        memcpy(answer->points + i * variables, lifts->rows + i * row_width(lifts),
               variables * sizeof *answer->points);
    }
    if (lifts->verdict == SGB_INFINITELY_MANY) {
        return describe_families(lifts, answer);
    }
    return sgb_answer_set_count(lifts->context, answer, &lifts->count);
}

sgb_status sgb_answer_set_count(sgb_context *context, sgb_answer *answer, const sgb_integer *count)
{
    SGB_TRY(SGB_NEW(context, &answer->count, fmpz_sizeinbase(count, 10) + 2));
    fmpz_get_str(answer->count, 10, count);
    return SGB_OK;
}
