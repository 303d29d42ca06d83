/* The presentation k[S] = k[H] / T of a semigroup algebra, with one variable H_i per generator. */
#ifndef SGB_GROEBNER_TORIC_TORIC_H
#define SGB_GROEBNER_TORIC_TORIC_H

#include "runtime/runtime.h"
#include "semigroup/semigroup.h"
#include "system/system.h"

/* A system without polynomials, in variables named H1, H2, ... */
sgb_status sgb_system_init_generators(sgb_context *context, sgb_system *system,
                                      const sgb_semigroup *semigroup, uint32_t prime);

/* Initialises `relations` to binomials that generate T, in those variables. There are
 * none if the generators are independent. The cost grows quickly with the number of generators
 * beyond the rank, so this is for a dozen or two and not for a fewnomial support. */
sgb_status sgb_toric_ideal(sgb_runtime *runtime, sgb_system *relations,
                           const sgb_semigroup *semigroup, uint32_t prime);

/* Appends the polynomials of `system`, which lies in the semigroup, to a system in the H_i. */
sgb_status sgb_append_in_generators(sgb_context *context, sgb_system *lifted,
                                    const sgb_semigroup *semigroup, const sgb_system *system);

#endif
