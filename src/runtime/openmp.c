#include "runtime/openmp.h"

#include <ctype.h>
#include <omp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/status.h"

/* LLVM's runtime has this, and GNU's does not. */
#if !defined(KMP_VERSION_MAJOR)
size_t kmp_get_stacksize_s(void);
#endif
#pragma weak kmp_get_stacksize_s

static void wait_for(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0) { /* a signal handler ran */
    }
}

/* A variable's value without its leading blanks, or "". */
static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value != NULL ? value + strspn(value, " \t") : "";
}

static bool says(const char *name, const char *word)
{
    return strncasecmp(setting(name), word, strlen(word)) == 0;
}

sgb_openmp_wish sgb_openmp_binds(void)
{
    if (omp_get_proc_bind() != omp_proc_bind_false) {
        return SGB_OPENMP_YES;
    }
    return says("OMP_PROC_BIND", "false") ? SGB_OPENMP_NO : SGB_OPENMP_UNSAID;
}

sgb_openmp_wish sgb_openmp_spins(void)
{
    if (says("OMP_WAIT_POLICY", "active")) {
        return SGB_OPENMP_YES;
    }
    return says("OMP_WAIT_POLICY", "passive") ? SGB_OPENMP_NO : SGB_OPENMP_UNSAID;
}

/* A size as in OMP_STACKSIZE, whose unit is the kibibyte unless it names another; or 0. */
static size_t size_setting(const char *name)
{
    static const char units[] = "bkmg";
    char *end = NULL;
    const size_t number = strtoull(setting(name), &end, 10);
    end += strspn(end, " \t");
    const char *unit = strchr(units, *end != '\0' ? tolower((unsigned char)*end) : 'k');
    return unit != NULL ? number << 10 * (unit - units) : 0;
}

/* The bytes of stack that OpenMP gives a thread, or 0 for the system's default. */
static size_t stack_size(void)
{
    if (kmp_get_stacksize_s != NULL) {
        return kmp_get_stacksize_s();
    }
    const size_t standard = size_setting("OMP_STACKSIZE");
    return standard > 0 ? standard : size_setting("GOMP_STACKSIZE");
}

/* A thread that only takes up room. */
typedef struct probe {
    pthread_t thread;
    pid_t id;
    sem_t *release;
} probe;

static void *hold_room(void *argument)
{
    probe *self = argument;
    self->id = (pid_t)syscall(SYS_gettid);
    wait_for(self->release);
    return NULL;
}

/* A thread counts against the limits on tasks for a moment after it has been joined. A tracer may
 * keep it for much longer, so the wait is bounded. */
static void await_removal(pid_t id)
{
    for (int tries = 0; tries < 1000 && syscall(SYS_tgkill, getpid(), id, 0) == 0; tries++) {
        sched_yield();
    }
}

/* How many of so many threads like OpenMP's the system lets exist at once. OpenMP ends the process
 * when it is refused one, so this is found out beforehand. */
static uint32_t count_possible_threads(uint32_t wanted)
{
    probe *probes = calloc(wanted, sizeof *probes);
    pthread_attr_t attributes;
    if (probes == NULL || pthread_attr_init(&attributes) != 0) {
        free(probes);
        return 0;
    }
    if (stack_size() > 0) {
        pthread_attr_setstacksize(&attributes, stack_size());
    }
    sem_t release;
    sem_init(&release, 0, 0);
    uint32_t count = 0;
    for (; count < wanted; count++) {
        probes[count].release = &release;
        if (pthread_create(&probes[count].thread, &attributes, hold_room, &probes[count]) != 0) {
            break;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        sem_post(&release);
    }
    for (uint32_t i = 0; i < count; i++) {
        pthread_join(probes[i].thread, NULL);
        await_removal(probes[i].id);
    }
    sem_destroy(&release);
    pthread_attr_destroy(&attributes);
    free(probes);
    return count;
}

static void take_part(sgb_openmp *region, uint32_t thread)
{
    region->size = (uint32_t)omp_get_num_threads();
    if (region->masks != NULL) {
        sched_getaffinity(0, sizeof region->masks->set, region->masks[thread].set);
    }
    sem_post(&region->arrivals);
    wait_for(&region->gate);
    if (region->has_entered) {
        region->live(region->argument, thread);
    }
    sem_post(&region->arrivals);
}

static void *host(void *argument)
{
    sgb_openmp *region = argument;
    /* The standard starts a team on the first place. LLVM's runtime gives each further thread that
     * calls it the next place instead, so the job is passed on until that has come round. */
    pthread_t next;
    if (region->masks != NULL && omp_get_place_num() > 0 &&
        region->relays++ < 2 * (uint32_t)omp_get_num_places() &&
        pthread_create(&next, NULL, host, region) == 0) {
        pthread_join(next, NULL);
        return NULL;
    }
    /* A refusal means that the threads have used up the process's addresses or its quota of tasks.
     * The job needs some of those too, so it takes half. */
    const uint32_t possible = count_possible_threads(region->wanted - 1);
    region->allowed = 1 + (possible + 1 < region->wanted ? possible / 2 : possible);
#pragma omp parallel num_threads(region->allowed)
    take_part(region, (uint32_t)omp_get_thread_num());
    return NULL;
}

void sgb_openmp_open(sgb_openmp *region, uint32_t threads)
{
    /* A caller inside a parallel region gets more threads only if OpenMP would nest there. */
    const int limit =
        omp_get_active_level() < omp_get_max_active_levels() ? omp_get_thread_limit() : 1;
    region->wanted = SGB_MIN(threads, (uint32_t)limit);
    region->allowed = 1;
    if (region->wanted == 1) {
        return;
    }
    sem_init(&region->arrivals, 0, 0);
    sem_init(&region->gate, 0, 0);
    region->is_opening = pthread_create(&region->host, NULL, host, region) == 0;
    /* Counting threads may use up a limited address space, in which the caller could do nothing. */
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY) {
        sgb_openmp_await(region);
    }
}

void sgb_openmp_await(sgb_openmp *region)
{
    if (!region->is_opening) {
        return;
    }
    region->is_opening = false;
    for (uint32_t arrived = 0; arrived == 0 || arrived < region->size; arrived++) {
        wait_for(&region->arrivals);
    }
    if (region->size == 1) {
        sgb_openmp_close(region);
    }
}

static void open_gate(sgb_openmp *region)
{
    for (uint32_t thread = 0; thread < region->size; thread++) {
        sem_post(&region->gate);
    }
}

void sgb_openmp_let_in(sgb_openmp *region)
{
    region->has_entered = true;
    open_gate(region);
}

void sgb_openmp_close(sgb_openmp *region)
{
    sgb_openmp_await(region);
    if (region->size == 0) {
        return;
    }
    if (!region->has_entered) {
        open_gate(region);
    }
    for (uint32_t thread = 0; thread < region->size; thread++) {
        wait_for(&region->arrivals);
    }
    pthread_join(region->host, NULL);
    sem_destroy(&region->arrivals);
    sem_destroy(&region->gate);
    region->size = 0;
}
