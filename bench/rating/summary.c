#include "bench/rating/summary.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "bench/results/json.h"
#include "bench/results/results.h"

static double rating_of(const sgb_rating_summary *summary)
{
    return (double)sgb_class_operations(summary->size) / summary->run->seconds;
}

static double share_of(const sgb_rating_run *run)
{
    return (double)run->multiply_adds / run->seconds / run->peak;
}

static void put_platform(sgb_text *text, const sgb_rating_summary *summary)
{
    const sgb_platform *platform = &summary->platform;
    sgb_write_machine(text, summary->machine);
    sgb_text_printf(text, "; %" PRIu32 " thread%s", platform->threads,
                    platform->threads > 1 ? "s" : "");
    if (platform->ranks > 1) {
        sgb_text_printf(text, " on each of %" PRIu32 " ranks", platform->ranks);
    }
}

static void put_setting(sgb_text *text, const sgb_rating_summary *summary)
{
    const sgb_rating_class *size = summary->size;
    sgb_text_printf(text, "build:    sparsegb %s, commit %s, %s\nmachine:  ",
                    sgb_json_string(summary->machine, "version"),
                    sgb_json_string(summary->machine, "commit"),
                    sgb_json_string(summary->machine, "compiler"));
    put_platform(text, summary);
    if (summary->run->machines > 1) {
        sgb_text_printf(text, ", on %" PRIu32 " machines", summary->run->machines);
    }
    sgb_text_printf(text,
                    "\nproblem:  bidegree %" PRIu32 " %" PRIu32 " %" PRIu32 ", seed %" PRIu64
                    "; %" PRIu64 " columns, %.4g operations\n",
                    size->x, size->y, sgb_class_equations(size), summary->seed,
                    sgb_class_columns(size), (double)sgb_class_operations(size));
}

static void put_measurements(sgb_text *text, const sgb_rating_summary *summary)
{
    const sgb_rating_run *run = summary->run;
    sgb_text_printf(text, "time:     %.3f s", run->seconds);
    if (summary->runs > 1 && run->fault[0] == '\0') {
        sgb_text_printf(text, ", the median of %zu runs", summary->runs);
    }
    sgb_text_printf(text, "\nwork:     %.4g multiply-adds done", (double)run->multiply_adds);
    if (isfinite(run->peak)) {
        sgb_text_printf(text, "; the peak is %.4g a second", run->peak);
    }
    sgb_text_printf(text, "\nmemory:   %s%s\n", sgb_format_size(run->peak_memory).text,
                    summary->platform.ranks > 1 ? " on the largest rank" : "");
    if (isfinite(run->joules)) {
        sgb_text_printf(text, "energy:   %.4g J, %.4g W, %.4g operations a joule\n", run->joules,
                        run->joules / run->seconds,
                        (double)sgb_class_operations(summary->size) / run->joules);
    } else {
        sgb_text_put(text,
                     "energy:   not recorded: no counter in /sys/class/powercap can be read\n");
    }
}

void sgb_write_rating(sgb_text *text, const sgb_rating_summary *summary)
{
    const sgb_rating_run *run = summary->run;
    const bool is_valid = run->fault[0] == '\0';
    put_setting(text, summary);
    put_measurements(text, summary);
    sgb_text_printf(text, "check:    %s\n",
                    is_valid ? "the rank is right, and the one solution is the planted point"
                             : run->fault);
    sgb_text_printf(text, "Class %s: %.4g multiply-adds a second, ", summary->size->name,
                    rating_of(summary));
    if (isfinite(run->peak)) {
        sgb_text_printf(text, "%.1f%% of peak, ", 100 * share_of(run));
    } else {
        sgb_text_put(text, "no peak for these kernels, ");
    }
    sgb_text_put(text, is_valid ? "VALID\n" : "INVALID\n");
}

static void put_class_json(sgb_text *text, const sgb_rating_class *size)
{
    char system[64];
    snprintf(system, sizeof system, "bidegree %" PRIu32 " %" PRIu32 " %" PRIu32, size->x, size->y,
             sgb_class_equations(size));
    sgb_json_word(text, "class", size->name);
    sgb_json_word(text, "system", system);
    sgb_json_count(text, "columns", sgb_class_columns(size));
    sgb_json_count(text, "operations", sgb_class_operations(size));
}

void sgb_write_rating_json(sgb_text *text, const sgb_rating_summary *summary)
{
    const sgb_rating_run *run = summary->run;
    sgb_text_put(text, "{");
    put_class_json(text, summary->size);
    sgb_json_real(sgb_json_line(text, 1), "seconds", "%.17g", run->seconds);
    sgb_json_real(text, "rating", "%.17g", rating_of(summary));
    sgb_json_real(text, "share_of_peak", "%.6g", share_of(run));
    sgb_json_truth(text, "valid", run->fault[0] == '\0');
    if (run->fault[0] != '\0') {
        sgb_json_word(text, "fault", run->fault);
    }
    sgb_json_count(sgb_json_line(text, 1), "multiply_adds", run->multiply_adds);
    sgb_json_real(text, "peak", "%.6g", run->peak);
    sgb_json_real(text, "peak_memory", "%.0f", run->peak_memory);
    sgb_json_real(text, "joules", "%.6g", run->joules);
    sgb_json_count(sgb_json_line(text, 1), "threads", summary->platform.threads);
    sgb_json_count(text, "ranks", summary->platform.ranks);
    sgb_json_count(text, "machines", run->machines);
    sgb_json_word(text, "isa", sgb_json_string(summary->machine, "isa"));
    sgb_json_count(text, "seed", summary->seed);
    sgb_json_count(text, "runs", summary->runs);
    sgb_text_put(text, "}\n");
}

static void put_duration(sgb_text *text, double seconds)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"s", 1}, {"min", 60}, {"h", 3600}, {"days", 86400}};
    size_t unit = 0;
    while (unit + 1 < SGB_COUNT_OF(units) && seconds >= 2 * units[unit + 1].seconds) {
        unit++;
    }
    const double value = seconds / units[unit].seconds;
    sgb_text_printf(text, "%8.*f %-4s", value < 10 ? 1 : 0, value, units[unit].name);
}

static bool fits(const sgb_text *text, sgb_demand demand)
{
    return demand.bytes <= (double)text->context->memory_limit;
}

static void list_as_json(sgb_text *text, const sgb_platform *platform)
{
    sgb_text_put(text, "{");
    sgb_json_count(text, "threads", platform->threads);
    sgb_json_count(text, "ranks", platform->ranks);
    sgb_json_count(text, "memory_limit", text->context->memory_limit);
    sgb_json_open(text, "classes", "[");
    for (size_t i = 0; sgb_class_at(i) != NULL; i++) {
        const sgb_demand demand = sgb_class_demand(sgb_class_at(i), platform);
        sgb_json_open(sgb_json_line(text, 1), NULL, "{");
        put_class_json(text, sgb_class_at(i));
        sgb_json_real(text, "memory", "%.0f", demand.bytes);
        sgb_json_real(text, "seconds", "%.3g", demand.seconds);
        sgb_json_truth(text, "fits", fits(text, demand));
        sgb_text_put(text, "}");
    }
    sgb_text_put(text, "]}\n");
}

sgb_status sgb_list_classes(sgb_text *text, const sgb_rating_summary *summary, bool json)
{
    if (json) {
        list_as_json(text, &summary->platform);
        return text->status;
    }
    put_platform(text, summary);
    sgb_text_printf(text, "; %s of memory%s\n%-5s  %-9s  %7s  %10s  %10s  %13s  %s\n",
                    sgb_format_size((double)text->context->memory_limit).text,
                    summary->platform.ranks > 1 ? " a rank" : "", "Class", "Bidegree", "Columns",
                    "Operations", "Memory", "Expected time", "Fits");
    for (size_t i = 0; sgb_class_at(i) != NULL; i++) {
        const sgb_rating_class *size = sgb_class_at(i);
        const sgb_demand demand = sgb_class_demand(size, &summary->platform);
        sgb_text_printf(
            text, "%-5s  %2" PRIu32 " %2" PRIu32 " %3" PRIu32 "  %7" PRIu64 "  %10.3e  %10s  ",
            size->name, size->x, size->y, sgb_class_equations(size), sgb_class_columns(size),
            (double)sgb_class_operations(size), sgb_format_size(demand.bytes).text);
        put_duration(text, demand.seconds);
        sgb_text_put(text, fits(text, demand) ? "  yes\n" : "  no\n");
    }
    return text->status;
}
