/* Symbolic preprocessing: the rows to reduce, and a pivot for every reducible monomial that their
 * reduction can meet. No coefficient is touched. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_SYMBOLIC_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_SYMBOLIC_H

#include "groebner/classical/matrix/table.h"
#include "groebner/classical/rules/rules.h"

/* A monomial times a rule, which stands for its tail less its lead. */
typedef struct sgb_multiple {
    uint32_t rule;      /* SGB_ABSENT for the monomial `lead` alone */
    uint32_t lead;      /* a column */
    uint32_t footprint; /* where its tail's columns are, if it has a tail */
    uint32_t tag;       /* the caller's */
} sgb_multiple;

/* A monomial times a pattern: the columns of the first products, which all its multiples share. */
typedef struct sgb_footprint {
    uint32_t *columns;
    uint32_t count, wanted; /* that are known, and that some multiple needs */
    uint32_t lead, rule;    /* of its first multiple, whose multiplier it has */
} sgb_footprint;

/* Rows and columns that share nothing with the rest of the matrix. */
typedef struct sgb_part {
    uint32_t first_column, column_count;
    uint32_t first_row, row_count; /* in the matrix's `row_order` */
} sgb_part;

/* One thread's means to choose pivots. */
typedef struct sgb_choice_room {
    void *bytes;   /* the matrix's `choice_bytes` of them */
    uint64_t work; /* that the choices have taken */
} sgb_choice_room;

/* Sets the rule, and the tag, of the pivot that reduces a monomial. It may leave them. It runs on
 * any thread. */
typedef sgb_status sgb_pivot_choice(const void *state, sgb_choice_room *room, sgb_monomial monomial,
                                    sgb_multiple *pivot);

typedef struct sgb_symbolic {
    sgb_rules *rules;
    sgb_pivot_choice *choose; /* NULL takes the pivots from the basis */
    const void *chooser;
    size_t choice_bytes;
    bool is_one_part; /* it is not to be taken apart */

    sgb_key_table columns; /* numbered as they were met, until the matrix is closed */
    sgb_multiple *pivots;  /* one per column; a free column's has no rule */
    sgb_multiple *rows;
    sgb_footprint *footprints;
    size_t row_count, footprint_count;

    /* Once it is closed, each part's columns are consecutive, from the largest monomial down, and
     * `row_order` lists its rows in the order in which they were added. */
    bool is_closed;
    sgb_part *parts;
    size_t part_count;
    uint32_t *row_order;

    uint32_t blank_from,
        searched; /* columns: without a place in `pivots`; that have had their search */
    sgb_key_table
        footprint_names; /* of the footprints that may be shared: multiplier, then pattern */
    sgb_numbers named_footprints;
    sgb_numbers unfinished; /* footprints that want more columns, from `finished` on */
    size_t finished;
    struct sgb_slab *slab; /* the footprints' memory */
    uint64_t *key;
    sgb_factor *factors;
    size_t pivot_capacity, row_capacity, footprint_capacity;
} sgb_symbolic;

/* An empty matrix for monomials up to this degree. The rules make no other until it is cleared. */
sgb_status sgb_symbolic_init(sgb_symbolic *matrix, sgb_rules *rules, int64_t degree);
void sgb_symbolic_clear(sgb_symbolic *matrix);

/* Finds or adds a column. */
sgb_status sgb_symbolic_column(sgb_symbolic *matrix, sgb_monomial monomial, uint32_t *column);

/* A column's monomial, which is valid until the next call. */
static inline sgb_monomial sgb_column_monomial(const sgb_symbolic *matrix, uint32_t column)
{
    return sgb_unpack_monomial(&matrix->rules->packing, matrix->factors,
                               sgb_key_at(&matrix->columns, column));
}

/* Each adds the multiple of the rule that leads with this column. A row's rule may be SGB_ABSENT.
 */
sgb_status sgb_symbolic_add_row(sgb_symbolic *matrix, uint32_t column, uint32_t rule);
sgb_status sgb_symbolic_add_pivot(sgb_symbolic *matrix, uint32_t column, uint32_t rule);

/* Finds pivots for the columns that have none yet, until the matrix is closed or sgb_work_done has
 * reached the limit. */
sgb_status sgb_symbolic_close(sgb_symbolic *matrix, double work_limit);

/* The last stage of that: finds the parts, and renumbers the columns. */
sgb_status sgb_symbolic_arrange(sgb_symbolic *matrix);

static inline uint32_t sgb_multiple_length(const sgb_symbolic *matrix, sgb_multiple multiple)
{
    return multiple.rule != SGB_ABSENT ? matrix->rules->at[multiple.rule].length : 0;
}

/* The column of each term of its tail, or NULL if that is empty. */
static inline const uint32_t *sgb_multiple_tail(const sgb_symbolic *matrix, sgb_multiple multiple)
{
    return multiple.footprint != SGB_ABSENT ? matrix->footprints[multiple.footprint].columns : NULL;
}

#endif
