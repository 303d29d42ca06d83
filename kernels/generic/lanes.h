/* The vector types, and the few operations that an instruction set writes for itself. Its
 * vector.h defines VECTOR_BYTES and TILE_VECTORS, includes this file, and then defines these.
 * The rest of generic/ is written on top, and is compiled once for each instruction set and each
 * kind of field. */
#ifndef SGB_KERNELS_GENERIC_LANES_H
#define SGB_KERNELS_GENERIC_LANES_H

#include "kernels/scalar.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanes are reinterpreted low end first");

typedef uint8_t u8_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t u16_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef int16_t i16_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t u32_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t i32_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t u64_lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef float f32_lanes __attribute__((vector_size(VECTOR_BYTES)));

/* Lanes of any type. Where a function takes a width, they are unsigned and of that many bytes. */
typedef u32_lanes vector;

/* Bytes are shuffled only within a block, and a vector is a whole number of blocks. */
enum {
    BLOCK_BYTES = 16
};

/* These touch only the first `bytes`, which are below VECTOR_BYTES. The rest loads as 0. */
static inline vector load_part(const void *source, size_t bytes);
static inline void store_part(void *target, vector x, size_t bytes);

/* The same block in every place. */
static inline vector load_block(const void *source);

static inline bool is_zero(vector x);

/* x, of which the compiler then knows nothing. */
static inline vector hide(vector x);

/* In each block, the lanes of x and y in turn, from the first or the second half of the block. */
static inline vector interleave(vector x, vector y, size_t half, size_t width);

/* In each block, the bytes of the table at these indices, which are below 16. */
static inline vector look_up(vector table, vector indices);

/* x - y, plus the prime where x < y. */
static inline vector subtract_modulo(vector x, vector y, vector prime, size_t width);

/* The upper half of each product, for a width of 2 or 4. */
static inline vector multiply_high(vector x, vector y, size_t width);

/* For a width of 1 or 2, pair_lanes puts the lanes of x and y side by side, half of them at a time,
 * in an order of the instruction set's choice. Each pair then meets a sum of twice that width.
 * join_halves puts such sums, once they fit the width, back in the order of x. */
static inline vector pair_lanes(vector x, vector y, size_t half, size_t width);
static inline vector join_halves(vector first, vector second, size_t width);

/* These add x * factors[0] + y * factors[1] to the sum of each pair. The factors repeat along their
 * vector. Bytes are unsigned, with factors below 128 and two products that sum to less than 2^15.
 * Words are signed, with factors of size at most 128. */
static inline vector add_byte_pairs(vector sums, vector pairs, vector factors);
static inline vector add_word_pairs(vector sums, vector pairs, vector factors);

/* The lower byte of each 16-bit lane, plus its upper byte times a factor below 128. */
static inline vector fold_bytes(vector sums, uint32_t factor);

/* In each 64-bit lane: the sum plus the product of the signed lower halves of x and y, and the
 * same for unsigned halves. */
static inline vector add_signed_product(vector sums, vector x, vector y);
static inline vector add_unsigned_product(vector sums, vector x, vector y);

/* sums ^ x, in the register of the sums. */
static inline vector add_bits(vector sums, vector x);

/* In each 64-bit lane, the product of the unsigned lower halves. */
static inline u64_lanes multiply_halves(u64_lanes x, u64_lanes y);

#endif
