/* FLINT's integers and integer matrices, under names that SGB_SCOPED accepts. */
#ifndef SGB_SOLVE_LIFT_INTEGERS_H
#define SGB_SOLVE_LIFT_INTEGERS_H

#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/ulong_extras.h>

#include "base/memory.h"
#include "base/residue.h"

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

/* A power of a residue that is not zero. */
static inline sgb_residue sgb_field_big_power(const sgb_field *field, sgb_residue base,
                                              const fmpz *exponent)
{
    return sgb_field_raise(field, base, fmpz_fdiv_ui(exponent, field->size - 1));
}

/* a b modulo the order of a group. */
static inline uint64_t sgb_multiply_modulo(uint64_t a, uint64_t b, uint64_t order)
{
    return (uint64_t)((sgb_double_word)a * b % order);
}

/* The inverse of a unit modulo that order. */
static inline uint64_t sgb_invert_modulo(uint64_t a, uint64_t order)
{
    return order > 1 ? n_invmod(a % order, order) : 0;
}

#endif
