/* What an instruction set provides for one kind of field. sgb_field_init picks the table. */
#ifndef SGB_KERNELS_TABLE_H
#define SGB_KERNELS_TABLE_H

#include "kernels/bundle.h"
#include "kernels/dense.h"

enum {
    SGB_MAX_TILE_ROWS = 6,
    SGB_PACKED_BAND_BYTES = 14 << 10,
    SGB_COMBINED_ROWS = 32,
};

/* One way to multiply. A band is `tile_rows` rows of a and c. Its rows of a are packed once, stay
 * in the first-level cache, and meet each tile of b in turn. */
typedef struct sgb_product_kernel {
    size_t tile_rows;
    /* A column of b packs into `packed_width` bytes for each row, and for four rows more. */
    size_t packed_width;
    void (*pack_right)(const sgb_field *field, void *packed, const sgb_dense *b);
    /* Writes what all packed bands have in common. It may be NULL. */
    void (*start_bands)(const sgb_field *field, void *packed);
    void (*pack_left)(const sgb_field *field, void *packed, size_t row, const void *a,
                      size_t depth);
    void (*multiply_band)(const sgb_field *field, const sgb_dense *c, sgb_update update,
                          const void *left, const void *right, size_t depth);
    double (*run_peak)(const sgb_field *field, uint32_t rounds);
} sgb_product_kernel;

/* The sum of `depth` rows, each times its scalar. */
typedef struct sgb_combination {
    size_t depth, columns;
    const unsigned char *rows[SGB_COMBINED_ROWS];
    sgb_residue scalars[SGB_COMBINED_ROWS];
} sgb_combination;

typedef struct sgb_kernels {
    const char *extension; /* the instructions that it needs beyond its set's, or NULL */
    void (*gather)(void *row, const void *source, const uint32_t *columns, size_t count);
    void (*scatter)(void *row, const void *source, const uint32_t *columns, size_t count);
    void (*add_multiple)(const sgb_field *field, void *row, const void *source, sgb_residue scalar,
                         size_t count);
    void (*scale)(const sgb_field *field, void *row, sgb_residue scalar, size_t count);
    void (*multiply_rows)(const sgb_field *field, void *row, const void *a, const void *b,
                          size_t count);
    sgb_residue (*dot)(const sgb_field *field, const void *a, const void *b, size_t count);
    size_t (*find_nonzero)(const void *row, size_t count);
    /* NULL where it would be no faster than add_multiple. */
    void (*combine)(const sgb_field *field, void *row, sgb_update update,
                    const sgb_combination *terms);
    void (*transpose)(const sgb_dense *target, const sgb_dense *source);
    void (*factor_strip)(const sgb_field *field, sgb_strip *strip, const sgb_dense *matrix);
    const sgb_product_kernel *product;
    sgb_bundle_kernel bundle;
} sgb_kernels;

extern const sgb_kernels sgb_portable_prime8, sgb_portable_prime16, sgb_portable_prime32,
    sgb_portable_prime64, sgb_portable_binary;
extern const sgb_kernels sgb_avx2_prime8, sgb_avx2_prime16, sgb_avx2_prime32, sgb_avx2_prime64,
    sgb_avx2_binary;
extern const sgb_kernels sgb_avx512_prime8, sgb_avx512_prime16, sgb_avx512_prime32,
    sgb_avx512_prime64, sgb_avx512_binary;
extern const sgb_kernels sgb_vnni_prime8, sgb_vnni_prime16, sgb_vnni_prime32, sgb_ifma_prime64,
    sgb_gfni_binary;
extern const sgb_kernels sgb_neon_prime8, sgb_neon_prime16, sgb_neon_prime32, sgb_neon_prime64,
    sgb_neon_binary;

#endif
