#include "bench/kernels/kernels.h"

#include <inttypes.h>
#include <stdio.h>

#include "bench/filter.h"
#include "bench/generate/generate.h"
#include "bench/kernels/flint.h"
#include "bench/kernels/peer.h"
#include "bench/results/series.h"
#include "bench/run/summary.h"

typedef enum library {
    SPARSEGB,
    FLINT,
    FFLAS,
    M4RIE,
    LIBRARY_COUNT,
} library;

static const char *const library_names[LIBRARY_COUNT] = {"sparsegb", "flint", "fflas-ffpack",
                                                         "m4rie"};
static const char rate_counter[] = "multiply_adds_per_second";

enum {
    DEFAULT_REPETITIONS = 5
};

typedef struct study {
    sgb_context *context;
    const sgb_kernels_options *options;
    FILE *table;
    sgb_filter filter;
    sgb_peer fflas, m4rie;
    sgb_results results;
    bool started; /* the current field's part of the table */
    double peak;  /* of one thread in that field, or 0 if it has none */
} study;

static void study_clear(study *s)
{
    sgb_filter_clear(&s->filter);
    sgb_peer_clear(&s->fflas);
    sgb_peer_clear(&s->m4rie);
    sgb_results_clear(&s->results);
}

/* A line of the table. */
typedef struct line {
    char system[56]; /* such as "product/65521/4096" */
    char names[LIBRARY_COUNT][96];
    bool wanted[LIBRARY_COUNT];
} line;

static sgb_status run_once(study *s, const sgb_operands *operands, const line *row, library who,
                           uint32_t repetition)
{
    sgb_timing timing = {0};
    if (who == SPARSEGB) {
        SGB_TRY(sgb_time_sparsegb(operands, &timing));
    } else if (who == FLINT) {
        SGB_TRY(sgb_time_flint(operands, &timing));
    } else {
        SGB_TRY(sgb_time_peer(operands, who == FFLAS ? &s->fflas : &s->m4rie, &timing));
    }
    const uint32_t threads = who == SPARSEGB ? operands->runtime->threads : 1;
    const double iterations = (double)timing.iterations;
    const double rate = sgb_operands_work(operands) * iterations / timing.seconds;
    const sgb_counter counters[] = {{rate_counter, rate, false},
                                    {"peak_multiply_adds_per_second", s->peak * threads, false},
                                    {"share_of_peak", rate / (s->peak * threads), false}};
    const sgb_run run = {.name = row->names[who],
                         .repetition = repetition,
                         .threads = threads,
                         .iterations = timing.iterations,
                         .seconds = timing.seconds / iterations,
                         .cpu_seconds = timing.cpu_seconds / iterations,
                         .system = row->system,
                         .competitor = library_names[who],
                         .verified = who == SPARSEGB ? "flint" : NULL,
                         .prime = operands->runtime->field.prime,
                         .modulus = operands->runtime->field.modulus,
                         .counters = counters,
                         .counter_count =
                             who == SPARSEGB && s->peak > 0 ? SGB_COUNT_OF(counters) : 1};
    return sgb_results_add(s->context, &s->results, &run);
}

static void print_figure(FILE *table, const char *unit, double value, bool known)
{
    char text[24] = "-";
    if (known) {
        snprintf(text, sizeof text, "%.*f%s", value < 0.1 ? 3 : value < 10 ? 2 : 1, value, unit);
    }
    fprintf(table, " %8s", text);
}

/* The library that has the table's last columns. */
static library specialist(const sgb_field *field)
{
    return field->kind == SGB_BINARY ? M4RIE : FFLAS;
}

static sgb_status print_line(const study *s, const line *row, const sgb_runtime *runtime)
{
    const uint32_t threads = runtime->threads;
    SGB_SCOPED(sgb_series_list) list = {0};
    SGB_TRY(sgb_series_list_init(s->context, &list, &s->results));
    double rates[LIBRARY_COUNT];
    for (library who = 0; who < LIBRARY_COUNT; who++) {
        const sgb_series *series = sgb_series_find(&list, row->names[who]);
        rates[who] = series != NULL ? sgb_series_counter(series, rate_counter).value : 0;
    }
    const double ours = rates[SPARSEGB];
    fprintf(s->table, "%-36s", row->system);
    print_figure(s->table, "", ours / 1e9, ours > 0);
    print_figure(s->table, "%", 100 * ours / (s->peak * threads), ours > 0 && s->peak > 0);
    for (size_t column = 0; column < 2; column++) {
        const library who = column == 0 ? FLINT : specialist(&runtime->field);
        print_figure(s->table, "", rates[who] / 1e9, row->wanted[who]);
        print_figure(s->table, "x", row->wanted[who] ? ours / rates[who] : 0,
                     ours > 0 && row->wanted[who]);
    }
    fputc('\n', s->table);
    fflush(s->table);
    return SGB_OK;
}

static void start_field(study *s, const sgb_runtime *runtime)
{
    const sgb_field *field = &runtime->field;
    s->started = true;
    s->peak = field->isa != SGB_ISA_PORTABLE ? sgb_measure_peak(field) : 0;
    fprintf(s->table, "%s, %s", sgb_name_field(field).text, sgb_isa_name(field->isa));
    if (sgb_field_extension(field) != NULL) {
        fprintf(s->table, " with %s", sgb_field_extension(field));
    }
    fprintf(s->table, ", threads: %u", runtime->threads);
    if (s->peak > 0) {
        fprintf(s->table, ", peak: %.1f a thread", s->peak / 1e9);
    }
    fprintf(s->table, "\n%-36s %8s %8s %8s %8s %8s %8s\n", "1e9 multiply-adds a second", "sparsegb",
            "of peak", "FLINT", "ratio", specialist(field) == FFLAS ? "FFLAS" : "M4RIE", "ratio");
}

/* FFLAS-FFPACK's fields of machine numbers end at 32 bits. */
static bool competes(const study *s, library who, const sgb_field *field, uint32_t size)
{
    switch (who) {
    case FLINT:
        return field->kind != SGB_BINARY || size <= SGB_FLINT_LARGEST_BINARY;
    case FFLAS:
        return sgb_field_is_half_word(field) && sgb_peer_is_built(&s->fflas);
    case M4RIE:
        return field->kind == SGB_BINARY && sgb_peer_is_built(&s->m4rie);
    default:
        return true;
    }
}

/* The libraries take turns, so that a drift of the machine falls on all of them. */
static sgb_status run_line(study *s, sgb_runtime *runtime, sgb_operation operation, uint32_t size)
{
    line row = {0};
    const sgb_field *field = &runtime->field;
    snprintf(row.system, sizeof row.system, "%s/%s%" PRIu64 "/%u", sgb_operation_name(operation),
             field->kind == SGB_BINARY ? "gf" : "", field->size, size);
    bool is_wanted = false;
    for (library who = 0; who < LIBRARY_COUNT; who++) {
        snprintf(row.names[who], sizeof row.names[who], "%s/%s/threads:%u", row.system,
                 library_names[who], who == SPARSEGB ? runtime->threads : 1);
        row.wanted[who] =
            competes(s, who, field, size) && sgb_filter_accepts(&s->filter, row.names[who]);
        is_wanted |= row.wanted[who];
    }
    if (!is_wanted) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_operands) operands = {0};
    SGB_TRY(sgb_operands_init(runtime, &operands, operation, size));
    if (!s->started) {
        start_field(s, runtime);
    }
    const uint32_t repetitions =
        s->options->repetitions > 0 ? s->options->repetitions : DEFAULT_REPETITIONS;
    for (uint32_t repetition = 0; repetition < repetitions; repetition++) {
        for (library who = 0; who < LIBRARY_COUNT; who++) {
            SGB_TRY(sgb_poll(s->context));
            if (row.wanted[who]) {
                SGB_TRY(run_once(s, &operands, &row, who, repetition));
            }
        }
    }
    SGB_TRY(print_line(s, &row, runtime));
    if (row.wanted[FFLAS] && json_object_set_new(s->results.context, "openblas_core_type",
                                                 json_string(s->fflas.variant)) != 0) {
        return sgb_fail(s->context, SGB_OUT_OF_MEMORY, "out of memory");
    }
    /* A file is kept current, but standard output can be written only once. */
    const bool saves = s->options->output != NULL && s->table == stdout;
    return saves ? sgb_results_save(s->context, &s->results, s->options->output) : SGB_OK;
}

static sgb_status run_field(study *s, const sgb_field *field)
{
    sgb_runtime_options options = s->options->runtime;
    options.threads = SGB_MAX(options.threads, 1);
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, s->context, field, &options));
    const uint32_t defaults[] = {64, 256, 1024, field->size <= UINT16_MAX ? 4096 : 2048};
    const uint32_t *sizes = s->options->size > 0 ? &s->options->size : defaults;
    const size_t count = s->options->size > 0 ? 1 : SGB_COUNT_OF(defaults);
    s->started = false;
    for (sgb_operation operation = 0; operation < SGB_OPERATION_COUNT; operation++) {
        for (size_t i = 0; i < count; i++) {
            SGB_TRY(run_line(s, &runtime, operation, sizes[i]));
        }
    }
    return SGB_OK;
}

static sgb_status run_fields(study *s)
{
    if (!sgb_field_is_rational(&s->options->field)) {
        return run_field(s, &s->options->field);
    }
    static const struct {
        uint64_t prime;
        uint32_t modulus;
    } defaults[] = {{251, 0},
                    {SGB_DEFAULT_PRIME, 0},
                    {INT32_MAX, 0},
                    {UINT64_C(0xffffffff00000001), 0},
                    {2, 0x11b}};
    for (size_t i = 0; i < SGB_COUNT_OF(defaults); i++) {
        sgb_field field;
        sgb_field_init(&field, defaults[i].prime, defaults[i].modulus, SGB_ISA_BEST);
        SGB_TRY(run_field(s, &field));
    }
    return SGB_OK;
}

sgb_status sgb_bench_kernels(sgb_context *context, const sgb_kernels_options *options)
{
    SGB_SCOPED(study) s = {.context = context,
                           .options = options,
                           .table =
                               sgb_summary_stream(&(sgb_bench_options){.output = options->output})};
    SGB_TRY(sgb_filter_init(context, &s.filter, "--filter", options->filter));
    SGB_TRY(sgb_peer_init(context, &s.fflas, "fflas"));
    SGB_TRY(sgb_peer_init(context, &s.m4rie, "m4rie"));
    const sgb_isa isa = options->runtime.isa;
    SGB_TRY(sgb_results_init(context, &s.results, isa != SGB_ISA_BEST ? sgb_isa_name(isa) : NULL));
    SGB_TRY(run_fields(&s));
    if (s.results.count == 0) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "no benchmark matches the filter; their names are like "
                        "product/65521/4096/sparsegb/threads:1");
    }
    fputs("Rates are medians. The other libraries run on one thread.\n", s.table);
    fputs("Rates count classical operations, so with Strassen's halving they can pass the peak.\n",
          s.table);
    if (!sgb_peer_is_built(&s.m4rie)) {
        fputs("For M4RIE, install it and build the CMake target `m4rie`.\n", s.table);
    }
    if (!sgb_peer_is_built(&s.fflas)) {
        fputs("For FFLAS-FFPACK, install it and build the CMake target `fflas`.\n", s.table);
    } else if (s.fflas.variant[0] != '\0') {
        fprintf(s.table, "OpenBLAS core type: %s (OPENBLAS_CORETYPE chooses another).\n",
                s.fflas.variant);
    }
    return options->output != NULL && s.table != stdout
               ? sgb_results_save(context, &s.results, options->output)
               : SGB_OK;
}
