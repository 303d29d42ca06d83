#include "linalg/moves.h"

#include "linalg/internal.h"

enum {
    TASK_ENTRIES = 1 << 13,
    TRANSPOSED_ROWS = 64, /* of the source: whole cache lines of the target */
    COPY_COST = 2 * SGB_ENTRY_COST,
    GATHER_COST = 6 * SGB_ENTRY_COST,
};

typedef struct move {
    sgb_matrix target, source;
    const uint32_t *columns; /* NULL for all */
    size_t rows;             /* of the source, to a task */
} move;

static sgb_status move_rows(void *argument, size_t index, sgb_worker *worker)
{
    const move *job = argument;
    const size_t first = index * job->rows, count = SGB_MIN(job->rows, job->source.rows - first);
    const sgb_matrix target = sgb_matrix_row_range(job->target, first, count);
    const sgb_matrix source = sgb_matrix_row_range(job->source, first, count);
    sgb_count_traffic(worker, sgb_bytes_of(&source) + sgb_bytes_of(&target));
    if (job->columns != NULL) {
        sgb_matrix_gather_columns(target, source, job->columns);
    } else {
        sgb_matrix_copy(target, source);
    }
    return SGB_OK;
}

static sgb_status transpose_rows(void *argument, size_t index, sgb_worker *worker)
{
    const move *job = argument;
    const size_t first = index * job->rows, count = SGB_MIN(job->rows, job->source.rows - first);
    sgb_count_traffic(worker, 2 * count * job->source.columns * job->source.field->width);
    sgb_matrix_transpose(sgb_matrix_column_range(job->target, first, count),
                         sgb_matrix_row_range(job->source, first, count));
    return SGB_OK;
}

static sgb_status run(sgb_runtime *runtime, const char *name, sgb_task *task, move job, double cost)
{
    const double work = cost * (double)job.target.rows * (double)job.target.columns;
    if (work == 0) {
        return SGB_OK;
    }
    if (!sgb_repays_sharing(runtime, work)) {
        job.rows = job.source.rows;
        return task(&job, 0, sgb_main_worker(runtime));
    }
    job.rows = job.rows > 0 ? job.rows : sgb_divide_up(TASK_ENTRIES, job.target.columns);
    return sgb_parallel_for(runtime, name, sgb_divide_up(job.source.rows, job.rows), work, task,
                            &job);
}

sgb_status sgb_copy(sgb_runtime *runtime, sgb_matrix target, sgb_matrix source)
{
    return run(runtime, "copy", move_rows, (move){target, source, NULL, 0}, COPY_COST);
}

sgb_status sgb_gather_columns(sgb_runtime *runtime, sgb_matrix target, sgb_matrix source,
                              const uint32_t *columns)
{
    source.rows = target.rows;
    return run(runtime, "gather", move_rows, (move){target, source, columns, 0}, GATHER_COST);
}

sgb_status sgb_transpose_into(sgb_runtime *runtime, sgb_matrix target, sgb_matrix source)
{
    return run(runtime, "transpose", transpose_rows, (move){target, source, NULL, TRANSPOSED_ROWS},
               GATHER_COST);
}

sgb_status sgb_select_columns(sgb_runtime *runtime, sgb_matrix *target, sgb_matrix source,
                              const uint32_t *columns, size_t count)
{
    SGB_TRY(sgb_matrix_init(runtime, target, source.rows, count));
    return sgb_gather_columns(runtime, *target, source, columns);
}
