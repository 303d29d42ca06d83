/* One bundle on several threads. Once a window's sources are known, the later columns are cut into
 * pieces that take their terms side by side. No two write the same column, and none a source. */
#include "groebner/classical/matrix/pass.h"

enum {
    /* The pieces are balanced on so many terms of each rectangle, in so many ranges of columns. */
    SAMPLES = 4,
    BINS = 512,
};

/* The first of these terms, whose columns decrease, that lies before a column; or their end. */
static uint32_t first_before(const uint32_t *columns, uint32_t first, uint32_t end, uint32_t column)
{
    while (first < end) {
        const uint32_t middle = first + (end - first) / 2;
        const bool before = columns[middle] < column;
        first = before ? first : middle + 1;
        end = before ? middle : end;
    }
    return first;
}

/* Adds the fresh rectangles' terms between two cuts. */
static sgb_status add_piece(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const pass *self = argument;
    const uint32_t low = self->cuts[index], high = self->cuts[index + 1];
    sgb_bundle_update update = self->update;
    for (size_t i = 0; i < self->fresh_count; i++) {
        const struct fresh_rectangle fresh = self->fresh[i];
        if (fresh.high < low || fresh.low >= high) {
            continue;
        }
        const rectangle area = self->rectangles[fresh.number];
        update.columns = self->stacked[fresh.number].columns;
        const uint32_t first = fresh.high < high
                                   ? area.first
                                   : first_before(update.columns, area.first, area.end, high);
        update.first = first;
        update.end =
            fresh.low >= low ? area.end : first_before(update.columns, first, area.end, low);
        if (update.first < update.end) {
            set_sources(&update, self, fresh.number);
            self->field->bundle->update(self->field, &update);
        }
    }
    return SGB_OK;
}

static uint32_t depth_of(const pass *self, uint32_t number)
{
    uint32_t depth = 0;
    for (uint32_t i = 0; i < self->rectangles[number].span; i++) {
        depth += self->sources[number - i] != NULL;
    }
    return depth;
}

/* Cuts the later columns into at most so many pieces of about equal work, and returns how many. */
static size_t cut_into_pieces(pass *self, size_t wanted)
{
    const uint32_t first = self->window_end,
                   end = self->part.first_column + self->part.column_count;
    const uint32_t width = (end - first) / BINS + 1;
    uint64_t bins[BINS] = {0}, total = 0;
    for (size_t i = 0; i < self->fresh_count; i++) {
        const rectangle area = self->rectangles[self->fresh[i].number];
        const uint32_t *columns = self->stacked[self->fresh[i].number].columns + area.first;
        const uint64_t terms = area.end - area.first, weight = terms * (area.span + 1);
        for (uint64_t k = 0, offset = sgb_mix(i) & UINT16_MAX; k < SAMPLES; k++) {
            bins[(columns[((k << 16) + offset) * terms / SAMPLES >> 16] - first) / width] += weight;
        }
        total += SAMPLES * weight;
    }
    size_t count = 0;
    self->cuts[0] = first;
    for (uint64_t bin = 0, sum = 0, done = 0; sum < total; bin++) {
        sum += bins[bin];
        if (sum * wanted / total > done) {
            done = sum * wanted / total;
            self->cuts[++count] = first + (uint32_t)(bin + 1) * width;
        }
    }
    self->cuts[count] = end;
    return count;
}

sgb_status sgb_fork_fresh(pass *self)
{
    uint64_t terms = 0, entries = 0, squares = 0;
    for (size_t i = 0; i < self->fresh_count; i++) {
        const rectangle area = self->rectangles[self->fresh[i].number];
        const uint64_t length = area.end - area.first,
                       depth = depth_of(self, self->fresh[i].number);
        terms += length;
        entries += length * depth;
        squares += length * depth * SGB_MIN(length, MOST_PIECES * PIECE_TERMS);
    }
    const uint64_t work =
        (entries + terms * UPDATE_WORK) * sgb_bundle_lanes(self->field, self->stride);
    const size_t pieces =
        entries > 0 ? SGB_MIN(squares / entries / PIECE_TERMS, work / PIECE_WORK) : 0;
    if (pieces > 1) {
        SGB_TRY(sgb_fork(self->worker, "later columns", cut_into_pieces(self, pieces), add_piece,
                         self));
        self->entries += entries;
        self->updated += terms;
    }
    for (size_t i = 0; pieces <= 1 && i < self->fresh_count; i++) {
        wait_for_window(self, self->fresh[i].number);
    }
    self->fresh_count = 0;
    return SGB_OK;
}
