/* Chooses between strips and the pipeline, and reads the result out of what they leave. */
#include "linalg/echelon.h"

#include <string.h>

#include "base/memory.h"
#include "linalg/internal.h"
#include "runtime/courier.h"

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

static span span_of(const uint32_t *columns, size_t count, const sgb_block_matrix *matrix,
                    size_t block)
{
    const size_t first = sgb_count_below(columns, count, block * matrix->block_width);
    return (span){first,
                  sgb_count_below(columns, count, (block + 1) * matrix->block_width) - first};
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
    sgb_block_matrix image;
} reading;

static sgb_status read_rows(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const reading *job = argument;
    const sgb_echelon *echelon = job->echelon;
    const sgb_matrix block = sgb_block_at(job->matrix, index);
    const size_t offset = index * job->matrix->block_width, end = offset + block.columns;
    for (size_t k = 0; k < echelon->rank && echelon->pivot_columns[k] < end; k++) {
        const size_t first = SGB_MAX(offset, echelon->pivot_columns[k]);
        memcpy(sgb_matrix_at(&echelon->rows, k, first),
               sgb_matrix_at(&block, echelon->pivot_rows[k], first - offset),
               (end - first) * block.field->width);
    }
    return SGB_OK;
}

/* What is left to read of a block: the rows of its own and earlier pivots. */
typedef struct remnant {
    span pivots, others; /* its columns, in the lists of pivots and of free columns */
    size_t offset;       /* its first column */
    sgb_matrix rows;     /* empty if another rank holds them */
} remnant;

static remnant remnant_of(const reading *job, size_t index)
{
    const sgb_echelon *echelon = job->echelon;
    remnant block = {span_of(echelon->pivot_columns, echelon->rank, job->matrix, index),
                     span_of(echelon->free_columns, echelon->nullity, job->matrix, index),
                     .offset = index * job->matrix->block_width};
    if (sgb_holds_block(job->matrix, index)) {
        block.rows = sgb_matrix_select_rows(sgb_block_at(job->matrix, index), echelon->pivot_rows,
                                            block.pivots.first + block.pivots.count);
    }
    return block;
}

/* The pivot columns in the rows of earlier pivots, once they are packed. */
static sgb_matrix above_pivots(const remnant *block)
{
    return sgb_part_of(&block->rows, 0, block->pivots.first, 0, block->pivots.count);
}

/* Copies the block's free columns, negated, to this rank's part of the image. Then packs its pivot
 * columns together in the rows of earlier pivots, for back-substitution. */
static void read_remnant(const reading *job, const remnant *block)
{
    const sgb_block_matrix *image = &job->image;
    const size_t end = block->others.first + block->others.count;
    for (size_t first = block->others.first, next; first < end; first = next) {
        const size_t index = first / image->block_width;
        next = image->is_split ? SGB_MIN(end, (index + 1) * image->block_width) : end;
        if (sgb_holds_block(image, index)) {
            const sgb_matrix part =
                sgb_area_of(image, (sgb_area){0, block->rows.rows, first, next - first});
            gather_from_block(part, block->rows, job->echelon->free_columns + first, block->offset);
            sgb_matrix_scale(part, sgb_field_minus_one(part.field));
        }
    }
    if (block->others.count > 0) {
        gather_from_block(above_pivots(block), block->rows,
                          job->echelon->pivot_columns + block->pivots.first, block->offset);
    }
}

static sgb_status read_image(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const remnant block = remnant_of(argument, index);
    read_remnant(argument, &block);
    return SGB_OK;
}

/* The pivot columns are block triangular with identities on the diagonal, so this is one product
 * for each block, from the last. Its rows of the image are zero in the free columns before it. */
static sgb_status back_substitute(sgb_runtime *runtime, const reading *job, const remnant *block)
{
    const span pivots = block->pivots;
    if (pivots.first == 0 || pivots.count == 0) {
        return SGB_OK;
    }
    const sgb_block_matrix earlier = sgb_block_row_range(&job->image, 0, pivots.first);
    const sgb_block_matrix own = sgb_block_row_range(&job->image, pivots.first, pivots.count);
    return sgb_multiply_blocks(runtime, &earlier, SGB_SUBTRACT, above_pivots(block), &own,
                               block->others.first);
}

static sgb_status find_image(sgb_runtime *runtime, reading *job)
{
    const double work = SGB_ENTRY_COST * (double)job->image.rows * (double)job->image.columns;
    SGB_TRY(sgb_for_held_blocks(runtime, "read echelon", job->matrix, work, read_image, job));
    for (size_t index = job->matrix->block_count; index-- > 1;) {
        const remnant block = remnant_of(job, index);
        SGB_TRY(back_substitute(runtime, job, &block));
    }
    return SGB_OK;
}

/* A narrow image goes to each block's rank in turn, and from there to all. */
static sgb_status pass_image_round(sgb_runtime *runtime, const reading *job)
{
    const sgb_matrix image = job->image.whole;
    for (size_t index = job->matrix->block_count; index-- > 0;) {
        const remnant block = remnant_of(job, index);
        if (sgb_holds_block(job->matrix, index)) {
            read_remnant(job, &block);
            SGB_TRY(back_substitute(runtime, job, &block));
        }
        SGB_TRY(sgb_broadcast(runtime, image.data,
                              (block.pivots.first + block.pivots.count) * image.stride,
                              (uint32_t)(index % job->matrix->hand.step)));
    }
    return SGB_OK;
}

/* Blocks on their way to all ranks, from the last. One travels while the one before is used. */
typedef struct relay {
    sgb_runtime *runtime;
    const reading *job;
    sgb_matrix copies[2];
    sgb_courier courier;
} relay;

static void relay_clear(relay *self)
{
    sgb_courier_clear(&self->courier);
    sgb_matrix_clear(&self->copies[0]);
    sgb_matrix_clear(&self->copies[1]);
}

/* A block whose rows are those of its copy. */
static remnant relayed_block(const relay *self, size_t number)
{
    const sgb_block_matrix *matrix = self->job->matrix;
    const size_t index = matrix->block_count - 1 - number;
    remnant block = remnant_of(self->job, index);
    block.rows = sgb_part_of(&self->copies[number % 2], 0, block.pivots.first + block.pivots.count,
                             0, sgb_block_area(matrix, index).columns);
    return block;
}

static sgb_status broadcast_block(void *argument, size_t number)
{
    const relay *self = argument;
    const sgb_block_matrix *matrix = self->job->matrix;
    const size_t index = matrix->block_count - 1 - number;
    const sgb_matrix copy = relayed_block(self, number).rows;
    sgb_matrix_copy(copy, remnant_of(self->job, index).rows);
    return sgb_broadcast(self->runtime, copy.data, copy.rows * copy.stride,
                         (uint32_t)(index % matrix->hand.step));
}

/* A wide one stays where it is, and each block goes to all ranks. */
static sgb_status pass_blocks_round(sgb_runtime *runtime, const reading *job)
{
    const size_t count = job->matrix->block_count;
    SGB_SCOPED(relay) self = {runtime, .job = job};
    for (size_t i = 0; i < SGB_COUNT_OF(self.copies); i++) {
        SGB_TRY(sgb_matrix_init(runtime, &self.copies[i], job->echelon->rank,
                                job->matrix->block_width));
    }
    sgb_courier_start(&self.courier, count, broadcast_block, &self);
    for (size_t number = 0; number < count; number++) {
        sgb_courier_allow(&self.courier, SGB_MIN(number + 2, count));
        SGB_TRY(sgb_courier_await(&self.courier, number));
        const remnant block = relayed_block(&self, number);
        read_remnant(job, &block);
        SGB_TRY(back_substitute(runtime, job, &block));
    }
    return SGB_OK;
}

static sgb_status find_image_of_dealt(sgb_runtime *runtime, reading *job)
{
    if (!job->image.is_split && job->image.columns <= job->matrix->block_width) {
        return pass_image_round(runtime, job);
    }
    const sgb_block_matrix image = job->image;
    job->image = image.is_split ? image : sgb_as_dealt(runtime, image.whole);
    SGB_TRY(pass_blocks_round(runtime, job));
    return sgb_complete_rows(runtime, &image, &job->image);
}

static sgb_status read_result(sgb_runtime *runtime, sgb_echelon *echelon,
                              const sgb_block_matrix *matrix, sgb_echelon_output output)
{
    const size_t rank = echelon->rank;
    reading job = {echelon, .matrix = matrix};
    if (output == SGB_ECHELON_PROFILE) {
        return SGB_OK;
    }
    if (output == SGB_ECHELON_ROWS) {
        SGB_TRY(sgb_matrix_init(runtime, &echelon->rows, rank, matrix->columns));
        return rank == 0
                   ? SGB_OK
                   : sgb_for_held_blocks(runtime, "read echelon", matrix,
                                         SGB_ENTRY_COST * (double)rank * (double)matrix->columns,
                                         read_rows, &job);
    }
    if (output == SGB_ECHELON_IMAGE) {
        SGB_TRY(sgb_matrix_init(runtime, &echelon->image, rank, echelon->nullity));
        job.image = sgb_as_blocks(echelon->image);
    } else {
        SGB_TRY(sgb_block_matrix_deal(runtime, &echelon->dealt_image, rank, echelon->nullity,
                                      SGB_CUT_IF_SHARED));
        job.image = sgb_block_row_range(&echelon->dealt_image, 0, rank);
    }
    if (rank == 0 || echelon->nullity == 0) {
        return SGB_OK;
    }
    return matrix->is_dealt ? find_image_of_dealt(runtime, &job) : find_image(runtime, &job);
}

sgb_status sgb_echelonize_blocks(sgb_runtime *runtime, sgb_echelon *echelon,
                                 const sgb_block_matrix *matrix, sgb_echelon_output output)
{
    static const sgb_strip_goal goals[] = {[SGB_ECHELON_PROFILE] = SGB_STRIPS_PROFILE,
                                           [SGB_ECHELON_ROWS] = SGB_STRIPS_ROWS,
                                           [SGB_ECHELON_IMAGE] = SGB_STRIPS_REDUCED};
    const sgb_echelon_output form = output == SGB_ECHELON_DEALT_IMAGE ? SGB_ECHELON_IMAGE : output;
    const size_t rows = matrix->rows, columns = matrix->columns;
    *echelon = (sgb_echelon){0};
    SGB_TRY(SGB_NEW(runtime->context, &echelon->pivot_rows, rows));
    SGB_TRY(SGB_NEW(runtime->context, &echelon->pivot_columns, SGB_MIN(rows, columns)));
    sgb_pivots pivots = {.rows = echelon->pivot_rows, .columns = echelon->pivot_columns};
    sgb_block_matrix blocks = *matrix;
    if ((matrix->block_count == 1 || !matrix->is_split) && suits_strips(rows, columns)) {
        blocks.block_width = SGB_MAX(columns, 1);
        blocks.block_count = 1;
        SGB_TRY(sgb_eliminate_by_forks(runtime, &pivots, sgb_block_at(&blocks, 0), goals[form]));
    } else if (rows > 0) {
        SGB_TRY(sgb_eliminate_blocks(runtime, &pivots, &blocks, form));
    }
    SGB_TRY(record_rank(runtime, echelon, pivots.rank, &blocks, form));
    return read_result(runtime, echelon, &blocks, output);
}

sgb_status sgb_echelonize(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix matrix,
                          sgb_echelon_output output)
{
    const sgb_block_matrix blocks = sgb_as_blocks(matrix);
    return sgb_echelonize_blocks(runtime, echelon, &blocks, output);
}

void sgb_echelon_clear(sgb_echelon *echelon)
{
    sgb_free(echelon->pivot_columns);
    sgb_free(echelon->pivot_rows);
    sgb_free(echelon->free_columns);
    sgb_matrix_clear(&echelon->rows);
    sgb_matrix_clear(&echelon->image);
    sgb_block_matrix_clear(&echelon->dealt_image);
    *echelon = (sgb_echelon){0};
}
