#include "bench/run/bench.h"

#include <string.h>

#include "bench/run/suite.h"
#include "bench/run/summary.h"
#include "bench/tables/speedups.h"

static sgb_status print_row(void *context, const sgb_instance *instance, const sgb_results *results)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    const sgb_run row = {
        .system = instance->system, .prime = instance->prime, .seed = instance->seed};
    SGB_TRY(sgb_write_speedup_row(&text, results, &row));
    fputs(text.length > 0 ? text.data : "", stderr);
    return text.status;
}

sgb_status sgb_bench_suite(sgb_context *context, const sgb_bench_options *options)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    SGB_TRY(sgb_suite_load(context, &suite, options));

    /* The paper's rows show as progress while they run, and then as its three tables. */
    const bool tables = strcmp(options->suite, "tables") == 0;
    const sgb_sweep sweep = {options->suite, suite.benchmarks, suite.count, .observer = context,
                             .instance_done = tables ? print_row : NULL};
    SGB_SCOPED(sgb_results) results = {0};
    const sgb_status status = sgb_run_sweep(context, &results, &sweep, options);

    /* An interrupted or failed sweep still shows what it has. */
    if (tables && results.count > 0) {
        fputc('\n', stderr);
        SGB_SCOPED(sgb_text) text = {.context = context};
        SGB_TRY(sgb_write_speedup_tables(&text, &results));
        fputs(text.length > 0 ? text.data : "", sgb_summary_stream(options));
    }
    return status;
}
