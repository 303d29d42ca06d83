#include "quotient/toric/completion.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* In the unit of sgb_work_done: a step of a reduction for each variable, and a visit to a mask. */
enum {
    STEP_WORK = 150,
    MASK_WORK = 60,
};

/* Sums of two entries then fit, and are tested in their turn. */
static const int32_t largest_entry = INT32_MAX / 2;

typedef struct sgb_support_node {
    uint32_t variable;
    uint32_t child, sibling; /* 0 for none, since node 0 is the root */
    uint32_t first;          /* of the binomials whose variables end here, plus 1 */
} node;

typedef struct sgb_binomial_pair {
    int64_t weight;
    uint32_t a, b;
} pair;

/* What an older leading term has beyond the newest. */
typedef struct sgb_lead_colon {
    int64_t weight;
    uint64_t mask;
    uint32_t index;
} colon;

void sgb_completion_clear(sgb_completion *completion)
{
    sgb_free(completion->vectors);
    sgb_free(completion->binomials);
    sgb_free(completion->nodes);
    sgb_free(completion->pairs);
    sgb_free(completion->current);
    sgb_free(completion->support);
    sgb_free(completion->colons);
    *completion = (sgb_completion){0};
}

static sgb_status push_pair(sgb_completion *self, pair entry)
{
    SGB_TRY(
        SGB_GROW(self->runtime->context, &self->pairs, &self->pair_capacity, self->pair_count + 1));
    size_t i = self->pair_count++;
    for (; i > 0 && self->pairs[(i - 1) / 2].weight > entry.weight; i = (i - 1) / 2) {
        self->pairs[i] = self->pairs[(i - 1) / 2];
    }
    self->pairs[i] = entry;
    return SGB_OK;
}

static pair pop_pair(sgb_completion *self)
{
    pair *heap = self->pairs;
    const pair least = heap[0];
    const pair moved = heap[--self->pair_count];
    size_t i = 0;
    for (size_t child; (child = 2 * i + 1) < self->pair_count; i = child) {
        child += child + 1 < self->pair_count && heap[child + 1].weight < heap[child].weight;
        if (heap[child].weight >= moved.weight) {
            break;
        }
        heap[i] = heap[child];
    }
    heap[i] = moved;
    return least;
}

/* Whether the leading term of `a` divides that of `b`. */
static bool divides(const int32_t *a, const int32_t *b, uint32_t variables)
{
    int32_t exceeds = 0;
    for (uint32_t v = 0; v < variables; v++) {
        exceeds |= a[v] > SGB_MAX(b[v], 0);
    }
    return !exceeds;
}

/* A binomial at or below a node whose leading term divides the current one, or NULL. */
static const int32_t *find_divisor(const sgb_completion *self, uint32_t at)
{
    for (uint32_t i = self->nodes[at].first; i != 0; i = self->binomials[i - 1].next) {
        if (divides(sgb_completion_at(self, i - 1), self->current, self->variables)) {
            return sgb_completion_at(self, i - 1);
        }
    }
    const int32_t *found = NULL;
    for (uint32_t child = self->nodes[at].child; child != 0 && found == NULL;
         child = self->nodes[child].sibling) {
        found = self->current[self->nodes[child].variable] > 0 ? find_divisor(self, child) : NULL;
    }
    return found;
}

/* Makes the current vector's leading term positive, and returns false if it is zero. */
static bool orient(sgb_completion *self)
{
    int32_t deciding = self->current[self->last];
    for (uint32_t v = self->variables; deciding == 0 && v-- > 0;) {
        deciding = self->current[v];
    }
    for (uint32_t v = 0; deciding > 0 && v < self->variables; v++) {
        self->current[v] = -self->current[v];
    }
    return deciding != 0;
}

static sgb_status subtract(sgb_completion *self, const int32_t *vector)
{
    int32_t largest = 0;
    int32_t *restrict current = self->current;
    for (uint32_t v = 0, count = self->variables; v < count; v++) {
        current[v] -= vector[v];
        largest = SGB_MAX(largest, abs(current[v]));
    }
    sgb_count_work(self->runtime, (uint64_t)STEP_WORK * self->variables);
    return largest > largest_entry
               ? sgb_fail(self->runtime->context, SGB_LIMIT, "an exponent has passed 2^30")
               : SGB_OK;
}

static sgb_status enter_in_trie(sgb_completion *self, size_t length)
{
    SGB_TRY(SGB_GROW(self->runtime->context, &self->nodes, &self->node_capacity,
                     self->node_count + length));
    uint32_t at = 0;
    for (size_t k = 0; k < length; k++) {
        uint32_t child = self->nodes[at].child;
        while (child != 0 && self->nodes[child].variable != self->support[k]) {
            child = self->nodes[child].sibling;
        }
        if (child == 0) {
            child = (uint32_t)self->node_count++;
            self->nodes[child] = (node){self->support[k], .sibling = self->nodes[at].child};
            self->nodes[at].child = child;
        }
        at = child;
    }
    self->binomials[self->count].next = self->nodes[at].first;
    self->nodes[at].first = (uint32_t)self->count + 1;
    return SGB_OK;
}

static colon colon_of(const sgb_completion *self, uint32_t index)
{
    const int32_t *older = sgb_completion_at(self, index);
    colon result = {.index = index};
    for (uint64_t bits = self->binomials[index].mask; bits != 0; bits &= bits - 1) {
        for (uint32_t v = (uint32_t)__builtin_ctzll(bits); v < self->variables; v += 64) {
            const int32_t excess = older[v] - SGB_MAX(self->current[v], 0);
            if (excess > 0) {
                result.weight += (int64_t)excess * self->weights[v];
                result.mask |= bits & -bits;
            }
        }
    }
    return result;
}

/* Whether the lcm of the current leading term and that of `a` divides its lcm with that of `b`. */
static bool colon_divides(const sgb_completion *self, const colon *a, const colon *b)
{
    if ((a->mask & ~b->mask) != 0) {
        return false;
    }
    const int32_t *x = sgb_completion_at(self, a->index);
    const int32_t *y = sgb_completion_at(self, b->index);
    for (uint64_t bits = a->mask; bits != 0; bits &= bits - 1) {
        for (uint32_t v = (uint32_t)__builtin_ctzll(bits); v < self->variables; v += 64) {
            if (x[v] > 0 && x[v] > self->current[v] && x[v] > y[v]) {
                return false;
            }
        }
    }
    return true;
}

static int compare_colons(const void *a, const void *b)
{
    const colon *x = a;
    const colon *y = b;
    if (x->weight != y->weight) {
        return x->weight < y->weight ? -1 : 1;
    }
    return (x->index > y->index) - (x->index < y->index);
}

/* Lists the colons that no single variable among them divides, and marks the binomials that the
 * current one makes redundant. Those with coprime leading terms need no pair, and are left out. */
static size_t list_colons(sgb_completion *self, uint64_t mask)
{
    uint64_t singles = 0; /* where a bit stands for one variable: those that are colons */
    size_t count = 0;
    for (uint32_t i = 0; i < self->count; i++) {
        struct sgb_binomial *older = &self->binomials[i];
        const bool may_be_multiple = (mask & ~older->mask) == 0;
        if ((older->mask & mask) == 0 || older->is_redundant ||
            ((older->mask & ~mask & singles) != 0 && !may_be_multiple)) {
            continue;
        }
        const colon entry = self->colons[count++] = colon_of(self, i);
        if (self->variables <= 64 && entry.weight == self->weights[__builtin_ctzll(entry.mask)] &&
            (entry.mask & (entry.mask - 1)) == 0) {
            singles |= entry.mask;
        }
        older->is_redundant =
            may_be_multiple && divides(self->current, sgb_completion_at(self, i), self->variables);
    }
    return count;
}

/* Pairs the current vector with those older ones whose colons are minimal (Gebauer and Moeller). */
static sgb_status add_pairs(sgb_completion *self, uint64_t mask, int64_t weight)
{
    SGB_TRY(SGB_GROW(self->runtime->context, &self->colons, &self->colon_capacity, self->count));
    const size_t count = list_colons(self, mask);
    qsort(self->colons, count, sizeof *self->colons, compare_colons);
    size_t minimal = 0;
    for (size_t i = 0; i < count; i++) {
        const colon entry = self->colons[i];
        size_t j = 0;
        while (j < minimal && !colon_divides(self, &self->colons[j], &entry)) {
            j++;
        }
        if (j == minimal) {
            self->colons[minimal++] = entry;
            SGB_TRY(
                push_pair(self, (pair){weight + entry.weight, entry.index, (uint32_t)self->count}));
        }
    }
    sgb_count_work(self->runtime, MASK_WORK * (self->count + count * (minimal + 32)));
    return SGB_OK;
}

/* Reduces the current vector's leading term, and keeps the vector unless it vanishes. */
static sgb_status reduce_and_keep(sgb_completion *self)
{
    sgb_context *context = self->runtime->context;
    for (uint32_t steps = 1;; steps++) {
        if (!orient(self)) {
            return SGB_OK;
        }
        const int32_t *divisor = find_divisor(self, 0);
        if (divisor == NULL) {
            break;
        }
        SGB_TRY(subtract(self, divisor));
        if (steps % (1U << 16) == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    uint64_t mask = 0;
    double weight = 0;
    size_t length = 0;
    for (uint32_t v = 0; v < self->variables; v++) {
        if (self->current[v] > 0) {
            mask |= UINT64_C(1) << v % 64;
            weight += (double)self->current[v] * self->weights[v];
            self->support[length++] = v;
        }
    }
    if (weight > 0x1p53 || self->count >= INT32_MAX / self->variables) {
        return sgb_fail(context, SGB_LIMIT, "the toric ideal is too large");
    }
    SGB_TRY(SGB_GROW(context, &self->binomials, &self->capacity, self->count + 1));
    SGB_TRY(SGB_GROW(context, &self->vectors, &self->vector_capacity,
                     (self->count + 1) * self->variables));
    SGB_TRY(add_pairs(self, mask, (int64_t)weight));
    self->binomials[self->count] = (struct sgb_binomial){.mask = mask};
    SGB_TRY(enter_in_trie(self, length));
    memcpy(sgb_completion_at(self, self->count++), self->current,
           self->variables * sizeof *self->current);
    return sgb_poll(context);
}

sgb_status sgb_completion_add(sgb_completion *completion, const int32_t *vector)
{
    sgb_context *context = completion->runtime->context;
    if (completion->current == NULL) {
        SGB_TRY(SGB_NEW(context, &completion->current, completion->variables));
        SGB_TRY(SGB_NEW(context, &completion->support, completion->variables));
        SGB_TRY(SGB_NEW(context, &completion->nodes, 1));
        completion->node_count = completion->node_capacity = 1;
    }
    memset(completion->current, 0, completion->variables * sizeof *completion->current);
    SGB_TRY(subtract(completion, vector));
    return reduce_and_keep(completion);
}

sgb_status sgb_completion_advance(sgb_completion *completion, double limit, bool *done)
{
    sgb_runtime *runtime = completion->runtime;
    for (uint32_t i = 1; completion->pair_count > 0 && sgb_work_done(runtime) < limit; i++) {
        const pair next = pop_pair(completion);
        memcpy(completion->current, sgb_completion_at(completion, next.a),
               completion->variables * sizeof *completion->current);
        SGB_TRY(subtract(completion, sgb_completion_at(completion, next.b)));
        SGB_TRY(reduce_and_keep(completion));
        if (i % (1U << 10) == 0) {
            SGB_TRY(sgb_poll(runtime->context));
        }
    }
    *done = completion->pair_count == 0;
    return SGB_OK;
}
