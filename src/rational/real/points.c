#include "rational/real/points.h"

#include <limits.h>
#include <stdlib.h>

#include "rational/real/exact.h"
#include "rational/real/rational_roots.h"
#include "runtime/scheduler.h"

enum {
    /* Boxes are computed to so many bits more than they are rounded to, so that equal coordinates
     * nearly always get equal sides. And to at least so many, to show the short fractions. */
    GUARD_BITS = 24,
    FEWEST_BITS = 128,
    /* From that precision on, boxes lie 2 to this power times their size apart, so that the
     * decimals to which they round tell the points apart. */
    CLEARANCE_BITS = 12,
    /* Refining a root was measured to hold 48 numbers of its precision, most of them inside GMP's
     * products. A finished side holds its ends' four numbers, and the point's share of the form. */
    REFINING_NUMBERS = 64,
    SIDE_NUMBERS = 10,
};

typedef struct point {
    sgb_interval *box;
    const fmpq *rational; /* T, if it is that */
    sgb_root root;        /* otherwise */
    slong precision;
    bool is_due; /* its box is to be computed */

    sgb_interval form; /* its values on the box, and the clearance around them */
} point;

typedef struct search {
    sgb_real_solutions solutions;
    uint32_t variables;
    sgb_fractions rationals;
    sgb_level_sets *sets; /* of each variable */
    sgb_real_points all;  /* in the order in which the points were found */
    point *points;
    size_t count;
} search;

static void search_clear(search *self)
{
    for (size_t i = 0; i < self->count; i++) {
        fmpz_clear(&self->points[i].root.cell.index);
        fmpq_clear(&self->points[i].form.lower);
        fmpq_clear(&self->points[i].form.upper);
    }
    sgb_free(self->points);
    sgb_real_points_clear(&self->all);
    for (uint32_t v = 0; self->sets != NULL && v < self->variables; v++) {
        sgb_level_sets_clear(&self->sets[v]);
    }
    sgb_free(self->sets);
    sgb_fractions_clear(&self->rationals);
    fmpz_poly_clear(&self->solutions.derivative);
    fmpz_poly_clear(&self->solutions.irrational);
}

/* Each side starts as [0, 1], which only says that it is not exact. */
static sgb_status start_boxes(sgb_context *context, sgb_real_points *points, size_t count,
                              uint32_t variables)
{
    SGB_TRY(SGB_NEW(context, &points->boxes, count * variables));
    points->listed = count;
    points->variables = variables;
    for (size_t i = 0; i < count * variables; i++) {
        points->boxes[i] = (sgb_interval){{0, 1}, {1, 1}};
    }
    return SGB_OK;
}

/* GMP allocates all of this, so it is checked against the budget before any of it is needed. A root
 * is refined further by the bits that cancel, which are about as many as a coefficient has. */
static sgb_status require_room(sgb_runtime *runtime, const search *self, size_t roots,
                               uint32_t precision)
{
    const sgb_integer_polynomial *f = &self->solutions.derivative;
    const double bits = precision + (double)sgb_most_bits(f->coeffs, f->length) + FEWEST_BITS;
    const double refining =
        (double)SGB_MIN(roots, runtime->threads) * (double)(f->length + REFINING_NUMBERS) * bits;
    const double sides = (double)roots * self->variables * SIDE_NUMBERS * precision;
    return sgb_require_memory(runtime->context, (refining + sides) / CHAR_BIT,
                              "finding the points to this precision");
}

static sgb_status start_points(sgb_context *context, search *self, sgb_cells *cells,
                               uint32_t precision)
{
    const size_t rational = self->rationals.count, count = rational + cells->count;
    if (cells->count > 0) {
        SGB_TRY(sgb_arb_load(context, &self->solutions.arb));
    }
    SGB_TRY(start_boxes(context, &self->all, count, self->variables));
    SGB_TRY(SGB_NEW(context, &self->sets, self->variables));
    SGB_TRY(SGB_NEW(context, &self->points, count));
    self->count = count;
    for (size_t i = 0; i < count; i++) {
        point *own = &self->points[i];
        *own = (point){self->all.boxes + i * self->variables, .precision = precision,
                       .is_due = true, .form = {{0, 1}, {0, 1}}};
        if (i < rational) {
            own->rational = &self->rationals.at[i];
        } else {
            own->root.cell = cells->at[i - rational];
            cells->at[i - rational].index = 0;
        }
    }
    for (uint32_t v = 0; v < self->variables && cells->count > 0; v++) {
        SGB_SCOPED(sgb_fraction) value = {0, 1};
        const bool is_constant = sgb_variable_is_constant(&self->solutions, v, &value);
        for (size_t i = rational; is_constant && i < count; i++) {
            fmpq_set(&self->points[i].box[v].lower, &value);
            fmpq_set(&self->points[i].box[v].upper, &value);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status compute_box(void *argument, size_t index, sgb_worker *worker)
{
    const search *self = argument;
    sgb_context *context = worker->runtime->context;
    point *own = &self->points[index];
    if (!own->is_due) {
        return SGB_OK;
    }
    return own->rational != NULL
               ? sgb_box_exactly(context, own->box, &self->solutions, own->rational)
               : sgb_narrow_box(context, own->box, &self->solutions, &own->root,
                                SGB_MAX(own->precision, FEWEST_BITS) + GUARD_BITS);
}

static sgb_status find_exact_sides(void *argument, size_t variable, sgb_worker *worker)
{
    const search *self = argument;
    for (const point *own = self->points; own < self->points + self->count; own++) {
        if (own->is_due) {
            SGB_TRY(sgb_find_exact_side(worker->runtime->context, &self->sets[variable],
                                        &own->box[variable], &self->solutions, &own->root,
                                        (uint32_t)variable));
        }
    }
    return SGB_OK;
}

/* Rounds a box that has just been computed. It stays due if a coordinate is too small for it. */
static sgb_status finish_box(sgb_context *context, const search *self, point *own)
{
    const int64_t *form = self->solutions.parametrization->form;
    own->is_due = false;
    fmpq_zero(&own->form.lower);
    fmpq_zero(&own->form.upper);
    for (uint32_t v = 0; v < self->variables; v++) {
        sgb_interval *side = &own->box[v];
        if (!sgb_interval_is_exact(side) && fmpq_sgn(&side->lower) * fmpq_sgn(&side->upper) <= 0) {
            own->is_due = true;
        } else if (!sgb_interval_is_exact(side)) {
            sgb_round_interval(side, own->precision + 2);
        }
        const fmpq weight = {form[v], 1};
        fmpq_addmul(&own->form.lower, &weight, form[v] > 0 ? &side->lower : &side->upper);
        fmpq_addmul(&own->form.upper, &weight, form[v] > 0 ? &side->upper : &side->lower);
    }
    if (own->precision >= FEWEST_BITS) {
        SGB_SCOPED(sgb_fraction) clearance = {0, 1};
        fmpq_sub(&clearance, &own->form.upper, &own->form.lower);
        fmpq_mul_2exp(&clearance, &clearance, CLEARANCE_BITS);
        fmpq_sub(&own->form.lower, &own->form.lower, &clearance);
        fmpq_add(&own->form.upper, &own->form.upper, &clearance);
    }
    return sgb_poll(context);
}

static int compare_forms(const void *left, const void *right)
{
    return fmpq_cmp(&((const point *)left)->form.lower, &((const point *)right)->form.lower);
}

/* Boxes are disjoint if the form's values on them are. Returns whether any is due again. */
static bool mark_overlaps(search *self)
{
    point *points = self->points;
    bool is_any_due = false;
    qsort(points, self->count, sizeof *points, compare_forms);
    for (size_t i = 0, furthest = 0; i < self->count; i++) {
        if (i > 0 && fmpq_cmp(&points[furthest].form.upper, &points[i].form.lower) >= 0) {
            points[furthest].is_due = points[i].is_due = true;
        }
        furthest = fmpq_cmp(&points[i].form.upper, &points[furthest].form.upper) > 0 ? i : furthest;
    }
    for (size_t i = 0; i < self->count; i++) {
        points[i].precision += points[i].is_due ? points[i].precision / 2 + 4 : 0;
        is_any_due |= points[i].is_due;
    }
    return is_any_due;
}

static sgb_status compute_boxes(sgb_runtime *runtime, search *self)
{
    const double degree = (double)self->solutions.parametrization->degree;
    const double limbs = (degree + (double)self->points->precision) / 32;
    const double work = (double)self->count * degree * (self->variables + 20) * limbs * limbs;
    do {
        SGB_TRY(sgb_parallel_for(runtime, "boxes", self->count, work * SGB_LIMB_WORK, compute_box,
                                 self));
        SGB_TRY(sgb_parallel_for(runtime, "exact sides", self->variables, work, find_exact_sides,
                                 self));
        for (size_t i = 0; i < self->count; i++) {
            point *own = &self->points[i];
            if (own->is_due) {
                SGB_TRY(finish_box(runtime->context, self, own));
            }
        }
    } while (mark_overlaps(self));
    return SGB_OK;
}

static int compare_midpoints(const void *left, const void *right, void *variables)
{
    const sgb_interval *a = ((const point *)left)->box, *b = ((const point *)right)->box;
    SGB_SCOPED(sgb_fraction) of_a = {0, 1};
    SGB_SCOPED(sgb_fraction) of_b = {0, 1};
    for (uint32_t v = 0; v < *(const uint32_t *)variables && fmpq_equal(&of_a, &of_b); v++) {
        fmpq_add(&of_a, &a[v].lower, &a[v].upper);
        fmpq_add(&of_b, &b[v].lower, &b[v].upper);
    }
    return fmpq_cmp(&of_a, &of_b);
}

static sgb_status list_points(sgb_context *context, sgb_real_points *points, search *self,
                              size_t most)
{
    qsort_r(self->points, self->count, sizeof *self->points, compare_midpoints, &self->variables);
    SGB_TRY(start_boxes(context, points, SGB_MIN(self->count, most), self->variables));
    for (size_t i = 0; i < points->listed * self->variables; i++) {
        sgb_interval *side = &self->points[i / self->variables].box[i % self->variables];
        fmpq_swap(&points->boxes[i].lower, &side->lower);
        fmpq_swap(&points->boxes[i].upper, &side->upper);
    }
    return SGB_OK;
}

sgb_status sgb_find_real_points(sgb_runtime *runtime, sgb_real_points *points,
                                const sgb_rational_parametrization *parametrization,
                                uint32_t precision, size_t most)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(search) self = {.solutions.parametrization = parametrization,
                               .variables = parametrization->variables};
    SGB_SCOPED(sgb_cells) cells = {0};
    fmpz_poly_derivative(&self.solutions.derivative, &parametrization->eliminant);
    fmpz_poly_set(&self.solutions.irrational, &parametrization->eliminant);
    SGB_TRY(sgb_remove_rational_roots(context, &self.rationals, &self.solutions.irrational));
    SGB_TRY(sgb_isolate_roots(runtime, &cells, &self.solutions.irrational));
    *points = (sgb_real_points){self.rationals.count + cells.count, .variables = self.variables};
    sgb_note(context, "%zu real roots, %zu of them rational", points->count, self.rationals.count);
    if (points->count == 0 || most == 0) {
        return SGB_OK;
    }
    SGB_TRY(require_room(runtime, &self, cells.count, precision));
    SGB_TRY(start_points(context, &self, &cells, precision));
    SGB_TRY(compute_boxes(runtime, &self));
    return list_points(context, points, &self, most);
}
