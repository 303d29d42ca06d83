#include "kernels/portable/vector.h"

#include "kernels/generic/kernels.h"

const sgb_kernels sgb_portable_kernels = GENERIC_KERNELS;
