#include "solve/analyze/forecast.h"

#include <math.h>

#include "groebner/matrix_f5/matrix_f5.h"
#include "linalg/product.h"
#include "runtime/ranks.h"
#include "system/system.h"

enum {
    /* The product that is timed: as deep as those of an elimination, and within a core's cache. */
    TIMED_ROWS = 384,
    TIMED_COLUMNS = 512,
    TIMED_RUNS = 5,

    /* Bytes for each row and column in the lists that describe the matrix, its monomials included.
     */
    ROW_BYTES = 64,
    COLUMN_BYTES = 96,
    PANELS = 3, /* that are alive at once in the pipeline */

    /* What is resident besides: the program, and each thread's packed operands and huge pages. */
    PROCESS_BYTES = 14 << 20,
    THREAD_BYTES = 8 << 20,
};

/* The rest was fitted to the bilinear and bidegree families, on one and two threads. */

/* The Schur complement has this many rows for each dense column, unless there are fewer. */
static const double schur_rows = 17.0 / 16;

/* The share of a tail that meets a known pivot to the left of a given dense column. */
static const double reduced_share = 0.23;

/* The share of the timed product's speed that a whole elimination reaches. */
static const double efficiency = 0.85;

/* What a coefficient costs to write and to move, its page fault included, in multiply-adds. */
static const double entry_cost = 60;

/* The planner counts in a unit that is this many multiply-adds of the timed product, and what it
 * counts gains with this power of the number of threads. */
static const double planner_unit = 2.5;
static const double planner_scaling = 0.7;

sgb_status sgb_measure_platform(sgb_runtime *runtime, sgb_platform *platform)
{
    *platform = (sgb_platform){runtime->threads, sgb_rank_count(runtime), runtime->field.width, 0};
    SGB_SCOPED(sgb_matrix) a = {0};
    SGB_SCOPED(sgb_matrix) b = {0};
    SGB_SCOPED(sgb_matrix) c = {0};
    SGB_TRY(sgb_matrix_init(runtime, &a, TIMED_ROWS, SGB_MAX_DEPTH));
    SGB_TRY(sgb_matrix_init(runtime, &b, SGB_MAX_DEPTH, TIMED_COLUMNS));
    SGB_TRY(sgb_matrix_init(runtime, &c, TIMED_ROWS, TIMED_COLUMNS));
    const double work = (double)TIMED_ROWS * SGB_MAX_DEPTH * TIMED_COLUMNS;
    for (int run = 0; run < TIMED_RUNS; run++) {
        const double start = sgb_clock();
        SGB_TRY(sgb_product_serial(sgb_main_worker(runtime), c, SGB_SUBTRACT, a, b));
        platform->speed = fmax(platform->speed, work / (sgb_clock() - start));
    }
    return SGB_OK;
}

sgb_demand sgb_macaulay_demand(const sgb_macaulay_shape *shape, const sgb_platform *platform)
{
    const double dense = shape->dense;
    const double pivots = shape->columns - dense;
    const double rows = fmax(fmin(shape->rows - pivots, schur_rows * dense), 0);
    const double rank = fmax(fmin(dense - shape->corank, rows), 0);
    const double tails = (pivots + rows) * shape->tail;

    const double reduction = rows > 0 ? reduced_share * tails * dense : 0;
    const double elimination = rank * (rows * dense - rank * (rows + dense) / 2 + rank * rank / 3);
    const double forms = shape->corank * (rank * rank / 2 + pivots * shape->tail);

    /* Ranks share the Schur complement. Each thread reduces the pivots of one column block. */
    const double block = fmin(dense, SGB_MAX_DEPTH);
    const double held = dense / platform->ranks;
    const double reducing = tails + pivots * fmin(held, block * platform->threads);
    const double eliminating = PANELS * rows * block + rank * shape->corank;
    const double entries =
        fmax(rows * held + fmax(reducing, eliminating), (shape->columns + rank) * shape->corank);
    const double lists = shape->rows * ROW_BYTES + shape->columns * COLUMN_BYTES +
                         shape->terms * (double)sizeof(sgb_term);

    /* No more threads can work than there are blocks, times the pieces that a block is cut into. */
    const double workers = fmax(fmin((double)platform->threads * platform->ranks, dense / 16), 1);
    const double work = reduction + elimination + forms;
    const double shared = work / efficiency + entry_cost * (shape->columns * dense + tails);
    const double serial = SGB_MONOMIAL_COST * (shape->rows + shape->columns + shape->terms);
    return (sgb_demand){
        .multiply_adds = work,
        .bytes = entries * platform->width + lists + PROCESS_BYTES +
                 (double)THREAD_BYTES * fmin(workers, platform->threads),
        .seconds = (shared / workers + serial) / platform->speed,
    };
}

double sgb_seconds_for_cost(double cost, const sgb_platform *platform)
{
    return planner_unit * cost / platform->speed / pow(platform->threads, planner_scaling);
}
