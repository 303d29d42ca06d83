/* The loop of the classical engine: one matrix after another, until no pair is left. */
#ifndef SGB_GROEBNER_CLASSICAL_ENGINE_H
#define SGB_GROEBNER_CLASSICAL_ENGINE_H

#include "groebner/classical/f5.h"
#include "groebner/classical/matrix/eliminate.h"
#include "groebner/classical/pairs.h"
#include "groebner/classical/signatures/signatures.h"

/* One matrix, from its rows to its echelon form. All zeros is none. */
typedef struct sgb_engine_step {
    int64_t degree;
    bool is_signed; /* its rows are reduced in the order of their signatures */
    sgb_symbolic matrix;
    sgb_elimination elimination;
    double seconds;
} sgb_engine_step;

typedef struct sgb_engine {
    sgb_rules rules;
    sgb_system ring;     /* the input's field and names */
    bool is_detour;      /* the rules are in grevlex, on the way to another order */
    bool is_homogenised; /* they have one variable more than the input, which stands for 1 */

    sgb_pairs pairs;
    sgb_signatures signatures;
    bool is_signed, keeps_signatures;
    bool is_overdetermined;
    size_t falls;        /* rules of the basis that the homogenising variable divides */
    int64_t last_degree; /* of the last matrix without signatures, and its limit */
    size_t row_limit;
    int64_t fertile_degree; /* of the last matrix, if it was cut short and gave falls; else 0 */
    bool has_found_point;
    sgb_random random;

    sgb_engine_step step;
    double savings; /* work that was allowed, and was too little for the next round */
} sgb_engine;

/* Starts from the engine's rules, whose basis is empty. */
sgb_status sgb_engine_start(sgb_classical *run);
void sgb_engine_clear(sgb_engine *state);

/* Adds to `falls` those among the rules from `first` on, which are homogenised. */
void sgb_engine_count_falls(sgb_engine *state, uint32_t first);

/* Between two steps, makes generators of the falls, and takes the basis and the signatures back to
 * the lowest of their degrees. */
sgb_status sgb_engine_use_falls(sgb_engine *state);

/* Whether the basis so far shows that 1 is in the input's ideal. */
bool sgb_engine_has_unit(const sgb_engine *state);

/* Initialises `point` to the one relaxation that the semigroup's generators allow, if they are
 * constants modulo the basis so far, which has reached this degree. It does so only once. */
sgb_status sgb_engine_find_point(sgb_engine *state, sgb_quotient *point,
                                 const sgb_semigroup *semigroup, int64_t degree);

#endif
