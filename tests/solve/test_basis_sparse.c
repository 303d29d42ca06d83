#include <flint/nmod_mat.h>

#include "base/memory.h"
#include "helpers/singular.h"
#include "helpers/supports.h"
#include "helpers/test.h"

/* The reduced echelon form of one plain Macaulay matrix of a system of sparse degree 1. */
static void reduce_macaulay(sgb_context *context, sgb_system *rows, const sgb_embedding *embedding,
                            uint32_t degree)
{
    const sgb_system *system = embedding->system;
    SGB_SCOPED(sgb_monomials) multipliers = {0};
    SGB_SCOPED(sgb_monomials) columns = {0};
    SGB_SCRATCH uint32_t *sorted = NULL;
    test_support_power(context, &multipliers, &embedding->support, degree - 1);
    test_support_power(context, &columns, &embedding->support, degree);
    assert_ok(context, SGB_NEW(context, &sorted, 2 * (size_t)columns.count));
    uint32_t *position = sorted + columns.count;
    for (uint32_t j = 0; j < columns.count; j++) {
        sorted[j] = j;
    }
    assert_ok(context, sgb_order_sort(context, &embedding->order, &columns, sorted, columns.count));
    for (uint32_t j = 0; j < columns.count; j++) {
        position[sorted[j]] = j;
    }
    nmod_mat_t matrix;
    nmod_mat_init(matrix, (slong)(multipliers.count * system->count), columns.count,
                  system->field.prime);
    for (size_t row = 0; row < multipliers.count * system->count; row++) {
        const sgb_polynomial f = sgb_system_at(system, row % system->count);
        const sgb_monomial multiplier =
            sgb_monomials_at(&multipliers, (uint32_t)(row / system->count));
        for (uint32_t t = 0, column; t < f.count; t++) {
            assert_ok(context,
                      sgb_monomials_insert_product(
                          context, &columns, multiplier,
                          sgb_monomials_at(&system->monomials, f.terms[t].monomial), 1, &column));
            nmod_mat_entry(matrix, (slong)row, (slong)position[column]) = f.terms[t].coefficient;
        }
    }
    const slong rank = nmod_mat_rref(matrix);
    assert_ok(context, sgb_system_init_like(context, rows, system));
    for (slong row = rank; row-- > 0;) {
        for (uint32_t j = 0; j < columns.count; j++) {
            assert_ok(context,
                      sgb_system_add_term(context, rows, sgb_monomials_at(&columns, sorted[j]),
                                          (uint32_t)nmod_mat_entry(matrix, row, (slong)j)));
        }
        assert_ok(context, sgb_system_end_polynomial(context, rows));
    }
    nmod_mat_clear(matrix);
}

static sgb_monomial leader(const sgb_system *system, size_t index)
{
    return sgb_monomials_at(&system->monomials, sgb_system_at(system, index).terms[0].monomial);
}

/* Initialises `minimal` to the rows whose leaders are not another's times one of `cofactors`. */
static void keep_minimal(sgb_context *context, sgb_system *minimal, const sgb_system *rows,
                         const sgb_monomials *cofactors)
{
    SGB_SCOPED(sgb_monomials) multiples = {0};
    assert_ok(context, sgb_system_init_like(context, minimal, rows));
    for (size_t i = 0; i < rows->count; i++) {
        if (sgb_monomials_find(&multiples, leader(rows, i)) != SGB_ABSENT) {
            continue;
        }
        assert_ok(context, sgb_append_quotient(context, minimal, rows, i, (sgb_monomial){0}, 1));
        for (uint32_t j = 0, number; j < cofactors->count; j++) {
            assert_ok(context,
                      sgb_monomials_insert_product(context, &multiples, leader(rows, i),
                                                   sgb_monomials_at(cofactors, j), 1, &number));
        }
    }
}

static bool have_the_same_leaders(const sgb_system *a, const sgb_system *b)
{
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++) {
        same = sgb_monomial_equal(leader(a, i), leader(b, i));
    }
    return same;
}

/* Checks the D-basis and its claim to be complete, and returns that claim. */
static bool check_degree(sgb_context *context, const sgb_system *system, sgb_options options,
                         const sgb_basis *complete, const sgb_monomials *cofactors)
{
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(sgb_system) rows = {0};
    SGB_SCOPED(sgb_system) expected = {0};
    SGB_SCOPED(sgb_system) minimal = {0};
    SGB_SCOPED(sgb_basis) truncated = {0};
    assert_ok(context, sgb_embedding_init(context, &embedding, system, &options.embedding));
    reduce_macaulay(context, &rows, &embedding, options.max_degree);
    keep_minimal(context, &expected, &rows, cofactors);
    assert_ok(context, test_compute_basis(context, &truncated, system, options));
    keep_minimal(context, &minimal, &truncated.polynomials, cofactors);
    assert_true(have_the_same_leaders(&minimal, &expected));
    assert_int_equal(truncated.complete, have_the_same_leaders(&expected, &complete->polynomials));
    if (truncated.complete) {
        assert_true(test_systems_equal(&truncated.polynomials, &complete->polynomials));
        assert_int_equal(truncated.witness_degree, complete->witness_degree);
    } else if (options.max_degree == 1) {
        assert_true(test_systems_equal(&truncated.polynomials, &rows));
    }
    return truncated.complete;
}

/* Tails may need a higher degree than leading monomials do, so rows are compared a little later. */
static void sparse_bases_equal_those_of_macaulay_matrices(void **state)
{
    enum {
        TRIALS = 200,
        HIGHEST_DEGREE = 9
    };
    static const char *const orders[3][3] = {
        {NULL, "2", "1;lex"}, {NULL, "1,3", "0,0;lex"}, {NULL, "0,1,0;3,1,2", "1,1,1;lex"}};
    sgb_context *context = *state;
    uint32_t compared = 0;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_basis) basis = {0};
        SGB_SCOPED(sgb_basis) other = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        test_small_system(context, &system, 1000 + trial, trial % 4 == 3 ? -1 : 0);
        SGB_SCOPED(sgb_order) order = {0};
        assert_ok(context, sgb_order_parse(context, &order, system.variables,
                                           orders[system.variables - 1][trial / 3 % 3]));
        sgb_options options = {.embedding.order = order};
        assert_ok(context, test_compute_basis(context, &basis, &system, options));
        assert_ok(context, sgb_embedding_init(context, &embedding, &system, &options.embedding));
        options.algorithm = SGB_MATRIX_F5;
        assert_ok(context, test_compute_basis(context, &other, &system, options));
        assert_true(test_systems_equal(&basis.polynomials, &other.polynomials));
        if (!basis.has_witness_degree || basis.witness_degree == 0 ||
            basis.witness_degree + 2 > HIGHEST_DEGREE) {
            continue;
        }
        SGB_SCOPED(sgb_monomials) cofactors = {0};
        SGB_SCOPED(sgb_system) rows = {0};
        SGB_SCOPED(sgb_system) expected = {0};
        test_support_power(context, &cofactors, &embedding.support, 3 * HIGHEST_DEGREE);
        reduce_macaulay(context, &rows, &embedding, HIGHEST_DEGREE);
        keep_minimal(context, &expected, &rows, &cofactors);
        if (!test_systems_equal(&basis.polynomials, &expected)) {
            fail_msg("trial %u differs", trial);
        }
        for (options.max_degree = 1; options.max_degree <= basis.witness_degree + 1;
             options.max_degree++) {
            assert_int_equal(check_degree(context, &system, options, &basis, &cofactors),
                             options.max_degree >= basis.witness_degree);
        }
        compared++;
    }
    assert_true(compared > TRIALS * 3 / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(sparse_bases_equal_those_of_macaulay_matrices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
