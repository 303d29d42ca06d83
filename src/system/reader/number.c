#include "system/reader/number.h"

#include <flint/ulong_extras.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    WORD_DIGITS = 18,
    WORKSPACE = 8, /* GMP's, as a multiple of its operands */
};

sgb_status sgb_integer_of_digits(sgb_parser *parser, fmpq *number, const char *text, size_t length)
{
    if (length <= WORD_DIGITS) {
        fmpq_set_ui(number, sgb_token_value(&(sgb_token){.text = text, .length = length}), 1);
        return SGB_OK;
    }
    SGB_SCRATCH char *digits = NULL;
    SGB_TRY(SGB_NEW(parser->context, &digits, length + 2));
    SGB_TRY(sgb_require_memory(parser->context, WORKSPACE * 0.5 * (double)length, "this number"));
    size_t count = 0;
    digits[count++] = '0';
    for (size_t i = 0; i < length; i++) {
        if (sgb_is_digit(text[i])) {
            digits[count++] = text[i];
        }
    }
    fmpz_set_str(fmpq_numref(number), digits, 10);
    fmpz_one(fmpq_denref(number));
    return SGB_OK;
}

/* Pays in advance for an operation on numbers of so many bits. The estimate follows GMP's times
 * within a small factor: a limb costs log^2 of the shorter operand in a product, log^3 in a gcd. */
static sgb_status pay(sgb_parser *parser, sgb_position position, uint64_t a, uint64_t b,
                      bool needs_gcd)
{
    const uint64_t limbs = (a + b) / FLINT_BITS;
    const uint64_t log = FLINT_BIT_COUNT(SGB_MIN(a, b) / FLINT_BITS);
    SGB_TRY(sgb_spend(parser, position, 1 + limbs * (4 + log * log * (needs_gcd ? log : 1)) / 32));
    const double bytes = (double)(limbs * sizeof(ulong));
    return limbs > 0 ? sgb_require_memory(parser->context, WORKSPACE * bytes, "this number")
                     : SGB_OK;
}

static sgb_status pay_for(sgb_parser *parser, sgb_position position, const fmpq *a, const fmpq *b)
{
    return pay(parser, position, sgb_rational_bits(a), sgb_rational_bits(b),
               !fmpz_is_one(fmpq_denref(a)) || !fmpz_is_one(fmpq_denref(b)));
}

sgb_status sgb_multiply_rationals(sgb_parser *parser, sgb_position position, fmpq *product,
                                  const fmpq *a, const fmpq *b)
{
    SGB_TRY(pay_for(parser, position, a, b));
    fmpq_mul(product, a, b);
    return SGB_OK;
}

static sgb_status raise_rational(sgb_parser *parser, sgb_position position, fmpq *power,
                                 const fmpq *base, int64_t exponent)
{
    if (llabs(exponent) > 1 && !sgb_number_is_zero(base)) {
        SGB_SCOPED(fmpq) size = SGB_NUMBER(0);
        fmpq_abs(&size, base);
        const double bits = (double)llabs(exponent) *
                            (fmpz_dlog(&size.num) + fmpz_dlog(&size.den)) * 1.4426950408889634;
        if (bits > SGB_MAX_POWER_BITS) {
            return sgb_fail_at(&parser->lexer, position, SGB_LIMIT,
                               "this power has more than the limit of 2^24 bits, which is about "
                               "five million digits");
        }
        SGB_TRY(pay(parser, position, (uint64_t)bits / 2, (uint64_t)bits / 2, false));
    }
    fmpq_pow_si(power, base, exponent);
    return SGB_OK;
}

sgb_status sgb_number_scale(sgb_parser *parser, sgb_position position, fmpq *product,
                            const fmpq *base, int64_t exponent)
{
    const sgb_field *field = &parser->field;
    if (sgb_number_is_zero(base) && exponent < 0) {
        return sgb_field_is_rational(field)
                   ? sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT, "division by zero")
                   : sgb_fail_at(&parser->lexer, position, SGB_BAD_INPUT,
                                 "division by zero: the characteristic %" PRIu64
                                 " divides this denominator",
                                 field->prime);
    }
    if (!sgb_field_is_rational(field)) {
        const sgb_residue power = sgb_field_power(field, sgb_number_residue(base), exponent);
        *product =
            sgb_residue_number(sgb_field_multiply(field, sgb_number_residue(product), power));
        return SGB_OK;
    }
    SGB_SCOPED(fmpq) power = SGB_NUMBER(0);
    SGB_TRY(raise_rational(parser, position, &power, base, exponent));
    return sgb_multiply_rationals(parser, position, product, product, &power);
}

sgb_status sgb_add_rationals(sgb_parser *parser, sgb_position position, fmpq *sum, const fmpq *term,
                             sgb_digits *digits)
{
    SGB_TRY(pay_for(parser, position, sum, term));
    const size_t before = sgb_rational_bytes(sum);
    fmpq_add(sum, sum, term);
    return sgb_digits_charge(parser->context, digits, before, sgb_rational_bytes(sum));
}
