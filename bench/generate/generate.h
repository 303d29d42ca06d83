/* The benchmark families. A seed gives the same system on every machine. */
#ifndef SGB_BENCH_GENERATE_GENERATE_H
#define SGB_BENCH_GENERATE_GENERATE_H

#include "system/system.h"

enum {
    SGB_DEFAULT_PRIME = 65521,
};

typedef struct sgb_generate_options {
    const char *family;
    const uint32_t *parameters;
    size_t parameter_count;
    uint64_t seed;
    const sgb_field *field; /* NULL for that of SGB_DEFAULT_PRIME */
} sgb_generate_options;

/* Initialises the system. Unless `planted` is NULL, *planted becomes a solution, for the caller to
 * sgb_free, or NULL if the family plants none (those that draw nothing, and all over Q). */
sgb_status sgb_generate(sgb_context *context, sgb_system *system, sgb_residue **planted,
                        const sgb_generate_options *options);

typedef struct sgb_family {
    const char *name;
    const char *parameters; /* such as "NX NY M" */
    const char *summary;
} sgb_family;

/* The families in turn, then NULL. */
const sgb_family *sgb_family_at(size_t index);

#endif
