#include "solve/ideal/slice.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "groebner/run/allowance.h"
#include "solve/simplify/rewrite.h"
#include "solve/solve.h"

/* A slice of an absolutely irreducible variety has a point over GF(p) about two times in three. */
enum {
    MAX_ROUNDS = 12,     /* each chooses the variables anew */
    DRAWS_PER_ROUND = 3, /* of other values for them */
};

/* What the slices may take: a multiple of the answer's work, or else about two seconds. Their
 * memory is in proportion, 260 MiB at least: filling a matrix and eliminating it costs more than
 * this. */
static const double COST_FACTOR = 8;
static const double WORK_FLOOR = 6e10;
static const double WORK_PER_BYTE = 220;

typedef struct slicer {
    sgb_runtime *runtime;
    const sgb_system *system;
    sgb_options options;
    int32_t dimension; /* of all the solutions */
    sgb_residue *points;
    size_t listed;
    sgb_random random;
    bool special;               /* every value is 0, or in the torus 1 */
    uint32_t *candidates;       /* the variables, in the order in which they are tried */
    sgb_variable_image *images; /* a fixed variable has none, and a value instead */
} slicer;

static void slicer_clear(slicer *s)
{
    sgb_free(s->points);
    sgb_free(s->candidates);
    sgb_free(s->images);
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
static sgb_status take_points(slicer *s, const sgb_residue *partial, size_t count,
                              uint32_t unknowns)
{
    sgb_context *context = s->runtime->context;
    const uint32_t variables = s->system->variables;
    SGB_SCRATCH sgb_residue *points = NULL;
    SGB_TRY(SGB_NEW(context, &points, count * variables));
    for (size_t i = 0; i < count; i++) {
        sgb_residue *point = points + i * variables;
        sgb_place_point(point, s->images, variables, partial + i * unknowns);
        bool vanishes = false;
        SGB_TRY(sgb_system_vanishes_at(context, s->system, point, &vanishes));
        if (!vanishes) {
            return sgb_fail(context, SGB_FAILED, "a point of a slice is no solution");
        }
    }
    s->points = points;
    s->listed = count;
    points = NULL;
    return SGB_OK;
}

static sgb_status solve_slice(slicer *s, int32_t *dimension)
{
    SGB_SCOPED(sgb_system) slice = {0};
    const uint32_t unknowns = sgb_images_renumber(s->images, s->system->variables);
    SGB_TRY(sgb_rewrite(s->runtime->context, &slice, unknowns, s->images, s->system, NULL,
                        s->system->count));
    if (slice.variables == 0) {
        *dimension = slice.count == 0 ? 0 : -1;
        return slice.count == 0 ? take_points(s, &(sgb_residue){0}, 1, 0) : SGB_OK;
    }
    SGB_SCOPED(sgb_answer) answer = {0};
    SGB_TRY(sgb_solve(s->runtime, &answer, &slice, &s->options));
    *dimension = answer.dimension;
    return answer.listed > 0 ? take_points(s, answer.points, answer.listed, unknowns) : SGB_OK;
}

/* Fixes as many variables at once as there are dimensions left. If that leaves no solution they
 * were not independent, and it tries half as many; a single one is passed over. */
static sgb_status choose_variables(slicer *s)
{
    const uint32_t variables = s->system->variables;
    for (uint32_t v = 0; v < variables; v++) {
        s->images[v].variable = v;
    }
    uint32_t batch = (uint32_t)s->dimension;
    for (uint32_t next = 0; next < variables && batch > 0 && s->listed == 0;) {
        const uint32_t *chosen = s->candidates + next;
        batch = SGB_MIN(batch, variables - next);
        for (uint32_t k = 0; k < batch; k++) {
            s->images[chosen[k]].variable = SGB_ABSENT;
            s->images[chosen[k]].value = draw_value(s);
        }
        int32_t dimension = 0;
        SGB_TRY(solve_slice(s, &dimension));
        if (dimension >= 0) {
            next += batch;
            batch = (uint32_t)dimension;
            continue;
        }
        for (uint32_t k = 0; k < batch; k++) {
            s->images[chosen[k]].variable = chosen[k];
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
static sgb_status search(void *argument)
{
    slicer *s = argument;
    sgb_context *context = s->runtime->context;
    const uint32_t variables = s->system->variables;
    SGB_TRY(SGB_NEW(context, &s->candidates, variables));
    SGB_TRY(sgb_images_init(context, &s->images, variables));
    for (uint32_t v = 0; v < variables; v++) {
        s->candidates[v] = variables - 1 - v; /* parameters are written last */
    }
    for (int round = 1; round <= MAX_ROUNDS && s->listed == 0; round++) {
        s->special = round == MAX_ROUNDS;
        SGB_TRY(choose_variables(s));
        for (int k = 0; k < DRAWS_PER_ROUND && !s->special && s->listed == 0; k++) {
            for (uint32_t v = 0; v < variables; v++) {
                s->images[v].value = draw_value(s);
            }
            int32_t dimension = 0;
            SGB_TRY(solve_slice(s, &dimension));
        }
        shuffle_candidates(s);
    }
    return SGB_OK;
}

sgb_status sgb_slice(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                     const sgb_options *options)
{
    if (answer->verdict != SGB_INFINITELY_MANY || answer->listed > 0 ||
        options->max_solutions == 0) {
        return SGB_OK;
    }
    sgb_context *context = runtime->context;
    sgb_note(context, "slicing the solutions to find some points");
    SGB_SCOPED(slicer) s = {.runtime = runtime, .system = system, .dimension = answer->dimension};
    s.options.max_solutions = options->max_solutions;
    s.options.embedding.torus = options->embedding.torus || sgb_system_is_laurent(system);
    const double work = fmax(WORK_FLOOR, COST_FACTOR * sgb_work_done(runtime));
    bool is_done = false;
    SGB_TRY(sgb_try_within(runtime, (sgb_allowance){work, (size_t)(work / WORK_PER_BYTE)}, &is_done,
                           search, &s));
    if (!is_done) {
        sgb_note(context, "a slice costs too much, so no point is listed");
    } else if (s.listed > 0) {
        sgb_free(answer->points);
        sgb_free(answer->family_dimensions); /* the points stand for no families */
        answer->family_dimensions = NULL;
        answer->points = s.points;
        answer->listed = s.listed;
        s.points = NULL;
    }
    return SGB_OK;
}
