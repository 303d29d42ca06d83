#include "kernels/neon/vector.h"

#include "kernels/generic/prime32.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_neon_prime32 = {GENERIC_KERNELS, .product = &scheme_product,
                                      .combine = combine};
