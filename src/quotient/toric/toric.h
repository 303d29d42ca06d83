/* The presentation k[S] = k[H] / T of a semigroup algebra, with one variable H_i per generator. */
#ifndef SGB_QUOTIENT_TORIC_TORIC_H
#define SGB_QUOTIENT_TORIC_TORIC_H

#include "quotient/toric/completion.h"
#include "semigroup/semigroup.h"
#include "system/system.h"

/* A system without polynomials, in variables named H1, H2, ... */
sgb_status sgb_system_init_generators(sgb_context *context, sgb_system *system,
                                      const sgb_semigroup *semigroup, const sgb_field *field);

/* An ordering of k[H] by the semigroup's weights, for which T is homogeneous. */
sgb_status sgb_order_init_weighted(sgb_context *context, sgb_order *order,
                                   const sgb_semigroup *semigroup);

/* Initialises `relations` to binomials that generate T, in those variables. There are
 * none if the generators are independent. The cost grows quickly with the number of generators
 * beyond the rank, so this is for a dozen or two and not for a fewnomial support. */
sgb_status sgb_toric_ideal(sgb_runtime *runtime, sgb_system *relations,
                           const sgb_semigroup *semigroup, const sgb_field *field);

/* The same computation, in turns. Set the first three members and leave the rest zero. It stays at
 * one address. */
typedef struct sgb_toric {
    sgb_runtime *runtime;
    const sgb_semigroup *semigroup;
    const sgb_field *field;

    bool done;
    sgb_system relations; /* the result; until then a lattice basis */
    double saved;         /* work that was granted, but too little to start on */
    sgb_order order;
    bool *units; /* per generator: whether it needs no further saturation */
    sgb_completion completion;
} sgb_toric;

sgb_status sgb_toric_advance(sgb_toric *toric, double work);

/* Keeps the first three members, so that it can start again. */
void sgb_toric_clear(sgb_toric *toric);

/* Appends the polynomials of `system`, which lies in the semigroup, to a system in the H_i. */
sgb_status sgb_append_in_generators(sgb_context *context, sgb_system *lifted,
                                    const sgb_semigroup *semigroup, const sgb_system *system);

#endif
