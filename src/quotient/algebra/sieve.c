#include "quotient/algebra/sieve.h"

#include "linalg/echelon.h"
#include "linalg/product.h"

sgb_status sgb_sieve_init(sgb_runtime *runtime, sgb_sieve *sieve, size_t dimension)
{
    SGB_TRY(sgb_matrix_init(runtime, &sieve->projection, dimension, dimension));
    for (size_t i = 0; i < dimension; i++) {
        sgb_matrix_set(&sieve->projection, i, i, 1);
    }
    return SGB_OK;
}

void sgb_sieve_clear(sgb_sieve *sieve)
{
    sgb_matrix_clear(&sieve->projection);
}

/* Elimination is stable, so its pivot rows are the earliest independent ones. */
sgb_status sgb_sieve_keep(sgb_runtime *runtime, sgb_sieve *sieve, sgb_matrix candidates,
                          bool *independent)
{
    SGB_SCOPED(sgb_matrix) residues = {0};
    SGB_SCOPED(sgb_matrix) projection = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_matrix_init(runtime, &residues, candidates.rows, sieve->projection.columns));
    SGB_TRY(sgb_product(runtime, residues, SGB_SET, candidates, sieve->projection));
    SGB_TRY(sgb_echelonize(runtime, &echelon, residues, SGB_ECHELON_IMAGE));
    for (size_t k = 0; k < echelon.rank; k++) {
        independent[echelon.pivot_rows[k]] = true;
    }
    if (echelon.rank > 0) {
        SGB_TRY(sgb_echelon_project(runtime, &projection, sieve->projection, &echelon));
        sgb_matrix_move(&sieve->projection, &projection);
    }
    return sgb_poll(runtime->context);
}

static sgb_monomial monomial_at(sgb_monomial_vectors list, size_t index)
{
    return sgb_monomials_at(list.set, list.numbers != NULL ? list.numbers[index] : (uint32_t)index);
}

sgb_status sgb_append_corners(sgb_runtime *runtime, sgb_system *basis, sgb_monomial_vectors corners,
                              sgb_monomial_vectors staircase)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_matrix) tails = {0};
    bool solvable = true;
    if (staircase.vectors.rows > 0) {
        SGB_TRY(sgb_solve_left(runtime, &tails, &solvable, staircase.vectors, corners.vectors));
    }
    if (!solvable) {
        return sgb_fail(context, SGB_FAILED, "the change of ordering lost a linear dependency");
    }
    for (size_t i = 0; i < corners.vectors.rows; i++) {
        SGB_TRY(sgb_system_add_term(context, basis, monomial_at(corners, i), 1));
        for (size_t k = staircase.vectors.rows; k-- > 0;) {
            SGB_TRY(
                sgb_system_add_term(context, basis, monomial_at(staircase, k),
                                    sgb_field_negate(&basis->field, sgb_matrix_get(&tails, i, k))));
        }
        SGB_TRY(sgb_system_end_polynomial(context, basis));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}
