/* The outline lists the ring, the dimension and the monomial map; which normal forms are zero; the
 * names; and the monomials of each polynomial. Those are numbered by their first occurrence, and
 * spelled out there, so the outline does not depend on how an algorithm stored them. */
#include "rational/basis/outline.h"

#include <string.h>

#include "base/memory.h"
#include "system/rational.h"

/* The first failure sets `status`, and later words are dropped. */
typedef struct writer {
    sgb_context *context;
    uint32_t *words;
    size_t count, capacity;
    sgb_status status;
} writer;

static void writer_clear(writer *out)
{
    sgb_free(out->words);
}

static void put(writer *out, size_t word)
{
    if (out->status == SGB_OK) {
        out->status = SGB_GROW(out->context, &out->words, &out->capacity, out->count + 1);
    }
    if (out->status == SGB_OK) {
        out->words[out->count++] = (uint32_t)word;
    }
}

static void put_monomial(writer *out, sgb_monomial monomial)
{
    put(out, monomial.count);
    for (size_t i = 0; i < monomial.count; i++) {
        put(out, monomial.factors[i].variable);
        put(out, (uint32_t)monomial.factors[i].exponent);
    }
}

static void put_names(writer *out, const sgb_system *system)
{
    size_t bytes = 0;
    for (uint32_t v = 0; v < system->variables; v++) {
        bytes += strlen(system->names[v]) + 1;
    }
    put(out, system->variables);
    put(out, bytes);
    for (uint32_t v = 0; v < system->variables; v++) {
        for (const char *c = system->names[v]; *c != '\0'; c++) {
            put(out, (unsigned char)*c);
        }
        put(out, 0);
    }
}

static sgb_polynomial terms_of(const sgb_system *system, size_t index, bool leading_only)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    return (sgb_polynomial){f.terms, leading_only ? 1 : f.count};
}

static sgb_status put_polynomials(writer *out, const sgb_system *system, bool leading_only)
{
    SGB_SCRATCH uint32_t *numbers = NULL; /* plus 1 */
    SGB_TRY(SGB_NEW(out->context, &numbers, system->monomials.count));
    uint32_t seen = 0;
    put(out, system->count);
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = terms_of(system, i, leading_only);
        put(out, f.count);
        for (const sgb_term *term = f.terms; term < f.terms + f.count; term++) {
            const bool is_new = numbers[term->monomial] == 0;
            numbers[term->monomial] = is_new ? ++seen : numbers[term->monomial];
            put(out, numbers[term->monomial] - 1);
            if (is_new) {
                put_monomial(out, sgb_monomials_at(&system->monomials, term->monomial));
            }
        }
    }
    return out->status;
}

sgb_status sgb_image_of_basis(sgb_context *context, sgb_image *image, const sgb_basis *basis,
                              const sgb_normal_forms *forms, bool leading_only)
{
    SGB_SCOPED(writer) out = {.context = context};
    put(&out, basis->ring);
    put(&out, basis->complete);
    put(&out, basis->has_dimension);
    put(&out, basis->has_dimension ? (uint32_t)basis->dimension : 0);
    put(&out, basis->monomial_map.count);
    for (uint32_t i = 0; i < basis->monomial_map.count; i++) {
        put_monomial(&out, sgb_monomials_at(&basis->monomial_map, i));
    }
    if (forms != NULL) {
        put(&out, forms->count);
        for (size_t i = 0; i < forms->count; i++) {
            put(&out, forms->is_zero[i]);
        }
    }
    const sgb_system *system = forms != NULL ? &forms->nonzero : &basis->polynomials;
    put_names(&out, system);
    SGB_TRY(put_polynomials(&out, system, leading_only));
    SGB_TRY(sgb_image_reserve(context, image, out.count,
                              leading_only ? system->count : system->term_count));
    memcpy(image->outline, out.words, out.count * sizeof *out.words);
    uint32_t *value = image->values;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = terms_of(system, i, leading_only);
        for (size_t k = 0; k < f.count; k++) {
            *value++ = (uint32_t)f.terms[k].coefficient;
        }
    }
    return SGB_OK;
}

static sgb_status take_monomial(sgb_context *context, const uint32_t **at, sgb_monomials *set)
{
    const size_t count = *(*at)++;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, count));
    for (size_t i = 0; i < count; i++, *at += 2) {
        factors[i] = (sgb_factor){(*at)[0], (int32_t)(*at)[1]};
    }
    return sgb_monomials_insert(context, set, (sgb_monomial){factors, count}, &(uint32_t){0});
}

static sgb_status take_ring(sgb_context *context, const uint32_t **at, sgb_system *system)
{
    const uint32_t variables = *(*at)++;
    const size_t bytes = *(*at)++;
    SGB_SCRATCH char *spelling = NULL;
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &spelling, bytes));
    SGB_TRY(SGB_NEW(context, &names, variables));
    for (size_t i = 0, v = 0; i < bytes; i++) {
        spelling[i] = (char)*(*at)++;
        if (i == 0 || spelling[i - 1] == '\0') {
            names[v++] = spelling + i;
        }
    }
    return sgb_system_init(context, system, SGB_GF(0), variables, names);
}

static sgb_status take_polynomials(sgb_context *context, const uint32_t *at, sgb_system *system,
                                   const sgb_lifted *lifted)
{
    SGB_SCOPED(sgb_monomials) monomials = {0};
    SGB_SCOPED(fmpq) value = {0, 1};
    size_t next = 0;
    for (size_t count = *at++; count > 0; count--) {
        for (size_t terms = *at++; terms > 0; terms--) {
            const uint32_t number = *at++;
            if (number >= monomials.count) {
                SGB_TRY(take_monomial(context, &at, &monomials));
            }
            sgb_lifted_value(&value, lifted, next++);
            SGB_TRY(sgb_system_add_rational(context, system, sgb_monomials_at(&monomials, number),
                                            &value));
            SGB_TRY(sgb_poll(context));
        }
        SGB_TRY(sgb_system_end_polynomial(context, system));
    }
    if (system->term_count != lifted->count) {
        return sgb_fail(context, SGB_FAILED, "a coefficient that is not zero was lifted to zero");
    }
    return SGB_OK;
}

sgb_status sgb_basis_of_lifted(sgb_context *context, sgb_basis *basis, sgb_normal_forms *forms,
                               const sgb_lifted *lifted)
{
    const uint32_t *at = lifted->outline;
    *basis = (sgb_basis){.ring = (sgb_ring)at[0],
                         .complete = at[1] != 0,
                         .has_dimension = at[2] != 0,
                         .dimension = (int32_t)at[3]};
    at += 4;
    for (size_t count = *at++; count > 0; count--) {
        SGB_TRY(take_monomial(context, &at, &basis->monomial_map));
    }
    if (forms != NULL) {
        *forms = (sgb_normal_forms){.count = *at++};
        SGB_TRY(SGB_NEW(context, &forms->is_zero, forms->count));
        for (size_t i = 0; i < forms->count; i++) {
            forms->is_zero[i] = *at++ != 0;
        }
    }
    sgb_system *system = forms != NULL ? &forms->nonzero : &basis->polynomials;
    SGB_TRY(take_ring(context, &at, system));
    return take_polynomials(context, at, system, lifted);
}
