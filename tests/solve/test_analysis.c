#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bench/generate/generate.h"
#include "groebner/matrix_f5/matrix_f5.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include "solve/analyze/analysis.h"
#include "solve/solve.h"

/* Each support is all the lattice points of a normal polytope. */
static const struct polytope_case {
    const char *variables, *support;
    uint32_t degrees[3];
    uint32_t volume;
} polytopes[] = {
    {"x,y,z", "1, x, y, z", {2, 3, 2}, 1},                              /* a simplex */
    {"x,y,z", "1, x, y, z, x*y, x*z, y*z, x*y*z", {1, 1, 1}, 6},        /* a cube */
    {"x,y,z", "1, x, x^2, y, x*y, x^2*y, z, x*z, x^2*z", {1, 1, 1}, 6}, /* a prism */
    {"x,y,z", "1, x, y, z, x^-1, y^-1, z^-1", {1, 1, 1}, 8},            /* an octahedron */
    {"x,y,z", "1, x, y, x*y, z", {2, 1, 2}, 2},                         /* a pyramid */
    {"x,y", "1, x, y, x^-1, y^-1, x*y^-1, x^-1*y", {1, 2}, 6},          /* a hexagon */
    {"x,y", "1, x, x^2, x^3, y, x*y", {1, 1}, 4},                       /* a trapezium */
    {"x,y", "1, x*y, x^2*y, x*y^2", {3, 1}, 3},                         /* a singular corner */
};

static void generic_system(sgb_context *context, sgb_system *system,
                           const struct polytope_case *shape)
{
    sgb_random random = {shape->volume};
    SGB_SCOPED(sgb_system) support = {0};
    test_system_from(context, &support, shape->variables, shape->support);
    assert_ok(context, sgb_system_init_like(context, system, &support));
    for (uint32_t i = 0; i < system->variables; i++) {
        SGB_SCOPED(sgb_monomials) power = {0};
        test_support_power(context, &power, &support.monomials, shape->degrees[i]);
        test_add_generic(context, system, &power, &random);
    }
}

static void generic_square_systems_meet_the_volume_and_the_series(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context,
              sgb_runtime_init(&runtime, context, SGB_GF(65521), &(sgb_runtime_options){0}));
    for (size_t i = 0; i < SGB_COUNT_OF(polytopes); i++) {
        SGB_SCOPED(test_support_file) file = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_analysis) analysis = {0};
        test_support_file_init(&file, polytopes[i].support);
        generic_system(context, &system, &polytopes[i]);
        sgb_options options = {.embedding = {.torus = true, .support_file = file.path}};
        assert_ok(context, sgb_analysis_init(context, &analysis, &system, &options));
        assert_true(fmpz_equal_ui(&analysis.polytope->volume, polytopes[i].volume));
        assert_true(analysis.polytope->is_normal && analysis.fills_polytope == true);
        assert_memory_equal(analysis.degrees, polytopes[i].degrees,
                            system.count * sizeof(uint32_t));

        size_t degree = polytopes[i].volume;
        for (size_t j = 0; j < system.count; j++) {
            degree *= polytopes[i].degrees[j];
        }
        for (options.algorithm = SGB_AUTO; options.algorithm <= SGB_MATRIX_F5;
             options.algorithm++) {
            SGB_SCOPED(sgb_answer) answer = {0};
            assert_ok(context, sgb_solve(&runtime, &answer, &system, &options));
            assert_true(answer.verdict == SGB_FINITELY_MANY && answer.has_degree);
            assert_int_equal(answer.degree, degree);
        }

        SGB_SCOPED(sgb_matrix_f5) f5 = {0};
        assert_ok(context, sgb_matrix_f5_init(&runtime, &f5, &analysis.embedding));
        for (slong d = 1; d <= analysis.witness_degree_bound; d++) {
            assert_ok(context, sgb_matrix_f5_advance(&runtime, &f5));
            assert_int_equal(f5.piece.monomials.count,
                             fmpz_poly_get_coeff_ui(&analysis.columns, d));
            assert_int_equal(f5.piece.dimension,
                             fmpz_poly_get_coeff_ui(&analysis.froberg_series, d));
            assert_int_equal(f5.piece.dimension, fmpz_poly_get_coeff_ui(&analysis.coranks, d));
        }
        assert_int_equal(f5.piece.dimension, degree);
    }
}

/* Checks that the JSON report has each field of `expected`, and that its notes hold `note`. */
static void check_report(sgb_context *context, const sgb_system *system, const char *expected,
                         const char *note)
{
    SGB_SCOPED(sgb_text) json = {.context = context};
    SGB_SCOPED(sgb_text) text = {.context = context};
    assert_ok(context,
              sgb_analyze(&json, system, &(sgb_options){0}, &(sgb_runtime_options){0}, true));
    assert_ok(context,
              sgb_analyze(&text, system, &(sgb_options){0}, &(sgb_runtime_options){0}, false));
    json_t *report = json_loads(json.data, JSON_REJECT_DUPLICATES, NULL);
    json_t *fields = json_loads(expected, 0, NULL);
    assert_true(report != NULL && fields != NULL);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (fields, key, value) {
        if (!json_equal(value, json_object_get(report, key))) {
            fail_msg("%s differs in %.2000s", key, json.data);
        }
    }
    json_decref(report);
    json_decref(fields);
    if (strstr(json.data, note) == NULL || strstr(text.data, note) == NULL) {
        fail_msg("no note \"%s\" in %.2000s", note, text.data);
    }
}

static void reports_say_what_holds_and_what_fails(void **state)
{
    static const char *const cases[][4] = {
        {"x,y", "x^2+x^3+y+1, y-2",
         "{\"hilbert_basis\": [\"x^3\", \"x^2\", \"y\"], \"normal\": false, \"simplicial\": true, "
         "\"volume\": \"3\", \"support_fills_polytope\": false}",
         "misses lattice points"},
        {"x,y,z", "1+x+y+x*y*z^3, x-2, y-3",
         "{\"volume\": \"3\", \"lattice_index\": 3, \"ehrhart_numerator\": [\"1\", \"0\", \"2\"], "
         "\"ehrhart_polynomial\": [\"1\", \"3/2\", \"1\", \"1/2\"], \"regularity\": null, "
         "\"witness_degree_bound\": null}",
         "not normal"},
        {"x,y,z", "z+x*z+y*z+x*y*z+1",
         "{\"normal\": true, \"simplicial\": false, \"volume\": \"2\", \"regularity\": 1, "
         "\"witness_degree_bound\": null}",
         "fewer polynomials"},
        {"x,y", "x*y+x^2*y^2+1", "{\"rank\": 1, \"dimension\": 1, \"volume\": \"2\"}",
         "fewer dimensions"},
        {"x,y", "x+y+x^-1+y^-1+1, x-y",
         "{\"torus\": true, \"volume\": \"4\", \"regularity\": 2, \"regular_bound\": 3, "
         "\"multihomogeneous_bound\": 3, \"froberg_series\": [\"1\", \"3\", \"4\", \"4\"]}",
         "assumes a regular sequence"},
        {"x", "x^1000000000+1, x^1000000000+2, x^999999999+3", "{\"volume\": \"1000000000\"}",
         "Conjecture 6.3"},
        {"x", "0", "{\"hilbert_basis\": [], \"dimension\": 0, \"volume\": \"1\"}",
         "fewer dimensions"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_system_from(*state, &system, cases[i][0], cases[i][1]);
        check_report(*state, &system, cases[i][2], cases[i][3]);
    }
}

static void check_family(sgb_context *context, const char *family, const uint32_t *parameters,
                         const char *expected, const char *note)
{
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(context, sgb_generate(context, &system, NULL,
                                    &(sgb_generate_options){family, parameters, 3, 1, 0}));
    check_report(context, &system, expected, note);
}

static void products_need_no_normaliz_and_the_rest_say_that_it_is_missing(void **state)
{
    const char *inherited = getenv("PATH");
    char *path = strdup(inherited != NULL ? inherited : "");
    assert_non_null(path);
    setenv("PATH", "/nonexistent", 1);
    check_family(*state, "bilinear", (uint32_t[]){2, 29, 40},
                 "{\"volume\": \"465\", \"regularity\": 2, \"witness_degree_bound\": 2, "
                 "\"froberg_series\": [\"1\", \"50\"]}",
                 "Conjecture 6.3");
    check_family(*state, "bilinear", (uint32_t[]){30, 30, 60},
                 "{\"volume\": \"118264581564861424\", \"regularity\": 30, \"regular_bound\": 31, "
                 "\"multihomogeneous_bound\": 31, \"mixed_volume\": \"118264581564861424\"}",
                 "Lemma 5.2");
    check_family(*state, "fewnomial", (uint32_t[]){80, 240, 221}, "{\"volume\": null}",
                 "too costly");
    check_family(*state, "fewnomial", (uint32_t[]){4, 6, 5}, "{\"volume\": null}",
                 "is not installed");
    setenv("PATH", path, 1);
    free(path);
}

static void square_systems_get_a_mixed_volume_and_their_gradings(void **state)
{
    sgb_context *context = *state;
    const char *const texts[] = {"x^4+x^3+x^2*y+x^2+x*y+x+y^2+y+1, x^2+2*x+3*y+1", "x^2+y+1"};
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_text) report = {.context = context};
        test_system_from(context, &system, "x,y", texts[i]);
        assert_ok(context, sgb_analyze(&report, &system, &(sgb_options){0},
                                       &(sgb_runtime_options){0}, true));
        assert_non_null(
            strstr(report.data, i == 0 ? "\"mixed_volume\": \"4\"" : "\"mixed_volume\": null"));
        assert_true(i > 0 || strstr(report.data,
                                    "\"weights\": [1, 2], \"shifts\": [0], \"degrees\": [4, 2]"));
    }
}

static sgb_status analyze(sgb_context *context, const void *system)
{
    SGB_SCOPED(sgb_text) report = {.context = context};
    return sgb_analyze(&report, system, &(sgb_options){0}, &(sgb_runtime_options){0}, true);
}

static void analysis_survives_each_failed_allocation(void **state)
{
    SGB_SCOPED(sgb_system) system = {0};
    test_system_from(*state, &system, "x,y", "x^2+x^3+x*y+1, x*y-2");
    test_each_allocation_failure(analyze, &system);
}

/* The forecast holds what a process needs at rest, which the budget does not count. */
static void the_last_matrix_foretells_the_work_and_memory_of_matrix_f5(void **state)
{
    static const struct {
        const char *family;
        uint32_t parameters[3];
        double rows, columns;
    } cases[] = {{"bilinear", {2, 49, 66}, 9900, 7650}, {"bidegree", {8, 4, 36}, 8100, 7425}};
    sgb_context *context = *state;
    const sgb_options options = {.algorithm = SGB_MATRIX_F5, .max_solutions = 1};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_analysis) analysis = {0};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        const sgb_generate_options generated = {cases[i].family, cases[i].parameters, 3, .seed = 1};
        assert_ok(context, sgb_generate(context, &system, NULL, &generated));
        assert_ok(context, sgb_analysis_init(context, &analysis, &system, &options));
        const sgb_macaulay_shape *shape = &analysis.shapes[analysis.last_degree];
        assert_true(shape->rows == cases[i].rows && shape->columns == cases[i].columns);

        context->memory_peak = 0;
        assert_ok(context, sgb_runtime_init(&runtime, context, &system.field,
                                            &(sgb_runtime_options){.threads = 1}));
        assert_ok(context, sgb_solve(&runtime, &answer, &system, &options));
        const sgb_platform platform = {.threads = 1, .ranks = 1, .width = 2, .speed = 1};
        const sgb_demand demand = sgb_macaulay_demand(shape, &platform);
        const double at_rest = sgb_macaulay_demand(&(sgb_macaulay_shape){0}, &platform).bytes;
        assert_true(fabs(demand.multiply_adds / (double)runtime.multiply_adds - 1) < 0.2);
        assert_true(fabs((demand.bytes - at_rest) / (double)context->memory_peak - 1) < 0.25);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(generic_square_systems_meet_the_volume_and_the_series),
        context_test(reports_say_what_holds_and_what_fails),
        context_test(products_need_no_normaliz_and_the_rest_say_that_it_is_missing),
        context_test(square_systems_get_a_mixed_volume_and_their_gradings),
        context_test(the_last_matrix_foretells_the_work_and_memory_of_matrix_f5),
        context_test(analysis_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
