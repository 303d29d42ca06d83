/* With pivots [A B] and rows [C D], where A is triangular, the remainders are D - C A^-1 B. That is
 * a sparse triangular solve with many right-hand sides, from either end:
 *
 * - by rows, C A^-1 first. Each row has a lane, and each column collects the pivots that meet it.
 * - by columns, A^-1 B first. Each free column has a lane, and each pivot collects its tail.
 *
 * Either way there are nodes, each a vector of lanes that starts from a few seeds and adds a
 * combination of earlier nodes. The pivots' nodes come first, and the others are the answer. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_SUBSTITUTION_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_SUBSTITUTION_H

#include "groebner/classical/matrix/reduce.h"
#include "kernels/combine.h"
#include "runtime/scheduler.h"

typedef struct sgb_substitution {
    const sgb_symbolic *matrix;
    const sgb_field *field;
    sgb_remainders *remainders;
    bool by_rows;
    size_t pivot_count, free_count, node_count;
    size_t lane_count, lanes_per_task;

    uint32_t *nodes;         /* of each column; by columns, a free one has node_count + its lane */
    uint32_t *pivots_before; /* how many pivots stand before each position */
    uint32_t longest;        /* of the tails */

    /* Node i adds the nodes sources[starts[i] .. starts[i + 1]), which increase. */
    size_t *starts;
    uint32_t *sources;
    unsigned char *coefficients;
} sgb_substitution;

/* An sgb_task on a substitution: computes one run of `lanes_per_task` lanes into the remainders. */
sgb_status sgb_substitution_panel(void *argument, size_t index, sgb_worker *worker);

static inline const void *sgb_multiple_coefficients(const sgb_symbolic *matrix,
                                                    sgb_multiple multiple)
{
    return multiple.rule != SGB_ABSENT ? matrix->rules->at[multiple.rule].coefficients : NULL;
}

static inline uint32_t sgb_lead_coefficient(const sgb_substitution *plan, sgb_multiple row)
{
    return row.rule != SGB_ABSENT ? plan->field->prime - 1 : 1;
}

static inline size_t sgb_padded_lanes(size_t lanes)
{
    return (lanes + SGB_COMBINE_STRIP - 1) / SGB_COMBINE_STRIP * SGB_COMBINE_STRIP;
}

/* By columns, walks through what the nodes stand for: the pivots before `position`, from the
 * smallest, and then the rows. */
typedef struct sgb_node_cursor {
    size_t position, row;
} sgb_node_cursor;

static inline sgb_multiple sgb_next_multiple(const sgb_symbolic *matrix, sgb_node_cursor *cursor)
{
    while (cursor->position > 0) {
        const sgb_multiple pivot = matrix->pivots[matrix->sorted[--cursor->position]];
        if (pivot.rule != SGB_ABSENT) {
            return pivot;
        }
    }
    return matrix->rows[cursor->row++];
}

#endif
