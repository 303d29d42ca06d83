/* Buchberger's algorithm on binomials that are held as vectors: v stands for x^(v+) - x^(v-). So a
 * common factor of the two terms cancels as soon as it appears, which a general engine cannot do.
 * The result is a Groebner basis of an ideal between the input's and its saturation by all
 * variables, and that ideal is saturated by the variable that the ordering puts last. */
#ifndef SGB_QUOTIENT_TORIC_COMPLETION_H
#define SGB_QUOTIENT_TORIC_COMPLETION_H

#include "runtime/runtime.h"

/* Set the first four members and leave the rest zero. Every vector has weight 0. */
typedef struct sgb_completion {
    sgb_runtime *runtime;
    uint32_t variables;
    const int32_t *weights; /* positive */
    uint32_t last;          /* ties in weight go to reverse lex, starting from this variable */

    int32_t *vectors; /* a row each, with the leading term positive */
    struct sgb_binomial {
        uint64_t mask;     /* bit v mod 64 for each variable of the leading term */
        uint32_t next;     /* that has the same variables in its leading term, plus 1 */
        bool is_redundant; /* a later leading term divides this one */
    } * binomials;
    struct sgb_support_node *nodes;  /* a trie of the leading terms' variables */
    struct sgb_binomial_pair *pairs; /* a heap, by the weight of their lcm */
    size_t count, node_count, pair_count;
    size_t vector_capacity, capacity, node_capacity, pair_capacity;

    int32_t *current; /* scratch space, as are the next two */
    uint32_t *support;
    struct sgb_lead_colon *colons;
    size_t colon_capacity;
} sgb_completion;

sgb_status sgb_completion_add(sgb_completion *completion, const int32_t *vector);

/* Reduces pairs until none is left, which sets `done`, or until sgb_work_done reaches `limit`. */
sgb_status sgb_completion_advance(sgb_completion *completion, double limit, bool *done);
void sgb_completion_clear(sgb_completion *completion);

static inline int32_t *sgb_completion_at(const sgb_completion *completion, size_t index)
{
    return completion->vectors + index * completion->variables;
}

#endif
