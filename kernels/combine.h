/* The kernel under sparse elimination: a sparse row times a dense matrix. Held transposed, with one
 * lane for each, many rows are reduced by a single pass over the pivots. */
#ifndef SGB_KERNELS_COMBINE_H
#define SGB_KERNELS_COMBINE_H

#include "kernels/field.h"

enum {
    SGB_COMBINE_STRIP = 32,  /* one AVX-512 vector of 16-bit coefficients */
    SGB_COMBINE_LANES = 128, /* the most whose sums AVX-512 keeps in registers */
};

/* row += the sum over k < count of coefficients[k] * (row sources[k] of `matrix`). Rows have
 * `lanes` coefficients, a multiple of SGB_COMBINE_STRIP, and those of `matrix` follow without gaps.
 * `row` may be one of them, but not a source. */
typedef void sgb_combiner(const sgb_field *field, void *row, const void *matrix, size_t lanes,
                          const uint32_t *sources, const void *coefficients, size_t count);

/* The one for the field's instruction set. */
sgb_combiner *sgb_choose_combiner(const sgb_field *field);

sgb_combiner sgb_portable_combine, sgb_avx2_combine, sgb_avx512_combine, sgb_vnni_combine,
    sgb_neon_combine;

#endif
