/* One bundle on several threads. Once a window's sources are known, the later columns are cut into
 * pieces that take their terms side by side. No two write the same column, and none a source. */
#include "groebner/classical/matrix/pass.h"

#include <string.h>

enum {
    /* The pieces are balanced on so many terms for each, in up to so many ranges of columns for
     * each. */
    SAMPLES = 8,
    BINS = 64,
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

/* A rectangle's terms cost about this much each. */
static uint64_t cost_of_term(const struct fresh_rectangle *fresh)
{
    return fresh->depth + (uint64_t)UPDATE_WORK;
}

/* Cuts the later columns into at most so many pieces of about equal work, and returns how many.
 * With all the terms in a line, each as long as it costs, the samples are evenly spaced. */
static size_t cut_into_pieces(pass *self, size_t wanted, uint64_t cost)
{
    const uint32_t first = self->window_end,
                   end = self->part.first_column + self->part.column_count;
    uint32_t shift = 0; /* from a column to its bin */
    while ((end - first) >> shift >= BINS * wanted) {
        shift++;
    }
    const uint64_t step = cost / (SAMPLES * wanted) + 1;
    uint16_t bins[BINS * MOST_PIECES];
    memset(bins, 0, BINS * wanted * sizeof *bins);
    uint64_t total = 0;
    for (uint64_t i = 0, at = 0; i < self->fresh_count; i++) {
        const rectangle area = self->rectangles[self->fresh[i].number];
        const uint32_t *columns = self->stacked[self->fresh[i].number].columns + area.first;
        const uint64_t each = cost_of_term(&self->fresh[i]),
                       length = (area.end - area.first) * each;
        for (; at < length; at += step, total++) {
            bins[(columns[at / each] - first) >> shift]++;
        }
        at -= length;
    }
    size_t count = 0;
    self->cuts[0] = first;
    for (uint64_t bin = 0, sum = 0, done = 0; sum < total; bin++) {
        sum += bins[bin];
        if (sum * wanted >= (done + 1) * total) {
            done = sum * wanted / total;
            self->cuts[++count] = first + ((uint32_t)(bin + 1) << shift);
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
        const uint64_t length = area.end - area.first, depth = self->fresh[i].depth;
        terms += length;
        entries += length * depth;
        squares += length * depth * SGB_MIN(length, self->most_pieces * PIECE_TERMS);
    }
    const uint64_t cost = entries + terms * UPDATE_WORK;
    const uint64_t work = cost * sgb_bundle_lanes(self->field, self->stride);
    const size_t pieces =
        entries > 0 ? SGB_MIN(squares / entries / PIECE_TERMS, work / PIECE_WORK) : 0;
    if (pieces > 1) {
        SGB_TRY(sgb_fork(self->worker, "later columns", cut_into_pieces(self, pieces, cost),
                         add_piece, self));
        self->entries += entries;
        self->updated += terms;
    }
    for (size_t i = 0; pieces <= 1 && i < self->fresh_count; i++) {
        wait_for_window(self, self->fresh[i].number);
    }
    self->fresh_count = 0;
    return SGB_OK;
}
