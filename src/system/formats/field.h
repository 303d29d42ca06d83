/* Which fields are supported, and how they are written. */
#ifndef SGB_SYSTEM_FORMATS_FIELD_H
#define SGB_SYSTEM_FORMATS_FIELD_H

#include "system/reader/lexer.h"

/* Each of these makes a field, or says at the position why it is not supported. */

/* GF(p), or Q for 0. UINT64_MAX stands for any number from there on. */
sgb_status sgb_make_prime_field(const sgb_lexer *lexer, sgb_position position, sgb_field *field,
                                uint64_t characteristic);

/* An extension of GF(p) by an element of the current token's name. It steps over that, and the
 * field still lacks its modulus. */
sgb_status sgb_read_symbol(sgb_lexer *lexer, sgb_position position, sgb_field *field,
                           uint64_t characteristic);

/* Completes that field from the polynomial at the current token. In Singular's dialect a2 is a^2.
 */
sgb_status sgb_read_modulus(sgb_lexer *lexer, sgb_field *field);

/* Whether the current token starts a field such as GF(7) or GF(2)[a]/(a^2+a+1). */
bool sgb_starts_galois_field(const sgb_token *token);

/* Reads that. The parentheses around the modulus may be left out. */
sgb_status sgb_read_galois_field(sgb_lexer *lexer, sgb_field *field);

#endif
