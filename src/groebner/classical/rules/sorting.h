/* Sorting by monomials, on all threads. Each item has a key of so many words, which compare one
 * after another, and no two keys are equal. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_SORTING_H
#define SGB_GROEBNER_CLASSICAL_RULES_SORTING_H

#include "groebner/classical/rules/rules.h"

/* How many words of a key stand for a monomial, in the rules' present packing. */
size_t sgb_monomial_key_words(const sgb_rules *rules);

/* Writes them. The larger monomial has the smaller key. */
sgb_status sgb_write_monomial_key(const sgb_rules *rules, uint64_t *key, sgb_monomial monomial);

/* Writes an item's key. `factors` has room for two monomials. It runs on any thread. */
typedef sgb_status sgb_key_writer(const void *state, uint32_t item, uint64_t *key,
                                  sgb_factor *factors);

/* Allocates the list of the items by increasing key. */
sgb_status sgb_sort_by_keys(const sgb_rules *rules, uint32_t **sorted, size_t count, size_t words,
                            sgb_key_writer *write, const void *state);

#endif
