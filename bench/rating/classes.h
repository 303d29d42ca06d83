/* The classes of the rating. Their sizes and operation counts never change, so that ratings from
 * different machines and releases compare. */
#ifndef SGB_BENCH_RATING_CLASSES_H
#define SGB_BENCH_RATING_CLASSES_H

#include "solve/analyze/forecast.h"

enum {
    SGB_RATING_PRIME = 65521,
    SGB_RATING_DEGREE = 2, /* in which Algorithm 1 finishes every class */
};

/* Random polynomials of degree 2 in x variables and degree 1 in y more, with a planted solution. */
typedef struct sgb_rating_class {
    const char *name;
    uint32_t x, y;
    uint32_t dense; /* the columns that today's ordering leaves dense; only forecasts use it */
} sgb_rating_class;

/* The classes by rising size, then NULL. */
const sgb_rating_class *sgb_class_at(size_t index);

/* NULL for an unknown name, with the context's message set. */
const sgb_rating_class *sgb_find_class(sgb_context *context, const char *name);

/* Of the Macaulay matrix in degree 2. */
uint64_t sgb_class_columns(const sgb_rating_class *size);

/* The fewest that give that matrix as many rows as columns, after the F5 criterion. */
uint32_t sgb_class_equations(const sgb_rating_class *size);

/* The cube of the columns, over 20 and rounded down. */
uint64_t sgb_class_operations(const sgb_rating_class *size);

sgb_demand sgb_class_demand(const sgb_rating_class *size, const sgb_platform *platform);

#endif
