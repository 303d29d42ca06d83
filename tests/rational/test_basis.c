/* Bases and normal forms over Q: against Singular, with and without a proof, and on unlucky primes.
 */
#include <flint/ulong_extras.h>
#include <string.h>

#include "base/random.h"
#include "helpers/singular.h"
#include "helpers/test.h"
#include "rational/basis/basis.h"
#include "rational/basis/modular.h"
#include "rational/basis/proof.h"
#include "system/read.h"
#include "system/write.h"

enum {
    TRIALS = 72
};

static const sgb_order orders[] = {{3, .tie_break = SGB_GREVLEX},
                                   {3, .tie_break = SGB_LEX},
                                   {3, 1, (int32_t[]){1, 1, 1}, SGB_LEX},
                                   {3, 1, (int32_t[]){3, 1, 2}, SGB_GREVLEX}};

static void read_system(sgb_context *context, sgb_system *system, const char *text)
{
    assert_ok(context, sgb_system_read_text(context, system, "f", text, strlen(text)));
}

static void start(sgb_context *context, sgb_runtime *runtime, uint32_t threads)
{
    assert_ok(context, sgb_runtime_init(runtime, context, SGB_GF(2),
                                        &(sgb_runtime_options){threads, .eager = threads > 1}));
}

/* In Singular's variables, and with its rule that a fraction is one token. */
static void put_polynomial(sgb_text *text, sgb_random *random, uint32_t degree, bool homogeneous)
{
    for (uint32_t terms = 2 + sgb_random_below(random, 3); terms > 0; terms--) {
        sgb_text_printf(text, "+(%d/%u)", (int)sgb_random_below(random, 41) - 20,
                        1 + sgb_random_below(random, 4));
        for (uint32_t d = homogeneous ? degree : sgb_random_below(random, degree + 2); d > 0; d--) {
            sgb_text_printf(text, "*v(%u)", 1 + sgb_random_below(random, 3));
        }
    }
}

typedef struct trial {
    sgb_system system;
    sgb_text operand;
    sgb_options options;
} trial;

static void trial_clear(trial *t)
{
    sgb_system_clear(&t->system);
    sgb_text_clear(&t->operand);
}

static trial draw_trial(sgb_context *context, uint32_t seed)
{
    sgb_random random = {seed};
    trial t = {.operand.context = context,
               .options.embedding = {.simplex = true, .order = orders[seed % 4]}};
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_text_put(&text, "v(1),v(2),v(3)\n0\n");
    for (uint32_t count = 2 + sgb_random_below(&random, 7) / 3; count > 0; count--) {
        put_polynomial(&text, &random, 2, seed % 5 == 0);
        sgb_text_put(&text, ",");
    }
    read_system(context, &t.system, text.data);
    put_polynomial(&t.operand, &random, 1, false);
    return t;
}

static void define(sgb_text *script, const trial *t)
{
    test_singular_define(script, &t->system, &t->options.embedding.order);
}

static void assert_emitted(sgb_context *context, const char *cursor, const sgb_system *ours,
                           const char **rest)
{
    SGB_SCOPED(sgb_system) theirs = {0};
    assert_ok(context, sgb_system_init_like(context, &theirs, ours));
    test_singular_read(context, &cursor, &theirs);
    assert_true(test_systems_equal(ours, &theirs));
    *rest = cursor;
}

/* Compares both the lifted basis and the proved one with what Singular emitted. */
static void assert_basis(sgb_context *context, const char **cursor, trial *t,
                         const sgb_ideal_options *ideal, uint32_t threads)
{
    const char *begin = *cursor;
    SGB_SCOPED(sgb_derivation) derivation = {0};
    if (ideal != NULL) {
        assert_ok(context, sgb_derivation_read(context, &derivation, &t->system, ideal));
    }
    for (int exact = 0; exact < 2; exact++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_basis) basis = {0};
        t->options.exact = exact;
        start(context, &runtime, threads);
        assert_ok(context, sgb_basis_over_rationals(&runtime, &basis, &t->system, &t->options,
                                                    ideal != NULL ? &derivation : NULL, false));
        assert_int_equal(basis.certified, exact);
        assert_true(basis.complete);
        assert_emitted(context, begin, &basis.polynomials, cursor);
    }
}

static void bases_equal_singulars(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (uint32_t seed = 0; seed < TRIALS; seed++) {
        SGB_SCOPED(trial) t = draw_trial(context, seed);
        define(&script, &t);
        sgb_text_put(&script, "emit(groebner(i));\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (uint32_t seed = 0; seed < TRIALS; seed++) {
        SGB_SCOPED(trial) t = draw_trial(context, seed);
        assert_basis(context, &cursor, &t, NULL, seed % 9 == 0 ? 2 : 1);
    }
}

static void saturations_and_eliminations_equal_singulars(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    sgb_text_put(&script, "LIB \"elim.lib\";\n");
    for (uint32_t seed = 0; seed < TRIALS; seed += 4) {
        SGB_SCOPED(trial) t = draw_trial(context, seed);
        define(&script, &t);
        sgb_text_printf(&script,
                        "list l = sat(i, 0%s); emit(std(l[1])); ideal e = eliminate(i, v(3));\n"
                        "ring s = 0, (v(1..2)), dp; emit(std(imap(r, e)));\n",
                        t.operand.data);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (uint32_t seed = 0; seed < TRIALS; seed += 4) {
        SGB_SCOPED(trial) t = draw_trial(context, seed);
        assert_basis(context, &cursor, &t, &(sgb_ideal_options){.saturate = t.operand.data}, 1);
        assert_basis(context, &cursor, &t, &(sgb_ideal_options){.eliminate = "v(3)"}, 1);
    }
}

/* Singular judges our normal forms, since it would make its own monic. */
static void normal_forms_equal_singulars(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (uint32_t seed = 0; seed < TRIALS / 2; seed++) {
        SGB_SCOPED(trial) t = draw_trial(context, seed);
        SGB_SCOPED(sgb_text) power = {.context = context};
        SGB_SCOPED(sgb_text) member = {.context = context};
        sgb_text_printf(&power, "(v(1)%s)^3", t.operand.data);
        sgb_write_polynomial(&member, &t.system, 0);
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_basis) basis = {0};
        SGB_SCOPED(sgb_normal_forms) forms = {0};
        t.options.exact = seed / 4 % 2 == 1;
        start(context, &runtime, 1);
        SGB_SCOPED(sgb_normal_forms) dividends = {0};
        assert_ok(context, sgb_read_dividends(context, &dividends, &t.system, 3,
                                              (const char *[]){"0.0", power.data, member.data}));
        assert_ok(context, sgb_normal_forms_over_rationals(&runtime, &forms, &basis, &t.system,
                                                           &t.options, &dividends));
        assert_true(forms.is_zero[0] && forms.is_zero[2]);
        assert_int_equal(basis.certified, t.options.exact);
        define(&script, &t);
        sgb_text_printf(&script, "print(reduce(%s, groebner(i)) == ", power.data);
        sgb_write_polynomials(&script, &forms.nonzero,
                              &(sgb_listing){"", .is_zero = forms.is_zero + 1, .count = 1});
        sgb_text_put(&script, ");\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (uint32_t seed = 0; seed < TRIALS / 2; seed++) {
        assert_int_equal(test_singular_read_number(&cursor), 1);
    }
}

/* The proof goes through the toric ideal over Q, and the lifting through the sparse algorithms. */
static void proved_and_lifted_bases_agree_in_semigroups_and_the_torus(void **state)
{
    sgb_context *context = *state;
    static const char *const texts[] = {
        "x,y\n0\nx^2+x*y/3+y^2-7, x*y-2.5",
        "x,y\n0\nx^2*y^2-3*x^2+1/2",
        "x,y\n0\n2*x/y-3+y, x*y-x^2/5",
        "x,y\n0\nx^2-x*y, 3*x*y^2-7*x",
        "x\n0\n2*x^3-x^2, 4*x^4-x^2",
        "x,y\n0\nx*y, x*y-1/3",
        "x,y\n0\nx+y/7-1, x*y-3",
        "x\n0\n3",
        "x\n0\n0",
    };
    for (size_t i = 0; i < 8 * SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_basis) lifted = {0};
        SGB_SCOPED(sgb_basis) proved = {0};
        sgb_options options = {.embedding = {i % 2 == 1, i / 2 % 2 == 1, NULL, orders[i / 4 % 2]}};
        read_system(context, &system, texts[i / 8]);
        start(context, &runtime, 1);
        assert_ok(context,
                  sgb_basis_over_rationals(&runtime, &lifted, &system, &options, NULL, false));
        options.exact = true;
        assert_ok(context,
                  sgb_basis_over_rationals(&runtime, &proved, &system, &options, NULL, false));
        assert_true(test_systems_equal(&lifted.polynomials, &proved.polynomials));
        assert_int_equal(lifted.polynomials.variables, proved.polynomials.variables);
        assert_int_equal(lifted.ring, proved.ring);
        assert_int_equal(lifted.monomial_map.count, proved.monomial_map.count);
        assert_int_equal(lifted.has_dimension, proved.has_dimension);
        assert_int_equal(lifted.dimension, proved.dimension);
    }
}

/* With N the product of the first primes, each of those sees another ideal: a curve, or a basis of
 * the right shape. No coefficient of the input is a multiple of one. */
static void the_first_primes_may_all_be_unlucky(void **state)
{
    sgb_context *context = *state;
    static const char *const cases[][2] = {
        {"x,y\n0\nx+y-1, x+(1+N)*y-1", "x,y\n0\ny, x-1"},
        {"x,y\n0\nx+y-1, x+y-1-N", "x,y\n0\n1"},
        {"x,y\n0\nx-y-1, y-1-N", "x,y\n0\ny-1-N, x-2-N"},
    };
    uint32_t primes[12];
    SGB_SCOPED(sgb_text) product = {.context = context};
    for (size_t i = 0; i < SGB_COUNT_OF(primes); i++) {
        primes[i] = (uint32_t)n_nextprime(i > 0 ? primes[i - 1] : 1000000000, 1);
        sgb_text_printf(&product, "%s%u", i > 0 ? "*" : "", primes[i]);
    }
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_system) expected = {0};
        for (size_t k = 0; k < 2; k++) {
            SGB_SCOPED(sgb_text) text = {.context = context};
            for (const char *c = cases[i][k]; *c != '\0'; c++) {
                sgb_text_append(&text, *c == 'N' ? product.data : c,
                                *c == 'N' ? product.length : 1);
            }
            read_system(context, k == 0 ? &system : &expected, text.data);
        }
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_basis) basis = {0};
        const sgb_modular_task task = {&system, &(sgb_options){.embedding.simplex = true},
                                       .first_primes = primes,
                                       .first_prime_count = SGB_COUNT_OF(primes)};
        start(context, &runtime, 1);
        assert_ok(context, sgb_lift_basis(&runtime, &basis, NULL, &task));
        assert_true(test_systems_equal(&basis.polynomials, &expected));
    }
}

static void count_replays(void *count, const sgb_event *event)
{
    *(size_t *)count += event->note != NULL && strstr(event->note, "replay") != NULL;
}

static void a_replayed_basis_equals_singulars(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(trial) t = {.options.algorithm = SGB_CLASSICAL_F5};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    read_system(context, &t.system,
                "x,y,z\n0\n(x+2*y-3*z+1)^3+x*y/7, (5*x-y+z-2)^3-z^2, (x+y+9*z)^3-x+0.1");
    define(&script, &t);
    sgb_text_put(&script, "emit(groebner(i));\n");
    test_singular_run(&script, &output);
    size_t replays = 0;
    context->journal.observe = count_replays;
    context->journal.observer = &replays;
    assert_basis(context, &(const char *){output.data}, &t, NULL, 2);
    context->journal.observe = NULL;
    assert_true(replays > 0);
}

static void a_wrong_basis_is_refuted(void **state)
{
    sgb_context *context = *state;
    static const struct {
        const char *system, *grevlex, *lex;
        bool contains, equals;
    } cases[] = {
        {"x-y^2, y^3-1", "y^2-x, x*y-1, x^2-y", "y^3-1, x-y^2", true, true},
        {"x-y^2, y^3-1", "y^2-x, x*y-1, x^2-y", "y-1, x-1", true, false},
        {"x-y^2, y^3-1", "y^2-x, x*y-1, x^2-y", "1", true, false},
        {"x-y^2, y^3-1", "y^2-x, x*y-1, x^2-y", "y^3-1, x-y^2+1/3^90", false, false},
        {"x*y-1, x^2-y", "y^2-x, x*y-1, x^2-y", "x*y-1, x^2-y", false, false}, /* no basis */
        {"x*y-y^3", "y^3-x*y", "x*y-y^3", true, true},
        {"x*y-y^3", "y^3-x*y", "x-y^2", true, false},
    };
    const sgb_order lex = {.variables = 2, .tie_break = SGB_LEX};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        sgb_system systems[3] = {0};
        const char *const lists[] = {cases[i].system, cases[i].grevlex, cases[i].lex};
        for (size_t k = 0; k < 3; k++) {
            SGB_SCOPED(sgb_text) text = {.context = context};
            sgb_text_printf(&text, "x,y\n0\n%s", lists[k]);
            read_system(context, &systems[k], text.data);
        }
        SGB_SCOPED(sgb_runtime) runtime = {0};
        bool holds = false;
        start(context, &runtime, 1);
        assert_ok(context, sgb_check_containment(&runtime, &systems[2], &lex, &systems[0], &holds));
        assert_int_equal(holds, cases[i].contains);
        assert_ok(context, sgb_check_reordered_basis(&runtime, &systems[2], &lex, &systems[0],
                                                     &systems[1], &holds));
        assert_int_equal(holds, cases[i].equals);
        for (size_t k = 0; k < 3; k++) {
            sgb_system_clear(&systems[k]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(bases_equal_singulars),
        context_test(saturations_and_eliminations_equal_singulars),
        context_test(normal_forms_equal_singulars),
        context_test(proved_and_lifted_bases_agree_in_semigroups_and_the_torus),
        context_test(the_first_primes_may_all_be_unlucky),
        context_test(a_replayed_basis_equals_singulars),
        context_test(a_wrong_basis_is_refuted),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    flint_cleanup();
    return failures;
}
