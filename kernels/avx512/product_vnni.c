/* The product for p < 2^16 with VNNI, in three instructions for 64 multiply-adds where
 * generic/product16.h takes four.
 *
 * With residues centred, vpdpwssd sums the products a b modulo 2^32, and an estimate supplies the
 * upper bits. Write a = 257 a' + r and b = 257 b' + s, with |a'|, |b'| <= 127 and |r|, |s| <= 128.
 * vpdpbusd sums the products a' b' exactly. Then a b - 257^2 a' b' = 257 a' s + r b is at most
 * 128 (32639 + 32760), so SGB_MAX_DEPTH such errors sum to less than 2^31, and their sum can be
 * read from its value modulo 2^32. */
#include "kernels/avx512/vector.h"

#include "kernels/generic/tiles.h"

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

/* In assembly because, with the intrinsics, gcc 12 copies and spills the sums. */
static inline vector add_word_products(vector sums, vector factors, vector words)
{
    __asm__("vpdpwssd %2, %1, %0" : "+v"(sums) : "v"(factors), "v"(words));
    return sums;
}

static inline vector add_byte_products(vector sums, vector unsigned_factors, vector bytes)
{
    __asm__("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(unsigned_factors), "v"(bytes));
    return sums;
}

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

static void pack_right(const sgb_field *field, void *packed, const sgb_dense *shared_b)
{
    const sgb_dense b = *shared_b;
    const uint32_t p = (uint32_t)field->prime;
    const size_t quads = (b.rows + 3) / 4;
    const vector bias = broadcast(ESTIMATE_BIAS * UINT32_C(0x01010101), 4);
    for (size_t quad = 0; quad < quads; quad++) {
        vector *slice = packed;
        for (size_t at = 0; at < b.columns * 2; at += VECTOR_BYTES, slice += slice_size(b.rows)) {
            vector x[4], bytes[2];
            load_rows(x, 4, &b, 4 * quad, at, 2);
            UNROLLED
            for (size_t i = 0; i < 4; i += 2) {
                x[i] = centre(x[i], p, 2);
                x[i + 1] = centre(x[i + 1], p, 2);
                const u16_lanes both = biased_estimate(x[i]) | biased_estimate(x[i + 1]) << 8;
                bytes[i / 2] = (vector)_mm512_sub_epi8((__m512i)both, (__m512i)bias);
            }
            UNROLLED
            for (size_t half = 0; half < 2; half++) {
                const vector estimates = pair_lanes(bytes[0], bytes[1], half);
                slice[half] = (quad == 0 ? (vector){0} : slice[half]) -
                              add_byte_products((vector){0}, bias, estimates);
                slice[2 + 2 * quad + half] = estimates;
                slice[2 + 2 * quads + 4 * quad + half] = pair_lanes(x[0], x[1], half);
                slice[4 + 2 * quads + 4 * quad + half] = pair_lanes(x[2], x[3], half);
            }
        }
    }
}

static void pack_left(const sgb_field *field, void *packed, size_t row, const void *a, size_t depth)
{
    const uint32_t p = (uint32_t)field->prime;
    packed_row *out = (packed_row *)packed + row;
    for (size_t k = 0; k < depth; k += VECTOR_BYTES / 2) {
        const vector x = centre(load((const uint16_t *)a + k, (depth - k) * 2), p, 2);
        store(out->values + k, x, VECTOR_BYTES);
        _mm256_storeu_epi8(out->estimates + k, _mm512_cvtepi16_epi8((__m512i)biased_estimate(x)));
    }
}

/* The true sum is 257^2 estimate + error, and its quotient by p is below 2^22. In single precision
 * that is off by at most 1/4 from the rounding of 257^2 / p, 1/8 from the rounding of the result
 * and 2^-7 from the error's term. So the nearest integer leaves a remainder between -p and p. */
static inline vector reduce(vector wrapped, vector estimate, uint32_t prime, float inverse,
                            float scaled_inverse)
{
    const __m512 error = _mm512_cvtepi32_ps((__m512i)(wrapped - estimate * ESTIMATE_SCALE));
    const __m512 quotient = _mm512_fmadd_ps(_mm512_cvtepi32_ps((__m512i)estimate),
                                            _mm512_set1_ps(scaled_inverse), error * inverse);
    const vector rest = wrapped - (vector)_mm512_cvtps_epi32(quotient) * prime;
    return (vector)_mm512_min_epu32((__m512i)rest, (__m512i)(rest + prime));
}

typedef struct tile_sums {
    vector at[TILE_ROWS][TILE_VECTORS];
} tile_sums;

/* The sums of `steps` steps, each of which takes 32 bits from each row of a. Those of bytes start
 * from the two vectors before `right`. */
SGB_SPECIALISED void accumulate(tile_sums *result, const char *left, const vector *right,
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
            const vector factors = broadcast(sgb_get(left + i * sizeof(packed_row), k, 4), 4);
            UNROLLED
            for (size_t j = 0; j < 2 * slices; j++) {
                const vector b = right[j / 2 * stride + j % 2];
                sums[i][j] = bytes ? add_byte_products(sums[i][j], factors, b)
                                   : add_word_products(sums[i][j], factors, b);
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

SGB_SPECIALISED void tile(const sgb_field *field, const tile_target *target, const void *left,
                          const vector *right, size_t depth, size_t rows, size_t slices)
{
    const size_t quads = (depth + 3) / 4, stride = slice_size(depth);
    tile_sums estimates, wrapped;
    accumulate(&estimates, (const char *)left + offsetof(packed_row, estimates), right + 2, stride,
               quads, true, rows, slices);
    accumulate(&wrapped, left, right + 2 + 2 * quads, stride, (depth + 1) / 2, false, rows, slices);
    const uint32_t prime = (uint32_t)field->prime;
    const float inverse = 1.0F / (float)prime, scaled = (float)ESTIMATE_SCALE / (float)prime;
    for (size_t i = 0; i < target->count; i++) {
        UNROLLED
        for (size_t j = 0; j < 2 * slices; j += 2) {
            const vector x = join_halves(
                reduce(wrapped.at[i][j], estimates.at[i][j], prime, inverse, scaled),
                reduce(wrapped.at[i][j + 1], estimates.at[i][j + 1], prime, inverse, scaled));
            apply_slice(target, i, j / 2, x, prime, 2);
        }
    }
}

static void multiply_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                          const void *left, const void *right, size_t depth)
{
    multiply_tiles(field, c, update, left, right, depth, tile, TILE_ROWS, slice_size(depth));
}

static double run_peak(uint32_t rounds)
{
    const vector x = broadcast(rounds, 4);
    vector sums[PEAK_CHAINS];
    UNROLLED
    for (uint32_t i = 0; i < PEAK_CHAINS; i++) {
        sums[i] = x + i;
    }
    for (uint32_t round = 0; round < rounds; round++) {
        UNROLLED
        for (size_t i = 0; i < PEAK_CHAINS; i++) {
            sums[i] =
                i % 3 == 0 ? add_byte_products(sums[i], x, x) : add_word_products(sums[i], x, x);
        }
    }
    UNROLLED
    for (size_t i = 0; i < PEAK_CHAINS; i++) {
        keep(sums[i]);
    }
    return (double)rounds * PEAK_CHAINS * VECTOR_BYTES / 3;
}

const sgb_product_kernel sgb_vnni_product = {
    .tile_rows = TILE_ROWS,
    .packed_width = 3,
    .pack_right = pack_right,
    .pack_left = pack_left,
    .multiply_band = multiply_band,
    .run_peak = run_peak,
};
