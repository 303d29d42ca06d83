#include "kernels/neon/vector.h"

#include "kernels/generic/nibbles.h"

#include "kernels/generic/binary.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_neon_binary = {GENERIC_KERNELS, .product = &scheme_product};
