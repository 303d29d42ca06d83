#include "runtime/machine/layout.h"

#include <limits.h>
#include <string.h>

#include <hwloc/glibc-sched.h>

#include "base/memory.h"
#include "runtime/machine/kinds.h"

static sgb_status hwloc_is_out_of_memory(sgb_context *context)
{
    return sgb_fail(context, SGB_OUT_OF_MEMORY, "out of memory for the machine's topology");
}

static sgb_status restrict_to_allowed(sgb_context *context, hwloc_topology_t topology)
{
    hwloc_bitmap_t allowed = hwloc_bitmap_alloc();
    if (allowed == NULL) {
        return hwloc_is_out_of_memory(context);
    }
    sgb_cpus cpus;
    sgb_allowed_cpus(&cpus);
    hwloc_cpuset_from_glibc_sched_affinity(topology, allowed, cpus.set, sizeof cpus.set);
    const bool failed =
        hwloc_bitmap_intersects(allowed, hwloc_topology_get_topology_cpuset(topology)) &&
        hwloc_topology_restrict(topology, allowed, 0) != 0;
    hwloc_bitmap_free(allowed);
    return failed ? hwloc_is_out_of_memory(context) : SGB_OK;
}

static int set_description(hwloc_topology_t topology, const char *description)
{
    if (description[0] != '<') {
        return hwloc_topology_set_synthetic(topology, description);
    }
    const size_t size = strlen(description) + 1;
    return size <= INT_MAX ? hwloc_topology_set_xmlbuffer(topology, description, (int)size) : -1;
}

sgb_status sgb_layout_load(sgb_context *context, sgb_layout *layout, const char *description)
{
    *layout = (sgb_layout){0};
    if (hwloc_topology_init(&layout->topology) != 0) {
        return hwloc_is_out_of_memory(context);
    }
    hwloc_topology_t topology = layout->topology;
    hwloc_topology_set_cache_types_filter(topology, HWLOC_TYPE_FILTER_KEEP_NONE);
#if HWLOC_API_VERSION >= 0x20500
    /* Otherwise discovery moves this thread to every processor in turn. */
    hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
#endif
    if (description != NULL) {
        if (set_description(topology, description) != 0 || hwloc_topology_load(topology) != 0) {
            return sgb_fail(context, SGB_BAD_INPUT, "hwloc cannot read the topology \"%.60s\"",
                            description);
        }
        return SGB_OK;
    }
    if (hwloc_topology_load(topology) != 0) {
        return sgb_fail(context, SGB_FAILED, "hwloc cannot load the machine's topology");
    }
    return hwloc_topology_is_thissystem(topology) ? restrict_to_allowed(context, topology) : SGB_OK;
}

/* The node most local to a processor. Memory without processors of its own has an empty set, or
 * the wider one of whatever it is attached to, and so loses. */
static hwloc_obj_t nearest_node(hwloc_topology_t topology, int cpu)
{
    hwloc_obj_t nearest = NULL;
    hwloc_obj_t node = NULL;
    while ((node = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_NUMANODE, node)) != NULL) {
        if (hwloc_bitmap_isset(node->cpuset, (unsigned)cpu) &&
            (nearest == NULL ||
             hwloc_bitmap_weight(node->cpuset) < hwloc_bitmap_weight(nearest->cpuset))) {
            nearest = node;
        }
    }
    return nearest;
}

/* The threads of a kind get a core each while there are enough, and hardware threads after that. A
 * spread thread keeps its whole share of them, so that the kernel can move it away from other jobs.
 */
static bool choose_cpus(hwloc_topology_t topology, const sgb_kinds *kinds, hwloc_bitmap_t cpus,
                        size_t thread, sgb_placement placement)
{
    if (placement == SGB_PLACEMENT_NONE) {
        return hwloc_bitmap_copy(cpus, hwloc_topology_get_topology_cpuset(topology)) == 0;
    }
    size_t kind = 0;
    for (; thread >= kinds->threads[kind]; kind++) {
        thread -= kinds->threads[kind];
    }
    hwloc_const_bitmap_t within = kinds->cpus[kind];
    const size_t threads = kinds->threads[kind];
    const int cores = hwloc_get_nbobjs_inside_cpuset_by_type(topology, within, HWLOC_OBJ_CORE);
    const hwloc_obj_type_t unit = (int)threads <= cores ? HWLOC_OBJ_CORE : HWLOC_OBJ_PU;
    size_t units = (size_t)hwloc_get_nbobjs_inside_cpuset_by_type(topology, within, unit);
    if (placement == SGB_PLACEMENT_COMPACT && (int)threads <= cores) {
        units = threads;
    }
    const size_t first = thread * units / threads;
    const size_t end = SGB_MAX(first + 1, (thread + 1) * units / threads);
    for (size_t i = first; i < end; i++) {
        const hwloc_obj_t object =
            hwloc_get_obj_inside_cpuset_by_type(topology, within, unit, (unsigned)i);
        if (object == NULL || hwloc_bitmap_or(cpus, cpus, object->cpuset) != 0) {
            return false;
        }
    }
    return true;
}

/* Makes a thread one of a node's. NULL stands for the whole machine. */
static void join_node(sgb_layout *layout, sgb_place *place, hwloc_obj_t home)
{
    while (place->node < layout->node_count && layout->nodes[place->node].object != home) {
        place->node++;
    }
    layout->node_count = SGB_MAX(layout->node_count, place->node + 1);
    layout->nodes[place->node].object = home;
    layout->nodes[place->node].threads++;
}

static bool place_thread(sgb_layout *layout, const sgb_kinds *kinds, uint32_t thread,
                         sgb_placement placement)
{
    sgb_place *place = &layout->places[thread];
    if (!choose_cpus(layout->topology, kinds, place->cpus, thread, placement)) {
        return false;
    }
    hwloc_obj_t home = placement != SGB_PLACEMENT_NONE
                           ? nearest_node(layout->topology, hwloc_bitmap_first(place->cpus))
                           : NULL;
    join_node(layout, place, home);
    return home == NULL || hwloc_bitmap_and(place->cpus, place->cpus, home->cpuset) == 0;
}

static sgb_status allocate_places(sgb_context *context, sgb_layout *layout, uint32_t threads)
{
    layout->threads = threads;
    SGB_TRY(SGB_NEW(context, &layout->places, threads));
    SGB_TRY(SGB_NEW(context, &layout->nodes, threads));
    SGB_TRY(SGB_NEW(context, &layout->owners, threads));
    for (uint32_t thread = 0; thread < threads; thread++) {
        layout->places[thread].cpus = hwloc_bitmap_alloc();
        if (layout->places[thread].cpus == NULL) {
            return hwloc_is_out_of_memory(context);
        }
    }
    return SGB_OK;
}

static void deal_blocks(sgb_layout *layout)
{
    for (uint32_t round = 0, block = 0; block < layout->threads; round++) {
        for (uint32_t node = 0; node < layout->node_count; node++) {
            if (round < layout->nodes[node].threads) {
                layout->owners[block++] = node;
            }
        }
    }
}

sgb_status sgb_layout_place(sgb_context *context, sgb_layout *layout, uint32_t threads,
                            sgb_placement placement)
{
    SGB_TRY(allocate_places(context, layout, threads));
    SGB_SCOPED(sgb_kinds) kinds = {0};
    if (!sgb_kinds_init(&kinds, layout->topology, threads)) {
        return hwloc_is_out_of_memory(context);
    }
    for (uint32_t thread = 0; thread < threads; thread++) {
        if (!place_thread(layout, &kinds, thread, placement)) {
            return hwloc_is_out_of_memory(context);
        }
    }
    deal_blocks(layout);
    return SGB_OK;
}

/* A thread that may run on several nodes counts as one of the first's. */
sgb_status sgb_layout_follow(sgb_context *context, sgb_layout *layout, uint32_t threads,
                             const sgb_cpus *masks, uint32_t count)
{
    hwloc_topology_t topology = layout->topology;
    SGB_TRY(allocate_places(context, layout, threads));
    for (uint32_t thread = 0; thread < threads; thread++) {
        sgb_place *place = &layout->places[thread];
        hwloc_cpuset_from_glibc_sched_affinity(topology, place->cpus, masks[thread % count].set,
                                               sizeof masks->set);
        hwloc_obj_t home = nearest_node(topology, hwloc_bitmap_first(place->cpus));
        join_node(layout, place,
                  home != NULL ? home : hwloc_get_obj_by_type(topology, HWLOC_OBJ_NUMANODE, 0));
    }
    deal_blocks(layout);
    return SGB_OK;
}

void sgb_layout_clear(sgb_layout *layout)
{
    for (uint32_t thread = 0; layout->places != NULL && thread < layout->threads; thread++) {
        hwloc_bitmap_free(layout->places[thread].cpus);
    }
    sgb_free(layout->places);
    sgb_free(layout->nodes);
    sgb_free(layout->owners);
    if (layout->topology != NULL) {
        hwloc_topology_destroy(layout->topology);
    }
    *layout = (sgb_layout){0};
}

size_t sgb_next_block(const sgb_layout *layout, uint32_t node, size_t block)
{
    for (size_t i = block % layout->threads; layout->owners[i] != node; block++) {
        i = i + 1 < layout->threads ? i + 1 : 0;
    }
    return block;
}

size_t sgb_count_blocks(const sgb_layout *layout, uint32_t node, size_t end)
{
    size_t count = end / layout->threads * layout->nodes[node].threads;
    for (size_t block = 0; block < end % layout->threads; block++) {
        count += layout->owners[block] == node;
    }
    return count;
}

/* hwloc widens a set that covers its whole topology, and rejects one that goes beyond it, so the
 * former mask is kept as the kernel gave it. */
void sgb_bind_thread(const sgb_layout *layout, uint32_t thread, sgb_binding *former)
{
    former->changed =
        hwloc_topology_is_thissystem(layout->topology) &&
        sched_getaffinity(0, sizeof former->cpus.set, former->cpus.set) == 0 &&
        hwloc_set_cpubind(layout->topology, layout->places[thread].cpus, HWLOC_CPUBIND_THREAD) == 0;
}

void sgb_unbind_thread(const sgb_binding *former)
{
    if (former->changed) {
        sched_setaffinity(0, sizeof former->cpus.set, former->cpus.set);
    }
}

bool sgb_is_in_place(const sgb_layout *layout, uint32_t thread)
{
    const int cpu = sched_getcpu();
    return cpu >= 0 && hwloc_bitmap_isset(layout->places[thread].cpus, (unsigned)cpu);
}
