#include "kernels/field.h"

#include "kernels/scalar.h"
#include "kernels/table.h"

enum {
    /* At 32 bits, folding after so many products measured as fast as estimating the wraps. */
    RUN_WORTH_FOLDING = 8
};

const char *sgb_isa_name(sgb_isa isa)
{
    static const char *const names[SGB_ISA_COUNT] = {"best",   "portable",    "avx2",
                                                     "avx512", "avx512-vnni", "neon"};
    return names[isa];
}

bool sgb_isa_is_available(sgb_isa isa)
{
    switch (isa) {
#if defined(__x86_64__)
    case SGB_ISA_AVX2:
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    case SGB_ISA_AVX512:
    case SGB_ISA_AVX512_VNNI:
        return __builtin_cpu_supports("fma") && __builtin_cpu_supports("avx512f") &&
               __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") &&
               (isa == SGB_ISA_AVX512 || __builtin_cpu_supports("avx512vnni"));
#elif defined(__aarch64__)
    case SGB_ISA_NEON:
#endif
    case SGB_ISA_BEST:
    case SGB_ISA_PORTABLE:
        return true;
    default:
        return false;
    }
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

static const sgb_kernels *kernels_of(const sgb_field *field)
{
    static const sgb_kernels *const tables[SGB_ISA_COUNT][SGB_FIELD_KIND_COUNT] = {
        [SGB_ISA_PORTABLE] = {&sgb_portable_prime8, &sgb_portable_prime16, &sgb_portable_prime32,
                              &sgb_portable_prime64, &sgb_portable_binary},
#if defined(__x86_64__)
        [SGB_ISA_AVX2] = {&sgb_avx2_prime8, &sgb_avx2_prime16, &sgb_avx2_prime32, &sgb_avx2_prime64,
                          &sgb_avx2_binary},
        [SGB_ISA_AVX512] = {&sgb_avx512_prime8, &sgb_avx512_prime16, &sgb_avx512_prime32,
                            &sgb_avx512_prime64, &sgb_avx512_binary},
        [SGB_ISA_AVX512_VNNI] = {&sgb_vnni_prime8, &sgb_vnni_prime16, &sgb_vnni_prime32,
                                 &sgb_ifma_prime64, &sgb_gfni_binary},
#elif defined(__aarch64__)
        [SGB_ISA_NEON] = {&sgb_neon_prime8, &sgb_neon_prime16, &sgb_neon_prime32, &sgb_neon_prime64,
                          &sgb_neon_binary},
#endif
    };
    const sgb_kernels *kernels = tables[field->isa][field->kind];
#if defined(__x86_64__)
    if ((kernels == &sgb_vnni_prime32 && field->folding.run >= RUN_WORTH_FOLDING) ||
        (kernels == &sgb_ifma_prime64 && !__builtin_cpu_supports("avx512ifma")) ||
        (kernels == &sgb_gfni_binary && !__builtin_cpu_supports("gfni"))) {
        return tables[SGB_ISA_AVX512][field->kind];
    }
#endif
    return kernels;
}

static uint32_t run_of(uint64_t room, uint64_t term)
{
    return room / term < SGB_MAX_DEPTH ? (uint32_t)(room / term) : SGB_MAX_DEPTH;
}

/* A folded sum is a lower byte, plus an upper byte times the factor. */
static void set_byte_folding(sgb_field *field)
{
    const uint64_t most = field->prime - 1, factor = sgb_field_of(field, 256);
    const uint64_t room = UINT16_MAX - UINT8_MAX * (1 + factor);
    field->folding.factor = (uint32_t)factor;
    field->folding.run = run_of(room, 30 * most);
    field->folding.paired_run = run_of(room, 2 * most * most);
}

/* At 32 bits a folded sum is a lower half below 2^32, plus an upper half of at most 2^31 times the
 * factor. At 16 bits the run is not used. */
static void set_centred_folding(sgb_field *field)
{
    const uint64_t p = field->prime, half = p / 2;
    const uint64_t power = sgb_field_of(field, UINT64_C(1) << 8 * field->width);
    const uint64_t size = power > half ? p - power : power;
    field->folding.factor = (uint32_t)(power > half ? power - p : power);
    field->folding.run = run_of(INT64_MAX - UINT32_MAX - (size << 31), half * half);
}

/* p is its own inverse modulo 8, and each of Newton's steps doubles the correct bits. */
static void set_montgomery(sgb_field *field)
{
    const uint64_t p = field->prime;
    uint64_t inverse = p;
    for (int bits = 3; bits < 64; bits *= 2) {
        inverse *= 2 - p * inverse;
    }
    field->montgomery.inverse = inverse;
    field->montgomery.square = (uint64_t)(-(sgb_double_word)p % p);
}

static void set_powers(sgb_field *field)
{
    uint32_t power = 1;
    for (size_t i = 0; i < sizeof field->powers; i++) {
        field->powers[i] = (uint8_t)power;
        power = 2 * power >= field->size ? 2 * power ^ field->modulus : 2 * power;
    }
}

void sgb_field_init(sgb_field *field, uint64_t prime, uint32_t modulus, sgb_isa isa)
{
    *field = (sgb_field){prime,
                         .size = prime,
                         .modulus = modulus,
                         .symbol = "a",
                         .width = 1,
                         .isa = isa == SGB_ISA_BEST ? best_isa() : isa,
                         .reciprocal = UINT64_MAX / prime};
    if (modulus != 0) {
        field->kind = SGB_BINARY;
        field->size = UINT64_C(1) << (31 - __builtin_clz(modulus));
        set_powers(field);
    } else if (prime <= UINT8_MAX) {
        field->kind = SGB_PRIME_8;
        set_byte_folding(field);
    } else if (prime <= UINT32_MAX) {
        field->kind = prime <= UINT16_MAX ? SGB_PRIME_16 : SGB_PRIME_32;
        field->width = prime <= UINT16_MAX ? 2 : 4;
        set_centred_folding(field);
    } else {
        field->kind = SGB_PRIME_64;
        field->width = 8;
        set_montgomery(field);
    }
    field->kernels = kernels_of(field);
    field->bundle = &field->kernels->bundle;
}

const char *sgb_field_extension(const sgb_field *field)
{
    return field->kernels->extension;
}
