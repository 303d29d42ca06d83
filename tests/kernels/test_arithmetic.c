/* The row and dense kernels of every instruction set and kind of field, against plain arithmetic.
 */
#include <string.h>

#include "kernels/dense.h"
#include "tests/kernels/fields.h"

/* Often one of the residues at which a carry or a sign changes. */
static sgb_residue draw(const sgb_field *field, sgb_random *random)
{
    const sgb_residue q = field->size, edges[] = {0, 1, q - 1, q / 2, (q / 2 + 1) % q};
    const uint32_t choice = sgb_random_below(random, 16);
    return choice < SGB_COUNT_OF(edges) ? edges[choice] : any_residue(field, random);
}

/* It has no byte to spare, so that the address sanitiser sees any overrun. */
static sgb_dense random_matrix(const sgb_field *field, sgb_random *random, size_t rows,
                               size_t columns)
{
    const sgb_dense matrix = {malloc(SGB_MAX(rows * columns * field->width, 1)), rows, columns,
                              columns * field->width, NULL};
    CHECK(field, matrix.data != NULL);
    for (size_t j = 0; j < rows * columns; j++) {
        sgb_row_set(field, matrix.data, j, draw(field, random));
    }
    return matrix;
}

static sgb_residue entry(const sgb_field *field, const sgb_dense *matrix, size_t row, size_t column)
{
    return sgb_row_get(field, sgb_dense_row(matrix, row), column);
}

static void scalars_multiply_and_invert(const sgb_field *field, sgb_random *random)
{
    for (int trial = 0; trial < 2000; trial++) {
        const sgb_residue a = draw(field, random), b = draw(field, random);
        CHECK(field, sgb_field_multiply(field, a, b) == add_product(field, 0, a, b));
        CHECK(field, a == 0 || sgb_field_invert(field, a) < field->size);
        CHECK(field, a == 0 || add_product(field, 0, a, sgb_field_invert(field, a)) == 1);
    }
}

static void rows_of_every_length_combine(const sgb_field *field, sgb_random *random)
{
    for (size_t count = 0; count <= 140; count++) {
        const sgb_dense x = random_matrix(field, random, 1, count);
        const sgb_dense y = random_matrix(field, random, 1, count);
        const sgb_residue s = draw(field, random), t = draw(field, random);
        sgb_residue before[140];
        sgb_residue dot = 0;
        sgb_row_store(field, before, y.data, count);
        sgb_row_add_multiple(field, y.data, x.data, s, count);
        sgb_row_scale(field, y.data, t, count);
        for (size_t j = 0; j < count; j++) {
            const sgb_residue sum = add_product(field, before[j], s, entry(field, &x, 0, j));
            CHECK(field, entry(field, &y, 0, j) == add_product(field, 0, sum, t));
            dot = add_product(field, dot, before[j], entry(field, &x, 0, j));
        }
        sgb_row_load(field, y.data, before, count);
        CHECK(field, sgb_row_dot(field, x.data, y.data, count) == dot);
        sgb_row_multiply(field, y.data, x.data, y.data, count);
        for (size_t j = 0; j < count; j++) {
            CHECK(field, entry(field, &y, 0, j) ==
                             add_product(field, 0, before[j], entry(field, &x, 0, j)));
        }

        memset(x.data, 0, x.stride);
        CHECK(field, sgb_row_find_nonzero(field, x.data, count) == count);
        for (size_t j = count; j-- > 0;) {
            sgb_row_set(field, x.data, j, UINT64_C(1) << 8 * (j % field->width));
            CHECK(field, sgb_row_find_nonzero(field, x.data, count) == j);
        }
        free(x.data);
        free(y.data);
    }
}

static void columns_move_in_runs_and_singly(const sgb_field *field, sgb_random *random)
{
    for (size_t count = 0; count <= 100; count++) {
        uint32_t columns[100], next = 0;
        for (size_t j = 0; j < count; j++) {
            next += sgb_random_below(random, 20) == 0;
            columns[j] = next++;
        }
        if (count > 8) { /* the ends of a run, with disorder between them */
            const uint32_t second = columns[1];
            columns[1] = columns[2];
            columns[2] = second;
        }
        const sgb_dense wide = random_matrix(field, random, 2, next);
        const sgb_dense narrow = random_matrix(field, random, 1, count);
        memset(sgb_dense_row(&wide, 1), 0, wide.stride);
        sgb_row_gather(field, narrow.data, wide.data, columns, count);
        sgb_row_scatter(field, sgb_dense_row(&wide, 1), narrow.data, columns, count);
        for (size_t j = 0; j < count; j++) {
            CHECK(field, entry(field, &narrow, 0, j) == entry(field, &wide, 0, columns[j]));
            CHECK(field, entry(field, &narrow, 0, j) == entry(field, &wide, 1, columns[j]));
            sgb_row_set(field, sgb_dense_row(&wide, 1), columns[j], 0);
        }
        CHECK(field, sgb_row_find_nonzero(field, sgb_dense_row(&wide, 1), next) == next);
        free(wide.data);
        free(narrow.data);
    }
}

static void multiply(const sgb_field *field, const sgb_dense *c, sgb_update update,
                     const sgb_dense *a, const sgb_dense *b)
{
    void *packed = aligned_alloc(64, sgb_packed_size(field, b->rows, b->columns));
    CHECK(field, packed != NULL);
    sgb_pack(field, packed, b);
    sgb_multiply_packed(field, c, update, a, packed);
    free(packed);
}

static void ragged_products_are_exact(const sgb_field *field, sgb_random *random)
{
    for (size_t trial = 0; trial < 140; trial++) {
        const size_t rows = 1 + trial % 13, columns = trial % 10 == 9 ? 140 + 2 * trial : 1 + trial;
        const size_t depth = trial % 16 == 0 ? SGB_MAX_DEPTH - trial / 16 : 1 + trial % 37;
        const sgb_update update = (sgb_update)sgb_random_below(random, 3);
        const sgb_dense a = random_matrix(field, random, rows, depth);
        const sgb_dense b = random_matrix(field, random, depth, columns);
        const sgb_dense c = random_matrix(field, random, rows, columns);
        sgb_residue before[13 * 420];
        sgb_row_store(field, before, c.data, rows * columns);
        multiply(field, &c, update, &a, &b);
        for (size_t at = 0; at < rows * columns; at++) {
            sgb_residue sum = 0;
            for (size_t k = 0; k < depth; k++) {
                sum = add_product(field, sum, entry(field, &a, at / columns, k),
                                  entry(field, &b, k, at % columns));
            }
            CHECK(field, sgb_row_get(field, c.data, at) ==
                             add_product(field, update == SGB_SET ? 0 : before[at], sum,
                                         update == SGB_SUBTRACT ? field->prime - 1 : 1));
        }
        free(a.data);
        free(b.data);
        free(c.data);
    }
}

static void rows_combine_without_packing(const sgb_field *field, sgb_random *random)
{
    for (size_t trial = 0; trial < 24; trial++) {
        const size_t depth = 1 + 3 * trial, columns = 1 + 7 * trial;
        const sgb_update update = trial / 2 % 2 == 0 ? SGB_ADD : SGB_SUBTRACT;
        const sgb_dense a = random_matrix(field, random, 1, depth);
        const sgb_dense b = random_matrix(field, random, depth, columns);
        const sgb_dense c = random_matrix(field, random, 1, columns);
        for (size_t at = 0; trial % 2 == 1 && at < depth * columns; at++) {
            sgb_row_set(field, a.data, at / columns, kept_as(field, extreme(field, trial % 12)));
            sgb_row_set(field, b.data, at, extreme(field, at % columns % EXTREMES));
        }
        sgb_residue before[7 * 24];
        sgb_row_store(field, before, c.data, columns);
        sgb_combine(field, c.data, update, a.data, &b);
        for (size_t j = 0; j < columns; j++) {
            sgb_residue sum = 0;
            for (size_t k = 0; k < depth; k++) {
                sum = add_product(field, sum, entry(field, &a, 0, k), entry(field, &b, k, j));
            }
            CHECK(field,
                  entry(field, &c, 0, j) ==
                      add_product(field, before[j], sum, update == SGB_ADD ? 1 : field->prime - 1));
        }
        free(a.data);
        free(b.data);
        free(c.data);
    }
}

static void ragged_matrices_transpose(const sgb_field *field, sgb_random *random)
{
    for (size_t trial = 0; trial < 20; trial++) {
        const size_t rows = 1 + 5 * trial, columns = 1 + 37 * trial % 140;
        const sgb_dense source = random_matrix(field, random, rows, columns);
        const sgb_dense target = random_matrix(field, random, source.columns, source.rows);
        sgb_transpose(field, &target, &source);
        for (size_t at = 0; at < rows * columns; at++) {
            CHECK(field, entry(field, &target, at % columns, at / columns) ==
                             sgb_row_get(field, source.data, at));
        }
        free(source.data);
        free(target.data);
    }
}

/* A row of a and a column of b each repeat one residue, so that no term cancels another. One term
 * is random, so that the sum's low bits matter too. */
static void the_longest_sums_of_extremes_are_exact(const sgb_field *field, sgb_random *random)
{
    const size_t count = EXTREMES, depth = SGB_MAX_DEPTH;
    sgb_residue right[EXTREMES];
    for (size_t repeated = depth - 1; repeated <= depth; repeated++) {
        const sgb_dense a = random_matrix(field, random, count, depth);
        const sgb_dense b = random_matrix(field, random, depth, count);
        const sgb_dense c = random_matrix(field, random, count, count);
        for (size_t i = 0; i < count; i++) {
            right[i] = kept_as(field, extreme(field, i));
            for (size_t k = 0; k < repeated; k++) {
                sgb_row_set(field, sgb_dense_row(&a, i), k, extreme(field, i));
                sgb_row_set(field, sgb_dense_row(&b, k), i, right[i]);
            }
        }
        multiply(field, &c, SGB_SET, &a, &b);
        for (size_t at = 0; at < count * count; at++) {
            const size_t i = at / count, j = at % count;
            const sgb_residue term = add_product(field, 0, extreme(field, i), right[j]);
            const sgb_residue last = add_product(field, 0, entry(field, &a, i, depth - 1),
                                                 entry(field, &b, depth - 1, j));
            CHECK(field, entry(field, &c, i, j) ==
                             add_product(field, last, term, (depth - 1) % field->prime));
        }
        free(a.data);
        free(b.data);
        free(c.data);
    }
}

/* Past the 2^15 vectors that a dot product sums at once. */
static void a_long_dot_product_is_exact(const sgb_field *field)
{
    const bool is_short = field->isa == SGB_ISA_PORTABLE || field->isa == SGB_ISA_NEON;
    const size_t vector_bytes = is_short ? 16 : 64;
    const size_t count = (vector_bytes << 15) / field->width + 1001;
    void *row = malloc(count * field->width);
    CHECK(field, row != NULL);
    for (size_t j = 0; j < count; j++) {
        sgb_row_set(field, row, j, field->prime - 1);
    }
    CHECK(field, sgb_row_dot(field, row, row, count) == count % field->prime);
    free(row);
}

static void check_strip(const sgb_field *field, const sgb_strip *strip, const sgb_dense *matrix)
{
    for (size_t k = 0; k < strip->rank; k++) {
        CHECK(field, sgb_row_find_nonzero(field, strip->echelon[k], matrix->columns) ==
                         strip->pivot_columns[k]);
        for (size_t j = 0; j < matrix->columns; j++) {
            sgb_residue sum = 0;
            for (size_t l = 0; l < strip->rank; l++) {
                sum = add_product(field, sum, sgb_row_get(field, strip->transform[k], l),
                                  entry(field, matrix, strip->pivot_rows[l], j));
            }
            CHECK(field, sum == sgb_row_get(field, strip->reduced[k], j));
        }
        for (size_t l = 0; l < strip->rank; l++) {
            CHECK(field,
                  sgb_row_get(field, strip->reduced[k], strip->pivot_columns[l]) == (k == l));
        }
    }
    for (size_t at = 0; at < matrix->rows * matrix->columns; at++) {
        const size_t i = at / matrix->columns, j = at % matrix->columns;
        sgb_residue sum = 0;
        for (size_t k = 0; k < strip->rank; k++) {
            sum = add_product(field, sum, entry(field, matrix, i, strip->pivot_columns[k]),
                              sgb_row_get(field, strip->reduced[k], j));
        }
        CHECK(field, sum == entry(field, matrix, i, j));
    }
}

static void a_strip_reduces_to_a_basis_of_its_rows(const sgb_field *field, sgb_random *random)
{
    for (size_t columns = 1; columns <= SGB_STRIP_WIDTH; columns++) {
        const size_t rows = 40, rank = columns % 4 == 0 ? 40 : 1 + sgb_random_below(random, 32);
        const sgb_dense a = random_matrix(field, random, rows, rank);
        const sgb_dense b = random_matrix(field, random, rank, columns);
        const sgb_dense matrix = random_matrix(field, random, rows, columns);
        multiply(field, &matrix, SGB_SET, &a, &b);
        sgb_strip strip;
        sgb_factor_strip(field, &strip, &matrix);
        check_strip(field, &strip, &matrix);
        free(a.data);
        free(b.data);
        free(matrix.data);
    }
}

static void test_field(const sgb_field *field, sgb_random *random)
{
    scalars_multiply_and_invert(field, random);
    rows_of_every_length_combine(field, random);
    columns_move_in_runs_and_singly(field, random);
    ragged_products_are_exact(field, random);
    rows_combine_without_packing(field, random);
    ragged_matrices_transpose(field, random);
    the_longest_sums_of_extremes_are_exact(field, random);
    a_long_dot_product_is_exact(field);
    a_strip_reduces_to_a_basis_of_its_rows(field, random);
}

int main(int argc, char **argv)
{
    return test_each_field(argc > 1 ? argv[1] : NULL, test_field);
}
