/* FLINT's integers and integer matrices, under names that SGB_SCOPED accepts. */
#ifndef SGB_SOLVE_INTEGERS_H
#define SGB_SOLVE_INTEGERS_H

#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/ulong_extras.h>

#include "base/memory.h"

typedef fmpz sgb_integer;

static inline void sgb_integer_clear(sgb_integer *integer)
{
    fmpz_clear(integer);
    *integer = 0;
}

typedef fmpz_mat_struct sgb_integer_matrix;

static inline sgb_status sgb_integer_matrix_init(sgb_context *context, sgb_integer_matrix *matrix,
                                                 slong rows, slong columns)
{
    const double bytes = (double)rows * (double)columns * sizeof(fmpz);
    SGB_TRY(sgb_require_memory(context, bytes, "inverting the monomial map"));
    fmpz_mat_init(matrix, rows, columns);
    return SGB_OK;
}

static inline void sgb_integer_matrix_clear(sgb_integer_matrix *matrix)
{
    fmpz_mat_clear(matrix);
    *matrix = (sgb_integer_matrix){0};
}

/* Arithmetic in the units of GF(p). */
static inline uint32_t sgb_unit_product(uint32_t a, uint32_t b, uint32_t prime)
{
    return (uint32_t)((uint64_t)a * b % prime);
}

static inline uint32_t sgb_unit_power(uint32_t base, int64_t exponent, uint32_t prime)
{
    return exponent == 1 || base == 1 ? base : (uint32_t)n_powmod2(base, exponent, prime);
}

static inline uint32_t sgb_unit_big_power(uint32_t base, const fmpz *exponent, uint32_t prime)
{
    return fmpz_is_zero(exponent)
               ? 1
               : sgb_unit_power(base, (int64_t)fmpz_fdiv_ui(exponent, prime - 1), prime);
}

#endif
