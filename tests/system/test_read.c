#include <flint/flint.h>
#include <flint/ulong_extras.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/random.h"
#include "helpers/test.h"
#include "system/read.h"
#include "system/write.h"

static void assert_reads_as(sgb_context *context, const char *input, size_t length,
                            const char *expected)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) text = {.context = context};
    assert_ok(context, sgb_system_read_text(context, &system, "f", input, length));
    sgb_write_system(&text, &system);
    assert_string_equal(text.data, expected);
}

static void each_expression_has_its_value(void **state)
{
    static const char *const cases[][2] = {
        {"0, x-3, 11*y, y-x", "x+8,\ny+10*x"},
        {"0", "0"},
        {"[]", "0"},
        {"5*x+1-3*x", "2*x+1"},
        {"x*y*x-8, y*x", "x^2*y+3,\nx*y"},
        {"x/3-1, 1/2*y-1, 6/2/3*x, x/(1+2), x/-1", "4*x+10,\n6*y+10,\nx,\n4*x,\n10*x"},
        {"-(x-1)^2, 2*(y-(x+1))", "10*x^2+2*x+10,\n2*y+9*x+9"},
        {"-x^2, (-x)^2, --x, y+-x, y*-x, +x", "10*x^2,\nx^2,\nx,\ny+10*x,\n10*x*y,\nx"},
        {"x-100000000000000000000, 99999999999999999999999999999999999999999*x", "x+10,\n9*x"},
        {"x^-1-2, x*y^(-2)-1, x/y, (2*x*y)^-2, y^{-3}",
         "x^-1+9,\nx*y^-2+10,\nx*y^-1,\n3*x^-2*y^-2,\ny^-3"},
        {"x^0, 0^0*y, (x+y)^0, x*x^-1*y, 2^10*x, x^007", "1,\ny,\n1,\ny,\nx,\nx^7"},
        {"x**2, x ^ 2, x ** -1, 2**3*x", "x^2,\nx^2,\nx^-1,\n8*x"},
        {"x^2 = y+1, x == 3, 0 = -x", "x^2+10*y+10,\nx+8,\nx"},
        {"3x, 3x^2y, 2(x+1), (x+1)(x-1), (x+1)y", "3*x,\n3*x^2*y,\n2*x+2,\nx^2+10,\nx*y+y"},
        {"(x+y)^11, (x-x)*y+1, (x+y-y)^-1", "x^11+y^11,\n1,\nx^-1"},
        {"x+y-x, y+x-x+x, x-x", "y,\ny+x"},
        {"5//3*x, (1//2)*y, x^2//3, 1//2//3", "9*x,\n6*y,\n4*x^2,\n2"},
        {"(x+1, y)", "x+1,\ny"},
        {"((x+1)*y = 2,)", "x*y+y+9"},
        {"(x = 2)", "x+9"},
        {"(x+1)*(y), (y)", "x*y+y,\ny"},
        {"1\\\n2*x^1\\\r\n    0+y\\\n+1", "x^10+y+1"},
        {"x^2147483647*y^-2147483647", "x^2147483647*y^-2147483647"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        char input[200];
        char expected[200];
        snprintf(input, sizeof input, "x,y\n11\n%s\n", cases[i][0]);
        snprintf(expected, sizeof expected, "x,y\n11\n%s\n", cases[i][1]);
        assert_reads_as(*state, input, strlen(input), expected);
    }
}

static void each_layout_reads_as_the_clean_file(void **state)
{
    static const char *const cases[] = {
        "x,y\r\n7\r\nx^2-1,\r\nx*y-2\r\n",
        "x,y\r7\rx^2-1,\rx*y-2\r",
        "\xef\xbb\xbfx,y\n7\nx^2-1,\nx*y-2",
        "\n\nx , y\n\n 7 \n\nx^2-1,\n\n\nx*y-2\n\n\x1a",
        "x,\ty\n7\nx^2\u00a0\u2212\u202f1,\tx\u00b7y \u2013 2\n",
        "# A title, 1\nx,y # names\n7 # \xe9 is Latin-1\n# x+1,\nx^2-1, # +y\nx*y-2 #",
        "x,\ny,\n7,\nx^2-1,\nx*y-2,\n",
        "x,y\n7\nx\n^\n2\n-1\n,x*\\\ny\n-\n2",
        "x,y\n7\n[x^2-1,\nx*y-2]:\n",
        "[x, y]\n7\n{x^2-1, x*y-2,};",
        "(x, y)\n7\n(x^2-1,\n x*y-2);",
        "x,y;\n7;\nx^2-1;\nx*y-2;\n",
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        assert_reads_as(*state, cases[i], strlen(cases[i]), "x,y\n7\nx^2+6,\nx*y+5\n");
    }
}

static void names_may_be_prefixes_subscripted_or_not_ascii(void **state)
{
    const char *input = "a,ab,a_1,A,x[3],x(3),x[1, 2],x(1)(2),y_{4},\u03b1,z'\n7\n"
                        "ab-a*a_1+A,2x[3]x(3)+x[1,2]*x[ 1 ,2 ],x(1)(2)-y_{4}*\u03b1^2+z'";
    assert_reads_as(*state, input, strlen(input),
                    "a,ab,a_1,A,x[3],x(3),x[1,2],x(1)(2),y_{4},\u03b1,z'\n7\n"
                    "ab+6*a*a_1+A,\n2*x[3]*x(3)+x[1,2]^2,\nx(1)(2)+6*y_{4}*\u03b1^2+z'\n");
}

static void put_unit(sgb_text *text, uint32_t value, size_t unit, bool big_endian)
{
    for (size_t i = 0; i < unit; i++) {
        sgb_text_append(text, &(char){(char)(value >> 8 * (big_endian ? unit - 1 - i : i))}, 1);
    }
}

/* The name is U+1D465, a surrogate pair in UTF-16, and the file spans many windows. */
static void utf16_and_utf32_read_with_or_without_a_mark(void **state)
{
    for (unsigned form = 0; form < 8; form++) {
        const size_t unit = form & 1 ? 2 : 4;
        const bool big_endian = form & 2;
        SGB_SCOPED(sgb_text) text = {.context = *state};
        put_unit(&text, form & 4 ? 0xfeff : ' ', unit, big_endian);
        for (size_t i = 0; i <= 20000; i++) {
            for (const char *c = i == 0 ? "y,@\r\n65521\r\n" : "+1*@"; *c != '\0'; c++) {
                if (*c == '@' && unit == 2) {
                    put_unit(&text, 0xd835, unit, big_endian);
                }
                put_unit(&text,
                         *c != '@'   ? (uint32_t)*c
                         : unit == 2 ? 0xdc65
                                     : 0x1d465,
                         unit, big_endian);
            }
        }
        assert_reads_as(*state, text.data, text.length, "y,\U0001d465\n65521\n20000*\U0001d465\n");
        SGB_SCOPED(sgb_system) system = {0};
        assert_int_equal(sgb_system_read_text(*state, &system, "f", text.data, text.length - 1),
                         SGB_BAD_INPUT);
    }
}

static void assert_refused(sgb_context *context, const char *input, sgb_status status,
                           const char *place, const char *cause)
{
    SGB_SCOPED(sgb_system) system = {0};
    if (sgb_system_read_text(context, &system, "f", input, strlen(input)) != status ||
        strncmp(context->message, place, strlen(place)) != 0 ||
        strstr(context->message, cause) == NULL) {
        fail_msg("%.80s\ngave \"%s\", not %s %s", input, context->message, place, cause);
    }
}

static void an_error_names_its_line_column_and_cause(void **state)
{
    static const char *const cases[][3] = {
        {"", "f:1:1:", "variables"},
        {"My system\nx\n7\nx", "f:1:4:", "'#'"},
        {"7\nx\nx", "f:3:1:", "variables"},
        {"x,y,x\n7\nx", "f:1:5:", "'x' is declared twice"},
        {"x,y\nx-1", "f:2:1:", "characteristic"},
        {"x,y\n2*x-1", "f:2:2:", "characteristic alone"},
        {"x\n7,919\nx", "f:2:3:", "characteristic alone"},
        {"x\n15\nx-1", "f:2:1:", "not prime; the supported fields are"},
        {"x\n1\nx-1", "f:2:1:", "not prime"},
        {"x\n18446744073709551615\nx-1", "f:2:1:", "too large"},
        {"x\n18446744073709551623\nx-1", "f:2:1:", "too large"},
        {"x\n7\n", "f:3:1:", "a polynomial"},
        {"x\n11\nx/22-1", "f:3:3:", "11 divides this denominator"},
        {"x\n11\nx/(x-x)", "f:3:3:", "division by zero"},
        {"x\n11\n1/(x+1)", "f:3:3:", "denominator"},
        {"x,y\n7\nx-z, y", "f:3:3:", "unknown variable 'z'"},
        {"x,y\n7\nX-1", "f:3:1:", "did you mean 'x'"},
        {"\u03b1\n7\n\u0391", "f:3:1:", "did you mean '\u03b1'"},
        {"x,y\n7\nxy-1", "f:3:1:", "'*' missing after 'x'"},
        {"x\n7\nx(3)", "f:3:1:", "'*' missing after 'x'"},
        {"x\n7\nx(x+1)", "f:3:2:", "not a function"},
        {"x,y\r\n7\r\nx-1\r\ny-1", "f:4:1:", "a comma between polynomials"},
        {"x,y\r7\rx=1\r-y=1", "f:4:3:", "comma missing"},
        {"x\n7\n3 x", "f:3:3:", "an operator"},
        {"x\n7\n1/2x", "f:3:4:", "ambiguous"},
        {"x\n7\nx-1 //2", "f:3:5:", "comment with '#'"},
        {"x\n7\nx-1// one", "f:3:4:", "comment with '#'"},
        {"x\n7\n1/2//3", "f:3:4:", "ambiguous"},
        {"x\n7\n(x, x)*2", "f:3:7:", "nothing after"},
        {"x\n7\n12\\\n 34+?", "f:4:5:", "'?'"},
        {"x12\n7\nx1\\\r2+?", "f:4:3:", "'?'"},
        {"x\n7\nx^2^3", "f:3:4:", "ambiguous"},
        {"e3\n7\n2e3", "f:3:1:", "scientific"},
        {"e\n7\n2e-3", "f:3:1:", "scientific"},
        {"x1\n7\n0x1", "f:3:1:", "hexadecimal"},
        {"x\n7\n1.5*x", "f:3:1:", "fraction"},
        {"x\n7\nx^(1/2)", "f:3:5:", "integer exponent"},
        {"x\n7\nx^x", "f:3:3:", "integer exponent"},
        {"x\n7\nx\u00b2", "f:3:2:", "x^2"},
        {"x\n7\n2*(x+1,\nx", "f:3:3:", "never closed"},
        {"x\n7\nx+1)", "f:3:4:", "found ')'"},
        {"x\n7\nx+", "f:3:3:", "ends here"},
        {"x\n7\nx,,x", "f:3:3:", "found ','"},
        {"x\n7\n[x", "f:3:3:", "closes the list"},
        {"x\n7\n[x] x", "f:3:5:", "nothing after"},
        {"\xef\xbb\xbf\u03b1,\u03b2,$", "f:1:5:", "'$'"},
        {"x\n7\nx\u2212\xa0 1", "f:3:3:", "UTF-8"},
        {"\x1f\x8b\x08\x08", "f:1:1:", "compressed"},
        {"x,y\n7\n2*x+3*y+1,\n4*x+5*y+1,\n6*x+2*y+?", "f:5:9:", "'?'"},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        assert_refused(*state, cases[i][0], SGB_BAD_INPUT, cases[i][1], cases[i][2]);
    }
}

static void repeat(sgb_text *text, const char *piece, size_t times)
{
    for (size_t i = 0; i < times; i++) {
        sgb_text_put(text, piece);
    }
}

static void each_limit_is_refused_by_name(void **state)
{
    sgb_context *context = *state;
    assert_refused(context, "x\n7\nx^2147483648", SGB_LIMIT, "f:3:3:", "exponent");
    assert_refused(context, "x\n7\nx^2147483647*x", SGB_LIMIT, "f:3:1:", "exponent");
    assert_refused(context, "x\n7\n(x^65536)^65536", SGB_LIMIT, "f:3:1:", "exponent");
    assert_refused(context, "x\n7\n(x^2147483647+1)^2", SGB_LIMIT, "f:3:1:", "exponent");
    assert_refused(context, "x,y\n65521\n(x+y+1)^2000000000", SGB_LIMIT, "f:3:1:", "expanding");

    for (size_t depth = SGB_MAX_NESTING; depth <= SGB_MAX_NESTING + 1; depth++) {
        SGB_SCOPED(sgb_text) text = {.context = context};
        sgb_text_put(&text, "x\n7\n");
        repeat(&text, "(", depth);
        sgb_text_put(&text, "x+1");
        repeat(&text, ")", depth);
        if (depth == SGB_MAX_NESTING) {
            assert_reads_as(context, text.data, text.length, "x\n7\nx+1\n");
        } else {
            assert_refused(context, text.data, SGB_LIMIT, "f:3:1001:", "nested");
        }
    }
    SGB_SCOPED(sgb_text) text = {.context = context};
    repeat(&text, "x", SGB_MAX_NAME_BYTES + 1);
    assert_refused(context, text.data, SGB_LIMIT, "f:1:1:", "name");
    text.length = 0;
    for (size_t i = 0; i <= SGB_MAX_VARIABLES; i++) {
        sgb_text_put(&text, i > 0 ? ",x" : "x");
        sgb_text_put_number(&text, i);
    }
    assert_refused(context, text.data, SGB_LIMIT, "f:1:", "more variables");
}

static void primes_are_told_as_flint_tells_them(void **state)
{
    (void)state;
    static const uint64_t starts[] = {0,
                                      65000,
                                      UINT64_C(65521) * 65521 - 500,
                                      UINT32_MAX - 500,
                                      UINT64_C(3825123056546413051) - 500,
                                      UINT64_MAX - 1000};
    for (size_t i = 0; i < SGB_COUNT_OF(starts); i++) {
        for (uint64_t n = starts[i]; n < starts[i] + 1000; n++) {
            assert_int_equal(sgb_is_prime(n), n_is_prime(n));
        }
    }
    flint_cleanup();
}

/* Most terms take the fast path, with coefficients of every length, across many windows. */
static void repeated_monomials_keep_their_own_coefficients(void **state)
{
    static const char *const monomials[] = {"x", "xx", "x*xx", "x^2*xx^123",
                                            "x^-1234567*xx^7654321"};
    const uint32_t prime = 4294967291;
    SGB_SCOPED(sgb_text) input = {.context = *state};
    SGB_SCOPED(sgb_text) expected = {.context = *state};
    sgb_text_printf(&input, "x,xx\n%u\n", prime);
    sgb_text_put(&expected, input.data);
    sgb_random random = {1};
    for (size_t i = 0; i < 50000; i++) {
        const size_t place = i % SGB_COUNT_OF(monomials);
        const uint64_t number =
            2 + (sgb_random_next(&random) >> (1 + sgb_random_below(&random, 63)));
        const bool minus = sgb_random_below(&random, 2) == 1;
        const char *blank = sgb_random_below(&random, 4) == 0 ? " " : "";
        const char *separator = i > 0 && place == 0 ? ",\n" : "";
        sgb_text_printf(&input, "%s%s%c%s%" PRIu64 "%s*%s", separator, blank, minus ? '-' : '+',
                        blank, number, blank, monomials[place]);
        sgb_text_printf(&expected, "%s%" PRIu64 "*%s", place > 0 ? "+" : separator,
                        minus ? prime - number % prime : number % prime, monomials[place]);
    }
    sgb_text_put(&expected, "\n");
    assert_reads_as(*state, input.data, input.length, expected.data);
}

/* Multiplying it out costs more than a short text may spend. */
static void a_long_sum_in_parentheses_is_within_the_limits(void **state)
{
    enum {
        TERMS = 1000000
    };
    SGB_SCOPED(sgb_text) text = {.context = *state};
    sgb_text_put(&text, "x\n7\n2*(1");
    for (size_t i = 1; i < TERMS; i++) {
        sgb_text_put(&text, "+x^");
        sgb_text_put_number(&text, i);
    }
    sgb_text_put(&text, ")");
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(*state, sgb_system_read_text(*state, &system, "f", text.data, text.length));
    assert_int_equal(system.term_count, TERMS);
}

/* Each spans many windows: the look-ahead for a tuple, and a number that is folded every 7 digits.
 * The sum of the digits is the number's residue modulo 3. */
static void tuples_and_folds_are_read_across_windows(void **state)
{
    SGB_SCOPED(sgb_text) text = {.context = *state};
    sgb_text_put(&text, "x\n3\n(");
    repeat(&text, "+x\n", 30001);
    sgb_text_put(&text, ",");
    repeat(&text, "1000000\\\r\n", 30001);
    sgb_text_put(&text, "1*x)");
    assert_reads_as(*state, text.data, text.length, "x\n3\nx,\n2*x\n");
}

static void one_polynomial_is_appended_in_a_given_ring(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(context, sgb_system_init(context, &system, SGB_GF(7), 2, (const char *[]){"x", "y"}));
    static const char *const good[] = {"x*y+8", "y^5-y^5", "1+x*y = x/2 # note"};
    for (size_t i = 0; i < SGB_COUNT_OF(good); i++) {
        assert_ok(context,
                  sgb_polynomial_read_text(context, &system, "p", good[i], strlen(good[i])));
    }
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_write_system(&text, &system);
    assert_string_equal(text.data, "x,y\n7\nx*y+1,\n1+x*y+3*x\n");
    assert_int_equal(system.monomials.count, 3);

    static const char *const bad[] = {"", "x, y", "z", "x y"};
    for (size_t i = 0; i < SGB_COUNT_OF(bad); i++) {
        SGB_SCOPED(sgb_system) one = {0};
        assert_ok(context, sgb_system_init_like(context, &one, &system));
        assert_int_equal(sgb_polynomial_read_text(context, &one, "p", bad[i], strlen(bad[i])),
                         SGB_BAD_INPUT);
        assert_memory_equal(context->message, "p:1:", 4);
    }
}

static void monomials_that_cancel_leave_the_support(void **state)
{
    const char *input = "x,y\n7\nx^-1+y-x^-1, 7*x^2+(x+y)*(x-y)+y^2";
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(*state, sgb_system_read_text(*state, &system, "f", input, strlen(input)));
    assert_int_equal(system.monomials.count, 2);
    assert_false(sgb_system_is_laurent(&system));
}

static sgb_status read_support(sgb_context *context, const char *input, sgb_text *listed)
{
    char path[] = "/tmp/sparsegb-support-XXXXXX";
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(sgb_system_init(context, &system, SGB_GF(7), 2, (const char *[]){"x", "y"}));
    const int file = mkstemp(path);
    assert_int_equal(write(file, input, strlen(input)), strlen(input));
    close(file);
    const sgb_status status = sgb_support_read_file(context, &support, &system, path);
    unlink(path);
    SGB_TRY(status);
    for (uint32_t i = 0; i < support.count; i++) {
        sgb_write_monomial(listed, sgb_monomials_at(&support, i), system.names);
        sgb_text_put(listed, " ");
    }
    return listed->status;
}

static void a_support_is_a_list_of_monomials_or_a_system(void **state)
{
    static const char *const cases[][2] = {
        {"1, x*y, y^-2, y*x", "1 x*y y^-2 "},
        {"x\ny\n1\n# more\nx^2,\n", "x y 1 x^2 "},
        {"[x, y^2]\n", "x y^2 "},
        {"y,x\n11\n7*x*y+1, x^2", "x*y 1 x^2 "},
        {"x,y\n0\n7*x+y/2", "y "},
        {"", NULL},
        {"x+y", NULL},
        {"2*x", NULL},
        {"x y", NULL},
        {"z", NULL},
        {"[x", NULL},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_text) listed = {.context = *state};
        const sgb_status status = read_support(*state, cases[i][0], &listed);
        if (cases[i][1] == NULL) {
            assert_int_equal(status, SGB_BAD_INPUT);
        } else {
            assert_ok(*state, status);
            assert_string_equal(listed.data, cases[i][1]);
        }
    }
}

static void a_file_that_cannot_be_read_says_why(void **state)
{
    sgb_context *context = *state;
    static const char *const cases[][2] = {
        {"/nonexistent/f", "No such file"}, {"/", "directory"}, {"/dev/zero", "text file"}};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        assert_int_equal(sgb_system_read_file(context, &system, cases[i][0]), SGB_BAD_INPUT);
        assert_non_null(strstr(context->message, cases[i][1]));
    }
}

static void a_silent_pipe_does_not_outlast_the_deadline(void **state)
{
    sgb_context *context = *state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    context->deadline = sgb_clock() + 0.05;
    SGB_SCOPED(sgb_system) system = {0};
    assert_int_equal(sgb_system_read_file(context, &system, path), SGB_TIMED_OUT);
    close(ends[0]);
    close(ends[1]);
}

static sgb_status read_system_and_support(sgb_context *context, const void *input)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_text) listed = {.context = context};
    SGB_TRY(sgb_system_read_text(context, &system, "f", input, strlen(input)));
    return read_support(context, input, &listed);
}

static void reading_survives_each_failed_allocation(void **state)
{
    (void)state;
    test_each_allocation_failure(read_system_and_support,
                                 "x,y\n7\n2*x*y+3*x+1,\n3*x*y+x+2,\n(x+(y+1)^2)*(2*x)^-1=y^5-y^5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(each_expression_has_its_value),
        context_test(each_layout_reads_as_the_clean_file),
        context_test(names_may_be_prefixes_subscripted_or_not_ascii),
        context_test(utf16_and_utf32_read_with_or_without_a_mark),
        context_test(an_error_names_its_line_column_and_cause),
        context_test(each_limit_is_refused_by_name),
        cmocka_unit_test(primes_are_told_as_flint_tells_them),
        context_test(repeated_monomials_keep_their_own_coefficients),
        context_test(a_long_sum_in_parentheses_is_within_the_limits),
        context_test(tuples_and_folds_are_read_across_windows),
        context_test(one_polynomial_is_appended_in_a_given_ring),
        context_test(monomials_that_cancel_leave_the_support),
        context_test(a_support_is_a_list_of_monomials_or_a_system),
        context_test(a_file_that_cannot_be_read_says_why),
        context_test(a_silent_pipe_does_not_outlast_the_deadline),
        cmocka_unit_test(reading_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
