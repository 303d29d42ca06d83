/* Systems with a polynomial in one variable that has as many roots in GF(p) as its degree. The
 * quotient is the product of those at each root, so degrees and counts add. */
#include "solve/simplify/degrees.h"
#include "solve/simplify/roots.h"
#include "solve/simplify/rules.h"

/* One system for each of more roots than this would take minutes. */
enum {
    MOST_ROOTS = 1 << 24
};

/* Adds the answer of the system in which the absent variables have their values. */
static sgb_status add_fibre(const sgb_subproblem *problem, sgb_answer *answer, sgb_tally *tally,
                            sgb_variable_image *images)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    const uint32_t variables = sgb_images_renumber(images, system->variables);
    SGB_SCOPED(sgb_system) fibre = {0};
    SGB_SCOPED(sgb_answer) found = {0};
    SGB_TRY(sgb_rewrite(context, &fibre, variables, images, system, NULL, system->count));
    SGB_TRY(sgb_solve_smaller(problem, &found, &fibre, problem->options.max_solutions));
    sgb_answer_add(answer, &found, 1);
    if (answer->verdict != SGB_FINITELY_MANY) {
        return SGB_OK;
    }
    SGB_SCRATCH sgb_residue *point = NULL;
    SGB_SCOPED(sgb_integer) unlisted = 0;
    SGB_TRY(SGB_NEW(context, &point, system->variables));
    for (size_t i = 0; i < found.listed; i++) {
        sgb_place_point(point, images, system->variables, found.points + i * variables);
        SGB_TRY(sgb_lift_solution(&tally->lifts, point));
    }
    fmpz_set_str(&unlisted, found.count, 10);
    fmpz_sub_ui(&unlisted, &unlisted, found.listed);
    fmpz_add(&tally->lifts.count, &tally->lifts.count, &unlisted);
    return SGB_OK;
}

/* Sets `variable` and the roots if polynomial `index` has one variable, a degree in this range, and
 * as many roots. Otherwise `variable` is SGB_ABSENT. `point` is scratch space. */
static sgb_status split(const sgb_subproblem *problem, size_t index, int64_t least, int64_t most,
                        uint32_t *variable, sgb_roots *roots, sgb_residue *point)
{
    const sgb_system *system = problem->system;
    const sgb_polynomial f = sgb_system_at(system, index);
    const uint32_t only = sgb_only_variable(system, f);
    *variable = SGB_ABSENT;
    if (only == SGB_ABSENT) {
        return SGB_OK;
    }
    const sgb_exponent_range span = sgb_exponent_range_of(system, f, only);
    const int64_t degree = span.high - (roots->torus ? span.low : 0);
    if (degree >= least && degree <= most && (uint64_t)degree <= system->field.size) {
        SGB_TRY(sgb_roots_find(problem->runtime->context, roots, system, f, only, point));
        *variable = roots->count == (size_t)degree ? only : SGB_ABSENT;
    }
    return SGB_OK;
}

sgb_status sgb_substitute_constants(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    SGB_SCOPED(sgb_roots) roots = {problem->options.embedding.torus, .limit = 1};
    SGB_SCRATCH sgb_variable_image *images = NULL;
    SGB_SCRATCH sgb_residue *point = NULL;
    SGB_TRY(sgb_images_init(context, &images, system->variables));
    SGB_TRY(SGB_NEW(context, &point, system->variables));
    for (size_t i = 0; i < system->count; i++) {
        uint32_t variable = SGB_ABSENT;
        SGB_TRY(split(problem, i, 1, 1, &variable, &roots, point));
        if (variable != SGB_ABSENT) {
            images[variable] = (sgb_variable_image){SGB_ABSENT, 1, roots.smallest[0]};
            *solved = true;
        }
    }
    if (!*solved) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: variables with one value substituted");
    SGB_SCOPED(sgb_tally) tally = {0};
    *answer = sgb_empty_answer(problem);
    SGB_TRY(sgb_tally_init(problem, &tally, NULL));
    SGB_TRY(add_fibre(problem, answer, &tally, images));
    return sgb_tally_finish(&tally, answer);
}

/* The fibres are many and alike, so they stay out of the journal. */
static sgb_status add_fibre_quietly(const sgb_subproblem *problem, sgb_answer *answer,
                                    sgb_tally *tally, sgb_variable_image *images)
{
    sgb_journal *journal = &problem->runtime->context->journal;
    const sgb_journal before = *journal;
    journal->observe = NULL;
    const sgb_status status = add_fibre(problem, answer, tally, images);
    journal->observe = before.observe;
    journal->step_count = before.step_count;
    return status;
}

sgb_status sgb_substitute_roots(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    SGB_SCOPED(sgb_roots) roots = {problem->options.embedding.torus, .limit = MOST_ROOTS};
    SGB_SCRATCH sgb_variable_image *images = NULL;
    SGB_SCRATCH sgb_residue *point = NULL;
    SGB_TRY(sgb_images_init(context, &images, system->variables));
    SGB_TRY(SGB_NEW(context, &point, system->variables));
    uint32_t variable = SGB_ABSENT;
    for (size_t i = 0; i < system->count && variable == SGB_ABSENT; i++) {
        SGB_TRY(split(problem, i, SGB_HIGH_DEGREE, MOST_ROOTS, &variable, &roots, point));
    }
    if (variable == SGB_ABSENT) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: each of a variable's %zu values substituted", roots.count);
    SGB_SCOPED(sgb_tally) tally = {0};
    *answer = sgb_empty_answer(problem);
    *solved = true;
    SGB_TRY(sgb_tally_init(problem, &tally, NULL));
    for (size_t i = 0; i < roots.listed; i++) {
        images[variable] = (sgb_variable_image){SGB_ABSENT, 1, roots.smallest[i]};
        SGB_TRY(add_fibre_quietly(problem, answer, &tally, images));
        SGB_TRY(sgb_tell_progress(context, (double)(i + 1) / (double)roots.listed));
    }
    return sgb_tally_finish(&tally, answer);
}
