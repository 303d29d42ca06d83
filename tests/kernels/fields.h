/* The fields that the kernels are tested on, and plain arithmetic in them. The tests of this folder
 * use only the C library, so that test_aarch64.sh can build them for another processor. */
#ifndef SGB_TESTS_KERNELS_FIELDS_H
#define SGB_TESTS_KERNELS_FIELDS_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/status.h"
#include "kernels/residue.h"

#define CHECK(field, condition) check(field, condition, #condition, __LINE__)

static inline void check(const sgb_field *field, bool holds, const char *condition, int line)
{
    if (!holds) {
        fprintf(stderr, "line %d, p = %" PRIu64 ", modulus 0x%x, %s: not so that %s\n", line,
                field->prime, field->modulus, sgb_isa_name(field->isa), condition);
        exit(EXIT_FAILURE);
    }
}

/* sum + a b, by the % operator or by long division of polynomials. */
static inline sgb_residue add_product(const sgb_field *field, sgb_residue sum, sgb_residue a,
                                      sgb_residue b)
{
    if (field->modulus == 0) {
        return field->prime <= UINT32_MAX
                   ? (a * b + sum) % field->prime
                   : (uint64_t)(((sgb_double_word)a * b + sum) % field->prime);
    }
    for (unsigned i = 0; i < 8; i++) {
        sum ^= (a << i) * (b >> i & 1);
    }
    for (unsigned i = 8; i-- > 0;) {
        sum ^= (sum & field->size << i) != 0 ? field->modulus << i : 0;
    }
    return sum;
}

static inline sgb_residue any_residue(const sgb_field *field, sgb_random *random)
{
    return sgb_random_next(random) % field->size;
}

enum {
    EXTREMES = 18 * 6
};

/* Residues of either sign that are largest in size, or whose limbs or estimates' errors are. */
static inline sgb_residue extreme(const sgb_field *field, size_t index)
{
    const uint64_t q = field->size;
    /* clang-format off */
    const uint64_t sizes[EXTREMES / 6] = {
        1, q / 2, q / 2 - 128,
        128, q / 16 * 16, 16,                                                /* nibbles */
        257 * 127 - 128, 257 * 126 + 128, 32639, 32640, 32512, 1 << 15,      /* bytes */
        0x7fff8000, UINT64_C(1) << 32, q >> 32 << 32,                        /* halves */
        q >> 44 << 44, q >> 52 << 52, UINT64_C(1) << 52};                    /* limbs */
    /* clang-format on */
    const uint64_t size = (sizes[index / 6] + index / 2 % 3 - 1) % q;
    return index % 2 == 0 || size == 0 ? size : q - size;
}

/* Above 2^32 a factor is kept times 2^64, so this is the residue that is kept as x. */
static inline sgb_residue kept_as(const sgb_field *field, sgb_residue x)
{
    const sgb_residue shift = (UINT64_MAX % field->prime + 1) % field->prime;
    return field->kind == SGB_PRIME_64 ? add_product(field, 0, x, sgb_field_invert(field, shift))
                                       : x;
}

/* Runs a test on each field, with every instruction set that this processor has. If `only` is not
 * NULL, it names the one set to test. */
static inline int test_each_field(const char *only,
                                  void (*test)(const sgb_field *field, sgb_random *random))
{
    /* The ends of each width, both sides of 2^7, 2^15, 2^31, 2^52 and 2^63, and the primes whose
     * folds are largest: 89, 131, 43691, 1717986917 and 2863311551. */
    /* clang-format off */
    static const uint64_t primes[] = {
        2, 3, 31, 89, 127, 131, 251,
        257, 32749, 32771, 43691, 65521,
        65537, 16777259, 1073741827, 1717986917, 2147483647, 2147483659, 2863311551, 4294967291,
        4294967311, 4503599627370449, 4503599627370517, 9223372036854775783,
        UINT64_C(9223372036854775837), UINT64_C(0xffffffff00000001), UINT64_MAX - 58};
    /* clang-format on */
    /* Every degree. Under 0x1f and 0x11b, a does not generate the units. */
    static const uint32_t moduli[] = {0x7, 0xb, 0x1f, 0x25, 0x43, 0x83, 0x11b, 0x1f9};
    const size_t count = SGB_COUNT_OF(primes);
    for (sgb_isa isa = SGB_ISA_PORTABLE; isa < SGB_ISA_COUNT; isa++) {
        if (only != NULL && strcmp(only, sgb_isa_name(isa)) != 0) {
            continue;
        }
        const bool is_available = sgb_isa_is_available(isa);
        for (size_t i = 0; is_available && i < count + SGB_COUNT_OF(moduli); i++) {
            sgb_field field;
            sgb_field_init(&field, i < count ? primes[i] : 2, i < count ? 0 : moduli[i - count],
                           isa);
            test(&field, &(sgb_random){i});
        }
        printf("%s: %s\n", sgb_isa_name(isa), is_available ? "passed" : "not available");
    }
    return EXIT_SUCCESS;
}

#endif
