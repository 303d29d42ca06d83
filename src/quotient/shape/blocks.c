/* The recurrence of sequences.h, b terms at a time.
 *
 * Let u[k] hold term k of each chain and vector. Then u[k] is the sum of u[k - g] C_g over the lags
 * g > 0, where C_g has a row for each chain. What an earlier block of b terms adds to a later one
 * is a Hankel matrix in the C_g, if the earlier block is read backwards. At 2b - 1 points z, any
 * such matrix (m[i + j]) is the sum of w_z (z^i z^j), for the weights with m[n] = sum w_z z^n. So
 * blocks are kept as their values at the points, and a new one costs one product of a vector and a
 * matrix at each point. Its terms also depend on each other. The series W = 1/(1 - C) - 1 accounts
 * for that, as one more Hankel matrix.
 *
 * The field needs only 2b - 1 points, and b is chosen to fit it. With b near sqrt(D), t chains and
 * dimension D take about t D^1.5 + t^2 D operations, where single terms take t D^2. */
#include <math.h>

#include "base/memory.h"
#include "linalg/moves.h"
#include "linalg/product.h"
#include "quotient/shape/points.h"
#include "quotient/shape/sequences.h"

enum {
    /* A product with one row runs at the speed of memory, this much slower than the others. */
    ROW_SLOWDOWN = 8,
    NARROWEST_BYTES = 64, /* narrower rows cost as much, since they fill a vector no better */
    POINT_NANOSECONDS = 200,
    LONGEST_BLOCK = 1024,
};

typedef struct recurrence {
    sgb_runtime *runtime;
    const sgb_chains *chains;
    size_t width; /* the number of chains and vectors */
    size_t block, points;

    sgb_points nodes; /* its inverse takes the m[n] to the w_z */
    sgb_matrix relay; /* takes products at the points to the values of their block, reversed */

    /* Chain i has the segments from segments[i] up to segments[i + 1]. Each stands for one of its
     * earlier blocks, the latest last. */
    uint32_t *segments;

    /* A row for each point, which holds a matrix of `width` columns: the weights of C with a row
     * for each segment, and those of W with a row for each chain. */
    sgb_matrix past, present;

    sgb_matrix coefficients; /* row g - 1 + starts[i] is row i of C_g */
    sgb_matrix series;       /* row (g - 1) t + i is row i of W_g, for g < b */
} recurrence;

static void recurrence_clear(recurrence *self)
{
    sgb_points_clear(&self->nodes);
    sgb_matrix_clear(&self->relay);
    sgb_free(self->segments);
    sgb_matrix_clear(&self->past);
    sgb_matrix_clear(&self->present);
    sgb_matrix_clear(&self->coefficients);
    sgb_matrix_clear(&self->series);
}

static double work_with_block(const sgb_chains *chains, sgb_matrix vectors, size_t length,
                              size_t block)
{
    const double b = (double)block, points = 2 * b - 1, t = chains->count;
    const double narrowest = (double)NARROWEST_BYTES / vectors.field->width;
    const double width = fmax(t + (double)vectors.rows, narrowest);
    const double segments = (double)vectors.columns / b + t / 2;
    const double setup = 2 * points * points * points + b * b / 2 * t * t * width +
                         points * (points * segments + b * t) * width;
    const double step = ROW_SLOWDOWN * (segments + t) * width +
                        (2 * points * fmax(t, narrowest) + b * narrowest) +
                        POINT_NANOSECONDS * sgb_scalar_work(vectors.field);
    return setup + ceil((double)length / b) * points * step;
}

static size_t best_block(const sgb_chains *chains, sgb_matrix vectors, size_t length)
{
    size_t best = 1;
    for (size_t b = 2; b <= LONGEST_BLOCK && 2 * b - 1 <= vectors.field->size; b += 1 + b / 8) {
        if (work_with_block(chains, vectors, length, b) <
            work_with_block(chains, vectors, length, best)) {
            best = b;
        }
    }
    return best;
}

double sgb_work_by_blocks(const sgb_chains *chains, sgb_matrix vectors, size_t length)
{
    return work_with_block(chains, vectors, length, best_block(chains, vectors, length));
}

/* z^j for j < b. It takes a block to its values, and the products at the points to a block. */
static sgb_matrix low_powers(const recurrence *self)
{
    return sgb_matrix_row_range(self->nodes.by_power, 0, self->block);
}

static sgb_status prepare_points(recurrence *self)
{
    const size_t points = self->points, b = self->block;
    SGB_SCOPED(sgb_matrix) reversed = {0};
    SGB_TRY(sgb_points_init(self->runtime, &self->nodes, points));
    SGB_TRY(sgb_matrix_init(self->runtime, &reversed, b, points));
    SGB_TRY(sgb_matrix_init(self->runtime, &self->relay, points, points));
    for (size_t j = 0; j < b; j++) {
        sgb_matrix_copy(sgb_matrix_row_range(reversed, b - 1 - j, 1),
                        sgb_matrix_row_range(self->nodes.by_power, j, 1));
    }
    return sgb_product(self->runtime, self->relay, SGB_SET,
                       sgb_matrix_column_range(self->nodes.by_point, 0, b), reversed);
}

static sgb_status write_coefficients(recurrence *self, sgb_matrix vectors)
{
    sgb_runtime *runtime = self->runtime;
    const sgb_chains *chains = self->chains;
    const size_t dimension = vectors.columns;
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_SCRATCH uint32_t *mirrored = NULL; /* each position, within its chain */
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &mirrored, dimension));
    SGB_TRY(SGB_NEW(runtime->context, &places, dimension));
    for (size_t i = 0; i < chains->count; i++) {
        for (uint32_t at = chains->starts[i]; at < chains->starts[i + 1]; at++) {
            mirrored[at] = chains->starts[i] + (chains->starts[i + 1] - 1 - at);
        }
    }
    for (size_t j = 0; j < dimension; j++) {
        places[j] = mirrored[chains->positions[j]];
    }
    SGB_TRY(sgb_matrix_init(runtime, &rows, self->width, dimension));
    SGB_TRY(sgb_multiplication_write(runtime, rows, chains->map, chains->ended));
    sgb_matrix_copy(sgb_matrix_row_range(rows, chains->count, vectors.rows), vectors);
    SGB_TRY(sgb_matrix_init(runtime, &self->coefficients, dimension, self->width));
    return sgb_transpose_into(runtime,
                              sgb_matrix_select_rows(self->coefficients, places, dimension), rows);
}

/* W_g = C_g + C_(g-1) W_1 + ... + C_1 W_(g-1), where the C on the left have only the chains'
 * columns. */
static sgb_status expand_series(recurrence *self)
{
    sgb_runtime *runtime = self->runtime;
    const size_t t = self->chains->count, lags = self->block - 1;
    SGB_SCOPED(sgb_matrix) left = {0}; /* C_(b-1), ..., C_1 side by side */
    SGB_TRY(sgb_matrix_init(runtime, &left, t, lags * t));
    SGB_TRY(sgb_matrix_init(runtime, &self->series, lags * t, self->width));
    for (size_t i = 0; i < t; i++) {
        for (size_t g = 1; g <= SGB_MIN(lags, sgb_chain_length(self->chains, i)); g++) {
            const sgb_matrix row =
                sgb_matrix_row_range(self->coefficients, self->chains->starts[i] + g - 1, 1);
            sgb_matrix_copy(sgb_matrix_row_range(self->series, (g - 1) * t + i, 1), row);
            sgb_matrix_copy(
                sgb_matrix_column_range(sgb_matrix_row_range(left, i, 1), (lags - g) * t, t),
                sgb_matrix_column_range(row, 0, t));
        }
    }
    for (size_t known = 1; known < lags; known++) {
        SGB_TRY(sgb_product(runtime, sgb_matrix_row_range(self->series, known * t, t), SGB_ADD,
                            sgb_matrix_column_range(left, (lags - known) * t, known * t),
                            sgb_matrix_row_range(self->series, 0, known * t)));
    }
    return SGB_OK;
}

/* Writes one row of each point's matrix, given the m[n] from n = `first` on that are not zero. */
static sgb_status weigh(sgb_worker *worker, const recurrence *self, sgb_matrix weights, size_t row,
                        sgb_matrix moments, size_t first)
{
    return sgb_product_serial(
        worker, sgb_matrix_column_range(weights, row * self->width, self->width), SGB_SET,
        sgb_matrix_column_range(self->nodes.inverse, first, moments.rows), moments);
}

/* The block that lies h + 1 blocks back has m[n] = C_(h b + n + 1), and the present one has
 * m[n] = W_(n - b + 1). */
static sgb_status weigh_chain(void *argument, size_t i, sgb_worker *worker)
{
    const recurrence *self = argument;
    const size_t length = sgb_chain_length(self->chains, i);
    size_t segment = self->segments[i + 1];
    for (size_t lag = 0; lag < length; lag += self->block) {
        SGB_TRY(weigh(worker, self, self->past, --segment,
                      sgb_matrix_row_range(self->coefficients, self->chains->starts[i] + lag,
                                           SGB_MIN(self->points, length - lag)),
                      0));
    }
    if (self->block == 1) {
        return SGB_OK;
    }
    sgb_matrix own = sgb_matrix_row_range(self->series, i, self->block - 1);
    own.stride *= self->chains->count;
    return weigh(worker, self, self->present, i, own, self->block);
}

static sgb_status recurrence_init(recurrence *self, sgb_runtime *runtime, const sgb_chains *chains,
                                  sgb_matrix vectors, size_t block)
{
    const size_t t = chains->count;
    *self = (recurrence){runtime, chains, t + vectors.rows, block, .points = 2 * block - 1};
    SGB_TRY(SGB_NEW(runtime->context, &self->segments, t + 1));
    for (size_t i = 0; i < t; i++) {
        self->segments[i + 1] =
            self->segments[i] + (uint32_t)sgb_divide_up(sgb_chain_length(chains, i), block);
    }
    SGB_TRY(prepare_points(self));
    SGB_TRY(write_coefficients(self, vectors));
    SGB_TRY(expand_series(self));
    SGB_TRY(sgb_matrix_init(runtime, &self->past, self->points, self->segments[t] * self->width));
    SGB_TRY(sgb_matrix_init(runtime, &self->present, self->points, t * self->width));
    SGB_TRY(sgb_parallel_for(runtime, "weights", t,
                             (double)(self->points * self->points) * (double)self->past.columns,
                             weigh_chain, self));
    sgb_matrix_clear(&self->coefficients);
    sgb_matrix_clear(&self->series);
    return SGB_OK;
}

/* At each point, a row of `sums` takes a row of `values` times that point's matrix. */
typedef struct pointwise {
    sgb_matrix sums;
    sgb_update update;
    sgb_matrix values, weights;
} pointwise;

static sgb_status multiply_at_point(void *argument, size_t z, sgb_worker *worker)
{
    const pointwise *job = argument;
    const sgb_field *field = job->sums.field;
    const sgb_matrix weights = {field, sgb_matrix_at(&job->weights, z, 0), job->values.columns,
                                job->sums.columns, .stride = job->sums.columns * field->width};
    return sgb_product_serial(worker, sgb_matrix_row_range(job->sums, z, 1), job->update,
                              sgb_matrix_row_range(job->values, z, 1), weights);
}

/* Updates the sums at every point, and sets `relayed` from those of the chains. */
static sgb_status convolve(const recurrence *self, sgb_matrix relayed, pointwise job)
{
    SGB_TRY(sgb_parallel_for(self->runtime, "points", self->points,
                             ROW_SLOWDOWN * (double)self->points * (double)job.weights.columns,
                             multiply_at_point, &job));
    return sgb_product(self->runtime, relayed, SGB_SET, self->relay,
                       sgb_matrix_column_range(job.sums, 0, relayed.columns));
}

/* Sets the values of a random block for each segment. */
static sgb_status draw_window(const recurrence *self, sgb_matrix window, sgb_random *random)
{
    SGB_SCOPED(sgb_matrix) blocks = {0};
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_TRY(sgb_matrix_init(self->runtime, &blocks, window.columns, self->block));
    SGB_TRY(sgb_matrix_init(self->runtime, &values, window.columns, self->points));
    for (size_t i = 0; i < blocks.rows; i++) {
        for (size_t j = 0; j < blocks.columns; j++) {
            sgb_matrix_set(&blocks, i, j, sgb_field_random(blocks.field, random));
        }
    }
    SGB_TRY(sgb_product(self->runtime, values, SGB_SET, blocks, low_powers(self)));
    return sgb_transpose_into(self->runtime, window, values);
}

/* The segments' values slide along a tape for each point, as single terms do in steps.c. */
sgb_status sgb_sequences_by_blocks(sgb_runtime *runtime, sgb_matrix terms, const sgb_chains *chains,
                                   sgb_matrix vectors, sgb_random *random)
{
    SGB_SCOPED(recurrence) self = {0};
    SGB_SCOPED(sgb_matrix) tapes = {0};
    SGB_SCOPED(sgb_matrix) sums = {0};
    SGB_SCOPED(sgb_matrix) latest = {0};
    SGB_TRY(
        recurrence_init(&self, runtime, chains, vectors, best_block(chains, vectors, terms.rows)));
    const size_t t = chains->count, segments = self.segments[t];
    const size_t steps = sgb_divide_up(terms.rows, self.block);
    SGB_TRY(sgb_matrix_init(runtime, &tapes, self.points, segments + steps));
    SGB_TRY(sgb_matrix_init(runtime, &sums, self.points, self.width));
    SGB_TRY(sgb_matrix_init(runtime, &latest, self.points, t));
    SGB_TRY(draw_window(&self, sgb_matrix_column_range(tapes, 0, segments), random));
    for (size_t k = 0; k < steps; k++) {
        const sgb_matrix window = sgb_matrix_column_range(tapes, k, segments);
        SGB_TRY(convolve(&self, latest, (pointwise){sums, SGB_SET, window, self.past}));
        SGB_TRY(convolve(&self, latest, (pointwise){sums, SGB_ADD, latest, self.present}));
        for (size_t z = 0; z < self.points; z++) {
            sgb_row_scatter(tapes.field, sgb_matrix_at(&tapes, z, k), sgb_matrix_at(&latest, z, 0),
                            self.segments + 1, t);
        }
        const size_t count = SGB_MIN(self.block, terms.rows - k * self.block);
        SGB_TRY(sgb_product(runtime, sgb_matrix_row_range(terms, k * self.block, count), SGB_SET,
                            sgb_matrix_row_range(self.nodes.by_power, 0, count),
                            sgb_matrix_column_range(sums, t, vectors.rows)));
    }
    return SGB_OK;
}
