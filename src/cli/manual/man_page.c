#include "bench/generate/generate.h"
#include "cli/manual/manual.h"
#include "cli/usage/help.h"

/* A line of text, escaped so that troff prints its ASCII characters as they are. */
static void put_line(sgb_text *text, const char *line)
{
    sgb_text_put(text, "\\&");
    for (const char *c = line; *c != '\0'; c++) {
        const char *escape = *c == '-'    ? "\\-"
                             : *c == '\\' ? "\\e"
                             : *c == '\'' ? "\\(aq"
                             : *c == '^'  ? "\\(ha"
                                          : NULL;
        if (escape != NULL) {
            sgb_text_put(text, escape);
        } else {
            sgb_text_append(text, c, 1);
        }
    }
    sgb_text_put(text, "\n");
}

/* A bold line, which is then cleared for the next. */
static void put_bold(sgb_text *text, sgb_text *line)
{
    if (line->status != SGB_OK) {
        text->status = line->status;
        return;
    }
    sgb_text_put(text, ".B\n");
    put_line(text, line->data);
    sgb_text_clear(line);
}

/* The command's own flags, or for NULL the common ones. */
static void put_flags(sgb_text *text, const cli_command *command)
{
    SGB_SCOPED(sgb_text) line = {.context = text->context};
    for (cli_flag_id id = 0; id < (command != NULL ? FLAG_FIRST_COMMON : FLAG_COUNT); id++) {
        if (cli_takes_flag(command, id)) {
            sgb_text_put(text, ".TP\n");
            cli_write_flag(&line, &cli_flags[id]);
            put_bold(text, &line);
            put_line(text, cli_flags[id].help);
        }
    }
}

static void put_command(sgb_text *text, const cli_command *command)
{
    SGB_SCOPED(sgb_text) line = {.context = text->context};
    sgb_text_printf(text, ".SS %s\n", command->name);
    put_line(text, command->description);
    const sgb_family *family = NULL;
    for (size_t i = 0;
         command == &cli_commands[COMMAND_GENERATE] && (family = sgb_family_at(i)) != NULL; i++) {
        sgb_text_put(text, ".TP\n");
        sgb_text_printf(&line, "%s %s", family->name, family->parameters);
        put_bold(text, &line);
        put_line(text, family->summary);
    }
    put_flags(text, command);
    sgb_text_put(text, ".PP\nExample:\n.RS\n.EX\n");
    put_line(text, command->example);
    sgb_text_put(text, ".EE\n.RE\n");
}

void cli_write_man_page(sgb_text *text)
{
    SGB_SCOPED(sgb_text) line = {.context = text->context};
    sgb_text_put(text, ".TH SPARSEGB 1 \"\" \"sparsegb " SGB_VERSION "\" \"User Commands\"\n"
                       ".nh\n.ad l\n.SH NAME\n"
                       "sparsegb \\- solve sparse polynomial systems over Q and finite fields\n"
                       ".SH SYNOPSIS\n");
    for (const cli_command *c = cli_commands; c < cli_commands + COMMAND_COUNT; c++) {
        cli_write_usage(&line, c);
        put_bold(text, &line);
        sgb_text_put(text, ".br\n");
    }
    sgb_text_put(text, ".SH DESCRIPTION\n");
    put_line(text, cli_about);
    sgb_text_put(text, ".SH COMMANDS\n");
    for (const cli_command *c = cli_commands; c < cli_commands + COMMAND_COUNT; c++) {
        put_command(text, c);
    }
    sgb_text_put(text, ".SH FLAGS OF EVERY COMMAND\n");
    put_flags(text, NULL);
    sgb_text_put(text, ".SH EXIT STATUS\n");
    for (size_t code = 0; code < SGB_COUNT_OF(cli_exit_codes); code++) {
        sgb_text_printf(text, ".TP\n.B %zu\n", code);
        put_line(text, cli_exit_codes[code]);
    }
    sgb_text_put(text, ".PP\nAfter SIGINT, SIGTERM or SIGHUP it says how far it got, then dies by "
                       "that signal.\n"
                       ".SH SEE ALSO\nThe pages installed in share/doc/sparsegb, and Faug\\[`e]re, "
                       "Spaenlehauer and Svartz,\n"
                       ".IR \"Sparse Gr\\[:o]bner Bases: the Unmixed Case\" ,\narXiv:1402.7205.\n");
}
