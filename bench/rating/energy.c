#include "bench/rating/energy.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "base/process.h"

enum {
    /* The smallest counters hold 65 kJ, which a package of 500 W uses in two minutes. */
    SECONDS_BETWEEN_READINGS = 5
};

/* In microjoules. */
typedef struct sgb_energy_zone {
    char folder[PATH_MAX / 2];
    double range; /* at which the counter wraps */
    double last, used;
} zone;

static bool read_line(const zone *self, const char *name, char line[static 32])
{
    sgb_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", self->folder, name);
    FILE *file = fopen(path.text, "re");
    if (file == NULL) {
        return false;
    }
    const bool is_read = fgets(line, 32, file) != NULL;
    fclose(file);
    return is_read;
}

static double read_number(const zone *self, const char *name)
{
    char line[32];
    char *end = line;
    const double number = read_line(self, name, line) ? strtod(line, &end) : NAN;
    return end != line ? number : NAN;
}

/* A package includes its cores, and the platform's zone includes everything, so those would count
 * twice. Memory is counted apart from its package. */
static bool is_counted(const zone *self)
{
    char name[32];
    return read_line(self, "name", name) &&
           (strncmp(name, "package", strlen("package")) == 0 || strcmp(name, "dram\n") == 0);
}

/* A reading that fails leaves NAN for good. */
static void read_zones(sgb_energy_meter *meter)
{
    for (zone *self = meter->zones; self < meter->zones + meter->count; self++) {
        const double now = read_number(self, "energy_uj");
        self->used += now - self->last + (now < self->last ? self->range : 0);
        self->last = now;
    }
}

static void *keep_reading(void *argument)
{
    sgb_energy_meter *meter = argument;
    for (bool is_stopped = false; !is_stopped; read_zones(meter)) {
        const struct timespec due = {time(NULL) + SECONDS_BETWEEN_READINGS, 0};
        is_stopped = sem_timedwait(&meter->stop, &due) == 0;
    }
    return NULL;
}

sgb_status sgb_energy_meter_start(sgb_context *context, sgb_energy_meter *meter, const char *root)
{
    *meter = (sgb_energy_meter){0};
    sgb_path pattern; /* AMD's counters have this name too */
    snprintf(pattern.text, sizeof pattern.text, "%s/sys/class/powercap/intel-rapl:*", root);
    __attribute__((cleanup(globfree))) glob_t found = {0};
    if (glob(pattern.text, 0, NULL, &found) != 0) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(context, &meter->zones, found.gl_pathc));
    for (size_t i = 0; i < found.gl_pathc; i++) {
        zone *self = &meter->zones[meter->count];
        snprintf(self->folder, sizeof self->folder, "%s", found.gl_pathv[i]);
        self->range = read_number(self, "max_energy_range_uj");
        self->last = read_number(self, "energy_uj");
        meter->count += is_counted(self);
    }
    if (meter->count > 0 && sem_init(&meter->stop, 0, 0) == 0) {
        meter->is_running = pthread_create(&meter->reader, NULL, keep_reading, meter) == 0;
    }
    return SGB_OK;
}

double sgb_energy_meter_stop(sgb_energy_meter *meter)
{
    if (!meter->is_running) {
        return NAN;
    }
    sem_post(&meter->stop);
    pthread_join(meter->reader, NULL);
    sem_destroy(&meter->stop);
    meter->is_running = false;
    double used = 0;
    for (size_t i = 0; i < meter->count; i++) {
        used += meter->zones[i].used;
    }
    return used > 0 ? 1e-6 * used : NAN; /* a virtual machine's counters may stand still */
}

void sgb_energy_meter_clear(sgb_energy_meter *meter)
{
    sgb_energy_meter_stop(meter);
    sgb_free(meter->zones);
    *meter = (sgb_energy_meter){0};
}
