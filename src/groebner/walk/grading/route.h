/* The cheapest path through the multidegrees, by the Hilbert series. */
#ifndef SGB_GROEBNER_WALK_GRADING_ROUTE_H
#define SGB_GROEBNER_WALK_GRADING_ROUTE_H

#include "groebner/walk/grading/grading.h"

enum {
    SGB_MAX_SEGMENTS = 6
};

/* Steps in one group. No two segments share a group. */
typedef struct sgb_segment {
    uint32_t group;
    uint32_t steps;
} sgb_segment;

typedef struct sgb_route {
    sgb_segment segments[SGB_MAX_SEGMENTS];
    uint32_t segment_count; /* at least 1 */
    double cost;            /* in multiply-adds; infinite if no path is expected to end */
    double goal; /* the last dimension: the Bezout number of a square system, or else 1 */
} sgb_route;

sgb_status sgb_route_find(sgb_context *context, sgb_route *route, const sgb_grading *grading);

/* About what a step costs in a group of so many variables, the homogenising one included, from the
 * dimensions one step back, now and after it. */
double sgb_step_cost(double variables, double before, double now, double after);

/* Writing one entry of a matrix, in multiply-adds of the product kernel. */
#define SGB_WALK_ENTRY_COST 20.0

/* No walk is planned through a larger dimension, where one map would take terabytes. */
#define SGB_LARGEST_DIMENSION 1e6

/* Such as "(1,1) 50 > (2,1) 60 > ... > (6,1) 1". */
void sgb_route_describe(char *text, size_t size, const sgb_route *route,
                        const sgb_grading *grading);

#endif
