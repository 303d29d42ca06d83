/* Every kernel, for the instruction set and the scheme that were included before this file. */
#ifndef SGB_KERNELS_GENERIC_KERNELS_H
#define SGB_KERNELS_GENERIC_KERNELS_H

#include "kernels/generic/bundle.h"
#include "kernels/generic/product.h"
#include "kernels/generic/strip.h"
#include "kernels/generic/transpose.h"

/* The members of an sgb_kernels that are the same for every scheme. */
#define GENERIC_KERNELS                                                                            \
    .gather = gather, .scatter = scatter, .add_multiple = add_multiple, .scale = scale,            \
    .multiply_rows = multiply_rows, .dot = dot, .find_nonzero = find_nonzero,                      \
    .transpose = transpose, .factor_strip = factor_strip,                                          \
    .bundle = {SLICE_BYTES,   SLICE_VECTORS * WIDTH, update_bundle,                                \
               settle_column, read_column,           load_column}

#endif
