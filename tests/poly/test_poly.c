/* Residues and polynomials in one variable, against FLINT's general finite fields. */
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>

#include "base/memory.h"
#include "helpers/fields.h"
#include "poly/factors.h"

static const char *const fields[] = {
    "2", "3", "251", "65521", "4294967291", TEST_WIDE_PRIMES, TEST_BINARY_FIELDS};

typedef struct oracle {
    sgb_field field;
    fq_nmod_ctx_t flint;
    fq_nmod_poly_t f, g, result, spare;
} oracle;

static void set_bits(nmod_poly_t polynomial, uint64_t bits)
{
    nmod_poly_zero(polynomial);
    for (slong i = 0; bits >> i != 0; i++) {
        nmod_poly_set_coeff_ui(polynomial, i, bits >> i & 1);
    }
}

/* A prime field is an extension of degree 1. */
static void oracle_init(sgb_context *context, oracle *self, const char *text)
{
    self->field = test_field(context, text);
    nmod_poly_t modulus;
    nmod_poly_init(modulus, self->field.prime);
    set_bits(modulus, SGB_MAX(self->field.modulus, 3));
    fq_nmod_ctx_init_modulus(self->flint, modulus, "a");
    nmod_poly_clear(modulus);
    fq_nmod_poly_struct *all[] = {self->f, self->g, self->result, self->spare};
    for (size_t i = 0; i < SGB_COUNT_OF(all); i++) {
        fq_nmod_poly_init(all[i], self->flint);
    }
}

static void oracle_clear(oracle *self)
{
    fq_nmod_poly_struct *all[] = {self->f, self->g, self->result, self->spare};
    for (size_t i = 0; i < SGB_COUNT_OF(all); i++) {
        fq_nmod_poly_clear(all[i], self->flint);
    }
    fq_nmod_ctx_clear(self->flint);
}

static void convert(const oracle *self, fq_nmod_poly_t target, const sgb_poly *f)
{
    fq_nmod_t coefficient;
    fq_nmod_init(coefficient, self->flint);
    fq_nmod_poly_zero(target, self->flint);
    for (size_t j = 0; j < sgb_poly_length(f); j++) {
        if (sgb_field_is_extension(f->field)) {
            set_bits(coefficient, sgb_poly_get(f, j));
        } else {
            fq_nmod_set_ui(coefficient, sgb_poly_get(f, j), self->flint);
        }
        fq_nmod_poly_set_coeff(target, (slong)j, coefficient, self->flint);
    }
    fq_nmod_clear(coefficient, self->flint);
}

static bool is_result(oracle *self, const sgb_poly *f)
{
    convert(self, self->spare, f);
    return self->spare->length == (slong)sgb_poly_length(f) &&
           fq_nmod_poly_equal(self->spare, self->result, self->flint);
}

static void draw_monic(sgb_poly *f, size_t degree, sgb_random *random)
{
    sgb_poly_set_constant(f, 0);
    sgb_poly_set(f, degree, 1);
    for (size_t j = 0; j < degree; j++) {
        sgb_poly_set(f, j, sgb_field_random(f->field, random));
    }
}

/* A product of small factors, whose multiplicities the characteristics 2 and 3 often divide. */
static void draw_product(sgb_poly *f, sgb_random *random)
{
    SGB_SCOPED(sgb_poly) factor = sgb_poly_zero(f->field);
    sgb_poly_set_constant(f, 1);
    for (uint32_t left = sgb_random_below(random, 5); left > 0; left--) {
        draw_monic(&factor, 1 + sgb_random_below(random, 3), random);
        for (uint32_t times = 1 + sgb_random_below(random, 6); times > 0; times--) {
            sgb_poly_multiply(f, f, &factor);
        }
    }
}

static void check_arithmetic(oracle *self, sgb_random *random)
{
    SGB_SCOPED(sgb_poly) f = sgb_poly_zero(&self->field);
    SGB_SCOPED(sgb_poly) g = sgb_poly_zero(&self->field);
    SGB_SCOPED(sgb_poly) ours = sgb_poly_zero(&self->field);
    draw_monic(&ours, sgb_random_below(random, 4), random);
    draw_monic(&f, sgb_random_below(random, 80), random);
    draw_monic(&g, 1 + sgb_random_below(random, 40), random);
    sgb_poly_multiply(&f, &f, &ours);
    sgb_poly_multiply(&g, &ours, &g);
    sgb_poly_scale(&f, sgb_field_random(&self->field, random));
    convert(self, self->f, &f);
    convert(self, self->g, &g);

    sgb_poly_multiply(&ours, &f, &g);
    fq_nmod_poly_mul(self->result, self->f, self->g, self->flint);
    assert_true(is_result(self, &ours));
    sgb_poly_multiply_low(&ours, &f, &g, 9);
    fq_nmod_poly_truncate(self->result, 9, self->flint);
    assert_true(is_result(self, &ours));

    sgb_poly_quotient(&ours, &f, &g);
    fq_nmod_poly_divrem(self->result, self->spare, self->f, self->g, self->flint);
    assert_true(is_result(self, &ours));
    sgb_poly_remainder(&ours, &f, &g);
    fq_nmod_poly_rem(self->result, self->f, self->g, self->flint);
    assert_true(is_result(self, &ours));

    SGB_SCOPED(sgb_poly) factor = sgb_poly_zero(&self->field);
    sgb_poly_gcd(&f, &factor, &g, &ours);
    fq_nmod_poly_gcd(self->result, self->f, self->g, self->flint);
    assert_true(is_result(self, &f));
    sgb_poly_multiply(&ours, &ours, &factor);
    sgb_poly_add_multiple(&ours, &f, sgb_field_minus_one(&self->field));
    sgb_poly_remainder(&ours, &ours, &g);
    assert_true(sgb_poly_is_zero(&ours));

    SGB_SCOPED(sgb_modulus) modulus = sgb_modulus_of(&g);
    const uint64_t exponent = sgb_random_next(random) >> sgb_random_below(random, 64);
    sgb_poly_power_of_t(&ours, exponent, &modulus);
    fq_nmod_poly_gen(self->f, self->flint);
    fq_nmod_poly_powmod_ui_binexp(self->result, self->f, exponent, self->g, self->flint);
    assert_true(is_result(self, &ours));
}

static void check_factors(sgb_context *context, oracle *self, sgb_random *random)
{
    SGB_SCOPED(sgb_poly) f = sgb_poly_zero(&self->field);
    draw_product(&f, random);
    convert(self, self->f, &f);
    fq_nmod_poly_factor_t factors;
    fq_nmod_t lead;
    fq_nmod_init(lead, self->flint);
    fq_nmod_poly_factor_init(factors, self->flint);
    fq_nmod_poly_factor(factors, lead, self->f, self->flint);
    fq_nmod_poly_one(self->result, self->flint);
    size_t linear = 0;
    for (slong i = 0; i < factors->num; i++) {
        fq_nmod_poly_mul(self->result, self->result, factors->poly + i, self->flint);
        linear += factors->poly[i].length == 2;
    }
    fq_nmod_poly_factor_clear(factors, self->flint);
    fq_nmod_clear(lead, self->flint);

    SGB_SCRATCH sgb_residue *roots = NULL;
    size_t count = 0;
    assert_ok(context, sgb_poly_roots(context, &roots, &count, &f));
    assert_int_equal(count, linear);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(sgb_poly_evaluate(&f, roots[i]), 0);
    }
    sgb_poly_make_square_free(&f);
    assert_true(is_result(self, &f));
}

static void polynomials_agree_with_flint(void **state)
{
    for (size_t i = 0; i < SGB_COUNT_OF(fields); i++) {
        oracle self;
        oracle_init(*state, &self, fields[i]);
        sgb_random random = {i};
        for (size_t trial = 0; trial < 6; trial++) {
            check_arithmetic(&self, &random);
            check_factors(*state, &self, &random);
        }
        oracle_clear(&self);
    }
    flint_cleanup();
}

static void units_have_inverses_and_a_generator(void **state)
{
    for (size_t i = 0; i < SGB_COUNT_OF(fields); i++) {
        const sgb_field field = test_field(*state, fields[i]);
        sgb_random random = {i};
        for (size_t trial = 0; trial < 200; trial++) {
            const sgb_residue drawn = sgb_field_random(&field, &random);
            const sgb_residue x = trial == 0 || drawn == 0 ? sgb_field_minus_one(&field) : drawn;
            assert_int_equal(sgb_field_multiply(&field, x, sgb_field_invert(&field, x)), 1);
            assert_int_equal(sgb_field_raise(&field, x, field.size - 1), 1);
            assert_int_equal(sgb_field_add(&field, x, sgb_field_negate(&field, x)), 0);
        }
        const sgb_residue primitive = sgb_field_primitive(&field);
        sgb_residue power = 1;
        for (uint64_t k = 1; k < SGB_MIN(field.size - 1, 1000); k++) {
            power = sgb_field_multiply(&field, power, primitive);
            assert_int_not_equal(power, 1);
        }
    }
    flint_cleanup();
}

/* For p near 2^64 / 1.5, a word's remainder would lie below p / 2 two times in three. */
static void elements_of_a_large_field_are_drawn_evenly(void **state)
{
    const sgb_field field = test_field(*state, "12297829382473034447");
    sgb_random random = {1};
    size_t low = 0;
    for (size_t trial = 0; trial < 10000; trial++) {
        low += sgb_field_random(&field, &random) < field.prime / 2;
    }
    assert_in_range(low, 4800, 5200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(polynomials_agree_with_flint),
        context_test(units_have_inverses_and_a_generator),
        context_test(elements_of_a_large_field_are_drawn_evenly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
