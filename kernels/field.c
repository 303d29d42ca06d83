#include "kernels/field.h"

const char *sgb_isa_name(sgb_isa isa)
{
    static const char *const names[SGB_ISA_COUNT] = {"best",   "portable",    "avx2",
                                                     "avx512", "avx512-vnni", "neon"};
    return names[isa];
}

bool sgb_isa_is_available(sgb_isa isa)
{
    return isa == SGB_ISA_BEST || isa == SGB_ISA_PORTABLE;
}

void sgb_field_init(sgb_field *field, uint32_t prime, sgb_isa isa)
{
    *field = (sgb_field){.prime = prime,
                         .width = prime <= UINT16_MAX ? 2 : 4,
                         .isa = isa == SGB_ISA_BEST ? SGB_ISA_PORTABLE : isa};
}

uint32_t sgb_field_multiply(const sgb_field *field, uint32_t a, uint32_t b)
{
    return (uint32_t)((uint64_t)a * b % field->prime);
}

uint32_t sgb_field_invert(const sgb_field *field, uint32_t a)
{
    uint32_t r0 = field->prime, r1 = a;
    int64_t t0 = 0, t1 = 1;
    while (r1 > 1) {
        const uint32_t quotient = r0 / r1, r2 = r0 % r1;
        const int64_t t2 = t0 - quotient * t1;
        r0 = r1, r1 = r2, t0 = t1, t1 = t2;
    }
    return (uint32_t)(t1 < 0 ? t1 + field->prime : t1);
}
