#include <flint/fmpq.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "helpers/scratch.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include "semigroup/polytope/polytope.h"

/* A polytope by its inequalities: whether a point lies in its multiple by d. */
typedef bool (*region)(const int32_t *x, int32_t d);

static bool in_octahedron(const int32_t *x, int32_t d)
{
    return abs(x[0]) + abs(x[1]) + abs(x[2]) <= d;
}

static bool in_pyramid(const int32_t *x, int32_t d)
{
    return x[2] >= 0 && abs(x[0]) + x[2] <= d && abs(x[1]) + x[2] <= d;
}

static bool in_hexagon(const int32_t *x, int32_t d)
{
    return x[2] == 0 && abs(x[0]) <= d && abs(x[1]) <= d && abs(x[0] + x[1]) <= d;
}

/* The hull of 0, (1, 0, 0), (0, 1, 0) and (1, 1, 3), which holds no other lattice point. */
static bool in_reeve_simplex(const int32_t *x, int32_t d)
{
    return x[2] >= 0 && 3 * x[0] >= x[2] && 3 * x[1] >= x[2] && 3 * (x[0] + x[1]) - x[2] <= 3 * d;
}

static void list_points(sgb_context *context, sgb_monomials *points, region holds, int32_t d)
{
    const int32_t side = 6 * d + 1;
    for (int32_t i = 0; i < side * side * side; i++) {
        const test_exponents x = {
            {i % side - 3 * d, i / side % side - 3 * d, i / side / side - 3 * d}};
        if (holds(x.of, d)) {
            test_insert_exponents(context, points, x);
        }
    }
}

static void ehrhart_data_count_lattice_points(void **state)
{
    static const struct {
        region holds;
        uint32_t dimension, volume;
        bool normal;
    } cases[] = {{in_octahedron, 3, 8, true},
                 {in_pyramid, 3, 8, true},
                 {in_hexagon, 2, 6, true},
                 {in_reeve_simplex, 3, 3, false}};
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_monomials) points = {0};
        SGB_SCOPED(sgb_polytope) polytope = {0};
        list_points(context, &points, cases[i].holds, 1);
        assert_ok(context, sgb_polytope_init_hull(context, &polytope, 3, &points));
        assert_int_equal(polytope.dimension, cases[i].dimension);
        assert_true(fmpz_equal_ui(&polytope.volume, cases[i].volume));
        assert_int_equal(polytope.is_normal, cases[i].normal);

        fmpz_poly_t series;
        fmpq_poly_t polynomial;
        fmpq_t value;
        fmpz_poly_init(series);
        fmpq_poly_init(polynomial);
        fmpq_init(value);
        sgb_ehrhart_series(series, &polytope, 7);
        assert_ok(context, sgb_ehrhart_polynomial(context, polynomial, &polytope));
        for (fmpz d = 0; d < 7; d++) {
            SGB_SCOPED(sgb_monomials) multiple = {0};
            list_points(context, &multiple, cases[i].holds, (int32_t)d);
            assert_int_equal(fmpz_poly_get_coeff_ui(series, d), multiple.count);
            fmpq_poly_evaluate_fmpz(value, polynomial, &d);
            assert_true(fmpq_equal_ui(value, multiple.count));
        }
        fmpz_poly_clear(series);
        fmpq_poly_clear(polynomial);
        fmpq_clear(value);
    }
}

static void list_vertices(sgb_context *context, sgb_monomials *vertices, const sgb_groups *groups)
{
    for (uint32_t choice = 0, rest = 0; rest == 0; choice++) {
        test_exponents vertex = {0};
        rest = choice;
        for (uint32_t b = 0, first = 0; b < groups->count; first += groups->sizes[b++]) {
            const uint32_t corner = rest % (groups->sizes[b] + 1);
            rest /= groups->sizes[b] + 1;
            if (corner > 0) {
                vertex.of[first + corner - 1] = (int32_t)groups->degrees[b];
            }
        }
        test_insert_exponents(context, vertices, vertex);
    }
}

static void closed_forms_equal_normaliz(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {3};
    for (uint32_t trial = 0; trial < 30; trial++) {
        uint32_t group_of[TEST_MAX_VARIABLES];
        uint32_t sizes[3];
        uint32_t degrees[3];
        sgb_groups groups = {
            .count = 1 + trial % 3, .group_of = group_of, .sizes = sizes, .degrees = degrees};
        for (uint32_t b = 0; b < groups.count; b++) {
            sizes[b] = 1 + sgb_random_below(&random, 6 / groups.count);
            degrees[b] = (b == 0) + sgb_random_below(&random, 3);
            for (uint32_t i = 0; i < sizes[b]; i++) {
                group_of[groups.variables++] = b;
            }
        }
        SGB_SCOPED(sgb_monomials) vertices = {0};
        SGB_SCOPED(sgb_polytope) product = {0};
        SGB_SCOPED(sgb_polytope) hull = {0};
        list_vertices(context, &vertices, &groups);
        assert_ok(context, sgb_polytope_init_product(context, &product, &groups));
        assert_ok(context, sgb_polytope_init_hull(context, &hull, groups.variables, &vertices));
        assert_int_equal(product.dimension, hull.dimension);
        assert_true(fmpz_equal(&product.volume, &hull.volume));
        assert_true(fmpz_poly_equal(&product.numerator, &hull.numerator));
        assert_int_equal(product.numerator_degree, hull.numerator_degree);
        assert_true(hull.is_normal);
        assert_true(sgb_support_spans_product(&groups, &vertices));
        vertices.count--;
        assert_false(sgb_support_spans_product(&groups, &vertices));
    }
}

static void a_cancelled_job_ends_normaliz(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {4};
    SGB_SCOPED(sgb_monomials) points = {0};
    SGB_SCOPED(sgb_polytope) polytope = {0};
    test_random_support(context, &points, &random, 8, 500, -1000, 1000);
    atomic_bool cancel = true;
    context->cancel = &cancel;
    assert_int_equal(sgb_polytope_init_hull(context, &polytope, 8, &points), SGB_CANCELLED);
    context->cancel = NULL;
}

/* A stand-in for Normaliz 3.11, which writes the multiplicity as a fraction. */
static void the_volume_is_read_under_its_newer_name(void **state)
{
    sgb_context *context = *state;
    FILE *program = fopen("normaliz", "w");
    assert_non_null(program);
    fputs("#!/bin/sh\nfor project; do :; done\n"
          "printf 'integer rank = 3\\ninteger multiplicity_num = 6\\n"
          "integer multiplicity_denom = 1\\n' >\"$project.inv\"\n",
          program);
    assert_int_equal(fclose(program), 0);
    assert_int_equal(chmod("normaliz", S_IRWXU), 0);
    SGB_SCOPED(sgb_text) inherited = {.context = context};
    const char *path = getenv("PATH");
    sgb_text_put(&inherited, path != NULL ? path : "/usr/bin");
    SGB_SCOPED(sgb_monomials) points = {0};
    SGB_SCOPED(sgb_polytope) polytope = {0};
    list_points(context, &points, in_hexagon, 1);
    setenv("PATH", ".", 1);
    const sgb_status status = sgb_polytope_init_hull(context, &polytope, 3, &points);
    setenv("PATH", inherited.data, 1);
    assert_int_equal(status, SGB_LIMIT); /* it knows no series */
    assert_true(polytope.has_volume && fmpz_equal_ui(&polytope.volume, 6));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(ehrhart_data_count_lattice_points),
        context_test(closed_forms_equal_normaliz),
        context_test(a_cancelled_job_ends_normaliz),
        scratch_test(the_volume_is_read_under_its_newer_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
