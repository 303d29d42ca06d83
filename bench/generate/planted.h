/* Equations around a planted point: the constant of each makes it vanish there (section 7 of the
 * paper). */
#ifndef SGB_BENCH_GENERATE_PLANTED_H
#define SGB_BENCH_GENERATE_PLANTED_H

#include "bench/generate/families.h"

static inline sgb_residue sgb_draw(sgb_generator *generator)
{
    return sgb_random_below(&generator->random, generator->prime);
}

/* Allocates `count` uniform residues. */
sgb_status sgb_draw_residues(sgb_generator *generator, sgb_residue **residues, size_t count);

/* Draws the planted point, anywhere or without zero coordinates, once the system is started. */
sgb_status sgb_plant(sgb_generator *generator);
sgb_status sgb_plant_in_torus(sgb_generator *generator);

/* Adds a term other than the constant to the current equation. */
sgb_status sgb_planted_term(sgb_generator *generator, sgb_monomial monomial,
                            sgb_residue coefficient);

/* Ends the equation with its constant. */
sgb_status sgb_planted_end(sgb_generator *generator);

/* Adds equations with a uniform coefficient for each monomial of a support that leaves out 1. */
sgb_status sgb_planted_equations(sgb_generator *generator, const sgb_monomials *support,
                                 uint32_t equations);

#endif
