/* The signatures of F5. A multiple t f_i of a generator has the signature (t lead(f_i), i).
 *
 * They are kept on the polynomials' parts of top degree, and the lower parts are carried along. So
 * they hold until a row's top part vanishes and the rest does not: a degree fall. */
#ifndef SGB_GROEBNER_CLASSICAL_SIGNATURES_SIGNATURES_H
#define SGB_GROEBNER_CLASSICAL_SIGNATURES_SIGNATURES_H

#include "groebner/classical/rules/rules.h"

/* How signatures of one degree compare. */
typedef enum sgb_signature_order {
    SGB_GENERATOR_FIRST, /* Faugere's: a regular sequence has no reduction to zero */
    SGB_MONOMIAL_FIRST,  /* Schreyer's: it has a few, but far smaller matrices */
} sgb_signature_order;

/* A rule that is t f_generator + (terms of lower signature), or a syzygy. */
typedef struct sgb_signed_rule {
    uint32_t rule; /* SGB_ABSENT for a syzygy */
    uint32_t generator;
    uint32_t signature; /* t lead(f_generator), in `monomials` */
    uint32_t ratio;     /* signature / lead, likewise; it orders the multiples with one lead */
    uint32_t rank;      /* of the generator and the ratio among all; equal ones share it */
} sgb_signed_rule;

typedef struct sgb_signatures {
    sgb_rules *rules;
    sgb_signature_order order;
    sgb_monomials monomials;
    sgb_signed_rule *at;
    uint32_t count, generator_count, syzygy_count;
    size_t capacity;
    sgb_numbers own_rules; /* which are not in the basis, and go when the signatures do */

    sgb_numbers ranked;    /* the signed rules by increasing ratio, without the syzygies */
    uint32_t ranked_below; /* later ones are not in that list yet */

    sgb_divisors by_lead;
    sgb_divisors *by_signature; /* an index for each generator */
    size_t index_capacity;
    sgb_factor *factors; /* room for one monomial */

    int64_t degree; /* of the current pairs; every lower degree is done */

    /* A matrix takes up to this many rows. If that cuts a degree short, no signature above `last`
     * is in the matrix, and the degree is then done up to there. */
    size_t row_limit;
    bool is_cut_short;
    struct {
        uint32_t generator, signature;
    } last;

    /* The pairs that are left of this degree, in each of which the larger signature is the half's.
     * In a degree that goes on they have yet to pass the criteria, and may repeat. */
    sgb_numbers halves, partners;
    bool goes_on;
    struct sgb_signed_row *rows;
    size_t row_count, row_capacity;
} sgb_signatures;

sgb_status sgb_signatures_init(sgb_signatures *signatures, sgb_rules *rules,
                               sgb_signature_order order);
void sgb_signatures_clear(sgb_signatures *signatures);

/* Makes a rule of the current degree the next generator. No lead of the lower degrees, or of a
 * signed rule, divides its own. */
sgb_status sgb_signatures_add_generator(sgb_signatures *signatures, uint32_t rule);

/* Moves on, or if it was cut short stays, to the lowest degree that has a critical pair which no
 * criterion rejects, or to `ceiling` if that is lower, and lists the pairs of that degree. */
sgb_status sgb_signatures_advance(sgb_signatures *signatures, int64_t ceiling);

/* Adds a signed rule, or with SGB_ABSENT a syzygy. The first to have a generator is that generator,
 * and they come in order. */
sgb_status sgb_signatures_add(sgb_signatures *signatures, uint32_t rule, uint32_t generator,
                              uint32_t signature);

/* Of the leads of two signed rules. `factors` has room for it. */
sgb_monomial sgb_signatures_lcm(const sgb_signatures *signatures, sgb_factor *factors, uint32_t a,
                                uint32_t b);

/* The signature of the multiple of signed rule `index` that has this lead: in `factors`, which has
 * room for it; and its number. */
sgb_status sgb_signature_of(const sgb_signatures *signatures, sgb_monomial *signature,
                            sgb_factor *factors, uint32_t index, sgb_monomial lead);
sgb_status sgb_signature_number(sgb_signatures *signatures, uint32_t index, sgb_monomial lead,
                                uint32_t *number);

/* One thread's means to apply the criteria. */
typedef struct sgb_criteria {
    sgb_factor *factors; /* sgb_criteria_factors of them */
    uint64_t work;       /* so far, for the caller to count */
} sgb_criteria;

static inline size_t sgb_criteria_factors(const sgb_signatures *signatures)
{
    return 2 * ((size_t)signatures->rules->variables + 1);
}

/* Whether such a multiple passes the rewriting and F5 criteria. Safe on any thread. */
sgb_status sgb_signatures_admit(const sgb_signatures *signatures, sgb_criteria *criteria,
                                uint32_t index, sgb_monomial lead, bool *admissible);

/* Whether that multiple is above `last`. `factors` has room for a monomial. */
sgb_status sgb_signature_is_past_last(const sgb_signatures *signatures, sgb_factor *factors,
                                      uint32_t index, sgb_monomial lead, bool *past);

#endif
