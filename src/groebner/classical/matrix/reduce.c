#include "groebner/classical/matrix/reduce.h"

#include <math.h>

#include "base/memory.h"

enum {
    BUNDLE_BYTES = 256, /* of one column's sums. Half and twice as many were slower on the whole */
    /* A very sparse part gets narrower bundles, or their sums would be most of the memory. */
    SMALL_SUMS = 1 << 24,
    BYTES_PER_ENTRY = 4,
};

void sgb_bundles_clear(sgb_bundles *bundles)
{
    for (size_t i = 0; i < bundles->count; i++) {
        sgb_remainders_clear(&bundles->at[i].remainders);
    }
    sgb_free(bundles->at);
    *bundles = (sgb_bundles){0};
}

sgb_status sgb_bundles_add(sgb_bundles *bundles, const sgb_substitution *plan, sgb_lanes lanes)
{
    const sgb_rules *rules = plan->matrix->rules;
    const uint64_t room =
        SGB_MAX(SMALL_SUMS, BYTES_PER_ENTRY * plan->sizes[lanes.part].pivot_entries);
    uint32_t bytes = BUNDLE_BYTES;
    while (bytes > SGB_CACHE_LINE &&
           (uint64_t)bytes * plan->matrix->parts[lanes.part].column_count > room) {
        bytes /= 2;
    }
    const uint32_t most = (uint32_t)sgb_bundle_lanes(&rules->runtime->field, bytes);
    for (uint32_t done = 0; done < lanes.count; done += most) {
        SGB_TRY(SGB_GROW(rules->context, &bundles->at, &bundles->capacity, bundles->count + 1));
        bundles->at[bundles->count++] =
            (sgb_lanes){lanes.part, lanes.first + done, SGB_MIN(most, lanes.count - done),
                        lanes.is_random, .seed = sgb_mix(lanes.seed + done)};
    }
    return SGB_OK;
}

double sgb_bundles_work(const sgb_bundles *bundles, const sgb_substitution *plan)
{
    double work = 0;
    for (size_t i = 0; i < bundles->count; i++) {
        const sgb_lanes *lanes = &bundles->at[i];
        const sgb_part_size size = plan->sizes[lanes->part];
        const uint64_t entries =
            size.pivot_entries + (lanes->is_random ? size.row_entries : 0) +
            (uint64_t)plan->matrix->parts[lanes->part].column_count * SGB_COLUMN_WORK;
        work += (double)entries * SGB_MAX(lanes->count, SGB_FEWEST_LANES);
    }
    return work;
}

typedef struct job {
    sgb_bundles *bundles;
    const sgb_substitution *plan;
} job;

static sgb_status bundle_task(void *argument, size_t index, sgb_worker *worker)
{
    const job *self = argument;
    /* Threads fall idle once fewer bundles are left than there are threads. */
    const bool may_fork = index + worker->runtime->threads > self->bundles->count;
    return sgb_substitute(worker, self->plan, &self->bundles->at[index], may_fork);
}

sgb_status sgb_bundles_reduce(sgb_bundles *bundles, const sgb_substitution *plan)
{
    return sgb_parallel_for(plan->matrix->rules->runtime, "sparse reduction", bundles->count,
                            sgb_bundles_work(bundles, plan), bundle_task, &(job){bundles, plan});
}

sgb_status sgb_reduce_rows(sgb_bundles *bundles, sgb_symbolic *matrix)
{
    SGB_SCOPED(sgb_substitution) plan = {0};
    SGB_TRY(sgb_symbolic_close(matrix, INFINITY));
    SGB_TRY(sgb_substitution_init(&plan, matrix));
    for (uint32_t part = 0; part < matrix->part_count; part++) {
        SGB_TRY(sgb_bundles_add(bundles, &plan,
                                (sgb_lanes){part, .count = matrix->parts[part].row_count}));
    }
    return sgb_bundles_reduce(bundles, &plan);
}

sgb_status sgb_reduce_to_forms(sgb_bundles *forms, sgb_symbolic *matrix, sgb_rules *rules,
                               const sgb_monomials *set, const uint32_t *numbers, size_t count)
{
    int64_t degree = 0;
    for (uint32_t i = 0; i < count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(set, numbers != NULL ? numbers[i] : i);
        degree = SGB_MAX(degree, sgb_rules_degree(rules, monomial));
    }
    SGB_TRY(sgb_symbolic_init(matrix, rules, degree));
    for (uint32_t i = 0, column; i < count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(set, numbers != NULL ? numbers[i] : i);
        SGB_TRY(sgb_symbolic_column(matrix, monomial, &column));
        SGB_TRY(sgb_symbolic_add_row(matrix, column, SGB_ABSENT));
    }
    return sgb_reduce_rows(forms, matrix);
}
