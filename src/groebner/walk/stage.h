/* One degree of the quotient, with the maps that multiply into it from the degree before by the
 * variables x_0, ..., x_(k-1) of one group. The last of them is the homogenising variable h.
 *
 * The degree is spanned by its columns: the products t x_j, for t below reach[j] in the previous
 * staircase, ordered by j and then t. Relations turn some into leading columns; the others are the
 * staircase, which is therefore sorted by last variable. */
#ifndef SGB_GROEBNER_WALK_STAGE_H
#define SGB_GROEBNER_WALK_STAGE_H

#include "linalg/echelon.h"
#include "linalg/product.h"

/* Columns by variable: those of x_j are parents[first[j]] to parents[first[j + 1] - 1], times x_j.
 */
typedef struct sgb_columns {
    uint32_t *first;
    uint32_t *parents;
} sgb_columns;

static inline size_t sgb_columns_of(const sgb_columns *columns, uint32_t variable)
{
    return columns->first[variable + 1] - columns->first[variable];
}

typedef struct sgb_stage {
    uint32_t variables;
    size_t source; /* the dimension of the previous degree */
    size_t dimension;
    sgb_columns staircase, leading;
    sgb_matrix image; /* the leading columns in terms of the staircase */

    /* Maps are computed on demand, from the last variable down: those from `filled` on exist.
     * The stage owns the previous one for as long as it may need its maps. */
    sgb_matrix *maps;
    uint32_t filled;
    struct sgb_stage *previous;
} sgb_stage;

/* A stage without relations or maps. *stage is to be freed whether or not this succeeds. */
sgb_status sgb_stage_new(sgb_runtime *runtime, sgb_stage **stage, uint32_t variables, size_t source,
                         const uint32_t *reach);
void sgb_stage_free(sgb_stage *stage);

/* Divides by relations among the staircase, and takes the echelon form's image. */
sgb_status sgb_stage_divide(sgb_runtime *runtime, sgb_stage *stage, sgb_echelon *relations);

/* Computes the maps of the variables from `variable` on. */
sgb_status sgb_stage_fill(sgb_runtime *runtime, sgb_stage *stage, uint32_t variable);

/* Adds to `target`, or subtracts from it, the rows of `vectors` times a variable. */
sgb_status sgb_stage_multiply(sgb_runtime *runtime, sgb_matrix target, sgb_update update,
                              sgb_matrix vectors, sgb_stage *stage, uint32_t variable);

#endif
