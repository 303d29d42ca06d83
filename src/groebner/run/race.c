#include "groebner/run/race.h"

#include <math.h>
#include <stdio.h>

#include "groebner/run/allowance.h"

static void forget_yield(sgb_entrant *entrant)
{
    sgb_quotient_clear(&entrant->yield.relaxation);
    entrant->ruling.wanted = 0;
}

static void release(sgb_entrant *entrant)
{
    forget_yield(entrant);
    sgb_runner_clear(&entrant->run);
}

void sgb_race_withdraw(sgb_race *race, size_t place)
{
    sgb_entrant *entrant = &race->entrants[place];
    release(entrant);
    entrant->standing = SGB_OUT;
}

void sgb_race_enter(sgb_race *race, size_t place, sgb_entrant entrant)
{
    release(&race->entrants[place]);
    entrant.standing = SGB_RUNNING;
    race->entrants[place] = entrant;
}

void sgb_race_clear(sgb_race *race)
{
    for (size_t place = 0; place < SGB_MAX_ENTRANTS; place++) {
        release(&race->entrants[place]);
    }
}

/* A postponed stopping test takes the place of the algorithm's next step. */
static sgb_forecast forecast_of(const sgb_entrant *entrant)
{
    if (entrant->ruling.wanted > 0) {
        return (sgb_forecast){.work = entrant->ruling.wanted};
    }
    return entrant->run.forecast(entrant->run.state);
}

double sgb_entrant_outlay(const sgb_entrant *entrant)
{
    return entrant->spent + forecast_of(entrant).work;
}

static double weighted_work(const sgb_entrant *entrant)
{
    return fmax(entrant->predicted, sgb_entrant_outlay(entrant)) / entrant->share;
}

/* The entrant of this standing with the least weighted work, apart from one; NULL if none. */
static sgb_entrant *first_due(sgb_race *race, sgb_standing standing, const sgb_entrant *apart)
{
    sgb_entrant *first = NULL;
    for (sgb_entrant *next = race->entrants; next < race->entrants + SGB_MAX_ENTRANTS; next++) {
        if (next != apart && next->standing == standing &&
            (first == NULL || weighted_work(next) < weighted_work(first))) {
            first = next;
        }
    }
    return first;
}

/* Advances the entrant, unless its last relaxation still waits for a ruling. */
static sgb_status take_turn(sgb_runtime *runtime, sgb_entrant *entrant, double work)
{
    const sgb_forecast forecast = forecast_of(entrant);
    SGB_TRY(sgb_poll(runtime->context));
    SGB_TRY(sgb_require_work(runtime, forecast.is_divisible ? 0 : forecast.work));
    const double end = sgb_work_done(runtime) + work;
    if (entrant->ruling.wanted == 0) {
        entrant->ruling = (sgb_ruling){0};
        SGB_TRY(entrant->run.advance(entrant->run.state, work, &entrant->yield));
        work = end - sgb_work_done(runtime);
    }
    entrant->ruling.wanted = 0;
    if (entrant->yield.relaxation.semigroup == NULL) {
        return SGB_OK;
    }
    SGB_TRY(entrant->stop.decide(entrant->stop.state, &entrant->yield.relaxation, work,
                                 &entrant->ruling));
    if (entrant->ruling.wanted == 0) {
        forget_yield(entrant);
    }
    return SGB_OK;
}

static bool has_started_rival(const sgb_race *race, const sgb_entrant *entrant)
{
    for (const sgb_entrant *rival = race->entrants; rival < race->entrants + SGB_MAX_ENTRANTS;
         rival++) {
        if (rival != entrant && rival->standing == SGB_RUNNING && rival->work > 0) {
            return true;
        }
    }
    return false;
}

static void drop_out(sgb_race *race, sgb_entrant *entrant, sgb_status status)
{
    sgb_context *context = race->runtime->context;
    if (status == SGB_OUT_OF_MEMORY && entrant->can_restart && has_started_rival(race, entrant)) {
        forget_yield(entrant);
        entrant->run.release(entrant->run.state);
        entrant->standing = SGB_CROWDED_OUT;
        return;
    }
    sgb_race_withdraw(race, (size_t)(entrant - race->entrants));
    if (race->failed == NULL || entrant < race->failed) {
        race->failed = entrant;
        race->failure = status;
        snprintf(race->message, sizeof race->message, "%s", context->message);
    }
    if (first_due(race, SGB_RUNNING, NULL) != NULL) {
        sgb_note(context, "%s hands over: %s", entrant->name, context->message);
    }
}

static void declare_winner(sgb_race *race, const sgb_entrant *winner)
{
    race->winner = winner;
    for (size_t place = 0; place < SGB_MAX_ENTRANTS; place++) {
        if (&race->entrants[place] != winner) {
            release(&race->entrants[place]);
        }
    }
}

sgb_status sgb_race_turn(sgb_race *race)
{
    sgb_runtime *runtime = race->runtime;
    sgb_entrant *entrant = first_due(race, SGB_RUNNING, NULL);
    if (entrant == NULL) {
        entrant = first_due(race, SGB_CROWDED_OUT, NULL);
    }
    if (entrant == NULL) {
        return sgb_fail(runtime->context, race->failure, "%s", race->message);
    }

    /* The turn lasts until a rival is due. */
    const sgb_entrant *rival = first_due(race, SGB_RUNNING, entrant);
    const sgb_forecast forecast = forecast_of(entrant);
    const double due = rival != NULL ? weighted_work(rival) * entrant->share : INFINITY;
    const double work = fmax(forecast.work, fmin(due - entrant->spent, sgb_work_left(runtime)));

    const double before = sgb_work_done(runtime);
    entrant->standing = SGB_RUNNING;
    entrant->turns++;
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, entrant->company));
    const sgb_status status = sgb_attempt_end(runtime, &attempt, take_turn(runtime, entrant, work));
    const double done = sgb_work_done(runtime) - before;
    entrant->work += done;
    entrant->spent += fmax(done, forecast.is_divisible && isfinite(work) ? work : forecast.work);

    if (sgb_is_limit(runtime->context, status)) {
        drop_out(race, entrant, status);
        return SGB_OK;
    }
    if (status == SGB_OK && (entrant->yield.is_done || entrant->ruling.is_accepted)) {
        declare_winner(race, entrant);
    }
    return status;
}

sgb_status sgb_race_finish(sgb_race *race)
{
    while (race->winner == NULL) {
        SGB_TRY(sgb_race_turn(race));
    }
    return SGB_OK;
}

sgb_status sgb_run_alone(sgb_runtime *runtime, sgb_runner *run, sgb_stop_test stop)
{
    SGB_SCOPED(sgb_race) race = {.runtime = runtime};
    sgb_race_enter(&race, 0, (sgb_entrant){.run = *run, .stop = stop, .share = 1});
    *run = (sgb_runner){0};
    return sgb_race_finish(&race);
}
