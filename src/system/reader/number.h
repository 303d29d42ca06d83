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
sgb_residue sgb_residue_of_digits(const char *text, size_t length, uint32_t prime);

/* The same, in either field. */
sgb_status sgb_number_of_digits(sgb_parser *parser, fmpq *number, const char *text, size_t length);

/* Over Q the rest spend work by the size of their operands. `position` is for errors. */
sgb_status sgb_number_multiply(sgb_parser *parser, sgb_position position, fmpq *product,
                               const fmpq *a, const fmpq *b);

/* Multiplies `product` by a power. */
sgb_status sgb_number_scale(sgb_parser *parser, sgb_position position, fmpq *product,
                            const fmpq *base, int64_t exponent);

/* Adds to a sum whose digits are charged to `digits`. */
sgb_status sgb_number_add(sgb_parser *parser, sgb_position position, fmpq *sum, const fmpq *term,
                          sgb_digits *digits);

#endif
