/* Making rules, from a system or from the rows of a matrix. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_TAILS_H
#define SGB_GROEBNER_CLASSICAL_RULES_TAILS_H

#include "groebner/classical/rules/rules.h"
#include "linalg/sparse.h"
#include "system/system.h"

/* Appends one rule for each polynomial, in their order. */
sgb_status sgb_rules_load(sgb_rules *rules, const sgb_system *system);

/* Appends rules whose terms are columns of one matrix. Monomials decrease from column to column. */
typedef struct sgb_rule_maker {
    struct sgb_clustering *clustering;
} sgb_rule_maker;

/* `packed` has each column's monomial, in the rules' packing, and outlives the maker. */
sgb_status sgb_rule_maker_init(sgb_rule_maker *maker, sgb_rules *rules, const uint64_t *packed,
                               uint32_t columns);
void sgb_rule_maker_clear(sgb_rule_maker *maker);

/* Rows that are to become rules. They share patterns best if they come by increasing lead. */
typedef struct sgb_rule_rows {
    size_t count;
    size_t longest; /* at most so many entries, the lead's included */

    /* Writes an entry for the lead's column, and then the tail that it equals, by increasing
     * column. Returns the tail's length. It runs on any thread, and twice for each row. */
    size_t (*write)(const void *state, size_t row, sgb_entry *entries);
    const void *state;
} sgb_rule_rows;

/* Appends a rule for each row. Rows that are mostly zero get less padding, with `are_sparse`. */
sgb_status sgb_make_rules(sgb_rule_maker *maker, sgb_rule_rows rows, bool are_sparse);

#endif
