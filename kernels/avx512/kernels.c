#include "kernels/avx512/vector.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_avx512_kernels = GENERIC_KERNELS;
