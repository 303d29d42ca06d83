#include "groebner/classical/matrix/substitution.h"

#include <string.h>

/* The lanes of one task. */
typedef struct panel {
    sgb_matrix values; /* a row per node, without gaps, then one for seeds of no use */
    size_t first_lane, lanes;
    size_t first_node; /* those before it are zero */
    uint32_t *places;
} panel;

static void seed_by_rows(const sgb_substitution *plan, panel *task)
{
    const sgb_symbolic *matrix = plan->matrix;
    const uint32_t width = (uint32_t)task->values.columns;
    task->first_node = plan->pivot_count;
    for (uint32_t lane = 0; lane < task->lanes; lane++) {
        const sgb_multiple row = matrix->rows[task->first_lane + lane];
        const uint32_t length = sgb_multiple_length(matrix, row);
        for (uint32_t k = 0; k < length; k++) {
            task->places[k] = plan->nodes[row.tail[k]] * width + lane;
        }
        sgb_row_scatter(plan->field, task->values.data, sgb_multiple_coefficients(matrix, row),
                        task->places, length);
        sgb_matrix_set(&task->values, plan->nodes[row.lead], lane, sgb_lead_coefficient(plan, row));
        const size_t node = plan->pivots_before[matrix->positions[row.lead]];
        task->first_node = SGB_MIN(task->first_node, node);
    }
}

/* How many terms of the tail stand at or after a position. */
static uint32_t terms_from(const sgb_symbolic *matrix, sgb_multiple multiple, uint32_t position)
{
    uint32_t low = 0;
    for (uint32_t high = sgb_multiple_length(matrix, multiple); low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        const bool after = matrix->positions[multiple.tail[middle]] >= position;
        low = after ? middle + 1 : low;
        high = after ? high : middle;
    }
    return low;
}

static void seed_by_columns(const sgb_substitution *plan, panel *task)
{
    const sgb_symbolic *matrix = plan->matrix;
    const uint32_t *free_columns = plan->remainders->columns + task->first_lane;
    const uint32_t first = matrix->positions[free_columns[0]];
    const uint32_t last = matrix->positions[free_columns[task->lanes - 1]];
    const uint32_t first_free = (uint32_t)(plan->node_count + task->first_lane);
    const uint32_t width = (uint32_t)task->values.columns;
    sgb_node_cursor cursor = {.position = last};
    task->first_node = plan->pivot_count - plan->pivots_before[last];
    for (size_t node = task->first_node; node < plan->node_count; node++) {
        const sgb_multiple multiple = sgb_next_multiple(matrix, &cursor);
        const uint32_t begin = terms_from(matrix, multiple, last + 1);
        const uint32_t *tail = multiple.tail;
        const uint32_t length = sgb_multiple_length(matrix, multiple);
        /* Entries in the pivots' columns land on the next node, before its own seeds. */
        uint32_t count = 0;
        for (uint32_t k = begin; k < length && matrix->positions[tail[k]] >= first; k++) {
            const uint32_t lane = plan->nodes[tail[k]] - first_free;
            task->places[count++] = SGB_MIN(lane, width);
        }
        if (count > 0) {
            const unsigned char *coefficients = sgb_multiple_coefficients(matrix, multiple);
            sgb_row_scatter(plan->field, sgb_matrix_at(&task->values, node, 0),
                            coefficients + (size_t)begin * plan->field->width, task->places, count);
            sgb_matrix_set(&task->values, node + 1, 0, 0);
        }
        const uint32_t lane = plan->nodes[multiple.lead] - first_free;
        if (lane < task->lanes) {
            sgb_matrix_set(&task->values, node, lane, sgb_lead_coefficient(plan, multiple));
        }
    }
}

/* The first of a node's sources that is not known to be zero. */
static size_t first_source(const sgb_substitution *plan, size_t node, size_t first_node)
{
    size_t low = plan->starts[node];
    for (size_t high = first_node > 0 ? plan->starts[node + 1] : low; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const bool zero = plan->sources[middle] < first_node;
        low = zero ? middle + 1 : low;
        high = zero ? high : middle;
    }
    return low;
}

sgb_status sgb_substitution_panel(void *argument, size_t index, sgb_worker *worker)
{
    const sgb_substitution *plan = argument;
    sgb_runtime *runtime = worker->runtime;
    panel task = {.first_lane = index * plan->lanes_per_task};
    task.lanes = SGB_MIN(plan->lanes_per_task, plan->lane_count - task.first_lane);
    const size_t width = sgb_padded_lanes(task.lanes);
    const size_t stride = width * plan->field->width;
    const size_t bytes = (plan->node_count + 1) * stride;
    unsigned char *space = sgb_worker_scratch(worker, bytes + plan->longest * sizeof *task.places);
    if (space == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    memset(space, 0, bytes);
    task.places = (void *)(space + bytes);
    task.values = (sgb_matrix){plan->field, space, plan->node_count + 1, width, stride, NULL, NULL};
    (plan->by_rows ? seed_by_rows : seed_by_columns)(plan, &task);

    sgb_combiner *combine = sgb_choose_combiner(plan->field);
    uint64_t terms = 0;
    for (size_t node = task.first_node; node < plan->node_count; node++) {
        const size_t begin = first_source(plan, node, task.first_node);
        const size_t count = plan->starts[node + 1] - begin;
        if (count > 0) {
            combine(plan->field, space + node * stride, space, width, plan->sources + begin,
                    plan->coefficients + begin * plan->field->width, count);
        }
        terms += count;
        SGB_TRY(node % 1024 == 0 ? sgb_poll(runtime->context) : SGB_OK);
    }
    atomic_fetch_add(&runtime->multiply_adds, terms * task.lanes);

    const sgb_matrix answer = sgb_matrix_column_range(
        sgb_matrix_row_range(task.values, plan->pivot_count, plan->node_count - plan->pivot_count),
        0, task.lanes);
    const sgb_matrix target = plan->remainders->matrix;
    if (plan->by_rows) {
        sgb_matrix_transpose(sgb_matrix_row_range(target, task.first_lane, task.lanes), answer);
    } else {
        sgb_matrix_copy(sgb_matrix_column_range(target, task.first_lane, task.lanes), answer);
    }
    return SGB_OK;
}
