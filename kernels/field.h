/* A finite field as the layers above see it: a row is bytes, and these functions work on it.
 * Zero is all-zero bytes, and each residue has one encoding, so memset, memcpy and memcmp apply.
 *
 * Inside kernels/, a coefficient is its residue, as an unsigned integer of `width` bytes. */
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
    SGB_ISA_AVX512_VNNI, /* with IFMA and GFNI too, where the processor has them */
    SGB_ISA_NEON,
    SGB_ISA_COUNT,
} sgb_isa;

/* "best", "portable", "avx2", "avx512", "avx512-vnni" or "neon". */
const char *sgb_isa_name(sgb_isa isa);
bool sgb_isa_is_available(sgb_isa isa);

/* An element: in GF(p) an integer in [0, p), and in GF(2^k) the integer whose bit i is the
 * coefficient of a^i. So the elements are the integers below the field's size. */
typedef uint64_t sgb_residue;

enum {
    SGB_MAX_EXTENSION_DEGREE = 8,
    SGB_MAX_SYMBOL_BYTES = 15,
};

/* Each kind of field has kernels of its own. A prime belongs to the first kind whose bits hold it.
 */
typedef enum sgb_field_kind {
    SGB_PRIME_8,
    SGB_PRIME_16,
    SGB_PRIME_32,
    SGB_PRIME_64,
    SGB_BINARY, /* GF(2^k) for k > 1 */
    SGB_FIELD_KIND_COUNT,
} sgb_field_kind;

/* GF(p) for a prime below 2^64, or GF(2)[a]/(modulus). It owns nothing, and may be copied. All
 * zeros stands for Q, in which nothing here computes. */
typedef struct sgb_field {
    uint64_t prime;                        /* the characteristic */
    uint64_t size;                         /* the number of elements */
    uint32_t modulus;                      /* its bits, as for a residue; 0 in a prime field */
    char symbol[SGB_MAX_SYMBOL_BYTES + 1]; /* what texts call a */

    uint32_t width; /* bytes per coefficient */
    sgb_field_kind kind;
    sgb_isa isa;         /* never SGB_ISA_BEST */
    uint64_t reciprocal; /* (2^64 - 1) / prime */
    union {
        struct {
            uint32_t factor;     /* 2^(8 width) mod p; above 2^8, centred, in two's complement */
            uint32_t run;        /* how many products a folded sum has room for */
            uint32_t paired_run; /* and how many pairs of them, below 2^7 */
        } folding;               /* for a prime below 2^32 */
        struct {
            uint64_t inverse;                         /* 1 / p modulo 2^64 */
            uint64_t square;                          /* 2^128 mod p */
        } montgomery;                                 /* for a larger one */
        uint8_t powers[2 * SGB_MAX_EXTENSION_DEGREE]; /* of a, in GF(2^k) */
    };
    const struct sgb_kernels *kernels;
    const struct sgb_bundle_kernel *bundle;
} sgb_field;

/* Needs a prime, a modulus that is 0 or irreducible, and an available instruction set. */
void sgb_field_init(sgb_field *field, uint64_t prime, uint32_t modulus, sgb_isa isa);

/* "VNNI", "IFMA" or "GFNI" if the field's kernels use those instructions, and otherwise NULL. */
const char *sgb_field_extension(const sgb_field *field);

static inline sgb_residue sgb_row_get(const sgb_field *field, const void *row, size_t column)
{
    switch (field->width) {
    case 1:
        return ((const uint8_t *)row)[column];
    case 2:
        return ((const uint16_t *)row)[column];
    case 4:
        return ((const uint32_t *)row)[column];
    default:
        return ((const uint64_t *)row)[column];
    }
}

static inline void sgb_row_set(const sgb_field *field, void *row, size_t column, sgb_residue value)
{
    switch (field->width) {
    case 1:
        ((uint8_t *)row)[column] = (uint8_t)value;
        break;
    case 2:
        ((uint16_t *)row)[column] = (uint16_t)value;
        break;
    case 4:
        ((uint32_t *)row)[column] = (uint32_t)value;
        break;
    default:
        ((uint64_t *)row)[column] = value;
    }
}

void sgb_row_load(const sgb_field *field, void *row, const sgb_residue *values, size_t count);
void sgb_row_store(const sgb_field *field, sgb_residue *values, const void *row, size_t count);

/* row[j] = source[columns[j]], and row[columns[j]] = source[j], for j < count. */
void sgb_row_gather(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                    size_t count);
void sgb_row_scatter(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                     size_t count);

/* row += scalar * source, which is quick for the scalars 1 and -1. */
void sgb_row_add_multiple(const sgb_field *field, void *row, const void *source, sgb_residue scalar,
                          size_t count);
void sgb_row_scale(const sgb_field *field, void *row, sgb_residue scalar, size_t count);

/* row[j] = a[j] b[j]. The row may be a or b. */
void sgb_row_multiply(const sgb_field *field, void *row, const void *a, const void *b,
                      size_t count);
sgb_residue sgb_row_dot(const sgb_field *field, const void *a, const void *b, size_t count);

/* The first column that is not zero, or `count`. */
size_t sgb_row_find_nonzero(const sgb_field *field, const void *row, size_t count);

#endif
