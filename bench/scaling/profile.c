#include "bench/scaling/profile.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"

/* A span of the trace, at the index of its id. See src/runtime/trace.h. */
typedef struct span {
    const char *name; /* NULL if no span has this id */
    bool is_task, is_shared;
    sgb_phase phase;
    size_t parent, after[2];
    size_t first_child, next_sibling; /* in order of id; 0 ends the list */
    uint64_t identity;                /* at first, what tells it from its siblings on every run */
    double start, seconds;
    double own;        /* a task's time outside its forks */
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
    const char *name = json_string_value(json_object_get(event, "name"));
    const double work_done = json_number_value(json_object_get(arguments, "work_done"));
    span read = {
        .name = name != NULL ? name : "",
        .start = 1e-6 * json_number_value(json_object_get(event, "ts")),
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
    memcpy(&read.identity, &work_done, sizeof work_done);
    read.identity = sgb_mix(read.identity + read.is_shared) +
                    (uint64_t)json_integer_value(json_object_get(arguments, "index"));
    for (const char *letter = read.name; *letter != '\0'; letter++) {
        read.identity = sgb_mix(read.identity) + (unsigned char)*letter;
    }
    spans[id] = read;
    return SGB_OK;
}

/* The spans of a trace. Span 0 stands for the job, and holds the loops and pipelines. */
typedef struct tree {
    span *spans;
    size_t count;
} tree;

static void tree_clear(tree *self)
{
    sgb_free(self->spans);
}

static sgb_status read_tree(sgb_context *context, tree *self, const json_t *events)
{
    /* A task that failed has an id and no span, and a job may go on after that. */
    self->count = 2 * json_array_size(events) + 1;
    SGB_TRY(SGB_NEW(context, &self->spans, self->count));
    for (size_t i = 0; i < json_array_size(events); i++) {
        SGB_TRY(read_span(context, self->spans, self->count, json_array_get(events, i)));
    }
    for (size_t id = self->count - 1; id > 0; id--) {
        span *child = &self->spans[id], *parent = &self->spans[child->parent];
        child->own = child->is_task ? child->own + child->seconds : 0;
        child->next_sibling = parent->first_child;
        parent->first_child = id;
        parent->own -= child->seconds;
    }
    return SGB_OK;
}

static bool is_shared_loop(const span *self)
{
    return self->is_shared && self->phase != SGB_PHASE_READ;
}

/* Lowers every task's time to its least, and returns the serial time likewise. That is taken
 * stretch by stretch, but for what lies before the first shared loop and after the last. */
static double take_least_times(const tree *self, sgb_least_times *least, double serial)
{
    const span *previous = NULL;
    double between = 0;
    for (span *next = self->spans + 1; next < self->spans + self->count; next++) {
        if (next->name == NULL) {
            continue;
        }
        const uint64_t key = sgb_mix(sgb_mix(self->spans[next->parent].identity) + next->identity);
        next->identity = sgb_take_least_time(least, key, &next->own);
        if (is_shared_loop(next) && previous != NULL) {
            double stretch = next->start - previous->start - previous->seconds;
            serial -= stretch;
            sgb_take_least_time(least, sgb_mix(sgb_mix(previous->identity) ^ next->identity),
                                &stretch);
            between += stretch;
        }
        previous = is_shared_loop(next) ? next : previous;
    }
    sgb_take_least_time(least, 0, &serial);
    return between + serial;
}

/* A task is serial but for its forks. A loop, pipeline or fork is as long as its longest chain. */
static void measure(span *spans, span *self)
{
    self->work = self->path = self->own;
    for (size_t id = self->first_child; id != 0; id = spans[id].next_sibling) {
        span *child = &spans[id];
        if (self->is_task) {
            self->work += child->work;
            self->path += child->path;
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
}

void sgb_add_path_part(sgb_profile *profile, const char *name, double seconds)
{
    size_t place = profile->part_count;
    profile->part_count = SGB_MIN(place + 1, SGB_PATH_PARTS);
    for (; place > 0 && profile->parts[place - 1].seconds < seconds; place--) {
        if (place < SGB_PATH_PARTS) {
            profile->parts[place] = profile->parts[place - 1];
        }
    }
    if (place < SGB_PATH_PARTS) {
        snprintf(profile->parts[place].name, sizeof profile->parts->name, "%s", name);
        profile->parts[place].seconds = seconds;
    }
}

/* Adds up the loops of each name and phase. It marks those that it has counted as not shared. */
static void list_loops(sgb_profile *profile, span *spans)
{
    for (size_t first = spans->first_child; first != 0; first = spans[first].next_sibling) {
        if (!is_shared_loop(&spans[first])) {
            continue;
        }
        double seconds = 0;
        for (size_t id = first; id != 0; id = spans[id].next_sibling) {
            if (spans[id].is_shared && spans[id].phase == spans[first].phase &&
                strcmp(spans[id].name, spans[first].name) == 0) {
                seconds += spans[id].path;
                spans[id].is_shared = false;
            }
        }
        char name[sizeof profile->parts->name];
        snprintf(name, sizeof name, "%s/%s", sgb_phase_name(spans[first].phase), spans[first].name);
        sgb_add_path_part(profile, name, seconds);
    }
}

sgb_status sgb_profile_least(sgb_context *context, sgb_profile *profile, const json_t *trace,
                             double solve_seconds, sgb_least_times *least)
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
    profile->traffic = json_number_value(json_object_get(job, "traffic"));
    const double pages = json_number_value(json_object_get(job, "pages"));
    profile->pages_at_home =
        pages > 0 ? json_number_value(json_object_get(job, "pages_at_home")) / pages : NAN;

    SGB_SCOPED(tree) all = {0};
    SGB_TRY(read_tree(context, &all, events));
    double serial = whole;
    for (size_t id = 1; id < all.count; id++) {
        serial -= is_shared_loop(&all.spans[id]) ? all.spans[id].seconds : 0;
    }
    profile->serial_share = whole > 0 ? SGB_MAX(serial / whole, 0) : 1;
    if (least != NULL) {
        SGB_TRY(sgb_least_times_begin(context, least, all.count));
        serial = take_least_times(&all, least, serial);
    }
    profile->work = profile->critical_path = serial;
    for (size_t id = all.count - 1; id > 0; id--) {
        span *self = &all.spans[id];
        measure(all.spans, self);
        if (is_shared_loop(self)) {
            profile->work += self->work;
            profile->critical_path += self->path;
            profile->idle[self->phase] -= self->work - self->seconds;
        }
    }
    sgb_add_path_part(profile, "serial", serial);
    list_loops(profile, all.spans);
    return SGB_OK;
}

sgb_status sgb_profile_trace(sgb_context *context, sgb_profile *profile, const json_t *trace,
                             double solve_seconds)
{
    return sgb_profile_least(context, profile, trace, solve_seconds, NULL);
}

double sgb_project_seconds(const sgb_profile *profile, uint32_t cores)
{
    return profile->critical_path + (profile->work - profile->critical_path) / cores;
}
