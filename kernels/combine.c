#include "kernels/combine.h"

sgb_combiner *sgb_choose_combiner(const sgb_field *field)
{
    switch (field->isa) {
#if defined(__x86_64__)
    case SGB_ISA_AVX2:
        return sgb_avx2_combine;
    case SGB_ISA_AVX512:
        return sgb_avx512_combine;
    case SGB_ISA_AVX512_VNNI:
        return sgb_vnni_combine;
#elif defined(__aarch64__)
    case SGB_ISA_NEON:
        return sgb_neon_combine;
#endif
    default:
        return sgb_portable_combine;
    }
}
