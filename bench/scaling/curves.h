/* Scaling curves, derived from the runs that `bench scaling` saved. */
#ifndef SGB_BENCH_SCALING_CURVES_H
#define SGB_BENCH_SCALING_CURVES_H

#include "bench/results/series.h"
#include "bench/scaling/profile.h"

/* A run's counters with this before their names are the parts of its critical path. */
#define SGB_PATH_PREFIX "path:"

/* Of medians over the repetitions. Ratios are to the curve's first point, whatever its thread
 * count, and NAN where they are not defined. In weak scaling the speed-up is scaled by the growth
 * in multiply-adds. */
typedef struct sgb_scaling_figures {
    double seconds;
    double error; /* the standard error of the seconds, as a share of them */
    double speedup, efficiency;
    double serial_fraction; /* that would explain the speed-up by Amdahl's or Gustafson's law */
    double idle;            /* seconds, summed over the threads */
} sgb_scaling_figures;

typedef struct sgb_scaling_point {
    const char *system;
    uint32_t threads; /* of all its ranks together */
    size_t repetitions;
    double least_seconds; /* of the solve */
    double multiply_adds;
    double bytes_sent, rank_memory; /* by all ranks, and of the largest; on a curve over ranks */
    sgb_scaling_figures solve, phases[SGB_PHASE_COUNT];
    sgb_profile profile;
} sgb_scaling_point;

typedef struct sgb_scaling_curve {
    bool weak;
    const char *system; /* NULL for weak scaling, where each point has its own */
    const char *competitor;
    const char *placement;     /* NULL if no process has more than one thread */
    uint32_t threads_per_rank; /* 0 unless the curve is over ranks */
    sgb_profile projected;     /* of the run that was cut for most threads, or of the last point */
    uint32_t least_of; /* runs over which each of its spans has its least time; 0 for medians */
    double bandwidth;  /* of the machine, in bytes a second; NAN if it was not measured */
    double watched, foreign;   /* seconds during its runs: on the clock, and of other programs */
    sgb_scaling_point *points; /* at least one, by rising thread count */
    size_t count, capacity;
} sgb_scaling_curve;

typedef struct sgb_scaling_study {
    sgb_scaling_curve *curves;
    size_t count, capacity;
} sgb_scaling_study;

/* Has no curves unless the results hold a scaling study. Its strings point into them. */
sgb_status sgb_scaling_study_init(sgb_context *context, sgb_scaling_study *study,
                                  const sgb_results *results);
void sgb_scaling_study_clear(sgb_scaling_study *study);

/* The solve time of a point, and its speed-up, each with its error and runs. */
sgb_figure sgb_point_seconds(const sgb_scaling_point *point);
sgb_figure sgb_point_speedup(const sgb_scaling_curve *curve, const sgb_scaling_point *point);

/* A projection, and no measurement: the speed-up on so many cores, from curve->projected. NAN for a
 * curve that is weak, is over ranks or has a single point. */
double sgb_projected_speedup(const sgb_scaling_curve *curve, uint32_t cores);

/* The memory bandwidth that would take, in bytes a second; NAN if the runs do not say. */
double sgb_projected_bandwidth(const sgb_scaling_curve *curve, uint32_t cores);

/* Each appends a sentence on a curve, or nothing if there is nothing to say: how its projection was
 * made and fares against the measured points, and whether other programs disturbed it. */
void sgb_put_projection_method(sgb_text *text, const sgb_scaling_curve *curve);
void sgb_put_projection_check(sgb_text *text, const sgb_scaling_curve *curve);
void sgb_put_bandwidth(sgb_text *text, const sgb_scaling_curve *curve);
void sgb_put_busy_warning(sgb_text *text, const sgb_scaling_curve *curve);

/* Appends the tables that `bench scaling` prints. */
void sgb_put_scaling_study(sgb_text *text, const sgb_scaling_study *study);

#endif
