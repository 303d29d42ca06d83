/* Solving by classical F5, whose complete basis settles every system. */
#include "solve/certify/certify.h"

#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/classical/f5.h"

typedef struct classical_run {
    sgb_classical_outcome outcome;
    sgb_system basis;
    sgb_semigroup ring;
    sgb_quotient quotient;
    bool finite;
} classical_run;

static void classical_run_clear(classical_run *run)
{
    sgb_quotient_clear(&run->quotient);
    sgb_semigroup_clear(&run->ring);
    sgb_system_clear(&run->basis);
}

/* Computes the basis and its quotient, unless a stopping test stops it first. */
static sgb_status classical_run_init(sgb_runtime *runtime, classical_run *run,
                                     const sgb_system *system, const sgb_classical_options *options)
{
    SGB_TRY(sgb_classical_f5(runtime, &run->basis, &run->outcome, system, options));
    if (run->outcome == SGB_BASIS_TRUNCATED) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "classical F5 has not finished by degree %" PRIu32, options->max_degree);
    }
    if (run->outcome == SGB_STOPPED_EARLY) {
        return SGB_OK;
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(sgb_semigroup_init_polynomial_ring(runtime->context, &run->ring, system->variables));
    return sgb_quotient_from_basis(runtime, &run->quotient, &run->finite, &run->basis, NULL,
                                   &run->ring);
}

/* Initialises the system in t, x_1, ..., x_n that also says t x_1 ... x_n = 1. */
static sgb_status adjoin_inverse(sgb_context *context, sgb_system *extended,
                                 const sgb_system *system)
{
    const uint32_t variables = system->variables + 1;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, variables));
    SGB_TRY(sgb_system_init(context, extended, system->prime, variables, NULL));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t k = 0; k < f.count; k++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[k].monomial);
            for (size_t j = 0; j < monomial.count; j++) {
                factors[j] = monomial.factors[j];
                factors[j].variable++;
            }
            SGB_TRY(sgb_system_add_term(context, extended, (sgb_monomial){factors, monomial.count},
                                        f.terms[k].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, extended));
    }
    for (uint32_t v = 0; v < variables; v++) {
        factors[v] = (sgb_factor){v, 1};
    }
    SGB_TRY(sgb_system_add_term(context, extended, (sgb_monomial){factors, variables}, 1));
    SGB_TRY(sgb_system_add_term(context, extended, (sgb_monomial){0}, system->prime - 1));
    return sgb_system_end_polynomial(context, extended);
}

static sgb_status map_without_inverse(const sgb_quotient *quotient, sgb_runtime *runtime,
                                      const sgb_residue *form, sgb_matrix *map)
{
    const sgb_quotient *extended = quotient->state;
    const size_t variables = quotient->semigroup->variables;
    SGB_SCRATCH uint32_t *padded = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &padded, variables + 1));
    memcpy(padded + 1, form, variables * sizeof *form);
    return extended->map(extended, runtime, padded, map);
}

/* In a finite algebra the inverse t is a polynomial in the x_i, so forgetting it leaves the exact
 * quotient by the saturated ideal. */
static sgb_status forget_inverse(sgb_runtime *runtime, sgb_quotient *quotient,
                                 sgb_quotient *extended, const sgb_semigroup *ring)
{
    *quotient = (sgb_quotient){ring, extended->dimension, .exact = true, .map = map_without_inverse,
                               .state = extended};
    if (quotient->dimension == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_matrix_init(runtime, &quotient->coordinates, 1 + (size_t)ring->variables,
                            quotient->dimension));
    sgb_matrix_copy(sgb_matrix_row_range(quotient->coordinates, 0, 1),
                    sgb_matrix_row_range(extended->coordinates, 0, 1));
    sgb_matrix_copy(sgb_matrix_row_range(quotient->coordinates, 1, ring->variables),
                    sgb_matrix_row_range(extended->coordinates, 2, ring->variables));
    return SGB_OK;
}

/* The curves of an ideal of positive dimension may all lie outside the torus. */
static sgb_status solve_saturated(sgb_certifier *certifier, const sgb_semigroup *ring, bool *finite)
{
    sgb_runtime *runtime = certifier->runtime;
    sgb_note(runtime->context, "the ideal has positive dimension: saturating by the variables");
    SGB_SCOPED(sgb_system) extended = {0};
    SGB_SCOPED(classical_run) run = {0};
    SGB_TRY(adjoin_inverse(runtime->context, &extended, certifier->system));
    const sgb_classical_options options = {.max_degree = certifier->options->max_degree,
                                           .allow_zero_reductions = true};
    SGB_TRY(classical_run_init(runtime, &run, &extended, &options));
    *finite = run.finite;
    if (!run.finite) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_TRY(forget_inverse(runtime, &quotient, &run.quotient, ring));
    return sgb_certify(certifier, &quotient, finite);
}

sgb_status sgb_solve_classically(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                                 const sgb_options *options)
{
    sgb_context *context = runtime->context;
    *answer = (sgb_answer){.algorithm = SGB_CLASSICAL_F5};
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    const bool torus = options->embedding.torus || sgb_system_is_laurent(system);
    SGB_SCOPED(sgb_system) cleared = {0};
    if (torus) {
        SGB_TRY(sgb_clear_denominators(context, &cleared, system));
        system = &cleared;
    }
    SGB_SCOPED(sgb_semigroup) semigroup = {0};
    SGB_TRY(sgb_semigroup_init(context, &semigroup, system->variables, &system->monomials,
                               &(sgb_order){.variables = system->variables}));

    sgb_certifier certifier = {runtime, system, torus, options, answer};
    const sgb_stop_test stop = {sgb_certify_values, &certifier};
    const sgb_classical_options classical = {.max_degree = options->max_degree,
                                             .stop = &stop,
                                             .semigroup = &semigroup,
                                             .allow_zero_reductions =
                                                 !sgb_algorithm_is_classical(options->algorithm)};
    SGB_SCOPED(classical_run) run = {0};
    SGB_TRY(classical_run_init(runtime, &run, system, &classical));
    bool answered = run.outcome == SGB_STOPPED_EARLY;
    if (!answered && run.finite) {
        SGB_TRY(sgb_certify(&certifier, &run.quotient, &answered));
    } else if (!answered && torus) {
        SGB_TRY(solve_saturated(&certifier, &run.ring, &answered));
    }
    if (!answered) {
        answer->verdict = SGB_INFINITELY_MANY;
        answer->ring = torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL;
    }
    return SGB_OK;
}
