#include "bench/rating/run.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "bench/kernels/operation.h"
#include "bench/rating/energy.h"
#include "runtime/ranks.h"
#include "solve/solve.h"

sgb_status sgb_rating_input_init(sgb_context *context, sgb_rating_input *input,
                                 const sgb_rating_class *size, uint64_t seed)
{
    *input = (sgb_rating_input){.size = size};
    const uint32_t parameters[] = {size->x, size->y, sgb_class_equations(size)};
    const sgb_generate_options options = {.family = "bidegree",
                                          .parameters = parameters,
                                          .parameter_count = SGB_COUNT_OF(parameters),
                                          .seed = seed};
    return sgb_generate(context, &input->system, &input->planted, &options);
}

void sgb_rating_input_clear(sgb_rating_input *input)
{
    sgb_system_clear(&input->system);
    sgb_free(input->planted);
    *input = (sgb_rating_input){0};
}

/* The rows of the matrix vanish at the planted point, and a wrong entry that the elimination goes
 * on to use makes one that does not. The rank is then full, and the point is lost. */
sgb_status sgb_verify_rating(sgb_context *context, const sgb_rating_input *input,
                             const sgb_answer *answer)
{
    const sgb_journal *journal = &context->journal;
    if (answer->algorithm != SGB_MATRIX_F5 || journal->step_count != SGB_RATING_DEGREE) {
        return sgb_fail(context, SGB_FAILED, "Algorithm 1 did not finish in degree %d",
                        SGB_RATING_DEGREE);
    }
    const sgb_step *last = &journal->steps[SGB_RATING_DEGREE - 1];
    const uint64_t columns = sgb_class_columns(input->size);
    if (last->columns != columns || last->rank != columns - 1) {
        return sgb_fail(context, SGB_FAILED,
                        "the matrix has %zu columns and rank %zu, and not %" PRIu64 " and %" PRIu64,
                        last->columns, last->rank, columns, columns - 1);
    }
    if (answer->verdict != SGB_FINITELY_MANY || answer->listed != 1 ||
        memcmp(answer->points, input->planted, input->system.variables * sizeof *input->planted) !=
            0) {
        return sgb_fail(context, SGB_FAILED, "the answer is not the planted point");
    }
    bool vanishes = false;
    SGB_TRY(sgb_system_vanishes_at(context, &input->system, answer->points, &vanishes));
    return vanishes ? SGB_OK : sgb_fail(context, SGB_FAILED, "the point does not solve the system");
}

/* A core's peak is its best rate while this rank's other threads rest, so its clock is highest. */
static double measure_peak(const sgb_runtime *runtime, uint32_t cores)
{
    if (runtime->field.isa == SGB_ISA_PORTABLE) {
        return NAN;
    }
    return sgb_measure_peak(&runtime->field) * SGB_MIN(runtime->threads, cores);
}

static double resident_peak(void)
{
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (double)usage.ru_maxrss;
}

/* Turns this rank's figures into those of the job. Ranks of one machine read the same meter. */
static sgb_status combine_ranks(sgb_runtime *runtime, sgb_rating_run *run)
{
    SGB_SCRATCH sgb_rating_run *all = NULL;
    SGB_SCRATCH uint32_t *neighbours = NULL;
    const uint32_t count = sgb_rank_count(runtime);
    const uint32_t own = sgb_own_rank(runtime);
    SGB_TRY(SGB_NEW(runtime->context, &all, count));
    SGB_TRY(SGB_NEW(runtime->context, &neighbours, count));
    all[own] = *run;
    neighbours[own] = runtime->ranks != NULL ? runtime->ranks->on_machine : 1;
    SGB_TRY(sgb_all_gather_equal(runtime, all, sizeof *all));
    SGB_TRY(sgb_all_gather_equal(runtime, neighbours, sizeof *neighbours));
    double machines = 0;
    run->cpu_seconds = run->peak = run->joules = 0;
    for (uint32_t rank = 0; rank < count; rank++) {
        run->seconds = fmax(run->seconds, all[rank].seconds);
        run->peak_memory = fmax(run->peak_memory, all[rank].peak_memory);
        run->cpu_seconds += all[rank].cpu_seconds;
        run->peak += all[rank].peak;
        run->joules += all[rank].joules / neighbours[rank];
        machines += 1.0 / neighbours[rank];
        if (run->fault[0] == '\0' && all[rank].fault[0] != '\0') {
            snprintf(run->fault, sizeof run->fault, "on rank %" PRIu32 ", %.480s", rank,
                     all[rank].fault);
        }
    }
    run->machines = (uint32_t)lround(machines);
    return SGB_OK;
}

/* Returns the solver's status. */
static sgb_status time_solver(sgb_runtime *runtime, sgb_rating_run *run, sgb_answer *answer,
                              const sgb_system *system)
{
    const sgb_options options = {.algorithm = SGB_MATRIX_F5,
                                 .no_shortcut = true,
                                 .max_degree = SGB_RATING_DEGREE,
                                 .max_solutions = SGB_DEFAULT_MAX_SOLUTIONS};
    sgb_journal *journal = &runtime->context->journal;
    journal->step_count = 0;
    memset(journal->seconds, 0, sizeof journal->seconds);
    const uint64_t counted = atomic_load(&runtime->multiply_adds);
    const clock_t cpu_start = clock();
    const double start = sgb_clock();
    const sgb_status status = sgb_solve(runtime, answer, system, &options);
    sgb_enter_phase(runtime->context, SGB_PHASE_NONE);
    run->seconds = sgb_clock() - start;
    run->cpu_seconds = (double)(clock() - cpu_start) / CLOCKS_PER_SEC;
    run->multiply_adds = atomic_load(&runtime->multiply_adds) - counted;
    memcpy(run->phases, journal->seconds, sizeof run->phases);
    return status;
}

sgb_status sgb_run_rating(sgb_runtime *runtime, sgb_rating_run *run, const sgb_rating_input *input,
                          uint32_t cores)
{
    sgb_context *context = runtime->context;
    *run = (sgb_rating_run){.peak = measure_peak(runtime, cores), .machines = 1};
    SGB_SCOPED(sgb_energy_meter) meter = {0};
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_TRY(sgb_maximum(runtime, &(uint64_t){0})); /* so that the ranks start together */
    SGB_TRY(sgb_energy_meter_start(context, &meter, ""));
    sgb_status status = time_solver(runtime, run, &answer, &input->system);
    run->joules = sgb_energy_meter_stop(&meter);
    run->peak = fmax(run->peak, measure_peak(runtime, cores));
    run->peak_memory = resident_peak();

    /* With right arithmetic the solver neither gives up nor breaks an invariant. */
    run->has_strayed = status != SGB_OK;
    if (status == SGB_OK) {
        status = sgb_verify_rating(context, input, &answer);
    }
    if (status == SGB_FAILED || status == SGB_LIMIT) {
        snprintf(run->fault, sizeof run->fault, "%s", context->message);
    } else {
        SGB_TRY(status);
    }
    return run->has_strayed ? SGB_OK : combine_ranks(runtime, run);
}
