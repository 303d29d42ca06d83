#include "solve/basis/basis.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "groebner/classical/f5.h"
#include "solve/basis/complete.h"
#include "solve/basis/truncated.h"

/* What may be spent on facts about a basis that is already known: whether it is complete, and its
 * witness degree. The floors keep either near a tenth of a second on small systems, or some seconds
 * for a user who asked for Matrix-F5 or whose basis looks complete. */
static const double COST_FACTOR = 4;
static const double COST_FLOOR = 2e10;
static const double COST_FLOOR_FOR_MATRIX_F5 = 3e12;
static const double SECONDS_FLOOR = 1;
static const double SECONDS_FLOOR_IF_LIKELY = 20;

/* The multiply-adds that further degrees of Matrix-F5 may take. */
static double fair_cost(const sgb_runtime *runtime, sgb_algorithm asked)
{
    return SGB_MAX(asked == SGB_MATRIX_F5 ? COST_FLOOR_FOR_MATRIX_F5 : COST_FLOOR,
                   COST_FACTOR * (double)atomic_load(&runtime->multiply_adds));
}

/* Takes the next degree if the budget and the memory allow. It is priced as a dense square matrix,
 * which is more than it costs. */
static sgb_status advance_within(sgb_runtime *runtime, sgb_truncated_basis *truncated,
                                 double *budget, bool *advanced)
{
    sgb_context *context = runtime->context;
    const double bytes = (double)context->memory_limit - (double)atomic_load(&context->memory_used);
    const double limit = fmin(cbrt(3 * *budget), sqrt(fmax(bytes, 0) / sizeof(uint32_t)));
    double columns = 0;
    SGB_TRY(sgb_truncated_basis_next_columns(context, truncated, limit, &columns));
    *budget -= columns * columns * columns / 3;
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
                               const sgb_embedding *embedding, sgb_algorithm asked)
{
    double budget = fair_cost(runtime, asked);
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

/* Computes the complete basis unless that passes a limit of the job's or takes over `seconds`. An
 * attempt that hardly had the processor is repeated, so that a busy machine gives the same answer.
 */
static sgb_status try_complete(sgb_runtime *runtime, sgb_system *polynomials, bool *found,
                               const sgb_embedding *embedding, double seconds)
{
    sgb_context *context = runtime->context;
    const double deadline = context->deadline;
    const double enough = processor_seconds() + seconds / 2;
    sgb_status status = SGB_TIMED_OUT;
    while (status == SGB_TIMED_OUT && processor_seconds() < enough) {
        SGB_TRY(sgb_poll(context));
        sgb_basis_request request = {.embedding = embedding, .algorithm = SGB_AUTO};
        const double sooner = sgb_clock() + seconds;
        context->deadline = deadline != 0 ? SGB_MIN(deadline, sooner) : sooner;
        status = sgb_find_complete_basis(runtime, polynomials, &request);
        context->deadline = deadline;
        seconds *= 2;
    }
    *found = status == SGB_OK;
    if (status != SGB_TIMED_OUT && status != SGB_LIMIT) {
        return status;
    }
    sgb_system_clear(polynomials);
    sgb_note(context, "it is too costly to prove the basis complete");
    return sgb_poll(context);
}

/* At the last degree, one more is the quick way to show that a basis is not complete. */
static sgb_status test_last_degree(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                   sgb_truncated_basis *truncated, double seconds)
{
    const uint32_t degree = truncated->f5.piece.degree;
    double least = SECONDS_FLOOR;
    double budget = fair_cost(runtime, SGB_AUTO);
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
    return try_complete(runtime, &basis->polynomials, found, truncated->embedding,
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
            SGB_TRY(try_complete(runtime, &basis->polynomials, &found, embedding,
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
static sgb_status run_classical(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                                const sgb_order *order, uint32_t max_degree)
{
    sgb_classical_outcome outcome = SGB_BASIS_COMPLETE;
    SGB_TRY(sgb_classical_f5(runtime, &basis->polynomials, &outcome, system,
                             &(sgb_classical_options){.order = order, .max_degree = max_degree}));
    basis->complete = outcome == SGB_BASIS_COMPLETE;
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
                ? run_classical(runtime, basis, embedding->system, &embedding->order,
                                options->max_degree)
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

sgb_status sgb_compute_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                             const sgb_options *options)
{
    sgb_context *context = runtime->context;
    const bool classical = sgb_algorithm_is_classical(options->algorithm);
    const bool lex = is_named(options->embedding.order, "lex");
    const sgb_embedding_options placement = {
        .torus = options->embedding.torus,
        .support = classical ? "simplex" : options->embedding.support,
        .order = lex ? NULL : options->embedding.order,
    };
    const bool simplex = is_named(placement.support, "simplex");
    SGB_SCOPED(sgb_embedding) embedding = {0};
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    SGB_TRY(sgb_embedding_init(context, &embedding, system, &placement));
    const sgb_ring affine = simplex ? SGB_RING_POLYNOMIAL : SGB_RING_SEMIGROUP;
    *basis = (sgb_basis){.ring = embedding.torus ? SGB_RING_TORUS : affine,
                         .algorithm = options->algorithm,
                         .certified = true};

    if (options->max_degree > 0) {
        SGB_TRY(compute_up_to_degree(runtime, basis, &embedding, options, lex));
        if (!basis->complete || !(lex || (classical && embedding.torus))) {
            return SGB_OK;
        }
        sgb_system_clear(&basis->polynomials);
    }
    sgb_basis_request request = {&embedding, lex, options->algorithm};
    SGB_TRY(sgb_find_complete_basis(runtime, &basis->polynomials, &request));
    basis->algorithm = request.algorithm;
    basis->complete = true;
    if (lex && !simplex) {
        return sgb_monomials_copy(context, &basis->monomial_map, &embedding.semigroup.generators);
    }
    return lex || classical || options->skip_witness
               ? SGB_OK
               : find_witness(runtime, basis, &embedding, options->algorithm);
}

void sgb_basis_clear(sgb_basis *basis)
{
    sgb_system_clear(&basis->polynomials);
    sgb_monomials_clear(&basis->monomial_map);
    *basis = (sgb_basis){0};
}
