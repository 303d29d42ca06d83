/* Repeating a recorded run on other coefficients, in any field. There are no pairs, no symbolic
 * preprocessing and no reductions to zero. */
#ifndef SGB_GROEBNER_CLASSICAL_REPLAY_REPLAY_H
#define SGB_GROEBNER_CLASSICAL_REPLAY_REPLAY_H

#include "groebner/classical/replay/recording.h"

/* The system differs from the recorded one only in its prime and its coefficients. If every rule
 * `fits` the monomials that it had, `basis` is initialised to polynomials of the system's ideal
 * with the leads of the recorded basis. Their tails are not reduced, and nothing shows that they
 * are a basis again. Any number of threads may share the recording. */
sgb_status sgb_replay_classical(sgb_runtime *runtime, sgb_system *basis, bool *fits,
                                const sgb_recording *recording, const sgb_system *system);

#endif
