/* From a relaxation of the quotient to a certified answer. */
#ifndef SGB_SOLVE_CERTIFY_CERTIFY_H
#define SGB_SOLVE_CERTIFY_CERTIFY_H

#include "groebner/run/race.h"
#include "solve/answer.h"

/* The state of the stopping test that solves. `system` lies in the semigroup of each relaxation
 * offered. */
typedef struct sgb_certifier {
    sgb_runtime *runtime;
    const sgb_system *system;
    bool torus;
    const sgb_options *options;
    sgb_answer *answer; /* filled, except for `algorithm`, when a relaxation is accepted */
} sgb_certifier;

/* An sgb_stop_test's `decide`. It accepts every relaxation of dimension at most 1, and every
 * relaxation on which all generators act. It declines one only if the generators that act do not
 * reach the others. The degree is that in k[S] only if Matrix-F5 was named. Where k[S] does not
 * give the degree or the parametrisation, it fails with SGB_LIMIT and `needs_classical`. It also
 * fails with SGB_LIMIT if it needs the toric ideal of a semigroup that is too large. */
sgb_status sgb_certify(void *certifier, const sgb_quotient *quotient, double work,
                       sgb_ruling *ruling);

/* The same, for a relaxation of dimension at most 1 whose values hold modulo the ideal in the
 * polynomial ring. It says nothing of k[S]/I, so it is declined if the degree in that ring stays
 * unknown. */
sgb_status sgb_certify_values(void *certifier, const sgb_quotient *quotient, double work,
                              sgb_ruling *ruling);

/* Solves any system by classical F5, in the polynomial ring or the torus. */
sgb_status sgb_solve_classically(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                                 const sgb_options *options);

#endif
