/* The parser's arithmetic, in GF(p) or in Q. Nothing else in the readers knows which it is. */
#ifndef SGB_SYSTEM_READER_NUMBER_H
#define SGB_SYSTEM_READER_NUMBER_H

#include "system/rational.h"
#include "system/reader/parser.h"

/* A number is an fmpq. Modulo p its numerator is the residue, and it owns no memory. */
#define SGB_NUMBER(small) ((fmpq){(small), 1})

static inline sgb_residue sgb_number_residue(const fmpq *number)
{
    return (sgb_residue)number->num;
}

static inline bool sgb_number_is_zero(const fmpq *number)
{
    return number->num == 0;
}

static inline void sgb_number_negate(const sgb_parser *parser, fmpq *number)
{
    if (parser->prime == 0) {
        fmpq_neg(number, number);
    } else {
        number->num = sgb_residue_negate(sgb_number_residue(number), parser->prime);
    }
}

/* The residue of the integer that the digits in a text spell. Other characters are skipped. */
static inline sgb_residue sgb_residue_of_digits(const char *text, size_t length, uint32_t prime)
{
    uint64_t value = 0;
    for (size_t i = 0; i < length; i++) {
        if (sgb_is_digit(text[i])) {
            value = 10 * (value >> 60 != 0 ? sgb_residue_of(value, prime) : value) +
                    (uint64_t)(text[i] - '0');
        }
    }
    return sgb_residue_of(value, prime);
}

/* The same over Q, and in either field. */
sgb_status sgb_integer_of_digits(sgb_parser *parser, fmpq *number, const char *text, size_t length);

static inline sgb_status sgb_number_of_digits(sgb_parser *parser, fmpq *number, const char *text,
                                              size_t length)
{
    if (parser->prime == 0) {
        return sgb_integer_of_digits(parser, number, text, length);
    }
    number->num = sgb_residue_of_digits(text, length, parser->prime);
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
    if (parser->prime == 0) {
        return sgb_multiply_rationals(parser, position, product, a, b);
    }
    product->num =
        sgb_residue_multiply(sgb_number_residue(a), sgb_number_residue(b), parser->prime);
    return SGB_OK;
}

/* Adds to a sum whose digits are charged to `digits`. */
static inline sgb_status sgb_number_add(sgb_parser *parser, sgb_position position, fmpq *sum,
                                        const fmpq *term, sgb_digits *digits)
{
    if (parser->prime == 0) {
        return sgb_add_rationals(parser, position, sum, term, digits);
    }
    sum->num = sgb_residue_add(sgb_number_residue(sum), sgb_number_residue(term), parser->prime);
    return SGB_OK;
}

#endif
