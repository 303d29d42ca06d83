#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"

void sgb_context_init(sgb_context *context)
{
    *context = (sgb_context){.memory_limit = SIZE_MAX, .message_lock = ATOMIC_FLAG_INIT};
}

void sgb_context_clear(sgb_context *context)
{
    sgb_free(context->journal.steps);
    context->journal = (sgb_journal){0};
    context->memory_refused = false;
}

void sgb_set_message(sgb_context *context, const char *format, ...)
{
    char message[sizeof context->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    while (atomic_flag_test_and_set(&context->message_lock)) {
    }
    memcpy(context->message, message, strlen(message) + 1);
    atomic_flag_clear(&context->message_lock);
}

sgb_status sgb_poll(sgb_context *context)
{
    if (context->cancel != NULL && atomic_load_explicit(context->cancel, memory_order_relaxed)) {
        return sgb_fail(context, SGB_CANCELLED, "interrupted");
    }
    if (context->deadline > 0 && sgb_clock() > context->deadline) {
        return sgb_fail(context, SGB_TIMED_OUT, "the time limit was reached");
    }
    if (context->is_spent != NULL && context->is_spent(context->allowance)) {
        return sgb_fail(context, SGB_TIMED_OUT, "the allowance of work is spent");
    }
    return SGB_OK;
}

double sgb_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
