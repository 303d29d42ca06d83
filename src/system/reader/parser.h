/* The state of the parser, and its limit on the work of expansion. */
#ifndef SGB_SYSTEM_READER_PARSER_H
#define SGB_SYSTEM_READER_PARSER_H

#include "system/reader/names.h"

struct sgb_parsed_term;
struct sgb_sum;

/* Initialise with the context, the lexer's source, the names and the field. */
typedef struct sgb_parser {
    sgb_context *context;
    sgb_lexer lexer;
    sgb_names names;
    sgb_field field;

    /* If not NULL, this reads each factor that starts with a name other than a variable's: it
     * multiplies the product by that factor to the power `sign`, which is 1 or -1. */
    sgb_status (*read_other_name)(struct sgb_parser *parser, struct sgb_parsed_term *product,
                                  int sign);
    void *state;       /* for that function */
    bool refuse_power; /* of the factor that is being read */

    /* If it may, it reads 1 / sum as a new variable. Those are the last of the names. */
    bool inverts_sums;
    struct sgb_sum *denominators;
    uint32_t denominator_count;
    size_t denominator_capacity;

    sgb_factor *factors; /* a stack: those of each unfinished term in turn */
    size_t factor_count, factor_capacity;
    uint32_t depth;

    uint64_t debt,
        debt_offset; /* work of expansion that the text up to the offset has not repaid */
    uint64_t unpolled_work;
} sgb_parser;

void sgb_parser_clear(sgb_parser *parser);

enum {
    SGB_AUDIT_INTERVAL = 1 << 16 /* steps */
};

/* Polls, and fails if the text so far cannot justify the work. */
sgb_status sgb_audit(sgb_parser *parser, sgb_position position);

/* Counts steps of expansion. */
static inline sgb_status sgb_spend(sgb_parser *parser, sgb_position position, size_t work)
{
    parser->debt += work;
    parser->unpolled_work += work;
    return parser->unpolled_work < SGB_AUDIT_INTERVAL ? SGB_OK : sgb_audit(parser, position);
}

/* Between terms: the text pays for its own term and for earlier ones, but not for later ones. */
void sgb_repay(sgb_parser *parser);

#endif
