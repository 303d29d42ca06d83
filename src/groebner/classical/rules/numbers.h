/* A growing list of numbers: of rules, of columns or of monomials. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_NUMBERS_H
#define SGB_GROEBNER_CLASSICAL_RULES_NUMBERS_H

#include "base/context.h"

/* All zeros is the empty list. */
typedef struct sgb_numbers {
    uint32_t *at;
    size_t count, capacity;
} sgb_numbers;

void sgb_numbers_clear(sgb_numbers *numbers);
sgb_status sgb_numbers_push(sgb_context *context, sgb_numbers *numbers, uint32_t number);
sgb_status sgb_numbers_assign(sgb_context *context, sgb_numbers *numbers, const uint32_t *source,
                              size_t count);

#endif
