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

/* Finds or adds each sum, and sets numbers[i] to its number. */
sgb_status sgb_key_table_insert_sums(sgb_context *context, sgb_key_table *table, uint32_t *numbers,
                                     sgb_key_sums sums);

/* The same in two steps, of which the first is safe on any thread. It returns the first i whose sum
 * is missing, or the count, and leaves the next such i in that one's place. */
uint32_t sgb_key_table_find_sums(const sgb_key_table *table, uint32_t *numbers, sgb_key_sums sums);
sgb_status sgb_key_table_insert_missing(sgb_context *context, sgb_key_table *table,
                                        uint32_t *numbers, sgb_key_sums sums, uint32_t first);

#endif
