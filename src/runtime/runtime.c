#include "runtime/runtime.h"

#include <stdlib.h>

#include "runtime/machine/arena.h"
#include "runtime/ranks.h"
#include "runtime/team.h"

enum {
    /* A smaller block fits a core's cache, so its node matters little, and comes from malloc. A
     * matrix with column blocks this large takes milliseconds, and repays loading the topology. */
    LARGE_BLOCK = 512 << 10,
    SHARED_BLOCK = 128 << 10, /* from this size, threads that are running share the clearing */
};

static uint32_t default_threads(const sgb_layout *layout, const sgb_ranks *ranks)
{
    if (layout->topology != NULL) {
        return (uint32_t)hwloc_get_nbobjs_by_type(layout->topology, HWLOC_OBJ_PU);
    }
    const char *setting = getenv("OMP_NUM_THREADS");
    const long asked = setting != NULL ? strtol(setting, NULL, 10) : 0;
    if (asked > 0) {
        return (uint32_t)SGB_MIN(asked, SGB_MAX_THREADS);
    }
    sgb_cpus cpus;
    const uint32_t allowed = sgb_allowed_cpus(&cpus);
    const uint32_t quota = allowed > 1 ? sgb_cpu_quota("") : 1;
    if (ranks == NULL) {
        return SGB_MIN(allowed, quota);
    }
    const uint32_t share = SGB_MIN(allowed / ranks->on_processors, quota / ranks->on_machine);
    return SGB_MAX(share, 1);
}

static sgb_placement settle_placement(const sgb_runtime_options *options, uint32_t threads)
{
    if (threads == 1) { /* its memory follows it, and other jobs need room to move */
        return SGB_PLACEMENT_NONE;
    }
    if (options->placement != SGB_PLACEMENT_AUTO) {
        return options->placement;
    }
    static const sgb_placement wished[] = {[SGB_OPENMP_UNSAID] = SGB_PLACEMENT_SPREAD,
                                           [SGB_OPENMP_YES] = SGB_PLACEMENT_AUTO,
                                           [SGB_OPENMP_NO] = SGB_PLACEMENT_NONE};
    return wished[sgb_openmp_binds()];
}

sgb_status sgb_runtime_init(sgb_runtime *runtime, sgb_context *context, const sgb_field *field,
                            const sgb_runtime_options *options)
{
    *runtime = (sgb_runtime){.context = context, .ranks = options->ranks};
    if (!sgb_isa_is_available(options->isa)) {
        return sgb_fail(context, SGB_BAD_INPUT, "this processor cannot run the %s kernels",
                        sgb_isa_name(options->isa));
    }
    if (options->threads > SGB_MAX_THREADS) {
        return sgb_fail(context, SGB_BAD_INPUT, "%u threads were asked for, and the limit is %d",
                        options->threads, SGB_MAX_THREADS);
    }
    sgb_field_init(&runtime->field, field->prime, field->modulus, options->isa);
    memcpy(runtime->field.symbol, field->symbol, sizeof field->symbol);

    SGB_TRY(SGB_NEW(context, &runtime->team, 1));
    sgb_team *team = runtime->team;
    *team = (sgb_team){
        .options = *options, .prefaulter = sgb_prefaulter_of(runtime), .origin = sgb_clock()};
    sem_init(&team->call, 0, 0);
    sem_init(&team->answer, 0, 0);
    if (options->topology != NULL) {
        SGB_TRY(sgb_layout_load(context, &team->layout, options->topology));
    }
    const uint32_t threads =
        options->threads > 0 ? options->threads : default_threads(&team->layout, options->ranks);
    team->members = sgb_allocate_aligned(context, NULL, threads, sizeof *team->members);
    if (team->members == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    runtime->threads = threads;
    team->options.placement = settle_placement(options, threads);
    for (uint32_t thread = 0; thread < threads; thread++) {
        team->members[thread].worker = (sgb_worker){runtime, thread, 0};
        sem_init(&team->members[thread].sleeper.alarm, 0, 0);
    }
    team->members[0].sleeper.first = true; /* so that the end of a region finds it */
    SGB_TRY(sgb_arena_create(context, &team->arena, NULL, NULL));
    return options->topology != NULL ? sgb_team_lay_out(runtime) : SGB_OK;
}

static void clear_layout(sgb_team *team)
{
    for (uint32_t node = 0; team->crews != NULL && node < team->layout.node_count; node++) {
        sgb_arena_destroy(team->crews[node].arena);
        sgb_crew_clear(&team->crews[node]);
    }
    sgb_free(team->crews);
    sgb_arena_destroy(team->interleaved);
    hwloc_bitmap_free(team->used_nodes);
    team->crews = NULL;
    team->interleaved = NULL;
    team->used_nodes = NULL;
    sgb_layout_clear(&team->layout);
}

void sgb_runtime_clear(sgb_runtime *runtime)
{
    sgb_team *team = runtime->team;
    if (team != NULL) {
        sgb_team_dismiss(team);
        for (uint32_t thread = 0; thread < runtime->threads; thread++) {
            sgb_free(team->members[thread].scratch);
            sgb_timeline_clear(&team->members[thread].timeline);
            sem_destroy(&team->members[thread].sleeper.alarm);
        }
        sem_destroy(&team->call);
        sem_destroy(&team->answer);
        sgb_free(team->openmp.masks);
        sgb_free(team->members);
        sgb_arena_destroy(team->arena);
        clear_layout(team);
        sgb_free(team);
    }
    *runtime = (sgb_runtime){0};
}

static sgb_status make_interleaved_arena(sgb_context *context, sgb_team *team)
{
    const sgb_layout *layout = &team->layout;
    team->used_nodes = hwloc_bitmap_alloc();
    bool is_listed = team->used_nodes != NULL;
    for (uint32_t node = 0; is_listed && node < layout->node_count; node++) {
        is_listed = hwloc_bitmap_set(team->used_nodes, layout->nodes[node].object->os_index) == 0;
    }
    if (!is_listed) {
        return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory");
    }
    return sgb_arena_create(context, &team->interleaved, layout->topology, team->used_nodes);
}

/* Where OpenMP binds the threads, the layout follows. Only its threads can tell where that is. */
static sgb_status place_threads(sgb_runtime *runtime)
{
    sgb_context *context = runtime->context;
    sgb_team *team = runtime->team;
    sgb_openmp *region = &team->openmp;
    sgb_placement *placement = &team->options.placement;
    if (*placement == SGB_PLACEMENT_AUTO && !hwloc_topology_is_thissystem(team->layout.topology)) {
        *placement = SGB_PLACEMENT_SPREAD;
    }
    if (*placement != SGB_PLACEMENT_AUTO) {
        return sgb_layout_place(context, &team->layout, runtime->threads, *placement);
    }
    if (region->masks == NULL) {
        SGB_TRY(SGB_NEW(context, &region->masks, runtime->threads));
        sgb_allowed_cpus(&region->masks[0]); /* in case there is no region */
    }
    sgb_team_open(runtime);
    sgb_openmp_await(region);
    return sgb_layout_follow(context, &team->layout, runtime->threads, region->masks,
                             SGB_MAX(region->size, 1));
}

static sgb_status make_layout(sgb_runtime *runtime)
{
    sgb_context *context = runtime->context;
    sgb_team *team = runtime->team;
    sgb_layout *layout = &team->layout;
    if (layout->topology == NULL) {
        SGB_TRY(sgb_layout_load(context, layout, NULL));
    }
    SGB_TRY(place_threads(runtime));
    team->crews = sgb_allocate_aligned(context, NULL, layout->node_count, sizeof *team->crews);
    if (team->crews == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    for (uint32_t node = 0; node < layout->node_count; node++) {
        sgb_crew_init(&team->crews[node], layout->node_count == 1);
    }

    /* A machine with one node needs no arena but the team's. */
    const bool binds = hwloc_get_nbobjs_by_type(layout->topology, HWLOC_OBJ_NUMANODE) > 1 &&
                       team->options.placement != SGB_PLACEMENT_NONE;
    for (uint32_t node = 0; binds && node < layout->node_count; node++) {
        SGB_TRY(sgb_arena_create(context, &team->crews[node].arena, layout->topology,
                                 layout->nodes[node].object->nodeset));
    }
    if (binds && layout->node_count > 1) {
        SGB_TRY(make_interleaved_arena(context, team));
    }
    const bool samples = team->options.trace && team->options.placement != SGB_PLACEMENT_NONE &&
                         hwloc_topology_is_thissystem(layout->topology);
    for (uint32_t node = 0; samples && node < layout->node_count; node++) {
        sgb_crew *crew = &team->crews[node];
        sgb_page_sampler_init(&crew->sampler, binds ? crew->arena : team->arena,
                              layout->nodes[node].object->os_index, &team->pages);
    }
    for (uint32_t thread = 0; thread < runtime->threads; thread++) {
        team->members[thread].node = layout->places[thread].node;
    }
    return SGB_OK;
}

sgb_status sgb_team_lay_out(sgb_runtime *runtime)
{
    const sgb_status status = runtime->team->crews == NULL ? make_layout(runtime) : SGB_OK;
    if (status != SGB_OK) {
        clear_layout(runtime->team);
    }
    return status;
}

sgb_status sgb_count_nodes(sgb_runtime *runtime, uint32_t *nodes)
{
    *nodes = 1;
    if (runtime->team->options.placement != SGB_PLACEMENT_NONE) {
        SGB_TRY(sgb_team_lay_out(runtime));
        *nodes = runtime->team->layout.node_count;
    }
    return SGB_OK;
}

/* A size that overflows is left for the allocator to refuse. */
static bool is_large(size_t count, size_t size)
{
    const double bytes = (double)count * (double)size;
    return bytes >= LARGE_BLOCK && bytes < (double)PTRDIFF_MAX;
}

static const sgb_allocator *allocator_of(const sgb_team *team, uint32_t node)
{
    if (node >= team->layout.node_count) {
        return team->arena;
    }
    const sgb_crew *crew = &team->crews[node];
    return crew->sampler.source != NULL ? &crew->sampler.allocator
           : crew->arena != NULL        ? crew->arena
                                        : team->arena;
}

void *sgb_allocate_on_node(sgb_runtime *runtime, uint32_t node, size_t count, size_t size)
{
    if (!is_large(count, size)) {
        return sgb_allocate_aligned(runtime->context, NULL, count, size);
    }
    return sgb_allocate_aligned(runtime->context, allocator_of(runtime->team, node),
                                sgb_arena_footprint(count * size), 1);
}

void *sgb_allocate_block(sgb_runtime *runtime, size_t block, size_t count, size_t size)
{
    const sgb_team *team = runtime->team;
    if (!is_large(count, size)) {
        const double bytes = (double)count * (double)size;
        const bool is_shared = team->helpers > 0 && team->region == NULL && bytes >= SHARED_BLOCK &&
                               bytes < LARGE_BLOCK;
        return is_shared ? sgb_allocate_for_all(runtime, count * size)
                         : sgb_allocate_on_node(runtime, SGB_ANY_NODE, count, size);
    }
    if (block == SGB_ANY_BLOCK) {
        return sgb_allocate_for_all(runtime, sgb_arena_footprint(count * size));
    }
    const bool is_placed = team->options.placement != SGB_PLACEMENT_NONE;
    if (is_placed && sgb_team_lay_out(runtime) != SGB_OK) {
        return NULL;
    }
    const uint32_t owner = is_placed ? sgb_block_owner(&team->layout, block) : SGB_ANY_NODE;
    return sgb_allocate_on_node(runtime, owner, count, size);
}

sgb_worker *sgb_main_worker(sgb_runtime *runtime)
{
    return &runtime->team->members[0].worker;
}

void *sgb_worker_scratch(sgb_worker *worker, size_t bytes)
{
    sgb_member *member = (sgb_member *)worker;
    if (member->scratch == NULL || bytes > member->scratch_bytes) {
        sgb_free(member->scratch);
        /* With a margin, so that a slow rise does not reallocate each time. */
        member->scratch_bytes = SGB_MAX(bytes, bytes + bytes / 8);
        member->scratch =
            sgb_allocate_on_node(worker->runtime, member->node, member->scratch_bytes, 1);
    }
    return member->scratch;
}
