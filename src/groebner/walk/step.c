/* Past the inputs' degree, the only new relations say that variables commute: (t x_i) x_j equals
 * (t x_j) x_i. If t x_j is on the staircase, that defines the map of x_i. If it is no column at
 * all, the relation follows from those of later variables. That leaves the leading columns t x_j,
 * each with every i < j. */
#include "groebner/walk/step.h"

#include "base/memory.h"

/* A batch has this many rows more than could possibly be independent. */
enum {
    EXTRA_ROWS = 16
};

/* The next relation. They go by decreasing i, since later variables' maps are the cheapest. */
typedef struct cursor {
    uint32_t i, j;
    size_t done; /* of the leading columns of x_j */
} cursor;

static size_t count_relations(const sgb_stage *stage)
{
    size_t count = 0;
    for (uint32_t j = 1; j < stage->variables; j++) {
        count += j * sgb_columns_of(&stage->leading, j);
    }
    return count;
}

static sgb_status write_relations(sgb_runtime *runtime, sgb_matrix rows, sgb_stage *stage,
                                  cursor *next)
{
    sgb_stage *previous = stage->previous;
    for (size_t written = 0; written < rows.rows;) {
        const size_t left = sgb_columns_of(&previous->leading, next->j) - next->done;
        if (left == 0) {
            *next = next->j > next->i + 1 ? (cursor){next->i, next->j - 1, 0}
                                          : (cursor){next->i - 1, stage->variables - 1, 0};
            continue;
        }
        const size_t count = SGB_MIN(left, rows.rows - written);
        const size_t first = previous->leading.first[next->j] + next->done;
        const sgb_matrix target = sgb_matrix_row_range(rows, written, count);
        SGB_TRY(sgb_stage_fill(runtime, previous, next->i));
        SGB_TRY(sgb_stage_multiply(runtime, target, SGB_ADD,
                                   sgb_matrix_select_rows(previous->maps[next->i],
                                                          previous->leading.parents + first, count),
                                   stage, next->j));
        SGB_TRY(sgb_stage_multiply(runtime, target, SGB_SUBTRACT,
                                   sgb_matrix_row_range(previous->image, first, count), stage,
                                   next->i));
        written += count;
        next->done += count;
    }
    return SGB_OK;
}

static sgb_status impose_batch(sgb_runtime *runtime, sgb_stage *stage, cursor *next, size_t count)
{
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(sgb_matrix_init(runtime, &rows, count, stage->dimension));
    SGB_TRY(write_relations(runtime, rows, stage, next));
    if (sgb_matrix_is_zero(rows)) {
        return SGB_OK;
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_ECHELON);
    SGB_TRY(sgb_echelonize(runtime, &echelon, rows, SGB_ECHELON_IMAGE));
    return sgb_stage_divide(runtime, stage, &echelon);
}

/* Keeps the chain of stages short, where no relation has asked for the older ones' maps. */
static sgb_status forget_history(sgb_runtime *runtime, sgb_stage *stage)
{
    sgb_stage *kept = stage->filled == 0 ? stage : stage->previous;
    if (kept != NULL) {
        SGB_TRY(sgb_stage_fill(runtime, kept, 0));
        sgb_stage_free(kept->previous);
        kept->previous = NULL;
    }
    return SGB_OK;
}

sgb_status sgb_staircase_step(sgb_runtime *runtime, sgb_stage **stage, sgb_step *record)
{
    sgb_stage *previous = *stage;
    const uint32_t variables = previous->variables;
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(forget_history(runtime, previous));

    /* The new columns are s x_j, for every j from the last variable of s on. */
    sgb_stage *next = NULL;
    const sgb_status status = sgb_stage_new(runtime, &next, variables, previous->dimension,
                                            previous->staircase.first + 1);
    if (next != NULL) {
        next->previous = previous;
        *stage = next;
    }
    SGB_TRY(status);

    /* After a batch the quotient is smaller, so that the rows left are cheaper to write. */
    const size_t total = count_relations(previous);
    cursor position = {variables - 2, variables - 1, 0};
    *record = (sgb_step){.columns = (*stage)->dimension};
    SGB_TRY(sgb_require_memory(runtime->context,
                               2.0 * (double)SGB_MIN(total, record->columns) *
                                   (double)record->columns * runtime->field.width,
                               "the next step of the walk"));
    while (record->rows < total && (*stage)->dimension > 1) {
        const size_t count =
            SGB_MIN(total - record->rows, (*stage)->dimension + record->rows + EXTRA_ROWS);
        SGB_TRY(impose_batch(runtime, *stage, &position, count));
        record->rows += count;
    }
    record->rank = record->columns - (*stage)->dimension;
    record->zero_reductions = record->rows - record->rank;
    return SGB_OK;
}
