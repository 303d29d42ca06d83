/* Systems over Q, and their images modulo primes.
 *
 * A system over Q is an sgb_system whose field is all zeros. Whatever looks only at monomials takes
 * it as it is. Whatever computes with residues takes one of its images instead. */
#ifndef SGB_SYSTEM_RATIONAL_H
#define SGB_SYSTEM_RATIONAL_H

#include <flint/fmpq.h>

#include "system/system.h"

/* GMP allocates the digits of numbers. This charges them to the budget. All zeros is no charge. */
typedef struct sgb_digits {
    sgb_context *context;
    size_t bytes;
} sgb_digits;

size_t sgb_integer_bytes(const fmpz *value);
size_t sgb_rational_bytes(const fmpq *value);

/* Numbers that took `before` bytes now take `after`. The charge stands even if that is too much. */
sgb_status sgb_digits_charge(sgb_context *context, sgb_digits *digits, size_t before, size_t after);
void sgb_digits_clear(sgb_digits *digits);

/* The coefficients of a system. */
typedef struct sgb_rationals {
    fmpq *values; /* that of number 0 is zero */
    size_t count, capacity;
    sgb_digits digits;
} sgb_rationals;

void sgb_rationals_free(sgb_rationals *rationals);

/* The coefficient of a term of a system over Q: in lowest terms, and not zero. */
static inline const fmpq *sgb_rational_of(const sgb_system *system, sgb_term term)
{
    return &system->rationals->values[term.coefficient];
}

/* The bits of a numerator and its denominator together. */
static inline uint64_t sgb_rational_bits(const fmpq *value)
{
    return fmpz_bits(fmpq_numref(value)) + fmpz_bits(fmpq_denref(value));
}

/* Stores a copy of a coefficient that is not zero, and makes it that of the term. */
sgb_status sgb_system_store_rational(sgb_context *context, sgb_system *system, const fmpq *value,
                                     sgb_term *term);

/* As sgb_system_add_term, over Q. */
sgb_status sgb_system_add_rational(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                                   const fmpq *value);

/* As sgb_system_push_term, where the term's coefficient is that of `other`, over the same field. */
sgb_status sgb_system_push_like(sgb_context *context, sgb_system *system, const sgb_system *other,
                                sgb_term term);

/* Adds a term whose coefficient is 1 or -1, in either field. */
sgb_status sgb_system_add_sign(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                               int sign);

static inline bool sgb_term_is_monic(const sgb_system *system, sgb_term term)
{
    return sgb_field_is_rational(&system->field) ? fmpq_is_one(sgb_rational_of(system, term))
                                                 : term.coefficient == 1;
}

/* Gives a system that has no coefficients yet those of another, under the same numbers. Code that
 * only moves terms about may then move them from that one to this. */
sgb_status sgb_system_copy_rationals(sgb_context *context, sgb_system *system,
                                     const sgb_system *other);

/* Initialises `image` as a system over Q modulo a prime, with the same numbers for its monomials,
 * terms and polynomials. If the prime divides a numerator or a denominator there is no such image:
 * *is_faithful is false and `image` is empty. Any number of threads may share the system. */
sgb_status sgb_system_image(sgb_context *context, sgb_system *image, const sgb_system *system,
                            const sgb_field *field, bool *is_faithful);

/* The residue of a rational number. False if the prime divides its denominator. */
bool sgb_rational_residue(const fmpq *value, const sgb_field *field, sgb_residue *residue);

#endif
