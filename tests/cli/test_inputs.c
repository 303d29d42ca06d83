/* Inputs of the kinds that break solvers, through the library and through the command. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "helpers/problems.h"
#include "helpers/test.h"
#include "system/read.h"

/* The exit code is 0 and the text is JSON, or it is 2 and the text is the error. */
typedef struct outcome {
    int code;
    sgb_text text;
} outcome;

static void outcome_clear(outcome *result)
{
    sgb_text_clear(&result->text);
}

static void ask_library(outcome *result, const char *input, size_t length, const char *algorithm)
{
    sgb_problem *problem = sgb_problem_new();
    test_set(problem, "format", "json");
    test_set(problem, "algorithm", algorithm);
    const sgb_code code = sgb_problem_read_text(problem, input, length);
    if (code == SGB_CODE_OK) {
        assert_done(problem, sgb_problem_solve(problem));
        sgb_text_put(&result->text, test_get(problem, "output"));
    } else {
        assert_code(problem, code, SGB_CODE_BAD_INPUT);
        result->code = 2;
        sgb_text_put(&result->text, sgb_problem_error(problem));
    }
    sgb_problem_free(problem);
}

static void ask_command(outcome *result, const char *input, size_t length, const char *algorithm)
{
    FILE *in = tmpfile();
    FILE *out = tmpfile();
    assert_true(in != NULL && out != NULL);
    assert_int_equal(pwrite(fileno(in), input, length, 0), length);
    const pid_t child = fork();
    if (child == 0) {
        dup2(fileno(in), STDIN_FILENO);
        dup2(fileno(out), STDOUT_FILENO);
        dup2(fileno(out), STDERR_FILENO);
        execl(SGB_PROGRAM, "sparsegb", "solve", "-", "-q", "--json", "--algorithm", algorithm,
              NULL);
        _exit(127);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    result->code = WEXITSTATUS(status);
    rewind(out);
    char buffer[4096];
    for (size_t count = 0; (count = fread(buffer, 1, sizeof buffer, out)) > 0;) {
        sgb_text_append(&result->text, buffer, count);
    }
    fclose(in);
    fclose(out);
}

static void (*const ways[])(outcome *, const char *, size_t, const char *) = {ask_library,
                                                                              ask_command};

/* `wanted` is a JSON object of members that the answer must have, or else a part of the error. */
static void check(sgb_context *context, const char *input, size_t length, const char *algorithm,
                  const char *wanted)
{
    for (size_t way = 0; way < SGB_COUNT_OF(ways); way++) {
        SGB_SCOPED(outcome) result = {.text.context = context};
        sgb_text_put(&result.text, "");
        ways[way](&result, input, length, algorithm);
        json_t *members = json_loads(wanted, 0, NULL);
        json_t *answer = json_loads(result.text.data, 0, NULL);
        bool right = members != NULL ? result.code == 0
                                     : result.code == 2 && strstr(result.text.data, wanted) != NULL;
        for (void *at = json_object_iter(members); at; at = json_object_iter_next(members, at)) {
            right = right && json_equal(json_object_iter_value(at),
                                        json_object_get(answer, json_object_iter_key(at)));
        }
        json_decref(members);
        json_decref(answer);
        if (!right) {
            fail_msg("%s\nby %s gave %s\nand not %s", input, algorithm, result.text.data, wanted);
        }
    }
}

#define POINTS(list) "{\"status\": \"finite\", \"solutions\": " list "}"
#define NONE "{\"status\": \"none\", \"count\": 0, \"solutions\": []}"

static void each_kind_of_system_gets_its_result(void **state)
{
    static const struct {
        const char *input, *wanted;
        const char *in_polynomial_ring;
    } rows[] = {
        {"x,y\n17\n0, x-3, 17*y, y-x", POINTS("[[3, 3]]"), NULL},
        {"x\n17\n0", "{\"status\": \"infinite\", \"count\": null}", NULL},
        {"x\n11\n5*x+1-3*x", POINTS("[[5]]"), NULL},
        {"x,y\n11\nx*y*x-8, x-2", POINTS("[[2, 2]]"), NULL},
        {"x,y\n11\nx/3-1, 1/2*y-1", POINTS("[[3, 2]]"), NULL},
        {"x\n11\nx/22-1", "denominator", NULL},
        {"x,y\n11\n-(x-1)^2, 2*(y-(x+1))", POINTS("[[1, 2]]"), "{\"degree\": 2}"},
        {"x\n7\nx-100000000000000000000", POINTS("[[2]]"), NULL},
        {"a,ab,a_1\n7\nab-2, a_1-3, a-1", POINTS("[[1, 2, 3]]"), NULL},
        {"x,y\n7\nx-z, y", "'z'", NULL},
        {"x,y\n7\nX-1, y", "'x'", NULL},
        {"x,y,x\n7\nx, y", "'x'", NULL},
        {"x,y\n7\nx-1\ny-1", ":4:", NULL},
        {"x\n15\nx-1", "prime", NULL},
        {"x\n0\nx/0", "division by zero", NULL},
        {"x\n18446744073709551629\nx-1", "prime", NULL},
        {"x,y\n2\nx*y+1, x", NONE, NULL},
        {"x,y\n7\nx+y-1, x+y-2", NONE, NULL},
        {"x\n7\nx^2+1", "{\"status\": \"finite\", \"count\": 0}", "{\"degree\": 2}"},
        {"x,y\n7\nx^2-1, y^2-1", POINTS("[[1, 1], [1, 6], [6, 1], [6, 6]]"), NULL},
        {"x,y\n2\nx^2+x, y^2+y", POINTS("[[0, 0], [0, 1], [1, 0], [1, 1]]"), NULL},
        {"x,y\n7\nx^2, x*y, y^2", POINTS("[[0, 0]]"), "{\"degree\": 3}"},
        {"x\n3\nx^3-2", POINTS("[[2]]"), "{\"degree\": 3}"},
        {"x,y\n7\nx^-1-2, x*y^(-2)-1", POINTS("[[4, 2], [4, 5]]"), NULL},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        const size_t length = strlen(rows[i].input);
        check(*state, rows[i].input, length, "auto", rows[i].wanted);
        if (rows[i].in_polynomial_ring != NULL) {
            check(*state, rows[i].input, length, "classical-f5", rows[i].in_polynomial_ring);
        }
    }
    sgb_problem *unit = test_problem("x,y\n2\nx*y+1, x");
    test_set(unit, "support", "simplex");
    assert_done(unit, sgb_problem_basis(unit));
    assert_string_equal(test_get(unit, "basis"), "1\n");
    sgb_problem_free(unit);
}

static void each_way_of_writing_reads_as_the_clean_file(void **state)
{
    static const char *const forms[] = {
        "x,y\n7\n3*x-6,\ny^3-x*y^2+x*y-4\n",
        "x,y\r\n7\r\n3*x-6,\r\ny^3-x*y^2+x*y-4\r\n",
        "x,y\r7\r3*x-6,\ry^3-x*y^2+x*y-4\r",
        "\xef\xbb\xbfx,y\n7\n3*x-6,y^3-x*y^2+x*y-4",
        "\n\nx,y\n\n7\n\n3*x-6,\n\ny^3-x*y^2+x*y-4\n\n",
        "x,\ty\n7\n3*x\u00a0\u2212 6,\ty^3-x*y^2+x*y-4",
        "# a title\nx,y # names\n7\n3*x-6, # first\ny^3-x*y^2+x*y-4",
        "x,y\n7,\n3*x-6,y^3-x*y^2+x*y-4,\n",
        "x,y\n7\n3*x\n-6,y^3-\nx*\ny^2\n+x*y-4",
        "x,y\n7\n3*x-6,y**3-x*y**2+x*y-4",
        "x,y\n7\n[3*x^1-6,\n1*y^3-x*y^2+x*y-4]:\n",
        "x[3],x(4)\n7\n3*x[3]-6,x(4)^3-x[3]*x(4)^2+x[3]*x(4)-4",
        "\u03b1,A\n7\n3*\u03b1-6,A^3-\u03b1*A^2+\u03b1*A-4",
        "x,X\n7\n3x = 6,X^3+x*X = x*X^2+4",
    };
    /* The second is (y - 2)(y^2 + 2) once x = 2, and -2 is no square mod 7. */
    static const char wanted[] = "{\"count\": 1, \"solutions\": [[2, 2]]}";
    for (size_t i = 0; i < SGB_COUNT_OF(forms); i++) {
        check(*state, forms[i], strlen(forms[i]), "auto", wanted);
    }
    for (size_t big_endian = 0; big_endian < 2; big_endian++) {
        char utf16[128] = {0};
        utf16[big_endian] = '\xff';
        utf16[1 - big_endian] = '\xfe';
        for (size_t i = 0; forms[1][i] != '\0'; i++) {
            utf16[2 + 2 * i + big_endian] = forms[1][i];
        }
        check(*state, utf16, 2 + 2 * strlen(forms[1]), "auto", wanted);
    }
}

static bool has_planted_values(const json_t *point, const sgb_system *system,
                               const sgb_residue *planted)
{
    sgb_residue values[32];
    assert_true(system->variables <= SGB_COUNT_OF(values));
    for (uint32_t j = 0; j < system->variables; j++) {
        values[j] = (uint32_t)json_integer_value(json_array_get(point, j));
    }
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        if (sgb_monomial_value(monomial, values, &system->field) !=
            sgb_monomial_value(monomial, planted, &system->field)) {
            return false;
        }
    }
    return true;
}

static void check_planted(sgb_context *context, const char *family, const uint32_t *parameters,
                          uint32_t prime, uint64_t seed)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    test_family_text(&text, &planted, family, parameters, prime, seed);
    assert_ok(context, sgb_system_read_text(context, &system, family, text.data, text.length));
    for (size_t way = 0; way < SGB_COUNT_OF(ways); way++) {
        SGB_SCOPED(outcome) result = {.text.context = context};
        ways[way](&result, text.data, text.length, "auto");
        json_t *answer = json_loads(result.text.data, 0, NULL);
        const json_t *points = json_object_get(answer, "solutions");
        bool found = false;
        for (size_t i = 0; i < json_array_size(points) && !found; i++) {
            found = has_planted_values(json_array_get(points, i), &system, planted);
        }
        json_decref(answer);
        if (!found) {
            fail_msg("%s mod %u, seed %u: %s", family, prime, (unsigned)seed, result.text.data);
        }
    }
}

static void planted_roots_are_found_over_small_fields(void **state)
{
    static const uint32_t primes[] = {251, 31, 7};
    for (size_t i = 0; i < SGB_COUNT_OF(primes); i++) {
        for (uint64_t seed = 1; seed <= 5; seed++) {
            check_planted(*state, "bilinear", (const uint32_t[]){2, 9, 14}, primes[i], seed);
            check_planted(*state, "bidegree", (const uint32_t[]){2, 5, 12}, primes[i], seed);
            check_planted(*state, "fewnomial", (const uint32_t[]){12, 40, 35}, primes[i], seed);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(each_kind_of_system_gets_its_result),
        context_test(each_way_of_writing_reads_as_the_clean_file),
        context_test(planted_roots_are_found_over_small_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
