/* Where a walk stands: one multidegree of the quotient, and what it carries along. */
#ifndef SGB_GROEBNER_WALK_POSITION_H
#define SGB_GROEBNER_WALK_POSITION_H

#include "groebner/walk/grading/grading.h"
#include "groebner/walk/module/step.h"

/* The maps into the position by the variables of a group that is not being walked, side by side.
 * Their rows span the degree one step back in that group. */
typedef struct sgb_side {
    sgb_matrix maps; /* `field` is NULL if the group is not carried */

    /* Per variable of the walked group, or NULL for all: how many of the last rows have no later
     * variable, and so need multiplying by this one. */
    uint32_t *reach;
} sgb_side;

typedef struct sgb_walk_position {
    const sgb_grading *grading;
    sgb_multidegree degree;
    uint32_t group;         /* being walked */
    sgb_module module;      /* over that group's variables; its top stage is the position */
    uint32_t *variables;    /* which of the system's each of those is, but for h */
    sgb_matrix coordinates; /* of 1 and of each variable, homogenised */
    sgb_side sides[SGB_MAX_GROUPS];
    struct sgb_walk_start *start; /* NULL once the grading's first multidegree is reached */
} sgb_walk_position;

/* A set of groups, one bit each. */
typedef uint32_t sgb_group_set;

/* Stands before degree 0. Its first steps, in `group`, go to the grading's first multidegree. The
 * walk can later turn only to the `carried` groups, of which a refined grading has none. The
 * position stays at one address. */
sgb_status sgb_walk_position_init(sgb_runtime *runtime, sgb_walk_position *position,
                                  const sgb_grading *grading, uint32_t group,
                                  sgb_group_set carried);
void sgb_walk_position_clear(sgb_walk_position *position);

static inline size_t sgb_walk_position_dimension(const sgb_walk_position *position)
{
    return sgb_module_top(&position->module)->dimension;
}

/* Initialises the module and its variables for the position's group, the heaviest first. */
sgb_status sgb_walk_position_init_module(sgb_context *context, sgb_walk_position *position);

/* What `model` expects of the step into the position's degree, before it is taken. Once the
 * series has failed, the cost supposes that the dimension stays as it is. */
sgb_expectation sgb_walk_position_expect(const sgb_walk_position *position,
                                         const sgb_grading *model, bool is_trusted);

/* Opens the next step in the walked group, with the dimensions that `model` predicts. */
sgb_status sgb_walk_position_begin_step(sgb_runtime *runtime, sgb_walk_position *position,
                                        const sgb_grading *model, sgb_guide *guide);

/* Works on the open step until it ends, or the guide makes it wait. */
sgb_status sgb_walk_position_advance(sgb_runtime *runtime, sgb_walk_position *position,
                                     sgb_guide *guide);

/* The same two for the first steps, and their end. */
sgb_status sgb_start_begin_step(struct sgb_walk_start *self, sgb_guide *guide);
sgb_status sgb_start_advance(struct sgb_walk_start *self, sgb_guide *guide);
void sgb_start_free(struct sgb_walk_start *self);

/* Changes the walked group, and goes on carrying the old one if `carry` is set. */
sgb_status sgb_walk_position_turn(sgb_runtime *runtime, sgb_walk_position *position, uint32_t group,
                                  bool carry);

/* The map into the position by a variable of a carried group. */
sgb_matrix sgb_walk_position_side_map(const sgb_walk_position *position, uint32_t group,
                                      uint32_t variable);

#endif
