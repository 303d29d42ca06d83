/* The groups of variables in which a support is multihomogeneous (section 6). */
#ifndef SGB_SEMIGROUP_GROUPS_H
#define SGB_SEMIGROUP_GROUPS_H

#include "semigroup/monomials.h"

/* A small product of scaled simplices that holds the support. */
typedef struct sgb_groups {
    uint32_t variables;
    uint32_t count;
    uint32_t *group_of; /* per variable */
    uint32_t *sizes;    /* per group: its number of variables */
    uint32_t *degrees; /* per group: the support's degree in it; 0 for variables that never occur */
} sgb_groups;

/* Needs a support without negative exponents. */
sgb_status sgb_groups_find(sgb_context *context, sgb_groups *groups, uint32_t variables,
                           const sgb_monomials *support);
void sgb_groups_clear(sgb_groups *groups);

/* The number of monomials of at most this degree in so many variables. */
double sgb_simplex_point_count(uint64_t variables, uint64_t degree);

/* The number of lattice points in the product. The support is all of it if the counts agree. */
double sgb_groups_point_count(const sgb_groups *groups);

/* The same for its vertices, and whether a monomial inside the product is one. */
double sgb_groups_vertex_count(const sgb_groups *groups);
bool sgb_groups_has_vertex(const sgb_groups *groups, sgb_monomial monomial);

/* A monomial's degree in the variables of one group. It has no negative exponent. */
uint64_t sgb_group_degree(const sgb_groups *groups, sgb_monomial monomial, uint32_t group);

#endif
