/* The parser's arithmetic, in a finite field or in Q. Nothing else in the readers knows which it
 * is. */
#ifndef SGB_SYSTEM_READER_NUMBER_H
#define SGB_SYSTEM_READER_NUMBER_H

#include "system/rational.h"
#include "system/reader/parser.h"

/* A number is an fmpq. In a finite field it holds a residue, and owns no memory: FLINT would take a
 * word from 2^62 on for a pointer, so the highest bits are added to the denominator. */
#define SGB_NUMBER(small) ((fmpq){(small), 1})

enum {
    SGB_NUMERATOR_BITS = 61
};

static inline fmpq sgb_residue_number(sgb_residue residue)
{
    return (fmpq){(slong)(residue % (UINT64_C(1) << SGB_NUMERATOR_BITS)),
                  (slong)(residue >> SGB_NUMERATOR_BITS) + 1};
}

static inline sgb_residue sgb_number_residue(const fmpq *number)
{
    return (sgb_residue)number->num | (sgb_residue)(number->den - 1) << SGB_NUMERATOR_BITS;
}

static inline bool sgb_number_is_zero(const fmpq *number)
{
    return number->num == 0 && number->den == 1;
}

static inline void sgb_number_negate(const sgb_parser *parser, fmpq *number)
{
    if (sgb_field_is_rational(&parser->field)) {
        fmpq_neg(number, number);
    } else {
        *number = sgb_residue_number(sgb_field_negate(&parser->field, sgb_number_residue(number)));
    }
}

/* The residue of the integer that the digits in a text spell. Other characters are skipped. */
static inline sgb_residue sgb_residue_of_digits(const char *text, size_t length,
                                                const sgb_field *field)
{
    uint64_t value = 0;
    for (size_t i = 0; i < length; i++) {
        if (sgb_is_digit(text[i])) {
            const sgb_double_word longer =
                (sgb_double_word)value * 10 + ((unsigned char)text[i] & 15U);
            value = (uint64_t)(longer >> 64 != 0 ? longer % field->prime : longer);
        }
    }
    return sgb_field_of(field, value);
}

/* The same over Q, and in either field. */
sgb_status sgb_integer_of_digits(sgb_parser *parser, fmpq *number, const char *text, size_t length);

static inline sgb_status sgb_number_of_digits(sgb_parser *parser, fmpq *number, const char *text,
                                              size_t length)
{
    if (sgb_field_is_rational(&parser->field)) {
        return sgb_integer_of_digits(parser, number, text, length);
    }
    *number = sgb_residue_number(sgb_residue_of_digits(text, length, &parser->field));
    return SGB_OK;
}

/* Over Q the rest spend work by the size of their operands. `position` is for errors. */

/* Multiplies `product` by a power. */
sgb_status sgb_number_scale(sgb_parser *parser, sgb_position position, fmpq *product,
                            const fmpq *base, int64_t exponent);

/* The two below, over Q. Modulo p they are the inner loop of expansion, and so are inline. */
sgb_status sgb_multiply_rationals(sgb_parser *parser, sgb_position position, fmpq *product,
                                  const fmpq *a, const fmpq *b);
sgb_status sgb_add_rationals(sgb_parser *parser, sgb_position position, fmpq *sum, const fmpq *term,
                             sgb_digits *digits);

static inline sgb_status sgb_number_multiply(sgb_parser *parser, sgb_position position,
                                             fmpq *product, const fmpq *a, const fmpq *b)
{
    if (sgb_field_is_rational(&parser->field)) {
        return sgb_multiply_rationals(parser, position, product, a, b);
    }
    *product = sgb_residue_number(
        sgb_field_multiply(&parser->field, sgb_number_residue(a), sgb_number_residue(b)));
    return SGB_OK;
}

/* Adds to a sum whose digits are charged to `digits`. */
static inline sgb_status sgb_number_add(sgb_parser *parser, sgb_position position, fmpq *sum,
                                        const fmpq *term, sgb_digits *digits)
{
    if (sgb_field_is_rational(&parser->field)) {
        return sgb_add_rationals(parser, position, sum, term, digits);
    }
    *sum = sgb_residue_number(
        sgb_field_add(&parser->field, sgb_number_residue(sum), sgb_number_residue(term)));
    return SGB_OK;
}

#endif
