/* Chains of defining equations, as the rounds of a cipher or of a hash function give them.
 *
 * A polynomial c z + g defines z, if c is a constant and the variables of g are free or defined
 * already. Once every variable is, the ring modulo the definitions is that of the free variables.
 */
#ifndef SGB_SOLVE_SIMPLIFY_DEFINITIONS_H
#define SGB_SOLVE_SIMPLIFY_DEFINITIONS_H

#include "system/system.h"

enum {
    /* Polynomials in more variables are so long, once substituted, that the algorithms do better
     * on the definitions themselves. */
    SGB_MOST_FREE_VARIABLES = 2,
};

typedef struct sgb_definitions {
    uint32_t free[SGB_MOST_FREE_VARIABLES], free_count; /* increasing */
    struct sgb_definition {
        uint32_t polynomial, variable;
    } * list; /* each needs only the earlier ones */
    uint32_t count;
    bool *is_definition; /* per polynomial */
    size_t degree;       /* no polynomial has a higher one in the free variables */
} sgb_definitions;

/* Sets `found` if there are definitions of all but a few variables, not all of them linear, whose
 * substitution does not raise Bezout's bound. No exponent is negative. */
sgb_status sgb_definitions_init(sgb_context *context, sgb_definitions *definitions, bool *found,
                                const sgb_system *system);
void sgb_definitions_clear(sgb_definitions *definitions);

#endif
