/* Monomial ideals under pivoting: an ideal I is studied through I + (x^e) and I : x^e, and through
 * its components, the sets of generators that share no variable. */
#ifndef SGB_GROEBNER_HILBERT_LEADERS_H
#define SGB_GROEBNER_HILBERT_LEADERS_H

#include "base/random.h"
#include "semigroup/monomials.h"

/* A generator. Its monomial is never rewritten: it stands for monomial : divisor, where the divisor
 * is the product of the pivots on the way here. */
typedef struct sgb_leader {
    sgb_monomial monomial;
    uint64_t mask;      /* bit v mod 64 for each variable v that is left */
    int64_t degree;     /* of what is left */
    uint32_t width;     /* the number of variables that are left */
    uint32_t component; /* set by sgb_leaders_group */
} sgb_leader;

/* Minimal generators of a proper ideal. Functions may reorder them. */
typedef struct sgb_leaders {
    sgb_leader *at;
    size_t count;
} sgb_leaders;

/* What one computation shares among all its ideals. */
typedef struct sgb_pivoting {
    sgb_context *context;
    int32_t *divisor;      /* an exponent per variable */
    uint32_t *occurrences; /* per variable; set by sgb_leaders_count */
    uint32_t *parents;     /* per variable, for finding components */
    sgb_random random;
    uint32_t depth;
    double work, work_limit, next_poll; /* in generators visited */
} sgb_pivoting;

sgb_status sgb_pivoting_init(sgb_context *context, sgb_pivoting *pivoting, uint32_t variables,
                             double work_limit);
void sgb_pivoting_clear(sgb_pivoting *pivoting);

/* Counts work and polls. Fails with SGB_LIMIT past the limit, or where the stack grows deep. */
sgb_status sgb_pivoting_spend(sgb_pivoting *pivoting, double work);

/* The exponent that the divisor leaves of a factor; not positive if it leaves none. */
static inline int32_t sgb_exponent_left(const sgb_pivoting *pivoting, sgb_factor factor)
{
    return factor.exponent - pivoting->divisor[factor.variable];
}

sgb_leader sgb_leader_of(const sgb_pivoting *pivoting, sgb_monomial monomial);
int32_t sgb_leader_exponent(const sgb_pivoting *pivoting, const sgb_leader *leader,
                            uint32_t variable);

/* Frees generators that own their array. */
void sgb_leaders_clear(sgb_leaders *leaders);

/* Makes distinct generators minimal. */
sgb_status sgb_leaders_minimise(sgb_pivoting *pivoting, sgb_leaders *leaders);

/* Puts each component's generators side by side. */
void sgb_leaders_group(sgb_pivoting *pivoting, sgb_leaders leaders);

/* The component that starts at `first`, after grouping. */
sgb_leaders sgb_leaders_component(sgb_leaders leaders, size_t first);

/* Counts each variable's occurrences in the generators that are no pure powers, of which there is
 * one at least, and returns a variable that has the most. */
uint32_t sgb_leaders_count(sgb_pivoting *pivoting, sgb_leaders leaders);

/* Initialises `quotient` to I : pivot, and multiplies the divisor by the pivot, which is not in I.
 * The caller divides again when it is done with the quotient. */
sgb_status sgb_leaders_divide(sgb_pivoting *pivoting, sgb_leaders *quotient, sgb_leaders leaders,
                              sgb_factor pivot);

/* Moves the generators that the pivot does not divide to the front, and returns them. */
sgb_leaders sgb_leaders_outside(const sgb_pivoting *pivoting, sgb_leaders leaders,
                                sgb_factor pivot);

#endif
