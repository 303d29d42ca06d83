#include "runtime/trace.h"

#include <stdio.h>

#include "base/json.h"
#include "runtime/team.h"

enum {
    PAGE_SPANS = 256
};

void sgb_timeline_clear(sgb_timeline *timeline)
{
    for (size_t page = 0; page * PAGE_SPANS < timeline->count; page++) {
        sgb_free(timeline->pages[page]);
    }
    sgb_free(timeline->pages);
    *timeline = (sgb_timeline){0};
}

static sgb_trace_span *span_at(const sgb_timeline *timeline, size_t index)
{
    return &timeline->pages[index / PAGE_SPANS][index % PAGE_SPANS];
}

sgb_status sgb_timeline_add(sgb_context *context, sgb_timeline *timeline, sgb_trace_span span)
{
    span.end = sgb_clock();
    if (timeline->count % PAGE_SPANS == 0) {
        const size_t page = timeline->count / PAGE_SPANS;
        SGB_TRY(SGB_GROW(context, &timeline->pages, &timeline->page_capacity, page + 1));
        SGB_TRY(SGB_NEW(context, &timeline->pages[page], PAGE_SPANS));
    }
    *span_at(timeline, timeline->count++) = span;
    return SGB_OK;
}

static uint64_t nanoseconds(double seconds)
{
    return (uint64_t)(seconds * 1e9);
}

/* The format's unit is the microsecond. */
static void put_time(sgb_text *text, const char *key, uint64_t time)
{
    sgb_json_real(text, key, "%.3f", (double)time / 1000);
}

/* Threads count from 1 here, and 0 is the process. */
static void open_event(sgb_text *text, const char *type, uint32_t thread, const char *name)
{
    sgb_json_open(sgb_json_line(text, 0), NULL, "{");
    sgb_json_word(text, "ph", type);
    sgb_json_count(text, "pid", 1);
    if (thread > 0) {
        sgb_json_count(text, "tid", thread);
    }
    sgb_json_word(text, "name", name);
}

static void put_name(sgb_text *text, uint32_t thread, const char *name)
{
    open_event(text, "M", thread, thread > 0 ? "thread_name" : "process_name");
    sgb_json_open(text, "args", "{");
    sgb_json_word(text, "name", name);
    sgb_text_put(text, "}}");
}

static void put_span(sgb_text *text, const sgb_trace_span *span, uint32_t thread, double origin)
{
    static const char *const kinds[] = {"serial", "parallel", "fork", "task"};
    const uint64_t start = nanoseconds(span->start - origin);
    open_event(text, "X", thread + 1, span->name);
    sgb_json_word(text, "cat", kinds[span->kind]);
    put_time(text, "ts", start);
    put_time(text, "dur", nanoseconds(span->end - origin) - start);
    sgb_json_open(text, "args", "{");
    sgb_json_count(text, "id", span->id);
    if (span->parent == 0) {
        sgb_json_word(text, "phase", sgb_phase_name(span->phase));
        sgb_json_real(text, "work_done", "%.0f", span->work_done);
    } else {
        sgb_json_count(text, "parent", span->parent);
    }
    if (span->kind == SGB_SPAN_TASK) {
        sgb_json_count(text, "index", span->index);
    }
    if (span->after[0] != 0 || span->after[1] != 0) {
        sgb_text_printf(sgb_json_key(text, "after"), "[%zu, %zu]", span->after[0], span->after[1]);
    }
    sgb_text_put(text, "}}");
}

sgb_status sgb_write_trace(const sgb_runtime *runtime, sgb_text *text)
{
    const sgb_journal *journal = &runtime->context->journal;
    sgb_text_put(text, "{");
    sgb_json_open(text, "otherData", "{");
    sgb_json_count(text, "threads", runtime->threads);
    sgb_json_count(text, "pages", runtime->team->pages.seen);
    sgb_json_count(text, "pages_at_home", runtime->team->pages.at_home);
    uint64_t traffic = 0;
    for (uint32_t thread = 0; thread < runtime->threads; thread++) {
        traffic += runtime->team->members[thread].worker.traffic;
    }
    sgb_json_count(text, "traffic", traffic);
    /* What lies between the spans of a phase is serial work, so its length completes the picture.
     */
    sgb_json_open(text, "phases", "{");
    for (sgb_phase phase = SGB_PHASE_READ; phase < SGB_PHASE_COUNT; phase++) {
        const double open = phase == journal->phase ? sgb_clock() - journal->phase_start : 0;
        put_time(text, sgb_phase_name(phase), nanoseconds(journal->seconds[phase] + open));
    }
    sgb_text_put(text, "}}");
    sgb_json_open(sgb_json_line(text, 0), "traceEvents", "[");
    put_name(text, 0, "sparsegb");
    for (uint32_t thread = 0; thread < runtime->threads; thread++) {
        char name[24];
        snprintf(name, sizeof name, "thread %u", thread);
        put_name(text, thread + 1, name);
        const sgb_timeline *timeline = &runtime->team->members[thread].timeline;
        for (size_t i = 0; i < timeline->count; i++) {
            put_span(text, span_at(timeline, i), thread, runtime->team->origin);
        }
    }
    sgb_text_put(text, "\n]}\n");
    return text->status;
}
