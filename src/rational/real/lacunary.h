/* The real roots of a polynomial of high degree and few terms, in time that grows with the terms.
 */
#ifndef SGB_RATIONAL_REAL_LACUNARY_H
#define SGB_RATIONAL_REAL_LACUNARY_H

#include "rational/real/isolate.h"
#include "rational/real/rational_roots.h"

/* Whether the two below are for this polynomial. */
bool sgb_is_lacunary(const sgb_integer_polynomial *f);

/* As sgb_remove_rational_roots. */
sgb_status sgb_remove_lacunary_roots(sgb_context *context, sgb_fractions *roots,
                                     sgb_integer_polynomial *f);

/* Fills empty cells with the irrational real roots of a square-free polynomial, given all its
 * rational ones. Where its terms cancel too well it gives up, and leaves the cells empty. */
sgb_status sgb_isolate_lacunary(sgb_context *context, sgb_cells *cells, bool *is_done,
                                const sgb_integer_polynomial *f, const sgb_fractions *rationals);

#endif
