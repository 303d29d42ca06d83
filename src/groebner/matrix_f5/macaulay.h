/* The Macaulay matrix of one degree, as lists of monomials, less the rows that F5 rejects. */
#ifndef SGB_GROEBNER_MATRIX_F5_MACAULAY_H
#define SGB_GROEBNER_MATRIX_F5_MACAULAY_H

#include "groebner/matrix_f5/inputs.h"

/* The F5 criterion (Lemma 4.5). For a monomial t of degree d, leads[d][t] is the least i such that
 * t leads an element of (f_0, ..., f_i), or SGB_ABSENT. The row t f_j is redundant for j > i. */
typedef struct sgb_criterion {
    uint32_t **leads;
    size_t degrees, capacity;
} sgb_criterion;

void sgb_criterion_clear(sgb_criterion *criterion);

/* Extends the criterion to the multipliers of the inputs' current degree. */
sgb_status sgb_criterion_update(sgb_runtime *runtime, sgb_criterion *criterion,
                                const sgb_inputs *inputs);

/* A monomial times polynomial `polynomial` of a class. */
typedef struct sgb_macaulay_row {
    const sgb_input_class *kind;
    uint32_t polynomial;
    uint32_t multiplier;     /* its number in the layers */
    const uint32_t *columns; /* of the multiplier times each of the class's monomials */
} sgb_macaulay_row;

static inline uint32_t sgb_row_leading_column(const sgb_macaulay_row *row)
{
    return row->columns[row->polynomial];
}

static inline const uint32_t *sgb_row_tail_columns(const sgb_macaulay_row *row)
{
    return row->columns + row->kind->tails.rows;
}

typedef struct sgb_macaulay {
    uint32_t column_count;
    uint32_t *monomials; /* of the columns: numbers in the layers, the largest first */
    uint32_t *column_of; /* the inverse */
    uint32_t *products;  /* what the rows' `columns` point into */
    size_t row_count;
    sgb_macaulay_row *rows; /* by increasing index of their polynomial */
} sgb_macaulay;

/* Needs a degree that the inputs have reached, and a criterion that is up to date for it. */
sgb_status sgb_macaulay_init(sgb_runtime *runtime, sgb_macaulay *matrix, const sgb_inputs *inputs,
                             const sgb_criterion *criterion, uint32_t degree);
void sgb_macaulay_clear(sgb_macaulay *matrix);

#endif
