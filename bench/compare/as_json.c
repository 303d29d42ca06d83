/* A comparison as JSON, with a line for each benchmark. docs/regressions.md defines the fields. */
#include <math.h>

#include "bench/compare/change.h"
#include "bench/results/json.h"

static void put_number(sgb_text *text, const char *key, bool known, double value)
{
    sgb_json_real(text, key, "%.9g", known ? value : NAN);
}

/* Names from a file are valid UTF-8, since jansson has read them. */
static void put_side(sgb_text *text, const char *key, const sgb_series *series)
{
    sgb_text_put(sgb_json_key(text, key), series != NULL ? "{" : "null");
    if (series != NULL) {
        const sgb_figure memory = sgb_series_memory(series);
        sgb_json_word(text, "outcome", sgb_outcome_name(series->worst->outcome));
        sgb_json_count(text, "runs", series->count);
        put_number(text, "seconds", series->seconds.relation == SGB_EXACTLY, series->seconds.value);
        sgb_json_real(text, "peak_memory", "%.0f",
                      memory.relation == SGB_EXACTLY ? memory.value : NAN);
        sgb_text_put(text, "}");
    }
}

static void put_findings(sgb_text *text, const sgb_change *change)
{
    const struct {
        const char *word;
        bool holds;
    } findings[] = {
        {"slower", change->time.pace == SGB_PACE_SLOWER},
        {"slower-phase", change->phase_slowed},
        {"more-instructions", change->instructions.pace == SGB_PACE_SLOWER},
        {"more-memory", change->memory_grew},
        {"counts-grew", change->counts_grew},
        {"missing", change->new == NULL},
        {"broken", change->broken && change->new != NULL},
        {"faster", change->time.pace == SGB_PACE_FASTER},
        {"inconclusive", change->time.pace == SGB_PACE_UNSURE},
        {"new", change->old == NULL},
    };
    sgb_json_open(text, "findings", "[");
    for (size_t i = 0; i < SGB_COUNT_OF(findings); i++) {
        if (findings[i].holds) {
            sgb_json_word(text, NULL, findings[i].word);
        }
    }
    sgb_text_put(text, "]");
}

static void put_test(sgb_text *text, const sgb_test *test)
{
    const bool timed = test->pace != SGB_PACE_UNTIMED;
    put_number(text, "ratio", timed, test->ratio);
    put_number(text, "error", timed, test->error);
    put_number(text, "p", timed, test->ratio >= 1 ? test->p_slower : test->p_faster);
}

static void put_phases(sgb_text *text, const sgb_change *change)
{
    sgb_json_timer(text, change->blamed);
    sgb_json_open(text, "phases", "{");
    for (size_t timer = 0; timer < SGB_TIMER_COUNT; timer++) {
        if (change->phases[timer].pace != SGB_PACE_UNTIMED) {
            sgb_json_open(text, sgb_timer_word(timer), "{");
            put_test(text, &change->phases[timer]);
            sgb_text_put(text, "}");
        }
    }
    sgb_text_put(text, "}");
}

void sgb_write_comparison_json(sgb_text *text, const sgb_comparison *comparison)
{
    size_t regressions = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        regressions += sgb_is_regression(&comparison->changes[i]);
    }
    const json_t *contexts[] = {comparison->old.results->context, comparison->new.results->context};
    sgb_text_put(text, "{");
    sgb_json_truth(text, "regression", regressions > 0);
    sgb_json_count(text, "regressions", regressions);
    sgb_json_value(text, "old_commit", json_object_get(contexts[0], "commit"), 0);
    sgb_json_value(text, "new_commit", json_object_get(contexts[1], "commit"), 0);
    sgb_json_truth(text, "same_machine", sgb_same_machine(contexts[0], contexts[1]));
    sgb_json_truth(text, "interleaved", comparison->interleaved);
    sgb_json_open(sgb_json_line(text, 1), "benchmarks", "[");
    for (const sgb_change *change = comparison->changes;
         change < comparison->changes + comparison->count; change++) {
        sgb_json_open(sgb_json_line(text, 2), NULL, "{");
        sgb_json_word(text, "name", sgb_change_name(change));
        sgb_json_truth(text, "regression", sgb_is_regression(change));
        sgb_json_truth(text, "accepted", change->accepted);
        put_findings(text, change);
        put_test(text, &change->time);
        put_phases(text, change);
        put_number(text, "memory_ratio", change->memory_ratio > 0, change->memory_ratio);
        put_number(text, "instructions_ratio", change->instructions.pace != SGB_PACE_UNTIMED,
                   change->instructions.ratio);
        put_side(text, "old", change->old);
        put_side(text, "new", change->new);
        sgb_text_put(text, "}");
    }
    sgb_text_put(text, "]}\n");
}
