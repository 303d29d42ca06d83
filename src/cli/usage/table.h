/* Every command and flag. Parsing, --help, the man page and bash completion all come from here. */
#ifndef SGB_CLI_USAGE_TABLE_H
#define SGB_CLI_USAGE_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum cli_flag_id {
    FLAG_ALGORITHM,
    FLAG_TORUS,
    FLAG_SUPPORT,
    FLAG_ORDER,
    FLAG_MAX_DEGREE,
    FLAG_MAX_SOLUTIONS,
    FLAG_PRECISION,
    FLAG_PARAMETRIZE,
    FLAG_COMPLEX,
    FLAG_MULTIPLICITIES,
    FLAG_COEFFICIENTS,
    FLAG_ELIMINATE,
    FLAG_SATURATE,
    FLAG_EXACT,
    FLAG_NO_SHORTCUT,
    FLAG_SEED,
    FLAG_PRIME,
    FLAG_PLANTED,
    FLAG_TO,
#define FLAG(id, ...) id,
#include "cli/usage/benchmark_flags.h"
    FLAG_JSON,
    FLAG_FORMAT,
    FLAG_OUTPUT,
    FLAG_PLACEMENT,
    FLAG_TRACE,

    /* Every command takes those from here on. */
    FLAG_THREADS,
    FLAG_ISA,
    FLAG_TIMEOUT,
    FLAG_MAX_MEMORY,
    FLAG_VERBOSE,
    FLAG_QUIET,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT,
    FLAG_FIRST_COMMON = FLAG_THREADS,
} cli_flag_id;

typedef struct cli_flag {
    const char *name;
    const char *value; /* what it takes, such as "FILE"; NULL for a switch */
    const char *help;
    const char *words; /* values to complete, separated by spaces, or NULL */
    char letter;       /* its short form, or 0 */
    bool is_setting;   /* it is the library's option of the same name */
} cli_flag;

typedef enum cli_command_id {
    COMMAND_SOLVE,
    COMMAND_BASIS,
    COMMAND_REDUCE,
    COMMAND_ANALYZE,
    COMMAND_GENERATE,
    COMMAND_EXPORT,
#define COMMAND(id, ...) id,
#include "cli/usage/benchmark_commands.h"
    COMMAND_TOPOLOGY,
    COMMAND_COUNT,
} cli_command_id;

typedef struct cli_command {
    const char *name;     /* one word, or two separated by a space */
    const char *operands; /* as the usage line shows them */
    size_t least, most;   /* operands */
    uint64_t flags;       /* a bit for each flag that it takes besides the common ones */
    uint64_t required;    /* and for each that it cannot do without */
    const char *summary;
    const char *description;
    const char *example; /* one command per line */
    const char *words;   /* first operands to complete, separated by spaces, or NULL */
} cli_command;

#define FLAG_BIT(flag) (UINT64_C(1) << (flag))

extern const cli_flag cli_flags[FLAG_COUNT];
extern const cli_command cli_commands[COMMAND_COUNT];

extern const char cli_about[];
extern const char *const cli_exit_codes[5]; /* what each means */

/* A NULL command takes the common flags. */
bool cli_takes_flag(const cli_command *command, cli_flag_id flag);

#endif
