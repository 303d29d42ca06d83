/* Making rules, from a system or from the rows of a matrix. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_TAILS_H
#define SGB_GROEBNER_CLASSICAL_RULES_TAILS_H

#include "groebner/classical/rules/rules.h"
#include "linalg/sparse.h"
#include "system/system.h"

/* Appends one rule for each polynomial, in their order. */
sgb_status sgb_rules_load(sgb_rules *rules, const sgb_system *system);

/* Appends rules whose terms are columns of one matrix. */
typedef struct sgb_rule_maker {
    sgb_entry *entries; /* room for the caller to write a tail, with one entry for each column */
    bool is_sparse;     /* the caller says so of rows that are mostly zero */
    struct sgb_clustering *clustering;
} sgb_rule_maker;

/* `packed` has each column's monomial, in the rules' packing, and outlives the maker. */
sgb_status sgb_rule_maker_init(sgb_rule_maker *maker, sgb_rules *rules, const uint64_t *packed,
                               uint32_t columns);
void sgb_rule_maker_clear(sgb_rule_maker *maker);

/* Appends the rule whose tail is the first `count` entries. Their columns increase from the lead's,
 * and their monomials decrease. Rules share patterns best if they come by increasing lead. */
sgb_status sgb_make_rule(sgb_rule_maker *maker, uint32_t lead, size_t count);

/* The rules have no tails before this. */
sgb_status sgb_rule_maker_finish(sgb_rule_maker *maker);

#endif
