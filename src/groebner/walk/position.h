/* Where a walk stands: one multidegree of the quotient, and what it carries along. */
#ifndef SGB_GROEBNER_WALK_POSITION_H
#define SGB_GROEBNER_WALK_POSITION_H

#include "groebner/walk/grading.h"
#include "groebner/walk/stage.h"

/* The maps into the position by the variables of a group that is not being walked, side by side.
 * Their rows span the degree one step back in that group. */
typedef struct sgb_side {
    sgb_matrix maps; /* `field` is NULL if the group is not carried */

    /* Per variable of the walked group, or NULL for all: how many of the last rows have no later
     * variable, and so need multiplying by this one. */
    uint32_t *reach;
} sgb_side;

typedef struct sgb_position {
    const sgb_grading *grading;
    sgb_multidegree degree;
    uint32_t group; /* being walked */
    sgb_stage *stage;
    sgb_matrix coordinates; /* of 1 and of each variable, homogenised */
    sgb_side sides[SGB_MAX_GROUPS];
} sgb_position;

/* A set of groups, one bit each. */
typedef uint32_t sgb_group_set;

/* Starts from the whole Macaulay matrix of the grading's first multidegree, about to walk `group`.
 * It can later turn only to the `carried` groups. Fills the sizes in `record`. */
sgb_status sgb_position_start(sgb_runtime *runtime, sgb_position *position,
                              const sgb_grading *grading, uint32_t group, sgb_group_set carried,
                              sgb_step *record);
void sgb_position_clear(sgb_position *position);

/* One step in the walked group. */
sgb_status sgb_position_advance(sgb_runtime *runtime, sgb_position *position, sgb_step *record);

/* Changes the walked group, and goes on carrying the old one if `carry` is set. */
sgb_status sgb_position_turn(sgb_runtime *runtime, sgb_position *position, uint32_t group,
                             bool carry);

/* The map of a group's variable into the position. For the walked group it must have been filled.
 */
sgb_matrix sgb_position_map(const sgb_position *position, uint32_t group, uint32_t variable);

#endif
