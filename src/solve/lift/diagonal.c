#include "solve/lift/diagonal.h"

#include <flint/fmpz_vec.h>
#include <string.h>

sgb_status sgb_diagonal_init(sgb_context *context, sgb_diagonal *system, const sgb_field *field,
                             slong unknowns)
{
    *system = (sgb_diagonal){.field = field, .unknowns = unknowns, .consistent = true};
    SGB_TRY(sgb_integer_matrix_init(context, &system->exponents, 2 * unknowns, unknowns));
    SGB_TRY(SGB_NEW(context, &system->values, 2 * (size_t)unknowns));
    for (slong i = 0; i < 2 * unknowns; i++) {
        system->values[i] = 1;
    }
    return SGB_OK;
}

void sgb_diagonal_clear(sgb_diagonal *system)
{
    sgb_integer_matrix_clear(&system->exponents);
    sgb_free(system->values);
    *system = (sgb_diagonal){0};
}

/* Replaces `matrix` by its Hermite form, and initialises the transform that gives it. */
static sgb_status hermite(sgb_context *context, sgb_integer_matrix *matrix,
                          sgb_integer_matrix *transform)
{
    SGB_SCOPED(sgb_integer_matrix) form = {0};
    SGB_TRY(sgb_integer_matrix_init(context, &form, matrix->r, matrix->c));
    SGB_TRY(sgb_integer_matrix_init(context, transform, matrix->r, matrix->r));
    fmpz_mat_hnf_transform(&form, transform, matrix);
    fmpz_mat_swap(&form, matrix);
    return sgb_poll(context);
}

/* Combines the equations. Those whose exponents cancel decide consistency. */
static sgb_status reduce_rows(sgb_context *context, sgb_diagonal *system)
{
    const slong rows = system->exponents.r;
    SGB_SCOPED(sgb_integer_matrix) transform = {0};
    SGB_TRY(hermite(context, &system->exponents, &transform));
    SGB_SCRATCH sgb_residue *values = NULL;
    SGB_TRY(SGB_NEW(context, &values, (size_t)rows));
    system->rank = 0;
    for (slong i = 0; i < rows; i++) {
        values[i] = 1;
        for (slong j = 0; j < system->count; j++) {
            const sgb_residue factor = sgb_field_big_power(system->field, system->values[j],
                                                           fmpz_mat_entry(&transform, i, j));
            values[i] = sgb_field_multiply(system->field, values[i], factor);
        }
        if (!fmpz_mat_is_zero_row(&system->exponents, i)) {
            system->rank++;
        } else if (values[i] != 1) {
            system->consistent = false;
        }
    }
    memcpy(system->values, values, (size_t)rows * sizeof *values);
    system->count = system->rank;
    return SGB_OK;
}

/* Changes the unknowns, which leaves the values alone. */
static sgb_status reduce_columns(sgb_context *context, sgb_diagonal *system,
                                 sgb_integer_matrix *monomials)
{
    SGB_SCOPED(sgb_integer_matrix) columns = {0};
    SGB_SCOPED(sgb_integer_matrix) transform = {0};
    SGB_SCOPED(sgb_integer_matrix) rewritten = {0};
    SGB_TRY(sgb_integer_matrix_init(context, &columns, system->unknowns, system->exponents.r));
    SGB_TRY(sgb_integer_matrix_init(context, &rewritten, monomials->r, monomials->c));
    fmpz_mat_transpose(&columns, &system->exponents);
    SGB_TRY(hermite(context, &columns, &transform));
    fmpz_mat_transpose(&system->exponents, &columns);
    fmpz_mat_transpose(&transform, &transform);
    fmpz_mat_mul(&rewritten, monomials, &transform);
    fmpz_mat_swap(&rewritten, monomials);
    return SGB_OK;
}

sgb_status sgb_diagonal_add(sgb_context *context, sgb_diagonal *system, fmpz *exponents,
                            sgb_residue value)
{
    /* Most equations follow from the Hermite form so far, and cost only this division. */
    SGB_SCOPED(sgb_integer) quotient = 0;
    for (slong i = 0, pivot = 0; i < system->rank; i++) {
        const fmpz *row = fmpz_mat_entry(&system->exponents, i, 0);
        while (fmpz_is_zero(row + pivot)) {
            pivot++;
        }
        fmpz_tdiv_q(&quotient, exponents + pivot, row + pivot);
        fmpz_neg(&quotient, &quotient);
        _fmpz_vec_scalar_addmul_fmpz(exponents, row, system->unknowns, &quotient);
        value = sgb_field_multiply(
            system->field, value, sgb_field_big_power(system->field, system->values[i], &quotient));
    }
    if (_fmpz_vec_is_zero(exponents, system->unknowns)) {
        system->consistent = system->consistent && value == 1;
        return SGB_OK;
    }
    _fmpz_vec_set(fmpz_mat_entry(&system->exponents, system->count, 0), exponents,
                  system->unknowns);
    system->values[system->count++] = value;
    return system->count == system->exponents.r ? reduce_rows(context, system) : SGB_OK;
}

/* Whether the equations are as sgb_diagonal_finish leaves them. */
static bool is_diagonal(const sgb_diagonal *system)
{
    bool diagonal = system->count <= system->unknowns;
    for (slong i = 0; diagonal && i < system->count; i++) {
        for (slong j = 0; diagonal && j < system->unknowns; j++) {
            diagonal = fmpz_sgn(fmpz_mat_entry(&system->exponents, i, j)) == (i == j);
        }
    }
    return diagonal;
}

/* FLINT 2.9 has no Smith form with transforms, but Hermite forms of the rows and of the columns in
 * turn reach a diagonal (Kannan and Bachem), and its entries need not divide each other here. */
sgb_status sgb_diagonal_finish(sgb_context *context, sgb_diagonal *system,
                               sgb_integer_matrix *monomials)
{
    for (bool by_rows = true; system->consistent && !is_diagonal(system); by_rows = !by_rows) {
        if (by_rows) {
            SGB_TRY(reduce_rows(context, system));
        } else {
            SGB_TRY(reduce_columns(context, system, monomials));
        }
    }
    system->rank = system->count;
    return SGB_OK;
}
