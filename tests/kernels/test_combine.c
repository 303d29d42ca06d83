#include "base/random.h"
#include "helpers/test.h"
#include "kernels/combine.h"

enum {
    ROWS = 9,
    MAX_LANES = SGB_COMBINE_LANES + SGB_COMBINE_STRIP,
    MAX_COUNT = 600,
};

/* The residues that make a lane or a limb largest in size, then a random one. */
static uint32_t operand(uint32_t prime, size_t kind, sgb_random *random)
{
    const uint32_t extremes[] = {
        0,      prime - 1, prime / 2,      prime / 2 + 1, 0x7f80,
        0x7f7f, 0x80,      prime - 0x7f80, 0x7fff8000,    prime - 0x7fff8000};
    return kind < SGB_COUNT_OF(extremes) ? extremes[kind] % prime : sgb_random_below(random, prime);
}

static void check(const sgb_field *field, size_t lanes, size_t count, size_t kind)
{
    sgb_random random = {lanes + count};
    union {
        uint16_t narrow[(ROWS + 1) * MAX_LANES];
        uint32_t wide[(ROWS + 1) * MAX_LANES];
    } matrix, coefficients;
    uint32_t sources[MAX_COUNT];
    uint64_t expected[MAX_LANES];
    for (size_t i = 0; i < (ROWS + 1) * lanes; i++) {
        sgb_row_set(field, &matrix, i, operand(field->prime, i % lanes % 13, &random));
        expected[i % lanes] = sgb_row_get(field, &matrix, i);
    }
    for (size_t k = 0; k < count; k++) {
        const uint64_t coefficient = operand(field->prime, kind, &random);
        sources[k] = sgb_random_below(&random, ROWS);
        sgb_row_set(field, &coefficients, k, (uint32_t)coefficient);
        for (size_t j = 0; j < lanes; j++) {
            expected[j] += coefficient * sgb_row_get(field, &matrix, sources[k] * lanes + j);
            expected[j] %= field->prime;
        }
    }
    void *row = (unsigned char *)&matrix + ROWS * lanes * field->width;
    sgb_choose_combiner(field)(field, row, &matrix, lanes, sources, &coefficients, count);
    for (size_t j = 0; j < lanes; j++) {
        assert_int_equal(sgb_row_get(field, row, j), expected[j]);
    }
}

static void sums_are_exact_for_extreme_operands(void **state)
{
    (void)state;
    static const uint32_t primes[] = {2,     3,     251,   257,        32749,
                                      32771, 65521, 65537, 2147483647, 4294967291};
    static const size_t counts[] = {0, 1, 2, 33, 64, 65, 251, 252, 253, MAX_COUNT};
    for (sgb_isa isa = SGB_ISA_PORTABLE; isa < SGB_ISA_COUNT; isa++) {
        for (size_t i = 0; sgb_isa_is_available(isa) && i < SGB_COUNT_OF(primes); i++) {
            sgb_field field;
            sgb_field_init(&field, primes[i], isa);
            for (size_t j = 0; j < 11 * SGB_COUNT_OF(counts); j++) {
                check(&field, SGB_COMBINE_STRIP * (1 + j % 5), counts[j / 11], j % 11);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sums_are_exact_for_extreme_operands)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
