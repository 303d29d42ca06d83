#include <jansson.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "helpers/machines.h"
#include "helpers/test.h"
#include "runtime/team.h"

static json_t *describe(sgb_runtime *runtime)
{
    SGB_SCOPED(sgb_text) text = {.context = runtime->context};
    assert_ok(runtime->context, sgb_describe_topology(runtime, true, &text));
    json_t *description = json_loads(text.data, 0, NULL);
    assert_non_null(description);
    return description;
}

/* Places are written "node:cpus". */
static void check_places(sgb_runtime *runtime, const char *places, const char *owners)
{
    sgb_context *context = runtime->context;
    json_auto_t *description = describe(runtime);
    SGB_SCOPED(sgb_text) found_places = {.context = context};
    SGB_SCOPED(sgb_text) found_owners = {.context = context};
    for (size_t i = 0; i < runtime->threads; i++) {
        const json_t *place = json_array_get(json_object_get(description, "seats"), i);
        const json_t *owner = json_array_get(json_object_get(description, "block_owners"), i);
        sgb_text_printf(&found_places, " %d:%s",
                        (int)json_integer_value(json_object_get(place, "node")),
                        json_string_value(json_object_get(place, "cpus")));
        sgb_text_put_number(&found_owners, (uint64_t)json_integer_value(owner));
    }
    assert_string_equal(found_places.data + 1, places);
    assert_string_equal(found_owners.data, owners);
}

static void check_layout(sgb_context *context, test_machine machine, uint32_t threads,
                         sgb_placement placement, const char *places, const char *owners)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context, test_runtime_on(&runtime, context, machine, threads, placement));
    check_places(&runtime, places, owners);
}

static void compact_fills_a_node_and_spread_uses_them_all(void **state)
{
    check_layout(*state, TEST_TWO_NODES, 2, SGB_PLACEMENT_COMPACT, "0:0-1 0:2-3", "00");
    check_layout(*state, TEST_TWO_NODES, 2, SGB_PLACEMENT_SPREAD, "0:0-3 1:4-7", "01");
    check_layout(*state, TEST_TWO_NODES, 2, SGB_PLACEMENT_NONE, "0:0-7 0:0-7", "00");
    check_layout(*state, TEST_EIGHT_NODES, 3, SGB_PLACEMENT_COMPACT, "0:0 0:1 1:2", "010");
    check_layout(*state, TEST_EIGHT_NODES, 4, SGB_PLACEMENT_SPREAD, "0:0-1 2:4-5 4:8-9 6:12-13",
                 "0246");
}

static void cores_are_used_before_their_second_threads(void **state)
{
    check_layout(*state, TEST_TWO_NODES, 4, SGB_PLACEMENT_COMPACT, "0:0-1 0:2-3 1:4-5 1:6-7",
                 "0101");
    check_layout(*state, TEST_TWO_NODES, 0, SGB_PLACEMENT_COMPACT,
                 "0:0 0:1 0:2 0:3 1:4 1:5 1:6 1:7", "01010101");
}

static void uneven_nodes_own_blocks_in_proportion(void **state)
{
    check_layout(*state, TEST_UNEVEN, 0, SGB_PLACEMENT_SPREAD, "0:0 0:1 0:2 0:3 1:4 2:8 2:9",
                 "0120200");
}

static void a_node_without_cpus_gets_no_threads_or_blocks(void **state)
{
    check_layout(*state, TEST_BARE_NODE, 0, SGB_PLACEMENT_SPREAD, "0:0 0:1 2:4 2:5", "0202");
    check_layout(*state, TEST_BARE_NODE, 6, SGB_PLACEMENT_SPREAD, "0:0 0:0 0:1 2:4 2:4 2:5",
                 "020202");
    check_layout(*state, TEST_FAR_MEMORY, 0, SGB_PLACEMENT_SPREAD, "0:0 0:1 1:2 1:3", "0101");

    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_text) text = {.context = *state};
    assert_ok(*state, test_runtime_on(&runtime, *state, TEST_BARE_NODE, 0, SGB_PLACEMENT_SPREAD));
    assert_ok(*state, sgb_describe_topology(&runtime, false, &text));
    assert_non_null(strstr(text.data, ", no CPUs\n"));
    assert_non_null(strstr(text.data, "thread 3: node 2, CPUs 5\n"));
}

#if HWLOC_API_VERSION >= 0x20400

/* CPUs 0, 2 and 4 are cores of one hardware thread, and 6-7 and 8-9 cores of two. They run at
 * `slow_speed` and at 5,000 MHz. */
static void check_hybrid(sgb_context *context, char *slow_speed, uint32_t threads,
                         sgb_placement placement, const char *places)
{
    hwloc_topology_t topology = NULL;
    hwloc_bitmap_t cpus = hwloc_bitmap_alloc();
    assert_int_equal(hwloc_topology_init(&topology), 0);
    assert_int_equal(hwloc_topology_set_synthetic(topology, "package:1 [numa] core:5 pu:2"), 0);
    assert_int_equal(hwloc_topology_load(topology), 0);
    assert_int_equal(hwloc_bitmap_list_sscanf(cpus, "0,2,4,6-9"), 0);
    assert_int_equal(hwloc_topology_restrict(topology, cpus, 0), 0);
    char name[] = "FrequencyMaxMHz", fast_speed[] = "5000";
    for (int fast = 0; fast <= 1; fast++) {
        struct hwloc_info_s speed = {name, fast ? fast_speed : slow_speed};
        assert_int_equal(hwloc_bitmap_list_sscanf(cpus, fast ? "6-9" : "0,2,4"), 0);
        assert_int_equal(hwloc_cpukinds_register(topology, cpus, -1, 1, &speed, 0), 0);
    }
    char *xml = NULL;
    int length = 0;
    assert_int_equal(hwloc_topology_export_xmlbuffer(topology, &xml, &length, 0), 0);

    SGB_SCOPED(sgb_runtime) runtime = {0};
    const sgb_runtime_options options = {
        .threads = threads, .placement = placement, .topology = xml};
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(7), &options));
    check_places(&runtime, places, &"00000000"[8 - threads]);
    hwloc_free_xmlbuffer(topology, xml);
    hwloc_bitmap_free(cpus);
    hwloc_topology_destroy(topology);
}

static void fast_cores_come_first_then_slow_ones_then_second_threads(void **state)
{
    char slow[] = "3800", nearly_as_fast[] = "4900";
    check_hybrid(*state, slow, 2, SGB_PLACEMENT_SPREAD, "0:6-7 0:8-9");
    check_hybrid(*state, slow, 2, SGB_PLACEMENT_COMPACT, "0:6-7 0:8-9");
    check_hybrid(*state, slow, 3, SGB_PLACEMENT_SPREAD, "0:6-7 0:8-9 0:0,2,4");
    check_hybrid(*state, slow, 3, SGB_PLACEMENT_COMPACT, "0:6-7 0:8-9 0:0");
    check_hybrid(*state, slow, 6, SGB_PLACEMENT_SPREAD, "0:6 0:7 0:8-9 0:0 0:2 0:4");
    check_hybrid(*state, slow, 8, SGB_PLACEMENT_SPREAD, "0:0 0:0 0:2 0:4 0:6 0:7 0:8 0:9");
    check_hybrid(*state, slow, 2, SGB_PLACEMENT_NONE, "0:0,2,4,6-9 0:0,2,4,6-9");
    check_hybrid(*state, nearly_as_fast, 2, SGB_PLACEMENT_SPREAD, "0:0,2 0:4,6-9");
}

#endif

static void each_of_256_threads_has_its_own_cpu(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, test_runtime_on(&runtime, *state, TEST_256_THREADS, 0, SGB_PLACEMENT_SPREAD));
    const sgb_layout *layout = &runtime.team->layout;
    assert_int_equal(runtime.threads, 256);
    for (uint32_t thread = 0; thread < 256; thread++) {
        assert_int_equal(hwloc_bitmap_first(layout->places[thread].cpus), thread);
        assert_int_equal(hwloc_bitmap_weight(layout->places[thread].cpus), 1);
        assert_int_equal(layout->places[thread].node, thread / 32);
        assert_int_equal(sgb_block_owner(layout, 1000 + thread), thread % 8);
    }
}

static void bad_options_are_refused(void **state)
{
    const sgb_runtime_options bad[] = {
        {.topology = "socket:many"}, {.topology = "<topology"}, {.threads = SGB_MAX_THREADS + 1}};
    for (size_t i = 0; i < SGB_COUNT_OF(bad); i++) {
        SGB_SCOPED(sgb_runtime) runtime = {0};
        assert_int_equal(sgb_runtime_init(&runtime, *state, SGB_GF(7), &bad[i]), SGB_BAD_INPUT);
    }
}

static uint32_t default_threads(sgb_context *context)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(7), &(sgb_runtime_options){0}));
    return runtime.threads;
}

typedef struct meeting {
    pthread_barrier_t barrier;
    sgb_cpus masks[2];
} meeting;

/* Neither of two tasks ends before both have begun, so each thread runs one. */
static sgb_status note_mask(void *argument, size_t index, sgb_worker *worker)
{
    (void)index;
    meeting *both = argument;
    sched_getaffinity(0, sizeof both->masks[0].set, both->masks[worker->thread].set);
    pthread_barrier_wait(&both->barrier);
    return SGB_OK;
}

/* Runs two threads on this machine, and checks that the caller's mask comes back. */
static void observe_masks(sgb_context *context, sgb_placement placement, meeting *both)
{
    sgb_cpus before;
    sgb_cpus after;
    sgb_allowed_cpus(&before);
    SGB_SCOPED(sgb_runtime) runtime = {0};
    const sgb_runtime_options options = {.threads = 2, .placement = placement, .eager = true};
    assert_ok(context, sgb_runtime_init(&runtime, context, SGB_GF(7), &options));
    *both = (meeting){0};
    pthread_barrier_init(&both->barrier, NULL, 2);
    assert_ok(context, sgb_parallel_for(&runtime, "meet", 2, 0, note_mask, both));
    pthread_barrier_destroy(&both->barrier);
    sgb_allowed_cpus(&after);
    assert_memory_equal(&before, &after, sizeof before);
}

static void threads_are_bound_and_the_caller_is_restored(void **state)
{
    sgb_cpus allowed;
    if (sgb_allowed_cpus(&allowed) < 2) {
        skip();
    }
    meeting both;
    observe_masks(*state, SGB_PLACEMENT_NONE, &both);
    assert_memory_equal(&both.masks[0], &allowed, sizeof allowed);
    assert_memory_equal(&both.masks[1], &allowed, sizeof allowed);
    observe_masks(*state, SGB_PLACEMENT_COMPACT, &both);
    CPU_AND_S(sizeof allowed.set, allowed.set, both.masks[0].set, both.masks[1].set);
    assert_int_equal(CPU_COUNT_S(sizeof allowed.set, allowed.set), 0);
}

static void the_affinity_mask_is_respected(void **state)
{
    sgb_cpus allowed;
    sgb_cpus one = {0};
    sgb_allowed_cpus(&allowed);
    CPU_SET_S((size_t)sched_getcpu(), sizeof one.set, one.set);
    assert_int_equal(sched_setaffinity(0, sizeof one.set, one.set), 0);

    unsetenv("OMP_NUM_THREADS");
    assert_int_equal(default_threads(*state), 1);
    setenv("OMP_NUM_THREADS", "5,2", 1);
    assert_int_equal(default_threads(*state), 5);
    setenv("OMP_NUM_THREADS", "-3", 1);
    assert_int_equal(default_threads(*state), 1);
    unsetenv("OMP_NUM_THREADS");

    for (sgb_placement placement = 0; placement <= SGB_PLACEMENT_NONE; placement++) {
        meeting both;
        observe_masks(*state, placement, &both);
        assert_memory_equal(&both.masks[0], &one, sizeof one);
        assert_memory_equal(&both.masks[1], &one, sizeof one);
    }
    assert_int_equal(sched_setaffinity(0, sizeof allowed.set, allowed.set), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(compact_fills_a_node_and_spread_uses_them_all),
        context_test(cores_are_used_before_their_second_threads),
        context_test(uneven_nodes_own_blocks_in_proportion),
        context_test(a_node_without_cpus_gets_no_threads_or_blocks),
#if HWLOC_API_VERSION >= 0x20400
        context_test(fast_cores_come_first_then_slow_ones_then_second_threads),
#endif
        context_test(each_of_256_threads_has_its_own_cpu),
        context_test(bad_options_are_refused),
        context_test(threads_are_bound_and_the_caller_is_restored),
        context_test(the_affinity_mask_is_respected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
