/* The value of a term as it is read, and the expansion of its parentheses within a limit. */
#ifndef SGB_SYSTEM_READER_PRODUCT_H
#define SGB_SYSTEM_READER_PRODUCT_H

#include "system/reader/number.h"

/* An expanded polynomial. Coefficients may be zero. */
typedef struct sgb_sum {
    sgb_monomials monomials;
    fmpq *coefficients; /* one for each monomial */
    size_t capacity;
    sgb_digits digits;
} sgb_sum;

/* A coefficient, times the parser's factors from `first_factor` up, times `sum` unless empty. */
typedef struct sgb_parsed_term {
    fmpq coefficient;
    size_t first_factor;
    sgb_sum sum;
    sgb_position position;
} sgb_parsed_term;

void sgb_sum_clear(sgb_sum *sum);
void sgb_parsed_term_clear(sgb_parsed_term *product);

/* Comes before each term outside parentheses, and discards the one before. */
sgb_status sgb_begin_term(sgb_parser *parser);

/* Each multiplies the innermost unfinished product by a power. `position` is for errors. A
 * sum that becomes a denominator may be left empty. */
sgb_status sgb_multiply_by_variable(sgb_parser *parser, sgb_position position, uint32_t variable,
                                    int64_t exponent);
sgb_status sgb_multiply_by_sum(sgb_parser *parser, sgb_parsed_term *product, sgb_position position,
                               sgb_sum *sum, int64_t exponent);
sgb_status sgb_refuse_exponent(const sgb_parser *parser, sgb_position position);

/* Finishes the product: its factors become a monomial, sorted and without zero exponents. */
sgb_status sgb_merge_factors(sgb_parser *parser, const sgb_parsed_term *product);

/* Adds a finished product, and takes its factors off the stack. */
sgb_status sgb_sum_add(sgb_parser *parser, sgb_sum *sum, const sgb_parsed_term *product);

static inline uint32_t sgb_parsed_term_size(const sgb_parsed_term *product)
{
    return SGB_MAX(1, product->sum.monomials.count);
}

/* One term of the expanded product. Unless its coefficient is 0, its monomial joins the set. */
sgb_status sgb_parsed_term_at(sgb_parser *parser, const sgb_parsed_term *product, uint32_t index,
                              sgb_monomials *set, uint32_t *monomial, fmpq *coefficient);

#endif
