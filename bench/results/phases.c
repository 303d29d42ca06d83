#include "bench/results/phases.h"

#include <math.h>
#include <stdio.h>

#include "base/json.h"

/* A phase is named for a change if it accounts for this share of it. Its subphase is named in its
 * place for more than half of the phase's change. */
static const double blamed_share = 0.3;

static sgb_subphase subphase_of(size_t timer)
{
    return (sgb_subphase)(timer - SGB_PHASE_COUNT);
}

static size_t phase_of(size_t timer)
{
    return timer < SGB_PHASE_COUNT ? timer : sgb_subphase_parent(subphase_of(timer));
}

const char *sgb_timer_word(size_t timer)
{
    if (timer >= SGB_PHASE_COUNT) {
        return sgb_subphase_name(subphase_of(timer));
    }
    return timer == SGB_PHASE_NONE ? "outside" : sgb_phase_name((sgb_phase)timer);
}

sgb_timer_name sgb_name_timer(size_t timer)
{
    sgb_timer_name name;
    if (timer < SGB_PHASE_COUNT) {
        snprintf(name.text, sizeof name.text, "%s", sgb_timer_word(timer));
    } else {
        snprintf(name.text, sizeof name.text, "%s (%s)", sgb_timer_word(phase_of(timer)),
                 sgb_timer_word(timer));
    }
    return name;
}

sgb_timer_name sgb_timer_counter(size_t timer)
{
    sgb_timer_name name;
    snprintf(name.text, sizeof name.text, "seconds_%s", sgb_timer_word(timer));
    return name;
}

static void put_timer(sgb_text *text, const char *key, size_t timer)
{
    if (timer == SGB_NO_TIMER) {
        sgb_text_put(sgb_json_key(text, key), "null");
    } else {
        sgb_json_word(text, key, sgb_timer_word(timer));
    }
}

void sgb_json_timer(sgb_text *text, size_t timer)
{
    put_timer(text, "phase", timer == SGB_NO_TIMER ? timer : phase_of(timer));
    put_timer(text, "subphase", timer < SGB_PHASE_COUNT ? SGB_NO_TIMER : timer);
}

/* NAN if the run records no phases. */
static double seconds_outside(const sgb_run *run)
{
    double inside = NAN;
    for (size_t phase = SGB_PHASE_READ; phase < SGB_PHASE_COUNT; phase++) {
        const sgb_counter *counter = sgb_run_counter(run, sgb_timer_counter(phase).text);
        if (counter != NULL) {
            inside = fmax(inside, 0) + counter->value;
        }
    }
    return run->seconds - inside;
}

sgb_phase_times sgb_series_phase_times(const sgb_series *series)
{
    sgb_phase_times times;
    for (size_t timer = SGB_PHASE_READ; timer < SGB_TIMER_COUNT; timer++) {
        const sgb_figure median = sgb_series_counter(series, sgb_timer_counter(timer).text);
        times.seconds[timer] = median.runs == series->count ? median.value : NAN;
    }
    bool is_recorded = true;
    for (size_t i = 0; i < series->count; i++) {
        series->scratch[i] = seconds_outside(series->runs[i]);
        is_recorded &= !isnan(series->scratch[i]);
    }
    times.seconds[SGB_PHASE_NONE] =
        is_recorded ? sgb_median(series->scratch, series->count).value : NAN;
    return times;
}

size_t sgb_blame_timer(const sgb_phase_times *changes, double change)
{
    size_t blamed = SGB_NO_TIMER;
    double largest = blamed_share;
    for (size_t phase = 0; change != 0 && phase < SGB_PHASE_COUNT; phase++) {
        if (changes->seconds[phase] / change > largest) {
            largest = changes->seconds[phase] / change;
            blamed = phase;
        }
    }
    for (size_t timer = SGB_PHASE_COUNT; timer < SGB_TIMER_COUNT; timer++) {
        if (phase_of(timer) == blamed && changes->seconds[timer] / change > largest / 2) {
            return timer;
        }
    }
    return blamed;
}
