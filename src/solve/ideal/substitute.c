#include "solve/ideal/substitute.h"

#include "base/memory.h"

/* What becomes of a monomial of the source. */
typedef struct image {
    bool known;
    uint32_t monomial; /* among the images */
    sgb_residue factor;
} image;

/* The coefficient that the current polynomial has gathered on an image. */
typedef struct sum {
    sgb_residue coefficient;
    uint32_t in_target; /* the image's number there plus 1, or 0 */
} sum;

typedef struct substitution {
    const sgb_system *source;
    const sgb_residue *values;
    uint32_t *positions; /* of each variable in the target, or SGB_ABSENT */
    sgb_factor *factors;
    sgb_monomials monomials; /* the images, after the monomial 1 */
    image *images;
    sum *sums;
} substitution;

static void substitution_clear(substitution *s)
{
    sgb_free(s->positions);
    sgb_free(s->factors);
    sgb_monomials_clear(&s->monomials);
    sgb_free(s->images);
    sgb_free(s->sums);
}

static sgb_status find_image(sgb_context *context, substitution *s, uint32_t number)
{
    const sgb_field *field = &s->source->field;
    const sgb_monomial monomial = sgb_monomials_at(&s->source->monomials, number);
    image *result = &s->images[number];
    *result = (image){.known = true, .factor = 1};
    size_t count = 0;
    for (size_t j = 0; j < monomial.count; j++) {
        const sgb_factor factor = monomial.factors[j];
        if (s->positions[factor.variable] != SGB_ABSENT) {
            s->factors[count++] = (sgb_factor){s->positions[factor.variable], factor.exponent};
        } else {
            const sgb_residue value = s->values != NULL ? s->values[factor.variable] : 0;
            result->factor = sgb_field_multiply(field, result->factor,
                                                sgb_field_power(field, value, factor.exponent));
        }
    }
    return sgb_monomials_insert(context, &s->monomials, (sgb_monomial){s->factors, count},
                                &result->monomial);
}

static sgb_status append_image(sgb_context *context, sgb_system *target, substitution *s,
                               sgb_polynomial f)
{
    const sgb_field *field = &target->field;
    for (size_t k = 0; k < f.count; k++) {
        const image *to = &s->images[f.terms[k].monomial];
        if (!to->known) {
            SGB_TRY(find_image(context, s, f.terms[k].monomial));
        }
        sgb_residue *coefficient = &s->sums[to->monomial].coefficient;
        *coefficient = sgb_field_add(field, *coefficient,
                                     sgb_field_multiply(field, f.terms[k].coefficient, to->factor));
    }
    for (size_t k = 0; k < f.count; k++) {
        const uint32_t monomial = s->images[f.terms[k].monomial].monomial;
        sum *gathered = &s->sums[monomial];
        if (gathered->coefficient == 0) {
            continue;
        }
        if (gathered->in_target == 0) {
            SGB_TRY(sgb_monomials_insert(context, &target->monomials,
                                         sgb_monomials_at(&s->monomials, monomial),
                                         &gathered->in_target));
            gathered->in_target++;
        }
        SGB_TRY(sgb_system_push_term(context, target,
                                     (sgb_term){gathered->in_target - 1, gathered->coefficient}));
        gathered->coefficient = 0;
    }
    return sgb_system_end_polynomial(context, target);
}

sgb_status sgb_remove_variables(sgb_context *context, sgb_system *target, const sgb_system *source,
                                size_t count, const bool *removed, const sgb_residue *values)
{
    SGB_SCOPED(substitution) s = {.source = source, .values = values};
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &names, source->variables));
    SGB_TRY(SGB_NEW(context, &s.positions, source->variables));
    SGB_TRY(SGB_NEW(context, &s.factors, source->variables));
    SGB_TRY(SGB_NEW(context, &s.images, source->monomials.count));
    SGB_TRY(SGB_NEW(context, &s.sums, (size_t)source->monomials.count + 1));
    SGB_TRY(sgb_monomials_insert(context, &s.monomials, (sgb_monomial){0}, &(uint32_t){0}));
    uint32_t kept = 0;
    for (uint32_t v = 0; v < source->variables; v++) {
        s.positions[v] = removed[v] ? SGB_ABSENT : kept;
        if (!removed[v]) {
            names[kept++] = source->names[v];
        }
    }
    SGB_TRY(sgb_system_init(context, target, &source->field, kept, names));
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_poll(context));
        SGB_TRY(append_image(context, target, &s, sgb_system_at(source, i)));
    }
    return SGB_OK;
}
