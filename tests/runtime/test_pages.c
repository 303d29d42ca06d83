/* Where the kernel really keeps the pages of a column-block matrix. It takes a machine with several
 * NUMA nodes, such as the one that scripts/numa-guest boots. */
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "helpers/test.h"
#include "linalg/block_matrix.h"
#include "runtime/team.h"

typedef struct census {
    size_t pages, at_home;
} census;

/* Counts the whole pages of a range. With no targets, move_pages only reports. */
static void count_pages(census *found, unsigned char *data, size_t bytes, hwloc_obj_t home)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    for (size_t offset = -(uintptr_t)data % page; offset + page <= bytes; offset += page) {
        void *address = data + offset;
        int node = -1;
        assert_int_equal(syscall(SYS_move_pages, 0, 1L, &address, NULL, &node, 0), 0);
        found->pages++;
        found->at_home += node == (int)home->os_index;
    }
}

static void assert_at_home(const char *what, size_t rows, size_t columns, census found)
{
    printf("%s, %zu by %zu: %zu of %zu pages on their owner's node\n", what, rows, columns,
           found.at_home, found.pages);
    assert_true(found.pages > 0);
    assert_int_equal(found.at_home, found.pages);
}

/* The calling thread fills every block, so first touch would put them all on one node. */
static void check_matrix(sgb_runtime *runtime, size_t rows, size_t columns)
{
    const sgb_layout *layout = &runtime->team->layout;
    SGB_SCOPED(sgb_block_matrix) matrix = {0};
    assert_ok(runtime->context, sgb_block_matrix_init(runtime, &matrix, rows, columns));
    census found = {0};
    for (size_t k = 0; k < matrix.block_count; k++) {
        const sgb_matrix block = matrix.blocks[k];
        memset(block.data, 1, block.rows * block.stride);
        count_pages(&found, block.data, block.rows * block.stride,
                    layout->nodes[sgb_block_owner(layout, k)].object);
    }
    assert_at_home("matrix", rows, columns, found);
}

static bool has_several_nodes(sgb_runtime *runtime, sgb_context *context)
{
    assert_ok(context,
              sgb_runtime_init(runtime, context, SGB_GF(65521), &(sgb_runtime_options){0}));
    assert_ok(context, sgb_team_lay_out(runtime));
    void *address = runtime;
    int node = -1; /* containers often refuse the call */
    return runtime->team->layout.node_count > 1 &&
           syscall(SYS_move_pages, 0, 1L, &address, NULL, &node, 0) == 0;
}

/* Blocks of 1 MiB, of 3 MiB and of 0.6 MiB, and then memory that has been used before. */
static void blocks_lie_on_their_owners_nodes(void **state)
{
    const size_t shapes[][2] = {{2048, 4096}, {6000, 2560}, {2500, 2048}, {2048, 4096}};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_true(has_several_nodes(&runtime, *state));
    for (size_t i = 0; i < SGB_COUNT_OF(shapes); i++) {
        check_matrix(&runtime, shapes[i][0], shapes[i][1]);
    }
}

static void a_traced_job_samples_its_blocks(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(*state, sgb_runtime_init(&runtime, *state, SGB_GF(65521),
                                       &(sgb_runtime_options){.trace = true}));
    assert_ok(*state, sgb_team_lay_out(&runtime));
    check_matrix(&runtime, 2048, 4096);
    assert_at_home("its samples", 2048, 4096,
                   (census){runtime.team->pages.seen, runtime.team->pages.at_home});
}

/* The calling thread fills it, and yet no node has under half of its share. */
static void a_plain_matrix_is_interleaved(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_matrix) matrix = {0};
    assert_true(has_several_nodes(&runtime, *state));
    const sgb_layout *layout = &runtime.team->layout;
    assert_ok(*state, sgb_matrix_init(&runtime, &matrix, 1024 * (size_t)layout->node_count, 4096));
    memset(matrix.data, 1, matrix.rows * matrix.stride);
    for (uint32_t node = 0; node < layout->node_count; node++) {
        census found = {0};
        count_pages(&found, matrix.data, matrix.rows * matrix.stride, layout->nodes[node].object);
        printf("plain matrix: %zu of %zu pages on node %u\n", found.at_home, found.pages, node);
        assert_true(2 * found.at_home * layout->node_count > found.pages);
    }
}

typedef struct roll_call {
    pthread_barrier_t barrier;
    atomic_size_t at_home;
} roll_call;

/* No task ends before all have begun, so each thread runs one. */
static sgb_status note_node(void *argument, size_t index, sgb_worker *worker)
{
    (void)index;
    roll_call *call = argument;
    const sgb_layout *layout = &worker->runtime->team->layout;
    pthread_barrier_wait(&call->barrier);
    unsigned cpu = 0, node = 0;
    call->at_home += getcpu(&cpu, &node) == 0 &&
                     node == layout->nodes[layout->places[worker->thread].node].object->os_index;
    return SGB_OK;
}

static void threads_run_on_their_nodes(void **state)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_true(has_several_nodes(&runtime, *state));
    roll_call call = {.at_home = 0};
    pthread_barrier_init(&call.barrier, NULL, runtime.threads);
    assert_ok(*state, sgb_parallel_for(&runtime, "call", runtime.threads, 1e15, note_node, &call));
    pthread_barrier_destroy(&call.barrier);
    printf("%zu of %u threads on their node\n", (size_t)call.at_home, runtime.threads);
    assert_int_equal(call.at_home, runtime.threads);
}

int main(void)
{
    sgb_context context;
    sgb_context_init(&context);
    sgb_runtime runtime;
    const bool possible = has_several_nodes(&runtime, &context);
    sgb_runtime_clear(&runtime);
    sgb_context_clear(&context);
    const struct CMUnitTest tests[] = {
        context_test(threads_run_on_their_nodes),
        context_test(blocks_lie_on_their_owners_nodes),
        context_test(a_traced_job_samples_its_blocks),
        context_test(a_plain_matrix_is_interleaved),
    };
    return possible ? cmocka_run_group_tests(tests, NULL, NULL) : 77;
}
