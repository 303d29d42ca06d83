/* A sample of the keys cuts the items into ranges, and each range is sorted by radix. */
#include "groebner/classical/rules/sorting.h"

#include <string.h>

#include "base/memory.h"
#include "runtime/scheduler.h"

enum {
    INSERTION_SORT_LIMIT = 48,
    ITEMS_PER_TASK = 256,
    ITEMS_PER_RANGE = 1024, /* at least, on average */
    RANGES_PER_THREAD = 2,
    SAMPLES_PER_RANGE = 8,
    ITEM_WORK = 2000, /* of each pass, in units of work */
};

size_t sgb_monomial_key_words(const sgb_rules *rules)
{
    return sgb_order_dense_forms(&rules->order) + (size_t)rules->packing.words;
}

/* The order's forms, and then the packed words from the last. */
sgb_status sgb_write_monomial_key(const sgb_rules *rules, uint64_t *key, sgb_monomial monomial)
{
    for (uint32_t form = 0; form < sgb_order_dense_forms(&rules->order); form++) {
        const sgb_wide value = sgb_order_dense_value(&rules->order, form, monomial);
        if (value > INT64_MAX || value < INT64_MIN) {
            return sgb_fail(rules->context, SGB_LIMIT, "a weighted degree has passed 2^63");
        }
        *key++ = (uint64_t)(int64_t)value ^ INT64_MAX;
    }
    const uint64_t flip = rules->order.tie_break == SGB_LEX ? UINT64_MAX : 0;
    sgb_pack_monomial(&rules->packing, key, monomial);
    for (size_t low = 0, high = rules->packing.words; low < high--; low++) {
        const uint64_t word = key[low];
        key[low] = key[high] ^ flip;
        key[high] = word ^ flip;
    }
    return SGB_OK;
}

/* An item, with its key's word at the current level. */
typedef struct keyed {
    uint64_t key;
    uint32_t number;
} keyed;

typedef struct sorting {
    const sgb_rules *rules;
    size_t count, words;
    sgb_key_writer *write;
    const void *state;
    uint64_t *keys;
    keyed *items, *spare;
    size_t range_count;
    uint32_t *ends;   /* of the ranges */
    uint32_t *sorted; /* before that, each item's range */
} sorting;

static void sorting_clear(sorting *self)
{
    sgb_free(self->keys);
    sgb_free(self->items);
    sgb_free(self->spare);
    sgb_free(self->ends);
}

static uint64_t *key_of(const sorting *self, uint32_t number)
{
    return self->keys + number * self->words;
}

static sgb_status write_task(void *argument, size_t index, sgb_worker *worker)
{
    const sorting *self = argument;
    sgb_factor *factors =
        sgb_worker_scratch(worker, 2 * ((size_t)self->rules->variables + 1) * sizeof *factors);
    if (factors == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const size_t end = SGB_MIN((index + 1) * ITEMS_PER_TASK, self->count);
    for (uint32_t i = (uint32_t)(index * ITEMS_PER_TASK); i < end; i++) {
        SGB_TRY(self->write(self->state, i, key_of(self, i), factors));
    }
    return SGB_OK;
}

/* By insertion, or by the bytes that differ, from the lowest. */
static void sort_by_key(keyed *items, keyed *spare, size_t count, uint64_t differences)
{
    if (count <= INSERTION_SORT_LIMIT) {
        for (size_t i = 1; i < count; i++) {
            const keyed item = items[i];
            size_t j = i;
            for (; j > 0 && items[j - 1].key > item.key; j--) {
                items[j] = items[j - 1];
            }
            items[j] = item;
        }
        return;
    }
    keyed *from = items, *to = spare;
    while (differences != 0) {
        const int low = __builtin_ctzll(differences);
        differences &= ~(UINT64_C(0xff) << low);
        uint32_t starts[256] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[from[i].key >> low & 0xff]++;
        }
        for (uint32_t digit = 0, total = 0; digit < 256; digit++) {
            total += starts[digit];
            starts[digit] = total - starts[digit];
        }
        for (size_t i = 0; i < count; i++) {
            to[starts[from[i].key >> low & 0xff]++] = from[i];
        }
        keyed *const filled = to;
        to = from;
        from = filled;
    }
    if (from != items) {
        memcpy(items, from, count * sizeof *items);
    }
}

/* Sorts items that agree before this level. No two agree at all levels. The largest run of equal
 * keys is left to the loop, so the recursion is shallow. */
static void sort_range(const sorting *self, size_t first, size_t count, size_t level)
{
    for (; count > 1; level++) {
        keyed *items = self->items + first;
        uint64_t differences = 0;
        for (size_t i = 0; i < count; i++) {
            items[i].key = key_of(self, items[i].number)[level];
            differences |= items[i].key ^ items[0].key;
        }
        sort_by_key(items, self->spare + first, count, differences);
        size_t longest_at = 0, longest = 0;
        for (size_t begin = 0, end = 0; begin < count; begin = end) {
            while (end < count && items[end].key == items[begin].key) {
                end++;
            }
            if (2 * (end - begin) > count) {
                longest_at = begin;
                longest = end - begin;
            } else if (end - begin > 1) {
                sort_range(self, first + begin, end - begin, level + 1);
            }
        }
        first += longest_at;
        count = longest;
    }
}

static bool precedes(const sorting *self, const uint64_t *a, const uint64_t *b)
{
    size_t level = 0;
    while (level + 1 < self->words && a[level] == b[level]) {
        level++;
    }
    return a[level] < b[level];
}

/* The first items are the sample, in order. */
static sgb_status classify_task(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const sorting *self = argument;
    const size_t end = SGB_MIN((index + 1) * ITEMS_PER_TASK, self->count);
    for (uint32_t i = (uint32_t)(index * ITEMS_PER_TASK); i < end; i++) {
        size_t low = 0;
        for (size_t high = self->range_count; high - low > 1;) {
            const size_t middle = low + (high - low) / 2;
            const bool before =
                precedes(self, key_of(self, i),
                         key_of(self, self->items[middle * SAMPLES_PER_RANGE].number));
            low = before ? low : middle;
            high = before ? middle : high;
        }
        self->sorted[i] = (uint32_t)low;
    }
    return SGB_OK;
}

static sgb_status cut_into_ranges(sorting *self)
{
    if (self->range_count > 1) {
        const size_t samples = self->range_count * SAMPLES_PER_RANGE;
        for (size_t i = 0; i < samples; i++) {
            self->items[i].number = (uint32_t)(i * self->count / samples);
        }
        sort_range(self, 0, samples, 0);
        SGB_TRY(sgb_parallel_for(self->rules->runtime, "ranges",
                                 sgb_divide_up(self->count, ITEMS_PER_TASK),
                                 (double)self->count * ITEM_WORK, classify_task, self));
    }
    for (size_t i = 0; i < self->count; i++) {
        self->ends[self->sorted[i]]++;
    }
    for (uint32_t range = 0, total = 0; range < self->range_count; range++) {
        total += self->ends[range];
        self->ends[range] = total - self->ends[range];
    }
    for (uint32_t i = 0; i < self->count; i++) {
        self->items[self->ends[self->sorted[i]]++].number = i;
    }
    return SGB_OK;
}

static sgb_status sort_task(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const sorting *self = argument;
    const size_t first = index > 0 ? self->ends[index - 1] : 0;
    sort_range(self, first, self->ends[index] - first, 0);
    for (size_t i = first; i < self->ends[index]; i++) {
        self->sorted[i] = self->items[i].number;
    }
    return SGB_OK;
}

sgb_status sgb_sort_by_keys(const sgb_rules *rules, uint32_t **sorted, size_t count, size_t words,
                            sgb_key_writer *write, const void *state)
{
    sgb_runtime *runtime = rules->runtime;
    const double work = (double)count * ITEM_WORK;
    const size_t most =
        sgb_repays_sharing(runtime, work) ? RANGES_PER_THREAD * runtime->threads : 1;
    SGB_SCOPED(sorting)
    self = {rules, count, words,
            write, state, .range_count = SGB_MIN(count / ITEMS_PER_RANGE + 1, most)};
    SGB_TRY(SGB_NEW(rules->context, sorted, count));
    SGB_TRY(SGB_NEW(rules->context, &self.keys, count * words));
    SGB_TRY(SGB_NEW(rules->context, &self.items, count));
    SGB_TRY(SGB_NEW(rules->context, &self.spare, count));
    SGB_TRY(SGB_NEW(rules->context, &self.ends, self.range_count));
    self.sorted = *sorted;
    SGB_TRY(sgb_parallel_for(runtime, "keys", sgb_divide_up(count, ITEMS_PER_TASK), work,
                             write_task, &self));
    SGB_TRY(cut_into_ranges(&self));
    return sgb_parallel_for(runtime, "sorting", self.range_count, work, sort_task, &self);
}
