#include "groebner/walk/walk.h"

#include "base/memory.h"
#include "groebner/walk/offer.h"
#include "groebner/walk/position.h"

/* Steps past the route that one group gets before the others are brought in, and that a system
 * with fewer equations than variables gets in all. */
enum {
    GRACE_STEPS = 2
};

typedef struct walker {
    sgb_runtime *runtime;
    const sgb_grading *grading;
    sgb_guide guide;
    sgb_route route;

    /* What the route was planned for: a view of the grading, or of `independent`. */
    sgb_grading model;
    sgb_degree_class independent;
    sgb_semigroup ring;
    sgb_position position;
    bool acting[SGB_MAX_GROUPS]; /* in the last relaxation offered */
    bool accepted;
} walker;

static void walker_clear(walker *walk)
{
    sgb_position_clear(&walk->position);
    sgb_semigroup_clear(&walk->ring);
}

/* Offers the relaxation that the position's maps give. */
static sgb_status offer(walker *walk)
{
    sgb_context *context = walk->runtime->context;
    const sgb_groups *groups = &walk->grading->groups;
    sgb_position *position = &walk->position;
    SGB_SCRATCH sgb_matrix *maps = NULL;
    SGB_SCRATCH uint32_t *generators = NULL;
    SGB_TRY(SGB_NEW(context, &maps, (size_t)groups->variables + groups->count));
    SGB_TRY(SGB_NEW(context, &generators, (size_t)groups->variables + groups->count));

    sgb_pencil pencils[SGB_MAX_GROUPS];
    uint32_t owners[SGB_MAX_GROUPS] = {0};
    bool acting[SGB_MAX_GROUPS] = {0};
    sgb_offer offer = {&position->module,
                       position->variables,
                       {&walk->ring, position->coordinates, pencils, 0},
                       .acting = acting};
    size_t *count = &offer.relaxation.pencil_count;
    for (uint32_t b = 0, used = 0; b < groups->count; b++) {
        if (position->sides[b].maps.field == NULL) {
            continue;
        }
        owners[*count] = b;
        pencils[(*count)++] = (sgb_pencil){groups->sizes[b], generators + used, maps + used};
        for (uint32_t v = 0, i = 0; v <= groups->variables; v++) {
            if (v == groups->variables || groups->group_of[v] == b) {
                generators[used] = v;
                maps[used++] = sgb_position_side_map(position, b, i++);
            }
        }
    }
    SGB_TRY(sgb_offer_stage(walk->runtime, &offer, walk->guide.search->stop));
    walk->accepted = offer.accepted;
    walk->acting[position->group] = offer.module_acts;
    for (size_t i = 0; i < *count; i++) {
        walk->acting[owners[i]] = acting[i];
    }
    return SGB_OK;
}

static sgb_status advance(walker *walk, uint32_t group, bool carry)
{
    if (group != walk->position.group) {
        SGB_TRY(sgb_position_turn(walk->runtime, &walk->position, group, carry));
    }
    return sgb_position_advance(walk->runtime, &walk->position, &walk->model, &walk->guide);
}

static sgb_status start(walker *walk, bool carry_all)
{
    sgb_group_set carried = carry_all ? UINT32_MAX : 0;
    for (uint32_t segment = 1; segment < walk->route.segment_count; segment++) {
        carried |= UINT32_C(1) << walk->route.segments[segment].group;
    }
    sgb_position_clear(&walk->position);
    return sgb_position_start(walk->runtime, &walk->position, walk->grading,
                              walk->route.segments[0].group, carried, &walk->guide);
}

/* Dependent equations make the system less determined than it looked: plan for their rank. */
static sgb_status plan_again(walker *walk)
{
    const sgb_grading *grading = walk->grading;
    const size_t rank = walk->guide.record.rank;
    if (grading->class_count != 1 || rank == grading->classes[0].count ||
        grading->classes[0].degree.in[grading->refined] != grading->start.in[grading->refined] ||
        sgb_position_dimension(&walk->position) <= 1) {
        return SGB_OK;
    }
    walk->independent = (sgb_degree_class){grading->start, rank};
    walk->model.classes = &walk->independent;
    SGB_TRY(sgb_route_find(walk->runtime->context, &walk->route, &walk->model));
    sgb_note(walk->runtime->context, "only %zu equations are independent: planned again", rank);
    const bool same_start =
        walk->route.segment_count == 1 && walk->route.segments[0].group == walk->position.group;
    SGB_TRY(same_start ? SGB_OK : start(walk, false));
    walk->guide.is_trusted = true;
    return SGB_OK;
}

static sgb_status follow_route(walker *walk, bool carry_all)
{
    for (uint32_t l = 0; l < walk->route.segment_count; l++) {
        const sgb_segment segment = walk->route.segments[l];
        for (uint32_t done = 0; done < segment.steps && sgb_position_dimension(&walk->position) > 1;
             done++) {
            SGB_TRY(advance(walk, segment.group, carry_all));
        }
    }
    SGB_TRY(offer(walk));
    walk->guide.is_trusted = false;
    walk->guide.missed = true;
    return SGB_OK;
}

/* One step past the route, where nothing is predicted. */
static sgb_status stray(walker *walk, uint32_t group)
{
    SGB_TRY(advance(walk, group, true));
    return offer(walk);
}

/* The group that has strayed least, among those that do not act yet if any can still go on. */
static uint32_t neediest_group(const walker *walk, const uint32_t *strayed)
{
    const sgb_groups *groups = &walk->grading->groups;
    const bool underdetermined = sgb_grading_equations(&walk->model) < groups->variables;
    uint32_t best = SGB_ABSENT;
    for (uint32_t b = 0; b < groups->count; b++) {
        /* A refined grading cannot turn, so it has nothing to add once its own group acts. */
        if ((walk->grading->weights != NULL && (b != walk->position.group || walk->acting[b])) ||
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

sgb_status sgb_walk(sgb_runtime *runtime, const sgb_grading *grading, const sgb_route *route,
                    const sgb_search *search)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(walker) walk = {
        runtime, grading, {search, "walk", .is_trusted = true}, *route, .model = *grading};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &walk.ring, grading->groups.variables));
    SGB_TRY(start(&walk, false));
    SGB_TRY(plan_again(&walk));
    SGB_TRY(follow_route(&walk, false));

    /* A generic system has ended by now. Another may need a little more of the same group, or, if
     * that group does not tell its solutions apart, the maps of all the others. */
    if (grading->groups.count > 1 && grading->weights == NULL) {
        for (uint32_t i = 0; i < GRACE_STEPS && !walk.accepted && !walk.acting[walk.position.group];
             i++) {
            SGB_TRY(stray(&walk, walk.position.group));
        }
        if (!walk.accepted) {
            sgb_note(context, "one group is not enough: walking again with the maps of all");
            SGB_TRY(start(&walk, true));
            SGB_TRY(follow_route(&walk, true));
        }
    }
    for (uint32_t strayed[SGB_MAX_GROUPS] = {0}; !walk.accepted;) {
        const uint32_t group = neediest_group(&walk, strayed);
        if (group == SGB_ABSENT) {
            return sgb_fail(context, SGB_LIMIT,
                            "the walk has not settled: there may be infinitely many solutions, "
                            "counting those at infinity");
        }
        strayed[group]++;
        SGB_TRY(stray(&walk, group));
    }
    return SGB_OK;
}
