#include "solve/basis/basis.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "groebner/hilbert/dimension.h"
#include "runtime/ranks.h"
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
 * least the floors. */
static const double COST_FACTOR = 4;
static const double SECONDS_FLOOR = 1;
static const double SECONDS_FLOOR_IF_LIKELY = 20;

/* Takes the next degree if the budget and the memory allow. */
static sgb_status advance_within(sgb_runtime *runtime, sgb_truncated_basis *truncated,
                                 double *budget, bool *advanced)
{
    sgb_context *context = runtime->context;
    const size_t used = SGB_MIN(atomic_load(&context->memory_used), context->memory_limit);
    uint64_t lacking = UINT64_MAX - (context->memory_limit - used);
    SGB_TRY(sgb_maximum(runtime, &lacking));
    const double bytes = (double)(UINT64_MAX - lacking); /* the least that a rank has free */
    double limit = 0;
    for (uint32_t step = UINT32_C(1) << 24; step > 0; step /= 2) {
        limit += sgb_matrix_f5_cost(limit + step) <= *budget ? step : 0;
    }
    limit = fmin(limit, sqrt(bytes / sizeof(uint32_t)));
    double columns = 0;
    SGB_TRY(sgb_truncated_basis_next_columns(context, truncated, limit, &columns));
    *budget -= sgb_matrix_f5_cost(columns);
    *advanced = columns <= limit;
    return *advanced ? sgb_truncated_basis_advance(runtime, truncated) : SGB_OK;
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
static sgb_status find_witness(sgb_runtime *runtime, sgb_basis *basis,
                               const sgb_embedding *embedding, sgb_algorithm asked, bool simplex)
{
    const double least = simplex ? WITNESS_FLOOR_IN_SIMPLEX : WITNESS_FLOOR;
    const double share =
        basis->algorithm == SGB_MATRIX_F5 ? WITNESS_SHARE_AFTER_MATRIX_F5 : WITNESS_SHARE;
    double budget = fmax(asked == SGB_MATRIX_F5 ? WITNESS_FLOOR_FOR_MATRIX_F5 : least,
                         share * sgb_work_done(runtime));
    SGB_SCOPED(sgb_truncated_basis) truncated = {0};
    SGB_TRY(sgb_truncated_basis_init(runtime, &truncated, embedding));
    set_witness(basis, &truncated);
    while (!basis->has_witness_degree) {
        bool advanced = false;
        if (!embedding->torus || !has_stalled(&truncated)) {
            SGB_TRY(advance_within(runtime, &truncated, &budget, &advanced));
        }
        if (!advanced) {
            sgb_note(runtime->context,
                     "the witness degree is above %" PRIu32 ", and is not pursued",
                     truncated.f5.piece.degree);
            return SGB_OK;
        }
        set_witness(basis, &truncated);
    }
    return SGB_OK;
}

static double processor_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Computes the complete basis, or fails with SGB_LIMIT if that takes over `seconds`. A run that
 * hardly had the processor is repeated, so that a busy machine gives the same answer. */
static sgb_status complete_within(sgb_runtime *runtime, sgb_basis *basis,
                                  const sgb_embedding *embedding, double seconds)
{
    sgb_context *context = runtime->context;
    const double deadline = context->deadline;
    const double enough = processor_seconds() + seconds / 2;
    sgb_status status = SGB_TIMED_OUT;
    while (status == SGB_TIMED_OUT && processor_seconds() < enough) {
        SGB_TRY(sgb_poll(context));
        const sgb_basis_request request = {.embedding = embedding, .options.exact = true};
        const double sooner = sgb_clock() + seconds;
        context->deadline = deadline != 0 ? SGB_MIN(deadline, sooner) : sooner;
        status = sgb_find_complete_basis(runtime, basis, &request);
        context->deadline = deadline;
        seconds *= 2;
    }
    return status == SGB_TIMED_OUT ? SGB_LIMIT : status;
}

/* Each rank tries alone, since it goes by the clock. */
static sgb_status try_complete(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                               const sgb_embedding *embedding, double seconds)
{
    sgb_context *context = runtime->context;
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    const sgb_status status =
        sgb_attempt_end(runtime, &attempt, complete_within(runtime, basis, embedding, seconds));
    *found = status == SGB_OK;
    if (status != SGB_LIMIT) {
        return status;
    }
    sgb_system_clear(&basis->polynomials);
    sgb_note(context, "it is too costly to prove the basis complete");
    return sgb_poll(context);
}

/* At the last degree, one more is the quick way to show that a basis is not complete. */
static sgb_status test_last_degree(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                   sgb_truncated_basis *truncated, double seconds)
{
    const uint32_t degree = truncated->f5.piece.degree;
    double least = SECONDS_FLOOR;
    double budget = fmax(WITNESS_FLOOR, COST_FACTOR * sgb_work_done(runtime));
    bool advanced = false;
    SGB_TRY(advance_within(runtime, truncated, &budget, &advanced));
    if (advanced) {
        bool grows = false;
        SGB_TRY(sgb_truncated_basis_grows(runtime->context, truncated, degree, &grows));
        if (grows) {
            return SGB_OK;
        }
        least = SECONDS_FLOOR_IF_LIKELY;
    }
    return try_complete(runtime, basis, found, truncated->embedding,
                        SGB_MAX(least, COST_FACTOR * seconds));
}

/* The D-basis is complete if it has the complete basis's leading monomials. That is tested at D,
 * and before it at the first degree that brings nothing new, since a user may ask for any D. */
static sgb_status compute_truncated(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_embedding *embedding, uint32_t max_degree)
{
    const double start = sgb_clock();
    SGB_SCOPED(sgb_truncated_basis) truncated = {0};
    SGB_TRY(sgb_truncated_basis_init(runtime, &truncated, embedding));
    bool found = false;
    bool tried = false;
    for (uint32_t degree = 0; degree < max_degree && !basis->complete; degree++) {
        const size_t rows = truncated.rows.count;
        SGB_TRY(sgb_truncated_basis_advance(runtime, &truncated));
        if (!found && degree + 1 == max_degree) {
            SGB_TRY(test_last_degree(runtime, basis, &found, &truncated, sgb_clock() - start));
        } else if (!tried && truncated.rows.count == rows) {
            tried = true;
            SGB_TRY(try_complete(runtime, basis, &found, embedding,
                                 SGB_MAX(SECONDS_FLOOR, COST_FACTOR * (sgb_clock() - start))));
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
    SGB_TRY(sgb_algorithm_is_classical(options->algorithm)
                ? run_classical(runtime, basis, embedding, options)
                : compute_truncated(runtime, basis, embedding, options->max_degree));
    if (lex && !basis->complete) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "the basis is not complete in degree %" PRIu32
                        ", and the lexicographic basis needs a complete one",
                        options->max_degree);
    }
    return SGB_OK;
}

static bool is_named(const char *option, const char *name)
{
    return option != NULL && strcmp(option, name) == 0;
}

sgb_status sgb_embed_for_basis(sgb_context *context, sgb_embedding *embedding,
                               sgb_basis_place *place, const sgb_system *system,
                               const sgb_options *options)
{
    const bool lex = is_named(options->embedding.order, "lex");
    const sgb_embedding_options placement = {
        .torus = options->embedding.torus,
        .support =
            sgb_algorithm_is_classical(options->algorithm) ? "simplex" : options->embedding.support,
        .order = lex ? NULL : options->embedding.order,
    };
    const bool simplex = is_named(placement.support, "simplex");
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
    SGB_TRY(is_bounded ? compute_up_to_degree(runtime, basis, &embedding, options, lex) : SGB_OK);
    if (is_bounded && !basis->complete) {
        return SGB_OK;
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
