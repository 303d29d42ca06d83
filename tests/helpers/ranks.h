/* Ranks without MPI: each is a thread, and they communicate through the process's memory. */
#ifndef SGB_TESTS_HELPERS_RANKS_H
#define SGB_TESTS_HELPERS_RANKS_H

#include "runtime/ranks.h"

enum {
    TEST_MAX_RANKS = 5
};

/* It must not use cmocka, which knows only one thread. */
typedef sgb_status test_rank_job(sgb_ranks *ranks, void *argument);

/* Runs the job on so many ranks, which deal every matrix of several blocks, and gives each one's
 * status. Ranks that wait for one that has returned get SGB_CANCELLED. */
void test_run_on_ranks(uint32_t count, test_rank_job *job, void *argument, sgb_status *statuses);

/* Options that give the ranks different threads: one, three, and two nodes of two. */
sgb_runtime_options test_options_of_rank(sgb_ranks *ranks, size_t trial);

#endif
