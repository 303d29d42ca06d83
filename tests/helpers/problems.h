/* Short forms of calls to sparsegb.h. Each fails the test if the call fails. */
#ifndef SGB_TESTS_HELPERS_PROBLEMS_H
#define SGB_TESTS_HELPERS_PROBLEMS_H

#include "base/text.h"
#include "bench/generate/generate.h"
#include "sparsegb.h"

#define assert_code(problem, call, code) test_check_code(problem, call, code, __FILE__, __LINE__)
#define assert_done(problem, call) assert_code(problem, call, SGB_CODE_OK)
void test_check_code(const sgb_problem *problem, sgb_code code, sgb_code wanted, const char *file,
                     int line);

/* A new problem that has read the text. */
sgb_problem *test_problem(const char *text);
void test_set(sgb_problem *problem, const char *name, const char *value);
const char *test_get(sgb_problem *problem, const char *name);

/* Appends a system of a family with up to three parameters; those that are 0 are left out.
 * `planted` is as for sgb_generate. */
void test_family_text(sgb_text *text, sgb_residue **planted, const char *family,
                      const uint32_t parameters[3], uint32_t prime, uint64_t seed);

#endif
