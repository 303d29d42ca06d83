#include "bench/tables/instances.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

static bool share_row(const sgb_system_row *a, const sgb_system_row *b)
{
    return a->published != NULL && a->published == b->published && a->table == b->table &&
           a->file == b->file;
}

/* An instance on which the competitor gave up counts as the slowest. */
static double time_to_rank(const sgb_series *series)
{
    return series->seconds.relation != SGB_UNKNOWN ? series->seconds.value : INFINITY;
}

static int by_time(const void *a, const void *b)
{
    const double first = time_to_rank(*(const sgb_series *const *)a);
    const double second = time_to_rank(*(const sgb_series *const *)b);
    return (first > second) - (first < second);
}

/* The series of the median instance, with the median over all of them for its time. Its error is
 * that of the times which are known. A wrong answer or a crash is never outvoted. */
static sgb_series median_series(const sgb_series **members, size_t count, double *times)
{
    qsort(members, count, sizeof *members, by_time);
    sgb_series median = *members[count / 2];
    size_t known = 0;
    bool is_bound = false;
    for (size_t i = 0; i < count; i++) {
        if (members[i]->worst->outcome >= SGB_RUN_FAILED) {
            return *members[i];
        }
        median.shortcut |= members[i]->shortcut;
        is_bound |= i <= count / 2 && members[i]->seconds.relation == SGB_AT_LEAST;
        times[known] = members[i]->seconds.value;
        known += members[i]->seconds.relation != SGB_UNKNOWN;
    }
    if (count > 1 && median.seconds.relation != SGB_UNKNOWN) {
        median.seconds = (sgb_figure){is_bound ? SGB_AT_LEAST : SGB_EXACTLY,
                                      times[(count - 1) / 2] / 2 + times[count / 2] / 2, count, 0};
        median.seconds.error = sgb_median(times, known).error;
    }
    return median;
}

static sgb_status pool_row(sgb_context *context, sgb_system_row *row, sgb_series *medians)
{
    SGB_SCRATCH const sgb_series **members = NULL;
    SGB_SCRATCH double *times = NULL;
    SGB_TRY(SGB_NEW(context, &members, row->instance_count));
    SGB_TRY(SGB_NEW(context, &times, row->instance_count));
    for (sgb_competitor_id competitor = 0; competitor < SGB_COMPETITOR_COUNT; competitor++) {
        size_t count = 0;
        for (size_t i = 0; i < row->instance_count; i++) {
            members[count] = row->instances[i].series[competitor];
            count += members[count] != NULL;
        }
        if (count > 0) {
            medians[competitor] = median_series(members, count, times);
            row->series[competitor] = &medians[competitor];
        }
    }
    return SGB_OK;
}

sgb_status sgb_pool_instances(sgb_context *context, sgb_row_list *list)
{
    SGB_TRY(SGB_NEW(context, &list->rows, list->instance_count));
    size_t pooled = 0;
    for (size_t i = 0; i < list->instance_count; i++) {
        sgb_system_row *instance = &list->instances[i];
        instance->instances = instance;
        instance->instance_count = 1;
        if (i > 0 && share_row(instance - 1, instance)) {
            pooled += ++list->rows[list->count - 1].instance_count == 2;
        } else {
            list->rows[list->count++] = *instance;
        }
    }
    SGB_TRY(SGB_NEW(context, &list->medians, pooled * SGB_COMPETITOR_COUNT));
    sgb_series *medians = list->medians;
    for (sgb_system_row *row = list->rows; row < list->rows + list->count; row++) {
        if (row->instance_count > 1) {
            SGB_TRY(pool_row(context, row, medians));
            medians += SGB_COMPETITOR_COUNT;
        }
    }
    return SGB_OK;
}
