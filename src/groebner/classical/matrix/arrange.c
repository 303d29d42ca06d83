/* Taking a matrix apart, and putting each part's columns in order. An ideal with a finer grading
 * than the degree has a part for each multidegree, and the parts are small. */
#include <string.h>

#include "base/memory.h"
#include "groebner/classical/matrix/symbolic.h"
#include "runtime/scheduler.h"

enum {
    /* Smaller components are put together: a bundle takes as long for one row as for this many. */
    PART_ROWS = 16,
    INSERTION_SORT_LIMIT = 48,
    COLUMNS_PER_TASK = 1024,
    FOOTPRINTS_PER_TASK = 64,
    FORM_WORK = 600, /* for one column, in units of work */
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

static uint32_t find_root(uint32_t *parents, uint32_t column)
{
    while (parents[column] != column) {
        column = parents[column] = parents[parents[column]];
    }
    return column;
}

/* Joins a column's set to that of `root`, and returns the root of both. */
static uint32_t join(components *sets, uint32_t root, uint32_t column)
{
    if (sets->parents[column] == root) {
        return root;
    }
    const uint32_t other = find_root(sets->parents, column);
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
        join(sets, find_root(sets->parents, multiple.lead), sgb_multiple_tail(matrix, multiple)[0]);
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
        uint32_t root = find_root(sets->parents, footprint->lead);
        for (uint32_t j = 0; j < footprint->count; j++) {
            root = join(sets, root, footprint->columns[j]);
        }
        SGB_TRY(i % FOOTPRINTS_PER_TASK == 0 ? sgb_poll(context) : SGB_OK);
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
        part_of[find_root(sets.parents, matrix->rows[i].lead)]++;
    }
    for (uint32_t column = 0, rows = 0; column < matrix->columns.count; column++) {
        const uint32_t root = find_root(sets.parents, column);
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

/* A column, with its key at the current level. */
typedef struct keyed {
    uint64_t key;
    uint32_t column;
} keyed;

/* Columns compare by one level of keys after another: the order's forms, then the packed words. */
typedef struct arrangement {
    sgb_symbolic *matrix;
    size_t form_count;
    int64_t *forms;
    keyed *sorted, *spare;
    uint32_t *numbers; /* each column's part, and then its new number */
} arrangement;

static void arrangement_clear(arrangement *self)
{
    sgb_free(self->forms);
    sgb_free(self->sorted);
    sgb_free(self->spare);
    sgb_free(self->numbers);
}

static sgb_status forms_task(void *argument, size_t index, sgb_worker *worker)
{
    const arrangement *self = argument;
    const sgb_rules *rules = self->matrix->rules;
    const sgb_key_table *columns = &self->matrix->columns;
    sgb_factor *factors = sgb_worker_scratch(worker, (rules->variables + 1) * sizeof *factors);
    if (factors == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const size_t end = SGB_MIN((index + 1) * COLUMNS_PER_TASK, columns->count);
    for (size_t column = index * COLUMNS_PER_TASK; column < end; column++) {
        const sgb_monomial monomial =
            sgb_unpack_monomial(&rules->packing, factors, sgb_key_at(columns, (uint32_t)column));
        for (uint32_t form = 0; form < self->form_count; form++) {
            const sgb_wide value = sgb_order_dense_value(&rules->order, form, monomial);
            if (value > INT64_MAX || value < INT64_MIN) {
                return sgb_fail(rules->context, SGB_LIMIT, "a weighted degree has passed 2^63");
            }
            self->forms[column * self->form_count + form] = (int64_t)value;
        }
    }
    return SGB_OK;
}

/* The larger monomial has the smaller key. */
static uint64_t key_of(const arrangement *self, uint32_t column, size_t level)
{
    if (level < self->form_count) {
        return (uint64_t)self->forms[column * self->form_count + level] ^ INT64_MAX;
    }
    const sgb_key_table *columns = &self->matrix->columns;
    const uint64_t word =
        sgb_key_at(columns, column)[self->form_count + columns->words - 1 - level];
    return self->matrix->rules->order.tie_break == SGB_LEX ? ~word : word;
}

/* By insertion, or by the bytes that differ, from the lowest. */
static void sort_by_key(keyed *items, keyed *spare, size_t count, uint64_t differences)
{
    if (count <= INSERTION_SORT_LIMIT) {
        for (size_t i = 1; i < count; i++) {
            const keyed item = items[i];
            size_t j = i;
            for (; j > 0 && items[j - 1].key > item.key; j--) {
                items[j] = items[j - 1];
            }
            items[j] = item;
        }
        return;
    }
    keyed *from = items, *to = spare;
    while (differences != 0) {
        const int low = __builtin_ctzll(differences);
        differences &= ~(UINT64_C(0xff) << low);
        uint32_t starts[256] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[from[i].key >> low & 0xff]++;
        }
        for (uint32_t digit = 0, total = 0; digit < 256; digit++) {
            total += starts[digit];
            starts[digit] = total - starts[digit];
        }
        for (size_t i = 0; i < count; i++) {
            to[starts[from[i].key >> low & 0xff]++] = from[i];
        }
        keyed *const filled = to;
        to = from;
        from = filled;
    }
    if (from != items) {
        memcpy(items, from, count * sizeof *items);
    }
}

/* Sorts columns that agree before this level. No two agree at all levels. The largest run of equal
 * keys is left to the loop, so the recursion is shallow. */
static void sort_columns(const arrangement *self, size_t first, size_t count, size_t level)
{
    for (; count > 1; level++) {
        keyed *items = self->sorted + first;
        uint64_t differences = 0;
        for (size_t i = 0; i < count; i++) {
            items[i].key = key_of(self, items[i].column, level);
            differences |= items[i].key ^ items[0].key;
        }
        sort_by_key(items, self->spare + first, count, differences);
        size_t longest_at = 0, longest = 0;
        for (size_t begin = 0, end = 0; begin < count; begin = end) {
            while (end < count && items[end].key == items[begin].key) {
                end++;
            }
            if (2 * (end - begin) > count) {
                longest_at = begin;
                longest = end - begin;
            } else if (end - begin > 1) {
                sort_columns(self, first + begin, end - begin, level + 1);
            }
        }
        first += longest_at;
        count = longest;
    }
}

static sgb_status sort_task(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const arrangement *self = argument;
    const sgb_part part = self->matrix->parts[index];
    sort_columns(self, part.first_column, part.column_count, 0);
    for (uint32_t i = part.first_column; i < part.first_column + part.column_count; i++) {
        self->numbers[self->sorted[i].column] = i;
    }
    return SGB_OK;
}

/* Lists the columns and the rows part by part. */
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
        parts[i] = (sgb_part){.first_column = columns, .first_row = rows};
        columns += sizes.column_count;
        rows += sizes.row_count;
    }
    for (uint32_t column = 0; column < matrix->columns.count; column++) {
        sgb_part *part = &parts[part_of[column]];
        self->sorted[part->first_column + part->column_count++].column = column;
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

static sgb_status renumber(arrangement *self)
{
    sgb_symbolic *matrix = self->matrix;
    sgb_runtime *runtime = matrix->rules->runtime;
    const size_t words = matrix->columns.words, count = matrix->columns.count;
    SGB_SCOPED(sgb_key_table) former = matrix->columns;
    SGB_SCRATCH sgb_multiple *pivots = matrix->pivots;
    matrix->columns = (sgb_key_table){.words = words, .count = former.count};
    matrix->pivots = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &matrix->columns.keys, count * words));
    SGB_TRY(SGB_NEW(runtime->context, &matrix->pivots, count));
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t column = self->sorted[i].column;
        for (size_t w = 0; w < words; w++) {
            matrix->columns.keys[i * words + w] = sgb_key_at(&former, column)[w];
        }
        matrix->pivots[i] = pivots[column];
        matrix->pivots[i].lead = i;
    }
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
    sgb_runtime *runtime = matrix->rules->runtime;
    const size_t count = matrix->columns.count;
    SGB_SCOPED(arrangement) self = {matrix,
                                    .form_count = sgb_order_dense_forms(&matrix->rules->order)};
    SGB_TRY(SGB_NEW(runtime->context, &self.numbers, count));
    SGB_TRY(assign_parts(matrix, self.numbers));
    SGB_TRY(SGB_NEW(runtime->context, &self.forms, count * self.form_count));
    SGB_TRY(SGB_NEW(runtime->context, &self.sorted, count));
    SGB_TRY(SGB_NEW(runtime->context, &self.spare, count));
    SGB_TRY(fill_parts(&self));
    const double work = (double)count * FORM_WORK;
    SGB_TRY(sgb_parallel_for(runtime, "degrees", sgb_divide_up(count, COLUMNS_PER_TASK), work,
                             forms_task, &self));
    SGB_TRY(sgb_parallel_for(runtime, "sorting", matrix->part_count, work, sort_task, &self));
    return renumber(&self);
}
