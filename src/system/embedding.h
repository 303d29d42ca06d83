/* A system placed in a semigroup algebra k[S_M] (section 3 of the paper). */
#ifndef SGB_SYSTEM_EMBEDDING_H
#define SGB_SYSTEM_EMBEDDING_H

#include "semigroup/semigroup.h"
#include "system/system.h"

/* All zeros is the default: the system's own support, in grevlex. */
typedef struct sgb_embedding_options {
    bool torus;               /* implied by a negative exponent */
    bool simplex;             /* the support is 1 and the variables */
    const char *support_file; /* or else, if not NULL, the path of a file of monomials */
    sgb_order order;          /* a view; only one with linear forms need know its variables */
} sgb_embedding_options;

typedef struct sgb_embedding {
    /* The input, or in the torus its translate into the semigroup, which has the same solutions. */
    const sgb_system *system;
    bool torus;
    sgb_order order;       /* admissible on the semigroup */
    sgb_monomials support; /* M, which holds 1 */
    sgb_semigroup semigroup;
    sgb_system translate;
} sgb_embedding;

/* The embedding stays at one address, and the system outlives it. */
sgb_status sgb_embedding_init(sgb_context *context, sgb_embedding *embedding,
                              const sgb_system *system, const sgb_embedding_options *options);
void sgb_embedding_clear(sgb_embedding *embedding);

/* Initialises `cleared` to each polynomial divided by the gcd of its terms: a system without
 * negative exponents that has the same solutions in the torus. */
sgb_status sgb_clear_denominators(sgb_context *context, sgb_system *cleared,
                                  const sgb_system *system);

/* Appends polynomial `index` of `system`, divided by divisor^power, to another system. */
sgb_status sgb_append_quotient(sgb_context *context, sgb_system *quotients,
                               const sgb_system *system, size_t index, sgb_monomial divisor,
                               int32_t power);

/* Appends every polynomial of `system` to another system, which may have more variables. */
sgb_status sgb_append_system(sgb_context *context, sgb_system *target, const sgb_system *system);

#endif
