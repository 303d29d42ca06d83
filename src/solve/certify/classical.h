/* Solving by classical F5, whose complete basis settles every system. */
#ifndef SGB_SOLVE_CERTIFY_CLASSICAL_H
#define SGB_SOLVE_CERTIFY_CLASSICAL_H

#include "groebner/classical/f5.h"
#include "solve/certify/certify.h"

/* Set the first members and leave the rest zero. It stays at one address. */
typedef struct sgb_classical_solver {
    sgb_certifier certifier;
    const sgb_semigroup *semigroup; /* one that holds the system, if the caller has it; or NULL */

    /* NULL, or some polynomials of the certifier's system, which then has no denominators.
     * Only their basis is computed, and an infinite answer speaks of them alone. */
    const sgb_system *part;

    sgb_system cleared;
    sgb_semigroup own_semigroup;
    sgb_certifier checker; /* the certifier, for the system without its denominators */
    sgb_classical run;
    sgb_system basis; /* unless the run keeps it */
    bool run_has_quotient;
    bool is_saturating; /* the run has one more variable, the inverse of the others' product */
    bool is_proved;
    bool is_done;
    int32_t dimension; /* of the basis's ideal */
} sgb_classical_solver;

/* The solver as a run, which starts at its first turn, and the test for the point it may offer. */
sgb_runner sgb_classical_solver_runner(sgb_classical_solver *solver);
sgb_stop_test sgb_classical_solver_test(sgb_classical_solver *solver);

/* Once it has won, fills the certifier's answer, unless the test has done so. */
sgb_status sgb_classical_solver_finish(sgb_classical_solver *solver);

/* Keeps the first members, so that the solver can start again. */
void sgb_classical_solver_clear(sgb_classical_solver *solver);

#endif
