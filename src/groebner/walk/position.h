/* Where a walk stands: one multidegree of the quotient, and what it carries along. */
#ifndef SGB_GROEBNER_WALK_POSITION_H
#define SGB_GROEBNER_WALK_POSITION_H

#include "groebner/walk/grading.h"
#include "groebner/walk/stage.h"

/* The maps into the position by the variables of a block that is not being walked, side by side.
 * Their rows span the degree one step back in that block. */
typedef struct sgb_side {
    sgb_matrix maps; /* `field` is NULL if the block is not carried */

    /* Per variable of the walked block, or NULL for all: how many of the last rows have no later
     * variable, and so need multiplying by this one. */
    uint32_t *reach;
} sgb_side;

typedef struct sgb_position {
    const sgb_grading *grading;
    sgb_multidegree degree;
    uint32_t block; /* being walked */
    sgb_stage *stage;
    sgb_matrix coordinates; /* of 1 and of each variable, homogenised */
    sgb_side sides[SGB_MAX_BLOCKS];
} sgb_position;

/* A set of blocks, one bit each. */
typedef uint32_t sgb_block_set;

/* Starts from the whole Macaulay matrix of the grading's first multidegree, about to walk `block`.
 * It can later turn only to the `carried` blocks. Fills the sizes in `record`. */
sgb_status sgb_position_start(sgb_runtime *runtime, sgb_position *position,
                              const sgb_grading *grading, uint32_t block, sgb_block_set carried,
                              sgb_step *record);
void sgb_position_clear(sgb_position *position);

/* One step in the walked block. */
sgb_status sgb_position_advance(sgb_runtime *runtime, sgb_position *position, sgb_step *record);

/* Changes the walked block, and goes on carrying the old one if `carry` is set. */
sgb_status sgb_position_turn(sgb_runtime *runtime, sgb_position *position, uint32_t block,
                             bool carry);

/* The map of a block's variable into the position. For the walked block it must have been filled.
 */
sgb_matrix sgb_position_map(const sgb_position *position, uint32_t block, uint32_t variable);

#endif
