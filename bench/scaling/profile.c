#include "bench/scaling/profile.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* A span of the trace, at the index of its id. See src/runtime/trace.h. */
typedef struct span {
    bool is_task, is_shared;
    sgb_phase phase;
    size_t parent, after[2];
    size_t first_child, next_sibling; /* in order of id; 0 ends the list */
    double seconds;
    double work, path; /* of all that it holds */
    double reach;      /* a task's longest chain, from the start of its parent to its own end */
} span;

static sgb_status damaged(sgb_context *context)
{
    return sgb_fail(context, SGB_BAD_INPUT, "the trace is damaged, or is not one of sparsegb's");
}

static sgb_phase phase_named(const char *name)
{
    for (sgb_phase phase = 0; name != NULL && phase < SGB_PHASE_COUNT; phase++) {
        if (strcmp(name, sgb_phase_name(phase)) == 0) {
            return phase;
        }
    }
    return SGB_PHASE_NONE;
}

/* Ids follow the order of starting, so a span refers only to smaller ones. */
static sgb_status read_span(sgb_context *context, span *spans, size_t count, const json_t *event)
{
    const char *kind = json_string_value(json_object_get(event, "cat"));
    if (kind == NULL) {
        return SGB_OK; /* the name of a thread */
    }
    const json_t *arguments = json_object_get(event, "args");
    const json_t *after = json_object_get(arguments, "after");
    const size_t id = (size_t)json_integer_value(json_object_get(arguments, "id"));
    const span read = {
        .is_task = strcmp(kind, "task") == 0,
        .is_shared = strcmp(kind, "parallel") == 0,
        .phase = phase_named(json_string_value(json_object_get(arguments, "phase"))),
        .parent = (size_t)json_integer_value(json_object_get(arguments, "parent")),
        .after = {(size_t)json_integer_value(json_array_get(after, 0)),
                  (size_t)json_integer_value(json_array_get(after, 1))},
        .seconds = 1e-6 * json_number_value(json_object_get(event, "dur")),
    };
    if (id >= count || read.parent >= id || read.after[0] >= id || read.after[1] >= id) {
        return damaged(context);
    }
    spans[id] = read;
    return SGB_OK;
}

/* A task is serial but for its forks. A loop, pipeline or fork is as long as its longest chain. */
static void measure(span *spans, span *self)
{
    self->work = self->path = self->is_task ? self->seconds : 0;
    for (size_t id = self->first_child; id != 0; id = spans[id].next_sibling) {
        span *child = &spans[id];
        if (self->is_task) {
            self->work += child->work - child->seconds;
            self->path += child->path - child->seconds;
        } else {
            child->reach =
                child->path + SGB_MAX(spans[child->after[0]].reach, spans[child->after[1]].reach);
            self->work += child->work;
            self->path = SGB_MAX(self->path, child->reach);
        }
    }
}

/* Starts from a serial job, in which every other thread idles. */
static void count_phases(sgb_profile *profile, const json_t *phases, double solve_seconds)
{
    for (sgb_phase phase = SGB_PHASE_PLAN; phase < SGB_PHASE_COUNT; phase++) {
        const double seconds =
            1e-6 * json_number_value(json_object_get(phases, sgb_phase_name(phase)));
        profile->work += seconds;
        profile->idle[phase] = seconds * (profile->threads - 1);
    }
    const double unphased = SGB_MAX(solve_seconds - profile->work, 0);
    profile->idle[SGB_PHASE_NONE] = unphased * (profile->threads - 1);
    profile->work += unphased;
    profile->critical_path = profile->work;
}

sgb_status sgb_profile_trace(sgb_context *context, sgb_profile *profile, const json_t *trace,
                             double solve_seconds)
{
    const json_t *events = json_object_get(trace, "traceEvents");
    const json_t *job = json_object_get(trace, "otherData");
    const json_int_t threads = json_integer_value(json_object_get(job, "threads"));
    if (!json_is_array(events) || threads < 1 || threads > UINT32_MAX) {
        return damaged(context);
    }
    *profile = (sgb_profile){.threads = (uint32_t)threads};
    count_phases(profile, json_object_get(job, "phases"), solve_seconds);
    const double whole = profile->work;
    double shared = 0;
    const double pages = json_number_value(json_object_get(job, "pages"));
    profile->pages_at_home =
        pages > 0 ? json_number_value(json_object_get(job, "pages_at_home")) / pages : NAN;

    /* A task that failed has an id and no span, and a job may go on after that. */
    const size_t count = 2 * json_array_size(events) + 1;
    SGB_SCRATCH span *spans = NULL;
    SGB_TRY(SGB_NEW(context, &spans, count));
    for (size_t i = 0; i < json_array_size(events); i++) {
        SGB_TRY(read_span(context, spans, count, json_array_get(events, i)));
    }
    for (size_t id = count - 1; id > 0; id--) {
        span *self = &spans[id];
        measure(spans, self);
        self->next_sibling = spans[self->parent].first_child;
        spans[self->parent].first_child = id;
        if (self->is_shared && self->phase != SGB_PHASE_READ) {
            shared += self->seconds;
            profile->work += self->work - self->seconds;
            profile->critical_path += self->path - self->seconds;
            profile->idle[self->phase] -= self->work - self->seconds;
        }
    }
    profile->serial_share = whole > 0 ? SGB_MAX(1 - shared / whole, 0) : 1;
    return SGB_OK;
}

double sgb_project_seconds(const sgb_profile *profile, uint32_t cores)
{
    return profile->critical_path + (profile->work - profile->critical_path) / cores;
}
