/* When a team's threads start, and which loops they share. They last as long as the runtime. */
#include <flint/flint.h>
#include <math.h>

#include "runtime/team.h"

/* Work is in multiply-adds of the product kernel, which at best does this many in a second. */
static const double WORK_PER_SECOND = 1e11;

/* Waking a helper and waiting for its last task costs the caller some 10 microseconds. */
static const double SECONDS_TO_SHARE = 20e-6;

/* Binding the caller, handing over to thread 0 and taking over again cost some 20 microseconds. A
 * loop that gives each thread less than this to do is left to the caller. */
static const double BRIEF_SECONDS = 1e-3;

/* Loading the topology and starting the helpers took about 2 ms on two cores, and hwloc reads a few
 * files for each further one. That is paid once twice as much could have been saved. */
static const double SECONDS_TO_START = 4e-3;
static const double SECONDS_TO_START_A_THREAD = 1e-4;

/* About the cost of sleeping and being woken, so that spinning at most doubles it. */
static const double SPIN_SECONDS = 50e-6;

static void live(void *argument, uint32_t thread)
{
    sgb_team *team = argument;
    sgb_binding binding;
    binding.changed = false;
    if (team->options.placement != SGB_PLACEMENT_AUTO) {
        sgb_bind_thread(&team->layout, thread, &binding);
    }
    sgb_team_serve(&team->members[thread]);
    sgb_unbind_thread(&binding); /* LLVM's runtime keeps the thread for other regions */
    flint_cleanup();             /* its cache of integers would outlive the thread */
}

void sgb_team_open(sgb_runtime *runtime)
{
    sgb_openmp *region = &runtime->team->openmp;
    if (region->wanted == 0) {
        region->live = live;
        region->argument = runtime->team;
        sgb_openmp_open(region, runtime->threads);
    }
}

/* Threads that outnumber their processors would spin in one another's way. */
static double choose_spin(uint32_t threads)
{
    sgb_cpus cpus;
    const sgb_openmp_wish wish = sgb_openmp_spins();
    if (wish == SGB_OPENMP_NO || threads > sgb_allowed_cpus(&cpus)) {
        return 0;
    }
    return wish == SGB_OPENMP_YES ? INFINITY : SPIN_SECONDS;
}

/* There may be fewer than the layout has places for. The tasks of the missing ones are stolen. */
static sgb_status start_helpers(sgb_runtime *runtime)
{
    sgb_team *team = runtime->team;
    sgb_openmp *region = &team->openmp;
    if (team->options.placement != SGB_PLACEMENT_AUTO) {
        sgb_team_open(runtime); /* while the topology is loaded */
    }
    SGB_TRY(sgb_team_lay_out(runtime));
    sgb_team_open(runtime);
    sgb_openmp_await(region);
    if (region->allowed < region->wanted) {
        sgb_note(runtime->context, "the system refused to create %u threads; going on with %u",
                 region->wanted, region->allowed);
    }
    team->helpers = SGB_MAX(region->size, 1) - 1;
    team->spin_seconds = choose_spin(region->size);
    team->binds_caller =
        team->options.placement != SGB_PLACEMENT_NONE || sgb_openmp_binds() == SGB_OPENMP_YES;
    team->started = true;
    sgb_openmp_let_in(region);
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

/* The most that the threads can save of so many seconds. */
static double saving(const sgb_runtime *runtime, double seconds)
{
    return seconds - seconds / runtime->threads;
}

bool sgb_repays_sharing(const sgb_runtime *runtime, double work)
{
    return runtime->threads > 1 &&
           (saving(runtime, seconds_for(&runtime->field, work)) >= SECONDS_TO_SHARE ||
            runtime->team->options.eager);
}

void sgb_expect_work(sgb_runtime *runtime, double work)
{
    runtime->team->forgone_seconds += seconds_for(&runtime->field, work) / 2;
}

sgb_status sgb_team_enlist(sgb_runtime *runtime, sgb_task_source *source, double work)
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
                           saving(runtime, team->forgone_seconds + seconds) >=
                               SECONDS_TO_START + SECONDS_TO_START_A_THREAD * runtime->threads)) {
        SGB_TRY(start_helpers(runtime));
    }
    source->is_forgone = !team->started;
    source->is_brief = seconds < BRIEF_SECONDS * (team->helpers + 1) && !team->options.eager;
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
    sem_post(&team->call);
    sgb_openmp_close(&team->openmp);
}
