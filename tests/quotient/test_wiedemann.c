/* Wiedemann's method and its parts, against applying the map again and again, in every kind of
 * field. */
#include "base/memory.h"
#include "helpers/test.h"
#include "linalg/echelon.h"
#include "quotient/shape/grid.h"
#include "quotient/shape/massey.h"
#include "quotient/shape/sequences.h"
#include "quotient/shape/wiedemann.h"

enum {
    FIELDS = 8,
    VECTORS = 3,
};

static void start(sgb_runtime *runtime, sgb_context *context, size_t trial)
{
    static const struct {
        uint64_t prime;
        uint32_t modulus;
    } fields[FIELDS] = {
        {65521, 0}, {2, 0},    {31, 0}, {2130706433, 0}, {UINT64_C(18446744069414584321), 0},
        {2, 0x11B}, {2, 0x13}, {251, 0}};
    sgb_field field;
    sgb_field_init(&field, fields[trial % FIELDS].prime, fields[trial % FIELDS].modulus,
                   SGB_ISA_BEST);
    assert_ok(context, sgb_runtime_init(runtime, context, &field,
                                        &(sgb_runtime_options){.threads = 1 + (uint32_t)trial % 3,
                                                               .eager = trial % 5 == 0}));
}

static void draw_matrix(sgb_runtime *runtime, sgb_matrix *matrix, size_t rows, size_t columns,
                        sgb_random *random)
{
    assert_ok(runtime->context, sgb_matrix_init(runtime, matrix, rows, columns));
    for (size_t i = 0; i < rows * columns; i++) {
        sgb_matrix_set(matrix, i / columns, i % columns, sgb_field_random(matrix->field, random));
    }
}

/* Chains of uneven lengths in a scattered basis. Their ends are dense, sparse, both, or lead back
 * to the start, which makes a cycle. The dimension is prime to 7. */
static void draw_map(sgb_runtime *runtime, sgb_multiplication *map, uint32_t dimension,
                     uint32_t mean_length, bool with_cycles, sgb_random *random)
{
    size_t dense = 0;
    assert_ok(runtime->context, sgb_multiplication_init(runtime, map, dimension));
    for (uint32_t k = 0, first = 0; k < dimension; k++) {
        const uint32_t row = 7 * k % dimension;
        if (k + 1 < dimension && sgb_random_below(random, mean_length) > 0) {
            sgb_multiplication_add_unit(map, row, 7 * (k + 1) % dimension);
            continue;
        }
        const uint32_t kind = 1 + sgb_random_below(random, with_cycles ? 4 : 3);
        if (kind == 4) {
            sgb_multiplication_add_unit(map, row, 7 * first % dimension);
        }
        if (kind & 1) {
            map->dense_rows[dense++] = row;
        }
        for (uint32_t j = 0; kind & 2 && j < 8; j++) {
            const uint32_t column =
                j == 0 ? 7 * first % dimension : sgb_random_below(random, dimension);
            assert_ok(
                runtime->context,
                sgb_multiplication_add_entry(
                    runtime->context, map,
                    (sgb_map_entry){row, column, sgb_field_random_unit(&runtime->field, random)}));
        }
        first = k + 1;
    }
    draw_matrix(runtime, &map->dense, dense, dimension, random);
}

/* One linear form takes each v T^k to its term. */
static void check_terms(sgb_runtime *runtime, const sgb_multiplication *map, sgb_matrix vectors,
                        sgb_matrix terms)
{
    SGB_SCOPED(sgb_matrix) powers = {0};
    SGB_SCOPED(sgb_matrix) columns = {0};
    SGB_SCOPED(sgb_matrix) form = {0};
    const size_t count = terms.rows * terms.columns;
    assert_ok(runtime->context, sgb_matrix_init(runtime, &powers, count, map->dimension));
    assert_ok(runtime->context, sgb_matrix_init(runtime, &columns, map->dimension, count));
    sgb_matrix_copy(sgb_matrix_row_range(powers, 0, vectors.rows), vectors);
    assert_ok(runtime->context, sgb_multiplication_iterate(runtime, map, powers, vectors.rows));
    sgb_matrix_transpose(columns, powers);
    bool solvable = false;
    assert_ok(runtime->context,
              sgb_solve_left(runtime, &form, &solvable, columns,
                             (sgb_matrix){terms.field, terms.data, 1, .columns = count}));
    assert_true(solvable && !sgb_matrix_is_zero(terms));
}

static void sequences_are_those_of_one_linear_form(void **state)
{
    static const uint32_t lengths[] = {1, 12, 60};
    for (size_t trial = 0; trial < FIELDS * SGB_COUNT_OF(lengths); trial++) {
        sgb_random random = {trial};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_multiplication) map = {0};
        SGB_SCOPED(sgb_chains) chains = {0};
        SGB_SCOPED(sgb_matrix) vectors = {0};
        SGB_SCOPED(sgb_matrix) terms = {0};
        start(&runtime, *state, trial);
        draw_map(&runtime, &map, trial < FIELDS ? 40 : 200, lengths[trial / FIELDS], true, &random);
        draw_matrix(&runtime, &vectors, VECTORS, map.dimension, &random);
        assert_ok(*state, sgb_chains_init(*state, &chains, &map));
        assert_ok(*state, sgb_matrix_init(&runtime, &terms, 2 * map.dimension, VECTORS));
        assert_ok(*state, sgb_sequences_by_steps(&runtime, terms, &chains, vectors, &random));
        check_terms(&runtime, &map, vectors, terms);
        assert_ok(*state, sgb_sequences_by_blocks(&runtime, terms, &chains, vectors, &random));
        check_terms(&runtime, &map, vectors, terms);
    }
}

static void wiedemann_agrees_with_powers(void **state)
{
    size_t found = 0;
    for (size_t trial = 0; trial < 3 * (size_t)FIELDS; trial++) {
        sgb_random random = {trial};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_multiplication) map = {0};
        SGB_SCOPED(sgb_chains) chains = {0};
        SGB_SCOPED(sgb_matrix) vectors = {0};
        SGB_SCOPED(sgb_krylov) expected = {0};
        start(&runtime, *state, trial);
        SGB_SCOPED(sgb_krylov) krylov = {.minimal = sgb_poly_zero(&runtime.field)};
        draw_map(&runtime, &map, trial < FIELDS ? 50 : 300, 30, false, &random);
        draw_matrix(&runtime, &vectors, VECTORS, map.dimension, &random);
        assert_ok(*state, sgb_chains_init(*state, &chains, &map));
        assert_ok(*state, sgb_krylov_init(&runtime, &expected, &map, vectors));
        assert_ok(*state, sgb_wiedemann(&runtime, &krylov, &chains, vectors, &random));
        sgb_poly_remainder(&expected.minimal, &expected.minimal, &krylov.minimal);
        assert_true(sgb_poly_is_zero(&expected.minimal));
        if (krylov.spans) {
            assert_int_equal(expected.expressions.columns, map.dimension);
            assert_memory_equal(krylov.expressions.data, expected.expressions.data,
                                (VECTORS - 1) * krylov.expressions.stride);
        }
        found += krylov.spans;
    }
    assert_true(found >= 2 * (size_t)FIELDS);
}

/* The terms of 1/Q, long enough to be taken in halves. */
static void a_long_recurrence_is_found(void **state)
{
    enum {
        DEGREE = 9001
    };
    for (size_t trial = 0; trial < 2; trial++) {
        sgb_random random = {trial};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_matrix) tail = {0};
        SGB_SCOPED(sgb_matrix) terms = {0};
        start(&runtime, *state, trial);
        const sgb_field *field = &runtime.field;
        SGB_SCOPED(sgb_poly) minimal = sgb_poly_zero(field);
        SGB_SCOPED(sgb_poly) inverse = sgb_poly_zero(field);
        draw_matrix(&runtime, &tail, 1, DEGREE, &random);
        assert_ok(*state, sgb_matrix_init(&runtime, &terms, 1, 2 * (size_t)DEGREE));
        sgb_matrix_set(&terms, 0, DEGREE - 1, 1);
        for (size_t k = 0; k < DEGREE; k++) {
            const sgb_residue sum =
                sgb_row_dot(field, tail.data, sgb_matrix_at(&terms, 0, k), DEGREE);
            sgb_matrix_set(&terms, 0, DEGREE + k, sgb_field_negate(field, sum));
        }
        assert_ok(*state, sgb_find_recurrence(&runtime, &minimal, &inverse, terms));
        assert_int_equal(sgb_poly_degree(&minimal), DEGREE);
        assert_int_equal(sgb_poly_degree(&inverse), 0);
        for (size_t k = 0; k < DEGREE; k++) {
            assert_int_equal(sgb_poly_get(&minimal, k), sgb_matrix_get(&tail, 0, k));
        }
    }
}

static void products_on_a_grid_agree_with_polynomials(void **state)
{
    static const size_t lengths[] = {1, 256, 257, 1000};
    for (size_t trial = 0; trial < FIELDS * SGB_COUNT_OF(lengths); trial++) {
        const size_t length = lengths[trial / FIELDS];
        sgb_random random = {trial};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_grid) grid = {0};
        SGB_SCOPED(sgb_matrix) a = {0};
        SGB_SCOPED(sgb_matrix) b = {0};
        SGB_SCOPED(sgb_matrix) values = {0};
        SGB_SCOPED(sgb_matrix) product = {0};
        start(&runtime, *state, trial);
        SGB_SCOPED(sgb_poly) f = sgb_poly_zero(&runtime.field);
        SGB_SCOPED(sgb_poly) g = sgb_poly_zero(&runtime.field);
        draw_matrix(&runtime, &a, 1, length, &random);
        draw_matrix(&runtime, &b, 1, length, &random);
        draw_matrix(&runtime, &product, 1, 2 * length, &random);
        assert_ok(*state, sgb_grid_init(&runtime, &grid, length));
        assert_ok(*state, sgb_matrix_init(&runtime, &values, 1, grid.size));
        assert_ok(*state, sgb_grid_forward(sgb_main_worker(&runtime), &grid, values, b));
        assert_ok(*state, sgb_grid_product(sgb_main_worker(&runtime), &grid, product, a, values));
        sgb_poly_from_row(&f, a);
        sgb_poly_from_row(&g, b);
        sgb_poly_multiply(&f, &f, &g);
        for (size_t k = 0; k < product.columns; k++) {
            assert_int_equal(sgb_matrix_get(&product, 0, k), sgb_poly_get(&f, k));
        }
    }
}

static void a_sum_of_maps_is_the_sum_of_their_matrices(void **state)
{
    for (size_t trial = 0; trial < FIELDS; trial++) {
        sgb_random random = {trial};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_multiplication) sum = {0};
        SGB_SCOPED(sgb_matrix) difference = {0};
        SGB_SCOPED(sgb_matrix) expanded = {0};
        start(&runtime, *state, trial);
        const sgb_field *field = &runtime.field;
        assert_ok(*state, sgb_multiplication_init(&runtime, &sum, 30));
        assert_ok(*state, sgb_matrix_init(&runtime, &difference, 30, 30));
        for (size_t k = 0; k < 3; k++) {
            SGB_SCOPED(sgb_multiplication) term = {0};
            SGB_SCOPED(sgb_matrix) matrix = {0};
            const sgb_residue weight = k == 0 ? 1 : sgb_field_random_unit(field, &random);
            draw_map(&runtime, &term, 30, 4, true, &random);
            assert_ok(*state, sgb_multiplication_expand(&runtime, &matrix, &term));
            assert_ok(*state, sgb_multiplication_add(&runtime, &sum, &term, weight));
            sgb_matrix_add_multiple(difference, matrix, sgb_field_negate(field, weight));
        }
        assert_ok(*state, sgb_multiplication_add_constant(*state, &sum, 1));
        assert_ok(*state, sgb_multiplication_expand(&runtime, &expanded, &sum));
        sgb_matrix_add_multiple(difference, expanded, 1);
        for (size_t i = 0; i < difference.rows * difference.columns; i++) {
            assert_int_equal(sgb_matrix_get(&difference, i / 30, i % 30), i / 30 == i % 30);
        }
    }
}

typedef struct problem {
    const sgb_multiplication *map;
    sgb_matrix vectors;
} problem;

static sgb_status wiedemann_job(sgb_context *context, const void *argument)
{
    const problem *self = argument;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_chains) chains = {0};
    SGB_SCOPED(sgb_matrix) terms = {0};
    SGB_SCOPED(sgb_krylov) krylov = {.minimal = sgb_poly_zero(self->vectors.field)};
    sgb_random random = {1};
    SGB_TRY(sgb_runtime_init(&runtime, context, self->vectors.field,
                             &(sgb_runtime_options){.threads = 1}));
    SGB_TRY(sgb_chains_init(context, &chains, self->map));
    SGB_TRY(sgb_matrix_init(&runtime, &terms, 2, VECTORS));
    SGB_TRY(sgb_sequences_by_steps(&runtime, terms, &chains, self->vectors, &random));
    return sgb_wiedemann(&runtime, &krylov, &chains, self->vectors, &random);
}

static void each_allocation_may_fail(void **state)
{
    sgb_random random = {1};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_SCOPED(sgb_matrix) vectors = {0};
    start(&runtime, *state, 0);
    draw_map(&runtime, &map, 260, 60, false, &random);
    draw_matrix(&runtime, &vectors, VECTORS, map.dimension, &random);
    test_each_allocation_failure(wiedemann_job, &(problem){&map, vectors});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(sequences_are_those_of_one_linear_form),
        context_test(wiedemann_agrees_with_powers),
        context_test(a_long_recurrence_is_found),
        context_test(products_on_a_grid_agree_with_polynomials),
        context_test(a_sum_of_maps_is_the_sum_of_their_matrices),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
