#include "rational/basis/modular.h"

#include "base/memory.h"
#include "base/random.h"
#include "rational/basis/outline.h"
#include "rational/basis/plan.h"
#include "system/seed.h"

typedef struct modular_job {
    sgb_runtime *runtime;
    const sgb_modular_task *task;

    const sgb_system *operands; /* the divisor or the dividends, if there are any */

    /* What the first image says beyond its outline. */
    bool has_witness_degree;
    sgb_algorithm algorithm;
    uint32_t witness_degree;
    uint64_t first_outline; /* its hash */
    sgb_basis_plan plan;

    sgb_basis checked;
} modular_job;

static void modular_job_clear(modular_job *job)
{
    sgb_basis_plan_clear(&job->plan);
    sgb_basis_clear(&job->checked);
}

static uint64_t hash_outline(const uint32_t *outline, size_t length)
{
    uint64_t hash = length;
    for (size_t i = 0; i < length; i++) {
        hash = sgb_mix(hash ^ outline[i]);
    }
    return hash;
}

static sgb_status solve_image(modular_job *job, sgb_runtime *runtime, sgb_basis *basis,
                              sgb_normal_forms *forms, const sgb_system *system,
                              const sgb_system *operands, sgb_image_role role)
{
    const sgb_modular_task *task = job->task;
    sgb_options options = *task->options;
    options.skip_witness = options.skip_witness || role != SGB_IMAGE_FIRST;
    if (task->dividends != NULL) {
        const sgb_normal_forms dividends = {task->dividends->count, task->dividends->is_zero,
                                            *operands};
        return sgb_find_normal_forms(runtime, forms, basis, system, &options, &dividends);
    }
    if (task->derivation != NULL) {
        sgb_derivation derivation = *task->derivation;
        derivation.divisor = *operands;
        return sgb_compute_ideal_basis(runtime, basis, system, &options, &derivation);
    }
    bool fits = false;
    if (role == SGB_IMAGE_LATER) {
        SGB_TRY(sgb_follow_basis_plan(runtime, basis, &fits, &job->plan, system));
    }
    const double before = sgb_work_done(runtime);
    if (!fits) {
        SGB_TRY(sgb_compute_basis(runtime, basis, system, &options));
    }
    return role == SGB_IMAGE_FIRST && !task->leading_only
               ? sgb_make_basis_plan(runtime, &job->plan, system, &options, basis,
                                     sgb_work_done(runtime) - before)
               : SGB_OK;
}

static sgb_status compute_image(void *state, sgb_runtime *runtime, sgb_image *image)
{
    modular_job *job = state;
    const sgb_modular_task *task = job->task;
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) system = {0};
    SGB_SCOPED(sgb_system) operands = {0};
    bool is_faithful = false;
    SGB_TRY(sgb_system_image(context, &system, task->system, SGB_GF(image->prime), &is_faithful));
    if (is_faithful && job->operands != NULL) {
        SGB_TRY(sgb_system_image(context, &operands, job->operands, SGB_GF(image->prime),
                                 &is_faithful));
    }
    if (!is_faithful) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_basis) basis = {0};
    SGB_SCOPED(sgb_normal_forms) forms = {0};
    SGB_TRY(solve_image(job, runtime, &basis, &forms, &system, &operands, image->role));
    if (task->options->exact && !basis.certified) {
        return sgb_fail(context, SGB_LIMIT, "the basis modulo a prime could not be proved");
    }
    SGB_TRY(sgb_image_of_basis(context, image, &basis, task->dividends != NULL ? &forms : NULL,
                               task->leading_only));
    if (image->role == SGB_IMAGE_FIRST) {
        job->algorithm = basis.algorithm;
        job->has_witness_degree = basis.has_witness_degree;
        job->witness_degree = basis.witness_degree;
        job->first_outline = hash_outline(image->outline, image->outline_length);
    }
    return SGB_OK;
}

static sgb_status check_lifted(void *state, const sgb_lifted *lifted, bool *holds)
{
    modular_job *job = state;
    sgb_basis_clear(&job->checked);
    SGB_TRY(sgb_basis_of_lifted(job->runtime->context, &job->checked, NULL, lifted));
    return job->task->check(job->task->state, &job->checked.polynomials, holds);
}

sgb_status sgb_lift_basis(sgb_runtime *runtime, sgb_basis *basis, sgb_normal_forms *forms,
                          const sgb_modular_task *task)
{
    SGB_SCOPED(modular_job) job = {runtime, task, .algorithm = task->options->algorithm};
    if (task->dividends != NULL) {
        job.operands = &task->dividends->nonzero;
    } else if (task->derivation != NULL && task->derivation->saturates) {
        job.operands = &task->derivation->divisor;
    }
    sgb_lifting lifting = {.state = &job,
                           .compute = compute_image,
                           .check = task->check != NULL ? check_lifted : NULL,
                           .seed = sgb_system_seed(task->system, 0),
                           .first_primes = task->first_primes,
                           .first_prime_count = task->first_prime_count};
    if (job.operands != NULL) {
        lifting.seed = sgb_system_seed(job.operands, lifting.seed);
    }
    SGB_SCOPED(sgb_lifted) lifted = {0};
    SGB_TRY(sgb_lift_images(runtime, &lifted, &lifting));
    if (task->check != NULL) {
        *basis = job.checked;
        job.checked = (sgb_basis){0};
    } else {
        SGB_TRY(sgb_basis_of_lifted(runtime->context, basis, task->dividends != NULL ? forms : NULL,
                                    &lifted));
    }
    basis->algorithm = job.algorithm;
    if (job.has_witness_degree &&
        job.first_outline == hash_outline(lifted.outline, lifted.outline_length)) {
        basis->has_witness_degree = true;
        basis->witness_degree = job.witness_degree;
    }
    return SGB_OK;
}
