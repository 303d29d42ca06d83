#include "linalg/sparse.h"

#include "base/memory.h"

enum {
    MULTIPLY_ADD_WORK = 60, /* a scalar one, in units of work */
    RECENT_ROWS = 16,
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

/* One row at a time is spread out. The sums and their marks are zero between rows. */
typedef struct reducer {
    sgb_runtime *runtime;
    size_t columns;
    uint64_t *sums;
    uint64_t *marks;   /* a bit for each sum that may not be zero */
    uint32_t *tail_of; /* each column's row, plus 1, among the tails being made */
    uint32_t *sources; /* the input row of each of those */
    uint64_t multiply_adds;
    double limit, per_row; /* the latter is a running mean */
    bool has_given_up;
} reducer;

static void reducer_clear(reducer *self)
{
    sgb_free(self->sums);
    sgb_free(self->marks);
    sgb_free(self->tail_of);
    sgb_free(self->sources);
}

static void add_multiple(reducer *self, const sgb_sparse_rows *rows, size_t row, uint64_t scalar)
{
    const sgb_field *field = &self->runtime->field;
    const uint64_t carry = 0 - field->reciprocal * field->prime; /* 2^64 modulo p */
    const sgb_entry *entries = rows->entries + rows->rows[row].first;
    const size_t count = rows->rows[row].count;
    uint64_t *sums = self->sums, *marks = self->marks;
    for (size_t k = 0; k < count; k++) {
        const sgb_entry entry = entries[k];
        const uint64_t product = scalar * entry.value, sum = sums[entry.column] + product;
        sums[entry.column] = sum + (sum < product ? carry : 0);
        marks[entry.column / 64] |= UINT64_C(1) << entry.column % 64;
    }
    self->multiply_adds += count;
}

/* Writes a row modulo the tails into `out`, which lies past their entries, and returns its length.
 */
static size_t reduce_row(reducer *self, sgb_entry *out, const sgb_sparse_rows *rows, size_t row,
                         const sgb_sparse_rows *tails)
{
    size_t count = 0;
    if (rows->rows[row].count == 0) {
        return 0;
    }
    add_multiple(self, rows, row, 1);
    for (size_t word = rows->entries[rows->rows[row].first].column / 64; 64 * word < self->columns;
         word++) {
        while (self->marks[word] != 0) {
            const size_t column = 64 * word + (size_t)__builtin_ctzll(self->marks[word]);
            const sgb_residue value =
                sgb_residue_of(self->sums[column], self->runtime->field.prime);
            self->marks[word] &= self->marks[word] - 1;
            self->sums[column] = 0;
            if (value != 0 && self->tail_of[column] != 0) {
                add_multiple(self, tails, self->tail_of[column] - 1, value);
            } else if (value != 0) {
                out[count++] = (sgb_entry){(uint32_t)column, value};
            }
        }
    }
    self->multiply_adds += count;
    return count;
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
    for (size_t i = 0; i < rows->row_count && !self->has_given_up; i++) {
        const uint64_t before = self->multiply_adds;
        sgb_entry *out = NULL;
        SGB_TRY(sgb_sparse_rows_begin(self->runtime->context, tails, self->columns, &out));
        const size_t count = reduce_row(self, out, rows, i, tails);
        if (count > 0) {
            const sgb_entry lead = out[0];
            const sgb_residue scale = field->prime - sgb_field_invert(field, lead.value);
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
    for (size_t k = echelon->rank; k-- > 0 && !self->has_given_up;) {
        const uint64_t before = self->multiply_adds;
        sgb_entry *out = NULL;
        SGB_TRY(sgb_sparse_rows_begin(self->runtime->context, reduced, self->columns, &out));
        sgb_sparse_rows_end(reduced, reduce_row(self, out, &tails->in_order, k, reduced));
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
    SGB_TRY(SGB_NEW(runtime->context, &self.sums, columns));
    SGB_TRY(SGB_NEW(runtime->context, &self.marks, columns / 64 + 1));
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
