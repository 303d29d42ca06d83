/* What the public handle holds. */
#ifndef SGB_API_PROBLEM_H
#define SGB_API_PROBLEM_H

#include "api/compute.h"
#include "api/relay.h"

struct sgb_problem {
    sgb_context context;
    atomic_bool cancelled;
    sgb_relay relay;
    sgb_settings settings;

    sgb_statement statement; /* zeroed until one has been read */
    sgb_text warnings;       /* from reading it */
    double read_seconds;

    sgb_result result;
    const sgb_result *selected; /* one of its many answers, or NULL */
    sgb_text part;              /* what sgb_problem_get gave last */
};

#endif
