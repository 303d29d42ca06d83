/* Substituting a parametrisation into a system over Q, exactly. */
#ifndef SGB_SOLVE_RATIONAL_PROOF_SUBSTITUTE_H
#define SGB_SOLVE_RATIONAL_PROOF_SUBSTITUTE_H

#include "runtime/runtime.h"
#include "solve/rational/answer.h"

/* Both need a system without negative exponents. This is about the work of the other. */
double sgb_substitution_cost(const sgb_system *system,
                             const sgb_rational_parametrization *parametrization);

/* Whether each root of the eliminant gives a solution at which the form equals that root. */
sgb_status sgb_parametrization_solves(sgb_runtime *runtime, const sgb_system *system,
                                      const sgb_rational_parametrization *parametrization,
                                      bool *solves);

#endif
