#include "bench/scaling/host.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "runtime/machine/limits.h"
#include "runtime/scheduler.h"

enum {
    /* Several times any processor's caches, per thread and in all. */
    BUFFER_BYTES = 16 << 20,
    LEAST_BUFFERS = 16,
    BYTE_COST = 8, /* in multiply-adds */
    PASSES = 4,    /* the first faults the buffers in, and the best counts */
};

typedef struct buffers {
    char **at;
    size_t count;
} buffers;

static void buffers_clear(buffers *self)
{
    for (size_t i = 0; self->at != NULL && i < self->count; i++) {
        sgb_free(self->at[i]);
    }
    sgb_free(self->at);
}

static sgb_status copy_half(void *argument, size_t index, sgb_worker *worker)
{
    char **buffer = &((buffers *)argument)->at[index];
    if (*buffer != NULL) {
        memcpy(*buffer, *buffer + BUFFER_BYTES / 2, BUFFER_BYTES / 2);
        return SGB_OK;
    }
    *buffer = sgb_allocate_block(worker->runtime, index, BUFFER_BYTES, 1);
    if (*buffer == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    memset(*buffer, 1, BUFFER_BYTES);
    return SGB_OK;
}

sgb_status sgb_measure_bandwidth(sgb_context *context, uint32_t threads, double *bandwidth)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(
        sgb_runtime_init(&runtime, context, SGB_GF(2), &(sgb_runtime_options){.threads = threads}));
    SGB_SCOPED(buffers) all = {.count =
                                   sgb_divide_up(LEAST_BUFFERS, runtime.threads) * runtime.threads};
    const double bytes = (double)all.count * BUFFER_BYTES;
    *bandwidth = NAN;
    if (2 * bytes > (double)sgb_available_memory()) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(context, &all.at, all.count));
    for (int pass = 0; pass < PASSES; pass++) {
        const double start = sgb_clock();
        SGB_TRY(sgb_parallel_for(&runtime, "copy", all.count, BYTE_COST * bytes, copy_half, &all));
        *bandwidth = pass > 0 ? fmax(*bandwidth, bytes / (sgb_clock() - start)) : NAN;
    }
    return SGB_OK;
}

/* The rest of a processor's line: user, nice, system, idle, iowait, irq, softirq and steal. */
static double busy_ticks(char *fields)
{
    double ticks = 0;
    for (int field = 0; field < 8; field++) {
        const double value = strtod(fields, &fields);
        ticks += field == 3 || field == 4 ? 0 : value;
    }
    return ticks;
}

sgb_usage sgb_usage_now(void)
{
    FILE *file = fopen("/proc/stat", "re");
    if (file == NULL) {
        return (sgb_usage){sgb_clock(), NAN};
    }
    sgb_cpus allowed;
    sgb_allowed_cpus(&allowed);
    double ticks = 0;
    for (char line[512]; fgets(line, sizeof line, file) != NULL && strncmp(line, "cpu", 3) == 0;) {
        char *fields = NULL;
        if (isdigit((unsigned char)line[3]) &&
            CPU_ISSET_S(strtoul(line + 3, &fields, 10), sizeof allowed.set, allowed.set)) {
            ticks += busy_ticks(fields);
        }
    }
    fclose(file);
    struct timespec own;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &own);
    return (sgb_usage){sgb_clock(), ticks / (double)sysconf(_SC_CLK_TCK) - (double)own.tv_sec -
                                        1e-9 * (double)own.tv_nsec};
}
