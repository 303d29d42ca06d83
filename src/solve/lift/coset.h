/* A coset of a subgroup of the torus over a finite field, which may be far too large to list in
 * full. */
#ifndef SGB_SOLVE_LIFT_COSET_H
#define SGB_SOLVE_LIFT_COSET_H

#include "base/context.h"
#include "base/residue.h"

/* The subgroup has a triangular basis. Each of its elements, a symmetry, is 1 before its leading
 * variable, and takes that variable through all the values that the earlier ones leave it. */
typedef struct sgb_coset {
    const sgb_field *field;
    sgb_residue primitive; /* the base of logarithms; 0 until a symmetry needs it */
    uint32_t variables;
    sgb_residue *point;

    struct sgb_symmetry {
        uint32_t leader;
        uint64_t order;    /* of its leading coordinate */
        size_t begin, end; /* in `multipliers`; the leader's comes first */
    } * symmetries;
    struct sgb_multiplier {
        uint32_t variable;
        sgb_residue value;
    } * multipliers;
    size_t symmetry_count, symmetry_capacity, multiplier_count, multiplier_capacity;
} sgb_coset;

/* The single point (1, ..., 1). */
sgb_status sgb_coset_init(sgb_context *context, sgb_coset *coset, const sgb_field *field,
                          uint32_t variables);
void sgb_coset_clear(sgb_coset *coset);

/* Enlarges the subgroup by `count` elements that move only the `size` increasing `variables`, which
 * no earlier call named. Each is a row of logarithms to the base sgb_field_primitive, and is
 * destroyed. */
sgb_status sgb_coset_extend(sgb_context *context, sgb_coset *coset, const uint32_t *variables,
                            size_t size, uint64_t *logarithms, size_t count);

/* Allocates the lexicographically first points, at most `limit` of them, in order. */
sgb_status sgb_coset_list(sgb_context *context, sgb_coset *coset, size_t limit,
                          sgb_residue **points, size_t *count);

#endif
