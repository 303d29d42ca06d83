#include "cli/usage/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "base/status.h"

enum {
    LONGEST = 31 /* no command or flag is longer */
};

/* The fewest insertions, deletions, replacements and swaps of neighbours from a to b. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n)
{
    size_t d[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= m; i++) {
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            const size_t differs = tolower((unsigned char)a[i - 1]) != b[j - 1];
            d[i][j] = SGB_MIN(SGB_MIN(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                d[i][j] = SGB_MIN(d[i][j], d[i - 2][j - 2] + 1);
            }
        }
    }
    return d[m][n];
}

void cli_consider(cli_suggestion *suggestion, const char *candidate)
{
    const size_t m = suggestion->length;
    const size_t n = strlen(candidate);
    if (m > LONGEST || n > LONGEST) {
        return;
    }
    const size_t distance = edit_distance(suggestion->word, m, candidate, n);
    /* A slip in every third letter, or a part of the name, such as "algo" or "memory". */
    const bool close =
        distance <= (n + 1) / 3 || (m >= 3 && memmem(candidate, n, suggestion->word, m) != NULL);
    if (close && (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
