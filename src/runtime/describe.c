/* The `topology` command's text and JSON. */
#include "base/json.h"
#include "runtime/machine/arena.h"
#include "runtime/team.h"

typedef struct survey {
    const sgb_layout *layout;
    const char *source, *placement, *isa, *allocator;
    int packages, cores, cpus, nodes;
    uint32_t quota;
    size_t memory;
} survey;

const char *sgb_placement_name(sgb_placement placement)
{
    static const char *const names[] = {"auto", "spread", "compact", "none"};
    return names[placement];
}

/* As in "0-3,8". */
static void put_cpus(sgb_text *text, hwloc_const_bitmap_t cpus)
{
    const char *separator = "";
    for (int first = hwloc_bitmap_first(cpus); first >= 0; separator = ",") {
        const int last = hwloc_bitmap_next_unset(cpus, first) - 1;
        sgb_text_printf(text, "%s%d", separator, first);
        if (last > first) {
            sgb_text_printf(text, "-%d", last);
        }
        first = hwloc_bitmap_next(cpus, last);
    }
}

/* The operating system's number for a node of the layout. */
static void put_node(sgb_text *text, const sgb_layout *layout, uint32_t node, const char *unbound)
{
    if (layout->nodes[node].object != NULL) {
        sgb_text_put_number(text, layout->nodes[node].object->os_index);
    } else {
        sgb_text_put(text, unbound);
    }
}

static hwloc_obj_t next_node(const sgb_layout *layout, hwloc_obj_t node)
{
    return hwloc_get_next_obj_by_type(layout->topology, HWLOC_OBJ_NUMANODE, node);
}

/* Ends the object of a node or a thread. */
static void put_json_cpus(sgb_text *text, hwloc_const_bitmap_t cpus)
{
    sgb_text_put(sgb_json_key(text, "cpus"), "\"");
    put_cpus(text, cpus);
    sgb_text_put(text, "\"}");
}

static void put_json(sgb_text *text, const survey *found)
{
    const sgb_layout *layout = found->layout;
    sgb_text_put(text, "{");
    sgb_json_word(text, "source", found->source);
    sgb_json_count(text, "packages", (uint64_t)found->packages);
    sgb_json_count(text, "cores", (uint64_t)found->cores);
    sgb_json_count(text, "cpus", (uint64_t)found->cpus);
    sgb_json_optional(text, "cpu_quota", found->quota != UINT32_MAX, found->quota);
    sgb_json_count(sgb_json_line(text, 1), "available_memory", found->memory);
    sgb_json_word(text, "isa", found->isa);
    sgb_json_word(text, "allocator", found->allocator);
    sgb_json_count(text, "threads", layout->threads);
    sgb_json_word(text, "placement", found->placement);
    sgb_json_open(sgb_json_line(text, 1), "nodes", "[");
    for (hwloc_obj_t node = next_node(layout, NULL); node != NULL; node = next_node(layout, node)) {
        sgb_json_open(text, NULL, "{");
        sgb_json_count(text, "node", node->os_index);
        sgb_json_count(text, "memory", node->attr->numanode.local_memory);
        put_json_cpus(text, node->cpuset);
    }
    sgb_text_put(text, "]");
    sgb_json_open(sgb_json_line(text, 1), "seats", "[");
    for (uint32_t thread = 0; thread < layout->threads; thread++) {
        sgb_json_open(text, NULL, "{");
        put_node(sgb_json_key(text, "node"), layout, layout->places[thread].node, "null");
        put_json_cpus(text, layout->places[thread].cpus);
    }
    sgb_text_put(text, "]");
    sgb_json_open(sgb_json_line(text, 1), "block_owners", "[");
    for (uint32_t block = 0; block < layout->threads; block++) {
        put_node(sgb_json_key(text, NULL), layout, sgb_block_owner(layout, block), "null");
    }
    sgb_text_put(text, "]}\n");
}

static void put_plain(sgb_text *text, const survey *found)
{
    const sgb_layout *layout = found->layout;
    sgb_text_printf(text, "topology:   %s; packages %d, NUMA nodes %d, cores %d, CPUs %d\n",
                    found->source, found->packages, found->nodes, found->cores, found->cpus);
    for (hwloc_obj_t node = next_node(layout, NULL); node != NULL; node = next_node(layout, node)) {
        sgb_text_printf(text, "  node %u: %s, %s", node->os_index,
                        sgb_format_size((double)node->attr->numanode.local_memory).text,
                        hwloc_bitmap_iszero(node->cpuset) ? "no CPUs" : "CPUs ");
        put_cpus(text, node->cpuset);
        sgb_text_put(text, "\n");
    }
    if (found->quota != UINT32_MAX) {
        sgb_text_printf(text, "CPU quota:  %u\n", found->quota);
    }
    sgb_text_printf(text, "memory:     %s available, through %s\nkernels:    %s\n",
                    sgb_format_size((double)found->memory).text, found->allocator, found->isa);
    sgb_text_printf(text, "threads:    %u, placement %s\n", layout->threads, found->placement);
    for (uint32_t thread = 0; thread < layout->threads; thread++) {
        sgb_text_printf(text, "  thread %u: node ", thread);
        put_node(text, layout, layout->places[thread].node, "any");
        sgb_text_put(text, ", CPUs ");
        put_cpus(text, layout->places[thread].cpus);
        sgb_text_put(text, "\n");
    }
    sgb_text_put(text, "blocks:     on nodes");
    for (uint32_t block = 0; block < layout->threads; block++) {
        sgb_text_put(text, " ");
        put_node(text, layout, sgb_block_owner(layout, block), "any");
    }
    sgb_text_put(text, ", repeating\n");
}

sgb_status sgb_describe_topology(sgb_runtime *runtime, bool json, sgb_text *text)
{
    SGB_TRY(sgb_team_lay_out(runtime));
    hwloc_topology_t topology = runtime->team->layout.topology;
    const sgb_placement placement = runtime->team->options.placement;
    const survey found = {
        .layout = &runtime->team->layout,
        .source = hwloc_topology_is_thissystem(topology) ? "this machine" : "synthetic",
        .placement = placement == SGB_PLACEMENT_AUTO ? "openmp" : sgb_placement_name(placement),
        .isa = sgb_isa_name(runtime->field.isa),
        .allocator = sgb_has_jemalloc() ? "jemalloc" : "mmap",
        .packages = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_PACKAGE),
        .cores = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_CORE),
        .cpus = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_PU),
        .nodes = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_NUMANODE),
        .quota = sgb_cpu_quota(""),
        .memory = sgb_available_memory(),
    };
    (json ? put_json : put_plain)(text, &found);
    return text->status;
}
