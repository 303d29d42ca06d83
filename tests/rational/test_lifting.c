/* Lifting vectors that are known, from images of which some are spoilt. */
#include "base/random.h"
#include "helpers/test.h"
#include "rational/lifting/lifting.h"
#include "rational/lifting/numbers.h"

enum {
    MOST_VALUES = 40
};

typedef struct secret {
    fmpq values[MOST_VALUES];
    size_t count;
    uint32_t wrong_values, wrong_outlines, unusable; /* one prime in so many, or 0 */
} secret;

static void secret_clear(secret *self)
{
    for (size_t i = 0; i < self->count; i++) {
        fmpq_clear(&self->values[i]);
    }
}

static bool is_hit(uint32_t prime, uint32_t one_in, uint64_t kind)
{
    return one_in > 0 && sgb_mix(prime + (kind << 32)) % one_in == 0;
}

static sgb_status take_image(void *state, sgb_runtime *runtime, sgb_image *image)
{
    const secret *self = state;
    assert_int_equal(runtime->field.prime, image->prime);
    if (is_hit(image->prime, self->unusable, 0)) {
        return SGB_OK;
    }
    const bool is_misshapen = is_hit(image->prime, self->wrong_outlines, 1);
    SGB_TRY(sgb_image_reserve(runtime->context, image, 1, self->count));
    image->outline[0] = is_misshapen ? 13 : 7;
    for (size_t i = 0; i < self->count && !is_misshapen; i++) {
        sgb_residue residue = 0;
        image->is_usable &= sgb_rational_residue(&self->values[i], SGB_GF(image->prime), &residue);
        image->values[i] = (uint32_t)residue;
    }
    if (self->count > 0 && is_hit(image->prime, self->wrong_values, 2)) {
        image->values[image->prime % self->count] /= 2;
    }
    sgb_count_work(runtime, 100000000);
    return SGB_OK;
}

static void draw_integer(fmpz *value, sgb_random *random, uint32_t bits)
{
    fmpz_one(value);
    for (uint32_t i = 0; i < bits; i += 8) {
        fmpz_mul_2exp(value, value, 8);
        fmpz_add_ui(value, value, sgb_random_below(random, 256));
    }
}

/* With one denominator; or with zeros, integers, and small and unequal fractions among them. */
static void draw_secret(secret *self, sgb_random *random, size_t count, uint32_t bits, bool is_even)
{
    SGB_SCOPED(sgb_integer) common = 0;
    draw_integer(&common, random, bits);
    for (self->count = 0; self->count < count; self->count++) {
        fmpq *value = &self->values[self->count];
        const uint32_t kind = is_even ? 0 : sgb_random_below(random, 5);
        fmpq_init(value);
        draw_integer(fmpq_numref(value), random, kind == 1 ? 8 : bits);
        draw_integer(fmpq_denref(value), random, kind == 2 ? 0 : sgb_random_below(random, 24));
        if (kind == 0) {
            fmpz_set(fmpq_denref(value), &common);
        }
        fmpz_mul_si(fmpq_numref(value), fmpq_numref(value),
                    kind == 3 ? 0 : 1 - 2 * (slong)sgb_random_below(random, 2));
        fmpq_canonicalise(value);
    }
}

static sgb_status lift(sgb_context *context, const secret *self, uint64_t seed, uint32_t threads,
                       size_t *primes)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_lifted) lifted = {0};
    SGB_SCOPED(sgb_fraction) value = {0, 1};
    SGB_TRY(sgb_runtime_init(&runtime, context, SGB_GF(2),
                             &(sgb_runtime_options){.threads = threads, .eager = true}));
    SGB_TRY(
        sgb_lift_images(&runtime, &lifted, &(sgb_lifting){(void *)self, take_image, .seed = seed}));
    assert_true(lifted.outline_length == 1 && lifted.outline[0] == 7);
    assert_int_equal(lifted.count, self->count);
    for (size_t i = 0; i < self->count; i++) {
        sgb_lifted_value(&value, &lifted, i);
        assert_true(fmpq_equal(&value, &self->values[i]));
    }
    *primes = lifted.primes;
    return SGB_OK;
}

static void every_vector_is_found_whatever_the_threads_and_the_wrong_images(void **state)
{
    for (uint64_t seed = 0; seed < 120; seed++) {
        sgb_random random = {seed};
        SGB_SCOPED(secret) self = {.wrong_values = seed % 3 == 0 ? 5 : 0,
                                   .wrong_outlines = seed % 4 == 0 ? 12 : 0,
                                   .unusable = seed % 5 == 0 ? 2 : 0};
        const size_t count = 1 + sgb_random_below(&random, seed % 2 == 0 ? 4 : MOST_VALUES);
        draw_secret(&self, &random, count, sgb_random_below(&random, 600), seed % 7 == 0);
        size_t alone = 0, together = 0;
        assert_ok(*state, lift(*state, &self, seed, 1, &alone));
        assert_ok(*state, lift(*state, &self, seed, 3, &together));
        assert_int_equal(alone, together);
    }
}

static void a_common_denominator_takes_few_more_primes_than_one_numerator(void **state)
{
    SGB_SCOPED(secret) self = {0};
    draw_secret(&self, &(sgb_random){1}, MOST_VALUES, 6000, true);
    size_t primes = 0;
    assert_ok(*state, lift(*state, &self, 1, 1, &primes));
    assert_in_range(primes, 6000 / 30, 6000 / 30 * 13 / 10);
}

static sgb_status lift_small(sgb_context *context, const void *self)
{
    size_t primes = 0;
    return lift(context, self, 1, 1, &primes);
}

static void a_refused_allocation_loses_nothing(void **state)
{
    (void)state;
    SGB_SCOPED(secret) self = {0};
    draw_secret(&self, &(sgb_random){2}, 9, 60, false);
    test_each_allocation_failure(lift_small, &self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(every_vector_is_found_whatever_the_threads_and_the_wrong_images),
        context_test(a_common_denominator_takes_few_more_primes_than_one_numerator),
        context_test(a_refused_allocation_loses_nothing),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    flint_cleanup();
    return failures;
}
