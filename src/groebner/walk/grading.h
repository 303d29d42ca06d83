/* What the walk and its planner know of a system: its groups and multidegrees, and from them the
 * dimensions that a generic system so graded would have. These guide and never certify. */
#ifndef SGB_GROEBNER_WALK_GRADING_H
#define SGB_GROEBNER_WALK_GRADING_H

#include "semigroup/groups.h"
#include "system/system.h"

/* With more groups even the first matrix would have millions of columns. */
enum {
    SGB_MAX_GROUPS = 20
};

typedef struct sgb_multidegree {
    uint32_t in[SGB_MAX_GROUPS];
} sgb_multidegree;

typedef struct sgb_degree_class {
    sgb_multidegree degree;
    size_t count; /* of polynomials */
} sgb_degree_class;

typedef struct sgb_grading {
    const sgb_system *system;
    sgb_groups groups;
    const char *obstacle; /* why the walk does not apply, or NULL; then nothing below is set */

    sgb_degree_class *classes;
    size_t class_count, class_capacity;
    uint32_t *class_of;    /* per polynomial */
    sgb_multidegree start; /* the least multidegree that holds every polynomial */
} sgb_grading;

/* With `one_group` the groups are not searched for: the grading is that of a dense system. */
sgb_status sgb_grading_init(sgb_context *context, sgb_grading *grading, const sgb_system *system,
                            bool one_group);
void sgb_grading_clear(sgb_grading *grading);

size_t sgb_grading_equations(const sgb_grading *grading);

/* The number of monomials in a multidegree. */
double sgb_grading_monomials(const sgb_grading *grading, const sgb_multidegree *degree);

/* A coefficient of the ring's Hilbert series times the product of 1 - t^degree over the inputs.
 * NaN if it has too many terms. */
double sgb_grading_series(const sgb_grading *grading, const sgb_multidegree *degree);

/* The multihomogeneous Bezout number of a square system; infinite if it is too costly. */
sgb_status sgb_grading_bezout(sgb_context *context, const sgb_grading *grading, double *bezout);

/* The degree in a group past which a regular system has nothing more to show (Macaulay's bound). */
uint64_t sgb_grading_ceiling(const sgb_grading *grading, uint32_t group);

#endif
