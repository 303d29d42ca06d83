#include "cli/table.h"

const char cli_about[] =
    "Solves sparse polynomial systems over prime fields, and measures how fast that can be done. A "
    "system file has a line of variables, a line with the characteristic, then polynomials "
    "separated by commas; - stands for standard input. Results go to standard output, and progress "
    "and errors to standard error.";

const char *const cli_exit_codes[] = {
    "done; \"no solution\" is an answer",
    "compare found a regression",
    "bad usage or input",
    "a limit on time, memory, size or degree was reached",
    "any other failure",
};

#define RING_FLAGS                                                                                 \
    (FLAG_BIT(FLAG_TORUS) | FLAG_BIT(FLAG_SUPPORT) | FLAG_BIT(FLAG_ORDER) |                        \
     FLAG_BIT(FLAG_MAX_DEGREE) | FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_OUTPUT))
#define ENGINE_FLAGS                                                                               \
    (RING_FLAGS | FLAG_BIT(FLAG_ALGORITHM) | FLAG_BIT(FLAG_FORMAT) | FLAG_BIT(FLAG_PLACEMENT) |    \
     FLAG_BIT(FLAG_TRACE))
#define MEASURING_FLAGS (FLAG_BIT(FLAG_FILTER) | FLAG_BIT(FLAG_REPETITIONS) | FLAG_BIT(FLAG_OUTPUT))
#define SWEEP_FLAGS                                                                                \
    (MEASURING_FLAGS | FLAG_BIT(FLAG_COMPETITORS) | FLAG_BIT(FLAG_ALGORITHM) |                     \
     FLAG_BIT(FLAG_LIST) | FLAG_BIT(FLAG_RESUME) | FLAG_BIT(FLAG_PROGRAM))

const cli_command cli_commands[COMMAND_COUNT] = {
    [COMMAND_GENERATE] =
        {
            "generate",
            "FAMILY PARAMETER...",
            1,
            SIZE_MAX,
            FLAG_BIT(FLAG_SEED) | FLAG_BIT(FLAG_PRIME) | FLAG_BIT(FLAG_PLANTED) |
                FLAG_BIT(FLAG_OUTPUT),
            .summary = "write a system of a benchmark family",
            .description = "Writes a system in msolve's format. The random families have a planted "
                           "solution.",
            .example = "sparsegb generate bilinear 2 29 40 --seed 7 -o system.ms",
        },
    [COMMAND_BENCH] =
        {
            "bench",
            "tables|SUITE_FILE",
            1,
            1,
            SWEEP_FLAGS | FLAG_BIT(FLAG_FULL) | FLAG_BIT(FLAG_SHARD) | FLAG_BIT(FLAG_AGAINST) |
                FLAG_BIT(FLAG_AGAINST_OUTPUT),
            .summary = "run the paper's three tables, or another suite",
            .description =
                "Runs a suite, given as a JSON file or by the name of a built-in one. Each "
                "run is a child process whose answer is verified; --timeout and "
                "--max-memory limit each run. With -o every run is saved as it ends, and an "
                "unfinished sweep resumes.",
            .example =
                "sparsegb bench tables --filter 'bilinear/2/29/40/(auto|matrix-f5)' -o run.json",
            .words = "tables",
        },
    [COMMAND_BENCH_SCALING] =
        {
            "bench scaling",
            "",
            0,
            0,
            SWEEP_FLAGS | FLAG_BIT(FLAG_STRONG) | FLAG_BIT(FLAG_WEAK) |
                FLAG_BIT(FLAG_THREAD_COUNTS) | FLAG_BIT(FLAG_PLACEMENTS),
            .summary = "measure strong and weak scaling over threads and placements",
            .description =
                "Shows speed-up, efficiency, serial fraction and idle time per phase, and "
                "projects from the trace to more cores than the machine has. The algorithm "
                "is matrix-f5 unless another is named. Lists are separated by commas.",
            .example = "sparsegb bench scaling --strong bilinear/2/39/53 --thread-counts 1,2 "
                       "--placements spread",
        },
    [COMMAND_BENCH_MERGE] =
        {
            "bench merge",
            "SHARD.json...",
            1,
            SIZE_MAX,
            FLAG_BIT(FLAG_OUTPUT),
            FLAG_BIT(FLAG_OUTPUT),
            .summary = "join the results of a sweep's shards",
            .description = "Joins the files that bench --shard wrote. If a shard is missing or "
                           "unfinished, it names that shard and writes nothing.",
            .example =
                "sparsegb bench tables --filter 'bilinear/2/[23]9/.*/auto' --shard 1/2 -o 1.json\n"
                "sparsegb bench tables --filter 'bilinear/2/[23]9/.*/auto' --shard 2/2 -o 2.json\n"
                "sparsegb bench merge 1.json 2.json -o all.json",
        },
    [COMMAND_TOPOLOGY] =
        {
            "topology",
            "",
            0,
            0,
            FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_PLACEMENT) | FLAG_BIT(FLAG_OUTPUT),
            .summary = "show the machine, and where threads and blocks will go",
            .description =
                "Shows the NUMA nodes, cores and limits that were found, and the placement "
                "that solve would use.",
            .example = "sparsegb topology --threads 2 --placement compact",
        },
};
