#include "groebner/classical/signatures.h"

#include <stdlib.h>

#include "base/memory.h"

/* A multiple of a signed rule in the current matrix. */
typedef struct sgb_signed_row {
    sgb_multiple multiple;
    uint32_t owner;
    uint32_t generator, signature; /* the signature is in `monomials` */
    bool is_pivot;
} signed_row;

sgb_status sgb_signatures_init(sgb_signatures *signatures, sgb_rules *rules,
                               sgb_signature_order order)
{
    *signatures = (sgb_signatures){.rules = rules, .order = order, .degree = -1};
    SGB_TRY(sgb_divisors_init(rules->context, &signatures->by_lead, rules->variables));
    SGB_TRY(sgb_divisors_init(rules->context, &signatures->scratch, rules->variables));
    /* There are no more generators than rules at the start. */
    SGB_TRY(sgb_divisors_init(rules->context, &signatures->by_signature,
                              rules->variables + rules->count));
    return SGB_NEW(rules->context, &signatures->factors, 3 * ((size_t)rules->variables + 1));
}

void sgb_signatures_clear(sgb_signatures *signatures)
{
    for (size_t i = 0; i < signatures->own_rules.count; i++) {
        sgb_rules_discard(signatures->rules, signatures->own_rules.at[i]);
    }
    sgb_numbers_clear(&signatures->own_rules);
    sgb_monomials_clear(&signatures->monomials);
    sgb_free(signatures->at);
    sgb_free(signatures->leads);
    sgb_divisors_clear(&signatures->by_lead);
    sgb_divisors_clear(&signatures->by_signature);
    sgb_divisors_clear(&signatures->scratch);
    sgb_free(signatures->factors);
    sgb_numbers_clear(&signatures->halves);
    sgb_numbers_clear(&signatures->partners);
    sgb_numbers_clear(&signatures->owners);
    sgb_numbers_clear(&signatures->candidates);
    sgb_free(signatures->rows);
    *signatures = (sgb_signatures){0};
}

static sgb_factor *room(const sgb_signatures *signatures, size_t index)
{
    return signatures->factors + index * ((size_t)signatures->rules->variables + 1);
}

static sgb_monomial stored(const sgb_signatures *signatures, uint32_t number)
{
    return sgb_monomials_at(&signatures->monomials, number);
}

/* Writes a * b^power into the first room, which is where tagged() wants it. */
static sgb_status product(sgb_signatures *signatures, sgb_monomial *result, sgb_monomial a,
                          sgb_monomial b, int32_t power)
{
    sgb_factor *factors = room(signatures, 0);
    *result = (sgb_monomial){factors, sgb_monomial_multiply(factors, a, b, power)};
    return result->count != SIZE_MAX
               ? SGB_OK
               : sgb_fail(signatures->rules->context, SGB_LIMIT, "an exponent has passed 2^31");
}

static sgb_monomial tagged(sgb_signatures *signatures, sgb_monomial signature, uint32_t generator)
{
    sgb_factor *factors = room(signatures, 0);
    for (size_t i = 0; i < signature.count; i++) {
        factors[i] = signature.factors[i];
    }
    factors[signature.count] = (sgb_factor){signatures->rules->variables + generator, 1};
    return (sgb_monomial){factors, signature.count + 1};
}

static sgb_status add(sgb_signatures *signatures, uint32_t rule, uint32_t generator,
                      uint32_t signature)
{
    const sgb_rules *rules = signatures->rules;
    sgb_context *context = rules->context;
    const uint32_t index = signatures->count;
    SGB_TRY(SGB_GROW(context, &signatures->at, &signatures->capacity, (size_t)index + 1));
    SGB_TRY(SGB_GROW(context, &signatures->leads, &signatures->lead_capacity, (size_t)index + 1));
    signatures->at[signatures->count++] = (sgb_signed_rule){rule, generator, signature, 0, 0};
    SGB_TRY(sgb_divisors_insert(context, &signatures->by_signature,
                                tagged(signatures, stored(signatures, signature), generator),
                                index));
    if (rule == SGB_ABSENT) {
        signatures->syzygy_count++;
        return SGB_OK;
    }
    const sgb_monomial lead = sgb_rule_lead(rules, rule);
    sgb_monomial ratio;
    signatures->leads[index] = rules->leads[rule];
    SGB_TRY(product(signatures, &ratio, stored(signatures, signature), lead, -1));
    SGB_TRY(
        sgb_monomials_insert(context, &signatures->monomials, ratio, &signatures->at[index].ratio));
    return sgb_divisors_insert(context, &signatures->by_lead, lead, index);
}

sgb_status sgb_signatures_add_generator(sgb_signatures *signatures, uint32_t rule)
{
    uint32_t lead = 0;
    SGB_TRY(sgb_monomials_insert(signatures->rules->context, &signatures->monomials,
                                 sgb_rule_lead(signatures->rules, rule), &lead));
    return add(signatures, rule, signatures->generator_count++, lead);
}

/* The F5 criterion. The principal syzygy of two signed rules has the signature of the one with the
 * larger ratio times the other's lead. Whether one of these, for `larger`, divides the signature.
 */
static bool is_principal(sgb_signatures *signatures, const sgb_signed_rule *larger,
                         sgb_monomial signature)
{
    const sgb_monomial multiplier =
        sgb_monomial_colon(room(signatures, 1), signature, stored(signatures, larger->signature));
    const sgb_numbers *found = &signatures->by_lead.found;
    sgb_divisors_find(&signatures->by_lead, multiplier, SIZE_MAX);
    for (size_t i = 0; i < found->count; i++) {
        if (signatures->at[found->at[i]].rank < larger->rank) {
            return true;
        }
    }
    return false;
}

/* Whether the multiple of a signed rule with this lead passes both of Faugere's criteria. */
static sgb_status is_admissible(sgb_signatures *signatures, uint32_t index, sgb_monomial lead,
                                bool *admissible)
{
    const sgb_signed_rule *at = signatures->at;
    const uint32_t generator = at[index].generator;
    sgb_monomial signature;
    SGB_TRY(product(signatures, &signature, stored(signatures, at[index].ratio), lead, 1));

    /* Rewriting: no later rule, and no known syzygy, has a signature that divides this one. */
    const sgb_numbers *found = &signatures->by_signature.found;
    sgb_divisors_find(&signatures->by_signature, tagged(signatures, signature, generator),
                      SIZE_MAX);
    *admissible = true;
    for (size_t i = 0; i < found->count; i++) {
        *admissible &= found->at[i] <= index && at[found->at[i]].rule != SGB_ABSENT;
    }
    for (size_t i = 0; *admissible && i < found->count; i++) {
        *admissible = !is_principal(signatures, &at[found->at[i]], signature);
    }
    return SGB_OK;
}

static int compare_signatures(const sgb_signatures *signatures, uint32_t generator_a, uint32_t a,
                              uint32_t generator_b, uint32_t b)
{
    const int by_generator = (generator_a > generator_b) - (generator_a < generator_b);
    if (by_generator != 0 && signatures->order == SGB_GENERATOR_FIRST) {
        return by_generator;
    }
    const int by_monomial =
        sgb_order_compare(&signatures->rules->order, stored(signatures, a), stored(signatures, b));
    return by_monomial != 0 ? by_monomial : -by_generator;
}

static int compare_ratios(const void *left, const void *right, void *state)
{
    const sgb_signatures *signatures = state;
    const sgb_signed_rule *a = &signatures->at[*(const uint32_t *)left];
    const sgb_signed_rule *b = &signatures->at[*(const uint32_t *)right];
    return compare_signatures(signatures, a->generator, a->ratio, b->generator, b->ratio);
}

/* Lists the signed rules by increasing ratio, and sets their ranks. */
static sgb_status rank_ratios(sgb_signatures *signatures, sgb_numbers *ranked)
{
    for (uint32_t i = 0; i < signatures->count; i++) {
        if (signatures->at[i].rule != SGB_ABSENT) {
            SGB_TRY(sgb_numbers_push(signatures->rules->context, ranked, i));
        }
    }
    if (ranked->count > 0) {
        qsort_r(ranked->at, ranked->count, sizeof *ranked->at, compare_ratios, signatures);
    }
    for (uint32_t i = 0, rank = 0; i < ranked->count; i++) {
        if (i > 0 && compare_ratios(&ranked->at[i - 1], &ranked->at[i], signatures) != 0) {
            rank = i;
        }
        signatures->at[ranked->at[i]].rank = rank;
    }
    return SGB_OK;
}

static sgb_monomial pair_lcm(const sgb_signatures *signatures, uint32_t a, uint32_t b)
{
    const sgb_monomials *set = &signatures->rules->monomials;
    return sgb_monomial_lcm(room(signatures, 2), sgb_monomials_at(set, signatures->leads[a]),
                            sgb_monomials_at(set, signatures->leads[b]));
}

/* Pairs a signed rule with those of lower ratio, and keeps the pairs of the lowest degree after
 * `done`. Only minimal multipliers count, since what becomes of one rewrites its multiples. */
static sgb_status find_pairs(sgb_signatures *signatures, uint32_t owner, const sgb_numbers *ranked,
                             int64_t done)
{
    const sgb_rules *rules = signatures->rules;
    sgb_numbers *partners = &signatures->candidates;
    const sgb_monomial lead = sgb_rule_lead(rules, signatures->at[owner].rule);
    SGB_TRY(sgb_numbers_assign(rules->context, partners, ranked->at, signatures->at[owner].rank));
    SGB_TRY(sgb_colon_generators(rules->context, &signatures->scratch, partners, &rules->monomials,
                                 signatures->leads, lead));
    for (size_t i = 0; i < partners->count; i++) {
        const sgb_monomial lcm = pair_lcm(signatures, owner, partners->at[i]);
        const int64_t degree = sgb_rules_degree(rules, lcm);
        bool admissible = false;
        if (degree > done && degree <= signatures->degree) {
            SGB_TRY(is_admissible(signatures, owner, lcm, &admissible));
        }
        if (admissible) {
            if (degree < signatures->degree) {
                signatures->degree = degree;
                signatures->halves.count = signatures->partners.count = 0;
            }
            SGB_TRY(sgb_numbers_push(rules->context, &signatures->halves, owner));
            SGB_TRY(sgb_numbers_push(rules->context, &signatures->partners, partners->at[i]));
        }
    }
    return SGB_OK;
}

sgb_status sgb_signatures_advance(sgb_signatures *signatures, int64_t ceiling)
{
    SGB_SCOPED(sgb_numbers) ranked = {0};
    SGB_TRY(rank_ratios(signatures, &ranked));
    const int64_t done = signatures->degree;
    signatures->degree = ceiling;
    signatures->halves.count = signatures->partners.count = 0;
    for (size_t i = 0; i < ranked.count; i++) {
        SGB_TRY(find_pairs(signatures, ranked.at[i], &ranked, done));
    }
    return SGB_OK;
}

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
        SGB_TRY(is_admissible(signatures, *lowest, monomial, &admissible));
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
    sgb_monomial signature;
    SGB_TRY(product(signatures, &signature, stored(signatures, signatures->at[owner].ratio),
                    sgb_monomials_at(&matrix->columns, multiple.lead), 1));
    SGB_TRY(sgb_monomials_insert(context, &signatures->monomials, signature, &row.signature));
    SGB_TRY(
        SGB_GROW(context, &signatures->rows, &signatures->row_capacity, signatures->row_count + 1));
    signatures->rows[signatures->row_count++] = row;
    return SGB_OK;
}

static int compare_rows(const void *left, const void *right, void *state)
{
    const signed_row *a = left;
    const signed_row *b = right;
    return compare_signatures(state, a->generator, a->signature, b->generator, b->signature);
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
        SGB_TRY(sgb_symbolic_column(matrix, pair_lcm(signatures, owner, signatures->partners.at[i]),
                                    &column));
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
            SGB_TRY(add(signatures, rule_of[i], row->generator, row->signature));
        }
    }
    signatures->row_count = 0;
    return SGB_OK;
}
