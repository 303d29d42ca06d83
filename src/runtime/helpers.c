/* The threads beside the caller's, which last as long as the runtime. They keep to OpenMP's limits,
 * but are plain threads: OpenMP ends the process if it cannot create one. */
#include <flint/flint.h>
#include <omp.h>

#include "runtime/team.h"

/* Work is in multiply-adds of the product kernel, which at best does this many in a second. */
static const double WORK_PER_SECOND = 1e11;

/* Waking a helper and waiting for its last task costs the caller some 10 microseconds. */
static const double SECONDS_TO_SHARE = 20e-6;

/* Binding the caller and releasing it take about as long again. */
static const double BRIEF_SECONDS = 2e-3;

/* Loading the topology and starting the helpers took about 2 ms on two cores, and hwloc reads a few
 * files for each further one. That is paid once twice as much could have been shared. */
static const double SECONDS_TO_START = 4e-3;
static const double SECONDS_TO_START_A_THREAD = 1e-4;

/* About the cost of sleeping and being woken, so that spinning at most doubles it. */
static const double SPIN_SECONDS = 50e-6;

static void *help(void *argument)
{
    sgb_member *member = argument;
    sgb_binding binding;
    sgb_bind_thread(&member->worker.runtime->team->layout, member->worker.thread, &binding);
    sgb_team_serve(member);
    flint_cleanup(); /* its cache of integers would outlive the thread */
    return NULL;
}

/* False if the system refused one. */
static bool create_helpers(sgb_team *team, uint32_t count)
{
    for (; team->helpers < count; team->helpers++) {
        sgb_member *member = &team->members[team->helpers + 1];
        if (pthread_create(&member->thread, NULL, help, member) != 0) {
            return false;
        }
    }
    return true;
}

/* There may be fewer than the layout has places for. The tasks of the missing ones are stolen. */
static sgb_status start_helpers(sgb_runtime *runtime)
{
    sgb_team *team = runtime->team;
    /* A caller inside a parallel region gets more threads only if OpenMP would nest there. */
    const int limit =
        omp_get_active_level() < omp_get_max_active_levels() ? omp_get_thread_limit() : 1;
    const uint32_t wanted = (uint32_t)SGB_MIN((int)runtime->threads, limit) - 1;
    if (wanted > 0) {
        SGB_TRY(sgb_team_lay_out(runtime));
        sgb_cpus cpus;
        team->spin_seconds = runtime->threads <= sgb_allowed_cpus(&cpus) ? SPIN_SECONDS : 0;
    }
    /* A refusal means that the threads have used up the process's addresses or its quota of tasks.
     * The job needs some of those too, so half of the threads are given back. */
    for (uint32_t count = wanted; !create_helpers(team, count);) {
        count = team->helpers / 2;
        sgb_team_dismiss(team);
    }
    if (team->helpers < wanted) {
        sgb_note(runtime->context, "the system refused to create %u threads; going on with %u",
                 wanted + 1, team->helpers + 1);
    }
    team->started = true;
    return SGB_OK;
}

/* Roughly, and rather too few. */
static double seconds_for(const sgb_field *field, double work)
{
    const double of_isa = field->isa == SGB_ISA_AVX512_VNNI ? 1
                          : field->isa == SGB_ISA_AVX512    ? 2
                                                            : 4;
    return work / WORK_PER_SECOND * of_isa * field->width / 2;
}

bool sgb_repays_sharing(const sgb_runtime *runtime, double work)
{
    return runtime->threads > 1 &&
           (seconds_for(&runtime->field, work) >= SECONDS_TO_SHARE || runtime->team->options.eager);
}

void sgb_expect_work(sgb_runtime *runtime, double work)
{
    runtime->team->forgone_seconds += seconds_for(&runtime->field, work) / 2;
}

sgb_status sgb_team_enlist(sgb_runtime *runtime, sgb_source *source, double work)
{
    sgb_team *team = runtime->team;
    if (team->region != NULL) {
        return sgb_fail(runtime->context, SGB_FAILED, "\"%s\" was started inside a task of \"%s\"",
                        source->name, team->region->name);
    }
    source->nodes = 1;
    if (!sgb_repays_sharing(runtime, work)) {
        return SGB_OK;
    }
    const double seconds = seconds_for(&runtime->field, work);
    if (!team->started && (team->options.eager ||
                           team->forgone_seconds + seconds >=
                               SECONDS_TO_START + SECONDS_TO_START_A_THREAD * runtime->threads)) {
        SGB_TRY(start_helpers(runtime));
    }
    source->is_forgone = !team->started;
    source->is_brief = seconds < BRIEF_SECONDS && !team->options.eager;
    if (team->helpers > 0) {
        source->shared = true;
        source->nodes = team->layout.node_count;
    }
    return SGB_OK;
}

void sgb_team_dismiss(sgb_team *team)
{
    team->dismissed = true;
    for (uint32_t node = 0; team->helpers > 0 && node < team->layout.node_count; node++) {
        sgb_crew_wake(&team->crews[node], team->helpers);
    }
    for (; team->helpers > 0; team->helpers--) {
        pthread_join(team->members[team->helpers].thread, NULL);
    }
    team->dismissed = false;
}
