/* Symbolic preprocessing: the rows to reduce, and a pivot for every reducible monomial that their
 * reduction can meet. No coefficient is touched. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_SYMBOLIC_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_SYMBOLIC_H

#include "groebner/classical/rules/rules.h"

/* A monomial times a rule, which stands for its tail less its lead. */
typedef struct sgb_multiple {
    uint32_t rule;        /* SGB_ABSENT for the monomial `lead` alone */
    uint32_t lead;        /* a column */
    const uint32_t *tail; /* the column of each term, shared with other multiples */
} sgb_multiple;

typedef struct sgb_symbolic {
    sgb_rules *rules;
    sgb_monomials columns; /* numbered as they were met */
    sgb_multiple *pivots;  /* one per column; a free column's has no rule */
    sgb_multiple *rows;
    size_t row_count;

    /* Set by sgb_symbolic_close. */
    uint32_t *sorted;    /* the columns, the largest monomial first */
    uint32_t *positions; /* of each column in `sorted` */

    /* Each product of a multiplier and a pattern, and the columns of its first monomials. */
    sgb_monomials shift_names;
    struct sgb_shift *shifts;
    size_t shift_count;

    struct sgb_key_slot *slots; /* columns by their keys */
    size_t slot_count, key_count;
    sgb_factor *factors;
    size_t pivot_capacity, row_capacity, shift_capacity, factor_capacity;
} sgb_symbolic;

/* Initialise with the rules: SGB_SCOPED(sgb_symbolic) matrix = {.rules = rules}; */
void sgb_symbolic_clear(sgb_symbolic *matrix);

/* Finds or adds a column. */
sgb_status sgb_symbolic_column(sgb_symbolic *matrix, sgb_monomial monomial, uint32_t *column);

/* Each adds the multiple of the rule that leads with this column. A row's rule may be SGB_ABSENT.
 */
sgb_status sgb_symbolic_add_row(sgb_symbolic *matrix, uint32_t column, uint32_t rule);
sgb_status sgb_symbolic_add_pivot(sgb_symbolic *matrix, uint32_t column, uint32_t rule);

/* Sets *rule to the one that reduces a column, or SGB_ABSENT. */
typedef sgb_status sgb_reducer_choice(void *state, const sgb_symbolic *matrix, uint32_t column,
                                      uint32_t *rule);

/* Finds a pivot for each column that has none yet, and sorts the columns. With NULL for `choose`,
 * the pivots come from the basis. */
sgb_status sgb_symbolic_close(sgb_symbolic *matrix, sgb_reducer_choice *choose, void *state);

static inline uint32_t sgb_multiple_length(const sgb_symbolic *matrix, sgb_multiple multiple)
{
    return multiple.rule != SGB_ABSENT ? matrix->rules->at[multiple.rule].length : 0;
}

#endif
