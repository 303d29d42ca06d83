/* Finds the word that a mistyped one was meant to be. */
#ifndef SGB_CLI_USAGE_SUGGEST_H
#define SGB_CLI_USAGE_SUGGEST_H

#include <stddef.h>

/* Initialise with the word: cli_suggestion suggestion = {.word = word, .length = length}; */
typedef struct cli_suggestion {
    const char *word;
    size_t length;
    const char *best; /* NULL while no candidate is close */
    size_t distance;
} cli_suggestion;

void cli_consider(cli_suggestion *suggestion, const char *candidate);

#endif
