#include "helpers/matrices.h"

#include "helpers/test.h"

void test_trial_runtime(sgb_runtime *runtime, sgb_context *context, size_t trial)
{
    static const uint32_t primes[] = {65521, 2, 4294967291, 3, 257, 2147483647, 65537};
    sgb_runtime_options options = {.threads = sgb_mix(trial) % 3 == 0 ? 3 : 1,
                                   .isa = (sgb_isa)(trial % SGB_ISA_COUNT),
                                   .eager = true};
    if (!sgb_isa_is_available(options.isa)) {
        options.isa = SGB_ISA_BEST;
    }
    assert_ok(context, sgb_runtime_init(runtime, context,
                                        SGB_GF(primes[trial % SGB_COUNT_OF(primes)]), &options));
}

void test_random_matrix(sgb_runtime *runtime, sgb_matrix *matrix, size_t rows, size_t columns,
                        sgb_random *random)
{
    assert_ok(runtime->context, sgb_matrix_init(runtime, matrix, rows, columns));
    sgb_matrix_randomize(*matrix, random);
}

void test_flint_product(nmod_mat_t product, sgb_matrix a, sgb_matrix b)
{
    nmod_mat_t left, right;
    sgb_matrix_to_flint(left, a);
    sgb_matrix_to_flint(right, b);
    nmod_mat_init(product, (slong)a.rows, (slong)b.columns, a.field->prime);
    nmod_mat_mul(product, left, right);
    nmod_mat_clear(left);
    nmod_mat_clear(right);
}

void test_assert_matrix(sgb_matrix matrix, nmod_mat_t expected)
{
    assert_int_equal(matrix.rows, nmod_mat_nrows(expected));
    assert_int_equal(matrix.columns, nmod_mat_ncols(expected));
    nmod_mat_t found;
    sgb_matrix_to_flint(found, matrix);
    assert_true(nmod_mat_equal(found, expected));
    nmod_mat_clear(found);
    nmod_mat_clear(expected);
}
