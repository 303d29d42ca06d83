/* Solving many systems that differ only in their coefficients. */
#ifndef SGB_API_MANY_H
#define SGB_API_MANY_H

#include "api/compute.h"

/* Fills the result's fates. It fails only if the whole job does, as when its time is up. */
sgb_status sgb_solve_many(sgb_runtime *runtime, sgb_result *result, const sgb_statement *statement,
                          const sgb_coefficients *coefficients, sgb_options options,
                          const sgb_ideal_options *ideal);

#endif
