/* Equations around a planted point: the constant of each makes it vanish there (section 7 of the
 * paper). */
#ifndef SGB_BENCH_GENERATE_PLANTED_H
#define SGB_BENCH_GENERATE_PLANTED_H

#include "bench/generate/families.h"

/* A uniform residue; over Q, an integer of one or two digits that is not zero. */
sgb_residue sgb_draw(sgb_generator *generator);

/* Allocates `count` uniform residues. */
sgb_status sgb_draw_residues(sgb_generator *generator, sgb_residue **residues, size_t count);

/* Draws the planted point, anywhere or without zero coordinates, once the system is started.
 * Over Q its coordinates are 1 and -1. */
sgb_status sgb_plant(sgb_generator *generator);
sgb_status sgb_plant_in_torus(sgb_generator *generator);

/* As sgb_plant, but draws only the first `count` coordinates, and leaves the others to the caller.
 */
sgb_status sgb_plant_first(sgb_generator *generator, uint32_t count);

/* Adds a term other than the constant to the current equation. */
sgb_status sgb_planted_term(sgb_generator *generator, sgb_monomial monomial,
                            sgb_residue coefficient);

/* Ends the equation with its constant. */
sgb_status sgb_planted_end(sgb_generator *generator);

/* Adds equations with a uniform coefficient for each monomial of a support that leaves out 1.
 * Over Q their constants are drawn too, unless there are more equations than variables. */
sgb_status sgb_planted_equations(sgb_generator *generator, const sgb_monomials *support,
                                 uint32_t equations);

#endif
