/* The grammar of a term, and the expansion of its parentheses.
 *
 *     term     = factor { ["*" | "/"] factor }       the operator may go if no blank stands there
 *     factor   = { "+" | "-" } (number | name | "(" term { term } ")") ["^" exponent]
 *     exponent = signed integer, bare or in ( ) or { }
 *
 * A term after the first starts with its sign. */
#ifndef SGB_SYSTEM_READER_EXPRESSION_H
#define SGB_SYSTEM_READER_EXPRESSION_H

#include "system/reader/names.h"

/* An expanded polynomial. Coefficients may be zero. */
typedef struct sgb_sum {
    sgb_monomials monomials;
    uint32_t *coefficients;
    size_t capacity;
} sgb_sum;

/* A coefficient, times the parser's factors from `first_factor` up, times `sum` unless empty. */
typedef struct sgb_product {
    uint32_t coefficient;
    size_t first_factor;
    sgb_sum sum;
    sgb_position position;
} sgb_product;

/* Initialise with the context, the lexer's source, the names and the prime. */
typedef struct sgb_parser {
    sgb_context *context;
    sgb_lexer lexer;
    sgb_names names;
    uint32_t prime;

    sgb_factor *factors; /* a stack: those of each unfinished term in turn */
    size_t factor_count, factor_capacity;
    uint32_t depth;

    uint64_t debt,
        debt_offset; /* work of expansion that the text up to the offset has not repaid */
    uint64_t unpolled_work;
} sgb_parser;

void sgb_parser_clear(sgb_parser *parser);
void sgb_product_clear(sgb_product *product);

/* Reads a term outside any parentheses. It is valid until the next one is read. */
sgb_status sgb_parse_term(sgb_parser *parser, sgb_product *product);

static inline uint32_t sgb_product_size(const sgb_product *product)
{
    return SGB_MAX(1, product->sum.monomials.count);
}

/* One term of the expanded product. Unless its coefficient is 0, its monomial joins the set. */
sgb_status sgb_product_term(sgb_parser *parser, const sgb_product *product, uint32_t index,
                            sgb_monomials *set, sgb_term *term);

static inline bool sgb_is_sign(int kind)
{
    return kind == '+' || kind == '-';
}

#endif
