/* The grammar of a term.
 *
 *     term     = factor { ["*" | "/"] factor }       the operator may go if no blank stands there
 *     factor   = { "+" | "-" } (number | name | "(" term { term } ")") ["^" exponent]
 *     exponent = signed integer, bare or in ( ) or { }
 *
 * A term after the first starts with its sign. */
#ifndef SGB_SYSTEM_READER_EXPRESSION_H
#define SGB_SYSTEM_READER_EXPRESSION_H

#include "system/reader/product.h"

/* Reads a term outside any parentheses. It is valid until the next one is read. */
sgb_status sgb_parse_term(sgb_parser *parser, sgb_product *product);

static inline bool sgb_is_sign(int kind)
{
    return kind == '+' || kind == '-';
}

#endif
