/* Results arranged as the paper's tables are: a row for each system, on which competitors met. */
#ifndef SGB_BENCH_TABLES_ROWS_H
#define SGB_BENCH_TABLES_ROWS_H

#include "bench/results/series.h"

typedef enum sgb_competitor_id {
    SGB_COMPETITOR_MATRIX_F5,
    SGB_COMPETITOR_NO_SHORTCUT,
    SGB_COMPETITOR_PURE_F5,
    SGB_COMPETITOR_CLASSICAL_F5,
    SGB_COMPETITOR_SIMPLEX,
    SGB_COMPETITOR_WALK,
    SGB_COMPETITOR_AUTO,
    SGB_COMPETITOR_MSOLVE,
    SGB_COMPETITOR_SINGULAR,
    SGB_COMPETITOR_COUNT,

    /* These stand for one of the above, chosen row by row. */
    SGB_COMPETITOR_ALGORITHM_1,    /* no-shortcut, or else matrix-f5 if it took no shortcut */
    SGB_COMPETITOR_BEST_CLASSICAL, /* the fastest in the polynomial ring, ours or a peer */
} sgb_competitor_id;

const char *sgb_competitor_label(sgb_competitor_id competitor);

/* All of a row comes from one file, so that its ratios were taken side by side. */
typedef struct sgb_system_row {
    const sgb_run *run; /* any of the row's, for its system, seed, prime, task and threads */
    const sgb_series_list *file;
    const sgb_series *series[SGB_COMPETITOR_COUNT]; /* NULL for those that did not run */
    const json_t *family;    /* the paper's table for such systems, or NULL */
    bool is_variant;         /* they are of its "variant", another reading of the paper's words */
    const json_t *published; /* the paper's row, or NULL */
    size_t table;            /* shared by the rows of one family and one setting */
    size_t setting; /* shared by those of one suite, machine, prime, task and thread count */
    size_t place;   /* among the paper's rows, with all others after them */

    /* One of the paper's rows stands for all its seeds in the file, and its times are their
     * medians. Any other row is its own only instance. */
    const struct sgb_system_row *instances;
    size_t instance_count;
} sgb_system_row;

typedef struct sgb_row_list {
    sgb_system_row *rows; /* by setting, then by table */
    size_t count;
    sgb_system_row *instances; /* in the same order */
    size_t instance_count, instance_capacity;
    sgb_series *medians; /* of the rows with several instances */
    size_t table_count, setting_count;
    json_t *paper;
} sgb_row_list;

/* A row that several files have is taken from the last. The files outlive the list. */
sgb_status sgb_row_list_init(sgb_context *context, sgb_row_list *row_list,
                             const sgb_series_list *files, size_t file_count);
void sgb_row_list_clear(sgb_row_list *row_list);

/* Neighbouring rows. */
typedef struct sgb_row_range {
    const sgb_system_row *begin, *end;
} sgb_row_range;

static inline sgb_row_range sgb_all_rows(const sgb_row_list *list)
{
    return (sgb_row_range){list->rows, list->rows + list->count};
}

/* Each moves `part` on to the rows of the setting, or of the table, that follows it within `whole`,
 * and returns false if there is none. Start with an empty range at the beginning of `whole`. */
bool sgb_next_setting(sgb_row_range *part, sgb_row_range whole);
bool sgb_next_table(sgb_row_range *part, sgb_row_range whole);

/* Has `write` append something for the rows of each setting in the results. */
sgb_status sgb_write_each_setting(sgb_text *text, const sgb_results *results,
                                  sgb_status (*write)(sgb_text *text, sgb_row_range rows));

/* These take a range that is not empty. */
sgb_row_range sgb_instances_of(sgb_row_range rows);
bool sgb_rows_share_seed(sgb_row_range rows);

/* Whether a benchmark has its place in a row. */
bool sgb_series_has_row(const sgb_series *series);

/* Whether it computed only a basis, where the task was to solve. */
bool sgb_stopped_at_basis(const sgb_series *series);

/* NULL if it did not run. */
const sgb_series *sgb_row_series(const sgb_system_row *row, sgb_competitor_id competitor);

/* The task that was set. A peer's own may differ, where it may stop at a basis. */
sgb_bench_task sgb_row_task(const sgb_system_row *row);

/* NULL if the file names none. */
const char *sgb_row_suite(const sgb_system_row *row);

/* The time of `slower` over that of `faster`. */
typedef struct sgb_speedup {
    sgb_competitor_id faster, slower;
    bool solve_only; /* without the start of the process and the reading of the file */
} sgb_speedup;

sgb_figure sgb_row_speedup(const sgb_system_row *row, sgb_speedup speedup);

/* The paper's "sparse", "fgb" or "speedup". */
sgb_figure sgb_row_published(const sgb_system_row *row, const char *key);

/* Such as "Bilinear systems". */
const char *sgb_row_title(const sgb_system_row *row);

/* A system outside the paper's families shows its whole name in place of its parameters. */
typedef enum sgb_label_detail {
    SGB_LABEL_PARAMETERS, /* "(2, 29, 40)" */
    SGB_LABEL_SEED,       /* "(2, 29, 40) seed 2", unless the seed is the default */
    SGB_LABEL_FAMILY,     /* "bilinear (2, 29, 40) seed 2" */
} sgb_label_detail;

void sgb_write_row_label(sgb_text *text, const sgb_system_row *row, sgb_label_detail detail);

/* Such as "suite tables, p = 65521, 2 threads". */
void sgb_write_row_setting(sgb_text *text, const sgb_system_row *row);

#endif
