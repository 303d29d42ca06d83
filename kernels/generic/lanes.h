/* The vector types, and the few operations that an instruction set writes for itself. Its
 * vector.h defines VECTOR_BYTES and TILE_VECTORS, includes this file, and then defines these.
 * The rest of generic/ is written on top, and is compiled once for each instruction set. */
#ifndef SGB_KERNELS_GENERIC_LANES_H
#define SGB_KERNELS_GENERIC_LANES_H

#include "kernels/scalar.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanes are reinterpreted low end first");

typedef uint16_t u16_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef int16_t i16_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t u32_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t i32_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t u64_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef float f32_lanes __attribute__((vector_size(VECTOR_BYTES)));

/* Lanes of any type. Where a function takes a width, they are unsigned and of that many bytes. */
typedef u32_lanes vector;

/* These touch only the first `bytes`, an even number below VECTOR_BYTES. The rest loads as 0. */
static inline vector load_part(const void *source, size_t bytes);
static inline void store_part(void *target, vector x, size_t bytes);

static inline bool is_zero(vector x);

/* The upper half of each product. */
static inline vector multiply_high(vector x, vector y, size_t width);

/* x - y, plus the prime where x < y. */
static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width);

/* pair_lanes puts the 16-bit lanes of x and y side by side, half of them at a time, in an order of
 * the instruction set's choice. add_pair_products adds x * factors[0] + y * factors[1] to a 32-bit
 * sum for each pair; all are signed, and a factor's size is at most 128. join_halves puts results
 * below 2^16 back in the order of x. */
static inline vector pair_lanes(vector x, vector y, size_t half);
static inline vector add_pair_products(vector sums, vector pairs, uint32_t factors);
static inline vector join_halves(vector first, vector second);

/* Adds to each 64-bit sum the lower half of that lane of x times the factor. All are signed. */
static inline vector add_wide_product(vector sums, vector x, uint32_t factor);

typedef vector product_adder(vector sums, vector x, uint32_t factor);

#endif
