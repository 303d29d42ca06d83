#include "groebner/classical/f5.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/classical/engine.h"
#include "groebner/classical/export.h"
#include "groebner/classical/rules/tails.h"
#include "groebner/run/race.h"
#include "quotient/algebra/fglm.h"
#include "system/seed.h"

enum {
    /* FGLM is cubic in the dimension, and at this one takes minutes. */
    FGLM_MAX_DIMENSION = 1 << 14,
};

/* In a change of ordering, the work of the run from the origin over that of the run from the basis.
 * The first was up to 10 times faster on projections and discriminants, and seldom much slower. */
static const double ORIGIN_SHARE = 3;

/* The shortest turn, about 2 ms, and what it takes to read one term in. */
static const double LEAST_TURN = 6e7;
static const double TERM_COST = 3e3;

/* Appends the polynomials of `source` to a system with one variable more, made homogeneous, or to
 * one with one variable fewer, in which case they are homogeneous and the last is set to 1. */
static sgb_status change_chart(sgb_context *context, sgb_system *target, const sgb_system *source)
{
    const uint32_t extra = SGB_MIN(target->variables, source->variables);
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, (size_t)extra + 1));
    for (size_t i = 0; i < source->count; i++) {
        const sgb_polynomial f = sgb_system_at(source, i);
        int64_t degree = 0;
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial term = sgb_monomials_at(&source->monomials, f.terms[j].monomial);
            degree = SGB_MAX(degree, sgb_monomial_degree(term));
        }
        if (degree > INT32_MAX) {
            return sgb_fail(context, SGB_LIMIT, "a degree has passed 2^31");
        }
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial term = sgb_monomials_at(&source->monomials, f.terms[j].monomial);
            const int64_t missing = degree - sgb_monomial_degree(term);
            size_t count = 0;
            for (; count < term.count && term.factors[count].variable < extra; count++) {
                factors[count] = term.factors[count];
            }
            if (missing > 0) {
                factors[count++] = (sgb_factor){extra, (int32_t)missing};
            }
            SGB_TRY(sgb_system_add_term(context, target, (sgb_monomial){factors, count},
                                        f.terms[j].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, target));
    }
    return SGB_OK;
}

/* The order on one more variable that compares homogeneous terms as `order` does without it. */
static sgb_status extend_order(sgb_context *context, sgb_order *extended, const sgb_order *order,
                               uint32_t variables)
{
    const size_t width = (size_t)variables + 1;
    *extended = (sgb_order){.variables = variables + 1,
                            .form_count = order->form_count + (order->tie_break == SGB_GREVLEX),
                            .tie_break = order->tie_break};
    SGB_TRY(SGB_NEW(context, &extended->forms, extended->form_count * width));
    for (size_t i = 0; i < extended->form_count; i++) {
        for (size_t j = 0; j < variables; j++) {
            extended->forms[i * width + j] =
                i < order->form_count ? order->forms[i * variables + j] : 1;
        }
    }
    return SGB_OK;
}

/* Replaces the engine's rules by those of the system in grevlex, made homogeneous if it asks. */
static sgb_status reload(sgb_runtime *runtime, sgb_engine *engine, const sgb_system *system)
{
    SGB_SCOPED(sgb_system) projective = {0};
    if (engine->is_homogenised) {
        SGB_TRY(sgb_system_init(runtime->context, &projective, &system->field,
                                system->variables + 1, NULL));
        SGB_TRY(change_chart(runtime->context, &projective, system));
        system = &projective;
    }
    sgb_rules_clear(&engine->rules);
    sgb_rules_init(runtime, &engine->rules, system->variables, NULL);
    return sgb_rules_load(&engine->rules, system);
}

/* Starts under options->order itself, or with `detour` under grevlex where that order is slow. */
static sgb_status start(sgb_runtime *runtime, sgb_classical *run, const sgb_system *system,
                        const sgb_classical_options *options, bool detour)
{
    *run = (sgb_classical){.proved = true, .options = *options};
    sgb_enter_phase(runtime->context, SGB_PHASE_BUILD);
    SGB_TRY(SGB_NEW(runtime->context, &run->engine, 1));
    sgb_rules *rules = &run->engine->rules;
    SGB_TRY(sgb_system_init_like(runtime->context, &run->engine->ring, system));
    sgb_rules_init(runtime, rules, system->variables, options->order);
    SGB_TRY(sgb_rules_load(rules, system));
    sgb_engine *engine = run->engine;
    if (options->allow_random) {
        engine->random = (sgb_random){sgb_system_seed(system, 0)};
    }
    engine->is_homogenised = options->keep_signatures && !rules->is_homogeneous;
    /* Under an order that ignores degrees, tails outgrow leads and symbolic preprocessing explodes.
     * Binomials stay binomials under any order. */
    engine->is_detour =
        engine->is_homogenised
            ? rules->order.form_count > 0 || rules->order.tie_break != SGB_GREVLEX
            : detour && !sgb_rules_are_graded(rules) && !sgb_rules_are_binomials(rules);
    SGB_TRY(engine->is_detour || engine->is_homogenised ? reload(runtime, engine, system) : SGB_OK);
    run->done = engine->is_detour && !engine->is_homogenised && options->is_grevlex_basis;
    return run->done ? sgb_rules_admit_all(rules) : sgb_engine_start(run);
}

/* Does what is left, and appends the reduced basis. */
static sgb_status complete(sgb_classical *run, sgb_system *basis)
{
    while (!run->done) {
        SGB_TRY(sgb_classical_advance(run, INFINITY));
    }
    return sgb_export_basis(&run->engine->rules, basis);
}

/* Appends the lexicographic basis, if the quotient by the grevlex basis is finite and small. */
static sgb_status convert_by_fglm(sgb_runtime *runtime, sgb_system *basis, bool *converted,
                                  const sgb_system *grevlex)
{
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    bool finite = false;
    SGB_TRY(sgb_semigroup_init_polynomial_ring(runtime->context, &ring, grevlex->variables));
    SGB_TRY(sgb_quotient_from_basis(runtime, &quotient, &finite, grevlex, NULL, &ring));
    *converted = finite && quotient.dimension <= FGLM_MAX_DIMENSION;
    return *converted ? sgb_fglm(runtime, basis, &quotient) : SGB_OK;
}

/* A further run on behalf of `run`, under the order of the options. */
static sgb_status run_again(sgb_runtime *runtime, sgb_classical *run, sgb_system *basis,
                            const sgb_system *system, const sgb_classical_options *options)
{
    SGB_SCOPED(sgb_classical) again = {0};
    SGB_TRY(start(runtime, &again, system, options, false));
    SGB_TRY(complete(&again, basis));
    run->proved &= again.proved;
    run->outcome = again.outcome == SGB_BASIS_TRUNCATED ? again.outcome : run->outcome;
    return SGB_OK;
}

/* Appends the reduced basis, given any Groebner basis for that order. */
static sgb_status interreduce(sgb_runtime *runtime, sgb_system *basis, const sgb_system *given,
                              const sgb_order *order)
{
    SGB_SCOPED(sgb_rules) rules = {0};
    sgb_rules_init(runtime, &rules, given->variables, order);
    SGB_TRY(sgb_rules_load(&rules, given));
    SGB_TRY(sgb_rules_admit_all(&rules));
    return sgb_export_basis(&rules, basis);
}

/* A basis that keeps its leading monomials under another order is a basis for that order too. */
static bool keeps_leaders(const sgb_system *basis, const sgb_order *order)
{
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_polynomial f = sgb_system_at(basis, i);
        const sgb_monomial leader = sgb_monomials_at(&basis->monomials, f.terms[0].monomial);
        for (size_t j = 1; j < f.count; j++) {
            const sgb_monomial other = sgb_monomials_at(&basis->monomials, f.terms[j].monomial);
            if (sgb_order_compare(order, leader, other) < 0) {
                return false;
            }
        }
    }
    return true;
}

/* Appends the reduced basis that a homogeneous one gives when its last variable is set to 1. */
static sgb_status dehomogenise(sgb_runtime *runtime, sgb_classical *run, sgb_system *basis,
                               const sgb_system *projective, const sgb_order *order)
{
    SGB_SCOPED(sgb_system) affine = {0};
    SGB_TRY(sgb_system_init_like(runtime->context, &affine, basis));
    SGB_TRY(change_chart(runtime->context, &affine, projective));
    if (run->outcome == SGB_BASIS_TRUNCATED) {
        /* Not a Groebner basis, so reducible leads cannot simply be left out. */
        run->outcome = SGB_BASIS_COMPLETE;
        return run_again(runtime, run, basis, &affine,
                         &(sgb_classical_options){.order = order, .max_degree = 1});
    }
    return interreduce(runtime, basis, &affine, order);
}

static sgb_status start_homogenised(sgb_runtime *runtime, sgb_classical *run,
                                    const sgb_system *system, const sgb_classical_options *options)
{
    SGB_SCOPED(sgb_system) projective = {0};
    SGB_TRY(sgb_system_init(runtime->context, &projective, &system->field, system->variables + 1,
                            NULL));
    SGB_TRY(change_chart(runtime->context, &projective, system));
    return start(runtime, run, &projective, options, false);
}

/* Homogenises the grevlex basis, changes the order there, and sets the new variable to 1. */
static sgb_status convert_projectively(sgb_runtime *runtime, sgb_classical *run, sgb_system *basis,
                                       const sgb_system *grevlex)
{
    sgb_context *context = runtime->context;
    const sgb_classical_options *options = &run->options;
    SGB_SCOPED(sgb_order) order = {0};
    SGB_SCOPED(sgb_classical) from_basis = {0};
    SGB_SCOPED(sgb_classical) from_origin = {0};
    SGB_TRY(extend_order(context, &order, options->order, grevlex->variables));
    SGB_TRY(start_homogenised(runtime, &from_basis, grevlex,
                              &(sgb_classical_options){.order = &order,
                                                       .max_degree = options->max_degree,
                                                       .allow_zero_reductions = true,
                                                       .keep_signatures = options->keep_signatures,
                                                       .allow_random = options->allow_random}));
    SGB_SCOPED(sgb_race) race = {.runtime = runtime};
    sgb_race_enter(
        &race, 0,
        (sgb_entrant){"the run from the basis", sgb_classical_runner(&from_basis), .share = 1});
    if (options->origin != NULL && options->max_degree == 0) {
        /* The run from the basis first gets as much work as the job has done so far. */
        SGB_TRY(start_homogenised(runtime, &from_origin, options->origin, &from_basis.options));
        sgb_race_enter(&race, 1,
                       (sgb_entrant){"the run from the input", sgb_classical_runner(&from_origin),
                                     .share = ORIGIN_SHARE,
                                     .predicted = ORIGIN_SHARE * sgb_work_done(runtime)});
    }
    SGB_TRY(sgb_race_finish(&race));
    sgb_classical *winner = race.winner->run.state;
    SGB_SCOPED(sgb_system) converted = {0};
    SGB_TRY(sgb_system_init(context, &converted, &grevlex->field, order.variables, NULL));
    SGB_TRY(complete(winner, &converted));
    run->proved &= winner->proved;
    run->outcome = winner->outcome == SGB_BASIS_TRUNCATED ? winner->outcome : run->outcome;
    sgb_classical_clear(winner);
    return dehomogenise(runtime, run, basis, &converted, options->order);
}

sgb_status sgb_classical_start(sgb_runtime *runtime, sgb_classical *run, const sgb_system *system,
                               const sgb_classical_options *options)
{
    if (sgb_system_is_laurent(system)) {
        return sgb_fail(runtime->context, SGB_BAD_INPUT,
                        "classical F5 works in the polynomial ring, but an exponent is negative");
    }
    return start(runtime, run, system, options, !options->direct);
}

void sgb_classical_clear(sgb_classical *run)
{
    if (run->engine != NULL) {
        sgb_engine_clear(run->engine);
    }
    sgb_free(run->engine);
    sgb_quotient_clear(&run->point);
    *run = (sgb_classical){0};
}

static sgb_status advance(void *state, double work, sgb_yield *yield)
{
    sgb_classical *run = state;
    SGB_TRY(sgb_classical_advance(run, work));
    *yield = (sgb_yield){run->point, run->done};
    run->point = (sgb_quotient){0};
    return SGB_OK;
}

sgb_forecast sgb_classical_forecast(size_t unread_terms)
{
    return (sgb_forecast){LEAST_TURN + TERM_COST * (double)unread_terms, .is_divisible = true};
}

static sgb_forecast forecast(const void *state)
{
    (void)state;
    return sgb_classical_forecast(0);
}

static void release(void *run)
{
    sgb_classical_clear(run);
}

sgb_runner sgb_classical_runner(sgb_classical *run)
{
    return (sgb_runner){advance, forecast, release, run};
}

sgb_status sgb_classical_finish(sgb_classical *run, sgb_system *basis)
{
    sgb_runtime *runtime = run->engine->rules.runtime;
    const bool is_detour = run->engine->is_detour;
    SGB_SCOPED(sgb_system) grevlex = {0};
    SGB_TRY(sgb_system_init_like(runtime->context, basis, &run->engine->ring));
    SGB_TRY(sgb_system_init_like(runtime->context, &grevlex, basis));
    sgb_system *first = is_detour ? &grevlex : basis;
    SGB_SCOPED(sgb_system) projective = {0};
    const bool is_homogenised = run->engine->is_homogenised;
    if (is_homogenised) {
        SGB_TRY(sgb_system_init(runtime->context, &projective, &basis->field, basis->variables + 1,
                                NULL));
    }
    SGB_TRY(complete(run, is_homogenised ? &projective : first));
    sgb_engine_clear(run->engine);
    SGB_TRY(is_homogenised ? dehomogenise(runtime, run, first, &projective, NULL) : SGB_OK);
    bool done = !is_detour;
    if (!done && run->outcome == SGB_BASIS_COMPLETE &&
        keeps_leaders(&grevlex, run->options.order)) {
        return interreduce(runtime, basis, &grevlex, run->options.order);
    }
    if (!done && run->outcome == SGB_BASIS_COMPLETE && run->options.order->form_count == 0) {
        SGB_TRY(convert_by_fglm(runtime, basis, &done, &grevlex));
    }
    return done ? SGB_OK : convert_projectively(runtime, run, basis, &grevlex);
}

sgb_status sgb_classical_f5(sgb_runtime *runtime, sgb_system *basis, sgb_classical_outcome *outcome,
                            const sgb_system *system, const sgb_classical_options *options)
{
    SGB_SCOPED(sgb_classical) run = {0};
    SGB_TRY(sgb_classical_start(runtime, &run, system, options));
    SGB_TRY(sgb_classical_finish(&run, basis));
    *outcome = run.outcome;
    return SGB_OK;
}
