#include <string.h>

#include "bench/generate/generate.h"
#include "cli/manual/manual.h"
#include "cli/usage/table.h"

static void put_flag_pattern(sgb_text *text, const cli_flag *flag)
{
    sgb_text_printf(text, "--%s", flag->name);
    if (flag->letter != 0) {
        sgb_text_printf(text, "|-%c", flag->letter);
    }
}

/* Collects in `said` the arguments that are neither flags nor their values. */
static void put_scan(sgb_text *text)
{
    sgb_text_put(text, "    for ((i = 1; i < COMP_CWORD; i++)); do\n"
                       "        case ${COMP_WORDS[i]} in\n        ");
    for (const cli_flag *flag = cli_flags; flag < cli_flags + FLAG_COUNT; flag++) {
        if (flag->value != NULL) {
            put_flag_pattern(text, flag);
            sgb_text_put(text, "|");
        }
    }
    sgb_text_put(text, "=) [[ ${COMP_WORDS[i + 1]} == = ]] || i=$((i + 1)) ;;\n"
                       "        -?*) ;;\n"
                       "        *) said+=\"${COMP_WORDS[i]} \" ;;\n"
                       "        esac\n    done\n");
}

static void put_flags(sgb_text *text, const cli_command *command)
{
    sgb_text_put(text, "flags='");
    for (cli_flag_id id = 0; id < FLAG_COUNT; id++) {
        if (cli_takes_flag(command, id)) {
            sgb_text_printf(text, "--%s ", cli_flags[id].name);
        }
    }
    sgb_text_put(text, "'");
}

/* The words that may follow the command's name. */
static void put_operands(sgb_text *text, const cli_command *command)
{
    const size_t length = strlen(command->name);
    sgb_text_put(text, command->words != NULL ? command->words : "");
    for (const cli_command *c = cli_commands; c < cli_commands + COMMAND_COUNT; c++) {
        if (strncmp(c->name, command->name, length) == 0 && c->name[length] == ' ') {
            sgb_text_put(text, c->name + length);
        }
    }
    const sgb_family *family = NULL;
    for (size_t i = 0;
         command == &cli_commands[COMMAND_GENERATE] && (family = sgb_family_at(i)) != NULL; i++) {
        sgb_text_printf(text, " %s", family->name);
    }
}

static void put_commands(sgb_text *text)
{
    sgb_text_put(text, "    case $said in\n    '') words='");
    for (const cli_command *c = cli_commands; c < cli_commands + COMMAND_COUNT; c++) {
        if (strchr(c->name, ' ') == NULL) {
            sgb_text_printf(text, "%s ", c->name);
        }
    }
    sgb_text_put(text, "' files='' ");
    put_flags(text, NULL);
    sgb_text_put(text, " ;;\n");
    /* Backwards, since a name of two words comes after its first word in the table. */
    for (size_t i = COMMAND_COUNT; i-- > 0;) {
        const cli_command *c = &cli_commands[i];
        sgb_text_printf(text, "    '%s '*)\n        ", c->name);
        put_flags(text, c);
        sgb_text_put(text, c->most == 0 || i == COMMAND_GENERATE ? " files=''" : "");
        sgb_text_printf(text, "\n        [[ $said == '%s ' ]] && words='", c->name);
        put_operands(text, c);
        sgb_text_put(text, "' ;;\n");
    }
    sgb_text_put(text, "    esac\n    [[ $current == -* ]] && words=$flags files=''\n");
}

static void put_values(sgb_text *text)
{
    sgb_text_put(text, "    case $previous in\n");
    for (const cli_flag *flag = cli_flags; flag < cli_flags + FLAG_COUNT; flag++) {
        if (flag->value != NULL) {
            const bool path = strcmp(flag->value, "FILE") == 0 || strcmp(flag->value, "PATH") == 0;
            sgb_text_put(text, "    ");
            put_flag_pattern(text, flag);
            sgb_text_printf(text, ") words='%s' files='%s' ;;\n",
                            flag->words != NULL ? flag->words : "", path ? "yes" : "");
        }
    }
    sgb_text_put(text, "    esac\n");
}

void cli_write_completion(sgb_text *text)
{
    sgb_text_put(
        text, "# shellcheck shell=bash\n# Completion for sparsegb, written by its build.\n"
              "_sparsegb() {\n"
              "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
              "    local said='' words='' flags='' files=yes i\n"
              "    [[ $current == = ]] && current=''\n"
              "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n");
    put_scan(text);
    put_commands(text);
    put_values(text);
    sgb_text_put(text, "    mapfile -t COMPREPLY < <(\n"
                       "        compgen -W \"$words\" -- \"$current\"\n"
                       "        [[ -z $files ]] || compgen -f -- \"$current\"\n"
                       "    )\n}\n"
                       "complete -o filenames -F _sparsegb sparsegb\n");
}
