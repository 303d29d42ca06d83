#include "groebner/walk/walk.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/closure.h"
#include "groebner/walk/position.h"

/* Steps past the route that one block gets before the others are brought in, and that a system
 * with fewer equations than variables gets in all. */
enum {
    GRACE_STEPS = 2
};

typedef struct walker {
    sgb_runtime *runtime;
    const sgb_grading *grading;
    const sgb_search *search;
    const char *method;
    sgb_route route;
    sgb_grading
        model; /* what the route was planned for: a view of the grading, or of `independent` */
    sgb_degree_class independent;
    sgb_semigroup ring;
    sgb_position position;
    bool acting[SGB_MAX_BLOCKS]; /* in the last bound offered */
    bool accepted;
} walker;

static void walker_clear(walker *walk)
{
    sgb_position_clear(&walk->position);
    sgb_semigroup_clear(&walk->ring);
}

static uint32_t total_degree(const walker *walk)
{
    uint32_t total = 0;
    for (uint32_t b = 0; b < walk->grading->blocks.count; b++) {
        total += walk->position.degree.in[b];
    }
    return total;
}

static sgb_status record_step(walker *walk, sgb_step step, double start)
{
    step.method = walk->method;
    step.degree = total_degree(walk);
    step.seconds = sgb_clock() - start;
    return sgb_record_step(walk->runtime->context, step);
}

/* Offers the bound that the position's maps give. At dimension 1 it needs none of them. */
static sgb_status offer(walker *walk)
{
    sgb_context *context = walk->runtime->context;
    const sgb_blocks *blocks = &walk->grading->blocks;
    sgb_position *position = &walk->position;
    SGB_SCRATCH sgb_matrix *maps = NULL;
    SGB_SCRATCH uint32_t *generators = NULL;
    SGB_TRY(SGB_NEW(context, &maps, (size_t)blocks->variables + blocks->count));
    SGB_TRY(SGB_NEW(context, &generators, (size_t)blocks->variables + blocks->count));

    sgb_pencil pencils[SGB_MAX_BLOCKS];
    uint32_t owners[SGB_MAX_BLOCKS] = {0};
    sgb_graded_bound bound = {&walk->ring, position->coordinates, pencils, 0};
    for (uint32_t b = 0, used = 0; b < blocks->count && position->stage->dimension > 1; b++) {
        if (b == position->block) {
            SGB_TRY(sgb_stage_fill(walk->runtime, position->stage, 0));
        } else if (position->sides[b].maps.field == NULL) {
            continue;
        }
        owners[bound.pencil_count] = b;
        pencils[bound.pencil_count++] =
            (sgb_pencil){blocks->sizes[b], generators + used, maps + used};
        for (uint32_t v = 0, i = 0; v <= blocks->variables; v++) {
            if (v == blocks->variables || blocks->block_of[v] == b) {
                generators[used] = v;
                maps[used++] = sgb_position_map(position, b, i++);
            }
        }
    }
    bool acting[SGB_MAX_BLOCKS] = {0};
    SGB_TRY(sgb_offer_closure(walk->runtime, &bound, walk->search->judge, &walk->accepted, acting));
    for (size_t i = 0; i < bound.pencil_count; i++) {
        walk->acting[owners[i]] = acting[i];
    }
    return SGB_OK;
}

/* One step. `expected` is what the rest of the walk is thought to cost. */
static sgb_status advance(walker *walk, uint32_t block, bool carry, double expected)
{
    const double start = sgb_clock();
    sgb_step step = {0};
    SGB_TRY(sgb_search_allows(walk->runtime, walk->search, total_degree(walk) + 1, expected));
    if (block != walk->position.block) {
        SGB_TRY(sgb_position_turn(walk->runtime, &walk->position, block, carry));
    }
    SGB_TRY(sgb_position_advance(walk->runtime, &walk->position, &step));
    return record_step(walk, step, start);
}

static sgb_status start(walker *walk, bool carry_all)
{
    sgb_block_set carried = carry_all ? UINT32_MAX : 0;
    for (uint32_t leg = 1; leg < walk->route.leg_count; leg++) {
        carried |= UINT32_C(1) << walk->route.legs[leg].block;
    }
    const double begin = sgb_clock();
    sgb_step step = {0};
    sgb_position_clear(&walk->position);
    SGB_TRY(sgb_position_start(walk->runtime, &walk->position, walk->grading,
                               walk->route.legs[0].block, carried, &step));
    return record_step(walk, step, begin);
}

/* Dependent equations make the system less determined than it looked: plan for their rank. */
static sgb_status plan_again(walker *walk)
{
    const size_t rank = walk->position.stage->image.rows;
    const sgb_grading *grading = walk->grading;
    if (grading->class_count != 1 || rank == grading->classes[0].count ||
        walk->position.stage->dimension <= 1) {
        return SGB_OK;
    }
    walk->independent = (sgb_degree_class){grading->start, rank};
    walk->model.classes = &walk->independent;
    SGB_TRY(sgb_route_find(walk->runtime->context, &walk->route, &walk->model));
    sgb_note(walk->runtime->context, "only %zu equations are independent: planned again", rank);
    const bool same_start =
        walk->route.leg_count == 1 && walk->route.legs[0].block == walk->position.block;
    return same_start ? SGB_OK : start(walk, false);
}

static sgb_status follow_route(walker *walk, bool carry_all)
{
    for (uint32_t l = 0; l < walk->route.leg_count; l++) {
        const sgb_leg leg = walk->route.legs[l];
        for (uint32_t done = 0; done < leg.steps && walk->position.stage->dimension > 1; done++) {
            /* The cost goes with the cube of the dimensions. */
            double expected = 0;
            if (walk->search->work_limit > 0) {
                const double predicted = sgb_grading_series(&walk->model, &walk->position.degree);
                const double excess = (double)walk->position.stage->dimension / fmax(predicted, 1);
                expected = walk->route.cost * (excess * excess * excess - 1);
            }
            SGB_TRY(advance(walk, leg.block, carry_all, expected));
        }
    }
    return offer(walk);
}

/* One step past the route, where nothing is predicted. */
static sgb_status stray(walker *walk, uint32_t block)
{
    const sgb_stage *stage = walk->position.stage;
    const double now = (double)stage->dimension;
    const double expected =
        sgb_step_cost(walk->grading->blocks.variables + 1.0, now / 2, now, 2 * now);
    SGB_TRY(advance(walk, block, true, expected));
    return offer(walk);
}

/* The block that has strayed least, among those that do not act yet if any can still go on. */
static uint32_t neediest_block(const walker *walk, const uint32_t *strayed)
{
    const sgb_blocks *blocks = &walk->grading->blocks;
    const bool underdetermined = sgb_grading_equations(&walk->model) < blocks->variables;
    uint32_t best = SGB_ABSENT;
    for (uint32_t b = 0; b < blocks->count; b++) {
        if (walk->position.degree.in[b] > sgb_grading_ceiling(&walk->model, b) ||
            (underdetermined && strayed[b] >= GRACE_STEPS / blocks->count)) {
            continue;
        }
        if (best == SGB_ABSENT || walk->acting[b] < walk->acting[best] ||
            (walk->acting[b] == walk->acting[best] && strayed[b] < strayed[best])) {
            best = b;
        }
    }
    return best;
}

sgb_status sgb_walk(sgb_runtime *runtime, const sgb_grading *grading, const sgb_route *route,
                    const sgb_search *search, const char *method)
{
    sgb_context *context = runtime->context;
    if (grading->obstacle != NULL) {
        return sgb_fail(context, SGB_LIMIT, "the walk does not apply: %s", grading->obstacle);
    }
    SGB_SCOPED(walker) walk = {runtime, grading, search, method, *route, .model = *grading};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &walk.ring, grading->blocks.variables));
    SGB_TRY(start(&walk, false));
    SGB_TRY(plan_again(&walk));
    SGB_TRY(follow_route(&walk, false));

    /* A generic system has ended by now. Another may need a little more of the same block, or, if
     * that block does not tell its solutions apart, the maps of all the others. */
    if (grading->blocks.count > 1) {
        for (uint32_t i = 0; i < GRACE_STEPS && !walk.accepted && !walk.acting[walk.position.block];
             i++) {
            SGB_TRY(stray(&walk, walk.position.block));
        }
        if (!walk.accepted) {
            sgb_note(context, "one block is not enough: walking again with the maps of all");
            SGB_TRY(start(&walk, true));
            SGB_TRY(follow_route(&walk, true));
        }
    }
    for (uint32_t strayed[SGB_MAX_BLOCKS] = {0}; !walk.accepted;) {
        const uint32_t block = neediest_block(&walk, strayed);
        if (block == SGB_ABSENT) {
            return sgb_fail(context, SGB_LIMIT,
                            "the walk has not settled: there may be infinitely many solutions, "
                            "counting those at infinity");
        }
        strayed[block]++;
        SGB_TRY(stray(&walk, block));
    }
    return SGB_OK;
}
