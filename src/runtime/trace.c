#include "runtime/trace.h"

#include <inttypes.h>

#include "runtime/team.h"

sgb_status sgb_timeline_add(sgb_context *context, sgb_timeline *timeline, sgb_span span)
{
    span.end = sgb_clock();
    SGB_TRY(SGB_GROW(context, &timeline->spans, &timeline->capacity, timeline->count + 1));
    timeline->spans[timeline->count++] = span;
    return SGB_OK;
}

static uint64_t nanoseconds(double seconds)
{
    return (uint64_t)(seconds * 1e9);
}

/* The format's unit is the microsecond. Integers keep the locale's decimal point out of it. */
static void put_time(sgb_text *text, const char *key, uint64_t time)
{
    sgb_text_printf(text, "\"%s\":%" PRIu64 ".%03" PRIu64, key, time / 1000, time % 1000);
}

static void put_span(sgb_text *text, const sgb_span *span, uint32_t thread, double origin)
{
    static const char *const kinds[] = {"serial", "parallel", "fork", "task"};
    const uint64_t start = nanoseconds(span->start - origin);
    sgb_text_printf(text, ",\n{\"ph\":\"X\",\"pid\":1,\"tid\":%u,\"name\":\"%s\",\"cat\":\"%s\",",
                    thread + 1, span->name, kinds[span->kind]);
    put_time(text, "ts", start);
    sgb_text_put(text, ",");
    put_time(text, "dur", nanoseconds(span->end - origin) - start);
    sgb_text_printf(text, ",\"args\":{\"id\":%zu", span->id);
    if (span->parent == 0) {
        sgb_text_printf(text, ",\"phase\":\"%s\"", sgb_phase_name(span->phase));
    } else {
        sgb_text_printf(text, ",\"parent\":%zu", span->parent);
    }
    if (span->kind == SGB_SPAN_TASK) {
        sgb_text_printf(text, ",\"index\":%zu", span->index);
    }
    if (span->after[0] != 0 || span->after[1] != 0) {
        sgb_text_printf(text, ",\"after\":[%zu,%zu]", span->after[0], span->after[1]);
    }
    sgb_text_put(text, "}}");
}

/* What lies between the spans of a phase is serial work, so its length completes the picture. */
static void put_phases(sgb_text *text, const sgb_journal *journal)
{
    for (sgb_phase phase = SGB_PHASE_READ; phase < SGB_PHASE_COUNT; phase++) {
        const double open = phase == journal->phase ? sgb_clock() - journal->phase_start : 0;
        sgb_text_put(text, phase > SGB_PHASE_READ ? "," : "");
        put_time(text, sgb_phase_name(phase), nanoseconds(journal->seconds[phase] + open));
    }
}

sgb_status sgb_write_trace(const sgb_runtime *runtime, sgb_text *text)
{
    const sgb_team *team = runtime->team;
    sgb_text_printf(text, "{\"otherData\":{\"threads\":%u,\"phases\":{", runtime->threads);
    put_phases(text, &runtime->context->journal);
    sgb_text_put(text, "}},\n\"traceEvents\":[\n{\"ph\":\"M\",\"pid\":1,\"name\":\"process_name\","
                       "\"args\":{\"name\":\"sparsegb\"}}");
    for (uint32_t thread = 0; thread < runtime->threads; thread++) {
        sgb_text_printf(text,
                        ",\n{\"ph\":\"M\",\"pid\":1,\"tid\":%u,\"name\":\"thread_name\","
                        "\"args\":{\"name\":\"thread %u\"}}",
                        thread + 1, thread);
        const sgb_timeline *timeline = &team->members[thread].timeline;
        for (size_t i = 0; i < timeline->count; i++) {
            put_span(text, &timeline->spans[i], thread, team->origin);
        }
    }
    sgb_text_put(text, "\n]}\n");
    return text->status;
}
