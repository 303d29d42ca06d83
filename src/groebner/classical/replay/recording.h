/* What a run of the classical engine did that was of use: of each matrix the rows that gave a new
 * rule and the pivots that they meet, and of each rule its monomials. It holds no coefficient. */
#ifndef SGB_GROEBNER_CLASSICAL_REPLAY_RECORDING_H
#define SGB_GROEBNER_CLASSICAL_REPLAY_RECORDING_H

#include "groebner/classical/engine.h"

typedef struct sgb_recorded_matrix {
    sgb_symbolic matrix; /* closed, and with no more than a substitution reads */
    uint32_t *tails;     /* the footprints' columns */
    uint32_t *monomials; /* of each free column */
    uint32_t first_rule; /* that it made; there is one for each row */
} sgb_recorded_matrix;

typedef struct sgb_recording {
    sgb_context *context;
    sgb_monomials monomials; /* the input's come first */
    sgb_recorded_matrix *matrices;
    size_t matrix_count, matrix_capacity;

    sgb_rule *rules; /* the input's come first; none has weights */
    sgb_tail_pattern *patterns;
    uint32_t rule_count, pattern_count;
    size_t weight_count; /* of all rules */
    sgb_numbers basis;   /* the rules that are a minimal basis in the end */
} sgb_recording;

/* Computes a basis in grevlex and records how, unless that takes more than about `work`. */
sgb_status sgb_record_classical(sgb_runtime *runtime, sgb_recording *recording, bool *done,
                                const sgb_system *system, double work);
void sgb_recording_clear(sgb_recording *recording);

#endif
