/* Gathers terms into a system's polynomials, and reads the common term without the parser.
 *
 * A polynomial usually repeats the monomials of the one before, in the same order. So the collector
 * remembers how each monomial was spelled and which one followed it. A term that is a sign, digits,
 * '*' and the expected spelling then costs a conversion and a comparison. Any other, and any over
 * Q, goes to the parser, which alone defines the language and reports errors. */
#ifndef SGB_SYSTEM_READER_COLLECTOR_H
#define SGB_SYSTEM_READER_COLLECTOR_H

#include "system/reader/expression.h"
#include "system/reader/folds.h"

/* Initialise with the parser and the system, and `begin` at its term count. */
typedef struct sgb_collector {
    sgb_parser *parser;
    sgb_system *system;

    /* Number 0 stands for the start of a polynomial, and number i + 1 for monomial i. */
    struct sgb_memo *memos;
    size_t memo_count, memo_capacity;
    uint32_t previous; /* the last term's memo */
    sgb_text spellings;

    size_t begin; /* of the current polynomial's terms */
    bool cancels; /* whether terms of the current polynomial have cancelled */
    bool has_cancelled;
    sgb_folds folds;
} sgb_collector;

void sgb_collector_clear(sgb_collector *collector);

/* Reads a sum, and adds it to the current polynomial or subtracts it. */
sgb_status sgb_collect_sum(sgb_collector *collector, bool subtract);
sgb_status sgb_collect_end_polynomial(sgb_collector *collector);

/* Drops the monomials that cancelled wherever they occurred. */
sgb_status sgb_collect_end_system(sgb_collector *collector);

#endif
