/* What steers the steps of a walk: the Hilbert series while it comes true, and the turn. */
#ifndef SGB_GROEBNER_WALK_MODULE_GUIDE_H
#define SGB_GROEBNER_WALK_MODULE_GUIDE_H

#include "groebner/run/runner.h"

typedef struct sgb_guide {
    const char *method;  /* names the steps in the journal */
    uint32_t max_degree; /* 0 for no limit */
    bool is_trusted;     /* every prediction so far has come true */
    bool missed;         /* as in sgb_forecast */
    double tolerance;    /* the share by which a dimension must be too high to be a miss */

    /* Of the step under way. No more rows are written once the dimension is exactly the target. If
     * the true one is lower, relations are left out and the stage is a relaxation. */
    double predicted;
    size_t target;
    bool expects_target; /* it is the prediction, and not merely low enough to stop at */
    double foreseen;     /* what has been forecast of its cost, less the batches so far */
    sgb_step record;

    /* A step can be set aside before it starts, and before each batch of rows. */
    bool is_open;           /* it has begun and not ended */
    bool is_extended;       /* its stage has been added to the module */
    size_t written, useful; /* its rows so far, and those up to the last that was not zero */
    double wanted;          /* the work that it waits for; 0 while it runs */
    double allowed;         /* what is left of the turn */
    double resumed;         /* on sgb_clock */
} sgb_guide;

typedef struct sgb_expectation {
    uint32_t degree;  /* for the journal and the limit */
    double cost;      /* of the step */
    double dimension; /* NaN if it is not predicted */
    size_t inputs;    /* rows that are imposed after the step, whatever the target */
    bool may_end;     /* dimension 1 is enough, since no generator or input is still to come */
} sgb_expectation;

/* Opens a step, which waits for its cost. Fails with SGB_LIMIT beyond the maximal degree. */
sgb_status sgb_guide_begin(sgb_runtime *runtime, sgb_guide *guide, sgb_expectation expected);

static inline sgb_forecast sgb_guide_forecast(const sgb_guide *guide)
{
    return (sgb_forecast){.work = guide->wanted, .has_missed = guide->missed};
}

/* Takes up the open step, in a turn of so much work. */
void sgb_guide_resume(sgb_guide *guide, double work);

/* How many of `left` rows to write next, if `written` of their kind have been. It is 0 once the
 * target is met. */
sgb_status sgb_guide_batch(sgb_runtime *runtime, sgb_guide *guide, size_t dimension, size_t written,
                           size_t left, size_t *count);

/* Whether the step has to wait, since such a batch costs more than was foreseen or is allowed. */
bool sgb_guide_postpones(sgb_guide *guide, size_t dimension, size_t count);

/* Compares the dimension with its prediction, and records and closes the step. */
sgb_status sgb_guide_end(sgb_runtime *runtime, sgb_guide *guide, size_t dimension);

#endif
