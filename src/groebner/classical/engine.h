/* The loop of classical F5, and the reduced basis that it leaves. */
#ifndef SGB_GROEBNER_CLASSICAL_ENGINE_H
#define SGB_GROEBNER_CLASSICAL_ENGINE_H

#include "groebner/classical/f5.h"
#include "groebner/classical/rules/rules.h"

/* Makes the basis, which is empty, a Groebner basis of the rules. Ignores options->order. */
sgb_status sgb_complete_basis(sgb_rules *rules, sgb_classical_outcome *outcome,
                              const sgb_classical_options *options);

/* Appends the basis to `system`, reduced and by increasing lead. */
sgb_status sgb_export_basis(sgb_rules *rules, sgb_system *system);

#endif
