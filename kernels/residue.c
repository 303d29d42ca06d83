#include "kernels/residue.h"

sgb_residue sgb_field_multiply_slowly(const sgb_field *field, sgb_residue a, sgb_residue b)
{
    if (field->modulus == 0) {
        return (sgb_residue)((sgb_double_word)a * b % field->prime);
    }
    sgb_residue product = 0;
    for (; b != 0; b >>= 1) {
        product ^= a & -(b & 1);
        a <<= 1;
        a ^= a >= field->size ? field->modulus : 0;
    }
    return product;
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
        return sgb_field_raise(field, a, field->size - 2);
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
