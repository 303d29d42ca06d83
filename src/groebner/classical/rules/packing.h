/* Exponent vectors packed into words, so that a product of monomials is a sum of words.
 *
 * The top bit of each field is a guard, which is clear in a valid monomial. So a sum of two never
 * carries into the next field, and shows if it has overflowed. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_PACKING_H
#define SGB_GROEBNER_CLASSICAL_RULES_PACKING_H

#include "semigroup/order.h"

/* The last word is the most significant. The variable that the order's tie-break looks at first
 * stands highest, so comparing the words decides it: the larger wins in lex, and loses in grevlex.
 */
typedef struct sgb_packing {
    uint32_t variables;
    sgb_tie_break tie_break;
    uint32_t bits, fields; /* in a field, and fields in a word */
    uint32_t words;
    uint64_t guards;
    uint8_t field_of[64]; /* each bit's */
} sgb_packing;

/* The fewest words that hold exponents up to `largest`, with the widest fields that fit them. */
sgb_packing sgb_packing_for(uint32_t variables, sgb_tie_break tie_break, int32_t largest);

void sgb_pack_monomial(const sgb_packing *packing, uint64_t *words, sgb_monomial monomial);

/* Writes into `factors`, which has room for one per variable, and returns a view of that. */
sgb_monomial sgb_unpack_monomial(const sgb_packing *packing, sgb_factor *factors,
                                 const uint64_t *words);

#endif
