#include "runtime/machine/limits.h"

#include <ctype.h>
#include <fcntl.h>
#include <limits.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "runtime/runtime.h"

#define UNLIMITED UINT64_MAX

/* The start of a kernel file; empty if it cannot be read. */
typedef struct file_text {
    char data[4096];
} file_text;

static const char *read_file(file_text *text, const char *directory, const char *name)
{
    char path[PATH_MAX];
    ssize_t length = 0;
    if (snprintf(path, sizeof path, "%s/%s", directory, name) < (int)sizeof path) {
        const int file = open(path, O_RDONLY | O_CLOEXEC);
        if (file >= 0) {
            length = read(file, text->data, sizeof text->data - 1);
            close(file);
        }
    }
    text->data[SGB_MAX(length, 0)] = '\0';
    return text->data;
}

/* The first word if it is a number; "max" and "-1" are not. */
static uint64_t number_or(const char *text, uint64_t otherwise)
{
    text += strspn(text, " \t");
    return isdigit((unsigned char)*text) ? strtoull(text, NULL, 10) : otherwise;
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line != '\0');
}

static uint64_t field_or(const char *text, const char *key, uint64_t otherwise)
{
    for (const char *line = text; *line != '\0'; line = next_line(line)) {
        if (strncmp(line, key, strlen(key)) == 0) {
            return number_or(line + strlen(key), otherwise);
        }
    }
    return otherwise;
}

static uint64_t room_left(uint64_t limit, uint64_t used)
{
    return limit - SGB_MIN(used, limit);
}

typedef struct cgroup {
    char directory[PATH_MAX];
    size_t mount_length; /* the part of `directory` that is the hierarchy's root */
    bool unified;        /* version 2 */
} cgroup;

static bool lists_controller(const char *list, const char *controller)
{
    for (;; list++) {
        const size_t length = strcspn(list, ",:\n");
        if (length == strlen(controller) && strncmp(list, controller, length) == 0) {
            return true;
        }
        list += length;
        if (*list != ',') {
            return false;
        }
    }
}

/* Lines of /proc/self/cgroup are "id:controllers:path", and version 2 lists no controllers.
 * The usual mount points are assumed: reading mountinfo would take longer than all the rest. */
static bool find_cgroup(cgroup *group, const char *root, const char *controller)
{
    file_text text;
    const char *path = NULL;
    for (const char *line = read_file(&text, root, "proc/self/cgroup"); *line != '\0';
         line = next_line(line)) {
        const char *list = line + strcspn(line, ":\n");
        const char *end = *list == ':' ? list + 1 + strcspn(list + 1, ":\n") : list;
        if (*end == ':' &&
            (lists_controller(list + 1, controller) || (end == list + 1 && path == NULL))) {
            group->unified = end == list + 1;
            path = end + 1;
        }
    }
    if (path == NULL) {
        return false;
    }
    const int path_length = (int)strcspn(path, "\n");
    const int used = path_length > 1 ? path_length : 0;
    const int length =
        snprintf(group->directory, sizeof group->directory, "%s/sys/fs/cgroup/%s%.*s", root,
                 group->unified ? "." : controller, used, path);
    group->mount_length = (size_t)(length - used);
    return length < (int)sizeof group->directory;
}

/* A container may mount its own group as the root, so missing directories are passed over. */
static bool move_to_parent(cgroup *group)
{
    char *slash = strrchr(group->directory + group->mount_length, '/');
    if (slash != NULL) {
        *slash = '\0';
    }
    return slash != NULL;
}

static uint64_t cgroup_cpus(const cgroup *group)
{
    file_text text;
    read_file(&text, group->directory, group->unified ? "cpu.max" : "cpu.cfs_quota_us");
    const uint64_t quota = number_or(text.data, UNLIMITED);
    if (quota == UNLIMITED) {
        return UNLIMITED;
    }
    const uint64_t period =
        number_or(group->unified ? text.data + strcspn(text.data, " ")
                                 : read_file(&text, group->directory, "cpu.cfs_period_us"),
                  0);
    return period > 0 ? quota / period + (quota % period != 0) : UNLIMITED;
}

uint32_t sgb_cpu_quota(const char *root)
{
    uint64_t least = UINT32_MAX;
    cgroup group;
    for (bool more = find_cgroup(&group, root, "cpu"); more; more = move_to_parent(&group)) {
        const uint64_t cpus = cgroup_cpus(&group);
        least = SGB_MIN(least, cpus);
    }
    return (uint32_t)SGB_MAX(least, 1);
}

/* The lesser of `most` and what the group has free. Past memory.high a process is not killed, but
 * throttled until it hardly runs. */
static uint64_t cgroup_memory(const cgroup *group, uint64_t most)
{
    static const struct {
        const char *limit, *usage, *active_cache, *inactive_cache;
    } names[] = {
        {"memory.limit_in_bytes", "memory.usage_in_bytes", "total_active_file ",
         "total_inactive_file "},
        {"memory.max", "memory.current", "active_file ", "inactive_file "},
    };
    const size_t version = group->unified;
    file_text text;
    const uint64_t hard =
        number_or(read_file(&text, group->directory, names[version].limit), UNLIMITED);
    const uint64_t high =
        number_or(group->unified ? read_file(&text, group->directory, "memory.high") : "", hard);
    const uint64_t limit = SGB_MIN(hard, high);
    if (limit >= UINT64_C(1) << 62) { /* version 1 writes "none" as nearly 2^63 */
        return most;
    }
    const uint64_t usage = number_or(read_file(&text, group->directory, names[version].usage), 0);
    if (room_left(limit, usage) >= most) {
        return most;
    }
    read_file(&text, group->directory, "memory.stat");
    const uint64_t cache = field_or(text.data, names[version].active_cache, 0) +
                           field_or(text.data, names[version].inactive_cache, 0);
    const uint64_t room = room_left(limit, room_left(usage, cache));
    return SGB_MIN(room, most);
}

size_t sgb_free_memory(const char *root)
{
    file_text text;
    const uint64_t kibibytes =
        field_or(read_file(&text, root, "proc/meminfo"), "MemAvailable:", UNLIMITED);
    uint64_t least = kibibytes < UNLIMITED / 1024 ? kibibytes * 1024 : UNLIMITED;
    cgroup group;
    for (bool more = find_cgroup(&group, root, "memory"); more; more = move_to_parent(&group)) {
        least = cgroup_memory(&group, least);
    }
    return (size_t)SGB_MIN(least, SIZE_MAX);
}

size_t sgb_available_memory(void)
{
    const size_t available = sgb_free_memory("");
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return available;
    }
    file_text text;
    const uint64_t pages = number_or(read_file(&text, "", "proc/self/statm"), 0);
    const uint64_t room = room_left(limit.rlim_cur, pages * (uint64_t)sysconf(_SC_PAGESIZE));
    return (size_t)SGB_MIN(room, available);
}

/* With OMP_PROC_BIND set, OpenMP has already pinned this thread, and its places are what is left of
 * the process's mask. */
static void add_openmp_places(sgb_cpus *cpus)
{
    const int places = omp_get_proc_bind() != omp_proc_bind_false ? omp_get_num_places() : 0;
    for (int place = 0; place < places; place++) {
        int ids[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count <= CPU_SETSIZE) {
            omp_get_place_proc_ids(place, ids);
            for (int i = 0; i < count; i++) {
                CPU_SET_S((size_t)ids[i], sizeof cpus->set, cpus->set);
            }
        }
    }
}

uint32_t sgb_allowed_cpus(sgb_cpus *cpus)
{
    *cpus = (sgb_cpus){0};
    sched_getaffinity(0, sizeof cpus->set, cpus->set);
    add_openmp_places(cpus);
    const int count = CPU_COUNT_S(sizeof cpus->set, cpus->set);
    return (uint32_t)SGB_MAX(count, 1);
}
