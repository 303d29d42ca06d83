#include "kernels/avx2/vector.h"

#include "kernels/generic/prime8.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_avx2_prime8 = {GENERIC_KERNELS, .product = &bytes_product};
