/* Classical F5: signature-based Groebner bases in the polynomial ring. */
#ifndef SGB_GROEBNER_CLASSICAL_F5_H
#define SGB_GROEBNER_CLASSICAL_F5_H

#include "groebner/run/runner.h"
#include "system/system.h"

struct sgb_engine_step;

/* All zeros asks for the complete basis in grevlex. */
typedef struct sgb_classical_options {
    const sgb_order *order; /* its first form, if positive, is what "degree" means */
    uint32_t max_degree;    /* leave out pairs above this degree; 0 for no limit */

    /* Gives up the promise of no reduction to zero on a homogeneous regular sequence. Keeping it
     * takes Faugere's order on signatures, which on dense ones can be a hundred times slower. */
    bool allow_zero_reductions;

    /* F5 to the end. A degree fall has no signature, so the system is made homogeneous first. */
    bool keep_signatures;

    /* Allows random combinations of rows. The result then generates an ideal within the input's,
     * and is the right basis except with a probability under 2^-64. */
    bool allow_random;

    bool direct; /* computes under `order` itself, even where the way through grevlex is safer */

    bool is_grevlex_basis; /* the input is one already, so the way through grevlex starts there */

    /* If not NULL, the few polynomials that the input is a basis of. A change of ordering may be
     * far cheaper from them, so it tries both. */
    const sgb_system *origin;

    /* If not NULL, it holds the system, and a turn ends with a `point` as soon as each of its
     * generators is known to be constant modulo the ideal. */
    const sgb_semigroup *semigroup;

    /* If not NULL, it is shown each matrix in echelon form, before its rows become rules. The run
     * then does without signatures. */
    sgb_status (*observe)(void *observer, const struct sgb_engine_step *step);
    void *observer;
} sgb_classical_options;

typedef enum sgb_classical_outcome {
    SGB_BASIS_COMPLETE,
    SGB_BASIS_TRUNCATED,
} sgb_classical_outcome;

/* A computation that can be set aside and taken up again. */
typedef struct sgb_classical {
    bool done;                     /* only sgb_classical_finish is left to call */
    sgb_classical_outcome outcome; /* once it is done */
    bool proved;                   /* nothing so far rests on a random choice */
    sgb_quotient point;            /* a relaxation of dimension 1, once it has a semigroup */
    sgb_classical_options options;
    struct sgb_engine *engine;
} sgb_classical;

/* Needs a system without negative exponents. What the options point to outlives the run. */
sgb_status sgb_classical_start(sgb_runtime *runtime, sgb_classical *run, const sgb_system *system,
                               const sgb_classical_options *options);
void sgb_classical_clear(sgb_classical *run);

/* Goes on until it is done, or has added about `work` to sgb_work_done. It may stop short before a
 * matrix that is dearer than that, and then saves the rest for the next call. */
sgb_status sgb_classical_advance(sgb_classical *run, double work);

/* A run that has started, as an entrant of a race. It offers its point, if it finds one. */
sgb_runner sgb_classical_runner(sgb_classical *run);

/* What such a run forecasts. Before its start the turn must also repay reading so many terms. */
sgb_forecast sgb_classical_forecast(size_t unread_terms);

/* Does what is left, and initialises `basis` to the reduced basis: monic, by increasing leading
 * monomial. It is 1 for the unit ideal, and empty for the zero ideal. */
sgb_status sgb_classical_finish(sgb_classical *run, sgb_system *basis);

/* Initialises `reduced` to the reduced basis, given any Groebner basis for that order. */
sgb_status sgb_interreduce(sgb_runtime *runtime, sgb_system *reduced, const sgb_system *basis,
                           const sgb_order *order);

/* Initialises `forms` to the normal forms of the polynomials modulo a Groebner basis, in their
 * order and without those that vanish, which it marks. A NULL order is grevlex. */
sgb_status sgb_classical_reduce(sgb_runtime *runtime, sgb_system *forms, bool *vanishes,
                                const sgb_system *polynomials, const sgb_system *basis,
                                const sgb_order *order);

/* The exact quotient by a complete reduced basis, if `finite` comes back true. Maps are computed
 * when they are asked for, so the basis, the order (NULL for grevlex) and `ring`, the polynomial
 * ring, outlive the quotient. */
sgb_status sgb_quotient_from_basis(sgb_runtime *runtime, sgb_quotient *quotient, bool *finite,
                                   const sgb_system *basis, const sgb_order *order,
                                   const sgb_semigroup *ring);

/* Whether a run that is done holds a complete basis, in its own order and variables, with a finite
 * quotient other than zero. */
bool sgb_classical_has_quotient(const sgb_classical *run);

/* That quotient, in place of sgb_classical_finish: it takes the basis over as it is stored. */
sgb_status sgb_quotient_from_run(sgb_quotient *quotient, sgb_classical *run,
                                 const sgb_semigroup *ring);

#endif
