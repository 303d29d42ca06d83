/* Making rules, from a system or from the rows of a matrix. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/classical/rules/rules.h"

enum {
    /* A tail takes one of this many recent patterns, if that adds at most one zero to this many
     * terms. Systems with a symmetry have one pattern for each character. */
    RECENT_PATTERNS = 8,
    TERMS_PER_ZERO = 8,
};

static sgb_status intern(sgb_rules *rules, sgb_monomial monomial, uint32_t *number)
{
    SGB_TRY(sgb_monomials_insert(rules->context, &rules->monomials, monomial, number));
    SGB_TRY(SGB_GROW(rules->context, &rules->keys, &rules->key_capacity, (size_t)*number + 1));
    rules->keys[*number] = sgb_rules_key(rules, monomial);
    return SGB_OK;
}

/* Adds a pattern, which holds the listed numbers of the rules' monomials. */
static sgb_status add_pattern(sgb_rules *rules, const uint32_t *monomials, uint32_t count)
{
    SGB_TRY(SGB_GROW(rules->context, &rules->patterns, &rules->pattern_capacity,
                     (size_t)rules->pattern_count + 1));
    sgb_tail_pattern pattern = {.count = count};
    SGB_TRY(SGB_NEW(rules->context, &pattern.monomials, count));
    for (uint32_t i = 0; i < count; i++) {
        const int64_t degree =
            sgb_monomial_degree(sgb_monomials_at(&rules->monomials, monomials[i]));
        pattern.monomials[i] = monomials[i];
        pattern.total_degree = SGB_MAX(pattern.total_degree, degree);
    }
    rules->patterns[rules->pattern_count++] = pattern;
    return SGB_OK;
}

/* Appends blank rules. */
static sgb_status extend(sgb_rules *rules, size_t count)
{
    const size_t total = rules->count + count;
    if (total >= INT32_MAX) {
        return sgb_fail(rules->context, SGB_LIMIT, "more than 2^31 polynomials are needed");
    }
    SGB_TRY(SGB_GROW(rules->context, &rules->at, &rules->capacity, total));
    SGB_TRY(SGB_GROW(rules->context, &rules->leads, &rules->lead_capacity, total));
    memset(rules->at + rules->count, 0, count * sizeof *rules->at);
    rules->count = (uint32_t)total;
    return SGB_OK;
}

static sgb_status set_tail(sgb_rules *rules, uint32_t rule, uint32_t pattern, uint32_t length)
{
    void *coefficients = sgb_allocate(rules->context, length, rules->runtime->field.width);
    rules->at[rule] = (sgb_rule){pattern, length, coefficients, false};
    return coefficients != NULL ? SGB_OK : SGB_OUT_OF_MEMORY;
}

static int compare_terms(const void *left, const void *right)
{
    const sgb_term *a = left;
    const sgb_term *b = right;
    return (a->monomial > b->monomial) - (a->monomial < b->monomial);
}

/* Makes a rule of terms whose monomials' numbers increase with the order. */
static sgb_status load_rule(sgb_rules *rules, uint32_t rule, sgb_term *terms, uint32_t count,
                            uint32_t *scratch)
{
    const sgb_field *field = &rules->runtime->field;
    const uint32_t length = count - 1;
    qsort(terms, count, sizeof *terms, compare_terms);
    for (uint32_t j = 0; j < length; j++) {
        scratch[j] = terms[j].monomial;
    }
    const sgb_tail_pattern *last = rule > 0 ? &rules->patterns[rules->pattern_count - 1] : NULL;
    if (last == NULL || last->count < length ||
        memcmp(last->monomials, scratch, length * sizeof *scratch) != 0) {
        SGB_TRY(add_pattern(rules, scratch, length));
    }
    SGB_TRY(set_tail(rules, rule, rules->pattern_count - 1, length));
    rules->leads[rule] = terms[length].monomial;
    for (uint32_t j = 0; j < length; j++) {
        scratch[j] = terms[j].coefficient;
    }
    sgb_row_load(field, rules->at[rule].coefficients, scratch, length);
    sgb_row_scale(field, rules->at[rule].coefficients,
                  field->prime - sgb_field_invert(field, terms[length].coefficient), length);
    return sgb_poll(rules->context);
}

sgb_status sgb_rules_load(sgb_rules *rules, const sgb_system *system)
{
    const uint32_t count = system->monomials.count;
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_SCRATCH sgb_term *terms = NULL;
    SGB_TRY(SGB_NEW(rules->context, &terms, count));
    SGB_TRY(sgb_rules_sort(rules, &system->monomials, &sorted, &numbers));
    for (uint32_t i = count; i-- > 0;) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, sorted[i]);
        SGB_TRY(intern(rules, monomial, &numbers[sorted[i]]));
    }
    SGB_TRY(extend(rules, system->count));
    for (uint32_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        for (size_t j = 0; j < f.count; j++) {
            terms[j] = (sgb_term){numbers[f.terms[j].monomial], f.terms[j].coefficient};
        }
        SGB_TRY(load_rule(rules, i, terms, (uint32_t)f.count, sorted));
    }
    return SGB_OK;
}

/* The rows of one matrix on their way to becoming rules. */
typedef struct batch {
    const sgb_monomials *set;
    const uint32_t *columns;
    size_t width;
    uint32_t *values;  /* the current row */
    uint32_t *numbers; /* of each column's monomial among the rules', plus 1; 0 until needed */
    uint32_t *scratch;
    uint32_t *recent; /* the columns of pattern s, in row s % RECENT_PATTERNS */
    uint32_t first_pattern;
} batch;

static void batch_clear(batch *rows)
{
    sgb_free(rows->values);
    sgb_free(rows->numbers);
    sgb_free(rows->scratch);
    sgb_free(rows->recent);
}

static uint32_t *recent_columns(const batch *rows, uint32_t pattern)
{
    return rows->recent + pattern % RECENT_PATTERNS * rows->width;
}

/* Finds or adds a pattern for the current row. */
static sgb_status choose_pattern(sgb_rules *rules, batch *rows, uint32_t *pattern, uint32_t *length)
{
    uint32_t terms = 0;
    for (size_t j = 0; j < rows->width; j++) {
        terms += rows->values[j] != 0;
    }
    const uint32_t tries = SGB_MIN(rules->pattern_count - rows->first_pattern, RECENT_PATTERNS);
    for (uint32_t i = 1; i <= tries; i++) {
        *pattern = rules->pattern_count - i;
        const uint32_t *columns = recent_columns(rows, *pattern);
        const uint32_t longest =
            SGB_MIN(rules->patterns[*pattern].count, terms + terms / TERMS_PER_ZERO);
        uint32_t met = 0;
        for (*length = 0; *length < longest && met < terms; ++*length) {
            met += rows->values[columns[*length]] != 0;
        }
        if (met == terms) {
            return SGB_OK;
        }
    }
    *pattern = rules->pattern_count;
    *length = 0;
    uint32_t *columns = recent_columns(rows, *pattern);
    for (size_t j = rows->width; j-- > 0;) {
        if (rows->values[j] == 0) {
            continue;
        }
        if (rows->numbers[j] == 0) {
            SGB_TRY(
                intern(rules, sgb_monomials_at(rows->set, rows->columns[j]), &rows->numbers[j]));
            rows->numbers[j]++;
        }
        columns[*length] = (uint32_t)j;
        rows->scratch[(*length)++] = rows->numbers[j] - 1;
    }
    return add_pattern(rules, rows->scratch, *length);
}

sgb_status sgb_rules_add(sgb_rules *rules, const sgb_monomials *set, const uint32_t *leads,
                         const uint32_t *columns, sgb_matrix tails)
{
    SGB_SCOPED(batch)
    rows = {.set = set,
            .columns = columns,
            .width = tails.columns,
            .first_pattern = rules->pattern_count};
    SGB_TRY(SGB_NEW(rules->context, &rows.values, rows.width));
    SGB_TRY(SGB_NEW(rules->context, &rows.numbers, rows.width));
    SGB_TRY(SGB_NEW(rules->context, &rows.scratch, rows.width));
    SGB_TRY(SGB_NEW(rules->context, &rows.recent, RECENT_PATTERNS * rows.width));
    SGB_TRY(extend(rules, tails.rows));
    /* The largest lead comes first, since the others' patterns tend to be prefixes of its own. */
    for (uint32_t i = 0; i < tails.rows; i++) {
        const uint32_t rule = rules->count - 1 - i;
        const void *tail = sgb_matrix_at(&tails, i, 0);
        uint32_t pattern = 0;
        uint32_t length = 0;
        sgb_row_store(tails.field, rows.values, tail, rows.width);
        SGB_TRY(intern(rules, sgb_monomials_at(set, leads[i]), &rules->leads[rule]));
        SGB_TRY(choose_pattern(rules, &rows, &pattern, &length));
        SGB_TRY(set_tail(rules, rule, pattern, length));
        sgb_row_gather(tails.field, rules->at[rule].coefficients, tail,
                       recent_columns(&rows, pattern), length);
        SGB_TRY(sgb_poll(rules->context));
    }
    return SGB_OK;
}
