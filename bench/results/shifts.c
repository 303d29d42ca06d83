#include "bench/results/shifts.h"

#include <math.h>

/* A phase is tested by itself from this share of the time and this length. Shorter ones move by
 * more than a threshold with the layout of code and memory alone. */
static const double major_share = 0.12;
static const double major_seconds = 2e-3;

/* The share of a phase's added time that must show in the whole. It leaves room for noise. */
static const double lasting_share = 1.0 / 3;

/* What the gate is to catch: a kernel that is 10% slower, and makes four fifths of its phase. */
static const double least_caught = 0.08;

/* A change just under the threshold is measured to this standard error, so that `least_caught` is
 * five errors away. Fewer degrees of freedom may give so small an error by luck. */
static const double wanted_error = 0.006;
static const double least_freedom = 5;

/* The risks of stopping early. The runner looks after every pair of runs, so both are far below the
 * level of `compare`, and the second leaves room for its correction for fifty tests. */
static const double risk_of_passing = 0.005;
static const double risk_of_failing = 0.001;

sgb_shifts sgb_estimate_shifts(const sgb_series *old, const sgb_series *new, bool interleaved)
{
    sgb_shifts shifts = {.whole = sgb_estimate_log_ratio(old, new, NULL, interleaved)};
    shifts.added = old->seconds.value * expm1(shifts.whole.value);
    const sgb_phase_times before = sgb_series_phase_times(old);
    const sgb_phase_times after = sgb_series_phase_times(new);
    const double least = fmax(major_share * old->seconds.value, major_seconds);
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        shifts.added_to.seconds[timer] = after.seconds[timer] - before.seconds[timer];
        shifts.is_major[timer] =
            timer != SGB_PHASE_NONE && before.seconds[timer] >= least && after.seconds[timer] > 0;
        if (shifts.is_major[timer]) {
            if (!shifts.is_major[shifts.longest] ||
                before.seconds[timer] > before.seconds[shifts.longest]) {
                shifts.longest = timer;
            }
            shifts.timers[timer] =
                sgb_estimate_log_ratio(old, new, sgb_timer_counter(timer).text, interleaved);
            shifts.added_to.seconds[timer] =
                before.seconds[timer] * expm1(shifts.timers[timer].value);
        }
    }
    return shifts;
}

bool sgb_slowdown_lasts(const sgb_shifts *shifts, size_t timer)
{
    return shifts->added > lasting_share * shifts->added_to.seconds[timer];
}

static double threshold(void)
{
    return log1p(SGB_DEFAULT_THRESHOLD / 100.0);
}

static bool is_clear(sgb_estimate shift)
{
    if (shift.value < threshold() / 2) {
        return sgb_p_value_below(shift, log1p(least_caught)) < risk_of_passing;
    }
    if (shift.value > threshold()) {
        return sgb_p_value_above(shift, threshold() / 2) < risk_of_failing;
    }
    return shift.freedom >= least_freedom && shift.variance <= wanted_error * wanted_error;
}

/* The longest phase and the subphases are what a job is chosen for. The others hold it up only
 * while they look slower. One phase that has clearly slowed decides it. */
bool sgb_shifts_are_clear(const sgb_shifts *shifts)
{
    bool clear = is_clear(shifts->whole);
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        const sgb_estimate shift = shifts->timers[timer];
        const bool looks_slower = shift.value > threshold();
        if (looks_slower && is_clear(shift) && sgb_slowdown_lasts(shifts, timer)) {
            return true;
        }
        if (shifts->is_major[timer] &&
            (looks_slower || timer == shifts->longest || timer >= SGB_PHASE_COUNT)) {
            clear &= is_clear(shift);
        }
    }
    return clear;
}
