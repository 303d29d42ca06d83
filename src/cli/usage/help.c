#include "cli/usage/help.h"

#include <string.h>

#include "bench/generate/generate.h"

enum {
    PAGE_WIDTH = 80,
    SECOND_COLUMN = 26
};

static size_t current_column(const sgb_text *text)
{
    size_t start = text->length;
    while (start > 0 && text->data[start - 1] != '\n') {
        start--;
    }
    return text->length - start;
}

/* Fills lines that start at column `indent`, and ends the last. */
static void put_wrapped(sgb_text *text, const char *words, size_t indent)
{
    for (bool first = true; *words != '\0'; first = false) {
        const size_t length = strcspn(words, " ");
        const size_t column = current_column(text);
        if (first ? column > 0 && column + 2 > indent : column + 1 + length > PAGE_WIDTH) {
            sgb_text_printf(text, "\n%*s", (int)indent, "");
        } else {
            sgb_text_printf(text, "%*s", first ? (int)(indent - column) : 1, "");
        }
        sgb_text_append(text, words, length);
        words += length + strspn(words + length, " ");
    }
    sgb_text_put(text, "\n");
}

void cli_write_usage(sgb_text *text, const cli_command *command)
{
    sgb_text_printf(text, "sparsegb %s%s%s", command->name, *command->operands != '\0' ? " " : "",
                    command->operands);
    for (cli_flag_id id = 0; id < FLAG_COUNT; id++) {
        if ((command->required & FLAG_BIT(id)) != 0) {
            sgb_text_printf(text, " --%s %s", cli_flags[id].name, cli_flags[id].value);
        }
    }
    sgb_text_put(text, " [FLAG...]");
}

void cli_write_flag(sgb_text *text, const cli_flag *flag)
{
    if (flag->letter != 0) {
        sgb_text_printf(text, "-%c, ", flag->letter);
    }
    sgb_text_printf(text, "--%s", flag->name);
    if (flag->value != NULL) {
        sgb_text_printf(text, " %s", flag->value);
    }
}

static void put_flags(sgb_text *text, const cli_command *command)
{
    sgb_text_put(text, command != NULL ? "\nFlags:\n" : "");
    for (cli_flag_id id = 0; id < FLAG_COUNT; id++) {
        sgb_text_put(text, id == FLAG_FIRST_COMMON ? "\nFlags of every command:\n" : "");
        if (cli_takes_flag(command, id)) {
            sgb_text_put(text, "  ");
            cli_write_flag(text, &cli_flags[id]);
            put_wrapped(text, cli_flags[id].help, SECOND_COLUMN);
        }
    }
}

static void put_example(sgb_text *text, const char *lines)
{
    sgb_text_put(text, "\nExample:\n");
    while (*lines != '\0') {
        const size_t length = strcspn(lines, "\n");
        sgb_text_printf(text, "  %.*s\n", (int)length, lines);
        lines += length + strspn(lines + length, "\n");
    }
}

/* Lists the commands whose names start with the word `first`, or all of them. */
static void put_commands(sgb_text *text, const char *heading, const char *first)
{
    const size_t length = first != NULL ? strlen(first) : 0;
    for (const cli_command *c = cli_commands; c < cli_commands + COMMAND_COUNT; c++) {
        if (first == NULL || (strncmp(c->name, first, length) == 0 && c->name[length] == ' ')) {
            sgb_text_printf(text, "%s  %s", heading, c->name);
            put_wrapped(text, c->summary, 18);
            heading = "";
        }
    }
}

static void put_families(sgb_text *text)
{
    sgb_text_put(text, "\nFamilies:\n");
    const sgb_family *family = NULL;
    for (size_t i = 0; (family = sgb_family_at(i)) != NULL; i++) {
        sgb_text_printf(text, "  %s %s", family->name, family->parameters);
        put_wrapped(text, family->summary, SECOND_COLUMN);
    }
}

static void put_overview(sgb_text *text)
{
    sgb_text_put(text, "Usage: sparsegb COMMAND [ARGUMENT...] [FLAG...]\n\n");
    put_wrapped(text, cli_about, 0);
    put_commands(text, "\nCommands:\n", NULL);
    put_flags(text, NULL);
    sgb_text_put(text, "\nExit codes:\n");
    for (size_t code = 0; code < SGB_COUNT_OF(cli_exit_codes); code++) {
        sgb_text_printf(text, "  %zu  %s\n", code, cli_exit_codes[code]);
    }
    put_example(text, cli_commands[0].example);
    sgb_text_put(text, "\n'sparsegb COMMAND --help' describes a command.\n");
}

void cli_write_help(sgb_text *text, const cli_command *command)
{
    if (command == NULL) {
        put_overview(text);
        return;
    }
    sgb_text_put(text, "Usage: ");
    cli_write_usage(text, command);
    sgb_text_put(text, "\n\n");
    put_wrapped(text, command->description, 0);
    if (command == &cli_commands[COMMAND_GENERATE]) {
        put_families(text);
    }
    put_commands(text, "\nSee also:\n", command->name);
    put_flags(text, command);
    put_example(text, command->example);
}
