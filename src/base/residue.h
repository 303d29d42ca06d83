/* Fields, as the layers above the kernels make, compare and spell them, and draw from them.
 * kernels/residue.h has their arithmetic. */
#ifndef SGB_BASE_RESIDUE_H
#define SGB_BASE_RESIDUE_H

#include "base/random.h"
#include "kernels/residue.h"

/* GF(p) on the best kernels, or Q for 0. */
sgb_field sgb_prime_field(uint64_t prime);

/* A pointer to that field, which lasts to the end of the enclosing block. */
#define SGB_GF(prime) ((const sgb_field[]){sgb_prime_field(prime)})

static inline bool sgb_field_is_rational(const sgb_field *field)
{
    return field->prime == 0;
}

static inline bool sgb_field_is_extension(const sgb_field *field)
{
    return field->modulus != 0;
}

/* Whether their residues mean the same, whatever their kernels. */
static inline bool sgb_fields_agree(const sgb_field *a, const sgb_field *b)
{
    return a->prime == b->prime && a->modulus == b->modulus;
}

/* A word, drawn so that its remainder by `bound` is uniform. For a bound below 2^32 any word will
 * do, with a bias below 2^-32. */
static inline uint64_t sgb_random_for(sgb_random *random, uint64_t bound)
{
    uint64_t word = sgb_random_next(random);
    while (bound > UINT32_MAX && word - word % bound > UINT64_MAX - (bound - 1)) {
        word = sgb_random_next(random);
    }
    return word;
}

/* A uniform element, and a uniform element other than 0. */
static inline sgb_residue sgb_field_random(const sgb_field *field, sgb_random *random)
{
    const uint64_t word = sgb_random_for(random, field->size);
    return sgb_field_is_extension(field) ? word & (field->size - 1) : sgb_field_of(field, word);
}

static inline sgb_residue sgb_field_random_unit(const sgb_field *field, sgb_random *random)
{
    return 1 + sgb_random_for(random, field->size - 1) % (field->size - 1);
}

/* A short text, by value. */
typedef struct sgb_spelling {
    char text[(SGB_MAX_EXTENSION_DEGREE + 2) * (SGB_MAX_SYMBOL_BYTES + 3) + 16];
} sgb_spelling;

/* Such as 65520, or a^7+a+1. It also spells a modulus. */
sgb_spelling sgb_spell_residue(const sgb_field *field, sgb_residue value);

/* As on the second line of a file: 0, 65521 or GF(2)[a]/(a^2+a+1). */
sgb_spelling sgb_spell_field(const sgb_field *field);

/* As in a sentence: Q, GF(65521) or GF(2^8). */
sgb_spelling sgb_name_field(const sgb_field *field);

/* The least generator of the units, of which there are field->size - 1. */
sgb_residue sgb_field_primitive(const sgb_field *field);

#endif
