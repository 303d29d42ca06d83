#include "bench/competitors/events.h"

#include <errno.h>
#include <linux/perf_event.h>
#include <math.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <unistd.h>

static const struct {
    const char *name;
    uint32_t type;
    uint64_t config;
} kinds[SGB_PERF_COUNT] = {
    {"instructions", PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS},
    {"cycles", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
    {"cache_misses", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES},
    {"page_faults", PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS},
};

/* A counter that was shared, or that one kind of core lacks, misses part of the run. Scaling up
 * from less than this share would be a guess. */
static const double least_coverage = 0.98;

const char *sgb_perf_event_name(sgb_perf_event event)
{
    return kinds[event].name;
}

void sgb_perf_events_open(sgb_perf_events *events)
{
    for (sgb_perf_event event = 0; event < SGB_PERF_COUNT; event++) {
        struct perf_event_attr wanted = {
            .size = sizeof wanted,
            .type = kinds[event].type,
            .config = kinds[event].config,
            .read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING,
            .disabled = 1,
            .inherit = 1,
            .enable_on_exec = 1,
            .exclude_kernel = 1,
            .exclude_hv = 1,
        };
        events->files[event] =
            (int)syscall(SYS_perf_event_open, &wanted, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
        events->errors[event] = events->files[event] < 0 ? errno : 0;
    }
}

void sgb_perf_events_close(sgb_perf_events *events)
{
    for (sgb_perf_event event = 0; event < SGB_PERF_COUNT; event++) {
        struct {
            uint64_t count, enabled, running;
        } reading = {0};
        if (events->files[event] < 0) {
            continue;
        }
        if (read(events->files[event], &reading, sizeof reading) == sizeof reading &&
            reading.running > 0 &&
            (double)reading.running >= least_coverage * (double)reading.enabled) {
            events->counts[event] =
                round((double)reading.count * ((double)reading.enabled / (double)reading.running));
        } else {
            events->errors[event] = EBUSY;
        }
        close(events->files[event]);
    }
}
