#include "bench/run/summary.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

sgb_tally sgb_tally_runs(const sgb_results *results, const char *name)
{
    sgb_tally tally = {0};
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

static int compare_seconds(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

sgb_status sgb_print_benchmark(sgb_context *context, FILE *stream, const sgb_results *results,
                               const char *name, int width)
{
    const sgb_tally tally = sgb_tally_runs(results, name);
    SGB_SCRATCH double *times = NULL;
    SGB_TRY(SGB_NEW(context, &times, tally.runs));
    fprintf(stream, "%-*s  ", width, name);
    if (tally.last->outcome != SGB_RUN_DONE) {
        sgb_print_run(stream, tally.last);
        return SGB_OK;
    }
    size_t count = 0;
    double peak = 0;
    for (size_t i = 0; i < results->count; i++) {
        if (strcmp(results->runs[i].name, name) == 0) {
            const sgb_counter *memory = sgb_run_counter(&results->runs[i], "peak_memory");
            peak = SGB_MAX(peak, memory != NULL ? memory->value : 0);
            times[count++] = results->runs[i].seconds;
        }
    }
    qsort(times, count, sizeof *times, compare_seconds);
    print_seconds(stream, (times[(count - 1) / 2] + times[count / 2]) / 2);
    const char *verified = tally.last->verified;
    fprintf(stream, "  %3zu run%s  %10s  %s\n", count, count == 1 ? " " : "s",
            sgb_format_size(peak).text, verified != NULL && verified[0] != '\0' ? verified : "-");
    return SGB_OK;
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
