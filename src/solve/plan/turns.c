#include "solve/plan/turns.h"

#include <math.h>
#include <stdio.h>

#include "groebner/matrix_f5/matrix_f5.h"
#include "runtime/ranks.h"
#include "runtime/scheduler.h"

/* Costs are rough, so only this many times the predicted one counts as a miss. */
static const double tolerated_overrun = 4;

/* After a miss classical F5 gets at least as much as the sparse algorithm, and several times as
 * much if that was in doubt before. Its share grows with the overrun, up to the last figure. */
static const double least_share_after_trust = 1;
static const double least_share_after_doubt = 4;
static const double most_share = 8;

/* A certificate that costs more than planned is still sure to end, so it keeps an even share. */
static const double share_before_the_end = 0.45;

/* Mixed systems are mostly from applications, and many are solved in less than planning takes. So
 * classical F5 starts on them with a turn of about 5 ms. */
static const double opening = 1.5e8;

/* A provisional plan is refined once classical F5 has had this many times its effort. */
static const double patience_with_a_plan = 80;

typedef struct turns {
    sgb_runtime *runtime;
    const sgb_turns_request *task;
    sgb_plan plan;
    double spent[SGB_ALGORITHM_COUNT];
    bool has_run[SGB_ALGORITHM_COUNT];

    double granted; /* to classical F5 so far */
    bool is_done;
    bool is_crowded_out; /* it ran out of memory beside a sparse algorithm, and waits for its end */
    sgb_status failure;  /* why it cannot finish at all */
    char message[sizeof((sgb_context){0}).message];

    sgb_algorithm running; /* the sparse algorithm, or SGB_AUTO between two */
    double counted;        /* sgb_work_done when it started, plus classical F5's turns since */
    double foreseen;       /* the sum of its forecasts */
    bool has_missed, is_superseded;
} turns;

static void turns_clear(turns *self)
{
    sgb_plan_clear(&self->plan);
}

/* Advances classical F5 until it has had `total`, if that is worth a turn. */
static sgb_status give_classical(turns *self, double total)
{
    sgb_runtime *runtime = self->runtime;
    sgb_context *context = runtime->context;
    const sgb_resumable *classical = &self->task->classical;
    const double work = total - fmax(self->granted, self->spent[SGB_CLASSICAL_F5]);
    if (self->is_done || self->failure != SGB_OK || self->is_crowded_out ||
        work < sgb_least_turn(self->task->embedding->system)) {
        return SGB_OK;
    }
    const double before = sgb_work_done(runtime);
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    const sgb_status status = sgb_attempt_end(
        runtime, &attempt, classical->advance(classical->state, work, &self->is_done));
    const double spent = sgb_work_done(runtime) - before;
    self->has_run[SGB_CLASSICAL_F5] = true;
    self->granted = total;
    self->spent[SGB_CLASSICAL_F5] += spent;
    self->counted += spent;
    if (!sgb_is_limit(context, status)) {
        return status;
    }
    classical->reset(classical->state);
    self->is_done = false;
    self->is_crowded_out = status == SGB_OUT_OF_MEMORY && self->running != SGB_AUTO;
    self->failure = self->is_crowded_out ? SGB_OK : status;
    snprintf(self->message, sizeof self->message, "%s", context->message);
    return SGB_OK;
}

/* What classical F5 gets before a sparse algorithm starts. One without a prediction starts at once,
 * since it is a candidate only where classical F5 has none either. */
static double head_start(const turns *self, sgb_algorithm algorithm)
{
    const double cost = self->plan.costs[algorithm];
    return isfinite(cost) ? self->plan.shares[algorithm] * cost : 0;
}

/* The sparse algorithm that is due first among those that have not run, or SGB_AUTO. */
static sgb_algorithm next_candidate(const turns *self)
{
    sgb_algorithm next = SGB_AUTO;
    for (sgb_algorithm a = SGB_MATRIX_F5; a <= SGB_WALK; a++) {
        if (self->plan.is_candidate[a] && !self->has_run[a] &&
            (next == SGB_AUTO || head_start(self, a) < head_start(self, next))) {
            next = a;
        }
    }
    return next;
}

/* What classical F5 is to have had before the running algorithm reaches `expected`. */
static double classical_due(const turns *self, double expected)
{
    const double predicted = self->plan.costs[self->running];
    if (!isfinite(predicted)) {
        return expected;
    }
    if (!self->has_missed) {
        return self->plan.shares[self->running] * fmax(predicted, expected);
    }
    const double least =
        self->plan.is_trusted[self->running] ? least_share_after_trust : least_share_after_doubt;
    return fmin(fmax(least, expected / predicted), most_share) * fmax(predicted, expected);
}

/* An sgb_search's `pause`. */
static sgb_status share_out(void *state, const sgb_forecast *forecast)
{
    turns *self = state;
    sgb_context *context = self->runtime->context;
    const double *costs = self->plan.costs;
    const double spent = fmax(sgb_work_done(self->runtime) - self->counted, self->foreseen);
    const double expected = spent + forecast->cost;
    const double overrun =
        tolerated_overrun * costs[self->running] + sgb_least_turn(self->task->embedding->system);
    self->foreseen += forecast->cost;
    if (forecast->degree == 0) {
        const double share =
            expected > overrun ? share_before_the_end : self->plan.shares[self->running];
        SGB_TRY(give_classical(self, share * expected));
        return self->is_done ? sgb_fail(context, SGB_LIMIT, "classical F5 has finished") : SGB_OK;
    }
    if (!self->has_missed && (forecast->missed || expected > overrun)) {
        self->has_missed = true;
        sgb_note(context, "%s has left its prediction: its share falls",
                 sgb_algorithm_name(self->running));
    }
    const sgb_algorithm next = next_candidate(self);
    self->is_superseded |= self->has_missed && next != SGB_AUTO && costs[next] < expected;
    SGB_TRY(self->is_superseded ? SGB_OK : give_classical(self, classical_due(self, expected)));
    if (self->is_done || self->is_superseded) {
        return sgb_fail(context, SGB_LIMIT, "another algorithm is predicted to be cheaper by now");
    }
    return SGB_OK;
}

/* Runs a sparse algorithm to its end, and notes why if that is no answer. */
static sgb_status run_sparse(turns *self, sgb_algorithm algorithm, bool *accepted)
{
    sgb_runtime *runtime = self->runtime;
    const sgb_options *options = self->task->options;
    const bool alone = options->algorithm != SGB_AUTO;
    sgb_search *search = self->task->search;
    *search = (sgb_search){search->stop, options->max_degree, options->no_shortcut,
                           alone ? NULL : share_out, self};
    if (algorithm == SGB_WALK && runtime->context->journal.observe != NULL &&
        isfinite(self->plan.walk.cost)) {
        sgb_describe_plan(&self->plan);
        sgb_note(runtime->context, "path: %s", self->plan.path);
    }
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_TOGETHER));
    self->running = algorithm;
    self->has_run[algorithm] = true;
    self->has_missed = self->is_superseded = false;
    self->counted = sgb_work_done(runtime);
    self->foreseen = 0;
    const sgb_status status = sgb_attempt_end(
        runtime, &attempt,
        algorithm == SGB_WALK ? sgb_walk_run(runtime, &self->plan.walk, search)
                              : sgb_matrix_f5_solve(runtime, self->task->embedding, search));
    search->pause = NULL;
    self->spent[algorithm] = sgb_work_done(runtime) - self->counted;
    self->running = SGB_AUTO;
    if (self->is_crowded_out) {
        self->is_crowded_out = false;
        self->granted = 0;
    }
    *accepted = status == SGB_OK;
    const bool insists =
        alone && (options->max_degree > 0 || status != SGB_LIMIT ||
                  (algorithm == SGB_MATRIX_F5 && self->task->goal == SGB_GOAL_SOLUTIONS));
    if (insists || !sgb_is_limit(runtime->context, status)) {
        return status;
    }
    if (!self->is_done) {
        sgb_note(runtime->context, "%s hands over: %s", sgb_algorithm_name(algorithm),
                 runtime->context->message);
    }
    return SGB_OK;
}

static sgb_status refine_plan(turns *self)
{
    sgb_context *context = self->runtime->context;
    const sgb_plan *plan = &self->plan;
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    SGB_TRY(sgb_refine_plan(context, &self->plan, self->task->embedding, self->task->goal));
    sgb_note(context, "plan: %s, because %s", sgb_algorithm_name(plan->algorithm), plan->reason);
    sgb_note(context, "predicted multiply-adds: walk %.2g, matrix-f5 %.2g, classical-f5 %.2g",
             plan->costs[SGB_WALK], plan->costs[SGB_MATRIX_F5], plan->costs[SGB_CLASSICAL_F5]);
    if (plan->is_trusted[plan->algorithm]) {
        sgb_expect_work(self->runtime, plan->costs[plan->algorithm]);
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

/* Sets `winner` if a sparse algorithm finishes before classical F5 does. */
static sgb_status run_candidates(turns *self, sgb_algorithm *winner)
{
    if (opens_classically(self->task->embedding)) {
        sgb_note(self->runtime->context, "plan: classical-f5 first, because the system is mixed");
        SGB_TRY(give_classical(self, opening));
    }
    SGB_TRY(self->is_done ? SGB_OK : refine_plan(self));
    while (!self->is_done) {
        const sgb_algorithm next = next_candidate(self);
        const double start = next != SGB_AUTO ? head_start(self, next) : INFINITY;
        const double review =
            self->plan.is_provisional ? patience_with_a_plan * self->plan.effort : INFINITY;
        if (isinf(fmin(start, review))) {
            break;
        }
        SGB_TRY(give_classical(self, fmin(start, review)));
        bool accepted = false;
        if (!self->is_done) {
            SGB_TRY(review < start ? refine_plan(self) : run_sparse(self, next, &accepted));
        }
        if (accepted) {
            *winner = next;
            break;
        }
    }
    return SGB_OK;
}

static sgb_status run_named(turns *self, sgb_algorithm *winner)
{
    const sgb_algorithm named = self->task->options->algorithm;
    if (named == SGB_WALK) {
        SGB_TRY(sgb_walk_plan_init(self->runtime->context, &self->plan.walk, self->task->embedding,
                                   INFINITY));
    }
    bool accepted = false;
    SGB_TRY(run_sparse(self, named, &accepted));
    *winner = accepted ? named : *winner;
    return SGB_OK;
}

static void tell_outcome(const turns *self, sgb_algorithm winner)
{
    sgb_context *context = self->runtime->context;
    size_t others = 0;
    for (sgb_algorithm a = SGB_MATRIX_F5; a <= SGB_CLASSICAL_F5; a++) {
        if (self->has_run[a]) {
            sgb_note(context, "work of %s: %.2g", sgb_algorithm_name(a), self->spent[a]);
            others += a != winner;
        }
    }
    const char *why = "the others had not finished within their shares";
    if (others == 0) {
        why = "it finished before another was due";
    } else if (winner != SGB_CLASSICAL_F5 && !self->has_missed) {
        why = "its prediction held";
    }
    sgb_note(context, "%s won, because %s", sgb_algorithm_name(winner), why);
}

sgb_status sgb_take_turns(sgb_runtime *runtime, sgb_algorithm *winner,
                          const sgb_turns_request *task)
{
    const bool planned = task->options->algorithm == SGB_AUTO;
    SGB_SCOPED(turns) self = {runtime, .task = task};
    *winner = SGB_CLASSICAL_F5;
    SGB_TRY(planned ? run_candidates(&self, winner) : run_named(&self, winner));
    if (*winner == SGB_CLASSICAL_F5) {
        SGB_TRY(give_classical(&self, INFINITY));
        if (!self.is_done) {
            return sgb_fail(runtime->context, self.failure, "%s", self.message);
        }
    }
    if (planned) {
        tell_outcome(&self, *winner);
    }
    return SGB_OK;
}
