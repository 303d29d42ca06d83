/* Wiedemann's method: the minimal polynomial of a vector, from its sequence under a linear form.
 *
 * The sequence's recurrence Q divides the vector's minimal polynomial. So if Q has the degree D of
 * the whole space, the two are equal and the vector generates the space, whatever form was drawn.
 * Every other vector is then a polynomial in T times it: the ratio of their sequences' numerators.
 */
#ifndef SGB_QUOTIENT_SHAPE_WIEDEMANN_H
#define SGB_QUOTIENT_SHAPE_WIEDEMANN_H

#include "base/random.h"
#include "quotient/shape/chains.h"
#include "quotient/shape/krylov.h"

/* Sets the minimal polynomial and the expressions, and `spans`, if the first of the vectors
 * generates the space. With a chance of q^-d for each factor of Q of degree d, over a field of q
 * elements, it does not even then. It then sets `minimal` to a divisor of Q. */
sgb_status sgb_wiedemann(sgb_runtime *runtime, sgb_krylov *krylov, const sgb_chains *chains,
                         sgb_matrix vectors, sgb_random *random);

/* About what its sequences cost. */
double sgb_wiedemann_work(const sgb_chains *chains, sgb_matrix vectors);

#endif
