#include "solve/plan/contest.h"

#include <math.h>

#include "groebner/matrix_f5/matrix_f5.h"
#include "runtime/scheduler.h"

/* Planning again, with more effort, takes at most this share of what classical F5 has had. */
static const double planning_share = 1.0 / 16;

/* Mixed systems are mostly from applications, and many are solved in less than planning takes. So
 * classical F5 gets this much on them first: about 5 ms. */
static const double opening = 1.5e8;

/* The places in the race. Classical F5 is first, so its reason is given if all fail. */
enum {
    CLASSICAL,
    MATRIX_F5,
    WALK,
    PLANNING,
};
static const sgb_algorithm algorithm_in[] = {SGB_CLASSICAL_F5, SGB_MATRIX_F5, SGB_WALK};

typedef struct referee {
    const sgb_contest *contest;
    sgb_plan plan;
    sgb_race race;
} referee;

static void referee_clear(referee *self)
{
    if (self->race.winner == &self->race.entrants[CLASSICAL]) {
        self->race.entrants[CLASSICAL].run = (sgb_runner){0};
    }
    sgb_race_clear(&self->race);
    sgb_plan_clear(&self->plan);
}

static void enter_classical(referee *self)
{
    const sgb_contest *contest = self->contest;
    sgb_race_enter(&self->race, CLASSICAL,
                   (sgb_entrant){sgb_algorithm_name(SGB_CLASSICAL_F5), contest->classical,
                                 contest->classical_stop, .share = 1, .company = SGB_ALONE,
                                 .can_restart = true});
}

static sgb_status enter_sparse(referee *self, size_t place, double predicted)
{
    sgb_runtime *runtime = self->race.runtime;
    const sgb_embedding *embedding = self->contest->embedding;
    const sgb_options *options = self->contest->options;
    SGB_SCOPED(sgb_runner) run = {0};
    if (place == WALK) {
        SGB_TRY(sgb_walk_start(runtime, &run, &self->plan.walk, embedding, options->max_degree));
    } else {
        SGB_TRY(sgb_matrix_f5_start(runtime, &run, embedding, options->max_degree,
                                    options->no_shortcut));
    }
    sgb_race_enter(&self->race, place,
                   (sgb_entrant){sgb_algorithm_name(algorithm_in[place]), run, self->contest->stop,
                                 .share = 1, .predicted = predicted});
    run = (sgb_runner){0};
    return SGB_OK;
}

static void tell_path(referee *self)
{
    sgb_context *context = self->race.runtime->context;
    if (context->journal.observe != NULL && isfinite(self->plan.walk.cost)) {
        sgb_describe_plan(&self->plan);
        sgb_note(context, "path: %s", self->plan.path);
    }
}

/* Planning is an entrant too. Each of its turns plans with more effort, and enters the sparse
 * algorithms afresh. */
static sgb_status advance_planning(void *state, double work, sgb_yield *yield)
{
    (void)work;
    (void)yield;
    referee *self = state;
    sgb_runtime *runtime = self->race.runtime;
    const sgb_plan *plan = &self->plan;
    sgb_race_withdraw(&self->race, MATRIX_F5);
    sgb_race_withdraw(&self->race, WALK);
    sgb_enter_phase(runtime->context, SGB_PHASE_PLAN);
    SGB_TRY(sgb_refine_plan(runtime->context, &self->plan, self->contest->embedding,
                            self->contest->goal));
    sgb_note(runtime->context, "plan: %s, because %s", sgb_algorithm_name(plan->algorithm),
             plan->reason);
    sgb_note(runtime->context,
             "predicted multiply-adds: walk %.2g, matrix-f5 %.2g, classical-f5 %.2g",
             plan->costs[SGB_WALK], plan->costs[SGB_MATRIX_F5], plan->costs[SGB_CLASSICAL_F5]);
    if (plan->algorithm != SGB_CLASSICAL_F5 && isfinite(plan->costs[plan->algorithm])) {
        sgb_expect_work(runtime, plan->costs[plan->algorithm]);
    }
    for (size_t place = MATRIX_F5; place <= WALK; place++) {
        const sgb_algorithm algorithm = algorithm_in[place];
        if (plan->odds[algorithm] > 0) {
            const double cost = plan->costs[algorithm];
            SGB_TRY(enter_sparse(self, place, isfinite(cost) ? cost : 0));
        }
    }
    return SGB_OK;
}

/* Few generators may span a lattice of high index, and the quotient in the polynomial ring is then
 * that many times larger. */
static bool opens_classically(const sgb_embedding *embedding)
{
    const sgb_system *system = embedding->system;
    const sgb_semigroup *semigroup = &embedding->semigroup;
    return !sgb_system_is_unmixed(system) && embedding->support.count > system->count + 1 &&
           (semigroup->is_polynomial_ring || semigroup->generators.count > system->variables);
}

/* A refinement repeats the last round, and goes on from there. */
static sgb_forecast forecast_planning(const void *state)
{
    const referee *self = state;
    if (self->plan.effort > 0) {
        return (sgb_forecast){.work = self->plan.effort + sgb_next_effort(&self->plan)};
    }
    return (sgb_forecast){
        .work = opens_classically(self->contest->embedding) ? planning_share * opening : 0};
}

static void release_nothing(void *state)
{
    (void)state;
}

/* Sets the sparse algorithms' shares from how they have fared. A plan is final once more effort
 * cannot improve it, or one of them has begun to follow it. */
static void review(referee *self)
{
    bool is_final = self->plan.effort > 0 && !self->plan.is_provisional;
    for (size_t place = MATRIX_F5; place <= WALK; place++) {
        sgb_entrant *entrant = &self->race.entrants[place];
        is_final |= entrant->turns > 0;
        if (entrant->standing == SGB_RUNNING) {
            entrant->share =
                sgb_plan_share(&self->plan, algorithm_in[place], sgb_entrant_outlay(entrant),
                               entrant->run.forecast(entrant->run.state).has_missed);
        }
    }
    if (is_final) {
        sgb_race_withdraw(&self->race, PLANNING);
    }
}

static void tell_outcome(const sgb_race *race)
{
    sgb_context *context = race->runtime->context;
    const char *why = "it finished before another was due";
    for (const sgb_entrant *entrant = race->entrants; entrant < race->entrants + PLANNING;
         entrant++) {
        if (entrant->turns > 0) {
            sgb_note(context, "work of %s: %.2g", entrant->name, entrant->work);
            why = entrant != race->winner ? "the others had not finished within their shares" : why;
        }
    }
    sgb_note(context, "%s won, because %s", race->winner->name, why);
}

static sgb_status run_planned(referee *self)
{
    const sgb_runner planning = {advance_planning, forecast_planning, release_nothing, self};
    enter_classical(self);
    sgb_race_enter(&self->race, PLANNING,
                   (sgb_entrant){"planning", planning, .share = planning_share});
    if (opens_classically(self->contest->embedding)) {
        sgb_note(self->race.runtime->context,
                 "plan: classical-f5 first, because the system is mixed");
    }
    while (self->race.winner == NULL) {
        const bool is_walk_waiting = self->race.entrants[WALK].turns == 0;
        review(self);
        SGB_TRY(sgb_race_turn(&self->race));
        if (is_walk_waiting && self->race.entrants[WALK].turns > 0) {
            tell_path(self);
        }
    }
    tell_outcome(&self->race);
    return SGB_OK;
}

static sgb_status run_named(referee *self)
{
    sgb_context *context = self->race.runtime->context;
    const sgb_options *options = self->contest->options;
    const size_t place = options->algorithm == SGB_WALK ? WALK : MATRIX_F5;
    if (place == WALK) {
        SGB_TRY(sgb_walk_plan_init(context, &self->plan.walk, self->contest->embedding, INFINITY));
        tell_path(self);
    }
    sgb_status status = enter_sparse(self, place, 0);
    if (status == SGB_OK) {
        status = sgb_race_finish(&self->race);
    }
    const bool insists = options->max_degree > 0 ||
                         (place == MATRIX_F5 && self->contest->goal == SGB_GOAL_SOLUTIONS);
    if (status != SGB_LIMIT || (insists && !self->race.entrants[place].ruling.needs_classical)) {
        return status;
    }
    sgb_note(context, "%s hands over: %s", sgb_algorithm_name(options->algorithm),
             context->message);
    enter_classical(self);
    return sgb_race_finish(&self->race);
}

sgb_status sgb_hold_contest(sgb_runtime *runtime, sgb_algorithm *winner, const sgb_contest *contest)
{
    SGB_SCOPED(referee) self = {contest, .race = {.runtime = runtime}};
    if (contest->options->algorithm == SGB_AUTO) {
        SGB_TRY(run_planned(&self));
    } else {
        SGB_TRY(run_named(&self));
    }
    *winner = algorithm_in[self.race.winner - self.race.entrants];
    return SGB_OK;
}
