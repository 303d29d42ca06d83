#include "system/seed.h"

#include <gmp.h>

#include "base/digest.h"
#include "system/rational.h"

static void digest_integer(sgb_digest *digest, const fmpz *value)
{
    if (!COEFF_IS_MPZ(*value)) {
        sgb_digest_word(digest, 0);
        sgb_digest_word(digest, (uint64_t)*value);
        return;
    }
    mpz_srcptr digits = COEFF_TO_PTR(*value);
    sgb_digest_word(digest, (uint64_t)mpz_sgn(digits));
    sgb_digest_bytes(digest, mpz_limbs_read(digits), mpz_size(digits) * sizeof(mp_limb_t));
}

static void digest_polynomial(sgb_digest *digest, const sgb_system *system, sgb_polynomial f)
{
    sgb_digest_word(digest, f.count);
    for (const sgb_term *term = f.terms; term < f.terms + f.count; term++) {
        sgb_digest_word(digest, term->monomial);
        if (!sgb_field_is_rational(&system->field)) {
            sgb_digest_word(digest, term->coefficient);
        } else {
            digest_integer(digest, fmpq_numref(sgb_rational_of(system, *term)));
            digest_integer(digest, fmpq_denref(sgb_rational_of(system, *term)));
        }
    }
}

uint64_t sgb_system_seed(const sgb_system *system, uint64_t salt)
{
    sgb_digest digest;
    sgb_digest_init(&digest);
    sgb_digest_word(&digest, salt);
    sgb_digest_word(&digest, system->field.prime);
    sgb_digest_word(&digest, system->field.modulus);
    sgb_digest_word(&digest, system->monomials.count);
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        sgb_digest_word(&digest, monomial.count);
        for (const sgb_factor *x = monomial.factors; x < monomial.factors + monomial.count; x++) {
            sgb_digest_word(&digest, (uint64_t)x->variable << 32 | (uint32_t)x->exponent);
        }
    }
    for (size_t i = 0; i < system->count; i++) {
        digest_polynomial(&digest, system, sgb_system_at(system, i));
    }
    return sgb_digest_finish(&digest);
}
