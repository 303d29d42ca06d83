#include "groebner/matrix_f5/matrix_f5.h"

#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "groebner/matrix_f5/ordering.h"
#include "groebner/matrix_f5/reduce.h"
#include "groebner/walk/sparse_walk.h"
#include "quotient/closure.h"

/* In multiply-adds: a few tenths of a second. */
static const double cheap_degree = 2e10;

/* Listing the monomial of a column and finding its rows takes about eight products. */
static const double column_cost = 8 * SGB_MONOMIAL_COST;

/* The shortcut pays at this ratio of the support to the quotient in degree 1, where degree 2 has
 * over ten times as many monomials as there are quadratic monomials in the free ones. The paper's
 * bilinear and bidegree rows stay below 2. */
static const double shortcut_ratio = 3.2;

/* For predicting the shortcut's dimensions, in multiply-adds: ten milliseconds. */
static const double shortcut_planning = 3e8;

struct sgb_matrix_f5_state {
    sgb_inputs inputs;
    sgb_criterion criterion;
};

static void clear_piece(sgb_graded_piece *piece)
{
    sgb_free(piece->staircase);
    sgb_matrix_clear(&piece->normal_forms);
    *piece = (sgb_graded_piece){0};
}

void sgb_matrix_f5_clear(sgb_matrix_f5 *f5)
{
    clear_piece(&f5->piece);
    if (f5->state != NULL) {
        sgb_inputs_clear(&f5->state->inputs);
        sgb_criterion_clear(&f5->state->criterion);
    }
    sgb_free(f5->state);
    f5->state = NULL;
}

sgb_status sgb_matrix_f5_init(sgb_runtime *runtime, sgb_matrix_f5 *f5,
                              const sgb_embedding *embedding)
{
    SGB_TRY(SGB_NEW(runtime->context, &f5->state, 1));
    SGB_TRY(sgb_inputs_init(runtime->context, &f5->state->inputs, embedding));
    f5->piece.monomials = f5->state->inputs.layers.monomials;
    f5->piece.dimension = 1;
    SGB_TRY(SGB_NEW(runtime->context, &f5->piece.staircase, 1));
    SGB_TRY(sgb_matrix_init(runtime, &f5->piece.normal_forms, 1, 1));
    sgb_matrix_set(&f5->piece.normal_forms, 0, 0, 1);
    return SGB_OK;
}

sgb_status sgb_matrix_f5_advance(sgb_runtime *runtime, sgb_matrix_f5 *f5)
{
    sgb_context *context = runtime->context;
    sgb_inputs *inputs = &f5->state->inputs;
    const double start = sgb_clock();
    clear_piece(&f5->piece);

    sgb_enter_phase(context, SGB_PHASE_BUILD);
    SGB_SCOPED(sgb_macaulay) matrix = {0};
    SGB_TRY(sgb_inputs_advance(runtime, inputs));
    const uint32_t degree = inputs->layers.degree;
    SGB_TRY(sgb_criterion_update(runtime, &f5->state->criterion, inputs));
    SGB_TRY(sgb_macaulay_init(runtime, &matrix, inputs, &f5->state->criterion, degree));
    SGB_TRY(sgb_macaulay_reduce(runtime, &f5->piece, &matrix));
    sgb_count_work(runtime, (uint64_t)(column_cost * (double)matrix.column_count));
    f5->piece.degree = degree;
    f5->piece.monomials = inputs->layers.monomials;

    size_t rows = matrix.row_count;
    if (inputs->class_count > 0 && inputs->classes[inputs->class_count - 1].degree == degree) {
        rows += inputs->classes[inputs->class_count - 1].dependent;
    }
    const size_t rank = matrix.column_count - f5->piece.dimension;
    return sgb_record_step(context, (sgb_step){"matrix-f5", degree, rows, matrix.column_count, rank,
                                               rows - rank, sgb_clock() - start});
}

typedef struct matrix_f5_run {
    sgb_runtime *runtime;
    sgb_embedding embedding; /* a view, under `order` if that has been chosen */
    uint32_t max_degree;
    bool no_shortcut;
    sgb_order order;
    sgb_matrix_f5 f5;
    uint32_t *products; /* the rows of normal forms that the relaxation on offer refers to */

    /* Degree 1 may write every monomial in terms of a few. The walk by sparse degree then goes on
     * from there, without listing the monomials of any higher degree. */
    bool shortcut_is_due;
    sgb_sparse_grading grading;
    sgb_runner shortcut;
    double shortcut_left; /* of the work that it may take */
} matrix_f5_run;

static void release(void *state)
{
    matrix_f5_run *self = state;
    sgb_runner_clear(&self->shortcut);
    sgb_sparse_grading_clear(&self->grading);
    sgb_free(self->products);
    sgb_matrix_f5_clear(&self->f5);
    sgb_order_clear(&self->order);
    sgb_free(self);
}

/* Initialises the relaxation, if any, that multiplication from the previous staircase gives. */
static sgb_status offer(matrix_f5_run *self, sgb_quotient *quotient, const uint32_t *previous,
                        size_t count)
{
    sgb_runtime *runtime = self->runtime;
    const sgb_embedding *embedding = &self->embedding;
    const sgb_graded_piece *piece = &self->f5.piece;
    const sgb_monomials *generators = &embedding->semigroup.generators;
    const size_t size = (size_t)generators->count + 1;
    SGB_SCRATCH sgb_matrix *maps = NULL;
    SGB_SCRATCH sgb_factor *factors = NULL;
    sgb_free(self->products);
    SGB_TRY(SGB_NEW(runtime->context, &self->products, size * count + size));
    uint32_t *products = self->products;
    uint32_t *marks = products + size * count;
    SGB_TRY(SGB_NEW(runtime->context, &maps, size));
    SGB_TRY(SGB_NEW(runtime->context, &factors, embedding->system->variables));

    /* The last map multiplies by the monomial 1, which is the homogenising variable. */
    for (uint32_t g = 0; g < size; g++) {
        const sgb_monomial generator =
            g < generators->count ? sgb_monomials_at(generators, g) : (sgb_monomial){0};
        marks[(g + 1) % size] = sgb_monomials_find(&piece->monomials, generator);
        for (size_t s = 0; s < count; s++) {
            const size_t length = sgb_monomial_multiply(
                factors, generator, sgb_monomials_at(&piece->monomials, previous[s]), 1);
            products[g * count + s] =
                sgb_monomials_find(&piece->monomials, (sgb_monomial){factors, length});
        }
        maps[g] = sgb_matrix_select_rows(piece->normal_forms, products + g * count, count);
    }
    const sgb_pencil pencil = {generators->count, NULL, maps};
    const sgb_graded_relaxation relaxation = {
        &embedding->semigroup, sgb_matrix_select_rows(piece->normal_forms, marks, size), &pencil,
        1};
    return sgb_close_relaxation(runtime, quotient, NULL, &relaxation);
}

double sgb_matrix_f5_cost(double columns)
{
    /* On the paper's rows the dense block has a third to two thirds of the columns. */
    const double dense = columns / 2;
    return dense * dense * dense / 3 + column_cost * columns;
}

/* Supposes that the number of monomials grows by the same factor again. */
static double next_cost(const sgb_inputs *inputs)
{
    const uint32_t degree = inputs->layers.degree;
    if (degree == 0) {
        return 0;
    }
    const double columns = inputs->layer_sizes[degree];
    const double growth = columns / inputs->layer_sizes[degree - 1];
    return sgb_matrix_f5_cost(columns * growth * degree / (degree + 1));
}

/* Lemma 5.2 puts the witness degree of a regular sequence at most n + 1 + sum (d_j - 1). A
 * semigroup that is not normal may need about its generators' degree more, which it gets while
 * degrees are cheap. With fewer equations than variables only an obvious contradiction can end the
 * search. */
static uint64_t patience(const sgb_embedding *embedding, const sgb_inputs *inputs)
{
    const sgb_system *system = embedding->system;
    const uint64_t top =
        inputs->class_count > 0 ? inputs->classes[inputs->class_count - 1].degree : 1;
    if (embedding->semigroup.is_polynomial_ring && system->count < system->variables) {
        return top + 1;
    }
    const bool cheap = next_cost(inputs) < cheap_degree;
    uint64_t span = 0;
    for (uint32_t i = 0; cheap && i < embedding->support.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&embedding->support, i);
        uint64_t length = 0;
        for (size_t j = 0; j < monomial.count; j++) {
            length += (uint64_t)imaxabs(monomial.factors[j].exponent);
        }
        span = SGB_MAX(span, length);
    }
    return SGB_MIN(system->variables, system->count) * top + 1 + span;
}

bool sgb_shortcut_applies(size_t support, size_t equations)
{
    return (double)support > shortcut_ratio * ((double)support - (double)equations);
}

double sgb_shortcut_cost(size_t support, size_t equations)
{
    const double size = (double)support;
    const double dimension = fmax(size - (double)equations, 1);
    const double quadratic = dimension * dimension / 2;
    return size * size * (size / 3 + SGB_MONOMIAL_COST / 8.0) + 8 * pow(quadratic, 3);
}

/* It is a shortcut only while it costs less than the whole of degree 3. */
static sgb_status start_shortcut(matrix_f5_run *self)
{
    sgb_context *context = self->runtime->context;
    const sgb_graded_piece *piece = &self->f5.piece;
    const size_t support = piece->monomials.count;
    self->shortcut_is_due = false;
    self->shortcut_left = sgb_matrix_f5_cost(pow((double)support, 3) / 6);
    sgb_enter_phase(context, SGB_PHASE_BUILD);
    SGB_TRY(sgb_sparse_grading_init(context, &self->grading, &piece->monomials,
                                    self->embedding.system->variables, support - piece->dimension,
                                    shortcut_planning, self->shortcut_left));
    if (self->grading.cost > self->shortcut_left) {
        return SGB_OK;
    }
    sgb_note(context, "shortcut: %zu quadrics in the %zu monomials that degree 1 leaves free",
             self->grading.quadric_count, piece->dimension - 1);
    return sgb_sparse_walk_take_over(self->runtime, &self->shortcut, &self->embedding,
                                     &self->grading, self->max_degree, piece->normal_forms);
}

/* If the shortcut stalls, the full matrices go on from degree 1, and nothing is lost. */
static sgb_status follow_shortcut(matrix_f5_run *self, double work, sgb_yield *yield)
{
    sgb_context *context = self->runtime->context;
    sgb_runner *walk = &self->shortcut;
    const double before = sgb_work_done(self->runtime);
    const double left = self->shortcut_left;
    sgb_status status = SGB_OK;
    if (walk->forecast(walk->state).work > left) {
        status = sgb_fail(context, SGB_LIMIT, "the full matrices cost less");
    } else {
        status = walk->advance(walk->state, fmin(work, left), yield);
    }
    self->shortcut_left -= sgb_work_done(self->runtime) - before;
    if (status != SGB_LIMIT) {
        return status;
    }
    sgb_note(context, "the shortcut has stalled: %s", context->message);
    sgb_quotient_clear(&yield->relaxation);
    sgb_runner_clear(walk);
    return SGB_OK;
}

/* One round of Algorithm 1: the next degree, and the relaxation that it gives. */
static sgb_status raise_degree(matrix_f5_run *self, sgb_quotient *relaxation)
{
    sgb_context *context = self->runtime->context;
    sgb_graded_piece *piece = &self->f5.piece;
    const sgb_inputs *inputs = &self->f5.state->inputs;
    if (self->max_degree > 0 && piece->degree == self->max_degree) {
        return sgb_fail(context, SGB_LIMIT,
                        "the quotient has not settled by the maximal degree %" PRIu32,
                        piece->degree);
    }
    if (inputs->waiting == 0 && piece->degree >= patience(&self->embedding, inputs)) {
        return sgb_fail(context, SGB_LIMIT,
                        "the quotient has not settled by degree %" PRIu32 ": there may be "
                        "infinitely many solutions, counting those at infinity",
                        piece->degree);
    }
    SGB_SCRATCH uint32_t *previous = piece->staircase;
    const size_t count = piece->dimension;
    piece->staircase = NULL;
    SGB_TRY(sgb_matrix_f5_advance(self->runtime, &self->f5));
    if (inputs->waiting > 0) {
        return SGB_OK;
    }
    const size_t support = self->embedding.support.count;
    self->shortcut_is_due = piece->degree == 1 && self->max_degree != 1 && !self->no_shortcut &&
                            sgb_shortcut_applies(support, support - piece->dimension);
    return offer(self, relaxation, previous, count);
}

static sgb_status prepare(matrix_f5_run *self)
{
    sgb_embedding *embedding = &self->embedding;
    if (self->no_shortcut ||
        !sgb_shortcut_applies(embedding->support.count, embedding->system->count)) {
        SGB_TRY(sgb_choose_ordering(self->runtime->context, &self->order, embedding));
    }
    if (self->order.form_count > 0) {
        embedding->order = self->order;
    }
    return sgb_matrix_f5_init(self->runtime, &self->f5, embedding);
}

static sgb_status advance(void *state, double work, sgb_yield *yield)
{
    matrix_f5_run *self = state;
    if (self->f5.state == NULL) {
        return prepare(self);
    }
    if (self->shortcut_is_due) {
        return start_shortcut(self);
    }
    if (self->shortcut.state != NULL) {
        return follow_shortcut(self, work, yield);
    }
    return raise_degree(self, &yield->relaxation);
}

static sgb_forecast forecast(const void *state)
{
    const matrix_f5_run *self = state;
    if (self->shortcut.state != NULL) {
        return self->shortcut.forecast(self->shortcut.state);
    }
    const bool is_preparing = self->f5.state == NULL || self->shortcut_is_due;
    return (sgb_forecast){.work = is_preparing ? 0 : next_cost(&self->f5.state->inputs)};
}

sgb_status sgb_matrix_f5_start(sgb_runtime *runtime, sgb_runner *run,
                               const sgb_embedding *embedding, uint32_t max_degree,
                               bool no_shortcut)
{
    matrix_f5_run *self = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &self, 1));
    *self = (matrix_f5_run){runtime, *embedding, max_degree, .no_shortcut = no_shortcut};
    *run = (sgb_runner){advance, forecast, release, self};
    return SGB_OK;
}
