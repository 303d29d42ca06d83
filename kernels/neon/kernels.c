#include "kernels/neon/vector.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_neon_kernels = GENERIC_KERNELS;
