#include "rational/images/routine.h"

#include "base/memory.h"
#include "runtime/ranks.h"
#include "solve/certify/parametrize.h"
#include "solve/certify/spectrum.h"
#include "solve/solve.h"

void sgb_routine_clear(sgb_routine *routine)
{
    sgb_methods_clear(&routine->methods);
    sgb_semigroup_clear(&routine->ring);
    *routine = (sgb_routine){0};
}

sgb_status sgb_routine_learn(sgb_runtime *runtime, sgb_routine *routine, const sgb_system *system,
                             const sgb_options *options)
{
    sgb_routine_clear(routine);
    routine->options = *options;
    SGB_TRY(
        sgb_semigroup_init_polynomial_ring(runtime->context, &routine->ring, system->variables));
    SGB_SCOPED(sgb_answer) answer = {0};
    const sgb_options only_degree = sgb_options_for_degree(options);
    const double before = sgb_work_done(runtime);
    const sgb_status status = sgb_solve(runtime, &answer, system, &only_degree);
    if (status != SGB_OK) {
        return sgb_is_limit(runtime->context, status) ? SGB_OK : status;
    }
    if (!answer.has_degree || answer.ring == SGB_RING_SEMIGROUP) {
        return SGB_OK;
    }
    routine->degree = answer.degree;
    const double work = sgb_method_allowance(sgb_work_done(runtime) - before, answer.degree);
    SGB_SCOPED(sgb_radical) radical = {0};
    bool found = false;
    SGB_TRY(sgb_radical_init(runtime, &radical, &routine->ring, system, options->embedding.torus));
    SGB_TRY(sgb_methods_learn(&routine->methods, &radical, &found, answer.algorithm,
                              &routine->options, work));
    if (found && options->algorithm == SGB_AUTO) {
        SGB_TRY(sgb_methods_try_rival(&routine->methods, &radical, 1));
    }
    return SGB_OK;
}

static sgb_status list_points(sgb_runtime *runtime, sgb_answer *answer, const sgb_routine *routine,
                              sgb_radical *radical)
{
    const sgb_options *options = &routine->options;
    SGB_SCOPED(sgb_lifts) lifts = {runtime->context, radical->system, &routine->ring,
                                   radical->torus, .limit = options->max_solutions};
    if (radical->degree > 0) {
        SGB_SCRATCH sgb_residue *roots = NULL;
        size_t count = 0;
        SGB_TRY(sgb_find_roots(runtime, &roots, &count, &radical->shape.eliminant));
        SGB_TRY(sgb_lift_roots(runtime, &lifts, &radical->shape, roots, count));
        SGB_TRY(sgb_lift_patterns(&lifts, &radical->shape));
    }
    SGB_TRY(sgb_lifts_finish(&lifts, answer));
    if (radical->degree > 0 && options->parametrize) {
        SGB_TRY(sgb_parametrize_shape(runtime, &answer->parametrization, &radical->shape));
    }
    return SGB_OK;
}

sgb_status sgb_routine_solve(sgb_runtime *runtime, sgb_answer *answer, bool *found,
                             const sgb_routine *routine, const sgb_system *system)
{
    const sgb_method *method = sgb_chosen_method(&routine->methods);
    *found = false;
    if (method->algorithm == SGB_AUTO) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_radical) radical = {0};
    SGB_TRY(sgb_radical_init(runtime, &radical, &routine->ring, system,
                             routine->options.embedding.torus));
    SGB_TRY(sgb_method_replay(method, &radical, found));
    if (!*found) {
        return SGB_OK;
    }
    SGB_TRY(list_points(runtime, answer, routine, &radical));
    answer->algorithm = method->algorithm;
    answer->ring = radical.torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL;
    answer->certified = true;
    sgb_answer_set_degree(answer, (double)radical.degree);
    return SGB_OK;
}
