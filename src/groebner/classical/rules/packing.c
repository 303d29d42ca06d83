#include "groebner/classical/rules/packing.h"

#include <string.h>

sgb_packing sgb_packing_for(uint32_t variables, sgb_tie_break tie_break, int32_t largest)
{
    const uint32_t needed = 33 - (uint32_t)__builtin_clz((uint32_t)largest | 1);
    const uint32_t count = SGB_MAX(variables, 2);
    sgb_packing packing = {variables, tie_break,
                           .words = (uint32_t)sgb_divide_up(count, 64 / needed)};
    packing.fields = (uint32_t)sgb_divide_up(count, packing.words);
    packing.bits = SGB_MIN(64 / packing.fields, 32);
    for (uint32_t bit = 0; bit < packing.fields * packing.bits; bit++) {
        packing.field_of[bit] = (uint8_t)(bit / packing.bits);
        packing.guards |= (uint64_t)((bit + 1) % packing.bits == 0) << bit;
    }
    return packing;
}

/* From a variable to its field's number, and back. */
static uint32_t reflect(const sgb_packing *packing, uint32_t number)
{
    return packing->tie_break == SGB_LEX ? packing->variables - 1 - number : number;
}

void sgb_pack_monomial(const sgb_packing *packing, uint64_t *words, sgb_monomial monomial)
{
    memset(words, 0, packing->words * sizeof *words);
    for (size_t i = 0; i < monomial.count; i++) {
        const uint32_t field = reflect(packing, monomial.factors[i].variable);
        words[field / packing->fields] |= (uint64_t)monomial.factors[i].exponent
                                          << field % packing->fields * packing->bits;
    }
}

sgb_monomial sgb_unpack_monomial(const sgb_packing *packing, sgb_factor *factors,
                                 const uint64_t *words)
{
    const uint32_t bits = packing->bits;
    const uint64_t guards = packing->guards, mask = (UINT64_C(1) << bits) - 1;
    const uint64_t below_guards = guards - (guards >> (bits - 1));
    size_t count = 0;
    for (uint32_t w = 0; w < packing->words; w++) {
        /* The sum sets the guards of the fields that are not zero. */
        for (uint64_t left = (words[w] + below_guards) & guards; left != 0; left &= left - 1) {
            const uint32_t guard = (uint32_t)__builtin_ctzll(left);
            factors[count++] =
                (sgb_factor){reflect(packing, w * packing->fields + packing->field_of[guard]),
                             (int32_t)(words[w] >> (guard + 1 - bits) & mask)};
        }
    }
    for (size_t i = 0; packing->tie_break == SGB_LEX && i < count / 2; i++) {
        const sgb_factor factor = factors[i];
        factors[i] = factors[count - 1 - i];
        factors[count - 1 - i] = factor;
    }
    return (sgb_monomial){factors, count};
}
