#include <string.h>

#include "base/memory.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/supports.h"
#include "helpers/test.h"
#include "solve/solve.h"
#include "system/write.h"

static const char letters[] = "wxyz";

/* What a seeded system is drawn from. */
typedef struct recipe {
    sgb_random random;
    uint32_t prime, variables;
    uint32_t powers[4]; /* each variable occurs in this power, except where a degree is high */
    uint32_t part_of[4];
} recipe;

static uint32_t draw(recipe *self, uint32_t bound)
{
    return sgb_random_below(&self->random, bound);
}

/* A few terms in the variables before `end` that share a part with `main`. */
static void put_terms(sgb_text *text, recipe *self, uint32_t main, uint32_t end)
{
    for (uint32_t j = 1 + draw(self, 3); j > 0; j--) {
        sgb_text_printf(text, "+%u", 1 + draw(self, self->prime - 1));
        for (uint32_t v = 0; v < end; v++) {
            if (self->part_of[v] == self->part_of[main]) {
                sgb_text_printf(text, "*%c^%u", letters[v], draw(self, 2) * self->powers[v]);
            }
        }
    }
}

/* Each variable brings a polynomial of a kind that some rule takes, or nearly does. */
static void put_polynomial(sgb_text *text, recipe *self, uint32_t v)
{
    const char x = letters[v];
    switch (draw(self, 9)) {
    case 8:
        sgb_text_printf(text, "%c-%u*%c^%u", x, 1 + draw(self, self->prime - 1),
                        letters[draw(self, self->variables)], 2 + draw(self, 24));
        break;
    case 0:
        sgb_text_printf(text, "%c^%u-%u", x, self->powers[v], draw(self, self->prime));
        break;
    case 1:
        sgb_text_printf(text, "%c^%u-%c", x, self->prime, x);
        break;
    case 2:
        sgb_text_put(text, "0");
        break;
    case 3:
    case 4:
        put_terms(text, self, v, self->variables);
        put_terms(text, self, v, self->variables);
        break;
    default:
        sgb_text_printf(text, "%c^%u", x, (2 + draw(self, 2)) * self->powers[v]);
        put_terms(text, self, v, v + 1);
    }
    if (draw(self, 4) == 0) {
        sgb_text_printf(text, ", %c^%u-%c", x, self->prime, x);
    } else if (draw(self, 16) == 0) {
        sgb_text_printf(text, ", %c^%u-%c^%u", x, 24 + draw(self, 8), x, draw(self, 3));
    }
}

static void draw_system(sgb_context *context, sgb_system *system, uint64_t seed)
{
    static const uint32_t primes[] = {2, 3, 7, 13, 29, 31};
    recipe self = {{seed}, .prime = primes[seed % SGB_COUNT_OF(primes)]};
    self.variables = 1 + draw(&self, self.prime < 13 ? 4 : 3);
    SGB_SCOPED(sgb_text) text = {.context = context};
    for (uint32_t v = 0; v < self.variables; v++) {
        self.powers[v] = draw(&self, 4) == 0 ? 2 + draw(&self, 2) : 1;
        self.part_of[v] = draw(&self, 4) == 0;
        sgb_text_printf(&text, "%s%c", v > 0 ? "," : "", letters[v]);
    }
    sgb_text_printf(&text, " / %u / ", self.prime);
    for (uint32_t v = 0; v < self.variables; v++) {
        sgb_text_put(&text, v > 0 ? ", " : "");
        put_polynomial(&text, &self, v);
    }
    test_parse_system(context, system, text.data);
}

static sgb_status solve(sgb_context *context, sgb_answer *answer, const sgb_system *system,
                        sgb_options options)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, &system->field, &(sgb_runtime_options){.threads = 1}));
    return sgb_solve(&runtime, answer, system, &options);
}

static const char *const rule_notes[] = {"merged",     "independent", "powers",
                                         "triangular", "one value",   "certificate",
                                         "values sub", "is a basis",  "imposed last"};

static void count_rules(void *counts, const sgb_event *event)
{
    for (size_t i = 0; event->note != NULL && i < SGB_COUNT_OF(rule_notes); i++) {
        ((size_t *)counts)[i] +=
            strstr(event->note, "simplified") && strstr(event->note, rule_notes[i]);
    }
}

static void simplified_answers_equal_singulars_and_exhaustion(void **state)
{
    enum {
        TRIALS = 700
    };
    sgb_context *context = *state;
    static sgb_system systems[TRIALS];
    static sgb_answer answers[TRIALS];
    size_t uses[SGB_COUNT_OF(rule_notes)] = {0};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    context->journal.observe = count_rules;
    context->journal.observer = uses;
    for (size_t i = 0; i < TRIALS; i++) {
        const sgb_options options = {.embedding.torus = i % 5 == 0,
                                     .max_solutions = i % 7 < 3 ? i % 7 * 3 : 50000};
        draw_system(context, &systems[i], i);
        assert_of_system(context, &systems[i],
                         solve(context, &answers[i], &systems[i], options) == SGB_OK);
        test_check_by_exhaustion(context, &systems[i], options.embedding.torus,
                                 options.max_solutions, &answers[i]);
        test_ask_degree(&script, &systems[i], i % 5 == 0 ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL);
        sgb_text_put(&script, "dim(std(i));\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < TRIALS; i++) {
        const sgb_answer *answer = &answers[i];
        const long degree = test_singular_read_number(&cursor);
        const long dimension = test_singular_read_number(&cursor);
        assert_of_system(context, &systems[i],
                         (answer->has_degree ? (long)answer->degree : -1) == degree);
        assert_of_system(context, &systems[i], answer->dimension == dimension);
        assert_of_system(context, &systems[i], answer->verdict == SGB_MIN(dimension, 1) + 1);
        assert_int_equal(answer->ring, i % 5 == 0 ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL);
        sgb_answer_clear(&answers[i]);
        sgb_system_clear(&systems[i]);
    }
    for (size_t i = 0; i < 7; i++) {
        assert_in_range(uses[i], 5, SIZE_MAX);
    }
}

static void simplified_bases_equal_singulars(void **state)
{
    enum {
        TRIALS = 420
    };
    sgb_context *context = *state;
    static sgb_basis bases[TRIALS];
    size_t uses[SGB_COUNT_OF(rule_notes)] = {0};
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    context->journal.observe = count_rules;
    context->journal.observer = uses;
    for (size_t i = 0; i < TRIALS; i++) {
        const bool lex = i % 7 < 4;
        const sgb_options options = {
            i % 7 == 0 ? SGB_CLASSICAL_F5 : SGB_AUTO,
            {.simplex = true, .order.tie_break = lex ? SGB_LEX : SGB_GREVLEX},
            .skip_witness = true};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_basis) again = {0};
        draw_system(context, &system, TRIALS + i);
        assert_ok(context, test_compute_basis(context, &bases[i], &system, options));
        assert_ok(context, test_compute_basis(context, &again, &bases[i].polynomials, options));
        assert_of_system(context, &system,
                         test_systems_equal(&again.polynomials, &bases[i].polynomials));
        test_singular_define(
            &script, &system,
            &(sgb_order){system.variables, .tie_break = lex ? SGB_LEX : SGB_GREVLEX});
        sgb_text_put(&script, lex ? "emit(std(stdhilb(i)));\n" : "emit(std(i));\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    for (size_t i = 0; i < TRIALS; i++) {
        SGB_SCOPED(sgb_system) expected = {0};
        assert_ok(context, sgb_system_init_like(context, &expected, &bases[i].polynomials));
        test_singular_read(context, &cursor, &expected);
        assert_of_system(context, &expected, test_systems_equal(&bases[i].polynomials, &expected));
        sgb_basis_clear(&bases[i]);
    }
    assert_true(uses[0] >= 5 && uses[2] >= 5 && uses[7] >= 5 && uses[8] >= 5);
}

#define THREE_QUADRICS "r*s+2*t-16, s*t+r^2-19, t^2+4*r+s-36"

/* Without its rule, each of these needs gigabytes. */
static void high_degrees_need_little_memory(void **state)
{
    static const struct {
        const char *text;
        const char *count;
        size_t degree;
        sgb_residue first[6]; /* two points */
    } cases[] = {
        {"r,s,t / 32003 / " THREE_QUADRICS ", r^32003-r, s^32003-s, t^32003-t",
         "2",
         2,
         {2, 3, 5, 1945, 17227, 321}},
        {"x / 65521 / x^65521-x", "65521", 65521, {0, 1}},
        {"x / 2147483647 / x^2147483647-x", "2147483647", 2147483647, {0, 1}},
        {"u / 32003 / u^20000+3*u+5", "2", 20000, {4978, 12961}},
        {"u / 32003 / u^20000+3*u+5, u^32003-u", "2", 2, {4978, 12961}},
        {"x,y,z / 7 / x^4000-x^1000, y^4000-y^1000, z^4-z", "196", 64000000, {0, 0, 0, 0, 0, 1}},
        {"x / 2147483647 / x^2147483646-1", "2147483646", 2147483646, {1, 2}},
        {"x,y / 2147483647 / x^2147483646-1, x*y-2", "2147483646", 2147483646, {1, 2, 2, 1}},
        {"x,y / 1009 / x*y+x+y, x^1009-x, y^1009-y", "1008", 1008, {0, 0, 1, 504}},
        {"x,y / 7 / x^301+x+5*y, y^301-x", "7", 90601, {0, 0, 1, 1}},
        {"u / 2147483647 / (u^2-5*u+6)*(u^2000+1)", "2", 2002, {2, 3}},
        {"x,y / 7 / x^6001-x, y^6001+x*y^2-y", "13", 36012001, {0, 0, 0, 1}},
    };
    sgb_context *context = *state;
    context->memory_limit = 16 << 20;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        test_parse_system(context, &system, cases[i].text);
        assert_ok(context, solve(context, &answer, &system, (sgb_options){.max_solutions = 2}));
        assert_string_equal(answer.count, cases[i].count);
        assert_int_equal(answer.degree, cases[i].degree);
        assert_int_equal(answer.listed, 2);
        assert_memory_equal(answer.points, cases[i].first,
                            2 * (size_t)system.variables * sizeof *answer.points);
    }
}

static void a_polynomial_of_high_degree_is_its_own_eliminant(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    test_parse_system(context, &system, "x / 65521 / 2*x^65522-2*x^2");
    assert_ok(context, solve(context, &answer, &system, (sgb_options){.parametrize = true}));
    assert_int_equal(answer.degree, 65522);
    assert_int_equal(answer.parametrization.degree, 65521);
    assert_memory_equal(answer.parametrization.eliminant, ((sgb_residue[]){0, 65520, 0}),
                        3 * sizeof(sgb_residue));
    assert_memory_equal(answer.parametrization.coordinates, ((sgb_residue[]){0, 1, 0}),
                        3 * sizeof(sgb_residue));
}

static void easy_bases_take_little_work(void **state)
{
    static const struct {
        const char *text;
        sgb_options options;
        const char *basis;
    } cases[] = {
        {"x,y / 7 / x^300-1, y^300-1",
         {SGB_CLASSICAL_F5, .embedding.order.tie_break = SGB_LEX},
         "y^300+6, x^300+6"},
        {"x,y / 7 / x^3000+y^90+y, y^30+x^3000",
         {SGB_CLASSICAL_F5, .embedding.order.tie_break = SGB_LEX},
         "y^90+6*y^30+y, x^3000+y^30"},
        {"r,s,t / 32003 / " THREE_QUADRICS ", r^32003-r, s^32003-s, t^32003-t, (r-2)*(t^2+1)^20",
         {.embedding.simplex = true},
         "t+31998, s+32000, r+32001"},
        {"x,y / 13 / 5*y+2, 12*x+5*y+7, y^256+10", {.embedding.simplex = true}, "y+3, x+8"},
        {"x,y / 7 / x^100+y^100+x*y+x+1", {.embedding.torus = true}, "x^100+y^100+x*y+x+1"},
        {"x,y / 7 / x^100+2*y^101+x^2*y^3+x^3+y^5+1",
         {.embedding.torus = true},
         "y^101+4*x^100+4*x^2*y^3+4*y^5+4*x^3+4"},
    };
    sgb_context *context = *state;
    context->memory_limit = 16 << 20;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_runtime) runtime = {0};
        SGB_SCOPED(sgb_basis) basis = {0};
        SGB_SCOPED(sgb_text) text = {.context = context};
        sgb_options options = cases[i].options;
        options.skip_witness = true;
        test_parse_system(context, &system, cases[i].text);
        assert_ok(context, sgb_runtime_init(&runtime, context, &system.field,
                                            &(sgb_runtime_options){.threads = 1}));
        assert_ok(context, sgb_compute_basis(&runtime, &basis, &system, &options));
        for (size_t j = 0; j < basis.polynomials.count; j++) {
            sgb_text_put(&text, j > 0 ? ", " : "");
            sgb_write_polynomial(&text, &basis.polynomials, j);
        }
        assert_string_equal(text.data, cases[i].basis);
        assert_true(sgb_work_done(&runtime) < 5e8);
    }
}

static sgb_status solve_and_find_basis(sgb_context *context, const void *system)
{
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_SCOPED(sgb_basis) basis = {0};
    SGB_TRY(solve(context, &answer, system, (sgb_options){.max_solutions = 3}));
    return test_compute_basis(
        context, &basis, system,
        (sgb_options){.embedding = {.simplex = true, .order.tie_break = SGB_LEX}});
}

static void each_allocation_may_fail(void **state)
{
    static const char *const texts[] = {
        "x,y,z / 7 / x^4-x^2, y^2+y+x^2+5, z^3-z",
        "x,y / 29 / x-2, x*y^2+x*y+1, y^29-y, y^30-y^2",
        "x,y / 29 / x*y+x+3, x*y^2+x^2+1, y^29-y",
    };
    for (size_t i = 0; i < SGB_COUNT_OF(texts); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        test_parse_system(*state, &system, texts[i]);
        test_each_allocation_failure(solve_and_find_basis, &system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(simplified_answers_equal_singulars_and_exhaustion),
        context_test(simplified_bases_equal_singulars),
        context_test(high_degrees_need_little_memory),
        context_test(a_polynomial_of_high_degree_is_its_own_eliminant),
        context_test(easy_bases_take_little_work),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
