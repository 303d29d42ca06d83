#include "kernels/neon/vector.h"

#include "kernels/generic/prime8.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_neon_prime8 = {GENERIC_KERNELS, .product = &bytes_product};
