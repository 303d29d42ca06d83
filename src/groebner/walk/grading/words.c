#include "groebner/walk/grading/words.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"

enum {
    /* One product and its look-up, in multiply-adds: about a cache miss. */
    PRODUCT_COST = 900,
    /* A layer of this many products takes some hundreds of megabytes. */
    MOST_PRODUCTS = 1 << 24,
    WORDS_PER_POLL = 1 << 10,
};

typedef struct sgb_word {
    uint64_t hash;     /* of the product */
    uint32_t spelling; /* a hash of the word, additive too */
    uint32_t prefix;   /* the word without its last letter, in the layer before */
    uint32_t last;
} word;

typedef struct sgb_word_layer layer;

void sgb_words_clear(sgb_words *words)
{
    for (uint32_t d = 0; d <= words->degree; d++) {
        sgb_free(words->layers[d].words);
        sgb_free(words->layers[d].slots);
    }
    sgb_free(words->relations);
    *words = (sgb_words){0};
}

/* The slot that holds the product, or the empty one where it belongs. */
static uint32_t *find_slot(const layer *own, uint64_t hash)
{
    size_t slot = (size_t)(hash >> 32) * own->slot_count >> 32;
    while (own->slots[slot] != 0 && own->words[own->slots[slot] - 1].hash != hash) {
        slot = slot + 1 < own->slot_count ? slot + 1 : 0;
    }
    return &own->slots[slot];
}

static sgb_status layer_init(sgb_context *context, layer *own, size_t products)
{
    own->slot_count = 2 * products + 1;
    SGB_TRY(SGB_NEW(context, &own->words, products));
    return SGB_NEW(context, &own->slots, own->slot_count);
}

sgb_status sgb_words_init(sgb_context *context, sgb_words *words, const sgb_monomials *support)
{
    *words = (sgb_words){.support = support};
    SGB_TRY(layer_init(context, &words->layers[0], 1));
    *find_slot(&words->layers[0], 0) = 1;
    words->layers[0].count = 1;
    return SGB_OK;
}

static size_t count_products(const sgb_words *words)
{
    const layer *top = &words->layers[words->degree];
    size_t products = 0;
    for (size_t w = 0; w < top->count; w++) {
        products += words->support->count - top->words[w].last;
    }
    return products;
}

double sgb_words_next_cost(const sgb_words *words)
{
    const size_t products = count_products(words);
    return words->degree < SGB_MAX_SPARSE_DEGREE && products <= MOST_PRODUCTS
               ? (double)products * PRODUCT_COST
               : INFINITY;
}

static uint32_t spelling_of(uint32_t letter)
{
    return (uint32_t)sgb_mix((uint64_t)letter + 1);
}

static void spell(uint32_t *letters, const sgb_words *words, word own)
{
    for (uint32_t d = words->degree; d > 0; own = words->layers[--d].words[own.prefix]) {
        letters[d - 1] = own.last;
    }
}

/* Whether every shorter part of a word is the first word of its product. */
static bool is_minimal(const sgb_words *words, word own)
{
    const layer *below = &words->layers[words->degree - 1];
    word rest = below->words[own.prefix];
    for (uint32_t d = words->degree - 1; d > 0; rest = words->layers[--d].words[rest.prefix]) {
        const uint32_t part = *find_slot(below, own.hash - words->support->entries[rest.last].hash);
        if (part == 0 || below->words[part - 1].spelling != own.spelling - spelling_of(rest.last)) {
            return false;
        }
    }
    return true;
}

/* Two words of one product are related in lower degrees if a chain of its words joins them, each
 * sharing a letter with the next. `queue` has room for the support. */
static bool are_joined(const sgb_words *words, uint64_t hash, uint32_t from, uint32_t to,
                       uint32_t *queue)
{
    const struct sgb_monomial_entry *letters = words->support->entries;
    const layer *top = &words->layers[words->degree];
    size_t count = 1;
    queue[0] = from;
    for (uint32_t g = 0; g < words->support->count; g++) {
        if (g != from && *find_slot(top - 1, hash - letters[g].hash) != 0) {
            queue[count++] = g;
        }
    }
    for (size_t done = 0, reached = 1; done < reached; done++) {
        if (queue[done] == to) {
            return true;
        }
        for (size_t i = reached; i < count; i++) {
            const uint32_t g = queue[i];
            if (*find_slot(top - 2, hash - letters[queue[done]].hash - letters[g].hash) != 0) {
                queue[i] = queue[reached];
                queue[reached++] = g;
            }
        }
    }
    return false;
}

static sgb_status have_one_product(sgb_context *context, const sgb_words *words,
                                   const uint32_t *letters, bool *equal)
{
    size_t room = 0;
    for (uint32_t i = 0; i < 2 * words->degree; i++) {
        room += sgb_monomials_at(words->support, letters[i]).count;
    }
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, 2 * room));
    sgb_monomial quotient = {0};
    for (uint32_t i = 0; i < 2 * words->degree && quotient.count != SIZE_MAX; i++) {
        sgb_factor *next = factors + i % 2 * room;
        quotient.count =
            sgb_monomial_multiply(next, quotient, sgb_monomials_at(words->support, letters[i]),
                                  i < words->degree ? 1 : -1);
        quotient.factors = next;
    }
    *equal = quotient.count == 0;
    return SGB_OK;
}

static sgb_status relate(sgb_context *context, sgb_words *words, word first, word second,
                         uint32_t *queue)
{
    if (words->degree < 2 || !is_minimal(words, second) ||
        are_joined(words, first.hash, first.last, second.last, queue)) {
        return SGB_OK;
    }
    const size_t length = 2 * (size_t)words->degree;
    SGB_TRY(SGB_GROW(context, &words->relations, &words->relation_capacity,
                     (words->relation_count + 1) * length));
    uint32_t *letters = words->relations + words->relation_count * length;
    spell(letters, words, first);
    spell(letters + words->degree, words, second);
    bool equal = false;
    SGB_TRY(have_one_product(context, words, letters, &equal));
    words->relation_count += equal;
    return SGB_OK;
}

/* Words are met in lexicographic order. Every part of a first word is then a first word, so it is
 * enough to extend those. */
sgb_status sgb_words_advance(sgb_context *context, sgb_words *words, bool find_relations)
{
    const sgb_monomials *support = words->support;
    const size_t products = count_products(words);
    const layer *below = &words->layers[words->degree++];
    layer *own = &words->layers[words->degree];
    SGB_SCRATCH uint32_t *queue = NULL;
    SGB_TRY(SGB_NEW(context, &queue, support->count));
    SGB_TRY(layer_init(context, own, products));
    words->relation_count = 0;
    for (uint32_t w = 0; w < below->count; w++) {
        const word prefix = below->words[w];
        if (w % WORDS_PER_POLL == 0) {
            SGB_TRY(sgb_poll(context));
        }
        for (uint32_t g = prefix.last; g < support->count; g++) {
            const word next = {prefix.hash + support->entries[g].hash,
                               prefix.spelling + spelling_of(g), w, g};
            uint32_t *slot = find_slot(own, next.hash);
            if (*slot == 0) {
                own->words[own->count++] = next;
                *slot = (uint32_t)own->count;
            } else if (find_relations) {
                SGB_TRY(relate(context, words, own->words[*slot - 1], next, queue));
            }
        }
    }
    return SGB_OK;
}
