/* The sequences l(v), l(v T), l(v T^2), ... of some vectors v, for a random linear form l.
 *
 * The values of l on the links of a chain are consecutive terms of the sequence of its start. The
 * image of its end gives the next term, as a combination of the last few of every chain. So the
 * chains' sequences satisfy a linear recurrence, and that of any vector is a combination of them.
 * There are two ways to run it. Each draws l, fills row k of `terms` with l(v T^k) for every row v
 * of `vectors`, and has an estimate of its work. */
#ifndef SGB_QUOTIENT_SHAPE_SEQUENCES_H
#define SGB_QUOTIENT_SHAPE_SEQUENCES_H

#include "base/random.h"
#include "poly/poly.h"
#include "quotient/shape/chains.h"

/* One term at a time, on the entries that are not zero, and in no more memory than they take. */
sgb_status sgb_sequences_by_steps(sgb_runtime *runtime, sgb_matrix terms, const sgb_chains *chains,
                                  sgb_matrix vectors, sgb_random *random);
double sgb_work_by_steps(const sgb_chains *chains, sgb_matrix vectors, size_t length);

/* Whether v f(T) = 0, for the one row v. It takes as many such steps as f has coefficients. */
sgb_status sgb_annihilates(sgb_runtime *runtime, bool *is_zero, const sgb_poly *f,
                           const sgb_chains *chains, sgb_matrix vector);

/* A block of terms at a time, by products of matrices of polynomials. For t chains and dimension D
 * that takes memory for about 3 t D coefficients. */
sgb_status sgb_sequences_by_blocks(sgb_runtime *runtime, sgb_matrix terms, const sgb_chains *chains,
                                   sgb_matrix vectors, sgb_random *random);
double sgb_work_by_blocks(const sgb_chains *chains, sgb_matrix vectors, size_t length);

/* The work of a nanosecond of scalar code. The unit, a multiply-add in a product, takes about four
 * times as long when coefficients are twice as wide. */
static inline double sgb_scalar_work(const sgb_field *field)
{
    return 600.0 / (field->width * field->width);
}

#endif
