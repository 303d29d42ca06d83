#include "rational/real/points.h"

#include <limits.h>
#include <stdlib.h>

#include "rational/real/exact.h"
#include "rational/real/lacunary.h"
#include "rational/real/signs.h"
#include "runtime/scheduler.h"

enum {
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
    sgb_judgement judgement;

    sgb_interval form; /* its values on the box, and the clearance around them */
} point;

typedef struct search {
    sgb_real_solutions solutions;
    uint32_t variables;
    sgb_fractions rationals;
    sgb_level_sets *sets; /* of each variable */
    sgb_sign_tests signs;
    sgb_boxes all; /* in the order in which the points were found */
    point *points;
    size_t count;
} search;

static void search_clear(search *self)
{
    for (size_t i = 0; i < self->count; i++) {
        fmpz_clear(&self->points[i].root.cell.index);
        sgb_interval_clear(&self->points[i].form);
    }
    sgb_free(self->points);
    sgb_boxes_clear(&self->all);
    sgb_sign_tests_clear(&self->signs);
    for (uint32_t v = 0; self->sets != NULL && v < self->variables; v++) {
        sgb_level_sets_clear(&self->sets[v]);
    }
    sgb_free(self->sets);
    sgb_fractions_clear(&self->rationals);
    fmpz_poly_clear(&self->solutions.derivative);
    fmpz_poly_clear(&self->solutions.irrational);
}

/* GMP allocates all of this, so it is checked against the budget before any of it is needed. A root
 * is refined further by the bits that cancel, which are about as many as a coefficient has. */
static sgb_status require_room(sgb_runtime *runtime, const search *self, size_t roots,
                               uint32_t precision)
{
    const sgb_integer_polynomial *f = &self->solutions.derivative;
    const double bits =
        precision + (double)sgb_most_bits(f->coeffs, f->length) + SGB_FEWEST_BOX_BITS;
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
    SGB_TRY(sgb_boxes_init(context, &self->all, count, self->variables, false));
    SGB_TRY(SGB_NEW(context, &self->sets, self->variables));
    SGB_TRY(SGB_NEW(context, &self->points, count));
    self->count = count;
    for (size_t i = 0; i < count; i++) {
        point *own = &self->points[i];
        *own = (point){sgb_box_at(&self->all, i), .precision = precision, .is_due = true,
                       .form = SGB_ZERO_INTERVAL};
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
                                SGB_MAX(own->precision, SGB_FEWEST_BOX_BITS) + SGB_GUARD_BITS);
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

/* Rounds a box that has just been computed. It stays due if a coordinate is too small for it, or a
 * condition too close. */
static sgb_status finish_box(sgb_context *context, search *self, point *own)
{
    own->is_due = false;
    for (sgb_interval *side = own->box; side < own->box + self->variables; side++) {
        if (!sgb_interval_is_exact(side) && sgb_interval_holds_zero(side)) {
            own->is_due = true;
        } else if (!sgb_interval_is_exact(side)) {
            sgb_round_interval(side, own->precision + 2);
        }
    }
    sgb_bound_form(&own->form, self->solutions.parametrization, own->box, 1, own->precision);
    if (!own->is_due && own->judgement == SGB_NEEDS_SMALLER_BOX) {
        SGB_TRY(sgb_judge_signs(context, &own->judgement, &self->signs, &self->solutions, own->box,
                                &own->root));
        own->is_due = own->judgement == SGB_NEEDS_SMALLER_BOX;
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

/* Those that fail a condition come last. */
static int compare_points(const void *left, const void *right, void *variables)
{
    const point *a = left, *b = right;
    if (a->judgement != b->judgement) {
        return a->judgement == SGB_MEETS_ALL ? -1 : 1;
    }
    return sgb_compare_boxes(a->box, b->box, *(const uint32_t *)variables);
}

/* Gives a layer's multiplicity to its points. A cell may hold rational roots of Q besides its own,
 * so those are taken out first. */
static sgb_status mark_layer(sgb_context *context, sgb_boxes *points, const search *self,
                             const struct sgb_root_layer *layer)
{
    SGB_SCOPED(sgb_integer_polynomial) irrational = {0};
    SGB_SCOPED(sgb_fraction) value = {0, 1};
    fmpz_poly_gcd(&irrational, &layer->divisor, &self->solutions.irrational);
    for (size_t i = 0; i < points->listed; i++) {
        const point *own = &self->points[i];
        bool is_root = false;
        if (own->rational != NULL) {
            fmpz_poly_evaluate_fmpq(&value, &layer->divisor, own->rational);
            is_root = fmpq_is_zero(&value);
        } else {
            SGB_TRY(
                sgb_is_root_of(context, &self->solutions.arb, &own->root, &irrational, &is_root));
        }
        if (is_root) {
            points->multiplicities[i] = layer->multiplicity;
        }
    }
    return SGB_OK;
}

static sgb_status list_points(sgb_context *context, sgb_boxes *points, search *self,
                              const sgb_point_request *request, uint32_t sides)
{
    qsort_r(self->points, self->count, sizeof *self->points, compare_points, &self->variables);
    size_t count = 0;
    while (count < self->count && self->points[count].judgement == SGB_MEETS_ALL) {
        count++;
    }
    const sgb_root_layers *layers = request->layers;
    SGB_TRY(sgb_boxes_init(context, points, SGB_MIN(count, request->most), sides, layers != NULL));
    points->count = count;
    for (size_t i = 0; i < points->listed * sides; i++) {
        sgb_interval *side = &self->points[i / sides].box[i % sides];
        fmpq_swap(&points->at[i].lower, &side->lower);
        fmpq_swap(&points->at[i].upper, &side->upper);
    }
    for (size_t i = 0; layers != NULL && i < layers->count; i++) {
        SGB_TRY(mark_layer(context, points, self, &layers->at[i]));
    }
    return SGB_OK;
}

/* Sets the rational roots of Q apart, and gives each other real one a cell. */
static sgb_status find_roots(sgb_runtime *runtime, search *self, sgb_cells *cells)
{
    sgb_context *context = runtime->context;
    const sgb_integer_polynomial *eliminant = &self->solutions.parametrization->eliminant;
    sgb_integer_polynomial *irrational = &self->solutions.irrational;
    fmpz_poly_derivative(&self->solutions.derivative, eliminant);
    fmpz_poly_set(irrational, eliminant);
    bool is_done = false;
    if (sgb_is_lacunary(eliminant)) {
        SGB_TRY(sgb_remove_lacunary_roots(context, &self->rationals, irrational));
        if (sgb_is_lacunary(irrational)) {
            SGB_TRY(
                sgb_isolate_lacunary(context, cells, &is_done, irrational, &(sgb_fractions){0}));
        } else {
            SGB_TRY(sgb_isolate_lacunary(context, cells, &is_done, eliminant, &self->rationals));
        }
    } else {
        SGB_TRY(sgb_remove_rational_roots(context, &self->rationals, irrational));
    }
    return is_done ? SGB_OK : sgb_isolate_roots(runtime, cells, irrational);
}

sgb_status sgb_find_real_points(sgb_runtime *runtime, sgb_boxes *points,
                                const sgb_point_request *request, const sgb_conditions *conditions)
{
    sgb_context *context = runtime->context;
    const sgb_rational_parametrization *parametrization = request->parametrization;
    SGB_SCOPED(search) self = {.solutions.parametrization = parametrization,
                               .variables = parametrization->variables};
    uint32_t sides = self.variables;
    if (conditions != NULL) {
        SGB_TRY(sgb_sign_tests_init(context, &self.signs, conditions));
        sides -= conditions->inverses;
    }
    SGB_SCOPED(sgb_cells) cells = {0};
    SGB_TRY(find_roots(runtime, &self, &cells));
    *points = (sgb_boxes){self.rationals.count + cells.count, .sides = sides};
    sgb_note(context, "%zu real roots, %zu of them rational", points->count, self.rationals.count);
    if (points->count == 0 || (request->most == 0 && self.signs.count == 0)) {
        return SGB_OK;
    }
    SGB_TRY(require_room(runtime, &self, cells.count, request->precision));
    SGB_TRY(start_points(context, &self, &cells, request->precision));
    SGB_TRY(compute_boxes(runtime, &self));
    return list_points(context, points, &self, request, sides);
}
