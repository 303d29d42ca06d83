#include "solve/basis/truncated.h"

#include "base/memory.h"
#include "semigroup/membership.h"

/* Initialises *leads, which says of each monomial of the piece whether it leads a row. */
static sgb_status mark_leaders(sgb_context *context, bool **leads, const sgb_graded_piece *piece)
{
    SGB_TRY(SGB_NEW(context, leads, piece->monomials.count));
    for (uint32_t i = 0; i < piece->monomials.count; i++) {
        (*leads)[i] = true;
    }
    for (size_t k = 0; k < piece->dimension; k++) {
        (*leads)[piece->staircase[k]] = false;
    }
    return SGB_OK;
}

/* Appends a monomial less its normal form. */
static sgb_status append_row(sgb_context *context, sgb_truncated_basis *basis, uint32_t leader)
{
    const sgb_graded_piece *piece = &basis->f5.piece;
    const sgb_monomial monomial = sgb_monomials_at(&piece->monomials, leader);
    const sgb_field *field = &basis->rows.field;
    uint32_t row = basis->leaders.count;
    SGB_TRY(sgb_poll(context));
    SGB_TRY(SGB_GROW(context, &basis->degrees, &basis->degree_capacity, (size_t)row + 1));
    basis->degrees[row] = piece->degree;
    SGB_TRY(sgb_monomials_insert(context, &basis->leaders, monomial, &row));
    SGB_TRY(sgb_system_add_term(context, &basis->rows, monomial, 1));
    for (size_t k = 0; k < piece->dimension; k++) {
        const sgb_residue value = sgb_matrix_get(&piece->normal_forms, leader, k);
        SGB_TRY(sgb_system_add_term(context, &basis->rows,
                                    sgb_monomials_at(&piece->monomials, piece->staircase[k]),
                                    sgb_field_negate(field, value)));
    }
    return sgb_system_end_polynomial(context, &basis->rows);
}

/* Appends the piece's rows, but for those whose leaders are among `multiples`. */
static sgb_status append_rows(sgb_context *context, sgb_truncated_basis *basis,
                              const sgb_monomials *multiples)
{
    const sgb_graded_piece *piece = &basis->f5.piece;
    SGB_SCRATCH bool *leads = NULL;
    SGB_TRY(mark_leaders(context, &leads, piece));
    for (uint32_t i = 0; i < piece->monomials.count; i++) {
        if (leads[i] &&
            sgb_monomials_find(multiples, sgb_monomials_at(&piece->monomials, i)) == SGB_ABSENT) {
            SGB_TRY(append_row(context, basis, i));
        }
    }
    return SGB_OK;
}

sgb_status sgb_truncated_basis_init(sgb_runtime *runtime, sgb_truncated_basis *basis,
                                    const sgb_embedding *embedding)
{
    *basis = (sgb_truncated_basis){.embedding = embedding};
    SGB_TRY(sgb_system_init_like(runtime->context, &basis->rows, embedding->system));
    SGB_TRY(sgb_matrix_f5_init(runtime, &basis->f5, embedding));
    return append_rows(runtime->context, basis, &(sgb_monomials){0});
}

void sgb_truncated_basis_clear(sgb_truncated_basis *basis)
{
    sgb_matrix_f5_clear(&basis->f5);
    sgb_system_clear(&basis->rows);
    sgb_monomials_clear(&basis->leaders);
    sgb_free(basis->degrees);
    *basis = (sgb_truncated_basis){0};
}

static sgb_status insert_multiples(sgb_context *context, sgb_monomials *multiples,
                                   sgb_monomial monomial, const sgb_embedding *embedding)
{
    for (uint32_t j = 0, number; j < embedding->support.count; j++) {
        SGB_TRY(sgb_monomials_insert_product(context, multiples, monomial,
                                             sgb_monomials_at(&embedding->support, j), 1, &number));
    }
    return sgb_poll(context);
}

sgb_status sgb_truncated_basis_advance(sgb_runtime *runtime, sgb_truncated_basis *basis)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_monomials) multiples = {0};
    SGB_SCRATCH bool *leads = NULL;
    const sgb_monomials *monomials = &basis->f5.piece.monomials;
    SGB_TRY(mark_leaders(context, &leads, &basis->f5.piece));
    for (uint32_t i = 0; i < monomials->count; i++) {
        if (leads[i]) {
            SGB_TRY(insert_multiples(context, &multiples, sgb_monomials_at(monomials, i),
                                     basis->embedding));
        }
    }
    SGB_TRY(sgb_matrix_f5_advance(runtime, &basis->f5));
    return append_rows(context, basis, &multiples);
}

sgb_status sgb_truncated_basis_next_columns(sgb_context *context, const sgb_truncated_basis *basis,
                                            double limit, double *columns)
{
    const sgb_monomials *monomials = &basis->f5.piece.monomials;
    SGB_SCOPED(sgb_monomials) next = {0};
    for (uint32_t i = 0; i < monomials->count && next.count <= limit; i++) {
        SGB_TRY(insert_multiples(context, &next, sgb_monomials_at(monomials, i), basis->embedding));
    }
    *columns = next.count;
    return SGB_OK;
}

uint32_t sgb_truncated_basis_witness(const sgb_truncated_basis *basis, const sgb_system *reduced)
{
    uint32_t witness = 0;
    for (size_t i = 0; i < reduced->count; i++) {
        const uint32_t leader = sgb_system_at(reduced, i).terms[0].monomial;
        const uint32_t row =
            sgb_monomials_find(&basis->leaders, sgb_monomials_at(&reduced->monomials, leader));
        if (row == SGB_ABSENT) {
            return SGB_ABSENT;
        }
        witness = SGB_MAX(witness, basis->degrees[row]);
    }
    return witness;
}

sgb_status sgb_truncated_basis_grows(sgb_context *context, const sgb_truncated_basis *basis,
                                     uint32_t degree, bool *grows)
{
    const sgb_semigroup *semigroup = &basis->embedding->semigroup;
    SGB_SCOPED(sgb_membership) search = {0};
    SGB_SCOPED(sgb_monomials) known = {0};
    SGB_TRY(sgb_membership_init(context, &search, semigroup->variables, &semigroup->generators,
                                semigroup->weights));
    bool divides = true;
    for (uint32_t row = 0, number; row < basis->leaders.count && divides; row++) {
        const sgb_monomial leader = sgb_monomials_at(&basis->leaders, row);
        if (basis->degrees[row] <= degree) {
            SGB_TRY(sgb_monomials_insert(context, &known, leader, &number));
        } else {
            SGB_TRY(sgb_membership_divides(context, &search, &known, leader, &divides));
        }
    }
    *grows = !divides;
    return SGB_OK;
}

sgb_status sgb_truncated_basis_export(sgb_context *context, sgb_system *polynomials,
                                      const sgb_truncated_basis *basis, uint32_t degree)
{
    SGB_SCRATCH uint32_t *rows = NULL;
    SGB_TRY(SGB_NEW(context, &rows, basis->leaders.count));
    uint32_t count = 0;
    for (; count < basis->leaders.count && basis->degrees[count] <= degree; count++) {
        rows[count] = count;
    }
    SGB_TRY(sgb_order_sort(context, &basis->embedding->order, &basis->leaders, rows, count));
    SGB_TRY(sgb_system_init_like(context, polynomials, &basis->rows));
    while (count > 0) {
        SGB_TRY(sgb_append_quotient(context, polynomials, &basis->rows, rows[--count],
                                    (sgb_monomial){0}, 1));
    }
    return SGB_OK;
}
