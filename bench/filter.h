/* --filter: an extended regular expression that is searched for in benchmark names. */
#ifndef SGB_BENCH_FILTER_H
#define SGB_BENCH_FILTER_H

#include <regex.h>

#include "base/context.h"

typedef struct sgb_filter {
    regex_t expression;
    bool compiled;
} sgb_filter;

/* A NULL pattern accepts every name. An error names the flag. */
sgb_status sgb_filter_init(sgb_context *context, sgb_filter *filter, const char *flag,
                           const char *pattern);
void sgb_filter_clear(sgb_filter *filter);
bool sgb_filter_accepts(const sgb_filter *filter, const char *name);

#endif
