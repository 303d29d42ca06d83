/* The modular method: a basis or normal forms modulo many primes, lifted to Q. */
#ifndef SGB_RATIONAL_BASIS_MODULAR_H
#define SGB_RATIONAL_BASIS_MODULAR_H

#include "solve/ideal/normal_forms.h"

/* All that follows `options` may be zero. */
typedef struct sgb_modular_task {
    const sgb_system *system;
    const sgb_options *options; /* with `exact`, the first image is proved; the result is not */
    const sgb_derivation *derivation;
    const sgb_normal_forms *dividends; /* their normal forms are lifted, in place of the basis */
    bool leading_only;                 /* each polynomial is cut down to its leading monomial */

    /* It may refute a basis, and the lifting then goes on. */
    sgb_status (*check)(void *state, const sgb_system *basis, bool *holds);
    void *state;

    const uint32_t *first_primes; /* for tests: to take before the random ones */
    size_t first_prime_count;
} sgb_modular_task;

/* Initialises the basis, and `forms` if there are dividends. The runtime may have any field. */
sgb_status sgb_lift_basis(sgb_runtime *runtime, sgb_basis *basis, sgb_normal_forms *forms,
                          const sgb_modular_task *task);

#endif
