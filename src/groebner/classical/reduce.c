/* With pivots [A B] and rows [C D], where A is triangular, the remainders are D - C A^-1 B. That is
 * a sparse triangular solve with many right-hand sides, from either end:
 *
 * - by rows, C A^-1 first. Each row has a lane, and each column collects the pivots that meet it.
 * - by columns, A^-1 B first. Each free column has a lane, and each pivot collects its tail.
 *
 * Either way there are nodes, each a vector of lanes that starts from a few seeds and adds a
 * combination of earlier nodes. The pivots' nodes come first, and the others are the answer. */
#include "groebner/classical/reduce.h"

#include <string.h>

#include "base/memory.h"
#include "kernels/combine.h"
#include "runtime/scheduler.h"

enum {
    /* One multiply-add here takes about as long as this many of the product kernel's. */
    RELATIVE_COST = 2,
};

typedef struct sweep {
    const sgb_symbolic *matrix;
    const sgb_field *field;
    sgb_remainders *remainders;
    bool by_rows;
    size_t pivot_count, free_count, node_count;
    size_t lane_count, lanes_per_task;

    uint32_t *nodes;         /* of each column; by columns, a free one has node_count + its lane */
    uint32_t *pivots_before; /* how many pivots stand before each position */
    uint32_t longest;        /* of the tails */

    /* Node i adds the nodes sources[starts[i] .. starts[i + 1]), which increase. */
    size_t *starts;
    uint32_t *sources;
    unsigned char *coefficients;
} sweep;

static void sweep_clear(sweep *plan)
{
    sgb_free(plan->nodes);
    sgb_free(plan->pivots_before);
    sgb_free(plan->starts);
    sgb_free(plan->sources);
    sgb_free(plan->coefficients);
}

void sgb_remainders_clear(sgb_remainders *remainders)
{
    sgb_matrix_clear(&remainders->matrix);
    sgb_free(remainders->columns);
    *remainders = (sgb_remainders){0};
}

static bool has_pivot(const sgb_symbolic *matrix, uint32_t column)
{
    return matrix->pivots[column].rule != SGB_ABSENT;
}

static const void *tail_coefficients(const sgb_symbolic *matrix, sgb_multiple multiple)
{
    return multiple.rule != SGB_ABSENT ? matrix->rules->at[multiple.rule].coefficients : NULL;
}

static uint32_t lead_coefficient(const sweep *plan, sgb_multiple row)
{
    return row.rule != SGB_ABSENT ? plan->field->prime - 1 : 1;
}

/* Splits the columns into pivots and free ones, and counts the pivots' entries in each. */
static sgb_status survey(sweep *plan, uint32_t *heights)
{
    const sgb_symbolic *matrix = plan->matrix;
    sgb_context *context = matrix->rules->context;
    const size_t count = matrix->columns.count;
    SGB_TRY(SGB_NEW(context, &plan->pivots_before, count + 1));
    SGB_TRY(SGB_NEW(context, &plan->remainders->columns, count));
    for (size_t i = 0; i < count; i++) {
        const sgb_multiple pivot = matrix->pivots[matrix->sorted[i]];
        const uint32_t length = sgb_multiple_length(matrix, pivot);
        if (pivot.rule == SGB_ABSENT) {
            plan->remainders->columns[plan->free_count++] = matrix->sorted[i];
        } else {
            plan->pivot_count++;
        }
        plan->pivots_before[i + 1] = (uint32_t)plan->pivot_count;
        plan->longest = SGB_MAX(plan->longest, length);
        for (uint32_t k = 0; k < length; k++) {
            heights[pivot.tail[k]]++;
        }
    }
    return sgb_poll(context);
}

static size_t padded(size_t lanes)
{
    return (lanes + SGB_COMBINE_STRIP - 1) / SGB_COMBINE_STRIP * SGB_COMBINE_STRIP;
}

/* Chooses the cheaper end, and returns a bound on the number of sources. */
static size_t choose_direction(sweep *plan, const uint32_t *heights)
{
    const sgb_symbolic *matrix = plan->matrix;
    size_t entries = 0;
    size_t inner = 0;        /* of those, in A */
    double column_lanes = 0; /* their sum over the free columns that come after them */
    for (size_t i = 0; i < matrix->columns.count; i++) {
        const uint32_t column = matrix->sorted[i];
        entries += heights[column];
        if (has_pivot(matrix, column)) {
            const size_t later = plan->free_count - (i - plan->pivots_before[i]);
            inner += heights[column];
            column_lanes += (double)heights[column] * (double)padded(later);
        }
    }
    size_t in_c = 0;
    for (size_t i = 0; i < matrix->row_count; i++) {
        const uint32_t length = sgb_multiple_length(matrix, matrix->rows[i]);
        plan->longest = SGB_MAX(plan->longest, length);
        in_c++;
        for (uint32_t k = 0; k < length; k++) {
            in_c += has_pivot(matrix, matrix->rows[i].tail[k]);
        }
    }
    column_lanes += (double)in_c * (double)padded(plan->free_count);
    plan->by_rows = (double)entries * (double)padded(matrix->row_count) < column_lanes;
    plan->lane_count = plan->by_rows ? matrix->row_count : plan->free_count;
    plan->node_count = plan->pivot_count + (plan->by_rows ? plan->free_count : matrix->row_count);
    return plan->by_rows ? entries : inner + in_c;
}

/* Pivots are numbered from the largest monomial by rows, and from the smallest by columns. */
static void number_nodes(sweep *plan)
{
    const sgb_symbolic *matrix = plan->matrix;
    const size_t first_free = plan->by_rows ? plan->pivot_count : plan->node_count;
    for (size_t i = 0; i < matrix->columns.count; i++) {
        const size_t before = plan->pivots_before[i];
        const size_t as_pivot = plan->by_rows ? before : plan->pivot_count - 1 - before;
        const uint32_t column = matrix->sorted[i];
        plan->nodes[column] =
            (uint32_t)(has_pivot(matrix, column) ? as_pivot : first_free + i - before);
    }
}

/* Transposes the pivots. */
static sgb_status link_by_rows(sweep *plan, const uint32_t *heights)
{
    const sgb_symbolic *matrix = plan->matrix;
    const size_t count = matrix->columns.count;
    SGB_SCRATCH uint32_t *next = NULL;
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_TRY(SGB_NEW(matrix->rules->context, &next, count));
    SGB_TRY(SGB_NEW(matrix->rules->context, &places, plan->longest));
    for (size_t column = 0; column < count; column++) {
        plan->starts[plan->nodes[column] + 1] = heights[column];
    }
    for (size_t node = 0; node < count; node++) {
        plan->starts[node + 1] += plan->starts[node];
    }
    for (size_t column = 0; column < count; column++) {
        next[column] = (uint32_t)plan->starts[plan->nodes[column]];
    }
    for (size_t i = 0; i < count; i++) {
        const sgb_multiple pivot = matrix->pivots[matrix->sorted[i]];
        const uint32_t length = sgb_multiple_length(matrix, pivot);
        const uint32_t node = plan->pivots_before[i];
        for (uint32_t k = 0; k < length; k++) {
            places[k] = next[pivot.tail[k]]++;
            plan->sources[places[k]] = node;
        }
        sgb_row_scatter(plan->field, plan->coefficients, tail_coefficients(matrix, pivot), places,
                        length);
        SGB_TRY(i % 256 == 0 ? sgb_poll(matrix->rules->context) : SGB_OK);
    }
    return SGB_OK;
}

/* By columns, the pivot or the row that a node stands for. */
typedef struct node_cursor {
    size_t position, row;
} node_cursor;

static sgb_multiple next_multiple(const sgb_symbolic *matrix, node_cursor *cursor)
{
    while (cursor->position > 0) {
        const sgb_multiple pivot = matrix->pivots[matrix->sorted[--cursor->position]];
        if (pivot.rule != SGB_ABSENT) {
            return pivot;
        }
    }
    return matrix->rows[cursor->row++];
}

/* Keeps the entries of the pivots and the rows that lie in the pivots' columns. */
static sgb_status link_by_columns(sweep *plan)
{
    const sgb_symbolic *matrix = plan->matrix;
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_TRY(SGB_NEW(matrix->rules->context, &places, (size_t)plan->longest + 1));
    node_cursor cursor = {.position = matrix->columns.count};
    for (size_t node = 0; node < plan->node_count; node++) {
        const sgb_multiple multiple = next_multiple(matrix, &cursor);
        const uint32_t length = sgb_multiple_length(matrix, multiple);
        uint32_t *sources = plan->sources + plan->starts[node];
        void *coefficients = plan->coefficients + plan->starts[node] * plan->field->width;
        size_t count = 0;
        for (uint32_t k = 0; k < length; k++) {
            places[count] = k;
            sources[count] = plan->nodes[multiple.tail[k]];
            count += sources[count] < plan->pivot_count;
        }
        sgb_row_gather(plan->field, coefficients, tail_coefficients(matrix, multiple), places,
                       count);
        if (node >= plan->pivot_count && has_pivot(matrix, multiple.lead)) {
            sources[count] = plan->nodes[multiple.lead];
            sgb_row_set(plan->field, coefficients, count++, lead_coefficient(plan, multiple));
        }
        plan->starts[node + 1] = plan->starts[node] + count;
        SGB_TRY(node % 256 == 0 ? sgb_poll(matrix->rules->context) : SGB_OK);
    }
    return SGB_OK;
}

/* The lanes of one task. */
typedef struct panel {
    sgb_matrix values; /* a row per node, without gaps, then one for seeds of no use */
    size_t first_lane, lanes;
    size_t first_node; /* those before it are zero */
    uint32_t *places;
} panel;

static void seed_by_rows(const sweep *plan, panel *task)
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
        sgb_row_scatter(plan->field, task->values.data, tail_coefficients(matrix, row),
                        task->places, length);
        sgb_matrix_set(&task->values, plan->nodes[row.lead], lane, lead_coefficient(plan, row));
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

static void seed_by_columns(const sweep *plan, panel *task)
{
    const sgb_symbolic *matrix = plan->matrix;
    const uint32_t *free_columns = plan->remainders->columns + task->first_lane;
    const uint32_t first = matrix->positions[free_columns[0]];
    const uint32_t last = matrix->positions[free_columns[task->lanes - 1]];
    const uint32_t first_free = (uint32_t)(plan->node_count + task->first_lane);
    const uint32_t width = (uint32_t)task->values.columns;
    node_cursor cursor = {.position = last};
    task->first_node = plan->pivot_count - plan->pivots_before[last];
    for (size_t node = task->first_node; node < plan->node_count; node++) {
        const sgb_multiple multiple = next_multiple(matrix, &cursor);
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
            const unsigned char *coefficients = tail_coefficients(matrix, multiple);
            sgb_row_scatter(plan->field, sgb_matrix_at(&task->values, node, 0),
                            coefficients + (size_t)begin * plan->field->width, task->places, count);
            sgb_matrix_set(&task->values, node + 1, 0, 0);
        }
        const uint32_t lane = plan->nodes[multiple.lead] - first_free;
        if (lane < task->lanes) {
            sgb_matrix_set(&task->values, node, lane, lead_coefficient(plan, multiple));
        }
    }
}

/* The first of a node's sources that is not known to be zero. */
static size_t first_source(const sweep *plan, size_t node, size_t first_node)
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

static sgb_status run_panel(void *argument, size_t index, sgb_worker *worker)
{
    const sweep *plan = argument;
    sgb_runtime *runtime = worker->runtime;
    panel task = {.first_lane = index * plan->lanes_per_task};
    task.lanes = SGB_MIN(plan->lanes_per_task, plan->lane_count - task.first_lane);
    const size_t width = padded(task.lanes);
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

static sgb_status reserve(sweep *plan, size_t sources)
{
    const sgb_symbolic *matrix = plan->matrix;
    sgb_runtime *runtime = matrix->rules->runtime;
    sgb_context *context = runtime->context;
    /* Sources and a panel's entries are addressed in 32 bits. */
    if (sources >= UINT32_MAX ||
        (matrix->columns.count + matrix->row_count + 1) * plan->lanes_per_task >= UINT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "a matrix of %zu rows and %zu columns is too large",
                        plan->pivot_count + matrix->row_count, (size_t)matrix->columns.count);
    }
    const double width = plan->field->width;
    const double entries = (double)matrix->row_count * (double)plan->free_count +
                           (double)plan->node_count * (double)plan->lanes_per_task;
    SGB_TRY(sgb_require_memory(context, entries * width + (double)sources * (4 + width),
                               "the next matrix of classical F5"));
    SGB_TRY(SGB_NEW(context, &plan->nodes, matrix->columns.count));
    SGB_TRY(SGB_NEW(context, &plan->starts, plan->node_count + 1));
    SGB_TRY(SGB_NEW(context, &plan->sources, sources + 1));
    SGB_TRY(SGB_NEW(context, &plan->coefficients, sources * plan->field->width));
    return sgb_matrix_init(runtime, &plan->remainders->matrix, matrix->row_count, plan->free_count);
}

sgb_status sgb_reduce(sgb_remainders *remainders, const sgb_symbolic *matrix)
{
    sgb_runtime *runtime = matrix->rules->runtime;
    *remainders = (sgb_remainders){0};
    SGB_SCOPED(sweep) plan = {.matrix = matrix, .field = &runtime->field, .remainders = remainders};
    SGB_SCRATCH uint32_t *heights = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &heights, matrix->columns.count));
    SGB_TRY(survey(&plan, heights));
    const size_t sources = choose_direction(&plan, heights);
    plan.lanes_per_task = SGB_MIN(SGB_COMBINE_LANES, padded(plan.lane_count + 1));
    SGB_TRY(reserve(&plan, sources));
    number_nodes(&plan);
    SGB_TRY(plan.by_rows ? link_by_rows(&plan, heights) : link_by_columns(&plan));
    const size_t tasks = (plan.lane_count + plan.lanes_per_task - 1) / plan.lanes_per_task;
    const double work = RELATIVE_COST * (double)sources * (double)plan.lane_count;
    return sgb_parallel_for(runtime, "sparse reduction", tasks, work, run_panel, &plan);
}

sgb_status sgb_normal_forms(sgb_remainders *forms, sgb_symbolic *matrix, const sgb_monomials *set,
                            const uint32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t column = 0;
        const sgb_monomial monomial =
            sgb_monomials_at(set, numbers != NULL ? numbers[i] : (uint32_t)i);
        SGB_TRY(sgb_symbolic_column(matrix, monomial, &column));
        SGB_TRY(sgb_symbolic_add_row(matrix, column, SGB_ABSENT));
    }
    SGB_TRY(sgb_symbolic_close(matrix, NULL, NULL));
    return sgb_reduce(forms, matrix);
}
