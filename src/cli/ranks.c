#include "cli/ranks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/digest.h"
#include "bench/results/build.h"
#include "runtime/machine/limits.h"

void cli_prepare_rank(cli_job *job)
{
    if (job->settings.max_memory == 0) {
        const size_t share = sgb_free_memory("") / job->ranks->on_machine;
        job->context.memory_limit = SGB_MIN(job->context.memory_limit, share);
    }
    if (!cli_prints(job)) {
        const char **values = job->request.values;
        values[FLAG_VERBOSE] = values[FLAG_OUTPUT] = values[FLAG_TRACE] = NULL;
        values[FLAG_QUIET] = "true";
    }
}

static sgb_status take_maximum(cli_job *job, uint64_t *value)
{
    return sgb_maximum(&(sgb_runtime){&job->context, .ranks = job->ranks}, value);
}

static void digest_string(sgb_digest *digest, const char *string)
{
    sgb_digest_bytes(digest, string, strlen(string));
}

/* Collective: fails on every rank unless all have hashed the same. */
static sgb_status require_same(cli_job *job, sgb_digest *digest, const char *what)
{
    uint64_t largest = sgb_digest_finish(digest);
    uint64_t complement_of_least = ~largest;
    SGB_TRY(take_maximum(job, &largest));
    SGB_TRY(take_maximum(job, &complement_of_least));
    if (largest != ~complement_of_least) {
        return sgb_fail(&job->context, SGB_FAILED, "the ranks differ in %s", what);
    }
    return SGB_OK;
}

/* Each rank may have its own resources, since no answer depends on those, and only rank 0 writes.
 * --json has become --format by now. */
static bool shapes_the_answer(cli_flag_id flag)
{
    return flag < FLAG_FIRST_COMMON && flag != FLAG_PLACEMENT && flag != FLAG_OUTPUT &&
           flag != FLAG_TRACE && flag != FLAG_JSON;
}

/* A file of generators is compared by what it holds, as each machine has its own copy. */
static sgb_status require_same_flag(cli_job *job, cli_flag_id flag)
{
    const char *value = job->request.values[flag];
    SGB_SCOPED(sgb_text) file = {.context = &job->context};
    if (flag == FLAG_SUPPORT && value != NULL && strcmp(value, "simplex") != 0) {
        SGB_TRY(sgb_text_read_file(&file, value));
    }
    sgb_digest digest;
    sgb_digest_init(&digest);
    if (file.data != NULL) {
        sgb_digest_bytes(&digest, file.data, file.length);
    } else if (value != NULL) {
        digest_string(&digest, value);
    }
    char name[32];
    snprintf(name, sizeof name, "--%s", cli_flags[flag].name);
    return require_same(job, &digest, name);
}

/* The version comes first, since the flags are its own. Only rank 0 reads the system's file. */
static sgb_status require_same_question(cli_job *job)
{
    const cli_request *request = &job->request;
    sgb_digest digest;
    sgb_digest_init(&digest);
    digest_string(&digest, sgb_version());
    digest_string(&digest, sgb_build_commit);
    SGB_TRY(require_same(job, &digest, "their version of sparsegb"));

    sgb_digest_init(&digest);
    digest_string(&digest, request->command->name);
    for (size_t i = 1; i < request->operand_count; i++) {
        digest_string(&digest, request->operands[i]);
    }
    SGB_TRY(require_same(job, &digest, "their command or its polynomials"));

    for (cli_flag_id flag = 0; flag < FLAG_COUNT; flag++) {
        if (shapes_the_answer(flag)) {
            SGB_TRY(require_same_flag(job, flag));
        }
    }
    return SGB_OK;
}

/* Every rank takes the least of their budgets. They need about the same, and in work that all of
 * them repeat none should have to wait for the others to meet a limit too. */
static sgb_status share_budget(cli_job *job)
{
    uint64_t withheld = SIZE_MAX - job->context.memory_limit;
    SGB_TRY(take_maximum(job, &withheld));
    job->context.memory_limit = SIZE_MAX - withheld;
    job->request.values[FLAG_MAX_MEMORY] = NULL;
    return SGB_OK;
}

/* The processors that this process could have, were it not bound. The kernel cuts a full mask down
 * to those of the cgroup. */
static uint32_t count_unbound_cpus(void)
{
    sgb_cpus bound, unbound;
    memset(&unbound, 0xff, sizeof unbound);
    if (sched_getaffinity(0, sizeof bound.set, bound.set) != 0 ||
        sched_setaffinity(0, sizeof unbound.set, unbound.set) != 0) {
        return 0;
    }
    const uint32_t count = sgb_allowed_cpus(&unbound);
    sched_setaffinity(0, sizeof bound.set, bound.set);
    return SGB_MIN(count, sgb_cpu_quota(""));
}

/* Launchers bind each rank to a core or a package unless they are told not to. */
static void report_binding(cli_job *job)
{
    sgb_cpus cpus;
    const uint32_t unbound = count_unbound_cpus();
    const uint32_t neighbours = job->ranks->on_machine;
    sgb_note(&job->context, "ranks: %u, of which %u on this machine; processors of rank 0: %u",
             job->ranks->count, neighbours, sgb_allowed_cpus(&cpus));

    const char *from_environment = getenv("OMP_NUM_THREADS");
    uint64_t wanted = job->settings.runtime.threads;
    if (wanted == 0 && from_environment != NULL) {
        wanted = strtoull(from_environment, NULL, 10);
    }
    if (wanted == 0) {
        wanted = unbound / neighbours;
    }
    if (job->launched_cpus < SGB_MIN(wanted, unbound) && !cli_has(job, FLAG_QUIET)) {
        char line[256];
        snprintf(line, sizeof line,
                 "sparsegb: warning: the launcher has bound rank 0 to %u of this machine's %u "
                 "processors; pass --bind-to none to mpirun, or --cpus-per-task to srun\n",
                 job->launched_cpus, unbound);
        cli_monitor_warn(line);
    }
}

sgb_status cli_join_ranks(cli_job *job)
{
    if (job->ranks->count > 1) {
        SGB_TRY(require_same_question(job));
    }
    SGB_TRY(share_budget(job));
    if (cli_prints(job)) {
        report_binding(job);
    }
    return SGB_OK;
}
