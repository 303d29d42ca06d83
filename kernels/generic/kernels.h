/* Every kernel, for the instruction set whose vector.h was included before this file. */
#ifndef SGB_KERNELS_GENERIC_KERNELS_H
#define SGB_KERNELS_GENERIC_KERNELS_H

#include "kernels/generic/bundle.h"
#include "kernels/generic/product16.h"
#include "kernels/generic/product32.h"
#include "kernels/generic/strip.h"

/* The initialiser of its sgb_kernels. */
#define GENERIC_KERNELS                                                                            \
    {                                                                                              \
        .gather = gather, .scatter = scatter, .add_multiple = add_multiple, .scale = scale,        \
        .dot = dot, .combine_wide = combine_wide, .find_nonzero = find_nonzero,                    \
        .factor_strip = factor_strip, .narrow_product = &bytes_product,                            \
        .wide_product = &wide_product, .bundle = GENERIC_BUNDLE(update_bundle),                    \
    }

#endif
