/* Reading over Q, against FLINT's parser, and images modulo primes. */
#include <flint/fmpq_mpoly.h>
#include <string.h>

#include "base/random.h"
#include "helpers/singular.h"
#include "helpers/test.h"
#include "system/read.h"
#include "system/write.h"

static void put_digits(sgb_text *text, sgb_random *random)
{
    sgb_text_put_number(text, 1 + sgb_random_below(random, 9));
    for (uint64_t count = sgb_random_below(random, 4) * 9; count > 0; count--) {
        sgb_text_put_number(text, sgb_random_below(random, 10));
    }
}

static void put_expression(sgb_text *text, sgb_random *random, int depth)
{
    const uint64_t kind = sgb_random_below(random, depth > 0 ? 8 : 2);
    if (kind == 0) {
        sgb_text_put(text, sgb_random_below(random, 2) == 0 ? "x" : "y");
        return;
    }
    if (kind == 1) {
        put_digits(text, random);
        return;
    }
    sgb_text_put(text, "((");
    put_expression(text, random, depth - 1);
    sgb_text_printf(text, ")%c", "..+-**/^"[kind]);
    if (kind == 7) {
        sgb_text_put_number(text, sgb_random_below(random, 4));
    } else if (kind == 6) {
        put_digits(text, random);
    } else {
        put_expression(text, random, depth - 1);
    }
    sgb_text_put(text, ")");
}

static void expressions_expand_as_in_flint(void **state)
{
    sgb_context *context = *state;
    const char *names[] = {"x", "y"};
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_t theirs;
    fmpq_mpoly_t ours;
    fmpq_mpoly_ctx_init(ring, 2, ORD_LEX);
    fmpq_mpoly_init(theirs, ring);
    fmpq_mpoly_init(ours, ring);
    sgb_random random = {18};
    for (int trial = 0; trial < 500; trial++) {
        SGB_SCOPED(sgb_text) text = {.context = context};
        SGB_SCOPED(sgb_text) written = {.context = context};
        SGB_SCOPED(sgb_system) system = {0};
        put_expression(&text, &random, 5);
        sgb_text_put(&text, "-");
        put_expression(&text, &random, 3);
        assert_ok(context, sgb_system_init(context, &system, SGB_GF(0), 2, names));
        assert_ok(context, sgb_polynomial_read_text(context, &system, "f", text.data, text.length));
        sgb_write_polynomials(&written, &system, &(sgb_listing){.separator = ""});
        sgb_text_put(&written, "+0");
        assert_int_equal(fmpq_mpoly_set_str_pretty(theirs, text.data, names, ring), 0);
        assert_int_equal(fmpq_mpoly_set_str_pretty(ours, written.data, names, ring), 0);
        assert_true(fmpq_mpoly_equal(ours, theirs, ring));
        assert_int_equal(system.term_count, fmpq_mpoly_length(theirs, ring));
    }
    fmpq_mpoly_clear(theirs, ring);
    fmpq_mpoly_clear(ours, ring);
    fmpq_mpoly_ctx_clear(ring);
}

static sgb_status read_system(sgb_context *context, sgb_system *system, const char *text)
{
    return sgb_system_read_text(context, system, "f", text, strlen(text));
}

static void hostile_sizes_meet_a_limit(void **state)
{
    sgb_context *context = *state;
    static const char *const texts[] = {
        "x\n0\nx-10^999999999",      "x\n0\nx-1e999999999",     "x\n0\nx-1e-99999999999999999999",
        "x\n0\nx-((9^999)^999)^999", "x\n0\n(x/7)^-2000000000", "x\n0\n(x+10^9999)^9999",
    };
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        assert_int_equal(read_system(context, &system, texts[i]), SGB_LIMIT);
        assert_memory_equal(context->message, "f:3:", 4);
    }
}

static void digits_count_against_the_budget(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    context->memory_limit = 1 << 20;
    assert_int_equal(read_system(context, &system, "x\n0\n(x+10^200)^200"), SGB_OUT_OF_MEMORY);
}

static void an_image_is_faithful_unless_the_prime_divides_a_coefficient(void **state)
{
    sgb_context *context = *state;
    static const char text[] = "x,y\n0\n15*x/7-y+2^100, y/11-x*y";
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(context, read_system(context, &system, text));
    static const uint32_t primes[] = {2, 3, 5, 7, 11, 13, 65521, 4294967291};
    for (size_t i = 0; i < SGB_COUNT_OF(primes); i++) {
        SGB_SCOPED(sgb_system) image = {0};
        SGB_SCOPED(sgb_system) modular = {0};
        bool is_faithful = false;
        assert_ok(context,
                  sgb_system_image(context, &image, &system, SGB_GF(primes[i]), &is_faithful));
        assert_int_equal(is_faithful, primes[i] > 11);
        if (is_faithful) {
            const sgb_input input = {"f", text, strlen(text), .field = sgb_prime_field(primes[i])};
            assert_ok(context, sgb_system_read(context, &modular, &input));
            assert_true(test_systems_equal(&image, &modular));
        }
    }
}

static sgb_status read_and_export(sgb_context *context, const void *text)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_TRY(read_system(context, &system, text));
    return sgb_export_system(&script, &system, "sage");
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    test_each_allocation_failure(read_and_export,
                                 "x,y\n0\n(x/3^50-1.5e30*y)^3+x^3, 123456789012345678901/x");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(expressions_expand_as_in_flint),
        context_test(hostile_sizes_meet_a_limit),
        context_test(digits_count_against_the_budget),
        context_test(an_image_is_faithful_unless_the_prime_divides_a_coefficient),
        context_test(every_allocation_may_fail),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    flint_cleanup();
    return failures;
}
