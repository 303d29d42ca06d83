/* What is compiled into the program: the identity of the build, and the files of datasets/. */
#ifndef SGB_BENCH_RESULTS_BUILD_H
#define SGB_BENCH_RESULTS_BUILD_H

#include <stddef.h>

/* Such as "3f2a9c1d04be", with "-dirty" if the tree had changes; "unknown" outside a checkout. */
extern const char sgb_build_commit[];
extern const char sgb_build_commit_date[]; /* in ISO 8601; empty outside a checkout */
extern const char sgb_build_compiler[];    /* such as "GNU 12.2.0" */

/* What --version prints: "sparsegb VERSION (commit COMMIT, COMPILER)". The runner reads this line
 * to describe another build. */
extern const char sgb_build_version[];

typedef struct sgb_dataset {
    const char *path; /* below datasets/; NULL ends the list */
    const unsigned char *bytes;
    size_t length;
} sgb_dataset;

extern const sgb_dataset sgb_datasets[];

/* NULL if there is no such file. */
const sgb_dataset *sgb_find_dataset(const char *path);

#endif
