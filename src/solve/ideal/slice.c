#include "solve/ideal/slice.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "runtime/ranks.h"
#include "solve/ideal/substitute.h"
#include "solve/solve.h"

/* A slice of an absolutely irreducible variety has a point over GF(p) about two times in three. */
enum {
    MAX_ROUNDS = 12,     /* each chooses the variables anew */
    DRAWS_PER_ROUND = 3, /* of other values for them */
};

/* What the slices may take: a multiple of what the answer took, or else the floor. */
static const double COST_FACTOR = 8;
static const double SECONDS_FLOOR = 2;
static const double BYTES_FLOOR = 1 << 28;

typedef struct slicer {
    sgb_runtime *runtime;
    const sgb_system *system;
    sgb_options options;
    sgb_answer *answer;
    sgb_random random;
    bool special;         /* every value is 0, or in the torus 1 */
    uint32_t *candidates; /* the variables, in the order in which they are tried */
    bool *fixed;
    sgb_residue *values;
} slicer;

static void slicer_clear(slicer *s)
{
    sgb_free(s->candidates);
    sgb_free(s->fixed);
    sgb_free(s->values);
}

static sgb_residue draw_value(slicer *s)
{
    const bool torus = s->options.embedding.torus;
    if (s->special) {
        return torus;
    }
    const sgb_field *field = &s->system->field;
    return torus ? sgb_field_random_unit(field, &s->random) : sgb_field_random(field, &s->random);
}

/* Lists the slice's points, which stay sorted once the fixed values are put back. */
static sgb_status take_points(slicer *s, const sgb_residue *partial, size_t count)
{
    sgb_context *context = s->runtime->context;
    const uint32_t variables = s->system->variables;
    SGB_SCRATCH sgb_residue *points = NULL;
    SGB_TRY(SGB_NEW(context, &points, count * variables));
    for (sgb_residue *point = points; point < points + count * variables; point += variables) {
        for (uint32_t v = 0; v < variables; v++) {
            point[v] = s->fixed[v] ? s->values[v] : *partial++;
        }
        bool vanishes = false;
        SGB_TRY(sgb_system_vanishes_at(context, s->system, point, &vanishes));
        if (!vanishes) {
            return sgb_fail(context, SGB_FAILED, "a point of a slice is no solution");
        }
    }
    sgb_answer *answer = s->answer;
    sgb_free(answer->points);
    sgb_free(answer->family_dimensions); /* the points stand for no families */
    answer->family_dimensions = NULL;
    answer->points = points;
    answer->listed = count;
    points = NULL;
    return SGB_OK;
}

static sgb_status solve_slice(slicer *s, int32_t *dimension)
{
    SGB_SCOPED(sgb_system) slice = {0};
    SGB_TRY(sgb_remove_variables(s->runtime->context, &slice, s->system, s->system->count, s->fixed,
                                 s->values));
    if (slice.variables == 0) {
        *dimension = slice.count == 0 ? 0 : -1;
        return slice.count == 0 ? take_points(s, s->values, 1) : SGB_OK;
    }
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_TRY(sgb_solve(s->runtime, &answer, &slice, &s->options));
    *dimension = answer.dimension;
    return answer.listed > 0 ? take_points(s, answer.points, answer.listed) : SGB_OK;
}

/* Fixes as many variables at once as there are dimensions left. If that leaves no solution they
 * were not independent, and it tries half as many; a single one is passed over. */
static sgb_status choose_variables(slicer *s)
{
    const uint32_t variables = s->system->variables;
    for (uint32_t v = 0; v < variables; v++) {
        s->fixed[v] = false;
    }
    uint32_t batch = (uint32_t)s->answer->dimension;
    for (uint32_t next = 0; next < variables && batch > 0 && s->answer->listed == 0;) {
        const uint32_t *chosen = s->candidates + next;
        batch = SGB_MIN(batch, variables - next);
        for (uint32_t k = 0; k < batch; k++) {
            s->fixed[chosen[k]] = true;
            s->values[chosen[k]] = draw_value(s);
        }
        int32_t dimension = 0;
        SGB_TRY(solve_slice(s, &dimension));
        if (dimension >= 0) {
            next += batch;
            batch = (uint32_t)dimension;
            continue;
        }
        for (uint32_t k = 0; k < batch; k++) {
            s->fixed[chosen[k]] = false;
        }
        next += batch == 1;
        batch = (batch + 1) / 2;
    }
    return SGB_OK;
}

static void shuffle_candidates(slicer *s)
{
    for (uint32_t i = s->system->variables; i > 1; i--) {
        const uint32_t j = sgb_random_below(&s->random, i);
        const uint32_t variable = s->candidates[j];
        s->candidates[j] = s->candidates[i - 1];
        s->candidates[i - 1] = variable;
    }
}

/* The last round is for varieties such as x^2 + y^2 = 0 modulo 7, whose only point is singular. */
static sgb_status search(slicer *s)
{
    for (int round = 1; round <= MAX_ROUNDS && s->answer->listed == 0; round++) {
        s->special = round == MAX_ROUNDS;
        SGB_TRY(choose_variables(s));
        for (int k = 0; k < DRAWS_PER_ROUND && !s->special && s->answer->listed == 0; k++) {
            for (uint32_t v = 0; v < s->system->variables; v++) {
                s->values[v] = draw_value(s);
            }
            int32_t dimension = 0;
            SGB_TRY(solve_slice(s, &dimension));
        }
        shuffle_candidates(s);
    }
    return SGB_OK;
}

/* Half of the job's remaining time stays for handing the answer over. */
static sgb_status search_within_limits(slicer *s, double seconds)
{
    sgb_context *context = s->runtime->context;
    const double deadline = context->deadline;
    const size_t memory_limit = context->memory_limit;
    const double now = sgb_clock();
    const double bytes = fmax(BYTES_FLOOR, COST_FACTOR * (double)context->memory_peak);
    context->memory_limit = SGB_MIN(memory_limit, (size_t)bytes);
    context->deadline = now + fmin(fmax(SECONDS_FLOOR, COST_FACTOR * seconds),
                                   deadline != 0 ? (deadline - now) / 2 : INFINITY);
    const sgb_status status = search(s);
    context->deadline = deadline;
    context->memory_limit = memory_limit;
    if (status == SGB_TIMED_OUT || sgb_is_limit(context, status)) {
        sgb_note(context, "a slice costs too much, so no point is listed");
        return SGB_OK;
    }
    return status;
}

sgb_status sgb_slice(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options, double seconds)
{
    if (answer->verdict != SGB_INFINITELY_MANY || answer->listed > 0 ||
        options->max_solutions == 0) {
        return SGB_OK;
    }
    sgb_context *context = runtime->context;
    sgb_note(context, "slicing the solutions to find some points");
    SGB_SCOPED(slicer) s = {.runtime = runtime, .system = system, .answer = answer};
    s.options.max_solutions = options->max_solutions;
    s.options.embedding.torus = options->embedding.torus || sgb_system_is_laurent(system);
    SGB_TRY(SGB_NEW(context, &s.candidates, system->variables));
    SGB_TRY(SGB_NEW(context, &s.fixed, system->variables));
    SGB_TRY(SGB_NEW(context, &s.values, system->variables));
    for (uint32_t v = 0; v < system->variables; v++) {
        s.candidates[v] = system->variables - 1 - v; /* parameters are written last */
    }
    sgb_attempt attempt; /* alone, since it goes by the clock */
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    return sgb_attempt_end(runtime, &attempt, search_within_limits(&s, seconds));
}
