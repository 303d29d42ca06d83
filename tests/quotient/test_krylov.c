/* Krylov spaces against FLINT, at sizes where the map is condensed and where it is not. */
#include <stdlib.h>

#include "base/memory.h"
#include "helpers/matrices.h"
#include "helpers/test.h"
#include "quotient/shape/exchange.h"
#include "quotient/shape/express.h"

typedef enum map_kind {
    DENSE,
    STAIRCASE,  /* a third of the rows are unit vectors, some with the same target */
    TWICE,      /* one block, twice on the diagonal */
    MANY_TIMES, /* more copies of a block than there are chains */
    NILPOTENT,  /* strictly triangular */
    TRIANGULAR, /* the first vector stays in the leading half */
    CYCLES,     /* mostly a permutation, so that chains must be cut */
    MAP_KINDS,
} map_kind;

static sgb_residue entry(sgb_matrix random, map_kind kind, size_t i, size_t j)
{
    const size_t n = random.rows;
    const size_t block = kind == TWICE ? n / 2 + 1 : 20;
    switch (kind) {
    case STAIRCASE:
        return i % 3 == 0 ? j == sgb_mix(i) % n : sgb_matrix_get(&random, i, j);
    case TWICE:
    case MANY_TIMES:
        return i / block == j / block ? sgb_matrix_get(&random, i % block, j % block) : 0;
    case CYCLES:
        return i % 50 == 49 ? sgb_matrix_get(&random, i, j)
                            : j == (i % 7 == 6 ? i - 6 : (i + 1) % n);
    case NILPOTENT:
        return j > i ? sgb_matrix_get(&random, i, j) : 0;
    case TRIANGULAR:
        return i >= n / 2 || j < n / 2 ? sgb_matrix_get(&random, i, j) : 0;
    default:
        return sgb_matrix_get(&random, i, j);
    }
}

static void draw_map(sgb_runtime *runtime, sgb_matrix *map, map_kind kind, size_t n,
                     sgb_random *random)
{
    SGB_SCOPED(sgb_matrix) entries = {0};
    test_random_matrix(runtime, &entries, n, n, random);
    assert_ok(runtime->context, sgb_matrix_init(runtime, map, n, n));
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            sgb_matrix_set(map, i, j, entry(entries, kind, i, j));
        }
    }
}

/* Initialises `powers` to the first vector times T^0, ..., T^most. */
static void flint_powers(nmod_mat_t powers, sgb_matrix map, sgb_matrix vectors, slong most)
{
    nmod_mat_t t;
    sgb_matrix_to_flint(t, map);
    nmod_mat_init(powers, most + 1, t->c, t->mod.n);
    for (slong j = 0; j < t->c; j++) {
        nmod_mat_entry(powers, 0, j) = sgb_matrix_get(&vectors, 0, (size_t)j);
    }
    for (slong i = 0; i < most; i++) {
        nmod_mat_nmod_vec_mul(&nmod_mat_entry(powers, i + 1, 0), &nmod_mat_entry(powers, i, 0),
                              t->c, t);
    }
    nmod_mat_clear(t);
}

static slong rank_with(const nmod_mat_t rows, sgb_matrix more)
{
    nmod_mat_t lower, both;
    sgb_matrix_to_flint(lower, more);
    nmod_mat_init(both, rows->r + lower->r, rows->c, rows->mod.n);
    nmod_mat_concat_vertical(both, rows, lower);
    const slong rank = nmod_mat_rank(both);
    nmod_mat_clear(lower);
    nmod_mat_clear(both);
    return rank;
}

/* Q vanishes, its degree is the rank of the powers, and the expressions give the other vectors. */
static void check(sgb_runtime *runtime, const sgb_krylov *krylov, sgb_matrix map,
                  sgb_matrix vectors)
{
    const slong degree = sgb_poly_degree(&krylov->minimal);
    const sgb_matrix others = sgb_matrix_row_range(vectors, 1, vectors.rows - 1);
    nmod_mat_t powers, expected;
    flint_powers(powers, map, vectors, degree);
    assert_int_equal(nmod_mat_rank(powers), degree);
    assert_int_equal(krylov->spans, rank_with(powers, others) == degree);
    assert_int_equal(sgb_poly_get(&krylov->minimal, (size_t)degree), 1);

    nmod_mat_init(expected, 1, powers->c, powers->mod.n);
    nmod_mat_nmod_vec_mul(&nmod_mat_entry(expected, 0, 0), sgb_poly_coefficients(&krylov->minimal),
                          degree + 1, powers);
    assert_true(nmod_mat_is_zero(expected));
    SGB_SCOPED(sgb_matrix) value = {0};
    assert_ok(runtime->context, sgb_krylov_evaluate(runtime, &value, krylov, &krylov->minimal));
    test_assert_matrix(value, expected);

    SGB_SCOPED(sgb_matrix) space = {0};
    assert_ok(runtime->context, sgb_krylov_space(runtime, &space, krylov));
    flint_powers(expected, map, vectors, degree - 1);
    test_assert_matrix(space, expected);
    if (krylov->spans) {
        test_flint_product(expected, krylov->expressions, space);
        test_assert_matrix(others, expected);
    }
    nmod_mat_clear(powers);
}

static void view_map(sgb_runtime *runtime, sgb_multiplication *map, sgb_matrix matrix)
{
    matrix.storage = NULL;
    assert_ok(runtime->context, sgb_multiplication_take(runtime, map, &matrix));
}

static void assert_same_expressions(const sgb_krylov *krylov, const sgb_krylov *expected)
{
    assert_int_equal(krylov->spans, expected->spans);
    for (size_t j = 0; krylov->spans && j < sgb_poly_length(&expected->minimal); j++) {
        assert_int_equal(sgb_poly_degree(&krylov->minimal), sgb_poly_degree(&expected->minimal));
        assert_int_equal(sgb_poly_get(&krylov->minimal, j), sgb_poly_get(&expected->minimal, j));
        for (size_t i = 0; j < expected->expressions.columns && i < expected->expressions.rows;
             i++) {
            assert_int_equal(sgb_matrix_get(&krylov->expressions, i, j),
                             sgb_matrix_get(&expected->expressions, i, j));
        }
    }
}

/* Exchanging chains keeps the minimal polynomial and the expressions, whatever their number. */
static void check_exchange(sgb_runtime *runtime, const sgb_krylov *expected, sgb_matrix matrix,
                           sgb_matrix vectors, uint32_t growers)
{
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_SCOPED(sgb_matrix) rewritten = sgb_matrix_row_range(vectors, 0, vectors.rows);
    SGB_SCOPED(sgb_krylov) krylov = {0};
    bool spans = false;
    view_map(runtime, &map, matrix);
    assert_ok(runtime->context, sgb_exchange_chains(runtime, &map, &rewritten, &spans, growers));
    if (spans) {
        assert_in_range(map.dense.rows, 1, growers);
        assert_ok(runtime->context, sgb_krylov_init(runtime, &krylov, &map, rewritten));
    }
    assert_same_expressions(&krylov, expected);
}

static void spaces_agree_with_flint(void **state)
{
    sgb_context *context = *state;
    static const size_t dimensions[] = {5, 17, 40, 300, 331};
    size_t condensed = 0;
    size_t condensed_short = 0;
    for (size_t trial = 0; trial < 2 * MAP_KINDS * SGB_COUNT_OF(dimensions); trial++) {
        const size_t n = dimensions[trial % SGB_COUNT_OF(dimensions)];
        const map_kind kind = (map_kind)(trial / SGB_COUNT_OF(dimensions) % MAP_KINDS);
        sgb_random random = {trial};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_matrix) map = {0};
        SGB_SCOPED(sgb_matrix) vectors = {0};
        SGB_SCOPED(sgb_krylov) krylov = {0};
        test_trial_runtime(&runtime, context, trial);
        draw_map(&runtime, &map, kind, n, &random);
        test_random_matrix(&runtime, &vectors, 3, n, &random);
        sgb_matrix_set(&vectors, 0, 0, 1);
        /* These stay in the leading half too, except in every other trial. */
        for (size_t i = 0; kind == TRIANGULAR && i < 2 + trial % 2; i++) {
            for (size_t j = n / 2; j < n; j++) {
                sgb_matrix_set(&vectors, i, j, 0);
            }
        }
        SGB_SCOPED(sgb_multiplication) view = {0};
        view_map(&runtime, &view, map);
        assert_ok(context, sgb_krylov_init(&runtime, &krylov, &view, vectors));
        check(&runtime, &krylov, map, vectors);
        check_exchange(&runtime, &krylov, map, vectors, 1 + (uint32_t)trial % 11);
        /* The first vector alone always lies in its Krylov space. */
        SGB_SCOPED(sgb_krylov) alone = {0};
        assert_ok(context,
                  sgb_krylov_init(&runtime, &alone, &view, sgb_matrix_row_range(vectors, 0, 1)));
        check_exchange(&runtime, &alone, map, sgb_matrix_row_range(vectors, 0, 1), 1);
        condensed += krylov.basis.rows > 0;
        condensed_short += krylov.basis.rows > 0 && !krylov.spans;
    }
    assert_true(condensed_short >= 4 && condensed >= condensed_short + 4);
}

/* At this size the kinds go through exchanges and Wiedemann's method, and through its failures. */
static void expressing_agrees_with_powers(void **state)
{
    enum {
        DIMENSION = 520
    };
    for (size_t trial = 0; trial < 2 * (size_t)MAP_KINDS; trial++) {
        sgb_random random = {trial};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_matrix) matrix = {0};
        SGB_SCOPED(sgb_matrix) vectors = {0};
        SGB_SCOPED(sgb_multiplication) map = {0};
        SGB_SCOPED(sgb_krylov) expected = {0};
        SGB_SCOPED(sgb_krylov) krylov = {0};
        test_trial_runtime(&runtime, *state, trial);
        draw_map(&runtime, &matrix, (map_kind)(trial % MAP_KINDS), DIMENSION, &random);
        test_random_matrix(&runtime, &vectors, trial < MAP_KINDS ? 3 : 1, DIMENSION, &random);
        view_map(&runtime, &map, matrix);
        assert_ok(*state, sgb_krylov_init(&runtime, &expected, &map, vectors));
        assert_ok(*state,
                  sgb_express_in_powers(&runtime, &krylov, &map, vectors, vectors.rows == 1));
        assert_same_expressions(&krylov, &expected);
    }
}

static int compare_residues(const void *left, const void *right)
{
    const sgb_residue a = *(const sgb_residue *)left, b = *(const sgb_residue *)right;
    return (a > b) - (a < b);
}

static void draw_monic(sgb_poly *f, size_t degree, sgb_random *random)
{
    sgb_poly_set(f, degree, 1);
    for (size_t j = 0; j < degree; j++) {
        sgb_poly_set(f, j, sgb_field_random(f->field, random));
    }
}

/* The polynomials share a factor, whose roots include 0, 1 and -1, some of them twice. */
static void roots_and_gcds_agree_with_flint(void **state)
{
    for (size_t trial = 0; trial < 24; trial++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        test_trial_runtime(&runtime, *state, trial);
        const sgb_field *field = &runtime.field;
        sgb_random random = {trial};
        SGB_SCOPED(sgb_poly) f = sgb_poly_zero(field);
        SGB_SCOPED(sgb_poly) g = sgb_poly_zero(field);
        SGB_SCOPED(sgb_poly) common = sgb_poly_zero(field);
        SGB_SCOPED(sgb_poly) factor = sgb_poly_zero(field);
        SGB_SCOPED(sgb_poly) expected = sgb_poly_zero(field);
        const ulong planted[] = {1, sgb_field_minus_one(field),       1,
                                 0, sgb_field_random(field, &random), 0};
        nmod_poly_product_roots_nmod_vec(&common.flint, planted, (slong)(trial % 7));
        draw_monic(&f, 300, &random);
        draw_monic(&g, sgb_random_below(&random, 300), &random);
        sgb_poly_multiply(&f, &f, &common);
        sgb_poly_multiply(&g, &g, &common);
        sgb_poly_gcd(&common, &factor, &f, &g);
        nmod_poly_gcd(&expected.flint, &f.flint, &g.flint);
        assert_true(nmod_poly_equal(&common.flint, &expected.flint));
        nmod_poly_mulmod(&factor.flint, &factor.flint, &g.flint, &f.flint);
        assert_true(nmod_poly_equal(&factor.flint, &expected.flint));

        SGB_SCRATCH sgb_residue *roots = NULL;
        SGB_SCRATCH sgb_residue *flint_roots = NULL;
        size_t count = 0, flint_count = 0;
        assert_ok(*state, sgb_find_roots(&runtime, &roots, &count, &f));
        assert_ok(*state, sgb_poly_roots(*state, &flint_roots, &flint_count, &f));
        assert_int_equal(count, flint_count);
        qsort(roots, count, sizeof *roots, compare_residues);
        qsort(flint_roots, count, sizeof *roots, compare_residues);
        assert_memory_equal(roots, flint_roots, count * sizeof *roots);
    }
}

typedef struct problem {
    sgb_matrix map, vectors;
} problem;

static sgb_status space_job(sgb_context *context, const void *argument)
{
    const problem *self = argument;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_krylov) krylov = {0};
    SGB_SCOPED(sgb_matrix) space = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, self->map.field, &(sgb_runtime_options){.threads = 1}));
    SGB_SCOPED(sgb_multiplication) map = {0};
    sgb_matrix view = sgb_matrix_row_range(self->map, 0, self->map.rows);
    SGB_TRY(sgb_multiplication_take(&runtime, &map, &view));
    SGB_TRY(sgb_krylov_init(&runtime, &krylov, &map, self->vectors));
    assert_true(krylov.basis.rows > 0);
    return sgb_krylov_space(&runtime, &space, &krylov);
}

static sgb_status exchange_job(sgb_context *context, const void *argument)
{
    const problem *self = argument;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    bool spans = false;
    SGB_TRY(
        sgb_runtime_init(&runtime, context, self->map.field, &(sgb_runtime_options){.threads = 1}));
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_SCOPED(sgb_matrix) vectors = self->vectors;
    sgb_matrix view = self->map;
    SGB_TRY(sgb_multiplication_take(&runtime, &map, &view));
    return sgb_exchange_chains(&runtime, &map, &vectors, &spans, 4);
}

static void each_allocation_may_fail(void **state)
{
    sgb_random random = {1};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_matrix) map = {0};
    SGB_SCOPED(sgb_matrix) vectors = {0};
    assert_ok(*state, sgb_runtime_init(&runtime, *state, SGB_GF(65521), &(sgb_runtime_options){0}));
    test_random_matrix(&runtime, &map, 200, 200, &random);
    test_random_matrix(&runtime, &vectors, 2, 200, &random);
    test_each_allocation_failure(space_job, &(problem){map, vectors});
    test_each_allocation_failure(
        exchange_job, &(problem){sgb_matrix_column_range(sgb_matrix_row_range(map, 0, 20), 0, 20),
                                 sgb_matrix_column_range(vectors, 0, 20)});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(spaces_agree_with_flint),
        context_test(expressing_agrees_with_powers),
        context_test(roots_and_gcds_agree_with_flint),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
