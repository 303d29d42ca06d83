#include "groebner/classical/signatures/signed_matrix.h"

#include "base/memory.h"
#include "groebner/classical/rules/sorting.h"

/* A multiple of a signed rule in the current matrix. */
typedef struct sgb_signed_row {
    sgb_multiple multiple;
    uint32_t owner;
    uint32_t signature; /* in `monomials`, once it is known to be a row */
    bool is_pivot;
} signed_row;

/* In the top degree, the admissible multiple of lowest signature; below it, any rule will do.
 * The pivot's tag is its signed rule. */
static sgb_status choose_reducer(const void *state, sgb_choice_room *room, sgb_monomial monomial,
                                 sgb_multiple *pivot)
{
    const sgb_signatures *signatures = state;
    const sgb_rules *rules = signatures->rules;
    if (sgb_rules_degree(rules, monomial) < signatures->degree) {
        pivot->rule = sgb_rules_reducer(rules, monomial);
        return SGB_OK;
    }
    sgb_criteria criteria = {room->bytes, 0};
    uint32_t *candidates = (void *)(criteria.factors + sgb_criteria_factors(signatures));
    size_t count = 0;
    sgb_matches matches;
    sgb_matches_start(&matches, &signatures->by_lead, SGB_DIVISORS, monomial);
    while (sgb_matches_next(&matches, &candidates[count])) {
        count++;
    }
    uint32_t best = SGB_ABSENT;
    while (best == SGB_ABSENT && count > 0) {
        uint32_t *lowest = candidates;
        for (uint32_t *next = lowest; next < candidates + count; next++) {
            lowest = signatures->at[*next].rank < signatures->at[*lowest].rank ? next : lowest;
        }
        bool admissible = false, past = false;
        if (signatures->is_cut_short) {
            SGB_TRY(
                sgb_signature_is_past_last(signatures, criteria.factors, *lowest, monomial, &past));
        }
        if (past) {
            break;
        }
        SGB_TRY(sgb_signatures_admit(signatures, &criteria, *lowest, monomial, &admissible));
        best = admissible ? *lowest : SGB_ABSENT;
        *lowest = candidates[--count];
    }
    pivot->rule = best != SGB_ABSENT ? signatures->at[best].rule : SGB_ABSENT;
    pivot->tag = best;
    room->work += criteria.work;
    return SGB_OK;
}

/* The listed rows: those of a matrix, or with none those of pairs, whose tags are the partners. */
typedef struct listing {
    const sgb_signatures *signatures;
    const sgb_symbolic *matrix;
} listing;

static sgb_monomial lead_of(listing list, sgb_factor *factors, const signed_row *row)
{
    return list.matrix == NULL
               ? sgb_signatures_lcm(list.signatures, factors, row->owner, row->multiple.tag)
               : sgb_unpack_monomial(&list.matrix->rules->packing, factors,
                                     sgb_key_at(&list.matrix->columns, row->multiple.lead));
}

/* The higher signature has the smaller key, and of equal ones so has the later row. A signature has
 * the degree of its row, so it fits the matrix's packing. */
static sgb_status write_row_key(const void *state, uint32_t index, uint64_t *key,
                                sgb_factor *factors)
{
    const listing *list = state;
    const sgb_signatures *signatures = list->signatures;
    const signed_row *row = &signatures->rows[index];
    const uint64_t generator = signatures->at[row->owner].generator;
    sgb_monomial signature;
    SGB_TRY(sgb_signature_of(signatures, &signature, factors + signatures->rules->variables + 1,
                             row->owner, lead_of(*list, factors, row)));
    key[0] = signatures->order == SGB_GENERATOR_FIRST ? ~generator : 0;
    key[1 + sgb_monomial_key_words(signatures->rules)] = generator << 32 | (uint32_t)~index;
    return sgb_write_monomial_key(signatures->rules, key + 1, signature);
}

/* By increasing signature. */
static sgb_status sort_rows(sgb_signatures *signatures, const sgb_symbolic *matrix)
{
    const size_t count = signatures->row_count;
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_TRY(sgb_sort_by_keys(signatures->rules, &sorted, count,
                             sgb_monomial_key_words(signatures->rules) + 2, write_row_key,
                             &(listing){signatures, matrix}));
    SGB_SCRATCH signed_row *listed = signatures->rows;
    signatures->rows = NULL;
    SGB_TRY(SGB_NEW(signatures->rules->context, &signatures->rows, count));
    signatures->row_capacity = count;
    for (size_t i = 0; i < count; i++) {
        signatures->rows[i] = listed[sorted[count - 1 - i]];
    }
    return SGB_OK;
}

static sgb_status list_row(sgb_signatures *signatures, sgb_multiple multiple, uint32_t owner,
                           bool is_pivot)
{
    SGB_TRY(SGB_GROW(signatures->rules->context, &signatures->rows, &signatures->row_capacity,
                     signatures->row_count + 1));
    signatures->rows[signatures->row_count++] = (signed_row){multiple, owner, 0, is_pivot};
    return SGB_OK;
}

static sgb_status set_last(sgb_signatures *signatures, uint32_t owner, sgb_monomial lead)
{
    signatures->last.generator = signatures->at[owner].generator;
    return sgb_signature_number(signatures, owner, lead, &signatures->last.signature);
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
        SGB_TRY(list_row(signatures, row, signatures->halves.at[i], false));
    }
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        if (matrix->pivots[column].tag != SGB_ABSENT) {
            SGB_TRY(list_row(signatures, matrix->pivots[column], matrix->pivots[column].tag, true));
        }
    }
    return sort_rows(signatures, matrix);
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
        if (row.is_pivot && !seen.met[row.multiple.lead]) {
            seen.passed[row.multiple.lead] = true;
            if (i + 1 == signatures->row_count) {
                SGB_TRY(set_last(signatures, row.owner,
                                 sgb_column_monomial(matrix, row.multiple.lead)));
            }
            continue;
        }
        if (row.is_pivot) {
            matrix->pivots[row.multiple.lead].rule = SGB_ABSENT;
        }
        mark_reach(&seen, matrix, row.multiple);
        SGB_TRY(set_last(signatures, row.owner, sgb_column_monomial(matrix, row.multiple.lead)));
        signatures->rows[matrix->row_count] = row;
        signatures->rows[matrix->row_count].signature = signatures->last.signature;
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

/* Whether a listed pair passes the criteria, and is not the same multiple as the one before it. */
static sgb_status is_needed(const sgb_signatures *signatures, sgb_criteria *criteria,
                            const signed_row *pair, const signed_row *before, bool *needed)
{
    const listing pairs = {signatures, NULL};
    sgb_factor *factors = criteria->factors + sgb_criteria_factors(signatures);
    const sgb_monomial lead = lead_of(pairs, factors, pair);
    *needed = before == NULL || before->owner != pair->owner ||
              !sgb_monomial_equal(lead, lead_of(pairs, criteria->factors, before));
    return *needed ? sgb_signatures_admit(signatures, criteria, pair->owner, lead, needed) : SGB_OK;
}

/* Sorts the pairs, and takes the lowest signatures that are needed, up to the limit on rows. The
 * others are tested only when their turn comes, since the rows before them rewrite many. */
static sgb_status take_lowest_pairs(sgb_signatures *signatures, size_t *taken)
{
    const sgb_rules *rules = signatures->rules;
    uint32_t *halves = signatures->halves.at, *partners = signatures->partners.at;
    const size_t count = signatures->halves.count;
    signatures->row_count = 0;
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(list_row(signatures, (sgb_multiple){.tag = partners[i]}, halves[i], false));
    }
    SGB_TRY(sort_rows(signatures, NULL));
    signatures->row_count = 0;

    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(rules->context, &factors, sgb_criteria_factors(signatures) + rules->variables));
    sgb_criteria criteria = {factors, 0};
    const signed_row *last = NULL;
    size_t kept = 0;
    for (const signed_row *pair = signatures->rows; pair < signatures->rows + count; pair++) {
        bool needed = true;
        if (kept < signatures->row_limit) {
            SGB_TRY(is_needed(signatures, &criteria, pair, last, &needed));
            last = needed ? pair : last;
        }
        halves[kept] = pair->owner;
        partners[kept] = pair->multiple.tag;
        kept += needed;
    }
    sgb_count_work(rules->runtime, criteria.work);
    signatures->halves.count = signatures->partners.count = kept;
    *taken = SGB_MIN(kept, signatures->row_limit);
    signatures->is_cut_short = last != NULL && *taken < kept;
    if (signatures->is_cut_short) {
        SGB_TRY(
            set_last(signatures, last->owner, lead_of((listing){signatures, NULL}, factors, last)));
    }
    return SGB_OK;
}

sgb_status sgb_signatures_fill(sgb_signatures *signatures, sgb_symbolic *matrix)
{
    size_t taken = signatures->halves.count;
    if (signatures->goes_on || taken > signatures->row_limit) {
        SGB_TRY(take_lowest_pairs(signatures, &taken));
    }
    matrix->choose = choose_reducer;
    matrix->chooser = signatures;
    matrix->choice_bytes = sgb_criteria_factors(signatures) * sizeof(sgb_factor) +
                           ((size_t)signatures->count + 1) * sizeof(uint32_t);
    matrix->is_one_part = true;
    for (size_t i = 0; i < taken; i++) {
        const uint32_t owner = signatures->halves.at[i];
        uint32_t column = 0;
        SGB_TRY(sgb_symbolic_column(
            matrix,
            sgb_signatures_lcm(signatures, matrix->factors, owner, signatures->partners.at[i]),
            &column));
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
    SGB_SCOPED(sgb_numbers) chosen = {0};
    for (size_t k = span->echelon.rank; k-- > 0;) {
        const uint32_t row = span->echelon.pivot_rows[k];
        unchanged[row] =
            signatures->row_count > 0 && sgb_span_lead(span, k) == matrix->rows[row].lead;
        if (!unchanged[row]) {
            rule_of[row] = rules->count + (uint32_t)chosen.count;
            SGB_TRY(sgb_numbers_push(rules->context, &chosen, (uint32_t)k));
        }
    }
    const uint32_t first = rules->count;
    SGB_TRY(sgb_rule_maker_init(&maker, rules, matrix->columns.keys, matrix->columns.count));
    SGB_TRY(sgb_span_make_rules(&maker, span, &chosen));
    for (uint32_t rule = first; rule < rules->count; rule++) {
        SGB_TRY(sgb_numbers_push(rules->context, &signatures->own_rules, rule));
    }
    return SGB_OK;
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
            SGB_TRY(sgb_signatures_add(signatures, rule_of[i], signatures->at[row->owner].generator,
                                       row->signature));
        }
    }
    signatures->row_count = 0;
    return SGB_OK;
}
