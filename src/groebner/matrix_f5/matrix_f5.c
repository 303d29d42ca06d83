#include "groebner/matrix_f5/matrix_f5.h"

#include <inttypes.h>

#include "base/memory.h"
#include "groebner/matrix_f5/ordering.h"
#include "groebner/matrix_f5/reduce.h"
#include "groebner/matrix_f5/shortcut.h"
#include "quotient/closure.h"

/* In multiply-adds: a few tenths of a second. */
static const double cheap_degree = 2e10;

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

/* Offers the relaxation that multiplication from the previous staircase into this degree gives. */
static sgb_status offer(sgb_runtime *runtime, const sgb_embedding *embedding,
                        const sgb_graded_piece *piece, const uint32_t *previous, size_t count,
                        const sgb_stop_test *stop, bool *accepted)
{
    const sgb_monomials *generators = &embedding->semigroup.generators;
    const size_t size = (size_t)generators->count + 1;
    SGB_SCRATCH uint32_t *products = NULL;
    SGB_SCRATCH uint32_t *marks = NULL;
    SGB_SCRATCH sgb_matrix *maps = NULL;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &products, size * count));
    SGB_TRY(SGB_NEW(runtime->context, &marks, size));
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
    return sgb_offer_closure(runtime, &relaxation, stop, accepted, NULL);
}

double sgb_matrix_f5_cost(double columns)
{
    /* On the paper's rows the dense block has a third to two thirds of the columns. */
    const double dense = columns / 2;
    return dense * dense * dense / 3 + SGB_MONOMIAL_COST * 8 * columns;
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

sgb_status sgb_matrix_f5_solve(sgb_runtime *runtime, const sgb_embedding *embedding,
                               const sgb_search *search)
{
    sgb_context *context = runtime->context;
    const size_t support = embedding->support.count;
    SGB_SCOPED(sgb_order) order = {0};
    if (search->no_shortcut ||
        !sgb_shortcut_applies(support, support - SGB_MIN(embedding->system->count, support))) {
        SGB_TRY(sgb_choose_ordering(context, &order, embedding));
    }
    sgb_embedding reordered = *embedding; /* a view */
    reordered.order = order.form_count > 0 ? order : embedding->order;
    SGB_SCOPED(sgb_matrix_f5) f5 = {0};
    SGB_TRY(sgb_matrix_f5_init(runtime, &f5, &reordered));
    const sgb_inputs *inputs = &f5.state->inputs;

    /* Algorithm 1: raise the degree until the quotient yields a certified answer. */
    for (bool accepted = false; !accepted;) {
        const uint32_t degree = f5.piece.degree;
        SGB_TRY(sgb_search_allows(runtime, search,
                                  (sgb_forecast){degree + 1, next_cost(inputs), false}));
        if (inputs->waiting == 0 && degree >= patience(embedding, inputs)) {
            return sgb_fail(context, SGB_LIMIT,
                            "the quotient has not settled by degree %" PRIu32 ": there may be "
                            "infinitely many solutions, counting those at infinity",
                            degree);
        }
        SGB_SCRATCH uint32_t *previous = f5.piece.staircase;
        const size_t count = f5.piece.dimension;
        f5.piece.staircase = NULL;
        SGB_TRY(sgb_matrix_f5_advance(runtime, &f5));
        if (inputs->waiting > 0) {
            continue;
        }
        SGB_TRY(offer(runtime, embedding, &f5.piece, previous, count, search->stop, &accepted));
        if (!accepted && degree == 0 && !search->no_shortcut &&
            sgb_shortcut_applies(embedding->support.count, f5.piece.dimension)) {
            SGB_TRY(sgb_take_shortcut(runtime, embedding, &f5.piece, search, &accepted));
        }
    }
    return SGB_OK;
}
