#include "groebner/matrix_f5/partition.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* The Schur complement gets this many rows beyond its columns, plus one in sixteen. On the paper's
 * systems that is enough to reach the final rank. */
enum {
    EXTRA_ROWS = 32
};

/* Rows are reduced by role, then by round, then by increasing multiplier. */
typedef struct turn {
    sgb_row_role role;
    uint32_t round;
    uint32_t multiplier; /* its column, so a larger number is a smaller monomial */
    uint32_t row;
} turn;

static int compare_turns(const void *left, const void *right)
{
    const turn *a = left;
    const turn *b = right;
    if (a->role != b->role) {
        return a->role < b->role ? -1 : 1;
    }
    if (a->round != b->round) {
        return a->round < b->round ? -1 : 1;
    }
    if (a->multiplier != b->multiplier) {
        return a->multiplier > b->multiplier ? -1 : 1;
    }
    return a->row < b->row ? -1 : 1;
}

void sgb_pivot_split_clear(sgb_pivot_split *partition)
{
    sgb_free(partition->dense_columns);
    sgb_free(partition->slots);
    sgb_free(partition->polynomials);
    sgb_free(partition->leading_slots);
    sgb_free(partition->batches);
    *partition = (sgb_pivot_split){0};
}

/* The first row with a leading column becomes its pivot: it has the smallest multiplier, and for
 * generic inputs that lets a single round do. */
static void assign_roles(sgb_pivot_split *partition, turn *turns, uint32_t *pivot_of)
{
    const sgb_macaulay *matrix = partition->matrix;
    memset(pivot_of, 0xff, matrix->column_count * sizeof *pivot_of);
    for (size_t i = matrix->row_count; i-- > 0;) {
        pivot_of[sgb_row_leading_column(&matrix->rows[i])] = (uint32_t)i;
    }
    for (uint32_t column = 0; column < matrix->column_count; column++) {
        if (pivot_of[column] == SGB_ABSENT) {
            partition->slots[column] = partition->dense_count;
            partition->dense_columns[partition->dense_count++] = column;
        }
    }
    size_t room = (size_t)partition->dense_count + partition->dense_count / 16 + EXTRA_ROWS;
    for (uint32_t i = 0; i < matrix->row_count; i++) {
        const sgb_macaulay_row *row = &matrix->rows[i];
        turns[i] = (turn){SGB_PIVOT_ROW, 0, matrix->column_of[row->multiplier], i};
        if (pivot_of[sgb_row_leading_column(row)] != i) {
            turns[i].role = room > 0 ? SGB_SCHUR_ROW : SGB_SPARE_ROW;
            room -= room > 0;
        }
    }
}

/* What the pivot rows with one multiplier have seen of the tail that they share, from its end. */
typedef struct tail_scan {
    const sgb_input_class *kind;
    size_t unseen;
    uint32_t round; /* the first that the part seen allows */
} tail_scan;

/* Gives each pivot row the first round in which the pivots of its tail come before it. */
static sgb_status assign_rounds(sgb_context *context, const sgb_macaulay *matrix, turn *turns,
                                const uint32_t *pivot_of)
{
    SGB_SCRATCH tail_scan *scans = NULL;
    SGB_TRY(SGB_NEW(context, &scans, matrix->column_count));
    for (uint32_t column = matrix->column_count; column-- > 0;) {
        if (column % 1024 == 0) {
            SGB_TRY(sgb_poll(context));
        }
        if (pivot_of[column] == SGB_ABSENT) {
            continue;
        }
        const sgb_macaulay_row *row = &matrix->rows[pivot_of[column]];
        const uint32_t *tail = sgb_row_tail_columns(row);
        turn *own = &turns[pivot_of[column]];
        tail_scan *scan = &scans[row->multiplier];
        if (scan->kind != row->kind) {
            *scan = (tail_scan){row->kind, row->kind->tails.columns, 0};
        }
        for (; scan->unseen > 0 && tail[scan->unseen - 1] > column; scan->unseen--) {
            const uint32_t pivot = pivot_of[tail[scan->unseen - 1]];
            if (pivot != SGB_ABSENT) {
                const turn *needed = &turns[pivot];
                const uint32_t round = needed->round + (needed->multiplier <= own->multiplier);
                scan->round = SGB_MAX(scan->round, round);
            }
        }
        own->round = scan->round;
    }
    return SGB_OK;
}

static void form_batches(sgb_pivot_split *partition, const turn *turns)
{
    const sgb_macaulay *matrix = partition->matrix;
    size_t batches = 0;
    size_t i = 0;
    for (sgb_row_role role = SGB_PIVOT_ROW; role < SGB_ROLE_COUNT; role++) {
        for (; i < matrix->row_count && turns[i].role == role; i++) {
            const sgb_macaulay_row *row = &matrix->rows[turns[i].row];
            if (i == partition->first_row[role] || turns[i].round != turns[i - 1].round ||
                row->columns != partition->batches[batches - 1].row->columns) {
                partition->batches[batches++] = (sgb_row_batch){row, i, 0};
            }
            partition->batches[batches - 1].count++;
            if (role == SGB_PIVOT_ROW) {
                partition->slots[sgb_row_leading_column(row)] =
                    partition->dense_count + (uint32_t)i;
            }
            partition->polynomials[i] = row->polynomial;
            partition->leading_slots[i] = partition->slots[sgb_row_leading_column(row)];
        }
        partition->first_row[role + 1] = i;
        partition->first_batch[role + 1] = batches;
    }
}

sgb_status sgb_pivot_split_init(sgb_context *context, sgb_pivot_split *partition,
                                const sgb_macaulay *matrix)
{
    *partition = (sgb_pivot_split){.matrix = matrix};
    SGB_SCRATCH turn *turns = NULL;
    SGB_SCRATCH uint32_t *pivot_of = NULL;
    SGB_TRY(SGB_NEW(context, &turns, matrix->row_count));
    SGB_TRY(SGB_NEW(context, &pivot_of, matrix->column_count));
    SGB_TRY(SGB_NEW(context, &partition->dense_columns, matrix->column_count));
    SGB_TRY(SGB_NEW(context, &partition->slots, matrix->column_count));
    SGB_TRY(SGB_NEW(context, &partition->polynomials, matrix->row_count));
    SGB_TRY(SGB_NEW(context, &partition->leading_slots, matrix->row_count));
    SGB_TRY(SGB_NEW(context, &partition->batches, matrix->row_count));

    assign_roles(partition, turns, pivot_of);
    SGB_TRY(assign_rounds(context, matrix, turns, pivot_of));
    qsort(turns, matrix->row_count, sizeof *turns, compare_turns);
    form_batches(partition, turns);
    return SGB_OK;
}
