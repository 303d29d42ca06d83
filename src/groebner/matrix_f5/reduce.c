#include "groebner/matrix_f5/reduce.h"

#include "base/memory.h"
#include "groebner/matrix_f5/schur.h"
#include "linalg/product.h"

/* The dense columns' normal forms: a free one is a basis vector, and a pivot has its image. */
static sgb_status reduce_dense_columns(sgb_runtime *runtime, sgb_graded_piece *piece,
                                       const sgb_pivot_split *partition)
{
    sgb_context *context = runtime->context;
    const sgb_macaulay *matrix = partition->matrix;
    SGB_SCOPED(sgb_block_matrix) complement = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    sgb_enter_phase(context, SGB_PHASE_REDUCE);
    SGB_TRY(sgb_schur_complement(runtime, &complement, partition));
    sgb_enter_phase(context, SGB_PHASE_ECHELON);
    SGB_TRY(sgb_echelonize_blocks(runtime, &echelon, &complement, SGB_ECHELON_IMAGE));
    sgb_block_matrix_clear(&complement);

    sgb_enter_phase(context, SGB_PHASE_MAPS);
    piece->dimension = echelon.nullity;
    SGB_TRY(SGB_NEW(context, &piece->staircase, echelon.nullity));
    SGB_TRY(sgb_matrix_init(runtime, &piece->normal_forms, matrix->column_count, echelon.nullity));
    for (size_t j = 0; j < echelon.nullity; j++) {
        piece->staircase[j] = matrix->monomials[partition->dense_columns[echelon.free_columns[j]]];
        sgb_matrix_set(&piece->normal_forms, piece->staircase[j], j, 1);
    }
    for (size_t k = 0; k < echelon.rank; k++) {
        const uint32_t monomial =
            matrix->monomials[partition->dense_columns[echelon.pivot_columns[k]]];
        sgb_matrix_copy(sgb_matrix_row_range(piece->normal_forms, monomial, 1),
                        sgb_matrix_row_range(echelon.image, k, 1));
    }
    return SGB_OK;
}

/* Adds the normal form of each tail of one role to the matching row of `target`. */
static sgb_status add_tails(sgb_runtime *runtime, sgb_matrix target, sgb_matrix normal_forms,
                            const sgb_pivot_split *partition, sgb_row_role role)
{
    SGB_SCRATCH uint32_t *monomials = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &monomials, partition->matrix->column_count));
    for (size_t g = partition->first_batch[role]; g < partition->first_batch[role + 1]; g++) {
        const sgb_row_batch *batch = &partition->batches[g];
        const sgb_matrix tails = batch->row->kind->tails;
        for (size_t s = 0; s < tails.columns; s++) {
            monomials[s] = partition->matrix->monomials[sgb_row_tail_columns(batch->row)[s]];
        }
        SGB_TRY(sgb_poll(runtime->context));
        SGB_TRY(sgb_product(
            runtime,
            sgb_matrix_row_range(target, batch->first - partition->first_row[role], batch->count),
            SGB_ADD,
            sgb_matrix_select_rows(tails, partition->polynomials + batch->first, batch->count),
            sgb_matrix_select_rows(normal_forms, monomials, tails.columns)));
    }
    return SGB_OK;
}

/* The spare rows cost little once they can be written in the quotient by all the others. */
static sgb_status reduce_spare_rows(sgb_runtime *runtime, sgb_graded_piece *piece,
                                    const sgb_pivot_split *partition,
                                    const uint32_t *leading_monomials)
{
    const size_t count = sgb_pivot_split_rows(partition, SGB_SPARE_ROW);
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_TRY(sgb_matrix_init(runtime, &rows, count, piece->dimension));
    SGB_TRY(add_tails(runtime, rows, piece->normal_forms, partition, SGB_SPARE_ROW));
    sgb_matrix_add_multiple(
        rows,
        sgb_matrix_select_rows(piece->normal_forms,
                               leading_monomials + partition->first_row[SGB_SPARE_ROW], count),
        sgb_field_minus_one(&runtime->field));
    if (sgb_matrix_is_zero(rows)) {
        return SGB_OK;
    }

    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_SCOPED(sgb_matrix) projected = {0};
    SGB_TRY(sgb_echelonize(runtime, &echelon, rows, SGB_ECHELON_IMAGE));
    SGB_TRY(sgb_echelon_project(runtime, &projected, piece->normal_forms, &echelon));
    sgb_matrix_move(&piece->normal_forms, &projected);
    piece->dimension = echelon.nullity;
    for (size_t j = 0; j < echelon.nullity; j++) {
        piece->staircase[j] = piece->staircase[echelon.free_columns[j]];
    }
    return SGB_OK;
}

sgb_status sgb_macaulay_reduce(sgb_runtime *runtime, sgb_graded_piece *piece,
                               const sgb_macaulay *matrix)
{
    SGB_SCOPED(sgb_pivot_split) partition = {0};
    SGB_TRY(sgb_pivot_split_init(runtime->context, &partition, matrix));
    SGB_TRY(reduce_dense_columns(runtime, piece, &partition));

    SGB_SCRATCH uint32_t *leading_monomials = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &leading_monomials, matrix->row_count));
    for (size_t g = 0; g < partition.first_batch[SGB_ROLE_COUNT]; g++) {
        const sgb_row_batch *batch = &partition.batches[g];
        for (size_t i = batch->first; i < batch->first + batch->count; i++) {
            leading_monomials[i] = matrix->monomials[batch->row->columns[partition.polynomials[i]]];
        }
    }
    const sgb_matrix pivots = sgb_matrix_select_rows(
        piece->normal_forms, leading_monomials, sgb_pivot_split_rows(&partition, SGB_PIVOT_ROW));
    SGB_TRY(add_tails(runtime, pivots, piece->normal_forms, &partition, SGB_PIVOT_ROW));
    return reduce_spare_rows(runtime, piece, &partition, leading_monomials);
}
