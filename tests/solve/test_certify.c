#include <math.h>

/* Certificates of loose relaxations, and parametrisations. */
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "helpers/relaxations.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "quotient/algebra/exact.h"
#include "quotient/shape/univariate.h"
#include "solve/certify/certify.h"
#include "solve/certify/spectrum.h"

typedef struct trial {
    const sgb_system *system;
    sgb_options options;
    uint64_t seed;
    bool all_act; /* or else each generator does with probability 2/3 */
} trial;

/* Offers a loose relaxation, if k[S]/I is finite. */
static sgb_status certify(sgb_context *context, const trial *self, sgb_answer *answer,
                          bool *accepted)
{
    sgb_random random = {self->seed};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(test_relaxation) relaxation = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, &self->system->field, &(sgb_runtime_options){0}));
    SGB_TRY(sgb_embedding_init(context, &embedding, self->system, &self->options.embedding));
    SGB_TRY(test_relaxation_init(&runtime, &relaxation, accepted, &embedding, &random));
    if (!*accepted) {
        return SGB_OK;
    }
    for (uint32_t g = 0; g < embedding.semigroup.generators.count; g++) {
        relaxation.acts[g] = self->all_act || sgb_random_below(&random, 3) > 0;
    }
    sgb_options options = self->options;
    options.algorithm = SGB_MATRIX_F5; /* whose relaxations these stand for */
    sgb_certifier certifier = {&runtime, embedding.system, embedding.torus, &options,
                               .answer = answer};
    sgb_ruling ruling = {0};
    const sgb_status status = sgb_certify(&certifier, &relaxation.quotient, INFINITY, &ruling);
    *accepted = ruling.is_accepted || ruling.needs_classical;
    if (status == SGB_LIMIT && ruling.needs_classical) {
        return sgb_solve_classically(&runtime, answer, self->system, &options);
    }
    SGB_TRY(status);
    assert_of_system(context, self->system, *accepted || !self->all_act);
    assert_of_system(context, self->system,
                     answer->ring != SGB_RING_SEMIGROUP || answer->degree == relaxation.degree);
    return SGB_OK;
}

static void loose_relaxations_give_the_right_answer(void **state)
{
    sgb_context *context = *state;
    enum {
        CASES = 1350
    };
    static const uint32_t primes[] = {2, 3, 5, 7, 13};
    sgb_answer *answers = test_calloc(CASES, sizeof *answers);
    size_t count = 0;
    size_t partial = 0;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (size_t i = 0; i < CASES; i++) {
        sgb_random random = {i};
        SGB_SCOPED(sgb_system) system = {0};
        test_draw_system(context, &system, i % TEST_KIND_COUNT,
                         SGB_GF(primes[i % SGB_COUNT_OF(primes)]), &random);
        const bool torus = i % 4 == 0 || sgb_system_is_laurent(&system);
        const trial self = {
            &system, {.embedding.torus = torus, .max_solutions = 500}, i, i % 7 < 4};
        bool accepted = false;
        assert_ok(context, certify(context, &self, &answers[count], &accepted));
        if (accepted) {
            test_check_by_exhaustion(context, &system, torus, 500, &answers[count++]);
            test_ask_degree(&script, &system, torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL);
            partial += !self.all_act;
        }
    }
    assert_true(count > CASES / 2 && partial > CASES / 10);
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < count; i++) {
        const long degree = test_singular_read_number(&cursor);
        assert_int_equal(answers[i].verdict == SGB_NO_SOLUTION, degree == 0);
        assert_int_equal(answers[i].verdict == SGB_INFINITELY_MANY, degree < 0);
        if (answers[i].ring != SGB_RING_SEMIGROUP && answers[i].has_degree) {
            assert_int_equal(answers[i].degree, degree);
        }
        sgb_answer_clear(&answers[i]);
    }
    test_free(answers);
}

/* Splitting is needed only where no form separates the points, which few random systems show. */
static void splitting_agrees_with_the_certificate(void **state)
{
    sgb_context *context = *state;
    static const uint32_t primes[] = {2, 3, 5, 7, 13};
    size_t compared = 0;
    for (size_t i = 0; i < 4500; i++) {
        sgb_random random = {i};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        SGB_SCOPED(test_relaxation) relaxation = {0};
        SGB_SCOPED(sgb_algebra) algebra = {0};
        SGB_SCOPED(sgb_answer) expected = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        const sgb_options options = {SGB_MATRIX_F5, .embedding.torus = i % 4 == 0,
                                     .max_solutions = 500};
        test_draw_system(context, &system, i % TEST_KIND_COUNT,
                         SGB_GF(primes[i % SGB_COUNT_OF(primes)]), &random);
        assert_ok(context,
                  sgb_runtime_init(&runtime, context, &system.field, &(sgb_runtime_options){0}));
        assert_ok(context, sgb_embedding_init(context, &embedding, &system, &options.embedding));
        bool holds = false;
        assert_ok(context,
                  test_relaxation_init(&runtime, &relaxation, &holds, &embedding, &random));
        if (!holds) {
            continue;
        }
        sgb_certifier certifier = {&runtime, embedding.system, embedding.torus, &options,
                                   .answer = &expected};
        assert_ok(context,
                  sgb_certify(&certifier, &relaxation.quotient, INFINITY, &(sgb_ruling){0}));
        assert_ok(context,
                  test_exact_algebra(&runtime, &algebra, &relaxation.quotient, embedding.system));
        assert_ok(context, sgb_algebra_invert(&runtime, &algebra, embedding.torus, &holds));
        assert_ok(context, sgb_algebra_make_radical(&runtime, &algebra));
        SGB_SCOPED(sgb_lifts) lifts = {context, embedding.system, &embedding.semigroup,
                                       embedding.torus, .limit = options.max_solutions};
        assert_ok(context, sgb_lift_by_splitting(&runtime, &lifts, &algebra));
        assert_ok(context, sgb_lifts_finish(&lifts, &answer));
        assert_of_system(context, &system, answer.verdict == expected.verdict);
        test_check_by_exhaustion(context, &system, embedding.torus, options.max_solutions, &answer);
        compared++;
    }
    assert_true(compared > 2000);
}

/* Over GF(2) no form separates the eight points that x, y and z have in GF(4). */
static void points_outside_a_tiny_field_decide_the_status(void **state)
{
    sgb_context *context = *state;
    static const struct {
        const char *equations; /* in v and w */
        bool torus;
        sgb_verdict verdict;
        size_t degree;
    } cases[] = {
        {"v^2+v, w", false, SGB_FINITELY_MANY, 16},
        {"v^2+v, w+1", true, SGB_FINITELY_MANY, 8},
        {"v^2+v, v*w+1", false, SGB_FINITELY_MANY, 16},
        {"v^2+v, v*w+v", false, SGB_INFINITELY_MANY, 16},
        {"v+x+y, v*w+v", false, SGB_INFINITELY_MANY, 8},
        {"v+x+1, v*w+v", false, SGB_FINITELY_MANY, 8},
        {"v^2, v+v*w+1", false, SGB_NO_SOLUTION, 0},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        char text[100];
        snprintf(text, sizeof text, "x,y,z,v,w / 2 / x^2+x+1, y^2+y+1, z^2+z+1, %s",
                 cases[i].equations);
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_parse_system(context, &system, text);
        const trial self = {&system, {.embedding.torus = cases[i].torus}, i, true};
        bool accepted = false;
        assert_ok(context, certify(context, &self, &answer, &accepted));
        assert_of_system(context, &system, accepted && answer.verdict == cases[i].verdict);
        assert_of_system(context, &system, answer.degree == cases[i].degree);
    }
}

/* No form separates the points, and x^2 = 2 is the one rational value at them. */
static void rational_values_at_other_points_break_no_relation(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    test_parse_system(context, &system,
                      "x,y,u,v,w / 3 / x^2+1, y^2+x*y+1, u^2+u+2, v^2+v+2, w^2+w+2");
    for (int torus = 0; torus < 2; torus++) {
        SGB_SCOPED(sgb_answer) answer = {0};
        const trial self = {&system, {.embedding.torus = torus}, 0, true};
        bool accepted = false;
        assert_ok(context, certify(context, &self, &answer, &accepted));
        assert_true(accepted && answer.verdict == SGB_FINITELY_MANY);
        assert_int_equal(answer.degree, torus ? 32 : 16);
    }
}

static sgb_status solve_classically(sgb_context *context, sgb_answer *answer, const trial *self)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, &self->system->field, &(sgb_runtime_options){0}));
    return sgb_solve_classically(&runtime, answer, self->system, &self->options);
}

/* Each polynomial is a product in its own linear form, so the degrees multiply. The origin is not
 * curvilinear, the rational points collide under most forms, and others lie outside GF(p). */
static void algebras_that_no_form_generates_are_split(void **state)
{
    sgb_context *context = *state;
    static const uint32_t primes[] = {3, 7, 13, 23, 31};
    static const char *const forms[] = {"(x+y+2*z)", "(y-z)", "z"};
    for (size_t i = 0; i < 40; i++) {
        const uint32_t prime = primes[i % SGB_COUNT_OF(primes)];
        sgb_random random = {i};
        SGB_SCOPED(sgb_text) text = {.context = context};
        size_t degree = 1;
        sgb_text_printf(&text, "x,y,z / %u / ", prime);
        for (size_t v = 0; v < SGB_COUNT_OF(forms); v++) {
            const uint32_t at_origin = v < 2 && i % 4 > 0 ? 2 : 1;
            const sgb_residue roots = 1 + sgb_random_below(&random, 4);
            sgb_text_printf(&text, "%s%s^%u*(%s^2+%u)", v > 0 ? ", " : "", forms[v], at_origin,
                            forms[v], sgb_random_below(&random, prime));
            for (uint32_t k = 0; k < roots; k++) {
                sgb_text_printf(&text, "*(%s-%u)", forms[v], sgb_random_below(&random, prime));
            }
            degree *= at_origin + 2 + roots;
        }
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_parse_system(context, &system, text.data);
        const trial self = {&system, .options = {.max_solutions = 500}};
        assert_ok(context, solve_classically(context, &answer, &self));
        assert_of_system(context, &system, answer.has_degree && answer.degree == degree);
        test_check_by_exhaustion(context, &system, false, 500, &answer);
    }
}

static nmod_poly_struct zero_polynomial(const sgb_system *system)
{
    nmod_poly_struct f;
    nmod_poly_init(&f, system->field.prime);
    return f;
}

static void nmod_poly_struct_clear(nmod_poly_struct *f)
{
    nmod_poly_clear(f);
}

static void load(nmod_poly_struct *f, const sgb_residue *coefficients, size_t count)
{
    nmod_poly_zero(f);
    for (size_t j = 0; j < count; j++) {
        nmod_poly_set_coeff_ui(f, (slong)j, coefficients[j]);
    }
}

/* Q is square-free, and modulo Q the form is T and the system vanishes. */
static void check_parametrization(sgb_context *context, const sgb_system *system,
                                  const sgb_parametrization *given)
{
    const size_t degree = given->degree;
    SGB_SCOPED(nmod_poly_struct) q = zero_polynomial(system);
    SGB_SCOPED(nmod_poly_struct) sum = zero_polynomial(system);
    SGB_SCOPED(nmod_poly_struct) term = zero_polynomial(system);
    SGB_SCOPED(nmod_poly_struct) x = zero_polynomial(system);
    load(&q, given->eliminant, degree + 1);
    assert_of_system(context, system, given->eliminant[degree] == 1 && nmod_poly_is_squarefree(&q));
    nmod_poly_set_coeff_ui(&sum, 1, sgb_field_minus_one(&system->field));
    for (uint32_t v = 0; v < system->variables; v++) {
        load(&x, given->coordinates + v * degree, degree);
        nmod_poly_scalar_addmul_nmod(&sum, &x, given->form[v]);
    }
    for (size_t i = 0; i <= system->count; i++) {
        nmod_poly_rem(&sum, &sum, &q);
        assert_of_system(context, system, nmod_poly_is_zero(&sum));
        const sgb_polynomial f = i < system->count ? sgb_system_at(system, i) : (sgb_polynomial){0};
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
            nmod_poly_one(&term);
            for (size_t k = 0; k < monomial.count; k++) {
                load(&x, given->coordinates + monomial.factors[k].variable * degree, degree);
                nmod_poly_pow(&x, &x, (ulong)monomial.factors[k].exponent);
                nmod_poly_mul(&term, &term, &x);
            }
            nmod_poly_scalar_addmul_nmod(&sum, &term, f.terms[j].coefficient);
        }
    }
}

static void parametrisations_cover_the_radical_and_prefer_the_last_variable(void **state)
{
    sgb_context *context = *state;
    enum {
        CASES = 180
    };
    long degrees[CASES];
    bool by_last[CASES];
    size_t count = 0;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    sgb_text_put(&script, "LIB \"primdec.lib\";\n");
    for (size_t i = 0; i < CASES; i++) {
        sgb_random random = {i};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_draw_system(context, &system, i % TEST_KIND_COUNT, SGB_GF(32003), &random);
        const trial self = {&system, {.max_solutions = i % 2 * 100, .parametrize = true}, i, true};
        bool accepted = false;
        if (!sgb_system_is_laurent(&system)) {
            assert_ok(context, certify(context, &self, &answer, &accepted));
        }
        if (!accepted || answer.verdict != SGB_FINITELY_MANY) {
            continue;
        }
        const sgb_parametrization *given = &answer.parametrization;
        check_parametrization(context, &system, given);
        assert_true(answer.ring == SGB_RING_POLYNOMIAL && answer.listed <= i % 2 * 100);
        by_last[count] = true;
        for (uint32_t v = 0; v < system.variables; v++) {
            by_last[count] = by_last[count] && given->form[v] == (v + 1 == system.variables);
        }
        degrees[count++] = (long)given->degree;
        test_singular_define(&script, &system, NULL);
        sgb_text_printf(&script, "i = std(radical(i)); vdim(i); deg(finduni(i)[%u]);\n",
                        system.variables);
    }
    assert_true(count > CASES / 3);
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(degrees[i], test_singular_read_number(&cursor));
        assert_int_equal(by_last[i], degrees[i] == test_singular_read_number(&cursor));
    }
}

static void a_field_without_a_separating_form_is_reported(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    test_parse_system(context, &system, "x,y / 2 / x^2+x, y^2+y");
    const trial self = {&system, .options = {.max_solutions = 10, .parametrize = true}};
    assert_int_equal(solve_classically(context, &answer, &self), SGB_LIMIT);
    assert_non_null(strstr(context->message, "GF(2) is too small"));
}

static void a_truncated_basis_gives_no_answer(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    test_parse_system(context, &system, "x,y / 7 / x^2*y+y+1, x*y^2+x+2");
    const trial self = {&system, .options.max_degree = 3};
    assert_int_equal(solve_classically(context, &answer, &self), SGB_LIMIT);
}

static void saturation_removes_curves_outside_the_torus(void **state)
{
    sgb_context *context = *state;
    static const struct {
        const char *text;
        sgb_verdict verdict;
        size_t degree;
    } cases[] = {
        {"x,y,z / 7 / x*(z-1)+y*(z-3), x*(z-2)+3*y*z, x^2+y*z", SGB_FINITELY_MANY, 2},
        {"x,y,z / 7 / x*z+y, x*z+y+x*z^2, x+y*z", SGB_NO_SOLUTION, 0},
        {"x,y,z / 7 / x*z+y+1, x+y*z", SGB_INFINITELY_MANY, 0},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_parse_system(context, &system, cases[i].text);
        const trial self = {&system, .options = {.embedding.torus = true, .max_solutions = 10}};
        assert_ok(context, solve_classically(context, &answer, &self));
        assert_int_equal(answer.verdict, cases[i].verdict);
        assert_int_equal(answer.degree, cases[i].degree);
        test_check_by_exhaustion(context, &system, true, 10, &answer);
    }
}

static sgb_status diagonal_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                               const sgb_residue *form, sgb_multiplication *map)
{
    SGB_TRY(sgb_multiplication_init(runtime, map, 2));
    for (size_t g = 1; g < quotient->coordinates.rows; g++) {
        for (uint32_t i = 0; i < 2; i++) {
            const sgb_residue term = form[g - 1] * sgb_matrix_get(&quotient->coordinates, g, i);
            SGB_TRY(sgb_multiplication_add_entry(
                runtime->context, map, (sgb_map_entry){i, i, term % runtime->field.prime}));
        }
    }
    return SGB_OK;
}

/* The relaxation holds the solution, which has zero coordinates, and a point outside Spec k[S]. */
static void rational_points_need_no_toric_ideal(void **state)
{
    sgb_context *context = *state;
    const sgb_generate_options family = {"fewnomial", (const uint32_t[]){40, 160, 128}, 3, 1,
                                         SGB_GF(7)};
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCRATCH sgb_residue *planted = NULL;
    SGB_SCOPED(sgb_embedding) embedding = {0};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context, sgb_generate(context, &system, &planted, &family));
    assert_ok(context,
              sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(7), &(sgb_runtime_options){0}));
    const sgb_monomials *generators = &embedding.semigroup.generators;
    SGB_SCOPED(sgb_quotient) relaxation = {&embedding.semigroup, 2, .map = diagonal_map};
    assert_ok(context,
              sgb_matrix_init(&runtime, &relaxation.coordinates, 1 + generators->count, 2));
    size_t zeros = 0;
    for (uint32_t g = 0; g <= generators->count; g++) {
        const sgb_residue value =
            g > 0 ? sgb_monomial_value(sgb_monomials_at(generators, g - 1), planted, SGB_GF(7)) : 1;
        sgb_matrix_set(&relaxation.coordinates, g, 0, value);
        sgb_matrix_set(&relaxation.coordinates, g, 1, (1 + g * g) % 7);
        zeros += value == 0;
    }
    assert_true(zeros > 0);
    SGB_SCOPED(sgb_answer) answer = {0};
    const sgb_options options = {SGB_MATRIX_F5, .max_solutions = 100};
    sgb_ruling ruling = {0};
    assert_ok(context,
              sgb_certify(&(sgb_certifier){&runtime, &system, false, &options, .answer = &answer},
                          &relaxation, INFINITY, &ruling));
    assert_true(ruling.is_accepted && answer.listed > 0 && answer.degree == 1);
    test_check_points(context, &system, false, &answer);
}

static void another_field_is_refused(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    test_parse_system(context, &system, "x / 7 / x-1");
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(11), &(sgb_runtime_options){0}));
    assert_int_equal(sgb_solve_classically(&runtime, &answer, &system, &(sgb_options){0}),
                     SGB_FAILED);
}

static sgb_status certify_job(sgb_context *context, const void *self)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    bool accepted = false;
    return certify(context, self, &answer, &accepted);
}

static sgb_status classical_job(sgb_context *context, const void *self)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    return solve_classically(context, &answer, self);
}

static void each_allocation_may_fail(void **state)
{
    static const struct {
        const char *text;
        bool torus, parametrize, classical;
    } cases[] = {
        {"x,y / 2 / x^3+x, y^2+y", false, false, false},
        {"x,y / 7 / x^2+x*y, x*y, y^2+x*y+x^2*y+x*y^2", false, false, false},
        {"x,y / 31 / x^2*(x-1)*(x^2+1), y^2*(y-2)", false, false, true},
        {"x / 7 / x^2-4", false, true, false},
        {"x,y / 7 / x^2+x, y^2+y", false, true, true},
        {"x,y,z / 7 / x*(z-1)+y*(z-3), x*(z-2)+3*y*z, x^2+y*z", true, false, true},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_parse_system(*state, &system, cases[i].text);
        const sgb_options options = {.embedding.torus = cases[i].torus,
                                     .max_solutions = 3,
                                     .parametrize = cases[i].parametrize};
        test_each_allocation_failure(cases[i].classical ? classical_job : certify_job,
                                     &(trial){&system, options, i, true});
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(loose_relaxations_give_the_right_answer),
        context_test(splitting_agrees_with_the_certificate),
        context_test(points_outside_a_tiny_field_decide_the_status),
        context_test(rational_values_at_other_points_break_no_relation),
        context_test(algebras_that_no_form_generates_are_split),
        context_test(parametrisations_cover_the_radical_and_prefer_the_last_variable),
        context_test(a_field_without_a_separating_form_is_reported),
        context_test(a_truncated_basis_gives_no_answer),
        context_test(saturation_removes_curves_outside_the_torus),
        context_test(rational_points_need_no_toric_ideal),
        context_test(another_field_is_refused),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
