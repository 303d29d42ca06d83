/* Elimination by column blocks, on the scheduler's pipeline. It is the elimination of strips.c one
 * level up: a panel holds a block's pivots, the transform that reduces their rows among themselves,
 * and the other rows' multipliers.
 *
 * In a generic matrix the first rows of a block hold all its pivots. A panel then costs the
 * inversion of one small square, however tall the block, and the rest of the work is products. */
#include <string.h>

#include "base/memory.h"
#include "linalg/internal.h"

enum {
    /* Rows of multipliers that one forked piece copies: about 20 microseconds of work. */
    COPY_ROWS = 256,
    /* Chance or a few repeated rows leave so few pivots missing. Where more are, as in a Macaulay
     * matrix, the last of them is typically half-way down. */
    NEAR_MISS = 16,
};

/* A panel's bytes are this header, lists of rows and columns, and the matrices of a panel_view. */
typedef struct panel_header {
    size_t rank;
    size_t remaining; /* rows that have no pivot yet */
} panel_header;

typedef struct panel_view {
    panel_header size;
    uint32_t *rows;         /* the pivots' rows, then the remaining ones */
    uint32_t *columns;      /* the pivots' */
    sgb_matrix transform;   /* from the pivot rows to their reduced form */
    sgb_matrix mixture;     /* for SGB_ECHELON_ROWS: from the reduced form to the echelon form */
    sgb_matrix multipliers; /* the remaining rows' entries in the pivot columns */
} panel_view;

typedef struct elimination {
    const sgb_block_matrix *matrix;
    sgb_pivots *pivots;
    sgb_echelon_output output;
    sgb_matrix searched; /* room for a copy of a block, from the first search of a tall one on */
} elimination;

static void elimination_clear(elimination *job)
{
    sgb_matrix_clear(&job->searched);
}

static size_t aligned(size_t bytes)
{
    return sgb_divide_up(bytes, SGB_CACHE_LINE) * SGB_CACHE_LINE;
}

static size_t matrices_offset(panel_header size)
{
    return aligned(sizeof size + (2 * size.rank + size.remaining) * sizeof(uint32_t));
}

static size_t panel_bytes(const sgb_field *field, panel_header size)
{
    return matrices_offset(size) +
           (2 * size.rank + size.remaining) * aligned(size.rank * field->width);
}

static panel_view view_panel(const sgb_field *field, const void *panel)
{
    panel_header *header = (panel_header *)panel;
    const size_t rank = header->rank;
    const sgb_matrix all = {.field = field,
                            .data = (unsigned char *)header + matrices_offset(*header),
                            .columns = rank,
                            .stride = aligned(rank * field->width)};
    uint32_t *rows = (uint32_t *)(header + 1);
    return (panel_view){*header,
                        rows,
                        rows + rank + header->remaining,
                        sgb_matrix_row_range(all, 0, rank),
                        sgb_matrix_row_range(all, rank, rank),
                        sgb_matrix_row_range(all, 2 * rank, header->remaining)};
}

typedef struct gathering {
    sgb_matrix target, source;
    const uint32_t *columns;
} gathering;

static sgb_status gather_piece(void *argument, size_t index, sgb_worker *worker)
{
    const gathering *job = argument;
    const size_t first = index * COPY_ROWS, count = SGB_MIN(COPY_ROWS, job->target.rows - first);
    const sgb_matrix target = sgb_matrix_row_range(job->target, first, count);
    const sgb_matrix source = sgb_matrix_row_range(job->source, first, count);
    sgb_count_traffic(worker, sgb_bytes_of(&source) + sgb_bytes_of(&target));
    if (target.columns == source.columns) {
        sgb_matrix_copy(target, source);
    } else {
        sgb_matrix_gather_columns(target, source, job->columns);
    }
    return SGB_OK;
}

/* The columns increase, and are not read if `target` is as wide as `source`. */
static sgb_status gather_forked(sgb_worker *worker, sgb_matrix target, sgb_matrix source,
                                const uint32_t *columns)
{
    gathering job = {target, source, columns};
    return sgb_fork(worker, "gather", sgb_divide_up(target.rows, COPY_ROWS), gather_piece, &job);
}

/* Rows of a block that hold all its pivots, swept beside an identity. */
typedef struct selection {
    size_t count;
    uint32_t positions[SGB_MAX_DEPTH]; /* among the remaining rows, increasing */
    uint32_t rows[SGB_MAX_DEPTH];      /* of the block */
    uint32_t pivot_rows[SGB_MAX_DEPTH], pivot_columns[SGB_MAX_DEPTH];
    sgb_pivots pivots; /* whose rows count within the selection */
    sgb_matrix augmented;
} selection;

static void selection_clear(selection *s)
{
    sgb_matrix_clear(&s->augmented);
}

static sgb_status eliminate_selection(sgb_worker *worker, selection *s, sgb_matrix remaining)
{
    for (size_t k = 0; k < s->count; k++) {
        s->rows[k] = remaining.row_index[s->positions[k]];
    }
    s->pivots = (sgb_pivots){.rows = s->pivot_rows, .columns = s->pivot_columns};
    return sgb_eliminate_augmented(worker, &s->augmented, &s->pivots,
                                   sgb_matrix_select_rows(remaining, s->rows, s->count));
}

/* Selects exactly the pivot rows, by eliminating a copy of the given ones. */
static sgb_status search_rows(sgb_worker *worker, selection *s, sgb_matrix remaining,
                              sgb_matrix *room)
{
    if (room->rows < remaining.rows || room->columns < remaining.columns) {
        sgb_matrix_clear(room);
        SGB_TRY(sgb_matrix_init(worker->runtime, room, remaining.rows, remaining.columns));
        SGB_TRY(sgb_fault_in(worker, room->data, room->rows * room->stride));
    }
    const sgb_matrix copy = sgb_part_of(room, 0, remaining.rows, 0, remaining.columns);
    SGB_SCRATCH uint32_t *order = NULL;
    SGB_TRY(SGB_NEW(worker->runtime->context, &order, remaining.rows));
    SGB_TRY(gather_forked(worker, copy, remaining, NULL));
    sgb_pivots pivots = {.rows = order, .columns = s->pivot_columns};
    SGB_TRY(sgb_eliminate_strips(worker, &pivots, copy, SGB_STRIPS_PROFILE));

    /* The rows that are missing from the increasing list of the others. */
    s->count = 0;
    for (size_t i = 0, other = pivots.rank; s->count < pivots.rank; i++) {
        if (other < remaining.rows && order[other] == i) {
            other++;
        } else {
            s->positions[s->count++] = (uint32_t)i;
        }
    }
    return SGB_OK;
}

/* Tries the first rows that are not zero, a few more after a near miss, and then all of them. */
static sgb_status select_rows(sgb_worker *worker, selection *s, sgb_matrix remaining,
                              sgb_matrix *room)
{
    size_t seen = 0;
    for (; seen < remaining.rows && s->count < remaining.columns; seen++) {
        if (!sgb_matrix_is_zero(sgb_matrix_row_range(remaining, seen, 1))) {
            s->positions[s->count++] = (uint32_t)seen;
        }
    }
    if (s->count > 0) {
        SGB_TRY(eliminate_selection(worker, s, remaining));
    }
    if (s->pivots.rank == remaining.columns || seen == remaining.rows) {
        return SGB_OK;
    }
    bool found = false;
    if (s->pivots.rank + NEAR_MISS >= remaining.columns) {
        seen += remaining.columns;
        SGB_TRY(
            search_rows(worker, s, sgb_part_of(&remaining, 0, seen, 0, remaining.columns), room));
        found = s->count == remaining.columns || seen >= remaining.rows;
    }
    if (!found) {
        SGB_TRY(search_rows(worker, s, remaining, room));
    }
    return eliminate_selection(worker, s, remaining);
}

/* The echelon form's entries in the pivot columns are its coordinates on the reduced form. */
static sgb_status find_mixture(sgb_worker *worker, sgb_matrix mixture, selection *s,
                               sgb_matrix block)
{
    const sgb_matrix rows = sgb_matrix_column_range(s->augmented, 0, block.columns);
    sgb_matrix_copy(rows, sgb_matrix_select_rows(block, s->rows, s->count));
    SGB_TRY(sgb_eliminate_strips(worker, &s->pivots, rows, SGB_STRIPS_ROWS));
    sgb_matrix_gather_columns(mixture, sgb_matrix_select_rows(rows, s->pivot_rows, mixture.rows),
                              s->pivot_columns);
    for (size_t k = 0; k < mixture.rows; k++) {
        memset(sgb_matrix_at(&mixture, k, 0), 0, k * mixture.field->width);
    }
    return SGB_OK;
}

/* `remaining` rows are updated: all the panel's, or none in the panel's own block. */
static sgb_status apply_panel(const elimination *job, const panel_view *panel, sgb_matrix block,
                              size_t remaining, sgb_worker *worker)
{
    const sgb_matrix rows = sgb_matrix_select_rows(block, panel->rows, panel->size.rank);
    if (rows.rows == 0 || (job->output == SGB_ECHELON_PROFILE && remaining == 0)) {
        return SGB_OK;
    }
    SGB_TRY(sgb_transform_rows(worker, rows, panel->transform, rows));
    SGB_TRY(sgb_multiply_forked(
        worker, sgb_matrix_select_rows(block, panel->rows + rows.rows, remaining), SGB_SUBTRACT,
        sgb_matrix_row_range(panel->multipliers, 0, remaining), rows));
    if (job->output == SGB_ECHELON_ROWS) {
        return sgb_transform_rows(worker, rows, panel->mixture, rows);
    }
    return SGB_OK;
}

static sgb_status factor(void *argument, size_t index, void *bytes, size_t *length,
                         sgb_worker *worker)
{
    elimination *job = argument;
    const sgb_matrix block = sgb_block_at(job->matrix, index);
    const uint32_t *rows = job->pivots->rows + job->pivots->rank;
    const size_t count = block.rows - job->pivots->rank;
    SGB_SCOPED(selection) s = {0};
    SGB_TRY(select_rows(worker, &s, sgb_matrix_select_rows(block, rows, count), &job->searched));
    const size_t rank = s.pivots.rank;
    panel_header *header = bytes;
    *header = (panel_header){rank, rank > 0 ? count - rank : 0};
    *length = panel_bytes(block.field, *header);
    if (rank == 0) {
        return SGB_OK;
    }

    const panel_view panel = view_panel(block.field, bytes);
    const sgb_matrix inverse = sgb_matrix_column_range(s.augmented, block.columns, s.count);
    sgb_matrix_gather_columns(panel.transform, sgb_matrix_select_rows(inverse, s.pivot_rows, rank),
                              s.pivot_rows);
    if (job->output == SGB_ECHELON_ROWS) {
        SGB_TRY(find_mixture(worker, panel.mixture, &s, block));
    }
    for (size_t k = 0; k < rank; k++) {
        s.pivot_rows[k] = s.positions[s.pivot_rows[k]];
    }
    sgb_pivots_append(job->pivots, &s.pivots, index * job->matrix->block_width);
    memcpy(panel.rows, rows, count * sizeof *rows);
    memcpy(panel.columns, job->pivots->columns + job->pivots->rank - rank, rank * sizeof *rows);
    SGB_TRY(gather_forked(worker, panel.multipliers,
                          sgb_matrix_select_rows(block, rows + rank, count - rank),
                          s.pivot_columns));

    /* An image reads only the free columns of this block. */
    if (job->output == SGB_ECHELON_IMAGE && rank == block.columns) {
        return SGB_OK;
    }
    return apply_panel(job, &panel, block, 0, worker);
}

/* Appends the pivots that another rank found. */
static void adopt(void *argument, const void *bytes, sgb_worker *worker)
{
    sgb_pivots *pivots = ((const elimination *)argument)->pivots;
    const panel_view panel = view_panel(&worker->runtime->field, bytes);
    const size_t rank = panel.size.rank;
    memcpy(pivots->rows + pivots->rank, panel.rows,
           (rank + panel.size.remaining) * sizeof *panel.rows);
    memcpy(pivots->columns + pivots->rank, panel.columns, rank * sizeof *panel.columns);
    pivots->rank += rank;
}

/* The multiply-adds that a generic matrix takes. */
static double work_of(size_t rows, size_t columns)
{
    const double shorter = (double)SGB_MIN(rows, columns), longer = (double)SGB_MAX(rows, columns);
    return shorter * shorter * (longer / 2 - shorter / 6);
}

static sgb_status update(void *argument, size_t index, size_t source, const void *bytes,
                         sgb_worker *worker)
{
    (void)source;
    const elimination *job = argument;
    const panel_view panel = view_panel(&worker->runtime->field, bytes);
    return apply_panel(job, &panel, sgb_block_at(job->matrix, index), panel.size.remaining, worker);
}

sgb_status sgb_eliminate_blocks(sgb_runtime *runtime, sgb_pivots *pivots,
                                const sgb_block_matrix *matrix, sgb_echelon_output output)
{
    sgb_pivots_reset(pivots, matrix->rows);
    const size_t rank = SGB_MIN(matrix->rows, matrix->block_width);
    SGB_SCOPED(elimination) job = {.matrix = matrix, .pivots = pivots, .output = output};
    const sgb_pipeline pipeline = {
        .blocks = matrix->block_count,
        .panel_capacity = panel_bytes(&runtime->field, (panel_header){rank, matrix->rows - rank}),
        .work = work_of(matrix->rows, matrix->columns),
        .argument = &job,
        .factor = factor,
        .update = update,
    };
    return matrix->is_dealt ? sgb_run_dealt_pipeline(runtime, &pipeline, adopt)
                            : sgb_run_pipeline(runtime, &pipeline);
}
