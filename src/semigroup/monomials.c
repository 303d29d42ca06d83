#include "semigroup/monomials.h"

#include "base/memory.h"
#include "base/random.h"

uint64_t sgb_monomial_hash(sgb_monomial monomial)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        const sgb_factor factor = monomial.factors[i];
        hash += (sgb_mix((uint64_t)factor.variable + 1) | 1) * (uint64_t)(int64_t)factor.exponent;
    }
    return hash;
}

int64_t sgb_monomial_degree(sgb_monomial monomial)
{
    int64_t degree = 0;
    for (size_t i = 0; i < monomial.count; i++) {
        degree += monomial.factors[i].exponent;
    }
    return degree;
}

bool sgb_monomial_equal(sgb_monomial a, sgb_monomial b)
{
    if (a.count != b.count) {
        return false;
    }
    for (size_t i = 0; i < a.count; i++) {
        if (a.factors[i].variable != b.factors[i].variable ||
            a.factors[i].exponent != b.factors[i].exponent) {
            return false;
        }
    }
    return true;
}

size_t sgb_monomial_multiply(sgb_factor *factors, sgb_monomial a, sgb_monomial b, int32_t power)
{
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        const uint32_t in_a = i < a.count ? a.factors[i].variable : UINT32_MAX;
        const uint32_t in_b = j < b.count ? b.factors[j].variable : UINT32_MAX;
        int64_t exponent = in_a <= in_b ? a.factors[i++].exponent : 0;
        exponent += in_b <= in_a ? (int64_t)b.factors[j++].exponent * power : 0;
        if (exponent > INT32_MAX || exponent < -INT32_MAX) {
            return SIZE_MAX;
        }
        if (exponent != 0) {
            factors[count++] = (sgb_factor){SGB_MIN(in_a, in_b), (int32_t)exponent};
        }
    }
    return count;
}

void sgb_monomials_clear(sgb_monomials *set)
{
    sgb_free(set->entries);
    sgb_free(set->factors);
    sgb_free(set->slots);
    *set = (sgb_monomials){0};
}

sgb_status sgb_monomials_copy(sgb_context *context, sgb_monomials *copy, const sgb_monomials *set)
{
    for (uint32_t i = 0, number; i < set->count; i++) {
        SGB_TRY(sgb_monomials_insert(context, copy, sgb_monomials_at(set, i), &number));
    }
    return SGB_OK;
}

static size_t first_slot(const sgb_monomials *set, uint64_t hash)
{
    return (size_t)((hash * UINT64_C(0x9e3779b97f4a7c15)) >> 31) & (set->slot_count - 1);
}

/* The slot that holds the monomial, or the empty one where it belongs. */
static uint32_t *probe(const sgb_monomials *set, sgb_monomial monomial, uint64_t hash)
{
    for (size_t slot = first_slot(set, hash);; slot = (slot + 1) & (set->slot_count - 1)) {
        const uint32_t held = set->slots[slot];
        if (held == 0 || (set->entries[held - 1].hash == hash &&
                          sgb_monomial_equal(sgb_monomials_at(set, held - 1), monomial))) {
            return &set->slots[slot];
        }
    }
}

uint32_t sgb_monomials_find(const sgb_monomials *set, sgb_monomial monomial)
{
    return set->count == 0 ? SGB_ABSENT : *probe(set, monomial, sgb_monomial_hash(monomial)) - 1;
}

static size_t factors_used(const sgb_monomials *set)
{
    return set->count > 0 ? set->entries[set->count - 1].end : 0;
}

/* Makes room for one more monomial of `factors` factors, keeping the slots at most half full. */
static sgb_status reserve(sgb_context *context, sgb_monomials *set, size_t factors)
{
    if (set->count >= INT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "more than 2^31 monomials are needed");
    }
    SGB_TRY(SGB_GROW(context, &set->entries, &set->entry_capacity, (size_t)set->count + 1));
    SGB_TRY(SGB_GROW(context, &set->factors, &set->factor_capacity, factors_used(set) + factors));
    if (2 * (size_t)set->count < set->slot_count) {
        return SGB_OK;
    }
    const size_t slot_count = SGB_MAX(256, 2 * set->slot_count);
    uint32_t *slots = NULL;
    SGB_TRY(SGB_NEW(context, &slots, slot_count));
    sgb_free(set->slots);
    set->slots = slots;
    set->slot_count = slot_count;
    for (uint32_t i = 0; i < set->count; i++) {
        size_t slot = first_slot(set, set->entries[i].hash);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (slot_count - 1);
        }
        slots[slot] = i + 1;
    }
    return SGB_OK;
}

/* Numbers the monomial whose factors have been written after the last one's. */
static uint32_t commit(sgb_monomials *set, size_t factors)
{
    const size_t begin = factors_used(set);
    const sgb_monomial monomial = {set->factors + begin, factors};
    const uint64_t hash = sgb_monomial_hash(monomial);
    uint32_t *slot = probe(set, monomial, hash);
    if (*slot == 0) {
        set->entries[set->count] = (struct sgb_monomial_entry){hash, begin + factors};
        *slot = ++set->count;
    }
    return *slot - 1;
}

sgb_status sgb_monomials_insert(sgb_context *context, sgb_monomials *set, sgb_monomial monomial,
                                uint32_t *number)
{
    SGB_TRY(reserve(context, set, monomial.count));
    sgb_factor *factors = set->factors + factors_used(set);
    for (size_t i = 0; i < monomial.count; i++) {
        factors[i] = monomial.factors[i];
    }
    *number = commit(set, monomial.count);
    return SGB_OK;
}

sgb_status sgb_monomials_insert_product(sgb_context *context, sgb_monomials *set, sgb_monomial a,
                                        sgb_monomial b, int32_t power, uint32_t *number)
{
    SGB_TRY(reserve(context, set, a.count + b.count));
    const size_t count = sgb_monomial_multiply(set->factors + factors_used(set), a, b, power);
    if (count == SIZE_MAX) {
        return sgb_fail(context, SGB_LIMIT, "an exponent has passed 2^31");
    }
    *number = commit(set, count);
    return SGB_OK;
}
