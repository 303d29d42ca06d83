#include "groebner/classical/matrix/span.h"

#include <string.h>

#include "base/memory.h"
#include "linalg/moves.h"
#include "linalg/triangular.h"

enum {
    /* Sparse elimination is tried where at most one entry in this many is not zero, and is given
     * this small a share of the dense one's multiply-adds: about all of its time. */
    SPARSE_ENTRIES = 8,
    SPARSE_SHARE = 64,
    /* Dense remainders of this many bytes are stored as column blocks, each on its node. */
    PLACED_BYTES = 1 << 22,
    ENTRY_WORK = 30, /* to gather one, in units of work */
};

void sgb_span_clear(sgb_span *span)
{
    sgb_echelon_clear(&span->echelon);
    sgb_sparse_echelon_clear(&span->tails);
    sgb_free(span->columns);
    *span = (sgb_span){0};
}

/* Lists the part's free columns, or only those that `count` bundles have. */
static sgb_status list_columns(sgb_span *span, const sgb_substitution *plan,
                               const sgb_lanes *bundles, size_t count, size_t *width)
{
    const sgb_part part = plan->matrix->parts[bundles->part];
    SGB_TRY(SGB_NEW(plan->matrix->rules->context, &span->columns, part.column_count));
    uint32_t *columns = span->columns;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < bundles[i].remainders.matrix.columns; j++) {
            columns[bundles[i].remainders.columns[j] - part.first_column] = 1;
        }
    }
    *width = 0;
    for (uint32_t i = 0; i < part.column_count; i++) {
        const bool listed =
            count > 0 ? columns[i] != 0 : plan->place_of[part.first_column + i] == SGB_ABSENT;
        columns[*width] = part.first_column + i;
        *width += listed;
    }
    return SGB_OK;
}

/* Renumbers the bundles' columns as the span's. */
static void place_columns(const sgb_span *span, sgb_lanes *bundles, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const sgb_remainders *own = &bundles[i].remainders;
        for (uint32_t j = 0, place = 0; j < own->matrix.columns; j++) {
            while (span->columns[place] != own->columns[j]) {
                place++;
            }
            own->columns[j] = place;
        }
    }
}

static size_t lane_count(const sgb_lanes *bundles, size_t count)
{
    return bundles[count - 1].first + bundles[count - 1].count - bundles->first;
}

typedef struct gathering {
    const sgb_block_matrix *rows;
    sgb_lanes *bundles;
} gathering;

static sgb_status gather_task(void *argument, size_t index, sgb_worker *worker)
{
    const gathering *job = argument;
    const sgb_field *field = &worker->runtime->field;
    const size_t width = job->rows->columns;
    sgb_remainders *own = &job->bundles[index].remainders;
    unsigned char *spread = sgb_worker_scratch(worker, width * field->width);
    if (spread == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    memset(spread, 0, width * field->width);
    const size_t step = job->rows->is_split ? job->rows->block_width : width;
    for (size_t lane = 0; lane < own->matrix.rows; lane++) {
        const size_t row = job->bundles[index].first - job->bundles->first + lane;
        const unsigned char *source = sgb_matrix_at(&own->matrix, lane, 0);
        if (own->matrix.columns < width) {
            sgb_row_scatter(field, spread, source, own->columns, own->matrix.columns);
            source = spread;
        }
        for (size_t first = 0; first < width; first += step) {
            const sgb_area area = {row, 1, first, SGB_MIN(step, width - first)};
            const sgb_matrix target = sgb_area_of(job->rows, area);
            memcpy(sgb_matrix_at(&target, 0, 0), source + first * field->width,
                   area.columns * field->width);
        }
    }
    sgb_remainders_clear(own);
    return SGB_OK;
}

/* Initialises `rows` to the remainders, which it uses up. It is whole unless `may_cut`. */
static sgb_status gather_dense(sgb_runtime *runtime, sgb_block_matrix *rows, size_t width,
                               sgb_lanes *bundles, size_t count, bool may_cut)
{
    if (count == 1 && bundles->remainders.matrix.columns == width) {
        *rows = sgb_block_matrix_take(&bundles->remainders.matrix);
        return SGB_OK;
    }
    const size_t lanes = lane_count(bundles, count);
    if (may_cut && lanes * width * runtime->field.width >= PLACED_BYTES) {
        SGB_TRY(sgb_block_matrix_init(runtime, rows, lanes, width));
    } else {
        SGB_SCOPED(sgb_matrix) whole = {0};
        SGB_TRY(sgb_matrix_init(runtime, &whole, lanes, width));
        *rows = sgb_block_matrix_take(&whole);
    }
    return sgb_parallel_for(runtime, "remainders", count, (double)(lanes * width) * ENTRY_WORK,
                            gather_task, &(gathering){rows, bundles});
}

/* Leaves the span as it is if the remainders, or their echelon form, turn out to be dense. */
static sgb_status try_sparse(sgb_runtime *runtime, sgb_span *span, size_t width, sgb_lanes *bundles,
                             size_t count)
{
    const size_t lanes = lane_count(bundles, count);
    SGB_SCOPED(sgb_sparse_rows) rows = {0};
    for (size_t i = 0; i < count; i++) {
        const sgb_remainders *own = &bundles[i].remainders;
        const size_t most = (rows.row_count + bundles[i].count) * width / SPARSE_ENTRIES;
        for (size_t lane = 0; lane < bundles[i].count; lane++) {
            sgb_entry *entries = NULL;
            SGB_TRY(sgb_sparse_rows_begin(runtime->context, &rows, own->matrix.columns, &entries));
            sgb_sparse_rows_end(&rows, sgb_remainder_entries(own, lane, entries));
            if (rows.entry_count > most) {
                return SGB_OK;
            }
        }
        SGB_TRY(sgb_poll(runtime->context));
    }
    const double rank = (double)SGB_MIN(lanes, width);
    const double dense = rank * ((double)lanes * (double)width - rank * rank * 2 / 3);
    SGB_TRY(sgb_sparse_echelonize(runtime, &span->echelon, &span->tails, &rows, width,
                                  dense / SPARSE_SHARE, &span->is_sparse));
    for (size_t i = 0; span->is_sparse && i < count; i++) {
        sgb_remainders_clear(&bundles[i].remainders);
    }
    return SGB_OK;
}

sgb_status sgb_span_init(sgb_span *span, const sgb_substitution *plan, sgb_lanes *bundles,
                         size_t count)
{
    sgb_runtime *runtime = plan->matrix->rules->runtime;
    size_t width = 0;
    SGB_TRY(list_columns(span, plan, bundles, count, &width));
    place_columns(span, bundles, count);
    if (count > 1) {
        SGB_TRY(try_sparse(runtime, span, width, bundles, count));
    }
    if (span->is_sparse) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_block_matrix) rows = {0};
    SGB_TRY(gather_dense(runtime, &rows, width, bundles, count, true));
    return sgb_echelonize_blocks(runtime, &span->echelon, &rows,
                                 span->is_in_order ? SGB_ECHELON_ROWS : SGB_ECHELON_IMAGE);
}

sgb_status sgb_span_extend(sgb_span *span, const sgb_substitution *plan, sgb_lanes *bundles,
                           size_t count)
{
    sgb_runtime *runtime = plan->matrix->rules->runtime;
    const bool is_first = span->columns == NULL;
    size_t width = span->echelon.rank + span->echelon.nullity;
    SGB_SCOPED(sgb_block_matrix) rows = {0};
    if (is_first) {
        SGB_TRY(list_columns(span, plan, bundles, 0, &width));
    }
    place_columns(span, bundles, count);
    SGB_TRY(gather_dense(runtime, &rows, width, bundles, count, is_first));
    return is_first ? sgb_echelonize_blocks(runtime, &span->echelon, &rows, SGB_ECHELON_IMAGE)
                    : sgb_echelon_extend(runtime, &span->echelon, rows.whole);
}

sgb_status sgb_span_reduce(sgb_runtime *runtime, sgb_span *span)
{
    span->is_in_order = false;
    if (span->is_sparse) {
        return SGB_OK;
    }
    sgb_echelon *echelon = &span->echelon;
    SGB_SCOPED(sgb_matrix) triangle = {0};
    SGB_TRY(sgb_select_columns(runtime, &triangle, echelon->rows, echelon->pivot_columns,
                               echelon->rank));
    SGB_TRY(sgb_select_columns(runtime, &echelon->image, echelon->rows, echelon->free_columns,
                               echelon->nullity));
    sgb_matrix_clear(&echelon->rows);
    sgb_matrix_scale(triangle, sgb_field_minus_one(&runtime->field));
    return sgb_solve_triangular(runtime, SGB_UPPER, triangle, echelon->image);
}

size_t sgb_span_tail(const sgb_span *span, size_t k, sgb_entry *entries)
{
    const sgb_echelon *echelon = &span->echelon;
    const uint32_t *columns = span->columns;
    const size_t lead = echelon->pivot_columns[k];
    size_t count = 0;
    if (span->is_sparse) {
        const sgb_sparse_rows *tails =
            span->is_in_order ? &span->tails.in_order : &span->tails.reduced;
        for (const sgb_entry *own = tails->entries + tails->rows[k].first;
             count < tails->rows[k].count; count++) {
            entries[count] = (sgb_entry){columns[own[count].column], own[count].value};
        }
        return count;
    }
    const sgb_matrix *rows = span->is_in_order ? &echelon->rows : &echelon->image;
    const sgb_field field = *rows->field;
    const void *row = sgb_matrix_at(rows, k, 0);
    if (span->is_in_order) {
        for (size_t j = lead + 1; j < rows->columns; j++) {
            const sgb_residue value = sgb_row_get(&field, row, j);
            entries[count] = (sgb_entry){columns[j], sgb_field_negate(&field, value)};
            count += value != 0;
        }
        return count;
    }
    for (size_t j = lead - k; j < rows->columns; j++) {
        const sgb_residue value = sgb_row_get(&field, row, j);
        entries[count] = (sgb_entry){columns[echelon->free_columns[j]], value};
        count += value != 0;
    }
    return count;
}

typedef struct chosen_rows {
    const sgb_span *span;
    const uint32_t *rows;
} chosen_rows;

static size_t write_row(const void *state, size_t row, sgb_entry *entries)
{
    const chosen_rows *self = state;
    entries[0].column = sgb_span_lead(self->span, self->rows[row]);
    return sgb_span_tail(self->span, self->rows[row], entries + 1);
}

sgb_status sgb_span_make_rules(sgb_rule_maker *maker, const sgb_span *span, const sgb_numbers *rows)
{
    const size_t longest = span->echelon.rank + span->echelon.nullity + 1;
    return sgb_make_rules(
        maker, (sgb_rule_rows){rows->count, longest, write_row, &(chosen_rows){span, rows->at}},
        span->is_sparse);
}
