/* Variables that stand for the inverses of polynomials: see system/conditions.h. */
#ifndef SGB_SYSTEM_READER_INVERSES_H
#define SGB_SYSTEM_READER_INVERSES_H

#include "system/reader/product.h"

/* Declares one, under a name that the input does not use. */
sgb_status sgb_declare_inverse(sgb_parser *parser, uint32_t *variable);

/* Gives the variable that stands for 1 / sum. If the sum is a new denominator, the parser takes it
 * over and leaves it empty. */
sgb_status sgb_invert_sum(sgb_parser *parser, sgb_position position, sgb_sum *sum,
                          uint32_t *variable);

void sgb_forget_denominators(sgb_parser *parser);

#endif
