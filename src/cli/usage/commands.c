#include "cli/usage/table.h"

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
    [COMMAND_SOLVE] =
        {.name = "solve",
         .operands = "FILE",
         .least = 1,
         .most = 1,
         .flags = ENGINE_FLAGS | FLAG_BIT(FLAG_MAX_SOLUTIONS) | FLAG_BIT(FLAG_PARAMETRIZE),
         .summary = "find every solution over GF(p)",
         .description =
             "Says whether the system has no solution, finitely many or infinitely many "
             "over the algebraic closure, and lists the points whose coordinates lie in "
             "GF(p). Every answer is certified, and every point checked by substitution.",
         .example = "sparsegb generate bilinear 2 9 14 -o system.ms\n"
                    "sparsegb solve system.ms --algorithm matrix-f5 -v"},
    [COMMAND_BASIS] =
        {.name = "basis",
         .operands = "FILE",
         .least = 1,
         .most = 1,
         .flags = ENGINE_FLAGS,
         .summary = "compute the reduced Groebner basis",
         .description =
             "Works in the semigroup algebra of the system's support, except that "
             "--algorithm classical-f5, --support simplex and --format msolve mean the "
             "polynomial ring. With --max-degree the basis may be truncated, and says so.",
         .example = "sparsegb generate katsura 3 | sparsegb basis - --order lex"},
    [COMMAND_ANALYZE] =
        {.name = "analyze",
         .operands = "FILE",
         .least = 1,
         .most = 1,
         .flags = RING_FLAGS,
         .summary = "describe the support, and predict the cost of solving",
         .description = "Shows the groups of variables, the Hilbert basis, the Ehrhart data, the "
                        "degree bounds, each degree's predicted matrix, and the plan that solve "
                        "would follow.",
         .example = "sparsegb generate bilinear 2 29 40 | sparsegb analyze -"},
    [COMMAND_GENERATE] =
        {.name = "generate",
         .operands = "FAMILY PARAMETER...",
         .least = 1,
         .most = SIZE_MAX,
         .flags = FLAG_BIT(FLAG_SEED) | FLAG_BIT(FLAG_PRIME) | FLAG_BIT(FLAG_PLANTED) |
                  FLAG_BIT(FLAG_OUTPUT),
         .summary = "write a system of a benchmark family",
         .description = "Writes a system in msolve's format. The random families have a planted "
                        "solution.",
         .example = "sparsegb generate bilinear 2 29 40 --seed 7 -o system.ms"},
    [COMMAND_EXPORT] = {.name = "export",
                        .operands = "FILE",
                        .least = 1,
                        .most = 1,
                        .flags = FLAG_BIT(FLAG_TO) | FLAG_BIT(FLAG_OUTPUT),
                        .required = FLAG_BIT(FLAG_TO),
                        .summary = "write a system for Singular, Magma, Macaulay2 or Sage",
                        .description = "Writes a script that defines the ring and the ideal.",
                        .example = "sparsegb generate cyclic 4 | sparsegb export - --to singular"},
    [COMMAND_BENCH] =
        {.name = "bench",
         .operands = "tables|SUITE_FILE",
         .least = 1,
         .most = 1,
         .flags = SWEEP_FLAGS | FLAG_BIT(FLAG_FULL) | FLAG_BIT(FLAG_SHARD) |
                  FLAG_BIT(FLAG_AGAINST) | FLAG_BIT(FLAG_AGAINST_OUTPUT),
         .summary = "run the paper's three tables, or another suite",
         .description =
             "Runs a suite, given as a JSON file or by the name of a built-in one. Each "
             "run is a child process whose answer is verified; --timeout and "
             "--max-memory limit each run. With -o every run is saved as it ends, and an "
             "unfinished sweep resumes.",
         .example =
             "sparsegb bench tables --filter 'bilinear/2/29/40/(auto|matrix-f5)' -o run.json",
         .words = "tables"},
    [COMMAND_BENCH_SCALING] =
        {.name = "bench scaling",
         .operands = "",
         .flags = SWEEP_FLAGS | FLAG_BIT(FLAG_STRONG) | FLAG_BIT(FLAG_WEAK) |
                  FLAG_BIT(FLAG_THREAD_COUNTS) | FLAG_BIT(FLAG_PLACEMENTS),
         .summary = "measure strong and weak scaling over threads and placements",
         .description = "Shows speed-up, efficiency, serial fraction and idle time per phase, and "
                        "projects from the trace to more cores than the machine has. The algorithm "
                        "is matrix-f5 unless another is named. Lists are separated by commas.",
         .example = "sparsegb bench scaling --strong bilinear/2/39/53 --thread-counts 1,2 "
                    "--placements spread"},
    [COMMAND_BENCH_KERNELS] =
        {.name = "bench kernels",
         .operands = "",
         .flags = MEASURING_FLAGS | FLAG_BIT(FLAG_PRIME) | FLAG_BIT(FLAG_SIZE) |
                  FLAG_BIT(FLAG_PLACEMENT),
         .summary = "time the linear algebra, beside FLINT and FFLAS-FFPACK",
         .description = "Times product, triangular solve and echelon form, also as a share of the "
                        "multiply-add peak that it measures. By default it runs on one thread, at "
                        "several sizes, for the primes 65521 and 2^31 - 1.",
         .example = "sparsegb bench kernels --filter product/65521/256"},
    [COMMAND_BENCH_MERGE] =
        {.name = "bench merge",
         .operands = "SHARD.json...",
         .least = 1,
         .most = SIZE_MAX,
         .flags = FLAG_BIT(FLAG_OUTPUT),
         .required = FLAG_BIT(FLAG_OUTPUT),
         .summary = "join the results of a sweep's shards",
         .description = "Joins the files that bench --shard wrote. If a shard is missing or "
                        "unfinished, it names that shard and writes nothing.",
         .example =
             "sparsegb bench tables --filter 'bilinear/2/[23]9/.*/auto' --shard 1/2 -o 1.json\n"
             "sparsegb bench tables --filter 'bilinear/2/[23]9/.*/auto' --shard 2/2 -o 2.json\n"
             "sparsegb bench merge 1.json 2.json -o all.json"},
    [COMMAND_COMPARE] =
        {.name = "compare",
         .operands = "OLD.json NEW.json",
         .least = 2,
         .most = 2,
         .flags = FLAG_BIT(FLAG_FILTER) | FLAG_BIT(FLAG_THRESHOLD) | FLAG_BIT(FLAG_COUNTS_ONLY) |
                  FLAG_BIT(FLAG_OUTPUT),
         .summary = "test two results files for a regression",
         .description = "Prints a summary in Markdown, and exits with 1 if a benchmark is "
                        "significantly slower, has larger exact counts, fails or is missing. It "
                        "also reads plain Google Benchmark files.",
         .example = "sparsegb bench tables --filter 'bilinear/2/29/40/auto' -o old.json\n"
                    "sparsegb bench tables --filter 'bilinear/2/29/40/auto' -o new.json\n"
                    "sparsegb compare old.json new.json --counts-only"},
    [COMMAND_REPORT] =
        {.name = "report",
         .operands = "RESULTS.json...",
         .least = 1,
         .most = SIZE_MAX,
         .flags = FLAG_BIT(FLAG_OUTPUT),
         .required = FLAG_BIT(FLAG_OUTPUT),
         .summary = "write tables, plots and an HTML page from results",
         .description = "Writes tables in Markdown, LaTeX and CSV, plots in SVG and one "
                        "self-contained HTML page into the directory that -o names. Give the files "
                        "oldest first. The plots need gnuplot.",
         .example =
             "sparsegb bench tables --filter 'bilinear/2/29/40/(auto|matrix-f5)' -o run.json\n"
             "sparsegb report run.json -o report"},
    [COMMAND_TOPOLOGY] =
        {.name = "topology",
         .operands = "",
         .flags = FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_PLACEMENT) | FLAG_BIT(FLAG_OUTPUT),
         .summary = "show the machine, and where threads and blocks will go",
         .description = "Shows the NUMA nodes, cores and limits that were found, and the placement "
                        "that solve would use.",
         .example = "sparsegb topology --threads 2 --placement compact"},
};
