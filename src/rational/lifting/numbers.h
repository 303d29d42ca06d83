/* FLINT's fractions, vectors and polynomials, under names that SGB_SCOPED accepts. */
#ifndef SGB_RATIONAL_LIFTING_NUMBERS_H
#define SGB_RATIONAL_LIFTING_NUMBERS_H

#include <flint/fmpq.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <math.h>

#include "solve/lift/integers.h"

/* gcc takes a fraction whose numerator has been used for that numerator alone. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 11
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

/* Adding or multiplying two limbs, in the unit of counted work. */
#define SGB_LIMB_WORK 30.0

/* SGB_SCOPED(sgb_fraction) zero = {0, 1}; */
typedef fmpq sgb_fraction;

static inline void sgb_fraction_clear(sgb_fraction *fraction)
{
    fmpq_clear(fraction);
    *fraction = (sgb_fraction){0, 1};
}

/* All zeros is the polynomial 0. */
typedef fmpz_poly_struct sgb_integer_polynomial;

static inline void sgb_integer_polynomial_clear(sgb_integer_polynomial *polynomial)
{
    fmpz_poly_clear(polynomial);
    *polynomial = (sgb_integer_polynomial){0};
}

typedef struct sgb_integers {
    fmpz *at;
    size_t count;
} sgb_integers;

/* Zeros. */
static inline sgb_status sgb_integers_init(sgb_context *context, sgb_integers *integers,
                                           size_t count)
{
    SGB_TRY(SGB_NEW(context, &integers->at, count));
    integers->count = count;
    return SGB_OK;
}

static inline void sgb_integers_clear(sgb_integers *integers)
{
    for (size_t i = 0; i < integers->count; i++) {
        fmpz_clear(&integers->at[i]);
    }
    sgb_free(integers->at);
    *integers = (sgb_integers){0};
}

/* The binary logarithm of |value|, which is not zero. */
static inline double sgb_log_size(const fmpz *value)
{
    slong exponent = 0;
    const double mantissa = fmpz_get_d_2exp(&exponent, value);
    return log2(fabs(mantissa)) + (double)exponent;
}

static inline slong sgb_most_bits(const fmpz *values, slong count)
{
    const slong bits = _fmpz_vec_max_bits(values, count);
    return FLINT_ABS(bits);
}

#endif
