/* The polynomials of a computation, each as a rule: a leading monomial and the tail that it equals
 * modulo the ideal. Some of the rules form the basis, and only those reduce. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_RULES_H
#define SGB_GROEBNER_CLASSICAL_RULES_RULES_H

#include "groebner/classical/rules/divisors.h"
#include "linalg/matrix.h"
#include "semigroup/order.h"
#include "system/system.h"

/* Monomials in increasing order. The rules that come from one dense matrix share them, so symbolic
 * preprocessing multiplies them once for all those rules. */
typedef struct sgb_tail_pattern {
    uint32_t *monomials;
    uint32_t count;
    int64_t total_degree; /* the largest */
} sgb_tail_pattern;

typedef struct sgb_rule {
    uint32_t pattern, length; /* the tail has the first `length` monomials of this pattern */
    void *coefficients;       /* a row of that length, in which a few may be zero */
    bool redundant;           /* it was in the basis, until a divisor of its lead joined */
} sgb_rule;

typedef struct sgb_rules {
    sgb_runtime *runtime;
    sgb_context *context;
    uint32_t variables;
    sgb_order order;        /* a view */
    const int32_t *weights; /* the grading: the order's first form if positive, else NULL */

    sgb_monomials monomials;

    /* A monomial's key packs its exponents into one word. Keys add, and they tell apart the
     * monomials of total degree below `key_bound`, which is 0 if there are too many variables. */
    uint64_t *keys;
    uint32_t key_bits;
    int64_t key_bound;

    sgb_tail_pattern *patterns;
    sgb_rule *at;
    uint32_t *leads; /* of each rule */
    uint32_t count, pattern_count;
    size_t key_capacity, pattern_capacity, capacity, lead_capacity;

    sgb_numbers basis;     /* in the order of joining; no lead divides another */
    sgb_divisors divisors; /* the leads of the basis, and of `stale` redundant rules */
    size_t stale;
} sgb_rules;

/* Rule i is polynomial i of the system, and the basis is empty. A NULL order is grevlex. */
sgb_status sgb_rules_init(sgb_runtime *runtime, sgb_rules *rules, const sgb_system *system,
                          const sgb_order *order);
void sgb_rules_clear(sgb_rules *rules);

/* Valid until a rule is added. */
static inline sgb_monomial sgb_rule_lead(const sgb_rules *rules, uint32_t rule)
{
    return sgb_monomials_at(&rules->monomials, rules->leads[rule]);
}

/* The degree in the grading, or SGB_DEGREE_CEILING if it is that large. */
#define SGB_DEGREE_CEILING (INT64_C(1) << 61)
int64_t sgb_rules_degree(const sgb_rules *rules, sgb_monomial monomial);
uint64_t sgb_rules_key(const sgb_rules *rules, sgb_monomial monomial);

/* What the input looks like. Each is for rules that have just been initialised. */
bool sgb_rules_are_homogeneous(const sgb_rules *rules);
bool sgb_rules_are_binomials(const sgb_rules *rules);

/* Whether each lead has the top degree of its polynomial, and so will every later one. */
bool sgb_rules_are_graded(const sgb_rules *rules);

/* Allocates the numbers of a set's monomials from the largest down, and each one's place there. */
sgb_status sgb_rules_sort(const sgb_rules *rules, const sgb_monomials *set, uint32_t **sorted,
                          uint32_t **positions);

/* The part of sgb_rules_init that makes the rules. */
sgb_status sgb_rules_load(sgb_rules *rules, const sgb_system *system);

/* Adds one rule for each row of `tails`. Row i is the tail of monomial leads[i] of `set`, and its
 * column j stands for monomial columns[j]. Both lists decrease. The rules are numbered from the
 * last row up, so by increasing lead. */
sgb_status sgb_rules_add(sgb_rules *rules, const sgb_monomials *set, const uint32_t *leads,
                         const uint32_t *columns, sgb_matrix tails);

/* Frees the tail of a rule that will not be used again. */
void sgb_rules_discard(sgb_rules *rules, uint32_t rule);

/* Puts a rule in the basis, where no lead divides its own. */
sgb_status sgb_rules_admit(sgb_rules *rules, uint32_t rule);

/* Makes a minimal basis of rules that are a Groebner basis already. */
sgb_status sgb_rules_admit_all(sgb_rules *rules);

/* The rule of the basis that should reduce the monomial, or SGB_ABSENT. */
uint32_t sgb_rules_reducer(sgb_rules *rules, sgb_monomial monomial);

#endif
