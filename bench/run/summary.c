#include "bench/run/summary.h"

#include <string.h>

#include "base/memory.h"
#include "bench/tables/page.h"
#include "bench/tables/speedups.h"

sgb_outcome_counts sgb_tally_runs(const sgb_results *results, const char *name)
{
    sgb_outcome_counts tally = {0};
    for (size_t i = 0; i < results->count; i++) {
        if (strcmp(results->runs[i].name, name) == 0) {
            tally.runs++;
            tally.seconds += results->runs[i].seconds;
            tally.last = &results->runs[i];
        }
    }
    return tally;
}

static void print_seconds(FILE *stream, double seconds)
{
    fprintf(stream, seconds < 1 ? "%7.2f ms" : "%7.2f s ", seconds < 1 ? 1e3 * seconds : seconds);
}

void sgb_print_run(FILE *stream, const sgb_run *run)
{
    if (run->outcome == SGB_RUN_DONE) {
        print_seconds(stream, run->seconds);
    } else if (run->outcome == SGB_RUN_TIMED_OUT) {
        fprintf(stream, "> %5g s", run->lower_bound);
    } else {
        fprintf(stream, "%s: %s", sgb_outcome_name(run->outcome),
                run->message != NULL ? run->message : "");
    }
    fputc('\n', stream);
}

void sgb_print_series(FILE *stream, const sgb_series *series, int width)
{
    const sgb_run *last = series->runs[series->count - 1];
    fprintf(stream, "%-*s  ", width, series->name);
    if (last->outcome != SGB_RUN_DONE) {
        sgb_print_run(stream, last);
        return;
    }
    print_seconds(stream, series->seconds.value);
    fprintf(stream, series->count > 1 ? " ±%4.1f%%" : "       ", 100 * series->seconds.error);
    fprintf(stream, "  %3zu run%s  %10s  %s", series->count, series->count == 1 ? " " : "s",
            sgb_format_size(sgb_series_counter(series, "peak_memory").value).text,
            last->verified != NULL && last->verified[0] != '\0' ? last->verified : "-");
    fprintf(stream, last->settings != NULL ? "  (%s)\n" : "\n", last->settings);
}

FILE *sgb_summary_stream(const sgb_bench_options *options)
{
    const char *outputs[] = {options->output, options->against_output};
    for (size_t i = 0; i < SGB_COUNT_OF(outputs); i++) {
        if (outputs[i] != NULL && strcmp(outputs[i], "-") == 0) {
            return stderr;
        }
    }
    return stdout;
}

bool sgb_suite_has_page(const char *suite)
{
    return strcmp(suite, "tables") == 0 || strcmp(suite, "fewnomial") == 0;
}

sgb_status sgb_print_page(sgb_context *context, const sgb_results *results,
                          const sgb_bench_options *options)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_SCOPED(sgb_text) page = {.context = context};
    if (options->verbose) {
        SGB_TRY(sgb_write_speedup_tables(&text, results));
    }
    SGB_TRY(sgb_write_pages(&page, results));
    if (page.length > 0) {
        /* Without the empty line that ends its last paragraph. */
        fprintf(sgb_summary_stream(options), "%s%.*s", text.length > 0 ? text.data : "",
                (int)page.length - 1, page.data);
    }
    return SGB_OK;
}
