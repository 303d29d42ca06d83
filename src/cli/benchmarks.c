/* The commands that measure, and those that read measurements. */
#include <stdio.h>
#include <string.h>

#include "api/values.h"
#include "bench/compare/compare.h"
#include "bench/competitors/benchmark.h"
#include "bench/history/history.h"
#include "bench/kernels/kernels.h"
#include "bench/output.h"
#include "bench/rating/rating.h"
#include "bench/report/report.h"
#include "bench/run/bench.h"
#include "bench/scaling/scaling.h"
#include "cli/job.h"

static sgb_status read_shard(cli_job *job, sgb_bench_options *options)
{
    const char *text = job->request.values[FLAG_SHARD];
    if (text == NULL) {
        return SGB_OK;
    }
    const char *slash = strchr(text, '/');
    char numerator[24];
    uint64_t shard = 0;
    uint64_t shards = 0;
    if (slash == NULL || (size_t)(slash - text) >= sizeof numerator) {
        return sgb_fail(&job->context, SGB_BAD_INPUT, "--shard: expected I/N, not '%s'", text);
    }
    snprintf(numerator, sizeof numerator, "%.*s", (int)(slash - text), text);
    SGB_TRY(sgb_value_integer(&job->context, "--shard's N", slash + 1, 1, UINT32_MAX, &shards));
    SGB_TRY(sgb_value_integer(&job->context, "--shard's I", numerator, 1, shards, &shard));
    options->shard = (uint32_t)shard;
    options->shards = (uint32_t)shards;
    return SGB_OK;
}

static sgb_status read_sweep(cli_job *job, sgb_bench_options *options)
{
    const char *const *values = job->request.values;
    if (cli_has(job, FLAG_ALGORITHM) && cli_has(job, FLAG_COMPETITORS)) {
        return sgb_fail(&job->context, SGB_BAD_INPUT,
                        "give --algorithm or --competitors, not both");
    }
    *options = (sgb_bench_options){
        .output = values[FLAG_OUTPUT],
        .filter = values[FLAG_FILTER],
        .competitors = values[cli_has(job, FLAG_ALGORITHM) ? FLAG_ALGORITHM : FLAG_COMPETITORS],
        .isa = values[FLAG_ISA],
        .task = values[FLAG_TASK],
        .msolve_settings = values[FLAG_MSOLVE_SETTINGS],
        .has_seed = cli_has(job, FLAG_SEED),
        .threads = job->settings.runtime.threads,
        .timeout = job->settings.timeout,
        .max_memory = job->settings.max_memory,
        .full = cli_has(job, FLAG_FULL),
        .quick = cli_has(job, FLAG_QUICK),
        .resume = cli_has(job, FLAG_RESUME),
        .list = cli_has(job, FLAG_LIST),
        .verbose = cli_has(job, FLAG_VERBOSE),
        .quiet = cli_has(job, FLAG_QUIET),
        .program = values[FLAG_PROGRAM],
        .against = values[FLAG_AGAINST],
        .against_output = values[FLAG_AGAINST_OUTPUT],
    };
    SGB_TRY(cli_count(job, FLAG_REPETITIONS, &options->repetitions));
    SGB_TRY(cli_integer(job, FLAG_SEED, 0, UINT64_C(1) << 53, &options->seed));
    if (cli_has(job, FLAG_PEER_TIMEOUT)) {
        SGB_TRY(sgb_value_real(&job->context, "--peer-timeout", values[FLAG_PEER_TIMEOUT], false,
                               &options->peer_timeout));
    }
    return read_shard(job, options);
}

sgb_status cli_bench(cli_job *job)
{
    sgb_bench_options options = {0};
    SGB_TRY(read_sweep(job, &options));
    options.suite = job->request.operands[0];
    return sgb_bench_suite(&job->context, &options);
}

static sgb_status read_rating(cli_job *job, sgb_rating_options *options)
{
    const char *fill = job->request.values[FLAG_FILL];
    *options = (sgb_rating_options){.runtime = job->settings.runtime,
                                    .size = job->request.values[FLAG_CLASS],
                                    .seed = SGB_BENCH_SEED,
                                    .repetitions = 1,
                                    .list = cli_has(job, FLAG_LIST),
                                    .json = cli_has(job, FLAG_JSON)};
    options->runtime.ranks = job->ranks;
    if (fill != NULL && options->size != NULL) {
        return sgb_fail(&job->context, SGB_BAD_INPUT, "give --class or --fill, not both");
    }
    if (fill != NULL &&
        (sgb_value_real(&job->context, "--fill", fill, false, &options->fill) != SGB_OK ||
         options->fill > 1)) {
        return sgb_fail(&job->context, SGB_BAD_INPUT,
                        "--fill: expected a fraction above 0 and at most 1, not '%s'", fill);
    }
    SGB_TRY(cli_integer(job, FLAG_SEED, 0, UINT64_C(1) << 53, &options->seed));
    return cli_count(job, FLAG_REPETITIONS, &options->repetitions);
}

/* The summary comes first, so that a full disk cannot lose the figure of a long run. It yields
 * standard output to the results. */
static sgb_status write_rating(cli_job *job, const sgb_rating_report *report)
{
    const char *path = report->results.count > 0 ? job->request.values[FLAG_OUTPUT] : NULL;
    const sgb_text *summary = &report->summary;
    SGB_TRY(cli_prepare_output(&job->context, path != NULL ? path : "-"));
    if (path != NULL && strcmp(path, "-") == 0) {
        cli_monitor_warn(summary->data);
    } else {
        SGB_TRY(sgb_write_file(&job->context, "-", summary->data, summary->length));
    }
    return path != NULL ? sgb_results_save(&job->context, &report->results, path) : SGB_OK;
}

sgb_status cli_bench_rate(cli_job *job)
{
    sgb_rating_options options;
    SGB_SCOPED(sgb_rating_report) report = {0};
    SGB_TRY(read_rating(job, &options));
    SGB_TRY(cli_check_output(job, FLAG_OUTPUT));
    SGB_TRY(sgb_bench_rate(&job->context, &report, &options));
    if (cli_prints(job)) {
        SGB_TRY(write_rating(job, &report));
    }
    /* Rank 0 fails for all, once it has written. A rank that has strayed cannot tell it to. */
    if (report.fault != NULL && (cli_prints(job) || report.has_strayed)) {
        return sgb_fail(&job->context, SGB_FAILED, "the run is INVALID: %s", report.fault);
    }
    return SGB_OK;
}

sgb_status cli_bench_scaling(cli_job *job)
{
    const char *const *values = job->request.values;
    sgb_scaling_options options = {.strong = values[FLAG_STRONG],
                                   .weak = values[FLAG_WEAK],
                                   .thread_counts = values[FLAG_THREAD_COUNTS],
                                   .rank_counts = values[FLAG_RANK_COUNTS],
                                   .mpirun = values[FLAG_MPIRUN],
                                   .placements = values[FLAG_PLACEMENTS]};
    SGB_TRY(cli_count(job, FLAG_CUT_FOR, &options.cut_for));
    SGB_TRY(read_sweep(job, &options.bench));
    return sgb_bench_scaling(&job->context, &options);
}

sgb_status cli_bench_kernels(cli_job *job)
{
    sgb_kernels_options options = {.runtime = job->settings.runtime,
                                   .field = job->settings.field,
                                   .filter = job->request.values[FLAG_FILTER],
                                   .output = job->request.values[FLAG_OUTPUT]};
    SGB_TRY(cli_count(job, FLAG_REPETITIONS, &options.repetitions));
    SGB_TRY(cli_count(job, FLAG_SIZE, &options.size));
    SGB_TRY(cli_check_output(job, FLAG_OUTPUT));
    return sgb_bench_kernels(&job->context, &options);
}

sgb_status cli_bench_merge(cli_job *job)
{
    const sgb_merge_options options = {.inputs = job->request.operands,
                                       .input_count = job->request.operand_count,
                                       .output = job->request.values[FLAG_OUTPUT],
                                       .quiet = cli_has(job, FLAG_QUIET)};
    return sgb_bench_merge(&job->context, &options);
}

/* Leaves *value as it is if the flag was not given. */
static sgb_status read_percentage(cli_job *job, cli_flag_id flag, const char *name, double *value)
{
    return cli_has(job, flag)
               ? sgb_value_real(&job->context, name, job->request.values[flag], true, value)
               : SGB_OK;
}

sgb_status cli_compare(cli_job *job)
{
    const cli_request *request = &job->request;
    sgb_compare_options options = {.old_path = request->operands[0],
                                   .new_path = request->operands[1],
                                   .output = request->values[FLAG_OUTPUT],
                                   .filter = request->values[FLAG_FILTER],
                                   .threshold = SGB_DEFAULT_THRESHOLD,
                                   .memory_threshold = SGB_DEFAULT_MEMORY_THRESHOLD,
                                   .accept = request->values[FLAG_ACCEPT],
                                   .counts_only = cli_has(job, FLAG_COUNTS_ONLY),
                                   .json = cli_has(job, FLAG_JSON)};
    SGB_TRY(read_percentage(job, FLAG_THRESHOLD, "--threshold", &options.threshold));
    SGB_TRY(read_percentage(job, FLAG_MEMORY_THRESHOLD, "--memory-threshold",
                            &options.memory_threshold));
    return sgb_bench_compare(&job->context, &options, &job->regression);
}

sgb_status cli_report(cli_job *job)
{
    const sgb_report_options options = {.inputs = job->request.operands,
                                        .input_count = job->request.operand_count,
                                        .directory = job->request.values[FLAG_OUTPUT]};
    return sgb_bench_report(&job->context, &options);
}

sgb_status cli_history(cli_job *job)
{
    sgb_history_options options = {.inputs = job->request.operands,
                                   .input_count = job->request.operand_count,
                                   .directory = job->request.values[FLAG_OUTPUT],
                                   .filter = job->request.values[FLAG_FILTER],
                                   .threshold = SGB_DEFAULT_THRESHOLD,
                                   .json = cli_has(job, FLAG_JSON)};
    SGB_TRY(read_percentage(job, FLAG_THRESHOLD, "--threshold", &options.threshold));
    SGB_SCOPED(sgb_text) summary = {.context = &job->context};
    const sgb_status status = sgb_bench_history(&summary, &options);
    if (summary.status == SGB_OK && summary.length > 0) {
        SGB_TRY(sgb_write_file(&job->context, "-", summary.data, summary.length));
    }
    return status;
}
