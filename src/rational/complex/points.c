/* Only the roots of Q above the real line get boxes of their own. The others are their conjugates,
 * or real. */
#include "rational/complex/points.h"

#include <limits.h>
#include <stdlib.h>

#include "rational/complex/roots.h"
#include "rational/real/exact.h"
#include "runtime/scheduler.h"

enum {
    SPARE_BITS = 32,
    SIDE_NUMBERS = 16,     /* of a box's precision, for each side and that of its conjugate */
    WORKING_NUMBERS = 256, /* for each thread; more than the roots ask for */
};

typedef struct point {
    sgb_complex_root *root;
    sgb_interval *box; /* the real and the imaginary side of each coordinate */
    slong precision;
    slong lacking; /* the bits that its root still needs; 0 once the box is done */
    size_t multiplicity;
    sgb_interval form[2]; /* the two parts of its values on the box, with their clearance */
} point;

typedef struct search {
    const sgb_point_request *request;
    sgb_real_solutions solutions; /* whose `irrational` is all of Q */
    uint32_t variables;
    sgb_complex_roots roots;
    sgb_level_sets *sets; /* of each variable */
    sgb_boxes upper;
    point *points;
    size_t count;
} search;

static void search_clear(search *self)
{
    for (size_t i = 0; i < self->count; i++) {
        sgb_interval_clear(&self->points[i].form[0]);
        sgb_interval_clear(&self->points[i].form[1]);
    }
    sgb_free(self->points);
    sgb_boxes_clear(&self->upper);
    for (uint32_t v = 0; self->sets != NULL && v < self->variables; v++) {
        sgb_level_sets_clear(&self->sets[v]);
    }
    sgb_free(self->sets);
    sgb_complex_roots_clear(&self->roots);
    fmpz_poly_clear(&self->solutions.derivative);
    fmpz_poly_clear(&self->solutions.irrational);
}

static slong bits_of(const point *own)
{
    return SGB_MAX(own->precision, SGB_FEWEST_BOX_BITS) + SGB_GUARD_BITS;
}

/* The binary logarithm of a coordinate's modulus, within 2, or 0 if that is larger. */
static slong scale_of(const sgb_interval *sides)
{
    slong scale = WORD_MIN;
    for (int part = 0; part < 2; part++) {
        if (!sgb_interval_holds_zero(&sides[part])) {
            scale = SGB_MAX(scale, sgb_interval_scale(&sides[part]));
        }
    }
    return scale == WORD_MIN ? 0 : SGB_MIN(scale, 0);
}

/* Sets a coordinate's sides to a ball, and returns how many bits that lacks. */
static slong take_ball(const sgb_arb *arb, sgb_interval *sides, const acb_struct *ball, slong bits,
                       slong precision)
{
    if (!arb->is_finite(&ball->real) || !arb->is_finite(&ball->imag)) {
        return precision;
    }
    const slong real_width = sgb_interval_of_ball(arb, &sides[0], &ball->real, bits + precision);
    const slong imaginary_width =
        sgb_interval_of_ball(arb, &sides[1], &ball->imag, bits + precision);
    return SGB_MAX(SGB_MAX(real_width, imaginary_width) + bits - scale_of(sides), 0);
}

static sgb_status evaluate_box(void *argument, size_t index, sgb_worker *worker)
{
    const search *self = argument;
    const sgb_arb *arb = &self->solutions.arb;
    point *own = &self->points[index];
    if (own->lacking == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_complex_balls) balls = {0};
    SGB_TRY(sgb_complex_balls_init(worker->runtime->context, &balls, arb, 2));
    acb_struct *slope = &balls.at[0], *value = &balls.at[1];
    const acb_struct *t = &own->root->enclosure;
    const slong precision = own->root->precision;
    arb->acb.evaluate(slope, self->solutions.derivative.coeffs, self->solutions.derivative.length,
                      t, precision);
    own->lacking = 0;
    for (uint32_t v = 0; v < self->variables && own->lacking < precision; v++) {
        const fmpq_poly_struct *numerator = &self->solutions.parametrization->numerators[v];
        arb->acb.evaluate(value, numerator->coeffs, numerator->length, t, precision);
        arb->acb.div_fmpz(value, value, numerator->den, precision);
        arb->acb.div(value, value, slope, precision);
        const slong lacking =
            take_ball(arb, &own->box[2 * (size_t)v], value, bits_of(own), precision);
        own->lacking = SGB_MAX(own->lacking, lacking);
        SGB_TRY(sgb_poll(worker->runtime->context));
    }
    return SGB_OK;
}

static bool may_vanish(const search *self, const sgb_integer_polynomial *f, const point *own)
{
    const sgb_acb *acb = &self->solutions.arb.acb;
    acb_struct value = {0};
    acb->evaluate(&value, f->coeffs, f->length, &own->root->enclosure, own->root->precision);
    const bool holds_zero = acb->contains_zero(&value);
    acb->clear(&value);
    return holds_zero;
}

/* Makes a coordinate exact if it seems to be a short fraction, and the rest of Q has no root in
 * the enclosure than the divisor at whose roots it is that. */
static sgb_status find_exact_coordinate(sgb_context *context, search *self, point *own, uint32_t v)
{
    sgb_interval *sides = &own->box[2 * (size_t)v];
    SGB_SCOPED(sgb_fraction) value = {0, 1};
    if (!sgb_interval_holds_zero(&sides[1]) || !sgb_guess_fraction(&value, &sides[0])) {
        return SGB_OK;
    }
    const sgb_level_set *set = NULL;
    SGB_TRY(sgb_find_level_set(context, &self->sets[v], &set, &self->solutions, v, &value));
    if (!may_vanish(self, &set->cofactor, own)) {
        fmpq_set(&sides[0].lower, &value);
        fmpq_set(&sides[0].upper, &value);
        fmpq_zero(&sides[1].lower);
        fmpq_zero(&sides[1].upper);
    }
    return SGB_OK;
}

/* Whether just one layer may have the root. */
static bool find_multiplicity(const search *self, point *own)
{
    const sgb_root_layers *layers = self->request->layers;
    size_t candidates = 0;
    for (size_t i = 0; i < layers->count; i++) {
        if (layers->count == 1 || may_vanish(self, &layers->at[i].divisor, own)) {
            own->multiplicity = layers->at[i].multiplicity;
            candidates++;
        }
    }
    return candidates == 1;
}

/* Rounds a box whose sides are short enough, unless a coordinate is too small for them. */
static sgb_status finish_box(sgb_context *context, search *self, point *own)
{
    bool is_done = self->request->layers == NULL || find_multiplicity(self, own);
    for (uint32_t v = 0; v < self->variables && is_done; v++) {
        sgb_interval *sides = &own->box[2 * (size_t)v];
        SGB_TRY(find_exact_coordinate(context, self, own, v));
        if (!sgb_interval_is_exact(&sides[0])) {
            is_done = !sgb_interval_holds_zero(&sides[0]) || !sgb_interval_holds_zero(&sides[1]);
            const slong level = own->precision + 3 - scale_of(sides);
            sgb_round_interval_to(&sides[0], level);
            sgb_round_interval_to(&sides[1], level);
        }
    }
    for (size_t part = 0; part < 2; part++) {
        sgb_bound_form(&own->form[part], self->solutions.parametrization, own->box + part, 2,
                       own->precision);
    }
    own->lacking = is_done ? 0 : own->root->precision;
    return sgb_poll(context);
}

static bool overlap(const sgb_interval *a, const sgb_interval *b)
{
    return fmpq_cmp(&a->lower, &b->upper) <= 0 && fmpq_cmp(&b->lower, &a->upper) <= 0;
}

static int compare_forms(const void *left, const void *right)
{
    return fmpq_cmp(&((const point *)left)->form[0].lower, &((const point *)right)->form[0].lower);
}

static void shrink(point *own)
{
    if (own->lacking == 0) {
        own->lacking = own->precision / 2 + 4;
        own->precision += own->lacking;
    }
}

/* Boxes are disjoint if the form's values on them are. Values above the real line also keep a box
 * from those of real points and of conjugates. */
static sgb_status mark_overlaps(sgb_context *context, search *self)
{
    point *points = self->points, *end = points + self->count;
    qsort(points, self->count, sizeof *points, compare_forms);
    for (point *a = points; a < end; a++) {
        if (sgb_interval_holds_zero(&a->form[1])) {
            shrink(a);
        }
        for (point *b = a + 1; b < end && overlap(&a->form[0], &b->form[0]); b++) {
            if (overlap(&a->form[1], &b->form[1])) {
                shrink(a);
                shrink(b);
            }
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static bool is_any_lacking(const search *self)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->points[i].lacking > 0) {
            return true;
        }
    }
    return false;
}

/* Gives each point that lacks bits a sharper root and a new box. */
static sgb_status renew_boxes(sgb_runtime *runtime, search *self)
{
    SGB_SCRATCH bool *is_renewed = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &is_renewed, self->count));
    double limbs = 0;
    for (size_t i = 0; i < self->count; i++) {
        point *own = &self->points[i];
        is_renewed[i] = own->lacking > 0;
        if (is_renewed[i]) {
            sgb_sharpen_root(own->root, own->lacking + SPARE_BITS);
            limbs += (double)own->root->precision / FLINT_BITS;
        }
    }
    SGB_TRY(sgb_settle_complex_roots(runtime, &self->roots));
    const double work =
        limbs * (double)self->roots.count * self->variables * FLINT_BITS * SGB_LIMB_WORK;
    SGB_TRY(sgb_parallel_for(runtime, "complex boxes", self->count, work, evaluate_box, self));
    for (size_t i = 0; i < self->count; i++) {
        if (is_renewed[i] && self->points[i].lacking == 0) {
            SGB_TRY(finish_box(runtime->context, self, &self->points[i]));
        }
    }
    return SGB_OK;
}

static sgb_status start_points(sgb_runtime *runtime, search *self, size_t real_count)
{
    sgb_context *context = runtime->context;
    sgb_real_solutions *solutions = &self->solutions;
    const size_t count = (solutions->parametrization->degree - real_count) / 2;
    const double numbers =
        2.0 * (double)count * self->variables * SIDE_NUMBERS +
        (double)SGB_MIN(runtime->threads, 2 * count + real_count) * WORKING_NUMBERS;
    SGB_TRY(sgb_require_memory(context, numbers * self->request->precision / CHAR_BIT,
                               "finding the complex points to this precision"));
    SGB_TRY(sgb_arb_load(context, &solutions->arb));
    fmpz_poly_set(&solutions->irrational, &solutions->parametrization->eliminant);
    fmpz_poly_derivative(&solutions->derivative, &solutions->irrational);
    SGB_TRY(sgb_complex_roots_init(context, &self->roots, &solutions->arb, &solutions->irrational,
                                   &solutions->derivative, real_count));
    SGB_TRY(sgb_settle_complex_roots(runtime, &self->roots));
    SGB_TRY(sgb_boxes_init(context, &self->upper, count, 2 * self->variables, false));
    SGB_TRY(SGB_NEW(context, &self->sets, self->variables));
    SGB_TRY(SGB_NEW(context, &self->points, count));
    for (sgb_complex_root *root = self->roots.at; self->count < count; root++) {
        if (sgb_root_is_above_axis(&solutions->arb, root)) {
            point *own = &self->points[self->count];
            *own = (point){root, sgb_box_at(&self->upper, self->count++), self->request->precision,
                           .form = {SGB_ZERO_INTERVAL, SGB_ZERO_INTERVAL}};
            own->lacking = bits_of(own);
        }
    }
    return SGB_OK;
}

static int compare_points(const void *left, const void *right, void *sides)
{
    return sgb_compare_boxes(((const point *)left)->box, ((const point *)right)->box,
                             *(const uint32_t *)sides);
}

static void list_real(sgb_boxes *points, const sgb_boxes *real)
{
    for (size_t i = 0; i < real->listed; i++) {
        for (size_t v = 0; 2 * v < points->sides; v++) {
            sgb_interval_set(&sgb_box_at(points, i)[2 * v], &sgb_box_at(real, i)[v]);
            fmpq_zero(&sgb_box_at(points, i)[2 * v + 1].upper);
        }
        if (points->multiplicities != NULL) {
            points->multiplicities[i] = real->multiplicities[i];
        }
    }
}

static void list_pairs(sgb_boxes *points, size_t first, search *self)
{
    qsort_r(self->points, self->count, sizeof *self->points, compare_points, &points->sides);
    for (size_t i = first; i < points->listed; i++) {
        const point *own = &self->points[(i - first) / 2];
        const bool is_conjugate = (i - first) % 2 == 0;
        sgb_interval *box = sgb_box_at(points, i);
        for (uint32_t j = 0; j < points->sides; j++) {
            if (is_conjugate && j % 2 == 1) {
                fmpq_neg(&box[j].lower, &own->box[j].upper);
                fmpq_neg(&box[j].upper, &own->box[j].lower);
            } else {
                sgb_interval_set(&box[j], &own->box[j]);
            }
        }
        if (points->multiplicities != NULL) {
            points->multiplicities[i] = own->multiplicity;
        }
    }
}

sgb_status sgb_find_complex_points(sgb_runtime *runtime, sgb_boxes *points, const sgb_boxes *real,
                                   const sgb_point_request *request)
{
    const sgb_rational_parametrization *parametrization = request->parametrization;
    SGB_SCOPED(search) self = {request, .solutions.parametrization = parametrization,
                               .variables = parametrization->variables};
    SGB_TRY(sgb_boxes_init(runtime->context, points,
                           SGB_MIN(parametrization->degree, request->most), 2 * self.variables,
                           request->layers != NULL));
    points->count = parametrization->degree;
    list_real(points, real);
    if (points->listed == real->listed) {
        return SGB_OK;
    }
    SGB_TRY(start_points(runtime, &self, real->count));
    while (is_any_lacking(&self)) {
        SGB_TRY(renew_boxes(runtime, &self));
        if (!is_any_lacking(&self)) {
            SGB_TRY(mark_overlaps(runtime->context, &self));
        }
    }
    list_pairs(points, real->listed, &self);
    return SGB_OK;
}
