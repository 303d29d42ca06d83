/* Rules are gathered into clusters with nearly the same terms, and a cluster's pattern is the union
 * of those. All threads read the rows' columns into bits, one thread forms the clusters from the
 * bits, and all threads then write the tails. */
#include "groebner/classical/rules/tails.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "runtime/scheduler.h"

enum {
    /* A tail may cost a cluster this many entries, zeros included, for each of its terms. Measured
     * from 1.1 to 10: Katsura and cyclic gain from more, and Henrion from fewer. GF(2) needs this
     * many. */
    ENTRIES_PER_TERM = 3,
    TERMS_PER_SHARED = 3, /* and the cluster has one in this many of them already */
    /* In sparse rows each zero brings columns that nothing needs, so they get few. So does a row of
     * a dense matrix that has under one term in THIN_COLUMNS: at 6 that would slow cyclic. */
    TERMS_PER_ZERO = 4,
    THIN_COLUMNS = 16,
    /* Systems with a symmetry need one open cluster for each character. */
    OPEN_CLUSTERS = 16,
    ROWS_PER_TASK = 4,
    TASKS_PER_ROUND = 256, /* whose bits are held at once */
    TERM_WORK = 250,       /* in units of work */
};

/* Which of 64 consecutive columns a tail has. */
typedef struct column_word {
    uint64_t bits;
    uint32_t index;
} column_word;

/* The columns of one task's rows. */
typedef struct outlines {
    struct outline {
        uint32_t lead, terms;
        size_t first, end; /* of its words */
    } rows[ROWS_PER_TASK];
    column_word *words;
    size_t capacity;
} outlines;

typedef struct cluster {
    uint64_t *bits;      /* of its columns; allocated when it is first used */
    sgb_numbers words;   /* that are not zero, in no order */
    uint32_t size;       /* how many columns it has */
    uint32_t first_lead; /* the column of the largest of its members' leads */
    sgb_numbers members;
} cluster;

/* Until the tails are written, new rules have columns for their leads, and so have new patterns. */
typedef struct sgb_clustering {
    sgb_rules *rules;
    const uint64_t *packed; /* of the columns; NULL if all have their numbers */
    uint32_t columns;
    sgb_factor *factors;
    uint32_t
        *numbers; /* of each column's monomial among the rules'; SGB_ABSENT until it is needed */
    cluster open[OPEN_CLUSTERS];
    uint32_t by_age[OPEN_CLUSTERS]; /* the one that was joined last comes first */

    sgb_rule_rows rows;
    uint32_t first_rule;
    size_t first_row; /* of the round */
    outlines *round;
    size_t round_capacity, round_size;
} clustering;

static void clustering_clear(clustering *self)
{
    sgb_free(self->factors);
    sgb_free(self->numbers);
    for (size_t c = 0; c < OPEN_CLUSTERS; c++) {
        sgb_free(self->open[c].bits);
        sgb_numbers_clear(&self->open[c].words);
        sgb_numbers_clear(&self->open[c].members);
    }
    for (size_t i = 0; i < self->round_size; i++) {
        sgb_free(self->round[i].words);
    }
    sgb_free(self->round);
}

static sgb_status clustering_init(clustering *self, sgb_rules *rules, uint32_t columns)
{
    self->rules = rules;
    self->columns = columns;
    for (uint32_t c = 0; c < OPEN_CLUSTERS; c++) {
        self->by_age[c] = c;
    }
    return SGB_NEW(rules->context, &self->numbers, columns);
}

static sgb_status outline_task(void *argument, size_t index, sgb_worker *worker)
{
    const clustering *self = argument;
    outlines *own = &self->round[index];
    sgb_entry *entries = sgb_worker_scratch(worker, self->rows.longest * sizeof *entries);
    if (entries == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const size_t first = self->first_row + index * ROWS_PER_TASK;
    for (size_t i = 0, used = 0; i < SGB_MIN(ROWS_PER_TASK, self->rows.count - first); i++) {
        const size_t terms = self->rows.write(self->rows.state, first + i, entries);
        own->rows[i] = (struct outline){entries[0].column, (uint32_t)terms, used, used};
        SGB_TRY(SGB_GROW(worker->runtime->context, &own->words, &own->capacity,
                         used + SGB_MIN(terms, self->columns / 64 + 1)));
        for (size_t k = 1; k <= terms;) {
            column_word word = {0, entries[k].column / 64};
            for (; k <= terms && entries[k].column / 64 == word.index; k++) {
                word.bits |= UINT64_C(1) << entries[k].column % 64;
            }
            own->words[used++] = word;
        }
        own->rows[i].end = used;
    }
    return SGB_OK;
}

static int compare_columns(const void *left, const void *right)
{
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

/* Entries start with their columns, so this sorts either. Most come in order already. */
static void sort_by_column(void *items, size_t count, size_t size)
{
    const unsigned char *at = items;
    for (size_t i = 1; i < count; i++, at += size) {
        if (compare_columns(at, at + size) > 0) {
            qsort(items, count, size, compare_columns);
            return;
        }
    }
}

/* How many of a pattern's columns, which decrease, lie after this one. */
static uint32_t count_after(sgb_tail_pattern pattern, uint32_t column)
{
    uint32_t low = 0;
    for (uint32_t high = pattern.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        const bool after = pattern.monomials[middle] > column;
        low = after ? middle + 1 : low;
        high = after ? high : middle;
    }
    return low;
}

static sgb_status close_cluster(sgb_rules *rules, cluster *open)
{
    if (open->members.count == 0) {
        return SGB_OK;
    }
    sgb_tail_pattern pattern = {NULL, open->size, (uint32_t)open->members.count};
    SGB_TRY(SGB_GROW(rules->context, &rules->patterns, &rules->pattern_capacity,
                     (size_t)rules->pattern_count + 1));
    SGB_TRY(SGB_NEW(rules->context, &pattern.monomials, pattern.count));
    rules->patterns[rules->pattern_count++] = pattern;
    sort_by_column(open->words.at, open->words.count, sizeof(uint32_t));
    for (size_t i = 0; i < open->words.count; i++) {
        const uint32_t index = open->words.at[i];
        for (uint64_t *bits = &open->bits[index]; *bits != 0; *bits &= *bits - 1) {
            pattern.monomials[--open->size] = 64 * index + (uint32_t)__builtin_ctzll(*bits);
        }
    }
    for (size_t i = 0; i < open->members.count; i++) {
        sgb_rule *rule = &rules->at[open->members.at[i]];
        rule->pattern = rules->pattern_count - 1;
        rule->length = count_after(pattern, rule->lead);
    }
    open->words.count = open->members.count = 0;
    return sgb_poll(rules->context);
}

/* Whether a tail may join: its own zeros, and those it gives the members, are few enough. */
static bool fits(const cluster *open, const column_word *words, struct outline tail, size_t allowed)
{
    size_t entries = open->size, shared = tail.terms;
    if (open->members.count == 0 || (entries == 0) != (tail.terms == 0)) {
        return false;
    }
    const uint32_t lead_word = open->first_lead / 64;
    for (size_t k = tail.first; k < tail.end && entries <= allowed; k++) {
        const column_word word = words[k];
        const uint64_t fresh = word.bits & ~open->bits[word.index];
        if (fresh != 0) {
            const size_t count = (size_t)__builtin_popcountll(fresh);
            const size_t padded =
                word.index == lead_word
                    ? (size_t)__builtin_popcountll(fresh >> open->first_lead % 64 >> 1)
                    : (word.index > lead_word) * count;
            entries += count + padded * open->members.count;
            shared -= count;
        }
    }
    return entries <= allowed && TERMS_PER_SHARED * shared >= tail.terms;
}

static sgb_status join(const clustering *self, cluster *open, const column_word *words,
                       struct outline tail)
{
    sgb_context *context = self->rules->context;
    if (open->bits == NULL) {
        SGB_TRY(SGB_NEW(context, &open->bits, self->columns / 64 + 1));
    }
    for (size_t k = tail.first; k < tail.end; k++) {
        uint64_t *bits = &open->bits[words[k].index];
        if ((words[k].bits & ~*bits) != 0) {
            if (*bits == 0) {
                SGB_TRY(sgb_numbers_push(context, &open->words, words[k].index));
            }
            open->size += (uint32_t)__builtin_popcountll(words[k].bits & ~*bits);
            *bits |= words[k].bits;
        }
    }
    open->first_lead = open->members.count > 0 ? SGB_MIN(open->first_lead, tail.lead) : tail.lead;
    return sgb_numbers_push(context, &open->members, self->rules->count);
}

static sgb_status add_rule(clustering *self, const column_word *words, struct outline tail,
                           bool is_sparse)
{
    sgb_rules *rules = self->rules;
    if (rules->count >= INT32_MAX) {
        return sgb_fail(rules->context, SGB_LIMIT, "more than 2^31 polynomials are needed");
    }
    SGB_TRY(SGB_GROW(rules->context, &rules->at, &rules->capacity, (size_t)rules->count + 1));
    const size_t terms = tail.terms;
    const bool is_thin = is_sparse || terms * THIN_COLUMNS < self->rows.longest;
    const size_t allowed = is_thin ? terms + terms / TERMS_PER_ZERO : ENTRIES_PER_TERM * terms;
    size_t age = 0;
    while (age < OPEN_CLUSTERS && !fits(&self->open[self->by_age[age]], words, tail, allowed)) {
        age++;
    }
    if (age == OPEN_CLUSTERS) {
        SGB_TRY(close_cluster(rules, &self->open[self->by_age[--age]]));
    }
    const uint32_t c = self->by_age[age];
    memmove(self->by_age + 1, self->by_age, age * sizeof c);
    self->by_age[0] = c;
    SGB_TRY(join(self, &self->open[c], words, tail));
    rules->at[rules->count++] = (sgb_rule){.lead = tail.lead, .replaced_by = SGB_ABSENT};
    return SGB_OK;
}

/* Appends the rules and their patterns, and counts their terms. */
static sgb_status form_clusters(clustering *self, bool are_sparse, uint64_t *terms)
{
    sgb_runtime *runtime = self->rules->runtime;
    const size_t count = self->rows.count;
    const size_t most = SGB_MIN(sgb_divide_up(count, ROWS_PER_TASK), TASKS_PER_ROUND);
    SGB_TRY(SGB_GROW(runtime->context, &self->round, &self->round_capacity, most));
    while (self->round_size < most) {
        self->round[self->round_size++] = (outlines){0};
    }
    for (self->first_row = 0; self->first_row < count; self->first_row += most * ROWS_PER_TASK) {
        const size_t rows = SGB_MIN(count - self->first_row, most * ROWS_PER_TASK);
        SGB_TRY(sgb_parallel_for(runtime, "outlines", sgb_divide_up(rows, ROWS_PER_TASK),
                                 (double)(rows * self->rows.longest) * TERM_WORK / 4, outline_task,
                                 self));
        for (size_t i = 0; i < rows; i++) {
            const outlines *own = &self->round[i / ROWS_PER_TASK];
            SGB_TRY(add_rule(self, own->words, own->rows[i % ROWS_PER_TASK], are_sparse));
            *terms += own->rows[i % ROWS_PER_TASK].terms;
        }
    }
    for (uint32_t c = 0; c < OPEN_CLUSTERS; c++) {
        SGB_TRY(close_cluster(self->rules, &self->open[c]));
    }
    return SGB_OK;
}

/* A tail's memory is first touched here, which spreads the basis over the threads' nodes. */
static sgb_status tail_task(void *argument, size_t index, sgb_worker *worker)
{
    const clustering *self = argument;
    const sgb_field field = worker->runtime->field;
    sgb_entry *entries = sgb_worker_scratch(worker, self->rows.longest * sizeof *entries);
    if (entries == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const size_t end = SGB_MIN((index + 1) * ROWS_PER_TASK, self->rows.count);
    for (size_t row = index * ROWS_PER_TASK; row < end; row++) {
        sgb_rule *rule = &self->rules->at[self->first_rule + row];
        SGB_TRY(SGB_NEW(worker->runtime->context, &rule->weights,
                        sgb_weight_words(&field) * rule->length));
        const uint32_t *columns = self->rules->patterns[rule->pattern].monomials;
        sgb_weight *weights = rule->weights;
        for (size_t k = self->rows.write(self->rows.state, row, entries), j = 0; k > 0; j++) {
            const bool is_held = columns[j] == entries[k].column;
            sgb_weights_set(&field, weights, j, is_held ? entries[k].value : 0);
            k -= is_held;
        }
    }
    return SGB_OK;
}

/* Replaces a column by the number of its monomial. */
static sgb_status name_column(clustering *self, uint32_t *column)
{
    uint32_t *number = &self->numbers[*column];
    if (*number == SGB_ABSENT) {
        const sgb_packing *packing = &self->rules->packing;
        const uint64_t *packed = self->packed + (size_t)*column * packing->words;
        SGB_TRY(sgb_rules_intern(self->rules, sgb_unpack_monomial(packing, self->factors, packed),
                                 number));
    }
    *column = *number;
    return SGB_OK;
}

static sgb_status make_rules(clustering *self, sgb_rule_rows rows, bool are_sparse, uint64_t *terms)
{
    sgb_rules *rules = self->rules;
    const uint32_t first_pattern = rules->pattern_count;
    self->rows = rows;
    self->first_rule = rules->count;
    SGB_TRY(form_clusters(self, are_sparse, terms));
    SGB_TRY(sgb_parallel_for(rules->runtime, "tails", sgb_divide_up(rows.count, ROWS_PER_TASK),
                             (double)*terms * TERM_WORK / 2, tail_task, self));
    for (uint32_t rule = self->first_rule; rule < rules->count; rule++) {
        SGB_TRY(name_column(self, &rules->at[rule].lead));
    }
    for (uint32_t i = first_pattern; i < rules->pattern_count; i++) {
        for (uint32_t j = 0; j < rules->patterns[i].count; j++) {
            SGB_TRY(name_column(self, &rules->patterns[i].monomials[j]));
        }
        SGB_TRY(sgb_poll(rules->context));
    }
    return SGB_OK;
}

typedef struct loading {
    const sgb_field *field;
    const sgb_system *system;
    const uint32_t *columns; /* of each of its monomials */
} loading;

static size_t write_polynomial(const void *state, size_t row, sgb_entry *entries)
{
    const loading *self = state;
    const sgb_polynomial f = sgb_system_at(self->system, row);
    for (size_t k = 0; k < f.count; k++) {
        entries[k] = (sgb_entry){self->columns[f.terms[k].monomial], f.terms[k].coefficient};
    }
    sort_by_column(entries, f.count, sizeof *entries);
    const sgb_residue scale = sgb_field_invert(self->field, entries[0].value);
    for (size_t k = 1; k < f.count; k++) {
        const sgb_residue negated = sgb_field_negate(self->field, entries[k].value);
        entries[k].value = scale == 1 ? negated : sgb_field_multiply(self->field, negated, scale);
    }
    return f.count - 1;
}

sgb_status sgb_rules_load(sgb_rules *rules, const sgb_system *system)
{
    const uint32_t count = system->monomials.count;
    SGB_SCOPED(clustering) self = {0};
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_SCRATCH uint32_t *columns = NULL;
    SGB_SCRATCH int64_t *degrees = NULL;
    SGB_TRY(clustering_init(&self, rules, count));
    SGB_TRY(sgb_rules_sort(rules, &system->monomials, &sorted, &columns));
    SGB_TRY(SGB_NEW(rules->context, &degrees, count));
    for (uint32_t column = count; column-- > 0;) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, sorted[column]);
        degrees[sorted[column]] = sgb_rules_degree(rules, monomial);
        SGB_TRY(sgb_rules_intern(rules, monomial, &self.numbers[column]));
    }
    const loading state = {&rules->runtime->field, system, columns};
    sgb_rule_rows rows = {system->count, 0, write_polynomial, &state};
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        rows.longest = SGB_MAX(rows.longest, f.count);
        for (size_t k = 1; k < f.count && rules->is_homogeneous; k++) {
            rules->is_homogeneous = degrees[f.terms[k].monomial] == degrees[f.terms[0].monomial];
        }
    }
    uint64_t terms = 0;
    return make_rules(&self, rows, false, &terms);
}

sgb_status sgb_rule_maker_init(sgb_rule_maker *maker, sgb_rules *rules, const uint64_t *packed,
                               uint32_t columns)
{
    SGB_TRY(SGB_NEW(rules->context, &maker->clustering, 1));
    clustering *self = maker->clustering;
    SGB_TRY(clustering_init(self, rules, columns));
    SGB_TRY(SGB_NEW(rules->context, &self->factors, rules->variables));
    self->packed = packed;
    memset(self->numbers, 0xff, columns * sizeof *self->numbers);
    return SGB_OK;
}

void sgb_rule_maker_clear(sgb_rule_maker *maker)
{
    if (maker->clustering != NULL) {
        clustering_clear(maker->clustering);
    }
    sgb_free(maker->clustering);
    *maker = (sgb_rule_maker){0};
}

sgb_status sgb_make_rules(sgb_rule_maker *maker, sgb_rule_rows rows, bool are_sparse)
{
    uint64_t terms = 0;
    SGB_TRY(make_rules(maker->clustering, rows, are_sparse, &terms));
    sgb_count_work(maker->clustering->rules->runtime, terms * TERM_WORK);
    return SGB_OK;
}
