/* What an instruction set provides. sgb_field_init picks the tables. */
#ifndef SGB_KERNELS_TABLE_H
#define SGB_KERNELS_TABLE_H

#include "kernels/bundle.h"
#include "kernels/dense.h"

enum {
    SGB_MAX_TILE_ROWS = 6,
    SGB_PACKED_TILE_BYTES = SGB_MAX_TILE_ROWS * SGB_MAX_DEPTH * sizeof(uint64_t),
};

/* One way to multiply. A band is `tile_rows` rows of a and c. Its rows of a are packed once, stay
 * in the first-level cache, and meet each tile of b in turn. */
typedef struct sgb_product_kernel {
    size_t tile_rows;
    /* A column of b packs into `packed_width` bytes for each row, and for four rows more. */
    size_t packed_width;
    void (*pack_right)(const sgb_field *field, void *packed, const sgb_dense *b);
    void (*pack_left)(const sgb_field *field, void *packed, size_t row, const void *a,
                      size_t depth);
    void (*multiply_band)(const sgb_field *field, const sgb_dense *c, sgb_update update,
                          const void *left, const void *right, size_t depth);
    double (*run_peak)(uint32_t rounds);
} sgb_product_kernel;

typedef struct sgb_kernels {
    void (*gather)(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                   size_t count);
    void (*scatter)(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                    size_t count);
    void (*add_multiple)(const sgb_field *field, void *row, const void *source, uint32_t scalar,
                         size_t count);
    void (*scale)(const sgb_field *field, void *row, uint32_t scalar, size_t count);
    uint32_t (*dot)(const sgb_field *field, const void *a, const void *b, size_t count);
    size_t (*find_nonzero)(const sgb_field *field, const void *row, size_t count);
    void (*combine_wide)(const sgb_field *field, void *row, sgb_update update,
                         const void *const *sources, const uint32_t *scalars, size_t depth,
                         size_t count);
    void (*factor_strip)(const sgb_field *field, sgb_strip *strip, const sgb_dense *matrix);
    const sgb_product_kernel *narrow_product, *wide_product; /* for 16 and 32 bits */
    sgb_bundle_kernel bundle;
} sgb_kernels;

extern const sgb_kernels sgb_portable_kernels, sgb_avx2_kernels, sgb_avx512_kernels,
    sgb_neon_kernels;
extern const sgb_product_kernel sgb_vnni_product;
extern const sgb_bundle_kernel sgb_vnni_bundle;

#endif
