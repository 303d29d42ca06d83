/* The critical pairs of the basis, under the criteria of Buchberger, and Gebauer and Moeller. */
#ifndef SGB_GROEBNER_CLASSICAL_PAIRS_H
#define SGB_GROEBNER_CLASSICAL_PAIRS_H

#include "groebner/classical/matrix/symbolic.h"

/* With SGB_ABSENT for `older`, a polynomial that waits to be reduced and to join the basis. */
typedef struct sgb_pair {
    uint32_t older, newer;
} sgb_pair;

/* The pairs whose leads' least common multiple has one degree. */
typedef struct sgb_pair_list {
    int64_t degree;
    sgb_pair *at;
    size_t count, capacity;
    /* The first ones have passed the chain criterion, and the smallest of those comes last. */
    size_t sifted;
} sgb_pair_list;

/* Initialise with the rules. */
typedef struct sgb_pairs {
    sgb_rules *rules;
    sgb_pair_list *lists; /* by decreasing degree; none is empty */
    size_t list_count, list_capacity;
} sgb_pairs;

void sgb_pairs_clear(sgb_pairs *pairs);

/* Makes every rule wait. */
sgb_status sgb_pairs_start(sgb_pairs *pairs);

/* Takes the rules from `first` on. Each joins the basis, or waits if its lead is reducible. */
sgb_status sgb_pairs_update(sgb_pairs *pairs, uint32_t first);

/* The lowest degree of a pair or a waiting polynomial, or INT64_MAX if none is left. */
int64_t sgb_pairs_lowest_degree(const sgb_pairs *pairs);

/* How many pairs and waiting polynomials have a degree in [low, high]. */
size_t sgb_pairs_count(const sgb_pairs *pairs, int64_t low, int64_t high);

/* Removes the pairs whose degree is in [low, high], and keeps the waiting polynomials. Sets
 * *needed, unless it is NULL, if the criteria would not have removed them all. */
sgb_status sgb_pairs_drop(sgb_pairs *pairs, int64_t low, int64_t high, bool *needed);

/* Moves pairs and waiting polynomials of this degree into an empty matrix, the smallest first,
 * until it has about `limit` rows. */
sgb_status sgb_pairs_select(sgb_pairs *pairs, sgb_symbolic *matrix, int64_t degree, size_t limit);

#endif
