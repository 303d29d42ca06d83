#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "bench/generate/generate.h"
#include "groebner/classical/engine.h"
#include "helpers/singular.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "linalg/product.h"
#include "quotient/algebra/orbit.h"
#include "system/read.h"
#include "system/write.h"

enum {
    MAX_VARIABLES = 40
};

static const uint32_t primes[] = {2, 3, 7, 251, 32003, 32771, 65521, 65537, 2147483647, 4294967291};

/* A system, the order for its basis, and a runtime over its field. */
typedef struct example {
    sgb_system system;
    sgb_order order;
    sgb_runtime runtime;
    bool is_for_pure_f5;
    size_t row_limit; /* of its signed matrices, if not 0 */
} example;

static void example_clear(example *subject)
{
    sgb_system_clear(&subject->system);
    sgb_order_clear(&subject->order);
    sgb_runtime_clear(&subject->runtime);
}

static void start(sgb_context *context, example *subject, sgb_runtime_options options)
{
    options.threads = SGB_MAX(options.threads, 1);
    assert_ok(context,
              sgb_runtime_init(&subject->runtime, context, &subject->system.field, &options));
}

static void parse(sgb_context *context, example *subject, const char *text, const char *order)
{
    assert_ok(context, sgb_system_read_text(context, &subject->system, "test", text, strlen(text)));
    assert_ok(context, sgb_order_parse(context, &subject->order, subject->system.variables, order));
}

static void generate(sgb_context *context, example *subject, const char *family,
                     const uint32_t parameters[3], uint32_t prime)
{
    const sgb_generate_options options = {family, parameters, parameters[1] > 0 ? 3 : 1, 1,
                                          SGB_GF(prime)};
    assert_ok(context, sgb_generate(context, &subject->system, NULL, &options));
}

static sgb_classical_outcome compute(example *subject, sgb_system *basis,
                                     sgb_classical_options options)
{
    sgb_context *context = subject->runtime.context;
    SGB_SCOPED(sgb_classical) run = {0};
    options.order = &subject->order;
    assert_ok(context, sgb_classical_start(&subject->runtime, &run, &subject->system, &options));
    if (subject->row_limit > 0) {
        run.engine->signatures.row_limit = subject->row_limit;
    }
    assert_ok(context, sgb_classical_finish(&run, basis));
    return run.outcome;
}

typedef struct shape {
    uint32_t variables, polynomials, degree, terms;
    bool homogeneous;
} shape;

/* The first terms have the full degree, which varies with the polynomial. */
static void add_random_polynomial(sgb_context *context, sgb_system *system, sgb_random *random,
                                  shape size)
{
    SGB_SCOPED(sgb_monomials) used = {0};
    const uint32_t degree = size.degree - (size.degree > 1 && sgb_random_below(random, 3) == 0);
    for (sgb_residue term = 0; term < size.terms; term++) {
        int32_t exponents[MAX_VARIABLES] = {0};
        const bool full = size.homogeneous || term < size.terms / 2;
        for (uint32_t k = full ? degree : sgb_random_below(random, degree + 1); k > 0; k--) {
            exponents[sgb_random_below(random, size.variables)]++;
        }
        sgb_factor factors[MAX_VARIABLES];
        sgb_monomial monomial = {factors, 0};
        for (uint32_t i = 0; i < size.variables; i++) {
            factors[monomial.count] = (sgb_factor){i, exponents[i]};
            monomial.count += exponents[i] > 0;
        }
        const uint32_t count = used.count;
        uint32_t number = 0;
        assert_ok(context, sgb_monomials_insert(context, &used, monomial, &number));
        const sgb_residue coefficient = sgb_field_random_unit(&system->field, random);
        assert_ok(context, sgb_system_add_term(context, system, monomial,
                                               number == count ? coefficient : 0));
    }
    assert_ok(context, sgb_system_end_polynomial(context, system));
}

static void make_random(sgb_context *context, example *subject, sgb_random *random, shape size,
                        uint32_t prime)
{
    assert_ok(context,
              sgb_system_init(context, &subject->system, SGB_GF(prime), size.variables, NULL));
    for (uint32_t i = 0; i < size.polynomials; i++) {
        add_random_polynomial(context, &subject->system, random, size);
    }
}

typedef void example_maker(sgb_context *context, example *subject, uint32_t index);

typedef struct census {
    size_t unit, positive_dimensional, finite;
} census;

static void classify(example *subject, const sgb_system *basis, long dimension, census *seen)
{
    sgb_context *context = subject->runtime.context;
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    bool finite = false;
    assert_ok(context, sgb_semigroup_init_polynomial_ring(context, &ring, basis->variables));
    assert_ok(context, sgb_quotient_from_basis(&subject->runtime, &quotient, &finite, basis,
                                               &subject->order, &ring));
    assert_int_equal(finite ? (long)quotient.dimension : -1, dimension);
    seen->unit += dimension == 0;
    seen->positive_dimensional += dimension < 0;
    seen->finite += dimension > 0;
}

/* Compares the reduced bases, and the quotients' dimensions. */
static census compare_with_singular(sgb_context *context, example_maker *make, uint32_t count)
{
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    for (uint32_t i = 0; i < count; i++) {
        SGB_SCOPED(example) subject = {0};
        make(context, &subject, i);
        test_singular_define(&script, &subject.system, &subject.order);
        sgb_text_put(&script, "i = std(i); emit(i); print(vdim(i));\n");
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    census seen = {0};
    for (uint32_t i = 0; i < count; i++) {
        SGB_SCOPED(example) subject = {0};
        SGB_SCOPED(sgb_system) basis = {0};
        SGB_SCOPED(sgb_system) expected = {0};
        make(context, &subject, i);
        start(context, &subject, (sgb_runtime_options){0});
        const sgb_classical_options options = {.allow_zero_reductions = i % 4 == 1,
                                               .keep_signatures = subject.is_for_pure_f5 ||
                                                                  (i % 5 == 2 && count > 20),
                                               .allow_random = i % 3 != 1};
        assert_int_equal(compute(&subject, &basis, options), SGB_BASIS_COMPLETE);
        assert_ok(context, sgb_system_init_like(context, &expected, &subject.system));
        test_singular_read(context, &cursor, &expected);
        if (!test_systems_equal(&basis, &expected)) {
            SGB_SCOPED(sgb_text) text = {.context = context};
            sgb_write_system(&text, &subject.system);
            fail_msg("the bases of example %u differ:\n%s", i, text.data);
        }
        classify(&subject, &basis, test_singular_read_number(&cursor), &seen);
    }
    return seen;
}

static void make_grevlex(sgb_context *context, example *subject, uint32_t index)
{
    sgb_random random = {index};
    shape size = {.variables = 1 + sgb_random_below(&random, 6), .homogeneous = index % 3 == 0};
    const uint32_t surplus = sgb_random_below(&random, 5);
    size.polynomials = SGB_MAX(size.variables + surplus, 3) - 2;
    size.degree = 2 + sgb_random_below(&random, size.variables > 4 ? 1 : 7 - size.variables);
    size.terms = 2 + sgb_random_below(&random, 6);
    make_random(context, subject, &random, size, primes[index % SGB_COUNT_OF(primes)]);
}

static void grevlex_bases_equal_singulars(void **state)
{
    const census seen = compare_with_singular(*state, make_grevlex, 600);
    assert_true(seen.unit >= 30 && seen.positive_dimensional >= 100 && seen.finite >= 100);
}

/* Few terms of mixed degrees fall often, and by more than one degree. */
static void make_falling(sgb_context *context, example *subject, uint32_t index)
{
    sgb_random random = {index};
    shape size = {.variables = 3 + sgb_random_below(&random, 3)};
    size.polynomials = size.variables - 1 + sgb_random_below(&random, 3);
    size.degree = 2 + sgb_random_below(&random, 7 - size.variables);
    size.terms = 2 + sgb_random_below(&random, 3);
    make_random(context, subject, &random, size, primes[index % SGB_COUNT_OF(primes)]);
    subject->is_for_pure_f5 = true;
    subject->row_limit = index / 10 % 4;
}

static void count_returns(void *count, const sgb_event *event)
{
    *(size_t *)count += event->note != NULL && strstr(event->note, "go back") != NULL;
}

static void pure_f5_goes_back_after_falls_and_equals_singular(void **state)
{
    sgb_context *context = *state;
    static size_t returns;
    context->journal.observe = count_returns;
    context->journal.observer = &returns;
    const census seen = compare_with_singular(context, make_falling, 400);
    assert_true(seen.positive_dimensional >= 30 && seen.finite >= 30 && returns >= 300);
}

static void make_other_order(sgb_context *context, example *subject, uint32_t index)
{
    static const char *const orders[] = {"lex",   "1,1,1;lex",    "3,1,2",          "1,0,0",
                                         "0,1,1", "1,1,1;0,-1,0", "0,0,2;1,3,0;lex"};
    sgb_random random = {index};
    const shape size = {3, 2 + sgb_random_below(&random, 2), 2 + sgb_random_below(&random, 2),
                        2 + sgb_random_below(&random, 3), index % 9 == 0};
    make_random(context, subject, &random, size, primes[index % SGB_COUNT_OF(primes)]);
    assert_ok(context,
              sgb_order_parse(context, &subject->order, 3, orders[index % SGB_COUNT_OF(orders)]));
}

static void bases_in_other_orders_equal_singulars(void **state)
{
    const census seen = compare_with_singular(*state, make_other_order, 280);
    assert_true(seen.positive_dimensional >= 50 && seen.finite >= 50);
}

static const struct {
    const char *name;
    uint32_t parameters[3];
} families[] = {{"katsura", {7}},
                {"cyclic", {5}},
                {"cyclic", {6}},
                {"eco", {8}},
                {"bilinear", {2, 5, 9}},
                {"bidegree", {2, 3, 6}},
                {"fewnomial", {35, 50, 46}}};

static void make_family(sgb_context *context, example *subject, uint32_t index)
{
    static const uint32_t some_primes[] = {65521, 2147483647, 3};
    const size_t family = index % SGB_COUNT_OF(families);
    generate(context, subject, families[family].name, families[family].parameters,
             some_primes[index / SGB_COUNT_OF(families)]);
}

static void bases_of_the_families_equal_singulars(void **state)
{
    assert_true(compare_with_singular(*state, make_family, 3 * SGB_COUNT_OF(families)).finite > 8);
}

static const char *const awkward[][2] = {
    {"x,y\n7\n0", "grevlex"},
    {"x,y\n2\nx*y+1, x", "grevlex"},
    {"x,y\n7\n3, x", "lex"},
    {"x,y\n7\nx^2+y, x^2+y, 2*x^2+2*y, x^2, y^3", "grevlex"},
    {"x,y\n65521\nx^300000*y-1, x^299001*y^2-y", "grevlex"},
    {"x,y\n65521\nx^100000-y, x^3-2", "lex"},
    {"x,y\n65521\nx^30000+y+1, x^2-x-1", "grevlex"},
    /* Exponents that pass the four bits of each variable in a key. */
    {"a,b,c,d,e,f,g,h,i,j,k,l,m\n101\na^16*c-b*c+a, a^15*b^2-b^17+c, a*b*c-1, m-l", "grevlex"},
};

static void make_awkward(sgb_context *context, example *subject, uint32_t index)
{
    parse(context, subject, awkward[index][0], awkward[index][1]);
}

static void awkward_bases_equal_singulars(void **state)
{
    assert_int_equal(compare_with_singular(*state, make_awkward, SGB_COUNT_OF(awkward)).unit, 2);
}

static void an_overflowing_exponent_is_refused(void **state)
{
    SGB_SCOPED(example) subject = {0};
    SGB_SCOPED(sgb_system) basis = {0};
    sgb_classical_outcome outcome = SGB_BASIS_COMPLETE;
    parse(*state, &subject, "x,y\n7\nx-y^2000000000, x^2-1", "lex");
    start(*state, &subject, (sgb_runtime_options){0});
    assert_int_equal(test_classical_basis(&subject.runtime, &basis, &outcome, &subject.system,
                                          &(sgb_classical_options){.order = &subject.order}),
                     SGB_LIMIT);
}

static size_t zero_reductions(const sgb_context *context, size_t first_step)
{
    size_t total = 0;
    for (size_t i = first_step; i < context->journal.step_count; i++) {
        total += context->journal.steps[i].zero_reductions;
    }
    return total;
}

/* Singular says which sequences are regular, so sparse ones over tiny fields are among them. */
static void regular_sequences_have_no_reduction_to_zero(void **state)
{
    enum {
        COUNT = 200
    };
    sgb_context *context = *state;
    SGB_SCOPED(sgb_text) script = {.context = context};
    SGB_SCOPED(sgb_text) output = {.context = context};
    size_t zeros[COUNT];
    for (uint32_t i = 0; i < COUNT; i++) {
        SGB_SCOPED(example) subject = {0};
        SGB_SCOPED(sgb_system) basis = {0};
        sgb_random random = {i};
        shape size = {3 + i % 4, 0, i % 4 < 2 ? 3 : 2, i % 3 == 0 ? 4 : 30, true};
        size.polynomials = size.variables - sgb_random_below(&random, 2);
        make_random(context, &subject, &random, size, primes[i % 9]);
        test_singular_define(&script, &subject.system, NULL);
        sgb_text_put(&script, "print(dim(std(i)) + size(i) == nvars(r));\n");
        subject.order.tie_break = size.variables == 3 && i % 5 == 0 ? SGB_LEX : SGB_GREVLEX;
        start(context, &subject, (sgb_runtime_options){0});
        const size_t first_step = context->journal.step_count;
        compute(&subject, &basis, (sgb_classical_options){0});
        zeros[i] = zero_reductions(context, first_step);
    }
    test_singular_run(&script, &output);
    const char *cursor = output.data;
    size_t regular = 0;
    for (uint32_t i = 0; i < COUNT; i++) {
        if (test_singular_read_number(&cursor) == 1) {
            assert_int_equal(zeros[i], 0);
            regular++;
        }
    }
    assert_true(regular > COUNT / 2 && zero_reductions(context, 0) > 0);
}

/* Too large for Singular, and large enough that a degree takes several matrices. The solutions are
 * the planted point, and for a fewnomial system its opposite. */
static void degrees_cut_into_several_matrices_keep_the_planted_point(void **state)
{
    static const struct {
        const char *family;
        uint32_t parameters[3];
        long dimension;
    } rows[] = {{"bilinear", {2, 29, 40}, 1}, {"fewnomial", {40, 160, 128}, 2}};
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(rows); i++) {
        SGB_SCOPED(example) subject = {0};
        SGB_SCOPED(sgb_system) basis = {0};
        SGB_SCRATCH sgb_residue *planted = NULL;
        const sgb_generate_options options = {rows[i].family, rows[i].parameters, 3, 1, 0};
        assert_ok(context, sgb_generate(context, &subject.system, &planted, &options));
        start(context, &subject, (sgb_runtime_options){0});
        compute(&subject, &basis, (sgb_classical_options){0});
        bool vanishes = false;
        assert_ok(context, sgb_system_vanishes_at(context, &basis, planted, &vanishes));
        assert_true(vanishes);
        classify(&subject, &basis, rows[i].dimension, &(census){0});
    }
}

static void threads_and_instruction_sets_agree(void **state)
{
    for (uint32_t prime = 65521; prime != 0; prime = prime == 65521 ? 4294967291 : 0) {
        SGB_SCOPED(sgb_system) first = {0};
        uint64_t multiply_adds = 0;
        for (sgb_isa isa = SGB_ISA_BEST; isa < SGB_ISA_COUNT; isa++) {
            if (!sgb_isa_is_available(isa)) {
                continue;
            }
            SGB_SCOPED(example) subject = {0};
            SGB_SCOPED(sgb_system) basis = {0};
            generate(*state, &subject, "eco", (uint32_t[3]){9}, prime);
            start(*state, &subject,
                  (sgb_runtime_options){.threads = 1 + isa % 3, .isa = isa, .eager = true});
            compute(&subject, isa == SGB_ISA_BEST ? &first : &basis, (sgb_classical_options){0});
            if (isa == SGB_ISA_BEST) {
                multiply_adds = subject.runtime.multiply_adds;
            } else {
                assert_true(test_systems_equal(&first, &basis));
                assert_int_equal(subject.runtime.multiply_adds, multiply_adds);
            }
        }
    }
}

static void a_degree_limit_truncates_a_homogeneous_basis(void **state)
{
    SGB_SCOPED(example) subject = {0};
    SGB_SCOPED(sgb_system) whole = {0};
    make_random(*state, &subject, &(sgb_random){5}, (shape){4, 4, 3, 40, true}, 65521);
    start(*state, &subject, (sgb_runtime_options){0});
    compute(&subject, &whole, (sgb_classical_options){0});
    sgb_classical_outcome outcome = SGB_BASIS_TRUNCATED;
    uint32_t degree = 3;
    for (; outcome == SGB_BASIS_TRUNCATED; degree++) {
        SGB_SCOPED(sgb_system) part = {0};
        outcome = compute(&subject, &part, (sgb_classical_options){.max_degree = degree});
        sgb_system expected = whole;
        while (sgb_monomial_degree(sgb_monomials_at(
                   &whole.monomials, whole.terms[expected.term_count - 1].monomial)) > degree) {
            expected.term_count = whole.ends[--expected.count - 1];
        }
        assert_true(test_systems_equal(&part, &expected));
        assert_true(outcome == SGB_BASIS_TRUNCATED || part.count == whole.count);
    }
    assert_true(degree > 5);
}

static void a_turn_ends_once_the_generators_are_constants(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(example) subject = {0};
    SGB_SCOPED(sgb_semigroup) semigroup = {.variables = 2};
    parse(context, &subject, "x,y\n11\nx^2+x*y-10, x^2-x*y+2", "grevlex");
    start(context, &subject, (sgb_runtime_options){0});
    const sgb_factor factors[] = {{0, 2}, {0, 1}, {1, 1}};
    for (uint32_t i = 0, number; i < 2; i++) {
        assert_ok(context, sgb_monomials_insert(context, &semigroup.generators,
                                                (sgb_monomial){factors + i, i + 1}, &number));
    }
    SGB_SCOPED(sgb_classical) run = {0};
    SGB_SCOPED(sgb_system) basis = {0};
    assert_ok(context, sgb_classical_start(&subject.runtime, &run, &subject.system,
                                           &(sgb_classical_options){.semigroup = &semigroup}));
    assert_ok(context, sgb_classical_advance(&run, INFINITY));
    assert_true(!run.done && run.point.dimension == 1);
    const sgb_residue values[] = {1, 4, 6};
    for (size_t i = 0; i < SGB_COUNT_OF(values); i++) {
        assert_int_equal(sgb_matrix_get(&run.point.coordinates, i, 0), values[i]);
    }
    assert_ok(context, sgb_classical_finish(&run, &basis));
    assert_int_equal(basis.count, 2);
}

/* Adds the vector of coefficient * monomial, which the maps make from the vector of 1. */
static void add_term(sgb_runtime *runtime, sgb_matrix sum, const sgb_quotient *quotient,
                     const sgb_matrix *maps, sgb_monomial monomial, sgb_residue coefficient)
{
    SGB_SCOPED(sgb_matrix) vectors = {0};
    assert_ok(runtime->context, sgb_matrix_init(runtime, &vectors, 2, sum.columns));
    const sgb_matrix vector = sgb_matrix_row_range(vectors, 0, 1);
    const sgb_matrix next = sgb_matrix_row_range(vectors, 1, 1);
    sgb_matrix_copy(vector, sgb_matrix_row_range(quotient->coordinates, 0, 1));
    for (size_t i = 0; i < monomial.count; i++) {
        for (int32_t k = 0; k < monomial.factors[i].exponent; k++) {
            assert_ok(runtime->context, sgb_product(runtime, next, SGB_SET, vector,
                                                    maps[monomial.factors[i].variable]));
            sgb_matrix_copy(vector, next);
        }
    }
    sgb_matrix_add_multiple(sum, vector, coefficient);
}

static void maps_commute_and_satisfy_the_system(void **state)
{
    enum {
        VARIABLES = 5
    };
    sgb_context *context = *state;
    SGB_SCOPED(example) subject = {0};
    SGB_SCOPED(sgb_system) basis = {0};
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_SCOPED(sgb_matrix) mixed = {0};
    SGB_SCOPED(sgb_matrix) sum = {0};
    sgb_runtime *runtime = &subject.runtime;
    bool finite = false;
    generate(context, &subject, "cyclic", (uint32_t[3]){VARIABLES}, 65521);
    start(context, &subject, (sgb_runtime_options){0});
    compute(&subject, &basis, (sgb_classical_options){0});
    assert_ok(context, sgb_semigroup_init_polynomial_ring(context, &ring, VARIABLES));
    assert_ok(context, sgb_quotient_from_basis(runtime, &quotient, &finite, &basis, NULL, &ring));
    assert_int_equal(quotient.dimension, 70);
    assert_ok(context, sgb_matrix_init(runtime, &sum, 70, 70));
    const sgb_residue form[VARIABLES] = {3, 0, 65520, 1, 77};
    SGB_SCOPED(sgb_multiplication) of_form = {0};
    assert_ok(context, quotient.map(&quotient, runtime, form, &of_form));
    assert_ok(context, sgb_multiplication_expand(runtime, &mixed, &of_form));
    sgb_matrix maps[VARIABLES] = {0};
    for (uint32_t i = 0; i < VARIABLES; i++) {
        assert_ok(context, sgb_generator_map(runtime, &maps[i], &quotient, i));
        assert_memory_equal(maps[i].data, sgb_matrix_at(&quotient.coordinates, 1 + i, 0), 70 * 2);
        assert_ok(context, sgb_product(runtime, sum, SGB_SET, maps[i], mixed));
        assert_ok(context, sgb_product(runtime, sum, SGB_SUBTRACT, mixed, maps[i]));
        assert_true(sgb_matrix_is_zero(sum));
    }
    for (size_t i = 0; i < subject.system.count; i++) {
        const sgb_polynomial f = sgb_system_at(&subject.system, i);
        for (size_t j = 0; j < f.count; j++) {
            add_term(runtime, sgb_matrix_row_range(sum, i, 1), &quotient, maps,
                     sgb_monomials_at(&subject.system.monomials, f.terms[j].monomial),
                     f.terms[j].coefficient);
        }
    }
    for (uint32_t i = 0; i < VARIABLES; i++) {
        sgb_matrix_add_multiple(mixed, maps[i], (65521 - form[i]) % 65521);
        sgb_matrix_clear(&maps[i]);
    }
    assert_true(sgb_matrix_is_zero(sum) && sgb_matrix_is_zero(mixed));
}

static sgb_status basis_and_map(sgb_context *context, const void *argument)
{
    const example *subject = argument;
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_system) basis = {0};
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_TRY(sgb_runtime_init(&runtime, context, &subject->system.field,
                             &(sgb_runtime_options){.threads = 1}));
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &ring, 3));
    const sgb_classical_options options = {
        .order = &subject->order, .keep_signatures = subject->is_for_pure_f5, .semigroup = &ring};
    sgb_classical_outcome outcome = SGB_BASIS_COMPLETE;
    bool finite = false;
    SGB_TRY(test_classical_basis(&runtime, &basis, &outcome, &subject->system, &options));
    SGB_TRY(sgb_quotient_from_basis(&runtime, &quotient, &finite, &basis, &subject->order, &ring));
    assert_true(finite);
    return quotient.map(&quotient, &runtime, (sgb_residue[]){1, 2, 3}, &map);
}

static void each_allocation_may_fail(void **state)
{
    SGB_SCOPED(example) converted = {0};
    SGB_SCOPED(example) falling = {0};
    parse(*state, &converted, "x,y,z\n101\nx^2+y*z+1, x*y+z^2+y, y^2+x*z+3*x", "lex");
    parse(*state, &falling, "x,y,z\n101\nx*y+z-2, x*z+y-2, y*z+x-2, x^2+2*y^2+z-4", "grevlex");
    test_each_allocation_failure(basis_and_map, &converted);
    test_each_allocation_failure(basis_and_map, &falling);
    falling.is_for_pure_f5 = true;
    test_each_allocation_failure(basis_and_map, &falling);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(grevlex_bases_equal_singulars),
        context_test(pure_f5_goes_back_after_falls_and_equals_singular),
        context_test(bases_in_other_orders_equal_singulars),
        context_test(bases_of_the_families_equal_singulars),
        context_test(awkward_bases_equal_singulars),
        context_test(an_overflowing_exponent_is_refused),
        context_test(regular_sequences_have_no_reduction_to_zero),
        context_test(degrees_cut_into_several_matrices_keep_the_planted_point),
        context_test(threads_and_instruction_sets_agree),
        context_test(a_degree_limit_truncates_a_homogeneous_basis),
        context_test(a_turn_ends_once_the_generators_are_constants),
        context_test(maps_commute_and_satisfy_the_system),
        context_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
