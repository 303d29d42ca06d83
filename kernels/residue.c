#include "kernels/residue.h"

#include "kernels/scalar.h"

sgb_residue sgb_field_multiply_slowly(const sgb_field *field, sgb_residue a, sgb_residue b)
{
    if (field->modulus == 0) {
        return sgb_montgomery_product(field, sgb_montgomery_product(field, a, b),
                                      field->montgomery.square);
    }
    /* Byte i of `bits` is bit i of b. */
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    const uint64_t bits = ((b * ones & UINT64_C(0x8040201008040201)) + 0x7f * ones) >> 7 & ones;
    return sgb_sum_of_bytes(sgb_binary_images(field, a) & bits * UINT8_MAX);
}

/* Euclid's algorithm on polynomials, which keeps remainder = cofactor * a for both pairs. */
static sgb_residue invert_polynomial(uint32_t modulus, uint32_t a)
{
    uint32_t remainder = modulus, cofactor = 0, other_remainder = a, other_cofactor = 1;
    while (other_remainder > 1) {
        while (__builtin_clz(remainder | 1) <= __builtin_clz(other_remainder)) {
            const int shift = __builtin_clz(other_remainder) - __builtin_clz(remainder);
            remainder ^= other_remainder << shift;
            cofactor ^= other_cofactor << shift;
        }
        const uint32_t next_remainder = remainder, next_cofactor = cofactor;
        remainder = other_remainder;
        cofactor = other_cofactor;
        other_remainder = next_remainder;
        other_cofactor = next_cofactor;
    }
    return other_cofactor;
}

sgb_residue sgb_field_raise(const sgb_field *field, sgb_residue base, uint64_t exponent)
{
    sgb_residue power = exponent % 2 == 1 ? base : 1;
    while ((exponent /= 2) != 0) {
        base = sgb_field_multiply(field, base, base);
        if (exponent % 2 == 1) {
            power = sgb_field_multiply(field, power, base);
        }
    }
    return power;
}

/* Euclid's algorithm keeps remainder = +-cofactor * a modulo p, with signs that alternate. */
sgb_residue sgb_field_invert(const sgb_field *field, sgb_residue a)
{
    if (field->modulus != 0) {
        return invert_polynomial(field->modulus, (uint32_t)a);
    }
    uint64_t previous_remainder = field->prime, remainder = a;
    uint64_t previous_cofactor = 0, cofactor = 1;
    bool is_negative = false;
    for (; remainder > 1; is_negative = !is_negative) {
        const uint64_t next_remainder = previous_remainder % remainder;
        const uint64_t next_cofactor =
            previous_cofactor + previous_remainder / remainder * cofactor;
        previous_remainder = remainder;
        remainder = next_remainder;
        previous_cofactor = cofactor;
        cofactor = next_cofactor;
    }
    return is_negative ? field->prime - cofactor : cofactor;
}
