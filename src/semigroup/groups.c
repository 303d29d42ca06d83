/* Variables are coloured greedily, the most constrained first, each into the group where it makes
 * the enclosing product grow least. Groups are then merged, in case squares were missing. */
#include "semigroup/groups.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum {
    MOST_COLOURS = 64
}; /* the bits of a mask */

typedef struct colouring {
    const sgb_monomials *support;
    size_t *starts;        /* per variable, into `occurrences` */
    uint32_t *occurrences; /* the monomials that hold each variable */
    uint64_t *neighbours;  /* per variable: the groups that it shares a monomial with */

    /* One stack of waiting variables per number of neighbouring groups. Stale entries are skipped.
     */
    struct entry {
        uint32_t variable;
        size_t below;
    } * entries;
    size_t entry_count, entry_capacity;
    size_t tops[MOST_COLOURS + 1]; /* an index plus 1 */
} colouring;

static void colouring_clear(colouring *work)
{
    sgb_free(work->starts);
    sgb_free(work->occurrences);
    sgb_free(work->neighbours);
    sgb_free(work->entries);
}

void sgb_groups_clear(sgb_groups *groups)
{
    sgb_free(groups->group_of);
    sgb_free(groups->sizes);
    sgb_free(groups->degrees);
    *groups = (sgb_groups){0};
}

double sgb_simplex_point_count(uint64_t variables, uint64_t degree)
{
    const uint64_t larger = SGB_MAX(variables, degree);
    double count = 1;
    for (uint64_t i = 1; i <= SGB_MIN(variables, degree) && isfinite(count); i++) {
        count = count * (double)(larger + i) / (double)i;
    }
    return count;
}

double sgb_groups_point_count(const sgb_groups *groups)
{
    double count = 1;
    for (uint32_t b = 0; b < groups->count; b++) {
        count *= sgb_simplex_point_count(groups->sizes[b], groups->degrees[b]);
    }
    return count;
}

double sgb_groups_vertex_count(const sgb_groups *groups)
{
    double count = 1;
    for (uint32_t b = 0; b < groups->count; b++) {
        count *= groups->degrees[b] > 0 ? groups->sizes[b] + 1.0 : 1;
    }
    return count;
}

/* In a vertex each variable has the whole degree of its group. */
bool sgb_groups_has_vertex(const sgb_groups *groups, sgb_monomial monomial)
{
    for (size_t j = 0; j < monomial.count; j++) {
        const sgb_factor factor = monomial.factors[j];
        if ((uint32_t)factor.exponent != groups->degrees[groups->group_of[factor.variable]]) {
            return false;
        }
    }
    return true;
}

uint64_t sgb_group_degree(const sgb_groups *groups, sgb_monomial monomial, uint32_t group)
{
    uint64_t degree = 0;
    for (size_t j = 0; j < monomial.count; j++) {
        const sgb_factor factor = monomial.factors[j];
        degree += groups->group_of[factor.variable] == group ? (uint32_t)factor.exponent : 0;
    }
    return degree;
}

static uint32_t add_degrees(uint32_t a, uint32_t b)
{
    return (uint32_t)SGB_MIN((uint64_t)a + b, UINT32_MAX);
}

static sgb_status list_occurrences(sgb_context *context, colouring *work, uint32_t variables)
{
    const sgb_monomials *support = work->support;
    const size_t total = support->count > 0 ? support->entries[support->count - 1].end : 0;
    SGB_TRY(SGB_NEW(context, &work->starts, (size_t)variables + 2));
    SGB_TRY(SGB_NEW(context, &work->occurrences, total));
    for (size_t i = 0; i < total; i++) {
        work->starts[support->factors[i].variable + 2]++;
    }
    for (uint32_t v = 0; v < variables; v++) {
        work->starts[v + 2] += work->starts[v + 1];
    }
    for (uint32_t i = 0; i < support->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(support, i);
        for (size_t j = 0; j < monomial.count; j++) {
            work->occurrences[work->starts[monomial.factors[j].variable + 1]++] = i;
        }
    }
    return SGB_OK;
}

static sgb_status enqueue(sgb_context *context, colouring *work, uint32_t variable)
{
    size_t *top = &work->tops[__builtin_popcountll(work->neighbours[variable])];
    SGB_TRY(SGB_GROW(context, &work->entries, &work->entry_capacity, work->entry_count + 1));
    work->entries[work->entry_count++] = (struct entry){variable, *top};
    *top = work->entry_count;
    return SGB_OK;
}

static uint32_t dequeue(colouring *work, const sgb_groups *groups)
{
    for (size_t level = SGB_MIN(groups->count, MOST_COLOURS) + 1; level-- > 0;) {
        while (work->entries != NULL && work->tops[level] != 0) {
            const struct entry top = work->entries[work->tops[level] - 1];
            work->tops[level] = top.below;
            if (groups->group_of[top.variable] == SGB_ABSENT) {
                return top.variable;
            }
        }
    }
    return SGB_ABSENT;
}

/* Puts the variable into the best group, which may be a new one. */
static void colour(const colouring *work, sgb_groups *groups, uint32_t variable)
{
    const uint32_t choices = SGB_MIN(groups->count + 1, MOST_COLOURS);
    uint32_t joint[MOST_COLOURS]; /* each group's degree, with this variable in it */
    memcpy(joint, groups->degrees, sizeof joint);
    for (size_t i = work->starts[variable]; i < work->starts[variable + 1]; i++) {
        const sgb_monomial monomial = sgb_monomials_at(work->support, work->occurrences[i]);
        for (uint32_t b = 0; b < choices; b++) {
            uint32_t degree = 0;
            for (size_t j = 0; j < monomial.count; j++) {
                const sgb_factor factor = monomial.factors[j];
                if (factor.variable == variable || groups->group_of[factor.variable] == b) {
                    degree = add_degrees(degree, (uint32_t)factor.exponent);
                }
            }
            joint[b] = SGB_MAX(joint[b], degree);
        }
    }
    uint32_t best = 0;
    double least = INFINITY;
    for (uint32_t b = 0; b < choices; b++) {
        const double growth = sgb_simplex_point_count(groups->sizes[b] + 1, joint[b]) /
                              sgb_simplex_point_count(groups->sizes[b], groups->degrees[b]);
        if (growth < least) {
            least = growth;
            best = b;
        }
    }
    groups->group_of[variable] = best;
    groups->sizes[best]++;
    groups->degrees[best] = joint[best];
    groups->count = SGB_MAX(groups->count, best + 1);
}

static sgb_status colour_all(sgb_context *context, sgb_groups *groups, const sgb_monomials *support)
{
    SGB_SCOPED(colouring) work = {.support = support};
    SGB_TRY(list_occurrences(context, &work, groups->variables));
    SGB_TRY(SGB_NEW(context, &work.neighbours, groups->variables));
    for (uint32_t v = groups->variables; v-- > 0;) {
        if (work.starts[v] < work.starts[v + 1]) {
            SGB_TRY(enqueue(context, &work, v));
        }
    }
    for (uint32_t v = dequeue(&work, groups); v != SGB_ABSENT; v = dequeue(&work, groups)) {
        SGB_TRY(sgb_poll(context));
        colour(&work, groups, v);
        const uint64_t bit = UINT64_C(1) << groups->group_of[v];
        for (size_t i = work.starts[v]; i < work.starts[v + 1]; i++) {
            const sgb_monomial monomial = sgb_monomials_at(support, work.occurrences[i]);
            for (size_t j = 0; j < monomial.count; j++) {
                const uint32_t other = monomial.factors[j].variable;
                if (groups->group_of[other] == SGB_ABSENT && !(work.neighbours[other] & bit)) {
                    work.neighbours[other] |= bit;
                    SGB_TRY(enqueue(context, &work, other));
                }
            }
        }
    }
    return SGB_OK;
}

/* The groups so far, as unions of the colours. */
typedef struct partition {
    uint32_t count;
    uint32_t group_of_colour[MOST_COLOURS];
    uint32_t sizes[MOST_COLOURS], degrees[MOST_COLOURS];
} partition;

/* joint[a * count + b], for a < b, becomes the support's degree in the union of two groups. */
static void find_joint_degrees(uint32_t *joint, const partition *parts, const uint32_t *colour_of,
                               const sgb_monomials *support)
{
    for (uint32_t i = 0; i < parts->count * parts->count; i++) {
        joint[i] = SGB_MAX(parts->degrees[i / parts->count], parts->degrees[i % parts->count]);
    }
    uint32_t degrees[MOST_COLOURS] = {0};
    for (uint32_t i = 0; i < support->count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(support, i);
        uint64_t present = 0;
        for (size_t j = 0; j < monomial.count; j++) {
            const uint32_t b = parts->group_of_colour[colour_of[monomial.factors[j].variable]];
            degrees[b] = add_degrees(degrees[b], (uint32_t)monomial.factors[j].exponent);
            present |= UINT64_C(1) << b;
        }
        for (; present != 0; present &= present - 1) {
            const uint32_t a = (uint32_t)__builtin_ctzll(present);
            for (uint64_t rest = present & (present - 1); rest != 0; rest &= rest - 1) {
                const uint32_t b = (uint32_t)__builtin_ctzll(rest);
                uint32_t *degree = &joint[a * parts->count + b];
                *degree = SGB_MAX(*degree, add_degrees(degrees[a], degrees[b]));
            }
            degrees[a] = 0;
        }
    }
}

/* Merges the two groups whose union makes the product grow least, and returns that factor. */
static double merge_best_pair(partition *parts, const uint32_t *joint)
{
    uint32_t into = 0;
    uint32_t from = 1;
    double least = INFINITY;
    for (uint32_t a = 0; a < parts->count; a++) {
        for (uint32_t b = a + 1; b < parts->count; b++) {
            const double growth = sgb_simplex_point_count(parts->sizes[a] + parts->sizes[b],
                                                          joint[a * parts->count + b]) /
                                  sgb_simplex_point_count(parts->sizes[a], parts->degrees[a]) /
                                  sgb_simplex_point_count(parts->sizes[b], parts->degrees[b]);
            if (growth < least) {
                least = growth;
                into = a;
                from = b;
            }
        }
    }
    parts->degrees[into] = joint[into * parts->count + from];
    parts->sizes[into] += parts->sizes[from];
    const uint32_t last = --parts->count;
    parts->sizes[from] = parts->sizes[last];
    parts->degrees[from] = parts->degrees[last];
    for (size_t c = 0; c < MOST_COLOURS; c++) {
        uint32_t *group = &parts->group_of_colour[c];
        *group = *group == from ? into : *group == last ? from : *group;
    }
    return least;
}

/* A merge may pay only after further ones, so merge down to one group and keep the best seen. */
static void merge_groups(sgb_groups *groups, const sgb_monomials *support)
{
    partition parts = {.count = groups->count};
    for (uint32_t b = 0; b < groups->count; b++) {
        parts.group_of_colour[b] = b;
        parts.sizes[b] = groups->sizes[b];
        parts.degrees[b] = groups->degrees[b];
    }
    partition best = parts;
    for (double growth = 1; parts.count > 1;) {
        uint32_t joint[MOST_COLOURS * MOST_COLOURS];
        find_joint_degrees(joint, &parts, groups->group_of, support);
        growth *= merge_best_pair(&parts, joint);
        if (growth < 1) {
            best = parts;
            growth = 1;
        }
    }
    groups->count = best.count;
    memcpy(groups->sizes, best.sizes, sizeof best.sizes);
    memcpy(groups->degrees, best.degrees, sizeof best.degrees);
    for (uint32_t v = 0; v < groups->variables; v++) {
        if (groups->group_of[v] != SGB_ABSENT) {
            groups->group_of[v] = best.group_of_colour[groups->group_of[v]];
        }
    }
}

sgb_status sgb_groups_find(sgb_context *context, sgb_groups *groups, uint32_t variables,
                           const sgb_monomials *support)
{
    *groups = (sgb_groups){.variables = variables};
    SGB_TRY(SGB_NEW(context, &groups->group_of, variables));
    SGB_TRY(SGB_NEW(context, &groups->sizes, MOST_COLOURS + 1));
    SGB_TRY(SGB_NEW(context, &groups->degrees, MOST_COLOURS + 1));
    memset(groups->group_of, 0xff, variables * sizeof *groups->group_of);
    SGB_TRY(colour_all(context, groups, support));
    merge_groups(groups, support);

    const uint32_t unused = groups->count;
    groups->sizes[unused] = 0;
    groups->degrees[unused] = 0;
    for (uint32_t v = 0; v < variables; v++) {
        if (groups->group_of[v] == SGB_ABSENT) {
            groups->group_of[v] = unused;
            groups->sizes[unused]++;
            groups->count = unused + 1;
        }
    }
    return SGB_OK;
}
