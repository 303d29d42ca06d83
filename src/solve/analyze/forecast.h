/* The time and memory that Matrix-F5 will take for one degree, on this machine. */
#ifndef SGB_SOLVE_ANALYZE_FORECAST_H
#define SGB_SOLVE_ANALYZE_FORECAST_H

#include "runtime/runtime.h"

/* What a job will run on. */
typedef struct sgb_platform {
    uint32_t threads; /* of each rank */
    uint32_t ranks;
    uint32_t width; /* bytes per coefficient */
    double speed;   /* multiply-adds a second of one thread, in a product that fits its cache */
} sgb_platform;

/* Times a small product, which takes some milliseconds. */
sgb_status sgb_measure_platform(sgb_runtime *runtime, sgb_platform *platform);

/* A Macaulay matrix, as its known pivots partition it. */
typedef struct sgb_macaulay_shape {
    double rows, columns;
    double dense;  /* the columns that lead no row */
    double corank; /* the dimension of the quotient in this degree */
    double tail;   /* the terms of a row after its first */
    double terms;  /* of the input system */
} sgb_macaulay_shape;

typedef struct sgb_demand {
    double multiply_adds;
    double bytes; /* the resident peak of one rank */
    double seconds;
} sgb_demand;

sgb_demand sgb_macaulay_demand(const sgb_macaulay_shape *shape, const sgb_platform *platform);

/* The time for one of the planner's costs. */
double sgb_seconds_for_cost(double cost, const sgb_platform *platform);

#endif
