/* A recording, replayed modulo another prime, against a fresh run there. */
#include <math.h>

#include "bench/generate/generate.h"
#include "groebner/classical/replay/replay.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "system/rational.h"

static const uint32_t primes[] = {1073741789, 2147483647, 65521};

static void take_image(sgb_runtime *runtime, sgb_system *image, const sgb_system *system,
                       uint32_t prime)
{
    bool is_faithful = false;
    sgb_field_init(&runtime->field, prime, 0, SGB_ISA_BEST);
    assert_ok(runtime->context,
              sgb_system_image(runtime->context, image, system, SGB_GF(prime), &is_faithful));
    assert_true(is_faithful);
}

/* Returns the multiply-adds of the last replay, over those of recording. */
static double check_replays(sgb_context *context, const sgb_system *system, bool should_fit)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_recording) recording = {0};
    SGB_SCOPED(sgb_system) first = {0};
    bool done = false;
    assert_ok(context,
              sgb_runtime_init(&runtime, context, SGB_GF(primes[0]), &(sgb_runtime_options){0}));
    take_image(&runtime, &first, system, primes[0]);
    assert_ok(context, sgb_record_classical(&runtime, &recording, &done, &first, INFINITY));
    assert_true(done);
    const double recorded = (double)runtime.multiply_adds;
    double replayed = 0;
    for (size_t i = 1; i < SGB_COUNT_OF(primes); i++) {
        SGB_SCOPED(sgb_system) image = {0};
        SGB_SCOPED(sgb_system) basis = {0};
        SGB_SCOPED(sgb_system) reduced = {0};
        SGB_SCOPED(sgb_system) expected = {0};
        bool fits = false;
        take_image(&runtime, &image, system, primes[i]);
        runtime.multiply_adds = 0;
        assert_ok(context, sgb_replay_classical(&runtime, &basis, &fits, &recording, &image));
        replayed = (double)runtime.multiply_adds;
        assert_of_system(context, system, fits == should_fit);
        if (fits) {
            const sgb_classical_options options = {.allow_zero_reductions = true};
            sgb_classical_outcome outcome;
            assert_ok(context,
                      test_classical_basis(&runtime, &reduced, &outcome, &basis, &options));
            assert_ok(context,
                      test_classical_basis(&runtime, &expected, &outcome, &image, &options));
            assert_true(basis.count == expected.count && test_systems_equal(&reduced, &expected));
        }
    }
    return replayed / recorded;
}

static void replays_give_the_basis_with_less_work(void **state)
{
    static const struct {
        const char *family;
        uint32_t parameters[3], count;
    } cases[] = {{"katsura", {7}, 1},       {"cyclic", {6}, 1}, {"cyclic", {4}, 1},
                 {"eco", {7}, 1},           {"noon", {4}, 1},   {"reimer", {4}, 1},
                 {"bilinear", {2, 3, 5}, 3}};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        const sgb_generate_options options = {cases[i].family, cases[i].parameters, cases[i].count,
                                              1, SGB_GF(0)};
        assert_ok(*state, sgb_generate(*state, &system, NULL, &options));
        assert_true(check_replays(*state, &system, true) < 0.8);
    }
}

static void a_recording_from_an_unlucky_prime_does_not_fit(void **state)
{
    SGB_SCOPED(sgb_system) system = {0};
    test_parse_system(*state, &system, "x,y / 0 / x^2+y^2+x, x^2+1073741790*y^2+y+1");
    check_replays(*state, &system, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(replays_give_the_basis_with_less_work),
        context_test(a_recording_from_an_unlucky_prime_does_not_fit),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    flint_cleanup();
    return failures;
}
