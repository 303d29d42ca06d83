#include "groebner/walk/grading/route.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* In multiply-adds of the product kernel: to make one small call into linear algebra,
 * and to visit one multidegree while planning. Fitted to the paper's rows. */
static const double call_cost = 3e4;
static const double visit_cost = 3e4;

/* A step multiplies by about this many variables, whatever their number. Of a map, this share is
 * neither unit rows nor the zeros to the left of a staircase. Fitted to square systems with 300 to
 * 4,000 solutions. */
static const double variables_used = 6;
static const double dense_share = 0.2;

/* The search may take this share of the best route's cost, and at most so many visits. */
static const double planning_share = 0.02;
enum {
    MOST_VISITS = 20000
};

typedef struct position {
    sgb_multidegree degree;
    double dimension;
    sgb_route route;
    double
        debts[SGB_MAX_GROUPS]; /* of carrying each group's maps this far, paid on turning to it */
} position;

typedef struct search {
    const sgb_grading *grading;
    sgb_route best;
    uint32_t segment_limit;
    size_t visits;
} search;

double sgb_step_cost(double variables, double before, double now, double after)
{
    const double fresh = fmax(now - before, 0); /* staircase monomials that h does not divide */
    const double lost = fmax(before - now, 0);
    const double columns = fmin(fmax(now + 2 * fresh, after), variables * now);
    const double rank = fmax(columns - after, 0);
    const double used = fmin(variables, variables_used);
    const double rows = used * (dense_share * fresh * now + lost * before);
    const double maps = rows * (columns + after) / 2;
    const double relations = rank * columns * (dense_share * now + rank / 2);
    const double copies = SGB_WALK_ENTRY_COST * now * (columns + after);
    return maps + relations + copies + used * 4 * call_cost;
}

/* The dimension one step back in a group. */
static double dimension_below(const sgb_grading *grading, sgb_multidegree degree, uint32_t group)
{
    degree.in[group]--;
    return fmax(sgb_grading_series(grading, &degree), 1);
}

static bool is_exhausted(const search *state)
{
    return state->visits > MOST_VISITS ||
           (state->segment_limit > 1 &&
            (double)state->visits * visit_cost > planning_share * state->best.cost);
}

static bool has_walked(const sgb_route *route, uint32_t group)
{
    for (uint32_t segment = 0; segment < route->segment_count; segment++) {
        if (route->segments[segment].group == group) {
            return true;
        }
    }
    return false;
}

/* Takes one step, and returns false if the series cannot be trusted beyond it. */
static bool step(search *state, position *here, double before)
{
    const sgb_grading *grading = state->grading;
    sgb_segment *segment = &here->route.segments[here->route.segment_count - 1];
    const double now = here->dimension;
    state->visits++;
    segment->steps++;
    here->degree.in[segment->group]++;
    const double after = sgb_grading_series(grading, &here->degree);
    here->dimension = fmax(after, 1);
    here->route.cost +=
        sgb_step_cost(grading->groups.sizes[segment->group] + 1.0, before, now, here->dimension);
    for (uint32_t b = 0; b < grading->groups.count; b++) {
        const double width = (grading->groups.sizes[b] + 1.0) * here->dimension;
        here->debts[b] += width * now * (now + 2 * SGB_WALK_ENTRY_COST) + 8 * call_cost;
    }
    /* The series may lack the determinantal syzygies that hold a square system at its Bezout
     * number.
     */
    const bool sinks = after < now && after < here->route.goal && here->route.goal > 1;
    return after < SGB_LARGEST_DIMENSION && !sinks &&
           here->degree.in[segment->group] <= sgb_grading_ceiling(grading, segment->group);
}

/* Depth first, with the best cost so far as a bound: each segment in an unused group, of each
 * length.
 */
static void explore(search *state, const position *from)
{
    const sgb_grading *grading = state->grading;
    for (uint32_t group = 0; group < grading->groups.count; group++) {
        if (has_walked(&from->route, group) ||
            (grading->weights != NULL && group != grading->refined)) {
            continue;
        }
        position here = *from;
        double before = dimension_below(grading, here.degree, group);
        if (here.route.segment_count > 0) {
            here.route.cost += here.debts[group] + (grading->groups.sizes[group] + 1.0) * before *
                                                       here.dimension * here.dimension;
        }
        sgb_segment *segment = &here.route.segments[here.route.segment_count++];
        *segment = (sgb_segment){group, 0};
        while (here.route.cost < state->best.cost && !is_exhausted(state)) {
            const double goal = here.route.goal;
            if (fabs(here.dimension - goal) < 0.5 && (goal == 1 || fabs(before - goal) < 0.5)) {
                state->best = here.route;
                break;
            }
            if (segment->steps > 0 && here.route.segment_count < state->segment_limit) {
                explore(state, &here);
            }
            const double now = here.dimension;
            if (!step(state, &here, before)) {
                break;
            }
            before = now;
        }
    }
}

sgb_status sgb_route_find(sgb_context *context, sgb_route *route, const sgb_grading *grading)
{
    *route = (sgb_route){{{grading->refined, 0}}, 1, .cost = INFINITY, .goal = 1};
    if (grading->obstacle != NULL || sgb_grading_equations(grading) < grading->groups.variables) {
        return SGB_OK;
    }
    if (sgb_grading_equations(grading) == grading->groups.variables) {
        fmpz_t bezout;
        fmpz_init(bezout);
        const sgb_status status = sgb_grading_bezout(context, grading, bezout);
        const bool is_known = fmpz_sgn(bezout) >= 0 && fmpz_bits(bezout) < DBL_MAX_EXP;
        route->goal = is_known ? fmax(fmpz_get_d(bezout), 1) : INFINITY;
        fmpz_clear(bezout);
        SGB_TRY(status);
    }
    const double columns = sgb_grading_monomials(grading, &grading->start);
    const double dimension = sgb_grading_series(grading, &grading->start);
    if (!(route->goal < SGB_LARGEST_DIMENSION && dimension < SGB_LARGEST_DIMENSION)) {
        return SGB_OK;
    }
    position start = {grading->start, fmax(dimension, 1), {.goal = route->goal}, {0}};
    const double rank = columns - start.dimension;
    start.route.cost = columns * (rank * rank + SGB_WALK_ENTRY_COST * columns) + 8 * call_cost;

    search state = {grading, *route, 1, 0};
    const uint32_t walkable = grading->weights != NULL ? 1 : grading->groups.count;
    for (; state.segment_limit <= SGB_MIN(walkable, SGB_MAX_SEGMENTS); state.segment_limit++) {
        SGB_TRY(sgb_poll(context));
        explore(&state, &start);
    }
    *route = state.best;
    return SGB_OK;
}

static void describe_position(char *text, size_t size, const sgb_grading *grading,
                              const sgb_multidegree *degree)
{
    for (uint32_t b = 0; b < grading->groups.count; b++) {
        const size_t used = strlen(text);
        const char *opening = used > 0 ? " > (" : "(";
        snprintf(text + used, size - used, "%s%" PRIu32, b == 0 ? opening : ",", degree->in[b]);
    }
    const size_t used = strlen(text);
    snprintf(text + used, size - used, ") %.0f", fmax(sgb_grading_series(grading, degree), 1));
}

void sgb_route_describe(char *text, size_t size, const sgb_route *route, const sgb_grading *grading)
{
    enum {
        MOST_SHOWN = 10
    }; /* positions: a longer route shows only the ends of its segments */
    sgb_multidegree degree = grading->start;
    text[0] = '\0';
    describe_position(text, size, grading, &degree);
    for (uint32_t l = 0; l < route->segment_count; l++) {
        const sgb_segment segment = route->segments[l];
        const uint32_t stride =
            segment.steps * route->segment_count < MOST_SHOWN ? 1 : segment.steps;
        for (uint32_t done = 0; done < segment.steps; done += stride) {
            const size_t used = strlen(text);
            snprintf(text + used, size - used, "%s", stride > 1 ? " > ..." : "");
            degree.in[segment.group] += stride;
            describe_position(text, size, grading, &degree);
        }
    }
}
