/* What an input asks of its solutions besides its equations. */
#ifndef SGB_SYSTEM_CONDITIONS_H
#define SGB_SYSTEM_CONDITIONS_H

#include "system/system.h"

/* It goes with a system. All zeros is no condition.
 *
 * A polynomial f that must not vanish, such as a denominator, gives the system one more variable u
 * and the equation u f = 1. That takes the zeros of f away and changes no other solution, nor any
 * multiplicity. Those variables come last, and no answer shows them. */
typedef struct sgb_conditions {
    uint32_t inverses;
    sgb_system positive, nonnegative; /* over Q, without negative exponents */
} sgb_conditions;

static inline bool sgb_conditions_have_signs(const sgb_conditions *conditions)
{
    return conditions->positive.count > 0 || conditions->nonnegative.count > 0;
}

static inline void sgb_conditions_clear(sgb_conditions *conditions)
{
    sgb_system_clear(&conditions->positive);
    sgb_system_clear(&conditions->nonnegative);
    *conditions = (sgb_conditions){0};
}

#endif
