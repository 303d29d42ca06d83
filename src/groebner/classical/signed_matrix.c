#include "groebner/classical/signed_matrix.h"

#include <stdlib.h>

#include "base/memory.h"

/* A multiple of a signed rule in the current matrix. */
typedef struct sgb_signed_row {
    sgb_multiple multiple;
    uint32_t owner;
    uint32_t generator, signature; /* the signature is in `monomials` */
    bool is_pivot;
} signed_row;

/* In the top degree, the admissible multiple of lowest signature; below it, any rule will do. */
static sgb_status choose_reducer(void *state, const sgb_symbolic *matrix, uint32_t column,
                                 uint32_t *rule)
{
    sgb_signatures *signatures = state;
    sgb_rules *rules = signatures->rules;
    const sgb_monomial monomial = sgb_monomials_at(&matrix->columns, column);
    uint32_t best = SGB_ABSENT;
    if (sgb_rules_degree(rules, monomial) < signatures->degree) {
        *rule = sgb_rules_reducer(rules, monomial);
        return sgb_numbers_push(rules->context, &signatures->owners, best);
    }
    sgb_numbers *candidates = &signatures->candidates;
    sgb_divisors_find(&signatures->by_lead, monomial, SIZE_MAX);
    SGB_TRY(sgb_numbers_assign(rules->context, candidates, signatures->by_lead.found.at,
                               signatures->by_lead.found.count));
    while (best == SGB_ABSENT && candidates->count > 0) {
        uint32_t *lowest = candidates->at;
        for (uint32_t *next = lowest; next < candidates->at + candidates->count; next++) {
            lowest = signatures->at[*next].rank < signatures->at[*lowest].rank ? next : lowest;
        }
        bool admissible = false;
        SGB_TRY(sgb_signatures_admit(signatures, *lowest, monomial, &admissible));
        best = admissible ? *lowest : SGB_ABSENT;
        *lowest = candidates->at[--candidates->count];
    }
    *rule = best != SGB_ABSENT ? signatures->at[best].rule : SGB_ABSENT;
    return sgb_numbers_push(rules->context, &signatures->owners, best);
}

static sgb_status list_row(sgb_signatures *signatures, const sgb_symbolic *matrix,
                           sgb_multiple multiple, uint32_t owner, bool is_pivot)
{
    sgb_context *context = signatures->rules->context;
    signed_row row = {multiple, owner, signatures->at[owner].generator, 0, is_pivot};
    SGB_TRY(sgb_signature_of(signatures, owner, sgb_monomials_at(&matrix->columns, multiple.lead),
                             &row.signature));
    SGB_TRY(
        SGB_GROW(context, &signatures->rows, &signatures->row_capacity, signatures->row_count + 1));
    signatures->rows[signatures->row_count++] = row;
    return SGB_OK;
}

static int compare_rows(const void *left, const void *right, void *state)
{
    const signed_row *a = left;
    const signed_row *b = right;
    return sgb_signatures_compare(state, a->generator, a->signature, b->generator, b->signature);
}

/* Lists the rows and the pivots of top degree, by increasing signature. */
static sgb_status list_rows(sgb_signatures *signatures, sgb_symbolic *matrix)
{
    uint32_t *owners = signatures->owners.at;
    for (size_t i = 0; i < matrix->row_count; i++) {
        const sgb_multiple row = matrix->rows[i];
        if (owners[row.lead] == signatures->halves.at[i]) {
            /* The other half was rejected, and this one must not reduce itself. */
            owners[row.lead] = matrix->pivots[row.lead].rule = SGB_ABSENT;
        }
        SGB_TRY(list_row(signatures, matrix, row, signatures->halves.at[i], false));
    }
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        if (owners[column] != SGB_ABSENT) {
            SGB_TRY(list_row(signatures, matrix, matrix->pivots[column], owners[column], true));
        }
    }
    qsort_r(signatures->rows, signatures->row_count, sizeof *signatures->rows, compare_rows,
            signatures);
    return SGB_OK;
}

/* Marks the columns that a row meets on its way through the pivots of lower signature. */
static void mark_reach(const sgb_symbolic *matrix, sgb_multiple row, const bool *passed, bool *met,
                       uint32_t *stack)
{
    for (size_t depth = 0;; row = matrix->pivots[stack[--depth]]) {
        const uint32_t length = sgb_multiple_length(matrix, row);
        for (uint32_t k = 0; k <= length; k++) {
            const uint32_t column = k < length ? row.tail[k] : row.lead;
            if (!met[column] && passed[column]) {
                stack[depth++] = column;
            }
            met[column] = true;
        }
        if (depth == 0) {
            return;
        }
    }
}

/* A pivot that a row of lower signature meets may not reduce that row, and may lose its column to
 * it. Such a pivot becomes a row, and the stable dense elimination settles the matter. */
static sgb_status demote_pivots(sgb_signatures *signatures, sgb_symbolic *matrix)
{
    sgb_context *context = signatures->rules->context;
    SGB_SCRATCH bool *passed = NULL;
    SGB_SCRATCH bool *met = NULL;
    SGB_SCRATCH uint32_t *stack = NULL;
    SGB_TRY(SGB_NEW(context, &passed, matrix->columns.count));
    SGB_TRY(SGB_NEW(context, &met, matrix->columns.count));
    SGB_TRY(SGB_NEW(context, &stack, matrix->columns.count));
    SGB_TRY(SGB_GROW(context, &matrix->rows, &matrix->row_capacity, signatures->row_count));
    matrix->row_count = 0;
    for (size_t i = 0; i < signatures->row_count; i++) {
        const signed_row row = signatures->rows[i];
        if (row.is_pivot && !met[row.multiple.lead]) {
            passed[row.multiple.lead] = true;
            continue;
        }
        if (row.is_pivot) {
            matrix->pivots[row.multiple.lead].rule = SGB_ABSENT;
        }
        mark_reach(matrix, row.multiple, passed, met, stack);
        signatures->rows[matrix->row_count] = row;
        matrix->rows[matrix->row_count++] = row.multiple;
        SGB_TRY(sgb_poll(context));
    }
    signatures->row_count = matrix->row_count;
    return SGB_OK;
}

sgb_status sgb_signatures_build(sgb_signatures *signatures, sgb_symbolic *matrix)
{
    signatures->owners.count = signatures->row_count = 0;
    for (size_t i = 0; i < signatures->halves.count; i++) {
        const uint32_t owner = signatures->halves.at[i];
        uint32_t column = 0;
        SGB_TRY(sgb_symbolic_column(
            matrix, sgb_signatures_lcm(signatures, owner, signatures->partners.at[i]), &column));
        SGB_TRY(sgb_symbolic_add_row(matrix, column, signatures->at[owner].rule));
    }
    SGB_TRY(sgb_symbolic_close(matrix, choose_reducer, signatures));
    SGB_TRY(list_rows(signatures, matrix));
    return demote_pivots(signatures, matrix);
}

/* Adds a rule for each listed row of the echelon form, and sets rule_of[the input row it is from].
 */
static sgb_status make_rules(sgb_signatures *signatures, const sgb_symbolic *matrix,
                             const uint32_t *columns, const sgb_echelon *echelon,
                             const sgb_numbers *rows, uint32_t *rule_of)
{
    sgb_rules *rules = signatures->rules;
    SGB_SCRATCH uint32_t *leads = NULL;
    SGB_SCOPED(sgb_matrix) tails = {0};
    SGB_TRY(SGB_NEW(rules->context, &leads, rows->count));
    SGB_TRY(sgb_matrix_init(rules->runtime, &tails, rows->count, echelon->rows.columns));
    sgb_matrix_add_multiple(tails, sgb_matrix_select_rows(echelon->rows, rows->at, rows->count),
                            tails.field->prime - 1);
    for (size_t i = 0; i < rows->count; i++) {
        leads[i] = columns[echelon->pivot_columns[rows->at[i]]];
        sgb_matrix_set(&tails, i, echelon->pivot_columns[rows->at[i]], 0);
    }
    SGB_TRY(sgb_rules_add(rules, &matrix->columns, leads, columns, tails));
    for (uint32_t i = 0; i < rows->count; i++) {
        rule_of[echelon->pivot_rows[rows->at[i]]] = rules->count - 1 - i;
        SGB_TRY(sgb_numbers_push(rules->context, &signatures->own_rules, rules->count - 1 - i));
    }
    return SGB_OK;
}

sgb_status sgb_signatures_update(sgb_signatures *signatures, const sgb_symbolic *matrix,
                                 const uint32_t *columns, const sgb_echelon *echelon)
{
    sgb_context *context = signatures->rules->context;
    SGB_SCRATCH uint32_t *rule_of = NULL;
    SGB_SCRATCH bool *unchanged = NULL;
    SGB_SCOPED(sgb_numbers) changed = {0};
    SGB_TRY(SGB_NEW(context, &rule_of, matrix->row_count));
    SGB_TRY(SGB_NEW(context, &unchanged, matrix->row_count));
    for (size_t i = 0; i < matrix->row_count; i++) {
        rule_of[i] = SGB_ABSENT;
    }
    /* Without signed rows, the matrix is one of input polynomials. */
    const bool are_generators = signatures->row_count == 0;
    for (uint32_t k = 0; k < echelon->rank; k++) {
        const uint32_t row = echelon->pivot_rows[k];
        unchanged[row] =
            !are_generators && columns[echelon->pivot_columns[k]] == matrix->rows[row].lead;
        SGB_TRY(unchanged[row] ? SGB_OK : sgb_numbers_push(context, &changed, k));
    }
    SGB_TRY(make_rules(signatures, matrix, columns, echelon, &changed, rule_of));
    for (size_t i = 0; i < matrix->row_count; i++) {
        if (are_generators && rule_of[i] != SGB_ABSENT) {
            SGB_TRY(sgb_signatures_add_generator(signatures, rule_of[i]));
        } else if (!are_generators && !unchanged[i]) {
            const signed_row *row = &signatures->rows[i];
            SGB_TRY(sgb_signatures_add(signatures, rule_of[i], row->generator, row->signature));
        }
    }
    signatures->row_count = 0;
    return SGB_OK;
}
