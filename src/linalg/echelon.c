/* Chooses between strips and the pipeline, and reads the result out of what they leave. */
#include "linalg/echelon.h"

#include <string.h>

#include "base/memory.h"
#include "linalg/internal.h"

/* Going by strips was faster up to a square of about 340. With few rows it also spares the pipeline
 * a long train of empty panels. */
static bool suits_strips(size_t rows, size_t columns)
{
    const double size = (double)rows * (double)columns * (double)SGB_MIN(rows, columns);
    return size <= 340.0 * 340 * 340 || rows <= 64;
}

/* Lists the free columns, and counts what elimination a row at a time would have cost. */
static sgb_status record_rank(sgb_runtime *runtime, sgb_echelon *echelon, size_t rank,
                              const sgb_block_matrix *matrix, sgb_echelon_output output)
{
    SGB_TRY(SGB_NEW(runtime->context, &echelon->free_columns, matrix->columns - rank));
    uint64_t cost = 0;
    for (size_t j = 0; j < matrix->columns; j++) {
        const uint64_t k = echelon->rank;
        if (k < rank && echelon->pivot_columns[k] == j) {
            cost += (matrix->rows - k - 1) * (matrix->columns - j);
            echelon->rank++;
        } else {
            cost += output == SGB_ECHELON_IMAGE ? k * (k - 1) / 2 : 0;
            echelon->free_columns[echelon->nullity++] = (uint32_t)j;
        }
    }
    sgb_count(runtime, cost);
    return SGB_OK;
}

/* The part of an increasing list of columns that lies in one block. */
typedef struct span {
    size_t first, count;
} span;

static size_t count_below(const uint32_t *columns, size_t count, size_t bound)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (columns[middle] < bound) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

static span span_of(const uint32_t *columns, size_t count, const sgb_block_matrix *matrix,
                    size_t block)
{
    const size_t first = count_below(columns, count, block * matrix->block_width);
    return (span){first, count_below(columns, count, (block + 1) * matrix->block_width) - first};
}

/* As sgb_matrix_gather_columns, from a block that starts at column `offset`. */
static void gather_from_block(sgb_matrix target, sgb_matrix block, const uint32_t *columns,
                              size_t offset)
{
    for (size_t first = 0; first < target.columns; first += SGB_MAX_DEPTH) {
        uint32_t within[SGB_MAX_DEPTH];
        const size_t count = SGB_MIN(SGB_MAX_DEPTH, target.columns - first);
        for (size_t j = 0; j < count; j++) {
            within[j] = columns[first + j] - (uint32_t)offset;
        }
        sgb_matrix_gather_columns(sgb_matrix_column_range(target, first, count), block, within);
    }
}

typedef struct reading {
    const sgb_echelon *echelon;
    const sgb_block_matrix *matrix;
} reading;

static sgb_status read_rows(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const reading *job = argument;
    const sgb_echelon *echelon = job->echelon;
    const sgb_matrix *block = &job->matrix->blocks[index];
    const size_t offset = index * job->matrix->block_width, end = offset + block->columns;
    for (size_t k = 0; k < echelon->rank && echelon->pivot_columns[k] < end; k++) {
        const size_t first = SGB_MAX(offset, echelon->pivot_columns[k]);
        memcpy(sgb_matrix_at(&echelon->rows, k, first),
               sgb_matrix_at(block, echelon->pivot_rows[k], first - offset),
               (end - first) * block->field->width);
    }
    return SGB_OK;
}

/* Copies the block's free columns, negated, to the image. Then packs its pivot columns together
 * in the rows of earlier pivots, for back-substitution. */
static sgb_status read_image(void *argument, size_t index, sgb_worker *worker)
{
    const reading *job = argument;
    const sgb_echelon *echelon = job->echelon;
    const span pivots = span_of(echelon->pivot_columns, echelon->rank, job->matrix, index);
    const span others = span_of(echelon->free_columns, echelon->nullity, job->matrix, index);
    if (others.count == 0) {
        return SGB_OK;
    }
    const size_t offset = index * job->matrix->block_width, height = pivots.first + pivots.count;
    const sgb_matrix rows =
        sgb_matrix_select_rows(job->matrix->blocks[index], echelon->pivot_rows, height);
    const sgb_matrix image = sgb_matrix_column_range(
        sgb_matrix_row_range(echelon->image, 0, height), others.first, others.count);
    gather_from_block(image, rows, echelon->free_columns + others.first, offset);
    sgb_matrix_scale(image, worker->runtime->field.prime - 1);

    const sgb_matrix above = sgb_matrix_row_range(rows, 0, pivots.first);
    gather_from_block(sgb_matrix_column_range(above, 0, pivots.count), above,
                      echelon->pivot_columns + pivots.first, offset);
    return SGB_OK;
}

/* The pivot columns are block triangular with identities on the diagonal, so this is one product
 * for each block. A block's rows of the image are zero in the free columns before it. */
static sgb_status back_substitute(sgb_runtime *runtime, const sgb_echelon *echelon,
                                  const sgb_block_matrix *matrix)
{
    for (size_t index = matrix->block_count; index-- > 1;) {
        const span pivots = span_of(echelon->pivot_columns, echelon->rank, matrix, index);
        const size_t first = span_of(echelon->free_columns, echelon->nullity, matrix, index).first;
        const sgb_matrix image =
            sgb_matrix_column_range(echelon->image, first, echelon->nullity - first);
        const sgb_matrix above =
            sgb_matrix_select_rows(matrix->blocks[index], echelon->pivot_rows, pivots.first);
        if (pivots.count > 0) {
            SGB_TRY(sgb_multiply_parallel(runtime, sgb_matrix_row_range(image, 0, pivots.first),
                                          SGB_SUBTRACT,
                                          sgb_matrix_column_range(above, 0, pivots.count),
                                          sgb_matrix_row_range(image, pivots.first, pivots.count)));
        }
    }
    return SGB_OK;
}

static sgb_status read_result(sgb_runtime *runtime, sgb_echelon *echelon, size_t rank,
                              const sgb_block_matrix *matrix, sgb_echelon_output output)
{
    SGB_TRY(record_rank(runtime, echelon, rank, matrix, output));
    if (output == SGB_ECHELON_PROFILE) {
        return SGB_OK;
    }
    const bool rows = output == SGB_ECHELON_ROWS;
    const size_t columns = rows ? matrix->columns : echelon->nullity;
    SGB_TRY(sgb_matrix_init(runtime, rows ? &echelon->rows : &echelon->image, rank, columns));
    if (rank == 0 || columns == 0) {
        return SGB_OK;
    }
    reading job = {echelon, matrix};
    SGB_TRY(sgb_parallel_for(runtime, "read echelon", matrix->block_count,
                             SGB_ENTRY_COST * (double)rank * (double)columns,
                             rows ? read_rows : read_image, &job));
    return rows ? SGB_OK : back_substitute(runtime, echelon, matrix);
}

sgb_status sgb_echelonize_blocks(sgb_runtime *runtime, sgb_echelon *echelon,
                                 const sgb_block_matrix *matrix, sgb_echelon_output output)
{
    static const sgb_strip_goal goals[] = {[SGB_ECHELON_PROFILE] = SGB_STRIPS_PROFILE,
                                           [SGB_ECHELON_ROWS] = SGB_STRIPS_ROWS,
                                           [SGB_ECHELON_IMAGE] = SGB_STRIPS_REDUCED};
    const size_t rows = matrix->rows, columns = matrix->columns;
    *echelon = (sgb_echelon){0};
    SGB_TRY(SGB_NEW(runtime->context, &echelon->pivot_rows, rows));
    SGB_TRY(SGB_NEW(runtime->context, &echelon->pivot_columns, SGB_MIN(rows, columns)));
    sgb_pivots pivots = {.rows = echelon->pivot_rows, .columns = echelon->pivot_columns};
    if (matrix->block_count == 1 && suits_strips(rows, columns)) {
        SGB_TRY(sgb_eliminate_strips(sgb_main_worker(runtime), &pivots, matrix->blocks[0],
                                     goals[output]));
    } else if (rows > 0) {
        SGB_TRY(sgb_eliminate_blocks(runtime, &pivots, matrix, output));
    }
    return read_result(runtime, echelon, pivots.rank, matrix, output);
}

sgb_status sgb_echelonize(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix matrix,
                          sgb_echelon_output output)
{
    if (suits_strips(matrix.rows, matrix.columns)) {
        const sgb_block_matrix one_block = {matrix.rows, matrix.columns, matrix.columns, 1,
                                            &matrix};
        return sgb_echelonize_blocks(runtime, echelon, &one_block, output);
    }
    const size_t width = sgb_block_width(matrix.columns),
                 count = sgb_divide_up(matrix.columns, width);
    SGB_SCRATCH sgb_matrix *views = NULL;
    *echelon = (sgb_echelon){0};
    SGB_TRY(SGB_NEW(runtime->context, &views, count));
    for (size_t k = 0; k < count; k++) {
        views[k] =
            sgb_matrix_column_range(matrix, k * width, SGB_MIN(width, matrix.columns - k * width));
    }
    const sgb_block_matrix blocks = {matrix.rows, matrix.columns, width, count, views};
    return sgb_echelonize_blocks(runtime, echelon, &blocks, output);
}

void sgb_echelon_clear(sgb_echelon *echelon)
{
    sgb_free(echelon->pivot_columns);
    sgb_free(echelon->pivot_rows);
    sgb_free(echelon->free_columns);
    sgb_matrix_clear(&echelon->rows);
    sgb_matrix_clear(&echelon->image);
    *echelon = (sgb_echelon){0};
}
