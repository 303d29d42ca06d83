#include "system/reader/parser.h"

#include "base/memory.h"

/* Text repays the work of expansion, so reading takes time in proportion to the file, and any one
 * blow-up is refused promptly. */
enum {
    MAX_DEBT = 1 << 25, /* under a second */
    REPAID_PER_BYTE = 32,
};

void sgb_parser_clear(sgb_parser *parser)
{
    sgb_names_clear(&parser->names);
    sgb_free(parser->factors);
    *parser = (sgb_parser){0};
}

static uint64_t repayment(const sgb_parser *parser)
{
    return (parser->lexer.end - parser->debt_offset) * REPAID_PER_BYTE;
}

sgb_status sgb_audit(sgb_parser *parser, sgb_position position)
{
    if (parser->debt > MAX_DEBT + repayment(parser)) {
        return sgb_fail_at(&parser->lexer, position, SGB_LIMIT,
                           "expanding the products and powers here passes the limit of 2^25 steps; "
                           "write the polynomial expanded, or name its parts by new variables");
    }
    parser->unpolled_work = 0;
    return sgb_poll(parser->context);
}

void sgb_repay(sgb_parser *parser)
{
    parser->debt -= SGB_MIN(parser->debt, repayment(parser));
    parser->debt_offset = parser->lexer.end;
}
