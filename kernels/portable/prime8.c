#include "kernels/portable/vector.h"

#include "kernels/generic/prime8.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_portable_prime8 = {GENERIC_KERNELS, .product = &bytes_product};
