/* The threads beside the caller's. They are one OpenMP team that lasts as long as the runtime,
 * opened from a thread of its own. So they wait in the scheduler, not at OpenMP's barriers, which
 * spin for milliseconds; no loop waits for a helper that has no core; and the caller's own OpenMP
 * threads are never borrowed or moved. */
#include <omp.h>

#include "runtime/team.h"

/* Work is in multiply-adds of the product kernel, about 1e5 to the microsecond. */

/* Handing a loop to a sleeping helper and getting it back takes some 30 microseconds. */
static const double WORK_TO_SHARE = 5e6;

/* Loading the topology and starting the helpers took about 2 ms on two cores, and hwloc reads a few
 * files for each further one. That is paid once twice as much could have been shared. */
static const double WORK_TO_START = 4e8;
static const double WORK_TO_START_A_THREAD = 1e7;

/* About the cost of sleeping and being woken, so that spinning at most doubles it. */
static const double SPIN_SECONDS = 50e-6;

/* OpenMP may grant fewer threads than it is asked for. The tasks of the missing ones are stolen. */
static void *host_helpers(void *argument)
{
    sgb_runtime *runtime = argument;
    sgb_team *team = runtime->team;
#pragma omp parallel num_threads(SGB_MIN((int)runtime->threads, omp_get_thread_limit()) - 1)
    {
        const uint32_t thread = (uint32_t)omp_get_thread_num() + 1;
        sgb_binding binding;
        sgb_bind_thread(&team->layout, thread, &binding);
        sgb_team_serve(&team->members[thread]);
        sgb_unbind_thread(&binding);
    }
    return NULL;
}

static sgb_status start_helpers(sgb_runtime *runtime)
{
    sgb_team *team = runtime->team;
    /* A caller inside a parallel region gets more threads only if OpenMP would nest there. */
    if (omp_get_thread_limit() < 2 || omp_get_active_level() >= omp_get_max_active_levels()) {
        team->helpers = SGB_HELPERS_REFUSED;
        return SGB_OK;
    }
    SGB_TRY(sgb_team_lay_out(runtime));
    sgb_cpus cpus;
    team->spin_seconds = runtime->threads <= sgb_allowed_cpus(&cpus) ? SPIN_SECONDS : 0;
    team->helpers = pthread_create(&team->host, NULL, host_helpers, runtime) == 0
                        ? SGB_HELPERS_RUNNING
                        : SGB_HELPERS_REFUSED;
    return SGB_OK;
}

sgb_status sgb_team_enlist(sgb_runtime *runtime, sgb_source *source, double work)
{
    sgb_team *team = runtime->team;
    if (team->region != NULL) {
        return sgb_fail(runtime->context, SGB_FAILED, "\"%s\" was started inside a task of \"%s\"",
                        source->name, team->region->name);
    }
    source->nodes = 1;
    if (runtime->threads == 1 || (work < WORK_TO_SHARE && !team->options.eager)) {
        return SGB_OK;
    }
    if (team->helpers == SGB_HELPERS_DORMANT) {
        team->forgone_work += work;
        if (team->forgone_work >= WORK_TO_START + WORK_TO_START_A_THREAD * runtime->threads ||
            team->options.eager) {
            SGB_TRY(start_helpers(runtime));
        }
    }
    if (team->helpers == SGB_HELPERS_RUNNING) {
        source->shared = true;
        source->nodes = team->layout.node_count;
    }
    return SGB_OK;
}

void sgb_team_dismiss(sgb_team *team)
{
    if (team->helpers == SGB_HELPERS_RUNNING) {
        pthread_mutex_lock(&team->lock);
        team->dismissed = true;
        sgb_team_signal(team);
        pthread_mutex_unlock(&team->lock);
        pthread_join(team->host, NULL);
    }
}
