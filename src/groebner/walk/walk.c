#include "groebner/walk/walk.h"

#include "base/memory.h"
#include "groebner/walk/offer.h"
#include "groebner/walk/position.h"

/* Steps past the route that one group gets before the others are brought in, and that a system
 * with fewer equations than variables gets in all. */
enum {
    GRACE_STEPS = 2
};

/* A generic system ends with its route. Another may need a little more of the same group, or, if
 * that group does not tell its solutions apart, the maps of all the others. */
typedef enum leg {
    UNSTARTED,
    STARTING, /* on the way to the first multidegree */
    ON_ROUTE,
    LINGERING, /* past the route, in its last group */
    STRAYING,  /* past the route, in whichever group needs it most */
} leg;

typedef struct walker {
    sgb_runtime *runtime;
    sgb_grading grading; /* a view */
    sgb_guide guide;
    sgb_route route;

    /* What the route was planned for: a view of the grading, or of `independent`. */
    sgb_grading model;
    sgb_degree_class independent;
    sgb_semigroup ring;
    sgb_walk_position position;

    leg leg;
    bool carries_all;        /* the route is being walked again, with the maps of every group */
    uint32_t segment, steps; /* taken in that segment of the route, or while lingering */
    uint32_t strayed[SGB_MAX_GROUPS];
    sgb_offer offer;
    bool is_offered;             /* the position has been */
    bool acting[SGB_MAX_GROUPS]; /* in the last relaxation offered */
} walker;

static void release(void *state)
{
    walker *walk = state;
    sgb_offer_clear(&walk->offer);
    sgb_walk_position_clear(&walk->position);
    sgb_semigroup_clear(&walk->ring);
    sgb_free(walk);
}

/* Initialises the relaxation that the position's maps give, if any. */
static sgb_status offer(walker *walk, sgb_quotient *relaxation)
{
    sgb_context *context = walk->runtime->context;
    const sgb_groups *groups = &walk->grading.groups;
    sgb_walk_position *position = &walk->position;
    SGB_SCRATCH sgb_matrix *maps = NULL;
    SGB_SCRATCH uint32_t *generators = NULL;
    SGB_TRY(SGB_NEW(context, &maps, (size_t)groups->variables + groups->count));
    SGB_TRY(SGB_NEW(context, &generators, (size_t)groups->variables + groups->count));

    sgb_pencil pencils[SGB_MAX_GROUPS];
    uint32_t owners[SGB_MAX_GROUPS] = {0};
    bool acting[SGB_MAX_GROUPS] = {0};
    walk->offer = (sgb_offer){&position->module,
                              position->variables,
                              {&walk->ring, position->coordinates, pencils, 0},
                              .acting = acting};
    size_t *count = &walk->offer.relaxation.pencil_count;
    for (uint32_t b = 0, used = 0; b < groups->count; b++) {
        if (position->sides[b].maps.field == NULL) {
            continue;
        }
        owners[*count] = b;
        pencils[(*count)++] = (sgb_pencil){groups->sizes[b], generators + used, maps + used};
        for (uint32_t v = 0, i = 0; v <= groups->variables; v++) {
            if (v == groups->variables || groups->group_of[v] == b) {
                generators[used] = v;
                maps[used++] = sgb_walk_position_side_map(position, b, i++);
            }
        }
    }
    SGB_TRY(sgb_offer_stage(walk->runtime, relaxation, &walk->offer));
    walk->is_offered = walk->guide.missed = true; /* if the walk goes on, its end has passed */
    walk->guide.is_trusted = false;
    walk->acting[position->group] = walk->offer.module_acts;
    for (size_t i = 0; i < *count; i++) {
        walk->acting[owners[i]] = acting[i];
    }
    return SGB_OK;
}

static sgb_status begin_step(walker *walk, uint32_t group, bool carry)
{
    if (group != walk->position.group) {
        SGB_TRY(sgb_walk_position_turn(walk->runtime, &walk->position, group, carry));
    }
    walk->is_offered = false;
    return sgb_walk_position_begin_step(walk->runtime, &walk->position, &walk->model, &walk->guide);
}

static sgb_status start(walker *walk)
{
    sgb_group_set carried = walk->carries_all ? UINT32_MAX : 0;
    for (uint32_t segment = 1; segment < walk->route.segment_count; segment++) {
        carried |= UINT32_C(1) << walk->route.segments[segment].group;
    }
    walk->leg = STARTING;
    walk->segment = walk->steps = 0;
    sgb_walk_position_clear(&walk->position);
    return sgb_walk_position_init(walk->runtime, &walk->position, &walk->grading,
                                  walk->route.segments[0].group, carried);
}

/* Dependent equations make the system less determined than it looked: plan for their rank. */
static sgb_status plan_again(walker *walk)
{
    const sgb_grading *grading = &walk->grading;
    const size_t rank = walk->guide.record.rank;
    if (walk->carries_all || grading->class_count != 1 || rank == grading->classes[0].count ||
        grading->classes[0].degree.in[grading->refined] != grading->start.in[grading->refined] ||
        sgb_walk_position_dimension(&walk->position) <= 1) {
        return SGB_OK;
    }
    walk->independent = (sgb_degree_class){grading->start, rank};
    walk->model.classes = &walk->independent;
    SGB_TRY(sgb_route_find(walk->runtime->context, &walk->route, &walk->model));
    sgb_note(walk->runtime->context, "only %zu equations are independent: planned again", rank);
    const bool same_start =
        walk->route.segment_count == 1 && walk->route.segments[0].group == walk->position.group;
    walk->guide.is_trusted = same_start;
    return same_start ? SGB_OK : start(walk);
}

static sgb_status go_to_start(walker *walk)
{
    if (walk->position.start != NULL) {
        return begin_step(walk, walk->position.group, false);
    }
    walk->leg = ON_ROUTE;
    if (walk->independent.count > 0) { /* it has started again, for the route of that rank */
        walk->guide.is_trusted = !walk->carries_all;
        return SGB_OK;
    }
    return plan_again(walk);
}

static sgb_status follow_route(walker *walk)
{
    if (walk->segment == walk->route.segment_count ||
        sgb_walk_position_dimension(&walk->position) <= 1) {
        const bool has_others = walk->grading.groups.count > 1 && walk->grading.weights == NULL;
        walk->leg = has_others && !walk->carries_all ? LINGERING : STRAYING;
        walk->steps = 0;
        walk->is_offered = false;
        return SGB_OK;
    }
    const sgb_segment segment = walk->route.segments[walk->segment];
    if (walk->steps++ < segment.steps) {
        return begin_step(walk, segment.group, walk->carries_all);
    }
    walk->segment++;
    walk->steps = 0;
    return SGB_OK;
}

static sgb_status linger(walker *walk)
{
    if (walk->steps++ < GRACE_STEPS && !walk->acting[walk->position.group]) {
        return begin_step(walk, walk->position.group, true);
    }
    sgb_note(walk->runtime->context, "one group is not enough: walking again with the maps of all");
    walk->carries_all = true;
    return start(walk);
}

/* The group that has strayed least, among those that do not act yet if any can still go on. */
static uint32_t neediest_group(const walker *walk)
{
    const uint32_t *strayed = walk->strayed;
    const sgb_groups *groups = &walk->grading.groups;
    const bool underdetermined = sgb_grading_equations(&walk->model) < groups->variables;
    uint32_t best = SGB_ABSENT;
    for (uint32_t b = 0; b < groups->count; b++) {
        /* A refined grading cannot turn, so it has nothing to add once its own group acts. */
        if ((walk->grading.weights != NULL && (b != walk->position.group || walk->acting[b])) ||
            walk->position.degree.in[b] > sgb_grading_ceiling(&walk->model, b) ||
            (underdetermined && strayed[b] >= GRACE_STEPS / groups->count)) {
            continue;
        }
        if (best == SGB_ABSENT || walk->acting[b] < walk->acting[best] ||
            (walk->acting[b] == walk->acting[best] && strayed[b] < strayed[best])) {
            best = b;
        }
    }
    return best;
}

static sgb_status stray(walker *walk)
{
    const uint32_t group = neediest_group(walk);
    if (group == SGB_ABSENT) {
        return sgb_fail(walk->runtime->context, SGB_LIMIT,
                        "the walk has not settled: there may be infinitely many solutions, "
                        "counting those at infinity");
    }
    walk->strayed[group]++;
    return begin_step(walk, group, true);
}

/* Takes the open step, and goes on until the next is open or there is a relaxation to offer. Past
 * the route, every position is offered. */
static sgb_status advance(void *state, double work, sgb_yield *yield)
{
    static sgb_status (*const moves[])(walker *) = {
        [UNSTARTED] = start,  [STARTING] = go_to_start, [ON_ROUTE] = follow_route,
        [LINGERING] = linger, [STRAYING] = stray,
    };
    walker *walk = state;
    if (walk->guide.is_open) {
        sgb_guide_resume(&walk->guide, work);
        SGB_TRY(sgb_walk_position_advance(walk->runtime, &walk->position, &walk->guide));
    }
    while (!walk->guide.is_open && yield->relaxation.semigroup == NULL) {
        sgb_offer_clear(&walk->offer);
        if (walk->leg >= LINGERING && !walk->is_offered) {
            SGB_TRY(offer(walk, &yield->relaxation));
        } else {
            SGB_TRY(moves[walk->leg](walk));
        }
    }
    return SGB_OK;
}

static sgb_forecast forecast(const void *state)
{
    const walker *walk = state;
    return sgb_guide_forecast(&walk->guide);
}

sgb_status sgb_grouped_walk_start(sgb_runtime *runtime, sgb_runner *run, const sgb_grading *grading,
                                  const sgb_route *route, uint32_t max_degree)
{
    walker *walk = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &walk, 1));
    *walk = (walker){
        runtime, *grading, {"walk", max_degree, .is_trusted = true}, *route, .model = *grading};
    *run = (sgb_runner){advance, forecast, release, walk};
    return sgb_semigroup_init_polynomial_ring(runtime->context, &walk->ring,
                                              grading->groups.variables);
}
