#include <string.h>

#include "base/memory.h"
#include "helpers/machines.h"
#include "helpers/matrices.h"
#include "helpers/test.h"
#include "linalg/echelon.h"
#include "linalg/product.h"
#include "linalg/triangular.h"

typedef struct shape {
    size_t rows, columns, rank;
} shape;

/* A matrix L R U whose rank profile is known: L is unit lower triangular, U is unit upper
 * triangular, and R has a 1 at each pivot. Only the columns of L and rows of U that meet a pivot
 * matter, and `lower` and `upper` are those. */
typedef struct planted {
    sgb_matrix matrix, lower, upper;
    uint32_t *rows, *columns;
} planted;

static void planted_clear(planted *p)
{
    sgb_matrix_clear(&p->matrix);
    sgb_matrix_clear(&p->lower);
    sgb_matrix_clear(&p->upper);
    sgb_free(p->rows);
    sgb_free(p->columns);
}

/* `count` of the numbers below `total`, increasing: the first ones, or a random choice. */
static uint32_t *choose(sgb_context *context, size_t count, size_t total, bool first,
                        sgb_random *random)
{
    uint32_t *chosen = sgb_allocate(context, count, sizeof *chosen);
    assert_non_null(chosen);
    for (size_t i = 0, k = 0; k < count; i++) {
        if (first || sgb_random_below(random, (uint32_t)(total - i)) < count - k) {
            chosen[k++] = (uint32_t)i;
        }
    }
    return chosen;
}

static void plant(sgb_runtime *runtime, planted *p, shape s, sgb_random *random)
{
    const uint32_t style = sgb_random_below(random, 8);
    p->rows = choose(runtime->context, s.rank, s.rows, style & 1, random);
    p->columns = choose(runtime->context, s.rank, s.columns, style & 2, random);
    for (size_t k = 1; k < s.rank && (style & 4); k++) {
        const uint32_t other = sgb_random_below(random, (uint32_t)k + 1), row = p->rows[k];
        p->rows[k] = p->rows[other];
        p->rows[other] = row;
    }
    test_random_matrix(runtime, &p->lower, s.rows, s.rank, random);
    test_random_matrix(runtime, &p->upper, s.rank, s.columns, random);
    for (size_t k = 0; k < s.rank; k++) {
        for (size_t i = 0; i <= p->rows[k]; i++) {
            sgb_matrix_set(&p->lower, i, k, i == p->rows[k]);
        }
        for (size_t j = 0; j <= p->columns[k]; j++) {
            sgb_matrix_set(&p->upper, k, j, j == p->columns[k]);
        }
    }
    assert_ok(runtime->context, sgb_matrix_init(runtime, &p->matrix, s.rows, s.columns));
    assert_ok(runtime->context, sgb_product(runtime, p->matrix, SGB_SET, p->lower, p->upper));
}

/* Keeps the matrix. A width of 0 is for sgb_echelonize, and any other for blocks of that width. */
static sgb_status echelonize_copy(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix matrix,
                                  size_t width, sgb_echelon_output output)
{
    SGB_SCOPED(sgb_matrix) copy = {0};
    SGB_TRY(sgb_matrix_init(runtime, &copy, matrix.rows, matrix.columns));
    sgb_matrix_copy(copy, matrix);
    if (width == 0) {
        return sgb_echelonize(runtime, echelon, copy, output);
    }
    sgb_block_matrix blocks = sgb_as_blocks(copy);
    blocks.block_width = width;
    blocks.block_count = sgb_divide_up(matrix.columns, width);
    blocks.is_split = true;
    return sgb_echelonize_blocks(runtime, echelon, &blocks, output);
}

static void check_image(const sgb_echelon *echelon, sgb_matrix matrix)
{
    nmod_mat_t reduced, expected;
    sgb_matrix_to_flint(reduced, matrix);
    assert_int_equal(nmod_mat_rref(reduced), echelon->rank);
    nmod_mat_init(expected, (slong)echelon->rank, (slong)echelon->nullity, matrix.field->prime);
    for (slong k = 0; k < (slong)echelon->rank; k++) {
        assert_int_equal(nmod_mat_entry(reduced, k, echelon->pivot_columns[k]), 1);
        for (slong j = 0; j < (slong)echelon->nullity; j++) {
            nmod_mat_entry(expected, k, j) = nmod_mat_entry(reduced, k, echelon->free_columns[j]);
        }
    }
    nmod_mat_neg(expected, expected);
    nmod_mat_clear(reduced);
    test_assert_matrix(echelon->image, expected);
}

/* The first i rows span the rows of U whose pivots are among them. So an echelon row's coordinates
 * on U must be 1 at its own pivot, and zero at the pivots of later rows. */
static void check_rows(sgb_runtime *runtime, const sgb_echelon *echelon, const planted *p)
{
    const size_t rank = echelon->rank;
    SGB_SCOPED(sgb_matrix) coordinates = {0};
    bool solvable = false;
    assert_ok(runtime->context,
              sgb_solve_left(runtime, &coordinates, &solvable, p->upper, echelon->rows));
    assert_true(solvable);
    nmod_mat_t product;
    test_flint_product(product, coordinates, p->upper);
    test_assert_matrix(echelon->rows, product);
    for (size_t k = 0; k < rank; k++) {
        for (size_t l = 0; l < rank; l++) {
            if (l <= k || p->rows[l] > p->rows[k]) {
                assert_int_equal(sgb_matrix_get(&coordinates, k, l), k == l);
            }
        }
    }
}

static void check_echelon_on(sgb_runtime *runtime, size_t trial, shape s, size_t width)
{
    sgb_context *context = runtime->context;
    sgb_random random = {trial};
    SGB_SCOPED(planted) p = {0};
    plant(runtime, &p, s, &random);
    for (sgb_echelon_output output = 0; output <= SGB_ECHELON_IMAGE; output++) {
        SGB_SCOPED(sgb_echelon) echelon = {0};
        assert_ok(context, echelonize_copy(runtime, &echelon, p.matrix, width, output));
        assert_int_equal(echelon.rank, s.rank);
        assert_int_equal(echelon.nullity, s.columns - s.rank);
        assert_memory_equal(echelon.pivot_rows, p.rows, s.rank * sizeof *p.rows);
        assert_memory_equal(echelon.pivot_columns, p.columns, s.rank * sizeof *p.columns);
        if (output == SGB_ECHELON_ROWS) {
            check_rows(runtime, &echelon, &p);
        } else if (output == SGB_ECHELON_IMAGE) {
            check_image(&echelon, p.matrix);
        }
    }
}

static void check_echelon(sgb_context *context, size_t trial, shape s, size_t width)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    test_trial_runtime(&runtime, context, trial);
    check_echelon_on(&runtime, trial, s, width);
}

static void many_threads_find_pivots_that_lie_far_down(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, test_runtime_on(&runtime, *state, TEST_TWO_NODES, 0, SGB_PLACEMENT_SPREAD));
    for (size_t trial = 0; trial < 8; trial++) {
        check_echelon_on(&runtime, trial, (shape){1500 + 100 * trial, 100, 90}, 64);
    }
}

static void small_ragged_and_empty_shapes_give_the_planted_profile(void **state)
{
    static const size_t sizes[] = {0, 1, 2, 31, 32, 33, 70, 130}, widths[] = {0, 0, 7, 64};
    const size_t n = SGB_COUNT_OF(sizes);
    sgb_random random = {1};
    for (size_t trial = 0; trial < 6 * n * n; trial++) {
        shape s = {sizes[trial / n % n], sizes[trial % n], 0};
        const uint32_t most = (uint32_t)SGB_MIN(s.rows, s.columns);
        s.rank = sgb_random_below(&random, 2) ? most : sgb_random_below(&random, most + 1);
        check_echelon(*state, trial, s, widths[sgb_random_below(&random, 4)]);
    }
}

static void shapes_of_several_blocks_give_the_planted_profile(void **state)
{
    static const shape shapes[] = {
        {360, 360, 359}, {2300, 140, 130}, {210, 950, 210}, {400, 350, 120}, {1100, 3, 0}};
    for (size_t trial = 0; trial < 7 * SGB_COUNT_OF(shapes); trial++) {
        check_echelon(*state, trial, shapes[trial / 7], trial % 3 == 0 ? SGB_MAX_DEPTH : 0);
    }
}

static void rows_and_counts_are_the_same_on_every_machine_and_instruction_set(void **state)
{
    nmod_mat_t first;
    uint64_t count = 0;
    for (size_t trial = 0; trial < TEST_MACHINE_COUNT + SGB_ISA_COUNT; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        const sgb_runtime_options options = {.threads = 1, .isa = (sgb_isa)(trial % SGB_ISA_COUNT)};
        if (trial >= SGB_ISA_COUNT) {
            assert_ok(*state,
                      test_runtime_on(&runtime, *state, (test_machine)(trial - SGB_ISA_COUNT), 0,
                                      SGB_PLACEMENT_SPREAD));
        } else if (sgb_runtime_init(&runtime, *state, SGB_GF(65521), &options) != SGB_OK) {
            continue;
        }
        sgb_random random = {5};
        SGB_SCOPED(planted) p = {0};
        plant(&runtime, &p, (shape){2200, 330, 300}, &random);
        SGB_SCOPED(sgb_block_matrix) blocks = {0};
        assert_ok(*state, sgb_block_matrix_init(&runtime, &blocks, 2200, 330));
        for (size_t k = 0; k < blocks.block_count; k++) {
            sgb_matrix_copy(blocks.blocks[k],
                            sgb_matrix_column_range(p.matrix, k * blocks.block_width,
                                                    blocks.blocks[k].columns));
        }
        SGB_SCOPED(sgb_echelon) echelon = {0};
        assert_ok(*state, sgb_echelonize_blocks(&runtime, &echelon, &blocks, SGB_ECHELON_ROWS));
        if (trial == 0) {
            sgb_matrix_to_flint(first, echelon.rows);
            count = runtime.multiply_adds;
        }
        nmod_mat_t expected;
        nmod_mat_init_set(expected, first);
        test_assert_matrix(echelon.rows, expected);
        assert_int_equal(runtime.multiply_adds, count);
    }
    nmod_mat_clear(first);
}

static void kernels_projections_and_solutions_satisfy_their_equations(void **state)
{
    for (size_t trial = 0; trial < 60; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        test_trial_runtime(&runtime, *state, trial);
        sgb_random random = {trial};
        shape s = {trial, sgb_random_below(&random, 70), 0};
        s.rank = sgb_random_below(&random, (uint32_t)SGB_MIN(s.rows, s.columns) + 1);
        SGB_SCOPED(planted) p = {0};
        plant(&runtime, &p, s, &random);

        SGB_SCOPED(sgb_matrix) kernel = {0}, projected = {0}, unit = {0}, x = {0};
        nmod_mat_t check;
        assert_ok(*state, sgb_left_kernel(&runtime, &kernel, p.matrix));
        test_flint_product(check, kernel, p.matrix);
        assert_true(nmod_mat_is_zero(check));
        nmod_mat_clear(check);
        sgb_matrix_to_flint(check, kernel);
        assert_int_equal(kernel.rows, s.rows - s.rank);
        assert_int_equal(nmod_mat_rank(check), kernel.rows);
        nmod_mat_clear(check);

        SGB_SCOPED(sgb_echelon) echelon = {0};
        assert_ok(*state, echelonize_copy(&runtime, &echelon, p.matrix, 0, SGB_ECHELON_IMAGE));
        assert_ok(*state, sgb_echelon_project(&runtime, &projected, p.matrix, &echelon));
        assert_true(sgb_matrix_is_zero(projected));

        bool solvable = false;
        assert_ok(*state, sgb_solve_left(&runtime, &x, &solvable, p.matrix, p.upper));
        assert_true(solvable);
        test_flint_product(check, x, p.matrix);
        test_assert_matrix(p.upper, check);
        if (echelon.nullity > 0) {
            sgb_matrix_clear(&x);
            sgb_matrix_clear(&projected);
            assert_ok(*state, sgb_matrix_init(&runtime, &unit, 1, s.columns));
            sgb_matrix_set(&unit, 0, echelon.free_columns[0], 1);
            assert_ok(*state, sgb_solve_left(&runtime, &x, &solvable, p.matrix, unit));
            assert_false(solvable);
            assert_ok(*state, sgb_echelon_project(&runtime, &projected, unit, &echelon));
            assert_int_equal(sgb_matrix_get(&projected, 0, 0), 1);
        }
    }
}

static void a_cancelled_elimination_stops(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    test_trial_runtime(&runtime, context, 0);
    sgb_random random = {1};
    SGB_SCOPED(sgb_matrix) matrix = {0};
    test_random_matrix(&runtime, &matrix, 400, 400, &random);
    static const atomic_bool cancelled = true;
    context->cancel = &cancelled;
    SGB_SCOPED(sgb_echelon) echelon = {0};
    assert_int_equal(sgb_echelonize(&runtime, &echelon, matrix, SGB_ECHELON_IMAGE), SGB_CANCELLED);
}

/* Over GF(2), so that the first rows of a block do not hold all its pivots. */
static sgb_status use_every_routine(sgb_context *context, const void *unused)
{
    (void)unused;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(2), &(sgb_runtime_options){.threads = 1}));
    SGB_SCOPED(sgb_matrix) a = {0}, kernel = {0}, x = {0}, projected = {0};
    SGB_SCOPED(sgb_echelon) rows = {0}, image = {0};
    SGB_SCOPED(sgb_block_matrix) blocks = {0};
    SGB_TRY(sgb_block_matrix_init(&runtime, &blocks, 10, 200));
    SGB_TRY(sgb_matrix_init(&runtime, &a, 100, 110));
    sgb_matrix_randomize(a, &(sgb_random){1});
    for (size_t i = 0; i < a.rows; i++) {
        sgb_matrix_set(&a, i, i, 1);
    }
    SGB_TRY(echelonize_copy(&runtime, &rows, a, 40, SGB_ECHELON_ROWS));
    SGB_TRY(echelonize_copy(&runtime, &image, a, 40, SGB_ECHELON_IMAGE));
    SGB_TRY(sgb_echelon_project(&runtime, &projected, a, &image));
    SGB_TRY(sgb_left_kernel(&runtime, &kernel, a));
    bool solvable = false;
    SGB_TRY(sgb_solve_left(&runtime, &x, &solvable, a, rows.rows));
    return sgb_solve_triangular(&runtime, SGB_UPPER, sgb_matrix_column_range(a, 0, a.rows),
                                projected);
}

static void every_routine_survives_each_failed_allocation(void **state)
{
    (void)state;
    test_each_allocation_failure(use_every_routine, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(small_ragged_and_empty_shapes_give_the_planted_profile),
        context_test(many_threads_find_pivots_that_lie_far_down),
        context_test(shapes_of_several_blocks_give_the_planted_profile),
        context_test(rows_and_counts_are_the_same_on_every_machine_and_instruction_set),
        context_test(kernels_projections_and_solutions_satisfy_their_equations),
        context_test(a_cancelled_elimination_stops),
        cmocka_unit_test(every_routine_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
