/* Sparse elimination, and elimination in several rounds, against the dense routine. */
#include <math.h>

#include "helpers/matrices.h"
#include "helpers/test.h"
#include "linalg/sparse.h"

/* Every fifth row is the sum of two earlier ones. */
static void draw(sgb_runtime *runtime, sgb_matrix *dense, sgb_sparse_rows *sparse, size_t trial)
{
    sgb_random random = {trial};
    const size_t rows = 1 + sgb_random_below(&random, 60),
                 columns = 1 + sgb_random_below(&random, 200);
    const uint32_t rarity = 1 + sgb_random_below(&random, 40);
    assert_ok(runtime->context, sgb_matrix_init(runtime, dense, rows, columns));
    for (size_t i = 0; i < rows; i++) {
        sgb_entry *entries = NULL;
        size_t count = 0;
        assert_ok(runtime->context,
                  sgb_sparse_rows_begin(runtime->context, sparse, columns, &entries));
        for (uint32_t j = 0; j < columns; j++) {
            const uint32_t prime = (uint32_t)runtime->field.prime;
            const sgb_residue drawn =
                sgb_random_below(&random, rarity) == 0 ? sgb_random_below(&random, prime) : 0;
            const sgb_residue value =
                i % 5 == 4 ? sgb_field_add(SGB_GF(prime), sgb_matrix_get(dense, i - 1, j),
                                           sgb_matrix_get(dense, i / 2, j))
                           : drawn;
            sgb_matrix_set(dense, i, j, value);
            entries[count] = (sgb_entry){j, value};
            count += value != 0;
        }
        sgb_sparse_rows_end(sparse, count);
    }
}

static void eliminate(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix rows)
{
    SGB_SCOPED(sgb_matrix) copy = {0};
    assert_ok(runtime->context, sgb_matrix_duplicate(runtime, &copy, rows));
    assert_ok(runtime->context, sgb_echelonize(runtime, echelon, copy, SGB_ECHELON_IMAGE));
}

/* Whether pivot k less its tail lies in the span of the first rows. */
static bool is_spanned(sgb_runtime *runtime, const sgb_sparse_rows *tails, size_t k, size_t pivot,
                       sgb_matrix rows)
{
    SGB_SCOPED(sgb_echelon) span = {0};
    SGB_SCOPED(sgb_matrix) row = {0};
    SGB_SCOPED(sgb_matrix) rest = {0};
    eliminate(runtime, &span, rows);
    assert_ok(runtime->context, sgb_matrix_init(runtime, &row, 1, rows.columns));
    for (size_t j = 0; j < tails->rows[k].count; j++) {
        const sgb_entry entry = tails->entries[tails->rows[k].first + j];
        assert_true(entry.column > pivot && entry.value != 0);
        sgb_matrix_set(&row, 0, entry.column, entry.value);
    }
    sgb_matrix_set(&row, 0, pivot, sgb_field_minus_one(&runtime->field));
    assert_ok(runtime->context, sgb_echelon_project(runtime, &rest, row, &span));
    return sgb_matrix_is_zero(rest);
}

static void sparse_elimination_is_stable_and_reduces_fully(void **state)
{
    for (size_t trial = 0; trial < 60; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_matrix) dense = {0};
        SGB_SCOPED(sgb_sparse_rows) rows = {0};
        SGB_SCOPED(sgb_echelon) expected = {0};
        SGB_SCOPED(sgb_echelon) found = {0};
        SGB_SCOPED(sgb_sparse_echelon) tails = {0};
        bool done = true;
        test_trial_runtime(&runtime, *state, trial);
        draw(&runtime, &dense, &rows, trial);
        eliminate(&runtime, &expected, dense);
        assert_ok(*state, sgb_sparse_echelonize(&runtime, &found, &tails, &rows, dense.columns,
                                                (double)rows.entry_count - 1, &done));
        assert_true(!done && found.rank == 0);
        assert_ok(*state, sgb_sparse_echelonize(&runtime, &found, &tails, &rows, dense.columns,
                                                INFINITY, &done));
        assert_true(done && found.rank == expected.rank);
        for (size_t k = 0; k < found.rank; k++) {
            const size_t pivot = found.pivot_columns[k];
            assert_int_equal(pivot, expected.pivot_columns[k]);
            assert_int_equal(found.pivot_rows[k], expected.pivot_rows[k]);
            assert_true(is_spanned(&runtime, &tails.in_order, k, pivot,
                                   sgb_matrix_row_range(dense, 0, found.pivot_rows[k] + 1)));
            const sgb_entry *entry = tails.reduced.entries + tails.reduced.rows[k].first;
            size_t count = 0;
            for (size_t j = 0; j < expected.nullity; j++) {
                if (sgb_matrix_get(&expected.image, k, j) != 0) {
                    assert_int_equal(entry[count].column, expected.free_columns[j]);
                    assert_int_equal(entry[count++].value, sgb_matrix_get(&expected.image, k, j));
                }
            }
            assert_int_equal(count, tails.reduced.rows[k].count);
        }
    }
}

/* The limit is half of the work in every other trial, so that it gives up at the same row too. */
static void threads_count_the_same_work(void **state)
{
    for (size_t trial = 0; trial < 40; trial++) {
        uint64_t counts[3] = {0};
        for (uint32_t run = 0; run < 3; run++) {
            SGB_SCOPED(sgb_runtime) runtime = {0};
            SGB_SCOPED(sgb_matrix) dense = {0};
            SGB_SCOPED(sgb_sparse_rows) rows = {0};
            SGB_SCOPED(sgb_echelon) found = {0};
            SGB_SCOPED(sgb_sparse_echelon) tails = {0};
            const sgb_runtime_options options = {.threads = run < 2 ? 1 : 4, .eager = true};
            const double limit =
                run > 0 && trial % 2 == 1 ? (double)counts[0] / 2 : (double)INFINITY;
            bool done = false;
            assert_ok(*state, sgb_runtime_init(&runtime, *state, SGB_GF(trial % 3 == 0 ? 3 : 65521),
                                               &options));
            draw(&runtime, &dense, &rows, trial);
            assert_ok(*state, sgb_sparse_echelonize(&runtime, &found, &tails, &rows, dense.columns,
                                                    limit, &done));
            counts[run] = runtime.multiply_adds;
        }
        assert_int_equal(counts[2], counts[1]);
    }
}

static void extending_gives_the_echelon_form_of_all_the_rows(void **state)
{
    for (size_t trial = 0; trial < 60; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_matrix) dense = {0};
        SGB_SCOPED(sgb_sparse_rows) rows = {0};
        SGB_SCOPED(sgb_echelon) expected = {0};
        SGB_SCOPED(sgb_echelon) found = {0};
        test_trial_runtime(&runtime, *state, trial);
        draw(&runtime, &dense, &rows, trial);
        eliminate(&runtime, &expected, dense);
        eliminate(&runtime, &found, sgb_matrix_row_range(dense, 0, 0));
        for (size_t done = 0, count = 1; done < dense.rows; done += count, count += 3) {
            assert_ok(*state,
                      sgb_echelon_extend(
                          &runtime, &found,
                          sgb_matrix_row_range(dense, done, SGB_MIN(count, dense.rows - done))));
        }
        assert_int_equal(found.rank, expected.rank);
        assert_memory_equal(found.pivot_columns, expected.pivot_columns,
                            found.rank * sizeof(uint32_t));
        assert_memory_equal(found.free_columns, expected.free_columns,
                            found.nullity * sizeof(uint32_t));
        sgb_matrix_add_multiple(found.image, expected.image, sgb_field_minus_one(&runtime.field));
        assert_true(sgb_matrix_is_zero(found.image));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(sparse_elimination_is_stable_and_reduces_fully),
        context_test(threads_count_the_same_work),
        context_test(extending_gives_the_echelon_form_of_all_the_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
