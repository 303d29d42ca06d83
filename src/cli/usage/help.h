/* The table of commands and flags, written out. Each function appends. */
#ifndef SGB_CLI_USAGE_HELP_H
#define SGB_CLI_USAGE_HELP_H

#include "base/text.h"
#include "cli/usage/table.h"

/* Such as: sparsegb export FILE --to LANGUAGE [FLAG...] */
void cli_write_usage(sgb_text *text, const cli_command *command);

/* Such as: -o, --output PATH */
void cli_write_flag(sgb_text *text, const cli_flag *flag);

/* A NULL command is the program as a whole. */
void cli_write_help(sgb_text *text, const cli_command *command);

#endif
