/* `history`: the commits at which benchmarks changed, from results files in any order. */
#ifndef SGB_BENCH_HISTORY_HISTORY_H
#define SGB_BENCH_HISTORY_HISTORY_H

#include "base/text.h"

typedef struct sgb_history_options {
    const char *const *inputs;
    size_t input_count;
    const char *directory; /* -o DIR, for the page and the plots; or NULL */
    const char *filter;    /* --filter REGEX; may be NULL */
    double threshold;      /* --threshold PERCENT */
    bool json;             /* --json */
} sgb_history_options;

/* Appends the changes in Markdown or JSON. They are there even if the page then fails. */
sgb_status sgb_bench_history(sgb_text *summary, const sgb_history_options *options);

#endif
