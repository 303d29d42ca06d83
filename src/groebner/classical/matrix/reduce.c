#include "groebner/classical/matrix/reduce.h"

#include "base/memory.h"
#include "groebner/classical/matrix/substitution.h"

enum {
    /* One multiply-add here takes about as long as this many of the product kernel's. */
    RELATIVE_COST = 2,
};

static void sgb_substitution_clear(sgb_substitution *plan)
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

/* Splits the columns into pivots and free ones, and counts the pivots' entries in each. */
static sgb_status survey(sgb_substitution *plan, uint32_t *heights)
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

/* Chooses the cheaper end, and returns a bound on the number of sources. */
static size_t choose_direction(sgb_substitution *plan, const uint32_t *heights)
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
            column_lanes += (double)heights[column] * (double)sgb_padded_lanes(later);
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
    column_lanes += (double)in_c * (double)sgb_padded_lanes(plan->free_count);
    plan->by_rows = (double)entries * (double)sgb_padded_lanes(matrix->row_count) < column_lanes;
    plan->lane_count = plan->by_rows ? matrix->row_count : plan->free_count;
    plan->node_count = plan->pivot_count + (plan->by_rows ? plan->free_count : matrix->row_count);
    return plan->by_rows ? entries : inner + in_c;
}

/* Pivots are numbered from the largest monomial by rows, and from the smallest by columns. */
static void number_nodes(sgb_substitution *plan)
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
static sgb_status link_by_rows(sgb_substitution *plan, const uint32_t *heights)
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
        sgb_row_scatter(plan->field, plan->coefficients, sgb_multiple_coefficients(matrix, pivot),
                        places, length);
        SGB_TRY(i % 256 == 0 ? sgb_poll(matrix->rules->context) : SGB_OK);
    }
    return SGB_OK;
}

/* Keeps the entries of the pivots and the rows that lie in the pivots' columns. */
static sgb_status link_by_columns(sgb_substitution *plan)
{
    const sgb_symbolic *matrix = plan->matrix;
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_TRY(SGB_NEW(matrix->rules->context, &places, (size_t)plan->longest + 1));
    sgb_node_cursor cursor = {.position = matrix->columns.count};
    for (size_t node = 0; node < plan->node_count; node++) {
        const sgb_multiple multiple = sgb_next_multiple(matrix, &cursor);
        const uint32_t length = sgb_multiple_length(matrix, multiple);
        uint32_t *sources = plan->sources + plan->starts[node];
        void *coefficients = plan->coefficients + plan->starts[node] * plan->field->width;
        size_t count = 0;
        for (uint32_t k = 0; k < length; k++) {
            places[count] = k;
            sources[count] = plan->nodes[multiple.tail[k]];
            count += sources[count] < plan->pivot_count;
        }
        sgb_row_gather(plan->field, coefficients, sgb_multiple_coefficients(matrix, multiple),
                       places, count);
        if (node >= plan->pivot_count && has_pivot(matrix, multiple.lead)) {
            sources[count] = plan->nodes[multiple.lead];
            sgb_row_set(plan->field, coefficients, count++, sgb_lead_coefficient(plan, multiple));
        }
        plan->starts[node + 1] = plan->starts[node] + count;
        SGB_TRY(node % 256 == 0 ? sgb_poll(matrix->rules->context) : SGB_OK);
    }
    return SGB_OK;
}

static sgb_status reserve(sgb_substitution *plan, size_t sources)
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
    SGB_SCOPED(sgb_substitution) plan = {
        .matrix = matrix, .field = &runtime->field, .remainders = remainders};
    SGB_SCRATCH uint32_t *heights = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &heights, matrix->columns.count));
    SGB_TRY(survey(&plan, heights));
    const size_t sources = choose_direction(&plan, heights);
    plan.lanes_per_task = SGB_MIN(SGB_COMBINE_LANES, sgb_padded_lanes(plan.lane_count + 1));
    SGB_TRY(reserve(&plan, sources));
    number_nodes(&plan);
    SGB_TRY(plan.by_rows ? link_by_rows(&plan, heights) : link_by_columns(&plan));
    const size_t tasks = (plan.lane_count + plan.lanes_per_task - 1) / plan.lanes_per_task;
    const double work = RELATIVE_COST * (double)sources * (double)plan.lane_count;
    return sgb_parallel_for(runtime, "sparse reduction", tasks, work, sgb_substitution_panel,
                            &plan);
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
