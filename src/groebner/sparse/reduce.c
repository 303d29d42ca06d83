#include "groebner/sparse/reduce.h"

#include "base/memory.h"
#include "groebner/sparse/schur.h"
#include "linalg/product.h"

/* The dense columns' normal forms: a free one is a basis vector, and a pivot has its image. */
static sgb_status reduce_dense_columns(sgb_runtime *runtime, sgb_graded_piece *piece,
                                       const sgb_split *split)
{
    sgb_context *context = runtime->context;
    const sgb_macaulay *matrix = split->matrix;
    SGB_SCOPED(sgb_block_matrix) complement = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    sgb_enter_phase(context, SGB_PHASE_REDUCE);
    SGB_TRY(sgb_schur_complement(runtime, &complement, split));
    sgb_enter_phase(context, SGB_PHASE_ECHELON);
    SGB_TRY(sgb_echelonize_blocks(runtime, &echelon, &complement, SGB_ECHELON_IMAGE));
    sgb_block_matrix_clear(&complement);

    sgb_enter_phase(context, SGB_PHASE_MAPS);
    piece->dimension = echelon.nullity;
    SGB_TRY(SGB_NEW(context, &piece->staircase, echelon.nullity));
    SGB_TRY(sgb_matrix_init(runtime, &piece->normal_forms, matrix->column_count, echelon.nullity));
    for (size_t j = 0; j < echelon.nullity; j++) {
        piece->staircase[j] = matrix->monomials[split->dense_columns[echelon.free_columns[j]]];
        sgb_matrix_set(&piece->normal_forms, piece->staircase[j], j, 1);
    }
    for (size_t k = 0; k < echelon.rank; k++) {
        const uint32_t monomial = matrix->monomials[split->dense_columns[echelon.pivot_columns[k]]];
        sgb_matrix_copy(sgb_matrix_row_range(piece->normal_forms, monomial, 1),
                        sgb_matrix_row_range(echelon.image, k, 1));
    }
    return SGB_OK;
}

/* Adds the normal form of each tail of one role to the matching row of `target`. */
static sgb_status add_tails(sgb_runtime *runtime, sgb_matrix target, sgb_matrix normal_forms,
                            const sgb_split *split, sgb_row_role role)
{
    SGB_SCRATCH uint32_t *monomials = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &monomials, split->matrix->column_count));
    for (size_t g = split->first_group[role]; g < split->first_group[role + 1]; g++) {
        const sgb_row_group *group = &split->groups[g];
        const sgb_matrix tails = group->row->kind->tails;
        for (size_t s = 0; s < tails.columns; s++) {
            monomials[s] = split->matrix->monomials[sgb_row_tail_columns(group->row)[s]];
        }
        SGB_TRY(sgb_poll(runtime->context));
        SGB_TRY(sgb_product(
            runtime,
            sgb_matrix_row_range(target, group->first - split->first_row[role], group->count),
            SGB_ADD, sgb_matrix_select_rows(tails, split->polynomials + group->first, group->count),
            sgb_matrix_select_rows(normal_forms, monomials, tails.columns)));
    }
    return SGB_OK;
}

/* The spare rows cost little once they can be written in the quotient by all the others. */
static sgb_status reduce_spare_rows(sgb_runtime *runtime, sgb_graded_piece *piece,
                                    const sgb_split *split, const uint32_t *leading_monomials)
{
    const size_t count = sgb_split_rows(split, SGB_SPARE_ROW);
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_TRY(sgb_matrix_init(runtime, &rows, count, piece->dimension));
    SGB_TRY(add_tails(runtime, rows, piece->normal_forms, split, SGB_SPARE_ROW));
    sgb_matrix_add_multiple(
        rows,
        sgb_matrix_select_rows(piece->normal_forms,
                               leading_monomials + split->first_row[SGB_SPARE_ROW], count),
        runtime->field.prime - 1);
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
    SGB_SCOPED(sgb_split) split = {0};
    SGB_TRY(sgb_split_init(runtime->context, &split, matrix));
    SGB_TRY(reduce_dense_columns(runtime, piece, &split));

    SGB_SCRATCH uint32_t *leading_monomials = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &leading_monomials, matrix->row_count));
    for (size_t g = 0; g < split.first_group[SGB_ROLE_COUNT]; g++) {
        const sgb_row_group *group = &split.groups[g];
        for (size_t i = group->first; i < group->first + group->count; i++) {
            leading_monomials[i] = matrix->monomials[group->row->columns[split.polynomials[i]]];
        }
    }
    const sgb_matrix pivots = sgb_matrix_select_rows(piece->normal_forms, leading_monomials,
                                                     sgb_split_rows(&split, SGB_PIVOT_ROW));
    SGB_TRY(add_tails(runtime, pivots, piece->normal_forms, &split, SGB_PIVOT_ROW));
    return reduce_spare_rows(runtime, piece, &split, leading_monomials);
}
