/* A user's own command as a competitor. It is timed, and its output is not read. */
#include <inttypes.h>
#include <string.h>

#include "bench/competitors/competitor.h"

/* Steps over the placeholder if the word goes on with it. */
static bool skip(const char **word, const char *placeholder)
{
    const bool found = strncmp(*word, placeholder, strlen(placeholder)) == 0;
    *word += found ? strlen(placeholder) : 0;
    return found;
}

sgb_status sgb_user_prepare(sgb_trial *trial)
{
    const json_t *words = trial->benchmark->command;
    for (size_t i = 0; i < json_array_size(words); i++) {
        SGB_SCOPED(sgb_text) filled = {.context = trial->context};
        sgb_text_put(&filled, "");
        for (const char *at = json_string_value(json_array_get(words, i)); *at != '\0';) {
            if (skip(&at, "{input}")) {
                sgb_text_put(&filled, trial->workload->file.text);
            } else if (skip(&at, "{threads}")) {
                sgb_text_printf(&filled, "%" PRIu32, trial->benchmark->threads);
            } else {
                sgb_text_append(&filled, at++, 1);
            }
        }
        SGB_TRY(filled.status);
        sgb_command_add(&trial->command, "%s", filled.data);
    }
    return SGB_OK;
}
