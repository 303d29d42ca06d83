#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "groebner/hilbert/dimension.h"
#include "groebner/hilbert/series.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"

enum {
    MOST_VARIABLES = 90 /* more than a mask has bits */
};

static void add_monomial(sgb_context *context, sgb_system *ideal, const int32_t *exponents)
{
    sgb_factor factors[MOST_VARIABLES];
    size_t count = 0;
    for (uint32_t v = 0; v < ideal->variables; v++) {
        if (exponents[v] > 0) {
            factors[count++] = (sgb_factor){v, exponents[v]};
        }
    }
    assert_ok(context, sgb_system_add_term(context, ideal, (sgb_monomial){factors, count}, 1));
    assert_ok(context, sgb_system_end_polynomial(context, ideal));
}

/* Small ideals of mixed degrees, large ones in few variables, and graphs, in turn. */
static void draw_ideal(sgb_context *context, sgb_system *ideal, uint32_t trial, sgb_random *random)
{
    static const struct {
        uint32_t variables, generators, factors, exponent;
    } kinds[] = {{6, 12, 3, 5}, {6, 300, 14, 2}, {16, 40, 3, 1}, {MOST_VARIABLES, 14, 3, 2}};
    const uint32_t kind = trial % SGB_COUNT_OF(kinds);
    const uint32_t variables = kinds[kind].variables - sgb_random_below(random, 6);
    assert_ok(context, sgb_system_init(context, ideal, SGB_GF(7), variables, NULL));
    for (uint32_t i = sgb_random_below(random, kinds[kind].generators); i > 0; i--) {
        int32_t exponents[MOST_VARIABLES] = {0};
        for (uint32_t k = kinds[kind].factors - sgb_random_below(random, 2); k > 0; k--) {
            exponents[sgb_random_below(random, variables)] +=
                1 + (int32_t)sgb_random_below(random, kinds[kind].exponent);
        }
        add_monomial(context, ideal, exponents);
    }
}

static void dimension_and_numerator_equal_singulars(void **state)
{
    enum {
        TRIALS = 240
    };
    sgb_context *context = *state;
    sgb_random random = {17};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    sgb_system bases[TRIALS] = {0};
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        SGB_SCOPED(sgb_system) ideal = {0};
        draw_ideal(context, &ideal, trial, &random);
        assert_ok(context, sgb_system_init_like(context, &bases[trial], &ideal));
        test_singular_define(&script, &ideal, NULL);
        sgb_text_put(&script, "i = std(i); emit(i); dim(i); print(string(hilb(i, 1)));\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (sgb_system *basis = bases; basis < bases + TRIALS; basis++) {
        test_singular_read(context, &cursor, basis);
        int32_t dimension = 0;
        assert_ok(context, sgb_basis_dimension(context, basis, &dimension));
        assert_of_system(context, basis, dimension == test_singular_read_number(&cursor));
        SGB_SCOPED(sgb_text) numerator = {.context = context};
        assert_ok(context, sgb_write_hilbert_numerator(&numerator, basis, INFINITY));
        for (char *next = numerator.data; next[0] != '\0'; next++) {
            assert_of_system(context, basis,
                             strtol(next, &next, 10) == test_singular_read_number(&cursor));
        }
        while (*cursor != '\n') { /* Singular's list ends in zeros */
            assert_of_system(context, basis, test_singular_read_number(&cursor) == 0);
        }
        sgb_system_clear(basis);
    }
}

/* x1 x2, x2 x3, ..., xn x1. */
static sgb_status make_cycle(sgb_context *context, sgb_system *ideal, uint32_t n)
{
    SGB_TRY(sgb_system_init(context, ideal, SGB_GF(7), n, NULL));
    for (uint32_t v = 0; v < n; v++) {
        const sgb_factor edge[] = {{v + 1 < n ? v : 0, 1}, {SGB_MIN(v + 1, n - 1), 1}};
        SGB_TRY(sgb_system_add_term(context, ideal, (sgb_monomial){edge, 2}, 1));
        SGB_TRY(sgb_system_end_polynomial(context, ideal));
    }
    return SGB_OK;
}

static void a_long_cycle_has_half_as_many_dimensions(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) ideal = {0};
    int32_t dimension = 0;
    assert_ok(context, make_cycle(context, &ideal, 3001));
    assert_ok(context, sgb_basis_dimension(context, &ideal, &dimension));
    assert_int_equal(dimension, 1500);
}

static void coefficients_may_exceed_a_word(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) ideal = {0};
    SGB_SCOPED(sgb_text) numerator = {.context = context};
    assert_ok(context, sgb_system_init(context, &ideal, SGB_GF(7), 80, NULL));
    for (uint32_t v = 0; v < 80; v++) {
        int32_t exponents[MOST_VARIABLES] = {0};
        exponents[v] = 1;
        add_monomial(context, &ideal, exponents);
    }
    assert_ok(context, sgb_write_hilbert_numerator(&numerator, &ideal, INFINITY));
    const char *line = numerator.data;
    for (int k = 0; k < 40; k++) {
        while (*line++ != '\n') {
        }
    }
    assert_memory_equal(line, "107507208733336176461620\n", 25); /* 80 choose 40 */
}

static void a_long_or_costly_numerator_is_a_limit(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) power = {0};
    SGB_SCOPED(sgb_system) cycle = {0};
    SGB_SCOPED(sgb_text) numerator = {.context = context};
    test_parse_system(context, &power, "x / 7 / x^2000000000");
    assert_int_equal(sgb_write_hilbert_numerator(&numerator, &power, INFINITY), SGB_LIMIT);
    assert_ok(context, make_cycle(context, &cycle, 40));
    assert_int_equal(sgb_write_hilbert_numerator(&numerator, &cycle, 100), SGB_LIMIT);
    assert_int_equal(numerator.length, 0);
}

static sgb_status measure_cycle(sgb_context *context, const void *unused)
{
    (void)unused;
    SGB_SCOPED(sgb_system) ideal = {0};
    SGB_SCOPED(sgb_text) numerator = {.context = context};
    int32_t dimension = 0;
    SGB_TRY(make_cycle(context, &ideal, 9));
    SGB_TRY(sgb_basis_dimension(context, &ideal, &dimension));
    return sgb_write_hilbert_numerator(&numerator, &ideal, INFINITY);
}

static void every_refused_allocation_is_reported(void **state)
{
    (void)state;
    test_each_allocation_failure(measure_cycle, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(dimension_and_numerator_equal_singulars),
        context_test(a_long_cycle_has_half_as_many_dimensions),
        context_test(coefficients_may_exceed_a_word),
        context_test(a_long_or_costly_numerator_is_a_limit),
        cmocka_unit_test(every_refused_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
