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
    sgb_stop_test stop;
    sgb_classical run;
    sgb_system basis; /* unless the run keeps it */
    bool run_has_quotient;
    bool is_saturating; /* the run has one more variable, the inverse of the others' product */
    bool is_proved;
    int32_t dimension; /* of the basis's ideal */
} sgb_classical_solver;

/* Goes on for about so much work, until the basis is complete or a solution is certified early. */
sgb_status sgb_classical_solver_advance(sgb_classical_solver *solver, double work, bool *done);

/* Once it is done, fills the certifier's answer. */
sgb_status sgb_classical_solver_finish(sgb_classical_solver *solver);

/* Keeps the first members, so that the solver can start again. */
void sgb_classical_solver_clear(sgb_classical_solver *solver);

#endif
