/* The systems of section 7, all but the three largest. */
#include "base/memory.h"
#include "bench/generate/generate.h"
#include "helpers/test.h"
#include "solve/solve.h"

typedef struct row {
    const char *family;
    uint32_t parameters[3];
    bool quick; /* for Matrix-F5, even under the sanitisers */
} row;

static const row rows[] = {
    {"bilinear", {2, 29, 40}, true},      {"bilinear", {2, 39, 53}, false},
    {"bilinear", {2, 49, 65}, false},     {"bilinear", {2, 59, 78}, false},
    {"bilinear", {6, 19, 52}, false},     {"bilinear", {6, 21, 56}, false},
    {"bilinear", {6, 27, 71}, false},     {"bidegree", {1, 34, 36}, true},
    {"bidegree", {1, 39, 41}, false},     {"bidegree", {1, 44, 46}, false},
    {"bidegree", {2, 15, 25}, true},      {"bidegree", {2, 17, 27}, true},
    {"bidegree", {2, 19, 30}, false},     {"bidegree", {3, 10, 24}, true},
    {"fewnomial", {80, 240, 221}, true},  {"fewnomial", {80, 240, 223}, true},
    {"fewnomial", {150, 450, 434}, true}, {"fewnomial", {300, 900, 881}, false},
    {"fewnomial", {120, 240, 233}, true}, {"fewnomial", {40, 160, 128}, true},
    {"fewnomial", {60, 240, 211}, true},
};

static bool has_planted_values(const sgb_system *system, const sgb_residue *point,
                               const sgb_residue *planted)
{
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        if (sgb_monomial_value(monomial, point, &system->field) !=
            sgb_monomial_value(monomial, planted, &system->field)) {
            return false;
        }
    }
    return true;
}

static void check_row(sgb_context *context, const row *own, uint32_t prime, uint64_t seed,
                      sgb_algorithm algorithm)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    const sgb_generate_options generated = {own->family, own->parameters, 3, seed, SGB_GF(prime)};
    const sgb_options options = {algorithm, .max_solutions = 100};
    assert_ok(context, sgb_generate(context, &system, &planted, &generated));
    assert_ok(context,
              sgb_runtime_init(&runtime, context, SGB_GF(prime), &(sgb_runtime_options){0}));
    assert_ok(context, sgb_solve(&runtime, &answer, &system, &options));
    assert_int_not_equal(answer.algorithm, SGB_CLASSICAL_F5);
    for (size_t i = 0; i < answer.listed; i++) {
        if (has_planted_values(&system, answer.points + i * system.variables, planted)) {
            return;
        }
    }
    fail_msg("%s %u %u %u, prime %u, seed %u: no planted point", own->family, own->parameters[0],
             own->parameters[1], own->parameters[2], prime, (unsigned)seed);
}

static void the_planted_values_are_found_on_five_seeds(void **state)
{
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        for (uint64_t seed = 1; seed <= 5; seed++) {
            check_row(*state, &rows[i], SGB_DEFAULT_PRIME, seed, SGB_AUTO);
            if (rows[i].quick) {
                check_row(*state, &rows[i], SGB_DEFAULT_PRIME, seed, SGB_MATRIX_F5);
            }
        }
    }
}

static void the_planted_values_are_found_over_small_fields(void **state)
{
    const uint32_t primes[] = {251, 31, 7};
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        for (uint64_t seed = 0; rows[i].quick && seed < 9; seed++) {
            check_row(*state, &rows[i], primes[seed % 3], seed,
                      seed < 6 ? SGB_AUTO : SGB_MATRIX_F5);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(the_planted_values_are_found_on_five_seeds),
        context_test(the_planted_values_are_found_over_small_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
