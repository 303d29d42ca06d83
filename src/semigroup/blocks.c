/* Variables are coloured greedily, the most constrained first, each into the block where it makes
 * the enclosing product grow least. Blocks are then merged, in case squares were missing. */
#include "semigroup/blocks.h"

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
    uint64_t *neighbours;  /* per variable: the blocks that it shares a monomial with */

    /* One stack of waiting variables per number of neighbouring blocks. Stale entries are skipped.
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

void sgb_blocks_clear(sgb_blocks *blocks)
{
    sgb_free(blocks->block_of);
    sgb_free(blocks->sizes);
    sgb_free(blocks->degrees);
    *blocks = (sgb_blocks){0};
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

double sgb_blocks_point_count(const sgb_blocks *blocks)
{
    double count = 1;
    for (uint32_t b = 0; b < blocks->count; b++) {
        count *= sgb_simplex_point_count(blocks->sizes[b], blocks->degrees[b]);
    }
    return count;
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

static uint32_t dequeue(colouring *work, const sgb_blocks *blocks)
{
    for (size_t level = SGB_MIN(blocks->count, MOST_COLOURS) + 1; level-- > 0;) {
        while (work->entries != NULL && work->tops[level] != 0) {
            const struct entry top = work->entries[work->tops[level] - 1];
            work->tops[level] = top.below;
            if (blocks->block_of[top.variable] == SGB_ABSENT) {
                return top.variable;
            }
        }
    }
    return SGB_ABSENT;
}

/* Puts the variable into the best block, which may be a new one. */
static void colour(const colouring *work, sgb_blocks *blocks, uint32_t variable)
{
    const uint32_t choices = SGB_MIN(blocks->count + 1, MOST_COLOURS);
    uint32_t joint[MOST_COLOURS]; /* each block's degree, with this variable in it */
    memcpy(joint, blocks->degrees, sizeof joint);
    for (size_t i = work->starts[variable]; i < work->starts[variable + 1]; i++) {
        const sgb_monomial monomial = sgb_monomials_at(work->support, work->occurrences[i]);
        for (uint32_t b = 0; b < choices; b++) {
            uint32_t degree = 0;
            for (size_t j = 0; j < monomial.count; j++) {
                const sgb_factor factor = monomial.factors[j];
                if (factor.variable == variable || blocks->block_of[factor.variable] == b) {
                    degree = add_degrees(degree, (uint32_t)factor.exponent);
                }
            }
            joint[b] = SGB_MAX(joint[b], degree);
        }
    }
    uint32_t best = 0;
    double least = INFINITY;
    for (uint32_t b = 0; b < choices; b++) {
        const double growth = sgb_simplex_point_count(blocks->sizes[b] + 1, joint[b]) /
                              sgb_simplex_point_count(blocks->sizes[b], blocks->degrees[b]);
        if (growth < least) {
            least = growth;
            best = b;
        }
    }
    blocks->block_of[variable] = best;
    blocks->sizes[best]++;
    blocks->degrees[best] = joint[best];
    blocks->count = SGB_MAX(blocks->count, best + 1);
}

static sgb_status colour_all(sgb_context *context, sgb_blocks *blocks, const sgb_monomials *support)
{
    SGB_SCOPED(colouring) work = {.support = support};
    SGB_TRY(list_occurrences(context, &work, blocks->variables));
    SGB_TRY(SGB_NEW(context, &work.neighbours, blocks->variables));
    for (uint32_t v = blocks->variables; v-- > 0;) {
        if (work.starts[v] < work.starts[v + 1]) {
            SGB_TRY(enqueue(context, &work, v));
        }
    }
    for (uint32_t v = dequeue(&work, blocks); v != SGB_ABSENT; v = dequeue(&work, blocks)) {
        SGB_TRY(sgb_poll(context));
        colour(&work, blocks, v);
        const uint64_t bit = UINT64_C(1) << blocks->block_of[v];
        for (size_t i = work.starts[v]; i < work.starts[v + 1]; i++) {
            const sgb_monomial monomial = sgb_monomials_at(support, work.occurrences[i]);
            for (size_t j = 0; j < monomial.count; j++) {
                const uint32_t other = monomial.factors[j].variable;
                if (blocks->block_of[other] == SGB_ABSENT && !(work.neighbours[other] & bit)) {
                    work.neighbours[other] |= bit;
                    SGB_TRY(enqueue(context, &work, other));
                }
            }
        }
    }
    return SGB_OK;
}

/* The blocks so far, as unions of the colours. */
typedef struct partition {
    uint32_t count;
    uint32_t block_of_colour[MOST_COLOURS];
    uint32_t sizes[MOST_COLOURS], degrees[MOST_COLOURS];
} partition;

/* joint[a * count + b], for a < b, becomes the support's degree in the union of two blocks. */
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
            const uint32_t b = parts->block_of_colour[colour_of[monomial.factors[j].variable]];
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

/* Merges the two blocks whose union makes the product grow least, and returns that factor. */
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
        uint32_t *block = &parts->block_of_colour[c];
        *block = *block == from ? into : *block == last ? from : *block;
    }
    return least;
}

/* A merge may pay only after further ones, so merge down to one block and keep the best seen. */
static void merge_blocks(sgb_blocks *blocks, const sgb_monomials *support)
{
    partition parts = {.count = blocks->count};
    for (uint32_t b = 0; b < blocks->count; b++) {
        parts.block_of_colour[b] = b;
        parts.sizes[b] = blocks->sizes[b];
        parts.degrees[b] = blocks->degrees[b];
    }
    partition best = parts;
    for (double growth = 1; parts.count > 1;) {
        uint32_t joint[MOST_COLOURS * MOST_COLOURS];
        find_joint_degrees(joint, &parts, blocks->block_of, support);
        growth *= merge_best_pair(&parts, joint);
        if (growth < 1) {
            best = parts;
            growth = 1;
        }
    }
    blocks->count = best.count;
    memcpy(blocks->sizes, best.sizes, sizeof best.sizes);
    memcpy(blocks->degrees, best.degrees, sizeof best.degrees);
    for (uint32_t v = 0; v < blocks->variables; v++) {
        if (blocks->block_of[v] != SGB_ABSENT) {
            blocks->block_of[v] = best.block_of_colour[blocks->block_of[v]];
        }
    }
}

sgb_status sgb_blocks_find(sgb_context *context, sgb_blocks *blocks, uint32_t variables,
                           const sgb_monomials *support)
{
    *blocks = (sgb_blocks){.variables = variables};
    SGB_TRY(SGB_NEW(context, &blocks->block_of, variables));
    SGB_TRY(SGB_NEW(context, &blocks->sizes, MOST_COLOURS + 1));
    SGB_TRY(SGB_NEW(context, &blocks->degrees, MOST_COLOURS + 1));
    memset(blocks->block_of, 0xff, variables * sizeof *blocks->block_of);
    SGB_TRY(colour_all(context, blocks, support));
    merge_blocks(blocks, support);

    const uint32_t unused = blocks->count;
    blocks->sizes[unused] = 0;
    blocks->degrees[unused] = 0;
    for (uint32_t v = 0; v < variables; v++) {
        if (blocks->block_of[v] == SGB_ABSENT) {
            blocks->block_of[v] = unused;
            blocks->sizes[unused]++;
            blocks->count = unused + 1;
        }
    }
    return SGB_OK;
}
