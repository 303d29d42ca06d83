/* Taking a matrix apart, and putting each part's columns in order. An ideal with a finer grading
 * than the degree has a part for each multidegree, and the parts are small. */
#include "base/memory.h"
#include "base/sets.h"
#include "groebner/classical/matrix/symbolic.h"
#include "groebner/classical/rules/sorting.h"
#include "runtime/scheduler.h"

enum {
    /* Smaller components are put together: a bundle takes as long for one row as for this many. */
    PART_ROWS = 16,
    COLUMNS_PER_TASK = 1024,
    FOOTPRINTS_PER_TASK = 16,
    /* For one column and for one product, in units of work. */
    MOVE_WORK = 600,
    RENUMBER_WORK = 30,
};

/* Sets of columns, and how many of them hold the lead of a row. */
typedef struct components {
    uint32_t *parents;
    bool *has_row; /* of each root */
    size_t with_rows;
} components;

static void components_clear(components *sets)
{
    sgb_free(sets->parents);
    sgb_free(sets->has_row);
}

/* Joins a column's set to that of `root`, and returns the root of both. */
static uint32_t join(components *sets, uint32_t root, uint32_t column)
{
    if (sets->parents[column] == root) {
        return root;
    }
    const uint32_t other = sgb_find_root(sets->parents, column);
    const uint32_t low = SGB_MIN(root, other), high = SGB_MAX(root, other);
    if (low != high) {
        sets->with_rows -= sets->has_row[low] && sets->has_row[high];
        sets->has_row[low] |= sets->has_row[high];
        sets->parents[high] = low;
    }
    sets->parents[column] = low;
    return low;
}

static void join_lead(components *sets, const sgb_symbolic *matrix, sgb_multiple multiple)
{
    if (multiple.footprint != SGB_ABSENT) {
        join(sets, sgb_find_root(sets->parents, multiple.lead),
             sgb_multiple_tail(matrix, multiple)[0]);
    }
}

/* Every column is linked to some row, so this stops as soon as all the rows are linked. */
static sgb_status find_components(components *sets, const sgb_symbolic *matrix)
{
    sgb_context *context = matrix->rules->context;
    SGB_TRY(SGB_NEW(context, &sets->parents, matrix->columns.count));
    SGB_TRY(SGB_NEW(context, &sets->has_row, matrix->columns.count));
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        sets->parents[column] = column;
    }
    for (size_t i = 0; i < matrix->row_count; i++) {
        sets->with_rows += !sets->has_row[matrix->rows[i].lead];
        sets->has_row[matrix->rows[i].lead] = true;
    }
    for (size_t i = 0; i < matrix->row_count; i++) {
        join_lead(sets, matrix, matrix->rows[i]);
    }
    for (size_t i = 0; i < matrix->footprint_count && sets->with_rows > 1; i++) {
        const sgb_footprint *footprint = &matrix->footprints[i];
        uint32_t root = sgb_find_root(sets->parents, footprint->lead);
        for (uint32_t j = 0; j < footprint->count; j++) {
            root = join(sets, root, footprint->columns[j]);
        }
        if (i % FOOTPRINTS_PER_TASK == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    for (uint32_t column = 0; column < matrix->columns.count && sets->with_rows > 1; column++) {
        join_lead(sets, matrix, matrix->pivots[column]);
    }
    return SGB_OK;
}

/* Sets the number of parts, and each column's part, which is 0 to begin with. */
static sgb_status assign_parts(sgb_symbolic *matrix, uint32_t *part_of)
{
    matrix->part_count = 1;
    if (matrix->is_one_part || matrix->row_count <= PART_ROWS) {
        return SGB_OK;
    }
    SGB_SCOPED(components) sets = {0};
    SGB_TRY(find_components(&sets, matrix));
    if (sets.with_rows <= 1) {
        return SGB_OK;
    }
    /* A root is its set's first column. Until its turn, it holds the set's number of rows. */
    for (size_t i = 0; i < matrix->row_count; i++) {
        part_of[sgb_find_root(sets.parents, matrix->rows[i].lead)]++;
    }
    for (uint32_t column = 0, rows = 0; column < matrix->columns.count; column++) {
        const uint32_t root = sgb_find_root(sets.parents, column);
        if (root != column) {
            part_of[column] = part_of[root];
            continue;
        }
        const bool is_new = rows > 0 && rows + part_of[column] > PART_ROWS;
        rows = (is_new ? 0 : rows) + part_of[column];
        matrix->part_count += is_new;
        part_of[column] = (uint32_t)matrix->part_count - 1;
    }
    return SGB_OK;
}

typedef struct arrangement {
    sgb_symbolic *matrix;
    uint32_t *sorted;      /* the columns, in their new order */
    uint32_t *numbers;     /* each column's part, and then its new number */
    sgb_key_table columns; /* as they were */
    sgb_multiple *pivots;
} arrangement;

static void arrangement_clear(arrangement *self)
{
    sgb_free(self->sorted);
    sgb_free(self->numbers);
    sgb_key_table_clear(&self->columns);
    sgb_free(self->pivots);
}

/* The part, if there are several, and then the monomial. */
static sgb_status write_column_key(const void *state, uint32_t column, uint64_t *key,
                                   sgb_factor *factors)
{
    const arrangement *self = state;
    const sgb_symbolic *matrix = self->matrix;
    if (matrix->part_count > 1) {
        *key++ = self->numbers[column];
    }
    return sgb_write_monomial_key(matrix->rules, key,
                                  sgb_unpack_monomial(&matrix->rules->packing, factors,
                                                      sgb_key_at(&matrix->columns, column)));
}

/* Gives each part its columns, and lists the rows part by part. */
static sgb_status fill_parts(arrangement *self)
{
    sgb_symbolic *matrix = self->matrix;
    const uint32_t *part_of = self->numbers;
    SGB_TRY(SGB_NEW(matrix->rules->context, &matrix->parts, matrix->part_count));
    SGB_TRY(SGB_NEW(matrix->rules->context, &matrix->row_order, matrix->row_count));
    sgb_part *parts = matrix->parts;
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        parts[part_of[column]].column_count++;
    }
    for (size_t i = 0; i < matrix->row_count; i++) {
        parts[part_of[matrix->rows[i].lead]].row_count++;
    }
    for (uint32_t i = 0, columns = 0, rows = 0; i < matrix->part_count; i++) {
        const sgb_part sizes = parts[i];
        parts[i] = (sgb_part){columns, sizes.column_count, .first_row = rows};
        columns += sizes.column_count;
        rows += sizes.row_count;
    }
    for (uint32_t i = 0; i < matrix->row_count; i++) {
        sgb_part *part = &parts[part_of[matrix->rows[i].lead]];
        matrix->row_order[part->first_row + part->row_count++] = i;
    }
    return SGB_OK;
}

static sgb_status renumber_task(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const arrangement *self = argument;
    const uint32_t *numbers = self->numbers;
    const size_t end = SGB_MIN((index + 1) * FOOTPRINTS_PER_TASK, self->matrix->footprint_count);
    for (size_t i = index * FOOTPRINTS_PER_TASK; i < end; i++) {
        const sgb_footprint footprint = self->matrix->footprints[i];
        for (uint32_t j = 0; j < footprint.count; j++) {
            footprint.columns[j] = numbers[footprint.columns[j]];
        }
    }
    return SGB_OK;
}

static sgb_status move_task(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const arrangement *self = argument;
    const sgb_symbolic *matrix = self->matrix;
    const size_t words = matrix->columns.words;
    const size_t end = SGB_MIN((index + 1) * COLUMNS_PER_TASK, matrix->columns.count);
    for (uint32_t i = (uint32_t)(index * COLUMNS_PER_TASK); i < end; i++) {
        const uint32_t column = self->sorted[i];
        for (size_t w = 0; w < words; w++) {
            matrix->columns.keys[i * words + w] = sgb_key_at(&self->columns, column)[w];
        }
        matrix->pivots[i] = self->pivots[column];
        matrix->pivots[i].lead = self->numbers[column] = i;
    }
    return SGB_OK;
}

static sgb_status renumber(arrangement *self)
{
    sgb_symbolic *matrix = self->matrix;
    sgb_runtime *runtime = matrix->rules->runtime;
    const size_t words = matrix->columns.words, count = matrix->columns.count;
    self->columns = matrix->columns;
    self->pivots = matrix->pivots;
    matrix->columns = (sgb_key_table){.words = words, .count = self->columns.count};
    matrix->pivots = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &matrix->columns.keys, count * words));
    SGB_TRY(SGB_NEW(runtime->context, &matrix->pivots, count));
    SGB_TRY(sgb_parallel_for(runtime, "columns", sgb_divide_up(count, COLUMNS_PER_TASK),
                             (double)count * MOVE_WORK, move_task, self));
    for (size_t i = 0; i < matrix->row_count; i++) {
        matrix->rows[i].lead = self->numbers[matrix->rows[i].lead];
    }
    double products = 0;
    for (size_t i = 0; i < matrix->footprint_count; i++) {
        products += matrix->footprints[i].count;
    }
    return sgb_parallel_for(runtime, "renumbering",
                            sgb_divide_up(matrix->footprint_count, FOOTPRINTS_PER_TASK),
                            products * RENUMBER_WORK, renumber_task, self);
}

sgb_status sgb_symbolic_arrange(sgb_symbolic *matrix)
{
    const sgb_rules *rules = matrix->rules;
    SGB_SCOPED(arrangement) self = {.matrix = matrix};
    sgb_key_table_freeze(&matrix->columns);
    SGB_TRY(SGB_NEW(rules->context, &self.numbers, matrix->columns.count));
    SGB_TRY(assign_parts(matrix, self.numbers));
    SGB_TRY(fill_parts(&self));
    SGB_TRY(sgb_sort_by_keys(rules, &self.sorted, matrix->columns.count,
                             (matrix->part_count > 1) + sgb_monomial_key_words(rules),
                             write_column_key, &self));
    return renumber(&self);
}
