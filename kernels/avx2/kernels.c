#include "kernels/avx2/vector.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_avx2_kernels = GENERIC_KERNELS;
