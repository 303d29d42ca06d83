/* p < 2^16 with VNNI. The dense product takes three instructions for 64 multiply-adds, where
 * generic/prime16.h takes four.
 *
 * With residues centred, vpdpwssd sums the products a b modulo 2^32, and an estimate supplies the
 * upper bits. Write a = 257 a' + r and b = 257 b' + s, with |a'|, |b'| <= 127 and |r|, |s| <= 128.
 * vpdpbusd sums the products a' b' exactly. Then a b - 257^2 a' b' = 257 a' s + r b is at most
 * 128 (32639 + 32760), so SGB_MAX_DEPTH such errors sum to less than 2^31, and their sum can be
 * read from its value modulo 2^32. */
#include "kernels/avx512/vnni.h"

#include "kernels/generic/prime16.h"

#include "kernels/generic/kernels.h"

enum {
    ESTIMATE_SCALE = 257 * 257,
    ESTIMATE_BIAS = 127, /* vpdpbusd takes one unsigned operand, so a' is stored with this added */
};

_Static_assert(INT64_C(128) * (32639 + 32760) * SGB_MAX_DEPTH <= INT32_MAX,
               "the estimate's error must fit 32 bits");

typedef struct packed_row {
    int16_t values[SGB_MAX_DEPTH];
    uint8_t estimates[SGB_MAX_DEPTH];
} packed_row;

/* x' + 127, which is (x + 32767) / 257 rounded down. For 0 <= u < 65535 and u / 257 rounded down,
 * the upper half of 255 (u + 1) is exact, since 255 * 257 = 2^16 - 1. */
static inline u16_lanes biased_estimate(vector centred)
{
    return (u16_lanes)multiply_high(centred ^ 0x80008000, broadcast(255, 2), 2);
}

/* A slice of b is two vectors that cancel the bias, two of estimates for each four rows, and two
 * of values for each two rows. */
static inline size_t slice_size(size_t depth)
{
    return 2 + 6 * ((depth + 3) / 4);
}

static void pack_words_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const uint64_t p = field->prime;
    const size_t quads = (b.rows + 3) / 4;
    const vector bias = broadcast(ESTIMATE_BIAS * UINT32_C(0x01010101), 4);
    for (size_t quad = 0; quad < quads; quad++) {
        vector *slice = packed;
        for (size_t at = 0; at < b.columns * 2; at += VECTOR_BYTES, slice += slice_size(b.rows)) {
            vector x[4], bytes[2];
            load_rows(x, 4, &b, 4 * quad, at);
            UNROLLED
            for (size_t i = 0; i < 4; i += 2) {
                x[i] = centre(x[i], p);
                x[i + 1] = centre(x[i + 1], p);
                const u16_lanes both = biased_estimate(x[i]) | biased_estimate(x[i + 1]) << 8;
                bytes[i / 2] = (vector)_mm512_sub_epi8((__m512i)both, (__m512i)bias);
            }
            UNROLLED
            for (size_t half = 0; half < 2; half++) {
                const vector estimates = pair_lanes(bytes[0], bytes[1], half, 2);
                slice[half] = (quad == 0 ? (vector){0} : slice[half]) -
                              add_byte_quads((vector){0}, bias, estimates);
                slice[2 + 2 * quad + half] = estimates;
                slice[2 + 2 * quads + 4 * quad + half] = pair_lanes(x[0], x[1], half, 2);
                slice[4 + 2 * quads + 4 * quad + half] = pair_lanes(x[2], x[3], half, 2);
            }
        }
    }
}

static void pack_words_left(const sgb_field *field, void *packed, size_t row, const void *a,
                            size_t depth)
{
    const uint64_t p = field->prime;
    packed_row *out = (packed_row *)packed + row;
    for (size_t k = 0; k < depth; k += VECTOR_BYTES / 2) {
        const vector x = centre(load((const uint16_t *)a + k, (depth - k) * 2), p);
        store(out->values + k, x, VECTOR_BYTES);
        _mm256_storeu_epi8(out->estimates + k, _mm512_cvtepi16_epi8((__m512i)biased_estimate(x)));
    }
}

/* The true sum is 257^2 estimate + error, and its quotient by p is below 2^22. In single precision
 * that is off by at most 1/4 from the rounding of 257^2 / p, 1/8 from the rounding of the result
 * and 2^-7 from the error's term. So the nearest integer leaves a remainder between -p and p. */
static inline vector recover(vector wrapped, vector estimate, uint32_t prime, float inverse,
                             float scaled_inverse)
{
    const __m512 error = _mm512_cvtepi32_ps((__m512i)(wrapped - estimate * ESTIMATE_SCALE));
    const __m512 quotient = _mm512_fmadd_ps(_mm512_cvtepi32_ps((__m512i)estimate),
                                            _mm512_set1_ps(scaled_inverse), error * inverse);
    const vector rest = wrapped - (vector)_mm512_cvtps_epi32(quotient) * prime;
    return (vector)_mm512_min_epu32((__m512i)rest, (__m512i)(rest + prime));
}

typedef struct word_sums {
    vector at[TILE_ROWS][TILE_VECTORS];
} word_sums;

/* The sums of `steps` steps, each of which takes 32 bits from each row of a. Those of bytes start
 * from the two vectors before `right`. */
SGB_SPECIALISED void accumulate(word_sums *result, const char *left, const vector *right,
                                size_t stride, size_t steps, bool bytes, size_t rows, size_t slices)
{
    vector sums[TILE_ROWS][TILE_VECTORS];
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        UNROLLED
        for (size_t j = 0; j < 2 * slices; j++) {
            sums[i][j] = bytes ? (right - 2)[j / 2 * stride + j % 2] : (vector){0};
        }
    }
    size_t k = 0;
    do {
        UNROLLED
        for (size_t i = 0; i < rows; i++) {
            const vector factors = broadcast(sgb_load(left + i * sizeof(packed_row) + 4 * k, 4), 4);
            UNROLLED
            for (size_t j = 0; j < 2 * slices; j++) {
                const vector b = right[j / 2 * stride + j % 2];
                sums[i][j] = bytes ? add_byte_quads(sums[i][j], factors, b)
                                   : add_word_pairs(sums[i][j], factors, b);
            }
        }
        right += 2;
    } while (++k < steps);
    UNROLLED
    for (size_t i = 0; i < rows; i++) {
        UNROLLED
        for (size_t j = 0; j < 2 * slices; j++) {
            result->at[i][j] = sums[i][j];
        }
    }
    /* If gcc 12 may keep the results in registers, it spills the sums in the loop instead. */
    __asm__("" : "+m"(*result));
}

SGB_SPECIALISED void tile(const band *self, size_t rows, size_t slices)
{
    const char *left = self->left;
    const vector *right = self->right;
    const size_t depth = self->depth, quads = (depth + 3) / 4, stride = self->slice_size;
    word_sums estimates, wrapped;
    accumulate(&estimates, left + offsetof(packed_row, estimates), right + 2, stride, quads, true,
               rows, slices);
    accumulate(&wrapped, left, right + 2 + 2 * quads, stride, (depth + 1) / 2, false, rows, slices);
    const uint32_t prime = self->by.p;
    const float inverse = self->by.inverse, scaled = (float)ESTIMATE_SCALE / (float)prime;
    for (size_t i = 0; i < self->count; i++) {
        UNROLLED
        for (size_t j = 0; j < 2 * slices; j += 2) {
            const vector x = join_halves(
                recover(wrapped.at[i][j], estimates.at[i][j], prime, inverse, scaled),
                recover(wrapped.at[i][j + 1], estimates.at[i][j + 1], prime, inverse, scaled), 2);
            apply_slice(self, i, j / 2, x);
        }
    }
}

static void multiply_words_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                                const void *left, const void *right, size_t depth)
{
    multiply_tiles(field, c, update, left, right, depth, tile, TILE_SLICES, slice_size(depth));
}

static double run_words_peak(const sgb_field *field, uint32_t rounds)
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
            sums[i] = i % 3 == 0 ? add_byte_quads(sums[i], x, x) : add_word_pairs(sums[i], x, x);
        }
    }
    UNROLLED
    for (size_t i = 0; i < PEAK_CHAINS; i++) {
        keep(sums[i]);
    }
    return (double)rounds * PEAK_CHAINS * VECTOR_BYTES / 3;
}

static const sgb_product_kernel words_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = 3,
    .pack_right = pack_words_right,
    .pack_left = pack_words_left,
    .multiply_band = multiply_words_band,
    .run_peak = run_words_peak,
};

const sgb_kernels sgb_vnni_prime16 = {GENERIC_KERNELS, .extension = "VNNI",
                                      .product = &words_product};
