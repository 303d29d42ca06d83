#include "quotient/shape/krylov.h"

#include "linalg/echelon.h"
#include "linalg/product.h"
#include "quotient/shape/condense.h"

/* Powers tried before all are computed. At a multiple point or over a tiny field, Q is often this
 * short; otherwise they add a few per cent. */
#define FIRST_POWERS 16

/* Computes the powers up to T^most. They give the result, and set the minimal polynomial, unless
 * they are independent. */
static sgb_status try_powers(sgb_runtime *runtime, sgb_krylov *krylov,
                             const sgb_multiplication *map, sgb_matrix vectors, size_t most)
{
    const size_t others = vectors.rows - 1;
    sgb_matrix_clear(&krylov->powers);
    SGB_TRY(sgb_matrix_init(runtime, &krylov->powers, most + 1, vectors.columns));
    sgb_matrix_copy(sgb_matrix_row_range(krylov->powers, 0, 1),
                    sgb_matrix_row_range(vectors, 0, 1));
    SGB_TRY(sgb_multiplication_iterate(runtime, map, krylov->powers, 1));

    /* The powers below the degree of Q are the first pivots. */
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_relate_rows(runtime, &echelon, krylov->powers,
                            sgb_matrix_row_range(vectors, 1, others)));
    if (echelon.nullity == 0 || echelon.free_columns[0] > most) {
        return SGB_OK;
    }
    const size_t degree = echelon.free_columns[0];
    sgb_poly_set(&krylov->minimal, degree, 1);
    for (size_t i = 0; i < degree; i++) {
        sgb_poly_set(&krylov->minimal, i, sgb_matrix_get(&echelon.image, i, 0));
    }
    krylov->spans = echelon.rank == degree;
    if (krylov->spans) {
        SGB_TRY(sgb_matrix_init(runtime, &krylov->expressions, others, degree));
        sgb_matrix_transpose(
            krylov->expressions,
            sgb_matrix_column_range(echelon.image, echelon.nullity - others, others));
        sgb_matrix_scale(krylov->expressions, sgb_field_minus_one(&runtime->field));
    }
    return SGB_OK;
}

sgb_status sgb_krylov_init_short(sgb_runtime *runtime, sgb_krylov *krylov,
                                 const sgb_multiplication *map, sgb_matrix vectors)
{
    *krylov = (sgb_krylov){.minimal = sgb_poly_zero(&runtime->field)};
    return try_powers(runtime, krylov, map, vectors, SGB_MIN(FIRST_POWERS, map->dimension));
}

sgb_status sgb_krylov_init(sgb_runtime *runtime, sgb_krylov *krylov, const sgb_multiplication *map,
                           sgb_matrix vectors)
{
    SGB_TRY(sgb_krylov_init_short(runtime, krylov, map, vectors));
    if (!sgb_poly_is_zero(&krylov->minimal)) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_multiplication) condensed = {0};
    SGB_SCOPED(sgb_matrix) rewritten = sgb_matrix_row_range(vectors, 0, vectors.rows);
    SGB_TRY(sgb_condense(runtime, &condensed, &rewritten, &krylov->basis, map));
    return try_powers(runtime, krylov, condensed.dimension > 0 ? &condensed : map, rewritten,
                      rewritten.columns);
}

void sgb_krylov_clear(sgb_krylov *krylov)
{
    sgb_poly_clear(&krylov->minimal);
    sgb_matrix_clear(&krylov->expressions);
    sgb_matrix_clear(&krylov->powers);
    sgb_matrix_clear(&krylov->basis);
    krylov->spans = false;
}

/* Initialises `vectors` to combinations of the powers, in the caller's coordinates. */
static sgb_status restore(sgb_runtime *runtime, sgb_matrix *vectors, const sgb_krylov *krylov,
                          sgb_matrix combinations)
{
    const sgb_matrix basis = krylov->basis;
    if (basis.rows == 0) {
        return sgb_matrix_duplicate(runtime, vectors, combinations);
    }
    SGB_TRY(sgb_matrix_init(runtime, vectors, combinations.rows, basis.columns));
    return sgb_product(runtime, *vectors, SGB_SET,
                       sgb_matrix_column_range(combinations, 0, basis.rows), basis);
}

sgb_status sgb_krylov_evaluate(sgb_runtime *runtime, sgb_matrix *vector, const sgb_krylov *krylov,
                               const sgb_poly *f)
{
    SGB_SCOPED(sgb_matrix) coefficients = {0};
    SGB_SCOPED(sgb_matrix) combination = {0};
    SGB_TRY(sgb_matrix_init(runtime, &coefficients, 1, sgb_poly_length(f)));
    sgb_poly_to_row(coefficients, f);
    SGB_TRY(sgb_matrix_init(runtime, &combination, 1, krylov->powers.columns));
    SGB_TRY(sgb_product(runtime, combination, SGB_SET, coefficients,
                        sgb_matrix_row_range(krylov->powers, 0, coefficients.columns)));
    return restore(runtime, vector, krylov, combination);
}

sgb_status sgb_krylov_space(sgb_runtime *runtime, sgb_matrix *space, const sgb_krylov *krylov)
{
    const size_t degree = (size_t)sgb_poly_degree(&krylov->minimal);
    return restore(runtime, space, krylov, sgb_matrix_row_range(krylov->powers, 0, degree));
}
