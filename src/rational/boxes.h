/* Intervals with rational ends, and lists of boxes that are made of them. */
#ifndef SGB_RATIONAL_BOXES_H
#define SGB_RATIONAL_BOXES_H

#include <flint/fmpq.h>

#include "base/context.h"

/* A closed interval. Equal ends are an exact value; any others have powers of 2 as denominators. */
typedef struct sgb_interval {
    fmpq lower, upper;
} sgb_interval;

#define SGB_ZERO_INTERVAL ((sgb_interval){{0, 1}, {0, 1}})

void sgb_interval_clear(sgb_interval *interval);
void sgb_interval_set(sgb_interval *interval, const sgb_interval *other);

static inline bool sgb_interval_is_exact(const sgb_interval *interval)
{
    return fmpq_equal(&interval->lower, &interval->upper);
}

static inline bool sgb_interval_holds_zero(const sgb_interval *interval)
{
    return fmpq_sgn(&interval->lower) <= 0 && fmpq_sgn(&interval->upper) >= 0;
}

/* Of one that does not: the binary logarithm of the size of its end nearer to 0, within 1. */
slong sgb_interval_scale(const sgb_interval *interval);

/* Rounds the ends outwards to multiples of 2^-level. */
void sgb_round_interval_to(sgb_interval *interval, slong level);

/* Boxes that are pairwise disjoint, each around one solution. No side is longer than 2^-precision,
 * nor than that times the size of its coordinate. */
typedef struct sgb_boxes {
    size_t count;   /* of distinct solutions */
    size_t listed;  /* at most max_solutions */
    uint32_t sides; /* one for a real coordinate; for a complex one, two with the real part first */
    sgb_interval *at;
    size_t *multiplicities; /* of the listed ones; NULL unless they were asked for */
} sgb_boxes;

/* So many boxes, whose sides start as [0, 1], which only says that they are not exact. */
sgb_status sgb_boxes_init(sgb_context *context, sgb_boxes *boxes, size_t count, uint32_t sides,
                          bool has_multiplicities);
void sgb_boxes_clear(sgb_boxes *boxes);

static inline sgb_interval *sgb_box_at(const sgb_boxes *boxes, size_t index)
{
    return boxes->at + index * boxes->sides;
}

/* Lexicographically, by their midpoints. */
int sgb_compare_boxes(const sgb_interval *a, const sgb_interval *b, uint32_t sides);

#endif
