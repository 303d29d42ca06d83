#include "cli/usage/table.h"

const char cli_about[] =
    "Solves sparse polynomial systems over Q and over finite fields, and measures how fast that "
    "can "
    "be done. A system file has a line of variables, a line with the characteristic, then "
    "polynomials "
    "separated by commas; - stands for standard input. Results go to standard output, and progress "
    "and errors to standard error.";

const char *const cli_exit_codes[] = {
    "done; \"no solution\" is an answer",
    "compare found a regression",
    "bad usage or input",
    "a limit on time, memory, size or degree was reached",
    "any other failure",
};

#define INPUT_FLAGS (FLAG_BIT(FLAG_PRIME) | FLAG_BIT(FLAG_OUTPUT))
#define ORDER_FLAGS (INPUT_FLAGS | FLAG_BIT(FLAG_ORDER) | FLAG_BIT(FLAG_JSON))
#define RING_FLAGS                                                                                 \
    (ORDER_FLAGS | FLAG_BIT(FLAG_TORUS) | FLAG_BIT(FLAG_SUPPORT) | FLAG_BIT(FLAG_MAX_DEGREE))
#define RUN_FLAGS                                                                                  \
    (FLAG_BIT(FLAG_ALGORITHM) | FLAG_BIT(FLAG_EXACT) | FLAG_BIT(FLAG_FORMAT) |                     \
     FLAG_BIT(FLAG_PLACEMENT) | FLAG_BIT(FLAG_TRACE))
#define ENGINE_FLAGS (RING_FLAGS | RUN_FLAGS | FLAG_BIT(FLAG_NO_SHORTCUT))

const cli_command cli_commands[COMMAND_COUNT] = {
    [COMMAND_SOLVE] =
        {.name = "solve",
         .operands = "FILE",
         .least = 1,
         .most = 1,
         .flags = ENGINE_FLAGS | FLAG_BIT(FLAG_MAX_SOLUTIONS) | FLAG_BIT(FLAG_PRECISION) |
                  FLAG_BIT(FLAG_PARAMETRIZE) | FLAG_BIT(FLAG_COEFFICIENTS) |
                  FLAG_BIT(FLAG_COMPLEX) | FLAG_BIT(FLAG_MULTIPLICITIES) | FLAG_BIT(FLAG_SATURATE),
         .summary = "find every real solution, or every solution over GF(p)",
         .description =
             "Says whether the system has no solution, finitely many or infinitely many "
             "over the algebraic closure. In characteristic 0 it lists the real points, "
             "each in a certified box, and rational ones exactly. Modulo p it lists the "
             "points whose coordinates lie in GF(p), each checked by substitution. For "
             "infinitely many it gives the dimension, and modulo p some points. The list may hold "
             "denominators, conditions f != g, and over Q also <, <=, > and >=.",
         .example = "sparsegb generate bilinear 2 9 14 -o system.ms\n"
                    "sparsegb solve system.ms --algorithm matrix-f5 -v"},
    [COMMAND_BASIS] =
        {.name = "basis",
         .operands = "FILE",
         .least = 1,
         .most = 1,
         .flags = ENGINE_FLAGS | FLAG_BIT(FLAG_ELIMINATE) | FLAG_BIT(FLAG_SATURATE),
         .summary = "compute the reduced Groebner basis",
         .description =
             "Works in the semigroup algebra of the system's support, except that "
             "--support simplex, --eliminate, --saturate, --format msolve and the classical "
             "algorithms mean the polynomial ring. With --max-degree the basis may be truncated, "
             "and says so.",
         .example = "sparsegb generate katsura 3 | sparsegb basis - --order lex\n"
                    "sparsegb generate cyclic 4 | sparsegb basis - --eliminate x1,x2"},
    [COMMAND_REDUCE] =
        {.name = "reduce",
         .operands = "FILE POLYNOMIAL...",
         .least = 2,
         .most = SIZE_MAX,
         .flags = ORDER_FLAGS | RUN_FLAGS,
         .summary = "compute normal forms, and test membership in the ideal",
         .description =
             "Prints the normal form of each polynomial modulo the system's ideal in the "
             "polynomial ring, one to a line. That of a member of the ideal is 0.",
         .example = "sparsegb generate cyclic 3 | sparsegb reduce - 'x1^3 - 1' 'x1*x2'"},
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
                        .flags = FLAG_BIT(FLAG_TO) | INPUT_FLAGS,
                        .required = FLAG_BIT(FLAG_TO),
                        .summary = "write a system for Singular, Magma, Macaulay2 or Sage",
                        .description = "Writes a script that defines the ring and the ideal.",
                        .example = "sparsegb generate cyclic 4 | sparsegb export - --to singular"},
#define COMMAND(id, function, runs_sweep, ...) [id] = {__VA_ARGS__},
#include "cli/usage/benchmark_commands.h"
    [COMMAND_TOPOLOGY] =
        {.name = "topology",
         .operands = "",
         .flags = FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_PLACEMENT) | FLAG_BIT(FLAG_OUTPUT),
         .summary = "show the machine, and where threads and blocks will go",
         .description = "Shows the NUMA nodes, cores and limits that were found, and the placement "
                        "that solve would use.",
         .example = "sparsegb topology --threads 2 --placement compact"},
};
