#include <string.h>

#include "helpers/supports.h"
#include "helpers/test.h"
#include "semigroup/layers.h"
#include "semigroup/weights.h"
#include "system/embedding.h"

static void hilbert_bases_of_known_semigroups(void **state)
{
    const struct {
        const char *polynomials;
        sgb_embedding_options options;
        const char *generators;
    } cases[] = {
        {"x*y+y+x", {0}, "x, y"},
        {"x^3+x^5+x^8+x^7+x^10", {0}, "x^7, x^5, x^3"},
        {"x^2+x*y+y^2+x^2*y^2", {0}, "x^2, x*y, y^2"},
        {"x*y+x^2*y^2-1", {0}, "x*y"},
        {"x*y+x^2*y+x*y^2", {.torus = true}, "x, y"},
        {"x+x^-1+y+y^-1+1", {0}, "x*y, x, x*y^-1"},
        {"x+y", {.torus = true, .order = {2, 1, (int32_t[]){1, 2}, SGB_GREVLEX}}, "x^-1*y"},
        {"x+y", {.torus = true, .order = {2, 1, (int32_t[]){-1, -2}, SGB_GREVLEX}}, "x*y^-1"},
        {"x*y+x^2", {.order = {2, 1, (int32_t[]){2, -1}, SGB_GREVLEX}}, "x^2, x*y"},
        {"x^-5*y+x^2", {.simplex = true}, "x, y"},
        {"x^2+x^2000000000+x^2000000001", {0}, "x^2000000001, x^2"},
        {"3", {0}, ""},
        {"0", {.torus = true}, ""},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        test_system_from(context, &system, "x,y", cases[i].polynomials);
        assert_ok(context, sgb_embedding_init(context, &embedding, &system, &cases[i].options));
        test_check_monomials(context, &embedding.semigroup.generators, &system,
                             cases[i].generators);
        assert_int_equal(embedding.semigroup.is_polynomial_ring,
                         strcmp(cases[i].generators, "x, y") == 0);
        assert_false(embedding.semigroup.may_be_redundant);
    }
}

static int64_t weight_of(sgb_context *context, const sgb_semigroup *semigroup,
                         sgb_monomial monomial)
{
    int64_t weight = 0;
    assert_ok(context, sgb_monomial_weight(context, semigroup->weights, monomial, &weight));
    return weight;
}

/* Lists every product of two or more monomials of the support, up to the heaviest one's weight. */
static void list_products(sgb_context *context, sgb_monomials *products,
                          const sgb_embedding *embedding)
{
    const sgb_monomials *support = &embedding->support;
    int64_t weights[32] = {0};
    int64_t heaviest = 0;
    for (uint32_t j = 1; j < support->count; j++) {
        weights[j] = weight_of(context, &embedding->semigroup, sgb_monomials_at(support, j));
        assert_true(weights[j] > 0);
        heaviest = SGB_MAX(heaviest, weights[j]);
    }
    for (uint32_t i = 1; i < support->count + products->count; i++) {
        const sgb_monomial monomial = i < support->count
                                          ? sgb_monomials_at(support, i)
                                          : sgb_monomials_at(products, i - support->count);
        const int64_t weight = weight_of(context, &embedding->semigroup, monomial);
        const test_exponents left = test_exponents_of(monomial);
        for (uint32_t j = 1; j < support->count; j++) {
            test_exponents product = test_exponents_of(sgb_monomials_at(support, j));
            for (size_t v = 0; v < TEST_MAX_VARIABLES; v++) {
                product.of[v] += left.of[v];
            }
            if (weight + weights[j] <= heaviest) {
                test_insert_exponents(context, products, product);
            }
        }
    }
}

static void check_words(sgb_context *context, const sgb_semigroup *semigroup,
                        const sgb_monomials *monomials)
{
    SGB_SCOPED(sgb_monomials) words = {0};
    assert_ok(context, sgb_semigroup_factor(context, semigroup, monomials, &words));
    for (uint32_t i = 0; i < monomials->count; i++) {
        test_exponents rest = test_exponents_of(sgb_monomials_at(monomials, i));
        const sgb_monomial word = sgb_monomials_at(&words, i);
        for (size_t k = 0; k < word.count; k++) {
            const test_exponents generator = test_exponents_of(
                sgb_monomials_at(&semigroup->generators, word.factors[k].variable));
            assert_true(word.factors[k].exponent > 0);
            for (size_t v = 0; v < TEST_MAX_VARIABLES; v++) {
                rest.of[v] -= word.factors[k].exponent * generator.of[v];
            }
        }
        assert_memory_equal(&rest, &(test_exponents){0}, sizeof rest);
    }
}

static void the_hilbert_basis_is_what_no_product_reaches(void **state)
{
    static const char *const orders[] = {NULL, "lex", "1,-2,0", "0,0,-1;lex"};
    sgb_context *context = *state;
    sgb_random random = {2};
    for (uint32_t trial = 0; trial < 400; trial++) {
        const bool torus = trial % 2 == 1;
        SGB_SCOPED(sgb_order) order = {0};
        assert_ok(context,
                  sgb_order_parse(context, &order, 3, torus ? orders[trial / 2 % 4] : NULL));
        const sgb_embedding_options options = {torus, .order = order};
        SGB_SCOPED(sgb_monomials) support = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        SGB_SCOPED(sgb_monomials) products = {0};
        test_random_support(context, &support, &random, 1 + trial % 3, 2 + trial % 11,
                            torus ? -2 : 0, torus ? 2 : 6);
        assert_ok(context, sgb_system_init(context, &system, SGB_GF(65521), 3, NULL));
        test_add_generic(context, &system, &support, &random);
        assert_ok(context, sgb_embedding_init(context, &embedding, &system, &options));
        list_products(context, &products, &embedding);
        for (uint32_t i = 1; i < embedding.support.count; i++) {
            const sgb_monomial monomial = sgb_monomials_at(&embedding.support, i);
            assert_int_equal(sgb_monomials_find(&embedding.semigroup.generators, monomial) !=
                                 SGB_ABSENT,
                             sgb_monomials_find(&products, monomial) == SGB_ABSENT);
        }
        check_words(context, &embedding.semigroup, &products);
        check_words(context, &embedding.semigroup, &embedding.system->monomials);
    }
}

static void a_search_that_is_too_long_keeps_its_monomial(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_embedding) embedding = {0};
    test_system_from(context, &system, "x", "x^4+x^6+x^2000000001");
    assert_ok(context,
              sgb_embedding_init(context, &embedding, &system, &(sgb_embedding_options){0}));
    assert_true(embedding.semigroup.may_be_redundant);
    assert_int_equal(embedding.semigroup.generators.count, 3);
}

static void clearing_denominators_divides_each_polynomial_by_its_gcd(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_system) cleared = {0};
    test_system_from(context, &system, "x,y", "x^-2*y+x*y^3+y^2, x^5*y^-1");
    assert_ok(context, sgb_clear_denominators(context, &cleared, &system));
    test_check_monomials(context, &cleared.monomials, &system, "1, x^3*y^2, x^2*y");
    assert_int_equal(cleared.count, 2);
}

static void a_users_support_gives_polynomials_their_degrees(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(test_support_file) file = {0};
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_embedding) embedding = {0};
    test_support_file_init(&file, "x^-1, x, y");
    test_system_from(context, &system, "x,y", "x^-1+y, x^-2+1+x*y");
    assert_ok(context, sgb_embedding_init(context, &embedding, &system,
                                          &(sgb_embedding_options){.support_file = file.path}));
    const sgb_monomials *monomials = &embedding.system->monomials;
    test_check_monomials(context, monomials, &system, "1, x*y, x^2, x^3*y");
    uint32_t degrees[4];
    assert_ok(context, sgb_sparse_degrees(context, degrees, &embedding.support, monomials));
    assert_memory_equal(degrees, ((uint32_t[]){0, 1, 1, 2}), sizeof degrees);
}

static void an_ordering_or_support_that_does_not_fit_is_refused(void **state)
{
    static const struct {
        const char *polynomials, *support, *order, *message;
    } cases[] = {
        {"x*y+y", NULL, "2,-1", "not admissible: it puts y below 1"},
        {"x^3+y", "x^2, y", NULL, "does not generate the system's monomial x^3"},
        {"x^-1+y", "x^-2, y", NULL, "does not generate"},
        {"x+y", "x, y, x^-1*y", NULL, "needs --torus"},
        {"x^2", "x, y", "1,-1", "it puts y below 1"},
    };
    sgb_context *context = *state;
    for (size_t i = 0; i < SGB_COUNT_OF(cases); i++) {
        SGB_SCOPED(test_support_file) file = {0};
        SGB_SCOPED(sgb_system) system = {0};
        SGB_SCOPED(sgb_embedding) embedding = {0};
        SGB_SCOPED(sgb_order) order = {0};
        assert_ok(context, sgb_order_parse(context, &order, 2, cases[i].order));
        sgb_embedding_options options = {.order = order};
        if (cases[i].support != NULL) {
            test_support_file_init(&file, cases[i].support);
            options.support_file = file.path;
        }
        test_system_from(context, &system, "x,y", cases[i].polynomials);
        assert_int_equal(sgb_embedding_init(context, &embedding, &system, &options), SGB_BAD_INPUT);
        assert_non_null(strstr(context->message, cases[i].message));
    }
}

typedef struct embedding_job {
    const sgb_system *system;
    sgb_embedding_options options;
} embedding_job;

static sgb_status embed(sgb_context *context, const void *argument)
{
    const embedding_job *job = argument;
    SGB_SCOPED(sgb_embedding) embedding = {0};
    return sgb_embedding_init(context, &embedding, job->system, &job->options);
}

static void embedding_survives_each_failed_allocation(void **state)
{
    SGB_SCOPED(test_support_file) file = {0};
    SGB_SCOPED(sgb_system) system = {0};
    test_support_file_init(&file, "x^-1, x, 1, y, y^-1");
    test_system_from(*state, &system, "x,y", "x+x^-1+y+y^-1+1, x*y-x^-2");
    const sgb_order order = {2, 1, (int32_t[]){1, 2}, SGB_GREVLEX};
    for (int i = 0; i < 3; i++) {
        test_each_allocation_failure(
            embed, &(embedding_job){&system, {true, i == 1, i == 2 ? file.path : NULL, order}});
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(hilbert_bases_of_known_semigroups),
        context_test(the_hilbert_basis_is_what_no_product_reaches),
        context_test(a_search_that_is_too_long_keeps_its_monomial),
        context_test(clearing_denominators_divides_each_polynomial_by_its_gcd),
        context_test(a_users_support_gives_polynomials_their_degrees),
        context_test(an_ordering_or_support_that_does_not_fit_is_refused),
        context_test(embedding_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
