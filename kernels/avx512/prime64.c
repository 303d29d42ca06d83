#include "kernels/avx512/vector.h"

#include "kernels/generic/limbs.h"

#include "kernels/generic/prime64.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_avx512_prime64 = {GENERIC_KERNELS, .product = &scheme_product,
                                        .combine = combine};
