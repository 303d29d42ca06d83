/* Optional work: whatever improves a result that is already sure, or only might save time. */
#ifndef SGB_GROEBNER_RUN_ALLOWANCE_H
#define SGB_GROEBNER_RUN_ALLOWANCE_H

#include "runtime/runtime.h"

typedef struct sgb_allowance {
    double work;  /* in the unit of sgb_work_done; may be infinite */
    size_t bytes; /* on top of what is in use; 0 for whatever the job's budget leaves */
} sgb_allowance;

/* Collective: each rank calls `task` by itself, and `is_done` says whether that succeeded within
 * the allowance. If not, the caller drops whatever the task has left, and the job goes on: no limit
 * that the task meets is an error, and of a time limit it may use only half of what remains.
 *
 * The task is stopped by sgb_poll. Where that happens depends on the threads, so a task that
 * overspends is charged exactly its allowance, and its steps are struck from the journal. */
sgb_status sgb_try_within(sgb_runtime *runtime, sgb_allowance allowance, bool *is_done,
                          sgb_status (*task)(void *argument), void *argument);

/* For a task that foresees a step: fails with SGB_LIMIT unless its allowance covers so much more.
 */
sgb_status sgb_require_work(sgb_runtime *runtime, double work);

/* For a long step whose work is not otherwise counted: charges it in advance to the allowance, if
 * there is one, and polls. Safe on any thread. */
sgb_status sgb_charge_allowance(sgb_context *context, double work);

/* What is left of the allowance; infinite outside optional work. */
double sgb_work_left(sgb_runtime *runtime);

#endif
