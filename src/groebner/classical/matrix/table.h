/* A set of packed monomials, or of any keys of a fixed number of words, numbered as they come. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_TABLE_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_TABLE_H

#include "semigroup/monomials.h"

/* Initialise with the number of words. */
typedef struct sgb_key_table {
    size_t words;
    uint32_t count;
    uint64_t *keys;
    uint32_t *slots; /* open addressing: a number plus 1, or 0 */
    uint32_t slot_bits;
    size_t key_capacity;
} sgb_key_table;

void sgb_key_table_clear(sgb_key_table *table);

/* Keeps only what sgb_key_at needs. */
void sgb_key_table_freeze(sgb_key_table *table);

static inline const uint64_t *sgb_key_at(const sgb_key_table *table, uint32_t number)
{
    return table->keys + number * table->words;
}

/* Finds or adds a key, which is not one of the table's own. */
sgb_status sgb_key_table_insert(sgb_context *context, sgb_key_table *table, const uint64_t *key,
                                uint32_t *number);

/* The keys offset + (key choices[i] of `keys`) for i < count: a monomial times a pattern. */
typedef struct sgb_key_sums {
    const uint64_t *offset, *keys;
    const uint32_t *choices;
    size_t count;
} sgb_key_sums;

/* Sets numbers[i] to that of each sum, or to SGB_ABSENT. Returns one more than the last i that is
 * absent, or 0. Safe on any thread. */
size_t sgb_key_table_find_sums(const sgb_key_table *table, uint32_t *numbers, sgb_key_sums sums);

/* Finds or adds each sum. With `only_absent`, just those whose number is SGB_ABSENT so far. */
sgb_status sgb_key_table_insert_sums(sgb_context *context, sgb_key_table *table, uint32_t *numbers,
                                     sgb_key_sums sums, bool only_absent);

#endif
