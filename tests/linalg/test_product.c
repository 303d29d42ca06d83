#include "base/memory.h"
#include "helpers/machines.h"
#include "helpers/matrices.h"
#include "helpers/test.h"
#include "linalg/product.h"
#include "linalg/triangular.h"

/* A view with its rows in reverse order, in the middle of a larger matrix. */
typedef struct window {
    sgb_matrix whole, view;
    uint32_t *index;
} window;

static void window_clear(window *w)
{
    sgb_matrix_clear(&w->whole);
    sgb_free(w->index);
}

static void open_window(sgb_runtime *runtime, window *w, size_t rows, size_t columns,
                        sgb_random *random)
{
    test_random_matrix(runtime, &w->whole, rows + 2, columns + 2, random);
    w->index = sgb_allocate(runtime->context, rows, sizeof *w->index);
    assert_non_null(w->index);
    for (size_t i = 0; i < rows; i++) {
        w->index[i] = (uint32_t)(rows - i);
    }
    const sgb_matrix inner = sgb_matrix_column_range(w->whole, 1, columns);
    w->view = sgb_random_below(random, 2) ? sgb_matrix_select_rows(inner, w->index, rows)
                                          : sgb_matrix_row_range(inner, 1, rows);
}

/* The shape is rows, depth and columns. Entries around the result must not change. */
static void check_product_on(sgb_runtime *runtime, sgb_update update, bool serial,
                             const size_t shape[3])
{
    const size_t rows = shape[0], depth = shape[1], columns = shape[2];
    sgb_random random = {rows + depth + columns + update};
    SGB_SCOPED(window) a = {0}, b = {0}, c = {0};
    open_window(runtime, &a, rows, depth, &random);
    open_window(runtime, &b, depth, columns, &random);
    open_window(runtime, &c, rows, columns, &random);

    nmod_mat_t product, expected;
    test_flint_product(product, a.view, b.view);
    sgb_matrix_to_flint(expected, c.whole);
    for (size_t i = 0; i < rows; i++) {
        const slong row = (slong)(c.view.row_index != NULL ? c.index[i] : i + 1);
        for (slong j = 0; j < (slong)columns; j++) {
            const ulong p = runtime->field.prime, x = nmod_mat_entry(product, (slong)i, j);
            ulong *entry = &nmod_mat_entry(expected, row, j + 1);
            *entry = ((update == SGB_SET ? 0 : *entry) + (update == SGB_SUBTRACT ? p - x : x)) % p;
        }
    }
    nmod_mat_clear(product);
    assert_ok(runtime->context,
              serial ? sgb_product_serial(sgb_main_worker(runtime), c.view, update, a.view, b.view)
                     : sgb_product(runtime, c.view, update, a.view, b.view));
    test_assert_matrix(c.whole, expected);
    assert_int_equal(runtime->multiply_adds, rows * depth * columns);
}

static void check_product(sgb_context *context, size_t trial, size_t rows, size_t depth,
                          size_t columns)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    test_trial_runtime(&runtime, context, trial);
    check_product_on(&runtime, (sgb_update)(sgb_mix(trial + 1) % 3), trial % 5 == 0,
                     (const size_t[]){rows, depth, columns});
}

static void small_and_empty_products_equal_flint(void **state)
{
    static const size_t sizes[] = {0, 1, 2, 7, 33, 70};
    const size_t n = SGB_COUNT_OF(sizes);
    for (size_t trial = 0; trial < n * n * n; trial++) {
        check_product(*state, trial, sizes[trial / n / n], sizes[trial / n % n],
                      sizes[(trial + trial / n) % n]);
    }
}

static void products_cut_into_slabs_and_pieces_equal_flint(void **state)
{
    static const size_t shapes[][3] = {
        {200, 257, 190}, {2100, 40, 90}, {1, 700, 900}, {900, 700, 1}, {13, 530, 1300}};
    for (size_t trial = 0; trial < 7 * SGB_COUNT_OF(shapes); trial++) {
        const size_t *shape = shapes[trial / 7];
        check_product(*state, trial, shape[0], shape[1], shape[2]);
    }
}

static void small_and_deep_products_are_shared_by_layers(void **state)
{
    static const size_t shapes[][3] = {{5, 9001, 40}, {1, 40000, 1}, {30, 2050, 64}};
    for (size_t trial = 0; trial < 3 * SGB_COUNT_OF(shapes); trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_ok(*state,
                  test_runtime_on(&runtime, *state, TEST_TWO_NODES, 0, SGB_PLACEMENT_SPREAD));
        check_product_on(&runtime, (sgb_update)(trial % 3), false, shapes[trial / 3]);
    }
}

/* The sums of one row's product come closest to overflow on residues p - 1 and scalars p / 2. */
static void one_row_times_the_largest_residues_does_not_overflow(void **state)
{
    static const uint32_t primes[] = {1073741789, 1717986953, 2147483647, 2147483659, 4294967291};
    for (size_t trial = 0; trial < 2 * SGB_COUNT_OF(primes); trial++) {
        const uint32_t p = primes[trial / 2], scalar = p / 2 + trial % 2;
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_ok(*state, sgb_runtime_init(&runtime, *state, SGB_GF(p), &(sgb_runtime_options){0}));
        SGB_SCOPED(sgb_matrix) rows = {0};
        assert_ok(*state, sgb_matrix_init(&runtime, &rows, 152, 150));
        for (size_t i = 0; i < 151 * 150; i++) {
            sgb_matrix_set(&rows, i / 150, i % 150, i < 150 * 150 ? p - 1 : scalar);
        }
        assert_ok(*state, sgb_product(&runtime, sgb_matrix_row_range(rows, 151, 1), SGB_SUBTRACT,
                                      sgb_matrix_row_range(rows, 150, 1),
                                      sgb_matrix_row_range(rows, 0, 150)));
        for (size_t j = 0; j < 150; j++) {
            assert_int_equal(sgb_matrix_get(&rows, 151, j), UINT64_C(150) * scalar % p);
        }
    }
}

/* With odd and even sides. */
static void products_large_enough_for_strassen_equal_flint(void **state)
{
    for (sgb_update update = SGB_SET; update <= SGB_SUBTRACT; update++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_ok(*state, sgb_runtime_init(&runtime, *state, SGB_GF(update == SGB_ADD ? 2 : 65521),
                                           &(sgb_runtime_options){.threads = 1}));
        check_product_on(&runtime, update, false,
                         (const size_t[]){1024 + (update != SGB_ADD), 1024 + (update != SGB_SET),
                                          1026 - (update != SGB_ADD)});
    }
}

/* Too large for FLINT's product in a quick test, so a (b v) = c v is checked for random v. */
static void two_levels_of_strassen_pass_freivalds_test(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, sgb_runtime_init(&runtime, *state, SGB_GF(65521),
                                       &(sgb_runtime_options){.threads = 1}));
    sgb_random random = {1};
    SGB_SCOPED(sgb_matrix) a = {0}, b = {0}, c = {0}, v = {0}, bv = {0}, abv = {0};
    test_random_matrix(&runtime, &a, 2050, 2051, &random);
    test_random_matrix(&runtime, &b, 2051, 2054, &random);
    test_random_matrix(&runtime, &c, 2050, 2054, &random);
    test_random_matrix(&runtime, &v, 2054, 3, &random);
    test_random_matrix(&runtime, &bv, 2051, 3, &random);
    test_random_matrix(&runtime, &abv, 2050, 3, &random);
    assert_ok(*state, sgb_product(&runtime, c, SGB_SET, a, b));
    assert_ok(*state, sgb_product(&runtime, bv, SGB_SET, b, v));
    assert_ok(*state, sgb_product(&runtime, abv, SGB_SET, a, bv));
    nmod_mat_t cv;
    test_flint_product(cv, c, v);
    test_assert_matrix(abv, cv);
}

static sgb_status square_by_halving(sgb_context *context, const void *unused)
{
    (void)unused;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, SGB_GF(65521), &(sgb_runtime_options){.threads = 1}));
    SGB_SCOPED(sgb_matrix) a = {0}, c = {0};
    SGB_TRY(sgb_matrix_init(&runtime, &a, 1025, 1025));
    SGB_TRY(sgb_matrix_init(&runtime, &c, 1025, 1025));
    return sgb_product(&runtime, c, SGB_SET, a, a);
}

static void a_product_survives_each_failed_allocation(void **state)
{
    (void)state;
    test_each_allocation_failure(square_by_halving, NULL);
}

static void transposes_equal_flint(void **state)
{
    for (size_t trial = 0; trial < 20; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        test_trial_runtime(&runtime, *state, trial);
        sgb_random random = {trial};
        const size_t rows = 7 * trial, columns = sgb_random_below(&random, 100);
        SGB_SCOPED(window) source = {0}, target = {0};
        open_window(&runtime, &source, rows, columns, &random);
        open_window(&runtime, &target, columns, rows, &random);
        sgb_matrix_transpose(target.view, source.view);
        nmod_mat_t copy, expected;
        sgb_matrix_to_flint(copy, source.view);
        nmod_mat_init(expected, (slong)columns, (slong)rows, runtime.field.prime);
        nmod_mat_transpose(expected, copy);
        nmod_mat_clear(copy);
        test_assert_matrix(target.view, expected);
    }
}

static void a_triangular_solve_reads_one_triangle_and_inverts_it(void **state)
{
    static const size_t shapes[][2] = {{0, 3}, {3, 0}, {1, 1}, {65, 1}, {100, 37}, {200, 700}};
    for (size_t trial = 0; trial < 7 * SGB_COUNT_OF(shapes); trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        test_trial_runtime(&runtime, *state, trial);
        sgb_random random = {trial};
        const size_t n = shapes[trial / 7][0];
        const sgb_triangle triangle = trial % 2 == 0 ? SGB_LOWER : SGB_UPPER;
        SGB_SCOPED(window) t = {0}, b = {0};
        open_window(&runtime, &t, n, n, &random);
        open_window(&runtime, &b, n, shapes[trial / 7][1], &random);
        for (size_t i = 0; i < n; i++) {
            sgb_matrix_set(&t.view, i, i, sgb_field_random_unit(&runtime.field, &random));
        }
        SGB_SCOPED(sgb_matrix) x = {0};
        assert_ok(*state, sgb_matrix_init(&runtime, &x, n, b.view.columns));
        sgb_matrix_copy(x, b.view);
        assert_ok(*state, sgb_solve_triangular(&runtime, triangle, t.view, x));

        for (size_t i = 0; i < n; i++) {
            const sgb_matrix row = sgb_matrix_row_range(t.view, i, 1);
            sgb_matrix_zero(triangle == SGB_LOWER ? sgb_matrix_column_range(row, i + 1, n - i - 1)
                                                  : sgb_matrix_column_range(row, 0, i));
        }
        nmod_mat_t product;
        test_flint_product(product, t.view, x);
        test_assert_matrix(b.view, product);
        if (n > 0) {
            sgb_matrix_set(&t.view, n / 2, n / 2, 0);
            assert_int_equal(sgb_solve_triangular(&runtime, triangle, t.view, x), SGB_BAD_INPUT);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(small_and_empty_products_equal_flint),
        context_test(products_cut_into_slabs_and_pieces_equal_flint),
        context_test(small_and_deep_products_are_shared_by_layers),
        context_test(one_row_times_the_largest_residues_does_not_overflow),
        context_test(products_large_enough_for_strassen_equal_flint),
        context_test(two_levels_of_strassen_pass_freivalds_test),
        cmocka_unit_test(a_product_survives_each_failed_allocation),
        context_test(transposes_equal_flint),
        context_test(a_triangular_solve_reads_one_triangle_and_inverts_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
