#include "bench/rating/rating.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "bench/competitors/benchmark.h"
#include "bench/rating/run.h"
#include "bench/rating/summary.h"
#include "bench/results/phases.h"
#include "runtime/ranks.h"

void sgb_rating_report_clear(sgb_rating_report *report)
{
    sgb_text_clear(&report->summary);
    sgb_results_clear(&report->results);
    *report = (sgb_rating_report){0};
}

/* Every rank must choose alike, so all plan for the most threads that any has. */
static sgb_status find_platform(sgb_runtime *runtime, sgb_platform *platform)
{
    uint64_t threads = runtime->threads;
    SGB_TRY(sgb_measure_platform(runtime, platform));
    SGB_TRY(sgb_maximum(runtime, &threads));
    platform->threads = (uint32_t)threads;
    return SGB_OK;
}

/* Collective. A job script may have given the ranks different flags. */
static sgb_status require_same(sgb_runtime *runtime, uint64_t value, const char *what)
{
    uint64_t largest = value;
    uint64_t complement_of_least = ~value;
    SGB_TRY(sgb_maximum(runtime, &largest));
    SGB_TRY(sgb_maximum(runtime, &complement_of_least));
    if (largest != ~complement_of_least) {
        return sgb_fail(runtime->context, SGB_FAILED, "the ranks differ in %s", what);
    }
    return SGB_OK;
}

/* If no class fits, the choice is the smallest, and is refused. */
static sgb_status choose_class(sgb_context *context, const sgb_rating_class **chosen,
                               const sgb_platform *platform, const sgb_rating_options *options)
{
    *chosen = options->size != NULL ? sgb_find_class(context, options->size) : sgb_class_at(0);
    if (*chosen == NULL) {
        return SGB_BAD_INPUT;
    }
    const double budget = (double)context->memory_limit * (options->fill > 0 ? options->fill : 1);
    for (size_t i = 0; options->fill > 0 && sgb_class_at(i) != NULL; i++) {
        if (sgb_class_demand(sgb_class_at(i), platform).bytes <= budget) {
            *chosen = sgb_class_at(i);
        }
    }
    const double bytes = sgb_class_demand(*chosen, platform).bytes;
    if (bytes > budget) {
        return sgb_fail(
            context, SGB_OUT_OF_MEMORY,
            "class %s needs %s of memory%s, and %s is %s; --list shows what fits", (*chosen)->name,
            sgb_format_size(bytes).text, platform->ranks > 1 ? " on each rank" : "",
            options->fill > 0 ? "the share to fill" : "the limit", sgb_format_size(budget).text);
    }
    return SGB_OK;
}

static sgb_status count_run(sgb_context *context, sgb_measurement *measurement,
                            const sgb_rating_run *run, const sgb_rating_class *size, uint32_t ranks)
{
    const double operations = (double)sgb_class_operations(size);
    const sgb_counter counters[] = {
        {"operations", operations, true},
        {"multiply_adds", (double)run->multiply_adds, true},
        {"rating", operations / run->seconds, false},
        {"peak", run->peak, false},
        {"share_of_peak", (double)run->multiply_adds / run->seconds / run->peak, false},
        {"ranks", ranks, false},
        {"machines", run->machines, false},
        {"peak_memory", run->peak_memory, false},
        {"joules", run->joules, false},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(counters); i++) {
        if (isfinite(counters[i].value)) {
            SGB_TRY(sgb_measurement_count(context, measurement, counters[i].name, counters[i].value,
                                          counters[i].exact));
        }
    }
    for (size_t phase = SGB_PHASE_PLAN; phase <= SGB_PHASE_CERTIFY; phase++) {
        SGB_TRY(sgb_measurement_count(context, measurement, sgb_timer_counter(phase).text,
                                      run->phases[phase], false));
    }
    return SGB_OK;
}

static sgb_status record_run(sgb_runtime *runtime, sgb_results *results, const sgb_rating_run *run,
                             const sgb_rating_class *size, const sgb_rating_options *options)
{
    sgb_context *context = runtime->context;
    const sgb_placement placement = options->runtime.placement;
    char system[32];
    snprintf(system, sizeof system, "rating/%s", size->name);
    SGB_SCOPED(sgb_text) name = {.context = context};
    sgb_text_printf(&name, "%s/threads:%" PRIu32, system, runtime->threads);
    if (placement != SGB_PLACEMENT_AUTO) {
        sgb_text_printf(&name, "/placement:%s", sgb_placement_name(placement));
    }
    if (runtime->ranks != NULL) {
        sgb_text_printf(&name, "/ranks:%" PRIu32, runtime->ranks->count);
    }
    SGB_TRY(name.status);
    const bool is_valid = run->fault[0] == '\0';
    sgb_measurement measurement = {
        .run = {.name = name.data,
                .repetition = (uint32_t)results->count,
                .repetitions = options->repetitions,
                .threads = runtime->threads,
                .prime = SGB_RATING_PRIME,
                .seed = options->seed,
                .outcome = is_valid ? SGB_RUN_DONE : SGB_RUN_WRONG,
                .message = is_valid ? NULL : run->fault,
                .seconds = run->seconds,
                .cpu_seconds = run->cpu_seconds,
                .system = system,
                .competitor = "rating",
                .placement = sgb_placement_name(placement),
                .verified = is_valid ? "rank,planted,substitution" : NULL}};
    SGB_TRY(count_run(context, &measurement, run, size, sgb_rank_count(runtime)));
    return sgb_results_add(context, results, &measurement.run);
}

/* The run of median time, or the slower of the two in the middle. */
static const sgb_rating_run *median_run(const sgb_rating_run *runs, size_t count)
{
    const sgb_rating_run *median = runs;
    for (size_t i = 0; i < count; i++) {
        size_t faster = 0;
        for (size_t j = 0; j < count; j++) {
            faster +=
                runs[j].seconds < runs[i].seconds || (runs[j].seconds == runs[i].seconds && j < i);
        }
        median = faster == count / 2 ? &runs[i] : median;
    }
    return median;
}

static sgb_status rate(sgb_runtime *runtime, sgb_rating_report *report, sgb_rating_summary *summary,
                       const sgb_rating_options *options)
{
    sgb_context *context = runtime->context;
    sgb_results *results = &report->results;
    SGB_SCOPED(sgb_rating_input) input = {0};
    SGB_SCRATCH sgb_rating_run *runs = NULL;
    SGB_TRY(SGB_NEW(context, &runs, options->repetitions));
    SGB_TRY(sgb_rating_input_init(context, &input, summary->size, options->seed));
    const uint32_t cores = sgb_results_cores(results);
    while (results->count < options->repetitions && report->fault == NULL) {
        sgb_rating_run *run = &runs[results->count];
        SGB_TRY(sgb_run_rating(runtime, run, &input, cores > 0 ? cores : runtime->threads));
        SGB_TRY(record_run(runtime, results, run, summary->size, options));
        report->fault = results->runs[results->count - 1].message;
        report->has_strayed = run->has_strayed;
    }
    summary->runs = results->count;
    summary->run =
        report->fault != NULL ? &runs[results->count - 1] : median_run(runs, results->count);
    if (options->json) {
        sgb_write_rating_json(&report->summary, summary);
    } else {
        sgb_write_rating(&report->summary, summary);
    }
    return report->summary.status;
}

sgb_status sgb_bench_rate(sgb_context *context, sgb_rating_report *report,
                          const sgb_rating_options *options)
{
    *report = (sgb_rating_report){.summary = {.context = context}};
    SGB_TRY(sgb_results_init(context, &report->results, sgb_isa_name(options->runtime.isa)));
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(SGB_RATING_PRIME), &options->runtime));
    sgb_rating_summary summary = {.machine = report->results.context, .seed = options->seed};
    SGB_TRY(find_platform(&runtime, &summary.platform));
    if (options->list) {
        return sgb_list_classes(&report->summary, &summary, options->json);
    }
    SGB_TRY(choose_class(context, &summary.size, &summary.platform, options));
    SGB_TRY(require_same(&runtime, sgb_class_columns(summary.size), "their class"));
    SGB_TRY(require_same(&runtime, options->seed, "--seed"));
    SGB_TRY(require_same(&runtime, options->repetitions, "--repetitions"));
    sgb_note(context, "class %s should take %.3g s", summary.size->name,
             sgb_class_demand(summary.size, &summary.platform).seconds);
    return rate(&runtime, report, &summary, options);
}
