/* The interface of every algorithm: an object that is advanced by some work, and that says what it
 * expects of its next step. All work is in the unit of sgb_work_done. */
#ifndef SGB_GROEBNER_RUN_RUNNER_H
#define SGB_GROEBNER_RUN_RUNNER_H

#include "quotient/quotient.h"

/* Multiplying and looking up a monomial takes as long as about this many multiply-adds. */
enum {
    SGB_MONOMIAL_COST = 3000
};

typedef struct sgb_forecast {
    double work;       /* of the next step, judged from what has been observed so far */
    bool is_divisible; /* a turn of any greater length is used in full, or saved for the next */
    bool has_missed; /* a dimension has exceeded its prediction, or the predicted end has passed */
} sgb_forecast;

/* What a turn has brought. All zeros means that the algorithm is still running. */
typedef struct sgb_yield {
    /* A relaxation, if it has a semigroup. It may refer to the algorithm's state, so the caller
     * clears it before the next turn. The algorithm goes on from there if it gets another. */
    sgb_quotient relaxation;
    bool is_done; /* the algorithm has ended by itself, and its state holds the result */
} sgb_yield;

typedef struct sgb_runner {
    /* Takes the step that was forecast. It stops short of any further cost that would pass `work`,
     * and forecasts that next. An algorithm that gives up fails with SGB_LIMIT, and says why. */
    sgb_status (*advance)(void *state, double work, sgb_yield *yield);
    sgb_forecast (*forecast)(const void *state);
    void (*release)(void *state);
    void *state; /* NULL if there is no run */
} sgb_runner;

static inline void sgb_runner_clear(sgb_runner *run)
{
    if (run->state != NULL) {
        run->release(run->state);
    }
    *run = (sgb_runner){0};
}

#endif
