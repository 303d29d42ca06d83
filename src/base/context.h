/* The state of one job: its limits, its error message and the journal of what it did.
 * A context stays at one address and outlives everything allocated from it. */
#ifndef SGB_BASE_CONTEXT_H
#define SGB_BASE_CONTEXT_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/journal.h"
#include "base/status.h"

typedef struct sgb_context {
    size_t memory_limit;       /* in bytes; SIZE_MAX for none */
    double deadline;           /* on sgb_clock; 0 for none */
    const atomic_bool *cancel; /* the job stops once this is set; may be NULL */
    size_t failing_allocation; /* for tests: refuse the allocation with this ordinal, from 1 */

    /* Set during optional work, which ends as at a deadline once its allowance is spent. */
    bool (*is_spent)(const void *allowance);
    const void *allowance;

    atomic_size_t memory_used, memory_peak, allocations;
    atomic_bool memory_refused; /* an allocation within the budget has failed */
    sgb_journal journal;

    atomic_flag message_lock;
    char message[512]; /* why the last failing call failed */
} sgb_context;

void sgb_context_init(sgb_context *context);

/* Forgets the last job's journal and failures. The context may then serve another. */
void sgb_context_clear(sgb_context *context);

/* Records the message and is `status`. Safe on any thread; the arguments may include the
 * current message. A macro, so that analysers see which status comes back. */
#define sgb_fail(context, status, ...) (sgb_set_message(context, __VA_ARGS__), (status))
__attribute__((format(printf, 2, 3))) void sgb_set_message(sgb_context *context, const char *format,
                                                           ...);

/* Fails once the job is cancelled, past its deadline or out of its allowance. Safe on any thread.
 * Every loop that can run for long calls it at least every few hundredths of a second. */
sgb_status sgb_poll(sgb_context *context);

/* Seconds on a monotonic clock. */
double sgb_clock(void);

#endif
