/* A coset of a subgroup of (GF(p)*)^n, which may be far too large to list in full. */
#ifndef SGB_SOLVE_LIFT_COSET_H
#define SGB_SOLVE_LIFT_COSET_H

#include <flint/nmod.h>

#include "base/context.h"
#include "base/residue.h"

/* Discrete logarithms. All zeros is a table that is built when the first one is taken. */
typedef struct sgb_logarithms {
    sgb_residue primitive; /* their base; 0 until then */
    nmod_discrete_log_pohlig_hellman_t tables;
} sgb_logarithms;

uint32_t sgb_logarithm(sgb_logarithms *table, sgb_residue value, uint32_t prime);
void sgb_logarithms_clear(sgb_logarithms *table);

/* The subgroup has a triangular basis. Each of its elements, a symmetry, is 1 before its leading
 * variable, and takes that variable through all the values that the earlier ones leave it. */
typedef struct sgb_coset {
    uint32_t prime;
    uint32_t variables;
    sgb_residue *point;

    struct sgb_symmetry {
        uint32_t leader;
        uint32_t order;    /* of its leading coordinate */
        size_t begin, end; /* in `multipliers`; the leader's comes first */
    } * symmetries;
    struct sgb_multiplier {
        uint32_t variable, value;
    } * multipliers;
    size_t symmetry_count, symmetry_capacity, multiplier_count, multiplier_capacity;
} sgb_coset;

/* The single point (1, ..., 1). */
sgb_status sgb_coset_init(sgb_context *context, sgb_coset *coset, uint32_t prime,
                          uint32_t variables);
void sgb_coset_clear(sgb_coset *coset);

/* Enlarges the subgroup by `count` elements that move only the `size` increasing `variables`, which
 * no earlier call named. Each is a row of logarithms to the base `primitive`, and is destroyed. */
sgb_status sgb_coset_extend(sgb_context *context, sgb_coset *coset, const uint32_t *variables,
                            size_t size, uint32_t *logarithms, size_t count, sgb_residue primitive);

/* Allocates the lexicographically first points, at most `limit` of them, in order. */
sgb_status sgb_coset_list(sgb_context *context, sgb_coset *coset, size_t limit, uint32_t **points,
                          size_t *count);

#endif
