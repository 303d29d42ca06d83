/* msolve's command line. */
#ifndef SGB_COMPAT_FLAGS_H
#define SGB_COMPAT_FLAGS_H

#include "base/context.h"

/* What is asked for. Each number is the value of the flag beside it. */
typedef struct compat_flags {
    const char *input, *output; /* -f, -o */
    uint32_t threads;           /* -t */
    uint32_t verbosity;         /* -v */
    uint32_t basis;             /* -g: 1 for the leading monomials, 2 for all of it */
    uint32_t eliminated;        /* -e: the first variables, which form a group of their own */
    uint32_t normal_forms;      /* -n: the last polynomials, which are reduced by the others */
    uint32_t genericity;        /* -c: 1 allows another variable as the parameter, and 2 a form */
    uint32_t parts;             /* -P: 0 for real points, 2 for a parametrisation, 1 for both */
    uint32_t precision;         /* -p */
    uint32_t most;              /* -N: polynomials of a basis over Q; 0 for all */
    bool saturate;              /* -S: by the last polynomial */
    bool help, version;
} compat_flags;

extern const char compat_help[];
extern const char compat_version[];

/* Flags that only tune msolve are passed over, and any that asks for more is refused by name. */
sgb_status compat_parse(sgb_context *context, compat_flags *flags, int argc, char **argv);

#endif
