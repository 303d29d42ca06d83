/* 2^31 < p < 2^32 with VNNI. The sums of generic/prime32.h would have to be folded too often.
 *
 * With residues centred, the dense product lets its 64-bit sums wrap, and an estimate counts how
 * often they did. With a' and b' the upper 12 bits of a and b, vpdpwssd sums the products a' b'
 * exactly. Each is within 2^12 of a b / 2^40, so the estimate is off by at most 2^20, in units of
 * which a wrap is 2^24. */
#include "kernels/avx512/vnni.h"

#include "kernels/generic/prime32.h"

#include "kernels/generic/kernels.h"

enum {
    DROPPED_BITS = 20,
    WRAP_BITS = 64 - 2 * DROPPED_BITS,
};

_Static_assert(SGB_MAX_DEPTH <= 256, "the bounds above must hold");

typedef struct packed_row {
    uint32_t values[SGB_MAX_DEPTH];
    int16_t estimates[SGB_MAX_DEPTH];
} packed_row;

static inline vector estimate(vector centred)
{
    return (vector)((i32_lanes)centred >> DROPPED_BITS);
}

/* For each two rows, a slice of b has two vectors of values. Then for each two it has a vector of
 * estimates, side by side. */
static inline size_t slice_size(size_t depth)
{
    return 3 * ((depth + 1) / 2);
}

static void pack_wrapped_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const uint64_t p = field->prime;
    const size_t pairs = (b.rows + 1) / 2;
    for (size_t pair = 0; pair < pairs; pair++) {
        vector *slice = packed;
        for (size_t at = 0; at < b.columns * WIDTH; at += VECTOR_BYTES, slice += 3 * pairs) {
            vector x[2];
            load_rows(x, 2, &b, 2 * pair, at);
            const vector first = centre(x[0], p), second = centre(x[1], p);
            slice[2 * pair] = first;
            slice[2 * pair + 1] = second;
            slice[2 * pairs + pair] = (estimate(first) & UINT16_MAX) | estimate(second) << 16;
        }
    }
}

static void pack_wrapped_left(const sgb_field *field, void *packed, size_t row, const void *a,
                              size_t depth)
{
    const uint64_t p = field->prime;
    packed_row *out = (packed_row *)packed + row;
    for (size_t k = 0; k < depth; k += LANES) {
        const vector x = centre(load((const uint32_t *)a + k, (depth - k) * WIDTH), p);
        store(out->values + k, x, VECTOR_BYTES);
        _mm256_storeu_epi16(out->estimates + k, _mm512_cvtepi32_epi16((__m512i)estimate(x)));
    }
}

typedef struct wrapped_sums {
    vector at[TILE_ROWS][TILE_SLICES][SUM_VECTORS + 1]; /* even, odd, and the estimates of both */
} wrapped_sums;

/* The odd coefficients of b are loaded from four bytes further on, so they need no copy. */
SGB_SPECIALISED void sum_values(wrapped_sums *result, const band *self, size_t rows, size_t slices)
{
    const packed_row *left = self->left;
    const vector *right = self->right;
    tile_sums sums = {0};
    size_t k = 0;
    do {
        UNROLLED
        for (size_t i = 0; i < rows * slices; i++) {
            const char *b = (const char *)(right + i % slices * self->slice_size + k);
            const vector source[] = {load(b, VECTOR_BYTES), load(b + WIDTH, VECTOR_BYTES)};
            add_product(sums.at[i / slices][i % slices], source,
                        broadcast(left[i / slices].values[k], 4), 0);
        }
    } while (++k < self->depth);
    UNROLLED
    for (size_t i = 0; i < rows * slices; i++) {
        store_sums(&self->by, result->at[i / slices][i % slices], sums.at[i / slices][i % slices]);
    }
}

SGB_SPECIALISED void sum_estimates(wrapped_sums *result, const band *self, size_t rows,
                                   size_t slices)
{
    const packed_row *left = self->left;
    const size_t pairs = (self->depth + 1) / 2;
    const vector *right = self->right + 2 * pairs;
    vector sums[TILE_ROWS * TILE_SLICES] = {0};
    size_t k = 0;
    do {
        UNROLLED
        for (size_t i = 0; i < rows * slices; i++) {
            sums[i] = add_word_pairs(sums[i], right[i % slices * self->slice_size + k],
                                     broadcast(sgb_load(left[i / slices].estimates + 2 * k, 4), 4));
        }
    } while (++k < pairs);
    UNROLLED
    for (size_t i = 0; i < rows * slices; i++) {
        result->at[i / slices][i % slices][SUM_VECTORS] = sums[i];
    }
}

/* The true sum is the signed wrapped one, plus 2^64 for each of at most 64 wraps either way. A fold
 * leaves room for that many times 2^64 mod p. */
SGB_SPECIALISED void tile(const band *self, size_t rows, size_t slices)
{
    wrapped_sums sums;
    sum_estimates(&sums, self, rows, slices);
    sum_values(&sums, self, rows, slices);
    /* If gcc 12 may keep the results in registers, it spills the sums in the loop instead. */
    __asm__("" : "+m"(sums));
    for (size_t i = 0; i < self->count; i++) {
        UNROLLED
        for (size_t j = 0; j < slices; j++) {
            const vector *own = sums.at[i][j];
            const i32_lanes upper = (i32_lanes)join_upper_halves(own[0], own[1]);
            const i32_lanes gap = (i32_lanes)own[SUM_VECTORS] - (upper >> (32 - WRAP_BITS));
            const vector wraps = (vector)((gap + (1 << (WRAP_BITS - 1))) >> WRAP_BITS);
            vector folded[SUM_VECTORS] = {own[0], own[1]};
            fold(&self->by, folded);
            add_product(folded, (vector[]){wraps, upper_halves(wraps)}, broadcast(self->by.wrap, 4),
                        0);
            apply_slice(self, i, j, reduce(&self->by, folded));
        }
    }
}

static void multiply_wrapped_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                  const void *left, const void *right, size_t depth)
{
    multiply_tiles(field, c, update, left, right, depth, tile, TILE_SLICES, slice_size(depth));
}

static const sgb_product_kernel wrapped_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = 6,
    .pack_right = pack_wrapped_right,
    .pack_left = pack_wrapped_left,
    .multiply_band = multiply_wrapped_band,
    .run_peak = run_peak,
};

const sgb_kernels sgb_vnni_prime32 = {GENERIC_KERNELS, .extension = "VNNI",
                                      .product = &wrapped_product, .combine = combine};
