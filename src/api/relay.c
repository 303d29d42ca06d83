#include "api/relay.h"

#include <inttypes.h>
#include <stdio.h>

static void forward(void *observer, const sgb_event *event)
{
    const sgb_relay *relay = observer;
    sgb_progress progress = {sgb_phase_name(event->phase), event->fraction, NULL, event->note};
    char line[200];
    const sgb_step *step = event->step;
    if (step != NULL) {
        snprintf(line, sizeof line,
                 "%s degree %" PRIu32 ": %zu rows, %zu columns, rank %zu, %zu zero reductions, "
                 "%.6f s",
                 step->method, step->degree, step->rows, step->columns, step->rank,
                 step->zero_reductions, step->seconds);
        progress.step = line;
    }
    if (event->phase != SGB_PHASE_NONE || step != NULL || event->note != NULL) {
        relay->callback(relay->data, &progress);
    }
}

void sgb_relay_attach(sgb_relay *relay, sgb_context *context)
{
    context->journal.observe = relay->callback != NULL ? forward : NULL;
    context->journal.observer = relay;
}
