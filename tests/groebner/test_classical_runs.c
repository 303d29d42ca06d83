/* The ways in which the classical engine may run all end in the same basis. */
#include <math.h>
#include <string.h>

#include "bench/generate/generate.h"
#include "groebner/classical/engine.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"

static const uint32_t primes[] = {2, 3, 251, 65521, 1717986917, 2147483647, 4294967291};

static const struct {
    const char *family;
    uint32_t parameters[3];
} systems[] = {{"eco", {10}},
               {"bilinear", {2, 12, 18}},
               {"cyclic", {6}},
               {"noon", {6}},
               {"fewnomial", {30, 90, 78}}};

static void generate(sgb_context *context, sgb_system *system, size_t index, uint32_t prime)
{
    const uint32_t *parameters = systems[index].parameters;
    const sgb_generate_options options = {systems[index].family, parameters,
                                          parameters[1] > 0 ? 3 : 1, 1, SGB_GF(prime)};
    assert_ok(context, sgb_generate(context, system, NULL, &options));
}

typedef struct tally {
    bool proved;
    uint64_t multiply_adds;
    size_t turns;
    double work;
} tally;

static tally run_in_turns(sgb_context *context, sgb_system *basis, const sgb_system *system,
                          sgb_classical_options options, uint32_t threads, double allowance)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_classical) run = {0};
    tally seen = {0};
    assert_ok(context, sgb_runtime_init(&runtime, context, &system->field,
                                        &(sgb_runtime_options){.threads = threads, .eager = true}));
    assert_ok(context, sgb_classical_start(&runtime, &run, system, &options));
    if (options.keep_signatures) {
        run.engine->signatures.row_limit = 7; /* so that these small degrees are cut short */
    }
    for (; !run.done; seen.turns++) {
        assert_ok(context, sgb_classical_advance(&run, allowance));
    }
    assert_ok(context, sgb_classical_finish(&run, basis));
    seen.proved = run.proved;
    seen.multiply_adds = runtime.multiply_adds;
    seen.work = sgb_work_done(&runtime);
    return seen;
}

static void random_combinations_give_the_exact_basis_over_every_field(void **state)
{
    for (size_t p = 0; p < SGB_COUNT_OF(primes); p++) {
        size_t on_chance = 0;
        for (size_t i = 0; i < SGB_COUNT_OF(systems); i++) {
            SGB_SCOPED(sgb_system) system = {0};
            SGB_SCOPED(sgb_system) exact = {0};
            SGB_SCOPED(sgb_system) combined = {0};
            generate(*state, &system, i, primes[p]);
            assert_true(
                run_in_turns(*state, &exact, &system, (sgb_classical_options){0}, 1, INFINITY)
                    .proved);
            on_chance += !run_in_turns(*state, &combined, &system,
                                       (sgb_classical_options){.allow_random = true}, 1, INFINITY)
                              .proved;
            assert_true(test_systems_equal(&exact, &combined));
        }
        assert_true(on_chance > 0);
    }
}

static void the_chance_of_ending_too_early_is_as_documented(void **state)
{
    (void)state;
    for (size_t p = 0; p < SGB_COUNT_OF(primes); p++) {
        const double bits = log2(primes[p]), needed = sgb_combinations_needed(SGB_GF(primes[p]));
        assert_true(needed * bits >= 98 && (needed - 1) * bits <= 98);
    }
}

static void pauses_and_threads_change_neither_the_basis_nor_the_counts(void **state)
{
    const sgb_classical_options options = {.allow_random = true};
    for (size_t i = 0; i < SGB_COUNT_OF(systems); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_system) whole = {0};
        SGB_SCOPED(sgb_system) paused = {0};
        generate(*state, &system, i, primes[3 + i % 3]);
        const tally first = run_in_turns(*state, &whole, &system, options, 1, INFINITY);
        const tally second = run_in_turns(*state, &paused, &system, options, 3, first.work / 200);
        assert_true(test_systems_equal(&whole, &paused));
        assert_int_equal(first.multiply_adds, second.multiply_adds);
        assert_true(first.work == second.work && first.turns == 1 && second.turns > 20);
    }
}

static void count_ends_of_signatures(void *count, const sgb_event *event)
{
    *(size_t *)count += event->note != NULL && strstr(event->note, "signatures end") != NULL;
}

static void pure_f5_keeps_its_signatures_through_degree_falls(void **state)
{
    sgb_context *context = *state;
    static size_t ends;
    context->journal.observe = count_ends_of_signatures;
    context->journal.observer = &ends;
    for (size_t i = 2; i < 4; i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_system) pure = {0};
        SGB_SCOPED(sgb_system) usual = {0};
        generate(context, &system, i, 65521);
        ends = 0;
        assert_true(
            run_in_turns(context, &pure, &system,
                         (sgb_classical_options){.keep_signatures = true, .allow_random = true}, 1,
                         INFINITY)
                .proved);
        assert_int_equal(ends, 0);
        run_in_turns(context, &usual, &system, (sgb_classical_options){0}, 1, INFINITY);
        assert_int_equal(ends, 1);
        assert_true(test_systems_equal(&pure, &usual));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(random_combinations_give_the_exact_basis_over_every_field),
        context_test(the_chance_of_ending_too_early_is_as_documented),
        context_test(pauses_and_threads_change_neither_the_basis_nor_the_counts),
        context_test(pure_f5_keeps_its_signatures_through_degree_falls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
