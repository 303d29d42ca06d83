/* Laurent monomials, and sets that number them in the order of their insertion. */
#ifndef SGB_SEMIGROUP_MONOMIALS_H
#define SGB_SEMIGROUP_MONOMIALS_H

#include "base/context.h"

typedef struct sgb_factor {
    uint32_t variable;
    int32_t exponent;
} sgb_factor;

/* A view of a monomial: non-zero exponents by increasing variable. All zeros is the monomial 1.
 * Exponents are stored sparsely since a system may have thousands of variables. */
typedef struct sgb_monomial {
    const sgb_factor *factors;
    size_t count;
} sgb_monomial;

#define SGB_ABSENT UINT32_MAX

/* All zeros is the empty set. */
typedef struct sgb_monomials {
    uint32_t count;
    struct sgb_monomial_entry {
        uint64_t hash;
        size_t end; /* of its factors */
    } * entries;
    sgb_factor *factors;
    uint32_t *slots; /* open addressing: a number plus 1, or 0 */
    size_t entry_capacity, factor_capacity, slot_count;
} sgb_monomials;

void sgb_monomials_clear(sgb_monomials *set);
sgb_status sgb_monomials_copy(sgb_context *context, sgb_monomials *copy, const sgb_monomials *set);

/* Valid until the next insertion into the set. */
static inline sgb_monomial sgb_monomials_at(const sgb_monomials *set, uint32_t number)
{
    const size_t begin = number > 0 ? set->entries[number - 1].end : 0;
    return (sgb_monomial){set->factors + begin, set->entries[number].end - begin};
}

/* The monomial's number, or SGB_ABSENT. */
uint32_t sgb_monomials_find(const sgb_monomials *set, sgb_monomial monomial);

/* Finds or adds a monomial, which may be a view into another set but not into this one. */
sgb_status sgb_monomials_insert(sgb_context *context, sgb_monomials *set, sgb_monomial monomial,
                                uint32_t *number);

/* Finds or adds a * b^power. Neither is a view into this set. Fails if an exponent overflows. */
sgb_status sgb_monomials_insert_product(sgb_context *context, sgb_monomials *set, sgb_monomial a,
                                        sgb_monomial b, int32_t power, uint32_t *number);

/* Additive: the hash of a product is the sum of the hashes. */
uint64_t sgb_monomial_hash(sgb_monomial monomial);
int64_t sgb_monomial_degree(sgb_monomial monomial);
bool sgb_monomial_equal(sgb_monomial a, sgb_monomial b);

/* Writes a * b^power into `factors`, which has room for a.count + b.count, and returns how many it
 * wrote, or SIZE_MAX if an exponent overflows. */
size_t sgb_monomial_multiply(sgb_factor *factors, sgb_monomial a, sgb_monomial b, int32_t power);

#endif
