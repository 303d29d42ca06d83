#include "bench/tables/rows.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/results/build.h"
#include "bench/results/json.h"

const char *sgb_competitor_label(sgb_competitor_id competitor)
{
    static const char *const names[SGB_COMPETITOR_COUNT] = {
        "matrix-f5", "classical-f5", "simplex", "walk", "auto", "msolve", "singular"};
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
    /* A run with a placement or a trace belongs to a scaling study. */
    const sgb_run *run = series->runs[0];
    const char *last = strrchr(run->name, '/');
    return run->system != NULL && competitor_of(run) < SGB_COMPETITOR_COUNT &&
           strstr(run->name, "/placement:") == NULL &&
           (last == NULL || strcmp(last, "/traced") != 0);
}

/* The name has the task that was set. A peer's own may differ, where it may stop at a basis. */
static bool is_basis(const sgb_run *run)
{
    return strstr(run->name, "/task:basis") != NULL;
}

static bool same_setting(const sgb_run *a, const sgb_run *b)
{
    return a->prime == b->prime && a->threads == b->threads && is_basis(a) == is_basis(b);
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

static void find_in_paper(const sgb_row_list *row_list, sgb_system_row *row)
{
    const json_t *families = json_object_get(row_list->paper, "tables");
    const bool comparable =
        row->run->prime == json_integer_value(json_object_get(row_list->paper, "prime"));
    row->place = SIZE_MAX;
    for (size_t i = 0; i < json_array_size(families); i++) {
        const json_t *family = json_array_get(families, i);
        const char *parameters = parameters_of(row->run->system, family);
        const json_t *rows = json_object_get(family, "rows");
        row->family = parameters != NULL ? family : row->family;
        for (size_t j = 0; parameters != NULL && comparable && j < json_array_size(rows); j++) {
            const json_t *given = json_object_get(json_array_get(rows, j), "parameters");
            char spelled[96];
            snprintf(spelled, sizeof spelled, "%lld/%lld/%lld",
                     (long long)json_integer_value(json_array_get(given, 0)),
                     (long long)json_integer_value(json_array_get(given, 1)),
                     (long long)json_integer_value(json_array_get(given, 2)));
            if (strcmp(spelled, parameters) == 0 && !is_basis(row->run)) {
                row->published = json_array_get(rows, j);
                row->place = j;
            }
        }
    }
}

static sgb_status find_row(sgb_context *context, sgb_row_list *row_list, const sgb_run *run,
                           sgb_system_row **found)
{
    sgb_system_row row = {.run = run, .table = SIZE_MAX, .setting = SIZE_MAX};
    for (size_t i = row_list->count; i-- > 0;) {
        const sgb_run *other = row_list->rows[i].run;
        if (same_setting(run, other) && run->seed == other->seed &&
            strcmp(run->system, other->system) == 0) {
            *found = &row_list->rows[i];
            return SGB_OK;
        }
    }
    find_in_paper(row_list, &row);
    for (size_t i = 0; i < row_list->count; i++) {
        if (same_setting(run, row_list->rows[i].run)) {
            row.setting = row_list->rows[i].setting;
            row.table =
                row.family == row_list->rows[i].family ? row_list->rows[i].table : row.table;
        }
    }
    row.setting = row.setting != SIZE_MAX ? row.setting : row_list->setting_count++;
    row.table = row.table != SIZE_MAX ? row.table : row_list->table_count++;
    SGB_TRY(SGB_GROW(context, &row_list->rows, &row_list->capacity, row_list->count + 1));
    *found = &row_list->rows[row_list->count++];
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
            SGB_TRY(find_row(context, row_list, series->runs[0], &row));
            if (row->file != file) {
                memset(row->series, 0, sizeof row->series);
                row->file = file;
                row->run = series->runs[0];
            }
            row->series[competitor_of(series->runs[0])] = series;
        }
    }
    if (row_list->count > 0) {
        qsort(row_list->rows, row_list->count, sizeof *row_list->rows, by_table);
    }
    return SGB_OK;
}

void sgb_row_list_clear(sgb_row_list *row_list)
{
    sgb_free(row_list->rows);
    json_decref(row_list->paper);
    *row_list = (sgb_row_list){0};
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
    return sgb_figure_ratio(time_of(row->series[speedup.slower], speedup.solve_only),
                            time_of(row->series[speedup.faster], speedup.solve_only));
}

bool sgb_stopped_at_basis(const sgb_series *series)
{
    const sgb_run *run = series->runs[0];
    return run->task != NULL && strcmp(run->task, "basis") == 0 && !is_basis(run);
}

sgb_figure sgb_row_published(const sgb_system_row *row, const char *key)
{
    const json_t *value = json_object_get(row->published, key);
    return (sgb_figure){json_is_number(value) ? SGB_EXACTLY : SGB_UNKNOWN,
                        json_number_value(value)};
}

void sgb_write_row_label(sgb_text *text, const sgb_system_row *row, bool with_family)
{
    const char *parameters = parameters_of(row->run->system, row->family);
    if (parameters == NULL) {
        sgb_text_put(text, row->run->system);
    } else {
        sgb_text_printf(text, "%s%s(", with_family ? sgb_json_string(row->family, "family") : "",
                        with_family ? " " : "");
        for (const char *c = parameters; *c != '\0'; c++) {
            sgb_text_put(text, *c == '/' ? ", " : (char[]){*c, '\0'});
        }
        sgb_text_put(text, ")");
    }
    if (strstr(row->run->name, "/seed:") != NULL) {
        sgb_text_printf(text, " seed %" PRIu64, row->run->seed);
    }
}

void sgb_write_row_setting(sgb_text *text, const sgb_system_row *row)
{
    const sgb_run *run = row->run;
    if (run->prime != 0) {
        sgb_text_printf(text, "p = %" PRIu32 ", ", run->prime);
    }
    sgb_text_printf(text, "%" PRIu32 " thread%s%s", SGB_MAX(run->threads, 1),
                    run->threads > 1 ? "s" : "", is_basis(run) ? ", basis only" : "");
}
