#include "groebner/classical/rules/divisors.h"

#include <string.h>

#include "base/memory.h"

enum {
    SETS_PER_CHUNK = 512, /* 16 KiB, shared among the classes */
    MAX_LEVELS = 64,
    CLASSES_PER_TEST = 8, /* how often a search looks whether any of a chunk is left */
};

sgb_divisors sgb_divisors_empty(uint32_t variables)
{
    const uint32_t classes = SGB_MIN(SGB_MAX(variables, 1), SGB_DIVISOR_CLASSES);
    return (sgb_divisors){variables, classes,
                          .levels = SGB_MIN(SETS_PER_CHUNK / classes, MAX_LEVELS)};
}

void sgb_divisors_clear(sgb_divisors *divisors)
{
    sgb_free(divisors->sets);
    sgb_free(divisors->entries);
    sgb_free(divisors->factors);
    *divisors = (sgb_divisors){0};
}

static size_t unused_set(const sgb_divisors *divisors)
{
    return (size_t)divisors->classes * divisors->levels;
}

static sgb_chunk_set *chunk_at(const sgb_divisors *divisors, size_t chunk)
{
    return divisors->sets + chunk * (unused_set(divisors) + 2);
}

/* Sets the monomial's set in each class, and returns the classes that it has. */
static uint64_t find_sets(const sgb_divisors *divisors, uint16_t *sets, sgb_monomial monomial)
{
    const uint32_t levels = divisors->levels;
    uint64_t present = 0;
    for (uint32_t c = 0; c < divisors->classes; c++) {
        sets[c] = (uint16_t)(c * levels);
    }
    for (size_t i = 0; i < monomial.count; i++) {
        const uint32_t c = monomial.factors[i].variable % SGB_DIVISOR_CLASSES;
        const uint32_t set = sets[c] + (uint32_t)monomial.factors[i].exponent;
        sets[c] = (uint16_t)SGB_MIN(set, (c + 1) * levels - 1);
        present |= UINT64_C(1) << c;
    }
    return present;
}

static sgb_status reserve(sgb_context *context, sgb_divisors *divisors, size_t factors)
{
    const size_t count = divisors->count, sets = unused_set(divisors) + 2;
    SGB_TRY(SGB_GROW(context, &divisors->entries, &divisors->entry_capacity, count + 1));
    SGB_TRY(SGB_GROW(context, &divisors->factors, &divisors->factor_capacity, factors));
    if (count % SGB_CHUNK_SIZE == 0) {
        const size_t chunk = count / SGB_CHUNK_SIZE;
        SGB_TRY(SGB_GROW(context, &divisors->sets, &divisors->set_capacity, (chunk + 1) * sets));
        memset(chunk_at(divisors, chunk), 0, sets * sizeof(sgb_chunk_set));
        memset(chunk_at(divisors, chunk) + unused_set(divisors), 0xff, sizeof(sgb_chunk_set));
    }
    return SGB_OK;
}

sgb_status sgb_divisors_insert(sgb_context *context, sgb_divisors *divisors, sgb_monomial monomial,
                               uint32_t label)
{
    const size_t place = divisors->count;
    const size_t begin = place > 0 ? divisors->entries[place - 1].end : 0;
    SGB_TRY(reserve(context, divisors, begin + monomial.count));
    divisors->entries[divisors->count++] =
        (struct sgb_divisor_entry){begin + monomial.count, label};
    uint64_t last = UINT64_MAX;
    for (size_t i = 0; i < monomial.count; i++) {
        divisors->factors[begin + i] = monomial.factors[i];
        divisors->largest = SGB_MAX(divisors->largest, monomial.factors[i].exponent);
        last = UINT64_C(1) << monomial.factors[i].variable % SGB_DIVISOR_CLASSES;
    }
    sgb_chunk_set *chunk = chunk_at(divisors, place / SGB_CHUNK_SIZE);
    const size_t word = place / 64 % SGB_CHUNK_WORDS;
    const uint64_t bit = UINT64_C(1) << place % 64;
    uint16_t sets[SGB_DIVISOR_CLASSES];
    for (uint64_t left = find_sets(divisors, sets, monomial); left != 0; left &= left - 1) {
        const uint32_t c = (uint32_t)__builtin_ctzll(left);
        for (uint32_t set = c * divisors->levels; set < sets[c]; set++) {
            chunk[set].words[word] |= bit;
        }
    }
    chunk[unused_set(divisors)].words[word] &= ~bit;
    chunk[unused_set(divisors) + 1].words[0] |= last;
    return SGB_OK;
}

void sgb_matches_start(sgb_matches *matches, const sgb_divisors *divisors,
                       sgb_divisibility relation, sgb_monomial monomial)
{
    /* The struct is large, and searches are many, so it is not zeroed. */
    matches->index = divisors;
    matches->monomial = monomial;
    matches->relation = relation;
    matches->present = find_sets(divisors, matches->sets, monomial);
    matches->capped = matches->bits = matches->word = 0;
    matches->is_exact = relation == SGB_DIVISORS && divisors->variables <= SGB_DIVISOR_CLASSES &&
                        (uint32_t)divisors->largest < divisors->levels;
}

void sgb_matches_skip(sgb_matches *matches, uint32_t label)
{
    const sgb_divisors *index = matches->index;
    for (size_t next = SGB_CHUNK_SIZE;
         next <= index->count && index->entries[next - 1].label <= label; next += SGB_CHUNK_SIZE) {
        matches->word += SGB_CHUNK_WORDS;
    }
}

static inline void unite(sgb_chunk_set *set, const sgb_chunk_set *other, uint64_t flip)
{
    for (size_t w = 0; w < SGB_CHUNK_WORDS; w++) {
        set->words[w] |= other->words[w] ^ flip;
    }
}

static inline bool is_full(const sgb_chunk_set *set)
{
    uint64_t all = UINT64_MAX;
    for (size_t w = 0; w < SGB_CHUNK_WORDS; w++) {
        all &= set->words[w];
    }
    return all == UINT64_MAX;
}

/* Each of these adds to `out` the monomials of a chunk that cannot be in the relation. */

static sgb_chunk_set rule_out_divisors(const sgb_matches *matches, const sgb_chunk_set *chunk,
                                       sgb_chunk_set out)
{
    const sgb_divisors *index = matches->index;
    const uint64_t lasts = chunk[unused_set(index) + 1].words[0];
    if ((lasts & matches->present) == 0 && lasts != UINT64_MAX) {
        unite(&out, &out, UINT64_MAX);
    }
    for (uint32_t end = index->classes; end > 0 && !is_full(&out);) {
        for (const uint32_t begin = end - SGB_MIN(end, CLASSES_PER_TEST); end > begin;) {
            unite(&out, &chunk[matches->sets[--end]], 0);
        }
    }
    return out;
}

static sgb_chunk_set rule_out_multiples(const sgb_matches *matches, const sgb_chunk_set *chunk,
                                        sgb_chunk_set out)
{
    for (uint64_t left = matches->present; left != 0; left &= left - 1) {
        unite(&out, &chunk[matches->sets[__builtin_ctzll(left)] - 1], UINT64_MAX);
    }
    return out;
}

static sgb_chunk_set rule_out_near(const sgb_matches *matches, const sgb_chunk_set *chunk,
                                   sgb_chunk_set out)
{
    const sgb_divisors *index = matches->index;
    sgb_chunk_set once = {0};
    for (uint32_t c = index->classes; c-- > 0 && !is_full(&out);) {
        const uint32_t set = matches->sets[c];
        const sgb_chunk_set *higher = &chunk[SGB_MIN(set + 1, (c + 1) * index->levels - 1)];
        for (size_t w = 0; w < SGB_CHUNK_WORDS; w++) {
            out.words[w] |= (once.words[w] & chunk[set].words[w]) | higher->words[w];
            once.words[w] |= chunk[set].words[w];
        }
    }
    return out;
}

static sgb_chunk_set rule_out_coprime(const sgb_matches *matches, const sgb_chunk_set *chunk,
                                      sgb_chunk_set out)
{
    const sgb_divisors *index = matches->index;
    sgb_chunk_set shared = {0};
    for (uint64_t left = matches->present; left != 0; left &= left - 1) {
        unite(&shared, &chunk[(size_t)__builtin_ctzll(left) * index->levels], 0);
    }
    unite(&out, &shared, UINT64_MAX);
    const bool classes_are_variables = index->variables <= SGB_DIVISOR_CLASSES;
    for (uint64_t left = classes_are_variables ? matches->capped : 0; left != 0; left &= left - 1) {
        unite(&out, &chunk[matches->sets[__builtin_ctzll(left)]], 0);
    }
    return out;
}

static sgb_chunk_set rule_out(const sgb_matches *matches, const sgb_chunk_set *chunk)
{
    const sgb_chunk_set unused = chunk[unused_set(matches->index)];
    switch (matches->relation) {
    case SGB_DIVISORS:
        return rule_out_divisors(matches, chunk, unused);
    case SGB_MULTIPLES:
        return rule_out_multiples(matches, chunk, unused);
    case SGB_NEAR_DIVISORS:
        return rule_out_near(matches, chunk, unused);
    default:
        return rule_out_coprime(matches, chunk, unused);
    }
}

static bool is_related(const sgb_matches *matches, sgb_monomial other)
{
    return matches->relation == SGB_DIVISORS    ? sgb_monomial_divides(other, matches->monomial)
           : matches->relation == SGB_MULTIPLES ? sgb_monomial_divides(matches->monomial, other)
                                                : true;
}

bool sgb_matches_next(sgb_matches *matches, uint32_t *label)
{
    const sgb_divisors *index = matches->index;
    do {
        while (matches->bits == 0) {
            if (64 * matches->word >= index->count) {
                return false;
            }
            if (matches->word % SGB_CHUNK_WORDS == 0) {
                matches->ruled_out =
                    rule_out(matches, chunk_at(index, matches->word / SGB_CHUNK_WORDS));
                if (is_full(&matches->ruled_out)) {
                    matches->word += SGB_CHUNK_WORDS;
                    continue;
                }
            }
            matches->bits = ~matches->ruled_out.words[matches->word++ % SGB_CHUNK_WORDS];
        }
        matches->place = 64 * (matches->word - 1) + (size_t)__builtin_ctzll(matches->bits);
        matches->bits &= matches->bits - 1;
    } while (!matches->is_exact && !is_related(matches, sgb_divisors_at(index, matches->place)));
    *label = index->entries[matches->place].label;
    return true;
}

bool sgb_divisors_any(const sgb_divisors *divisors, sgb_monomial monomial)
{
    sgb_matches matches;
    uint32_t label = 0;
    sgb_matches_start(&matches, divisors, SGB_DIVISORS, monomial);
    return sgb_matches_next(&matches, &label);
}

bool sgb_monomial_divides(sgb_monomial a, sgb_monomial b)
{
    for (size_t i = 0, j = 0; i < a.count; i++, j++) {
        while (j < b.count && b.factors[j].variable < a.factors[i].variable) {
            j++;
        }
        if (j == b.count || b.factors[j].variable != a.factors[i].variable ||
            b.factors[j].exponent < a.factors[i].exponent) {
            return false;
        }
    }
    return true;
}

sgb_monomial sgb_monomial_lcm(sgb_factor *factors, sgb_monomial a, sgb_monomial b)
{
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        const uint32_t in_a = i < a.count ? a.factors[i].variable : UINT32_MAX;
        const uint32_t in_b = j < b.count ? b.factors[j].variable : UINT32_MAX;
        const int32_t from_a = in_a <= in_b ? a.factors[i++].exponent : 0;
        const int32_t from_b = in_b <= in_a ? b.factors[j++].exponent : 0;
        factors[count++] = (sgb_factor){SGB_MIN(in_a, in_b), SGB_MAX(from_a, from_b)};
    }
    return (sgb_monomial){factors, count};
}

sgb_monomial sgb_monomial_colon(sgb_factor *factors, sgb_monomial a, sgb_monomial b)
{
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count; i++) {
        sgb_factor factor = a.factors[i];
        while (j < b.count && b.factors[j].variable < factor.variable) {
            j++;
        }
        if (j < b.count && b.factors[j].variable == factor.variable) {
            factor.exponent -= b.factors[j].exponent;
        }
        if (factor.exponent > 0) {
            factors[count++] = factor;
        }
    }
    return (sgb_monomial){factors, count};
}
