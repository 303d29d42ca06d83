#include "linalg/product.h"

#include "linalg/internal.h"

enum {
    /* A packed block of b stays in the second-level cache, with room for a and c to pass through.
     */
    PACKED_BYTES = 400 << 10,
    /* Rows of a forked piece, for which a more urgent one may have to wait. */
    FORK_ROWS = 480,
    /* Rows of a task. Each packs b anew, which costs about 10 rows. */
    TASK_ROWS = 1920,
    TASK_COLUMNS = 512,
    /* Enough that threads end at about the same time. */
    PIECES_PER_THREAD = 4,
    /* Many threads, which all wait for the last piece, get up to so many times more. That is only
     * while a piece keeps so many entries of c, for which packing costs about a tenth. */
    MANY_THREADS = 8,
    FINEST_CUT = 4,
    LARGE_PIECE = 160 * 160,
    /* For so few rows of c, and so long, packing b costs more than it saves. */
    FEW_ROWS = 3,
    LONG_ROW = 512,
    COMBINED_DEPTH = 32, /* rows of b that stay in the cache for all those of c */
    COMBINED_COST = 12,  /* of a multiply-add then, in those of the packed product */
    /* Multiply-adds between polls: a hundredth of a second for the slowest kernels. */
    POLL_WORK = 1 << 26,
    /* Multiply-adds under which one thread takes a product whole. */
    SPLIT_WORK = 5000000,
    /* However many threads there are, a piece keeps about this many rows and multiply-adds. */
    FEWEST_ROWS = 48,
    LEAST_WORK = 200000,
    /* Adding up the sums of layers so deep costs a few hundredths of making them. */
    LAYER_DEPTH = SGB_MAX_DEPTH,
};

static bool is_combined(size_t rows, size_t columns)
{
    return rows == 1 || (rows <= FEW_ROWS && columns >= LONG_ROW);
}

/* What so many rows of c cost, in rows of a packed product. */
static size_t cost_of_rows(size_t rows, size_t columns)
{
    return is_combined(rows, columns) ? COMBINED_COST * rows : rows;
}

/* Each row of c as a combination of the rows of b, which is read once and not packed. */
static void combine_rows(const sgb_matrix *c, sgb_update update, const sgb_matrix *a,
                         const sgb_matrix *b)
{
    const sgb_field *field = c->field;
    if (update == SGB_SET) {
        sgb_matrix_zero(*c);
    }
    for (size_t k = 0; k < a->columns; k += COMBINED_DEPTH) {
        const sgb_matrix part = sgb_part_of(b, k, COMBINED_DEPTH, 0, b->columns);
        const sgb_dense rows = sgb_as_dense(&part);
        for (size_t i = 0; i < c->rows; i++) {
            sgb_combine(field, sgb_matrix_at(c, i, 0), update == SGB_SET ? SGB_ADD : update,
                        sgb_matrix_at(a, i, k), &rows);
        }
    }
}

static sgb_status multiply_column(sgb_worker *worker, const sgb_matrix *c, sgb_update update,
                                  const sgb_matrix *a, const sgb_matrix *b)
{
    const sgb_field *field = c->field;
    sgb_matrix column = {.field = field, .rows = 1, .columns = b->rows};
    column.data = sgb_worker_scratch(worker, b->rows * field->width);
    if (column.data == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    sgb_matrix_transpose(column, *b);
    for (size_t i = 0; i < c->rows; i++) {
        const sgb_residue dot = sgb_row_dot(field, sgb_matrix_at(a, i, 0), column.data, b->rows);
        const sgb_residue old = update == SGB_SET ? 0 : sgb_matrix_get(c, i, 0);
        sgb_matrix_set(c, i, 0,
                       update == SGB_SUBTRACT ? sgb_field_subtract(field, old, dot)
                                              : sgb_field_add(field, old, dot));
    }
    return SGB_OK;
}

/* For 1 to SGB_MAX_DEPTH rows of b. A column of b is packed before that column of c changes. */
static sgb_status multiply_slab(sgb_worker *worker, const sgb_matrix *c, sgb_update update,
                                const sgb_matrix *a, const sgb_matrix *b)
{
    const sgb_field *field = c->field;
    size_t width = c->columns;
    if (sgb_packed_size(field, b->rows, width) > PACKED_BYTES) {
        width = PACKED_BYTES / sgb_packed_size(field, b->rows, SGB_COLUMN_GRAIN) * SGB_COLUMN_GRAIN;
    }
    void *packed = sgb_worker_scratch(worker, sgb_packed_size(field, b->rows, width));
    if (packed == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const sgb_dense left = sgb_as_dense(a);
    sgb_dense right = sgb_as_dense(b), target = sgb_as_dense(c);
    for (size_t first = 0; first < c->columns; first += width) {
        right.columns = target.columns = SGB_MIN(width, c->columns - first);
        right.data = b->data + first * field->width;
        target.data = c->data + first * field->width;
        sgb_pack(field, packed, &right);
        sgb_multiply_packed(field, &target, update, &left, packed);
        if (c->rows * c->columns * b->rows > POLL_WORK) {
            SGB_TRY(sgb_poll(worker->runtime->context));
        }
    }
    return SGB_OK;
}

sgb_status sgb_multiply(sgb_worker *worker, const sgb_matrix *c, sgb_update update,
                        const sgb_matrix *a, const sgb_matrix *b)
{
    const size_t depth = a->columns;
    if (c->rows == 0 || c->columns == 0) {
        return SGB_OK;
    }
    const size_t passes = sgb_bytes_of(c) > PACKED_BYTES ? sgb_divide_up(depth, SGB_MAX_DEPTH) : 1;
    sgb_count_traffic(worker, sgb_bytes_of(a) + sgb_bytes_of(b) + 2 * passes * sgb_bytes_of(c));
    if (depth > 0 && c->columns == 1) {
        return multiply_column(worker, c, update, a, b);
    }
    if (depth == 0 || is_combined(c->rows, c->columns)) {
        combine_rows(c, update, a, b);
        return SGB_OK;
    }
    if (depth <= SGB_MAX_DEPTH) {
        return multiply_slab(worker, c, update, a, b);
    }
    /* Slabs of equal depth, so that the last is no sliver. */
    const size_t step = sgb_divide_up(depth, 4 * sgb_divide_up(depth, SGB_MAX_DEPTH)) * 4;
    for (size_t k = 0; k < depth; k += step) {
        const sgb_matrix left = sgb_part_of(a, 0, a->rows, k, step);
        const sgb_matrix right = sgb_part_of(b, k, step, 0, b->columns);
        SGB_TRY(
            multiply_slab(worker, c, k > 0 && update == SGB_SET ? SGB_ADD : update, &left, &right));
    }
    return SGB_OK;
}

/* A product cut into pieces of c, which are numbered down each column of pieces. */
typedef struct product_job {
    sgb_matrix c, a, b;
    sgb_update update;
    size_t rows, columns; /* of a piece */
} product_job;

static sgb_status multiply_piece(void *argument, size_t index, sgb_worker *worker)
{
    const product_job *job = argument;
    const size_t bands = sgb_divide_up(job->c.rows, job->rows);
    const size_t row = index % bands * job->rows, column = index / bands * job->columns;
    const sgb_matrix c = sgb_part_of(&job->c, row, job->rows, column, job->columns);
    const sgb_matrix a = sgb_part_of(&job->a, row, job->rows, 0, job->a.columns);
    const sgb_matrix b = sgb_part_of(&job->b, 0, job->b.rows, column, job->columns);
    return sgb_multiply(worker, &c, job->update, &a, &b);
}

/* The size of equal pieces, a multiple of `grain`, that is nearest below `most`. */
static size_t piece_size(size_t total, size_t most, size_t grain)
{
    return sgb_divide_up(total, grain * sgb_divide_up(total, most)) * grain;
}

static size_t piece_count(const product_job *job)
{
    return sgb_divide_up(job->c.rows, job->rows) * sgb_divide_up(job->c.columns, job->columns);
}

/* A piece's rows are rounded up to the grain, so c may have fewer. */
static size_t piece_work(const product_job *job)
{
    const size_t rows = SGB_MIN(job->rows, job->c.rows);
    return cost_of_rows(rows, job->columns) * job->columns * job->a.columns;
}

/* Halves the pieces until there are as many as wanted, or they would be too small. */
static void refine_pieces(product_job *job, size_t wanted, bool keeps_rows)
{
    while (piece_count(job) < wanted && piece_work(job) >= 2 * (size_t)LEAST_WORK) {
        const bool is_wide = job->columns > SGB_COLUMN_GRAIN;
        if (!keeps_rows && job->rows >= SGB_MAX(is_wide ? job->columns : 0, 2 * FEWEST_ROWS)) {
            job->rows = sgb_divide_up(job->rows, 2 * SGB_ROW_GRAIN) * SGB_ROW_GRAIN;
        } else if (is_wide) {
            job->columns = sgb_divide_up(job->columns, 2 * SGB_COLUMN_GRAIN) * SGB_COLUMN_GRAIN;
        } else {
            return;
        }
    }
}

/* With two threads, the other has a block of its own, unless this one is unusually wide. */
static size_t fork_pieces(const sgb_worker *worker, size_t columns)
{
    const size_t threads = sgb_fork_threads(worker);
    if (threads > 1 && columns > 2 * (size_t)SGB_MAX_DEPTH) {
        return 2 * threads;
    }
    return worker->runtime->threads > 2 ? threads : 1;
}

/* Bands of rows that share one packing of b, so that cutting them finer adds no work. */
typedef struct packed_product {
    sgb_matrix c, a;
    const void *packed;
    sgb_update update;
    size_t rows; /* of a band */
} packed_product;

static sgb_status multiply_packed_band(void *argument, size_t index, sgb_worker *worker)
{
    const packed_product *job = argument;
    const sgb_matrix c = sgb_part_of(&job->c, index * job->rows, job->rows, 0, job->c.columns);
    const sgb_matrix a = sgb_part_of(&job->a, index * job->rows, job->rows, 0, job->a.columns);
    const sgb_dense target = sgb_as_dense(&c), left = sgb_as_dense(&a);
    sgb_multiply_packed(c.field, &target, job->update, &left, job->packed);
    sgb_count_traffic(worker, sgb_bytes_of(&a) + 2 * sgb_bytes_of(&c));
    return SGB_OK;
}

/* For a b that can be packed whole. The bands need no scratch, so it can lie in this thread's. */
static sgb_status multiply_in_bands(sgb_worker *worker, packed_product job, const sgb_matrix *b)
{
    void *packed = sgb_worker_scratch(worker, sgb_packed_size(b->field, b->rows, b->columns));
    if (packed == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const sgb_dense right = sgb_as_dense(b);
    sgb_pack(b->field, packed, &right);
    job.packed = packed;
    sgb_count_traffic(worker, sgb_bytes_of(b));
    const size_t even = sgb_divide_up(job.c.rows, fork_pieces(worker, b->columns));
    const size_t least = sgb_divide_up(LEAST_WORK, b->rows * b->columns);
    job.rows = piece_size(job.c.rows, SGB_MAX(SGB_MIN(even, FORK_ROWS), least), SGB_ROW_GRAIN);
    return sgb_fork(worker, "product", sgb_divide_up(job.c.rows, job.rows), multiply_packed_band,
                    &job);
}

sgb_status sgb_multiply_forked(sgb_worker *worker, sgb_matrix c, sgb_update update, sgb_matrix a,
                               sgb_matrix b)
{
    if (c.rows == 0 || c.columns == 0) {
        return SGB_OK;
    }
    if (c.rows >= FEWEST_ROWS && b.rows > 0 && b.rows <= SGB_MAX_DEPTH && b.columns > 1 &&
        sgb_packed_size(b.field, b.rows, b.columns) <= PACKED_BYTES) {
        return multiply_in_bands(worker, (packed_product){c, a, .update = update}, &b);
    }
    product_job job = {c,        a, b, update, piece_size(c.rows, TASK_ROWS / 2, SGB_ROW_GRAIN),
                       c.columns};
    refine_pieces(&job, fork_pieces(worker, c.columns), false);
    return piece_count(&job) == 1
               ? sgb_multiply(worker, &c, update, &a, &b)
               : sgb_fork(worker, "product", piece_count(&job), multiply_piece, &job);
}

static sgb_status transform_piece(void *argument, size_t index, sgb_worker *worker)
{
    const product_job *job = argument;
    const sgb_matrix c = sgb_part_of(&job->c, 0, job->c.rows, index * job->columns, job->columns);
    const sgb_matrix b = sgb_part_of(&job->b, 0, job->b.rows, index * job->columns, job->columns);
    sgb_count_traffic(worker, sgb_bytes_of(&job->a) + 2 * sgb_bytes_of(&c));
    return multiply_slab(worker, &c, SGB_SET, &job->a, &b);
}

sgb_status sgb_transform_rows(sgb_worker *worker, sgb_matrix target, sgb_matrix transform,
                              sgb_matrix source)
{
    if (target.rows == 0 || target.columns == 0) {
        return SGB_OK;
    }
    product_job job = {target, transform, source, SGB_SET, target.rows, target.columns};
    refine_pieces(&job, fork_pieces(worker, target.columns), true);
    return piece_count(&job) == 1
               ? transform_piece(&job, 0, worker)
               : sgb_fork(worker, "transform", piece_count(&job), transform_piece, &job);
}

/* One of `parts` like products that the threads share. */
static product_job cut_product(const sgb_runtime *runtime, product_job job, size_t parts)
{
    /* A few rows read b at the speed of memory, which needs long runs of it. */
    const bool is_flat = job.c.rows <= SGB_ROW_GRAIN;
    const size_t threads = runtime->threads;
    job.rows = piece_size(job.c.rows, TASK_ROWS, SGB_ROW_GRAIN);
    job.columns =
        piece_size(job.c.columns, is_flat ? job.c.columns : TASK_COLUMNS, SGB_COLUMN_GRAIN);
    refine_pieces(&job,
                  sgb_divide_up(threads * (threads == 1 || is_flat ? 1 : PIECES_PER_THREAD), parts),
                  false);
    for (size_t more = 2; more <= FINEST_CUT && threads >= MANY_THREADS &&
                          job.rows * job.columns >= 2 * (size_t)LARGE_PIECE;
         more *= 2) {
        refine_pieces(&job, sgb_divide_up(threads * PIECES_PER_THREAD * more, parts), false);
    }
    return job;
}

static double work_of(size_t rows, size_t depth, size_t columns)
{
    return (double)(cost_of_rows(rows, columns) + SGB_ENTRY_COST) *
           (double)(columns + SGB_ENTRY_COST) * (double)depth;
}

/* A product whose result is too small to share, cut along its depth. Each layer has a sum of its
 * own. */
typedef struct layered_product {
    sgb_matrix c, a, b;
    sgb_update update;
    sgb_matrix sums; /* one below the other */
    size_t layers, depth;
} layered_product;

static sgb_status multiply_layer(void *argument, size_t layer, sgb_worker *worker)
{
    const layered_product *job = argument;
    const sgb_matrix sum = sgb_matrix_row_range(job->sums, layer * job->c.rows, job->c.rows);
    const sgb_matrix a = sgb_part_of(&job->a, 0, job->a.rows, layer * job->depth, job->depth);
    const sgb_matrix b = sgb_part_of(&job->b, layer * job->depth, job->depth, 0, job->b.columns);
    return sgb_multiply(worker, &sum, SGB_SET, &a, &b);
}

static sgb_status add_layers(void *argument, size_t row, sgb_worker *worker)
{
    (void)worker;
    const layered_product *job = argument;
    const sgb_matrix target = sgb_matrix_row_range(job->c, row, 1);
    const sgb_residue sign = job->update == SGB_SUBTRACT ? sgb_field_negate(target.field, 1) : 1;
    if (job->update == SGB_SET) {
        sgb_matrix_zero(target);
    }
    for (size_t layer = 0; layer < job->layers; layer++) {
        sgb_matrix_add_multiple(
            target, sgb_matrix_row_range(job->sums, layer * job->c.rows + row, 1), sign);
    }
    return SGB_OK;
}

/* How many layers would share a product better than its pieces do, or else 1. */
static size_t count_layers(const sgb_runtime *runtime, const product_job *job)
{
    const size_t pieces = piece_count(job);
    const size_t layers = SGB_MIN(job->a.columns / LAYER_DEPTH, (size_t)runtime->threads);
    const double bytes = (double)layers * (double)sgb_bytes_of(&job->c);
    const sgb_context *context = runtime->context;
    const bool fits = (double)context->memory_used + 4 * bytes <= (double)context->memory_limit;
    return layers >= 2 * pieces && fits ? layers : 1;
}

static sgb_status multiply_in_layers(sgb_runtime *runtime, const product_job *whole, size_t layers,
                                     double work)
{
    SGB_SCOPED(sgb_matrix) sums = {0};
    const size_t depth = sgb_divide_up(whole->a.columns, layers);
    layers = sgb_divide_up(whole->a.columns, depth);
    SGB_TRY(sgb_matrix_init(runtime, &sums, layers * whole->c.rows, whole->c.columns));
    layered_product job = {whole->c, whole->a, whole->b, whole->update, sums, layers, depth};
    SGB_TRY(sgb_parallel_for(runtime, "product", layers, work, multiply_layer, &job));
    return sgb_parallel_for(runtime, "sum", job.c.rows,
                            SGB_ENTRY_COST * (double)sums.rows * (double)sums.columns, add_layers,
                            &job);
}

sgb_status sgb_multiply_parallel(sgb_runtime *runtime, sgb_matrix c, sgb_update update,
                                 sgb_matrix a, sgb_matrix b)
{
    const double work = work_of(c.rows, a.columns, c.columns);
    if (c.rows == 0 || c.columns == 0 ||
        (work < SPLIT_WORK && !sgb_repays_sharing(runtime, work))) {
        return sgb_multiply(sgb_main_worker(runtime), &c, update, &a, &b);
    }
    product_job job = cut_product(runtime, (product_job){c, a, b, .update = update}, 1);
    const size_t layers = count_layers(runtime, &job);
    if (layers > 1) {
        return multiply_in_layers(runtime, &job, layers, work);
    }
    return sgb_parallel_for(runtime, "product", piece_count(&job), work, multiply_piece, &job);
}

/* A block of c needs only the same block of b, so both stay on their rank and node. */
typedef struct block_product {
    const sgb_block_matrix *c, *b;
    sgb_matrix a;
    sgb_update update;
    size_t first; /* column */
} block_product;

static sgb_matrix columns_of(const sgb_block_matrix *matrix, size_t first, size_t end)
{
    return sgb_area_of(matrix, (sgb_area){0, matrix->rows, first, end - first});
}

static sgb_status multiply_block(void *argument, size_t block, sgb_worker *worker)
{
    const block_product *whole = argument;
    const sgb_block_matrix *c = whole->c;
    const sgb_area area = sgb_block_area(c, block);
    const size_t first = SGB_MAX(area.column, whole->first), end = area.column + area.columns;
    if (first >= end) {
        return SGB_OK;
    }
    product_job job = {columns_of(c, first, end), whole->a, columns_of(whole->b, first, end),
                       .update = whole->update};
    job = cut_product(worker->runtime, job,
                      sgb_divide_up(c->columns - whole->first, c->block_width * c->hand.step));
    return sgb_fork(worker, "product", piece_count(&job), multiply_piece, &job);
}

sgb_status sgb_multiply_blocks(sgb_runtime *runtime, const sgb_block_matrix *c, sgb_update update,
                               sgb_matrix a, const sgb_block_matrix *b, size_t first)
{
    if (c->rows == 0 || first >= c->columns) {
        return SGB_OK;
    }
    if (!c->is_split) {
        return sgb_multiply_parallel(runtime, columns_of(c, first, c->columns), update, a,
                                     columns_of(b, first, b->columns));
    }
    return sgb_for_held_blocks(runtime, "product", c,
                               work_of(c->rows, a.columns, c->columns - first), multiply_block,
                               &(block_product){c, b, a, update, first});
}

sgb_status sgb_product_serial(sgb_worker *worker, sgb_matrix c, sgb_update update, sgb_matrix a,
                              sgb_matrix b)
{
    sgb_count(worker->runtime, (uint64_t)c.rows * c.columns * a.columns);
    return sgb_multiply(worker, &c, update, &a, &b);
}

sgb_status sgb_product(sgb_runtime *runtime, sgb_matrix c, sgb_update update, sgb_matrix a,
                       sgb_matrix b)
{
    sgb_count(runtime, (uint64_t)c.rows * c.columns * a.columns);
    return sgb_multiply_halving(runtime, c, update, a, b);
}

sgb_status sgb_block_product(sgb_runtime *runtime, const sgb_block_matrix *c, sgb_update update,
                             sgb_matrix a, const sgb_block_matrix *b, size_t first)
{
    if (!c->is_split) {
        return sgb_product(runtime, columns_of(c, first, c->columns), update, a,
                           columns_of(b, first, b->columns));
    }
    sgb_count(runtime, (uint64_t)c->rows * (c->columns - first) * a.columns);
    return sgb_multiply_blocks(runtime, c, update, a, b, first);
}
