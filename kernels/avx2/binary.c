#include "kernels/avx2/vector.h"

#include "kernels/generic/nibbles.h"

#include "kernels/generic/binary.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_avx2_binary = {GENERIC_KERNELS, .product = &scheme_product};
