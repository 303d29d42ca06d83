#include "groebner/run/allowance.h"

#include <math.h>

#include "runtime/ranks.h"

typedef struct account {
    sgb_runtime *runtime;
    double end; /* on sgb_work_done */
} account;

static bool is_spent(const void *allowance)
{
    const account *self = allowance;
    return sgb_work_done(self->runtime) > self->end;
}

double sgb_work_left(sgb_runtime *runtime)
{
    const account *self = runtime->context->allowance;
    return self != NULL ? self->end - sgb_work_done(self->runtime) : INFINITY;
}

sgb_status sgb_require_work(sgb_runtime *runtime, double work)
{
    if (work > sgb_work_left(runtime)) {
        return sgb_fail(runtime->context, SGB_LIMIT, "the next step would pass its allowance");
    }
    return SGB_OK;
}

sgb_status sgb_charge_allowance(sgb_context *context, double work)
{
    const account *self = context->allowance;
    if (self != NULL && isfinite(self->end)) {
        sgb_count_work(self->runtime, (uint64_t)fmin(work, 2 * self->end + 1));
    }
    return sgb_poll(context);
}

/* Calls the task under tighter limits than the job's. */
static sgb_status confine(sgb_context *context, const account *own, size_t bytes,
                          sgb_status (*task)(void *argument), void *argument)
{
    const size_t memory_limit = context->memory_limit;
    const double deadline = context->deadline;
    const void *outer = context->allowance;
    if (bytes > 0) {
        context->memory_limit = SGB_MIN(memory_limit, context->memory_used + bytes);
    }
    if (deadline > 0) {
        context->deadline = (sgb_clock() + deadline) / 2;
    }
    context->is_spent = is_spent;
    context->allowance = own;
    const sgb_status status = task(argument);
    context->memory_limit = memory_limit;
    context->deadline = deadline;
    context->is_spent = outer != NULL ? is_spent : NULL;
    context->allowance = outer;
    return status;
}

sgb_status sgb_try_within(sgb_runtime *runtime, sgb_allowance allowance, bool *is_done,
                          sgb_status (*task)(void *argument), void *argument)
{
    sgb_context *context = runtime->context;
    const sgb_counts counts = sgb_counts_now(runtime);
    const size_t steps = context->journal.step_count;
    const double work = fmax(fmin(allowance.work, sgb_work_left(runtime)), 0);
    const account own = {runtime, sgb_work_done(runtime) + work};
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    sgb_status status = confine(context, &own, allowance.bytes, task, argument);
    const bool is_survived =
        status == SGB_OK || status == SGB_TIMED_OUT || sgb_is_limit(context, status);
    if (is_survived && is_spent(&own)) {
        runtime->multiply_adds = counts.multiply_adds;
        runtime->other_work = counts.other_work + (uint64_t)work;
        context->journal.step_count = steps;
        status = sgb_fail(context, SGB_LIMIT, "the allowance of work is spent");
    }
    status = sgb_attempt_end(runtime, &attempt, status == SGB_TIMED_OUT ? SGB_LIMIT : status);
    *is_done = status == SGB_OK;
    return sgb_is_limit(context, status) ? SGB_OK : status;
}
