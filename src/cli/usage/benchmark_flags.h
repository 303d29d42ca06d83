/* The flags of the benchmark commands. Whoever includes this defines FLAG(id, fields...). */
FLAG(FLAG_FILTER, .name = "filter", .value = "REGEX",
     .help = "only the benchmarks in whose name REGEX is found")
FLAG(FLAG_REPETITIONS, .name = "repetitions", .value = "N", .help = "run each benchmark N times")
FLAG(FLAG_COMPETITORS, .name = "competitors", .value = "LIST",
     .help = "the algorithms and peers to run, separated by commas")
FLAG(FLAG_TASK, .name = "task", .value = "TASK",
     .help = "solve, basis, or reduced-basis to print and compare bases as msolve -g 2 does",
     .words = "solve basis reduced-basis")
FLAG(FLAG_MSOLVE_SETTINGS, .name = "msolve-settings", .value = "LIST",
     .help = "what msolve tries on each system, such as '-l 44, -l 44 -m 1000'; the fastest counts")
FLAG(FLAG_PEER_TIMEOUT, .name = "peer-timeout", .value = "SECONDS",
     .help = "the time limit for each run of msolve or Singular, in place of any other")
FLAG(FLAG_FULL, .name = "full",
     .help = "use the suite's higher time limits, and repeat even slow runs three times")
FLAG(FLAG_QUICK, .name = "quick",
     .help = "use the suite's short time limits, and one instance of each system")
FLAG(FLAG_LIST, .name = "list", .help = "list the benchmarks or classes, and run nothing")
FLAG(FLAG_RESUME, .name = "resume",
     .help = "keep the runs in the output file even if its sweep finished")
FLAG(FLAG_SHARD, .name = "shard", .value = "I/N", .help = "run part I of N, counting from 1")
FLAG(FLAG_PROGRAM, .name = "program", .value = "FILE",
     .help = "measure this build of sparsegb (default: this one)")
FLAG(FLAG_AGAINST, .name = "against", .value = "FILE",
     .help = "interleave the runs of another build of sparsegb")
FLAG(FLAG_AGAINST_OUTPUT, .name = "against-output", .value = "FILE",
     .help = "write the other build's results to FILE")
FLAG(FLAG_STRONG, .name = "strong", .value = "LIST",
     .help = "systems to solve at every thread count: files, or names such as bidegree/11/5/66")
FLAG(FLAG_WEAK, .name = "weak", .value = "LIST", .help = "one system for each thread count")
FLAG(FLAG_THREAD_COUNTS, .name = "thread-counts", .value = "LIST",
     .help = "rising numbers (default: 1, 2, 4 and so on, up to --threads)")
FLAG(FLAG_RANK_COUNTS, .name = "rank-counts", .value = "LIST",
     .help = "rising numbers of MPI ranks to scale over; thread counts are then per rank")
FLAG(FLAG_MPIRUN, .name = "mpirun", .value = "COMMAND",
     .help = "what starts the ranks, such as srun (default: mpirun, on this machine alone)")
FLAG(FLAG_CUT_FOR, .name = "cut-for", .value = "N",
     .help = "project from an extra run whose work is cut for N threads")
FLAG(FLAG_PLACEMENTS, .name = "placements", .value = "LIST", .help = "default: spread,compact,none",
     .words = "spread compact none")
FLAG(FLAG_SIZE, .name = "size", .value = "N", .help = "time matrices of N rows and columns only")
FLAG(FLAG_CLASS, .name = "class", .value = "LETTER",
     .help = "the size to rate with; each has eight times the work of the last (default: A)",
     .words = "A B C D E F G H")
FLAG(FLAG_FILL, .name = "fill", .value = "FRACTION",
     .help = "take the largest class that needs at most this share of the memory, such as 0.8")
FLAG(FLAG_THRESHOLD, .name = "threshold", .value = "PERCENT",
     .help = "the least change in time that counts (default: 5)")
FLAG(FLAG_MEMORY_THRESHOLD, .name = "memory-threshold", .value = "PERCENT",
     .help = "the least growth in peak memory that is a regression (default: 25)")
FLAG(FLAG_ACCEPT, .name = "accept", .value = "REGEX",
     .help = "let pass the benchmarks in whose name REGEX is found: their change is intended")
FLAG(FLAG_COUNTS_ONLY, .name = "counts-only",
     .help = "compare the exact counts and leave the times out")
#undef FLAG
