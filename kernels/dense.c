#include "kernels/dense.h"

#include "kernels/scalar.h"
#include "kernels/table.h"

enum {
    LINE_BYTES = 64,
    /* Rows that are transposed together: they fill a cache line of the target. */
    TRANSPOSED_ROWS = 32,
    /* Rows that are combined at a time, and the fewest that repay reducing their sums. */
    COMBINED_ROWS = 32,
    FEWEST_COMBINED = 4,
};

size_t sgb_packed_size(const sgb_field *field, size_t rows, size_t columns)
{
    const size_t grains = (columns + SGB_COLUMN_GRAIN - 1) / SGB_COLUMN_GRAIN;
    return grains * SGB_COLUMN_GRAIN * ((rows + 3) / 4 * 4 + 4) * field->product->packed_width;
}

void sgb_pack(const sgb_field *field, void *packed, const sgb_dense *b)
{
    field->product->pack_right(field, packed, b);
}

static void prefetch_row(const unsigned char *row, size_t bytes)
{
    for (size_t offset = 0; offset < bytes; offset += LINE_BYTES) {
        __builtin_prefetch(row + offset, 0, 2);
    }
    __builtin_prefetch(row + bytes - 1, 0, 2);
}

void sgb_multiply_packed(const sgb_field *field, const sgb_dense *c, sgb_update update,
                         const sgb_dense *a, const void *packed)
{
    const sgb_product_kernel *kernel = field->product;
    const size_t step = kernel->tile_rows;
    alignas(LINE_BYTES) unsigned char left[SGB_PACKED_TILE_BYTES];
    for (size_t first = 0; first < c->rows; first += step) {
        sgb_dense band = *c;
        band.rows = c->rows - first < step ? c->rows - first : step;
        if (c->row_index != NULL) {
            band.row_index += first;
        } else {
            band.data += first * c->stride;
        }
        for (size_t i = 0; i < step; i++) {
            /* A tile may be taller than the last band. What it computes there is dropped. */
            const size_t row = first + (i < band.rows ? i : 0);
            kernel->pack_left(field, left, i, sgb_dense_row(a, row), a->columns);
            if (first + step + i < c->rows) {
                prefetch_row(sgb_dense_row(a, first + step + i), a->columns * field->width);
            }
        }
        kernel->multiply_band(field, &band, update, left, packed, a->columns);
    }
}

void sgb_combine(const sgb_field *field, void *row, sgb_update update, const void *a,
                 const sgb_dense *b)
{
    const uint32_t prime = (uint32_t)field->prime;
    for (size_t k = 0; k < b->rows;) {
        const void *sources[COMBINED_ROWS];
        uint32_t scalars[COMBINED_ROWS];
        size_t depth = 0;
        for (; k < b->rows && depth < COMBINED_ROWS; k++) {
            scalars[depth] = (uint32_t)sgb_row_get(field, a, k);
            sources[depth] = sgb_dense_row(b, k);
            depth += scalars[depth] != 0;
        }
        if (field->width == 2 || depth < FEWEST_COMBINED) {
            for (size_t i = 0; i < depth; i++) {
                field->kernels->add_multiple(
                    field, row, sources[i],
                    update == SGB_SUBTRACT ? prime - scalars[i] : scalars[i], b->columns);
            }
            continue;
        }
        for (size_t i = 0; i < depth; i++) {
            scalars[i] -= scalars[i] > prime / 2 ? prime : 0;
        }
        field->kernels->combine_wide(field, row, update, sources, scalars, depth, b->columns);
    }
}

double sgb_run_peak(const sgb_field *field, uint32_t rounds)
{
    return field->product->run_peak(rounds);
}

SGB_SPECIALISED void transpose(sgb_dense target, sgb_dense source, size_t width)
{
    for (size_t first = 0; first < source.rows; first += TRANSPOSED_ROWS) {
        const unsigned char *rows[TRANSPOSED_ROWS];
        size_t count = 0;
        for (; count < TRANSPOSED_ROWS && first + count < source.rows; count++) {
            rows[count] = sgb_dense_row(&source, first + count);
        }
        for (size_t j = 0; j < source.columns; j++) {
            unsigned char *row = sgb_dense_row(&target, j);
#pragma GCC unroll 8
            for (size_t i = 0; i < count; i++) {
                sgb_set(row, first + i, sgb_get(rows[i], j, width), width);
            }
        }
    }
}

void sgb_transpose(const sgb_field *field, const sgb_dense *target, const sgb_dense *source)
{
    if (field->width == 2) {
        transpose(*target, *source, 2);
    } else {
        transpose(*target, *source, 4);
    }
}

void sgb_factor_strip(const sgb_field *field, sgb_strip *strip, const sgb_dense *matrix)
{
    field->kernels->factor_strip(field, strip, matrix);
}
