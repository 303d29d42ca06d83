/* msolve at its best: its first run on a system tries several settings, and keeps the fastest. */
#ifndef SGB_BENCH_COMPETITORS_TUNING_H
#define SGB_BENCH_COMPETITORS_TUNING_H

#include "bench/competitors/competitor.h"

enum {
    SGB_MAX_SETTINGS = 12
};

/* Reads a list such as "-l 44, -l 44 -m 1000", and returns its length, or 0 if it is no such list.
 * No other flag is admitted, so that a suite cannot change what msolve computes or writes. */
size_t sgb_read_msolve_settings(const char *list, sgb_msolve_settings settings[SGB_MAX_SETTINGS]);

/* Runs trials[0], set up as for sgb_run_trial, with each of its benchmark's settings. One that is
 * slower than an earlier one is stopped. *best is then one of the two trials. */
sgb_status sgb_run_fastest_trial(sgb_trial trials[2], sgb_trial **best);

#endif
