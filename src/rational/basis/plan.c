#include "rational/basis/plan.h"

#include "base/memory.h"
#include "groebner/classical/replay/replay.h"
#include "rational/basis/division.h"
#include "runtime/ranks.h"

/* Recording may take this many times the work of an image. A basis needs tens of images at least,
 * unless its coefficients are small. */
static const double RECORDING_ALLOWANCE = 8;

enum {
    SAMPLES = 32,
    SMALL_BITS = 26, /* of a fraction; few residues modulo a prime of 30 bits are so small a one */
};

void sgb_basis_plan_clear(sgb_basis_plan *plan)
{
    sgb_recording_clear(&plan->recording);
    sgb_system_clear(&plan->leaders);
    *plan = (sgb_basis_plan){0};
}

static bool has_small_coefficients(const sgb_system *basis)
{
    SGB_SCOPED(fmpq) value = {0, 1};
    for (size_t t = basis->term_count; t > 0; t -= sgb_divide_up(t, SAMPLES)) {
        if (!fmpq_reconstruct_fmpz(&value, &(fmpz){(slong)basis->terms[t - 1].coefficient},
                                   &(fmpz){(slong)basis->field.prime}) ||
            sgb_rational_bits(&value) > SMALL_BITS) {
            return false;
        }
    }
    return true;
}

static sgb_status is_ordinary(sgb_context *context, const sgb_system *system,
                              const sgb_options *options, bool *holds)
{
    SGB_SCOPED(sgb_embedding) embedding = {0};
    sgb_basis_place place = {0};
    SGB_TRY(sgb_embed_for_basis(context, &embedding, &place, system, options));
    *holds = embedding.semigroup.is_polynomial_ring && !embedding.torus && !place.lex &&
             sgb_order_is(&embedding.order, SGB_GREVLEX);
    return SGB_OK;
}

/* Each polynomial is its leading monomial less the normal form of that. */
static sgb_status follow(sgb_runtime *runtime, sgb_system *reduced, bool *fits,
                         const sgb_basis_plan *plan, const sgb_system *system)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) minimal = {0};
    SGB_TRY(sgb_replay_classical(runtime, &minimal, fits, &plan->recording, system));
    if (!*fits) {
        return SGB_OK;
    }
    sgb_system leaders = plan->leaders; /* a view */
    leaders.field = system->field;
    SGB_SCOPED(sgb_system) forms = {0};
    SGB_SCRATCH bool *vanishes = NULL;
    SGB_TRY(SGB_NEW(context, &vanishes, leaders.count));
    SGB_TRY(sgb_classical_reduce(runtime, &forms, vanishes, &leaders, &minimal, NULL));
    SGB_TRY(sgb_system_init_like(context, reduced, system));
    SGB_TRY(sgb_monomials_copy(context, &reduced->monomials, &forms.monomials));
    for (size_t i = 0, next = 0; i < leaders.count; i++) {
        SGB_TRY(sgb_system_add_term(context, reduced, sgb_leading_monomial(&leaders, i), 1));
        const sgb_polynomial tail =
            vanishes[i] ? (sgb_polynomial){0} : sgb_system_at(&forms, next++);
        for (size_t k = 0; k < tail.count; k++) {
            const sgb_term term = {tail.terms[k].monomial,
                                   sgb_field_negate(&system->field, tail.terms[k].coefficient)};
            SGB_TRY(sgb_system_push_term(context, reduced, term));
        }
        SGB_TRY(sgb_system_end_polynomial(context, reduced));
    }
    return SGB_OK;
}

sgb_status sgb_follow_basis_plan(sgb_runtime *runtime, sgb_basis *basis, bool *fits,
                                 const sgb_basis_plan *plan, const sgb_system *system)
{
    *basis = plan->model;
    *fits = false;
    return plan->exists ? follow(runtime, &basis->polynomials, fits, plan, system) : SGB_OK;
}

static sgb_status record(sgb_runtime *runtime, sgb_basis_plan *plan, const sgb_system *system,
                         const sgb_system *basis, double work)
{
    sgb_context *context = runtime->context;
    SGB_TRY(sgb_system_init_like(context, &plan->leaders, basis));
    for (size_t i = 0; i < basis->count; i++) {
        SGB_TRY(sgb_system_add_term(context, &plan->leaders, sgb_leading_monomial(basis, i), 1));
        SGB_TRY(sgb_system_end_polynomial(context, &plan->leaders));
    }
    SGB_TRY(sgb_record_classical(runtime, &plan->recording, &plan->exists, system,
                                 RECORDING_ALLOWANCE * work));
    const double before = sgb_work_done(runtime);
    SGB_SCOPED(sgb_system) again = {0};
    if (plan->exists) {
        SGB_TRY(follow(runtime, &again, &plan->exists, plan, system));
    }
    plan->exists = plan->exists && sgb_work_done(runtime) - before < work;
    return SGB_OK;
}

sgb_status sgb_make_basis_plan(sgb_runtime *runtime, sgb_basis_plan *plan, const sgb_system *system,
                               const sgb_options *options, const sgb_basis *basis, double work)
{
    sgb_basis_plan_clear(plan);
    bool applies = options->max_degree == 0 &&
                   (options->algorithm == SGB_AUTO || options->algorithm == SGB_CLASSICAL_F5) &&
                   !has_small_coefficients(&basis->polynomials);
    if (applies) {
        SGB_TRY(is_ordinary(runtime->context, system, options, &applies));
    }
    if (!applies) {
        return SGB_OK;
    }
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    const sgb_status status = sgb_attempt_end(
        runtime, &attempt, record(runtime, plan, system, &basis->polynomials, work));
    if (status != SGB_OK || !plan->exists) {
        sgb_basis_plan_clear(plan);
        return sgb_is_limit(runtime->context, status) ? SGB_OK : status;
    }
    plan->model = *basis;
    plan->model.polynomials = (sgb_system){0};
    plan->model.monomial_map = (sgb_monomials){0};
    sgb_note(runtime->context, "later primes replay classical-f5");
    return SGB_OK;
}
