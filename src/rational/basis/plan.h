/* The run of the classical engine modulo the first prime, for later primes to repeat. */
#ifndef SGB_RATIONAL_BASIS_PLAN_H
#define SGB_RATIONAL_BASIS_PLAN_H

#include "groebner/classical/replay/recording.h"
#include "solve/basis/basis.h"

/* All zeros is none. */
typedef struct sgb_basis_plan {
    bool exists;
    sgb_recording recording;
    sgb_system leaders; /* of the first basis, one to a polynomial */
    sgb_basis model;    /* that basis without its polynomials */
} sgb_basis_plan;

void sgb_basis_plan_clear(sgb_basis_plan *plan);

/* Given the basis that sgb_compute_basis found with so much work, it makes a plan if that is a
 * complete grevlex basis in the polynomial ring, and if repeating it promises to pay. */
sgb_status sgb_make_basis_plan(sgb_runtime *runtime, sgb_basis_plan *plan, const sgb_system *system,
                               const sgb_options *options, const sgb_basis *basis, double work);

/* For a system with the same terms. If it `fits`, the basis is initialised, and is right provided
 * that both primes are lucky. Any number of threads may share the plan. */
sgb_status sgb_follow_basis_plan(sgb_runtime *runtime, sgb_basis *basis, bool *fits,
                                 const sgb_basis_plan *plan, const sgb_system *system);

#endif
