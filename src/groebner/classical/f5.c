#include "groebner/classical/f5.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/classical/chart.h"
#include "groebner/classical/engine.h"
#include "groebner/classical/export.h"
#include "groebner/classical/rules/tails.h"
#include "groebner/run/race.h"
#include "system/seed.h"

/* In a change of ordering, the work of the run from the origin over that of the run from the basis.
 * The first was up to 10 times faster on projections and discriminants, and seldom much slower. */
static const double ORIGIN_SHARE = 3;

/* The shortest turn, about 2 ms, and what it takes to read one term in. */
static const double LEAST_TURN = 6e7;
static const double TERM_COST = 3e3;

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
        SGB_TRY(sgb_homogenise(runtime->context, &projective, system, NULL));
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
    engine->is_detour = engine->is_homogenised ? !sgb_order_is(&rules->order, SGB_GREVLEX)
                                               : detour && !sgb_rules_are_graded(rules) &&
                                                     !sgb_rules_are_binomials(rules);
    if (engine->is_detour || engine->is_homogenised) {
        SGB_TRY(reload(runtime, engine, system));
    }
    run->done = engine->is_detour && !engine->is_homogenised && options->is_grevlex_basis;
    return run->done ? sgb_rules_admit_all(rules) : sgb_engine_start(run);
}

/* Does what is left, and initialises the reduced basis in the run's own variables and order. */
static sgb_status complete(sgb_classical *run, sgb_system *basis)
{
    sgb_engine *engine = run->engine;
    while (!run->done) {
        SGB_TRY(sgb_classical_advance(run, INFINITY));
    }
    const sgb_system *ring = &engine->ring;
    const char *const *names = engine->is_homogenised ? NULL : (const char *const *)ring->names;
    SGB_TRY(sgb_system_init(engine->rules.context, basis, &ring->field, engine->rules.variables,
                            names));
    return sgb_export_basis(&engine->rules, basis);
}

sgb_status sgb_interreduce(sgb_runtime *runtime, sgb_system *reduced, const sgb_system *basis,
                           const sgb_order *order)
{
    SGB_SCOPED(sgb_rules) rules = {0};
    sgb_rules_init(runtime, &rules, basis->variables, order);
    SGB_TRY(sgb_rules_load(&rules, basis));
    SGB_TRY(sgb_rules_admit_all(&rules));
    SGB_TRY(sgb_system_init_like(runtime->context, reduced, basis));
    return sgb_export_basis(&rules, reduced);
}

/* A basis that keeps its leading monomials under another order is a basis for that order too. */
static bool keeps_leaders(const sgb_system *basis, const sgb_order *order)
{
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_polynomial f = sgb_system_at(basis, i);
        const sgb_monomial leader = sgb_leading_monomial(basis, i);
        for (size_t j = 1; j < f.count; j++) {
            const sgb_monomial other = sgb_monomials_at(&basis->monomials, f.terms[j].monomial);
            if (sgb_order_compare(order, leader, other) < 0) {
                return false;
            }
        }
    }
    return true;
}

/* Replaces a homogeneous basis by the reduced one that it gives when its last variable is 1. */
static sgb_status dehomogenise(sgb_runtime *runtime, sgb_classical *run, sgb_system *basis,
                               const sgb_system *ring, const sgb_order *order)
{
    SGB_SCOPED(sgb_system) affine = {0};
    SGB_TRY(sgb_system_init_like(runtime->context, &affine, ring));
    SGB_TRY(sgb_append_affine(runtime->context, &affine, basis));
    sgb_system_clear(basis);
    if (run->outcome == SGB_BASIS_COMPLETE) {
        return sgb_interreduce(runtime, basis, &affine, order);
    }
    /* It is no Groebner basis, so reducible leads cannot simply be left out. */
    SGB_SCOPED(sgb_classical) again = {0};
    SGB_TRY(
        start(runtime, &again, &affine, &(sgb_classical_options){order, .max_degree = 1}, false));
    SGB_TRY(complete(&again, basis));
    run->outcome = again.outcome;
    return SGB_OK;
}

static sgb_status start_homogenised(sgb_runtime *runtime, sgb_classical *run,
                                    const sgb_system *system, const sgb_classical_options *options)
{
    SGB_SCOPED(sgb_system) projective = {0};
    SGB_TRY(sgb_homogenise(runtime->context, &projective, system, NULL));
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
    SGB_TRY(complete(winner, basis));
    run->proved &= winner->proved;
    run->outcome = winner->outcome == SGB_BASIS_TRUNCATED ? winner->outcome : run->outcome;
    sgb_classical_clear(winner);
    return dehomogenise(runtime, run, basis, grevlex, options->order);
}

sgb_status sgb_classical_start(sgb_runtime *runtime, sgb_classical *run, const sgb_system *system,
                               const sgb_classical_options *options)
{
    if (sgb_system_is_laurent(system)) {
        return sgb_fail(runtime->context, SGB_BAD_INPUT,
                        "classical F5 works in the polynomial ring, but an exponent is negative");
    }
    /* On a few terms each, Faugere's order on signatures costs little, and shows at once if the
     * input is not regular. Under the other order they would go on, and cost more than they save.
     */
    const bool is_short = system->term_count > 2 * system->count &&
                          2 * system->term_count <= system->count * system->variables;
    const bool is_plain = options->observe == NULL &&
                          (options->order == NULL || sgb_order_is(options->order, SGB_GREVLEX));
    sgb_classical_options chosen = *options;
    chosen.allow_zero_reductions &= !(is_short && is_plain);
    return start(runtime, run, system, &chosen, !options->direct);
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
    const bool is_homogenised = run->engine->is_homogenised;
    SGB_TRY(complete(run, basis));
    SGB_SCOPED(sgb_system) ring = run->engine->ring;
    run->engine->ring = (sgb_system){0};
    sgb_engine_clear(run->engine);
    if (is_homogenised) {
        SGB_TRY(dehomogenise(runtime, run, basis, &ring, NULL));
    }
    if (!is_detour) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_system) grevlex = *basis;
    *basis = (sgb_system){0};
    if (run->outcome == SGB_BASIS_COMPLETE && keeps_leaders(&grevlex, run->options.order)) {
        return sgb_interreduce(runtime, basis, &grevlex, run->options.order);
    }
    return convert_projectively(runtime, run, basis, &grevlex);
}
