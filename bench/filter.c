#include "bench/filter.h"

sgb_status sgb_filter_init(sgb_context *context, sgb_filter *filter, const char *flag,
                           const char *pattern)
{
    *filter = (sgb_filter){0};
    const int error =
        pattern != NULL ? regcomp(&filter->expression, pattern, REG_EXTENDED | REG_NOSUB) : 0;
    if (error != 0) {
        char cause[128];
        regerror(error, &filter->expression, cause, sizeof cause);
        return sgb_fail(context, SGB_BAD_INPUT, "%s %s: %s", flag, pattern, cause);
    }
    filter->compiled = pattern != NULL;
    return SGB_OK;
}

void sgb_filter_clear(sgb_filter *filter)
{
    if (filter->compiled) {
        regfree(&filter->expression);
    }
    *filter = (sgb_filter){0};
}

bool sgb_filter_accepts(const sgb_filter *filter, const char *name)
{
    return !filter->compiled || regexec(&filter->expression, name, 0, NULL, 0) == 0;
}
