#include "helpers/problems.h"

#include <string.h>

#include "helpers/test.h"
#include "system/write.h"

void test_check_code(const sgb_problem *problem, sgb_code code, sgb_code wanted, const char *file,
                     int line)
{
    if (code != wanted) {
        print_error("code %d, not %d: %s\n", (int)code, (int)wanted, sgb_problem_error(problem));
        _fail(file, line);
    }
}

sgb_problem *test_problem(const char *text)
{
    sgb_problem *problem = sgb_problem_new();
    assert_non_null(problem);
    assert_done(problem, sgb_problem_read_text(problem, text, strlen(text)));
    return problem;
}

void test_set(sgb_problem *problem, const char *name, const char *value)
{
    assert_done(problem, sgb_problem_set(problem, name, value));
}

const char *test_get(sgb_problem *problem, const char *name)
{
    const char *value = "";
    assert_done(problem, sgb_problem_get(problem, name, &value));
    return value;
}

void test_family_text(sgb_text *text, sgb_residue **planted, const char *family,
                      const uint32_t parameters[3], uint32_t prime, uint64_t seed)
{
    sgb_generate_options options = {family, parameters, 0, seed, SGB_GF(prime)};
    while (options.parameter_count < 3 && parameters[options.parameter_count] != 0) {
        options.parameter_count++;
    }
    SGB_SCOPED(sgb_system) system = {0};
    assert_ok(text->context, sgb_generate(text->context, &system, planted, &options));
    sgb_write_system(text, &system);
    assert_ok(text->context, text->status);
}
