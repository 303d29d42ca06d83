#include "groebner/classical/matrix/symbolic.h"

#include "base/memory.h"

enum {
    COLUMNS_PER_POLL = 16 /* a short pivot costs no more than reading the clock */
};

typedef struct sgb_shift {
    uint32_t *columns; /* with room for the whole pattern */
    uint32_t count;
} shift;

typedef struct sgb_key_slot {
    uint64_t key;
    uint32_t column; /* plus 1, or 0 in an empty slot */
} key_slot;

void sgb_symbolic_clear(sgb_symbolic *matrix)
{
    for (size_t i = 0; i < matrix->shift_count; i++) {
        sgb_free(matrix->shifts[i].columns);
    }
    sgb_monomials_clear(&matrix->columns);
    sgb_monomials_clear(&matrix->shift_names);
    sgb_free(matrix->pivots);
    sgb_free(matrix->rows);
    sgb_free(matrix->sorted);
    sgb_free(matrix->positions);
    sgb_free(matrix->shifts);
    sgb_free(matrix->slots);
    sgb_free(matrix->factors);
    *matrix = (sgb_symbolic){0};
}

/* Finds or adds the column of a * b. */
static sgb_status product_column(sgb_symbolic *matrix, sgb_monomial a, sgb_monomial b,
                                 uint32_t *column)
{
    sgb_context *context = matrix->rules->context;
    const uint32_t count = matrix->columns.count;
    SGB_TRY(SGB_GROW(context, &matrix->pivots, &matrix->pivot_capacity, (size_t)count + 1));
    SGB_TRY(sgb_monomials_insert_product(context, &matrix->columns, a, b, 1, column));
    if (*column == count) {
        matrix->pivots[count] = (sgb_multiple){.rule = SGB_ABSENT, .lead = count};
    }
    return SGB_OK;
}

sgb_status sgb_symbolic_column(sgb_symbolic *matrix, sgb_monomial monomial, uint32_t *column)
{
    return product_column(matrix, monomial, (sgb_monomial){0}, column);
}

static key_slot *probe(key_slot *slots, size_t count, uint64_t key)
{
    const int bits = __builtin_ctzll(count);
    size_t i = (size_t)(((key ^ (key >> 29)) * UINT64_C(0x9e3779b97f4a7c15)) >> (64 - bits));
    while (slots[i].key != key && slots[i].column != 0) {
        i = (i + 1) & (count - 1);
    }
    return &slots[i];
}

/* Keeps the slots at most half full after `more` insertions. */
static sgb_status reserve_slots(sgb_symbolic *matrix, size_t more)
{
    size_t count = SGB_MAX(matrix->slot_count, 64);
    while (count < 2 * (matrix->key_count + more)) {
        count *= 2;
    }
    if (count == matrix->slot_count) {
        return SGB_OK;
    }
    key_slot *slots = NULL;
    SGB_TRY(SGB_NEW(matrix->rules->context, &slots, count));
    for (size_t i = 0; i < matrix->slot_count; i++) {
        if (matrix->slots[i].column != 0) {
            *probe(slots, count, matrix->slots[i].key) = matrix->slots[i];
        }
    }
    sgb_free(matrix->slots);
    matrix->slots = slots;
    matrix->slot_count = count;
    return SGB_OK;
}

/* Finds the columns of the multiplier times the first `length` monomials of the pattern. Where keys
 * are exact, a product that has been met before costs one addition and one probe. */
static sgb_status extend(sgb_symbolic *matrix, shift *shifted, sgb_monomial multiplier,
                         const sgb_tail_pattern *pattern, uint32_t length)
{
    const sgb_rules *rules = matrix->rules;
    const bool keyed = sgb_monomial_degree(multiplier) + pattern->total_degree < rules->key_bound;
    const uint64_t offset = sgb_rules_key(rules, multiplier);
    if (keyed) {
        SGB_TRY(reserve_slots(matrix, length - shifted->count));
    }
    for (uint32_t i = shifted->count; i < length; i++) {
        const uint32_t number = pattern->monomials[i];
        const uint64_t key = offset + rules->keys[number];
        key_slot *slot = keyed ? probe(matrix->slots, matrix->slot_count, key) : NULL;
        if (keyed && slot->column != 0) {
            shifted->columns[i] = slot->column - 1;
            continue;
        }
        SGB_TRY(product_column(matrix, multiplier, sgb_monomials_at(&rules->monomials, number),
                               &shifted->columns[i]));
        if (keyed) {
            *slot = (key_slot){key, shifted->columns[i] + 1};
            matrix->key_count++;
        }
    }
    shifted->count = length;
    return SGB_OK;
}

static sgb_status multiply(sgb_symbolic *matrix, sgb_multiple *multiple, uint32_t column,
                           uint32_t rule)
{
    *multiple = (sgb_multiple){.rule = rule, .lead = column};
    const uint32_t length = sgb_multiple_length(matrix, *multiple);
    if (length == 0) {
        return SGB_OK;
    }
    const sgb_rules *rules = matrix->rules;
    sgb_context *context = rules->context;
    const uint32_t pattern = rules->at[rule].pattern;
    const sgb_monomial lead = sgb_monomials_at(&matrix->columns, column);
    SGB_TRY(SGB_GROW(context, &matrix->factors, &matrix->factor_capacity, lead.count + 1));
    const sgb_monomial multiplier =
        sgb_monomial_colon(matrix->factors, lead, sgb_rule_lead(rules, rule));

    /* A shift's name is its multiplier, with the pattern's number as one more exponent. */
    matrix->factors[multiplier.count] = (sgb_factor){rules->variables, (int32_t)pattern + 1};
    const sgb_monomial name = {matrix->factors, multiplier.count + 1};
    uint32_t number = 0;
    SGB_TRY(sgb_monomials_insert(context, &matrix->shift_names, name, &number));
    if (number == matrix->shift_count) {
        SGB_TRY(SGB_GROW(context, &matrix->shifts, &matrix->shift_capacity, (size_t)number + 1));
        matrix->shifts[matrix->shift_count++] = (shift){0};
        SGB_TRY(SGB_NEW(context, &matrix->shifts[number].columns, rules->patterns[pattern].count));
    }
    shift *shifted = &matrix->shifts[number];
    multiple->tail = shifted->columns;
    if (shifted->count < length) {
        SGB_TRY(extend(matrix, shifted, multiplier, &rules->patterns[pattern], length));
    }
    return SGB_OK;
}

sgb_status sgb_symbolic_add_row(sgb_symbolic *matrix, uint32_t column, uint32_t rule)
{
    SGB_TRY(SGB_GROW(matrix->rules->context, &matrix->rows, &matrix->row_capacity,
                     matrix->row_count + 1));
    SGB_TRY(multiply(matrix, &matrix->rows[matrix->row_count++], column, rule));
    return sgb_poll(matrix->rules->context);
}

sgb_status sgb_symbolic_add_pivot(sgb_symbolic *matrix, uint32_t column, uint32_t rule)
{
    sgb_multiple pivot;
    SGB_TRY(multiply(matrix, &pivot, column, rule));
    matrix->pivots[column] = pivot;
    return SGB_OK;
}

sgb_status sgb_symbolic_close(sgb_symbolic *matrix, sgb_reducer_choice *choose, void *state)
{
    sgb_rules *rules = matrix->rules;
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        uint32_t rule = SGB_ABSENT;
        if (matrix->pivots[column].rule != SGB_ABSENT) {
            continue;
        }
        if (choose != NULL) {
            SGB_TRY(choose(state, matrix, column, &rule));
        } else {
            rule = sgb_rules_reducer(rules, sgb_monomials_at(&matrix->columns, column));
        }
        SGB_TRY(sgb_symbolic_add_pivot(matrix, column, rule));
        if (column % COLUMNS_PER_POLL == 0) {
            SGB_TRY(sgb_poll(rules->context));
        }
    }
    sgb_free(matrix->slots);
    matrix->slots = NULL;
    matrix->slot_count = matrix->key_count = 0;
    return sgb_rules_sort(rules, &matrix->columns, &matrix->sorted, &matrix->positions);
}
