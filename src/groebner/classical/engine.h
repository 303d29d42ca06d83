/* The loop of classical F5, and the reduced basis that it leaves. */
#ifndef SGB_GROEBNER_CLASSICAL_ENGINE_H
#define SGB_GROEBNER_CLASSICAL_ENGINE_H

#include "groebner/classical/f5.h"
#include "groebner/classical/pairs.h"
#include "groebner/classical/signatures.h"

typedef struct sgb_engine {
    sgb_rules rules;
    sgb_system ring; /* the input's prime and names */
    bool is_detour;  /* the rules are in grevlex, on the way to another order */

    sgb_pairs pairs;
    sgb_signatures signatures;
    bool is_signed;
    int64_t fertile_degree;    /* of the last matrix, if it was cut short and gave falls; else 0 */
    const sgb_stop_test *stop; /* NULL once it has declined */
} sgb_engine;

/* Starts from the engine's rules, whose basis is empty. */
sgb_status sgb_engine_start(sgb_classical *run);
void sgb_engine_clear(sgb_engine *state);

/* Appends the basis to `system`, reduced and by increasing lead. */
sgb_status sgb_export_basis(sgb_rules *rules, sgb_system *system);

#endif
