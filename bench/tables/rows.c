#include "bench/tables/rows.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/results/build.h"
#include "bench/results/json.h"
#include "bench/tables/instances.h"

const char *sgb_competitor_label(sgb_competitor_id competitor)
{
    static const char *const names[] = {
        "matrix-f5", "no-shortcut", "pure-f5", "classical-f5", "simplex",       "walk", "auto",
        "msolve",    "singular",    "",        "Algorithm 1",  "best classical"};
    return names[competitor];
}

/* SGB_COMPETITOR_COUNT if there is none. */
static sgb_competitor_id competitor_of(const sgb_run *run)
{
    sgb_competitor_id competitor = 0;
    while (competitor < SGB_COMPETITOR_COUNT &&
           (run->competitor == NULL ||
            strcmp(run->competitor, sgb_competitor_label(competitor)) != 0)) {
        competitor++;
    }
    return competitor;
}

bool sgb_series_has_row(const sgb_series *series)
{
    /* A run with ranks, a placement or a trace belongs to a scaling study. */
    const sgb_run *run = series->runs[0];
    const char *last = strrchr(run->name, '/');
    return run->system != NULL && competitor_of(run) < SGB_COMPETITOR_COUNT &&
           !sgb_series_is_unchecked(series) && strstr(run->name, "/ranks:") == NULL &&
           strstr(run->name, "/placement:") == NULL &&
           (last == NULL || strcmp(last, "/traced") != 0);
}

static sgb_bench_task task_of(const sgb_run *run)
{
    return strstr(run->name, "/task:basis") != NULL           ? SGB_TASK_BASIS
           : strstr(run->name, "/task:reduced-basis") != NULL ? SGB_TASK_REDUCED_BASIS
                                                              : SGB_TASK_SOLVE;
}

sgb_bench_task sgb_row_task(const sgb_system_row *row)
{
    return task_of(row->run);
}

static const json_t *sweep_of(const sgb_system_row *row)
{
    return json_object_get(row->file->results->context, "sweep");
}

const char *sgb_row_suite(const sgb_system_row *row)
{
    return sgb_json_string(sweep_of(row), "name");
}

/* Only such rows share a table, a plot or a mean. */
static bool same_setting(const sgb_system_row *a, const sgb_system_row *b)
{
    return a->run->prime == b->run->prime && a->run->modulus == b->run->modulus &&
           a->run->threads == b->run->threads && task_of(a->run) == task_of(b->run) &&
           (a->file == b->file ||
            (sgb_json_same(sweep_of(a), sweep_of(b), "name") &&
             sgb_same_machine(a->file->results->context, b->file->results->context)));
}

/* What follows "FAMILY/" in the name of a system, if that is a list of numbers; else NULL. */
static const char *parameters_of(const char *system, const json_t *family)
{
    const char *name = sgb_json_string(family, "family");
    if (name == NULL || strncmp(system, name, strlen(name)) != 0 || system[strlen(name)] != '/') {
        return NULL;
    }
    const char *parameters = system + strlen(name) + 1;
    return parameters[strspn(parameters, "0123456789/")] == '\0' ? parameters : NULL;
}

/* What has the "family" and the "title" of the row's systems. */
static const json_t *kind_of(const sgb_system_row *row)
{
    return row->is_variant ? json_object_get(row->family, "variant") : row->family;
}

static void find_in_paper(const sgb_row_list *row_list, sgb_system_row *row)
{
    const json_t *families = json_object_get(row_list->paper, "tables");
    const bool comparable =
        row->run->prime == (uint64_t)json_integer_value(json_object_get(row_list->paper, "prime"));
    row->place = SIZE_MAX;
    for (size_t i = 0; i < json_array_size(families); i++) {
        const json_t *family = json_array_get(families, i);
        const char *parameters =
            parameters_of(row->run->system, json_object_get(family, "variant"));
        row->is_variant |= parameters != NULL;
        parameters = parameters != NULL ? parameters : parameters_of(row->run->system, family);
        const json_t *rows = json_object_get(family, "rows");
        row->family = parameters != NULL ? family : row->family;
        for (size_t j = 0; parameters != NULL && comparable && j < json_array_size(rows); j++) {
            const json_t *given = json_object_get(json_array_get(rows, j), "parameters");
            char spelled[96];
            snprintf(spelled, sizeof spelled, "%lld/%lld/%lld",
                     (long long)json_integer_value(json_array_get(given, 0)),
                     (long long)json_integer_value(json_array_get(given, 1)),
                     (long long)json_integer_value(json_array_get(given, 2)));
            if (strcmp(spelled, parameters) == 0 && task_of(row->run) == SGB_TASK_SOLVE) {
                row->published = json_array_get(rows, j);
                row->place = j;
            }
        }
    }
}

static sgb_status find_row(sgb_context *context, sgb_row_list *row_list,
                           const sgb_series_list *file, const sgb_run *run, sgb_system_row **found)
{
    sgb_system_row row = {.run = run, .file = file, .table = SIZE_MAX, .setting = SIZE_MAX};
    for (size_t i = row_list->instance_count; i-- > 0;) {
        const sgb_run *other = row_list->instances[i].run;
        if (run->seed == other->seed && strcmp(run->system, other->system) == 0 &&
            same_setting(&row, &row_list->instances[i])) {
            *found = &row_list->instances[i];
            return SGB_OK;
        }
    }
    find_in_paper(row_list, &row);
    for (size_t i = 0; i < row_list->instance_count; i++) {
        const sgb_system_row *other = &row_list->instances[i];
        if (same_setting(&row, other)) {
            row.setting = other->setting;
            row.table = kind_of(&row) == kind_of(other) ? other->table : row.table;
        }
    }
    row.setting = row.setting != SIZE_MAX ? row.setting : row_list->setting_count++;
    row.table = row.table != SIZE_MAX ? row.table : row_list->table_count++;
    SGB_TRY(SGB_GROW(context, &row_list->instances, &row_list->instance_capacity,
                     row_list->instance_count + 1));
    *found = &row_list->instances[row_list->instance_count++];
    **found = row;
    return sgb_poll(context);
}

static int by_table(const void *a, const void *b)
{
    const sgb_system_row *first = a;
    const sgb_system_row *second = b;
    const uintptr_t keys[][2] = {{first->setting, second->setting},
                                 {first->table, second->table},
                                 {first->place, second->place},
                                 {(uintptr_t)first->file, (uintptr_t)second->file},
                                 {(uintptr_t)first->run, (uintptr_t)second->run}};
    for (size_t i = 0; i < SGB_COUNT_OF(keys); i++) {
        if (keys[i][0] != keys[i][1]) {
            return keys[i][0] < keys[i][1] ? -1 : 1;
        }
    }
    return 0;
}

sgb_status sgb_row_list_init(sgb_context *context, sgb_row_list *row_list,
                             const sgb_series_list *files, size_t file_count)
{
    *row_list = (sgb_row_list){0};
    const sgb_dataset *paper = sgb_find_dataset("paper/published.json");
    if (paper == NULL) {
        return sgb_fail(context, SGB_FAILED, "this build lacks the published figures");
    }
    SGB_TRY(sgb_json_parse(context, &row_list->paper, paper->path, paper->bytes, paper->length));
    for (const sgb_series_list *file = files; file < files + file_count; file++) {
        for (const sgb_series *series = file->series; series < file->series + file->count;
             series++) {
            if (!sgb_series_has_row(series)) {
                continue;
            }
            sgb_system_row *row = NULL;
            SGB_TRY(find_row(context, row_list, file, series->runs[0], &row));
            if (row->file != file) {
                memset(row->series, 0, sizeof row->series);
                row->file = file;
                row->run = series->runs[0];
            }
            row->series[competitor_of(series->runs[0])] = series;
        }
    }
    if (row_list->instance_count > 0) {
        qsort(row_list->instances, row_list->instance_count, sizeof(sgb_system_row), by_table);
    }
    return sgb_pool_instances(context, row_list);
}

void sgb_row_list_clear(sgb_row_list *row_list)
{
    sgb_free(row_list->rows);
    sgb_free(row_list->instances);
    sgb_free(row_list->medians);
    json_decref(row_list->paper);
    *row_list = (sgb_row_list){0};
}

bool sgb_next_setting(sgb_row_range *part, sgb_row_range whole)
{
    part->begin = part->end;
    while (part->end < whole.end && part->end->setting == part->begin->setting) {
        part->end++;
    }
    return part->end > part->begin;
}

bool sgb_next_table(sgb_row_range *part, sgb_row_range whole)
{
    part->begin = part->end;
    while (part->end < whole.end && part->end->table == part->begin->table) {
        part->end++;
    }
    return part->end > part->begin;
}

sgb_status sgb_write_each_setting(sgb_text *text, const sgb_results *results,
                                  sgb_status (*write)(sgb_text *text, sgb_row_range rows))
{
    SGB_SCOPED(sgb_series_list) series = {0};
    SGB_SCOPED(sgb_row_list) list = {0};
    SGB_TRY(sgb_series_list_init(text->context, &series, results));
    SGB_TRY(sgb_row_list_init(text->context, &list, &series, 1));
    const sgb_row_range all = sgb_all_rows(&list);
    for (sgb_row_range rows = {all.begin, all.begin}; sgb_next_setting(&rows, all);) {
        SGB_TRY(write(text, rows));
    }
    return SGB_OK;
}

sgb_row_range sgb_instances_of(sgb_row_range rows)
{
    const sgb_system_row *last = rows.end - 1;
    return (sgb_row_range){rows.begin->instances, last->instances + last->instance_count};
}

bool sgb_rows_share_seed(sgb_row_range rows)
{
    for (const sgb_system_row *row = rows.begin; row < rows.end; row++) {
        if (row->run->seed != rows.begin->run->seed) {
            return false;
        }
    }
    return true;
}

/* If the least figure is a time limit, the best time is at least that. But pure-f5 is a baseline
 * that does more work than classical-f5 by design, so it counts only if it finishes. */
static const sgb_series *best_classical(const sgb_system_row *row)
{
    static const sgb_competitor_id classical[] = {SGB_COMPETITOR_CLASSICAL_F5,
                                                  SGB_COMPETITOR_PURE_F5, SGB_COMPETITOR_MSOLVE,
                                                  SGB_COMPETITOR_SINGULAR};
    const sgb_series *best = NULL;
    for (size_t i = 0; i < SGB_COUNT_OF(classical); i++) {
        const sgb_series *series = row->series[classical[i]];
        const sgb_relation relation = series != NULL ? series->seconds.relation : SGB_UNKNOWN;
        const bool counts = classical[i] == SGB_COMPETITOR_PURE_F5 ? relation == SGB_EXACTLY
                                                                   : relation != SGB_UNKNOWN;
        if (counts && (best == NULL || series->seconds.value < best->seconds.value)) {
            best = series;
        }
    }
    return best;
}

const sgb_series *sgb_row_series(const sgb_system_row *row, sgb_competitor_id competitor)
{
    if (competitor == SGB_COMPETITOR_ALGORITHM_1) {
        const sgb_series *usual = row->series[SGB_COMPETITOR_MATRIX_F5];
        const sgb_series *forced = row->series[SGB_COMPETITOR_NO_SHORTCUT];
        return forced != NULL || usual == NULL || usual->shortcut ? forced : usual;
    }
    return competitor == SGB_COMPETITOR_BEST_CLASSICAL ? best_classical(row)
                                                       : row->series[competitor];
}

static sgb_figure time_of(const sgb_series *series, bool solve_only)
{
    if (series == NULL || (solve_only && series->worst->outcome != SGB_RUN_DONE)) {
        return (sgb_figure){0};
    }
    return solve_only ? sgb_series_counter(series, "seconds_solve") : series->seconds;
}

sgb_figure sgb_row_speedup(const sgb_system_row *row, sgb_speedup speedup)
{
    return sgb_figure_ratio(time_of(sgb_row_series(row, speedup.slower), speedup.solve_only),
                            time_of(sgb_row_series(row, speedup.faster), speedup.solve_only));
}

bool sgb_stopped_at_basis(const sgb_series *series)
{
    const sgb_run *run = series->runs[0];
    return run->task != NULL && strcmp(run->task, "basis") == 0 && task_of(run) == SGB_TASK_SOLVE;
}

sgb_figure sgb_row_published(const sgb_system_row *row, const char *key)
{
    const json_t *value = json_object_get(row->published, key);
    return json_is_number(value) ? sgb_exact_figure(json_number_value(value)) : (sgb_figure){0};
}

const char *sgb_row_title(const sgb_system_row *row)
{
    return row->family != NULL ? sgb_json_string(kind_of(row), "title") : "Systems";
}

void sgb_write_row_label(sgb_text *text, const sgb_system_row *row, sgb_label_detail detail)
{
    const bool with_family = detail == SGB_LABEL_FAMILY;
    const char *parameters = parameters_of(row->run->system, kind_of(row));
    if (parameters == NULL) {
        sgb_text_put(text, row->run->system);
    } else {
        sgb_text_printf(text, "%s%s(", with_family ? sgb_json_string(kind_of(row), "family") : "",
                        with_family ? " " : "");
        for (const char *c = parameters; *c != '\0'; c++) {
            sgb_text_put(text, *c == '/' ? ", " : (char[]){*c, '\0'});
        }
        sgb_text_put(text, ")");
    }
    if (detail >= SGB_LABEL_SEED && strstr(row->run->name, "/seed:") != NULL) {
        sgb_text_printf(text, " seed %" PRIu64, row->run->seed);
    }
}

void sgb_write_row_setting(sgb_text *text, const sgb_system_row *row)
{
    const sgb_run *run = row->run;
    static const char *const tasks[SGB_TASK_COUNT] = {"", ", basis only", ", reduced basis"};
    if (sgb_row_suite(row) != NULL) {
        sgb_text_printf(text, "suite %s, ", sgb_row_suite(row));
    }
    if (run->modulus != 0) {
        sgb_text_printf(text, "GF(2^%d), ", 31 - __builtin_clz(run->modulus));
    } else if (run->prime != 0) {
        sgb_text_printf(text, "p = %" PRIu64 ", ", run->prime);
    }
    sgb_text_printf(text, "%" PRIu32 " thread%s%s", SGB_MAX(run->threads, 1),
                    run->threads > 1 ? "s" : "", tasks[task_of(run)]);
}
