/* From a relaxation of the quotient to a certified answer. */
#ifndef SGB_SOLVE_CERTIFY_CERTIFY_H
#define SGB_SOLVE_CERTIFY_CERTIFY_H

#include "groebner/quotient/search.h"
#include "solve/answer.h"

/* The state of the stopping test that solves. `system` lies in the semigroup of each relaxation
 * offered. */
typedef struct sgb_certifier {
    sgb_runtime *runtime;
    const sgb_system *system;
    bool torus;
    const sgb_options *options;
    sgb_answer *answer;       /* filled, except for `algorithm`, when a relaxation is accepted */
    const sgb_search *search; /* if not NULL, it is asked before each costly step */
} sgb_certifier;

/* An sgb_stop_test's `decide`. It accepts every relaxation of dimension at most 1, and every
 * relaxation on which all generators act. It declines one only if the generators that act do not
 * reach the others. The degree is that in k[S] only if Matrix-F5 was named. Where k[S] does not
 * give the degree or the parametrisation, it finishes by classical F5, or under SGB_AUTO, where
 * that is under way already, fails with SGB_LIMIT. So it does if it needs the toric ideal of a
 * semigroup that is too large. */
sgb_status sgb_certify(void *certifier, const sgb_quotient *quotient, bool *accepted);

/* The same, for a relaxation of dimension at most 1 whose values hold modulo the ideal in the
 * polynomial ring. It says nothing of k[S]/I, so it is declined if the degree in that ring stays
 * unknown. */
sgb_status sgb_certify_values(void *certifier, const sgb_quotient *quotient, bool *accepted);

/* Solves any system by classical F5, in the polynomial ring or the torus. */
sgb_status sgb_solve_classically(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                                 const sgb_options *options);

#endif
