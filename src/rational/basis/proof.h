/* Reduced bases in the polynomial ring over Q, with a proof that rests on no choice of primes. */
#ifndef SGB_RATIONAL_BASIS_PROOF_H
#define SGB_RATIONAL_BASIS_PROOF_H

#include "solve/basis/basis.h"

/* Initialises the basis of a system without negative exponents. A NULL order is grevlex. Of the
 * options, only the algorithm and `no_shortcut` count. The runtime may have any field. */
sgb_status sgb_prove_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                           const sgb_order *order, const sgb_options *options);

/* Whether the candidate, whose terms decrease, is a monic Groebner basis of an ideal that holds the
 * system. */
sgb_status sgb_check_containment(sgb_runtime *runtime, const sgb_system *candidate,
                                 const sgb_order *order, const sgb_system *system, bool *holds);

/* Whether it is one of the system's ideal, given the reduced grevlex basis of that. */
sgb_status sgb_check_reordered_basis(sgb_runtime *runtime, const sgb_system *candidate,
                                     const sgb_order *order, const sgb_system *system,
                                     const sgb_system *grevlex, bool *holds);

#endif
