/* Elimination, saturation, normal forms, dimension and slices, on seeded systems of every kind. */
#include <inttypes.h>
#include <string.h>

#include "api/compute.h"
#include "base/memory.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "system/read.h"
#include "system/write.h"

enum {
    TRIALS = 270,
    MOST_VARIABLES = 5,
};

static const uint32_t PRIMES[] = {2, 7, 32003, 2147483647};

typedef struct trial {
    sgb_system system;
    sgb_statement statement; /* a view of the system */
    sgb_result result;
} trial;

static void trial_clear(trial *t)
{
    sgb_result_clear(&t->result);
    sgb_system_clear(&t->system);
}

static void put_random_polynomial(sgb_text *text, uint32_t variables, uint32_t degree,
                                  uint32_t terms, sgb_random *random)
{
    for (uint32_t k = 0; k < terms; k++) {
        sgb_text_printf(text, "%s%u", k > 0 ? "+" : "", 1 + sgb_random_below(random, 100));
        for (uint32_t d = k == 0 ? degree : sgb_random_below(random, degree + 1); d > 0; d--) {
            sgb_text_printf(text, "*v(%u)", 1 + sgb_random_below(random, variables));
        }
    }
}

/* Products of two sparse factors give several components, of different dimensions. The variables
 * have Singular's names. */
static void draw_system(sgb_context *context, sgb_system *system, uint32_t index,
                        sgb_random *random)
{
    const uint32_t variables = 2 + sgb_random_below(random, MOST_VARIABLES - 1);
    SGB_SCOPED(sgb_text) text = {.context = context};
    for (uint32_t v = 1; v <= variables; v++) {
        sgb_text_printf(&text, "%sv(%u)", v > 1 ? "," : "", v);
    }
    sgb_text_printf(&text, " / %u / 0", PRIMES[index % SGB_COUNT_OF(PRIMES)]);
    for (uint32_t i = SGB_MIN(1 + sgb_random_below(random, variables + 1), 4); i > 0; i--) {
        const bool product = variables < MOST_VARIABLES && sgb_random_below(random, 2) == 0;
        sgb_text_put(&text, ",(");
        put_random_polynomial(&text, variables, 2, 2 + sgb_random_below(random, 2), random);
        sgb_text_put(&text, product ? ")*(" : "");
        put_random_polynomial(&text, variables, 1, product ? 1 + sgb_random_below(random, 2) : 0,
                              random);
        sgb_text_put(&text, ")");
    }
    assert_ok(context, text.status);
    test_parse_system(context, system, text.data);
}

static void compute(sgb_context *context, trial *t, sgb_request request, const char *const *options)
{
    SGB_SCOPED(sgb_settings) settings = {0};
    sgb_settings_init(&settings);
    assert_ok(context, sgb_settings_set(context, &settings, "threads", "1"));
    for (; *options != NULL; options += 2) {
        assert_ok(context, sgb_settings_set(context, &settings, options[0], options[1]));
    }
    t->statement = (sgb_statement){.system = t->system};
    sgb_statement_finish(&t->statement);
    if (sgb_compute(context, &t->result, &t->statement, &settings, &request) != SGB_OK) {
        print_error("%s\n", context->message);
        assert_of_system(context, &t->system, false);
    }
}

static void check_against_emitted(sgb_context *context, const char **cursor, const trial *t,
                                  const sgb_system *ours)
{
    SGB_SCOPED(sgb_system) theirs = {0};
    assert_ok(context, sgb_system_init_like(context, &theirs, ours));
    test_singular_read(context, cursor, &theirs);
    assert_of_system(context, &t->system, test_systems_equal(ours, &theirs));
}

/* Eliminates a random set of variables if `eliminating`, after saturating if `saturating`. */
static void derive(sgb_text *script, trial *t, bool eliminating, bool saturating, const char *order,
                   sgb_random *random)
{
    sgb_context *context = script->context;
    const uint32_t variables = t->system.variables;
    SGB_SCOPED(sgb_text) divisor = {.context = context};
    SGB_SCOPED(sgb_text) gone = {.context = context};
    SGB_SCOPED(sgb_text) kept = {.context = context};
    sgb_text_put(&divisor, "");
    sgb_text_put(&gone, "");
    test_singular_define(script, &t->system, NULL);
    if (saturating) {
        put_random_polynomial(&divisor, variables, 1 + sgb_random_below(random, 2),
                              1 + sgb_random_below(random, 2), random);
        sgb_text_printf(script, "i = saturated(i, %s);\n", divisor.data);
    }
    const uint32_t mask = eliminating ? 1 + sgb_random_below(random, (1U << variables) - 2) : 0;
    for (uint32_t v = 0; v < variables; v++) {
        sgb_text *list = (mask >> v & 1) != 0 ? &gone : &kept;
        sgb_text_printf(list, "%sv(%u)", list->length > 0 ? "," : "", v + 1);
    }
    if (eliminating) {
        sgb_text_printf(script, "i = eliminate(i, product(ideal(%s)));\n", gone.data);
    }
    sgb_text_printf(script, "ring s = %" PRIu64 ", (%s), %s; ideal j = std(imap(r, i));\n",
                    t->system.field.prime, kept.data, strcmp(order, "lex") == 0 ? "lp" : "dp");
    sgb_text_put(script, "emit(j); dim(j); kill s, r;\n");
    compute(context, t, (sgb_request){.kind = SGB_RESULT_BASIS},
            (const char *[]){"eliminate", gone.data, "saturate", divisor.data, "order", order,
                             "format", "json", NULL});
}

static void eliminations_and_saturations_equal_singulars(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {171};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    SGB_SCRATCH trial *trials = NULL;
    assert_ok(context, SGB_NEW(context, &trials, TRIALS));
    sgb_text_put(&script, "LIB \"general.lib\";\n"
                          "proc saturated(ideal a, poly f) {\n"
                          "  ideal b = quotient(a, f);\n"
                          "  while (size(reduce(b, std(a))) > 0) { a = b; b = quotient(a, f); }\n"
                          "  return(a);\n}\n");
    for (uint32_t i = 0; i < TRIALS; i++) {
        draw_system(context, &trials[i].system, i, &random);
        const bool lex = i % 5 == 0 && trials[i].system.variables < 4;
        derive(&script, &trials[i], i % 3 != 0, i % 3 != 1, lex ? "lex" : "grevlex", &random);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    size_t proper = 0;
    for (trial *t = trials; t < trials + TRIALS; t++) {
        const sgb_basis *basis = &t->result.basis;
        check_against_emitted(context, &cursor, t, &basis->polynomials);
        assert_of_system(context, &t->system, basis->has_dimension);
        assert_of_system(context, &t->system,
                         basis->dimension == test_singular_read_number(&cursor));
        proper += basis->dimension >= 0 && basis->polynomials.count > 0;
        trial_clear(t);
    }
    assert_true(proper > TRIALS / 3);
}

/* Reduces a random polynomial, a member of the ideal, and zero. */
static void divide(sgb_text *script, trial *t, bool lex, sgb_random *random)
{
    sgb_context *context = script->context;
    SGB_SCOPED(sgb_text) any = {.context = context};
    SGB_SCOPED(sgb_text) member = {.context = context};
    put_random_polynomial(&any, t->system.variables, 5, 6, random);
    sgb_text_put(&member, "0");
    for (size_t i = 0; i < t->system.count; i++) {
        sgb_text_printf(&member, "+(v(1)+%zu)*(", i);
        sgb_write_polynomial(&member, &t->system, i);
        sgb_text_put(&member, ")");
    }
    const sgb_order order = {.variables = t->system.variables,
                             .tie_break = lex ? SGB_LEX : SGB_GREVLEX};
    test_singular_define(script, &t->system, &order);
    compute(context, t,
            (sgb_request){SGB_RESULT_NORMAL_FORMS, 3,
                          .polynomials = (const char *[]){member.data, "0", any.data}},
            (const char *[]){"order", lex ? "lex" : "grevlex", NULL});
    const sgb_normal_forms *forms = &t->result.forms;
    assert_of_system(context, &t->system, forms->is_zero[0] && forms->is_zero[1]);
    assert_int_equal(forms->nonzero.count, !forms->is_zero[2]);
    sgb_text_printf(script, "size(reduce(%s, std(i)) - (0", any.data);
    if (!forms->is_zero[2]) {
        sgb_text_put(script, "+");
        sgb_write_polynomial(script, &forms->nonzero, 0);
    }
    sgb_text_put(script, "));\n");
}

static void normal_forms_equal_singulars(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {172};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (uint32_t i = 0; i < TRIALS; i++) {
        SGB_SCOPED(trial) t = {0};
        draw_system(context, &t.system, i, &random);
        divide(&script, &t, i % 3 == 0 && t.system.variables < 4, &random);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (uint32_t i = 0; i < TRIALS; i++) {
        assert_int_equal(test_singular_read_number(&cursor), 0);
    }
}

static void dimensions_equal_singulars_and_slices_give_points(void **state)
{
    sgb_context *context = *state;
    sgb_random random = {173};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    SGB_SCRATCH trial *trials = NULL;
    assert_ok(context, SGB_NEW(context, &trials, TRIALS));
    size_t infinite = 0;
    size_t with_points = 0;
    for (uint32_t i = 0; i < TRIALS; i++) {
        trial *t = &trials[i];
        const bool torus = i % 3 == 0;
        draw_system(context, &t->system, i, &random);
        compute(context, t, (sgb_request){.kind = SGB_RESULT_ANSWER},
                (const char *[]){"torus", torus ? "true" : "false", NULL});
        const sgb_answer *answer = &t->result.answer;
        test_check_points(context, &t->system, torus, answer);
        infinite += answer->dimension > 0 && t->system.field.prime > 2;
        with_points += answer->dimension > 0 && t->system.field.prime > 2 && answer->listed > 0;
        test_singular_define(&script, &t->system, NULL);
        sgb_text_printf(&script, "ring s = %" PRIu64 ", (v(1..%u), t), dp; poly f = t;\n",
                        t->system.field.prime, t->system.variables);
        for (uint32_t v = 1; torus && v <= t->system.variables; v++) {
            sgb_text_printf(&script, "f = f * v(%u);\n", v);
        }
        sgb_text_put(&script, "dim(std(imap(r, i) + ideal(f - 1))); kill s, r;\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (trial *t = trials; t < trials + TRIALS; t++) {
        assert_of_system(context, &t->system,
                         t->result.answer.dimension == test_singular_read_number(&cursor));
        trial_clear(t);
    }
    assert_true(infinite > TRIALS / 4 && with_points >= infinite * 9 / 10);
}

static void slices_find_points_where_few_values_have_one(void **state)
{
    static const char *const systems[] = {
        "x,y,z / 65521 / x*y+x+y+1+x^2, z-5", /* the last variable is not free */
        "x,y,z / 65519 / x^2+y^2",            /* only singular points */
        "x,y / 65521 / x^16-y",               /* few values of y have a root */
        "x,y,z / 7 / 0",
        "x,y / 65521 / x+y+1/x+1/y+3",
        "x,y / 2 / x^2+x+y^3+y+x*y+1",
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(systems); i++) {
        SGB_SCOPED(trial) t = {0};
        test_parse_system(context, &t.system, systems[i]);
        compute(context, &t, (sgb_request){.kind = SGB_RESULT_ANSWER}, (const char *[]){NULL});
        assert_of_system(context, &t.system, t.result.answer.listed > 0);
        test_check_points(context, &t.system, sgb_system_is_laurent(&t.system), &t.result.answer);
    }
}

static sgb_status run_request(sgb_context *context, const void *argument)
{
    static const char text[] = "x,y,z\n7\nx*y+x+y^2, x*z-x";
    const sgb_request *request = argument;
    SGB_SCOPED(sgb_statement) statement = {0};
    SGB_SCOPED(sgb_result) result = {0};
    sgb_settings settings = {.options.max_solutions = 9, .runtime.threads = 1};
    if (request->kind == SGB_RESULT_BASIS) {
        settings.ideal = (sgb_ideal_options){.eliminate = "z", .saturate = "x"};
        settings.format = SGB_OUTPUT_JSON;
    }
    SGB_TRY(sgb_system_read_text(context, &statement.system, "text", text, sizeof text - 1));
    sgb_statement_finish(&statement);
    return sgb_compute(context, &result, &statement, &settings, request);
}

static void every_refused_allocation_is_reported(void **state)
{
    (void)state;
    for (sgb_result_kind kind = SGB_RESULT_ANSWER; kind <= SGB_RESULT_NORMAL_FORMS; kind++) {
        test_each_allocation_failure(
            run_request, &(sgb_request){kind, 2, .polynomials = (const char *[]){"x^2*y*z", "0"}});
    }
}

/* The grevlex basis of a polynomial and its derivative has the discriminant in it already. */
static void a_basis_that_eliminates_is_not_computed_again(void **state)
{
    sgb_context *context = *state;
    size_t steps[2];
    for (size_t i = 0; i < 2; i++) {
        SGB_SCOPED(trial) t = {0};
        test_parse_system(context, &t.system,
                          "x,a,b,c,d / 32003 / x^4+d*x^3+c*x^2+b*x+a, 4*x^3+3*d*x^2+2*c*x+b");
        context->journal.step_count = 0;
        compute(
            context, &t, (sgb_request){.kind = SGB_RESULT_BASIS},
            (const char *[]){"algorithm", "classical-f5", "eliminate", i == 0 ? "" : "x", NULL});
        steps[i] = context->journal.step_count;
    }
    assert_true(steps[0] > 0);
    assert_int_equal(steps[1], steps[0]);
}

/* In grevlex the first four polynomials lead with a^5, b^5, c^5 and a^3 b c, and the basis is
 * large. */
static void definitions_are_substituted_before_an_elimination(void **state)
{
    sgb_context *context = *state;
    static const char definitions[] =
        "u-a^5-b^3*c-2, v-b^5-a*c^3+a, w-c^5-a^2*b^2+b, x-a^3*b*c-b^4+c";
    static const char substituted[] = "(a^5+b^3*c+2)+(b^5+a*c^3-a)*(c^5+a^2*b^2-b)-(a^3*b*c+b^4-c)";
    for (int prime = 0; prime <= 65521; prime += 65521) {
        SGB_SCOPED(trial) t = {0};
        SGB_SCOPED(trial) expected = {0};
        SGB_SCOPED(sgb_text) text = {.context = context};
        SGB_SCOPED(sgb_text) other = {.context = context};
        sgb_text_printf(&text, "u,v,w,x,a,b,c / %d / %s, u+v*w-x", prime, definitions);
        sgb_text_printf(&other, "a,b,c / %d / %s", prime, substituted);
        test_parse_system(context, &t.system, text.data);
        test_parse_system(context, &expected.system, other.data);
        compute(context, &expected, (sgb_request){.kind = SGB_RESULT_BASIS},
                (const char *[]){"support", "simplex", NULL});
        compute(context, &t, (sgb_request){.kind = SGB_RESULT_BASIS},
                (const char *[]){"eliminate", "u,v,w,x", NULL});
        assert_true(
            test_systems_equal(&t.result.basis.polynomials, &expected.result.basis.polynomials));
        assert_true(t.result.multiply_adds < 100000);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(eliminations_and_saturations_equal_singulars),
        context_test(definitions_are_substituted_before_an_elimination),
        context_test(a_basis_that_eliminates_is_not_computed_again),
        context_test(normal_forms_equal_singulars),
        context_test(dimensions_equal_singulars_and_slices_give_points),
        context_test(slices_find_points_where_few_values_have_one),
        cmocka_unit_test(every_refused_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
