#include <string.h>

#include "helpers/singular.h"
#include "helpers/test.h"
#include "system/read.h"
#include "system/write.h"

static sgb_status export_text(sgb_text *script, const char *input, const char *language)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_TRY(sgb_system_read_text(script->context, &system, "f", input, strlen(input)));
    return sgb_export_system(script, &system, language);
}

/* Each script is run, and then asked something whose answer is known. */
static void singular_runs_each_script_and_sees_the_system(void **state)
{
    static const struct {
        const char *input, *question;
        long answer;
    } cases[] = {
        {"x,y\n7\nx^2-1, y^3-x", "vdim(std(I))", 6},
        {"x,x2\n7\nx2-3, x^2-x2", "vdim(std(I))", 2},
        {"x\n2\n0", "dim(std(I))", 1},
        {"x,y\n7\n3", "vdim(std(I))", 0},
        {"R,I,std,x[1],\u03b1,var1\n7\nR-1, I-2, std-3, x[1]-4, \u03b1-5, var1^2-R", "vdim(std(I))",
         2},
        {"x,y\n7\nx^-1-2, x*y^(-2)-1", "vdim(std(I))", 2},
        {"x,y\n7\nx^2-x, y^-1-1", "vdim(std(I))", 1},
        {"x,y\n65521\n(x+y+1)^30", "(I[1] == (x+y+1)^30)", 1},
        {"x\n2147483647\nx-2", "(I[1] == x-2) * (char(R) == 2147483647)", 1},
        {"x\n4294967291\n2*x-1", "(reduce(x-2147483646, std(I)) == 0)", 1},
        {"x,y\n0\n(x/2-y-0.1)^20", "(I[1] == (x/2-y-1/10)^20) * (char(R) == 0)", 1},
        {"x\n0\nx^-1-2^70/3", "(reduce(x*number(2)^70-3, std(I)) == 0)", 1},
        {"a,b,c,d,e,f,g,h,j,k\n7\na^100000-b", "deg(I[1])", 100000},
    };
    SGB_SCOPED(sgb_text) script = {.context = *state};
    SGB_SCOPED(sgb_text) output = {.context = *state};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        assert_ok(*state, export_text(&script, cases[i].input, "singular"));
        sgb_text_printf(&script, "print(%s);\nkill R;\n", cases[i].question);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        assert_int_equal(test_singular_read_number(&cursor), cases[i].answer);
    }
}

static void the_other_languages_get_their_own_syntax(void **state)
{
    static const char *const cases[][2] = {
        {"magma", "// var2 is pi.\nR<x,var2> := PolynomialRing(GF(7), 2, \"grevlex\");\n"
                  "I := ideal<R |\n  x^2+6,\n  x*var2>;\n"},
        {"macaulay2", "-- var2 is pi.\nR = ZZ/7[x,var2, MonomialOrder => GRevLex];\n"
                      "I = ideal matrix(R, {{\n  x^2+6,\n  x*var2}});\n"},
        {"sage", "# var2 is pi.\nR.<x,var2> = PolynomialRing(GF(7), 2, order=\"degrevlex\")\n"
                 "I = R.ideal([\n  x^2+6,\n  x*var2])\n"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_text) script = {.context = *state};
        assert_ok(*state, export_text(&script, "x,pi\n7\nx^2-1,pi*x", cases[i][0]));
        assert_string_equal(script.data, cases[i][1]);
    }
    SGB_SCOPED(sgb_text) script = {.context = *state};
    assert_int_equal(export_text(&script, "x\n7\nx", "maple"), SGB_BAD_INPUT);
}

static void each_language_names_the_rationals(void **state)
{
    static const char *const cases[][2] = {{"magma", "PolynomialRing(RationalField(), 1, "},
                                           {"macaulay2", "R = QQ[x, "},
                                           {"sage", "PolynomialRing(QQ, 1, "}};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_text) script = {.context = *state};
        assert_ok(*state, export_text(&script, "x\n0\n0.5-x^2", cases[i][0]));
        assert_true(script.data != NULL && strstr(script.data, cases[i][1]) != NULL &&
                    strstr(script.data, "1/2-x^2") != NULL);
    }
}

static sgb_status export_laurent(sgb_context *context, const void *language)
{
    SGB_SCOPED(sgb_text) script = {.context = context};
    return export_text(&script, "x,yy\n7\nx^-1-yy", language);
}

static void export_survives_each_failed_allocation(void **state)
{
    (void)state;
    test_each_allocation_failure(export_laurent, "sage");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(singular_runs_each_script_and_sees_the_system),
        context_test(the_other_languages_get_their_own_syntax),
        context_test(each_language_names_the_rationals),
        cmocka_unit_test(export_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
