/* A list of Laurent polynomials over a finite field or Q: an input system, or a basis. */
#ifndef SGB_SYSTEM_SYSTEM_H
#define SGB_SYSTEM_SYSTEM_H

#include "base/residue.h"
#include "semigroup/monomials.h"

/* Terms are most of the memory of a large input, so they have no padding. */
typedef struct __attribute__((packed, aligned(4))) sgb_term {
    uint32_t monomial;       /* its number in the system's `monomials` */
    sgb_residue coefficient; /* not zero; over Q, its number in the system's `rationals` */
} sgb_term;

/* A view. Its monomials are distinct; a basis has them in decreasing order, an input in any. */
typedef struct sgb_polynomial {
    const sgb_term *terms;
    size_t count;
} sgb_polynomial;

typedef struct sgb_system {
    sgb_field field; /* for Q, see system/rational.h */
    uint32_t variables;
    char **names;
    sgb_monomials monomials; /* exactly those that occur */

    size_t count; /* of polynomials, none of them zero */
    size_t *ends; /* of each polynomial's terms */
    sgb_term *terms;
    size_t term_count, term_capacity, end_capacity;
    struct sgb_rationals *rationals; /* NULL until a term over Q is added */
} sgb_system;

/* A system without polynomials. It copies the names; NULL names them x1, x2, ... */
sgb_status sgb_system_init(sgb_context *context, sgb_system *system, const sgb_field *field,
                           uint32_t variables, const char *const *names);

/* The same, with the field and the variables of `model`. */
sgb_status sgb_system_init_like(sgb_context *context, sgb_system *system, const sgb_system *model);
void sgb_system_clear(sgb_system *system);

/* Adds a term to the polynomial under construction, which does not have that monomial yet.
 * A zero coefficient adds nothing. */
sgb_status sgb_system_add_term(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                               sgb_residue coefficient);

/* The same, for a monomial already in system->monomials and a coefficient that is not zero. */
sgb_status sgb_system_push_term(sgb_context *context, sgb_system *system, sgb_term term);

/* Ends the polynomial under construction, and drops it if it is zero. */
sgb_status sgb_system_end_polynomial(sgb_context *context, sgb_system *system);

static inline sgb_polynomial sgb_system_at(const sgb_system *system, size_t index)
{
    const size_t begin = index > 0 ? system->ends[index - 1] : 0;
    return (sgb_polynomial){system->terms + begin, system->ends[index] - begin};
}

/* Of a polynomial whose terms are in decreasing order, as those of a basis are. */
static inline sgb_monomial sgb_leading_monomial(const sgb_system *basis, size_t index)
{
    return sgb_monomials_at(&basis->monomials, sgb_system_at(basis, index).terms[0].monomial);
}

/* Whether some exponent is negative. */
bool sgb_system_is_laurent(const sgb_system *system);

/* The value of a monomial at a point. A variable with a negative exponent is not zero there. */
sgb_residue sgb_monomial_value(sgb_monomial monomial, const sgb_residue *point,
                               const sgb_field *field);

/* Substitution: whether every polynomial is defined and zero at the point. */
sgb_status sgb_system_vanishes_at(sgb_context *context, const sgb_system *system,
                                  const sgb_residue *point, bool *vanishes);

#endif
