/* Arithmetic modulo p on vectors of coefficients. binary.h has the same functions for GF(2^k). */
#ifndef SGB_KERNELS_GENERIC_MODULAR_H
#define SGB_KERNELS_GENERIC_MODULAR_H

#include "kernels/generic/coefficients.h"

SGB_SPECIALISED vector subtract(vector x, vector y, vector prime)
{
    return subtract_modulo(x, y, prime, WIDTH);
}

SGB_SPECIALISED vector add(vector x, vector y, vector prime)
{
    return subtract(x, (vector)((coefficients)prime - (coefficients)y), prime);
}

/* Residues as signed numbers of size at most p / 2. */
SGB_SPECIALISED vector centre(vector x, uint64_t prime)
{
    const coefficients lanes = (coefficients)x;
    return (vector)(lanes -
                    ((coefficients)(lanes > (coefficient)(prime / 2)) & (coefficient)prime));
}

SGB_SPECIALISED vector lower_product(vector x, vector y)
{
    return (vector)((coefficients)x * (coefficients)y);
}

/* At 64 bits, no sum here passes (2^32 - 1)^2 + 2 (2^32 - 1). */
SGB_SPECIALISED vector upper_product(vector x, vector y)
{
    if (WIDTH == 1) {
        const u16_lanes a = (u16_lanes)x, b = (u16_lanes)y;
        return (vector)((a & UINT8_MAX) * (b & UINT8_MAX) >> 8 | ((a >> 8) * (b >> 8) & 0xff00));
    }
    if (WIDTH < 8) {
        return multiply_high(x, y, WIDTH);
    }
    const u64_lanes a = (u64_lanes)x, b = (u64_lanes)y;
    const u64_lanes first = multiply_halves(a >> 32, b) + (multiply_halves(a, b) >> 32);
    const u64_lanes second = multiply_halves(a, b >> 32) + (first & UINT32_MAX);
    return (vector)(multiply_halves(a >> 32, b >> 32) + (first >> 32) + (second >> 32));
}

/* A scalar s, made ready to multiply many vectors. With R = 2^(8 WIDTH), let s R = Q p + A. */
typedef struct multiplier {
    vector remainder;      /* A */
    vector minus_quotient; /* -Q modulo R */
    vector fraction;       /* for bytes, in place of those: 2^16 s / p, raised by at most 1 */
} multiplier;

SGB_SPECIALISED multiplier prepare(const sgb_field *field, sgb_residue scalar)
{
    if (WIDTH == 1) {
        return (multiplier){.fraction =
                                broadcast((scalar * (field->reciprocal >> 16) >> 32) + 1, 2)};
    }
    if (WIDTH == 8) {
        const uint64_t remainder = sgb_montgomery_product(field, scalar, field->montgomery.square);
        return (multiplier){.remainder = broadcast(remainder, 8),
                            .minus_quotient = broadcast(remainder * field->montgomery.inverse, 8)};
    }
    const sgb_division division = sgb_divide(field, scalar << (8 * WIDTH % 64));
    return (multiplier){.remainder = broadcast(division.remainder, WIDTH),
                        .minus_quotient = broadcast(-division.quotient, WIDTH)};
}

/* For bytes, x times the fraction is the fractional part of x s / p, too large by x / 2^16 < 1 / p
 * at most. So p times it rounds down to the residue.
 *
 * Wider lanes take Montgomery's product. With m = -x Q modulo R, x A and m p have the same lower
 * half, and their upper halves, both below p, differ by x s modulo p. */
SGB_SPECIALISED vector multiply(vector x, multiplier s, vector prime)
{
    if (WIDTH == 1) {
        const u16_lanes lanes = (u16_lanes)x, fraction = (u16_lanes)s.fraction;
        const vector p = (vector)((u16_lanes)prime >> 8);
        const vector even = multiply_high((vector)((lanes & UINT8_MAX) * fraction), p, 2);
        return even | multiply_high((vector)((lanes >> 8) * fraction), p, 2) << 8;
    }
    return subtract(upper_product(x, s.remainder),
                    upper_product(lower_product(x, s.minus_quotient), prime), prime);
}

/* Each lane of x times that of y. The product's halves need not be residues to be multiplied. */
SGB_SPECIALISED vector multiply_lanes(const sgb_field *field, vector x, vector y)
{
    const vector prime = broadcast(field->prime, WIDTH);
    const sgb_residue shift = sgb_field_add(field, sgb_field_of(field, (coefficient)-1), 1);
    return add(multiply(lower_product(x, y), prepare(field, 1), prime),
               multiply(upper_product(x, y), prepare(field, shift), prime), prime);
}

/* Where a loop takes its multipliers from. Modulo a prime they are too cheap to be worth keeping.
 */
typedef struct memo {
    bool is_empty;
} memo;

SGB_SPECIALISED void memorise(memo *known, const sgb_field *field, sgb_residue scalar)
{
    (void)known, (void)field, (void)scalar;
}

SGB_SPECIALISED void memorise_all(memo *known, const sgb_field *field)
{
    (void)known, (void)field;
}

SGB_SPECIALISED multiplier recall(const memo *known, const sgb_field *field, sgb_residue scalar)
{
    (void)known;
    return prepare(field, scalar);
}

/* A product by a weight has a part for each of the weight's words, which is that part's factor. */
enum {
    PARTS = WEIGHT_WORDS
};

SGB_SPECIALISED bool has_part(uint64_t field_size, size_t part)
{
    (void)field_size;
    return part < PARTS;
}

SGB_SPECIALISED vector factor_of(const memo *known, const sgb_weight *weight, size_t part)
{
    (void)known;
    return broadcast(weight[part], 4);
}

/* Adds the lanes of x, in pairs, to sums of twice their width. */
SGB_SPECIALISED vector add_widened(vector sums, vector x, size_t width)
{
    if (width == 2) {
        return sums + (x & UINT16_MAX) + (x >> 16);
    }
    return (vector)((u64_lanes)sums + ((u64_lanes)x & UINT32_MAX) + ((u64_lanes)x >> 32));
}

SGB_SPECIALISED sgb_double_word sum_of_widened(vector sums, size_t width)
{
    const u64_lanes lanes = (u64_lanes)(width == 2 ? add_widened((vector){0}, sums, 4) : sums);
    uint64_t total = 0;
    for (size_t lane = 0; lane < VECTOR_BYTES / sizeof total; lane++) {
        total += lanes[lane];
    }
    return total;
}

/* The products' lower and upper halves are summed apart, or for bytes the even and the odd
 * products. A 32-bit sum gains under 2^17 from each vector, so it holds 2^15 of them. */
SGB_SPECIALISED sgb_residue short_dot(const sgb_field *field, const char *a, const char *b,
                                      size_t bytes)
{
    const size_t width = WIDTH == 4 ? 4 : 2;
    vector low = {0}, high = {0};
    for (size_t at = 0; at < bytes; at += VECTOR_BYTES) {
        const vector x = load(a + at, bytes - at), y = load(b + at, bytes - at);
        if (WIDTH == 1) {
            const u16_lanes u = (u16_lanes)x, v = (u16_lanes)y;
            low = add_widened(low, (vector)((u & UINT8_MAX) * (v & UINT8_MAX)), width);
            high = add_widened(high, (vector)((u >> 8) * (v >> 8)), width);
        } else {
            low = add_widened(low, lower_product(x, y), width);
            high = add_widened(high, upper_product(x, y), width);
        }
    }
    const sgb_double_word sum =
        sum_of_widened(low, width) + (sum_of_widened(high, width) << (WIDTH == 1 ? 0 : 8 * width));
    return sgb_field_of(field, sgb_field_of(field, (uint64_t)(sum >> 32)) << 32 | (uint32_t)sum);
}

/* At 64 bits the scalar multiplier is faster. The sum has three words, and is reduced from the top:
 * Montgomery's reduction divides by 2^64, and his product by `square` undoes that. */
SGB_SPECIALISED sgb_residue long_dot(const sgb_field *field, const void *a, const void *b,
                                     size_t count)
{
    sgb_double_word low = 0, high = 0;
    for (size_t j = 0; j < count; j++) {
        const sgb_double_word product = (sgb_double_word)get(a, j) * get(b, j);
        low += (uint64_t)product;
        high += product >> 64;
    }
    high += low >> 64;
    const uint64_t words[] = {(uint64_t)(high >> 64), (uint64_t)high, (uint64_t)low};
    sgb_residue result = 0;
    for (size_t i = 0; i < 3; i++) {
        result = sgb_montgomery_product(field, sgb_montgomery_reduce(field, result, words[i]),
                                        field->montgomery.square);
    }
    return result;
}

static inline sgb_residue dot(const sgb_field *field, const void *a, const void *b, size_t count)
{
    if (WIDTH == 8) {
        return long_dot(field, a, b, count);
    }
    const size_t longest = (size_t)VECTOR_BYTES << 15, bytes = count * WIDTH;
    sgb_residue result = 0;
    for (size_t at = 0; at < bytes; at += longest) {
        const size_t length = bytes - at < longest ? bytes - at : longest;
        result = sgb_field_add(
            field, result, short_dot(field, (const char *)a + at, (const char *)b + at, length));
    }
    return result;
}

#endif
