#include "system/embedding.h"

#include <string.h>

#include "base/memory.h"
#include "semigroup/weights.h"
#include "system/rational.h"
#include "system/read.h"
#include "system/write.h"

/* A polynomial of degree d in a user's support moves d times as far as the support does. Degrees
 * are tried up to this one, which no Macaulay matrix in several variables reaches. */
enum {
    MAX_TRANSLATED_DEGREE = 64
};

static const sgb_monomial one = {0};

/* Fails with a message that has the monomial between its two parts. */
static sgb_status refuse(sgb_context *context, const sgb_system *system, const char *before,
                         sgb_monomial monomial, const char *after)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_write_monomial(&text, monomial, system->names);
    SGB_TRY(text.status);
    return sgb_fail(context, SGB_BAD_INPUT, "%s %.200s%s", before, text.data, after);
}

sgb_status sgb_append_quotient(sgb_context *context, sgb_system *quotients,
                               const sgb_system *system, size_t index, sgb_monomial divisor,
                               int32_t power)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    for (size_t i = 0; i < f.count; i++) {
        sgb_term term = f.terms[i];
        SGB_TRY(sgb_monomials_insert_product(context, &quotients->monomials,
                                             sgb_monomials_at(&system->monomials, term.monomial),
                                             divisor, -power, &term.monomial));
        SGB_TRY(sgb_system_push_like(context, quotients, system, term));
    }
    SGB_TRY(sgb_system_end_polynomial(context, quotients));
    return sgb_poll(context);
}

sgb_status sgb_append_system(sgb_context *context, sgb_system *target, const sgb_system *system)
{
    for (size_t i = 0; i < system->count; i++) {
        SGB_TRY(sgb_append_quotient(context, target, system, i, (sgb_monomial){0}, 1));
    }
    return SGB_OK;
}

/* Writes the least exponent that a or b has of each variable, and returns how many are not zero. */
static size_t gcd(sgb_factor *factors, sgb_monomial a, sgb_monomial b)
{
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        const uint32_t in_a = i < a.count ? a.factors[i].variable : UINT32_MAX;
        const uint32_t in_b = j < b.count ? b.factors[j].variable : UINT32_MAX;
        const int32_t of_a = in_a <= in_b ? a.factors[i++].exponent : 0;
        const int32_t of_b = in_b <= in_a ? b.factors[j++].exponent : 0;
        if (SGB_MIN(of_a, of_b) != 0) {
            factors[count++] = (sgb_factor){SGB_MIN(in_a, in_b), SGB_MIN(of_a, of_b)};
        }
    }
    return count;
}

sgb_status sgb_clear_denominators(sgb_context *context, sgb_system *cleared,
                                  const sgb_system *system)
{
    SGB_TRY(sgb_system_init_like(context, cleared, system));
    SGB_SCRATCH sgb_factor *space = NULL;
    SGB_TRY(SGB_NEW(context, &space, 2 * (size_t)system->variables));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        sgb_monomial divisor = sgb_monomials_at(&system->monomials, f.terms[0].monomial);
        for (size_t j = 1; j < f.count; j++) {
            sgb_factor *factors = space + j % 2 * system->variables;
            const sgb_monomial next = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
            divisor = (sgb_monomial){factors, gcd(factors, divisor, next)};
        }
        SGB_TRY(sgb_append_quotient(context, cleared, system, i, divisor, 1));
    }
    return SGB_OK;
}

/* Makes M out of 1 and monomials / vertex, and finds its semigroup. */
static sgb_status set_support(sgb_context *context, sgb_embedding *embedding,
                              const sgb_monomials *monomials, sgb_monomial vertex)
{
    sgb_monomials *support = &embedding->support;
    uint32_t number = 0;
    SGB_TRY(sgb_monomials_insert(context, support, one, &number));
    for (uint32_t i = 0; i < monomials->count; i++) {
        SGB_TRY(sgb_monomials_insert_product(context, support, sgb_monomials_at(monomials, i),
                                             vertex, -1, &number));
        const sgb_monomial monomial = sgb_monomials_at(support, number);
        if (sgb_order_compare(&embedding->order, monomial, one) < 0) {
            return refuse(context, embedding->system, "the ordering is not admissible: it puts",
                          monomial, " below 1");
        }
    }
    return sgb_semigroup_init(context, &embedding->semigroup, embedding->system->variables, support,
                              &embedding->order);
}

static sgb_status embed_in_simplex(sgb_context *context, sgb_embedding *embedding)
{
    if (embedding->torus) {
        SGB_TRY(sgb_clear_denominators(context, &embedding->translate, embedding->system));
        embedding->system = &embedding->translate;
    }
    SGB_SCOPED(sgb_semigroup) ring = {0};
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &ring, embedding->system->variables));
    return set_support(context, embedding, &ring.generators, one);
}

static sgb_status embed_in_own_support(sgb_context *context, sgb_embedding *embedding)
{
    const sgb_system *system = embedding->system;
    const sgb_monomial vertex =
        embedding->torus ? sgb_order_least(&embedding->order, &system->monomials) : one;
    if (vertex.count > 0) {
        SGB_TRY(sgb_system_init_like(context, &embedding->translate, system));
        for (size_t i = 0; i < system->count; i++) {
            SGB_TRY(sgb_append_quotient(context, &embedding->translate, system, i, vertex, 1));
        }
        embedding->system = &embedding->translate;
    }
    return set_support(context, embedding, &system->monomials, vertex);
}

/* Finds a monomial of polynomial `index` that vertex^-power does not move into the semigroup. */
static sgb_status find_outsider(sgb_context *context, const sgb_embedding *embedding, size_t index,
                                sgb_monomial vertex, int32_t power, uint32_t *outsider)
{
    SGB_SCOPED(sgb_system) moved = {0};
    SGB_TRY(sgb_append_quotient(context, &moved, embedding->system, index, vertex, power));
    SGB_TRY(
        sgb_semigroup_find_outsider(context, &embedding->semigroup, &moved.monomials, outsider));
    if (*outsider != SGB_ABSENT) {
        *outsider = sgb_system_at(embedding->system, index).terms[*outsider].monomial;
    }
    return SGB_OK;
}

/* Divides each polynomial by the least power of the vertex that brings it into the semigroup. */
static sgb_status follow_support(sgb_context *context, sgb_embedding *embedding,
                                 sgb_monomial vertex)
{
    const sgb_system *system = embedding->system;
    const int32_t max_power = vertex.count > 0 ? MAX_TRANSLATED_DEGREE : 1;
    SGB_TRY(sgb_system_init_like(context, &embedding->translate, system));
    for (size_t i = 0; i < system->count; i++) {
        int32_t power = 0;
        uint32_t outsider = 0;
        while (outsider != SGB_ABSENT && power < max_power) {
            SGB_TRY(find_outsider(context, embedding, i, vertex, ++power, &outsider));
        }
        if (outsider != SGB_ABSENT) {
            return refuse(context, system, "the support does not generate the system's monomial",
                          sgb_monomials_at(&system->monomials, outsider), "");
        }
        SGB_TRY(sgb_append_quotient(context, &embedding->translate, system, i, vertex, power));
    }
    embedding->system = &embedding->translate;
    return SGB_OK;
}

static sgb_status embed_in_given_support(sgb_context *context, sgb_embedding *embedding,
                                         const char *path)
{
    SGB_SCOPED(sgb_monomials) given = {0};
    SGB_TRY(sgb_support_read_file(context, &given, embedding->system, path));
    if (!embedding->torus && sgb_monomials_are_laurent(&given)) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "%s: a support with negative exponents needs --torus", path);
    }
    const sgb_monomial vertex = embedding->torus ? sgb_order_least(&embedding->order, &given) : one;
    SGB_TRY(set_support(context, embedding, &given, vertex));
    return follow_support(context, embedding, vertex);
}

sgb_status sgb_embedding_init(sgb_context *context, sgb_embedding *embedding,
                              const sgb_system *system, const sgb_embedding_options *options)
{
    *embedding = (sgb_embedding){
        .system = system,
        .torus = options->torus || sgb_system_is_laurent(system),
    };
    SGB_TRY(sgb_order_copy(context, &embedding->order, &options->order, system->variables));
    if (options->simplex) {
        return embed_in_simplex(context, embedding);
    }
    if (options->support_file != NULL) {
        return embed_in_given_support(context, embedding, options->support_file);
    }
    return embed_in_own_support(context, embedding);
}

void sgb_embedding_clear(sgb_embedding *embedding)
{
    sgb_order_clear(&embedding->order);
    sgb_monomials_clear(&embedding->support);
    sgb_semigroup_clear(&embedding->semigroup);
    sgb_system_clear(&embedding->translate);
    *embedding = (sgb_embedding){0};
}
