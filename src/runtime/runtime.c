#include "runtime/runtime.h"

#include <unistd.h>

#include "base/memory.h"
#include "runtime/scheduler.h"

struct sgb_team {
    sgb_worker worker;
    void *scratch;
    size_t scratch_bytes;
};

sgb_status sgb_runtime_init(sgb_runtime *runtime, sgb_context *context, uint32_t prime,
                            const sgb_runtime_options *options)
{
    *runtime = (sgb_runtime){.context = context, .threads = SGB_MAX(options->threads, 1)};
    if (!sgb_isa_is_available(options->isa)) {
        return sgb_fail(context, SGB_BAD_INPUT, "this processor cannot run the %s kernels",
                        sgb_isa_name(options->isa));
    }
    sgb_field_init(&runtime->field, prime, options->isa);
    SGB_TRY(SGB_NEW(context, &runtime->team, 1));
    runtime->team->worker.runtime = runtime;
    return SGB_OK;
}

void sgb_runtime_clear(sgb_runtime *runtime)
{
    if (runtime->team != NULL) {
        sgb_free(runtime->team->scratch);
        sgb_free(runtime->team);
    }
    *runtime = (sgb_runtime){0};
}

void *sgb_allocate_block(sgb_runtime *runtime, size_t block, size_t count, size_t size)
{
    (void)block;
    return sgb_allocate_aligned(runtime->context, NULL, count, size);
}

size_t sgb_available_memory(void)
{
    return (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
}

sgb_status sgb_describe_topology(sgb_runtime *runtime, bool json, sgb_text *text)
{
    sgb_text_printf(text, json ? "{\"threads\": %u}\n" : "threads: %u\n", runtime->threads);
    return text->status;
}

sgb_status sgb_write_trace(const sgb_runtime *runtime, sgb_text *text)
{
    (void)runtime;
    sgb_text_put(text, "{\"traceEvents\": []}\n");
    return text->status;
}

sgb_worker *sgb_main_worker(sgb_runtime *runtime)
{
    return &runtime->team->worker;
}

void *sgb_worker_scratch(sgb_worker *worker, size_t bytes)
{
    struct sgb_team *team = worker->runtime->team;
    if (team->scratch == NULL || bytes > team->scratch_bytes) {
        sgb_free(team->scratch);
        team->scratch = sgb_allocate_block(worker->runtime, SGB_ANY_BLOCK, bytes, 1);
        team->scratch_bytes = bytes;
    }
    return team->scratch;
}

sgb_status sgb_fork(sgb_worker *worker, const char *name, size_t count, sgb_task *task,
                    void *argument)
{
    (void)name;
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_poll(worker->runtime->context));
        SGB_TRY(task(argument, i, worker));
    }
    return SGB_OK;
}

sgb_status sgb_parallel_for(sgb_runtime *runtime, const char *name, size_t count, double work,
                            sgb_task *task, void *argument)
{
    (void)work;
    return sgb_fork(sgb_main_worker(runtime), name, count, task, argument);
}

sgb_status sgb_run_pipeline(sgb_runtime *runtime, const sgb_pipeline *pipeline)
{
    sgb_worker *worker = sgb_main_worker(runtime);
    SGB_SCRATCH void *panel =
        sgb_allocate_block(runtime, SGB_ANY_BLOCK, pipeline->panel_capacity, 1);
    if (panel == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    for (size_t source = 0; source < pipeline->blocks; source++) {
        size_t bytes = 0;
        SGB_TRY(pipeline->factor(pipeline->argument, source, panel, &bytes, worker));
        for (size_t block = source + 1; block < pipeline->blocks; block++) {
            SGB_TRY(sgb_poll(runtime->context));
            SGB_TRY(pipeline->update(pipeline->argument, block, source, panel, worker));
        }
    }
    return SGB_OK;
}
