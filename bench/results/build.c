/* The data itself is written at build time, by embed.cmake. */
#include "bench/results/build.h"

#include <string.h>

const sgb_dataset *sgb_find_dataset(const char *path)
{
    for (const sgb_dataset *dataset = sgb_datasets; dataset->path != NULL; dataset++) {
        if (strcmp(dataset->path, path) == 0) {
            return dataset;
        }
    }
    return NULL;
}
