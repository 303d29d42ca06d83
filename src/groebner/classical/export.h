/* The reduced basis, as a system. */
#ifndef SGB_GROEBNER_CLASSICAL_EXPORT_H
#define SGB_GROEBNER_CLASSICAL_EXPORT_H

#include "groebner/classical/rules/rules.h"
#include "system/system.h"

/* Appends the basis to `system`, reduced and by increasing lead. It uses the rules up. */
sgb_status sgb_export_basis(sgb_rules *rules, sgb_system *system);

/* Appends the listed rules as they are. If it is to
 * `discard` them, each rule's weights are freed as soon as it is written. */
sgb_status sgb_export_rules(sgb_rules *rules, sgb_system *system, const sgb_numbers *listed,
                            bool discard);

/* Only reduces the tails of the basis, and lists it by increasing lead. */
sgb_status sgb_reduce_basis(sgb_rules *rules, sgb_numbers *basis);

#endif
