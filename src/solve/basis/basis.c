#include "solve/basis/basis.h"

#include <inttypes.h>
#include <math.h>

#include "groebner/hilbert/dimension.h"
#include "groebner/run/allowance.h"
#include "solve/basis/simplified.h"
#include "solve/basis/truncated.h"

/* Nobody asks for the witness degree, so it may add only a share of the work that the basis took,
 * or a floor: 10 ms in the polynomial ring, and 0.1 s, or 4,000 columns, on the system's own
 * support, where it is the paper's measure. Matrix-F5 has to repeat its own run, and if named gets
 * 20,000 columns. */
static const double WITNESS_SHARE = 0.5;
static const double WITNESS_SHARE_AFTER_MATRIX_F5 = 4;
static const double WITNESS_FLOOR_IN_SIMPLEX = 3e8;
static const double WITNESS_FLOOR = 3e9;
static const double WITNESS_FLOOR_FOR_MATRIX_F5 = 4e11;

/* What may be spent on whether a truncated basis is complete: this many times what it took, and at
 * least a second, or twenty where the next degree suggests that it is. */
static const double COST_FACTOR = 4;
static const double PROOF_FLOOR = 3e10;
static const double PROOF_FLOOR_IF_LIKELY = 6e11;

/* A basis, and the rows of Matrix-F5 that are held against it: the argument of optional work. */
typedef struct comparison {
    sgb_runtime *runtime;
    const sgb_embedding *embedding;
    sgb_basis *basis;
    sgb_truncated_basis *truncated;
    bool grows; /* the next degree has a leading monomial that the earlier ones do not generate */
} comparison;

/* Takes the next degree, or fails with SGB_LIMIT before it starts if the allowance is too small. */
static sgb_status advance_if_allowed(sgb_runtime *runtime, sgb_truncated_basis *truncated)
{
    const double work = sgb_work_left(runtime);
    double limit = 0;
    for (uint32_t step = UINT32_C(1) << 24; step > 0; step /= 2) {
        limit += sgb_matrix_f5_cost(limit + step) <= work ? step : 0;
    }
    double columns = 0;
    SGB_TRY(sgb_truncated_basis_next_columns(runtime->context, truncated, limit, &columns));
    SGB_TRY(sgb_require_work(runtime, sgb_matrix_f5_cost(columns)));
    return sgb_truncated_basis_advance(runtime, truncated);
}

static void set_witness(sgb_basis *basis, const sgb_truncated_basis *truncated)
{
    const uint32_t witness = sgb_truncated_basis_witness(truncated, &basis->polynomials);
    basis->has_witness_degree = witness != SGB_ABSENT;
    basis->witness_degree = basis->has_witness_degree ? witness : 0;
}

/* Whether no row has come for as many degrees as it took to find the last one, and a few more. */
static bool has_stalled(const sgb_truncated_basis *truncated)
{
    const size_t rows = truncated->rows.count;
    return rows > 0 && truncated->f5.piece.degree > 2 * truncated->degrees[rows - 1] + 4;
}

/* Raises Matrix-F5 until its rows lead with the complete basis's monomials. In the torus that
 * never happens if the saturation changed the ideal, so there it also ends when the rows do. */
static sgb_status raise_to_witness(void *argument)
{
    const comparison *self = argument;
    SGB_TRY(sgb_truncated_basis_init(self->runtime, self->truncated, self->embedding));
    while (sgb_truncated_basis_witness(self->truncated, &self->basis->polynomials) == SGB_ABSENT) {
        if (self->embedding->torus && has_stalled(self->truncated)) {
            return sgb_fail(self->runtime->context, SGB_LIMIT, "the rows have come to an end");
        }
        SGB_TRY(advance_if_allowed(self->runtime, self->truncated));
    }
    return SGB_OK;
}

static sgb_status find_witness(sgb_runtime *runtime, sgb_basis *basis,
                               const sgb_embedding *embedding, sgb_algorithm asked, bool simplex)
{
    const double least = simplex ? WITNESS_FLOOR_IN_SIMPLEX : WITNESS_FLOOR;
    const double share =
        basis->algorithm == SGB_MATRIX_F5 ? WITNESS_SHARE_AFTER_MATRIX_F5 : WITNESS_SHARE;
    const double work = fmax(asked == SGB_MATRIX_F5 ? WITNESS_FLOOR_FOR_MATRIX_F5 : least,
                             share * sgb_work_done(runtime));
    SGB_SCOPED(sgb_truncated_basis) truncated = {0};
    comparison self = {runtime, embedding, basis, .truncated = &truncated};
    bool found = false;
    SGB_TRY(
        sgb_try_within(runtime, (sgb_allowance){.work = work}, &found, raise_to_witness, &self));
    if (found) {
        set_witness(basis, &truncated);
    } else {
        sgb_note(runtime->context, "the witness degree is not pursued: %s",
                 runtime->context->message);
    }
    return SGB_OK;
}

static sgb_status find_complete(void *argument)
{
    const comparison *self = argument;
    const sgb_basis_request request = {.embedding = self->embedding, .options.exact = true};
    return sgb_find_complete_basis(self->runtime, self->basis, &request);
}

/* Computes the complete basis, if that takes at most so much work. */
static sgb_status try_complete(comparison *self, bool *found, double work)
{
    SGB_TRY(
        sgb_try_within(self->runtime, (sgb_allowance){.work = work}, found, find_complete, self));
    if (!*found) {
        sgb_system_clear(&self->basis->polynomials);
        sgb_note(self->runtime->context, "it is too costly to prove the basis complete");
    }
    return SGB_OK;
}

static sgb_status look_ahead(void *argument)
{
    comparison *self = argument;
    const uint32_t degree = self->truncated->f5.piece.degree;
    SGB_TRY(advance_if_allowed(self->runtime, self->truncated));
    return sgb_truncated_basis_grows(self->runtime->context, self->truncated, degree, &self->grows);
}

/* At the last degree, one more is the quick way to show that a basis is not complete. The rows up
 * to the last degree stay as they are, however that ends. */
static sgb_status test_last_degree(comparison *self, bool *found, double work)
{
    bool has_looked = false;
    SGB_TRY(sgb_try_within(self->runtime, (sgb_allowance){.work = fmax(WITNESS_FLOOR, work)},
                           &has_looked, look_ahead, self));
    if (has_looked && self->grows) {
        return SGB_OK;
    }
    return try_complete(self, found, fmax(has_looked ? PROOF_FLOOR_IF_LIKELY : PROOF_FLOOR, work));
}

/* The D-basis is complete if it has the complete basis's leading monomials. That is tested at D,
 * and before it at the first degree that brings nothing new, since a user may ask for any D. */
static sgb_status compute_truncated(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_embedding *embedding, uint32_t max_degree)
{
    SGB_SCOPED(sgb_truncated_basis) truncated = {0};
    SGB_TRY(sgb_truncated_basis_init(runtime, &truncated, embedding));
    comparison self = {runtime, embedding, basis, .truncated = &truncated};
    double work = 0; /* that an attempt may take */
    bool found = false;
    bool tried = false;
    for (uint32_t degree = 0; degree < max_degree && !basis->complete; degree++) {
        const size_t rows = truncated.rows.count;
        const double before = sgb_work_done(runtime);
        SGB_TRY(sgb_truncated_basis_advance(runtime, &truncated));
        work += COST_FACTOR * (sgb_work_done(runtime) - before);
        if (!found && degree + 1 == max_degree) {
            SGB_TRY(test_last_degree(&self, &found, work));
        } else if (!tried && truncated.rows.count == rows) {
            tried = true;
            SGB_TRY(try_complete(&self, &found, fmax(PROOF_FLOOR, work)));
        }
        if (found) {
            set_witness(basis, &truncated);
            basis->complete = basis->has_witness_degree && basis->witness_degree <= max_degree;
        }
    }
    basis->algorithm = SGB_MATRIX_F5;
    if (basis->complete) {
        return SGB_OK;
    }
    sgb_system_clear(&basis->polynomials);
    return sgb_truncated_basis_export(runtime->context, &basis->polynomials, &truncated,
                                      max_degree);
}

/* Classical F5 by itself, which is all that is needed outside the torus. */
static sgb_status run_classical(sgb_runtime *runtime, sgb_basis *basis,
                                const sgb_embedding *embedding, const sgb_options *options)
{
    SGB_SCOPED(sgb_classical) run = {0};
    sgb_classical_options wanted = sgb_engine_options(options);
    wanted.order = &embedding->order;
    SGB_TRY(sgb_classical_start(runtime, &run, embedding->system, &wanted));
    SGB_TRY(sgb_classical_finish(&run, &basis->polynomials));
    basis->complete = run.outcome == SGB_BASIS_COMPLETE;
    basis->certified = run.proved;
    return SGB_OK;
}

/* Returns with a complete basis in the embedding's ordering, or with a truncated one. */
static sgb_status compute_up_to_degree(sgb_runtime *runtime, sgb_basis *basis,
                                       const sgb_embedding *embedding, const sgb_options *options,
                                       bool lex)
{
    if (options->algorithm == SGB_WALK) {
        return sgb_fail(runtime->context, SGB_BAD_INPUT,
                        "the walk skips the sparse degrees, so it has no basis up to a degree: "
                        "use matrix-f5 or classical-f5 with --max-degree");
    }
    if (sgb_algorithm_is_classical(options->algorithm)) {
        SGB_TRY(run_classical(runtime, basis, embedding, options));
    } else {
        SGB_TRY(compute_truncated(runtime, basis, embedding, options->max_degree));
    }
    if (lex && !basis->complete) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "the basis is not complete in degree %" PRIu32
                        ", and the lexicographic basis needs a complete one",
                        options->max_degree);
    }
    return SGB_OK;
}

sgb_status sgb_embed_for_basis(sgb_context *context, sgb_embedding *embedding,
                               sgb_basis_place *place, const sgb_system *system,
                               const sgb_options *options)
{
    const bool lex = sgb_order_is(&options->embedding.order, SGB_LEX);
    const bool simplex =
        options->embedding.simplex || sgb_algorithm_is_classical(options->algorithm);
    sgb_embedding_options placement = options->embedding;
    placement.simplex = simplex;
    placement.order = lex ? (sgb_order){0} : placement.order;
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    SGB_TRY(sgb_embedding_init(context, embedding, system, &placement));
    const sgb_ring affine = simplex ? SGB_RING_POLYNOMIAL : SGB_RING_SEMIGROUP;
    *place = (sgb_basis_place){embedding->torus ? SGB_RING_TORUS : affine, lex, simplex};
    return SGB_OK;
}

sgb_status sgb_compute_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                             const sgb_options *options)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_embedding) embedding = {0};
    sgb_basis_place place = {0};
    SGB_TRY(sgb_embed_for_basis(context, &embedding, &place, system, options));
    const bool classical = sgb_algorithm_is_classical(options->algorithm);
    const bool lex = place.lex;
    *basis = (sgb_basis){.ring = place.ring, .algorithm = options->algorithm, .certified = true};

    const bool is_bounded = options->max_degree > 0;
    if (is_bounded) {
        SGB_TRY(compute_up_to_degree(runtime, basis, &embedding, options, lex));
        if (!basis->complete) {
            return SGB_OK;
        }
    }
    if (!is_bounded || lex || (classical && embedding.torus)) {
        const sgb_basis_request request = {&embedding, lex,
                                           .options = {options->algorithm, .exact = options->exact,
                                                       .no_shortcut = options->no_shortcut}};
        sgb_system_clear(&basis->polynomials);
        SGB_TRY(sgb_find_simplified_basis(runtime, basis, &request));
        basis->complete = true;
    }
    basis->has_dimension = basis->ring != SGB_RING_POLYNOMIAL;
    if (basis->has_dimension && embedding.semigroup.is_polynomial_ring) {
        SGB_TRY(sgb_basis_dimension(context, &basis->polynomials, &basis->dimension));
    }
    if (lex && !place.simplex) {
        return sgb_monomials_copy(context, &basis->monomial_map, &embedding.semigroup.generators);
    }
    return is_bounded || lex || classical || options->skip_witness
               ? SGB_OK
               : find_witness(runtime, basis, &embedding, options->algorithm, place.simplex);
}

void sgb_basis_clear(sgb_basis *basis)
{
    sgb_system_clear(&basis->polynomials);
    sgb_monomials_clear(&basis->monomial_map);
    *basis = (sgb_basis){0};
}
