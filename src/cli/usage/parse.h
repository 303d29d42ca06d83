/* From the arguments to a command, its operands and its flags' values. */
#ifndef SGB_CLI_USAGE_PARSE_H
#define SGB_CLI_USAGE_PARSE_H

#include "base/context.h"
#include "cli/usage/table.h"

typedef struct cli_request {
    const cli_command *command; /* NULL only with --help or --version */
    const char *const *operands;
    size_t operand_count;
    const char
        *values[FLAG_COUNT]; /* NULL if not given; "true" for a switch; the last one counts */
    const char **words;      /* the arguments that are no flags */
} cli_request;

/* Flags may stand anywhere before "--". After a failure, `command` is the one that was meant, if
 * that is known. */
sgb_status cli_parse(sgb_context *context, cli_request *request, int argc, char **argv);
void cli_request_clear(cli_request *request);

#endif
