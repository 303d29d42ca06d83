#include "bench/run/bench.h"

#include <string.h>

#include "bench/report/speedups.h"
#include "bench/run/suite.h"
#include "bench/run/summary.h"

typedef struct printer {
    sgb_context *context;
    FILE *stream;
} printer;

static sgb_status print_text(const printer *self, const sgb_text *text)
{
    SGB_TRY(text->status);
    fputs(text->length > 0 ? text->data : "", self->stream);
    return SGB_OK;
}

static sgb_status print_row(void *observer, const sgb_instance *instance,
                            const sgb_results *results)
{
    const printer *self = observer;
    SGB_SCOPED(sgb_text) text = {.context = self->context};
    const sgb_run row = {
        .system = instance->system, .prime = instance->prime, .seed = instance->seed};
    SGB_TRY(sgb_write_speedup_row(&text, results, &row));
    return print_text(self, &text);
}

static sgb_status print_tables(const printer *self, const sgb_results *results)
{
    SGB_SCOPED(sgb_text) text = {.context = self->context};
    SGB_TRY(sgb_write_speedup_tables(&text, results));
    return print_text(self, &text);
}

sgb_status sgb_bench_suite(sgb_context *context, const sgb_bench_options *options)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    SGB_TRY(sgb_suite_load(context, &suite, options));

    /* The paper's rows show as progress while they run, and then as its three tables. */
    const bool tables = strcmp(options->suite, "tables") == 0;
    printer progress = {context, stderr};
    const sgb_sweep sweep = {options->suite, suite.benchmarks, suite.count, .observer = &progress,
                             .instance_done = tables ? print_row : NULL};
    SGB_SCOPED(sgb_results) results = {0};
    const sgb_status status = sgb_run_sweep(context, &results, &sweep, options);

    /* An interrupted or failed sweep still shows what it has. */
    if (tables && results.count > 0) {
        fputc('\n', stderr);
        SGB_TRY(print_tables(&(printer){context, sgb_summary_stream(options)}, &results));
    }
    return status;
}
