/* What steers the steps of a walk: the Hilbert series while it comes true, and the search. */
#ifndef SGB_GROEBNER_WALK_MODULE_GUIDE_H
#define SGB_GROEBNER_WALK_MODULE_GUIDE_H

#include "groebner/quotient/search.h"

typedef struct sgb_guide {
    const sgb_search *search; /* is asked before each step and batch of rows; may be NULL */
    const char *method;       /* names the steps in the journal */
    bool is_trusted;          /* every prediction so far has come true */
    bool missed;              /* as in sgb_forecast */
    double tolerance;         /* the share by which a dimension must be too high to be a miss */

    /* Of the step under way. No more rows are written once the dimension is exactly the target. If
     * the true one is lower, relations are left out and the stage is a relaxation. */
    double predicted;
    size_t target;
    bool expects_target; /* it is the prediction, and not merely low enough to stop at */
    double foreseen;     /* what the search has been told of its cost, less the batches so far */
    sgb_step record;
    double started;
} sgb_guide;

typedef struct sgb_expectation {
    uint32_t degree;  /* for the journal and the search */
    double cost;      /* of the step */
    double dimension; /* NaN if it is not predicted */
    size_t inputs;    /* rows that are imposed after the step, whatever the target */
    bool may_end;     /* dimension 1 is enough, since no generator or input is still to come */
} sgb_expectation;

sgb_status sgb_guide_begin(sgb_runtime *runtime, sgb_guide *guide, sgb_expectation expected);

/* How many of `left` rows to write next, if `written` of their kind have been. It is 0 once the
 * target is met. */
sgb_status sgb_guide_batch(sgb_runtime *runtime, sgb_guide *guide, size_t dimension, size_t written,
                           size_t left, size_t *count);

/* Compares the dimension with its prediction, and records the step. */
sgb_status sgb_guide_end(sgb_runtime *runtime, sgb_guide *guide, size_t dimension);

#endif
