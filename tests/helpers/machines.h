/* Machines that the tests do not have, as topologies for sgb_runtime_options. */
#ifndef SGB_TESTS_HELPERS_MACHINES_H
#define SGB_TESTS_HELPERS_MACHINES_H

#include "runtime/runtime.h"

typedef enum test_machine {
    TEST_TWO_NODES,   /* 2 nodes of 2 cores of 2 hardware threads */
    TEST_EIGHT_NODES, /* 8 nodes of 2 cores */
    TEST_UNEVEN,      /* nodes of 4, 1 and 2 cores */
    TEST_BARE_NODE,   /* nodes of 2, 0 and 2 cores */
    TEST_FAR_MEMORY,  /* 2 nodes of 2 cores, and a third attached to the whole machine */
    TEST_256_THREADS, /* 8 nodes of 16 cores of 2 hardware threads */
    TEST_MACHINE_COUNT,
} test_machine;

/* A runtime on that machine, which uses its threads however small the work. With 0 threads it has
 * one for each hardware thread. */
sgb_status test_runtime_on(sgb_runtime *runtime, sgb_context *context, test_machine machine,
                           uint32_t threads, sgb_placement placement);

#endif
