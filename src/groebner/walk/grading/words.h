/* The monomials of a support's semigroup by sparse degree, and its relations of higher degree.
 *
 * A word is a sorted list of monomials of the support, and stands for their product. Only the first
 * word of each product is kept, as its hash: that is enough to count them, and some tens of times
 * faster than sgb_layers. A relation is checked exactly before it is reported. */
#ifndef SGB_GROEBNER_WALK_GRADING_WORDS_H
#define SGB_GROEBNER_WALK_GRADING_WORDS_H

#include "semigroup/monomials.h"

enum {
    SGB_MAX_SPARSE_DEGREE = 127
};

typedef struct sgb_words {
    const sgb_monomials *support;
    uint32_t degree;
    struct sgb_word_layer {
        struct sgb_word *words;
        uint32_t *slots; /* open addressing: a number plus 1, or 0 */
        size_t count, slot_count;
    } layers[SGB_MAX_SPARSE_DEGREE + 1];

    /* Pairs of words of the last degree with one product, `degree` numbers to a word. With the
     * relations of lower degree they generate all those of this one. */
    uint32_t *relations;
    size_t relation_count, relation_capacity;
} sgb_words;

/* Starts at degree 0. The support outlives the words. */
sgb_status sgb_words_init(sgb_context *context, sgb_words *words, const sgb_monomials *support);
void sgb_words_clear(sgb_words *words);

/* Lists the next degree, and if asked its relations. */
sgb_status sgb_words_advance(sgb_context *context, sgb_words *words, bool find_relations);

/* What that costs, in multiply-adds; infinite if it cannot be done. */
double sgb_words_next_cost(const sgb_words *words);

#endif
