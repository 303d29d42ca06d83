/* Elimination by strips of SGB_STRIP_WIDTH columns.
 *
 * The strip's kernel finds its pivots, and the transform that reduces their rows among themselves.
 * Once that is applied, the pivot columns of those rows hold an identity, so the multipliers of any
 * other row are its own entries there, and one product clears them all. A row that depends on the
 * pivot rows above it has only one expression in all the pivot rows: those below it get zero. */
#include <string.h>

#include "linalg/internal.h"

enum {
    /* A search for pivots that goes past so many rows is cut into parts of at least as many. More
     * parts than this would leave as much to do after them as in each. */
    SEARCHED_ROWS = 256,
    MOST_PARTS = 32,
};

void sgb_pivots_reset(sgb_pivots *pivots, size_t rows)
{
    pivots->rank = 0;
    for (size_t i = 0; i < rows; i++) {
        pivots->rows[i] = (uint32_t)i;
    }
}

void sgb_pivots_append(sgb_pivots *pivots, const sgb_pivots *found, size_t first_column)
{
    const uint32_t taken = UINT32_MAX; /* no row has this number */
    uint32_t *remaining = pivots->rows + pivots->rank, chosen[SGB_MAX_DEPTH];
    size_t end = 0;
    for (size_t k = 0; k < found->rank; k++) {
        pivots->columns[pivots->rank + k] = (uint32_t)first_column + found->columns[k];
        chosen[k] = remaining[found->rows[k]];
        remaining[found->rows[k]] = taken;
        end = SGB_MAX(end, found->rows[k] + (size_t)1);
    }
    for (size_t i = end; i-- > 0;) {
        if (remaining[i] != taken) {
            remaining[--end] = remaining[i];
        }
    }
    memcpy(remaining, chosen, found->rank * sizeof *chosen);
    pivots->rank += found->rank;
}

typedef struct elimination {
    sgb_worker *worker;
    sgb_pivots *pivots;
    sgb_matrix matrix;
    sgb_strip_goal goal;
    sgb_matrix *gathered; /* multipliers, allocated by the first strip that has a free column */
    size_t end;           /* the pivot rows are zero from this column on */

    /* The current strip. */
    size_t first, width;
    sgb_strip strip;
    uint32_t found_rows[SGB_STRIP_WIDTH]; /* of the matrix, in the strip's order */
    uint32_t columns[SGB_STRIP_WIDTH];    /* of the strip, increasing */
} elimination;

static sgb_matrix rows_of(const elimination *s, const uint32_t *rows, size_t count,
                          size_t first_column, size_t end_column)
{
    return sgb_matrix_column_range(sgb_matrix_select_rows(s->matrix, rows, count), first_column,
                                   end_column - first_column);
}

/* One of the strip's matrices. */
static sgb_matrix square_of(const elimination *s, void *rows)
{
    return (sgb_matrix){.field = s->matrix.field,
                        .data = rows,
                        .rows = s->strip.rank,
                        .columns = s->strip.rank,
                        .stride = sizeof s->strip.transform[0]};
}

static void factor_rows(sgb_strip *strip, sgb_matrix rows)
{
    const sgb_dense dense = sgb_as_dense(&rows);
    sgb_factor_strip(rows.field, strip, &dense);
}

/* A row that depends on earlier ones of its own part is no pivot of the whole. So the parts are
 * searched side by side, and then their pivot rows together. */
typedef struct tournament {
    sgb_matrix candidates;
    size_t part_rows;
    size_t ranks[MOST_PARTS];
    uint32_t winners[MOST_PARTS * SGB_STRIP_WIDTH]; /* as positions among the candidates */
} tournament;

static sgb_status search_part(void *argument, size_t part, sgb_worker *worker)
{
    (void)worker;
    tournament *job = argument;
    const size_t first = part * job->part_rows;
    sgb_strip strip;
    factor_rows(&strip, sgb_part_of(&job->candidates, first, job->part_rows, 0, SGB_STRIP_WIDTH));
    job->ranks[part] = strip.rank;
    for (size_t k = 0; k < strip.rank; k++) {
        job->winners[part * SGB_STRIP_WIDTH + k] = (uint32_t)first + strip.pivot_rows[k];
    }
    return SGB_OK;
}

static sgb_status factor_by_parts(sgb_worker *worker, sgb_strip *strip, sgb_matrix candidates)
{
    tournament job = {candidates, .part_rows = SGB_MAX(SEARCHED_ROWS,
                                                       sgb_divide_up(candidates.rows, MOST_PARTS))};
    const size_t parts = sgb_divide_up(candidates.rows, job.part_rows);
    SGB_TRY(sgb_fork(worker, "search", parts, search_part, &job));
    uint32_t rows[MOST_PARTS * SGB_STRIP_WIDTH];
    size_t count = 0;
    for (size_t part = 0; part < parts; part++) {
        for (size_t k = 0; k < job.ranks[part]; k++, count++) {
            job.winners[count] = job.winners[part * SGB_STRIP_WIDTH + k];
            rows[count] = candidates.row_index[job.winners[count]];
        }
    }
    factor_rows(strip, sgb_matrix_select_rows(candidates, rows, count));
    for (size_t k = 0; k < strip->rank; k++) {
        strip->pivot_rows[k] = job.winners[strip->pivot_rows[k]];
    }
    return SGB_OK;
}

/* The parts read every row, and one search stops at the last pivot: they need several threads. */
static sgb_status factor_candidates(sgb_worker *worker, sgb_strip *strip, sgb_matrix candidates)
{
    if (candidates.rows < 4 * (size_t)SEARCHED_ROWS || sgb_fork_threads(worker) < 4) {
        factor_rows(strip, candidates);
        return SGB_OK;
    }
    factor_rows(strip, sgb_matrix_row_range(candidates, 0, SEARCHED_ROWS));
    return strip->rank < candidates.columns ? factor_by_parts(worker, strip, candidates) : SGB_OK;
}

static sgb_status find_pivots(elimination *s)
{
    const uint32_t *remaining = s->pivots->rows + s->pivots->rank;
    SGB_TRY(factor_candidates(
        s->worker, &s->strip,
        rows_of(s, remaining, s->matrix.rows - s->pivots->rank, s->first, s->first + s->width)));

    uint32_t row_at[SGB_STRIP_WIDTH], rows[SGB_STRIP_WIDTH], occupied = 0;
    for (size_t k = 0; k < s->strip.rank; k++) {
        s->found_rows[k] = remaining[s->strip.pivot_rows[k]];
        row_at[s->strip.pivot_columns[k]] = s->strip.pivot_rows[k];
        occupied |= UINT32_C(1) << s->strip.pivot_columns[k];
        if (s->goal == SGB_STRIPS_INVERSE) {
            s->end = SGB_MAX(s->end, s->matrix.columns - s->matrix.rows + s->found_rows[k] + 1);
        }
    }
    sgb_pivots found = {.columns = s->columns, .rows = rows};
    for (uint32_t column = 0; column < s->width; column++) {
        if (occupied >> column & 1) {
            s->columns[found.rank] = column;
            rows[found.rank++] = row_at[column];
        }
    }
    sgb_pivots_append(s->pivots, &found, s->first);
    return SGB_OK;
}

/* Subtracts from the listed rows their multiples of `reduced`, which starts at `first_column`. */
static sgb_status clear_rows(elimination *s, const uint32_t *rows, size_t count, sgb_matrix reduced,
                             size_t first_column)
{
    if (count == 0 || reduced.columns == 0) {
        return SGB_OK;
    }
    sgb_matrix multipliers = rows_of(s, rows, count, s->first, s->first + s->width);
    if (reduced.rows < s->width) {
        if (s->gathered->data == NULL) {
            SGB_TRY(
                sgb_matrix_init(s->worker->runtime, s->gathered, s->matrix.rows, SGB_STRIP_WIDTH));
        }
        const sgb_matrix strip = multipliers;
        multipliers =
            sgb_matrix_column_range(sgb_matrix_row_range(*s->gathered, 0, count), 0, reduced.rows);
        sgb_matrix_gather_columns(multipliers, strip, s->columns);
    }
    return sgb_multiply_forked(s->worker, rows_of(s, rows, count, first_column, s->end),
                               SGB_SUBTRACT, multipliers, reduced);
}

static sgb_status eliminate_strip(elimination *s)
{
    const size_t before = s->pivots->rank;
    SGB_TRY(find_pivots(s));
    const size_t rank = s->strip.rank, after = before + rank,
                 bytes = s->width * s->matrix.field->width;
    const uint32_t *rows = s->pivots->rows;
    if (rank == 0 || (s->goal == SGB_STRIPS_PROFILE && after == s->matrix.rows)) {
        return SGB_OK;
    }
    const size_t next = s->first + s->width;
    const sgb_matrix found = rows_of(s, s->found_rows, rank, next, s->end);
    SGB_TRY(sgb_transform_rows(s->worker, found, square_of(s, s->strip.transform), found));
    for (size_t k = 0; k < rank; k++) {
        memcpy(sgb_matrix_at(&s->matrix, s->found_rows[k], s->first),
               s->goal == SGB_STRIPS_ROWS ? s->strip.echelon[k] : s->strip.reduced[k], bytes);
    }

    /* Only a reduced form reads the strip again, and only in its free columns. */
    const bool reduces = s->goal == SGB_STRIPS_REDUCED || s->goal == SGB_STRIPS_INVERSE;
    const size_t start = reduces && rank < s->width ? s->first : next;
    const sgb_matrix reduced = rows_of(s, rows + before, rank, start, s->end);
    SGB_TRY(clear_rows(s, rows + after, s->matrix.rows - after, reduced, start));
    if (reduces) {
        return clear_rows(s, rows, before, reduced, start);
    }
    if (s->goal == SGB_STRIPS_ROWS) {
        const sgb_matrix mixture = square_of(s, s->strip.echelon);
        sgb_matrix_gather_columns(mixture, mixture, s->columns);
        return sgb_transform_rows(s->worker, found, mixture, reduced);
    }
    return SGB_OK;
}

sgb_status sgb_eliminate_strips(sgb_worker *worker, sgb_pivots *pivots, sgb_matrix matrix,
                                sgb_strip_goal goal)
{
    SGB_SCOPED(sgb_matrix) gathered = {0};
    const size_t searched = matrix.columns - (goal == SGB_STRIPS_INVERSE ? matrix.rows : 0);
    elimination s; /* not zeroed, since the strip is large */
    s.worker = worker;
    s.pivots = pivots;
    s.matrix = matrix;
    s.goal = goal;
    s.gathered = &gathered;
    s.end = searched;
    sgb_pivots_reset(pivots, matrix.rows);
    for (s.first = 0; s.first < searched && pivots->rank < matrix.rows; s.first += s.width) {
        s.width = SGB_MIN(SGB_STRIP_WIDTH, searched - s.first);
        SGB_TRY(eliminate_strip(&s));
    }
    return sgb_poll(worker->runtime->context);
}

typedef struct whole_matrix {
    sgb_pivots *pivots;
    sgb_matrix matrix;
    sgb_strip_goal goal;
} whole_matrix;

static sgb_status eliminate_task(void *argument, size_t index, sgb_worker *worker)
{
    (void)index;
    const whole_matrix *job = argument;
    return sgb_eliminate_strips(worker, job->pivots, job->matrix, job->goal);
}

sgb_status sgb_eliminate_by_forks(sgb_runtime *runtime, sgb_pivots *pivots, sgb_matrix matrix,
                                  sgb_strip_goal goal)
{
    const double work =
        (double)matrix.rows * (double)matrix.columns * (double)SGB_MIN(matrix.rows, matrix.columns);
    if (matrix.columns <= 2 * (size_t)SGB_MAX_DEPTH || !sgb_repays_sharing(runtime, work)) {
        return sgb_eliminate_strips(sgb_main_worker(runtime), pivots, matrix, goal);
    }
    return sgb_parallel_for(runtime, "strips", 1, work, eliminate_task,
                            &(whole_matrix){pivots, matrix, goal});
}

sgb_status sgb_eliminate_augmented(sgb_worker *worker, sgb_matrix *augmented, sgb_pivots *pivots,
                                   sgb_matrix matrix)
{
    sgb_matrix_clear(augmented);
    SGB_TRY(sgb_matrix_init(worker->runtime, augmented, matrix.rows, matrix.columns + matrix.rows));
    sgb_matrix_copy(sgb_matrix_column_range(*augmented, 0, matrix.columns), matrix);
    for (size_t i = 0; i < matrix.rows; i++) {
        sgb_matrix_set(augmented, i, matrix.columns + i, 1);
    }
    return sgb_eliminate_strips(worker, pivots, *augmented, SGB_STRIPS_INVERSE);
}
