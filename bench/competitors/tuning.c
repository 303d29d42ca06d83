#include "bench/competitors/tuning.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Probabilistic linear algebra, the same on smaller matrices, its dense form, and exact. */
static const char usual_settings[] = "-l 44, -l 44 -m 1000, -l 42, -l 2";

enum {
    EXACT_SPARSE = 2,
    /* Below this msolve 0.10.1 replaces any probabilistic linear algebra by EXACT_SPARSE. */
    PROBABILISTIC_PRIME = 1 << 15,
};

/* Reads " -F NUMBER " if that comes next. */
static bool read_flag(const char **text, char flag, unsigned *value)
{
    const char *at = *text + strspn(*text, " ");
    if (at[0] != '-' || at[1] != flag) {
        return false;
    }
    at += 2 + strspn(at + 2, " ");
    char *end = NULL;
    const unsigned long number = strtoul(at, &end, 10);
    if (!isdigit((unsigned char)*at) || number > INT32_MAX) {
        return false;
    }
    *value = (unsigned)number;
    *text = end + strspn(end, " ");
    return true;
}

static sgb_msolve_settings spell(unsigned linear_algebra, unsigned pairs)
{
    sgb_msolve_settings settings = {linear_algebra, pairs, ""};
    snprintf(settings.text, sizeof settings.text, pairs > 0 ? "-l %u -m %u" : "-l %u",
             linear_algebra, pairs);
    return settings;
}

size_t sgb_read_msolve_settings(const char *list, sgb_msolve_settings settings[SGB_MAX_SETTINGS])
{
    for (size_t count = 0; count < SGB_MAX_SETTINGS; list++) {
        unsigned linear_algebra = 0;
        unsigned pairs = 0;
        if (!read_flag(&list, 'l', &linear_algebra)) {
            return 0;
        }
        read_flag(&list, 'm', &pairs);
        settings[count++] = spell(linear_algebra, pairs);
        if (*list != ',') {
            return *list == '\0' ? count : 0;
        }
    }
    return 0;
}

/* The settings that msolve will really use at this prime, each once. */
static size_t list_candidates(const sgb_trial *trial, sgb_msolve_settings *candidates)
{
    const char *list = trial->benchmark->settings;
    const size_t listed =
        sgb_read_msolve_settings(list != NULL ? list : usual_settings, candidates);
    size_t count = 0;
    for (size_t i = 0; i < listed; i++) {
        const uint64_t prime = trial->workload->system.field.prime;
        const bool replaced =
            prime > 0 && prime < PROBABILISTIC_PRIME && candidates[i].linear_algebra > EXACT_SPARSE;
        candidates[count] = replaced ? spell(EXACT_SPARSE, candidates[i].pairs) : candidates[i];
        size_t first = 0;
        while (strcmp(candidates[first].text, candidates[count].text) != 0) {
            first++;
        }
        count += first == count;
    }
    return count;
}

static void describe(sgb_text *tried, const sgb_run *run)
{
    sgb_text_printf(tried, "%s%s: ", tried->length > 0 ? "; " : "", run->settings);
    if (run->outcome == SGB_RUN_DONE) {
        sgb_text_printf(tried, "%.3g s", run->seconds);
    } else if (run->outcome == SGB_RUN_TIMED_OUT) {
        sgb_text_printf(tried, "over %.3g s", run->lower_bound);
    } else {
        sgb_text_put(tried, sgb_outcome_name(run->outcome));
    }
}

static bool is_better(const sgb_run *run, const sgb_run *best)
{
    return run->outcome == SGB_RUN_DONE && best->outcome == SGB_RUN_DONE
               ? run->seconds < best->seconds
               : run->outcome < best->outcome;
}

sgb_status sgb_run_fastest_trial(sgb_trial trials[2], sgb_trial **best)
{
    const sgb_trial blank = trials[0];
    sgb_msolve_settings candidates[SGB_MAX_SETTINGS];
    const size_t count = list_candidates(&blank, candidates);
    sgb_benchmark limited = *blank.benchmark;
    SGB_SCOPED(sgb_text) tried = {.context = blank.context};
    *best = &trials[0];
    for (size_t i = 0; i < count; i++) {
        sgb_trial *trial = &trials[i > 0 && *best == &trials[0]];
        *trial = blank;
        trial->benchmark = &limited;
        trial->settings = candidates[i];
        const sgb_status status = sgb_run_trial(trial);
        trial->benchmark = blank.benchmark;
        SGB_TRY(status);
        const sgb_run *run = &trial->measurement.run;
        describe(&tried, run);
        if (i == 0 || is_better(run, &(*best)->measurement.run)) {
            *best = trial;
            limited.timeout = run->outcome == SGB_RUN_DONE ? run->seconds : limited.timeout;
        }
    }
    SGB_TRY(tried.status);
    if (count == 0) {
        return sgb_fail(blank.context, SGB_BAD_INPUT, "msolve has no settings to run with");
    }
    snprintf((*best)->settings_tried, sizeof blank.settings_tried, "%s", tried.data);
    (*best)->measurement.run.settings_tried = (*best)->settings_tried;
    return SGB_OK;
}
