/* Solving over Q, against Singular, FLINT's Sturm sequences and exact substitution. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "bench/generate/generate.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "rational/lifting/numbers.h"
#include "rational/proof/substitute.h"
#include "rational/solve.h"
#include "system/seed.h"
#include "system/write.h"

static const sgb_options usual = {.max_solutions = SGB_DEFAULT_MAX_SOLUTIONS};
static const sgb_question plain = {0};

/* Their product is written P in the systems of the test of unlucky primes. */
static const uint32_t unlucky[] = {1073741789, 1073741783, 1073741741, 1073741723, 1073741719};

static sgb_status solve(sgb_context *context, sgb_rational_answer *answer, const sgb_system *system,
                        const sgb_options *options, uint32_t threads)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(2),
                             &(sgb_runtime_options){.threads = threads, .eager = true}));
    return sgb_solve_from_primes(&runtime, answer, system, options, &plain,
                                 (sgb_primes){sgb_system_seed(system, 0), .given = unlucky,
                                              .given_count = SGB_COUNT_OF(unlucky)});
}

/* Modulo Q, by FLINT's polynomials over Q. */
static void check_substitution(const sgb_system *system, const sgb_rational_parametrization *given)
{
    fmpq_poly_t q, slope, inverse, unused, gcd, sum, term, value;
    fmpq_poly_struct *const all[] = {q, slope, inverse, unused, gcd, sum, term, value};
    for (size_t i = 0; i < SGB_COUNT_OF(all); i++) {
        fmpq_poly_init(all[i]);
    }
    fmpq_poly_set_fmpz_poly(q, &given->eliminant);
    fmpq_poly_derivative(slope, q);
    assert_true(fmpq_poly_is_squarefree(q));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        fmpq_poly_zero(sum);
        for (const sgb_term *t = f.terms; t < f.terms + f.count; t++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, t->monomial);
            fmpq_poly_set_fmpq(term, sgb_rational_of(system, *t));
            for (const sgb_factor *x = monomial.factors; x < monomial.factors + monomial.count;
                 x++) {
                const fmpq_poly_struct *numerator = &given->numerators[x->variable];
                fmpq_poly_xgcd(gcd, inverse, unused, x->exponent > 0 ? slope : numerator, q);
                assert_true(fmpq_poly_is_one(gcd));
                fmpq_poly_mul(value, inverse, x->exponent > 0 ? numerator : slope);
                for (int32_t k = 0; k < abs(x->exponent); k++) {
                    fmpq_poly_mul(term, term, value);
                    fmpq_poly_rem(term, term, q);
                }
            }
            fmpq_poly_add(sum, sum, term);
        }
        assert_true(fmpq_poly_is_zero(sum));
    }
    for (size_t i = 0; i < SGB_COUNT_OF(all); i++) {
        fmpq_poly_clear(all[i]);
    }
}

static int sign_at(const fmpz_poly_struct *f, const fmpq *x)
{
    SGB_SCOPED(sgb_fraction) value = {0, 1};
    fmpz_poly_evaluate_fmpq(&value, f, x);
    return fmpq_sgn(&value);
}

static void check_side(const sgb_interval *side, uint32_t precision)
{
    SGB_SCOPED(sgb_fraction) width = {0, 1};
    SGB_SCOPED(sgb_fraction) size = {0, 1};
    fmpq_sub(&width, &side->upper, &side->lower);
    fmpq_mul_2exp(&width, &width, precision);
    fmpq_abs(&size, fmpq_sgn(&side->lower) > 0 ? &side->lower : &side->upper);
    assert_true(fmpq_sgn(&width) >= 0 && fmpq_cmp_ui(&width, 1) <= 0 &&
                fmpq_cmp(&width, &size) <= 0);
}

/* Bisects a root of Q in [lower, upper] for so long that the coordinates there all but equal the
 * point's, and checks them against the box. */
static void check_box(const sgb_rational_parametrization *given, const sgb_interval *box,
                      fmpq *lower, fmpq *upper, uint32_t precision)
{
    const fmpz_poly_struct *q = &given->eliminant;
    SGB_SCOPED(sgb_integer_polynomial) derivative = {0};
    SGB_SCOPED(sgb_fraction) middle = {0, 1};
    SGB_SCOPED(sgb_fraction) slope = {0, 1};
    const int first = sign_at(q, lower);
    assert_true(first * sign_at(q, upper) <= 0);
    for (int i = 0; i < 200; i++) {
        fmpq_add(&middle, lower, upper);
        fmpq_div_2exp(&middle, &middle, 1);
        fmpq_set(first != 0 && sign_at(q, &middle) == first ? lower : upper, &middle);
    }
    fmpz_poly_derivative(&derivative, q);
    fmpz_poly_evaluate_fmpq(&slope, &derivative, &middle);
    for (uint32_t v = 0; v < given->variables; v++) {
        check_side(&box[v], precision);
        fmpq_poly_evaluate_fmpq(lower, &given->numerators[v], &middle);
        fmpq_div(lower, lower, &slope);
        for (int end = 0; end < 2; end++) {
            fmpq_sub(upper, end == 0 ? &box[v].lower : lower, end == 0 ? lower : &box[v].upper);
            fmpq_mul_2exp(upper, upper, precision + 60);
            assert_true(fmpq_cmp_ui(upper, 1) < 0);
        }
    }
}

static bool are_disjoint(const sgb_interval *a, const sgb_interval *b, uint32_t variables)
{
    for (uint32_t v = 0; v < variables; v++) {
        if (fmpq_cmp(&a[v].upper, &b[v].lower) < 0 || fmpq_cmp(&b[v].upper, &a[v].lower) < 0) {
            return true;
        }
    }
    return false;
}

static void check_answer(const sgb_system *system, const sgb_rational_answer *answer,
                         uint32_t precision)
{
    const sgb_rational_parametrization *given = &answer->parametrization;
    const uint32_t n = system->variables;
    if (answer->summary.verdict != SGB_FINITELY_MANY) {
        assert_true(given->degree == 0 && answer->real.count == 0);
        return;
    }
    check_substitution(system, given);
    assert_int_equal(answer->real.count, fmpz_poly_num_real_roots_sturm(&given->eliminant));
    assert_int_equal(answer->real.listed, answer->real.count);
    for (size_t i = 0; i < answer->real.count; i++) {
        const sgb_interval *box = answer->real.at + i * n;
        SGB_SCOPED(sgb_fraction) lower = {0, 1};
        SGB_SCOPED(sgb_fraction) upper = {0, 1};
        for (uint32_t v = 0; v < n; v++) {
            const fmpq weight = {given->form[v], 1};
            fmpq_addmul(&lower, &weight, given->form[v] > 0 ? &box[v].lower : &box[v].upper);
            fmpq_addmul(&upper, &weight, given->form[v] > 0 ? &box[v].upper : &box[v].lower);
        }
        check_box(given, box, &lower, &upper, precision);
        for (size_t j = 0; j < i; j++) {
            assert_true(are_disjoint(box, answer->real.at + j * n, n));
        }
    }
}

/* The same system over Q, with its residues as the integers nearest zero. */
static void draw_system(sgb_context *context, sgb_system *system, uint64_t seed)
{
    test_draw_system(context, system, (test_kind)(seed % TEST_KIND_COUNT),
                     SGB_GF(seed % 2 == 0 ? 7 : 101), &(sgb_random){seed});
    const int64_t prime = (int64_t)system->field.prime;
    system->field = (sgb_field){0};
    for (size_t i = 0; i < system->term_count; i++) {
        sgb_term *term = &system->terms[i];
        const int64_t residue = (int64_t)term->coefficient;
        const fmpq value = {residue - (residue > prime / 2 ? prime : 0), 1};
        assert_ok(context, sgb_system_store_rational(context, system, &value, term));
    }
}

/* Prints the dimension, and if that is 0 the degrees of the ideal and of its radical. */
static void ask_singular(sgb_text *script, const sgb_system *system)
{
    SGB_SCOPED(sgb_system) cleared = {0};
    const bool torus = sgb_system_is_laurent(system);
    assert_ok(script->context, sgb_clear_denominators(script->context, &cleared, system));
    test_singular_define(script, torus ? &cleared : system, NULL);
    for (uint32_t v = 1; torus && v <= system->variables; v++) {
        sgb_text_printf(script, "i = sat(i, v(%" PRIu32 "))[1];\n", v);
    }
    sgb_text_put(script,
                 "i = std(i); dim(i); if (dim(i) == 0) { vdim(i); vdim(std(radical(i))); }\n");
}

static void seeded_systems_agree_with_singular(void **state)
{
    enum {
        SYSTEMS = 180
    };
    static const sgb_algorithm algorithms[] = {SGB_AUTO, SGB_CLASSICAL_F5, SGB_AUTO, SGB_WALK,
                                               SGB_PURE_F5};
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    sgb_text_put(&script, "LIB \"primdec.lib\";\n");
    for (uint64_t seed = 0; seed < SYSTEMS; seed++) {
        SGB_SCOPED(sgb_system) system = {0};
        draw_system(context, &system, seed);
        ask_singular(&script, &system);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (uint64_t seed = 0; seed < SYSTEMS; seed++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_rational_answer) answer = {0};
        sgb_options options = usual;
        options.algorithm = algorithms[seed % SGB_COUNT_OF(algorithms)];
        options.precision = (uint32_t)(1 + seed * seed % 150);
        options.parametrize = seed % 4 == 0;
        draw_system(context, &system, seed);
        assert_ok(context, solve(context, &answer, &system, &options, 1 + seed % 2));
        assert_of_system(context, &system,
                         answer.summary.dimension == test_singular_read_number(&cursor));
        if (answer.summary.dimension == 0) {
            const long degree = test_singular_read_number(&cursor);
            const long distinct = test_singular_read_number(&cursor);
            assert_of_system(context, &system, (long)answer.summary.degree == degree);
            assert_of_system(context, &system, (long)answer.parametrization.degree == distinct);
        }
        check_answer(&system, &answer, options.precision);
    }
}

typedef struct example {
    const char *text;
    const char *answer; /* dimension, degree and the points, with ~ for a side that is not exact */
    bool certified;     /* without being asked */
} example;

static void describe(sgb_text *text, const sgb_rational_answer *answer)
{
    sgb_text_printf(text, "%" PRId32 " %zu", answer->summary.dimension, answer->summary.degree);
    for (size_t i = 0; i < answer->real.listed * answer->real.sides; i++) {
        const sgb_interval *side = &answer->real.at[i];
        sgb_text_put(text, i % answer->real.sides == 0 ? "; " : " ");
        if (fmpq_equal(&side->lower, &side->upper)) {
            sgb_write_rational(text, &side->lower);
        } else {
            sgb_text_put(text, fmpq_sgn(&side->lower) < 0 ? "-~" : "~");
        }
    }
}

static void check_examples(sgb_context *context, const example *examples, size_t count)
{
    for (size_t i = 0; i < 2 * count; i++) {
        SGB_SCOPED(sgb_text) text = {.context = context};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_rational_answer) answer = {0};
        for (const char *at = examples[i / 2].text; *at != '\0'; at++) {
            for (size_t k = 0; *at == 'P' && k < SGB_COUNT_OF(unlucky); k++) {
                sgb_text_printf(&text, "%" PRIu32 "*", unlucky[k]);
            }
            sgb_text_append(&text, *at == 'P' ? "1" : at, 1);
        }
        test_parse_system(context, &system, text.data);
        sgb_options options = usual;
        options.exact = i % 2 == 1;
        assert_ok(context, solve(context, &answer, &system, &options, 2));
        text.length = 0;
        describe(&text, &answer);
        assert_string_equal(text.data, examples[i / 2].answer);
        assert_of_system(context, &system,
                         answer.summary.certified == (options.exact || examples[i / 2].certified));
        check_answer(&system, &answer, SGB_DEFAULT_PRECISION);
    }
}

static void rational_coordinates_are_exact_and_proofs_are_owned_up_to(void **state)
{
    static const example examples[] = {
        {"x,y / 0 / x+y-5, x*y-6", "0 2; 2 3; 3 2", true},
        {"x,y / 0 / x^2-2, 3*y^2-y", "0 4; -~ 0; -~ 1/3; ~ 0; ~ 1/3", true},
        {"x,y / 0 / x^2+1, y^2-2", "0 4", true},
        {"x,y / 0 / x^2-2, 1e30*y-1e30-1",
         "0 2; -~ 1000000000000000000000000000001/1000000000000000000000000000000; "
         "~ 1000000000000000000000000000001/1000000000000000000000000000000",
         true},
        {"x,y / 0 / x^2-2, 1e200*y-x", "0 2; -~ -~; ~ ~", true},
        {"x,y / 0 / x^-1-2, x*y^-2-2", "0 2; 1/2 -1/2; 1/2 1/2", true},
        {"x,y / 0 / x^2, x*y, y^2", "0 3; 0 0", false},
        {"x,y / 0 / (x^2-2)^2, (y-x)^2", "0 8; -~ -~; ~ ~", false},
        {"x,y / 0 / x-1, y-2, x*y-2", "0 1; 1 2", false},
        {"x,y / 0 / x*y-1, x^2*y-x-1", "-1 0", false},
        {"x,y / 0 / x*y, x*(y+x)*y", "1 0", false},
        {"x,y / 0 / 3", "-1 0", true},
        {"x,y / 0 / 0", "2 0", true},
        {"x / 0 / x^3*(3*x-1)^2*(x^2-3), x^2*(3*x-1)*(x^2-3)*(x-7)", "0 5; -~; 0; 1/3; ~", true},
        {"x / 0 / x^-1*(x^2-x)", "0 1; 1", true},
        {"x / 0 / x-1, x-2", "-1 0", true},
    };
    check_examples(*state, examples, SGB_COUNT_OF(examples));
}

static void unlucky_first_primes_change_nothing(void **state)
{
    static const example examples[] = {
        {"x,y / 0 / x+y-1, x+(1+P)*y-1-2*P", "0 1; -1 2", true},           /* seems a line */
        {"x,y / 0 / x-y, x-y-P", "-1 0", false},                           /* P vanishes */
        {"x,y / 0 / x-y-1, x-y-1-P", "-1 0", false},                       /* seems a line */
        {"x,y / 0 / x-1, y-1, x*y-1-P", "-1 0", false},                    /* seems a point */
        {"x,y / 0 / x^2+y-1, (1+P)*x^2+P*x+y-2", "0 2; -~ -~; ~ ~", true}, /* seems empty */
        {"x,y / 0 / x^2-2*x+1-P, y-1", "0 2; -~ 1; ~ 1", true},            /* seems double */
        {"x,y / 0 / x^2-2-P, y^2-1", "0 4; -~ -1; -~ 1; ~ -1; ~ 1", true},
        {"x,y / 0 / x^2-2, y^2-(2+P)*y*x+2+2*P", "0 4; -~ -~; -~ -~; ~ ~; ~ ~", true},
    };
    check_examples(*state, examples, SGB_COUNT_OF(examples));

    /* Modulo those primes the second solution is at infinity, and a recording misses it. */
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_rational_answer) answer = {0};
    test_parse_system(*state, &system,
                      "x,y / 0 / x*y+x-2, (1+1073741789*1073741783*1073741741)*x*y+x+y-3");
    assert_ok(*state, solve(*state, &answer, &system, &usual, 1));
    assert_true(answer.summary.degree == 2 && answer.real.count == 2);
    check_answer(&system, &answer, SGB_DEFAULT_PRECISION);
}

/* The lines are parallel modulo the first prime of a seed, and modulo both of its checks. */
static void an_input_built_against_a_seed_meets_other_primes(void **state)
{
    const sgb_primes foreseen = {.seed = 7};
    sgb_primes primes = {.seed = sgb_random_next(&(sgb_random){foreseen.seed})};
    uint32_t first = 0, check = 0, other_check = 0;
    assert_ok(*state, sgb_next_prime(*state, &primes, &first));
    assert_ok(*state, sgb_next_check_prime(*state, &primes, &check));
    assert_ok(*state, sgb_next_check_prime(*state, &primes, &other_check));
    char text[100];
    snprintf(text, sizeof text, "x,y / 0 / x+y, x+(1+%" PRIu32 "*%" PRIu32 "*%" PRIu32 ")*y-1",
             first, check, other_check);
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_rational_answer) trapped = {0};
    SGB_SCOPED(sgb_rational_answer) exact = {0};
    SGB_SCOPED(sgb_rational_answer) hashed = {0};
    sgb_options exactly = usual;
    exactly.exact = true;
    test_parse_system(*state, &system, text);
    assert_ok(*state,
              sgb_runtime_init(&runtime, *state, SGB_GF(2), &(sgb_runtime_options){.threads = 1}));
    assert_ok(*state, sgb_solve_from_primes(&runtime, &trapped, &system, &usual, &plain, foreseen));
    assert_true(trapped.summary.verdict == SGB_NO_SOLUTION && !trapped.summary.certified);
    assert_ok(*state, sgb_solve_from_primes(&runtime, &exact, &system, &exactly, &plain, foreseen));
    assert_true(exact.real.count == 1 && exact.summary.certified);
    assert_ok(*state, sgb_solve_over_rationals(&runtime, &hashed, &system, &usual, &plain));
    assert_true(hashed.real.count == 1 && hashed.summary.certified);
}

static void the_seed_depends_on_all_of_the_input(void **state)
{
    static const char *const texts[] = {
        "x,y / 0 / x+y, x-1",   "x,y / 0 / x, y+x-1",    "x,y / 0 / x+y, x+1",
        "x,y / 0 / x+y, x-1/2", "x,y / 0 / x+y, x-1e30", "x,y / 0 / x+y, x+1e30",
        "x,y / 0 / x+y, x^2-1", "x,y / 0 / x+y, y-1",    "x,y / 7 / x+y, x+1",
        "x,y / 11 / x+y, x+1",  "x,y / 11 / x+y, x+2"};
    uint64_t seeds[SGB_COUNT_OF(texts)];
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_parse_system(*state, &system, texts[i]);
        seeds[i] = sgb_system_seed(&system, 0);
        assert_true(seeds[i] != sgb_system_seed(&system, 1));
        for (size_t j = 0; j < i; j++) {
            assert_true(seeds[i] != seeds[j]);
        }
    }
}

static void hard_polynomials_have_their_roots_isolated(void **state)
{
    static const char *const texts[] = {
        "x / 0 / x^40-2*(1000*x-1)^2", /* Mignotte's: two roots 1e-63 apart */
        "x / 0 / (x^2-2)*(x^2-2-1e-150)*(x^2+1e-300)*(1e90*x^2-3)*(x^2-3e90)",
        "x / 0 / (x-1)*(2*x-1)*(4*x-1)*x*(x+1024)*(1e40*x^2-2e40*x+1e40-2)*(1e50*x-7e49-1)",
        "x / 0 / (x-1)*(x-2)*(x-3)*(x-4)*(x-5)*(x-6)*(x-7)*(x-8)*(x-9)*(x-10)*(x-11)+1e-20*x^10",
        "x / 0 / x^6-3*x^4+3*x^2-1-2e-90",
    };
    for (size_t i = 0; i < 2 * SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_rational_answer) answer = {0};
        sgb_options options = usual;
        options.precision = i % 2 == 0 ? 1 : 700;
        test_parse_system(*state, &system, texts[i / 2]);
        assert_ok(*state, solve(*state, &answer, &system, &options, 1 + i % 2));
        check_answer(&system, &answer, options.precision);
    }
}

static void generate(sgb_context *context, sgb_system *system, const char *family,
                     const uint32_t *parameters, size_t count)
{
    const sgb_generate_options options = {family, parameters, count, 1, SGB_GF(0)};
    assert_ok(context, sgb_generate(context, system, NULL, &options));
}

static void families_are_certified_and_the_same_on_any_threads(void **state)
{
    static const struct {
        const char *family;
        uint32_t parameters[3], count, degree;
    } cases[] = {{"katsura", {5}, 1, 16}, {"eco", {6}, 1, 16},    {"bilinear", {2, 3, 5}, 3, 10},
                 {"cross", {3, 3}, 2, 8}, {"root", {2, 2}, 2, 6}, {"noon", {3}, 1, 21},
                 {"nash", {4, 2}, 2, 9}};
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_rational_answer) alone = {0};
        SGB_SCOPED(sgb_rational_answer) together = {0};
        generate(*state, &system, cases[i].family, cases[i].parameters, cases[i].count);
        assert_ok(*state, solve(*state, &alone, &system, &usual, 1));
        assert_ok(*state, solve(*state, &together, &system, &usual, 4));
        assert_of_system(*state, &system,
                         alone.summary.certified && alone.summary.degree == cases[i].degree);
        assert_true(alone.real.count == together.real.count);
        for (size_t j = 0; j < alone.real.count * system.variables; j++) {
            assert_true(fmpq_equal(&alone.real.at[j].lower, &together.real.at[j].lower) &&
                        fmpq_equal(&alone.real.at[j].upper, &together.real.at[j].upper));
        }
        check_answer(&system, &alone, SGB_DEFAULT_PRECISION);
    }
}

static void substitution_refutes_a_wrong_parametrisation(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_rational_answer) answer = {0};
    generate(context, &system, "katsura", (const uint32_t[]){4}, 1);
    assert_ok(context, solve(context, &answer, &system, &usual, 1));
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(2), &(sgb_runtime_options){0}));
    for (uint32_t i = 0; i <= system.variables * 8; i++) {
        fmpz *spoilt = i < system.variables * 8
                           ? &answer.parametrization.numerators[i / 8].coeffs[i % 8]
                           : &(fmpz){0};
        bool solves = false;
        fmpz_add_ui(spoilt, spoilt, 1);
        assert_ok(context,
                  sgb_parametrization_solves(&runtime, &system, &answer.parametrization, &solves));
        assert_true(solves == (i == system.variables * 8));
        fmpz_sub_ui(spoilt, spoilt, 1);
    }
}

typedef struct phase_trigger {
    sgb_phase phase;
    atomic_bool flag;
} phase_trigger;

static void cancel_in_phase(void *observer, const sgb_event *event)
{
    phase_trigger *self = observer;
    self->flag = self->flag || event->phase == self->phase;
}

static void limits_hold_in_every_phase(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    generate(context, &system, "bilinear", (const uint32_t[]){2, 5, 7}, 3);
    for (sgb_phase phase = SGB_PHASE_LIFTING; phase <= SGB_PHASE_ISOLATE; phase++) {
        SGB_SCOPED(sgb_rational_answer) answer = {0};
        phase_trigger trigger = {phase, false};
        context->journal.observe = cancel_in_phase;
        context->journal.observer = &trigger;
        context->cancel = &trigger.flag;
        assert_int_equal(solve(context, &answer, &system, &usual, 2), SGB_CANCELLED);
        context->journal.observe = NULL;
        context->cancel = NULL;
    }
    sgb_status status = SGB_OUT_OF_MEMORY;
    size_t refusals = 0;
    for (context->memory_limit = 20000; status != SGB_OK;
         context->memory_limit += context->memory_limit / 4) {
        SGB_SCOPED(sgb_rational_answer) answer = {0};
        status = solve(context, &answer, &system, &usual, 3);
        assert_true(status == SGB_OUT_OF_MEMORY ||
                    (status == SGB_OK && answer.summary.degree == 21));
        refusals += status != SGB_OK;
    }
    assert_true(refusals > 3);
}

static sgb_status solve_small(sgb_context *context, const void *system)
{
    SGB_SCOPED(sgb_rational_answer) answer = {0};
    return solve(context, &answer, system, &usual, 1);
}

static void a_refused_allocation_loses_nothing(void **state)
{
    SGB_SCOPED(sgb_system) system = {0};
    test_parse_system(*state, &system, "x,y / 0 / x^3-2*x, y^2-y");
    test_each_allocation_failure(solve_small, &system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(seeded_systems_agree_with_singular),
        context_test(rational_coordinates_are_exact_and_proofs_are_owned_up_to),
        context_test(unlucky_first_primes_change_nothing),
        context_test(an_input_built_against_a_seed_meets_other_primes),
        context_test(the_seed_depends_on_all_of_the_input),
        context_test(hard_polynomials_have_their_roots_isolated),
        context_test(families_are_certified_and_the_same_on_any_threads),
        context_test(substitution_refutes_a_wrong_parametrisation),
        context_test(limits_hold_in_every_phase),
        context_test(a_refused_allocation_loses_nothing),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    flint_cleanup();
    return failures;
}
