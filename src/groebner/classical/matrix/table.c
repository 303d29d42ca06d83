#include "groebner/classical/matrix/table.h"

#include "base/memory.h"
#include "kernels/scalar.h"

enum {
    /* A collision is a mispredicted branch, which costs more than emptier slots do. */
    SLOTS_PER_KEY = 4,
    FIRST_SLOT_BITS = 6,
    KEYS_AHEAD = 16, /* whose slots are fetched while a table is filled anew */
};

void sgb_key_table_clear(sgb_key_table *table)
{
    sgb_free(table->keys);
    sgb_free(table->slots);
    *table = (sgb_key_table){0};
}

void sgb_key_table_freeze(sgb_key_table *table)
{
    sgb_free(table->slots);
    table->slots = NULL;
    table->slot_bits = 0;
}

/* Where the search for a + b starts. A NULL b is zero. */
SGB_SPECIALISED size_t first_slot(sgb_key_table table, const uint64_t *a, const uint64_t *b,
                                  size_t words)
{
    uint64_t hash = 0;
    for (size_t w = 0; w < words; w++) {
        hash += a[w] + (b != NULL ? b[w] : 0);
        hash = (hash ^ hash >> 31) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return hash >> (64 - table.slot_bits);
}

/* The slot that holds a + b, or the empty one where it belongs. */
SGB_SPECIALISED uint32_t *probe(sgb_key_table table, const uint64_t *a, const uint64_t *b,
                                size_t words)
{
    const size_t mask = ((size_t)1 << table.slot_bits) - 1;
    for (size_t slot = first_slot(table, a, b, words);; slot = (slot + 1) & mask) {
        if (table.slots[slot] == 0) {
            return &table.slots[slot];
        }
        const uint64_t *held = table.keys + (table.slots[slot] - 1) * words;
        uint64_t difference = 0;
        for (size_t w = 0; w < words; w++) {
            difference |= held[w] ^ (a[w] + (b != NULL ? b[w] : 0));
        }
        if (difference == 0) {
            return &table.slots[slot];
        }
    }
}

static sgb_status reserve(sgb_context *context, sgb_key_table *table, size_t more)
{
    const size_t count = table->count + more;
    if (count >= INT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "more than 2^31 monomials are needed");
    }
    SGB_TRY(SGB_GROW(context, &table->keys, &table->key_capacity, count * table->words));
    uint32_t bits = SGB_MAX(table->slot_bits, FIRST_SLOT_BITS);
    while ((size_t)1 << bits < SLOTS_PER_KEY * (size_t)table->count + 2 * more) {
        bits++;
    }
    if (bits == table->slot_bits) {
        return SGB_OK;
    }
    uint32_t *slots = NULL;
    SGB_TRY(SGB_NEW(context, &slots, (size_t)1 << bits));
    sgb_free(table->slots);
    table->slots = slots;
    table->slot_bits = bits;
    /* The keys are distinct, so none need be compared. */
    const size_t mask = ((size_t)1 << bits) - 1;
    for (uint32_t i = 0; i < table->count; i++) {
        if (i + KEYS_AHEAD < table->count) {
            __builtin_prefetch(
                &slots[first_slot(*table, sgb_key_at(table, i + KEYS_AHEAD), NULL, table->words)],
                1);
        }
        size_t slot = first_slot(*table, sgb_key_at(table, i), NULL, table->words);
        while (slots[slot] != 0) {
            slot = (slot + 1) & mask;
        }
        slots[slot] = i + 1;
    }
    return SGB_OK;
}

SGB_SPECIALISED uint32_t insert(sgb_key_table *table, const uint64_t *a, const uint64_t *b,
                                size_t words)
{
    uint32_t *slot = probe(*table, a, b, words);
    if (*slot == 0) {
        for (size_t w = 0; w < words; w++) {
            table->keys[table->count * words + w] = a[w] + (b != NULL ? b[w] : 0);
        }
        *slot = ++table->count;
    }
    return *slot - 1;
}

sgb_status sgb_key_table_insert(sgb_context *context, sgb_key_table *table, const uint64_t *key,
                                uint32_t *number)
{
    SGB_TRY(reserve(context, table, 1));
    *number = insert(table, key, NULL, table->words);
    return SGB_OK;
}

typedef enum action {
    FIND,
    INSERT,
    INSERT_MISSING,
} action;

/* FIND returns the first sum that is missing, and the others the table's new count. */
SGB_SPECIALISED uint32_t look_up(sgb_key_table table, uint32_t *numbers, sgb_key_sums sums,
                                 uint32_t first, action what, size_t words)
{
    if (what == FIND) {
        first = (uint32_t)sums.count;
        for (uint32_t i = first; i-- > 0;) {
            const uint32_t slot =
                *probe(table, sums.keys + sums.choices[i] * words, sums.offset, words);
            numbers[i] = slot > 0 ? slot - 1 : first;
            first = slot > 0 ? first : i;
        }
        return first;
    }
    for (uint32_t i = first, next; i < sums.count; i = next) {
        next = what == INSERT_MISSING ? numbers[i] : i + 1;
        numbers[i] = insert(&table, sums.keys + sums.choices[i] * words, sums.offset, words);
    }
    return table.count;
}

/* Up to about two dozen variables, a key is one or two words. */
SGB_SPECIALISED uint32_t look_up_any(const sgb_key_table *table, uint32_t *numbers,
                                     sgb_key_sums sums, uint32_t first, action what)
{
    if (table->words > 2) {
        return look_up(*table, numbers, sums, first, what, table->words);
    }
    const uint64_t offset[2] = {sums.offset[0], sums.offset[table->words - 1]};
    sums.offset = offset;
    return table->words == 1 ? look_up(*table, numbers, sums, first, what, 1)
                             : look_up(*table, numbers, sums, first, what, 2);
}

sgb_status sgb_key_table_insert_sums(sgb_context *context, sgb_key_table *table, uint32_t *numbers,
                                     sgb_key_sums sums)
{
    SGB_TRY(reserve(context, table, sums.count));
    table->count = look_up_any(table, numbers, sums, 0, INSERT);
    return SGB_OK;
}

uint32_t sgb_key_table_find_sums(const sgb_key_table *table, uint32_t *numbers, sgb_key_sums sums)
{
    return look_up_any(table, numbers, sums, 0, FIND);
}

sgb_status sgb_key_table_insert_missing(sgb_context *context, sgb_key_table *table,
                                        uint32_t *numbers, sgb_key_sums sums, uint32_t first)
{
    SGB_TRY(reserve(context, table, sums.count - first));
    table->count = look_up_any(table, numbers, sums, first, INSERT_MISSING);
    return SGB_OK;
}
