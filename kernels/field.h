/* GF(p) as the layers above see it: a row is bytes, and these functions work on it.
 * Zero is all-zero bytes, and each residue has one encoding, so memset, memcpy and memcmp apply.
 * Scalars cross this interface as uint32_t in [0, p).
 *
 * Inside kernels/, a coefficient is its residue in [0, p): a uint16_t for p < 2^16, else a
 * uint32_t. */
#ifndef SGB_KERNELS_FIELD_H
#define SGB_KERNELS_FIELD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum sgb_isa {
    SGB_ISA_BEST, /* the fastest that this processor runs */
    SGB_ISA_PORTABLE,
    SGB_ISA_AVX2,
    SGB_ISA_AVX512,
    SGB_ISA_AVX512_VNNI,
    SGB_ISA_NEON,
    SGB_ISA_COUNT,
} sgb_isa;

/* "best", "portable", "avx2", "avx512", "avx512-vnni" or "neon". */
const char *sgb_isa_name(sgb_isa isa);
bool sgb_isa_is_available(sgb_isa isa);

typedef struct sgb_field {
    uint32_t prime;
    uint32_t width;      /* bytes per coefficient */
    sgb_isa isa;         /* never SGB_ISA_BEST */
    uint64_t reciprocal; /* (2^64 - 1) / prime */
    uint32_t fold;       /* 2^(8 width) modulo p, centred on zero, in two's complement */
    uint32_t run;        /* how many products a folded 64-bit sum has room for */
    const struct sgb_kernels *kernels;
    const struct sgb_product_kernel *product;
    const struct sgb_bundle_kernel *bundle;
} sgb_field;

/* Needs a prime and an available instruction set. */
void sgb_field_init(sgb_field *field, uint32_t prime, sgb_isa isa);

uint32_t sgb_field_multiply(const sgb_field *field, uint32_t a, uint32_t b);
uint32_t sgb_field_invert(const sgb_field *field, uint32_t a); /* needs a != 0 */

static inline uint32_t sgb_row_get(const sgb_field *field, const void *row, size_t column)
{
    return field->width == 2 ? ((const uint16_t *)row)[column] : ((const uint32_t *)row)[column];
}

static inline void sgb_row_set(const sgb_field *field, void *row, size_t column, uint32_t value)
{
    if (field->width == 2) {
        ((uint16_t *)row)[column] = (uint16_t)value;
    } else {
        ((uint32_t *)row)[column] = value;
    }
}

void sgb_row_load(const sgb_field *field, void *row, const uint32_t *values, size_t count);
void sgb_row_store(const sgb_field *field, uint32_t *values, const void *row, size_t count);

/* row[j] = source[columns[j]], and row[columns[j]] = source[j], for j < count. */
void sgb_row_gather(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                    size_t count);
void sgb_row_scatter(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                     size_t count);

/* row += scalar * source, which is quick for the scalars 1 and p - 1. */
void sgb_row_add_multiple(const sgb_field *field, void *row, const void *source, uint32_t scalar,
                          size_t count);
void sgb_row_scale(const sgb_field *field, void *row, uint32_t scalar, size_t count);
uint32_t sgb_row_dot(const sgb_field *field, const void *a, const void *b, size_t count);

/* The first column that is not zero, or `count`. */
size_t sgb_row_find_nonzero(const sgb_field *field, const void *row, size_t count);

#endif
