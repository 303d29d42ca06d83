/* The seed of the random choices on which an answer may rest. */
#ifndef SGB_SYSTEM_SEED_H
#define SGB_SYSTEM_SEED_H

#include "system/system.h"

/* A one-way hash of `salt` and of the system's polynomials. So a run is repeatable, and yet nobody
 * can fix the choices first and then build an input on which they fail. */
uint64_t sgb_system_seed(const sgb_system *system, uint64_t salt);

#endif
