/* The benchmark commands. Whoever includes this defines COMMAND(id, function, runs_sweep,
 * fields...). The functions are in cli/benchmarks.c. */
#define MEASURING_FLAGS (FLAG_BIT(FLAG_FILTER) | FLAG_BIT(FLAG_REPETITIONS) | FLAG_BIT(FLAG_OUTPUT))
#define SWEEP_FLAGS                                                                                \
    (MEASURING_FLAGS | FLAG_BIT(FLAG_COMPETITORS) | FLAG_BIT(FLAG_ALGORITHM) |                     \
     FLAG_BIT(FLAG_LIST) | FLAG_BIT(FLAG_RESUME) | FLAG_BIT(FLAG_PROGRAM) | FLAG_BIT(FLAG_SEED))

COMMAND(COMMAND_BENCH, cli_bench, true, .name = "bench", .operands = "tables|SUITE_FILE",
        .least = 1, .most = 1,
        .flags = SWEEP_FLAGS | FLAG_BIT(FLAG_FULL) | FLAG_BIT(FLAG_QUICK) | FLAG_BIT(FLAG_SHARD) |
                 FLAG_BIT(FLAG_AGAINST) | FLAG_BIT(FLAG_AGAINST_OUTPUT) | FLAG_BIT(FLAG_TASK) |
                 FLAG_BIT(FLAG_PEER_TIMEOUT) | FLAG_BIT(FLAG_MSOLVE_SETTINGS),
        .summary = "run the paper's three tables, or another suite",
        .description = "Runs a suite, given as a JSON file or by the name of a built-in one. Each "
                       "run is a child process whose answer is verified; --timeout and "
                       "--max-memory limit each run. With -o every run is saved as it ends, and an "
                       "unfinished sweep resumes.",
        .example = "sparsegb bench tables --filter 'bilinear/2/29/40/(auto|matrix-f5)' -o run.json",
        .words = "tables")
COMMAND(COMMAND_BENCH_RATE, cli_bench_rate, false, .name = "bench rate", .operands = "",
        .flags = FLAG_BIT(FLAG_CLASS) | FLAG_BIT(FLAG_FILL) | FLAG_BIT(FLAG_LIST) |
                 FLAG_BIT(FLAG_REPETITIONS) | FLAG_BIT(FLAG_SEED) | FLAG_BIT(FLAG_PLACEMENT) |
                 FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_OUTPUT),
        .summary = "rate this machine with one verified figure",
        .description = "Runs the paper's Algorithm 1 on a system of fixed size, checks the answer, "
                       "and ends in one line: the class, multiply-adds a second, the share of the "
                       "measured peak, and VALID or INVALID. An invalid run exits with 4. -o names "
                       "a results file. sparsegb-mpi runs it on ranks.",
        .example = "sparsegb bench rate --list")
COMMAND(COMMAND_BENCH_SCALING, cli_bench_scaling, true, .name = "bench scaling", .operands = "",
        .flags = SWEEP_FLAGS | FLAG_BIT(FLAG_STRONG) | FLAG_BIT(FLAG_WEAK) |
                 FLAG_BIT(FLAG_THREAD_COUNTS) | FLAG_BIT(FLAG_RANK_COUNTS) | FLAG_BIT(FLAG_MPIRUN) |
                 FLAG_BIT(FLAG_CUT_FOR) | FLAG_BIT(FLAG_PLACEMENTS),
        .summary = "measure strong and weak scaling over threads, ranks and placements",
        .description = "Shows speed-up, efficiency, serial fraction and idle time per phase, and "
                       "projects from the trace to more cores than the machine has. The algorithm "
                       "is matrix-f5 unless another is named. Lists are separated by commas.",
        .example = "sparsegb bench scaling --strong bilinear/2/39/53 --thread-counts 1,2 "
                   "--placements spread")
COMMAND(COMMAND_BENCH_KERNELS, cli_bench_kernels, false, .name = "bench kernels", .operands = "",
        .flags = MEASURING_FLAGS | FLAG_BIT(FLAG_PRIME) | FLAG_BIT(FLAG_SIZE) |
                 FLAG_BIT(FLAG_PLACEMENT),
        .summary = "time the linear algebra, beside FLINT, FFLAS-FFPACK and M4RIE",
        .description =
            "Times product, triangular solve and echelon form, also as a share of the "
            "multiply-add peak that it measures. By default it runs on one thread, at "
            "several sizes, modulo 251, 65521, 2^31 - 1 and 2^64 - 2^32 + 1, and in GF(256).",
        .example = "sparsegb bench kernels --filter product/65521/256")
COMMAND(COMMAND_BENCH_MERGE, cli_bench_merge, false, .name = "bench merge",
        .operands = "SHARD.json...", .least = 1, .most = SIZE_MAX, .flags = FLAG_BIT(FLAG_OUTPUT),
        .required = FLAG_BIT(FLAG_OUTPUT), .summary = "join the results of a sweep's shards",
        .description = "Joins the files that bench --shard wrote. If a shard is missing or "
                       "unfinished, it names that shard and writes nothing.",
        .example =
            "sparsegb bench tables --filter 'bilinear/2/[23]9/.*/auto' --shard 1/2 -o 1.json\n"
            "sparsegb bench tables --filter 'bilinear/2/[23]9/.*/auto' --shard 2/2 -o 2.json\n"
            "sparsegb bench merge 1.json 2.json -o all.json")
COMMAND(COMMAND_COMPARE, cli_compare, false, .name = "compare", .operands = "OLD.json NEW.json",
        .least = 2, .most = 2,
        .flags = FLAG_BIT(FLAG_FILTER) | FLAG_BIT(FLAG_THRESHOLD) | FLAG_BIT(FLAG_COUNTS_ONLY) |
                 FLAG_BIT(FLAG_MEMORY_THRESHOLD) | FLAG_BIT(FLAG_ACCEPT) | FLAG_BIT(FLAG_JSON) |
                 FLAG_BIT(FLAG_OUTPUT),
        .summary = "test two results files for a regression",
        .description = "Prints a summary in Markdown, and exits with 1 if a benchmark is "
                       "significantly slower, as a whole or in one phase, needs more memory, has "
                       "larger exact counts, fails or is missing. It "
                       "also reads plain Google Benchmark files.",
        .example = "sparsegb bench tables --filter 'bilinear/2/29/40/auto' -o old.json\n"
                   "sparsegb bench tables --filter 'bilinear/2/29/40/auto' -o new.json\n"
                   "sparsegb compare old.json new.json --counts-only")
COMMAND(
    COMMAND_REPORT, cli_report, false, .name = "report", .operands = "RESULTS.json...", .least = 1,
    .most = SIZE_MAX, .flags = FLAG_BIT(FLAG_OUTPUT), .required = FLAG_BIT(FLAG_OUTPUT),
    .summary = "write tables, plots and an HTML page from results",
    .description = "Writes tables in Markdown, LaTeX and CSV, plots in SVG and one "
                   "self-contained HTML page into the directory that -o names. Give the files "
                   "oldest first. The plots need gnuplot.",
    .example = "sparsegb bench tables --filter 'bilinear/2/29/40/(auto|matrix-f5)' -o run.json\n"
               "sparsegb report run.json -o report")
COMMAND(COMMAND_HISTORY, cli_history, false, .name = "history", .operands = "RESULTS.json...",
        .least = 1, .most = SIZE_MAX,
        .flags = FLAG_BIT(FLAG_FILTER) | FLAG_BIT(FLAG_THRESHOLD) | FLAG_BIT(FLAG_JSON) |
                 FLAG_BIT(FLAG_OUTPUT),
        .summary = "find the commits at which benchmarks changed",
        .description = "Takes results files in any order, sorts them by the date of their commits, "
                       "keeps machines apart, and prints each lasting change in time, with its "
                       "phase. With -o it also "
                       "writes a page of plots into that directory, for which it needs gnuplot.",
        .example = "sparsegb bench tables --filter 'bilinear/2/29/40/auto' -o monday.json\n"
                   "sparsegb bench tables --filter 'bilinear/2/29/40/auto' -o tuesday.json\n"
                   "sparsegb history monday.json tuesday.json -o history")
#undef COMMAND
