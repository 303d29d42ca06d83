/* Other programs' formats, a prime given from outside, and the warnings. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "system/read.h"
#include "system/write.h"

typedef struct outcome {
    sgb_status status;
    sgb_text written, warnings;
} outcome;

static void outcome_clear(outcome *result)
{
    sgb_text_clear(&result->written);
    sgb_text_clear(&result->warnings);
}

static outcome read_input(sgb_context *context, const char *text, uint32_t prime)
{
    outcome result = {.written.context = context, .warnings.context = context};
    SGB_SCOPED(sgb_system) system = {0};
    sgb_text_put(&result.warnings, "");
    result.status = sgb_system_read(context, &system,
                                    &(sgb_input){"f", text, strlen(text), sgb_prime_field(prime),
                                                 .warnings = &result.warnings});
    if (result.status == SGB_OK) {
        sgb_write_system(&result.written, &system);
        result.status = result.written.status;
    }
    return result;
}

#define CURVES "a,b\n103\na^2+b+96,\na*b+97\n"
#define RING "ring r=103,(a,b),dp;"
#define MQ(field, n, m)                                                                            \
    "Galois Field : " field "\nNumber of variables (n) : " #n "\nNumber of polynomials (m) : " #m  \
    "\nSeed : 0\nOrder : graded reverse lex order\n\n*********************\n"

static const struct {
    const char *text;
    uint32_t prime;
    const char *system;
} readable[] = {
    {"a,b\n0\na^2+b-7, a*b-6", 103, CURVES},
    {"a,b\n103\na^2+b-7, a*b-6", 103, CURVES},
    {"a,b\na^2+b-7,\na*b-6", 103, CURVES},
    {"a,b\n1*a^2+b-7, a*b-6", 103, CURVES},
    {"a,b\n103\n_[1]=a^2+b-7\n_[2]=a*b-6\n", 0, CURVES},
    {"a,b\r\n0\r\nG[1]=2/2a2+b\r\n-7\r\nG[2]=ab-6\r\nG[3]=0", 103, CURVES},
    {"x[1],x[2]\n7\nx[1]=3, x[2]=1", 0, "x[1],x[2]\n7\nx[1]+4,\nx[2]+6\n"},
    {"// x; ideal\nLIB \"a;\\\"b.lib\"; option(redSB);\nring r = 103, (a, b), (dp(1), lp);\n"
     "short = 0; /* ideal\n * j = 1; */ ideal i = a2+b-7, // first\n ab-6;\n"
     "ideal j = std(i); ideal k = j; i = groebner(i); j; if (i == j) { \"i = 2; @\"; } quit; $",
     0, CURVES},
    {"ring r=0,(a,b),lp; poly f=a2+b; poly g=f-7; ideal I=ideal(g,(f-b)/a*b-6)", 103, CURVES},
    {"ring r=(ZZ/103)[a,b]; ideal I; I[1]=a^2+b-7; I[2]=ab-6; I[2];", 0, CURVES},
    {"ring r=(integer,103),(a,b),dp; ideal I; I=a^2+b-7,ab-6;", 0, CURVES},
    {"ring r; ideal i=2x2yx+z0;", 0, "x,y,z\n32003\n2*x^3*y+1\n"},
    {"ring r=7,(e,ab,a,b),dp; ideal i=2e3-2e+3,ab,ba;", 0, "e,ab,a,b\n7\n2*e^3+5*e+3,\nab,\na*b\n"},
    {"ring r=7,(x(1..2)(2..1),y(3)),dp; ideal i=x(2)(1)*y(3);", 0,
     "x(1)(2),x(1)(1),x(2)(2),x(2)(1),y(3)\n7\nx(2)(1)*y(3)\n"},
    {" 2\n a**2 + b\n - 7;\n a*b - 6;\n\nTITLE : 1.5 \xff; curves\n== 1 ==", 103, CURVES},
    {"2 3\n1.5*z+.25E+1*y^2-1.E-1;\n20.00e-1*x+0.0;", 7, "z,y,x\n7\n5*z+6*y^2+2,\n2*x\n"},
    {"1\n1.0*x+3.00E0;", 2, "x\n2\nx+1\n"},
    {"<?xml version=\"1.0\"?>\n<INTPS by=\"#1\">\n<!-- <poly>1</poly> -> - -->\n<vars>a,\n b</vars>"
     "<parameters/><basis>\n<poly>\na^2+b-7\n</poly><poly>a*b-6</poly>\n</basis>"
     "<Comment>50% of $1.5</Comment></INTPS>\n",
     103, CURVES},
    {"<ModPS><basedomain>GF(103)</basedomain><vars>a,b</vars><basis><poly>a^2+b-7</poly>"
     "<poly>a*b-6</poly></basis></ModPS>",
     0, CURVES},
    {"a,b\n0\n0.5*a^2+b-7, a*b-.6e1", 103, "a,b\n103\n52*a^2+b+96,\na*b+97\n"},
    {"x,y\n0\n.5x-1.25E-3*y+2e3, -x+3/-6*y = 4//8", 0,
     "x,y\n0\n1/2*x-1/800*y+2000,\n-x-1/2*y-1/2\n"},
    {"x,y\n0\n(x/2-y/3)^2*36, x/3+x/6-x/2, x-x+y+x, (2/3*x)^-2", 0,
     "x,y\n0\n9*x^2-12*x*y+4*y^2,\nx+y,\n9/4*x^-2\n"},
    {"x\n0\n2^64*x+1234567890\\\n1234567890.12\\\n5, (-1)^2147483647+0e999999999+0^0*x", 0,
     "x\n0\n18446744073709551616*x+98765431209876543121/8,\n-1+x\n"},
    {"a,e\n0\n_[1]=1/2a2e-2e3+0.25", 0, "a,e\n0\n1/2*a^2*e-2*e^3+1/4\n"},
    {"ring r=QQ,(x(1..2)),dp; poly f=x(1)/3; ideal i=f^2-1.5*x(2);", 0,
     "x(1),x(2)\n0\n1/9*x(1)^2-3/2*x(2)\n"},
    {"1\n1.5E-1*x**2-2;", 0, "x\n0\n3/20*x^2-2\n"},
    {"<INTPS><vars>x</vars><basis><poly>0.1*x-7</poly></basis></INTPS>", 0, "x\n0\n1/10*x-7\n"},
    {MQ("GF(31)", 3, 2) "1 2 3 4 5 6 7 8 9 10 ;\n0 31 0 0 0 0 0 0 1 30 ;\n", 0,
     "x1,x2,x3\n31\nx1^2+2*x1*x2+3*x2^2+4*x1*x3+5*x2*x3+6*x3^2+7*x1+8*x2+9*x3+10,\nx3+30\n"},
};

static void each_format_gives_its_system(void **state)
{
    for (size_t i = 0; i < SGB_COUNT_OF(readable); i++) {
        SGB_SCOPED(outcome) result = read_input(*state, readable[i].text, readable[i].prime);
        assert_ok(*state, result.status);
        assert_string_equal(result.written.data, readable[i].system);
        assert_string_equal(result.warnings.data, "");
    }
}

static void what_is_unclear_or_unread_is_refused_with_the_cause(void **state)
{
    sgb_context *context = *state;
    static const struct {
        const char *text;
        uint32_t prime;
        const char *place, *cause;
    } cases[] = {
        {"x\n0\nx/(1-1.0)", 0, "f:3:3:", "division by zero"},
        {"x,e\n0\nx+2e-3", 0, "f:3:3:", "ambiguous"},
        {"x,E3x\n0\n1.5E3x", 0, "f:3:1:", "ambiguous"},
        {"x\n0\n1.5.2", 0, "f:3:1:", "stray"},
        {"x\n0\nx 1.5", 0, "f:3:3:", "missing"},
        {"x\n7\nx+1.5", 0, "f:3:3:", "modulo a prime"},
        {"x\nx-1", 0, "f:2:1:", "--prime"},
        {"x\n7\nx", 11, "f:2:1:", "is 7, but --prime is 11"},

        {"x\n0\nx/14", 7, "f:3:3:", "denominator"},
        {"a\n7\n_[1]=a\n_[3]=a", 0, "f:4:1:", "_[2]="},
        {"x1,x2\n7\nx[1]=3\nx[2]=4", 0, "f:3:1:", "unknown variable"},
        {RING "ideal i=3a^2;", 0, "f:1:31:", "ambiguous"},
        {RING "ideal i=ab^2;", 0, "f:1:31:", "ambiguous"},
        {RING "ideal i=3/2^2*a;", 0, "f:1:32:", "ambiguous"},
        {RING "ideal i=a/2b;", 0, "f:1:32:", "ambiguous"},
        {RING "ideal i=a/2/3;", 0, "f:1:32:", "ambiguous"},
        {RING "ideal i=a/b;", 0, "f:1:21:", "remainder"},
        {RING "ideal i=ac;", 0, "f:1:29:", "unknown variable 'ac'"},
        {RING "ideal i=a;\nideal j=b;", 0, "f:2:1:", "second ideal"},
        {RING "ideal i=a;\nideal j=i+b;", 0, "f:2:1:", "second ideal"},
        {RING "ideal i=a;\ni=i,b;", 0, "f:2:1:", "changes the ideal"},
        {RING "ideal i=a;\ni[1]=b;", 0, "f:2:1:", "changes the ideal"},
        {RING "ideal i;for(k=1;k<3;k++){\ni[k]=b;}", 0, "f:2:1:", "changes the ideal"},
        {RING "poly f=a;\nf=b;ideal i=f;", 0, "f:2:1:", "not run"},
        {RING "\nqring q=std(a);ideal i=b;", 0, "f:2:1:", "not run"},
        {"ring r=(7,t),x,dp;ideal i=x;", 0, "f:1:9:", "extension of GF(7)"},
        {"ring r=real,x,dp;ideal i=x;", 0, "f:1:8:", "finite field"},
        {"ring r=integer,x,dp;ideal i=x;", 7, "f:1:16:", "finite field"},
        {"ring r=0,e,dp;ideal i=1.0e2;", 0, "f:1:23:", "ambiguous"},
        {RING "\x1b[0m", 0, "f:1:21:", "the byte 0x1B"},
        {"// a title\nx\n7\nx", 0, "f:2:1:", "'#'"},
        {"1\nx-i;", 0, "f:2:3:", "Q has none; give --prime"},
        {"2\nx-1;\n", 7, "f:3:1:", "ends after 1"},
        {"2\nx-1, y;", 7, "f:2:4:", "';'"},
        {"1\nx^1.5;", 7, "f:2:3:", "integer exponent"},
        {"1\nx-0.1;", 5, "f:2:3:", "denominator"},
        {"1\nx-i;", 7, "f:2:3:", "1 modulo 4"},
        {"<INTPS><vars>x</vars><basis><poly>x</poly>", 7, "f:1:43:", "ends here"},
        {"<INTPS><vars>x</vars><basis>x</basis></INTPS>", 7, "f:1:29:", "<poly>"},
        {"<INTPS><parameters>a</parameters></INTPS>", 7, "f:1:8:", "parameters"},
        {"<FREEALGEBRA><vars>x</vars></FREEALGEBRA>", 7, "f:1:", "INTPS or a ModPS"},
        {MQ("GF(2)[x] / x^8 + x^4 + x^3 + x^2 + 1", 1, 1) "100 0 1 ;", 0,
         "f:8:1:", "3 hexadecimal coefficients"},
        {MQ("GF(256)", 1, 1) "1 0 1 ;", 0, "f:1:16:", "needs a modulus"},
        {MQ("GF(2)", 1, 1) "1 0 ;", 0, "f:8:5:", "3 decimal coefficients"},
        {MQ("GF(2)", 1, 1) "1 0 1 1 ;", 0, "f:8:7:", "3 decimal coefficients"},
        {MQ("GF(2)", 1, 1) "1 0 1 ;\n1 1 1 ;", 0, "f:9:1:", "no more polynomials"},
        {"restart;\nwith(Groebner):\nF := [x-1]:", 7, "f:1:1:", "Maple source"},
        {"F := [x-1]:", 0, "f:1:1:", "Maple or Magma source"},
        {"// c\nP<x> := PolynomialRing(GF(7), 1);", 0, "f:1:1:", "like Magma source"},
        {"-- c\nR = ZZ/7[x]\nI = ideal(x-1)", 0, "f:1:1:", "Macaulay2 source"},
        {"R = GF(7)[x]\nI = ideal(x-1)", 0, "f:1:1:", "Macaulay2 source"},
        {"R = PolynomialRing(GF(7), 'x')", 0, "f:1:1:", "Sage source"},
        {"# made with(Groebner)\nx y\n7\nx", 0, "f:2:3:", "between commas"},
        {"BZh91AY&SY\x81", 0, "f:1:1:", "compressed file (bzip2)"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(outcome) result = read_input(context, cases[i].text, cases[i].prime);
        if (result.status != SGB_BAD_INPUT ||
            strncmp(context->message, cases[i].place, strlen(cases[i].place)) != 0 ||
            strstr(context->message, cases[i].cause) == NULL) {
            fail_msg("%s\ngave \"%s\", not %s %s", cases[i].text,
                     result.status == SGB_OK ? result.written.data : context->message,
                     cases[i].place, cases[i].cause);
        }
    }
}

#define LONG "12345*a^9*b+12345*a^8*b+12345*a^7*b+12345*a^6*b+12345*a^5*b"

static void a_warning_names_its_line(void **state)
{
    static const char *const cases[][2] = {
        {"a,b\n13\na^2+b-7\n-a*b+6", "f:4:1: warning: this line is read as part"},
        {"a,b\n13\n[a^2\n +b]", "f:4:2:"},
        {"a,b\n13\n" LONG "+1\n-a+2", "f:4:1:"},
        {"a,b\n13\n" LONG "\n+a,\n" LONG "\n+a,\n" LONG "\n+a+1\n-b+1", "f:9:1:"},
        {"a,b\n13\na+1\n-b+1\n-a*b+1\n-a^2+1", "f:4:1:"},
        {"a,b\n13\n" LONG "\n-a+2", NULL},
        {"a,b\n13\na^2\n+b\n-7,\na*b\n-6", NULL},
        {"a,b\n13\na^2+b-7\n  -a*b+6", NULL},
        {"a,b\n13\na^2+b-7\\\n-a*b+6", NULL},
        {"a,b\n13\na^2+b-7-\na*b+6,\n-a,\n-b =\n-1", NULL},
        {"ring r=13,x,ds;ideal i=x;", "f:1:13: warning: this local ordering"},
        {"1\nx+(1+2*I)*i;", "f:2:8: warning: i is read as 5,"},
        {"1\nx+y;", "f:1:1: warning: this line announces 1 unknowns"},
        {"1\nx;\nx-1;", "f:3:1: warning: this line is not read"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(outcome) result = read_input(*state, cases[i][0], 13);
        assert_ok(*state, result.status);
        const char *wanted = cases[i][1] != NULL ? cases[i][1] : "";
        if (strncmp(result.warnings.data, wanted, SGB_MAX(strlen(wanted), 1)) != 0) {
            fail_msg("%s\nwarned \"%s\", not \"%s\"", cases[i][0], result.warnings.data, wanted);
        }
    }
}

static void our_exports_read_back_or_are_named(void **state)
{
    sgb_context *context = *state;
    static const char *const languages[][2] = {
        {"magma", "like Magma"}, {"macaulay2", "like Macaulay2"}, {"sage", "like Sage"}};
    static const char *const systems[] = {CURVES, "x\n4294967291\nx^40000+2\n", "x\n2\n0\n"};
    for (size_t i = 0; i < SGB_COUNT_OF(systems); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_parse_system(context, &system, systems[i]);
        SGB_SCOPED(sgb_text) script = {.context = context};
        assert_ok(context, sgb_export_system(&script, &system, "singular"));
        SGB_SCOPED(outcome) result = read_input(context, script.data, 0);
        assert_ok(context, result.status);
        assert_string_equal(result.written.data, systems[i]);
        for (size_t j = 0; j < SGB_COUNT_OF(languages); j++) {
            script.length = 0;
            assert_ok(context, sgb_export_system(&script, &system, languages[j][0]));
            SGB_SCOPED(outcome) refused = read_input(context, script.data, 0);
            assert_int_equal(refused.status, SGB_BAD_INPUT);
            assert_non_null(strstr(context->message, languages[j][1]));
        }
    }
}

/* Singular prints one random ideal over Q twice: with short monomials, and with '*' and '^'. */
static void short_monomials_mean_what_singular_means(void **state)
{
    SGB_SCOPED(sgb_text) script = {.context = *state};
    SGB_SCOPED(sgb_text) output = {.context = *state};
    sgb_text_put(&script, "ring q = 0, (e,x,E), dp; ideal j = 0");
    sgb_random random = {1};
    for (size_t i = 0; i < 300; i++) {
        const int numerator = (int)sgb_random_below(&random, 9) - 4;
        sgb_text_printf(&script, "%c(%d/%u)", i % 6 == 5 ? ',' : '+', numerator,
                        1 + sgb_random_below(&random, 3));
        for (const char *name = "exE"; *name != '\0'; name++) {
            const uint32_t root = sgb_random_below(&random, 5);
            sgb_text_printf(&script, "*%c^%u", *name, root * root * root / 5);
        }
    }
    sgb_text_put(&script, "; short = 1; \"e,x,E\"; j; \"@e,x,E\"; short = 0; string(j);\n");
    test_singular_run(&script, &output);
    char *second = strchr(output.data, '@');
    assert_non_null(second);
    *second++ = '\0';
    assert_null(strchr(output.data, '*'));
    SGB_SCOPED(outcome) listed = read_input(*state, output.data, 65521);
    assert_ok(*state, listed.status);
    SGB_SCOPED(outcome) plain = read_input(*state, second, 65521);
    assert_ok(*state, plain.status);
    assert_string_equal(listed.written.data, plain.written.data);
}

static sgb_status read_case(sgb_context *context, const void *index)
{
    const char *text = readable[*(const size_t *)index].text;
    SGB_SCOPED(sgb_system) system = {0};
    return sgb_system_read(
        context, &system,
        &(sgb_input){"f", text, strlen(text),
                     .field = sgb_prime_field(readable[*(const size_t *)index].prime)});
}

static void each_reader_survives_each_failed_allocation(void **state)
{
    (void)state;
    for (size_t i = 0; i < SGB_COUNT_OF(readable); i++) {
        test_each_allocation_failure(read_case, &i);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(each_format_gives_its_system),
        context_test(what_is_unclear_or_unread_is_refused_with_the_cause),
        context_test(a_warning_names_its_line),
        context_test(our_exports_read_back_or_are_named),
        context_test(short_monomials_mean_what_singular_means),
        cmocka_unit_test(each_reader_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
