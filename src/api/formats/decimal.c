#include "api/formats/decimal.h"

#include <math.h>
#include <stdlib.h>

#include "system/write.h"

enum {
    LEGIBLE_BITS = 40, /* a longer fraction is followed by its decimal */
    LEADING_ZEROS = 4, /* more call for an exponent */
};

/* The integer nearest to |value| * 10^power. */
static void round_scaled(fmpz *nearest, const fmpq *value, int64_t power)
{
    SGB_SCOPED(fmpz) scale = 10;
    SGB_SCOPED(fmpz) denominator = 0;
    fmpz_pow_ui(&scale, &scale, (ulong)llabs(power));
    fmpz_abs(nearest, fmpq_numref(value));
    fmpz_set(&denominator, fmpq_denref(value));
    fmpz *scaled = power >= 0 ? nearest : &denominator;
    fmpz_mul(scaled, scaled, &scale);
    fmpz_mul_2exp(nearest, nearest, 1);
    fmpz_add(nearest, nearest, &denominator);
    fmpz_fdiv_q(nearest, nearest, &denominator);
    fmpz_fdiv_q_2exp(nearest, nearest, 1);
}

/* The binary logarithm of |value|, within 1. */
static int64_t magnitude_bits(const fmpq *value)
{
    return (int64_t)fmpz_bits(fmpq_numref(value)) - (int64_t)fmpz_bits(fmpq_denref(value));
}

/* Rounds a value that is not zero to so many digits, and returns the exponent of the first. */
static int64_t round_to_digits(fmpz *rounded, const fmpq *value, int64_t digits)
{
    const double bits = (double)magnitude_bits(value);
    SGB_SCOPED(fmpz) limit = 10;
    fmpz_pow_ui(&limit, &limit, (ulong)digits);
    for (int64_t exponent = (int64_t)floor((bits - 1) * log10(2)) - 1;; exponent++) {
        round_scaled(rounded, value, digits - 1 - exponent);
        if (fmpz_cmp(rounded, &limit) < 0) {
            return exponent;
        }
    }
}

static void put_digits(sgb_text *text, const fmpz *rounded, int64_t exponent)
{
    SGB_SCOPED(sgb_text) digits = {.context = text->context};
    sgb_write_integer(&digits, rounded);
    if (digits.status != SGB_OK) {
        text->status = digits.status;
        return;
    }
    if (exponent < 0 && exponent >= -LEADING_ZEROS - 1) {
        sgb_text_append(text, "0.0000", (size_t)(1 - exponent));
        sgb_text_put(text, digits.data);
        return;
    }
    const bool is_plain = exponent >= 0 && (size_t)exponent + 1 < digits.length;
    const size_t whole = is_plain ? (size_t)exponent + 1 : 1;
    sgb_text_append(text, digits.data, whole);
    sgb_text_put(text, whole < digits.length ? "." : "");
    sgb_text_put(text, digits.data + whole);
    if (!is_plain) {
        sgb_text_printf(text, "e%+lld", (long long)exponent);
    }
}

/* The ends of an interval round alike to no more digits than these. */
static int64_t count_fixed_digits(const sgb_interval *interval)
{
    SGB_SCOPED(fmpq) width = {0, 1};
    fmpq_sub(&width, &interval->upper, &interval->lower);
    if (fmpq_is_zero(&width)) {
        return INT64_MAX;
    }
    const int64_t bits = magnitude_bits(&interval->lower) - magnitude_bits(&width);
    return (int64_t)((double)bits * log10(2)) + 3;
}

/* False if the ends differ even in their first digit. */
static bool put_decimal(sgb_text *text, const sgb_interval *interval, size_t most)
{
    const int sign = fmpq_sgn(&interval->lower);
    const fmpq *outer = sign > 0 ? &interval->upper : &interval->lower;
    const fmpq *inner = sign > 0 ? &interval->lower : &interval->upper;
    SGB_SCOPED(fmpz) rounded = 0;
    SGB_SCOPED(fmpz) other = 0;
    for (int64_t digits = SGB_MIN((int64_t)most, count_fixed_digits(interval));
         sign * fmpq_sgn(&interval->upper) > 0 && digits > 0; digits--) {
        const int64_t exponent = round_to_digits(&rounded, outer, digits);
        round_scaled(&other, inner, digits - 1 - exponent);
        if (fmpz_equal(&rounded, &other)) {
            sgb_text_put(text, sign < 0 ? "-" : "");
            put_digits(text, &rounded, exponent);
            return true;
        }
    }
    return false;
}

void sgb_write_real(sgb_text *text, const sgb_interval *interval, size_t digits)
{
    const fmpq *lower = &interval->lower;
    if (fmpq_equal(lower, &interval->upper)) {
        sgb_write_rational(text, lower);
        if (digits > 0 && !fmpz_is_one(fmpq_denref(lower)) &&
            sgb_rational_bits(lower) > LEGIBLE_BITS) {
            sgb_text_put(text, " (");
            put_decimal(text, interval, digits);
            sgb_text_put(text, ")");
        }
    } else if (!put_decimal(text, interval, digits)) {
        sgb_text_put(text, "[");
        sgb_write_rational(text, lower);
        sgb_text_put(text, ", ");
        sgb_write_rational(text, &interval->upper);
        sgb_text_put(text, "]");
    }
}

static void put_part(sgb_text *text, const sgb_interval *side, size_t digits)
{
    if (digits > 0 && sgb_interval_holds_zero(side) && !sgb_interval_is_exact(side)) {
        sgb_text_put(text, "~0");
    } else {
        sgb_write_real(text, side, digits);
    }
}

void sgb_write_complex(sgb_text *text, const sgb_interval *sides, size_t digits)
{
    const sgb_interval *imaginary = &sides[1];
    put_part(text, &sides[0], digits);
    if (sgb_interval_is_exact(imaginary) && fmpq_is_zero(&imaginary->lower)) {
        return;
    }
    SGB_SCOPED(sgb_interval) negated = SGB_ZERO_INTERVAL;
    fmpq_neg(&negated.lower, &imaginary->upper);
    fmpq_neg(&negated.upper, &imaginary->lower);
    const bool is_negative = fmpq_sgn(&imaginary->upper) < 0;
    sgb_text_put(text, is_negative ? " - " : " + ");
    put_part(text, is_negative ? &negated : imaginary, digits);
    sgb_text_put(text, "*i");
}
