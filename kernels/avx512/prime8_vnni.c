/* p < 2^8 with VNNI. In the dense product one instruction does 64 multiply-adds, on four rows of b.
 * Only b is centred, so a sum is at most SGB_MAX_DEPTH * 250 * 125 < 2^23 in size. */
#include "kernels/avx512/vnni.h"

#include "kernels/generic/prime8.h"

#include "kernels/generic/kernels.h"

enum {
    QUAD = 4 /* rows of b in a step, and vectors of sums in a slice */
};

_Static_assert(SGB_MAX_DEPTH * 250 * 125 < 1 << 23, "a sum must be exact in single precision");

static inline size_t slice_size(size_t depth)
{
    return (depth + QUAD - 1) / QUAD * QUAD;
}

static void pack_quads_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const uint64_t p = field->prime;
    for (size_t k = 0; k < b.rows; k += QUAD) {
        vector *out = (vector *)packed + k;
        for (size_t at = 0; at < b.columns; at += VECTOR_BYTES, out += slice_size(b.rows)) {
            vector x[QUAD];
            load_rows(x, QUAD, &b, k, at);
            UNROLLED
            for (size_t i = 0; i < QUAD; i++) {
                out[i] =
                    interleave(interleave(centre(x[0], p), centre(x[1], p), i / 2, 1),
                               interleave(centre(x[2], p), centre(x[3], p), i / 2, 1), i % 2, 2);
            }
        }
    }
}

static void pack_quads_left(const sgb_field *field, void *packed, size_t row, const void *a,
                            size_t depth)
{
    (void)field;
    for (size_t k = 0; k < depth; k += VECTOR_BYTES) {
        store((char *)packed + row * SGB_MAX_DEPTH + k, load((const char *)a + k, depth - k),
              VECTOR_BYTES);
    }
}

/* The rounding of 1 / p moves the quotient by less than 1 / (2 p), and adding 1.5 * 2^23 rounds it
 * to the nearest integer. So the remainder is centred, and exact. */
static inline __m512i centred_remainder(vector sum, __m512 prime, __m512 inverse)
{
    const __m512 x = _mm512_cvtepi32_ps((__m512i)sum), rounder = _mm512_set1_ps(0x1.8p23F);
    const __m512 quotient = _mm512_fmadd_ps(x, inverse, rounder) - rounder;
    return _mm512_cvtps_epi32(_mm512_fnmadd_ps(quotient, prime, x));
}

SGB_SPECIALISED vector reduce_quads(const band *self, const vector *sums)
{
    const float p = (float)(uint32_t)self->field->prime;
    __m512i rests[QUAD];
    UNROLLED
    for (size_t i = 0; i < QUAD; i++) {
        rests[i] = centred_remainder(sums[i], _mm512_set1_ps(p), _mm512_set1_ps(1.0F / p));
    }
    const __m512i x = _mm512_packs_epi16(_mm512_packs_epi32(rests[0], rests[1]),
                                         _mm512_packs_epi32(rests[2], rests[3]));
    return (vector)_mm512_mask_add_epi8(x, _mm512_movepi8_mask(x), x, (__m512i)self->by.prime);
}

SGB_SPECIALISED void tile(const band *self, size_t rows, size_t slices)
{
    (void)slices;
    const char *left = self->left;
    vector sums[TILE_ROWS][QUAD] = {0};
    size_t k = 0;
    do {
        UNROLLED
        for (size_t i = 0; i < rows; i++) {
            const vector factors = broadcast(sgb_load(left + i * SGB_MAX_DEPTH + k, QUAD), 4);
            UNROLLED
            for (size_t j = 0; j < QUAD; j++) {
                sums[i][j] = add_byte_quads(sums[i][j], factors, self->right[k + j]);
            }
        }
    } while ((k += QUAD) < self->depth);
    vector residues[TILE_ROWS];
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        residues[i] = reduce_quads(self, sums[i]);
    }
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        if (i < self->count) {
            apply_slice(self, i, 0, residues[i]);
        }
    }
}

static void multiply_quads_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                const void *left, const void *right, size_t depth)
{
    const sgb_field own = *field; /* which no store can change, so that 1 / p is computed once */
    multiply_tiles(&own, c, update, left, right, depth, tile, 1, slice_size(depth));
}

static double run_quads_peak(const sgb_field *field, uint32_t rounds)
{
    (void)field;
    const vector x = broadcast(rounds, 4);
    vector sums[PEAK_CHAINS];
    UNROLLED
    for (uint32_t i = 0; i < PEAK_CHAINS; i++) {
        sums[i] = x + i;
    }
    for (uint32_t round = 0; round < rounds; round++) {
        UNROLLED
        for (size_t i = 0; i < PEAK_CHAINS; i++) {
            sums[i] = add_byte_quads(sums[i], x, x);
        }
    }
    UNROLLED
    for (size_t i = 0; i < PEAK_CHAINS; i++) {
        keep(sums[i]);
    }
    return (double)rounds * PEAK_CHAINS * VECTOR_BYTES;
}

static const sgb_product_kernel quads_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = 1,
    .pack_right = pack_quads_right,
    .pack_left = pack_quads_left,
    .multiply_band = multiply_quads_band,
    .run_peak = run_quads_peak,
};

const sgb_kernels sgb_vnni_prime8 = {GENERIC_KERNELS, .extension = "VNNI",
                                     .product = &quads_product};
