/* A grading of the polynomial ring by groups of variables, the multidegrees of a system in it, and
 * from them the dimensions that a generic system so graded would have. These guide and never
 * certify.
 *
 * Each group has a homogenising variable. In a plain grading a variable has degree 1 in its own
 * group and 0 in the others. A refined one counts the degree in one group differently: that group's
 * variables have weights, and those of the other groups have shifts. */
#ifndef SGB_GROEBNER_WALK_GRADING_GRADING_H
#define SGB_GROEBNER_WALK_GRADING_GRADING_H

#include <flint/fmpz.h>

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

    uint32_t *weights; /* per variable, its degree in the refined group; NULL in a plain grading */
    uint32_t refined;
    uint32_t shifts[SGB_MAX_GROUPS]; /* the same for the other groups' homogenising variables */
    double *counts;                  /* of the monomials in each multidegree, if it is refined */
    double *dual_counts;             /* the same for the top cohomology of a second group */
    size_t dual_lines;
    size_t count_length; /* how many degrees of the refined group they cover */

    sgb_degree_class *classes;
    size_t class_count, class_capacity;
    uint32_t *class_of;    /* per polynomial */
    sgb_multidegree start; /* where every polynomial and every variable has been met */
} sgb_grading;

typedef enum sgb_partition {
    SGB_SMALLEST_PRODUCT, /* of simplices around the support */
    SGB_ONE_GROUP,        /* as for a dense system */
    SGB_LINEAR_GROUP,     /* group 1 is variables that occur only linearly, and group 0 the rest */
} sgb_partition;

/* A plain grading. */
sgb_status sgb_grading_init(sgb_context *context, sgb_grading *grading, const sgb_system *system,
                            sgb_partition partition);
void sgb_grading_clear(sgb_grading *grading);

/* Finds the multidegrees again after the weights or shifts have changed. They may be an obstacle.
 */
sgb_status sgb_grading_update(sgb_context *context, sgb_grading *grading);

static inline uint32_t sgb_grading_weight(const sgb_grading *grading, uint32_t variable)
{
    return grading->weights != NULL ? grading->weights[variable] : 1;
}

/* The largest weight in the refined group, or 1. */
uint32_t sgb_grading_heaviest(const sgb_grading *grading);

/* The degree in `group` of a monomial that is homogenised to `degree` in the other groups. In a
 * refined grading that is the refined group. */
uint64_t sgb_grading_degree(const sgb_grading *grading, sgb_monomial monomial, uint32_t group,
                            const sgb_multidegree *degree);

size_t sgb_grading_equations(const sgb_grading *grading);

/* The number of monomials in a multidegree. In a refined grading it is NaN beyond the ceiling. */
double sgb_grading_monomials(const sgb_grading *grading, const sgb_multidegree *degree);

/* How many terms the system would have if each polynomial filled its multidegree. */
double sgb_grading_room(const sgb_grading *grading);

/* A coefficient of the ring's Hilbert series times the product of 1 - t^degree over the inputs.
 * With a linear group and one other it also counts the determinantal syzygies. NaN if it has too
 * many terms. */
double sgb_grading_series(const sgb_grading *grading, const sgb_multidegree *degree);

/* The Bezout number of a square system; negative if it is too costly or does not exist. */
sgb_status sgb_grading_bezout(sgb_context *context, const sgb_grading *grading, fmpz_t bezout);

/* The degree in a group past which a regular system has nothing more to show (Macaulay's bound). */
uint64_t sgb_grading_ceiling(const sgb_grading *grading, uint32_t group);

#endif
