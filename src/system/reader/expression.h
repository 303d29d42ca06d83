/* The grammar of a term.
 *
 *     term     = factor { ["*" | "/" | "//"] factor }
 *     factor   = { "+" | "-" } (number | name | "(" term { term } ")") ["^" exponent]
 *     exponent = signed integer, bare or in ( ) or { }
 *
 * The operator may go if no blank stands there. A term after the first starts with its sign. */
#ifndef SGB_SYSTEM_READER_EXPRESSION_H
#define SGB_SYSTEM_READER_EXPRESSION_H

#include "system/reader/product.h"

/* Reads a term outside any parentheses. It is valid until the next one is read. */
sgb_status sgb_parse_term(sgb_parser *parser, sgb_parsed_term *product);

/* Adds up terms for as long as they follow. */
sgb_status sgb_parse_sum(sgb_parser *parser, sgb_sum *sum);

/* Steps over the last token of a base, and reads the exponent after it: 1 if there is none. */
sgb_status sgb_parse_exponent(sgb_parser *parser, int64_t *exponent);

static inline bool sgb_is_sign(int kind)
{
    return kind == '+' || kind == '-';
}

/* Multiplies by a power of the element that generates an extension field. */
sgb_status sgb_multiply_by_symbol(sgb_parser *parser, sgb_parsed_term *product, int64_t exponent);

#endif
