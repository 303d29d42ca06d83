#include "kernels/field.h"

#include "kernels/scalar.h"
#include "kernels/table.h"

const char *sgb_isa_name(sgb_isa isa)
{
    static const char *const names[SGB_ISA_COUNT] = {"best",   "portable",    "avx2",
                                                     "avx512", "avx512-vnni", "neon"};
    return names[isa];
}

/* NULL unless this processor runs them. */
static const sgb_kernels *kernels_of(sgb_isa isa)
{
#if defined(__x86_64__)
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512vl");
    if (isa == SGB_ISA_AVX2 && avx2) {
        return &sgb_avx2_kernels;
    }
    if (avx512 && (isa == SGB_ISA_AVX512 ||
                   (isa == SGB_ISA_AVX512_VNNI && __builtin_cpu_supports("avx512vnni")))) {
        return &sgb_avx512_kernels;
    }
#elif defined(__aarch64__)
    if (isa == SGB_ISA_NEON) {
        return &sgb_neon_kernels;
    }
#endif
    return isa == SGB_ISA_PORTABLE ? &sgb_portable_kernels : NULL;
}

bool sgb_isa_is_available(sgb_isa isa)
{
    return isa == SGB_ISA_BEST || kernels_of(isa) != NULL;
}

/* sgb_isa lists each architecture's sets from slowest to fastest. */
static sgb_isa best_isa(void)
{
    sgb_isa isa = SGB_ISA_COUNT - 1;
    while (!sgb_isa_is_available(isa)) {
        isa--;
    }
    return isa;
}

/* A folded sum is a lower half below 2^32, plus an upper half of at most 2^31 times `fold`. */
static void set_folding(sgb_field *field)
{
    const uint64_t p = field->prime, half = p / 2;
    const uint64_t power = (UINT64_C(1) << 8 * field->width) % p;
    const uint64_t size = power > half ? p - power : power;
    const uint64_t run = (INT64_MAX - UINT32_MAX - (size << 31)) / (half * half);
    field->fold = (uint32_t)(power > half ? power - p : power);
    field->run = run < SGB_MAX_DEPTH ? (uint32_t)run : SGB_MAX_DEPTH;
}

void sgb_field_init(sgb_field *field, uint64_t prime, uint32_t modulus, sgb_isa isa)
{
    *field = (sgb_field){prime, .size = prime, .modulus = modulus, .symbol = "a"};
    if (modulus != 0) {
        field->size = UINT64_C(1) << (31 - __builtin_clz(modulus));
    }
    field->width = prime <= UINT16_MAX ? 2 : 4;
    field->isa = isa == SGB_ISA_BEST ? best_isa() : isa;
    field->reciprocal = UINT64_MAX / prime;
    field->kernels = kernels_of(field->isa);
    set_folding(field);
    field->bundle = &field->kernels->bundle;
    field->product =
        field->width == 2 ? field->kernels->narrow_product : field->kernels->wide_product;
#if defined(__x86_64__)
    if (field->width == 2 && field->isa == SGB_ISA_AVX512_VNNI) {
        field->product = &sgb_vnni_product;
        field->bundle = &sgb_vnni_bundle;
    }
#endif
}
