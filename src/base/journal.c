#include "base/journal.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/context.h"
#include "base/memory.h"

const char *sgb_phase_name(sgb_phase phase)
{
    static const char *const names[SGB_PHASE_COUNT] = {"none",    "read",    "plan", "build",
                                                       "reduce",  "echelon", "maps", "certify",
                                                       "lifting", "isolate"};
    return names[phase];
}

static const struct {
    const char *name;
    sgb_phase parent;
} subphases[SGB_SUBPHASE_COUNT] = {{"symbolic", SGB_PHASE_BUILD}};

const char *sgb_subphase_name(sgb_subphase subphase)
{
    return subphases[subphase].name;
}

sgb_phase sgb_subphase_parent(sgb_subphase subphase)
{
    return subphases[subphase].parent;
}

void sgb_time_subphase(sgb_context *context, sgb_subphase subphase, double start)
{
    if (context->journal.phase == subphases[subphase].parent) {
        context->journal.subphase_seconds[subphase] += sgb_clock() - start;
    }
}

static void announce(const sgb_journal *journal, sgb_event event)
{
    if (journal->observe != NULL) {
        event.phase = journal->phase;
        journal->observe(journal->observer, &event);
    }
}

void sgb_enter_phase(sgb_context *context, sgb_phase phase)
{
    sgb_journal *journal = &context->journal;
    const double now = sgb_clock();
    if (journal->phase != SGB_PHASE_NONE) {
        journal->seconds[journal->phase] += now - journal->phase_start;
    }
    journal->phase = phase;
    journal->phase_start = now;
    announce(journal, (sgb_event){.fraction = -1});
}

sgb_status sgb_record_step(sgb_context *context, sgb_step step)
{
    sgb_journal *journal = &context->journal;
    SGB_TRY(SGB_GROW(context, &journal->steps, &journal->step_capacity, journal->step_count + 1));
    journal->steps[journal->step_count++] = step;
    announce(journal, (sgb_event){.step = &step, .fraction = -1});
    return SGB_OK;
}

void sgb_note(sgb_context *context, const char *format, ...)
{
    if (context->journal.observe == NULL) {
        return;
    }
    char note[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    announce(&context->journal, (sgb_event){.note = note, .fraction = -1});
}

sgb_status sgb_tell_progress(sgb_context *context, double fraction)
{
    announce(&context->journal, (sgb_event){.fraction = fraction});
    return sgb_poll(context);
}
