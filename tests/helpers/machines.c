#include "helpers/machines.h"

#include <hwloc.h>

#include "helpers/test.h"

/* A synthetic description is always regular, so the others are cut out of one. */
static const struct {
    const char *description, *kept_cpus;
} machines[TEST_MACHINE_COUNT] = {
    [TEST_TWO_NODES] = {"package:2 [numa] core:2 pu:2", NULL},
    [TEST_EIGHT_NODES] = {"package:2 group:4 [numa] core:2 pu:1", NULL},
    [TEST_UNEVEN] = {"package:3 [numa] core:4 pu:1", "0-4,8-9"},
    [TEST_BARE_NODE] = {"package:3 [numa] core:2 pu:1", "0-1,4-5"},
    [TEST_FAR_MEMORY] = {"[numa] package:2 [numa] core:2 pu:1", NULL},
    [TEST_256_THREADS] = {"package:2 group:4 [numa] core:16 pu:2", NULL},
};

sgb_status test_runtime_on(sgb_runtime *runtime, sgb_context *context, test_machine machine,
                           uint32_t threads, sgb_placement placement)
{
    sgb_runtime_options options = {.threads = threads,
                                   .placement = placement,
                                   .eager = true,
                                   .topology = machines[machine].description};
    if (machines[machine].kept_cpus == NULL) {
        return sgb_runtime_init(runtime, context, SGB_GF(65521), &options);
    }
    hwloc_topology_t topology = NULL;
    hwloc_bitmap_t kept = hwloc_bitmap_alloc();
    char *xml = NULL;
    int length = 0;
    assert_int_equal(hwloc_topology_init(&topology), 0);
    assert_int_equal(hwloc_topology_set_synthetic(topology, options.topology), 0);
    assert_int_equal(hwloc_topology_load(topology), 0);
    assert_int_equal(hwloc_bitmap_list_sscanf(kept, machines[machine].kept_cpus), 0);
    assert_int_equal(hwloc_topology_restrict(topology, kept, 0), 0);
    assert_int_equal(hwloc_topology_export_xmlbuffer(topology, &xml, &length, 0), 0);

    options.topology = xml;
    const sgb_status status = sgb_runtime_init(runtime, context, SGB_GF(65521), &options);
    hwloc_free_xmlbuffer(topology, xml);
    hwloc_bitmap_free(kept);
    hwloc_topology_destroy(topology);
    return status;
}
