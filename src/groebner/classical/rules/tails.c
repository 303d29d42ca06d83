/* Rules are gathered into clusters with nearly the same terms. A cluster's pattern is the union of
 * those terms, so it is known, and the tails are written, only when the cluster is closed. */
#include "groebner/classical/rules/tails.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    /* A tail may cost a cluster this many entries, zeros included, for each of its terms. Measured
     * from 1.1 to 10: Katsura and cyclic gain from more, and Henrion from fewer. GF(2) needs this
     * many. */
    ENTRIES_PER_TERM = 3,
    TERMS_PER_ZERO = 4,   /* in sparse rows, where each zero brings columns that nothing needs */
    TERMS_PER_SHARED = 3, /* and the cluster has one in this many of them already */
    /* Systems with a symmetry need one open cluster for each character. */
    OPEN_CLUSTERS = 16,
    /* A cluster holds its terms twice, so it is closed at this many. */
    CLUSTER_TERMS = 1 << 21,
    TERM_WORK = 250, /* in units of work */
};

/* A term's `monomial` is here its place: a rank in increasing order among those that may occur. */
typedef struct cluster {
    sgb_numbers places; /* of all its terms, in no order */
    uint32_t ceiling;   /* the largest of its members' leads */
    struct member {
        uint32_t rule;
        uint32_t lead; /* its place */
        size_t end;    /* of its terms */
    } * members;
    sgb_term *terms;
    size_t member_count, member_capacity, term_count, term_capacity;
} cluster;

typedef struct sgb_clustering {
    sgb_rules *rules;
    const uint64_t *packed; /* if the places are columns: theirs, from the last place down */
    uint32_t place_count;
    bool is_sparse;
    sgb_factor *factors;
    uint32_t
        *numbers; /* of each place's monomial among the rules'; SGB_ABSENT until it is needed */
    uint16_t *holders; /* of each place: a bit for each cluster that has it */
    uint32_t *slots;   /* of each place, in the pattern being written */
    sgb_term *terms;   /* of the next tail, by increasing place */
    cluster open[OPEN_CLUSTERS];
    uint32_t by_age[OPEN_CLUSTERS]; /* the one that was joined last comes first */
} clustering;

static void clustering_clear(clustering *self)
{
    sgb_free(self->factors);
    sgb_free(self->numbers);
    sgb_free(self->holders);
    sgb_free(self->slots);
    sgb_free(self->terms);
    for (size_t c = 0; c < OPEN_CLUSTERS; c++) {
        sgb_numbers_clear(&self->open[c].places);
        sgb_free(self->open[c].members);
        sgb_free(self->open[c].terms);
    }
}

static sgb_status clustering_init(clustering *self, sgb_rules *rules, uint32_t places)
{
    self->rules = rules;
    self->place_count = places;
    for (uint32_t c = 0; c < OPEN_CLUSTERS; c++) {
        self->by_age[c] = c;
    }
    SGB_TRY(SGB_NEW(rules->context, &self->numbers, places));
    SGB_TRY(SGB_NEW(rules->context, &self->holders, places));
    SGB_TRY(SGB_NEW(rules->context, &self->slots, places));
    return SGB_NEW(rules->context, &self->terms, places + 1);
}

static int compare_places(const void *left, const void *right)
{
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

/* Terms start with their places, so this sorts either. Most come in order already. */
static void sort_by_place(void *items, size_t count, size_t size)
{
    const unsigned char *at = items;
    for (size_t i = 1; i < count; i++, at += size) {
        if (compare_places(at, at + size) > 0) {
            qsort(items, count, size, compare_places);
            return;
        }
    }
}

static size_t count_below(const sgb_numbers *places, uint32_t ceiling)
{
    size_t low = 0;
    for (size_t high = places->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const bool below = places->at[middle] < ceiling;
        low = below ? middle + 1 : low;
        high = below ? high : middle;
    }
    return low;
}

static sgb_status intern_place(clustering *self, uint32_t place)
{
    const sgb_packing *packing = &self->rules->packing;
    const size_t number = self->place_count - 1 - place;
    return sgb_rules_intern(
        self->rules,
        sgb_unpack_monomial(packing, self->factors, self->packed + number * packing->words),
        &self->numbers[place]);
}

static sgb_status close_cluster(clustering *self, uint32_t c)
{
    sgb_rules *rules = self->rules;
    cluster *open = &self->open[c];
    if (open->member_count == 0) {
        return SGB_OK;
    }
    sgb_tail_pattern pattern = {NULL, (uint32_t)open->places.count, (uint32_t)open->member_count};
    SGB_TRY(SGB_GROW(rules->context, &rules->patterns, &rules->pattern_capacity,
                     (size_t)rules->pattern_count + 1));
    SGB_TRY(SGB_NEW(rules->context, &pattern.monomials, pattern.count));
    rules->patterns[rules->pattern_count++] = pattern;
    sort_by_place(open->places.at, pattern.count, sizeof(uint32_t));
    for (uint32_t j = 0; j < pattern.count; j++) {
        const uint32_t place = open->places.at[j];
        SGB_TRY(self->numbers[place] == SGB_ABSENT ? intern_place(self, place) : SGB_OK);
        pattern.monomials[j] = self->numbers[place];
        self->slots[place] = j;
        self->holders[place] &= (uint16_t) ~(1U << c);
    }
    const sgb_field field = rules->runtime->field;
    for (size_t i = 0, k = 0; i < open->member_count; i++) {
        sgb_rule *rule = &rules->at[open->members[i].rule];
        rule->pattern = rules->pattern_count - 1;
        rule->length = (uint32_t)count_below(&open->places, open->members[i].lead);
        SGB_TRY(SGB_NEW(rules->context, &rule->weights, rule->length));
        for (; k < open->members[i].end; k++) {
            const sgb_term term = open->terms[k];
            rule->weights[self->slots[term.monomial]] = sgb_weight_of(&field, term.coefficient);
        }
    }
    open->places.count = open->member_count = open->term_count = open->ceiling = 0;
    return sgb_poll(rules->context);
}

static sgb_status close_all(clustering *self)
{
    for (uint32_t c = 0; c < OPEN_CLUSTERS; c++) {
        SGB_TRY(close_cluster(self, c));
    }
    return SGB_OK;
}

/* Whether the next tail may join: its own zeros, and those it gives the members, are few enough. */
static bool fits(const clustering *self, uint32_t c, size_t count)
{
    const cluster *open = &self->open[c];
    const size_t allowed =
        self->is_sparse ? count + count / TERMS_PER_ZERO : ENTRIES_PER_TERM * count;
    size_t entries = open->places.count;
    if (open->member_count == 0 || (entries == 0) != (count == 0)) {
        return false;
    }
    size_t shared = 0;
    for (size_t k = 0; k < count && entries <= allowed; k++) {
        const uint32_t place = self->terms[k].monomial;
        if ((self->holders[place] >> c & 1) == 0) {
            entries += 1 + (place < open->ceiling ? open->member_count : 0);
        } else {
            shared++;
        }
    }
    return entries <= allowed && TERMS_PER_SHARED * shared >= count;
}

/* Appends a rule whose lead has this place, and whose tail is the first `count` of self->terms. */
static sgb_status add_rule(clustering *self, uint32_t lead, size_t count)
{
    sgb_rules *rules = self->rules;
    if (rules->count >= INT32_MAX) {
        return sgb_fail(rules->context, SGB_LIMIT, "more than 2^31 polynomials are needed");
    }
    SGB_TRY(SGB_GROW(rules->context, &rules->at, &rules->capacity, (size_t)rules->count + 1));
    size_t age = 0;
    while (age < OPEN_CLUSTERS && !fits(self, self->by_age[age], count)) {
        age++;
    }
    if (age == OPEN_CLUSTERS) {
        SGB_TRY(close_cluster(self, self->by_age[--age]));
    }
    const uint32_t c = self->by_age[age];
    memmove(self->by_age + 1, self->by_age, age * sizeof c);
    self->by_age[0] = c;

    cluster *open = &self->open[c];
    SGB_TRY(
        SGB_GROW(rules->context, &open->members, &open->member_capacity, open->member_count + 1));
    SGB_TRY(SGB_GROW(rules->context, &open->terms, &open->term_capacity, open->term_count + count));
    for (size_t k = 0; k < count; k++) {
        const uint32_t place = self->terms[k].monomial;
        if ((self->holders[place] >> c & 1) == 0) {
            SGB_TRY(sgb_numbers_push(rules->context, &open->places, place));
            self->holders[place] |= (uint16_t)(1U << c);
        }
    }
    memcpy(open->terms + open->term_count, self->terms, count * sizeof *self->terms);
    open->term_count += count;
    open->ceiling = SGB_MAX(open->ceiling, lead);
    open->members[open->member_count++] = (struct member){rules->count, lead, open->term_count};
    rules->at[rules->count++] = (sgb_rule){.lead = self->numbers[lead], .replaced_by = SGB_ABSENT};
    return open->term_count >= CLUSTER_TERMS ? close_cluster(self, c) : sgb_poll(rules->context);
}

static sgb_status load_polynomial(clustering *self, sgb_polynomial f, const uint32_t *places,
                                  const int64_t *degrees)
{
    const sgb_field *field = &self->rules->runtime->field;
    const size_t length = f.count - 1;
    for (size_t k = 0; k < f.count; k++) {
        const sgb_term term = f.terms[length - k];
        self->terms[k] = (sgb_term){places[term.monomial], term.coefficient};
        self->rules->is_homogeneous &= degrees[term.monomial] == degrees[f.terms[0].monomial];
    }
    sort_by_place(self->terms, f.count, sizeof *self->terms);
    const sgb_term lead = self->terms[length];
    const sgb_residue scale = sgb_field_invert(field, lead.coefficient);
    for (size_t k = 0; k < length; k++) {
        const sgb_residue negated = sgb_residue_negate(self->terms[k].coefficient, field->prime);
        self->terms[k].coefficient =
            scale == 1 ? negated : sgb_field_multiply(field, negated, scale);
    }
    return add_rule(self, lead.monomial, length);
}

sgb_status sgb_rules_load(sgb_rules *rules, const sgb_system *system)
{
    const uint32_t count = system->monomials.count;
    SGB_SCOPED(clustering) self = {0};
    SGB_SCRATCH uint32_t *sorted = NULL;
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_SCRATCH int64_t *degrees = NULL;
    SGB_TRY(clustering_init(&self, rules, count));
    SGB_TRY(sgb_rules_sort(rules, &system->monomials, &sorted, &places));
    SGB_TRY(SGB_NEW(rules->context, &degrees, count));
    for (uint32_t place = 0; place < count; place++) {
        const uint32_t number = sorted[count - 1 - place];
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, number);
        places[number] = place;
        degrees[number] = sgb_rules_degree(rules, monomial);
        SGB_TRY(sgb_rules_intern(rules, monomial, &self.numbers[place]));
    }
    for (size_t i = 0; i < system->count; i++) {
        SGB_TRY(load_polynomial(&self, sgb_system_at(system, i), places, degrees));
    }
    return close_all(&self);
}

sgb_status sgb_rule_maker_init(sgb_rule_maker *maker, sgb_rules *rules, const uint64_t *packed,
                               uint32_t columns)
{
    SGB_TRY(SGB_NEW(rules->context, &maker->entries, columns));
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
    sgb_free(maker->entries);
    *maker = (sgb_rule_maker){0};
}

sgb_status sgb_make_rule(sgb_rule_maker *maker, uint32_t lead, size_t count)
{
    clustering *self = maker->clustering;
    const uint32_t last = self->place_count - 1;
    self->is_sparse = maker->is_sparse;
    for (size_t k = 0; k < count; k++) {
        const sgb_entry entry = maker->entries[count - 1 - k];
        self->terms[k] = (sgb_term){last - entry.column, entry.value};
    }
    sgb_count_work(self->rules->runtime, count * TERM_WORK);
    SGB_TRY(intern_place(self, last - lead));
    return add_rule(self, last - lead, count);
}

sgb_status sgb_rule_maker_finish(sgb_rule_maker *maker)
{
    return close_all(maker->clustering);
}
