/* The polynomials of a computation, each as a rule: a leading monomial and the tail that it equals
 * modulo the ideal. Some of the rules form the basis, and only those reduce. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_RULES_H
#define SGB_GROEBNER_CLASSICAL_RULES_RULES_H

#include "groebner/classical/rules/divisors.h"
#include "groebner/classical/rules/numbers.h"
#include "groebner/classical/rules/packing.h"
#include "kernels/bundle.h"
#include "runtime/runtime.h"

/* Monomials in increasing order. Rules with nearly the same terms share them, so their multiples by
 * one monomial share their columns, and form a dense block of a sparse matrix. */
typedef struct sgb_tail_pattern {
    uint32_t *monomials;
    uint32_t count;
    uint32_t users;
} sgb_tail_pattern;

typedef struct sgb_rule {
    uint32_t lead;            /* in the rules' monomials */
    uint32_t pattern, length; /* the tail has the first `length` monomials of this pattern */
    uint32_t replaced_by;     /* the rule whose lead put it out of the basis, or SGB_ABSENT */
    sgb_weight *weights;      /* the tail's coefficients, of which some may be zero */
} sgb_rule;

typedef struct sgb_rules {
    sgb_runtime *runtime;
    sgb_context *context;
    uint32_t variables;
    sgb_order order;        /* a view */
    const int32_t *grading; /* the order's first form if it is positive, else NULL */
    bool is_homogeneous;    /* the input is */

    sgb_monomials monomials;
    int32_t largest_exponent;

    /* The first `packed_count` of the monomials again, as matrices need them. */
    sgb_packing packing;
    uint64_t *packed;
    uint32_t packed_count;

    sgb_tail_pattern *patterns;
    sgb_rule *at;
    uint32_t count, pattern_count;
    size_t packed_capacity, pattern_capacity, capacity;

    /* The leads of the basis, none of which divides another, and those of `stale` rules that have
     * been replaced. The labels are the rules, and increase. */
    sgb_divisors leads;
    size_t stale;
} sgb_rules;

/* No rules yet. A NULL order is grevlex. */
void sgb_rules_init(sgb_runtime *runtime, sgb_rules *rules, uint32_t variables,
                    const sgb_order *order);
void sgb_rules_clear(sgb_rules *rules);

/* Valid until a rule is added. */
static inline sgb_monomial sgb_rule_lead(const sgb_rules *rules, uint32_t rule)
{
    return sgb_monomials_at(&rules->monomials, rules->at[rule].lead);
}

static inline bool sgb_rule_is_replaced(const sgb_rules *rules, uint32_t rule)
{
    return rules->at[rule].replaced_by != SGB_ABSENT;
}

static inline size_t sgb_basis_size(const sgb_rules *rules)
{
    return rules->leads.count - rules->stale;
}

/* The degree in the grading, or SGB_DEGREE_CEILING if it is that large. */
#define SGB_DEGREE_CEILING (INT64_C(1) << 61)
int64_t sgb_rules_degree(const sgb_rules *rules, sgb_monomial monomial);

bool sgb_rules_are_binomials(const sgb_rules *rules);

/* Whether each lead has the top degree of its polynomial, and so will every later one. */
bool sgb_rules_are_graded(const sgb_rules *rules);

/* Finds or adds a monomial. */
sgb_status sgb_rules_intern(sgb_rules *rules, sgb_monomial monomial, uint32_t *number);

/* Packs every monomial, with room for whatever the reduction of monomials of this degree meets. */
sgb_status sgb_rules_pack(sgb_rules *rules, int64_t degree);

/* Allocates the numbers of a set's monomials from the largest down, and each one's place there. */
sgb_status sgb_rules_sort(const sgb_rules *rules, const sgb_monomials *set, uint32_t **sorted,
                          uint32_t **positions);

/* Renumbers the rules from `first` on by increasing lead. */
void sgb_rules_order_by_lead(sgb_rules *rules, uint32_t first);

/* Frees the tail of a rule that will not be used again. */
void sgb_rules_discard(sgb_rules *rules, uint32_t rule);

/* Puts a rule in the basis, unless a lead there divides its own, and says whether it did. It is
 * later than every rule that has been in the basis. */
sgb_status sgb_rules_admit(sgb_rules *rules, uint32_t rule, bool *admitted);

/* Drops the leads of replaced rules from the index, once they are many. */
sgb_status sgb_rules_forget_stale(sgb_rules *rules);

/* Makes a minimal basis of rules that are a Groebner basis already. */
sgb_status sgb_rules_admit_all(sgb_rules *rules);

/* The rule of the basis that should reduce the monomial, or SGB_ABSENT. Safe on any thread. */
uint32_t sgb_rules_reducer(const sgb_rules *rules, sgb_monomial monomial);

#endif
