#include "groebner/classical/matrix/pass.h"

#include <string.h>

#include "base/memory.h"

enum {
    WINDOW_BYTES =
        1 << 17,       /* of sums. Measured from 128 KiB up, with a second-level cache of 512 */
    FEWEST_TERMS = 24, /* four tiles: fewer do not repay fetching the sources again */
    POLL_INTERVAL = 1024,
    /* A bundle that forks has about so many windows, or more, since one thread does the work within
     * each. */
    FORKED_WINDOWS = 64,
    LEAST_WINDOW_BITS = 5,
    CLEARED_BYTES = 1 << 18, /* of sums, in one piece */
};

void sgb_remainders_clear(sgb_remainders *remainders)
{
    sgb_matrix_clear(&remainders->matrix);
    sgb_free(remainders->columns);
    *remainders = (sgb_remainders){0};
}

size_t sgb_remainder_entries(const sgb_remainders *remainders, size_t lane, sgb_entry *entries)
{
    const sgb_field field = *remainders->matrix.field;
    const void *row = sgb_matrix_at(&remainders->matrix, lane, 0);
    size_t count = 0;
    for (size_t j = 0; j < remainders->matrix.columns; j++) {
        const sgb_residue value = sgb_row_get(&field, row, j);
        entries[count] = (sgb_entry){remainders->columns[j], value};
        count += value != 0;
    }
    return count;
}

static void run_update(pass *self, const uint32_t *columns, size_t first, size_t end)
{
    self->update.columns = columns;
    self->update.first = first;
    self->update.end = end;
    self->field->bundle->update(self->field, &self->update);
    self->entries += (end - first) * self->update.depth;
    self->updated += end - first;
}

/* Adds a rectangle's terms in the current window, and has the rest wait. To add a term early does
 * no harm, so they go in whole tiles, and never just a few. */
static void add_in_window(pass *self, uint32_t number)
{
    rectangle *area = &self->rectangles[number];
    const uint32_t *columns = self->stacked[number].columns;
    uint32_t begin = area->end;
    if (columns[begin - 1] < self->window_end || begin - area->first <= FEWEST_TERMS) {
        set_sources(&self->update, self, number);
        do {
            begin -= SGB_MIN(begin - area->first, FEWEST_TERMS);
        } while (begin > area->first && columns[begin - 1] < self->window_end);
        run_update(self, columns, begin, area->end);
    }
    area->end = begin;
    wait_for_window(self, number);
}

/* Adds just the terms in the current window, and keeps the rest for a fork. */
static void add_before_fork(pass *self, uint32_t number)
{
    rectangle *area = &self->rectangles[number];
    const uint32_t *columns = self->stacked[number].columns;
    uint32_t begin = area->end;
    while (begin > area->first && columns[begin - 1] < self->window_end) {
        begin--;
    }
    set_sources(&self->update, self, number);
    if (begin < area->end) {
        run_update(self, columns, begin, area->end);
    }
    area->end = begin;
    if (begin > area->first) {
        self->fresh[self->fresh_count++] = (struct fresh_rectangle){
            number, (uint32_t)self->update.depth, columns[begin - 1], columns[area->first]};
    }
}

/* A stack's tails form a staircase, and a column needs only those members whose leads come before
 * it. So the staircase is cut into rectangles as a Fenwick tree is, and each is added once its last
 * member's lanes are known. Most of the area lies in the one that has every member. */
static void add_rectangle(pass *self, uint32_t number)
{
    const stacked_row *row = &self->stacked[number];
    const uint32_t below = (uint32_t)(row->last - row->index), place = row->index + 1U;
    const uint32_t span = below == 0 ? place : place & -place;
    const uint32_t first = below == 0 ? 0 : row[SGB_MIN(span, below)].length;
    bool is_zero = true;
    for (uint32_t i = 0; first < row->length && i < span && is_zero; i++) {
        is_zero = self->sources[number - i] == NULL;
    }
    if (!is_zero) {
        self->rectangles[number] = (rectangle){span, first, row->length, SGB_ABSENT};
        (self->fresh != NULL ? add_before_fork : add_in_window)(self, number);
    }
}

/* Adds one source times some terms. */
static void add_terms(pass *self, const unsigned char *source, const sgb_weight *weights,
                      const uint32_t *columns, size_t count)
{
    self->update.depth = 1;
    self->update.sources[0] = source;
    self->update.weights[0] = weights;
    run_update(self, columns, 0, count);
}

static void add_lead(pass *self, const unsigned char *source, uint32_t lead, bool has_rule)
{
    sgb_weight weight[SGB_MAX_WEIGHT_WORDS];
    sgb_weights_set(self->field, weight, 0, has_rule ? sgb_field_minus_one(self->field) : 1);
    add_terms(self, source, weight, &lead, 1);
}

typedef struct seeding {
    const pass *whole;
    const sgb_lanes *lanes;
} seeding;

/* Each row goes to its own lane, so the rows of one slice update only that. */
static sgb_status seed_slice(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const seeding *job = argument;
    pass self = *job->whole;
    const sgb_field *field = self.field;
    const sgb_symbolic *matrix = self.plan->matrix;
    const size_t slice = field->bundle->slice_bytes, per_slice = sgb_bundle_lanes(field, slice);
    unsigned char *source = self.seeds + 2 * index * slice, *unit = source + slice;
    self.update.sums += index * slice;
    self.update.bytes = slice;
    const size_t end = SGB_MIN((index + 1) * per_slice, job->lanes->count);
    for (size_t lane = index * per_slice; lane < end; lane++) {
        const sgb_multiple row =
            matrix->rows[matrix->row_order[self.part.first_row + job->lanes->first + lane]];
        memset(unit, 0, per_slice * field->width);
        sgb_row_set(field, unit, lane % per_slice, 1);
        field->bundle->load(field, source, unit, slice);
        add_lead(&self, source, row.lead, row.rule != SGB_ABSENT);
        if (row.footprint != SGB_ABSENT) {
            add_terms(&self, source, matrix->rules->at[row.rule].weights,
                      sgb_multiple_tail(matrix, row), sgb_multiple_length(matrix, row));
        }
    }
    return SGB_OK;
}

static sgb_status seed_rows(const pass *self, const sgb_lanes *lanes)
{
    const size_t slices = self->stride / self->field->bundle->slice_bytes;
    seeding job = {self, lanes};
    if (self->fresh != NULL) {
        return sgb_fork(self->worker, "rows", slices, seed_slice, &job);
    }
    for (size_t index = 0; index < slices; index++) {
        SGB_TRY(seed_slice(&job, index, self->worker));
    }
    return SGB_OK;
}

static sgb_status seed_combinations(pass *self, const sgb_lanes *lanes, uint32_t pivot_count)
{
    const sgb_field *field = self->field;
    unsigned char *values = self->seeds + self->part.row_count * self->stride;
    sgb_random random = {lanes->seed};
    memset(values, 0, self->stride);
    for (uint32_t i = 0; i < self->part.row_count; i++) {
        const stacked_row *row = &self->stacked[pivot_count + i];
        unsigned char *source = self->seeds + i * self->stride;
        for (size_t lane = 0; lane < lanes->count; lane++) {
            sgb_row_set(field, values, lane, sgb_field_random(field, &random));
        }
        field->bundle->load(field, source, values, self->stride);
        self->sources[pivot_count + i] = source;
        add_lead(self, source, row->lead, row->has_rule);
        add_rectangle(self, pivot_count + i);
        if (i % POLL_INTERVAL == 0) {
            SGB_TRY(sgb_poll(self->plan->matrix->rules->context));
        }
    }
    return sgb_fork_fresh(self);
}

static sgb_status pass_window(pass *self, uint32_t window)
{
    const sgb_field *field = self->field;
    const uint32_t first = window << self->window_bits;
    const uint32_t end = SGB_MIN(first + (1U << self->window_bits), self->part.column_count);
    sgb_context *context = self->plan->matrix->rules->context;
    self->window_end = self->part.first_column + end;
    for (uint32_t number = self->waiting[window], i = 1; number != SGB_ABSENT; i++) {
        const uint32_t next = self->rectangles[number].next;
        if (next != SGB_ABSENT) {
            const rectangle *area = &self->rectangles[next];
            __builtin_prefetch(self->stacked[next].columns + area->end - 1);
            __builtin_prefetch(self->stacked[next].weights +
                               (area->end - 1) * sgb_weight_words(field));
            __builtin_prefetch(self->sources[next]);
        }
        add_in_window(self, number);
        number = next;
        if (i % POLL_INTERVAL == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    for (uint32_t i = first; i < end; i++) {
        const uint32_t number = self->plan->place_of[self->part.first_column + i];
        if (number != SGB_ABSENT) {
            unsigned char *column = self->sums + i * self->stride;
            self->sources[number] =
                field->bundle->settle(field, column, self->stride) ? column : NULL;
            add_rectangle(self, number);
        }
    }
    SGB_TRY(sgb_fork_fresh(self));
    return sgb_poll(context);
}

/* The residues of the columns that are not zero gather at the start of the sums. */
static sgb_status read_remainders(pass *self, sgb_lanes *lanes, size_t free_count)
{
    const sgb_field *field = self->field;
    sgb_runtime *runtime = self->plan->matrix->rules->runtime;
    sgb_remainders *remainders = &lanes->remainders;
    const size_t row_bytes = sgb_bundle_lanes(field, self->stride) * field->width;
    sgb_matrix gathered = {field, self->sums, 0, lanes->count, row_bytes, NULL, NULL};
    uint32_t *columns = (uint32_t *)(void *)self->sources;
    for (uint32_t i = 0; gathered.rows < free_count && i < self->part.column_count; i++) {
        if (self->plan->place_of[self->part.first_column + i] == SGB_ABSENT &&
            field->bundle->read(field, sgb_matrix_at(&gathered, gathered.rows, 0),
                                self->sums + i * self->stride, self->stride)) {
            columns[gathered.rows++] = self->part.first_column + i;
        }
    }
    SGB_TRY(SGB_NEW(runtime->context, &remainders->columns, gathered.rows));
    SGB_TRY(sgb_matrix_init(runtime, &remainders->matrix, lanes->count, gathered.rows));
    memcpy(remainders->columns, columns, gathered.rows * sizeof *columns);
    sgb_matrix_transpose(remainders->matrix, gathered);
    return SGB_OK;
}

static sgb_status clear_piece(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const pass *self = argument;
    const size_t first = index * CLEARED_BYTES;
    memset(self->sums + first, 0,
           SGB_MIN(CLEARED_BYTES, self->part.column_count * self->stride - first));
    return SGB_OK;
}

static uint32_t floor_log2(uint64_t x)
{
    return 63 - (uint32_t)__builtin_clzll(x);
}

sgb_status sgb_substitute(sgb_worker *worker, const sgb_substitution *plan, sgb_lanes *lanes,
                          bool may_fork)
{
    sgb_runtime *runtime = worker->runtime;
    const sgb_part part = plan->matrix->parts[lanes->part];
    const sgb_part_size size = plan->sizes[lanes->part];
    const size_t stride = sgb_bundle_bytes(&runtime->field, lanes->count);
    const size_t stacked_count = (size_t)size.pivot_count + part.row_count;
    pass self = {plan,
                 &runtime->field,
                 part,
                 plan->stacked + size.first_stacked,
                 stride,
                 .window_bits = floor_log2(WINDOW_BYTES / stride),
                 .window_end = part.first_column,
                 .worker = worker};
    const uint64_t entries = size.pivot_entries + (lanes->is_random ? size.row_entries : 0);
    may_fork = may_fork && entries >= 4 * (uint64_t)PIECE_TERMS * stacked_count &&
               entries * lanes->count >= (uint64_t)FORKED_WINDOWS * PIECE_WORK;
    if (may_fork) {
        self.window_bits = SGB_MIN(self.window_bits, floor_log2(part.column_count / FORKED_WINDOWS |
                                                                1U << LEAST_WINDOW_BITS));
    }
    const size_t fresh_count =
        may_fork ? SGB_MAX(part.row_count, (size_t)1 << self.window_bits) : 0;
    const uint32_t windows = (part.column_count >> self.window_bits) + 1;
    const size_t sum_bytes = part.column_count * stride;
    const size_t seed_bytes = ((lanes->is_random ? part.row_count : 0) + 2) * stride;
    const size_t source_count = SGB_MAX(stacked_count, part.column_count);
    self.sums = sgb_worker_scratch(
        worker, sum_bytes + seed_bytes + source_count * sizeof *self.sources +
                    stacked_count * sizeof(rectangle) + windows * sizeof(uint32_t) +
                    fresh_count * sizeof *self.fresh);
    if (self.sums == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    self.seeds = self.sums + sum_bytes;
    self.sources = (void *)(self.seeds + seed_bytes);
    self.rectangles = (void *)(self.sources + source_count);
    self.waiting = (void *)(self.rectangles + stacked_count);
    self.update = (sgb_bundle_update){self.sums, stride, stride, .origin = part.first_column};
    if (may_fork) {
        self.fresh = (void *)(self.waiting + windows);
        self.most_pieces = SGB_MIN(PIECES_PER_THREAD * sgb_fork_threads(worker), MOST_PIECES);
        SGB_TRY(
            sgb_fork(worker, "clear", sgb_divide_up(sum_bytes, CLEARED_BYTES), clear_piece, &self));
    } else {
        memset(self.sums, 0, sum_bytes);
    }
    memset(self.waiting, 0xff, windows * sizeof(uint32_t));
    if (lanes->is_random) {
        SGB_TRY(seed_combinations(&self, lanes, size.pivot_count));
    } else {
        SGB_TRY(seed_rows(&self, lanes));
    }
    for (uint32_t window = 0; window < windows; window++) {
        SGB_TRY(pass_window(&self, window));
    }
    lanes->entries = self.entries;
    sgb_count_traffic(worker, self.entries * sizeof(sgb_weight) + self.updated * sizeof(uint32_t) +
                                  3 * sum_bytes);
    atomic_fetch_add(&runtime->multiply_adds, self.entries * lanes->count);
    sgb_count_work(runtime,
                   (self.updated * UPDATE_WORK + (uint64_t)part.column_count * SGB_COLUMN_WORK) *
                       SGB_MAX(lanes->count, SGB_FEWEST_LANES));
    return read_remainders(&self, lanes, part.column_count - size.pivot_count);
}
