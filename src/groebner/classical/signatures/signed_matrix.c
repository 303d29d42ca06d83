#include "groebner/classical/signatures/signed_matrix.h"

#include <stdlib.h>

#include "base/memory.h"
#include "groebner/classical/rules/tails.h"

/* A multiple of a signed rule in the current matrix. */
typedef struct sgb_signed_row {
    sgb_multiple multiple;
    uint32_t owner;
    uint32_t generator, signature; /* the signature is in `monomials` */
    bool is_pivot;
} signed_row;

/* In the top degree, the admissible multiple of lowest signature; below it, any rule will do.
 * The pivot's tag is its signed rule. */
static sgb_status choose_reducer(void *state, sgb_monomial monomial, sgb_multiple *pivot)
{
    sgb_signatures *signatures = state;
    sgb_rules *rules = signatures->rules;
    if (sgb_rules_degree(rules, monomial) < signatures->degree) {
        pivot->rule = sgb_rules_reducer(rules, monomial);
        return SGB_OK;
    }
    sgb_numbers *candidates = &signatures->candidates;
    sgb_matches matches;
    sgb_matches_start(&matches, &signatures->by_lead, SGB_DIVISORS, monomial);
    candidates->count = 0;
    for (uint32_t owner; sgb_matches_next(&matches, &owner);) {
        SGB_TRY(sgb_numbers_push(rules->context, candidates, owner));
    }
    uint32_t best = SGB_ABSENT;
    while (best == SGB_ABSENT && candidates->count > 0) {
        uint32_t *lowest = candidates->at;
        for (uint32_t *next = lowest; next < candidates->at + candidates->count; next++) {
            lowest = signatures->at[*next].rank < signatures->at[*lowest].rank ? next : lowest;
        }
        bool admissible = false, past = false;
        SGB_TRY(signatures->is_cut_short
                    ? sgb_signature_is_past_last(signatures, *lowest, monomial, &past)
                    : SGB_OK);
        if (past) {
            break;
        }
        SGB_TRY(sgb_signatures_admit(signatures, *lowest, monomial, &admissible));
        best = admissible ? *lowest : SGB_ABSENT;
        *lowest = candidates->at[--candidates->count];
    }
    pivot->rule = best != SGB_ABSENT ? signatures->at[best].rule : SGB_ABSENT;
    pivot->tag = best;
    return SGB_OK;
}

static sgb_status list_row(sgb_signatures *signatures, const sgb_symbolic *matrix,
                           sgb_multiple multiple, uint32_t owner, bool is_pivot)
{
    sgb_context *context = signatures->rules->context;
    signed_row row = {multiple, owner, signatures->at[owner].generator, 0, is_pivot};
    SGB_TRY(sgb_signature_of(signatures, owner, sgb_column_monomial(matrix, multiple.lead),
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
    for (size_t i = 0; i < matrix->row_count; i++) {
        const sgb_multiple row = matrix->rows[i];
        if (matrix->pivots[row.lead].tag == signatures->halves.at[i]) {
            /* The other half was rejected, and this one must not reduce itself. */
            matrix->pivots[row.lead].tag = matrix->pivots[row.lead].rule = SGB_ABSENT;
        }
        SGB_TRY(list_row(signatures, matrix, row, signatures->halves.at[i], false));
    }
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        if (matrix->pivots[column].tag != SGB_ABSENT) {
            SGB_TRY(list_row(signatures, matrix, matrix->pivots[column], matrix->pivots[column].tag,
                             true));
        }
    }
    qsort_r(signatures->rows, signatures->row_count, sizeof *signatures->rows, compare_rows,
            signatures);
    return SGB_OK;
}

/* What the rows so far meet on their way through the pivots of lower signature. */
typedef struct reach {
    bool *passed, *met; /* of each column: whether its pivot may reduce; whether a row meets it */
    uint32_t *marked;   /* of each footprint: how many of its columns are met */
    uint32_t *stack;
} reach;

static void reach_clear(reach *self)
{
    sgb_free(self->passed);
    sgb_free(self->met);
    sgb_free(self->marked);
    sgb_free(self->stack);
}

static void mark_reach(const reach *self, const sgb_symbolic *matrix, sgb_multiple row)
{
    for (size_t depth = 0;; row = matrix->pivots[self->stack[--depth]]) {
        const uint32_t length = sgb_multiple_length(matrix, row);
        const uint32_t *tail = sgb_multiple_tail(matrix, row);
        uint32_t k = 0;
        if (length > 0) {
            k = SGB_MIN(self->marked[row.footprint], length);
            self->marked[row.footprint] = SGB_MAX(self->marked[row.footprint], length);
        }
        for (; k <= length; k++) {
            const uint32_t column = k < length ? tail[k] : row.lead;
            if (!self->met[column] && self->passed[column]) {
                self->stack[depth++] = column;
            }
            self->met[column] = true;
        }
        if (depth == 0) {
            return;
        }
    }
}

/* A pivot that a row of lower signature meets may not reduce that row, and may lose its column to
 * it. Such a pivot becomes a row, and the stable dense elimination settles the matter. Past the
 * limit on rows, everything is left for the next matrix, where most of it will be pivots again. */
static sgb_status demote_pivots(sgb_signatures *signatures, sgb_symbolic *matrix)
{
    sgb_context *context = signatures->rules->context;
    SGB_SCOPED(reach) seen = {0};
    SGB_TRY(SGB_NEW(context, &seen.passed, matrix->columns.count));
    SGB_TRY(SGB_NEW(context, &seen.met, matrix->columns.count));
    SGB_TRY(SGB_NEW(context, &seen.marked, matrix->footprint_count));
    SGB_TRY(SGB_NEW(context, &seen.stack, matrix->columns.count));
    SGB_TRY(SGB_GROW(context, &matrix->rows, &matrix->row_capacity, signatures->row_count));
    matrix->row_count = 0;
    for (size_t i = 0; i < signatures->row_count; i++) {
        const signed_row row = signatures->rows[i];
        if (matrix->row_count == signatures->row_limit) {
            if (row.is_pivot) {
                matrix->pivots[row.multiple.lead].rule = SGB_ABSENT;
            }
            signatures->is_cut_short = true;
            continue;
        }
        signatures->last.generator = row.generator;
        signatures->last.signature = row.signature;
        if (row.is_pivot && !seen.met[row.multiple.lead]) {
            seen.passed[row.multiple.lead] = true;
            continue;
        }
        if (row.is_pivot) {
            matrix->pivots[row.multiple.lead].rule = SGB_ABSENT;
        }
        mark_reach(&seen, matrix, row.multiple);
        signatures->rows[matrix->row_count] = row;
        matrix->rows[matrix->row_count++] = row.multiple;
        SGB_TRY(sgb_poll(context));
    }
    signatures->row_count = matrix->parts->row_count = (uint32_t)matrix->row_count;
    sgb_free(matrix->row_order);
    SGB_TRY(SGB_NEW(context, &matrix->row_order, matrix->row_count));
    for (uint32_t i = 0; i < matrix->row_count; i++) {
        matrix->row_order[i] = i;
    }
    return SGB_OK;
}

/* Keeps only the pairs of the lowest signatures. */
static sgb_status limit_pairs(sgb_signatures *signatures)
{
    const size_t count = signatures->halves.count;
    uint32_t *halves = signatures->halves.at, *partners = signatures->partners.at;
    SGB_TRY(
        SGB_GROW(signatures->rules->context, &signatures->rows, &signatures->row_capacity, count));
    signed_row *rows = signatures->rows;
    for (size_t i = 0; i < count; i++) {
        rows[i] = (signed_row){
            {.tag = partners[i]}, halves[i], .generator = signatures->at[halves[i]].generator};
        SGB_TRY(sgb_signature_of(signatures, halves[i],
                                 sgb_signatures_lcm(signatures, halves[i], partners[i]),
                                 &rows[i].signature));
    }
    qsort_r(rows, count, sizeof *rows, compare_rows, signatures);
    for (size_t i = 0; i < signatures->row_limit; i++) {
        halves[i] = rows[i].owner;
        partners[i] = rows[i].multiple.tag;
        signatures->last.generator = rows[i].generator;
        signatures->last.signature = rows[i].signature;
    }
    signatures->halves.count = signatures->partners.count = signatures->row_limit;
    signatures->is_cut_short = true;
    return SGB_OK;
}

sgb_status sgb_signatures_fill(sgb_signatures *signatures, sgb_symbolic *matrix)
{
    SGB_TRY(signatures->halves.count > signatures->row_limit ? limit_pairs(signatures) : SGB_OK);
    matrix->choose = choose_reducer;
    matrix->chooser = signatures;
    matrix->is_one_part = true;
    for (size_t i = 0; i < signatures->halves.count; i++) {
        const uint32_t owner = signatures->halves.at[i];
        uint32_t column = 0;
        SGB_TRY(sgb_symbolic_column(
            matrix, sgb_signatures_lcm(signatures, owner, signatures->partners.at[i]), &column));
        SGB_TRY(sgb_symbolic_add_row(matrix, column, signatures->at[owner].rule));
    }
    return SGB_OK;
}

sgb_status sgb_signatures_order_rows(sgb_signatures *signatures, sgb_symbolic *matrix)
{
    signatures->row_count = 0;
    SGB_TRY(list_rows(signatures, matrix));
    return demote_pivots(signatures, matrix);
}

/* Adds a rule for each row of the span that has a new lead, and sets rule_of[its row in the
 * matrix]. Marks the rows that have kept their leads. */
static sgb_status make_rules(sgb_signatures *signatures, const sgb_symbolic *matrix,
                             const sgb_span *span, uint32_t *rule_of, bool *unchanged)
{
    sgb_rules *rules = signatures->rules;
    SGB_SCOPED(sgb_rule_maker) maker = {0};
    SGB_TRY(sgb_rule_maker_init(&maker, rules, matrix->columns.keys, matrix->columns.count));
    maker.is_sparse = span->is_sparse;
    for (size_t k = span->echelon.rank; k-- > 0;) {
        const uint32_t row = span->echelon.pivot_rows[k], lead = sgb_span_lead(span, k);
        unchanged[row] = signatures->row_count > 0 && lead == matrix->rows[row].lead;
        if (!unchanged[row]) {
            rule_of[row] = rules->count;
            SGB_TRY(sgb_make_rule(&maker, lead, sgb_span_tail(span, k, maker.entries)));
            SGB_TRY(sgb_numbers_push(rules->context, &signatures->own_rules, rule_of[row]));
        }
    }
    return sgb_rule_maker_finish(&maker);
}

sgb_status sgb_signatures_update(sgb_signatures *signatures, const sgb_symbolic *matrix,
                                 const sgb_span *span)
{
    sgb_context *context = signatures->rules->context;
    SGB_SCRATCH uint32_t *rule_of = NULL;
    SGB_SCRATCH bool *unchanged = NULL;
    SGB_TRY(SGB_NEW(context, &rule_of, matrix->row_count));
    SGB_TRY(SGB_NEW(context, &unchanged, matrix->row_count));
    for (size_t i = 0; i < matrix->row_count; i++) {
        rule_of[i] = SGB_ABSENT;
    }
    /* Without signed rows, the matrix is one of input polynomials. */
    const bool are_generators = signatures->row_count == 0;
    SGB_TRY(make_rules(signatures, matrix, span, rule_of, unchanged));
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
