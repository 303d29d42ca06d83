#include "kernels/dense.h"

#include "kernels/residue.h"
#include "kernels/table.h"

enum {
    LINE_BYTES = 64,
    /* The fewest rows of a combination that repay reducing their sums. */
    FEWEST_COMBINED = 4,
};

size_t sgb_packed_size(const sgb_field *field, size_t rows, size_t columns)
{
    const size_t grains = (columns + SGB_COLUMN_GRAIN - 1) / SGB_COLUMN_GRAIN;
    return grains * SGB_COLUMN_GRAIN * ((rows + 3) / 4 * 4 + 4) *
           field->kernels->product->packed_width;
}

void sgb_pack(const sgb_field *field, void *packed, const sgb_dense *b)
{
    field->kernels->product->pack_right(field, packed, b);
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
    const sgb_product_kernel *kernel = field->kernels->product;
    const size_t step = kernel->tile_rows;
    alignas(LINE_BYTES) unsigned char left[SGB_PACKED_BAND_BYTES];
    if (kernel->start_bands != NULL) {
        kernel->start_bands(field, left);
    }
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
    const sgb_kernels *kernels = field->kernels;
    sgb_combination terms; /* not zeroed, since it is large */
    terms.columns = b->columns;
    for (size_t k = 0; k < b->rows;) {
        for (terms.depth = 0; k < b->rows && terms.depth < SGB_COMBINED_ROWS; k++) {
            terms.scalars[terms.depth] = sgb_row_get(field, a, k);
            terms.rows[terms.depth] = sgb_dense_row(b, k);
            terms.depth += terms.scalars[terms.depth] != 0;
        }
        if (kernels->combine != NULL && terms.depth >= FEWEST_COMBINED) {
            kernels->combine(field, row, update, &terms);
            continue;
        }
        for (size_t i = 0; i < terms.depth; i++) {
            const sgb_residue scalar = terms.scalars[i];
            kernels->add_multiple(field, row, terms.rows[i],
                                  update == SGB_SUBTRACT ? sgb_field_negate(field, scalar) : scalar,
                                  b->columns);
        }
    }
}

double sgb_run_peak(const sgb_field *field, uint32_t rounds)
{
    return field->kernels->product->run_peak(field, rounds);
}

void sgb_transpose(const sgb_field *field, const sgb_dense *target, const sgb_dense *source)
{
    field->kernels->transpose(target, source);
}

void sgb_factor_strip(const sgb_field *field, sgb_strip *strip, const sgb_dense *matrix)
{
    field->kernels->factor_strip(field, strip, matrix);
}
