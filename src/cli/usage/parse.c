#include "cli/usage/parse.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "cli/usage/suggest.h"

/* What the pass over the arguments found. Its faults wait until the command is known. */
typedef struct scan {
    size_t word_count;
    const char *unknown;     /* the first argument that is no flag of any command */
    const cli_flag *misused; /* the first flag that lacks its value, or has one too many */
} scan;

void cli_request_clear(cli_request *request)
{
    sgb_free(request->words);
    *request = (cli_request){0};
}

/* Reads --name, --name=VALUE, -x or -xVALUE. */
static const cli_flag *find_flag(const char *argument, const char **attached)
{
    const bool is_long = argument[1] == '-';
    const char *name = argument + 2;
    const size_t length = strcspn(name, "=");
    for (const cli_flag *flag = cli_flags; flag < cli_flags + FLAG_COUNT; flag++) {
        if (is_long && strlen(flag->name) == length && strncmp(flag->name, name, length) == 0) {
            *attached = name[length] == '=' ? name + length + 1 : NULL;
            return flag;
        }
        if (!is_long && argument[1] == flag->letter && (*name == '\0' || flag->value != NULL)) {
            *attached = *name != '\0' ? name : NULL;
            return flag;
        }
    }
    return NULL;
}

static bool is_flag(const char *argument)
{
    return argument[0] == '-' && argument[1] != '\0' && !isdigit((unsigned char)argument[1]);
}

/* After `reduce FILE`, -x and -v*w+1 are polynomials, while -v is still the flag. */
static bool is_negated_polynomial(const cli_request *request, size_t words, const char *argument)
{
    const char *attached = NULL;
    return words >= 2 && strcmp(request->words[0], cli_commands[COMMAND_REDUCE].name) == 0 &&
           argument[1] != '-' &&
           (strpbrk(argument, "+*^( ") != NULL || find_flag(argument, &attached) == NULL);
}

static scan scan_arguments(cli_request *request, int argc, char **argv)
{
    scan found = {0};
    bool flags_ended = false;
    for (int i = 1; i < argc; i++) {
        if (flags_ended || !is_flag(argv[i]) ||
            is_negated_polynomial(request, found.word_count, argv[i])) {
            request->words[found.word_count++] = argv[i];
            continue;
        }
        if (strcmp(argv[i], "--") == 0) {
            flags_ended = true;
            continue;
        }
        const char *value = NULL;
        const cli_flag *flag = find_flag(argv[i], &value);
        if (flag == NULL) {
            found.unknown = found.unknown != NULL ? found.unknown : argv[i];
            continue;
        }
        /* In `-o --json` the name was forgotten; a file of that name is `--output=--json`. */
        if (flag->value != NULL && value == NULL && i + 1 < argc &&
            strncmp(argv[i + 1], "--", 2) != 0) {
            value = argv[++i];
        }
        const bool fits = flag->value != NULL ? value != NULL && *value != '\0' : value == NULL;
        if (!fits && found.misused == NULL) {
            found.misused = flag;
        }
        request->values[flag - cli_flags] = value != NULL ? value : "true";
    }
    return found;
}

/* How many of the words spell the command's name: 0 if they do not. */
static size_t match_command(const cli_command *command, const char *const *words, size_t count)
{
    const char *name = command->name;
    for (size_t i = 0; i < count; i++) {
        const size_t length = strcspn(name, " ");
        if (strlen(words[i]) != length || strncmp(name, words[i], length) != 0) {
            return 0;
        }
        if (name[length] == '\0') {
            return i + 1;
        }
        name += length + 1;
    }
    return 0;
}

static sgb_status find_command(sgb_context *context, cli_request *request, const char *const *words,
                               size_t count)
{
    size_t longest = 0;
    cli_suggestion suggestion = {.word = words[0], .length = strlen(words[0])};
    for (const cli_command *c = cli_commands; c < cli_commands + COMMAND_COUNT; c++) {
        const size_t matched = match_command(c, words, count);
        if (matched > longest) {
            longest = matched;
            request->command = c;
        }
        cli_consider(&suggestion, c->name);
    }
    request->operands = words + longest;
    request->operand_count = count - longest;
    if (longest > 0) {
        return SGB_OK;
    }
    if (suggestion.best != NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "unknown command '%s'; did you mean '%s'?",
                        words[0], suggestion.best);
    }
    return sgb_fail(context, SGB_BAD_INPUT, "unknown command '%s'", words[0]);
}

static sgb_status refuse_flag(sgb_context *context, const cli_command *command,
                              const char *argument)
{
    const char *name = argument + strspn(argument, "-");
    cli_suggestion suggestion = {.word = name, .length = strcspn(name, "=")};
    for (cli_flag_id flag = 0; flag < FLAG_COUNT; flag++) {
        if (command == NULL || cli_takes_flag(command, flag)) {
            cli_consider(&suggestion, cli_flags[flag].name);
        }
    }
    if (suggestion.best != NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "unknown flag '%s'; did you mean '--%s'?", argument,
                        suggestion.best);
    }
    return sgb_fail(context, SGB_BAD_INPUT, "unknown flag '%s'", argument);
}

static sgb_status check_usage(sgb_context *context, const cli_request *request)
{
    const cli_command *command = request->command;
    for (cli_flag_id flag = 0; flag < FLAG_COUNT; flag++) {
        if (request->values[flag] != NULL && !cli_takes_flag(command, flag)) {
            return sgb_fail(context, SGB_BAD_INPUT, "%s does not take --%s", command->name,
                            cli_flags[flag].name);
        }
    }
    if (request->operand_count < command->least) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s needs %s", command->name, command->operands);
    }
    if (request->operand_count > command->most) {
        return sgb_fail(context, SGB_BAD_INPUT, "unexpected argument '%s'",
                        request->operands[command->most]);
    }
    for (cli_flag_id flag = 0; flag < FLAG_COUNT; flag++) {
        if (request->values[flag] == NULL && (command->required & FLAG_BIT(flag)) != 0) {
            return sgb_fail(context, SGB_BAD_INPUT, "%s needs --%s %s", command->name,
                            cli_flags[flag].name, cli_flags[flag].value);
        }
    }
    return SGB_OK;
}

sgb_status cli_parse(sgb_context *context, cli_request *request, int argc, char **argv)
{
    SGB_TRY(SGB_NEW(context, &request->words, (size_t)argc));
    const scan found = scan_arguments(request, argc, argv);
    const size_t skipped = found.word_count > 0 && strcmp(request->words[0], "help") == 0;
    if (skipped > 0) {
        request->values[FLAG_HELP] = "true";
    }
    sgb_status status = SGB_OK;
    if (found.word_count > skipped) {
        status =
            find_command(context, request, request->words + skipped, found.word_count - skipped);
    }
    if (found.unknown != NULL) {
        return refuse_flag(context, request->command, found.unknown);
    }
    SGB_TRY(status);
    if (request->values[FLAG_HELP] != NULL || request->values[FLAG_VERSION] != NULL) {
        return SGB_OK;
    }
    if (found.misused != NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "--%s %s", found.misused->name,
                        found.misused->value != NULL ? "needs a value" : "takes no value");
    }
    if (request->command == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "no command was given");
    }
    return check_usage(context, request);
}
