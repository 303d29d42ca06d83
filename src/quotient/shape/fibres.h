/* The part of a large algebra A that can hold a point over the field, without a square map.
 *
 * At such a point the last generator T is a root r of its minimal polynomial. Modulo T - r each
 * chain is a multiple of its start, so the fibre A/(T - r) is spanned by the t starts, and its
 * relations are the chains' matrix of polynomials at r. That holds whether or not T generates A. */
#ifndef SGB_QUOTIENT_SHAPE_FIBRES_H
#define SGB_QUOTIENT_SHAPE_FIBRES_H

#include "quotient/algebra/algebra.h"

/* Initialises `algebra` to the product of those fibres of an exact quotient, on which all
 * generators act. It does so, and sets `found`, only if that is much cheaper than the algebra of
 * the whole. */
sgb_status sgb_find_rational_fibres(sgb_runtime *runtime, sgb_algebra *algebra, bool *found,
                                    const sgb_quotient *quotient);

#endif
