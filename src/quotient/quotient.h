/* What every algorithm ends in: a relaxation of the quotient A = k[S]/I.
 *
 * It is a space V with a vector for 1 and for each generator g of S, and with maps T_g for the
 * generators that act. The one promise is that some linear map pi from V to A sends these vectors
 * to 1 and g, and satisfies pi(v T_g) = g pi(v). Leaving relations out keeps that promise, so any
 * shortcut is sound; the maps need not even commute. A certificate then cuts V down to A. */
#ifndef SGB_QUOTIENT_QUOTIENT_H
#define SGB_QUOTIENT_QUOTIENT_H

#include "quotient/multiplication.h"
#include "semigroup/semigroup.h"

typedef struct sgb_quotient {
    const sgb_semigroup *semigroup;
    size_t dimension;
    sgb_matrix coordinates; /* row 0 is the vector for 1, and row 1 + g that for generator g */
    bool exact;             /* pi is known to be an isomorphism */
    bool presumed; /* that knowledge rests on random choices; the promise above never does */

    /* Which generators act; NULL if all do. The last that acts has the cheapest map.
     * If the dimension is at most 1, the coordinates say everything and `map` may be NULL. */
    const bool *acts;
    const sgb_residue *cheap_form; /* if not NULL, a form whose map is cheaper still */

    /* Initialises `map` to the sum of form[g] T_g, where form[g] is 0 unless g acts. */
    sgb_status (*map)(const struct sgb_quotient *quotient, sgb_runtime *runtime,
                      const sgb_residue *form, sgb_multiplication *map);
    void *state;
    void (*release)(void *state); /* may be NULL */
} sgb_quotient;

void sgb_quotient_clear(sgb_quotient *quotient);

static inline bool sgb_generator_acts(const sgb_quotient *quotient, uint32_t generator)
{
    return quotient->acts == NULL || quotient->acts[generator];
}

/* Each initialises `map` to that of one generator, which acts. */
sgb_status sgb_generator_multiplication(sgb_runtime *runtime, sgb_multiplication *map,
                                        const sgb_quotient *quotient, uint32_t generator);
sgb_status sgb_generator_map(sgb_runtime *runtime, sgb_matrix *map, const sgb_quotient *quotient,
                             uint32_t generator);

#endif
