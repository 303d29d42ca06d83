/* Reduced bases over GF(2^k) and modulo primes of a whole word, against Singular. */
#include "base/memory.h"
#include "helpers/fields.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/supports.h"

static const char *const fields[] = {TEST_WIDE_PRIMES, TEST_BINARY_FIELDS};

enum {
    CASES = 198
};

static void draw(sgb_context *context, sgb_system *system, size_t index)
{
    const sgb_field field = test_field(context, fields[index % SGB_COUNT_OF(fields)]);
    const test_kind kind = index % TEST_KIND_COUNT;
    test_draw_system(context, system, kind == TEST_LAURENT ? TEST_DEGENERATE : kind, &field,
                     &(sgb_random){index});
}

static bool is_lex(size_t index)
{
    return index % 2 == 1;
}

static void every_algorithm_finds_singulars_basis(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (size_t i = 0; i < CASES; i++) {
        SGB_SCOPED(sgb_system) system = {0};
        draw(context, &system, i);
        test_singular_define(&script, &system,
                             is_lex(i) ? &(sgb_order){.tie_break = SGB_LEX} : NULL);
        sgb_text_put(&script, "emit(std(i));\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < CASES; i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_system) expected = {0};
        draw(context, &system, i);
        assert_ok(context, sgb_system_init_like(context, &expected, &system));
        test_singular_read(context, &cursor, &expected);
        for (sgb_algorithm a = 0; a < SGB_ALGORITHM_COUNT; a++) {
            const sgb_options options = {
                a, .embedding = {.simplex = true,
                                 .order.tie_break = is_lex(i) ? SGB_LEX : SGB_GREVLEX}};
            SGB_SCOPED(sgb_basis) basis = {0};
            assert_of_system(context, &system,
                             test_compute_basis(context, &basis, &system, options) == SGB_OK);
            assert_of_system(context, &system, test_systems_equal(&basis.polynomials, &expected));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(every_algorithm_finds_singulars_basis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
