/* Arithmetic on single elements of a field. Whole rows of them go to field.h instead. */
#ifndef SGB_KERNELS_RESIDUE_H
#define SGB_KERNELS_RESIDUE_H

#include "kernels/field.h"

__extension__ typedef unsigned __int128 sgb_double_word;

/* The image of an integer. This is Barrett's division: the reciprocal is within 1 of 2^64 / p, so
 * the estimate of the quotient is short by at most 1. */
static inline sgb_residue sgb_field_of(const sgb_field *field, uint64_t value)
{
    const uint64_t estimate = (uint64_t)((sgb_double_word)value * field->reciprocal >> 64);
    const uint64_t rest = value - estimate * field->prime;
    return rest >= field->prime ? rest - field->prime : rest;
}

static inline sgb_residue sgb_field_minus_one(const sgb_field *field)
{
    return field->prime - 1;
}

static inline sgb_residue sgb_field_negate(const sgb_field *field, sgb_residue a)
{
    return a == 0 || field->modulus != 0 ? a : field->prime - a;
}

static inline sgb_residue sgb_field_of_signed(const sgb_field *field, int64_t value)
{
    return value < 0 ? sgb_field_negate(field, sgb_field_of(field, -(uint64_t)value))
                     : sgb_field_of(field, (uint64_t)value);
}

static inline sgb_residue sgb_field_subtract(const sgb_field *field, sgb_residue a, sgb_residue b)
{
    return field->modulus != 0 ? a ^ b : a - b + (a < b ? field->prime : 0);
}

static inline sgb_residue sgb_field_add(const sgb_field *field, sgb_residue a, sgb_residue b)
{
    return field->modulus != 0 ? a ^ b : sgb_field_subtract(field, a, field->prime - b);
}

/* The product in GF(2^k), or modulo a prime above 2^32. */
sgb_residue sgb_field_multiply_slowly(const sgb_field *field, sgb_residue a, sgb_residue b);

/* Whether residues are integers whose products fit a word. */
static inline bool sgb_field_is_half_word(const sgb_field *field)
{
    return (field->prime >> 32 | field->modulus) == 0;
}

static inline sgb_residue sgb_field_multiply(const sgb_field *field, sgb_residue a, sgb_residue b)
{
    return sgb_field_is_half_word(field) ? sgb_field_of(field, a * b)
                                         : sgb_field_multiply_slowly(field, a, b);
}

/* sum + a b. */
static inline sgb_residue sgb_field_multiply_add(const sgb_field *field, sgb_residue sum,
                                                 sgb_residue a, sgb_residue b)
{
    return sgb_field_is_half_word(field)
               ? sgb_field_of(field, sum + a * b)
               : sgb_field_add(field, sum, sgb_field_multiply_slowly(field, a, b));
}

sgb_residue sgb_field_invert(const sgb_field *field, sgb_residue a); /* needs a != 0 */

/* Powers. A negative exponent needs a base that is not zero. */
sgb_residue sgb_field_raise(const sgb_field *field, sgb_residue base, uint64_t exponent);

static inline sgb_residue sgb_field_power(const sgb_field *field, sgb_residue base,
                                          int64_t exponent)
{
    if (exponent == 1 || base == 1) {
        return base;
    }
    return exponent < 0 ? sgb_field_raise(field, sgb_field_invert(field, base), -(uint64_t)exponent)
                        : sgb_field_raise(field, base, (uint64_t)exponent);
}

#endif
