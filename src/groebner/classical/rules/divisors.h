/* Divisibility among monomials: finding the divisors or the multiples of one among many.
 *
 * The index is sliced by bits. For each variable and exponent it has the set of the monomials that
 * exceed that exponent, so the divisors of a monomial are those in none of its sets. */
#ifndef SGB_GROEBNER_CLASSICAL_RULES_DIVISORS_H
#define SGB_GROEBNER_CLASSICAL_RULES_DIVISORS_H

#include "semigroup/monomials.h"

enum {
    SGB_DIVISOR_CLASSES = 64, /* more variables than this share sets, by their sums of exponents */
    SGB_CHUNK_WORDS = 4,      /* the monomials come in chunks, and a set has a bit for each */
    SGB_CHUNK_SIZE = 64 * SGB_CHUNK_WORDS,
};

typedef struct sgb_chunk_set {
    uint64_t words[SGB_CHUNK_WORDS];
} sgb_chunk_set;

/* Labelled monomials. Searches change nothing, so they are safe on any thread. */
typedef struct sgb_divisors {
    uint32_t variables, classes;
    uint32_t levels; /* sets for each class. The last is empty, and serves all higher exponents */
    int32_t largest; /* exponent */
    size_t count;

    /* For each chunk: the sets of each class, then the set of the places that are not in use, then
     * one whose first word has the classes of the monomials' last variables. */
    sgb_chunk_set *sets;
    struct sgb_divisor_entry {
        size_t end; /* of its factors */
        uint32_t label;
    } * entries;
    sgb_factor *factors;
    size_t set_capacity, entry_capacity, factor_capacity;
} sgb_divisors;

sgb_divisors sgb_divisors_empty(uint32_t variables);
void sgb_divisors_clear(sgb_divisors *divisors);

/* A monomial may be inserted under several labels. */
sgb_status sgb_divisors_insert(sgb_context *context, sgb_divisors *divisors, sgb_monomial monomial,
                               uint32_t label);

static inline sgb_monomial sgb_divisors_at(const sgb_divisors *divisors, size_t place)
{
    const size_t begin = place > 0 ? divisors->entries[place - 1].end : 0;
    return (sgb_monomial){divisors->factors + begin, divisors->entries[place].end - begin};
}

/* What a search lists. The last two list more than they say, for the caller to sift. */
typedef enum sgb_divisibility {
    SGB_DIVISORS,
    SGB_MULTIPLES,
    SGB_NEAR_DIVISORS, /* those that divide the monomial times one variable */
    SGB_NOT_COPRIME,
} sgb_divisibility;

/* A search in progress. It lists monomials in the order of their insertion. */
typedef struct sgb_matches {
    const sgb_divisors *index;
    sgb_monomial monomial;
    sgb_divisibility relation;
    bool is_exact;    /* the sets alone decide the relation */
    uint64_t present; /* the monomial's classes */
    uint64_t capped;  /* with SGB_NOT_COPRIME: leave out those that exceed it in these variables */
    uint16_t sets[SGB_DIVISOR_CLASSES]; /* the monomial's, in each class */
    size_t word;                        /* the next one to read, counted through all chunks */
    uint64_t bits;
    sgb_chunk_set ruled_out;
    size_t place; /* of the last match */
} sgb_matches;

void sgb_matches_start(sgb_matches *matches, const sgb_divisors *divisors,
                       sgb_divisibility relation, sgb_monomial monomial);

/* Lets a new search pass over labels up to this one, if the labels increase. It may list some. */
void sgb_matches_skip(sgb_matches *matches, uint32_t label);

/* Sets the label of the next match, if there is one. */
bool sgb_matches_next(sgb_matches *matches, uint32_t *label);

bool sgb_divisors_any(const sgb_divisors *divisors, sgb_monomial monomial);

bool sgb_monomial_divides(sgb_monomial a, sgb_monomial b);

/* Each writes its result into `factors`, which has room for it, and returns a view of that. */
sgb_monomial sgb_monomial_lcm(sgb_factor *factors, sgb_monomial a, sgb_monomial b);
sgb_monomial sgb_monomial_colon(sgb_factor *factors, sgb_monomial a, sgb_monomial b); /* a/gcd */

#endif
