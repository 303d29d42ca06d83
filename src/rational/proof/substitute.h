/* Substituting a parametrisation into a system over Q, exactly. */
#ifndef SGB_RATIONAL_PROOF_SUBSTITUTE_H
#define SGB_RATIONAL_PROOF_SUBSTITUTE_H

#include "rational/answer.h"
#include "runtime/runtime.h"

/* Both need a system without negative exponents. This is about the work of the other. */
double sgb_substitution_cost(const sgb_system *system,
                             const sgb_rational_parametrization *parametrization);

/* Whether each root of the eliminant gives a solution at which the form equals that root. */
sgb_status sgb_parametrization_solves(sgb_runtime *runtime, const sgb_system *system,
                                      const sgb_rational_parametrization *parametrization,
                                      bool *solves);

#endif
