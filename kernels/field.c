#include "kernels/field.h"

const char *sgb_isa_name(sgb_isa isa)
{
    static const char *const names[SGB_ISA_COUNT] = {"best",   "portable",    "avx2",
                                                     "avx512", "avx512-vnni", "neon"};
    return names[isa];
}
