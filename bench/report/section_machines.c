/* Several machines side by side: one table of the jobs that they share, and one scaling plot. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/report/document.h"
#include "bench/results/json.h"
#include "bench/scaling/curves.h"

enum {
    PLOT_PIXELS = 500,
    KEY_PIXELS = 22, /* for each curve */
    MACHINE_COLUMNS = 3,
    MACHINES_PER_TABLE = (SGB_MAX_TABLE_COLUMNS - 2) / MACHINE_COLUMNS,
};

/* A job is a benchmark, however it is spread over a machine. */
static void write_job(sgb_text *job, const char *name)
{
    static const char *const spreads[] = {"/threads:", "/ranks:", "/placement:", "/traced"};
    sgb_text_put(job, "");
    while (*name != '\0') {
        const size_t length = 1 + strcspn(name + 1, "/");
        bool is_spread = false;
        for (size_t i = 0; i < SGB_COUNT_OF(spreads); i++) {
            is_spread |= strncmp(name, spreads[i], strlen(spreads[i])) == 0;
        }
        sgb_text_append(job, name, is_spread ? 0 : length);
        name += length;
    }
}

static uint64_t threads_of(const sgb_series *series)
{
    const char *ranks = strstr(series->name, "/ranks:");
    return SGB_MAX(series->runs[0]->threads, 1) *
           (ranks != NULL ? strtoul(strchr(ranks, ':') + 1, NULL, 10) : 1);
}

/* The fastest run of each job on each machine. A machine has the number of its first file. */
typedef struct job_grid {
    json_t *numbers;            /* of the jobs, by name and in the order of their first runs */
    const sgb_series **fastest; /* at job * file_count + machine, or NULL */
    size_t capacity;
} job_grid;

static void job_grid_clear(job_grid *grid)
{
    json_decref(grid->numbers);
    sgb_free(grid->fastest);
}

static sgb_status enter_series(const sgb_document *document, job_grid *grid, size_t file,
                               const sgb_series *series)
{
    sgb_context *context = document->context;
    const size_t width = document->file_count;
    SGB_SCOPED(sgb_text) job = {.context = context};
    write_job(&job, series->name);
    SGB_TRY(job.status);
    if (json_object_get(grid->numbers, job.data) == NULL) {
        const size_t number = json_object_size(grid->numbers);
        SGB_TRY(SGB_GROW(context, &grid->fastest, &grid->capacity, (number + 1) * width));
        memset(grid->fastest + number * width, 0, width * sizeof *grid->fastest);
        SGB_TRY(sgb_json_set(context, grid->numbers, job.data, json_integer((json_int_t)number)));
    }
    const size_t number = (size_t)json_integer_value(json_object_get(grid->numbers, job.data));
    const sgb_series **best = &grid->fastest[number * width + sgb_document_machine(document, file)];
    if (*best == NULL || series->seconds.value < (*best)->seconds.value) {
        *best = series;
    }
    return SGB_OK;
}

/* A run that is cut for more threads than it has serves only a projection. */
static sgb_status fill_grid(const sgb_document *document, job_grid *grid)
{
    grid->numbers = json_object();
    SGB_TRY(SGB_NEW(document->context, &grid->fastest, 0));
    for (size_t file = 0; file < document->file_count; file++) {
        const sgb_series_list *list = &document->files[file];
        for (const sgb_series *series = list->series; series < list->series + list->count;
             series++) {
            if (series->seconds.relation == SGB_EXACTLY && strstr(series->name, "/cut:") == NULL &&
                !sgb_document_is_repeated(document, file, series)) {
                SGB_TRY(enter_series(document, grid, file, series));
            }
        }
        SGB_TRY(sgb_poll(document->context));
    }
    return SGB_OK;
}

typedef struct machine_list {
    size_t *files; /* the first of each */
    sgb_text *names;
    size_t count;
} machine_list;

static void machine_list_clear(machine_list *machines)
{
    for (size_t i = 0; i < machines->count; i++) {
        sgb_text_clear(&machines->names[i]);
    }
    sgb_free(machines->files);
    sgb_free(machines->names);
}

static sgb_status list_machines(const sgb_document *document, machine_list *machines)
{
    SGB_TRY(SGB_NEW(document->context, &machines->files, document->file_count));
    SGB_TRY(SGB_NEW(document->context, &machines->names, document->file_count));
    for (size_t file = 0; file < document->file_count; file++) {
        if (sgb_document_machine(document, file) == file) {
            sgb_text *name = &machines->names[machines->count];
            machines->files[machines->count++] = file;
            name->context = document->context;
            sgb_write_machine(name, document->results[file].context);
            SGB_TRY(name->status);
        }
    }
    return SGB_OK;
}

static void add_machine_cells(sgb_table *table, const sgb_series *own, const sgb_series *first)
{
    if (own == NULL) {
        for (size_t i = 0; i < MACHINE_COLUMNS; i++) {
            sgb_table_add_text(table, "");
        }
        return;
    }
    sgb_table_add_short(table, "%" PRIu64, threads_of(own));
    sgb_table_add_time(table, own, sgb_series_is_unchecked(own) ? " unchecked" : "");
    if (own == first) {
        sgb_table_add_text(table, "");
    } else {
        sgb_table_add_figure(table, sgb_figure_ratio(first->seconds, own->seconds), "");
    }
}

/* The columns are those of the machines from `begin` to `end`. */
static sgb_status tabulate_jobs(sgb_document *document, const job_grid *grid,
                                const machine_list *machines, size_t begin, size_t end)
{
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_text_put(&table.title, "Jobs that several machines ran");
    sgb_table_add_note(&table, "Each machine has its fastest threads, ranks and placement. A "
                               "speed-up is over the first machine that ran the job.");
    sgb_table_add_column(&table, "", "Job", SGB_COLUMN_TEXT);
    for (size_t i = begin; i < end; i++) {
        sgb_table_add_column(&table, machines->names[i].data, "threads", SGB_COLUMN_FIGURES);
        sgb_table_add_column(&table, machines->names[i].data, "time (s)", SGB_COLUMN_FIGURES);
        sgb_table_add_column(&table, machines->names[i].data, "speed-up", SGB_COLUMN_FIGURES);
    }
    const char *job = NULL;
    json_t *number = NULL;
    json_object_foreach (grid->numbers, job, number) {
        const sgb_series **fastest =
            grid->fastest + (size_t)json_integer_value(number) * document->file_count;
        const sgb_series *first = NULL;
        size_t present = 0;
        for (size_t i = 0; i < machines->count; i++) {
            first = first != NULL ? first : fastest[machines->files[i]];
            present += fastest[machines->files[i]] != NULL;
        }
        if (present > 1) {
            sgb_table_add_text(&table, job);
            for (size_t i = begin; i < end; i++) {
                add_machine_cells(&table, fastest[machines->files[i]], first);
            }
        }
    }
    return sgb_document_table(document, "machines", &table);
}

/* The scaling study of each file. */
typedef struct study_list {
    sgb_scaling_study *at;
    size_t count;
} study_list;

static void study_list_clear(study_list *studies)
{
    for (size_t i = 0; i < studies->count; i++) {
        sgb_scaling_study_clear(&studies->at[i]);
    }
    sgb_free(studies->at);
}

static double least_seconds(const sgb_scaling_curve *curve)
{
    double least = INFINITY;
    for (size_t i = 0; i < curve->count; i++) {
        least = fmin(least, curve->points[i].solve.seconds);
    }
    return least;
}

static bool same_job(const sgb_scaling_curve *a, const sgb_scaling_curve *b)
{
    return !a->weak && !b->weak && strcmp(a->system, b->system) == 0 &&
           strcmp(a->competitor, b->competitor) == 0;
}

/* A strong curve is plotted if another machine has its job, and its own has no faster curve for
 * that job on threads, or on ranks. */
static bool is_plotted(const sgb_document *document, const study_list *studies, size_t file,
                       const sgb_scaling_curve *curve)
{
    bool is_shared = false;
    for (size_t other = 0; other < studies->count; other++) {
        const bool is_own =
            sgb_document_machine(document, other) == sgb_document_machine(document, file);
        for (size_t i = 0; i < studies->at[other].count; i++) {
            const sgb_scaling_curve *rival = &studies->at[other].curves[i];
            if (!same_job(curve, rival)) {
                continue;
            }
            is_shared |= !is_own;
            if (is_own && (rival->threads_per_rank > 0) == (curve->threads_per_rank > 0) &&
                least_seconds(rival) < least_seconds(curve)) {
                return false;
            }
        }
    }
    return is_shared;
}

static sgb_status plot_scaling(sgb_document *document)
{
    SGB_SCOPED(study_list) studies = {0};
    SGB_TRY(SGB_NEW(document->context, &studies.at, document->file_count));
    studies.count = document->file_count;
    for (size_t file = 0; file < studies.count; file++) {
        if (!sgb_document_supersedes(document, file)) {
            SGB_TRY(sgb_scaling_study_init(document->context, &studies.at[file],
                                           &document->results[file]));
        }
    }
    SGB_SCOPED(sgb_plot) plot = {0};
    sgb_plot_init(document->context, &plot, PLOT_PIXELS + KEY_PIXELS * studies.count,
                  "Strong scaling on each machine");
    double most_threads = 2;
    for (size_t file = 0, look = 1; file < studies.count; file++) {
        for (size_t i = 0; i < studies.at[file].count; i++) {
            const sgb_scaling_curve *curve = &studies.at[file].curves[i];
            if (!is_plotted(document, &studies, file, curve)) {
                continue;
            }
            SGB_SCOPED(sgb_text) label = {.context = document->context};
            sgb_write_machine(&label, document->results[file].context);
            sgb_text_printf(&label, ": %s, %s%s", curve->system, curve->competitor,
                            curve->threads_per_rank > 0 ? ", ranks" : "");
            SGB_TRY(label.status);
            sgb_plot_curve(&plot, label.data, (sgb_pen){SGB_STROKE_LINE, look++});
            for (const sgb_scaling_point *point = curve->points;
                 point < curve->points + curve->count; point++) {
                sgb_plot_point(&plot, point->threads, point->solve.seconds);
                sgb_plot_error(&plot, 'y', point->threads, point->solve.seconds,
                               point->solve.error);
                most_threads = fmax(most_threads, point->threads);
            }
        }
    }
    sgb_plot_axis(&plot, 'x', "threads, over all ranks", 2);
    sgb_plot_axis(&plot, 'y', "seconds to solve", 2);
    sgb_plot_range(&plot, 'x', 0.9, 1.1 * most_threads);
    return sgb_document_plot(document, "machines", &plot);
}

sgb_status sgb_report_machines(sgb_document *document)
{
    SGB_SCOPED(machine_list) machines = {0};
    SGB_TRY(list_machines(document, &machines));
    if (machines.count < 2) {
        return SGB_OK;
    }
    SGB_SCOPED(job_grid) grid = {0};
    SGB_TRY(fill_grid(document, &grid));
    for (size_t begin = 0; begin < machines.count; begin += MACHINES_PER_TABLE) {
        SGB_TRY(tabulate_jobs(document, &grid, &machines, begin,
                              SGB_MIN(begin + MACHINES_PER_TABLE, machines.count)));
    }
    return plot_scaling(document);
}
