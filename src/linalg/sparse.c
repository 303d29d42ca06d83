#include "linalg/sparse.h"

#include <stdalign.h>
#include <string.h>

#include "base/memory.h"
#include "runtime/scheduler.h"

enum {
    MULTIPLY_ADD_WORK = 60, /* a scalar one, in units of work */
    RECENT_ROWS = 16,
    /* Threads reduce a round of rows by the earlier rounds. One then finishes each by its own
     * round, so that should be a small share of all the rows. */
    ROWS_PER_TASK = 4,
    ROUND_SHARE = 64,
    MOST_ROUND_TASKS = 256,
};

void sgb_sparse_rows_clear(sgb_sparse_rows *rows)
{
    sgb_free(rows->rows);
    sgb_free(rows->entries);
    *rows = (sgb_sparse_rows){0};
}

sgb_status sgb_sparse_rows_begin(sgb_context *context, sgb_sparse_rows *rows, size_t most,
                                 sgb_entry **entries)
{
    SGB_TRY(SGB_GROW(context, &rows->rows, &rows->row_capacity, rows->row_count + 1));
    SGB_TRY(SGB_GROW(context, &rows->entries, &rows->entry_capacity, rows->entry_count + most));
    *entries = rows->entries + rows->entry_count;
    return SGB_OK;
}

void sgb_sparse_rows_end(sgb_sparse_rows *rows, size_t count)
{
    rows->rows[rows->row_count++] = (struct sgb_sparse_row){rows->entry_count, count};
    rows->entry_count += count;
}

void sgb_sparse_echelon_clear(sgb_sparse_echelon *tails)
{
    sgb_sparse_rows_clear(&tails->in_order);
    sgb_sparse_rows_clear(&tails->reduced);
}

/* Where one thread spreads a row out. The sums and their marks are zero between rows. */
typedef struct spread_row {
    alignas(SGB_CACHE_LINE) uint64_t *sums;
    uint64_t *marks; /* a bit for each sum that may not be zero */
    uint64_t multiply_adds;
} spread_row;

/* What one task has made of its rows. */
typedef struct head_start {
    sgb_sparse_rows rows;
    uint64_t multiply_adds[ROWS_PER_TASK];
} head_start;

typedef struct reducer {
    sgb_runtime *runtime;
    size_t columns;
    spread_row *spread; /* for each thread */
    uint32_t *tail_of;  /* each column's row, plus 1, among the tails being made */
    uint32_t *sources;  /* the input row of each of those */
    uint64_t multiply_adds;
    double limit, per_row; /* the latter is a running mean */
    bool has_given_up;

    /* The pass under way: its rows, which it may take from the last, and the tails it makes. */
    const sgb_sparse_rows *rows;
    bool is_backwards;
    sgb_sparse_rows *tails;
    size_t first, end; /* of the round, in the pass's order */
    head_start *round;
} reducer;

static void reducer_clear(reducer *self)
{
    for (size_t i = 0; self->spread != NULL && i < self->runtime->threads; i++) {
        sgb_free(self->spread[i].sums);
    }
    for (size_t i = 0; self->round != NULL && i < MOST_ROUND_TASKS; i++) {
        sgb_sparse_rows_clear(&self->round[i].rows);
    }
    sgb_free(self->spread);
    sgb_free(self->round);
    sgb_free(self->tail_of);
    sgb_free(self->sources);
}

static sgb_status prepare_spread(const reducer *self, spread_row *own)
{
    if (own->sums == NULL) {
        SGB_TRY(
            SGB_NEW(self->runtime->context, &own->sums, self->columns + self->columns / 64 + 1));
        own->marks = own->sums + self->columns;
    }
    return SGB_OK;
}

/* Where products fit a word, the sums are reduced only when they are read. */
static void add_multiple(const sgb_field *field, spread_row *self, const sgb_sparse_rows *rows,
                         size_t row, uint64_t scalar)
{
    const bool is_lazy = sgb_field_is_half_word(field);
    const uint64_t carry = 0 - field->reciprocal * field->prime; /* 2^64 modulo p */
    const sgb_entry *entries = rows->entries + rows->rows[row].first;
    const size_t count = rows->rows[row].count;
    uint64_t *sums = self->sums, *marks = self->marks;
    for (size_t k = 0; k < count; k++) {
        const sgb_entry entry = entries[k];
        if (is_lazy) {
            const uint64_t product = scalar * entry.value, sum = sums[entry.column] + product;
            sums[entry.column] = sum + (sum < product ? carry : 0);
        } else {
            sums[entry.column] =
                sgb_field_multiply_add(field, sums[entry.column], scalar, entry.value);
        }
        marks[entry.column / 64] |= UINT64_C(1) << entry.column % 64;
    }
    self->multiply_adds += count;
}

/* Writes a row modulo the tails into `out`, which may lie past their entries, and returns its
 * length. */
static size_t reduce_row(const reducer *self, spread_row *own, sgb_entry *out,
                         const sgb_sparse_rows *rows, size_t row)
{
    const sgb_field *field = &self->runtime->field;
    size_t count = 0;
    own->multiply_adds = 0;
    if (rows->rows[row].count == 0) {
        return 0;
    }
    add_multiple(field, own, rows, row, 1);
    for (size_t word = rows->entries[rows->rows[row].first].column / 64; 64 * word < self->columns;
         word++) {
        while (own->marks[word] != 0) {
            const size_t column = 64 * word + (size_t)__builtin_ctzll(own->marks[word]);
            const uint64_t sum = own->sums[column];
            const sgb_residue value =
                sgb_field_is_half_word(field) ? sgb_field_of(field, sum) : sum;
            own->marks[word] &= own->marks[word] - 1;
            own->sums[column] = 0;
            if (value != 0 && self->tail_of[column] != 0) {
                add_multiple(field, own, self->tails, self->tail_of[column] - 1, value);
            } else if (value != 0) {
                out[count++] = (sgb_entry){(uint32_t)column, value};
            }
        }
    }
    return count;
}

static size_t row_at(const reducer *self, size_t position)
{
    return self->is_backwards ? self->rows->row_count - 1 - position : position;
}

static sgb_status head_start_task(void *argument, size_t index, sgb_worker *worker)
{
    const reducer *self = argument;
    spread_row *own = &self->spread[worker->thread];
    head_start *result = &self->round[index];
    sgb_entry *out = sgb_worker_scratch(worker, self->columns * sizeof *out);
    if (out == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    SGB_TRY(prepare_spread(self, own));
    result->rows.row_count = result->rows.entry_count = 0;
    const size_t first = self->first + index * ROWS_PER_TASK;
    for (size_t i = 0; i < SGB_MIN(ROWS_PER_TASK, self->end - first); i++) {
        const size_t count = reduce_row(self, own, out, self->rows, row_at(self, first + i));
        sgb_entry *kept = NULL;
        SGB_TRY(sgb_sparse_rows_begin(worker->runtime->context, &result->rows, count, &kept));
        memcpy(kept, out, count * sizeof *out);
        sgb_sparse_rows_end(&result->rows, count);
        result->multiply_adds[i] = own->multiply_adds - count;
    }
    return SGB_OK;
}

/* Starts a round at this position, if the rows have lately been costly enough. */
static sgb_status start_round(reducer *self, size_t position)
{
    const size_t total = self->rows->row_count;
    const size_t tasks = SGB_MIN(SGB_MAX(total / ROUND_SHARE / ROWS_PER_TASK, 2), MOST_ROUND_TASKS);
    const size_t count = SGB_MIN(tasks * ROWS_PER_TASK, total - position);
    const double work = self->per_row * MULTIPLY_ADD_WORK * (double)count;
    if (!sgb_repays_sharing(self->runtime, work)) {
        return SGB_OK;
    }
    if (self->round == NULL) {
        SGB_TRY(SGB_NEW(self->runtime->context, &self->round, MOST_ROUND_TASKS));
    }
    self->first = position;
    self->end = position + count;
    return sgb_parallel_for(self->runtime, "sparse elimination",
                            sgb_divide_up(count, ROWS_PER_TASK), work, head_start_task, self);
}

static bool meets_pivot(const reducer *self, const sgb_entry *entries, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        if (self->tail_of[entries[k].column] != 0) {
            return true;
        }
    }
    return false;
}

/* Begins a row of the tails with the pass's next row modulo them. A round's tails have no entry in
 * the earlier pivots' columns, so a head start changes neither the multipliers nor their count. */
static sgb_status reduce_next(reducer *self, size_t position, sgb_entry **out, size_t *count)
{
    spread_row *own = self->spread;
    if (position >= self->end) {
        SGB_TRY(start_round(self, position));
    }
    SGB_TRY(sgb_sparse_rows_begin(self->runtime->context, self->tails, self->columns, out));
    if (position >= self->end) {
        *count = reduce_row(self, own, *out, self->rows, row_at(self, position));
    } else {
        const head_start *start = &self->round[(position - self->first) / ROWS_PER_TASK];
        const size_t row = (position - self->first) % ROWS_PER_TASK;
        const sgb_entry *entries = start->rows.entries + start->rows.rows[row].first;
        own->multiply_adds = *count = start->rows.rows[row].count;
        if (meets_pivot(self, entries, *count)) {
            *count = reduce_row(self, own, *out, &start->rows, row);
        } else {
            memcpy(*out, entries, *count * sizeof *entries);
        }
        self->multiply_adds += start->multiply_adds[row];
    }
    self->multiply_adds += own->multiply_adds + *count;
    return SGB_OK;
}

static void begin_pass(reducer *self, sgb_sparse_rows *tails, const sgb_sparse_rows *rows,
                       bool is_backwards)
{
    self->rows = rows;
    self->is_backwards = is_backwards;
    self->tails = tails;
    self->first = self->end = 0;
}

/* Fill only grows, so it gives up once the rows left would pass the limit at the recent cost. */
static sgb_status end_row(reducer *self, uint64_t before, size_t rows_left)
{
    self->per_row += ((double)(self->multiply_adds - before) - self->per_row) / RECENT_ROWS;
    self->has_given_up =
        (double)self->multiply_adds + self->per_row * (double)rows_left > self->limit;
    return sgb_poll(self->runtime->context);
}

static sgb_status eliminate_in_order(reducer *self, sgb_sparse_rows *tails,
                                     const sgb_sparse_rows *rows)
{
    const sgb_field *field = &self->runtime->field;
    begin_pass(self, tails, rows, false);
    for (size_t i = 0; i < rows->row_count && !self->has_given_up; i++) {
        const uint64_t before = self->multiply_adds;
        sgb_entry *out = NULL;
        size_t count = 0;
        SGB_TRY(reduce_next(self, i, &out, &count));
        if (count > 0) {
            const sgb_entry lead = out[0];
            const sgb_residue scale = sgb_field_negate(field, sgb_field_invert(field, lead.value));
            for (size_t k = 1; k < count; k++) {
                out[k - 1] =
                    (sgb_entry){out[k].column, sgb_field_multiply(field, out[k].value, scale)};
            }
            self->sources[tails->row_count] = (uint32_t)i;
            sgb_sparse_rows_end(tails, count - 1);
            self->tail_of[lead.column] = (uint32_t)tails->row_count;
        }
        SGB_TRY(end_row(self, before, rows->row_count - 1 - i));
    }
    return SGB_OK;
}

/* Lists the pivots, and puts the tails in their order. */
static sgb_status list_pivots(reducer *self, sgb_echelon *echelon, sgb_sparse_rows *tails)
{
    sgb_context *context = self->runtime->context;
    SGB_SCRATCH struct sgb_sparse_row *found = tails->rows;
    tails->rows = NULL;
    SGB_TRY(SGB_NEW(context, &tails->rows, tails->row_capacity));
    SGB_TRY(SGB_NEW(context, &echelon->pivot_columns, tails->row_count));
    SGB_TRY(SGB_NEW(context, &echelon->pivot_rows, tails->row_count));
    for (uint32_t column = 0; column < self->columns; column++) {
        const uint32_t tail = self->tail_of[column];
        if (tail != 0) {
            echelon->pivot_columns[echelon->rank] = column;
            echelon->pivot_rows[echelon->rank] = self->sources[tail - 1];
            tails->rows[echelon->rank++] = found[tail - 1];
        }
    }
    echelon->nullity = self->columns - echelon->rank;
    return SGB_OK;
}

/* From the last pivot up, so that each tail meets only reduced ones. */
static sgb_status substitute_back(reducer *self, sgb_sparse_echelon *tails,
                                  const sgb_echelon *echelon)
{
    sgb_sparse_rows *reduced = &tails->reduced;
    begin_pass(self, reduced, &tails->in_order, true);
    memset(self->tail_of, 0, self->columns * sizeof *self->tail_of);
    for (size_t k = echelon->rank; k-- > 0 && !self->has_given_up;) {
        const uint64_t before = self->multiply_adds;
        sgb_entry *out = NULL;
        size_t count = 0;
        SGB_TRY(reduce_next(self, echelon->rank - 1 - k, &out, &count));
        sgb_sparse_rows_end(reduced, count);
        self->tail_of[echelon->pivot_columns[k]] = (uint32_t)reduced->row_count;
        SGB_TRY(end_row(self, before, k));
    }
    for (size_t k = 0; k < reduced->row_count / 2; k++) {
        const struct sgb_sparse_row row = reduced->rows[k];
        reduced->rows[k] = reduced->rows[reduced->row_count - 1 - k];
        reduced->rows[reduced->row_count - 1 - k] = row;
    }
    return SGB_OK;
}

sgb_status sgb_sparse_echelonize(sgb_runtime *runtime, sgb_echelon *echelon,
                                 sgb_sparse_echelon *tails, const sgb_sparse_rows *rows,
                                 size_t columns, double limit, bool *done)
{
    SGB_SCOPED(reducer) self = {.runtime = runtime, .columns = columns, .limit = limit};
    *echelon = (sgb_echelon){0};
    *tails = (sgb_sparse_echelon){0};
    self.spread =
        sgb_allocate_aligned(runtime->context, NULL, runtime->threads, sizeof *self.spread);
    if (self.spread == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    SGB_TRY(prepare_spread(&self, self.spread));
    SGB_TRY(SGB_NEW(runtime->context, &self.tail_of, columns));
    SGB_TRY(SGB_NEW(runtime->context, &self.sources, rows->row_count));
    SGB_TRY(eliminate_in_order(&self, &tails->in_order, rows));
    SGB_TRY(list_pivots(&self, echelon, &tails->in_order));
    SGB_TRY(substitute_back(&self, tails, echelon));
    atomic_fetch_add(&runtime->multiply_adds, self.multiply_adds);
    sgb_count_work(runtime, self.multiply_adds * MULTIPLY_ADD_WORK);
    *done = !self.has_given_up;
    if (!*done) {
        sgb_echelon_clear(echelon);
        sgb_sparse_echelon_clear(tails);
    }
    return SGB_OK;
}
