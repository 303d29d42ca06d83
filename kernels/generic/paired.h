/* What the schemes share whose sums are two vectors of lanes twice as wide as a coefficient. */
#ifndef SGB_KERNELS_GENERIC_PAIRED_H
#define SGB_KERNELS_GENERIC_PAIRED_H

enum {
    SLICE_VECTORS = 2,
    SUM_VECTORS = 2,
    TILE_ROWS = SGB_MAX_TILE_ROWS,
    TILE_SLICES = TILE_VECTORS / 2,
};

#include "kernels/generic/scheme.h"

SGB_SPECIALISED void resume_sums(const scheme *by, vector *sums, const vector *stored)
{
    sums[0] = stored[0];
    sums[1] = stored[1];
    fold(by, sums);
}

SGB_SPECIALISED void store_sums(const scheme *by, vector *stored, const vector *sums)
{
    (void)by;
    stored[0] = sums[0];
    stored[1] = sums[1];
}

#endif
