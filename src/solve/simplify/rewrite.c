#include "solve/simplify/rewrite.h"

#include <flint/ulong_extras.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/sets.h"

void sgb_residue_sum_clear(sgb_residue_sum *sum)
{
    sgb_monomials_clear(&sum->monomials);
    sgb_free(sum->coefficients);
    *sum = (sgb_residue_sum){0};
}

sgb_status sgb_sum_add_term(sgb_context *context, sgb_residue_sum *sum, sgb_monomial monomial,
                            sgb_residue coefficient, const sgb_field *field)
{
    const uint32_t known = sum->monomials.count;
    uint32_t number = 0;
    SGB_TRY(SGB_GROW(context, &sum->coefficients, &sum->capacity, (size_t)known + 1));
    SGB_TRY(sgb_monomials_insert(context, &sum->monomials, monomial, &number));
    sum->coefficients[known] = 0;
    sum->coefficients[number] = sgb_field_add(field, sum->coefficients[number], coefficient);
    return SGB_OK;
}

sgb_status sgb_append_sum(sgb_context *context, sgb_system *system, const sgb_residue_sum *sum)
{
    for (uint32_t i = 0; i < sum->monomials.count; i++) {
        SGB_TRY(sgb_system_add_term(context, system, sgb_monomials_at(&sum->monomials, i),
                                    sum->coefficients[i]));
    }
    return sgb_system_end_polynomial(context, system);
}

sgb_status sgb_images_init(sgb_context *context, sgb_variable_image **images, uint32_t variables)
{
    SGB_TRY(SGB_NEW(context, images, variables));
    for (uint32_t v = 0; v < variables; v++) {
        (*images)[v] = (sgb_variable_image){v, 1, 0};
    }
    return SGB_OK;
}

uint32_t sgb_images_renumber(sgb_variable_image *images, uint32_t variables)
{
    uint32_t count = 0;
    for (uint32_t v = 0; v < variables; v++) {
        if (images[v].variable != SGB_ABSENT) {
            images[v].variable = count++;
        }
    }
    return count;
}

void sgb_place_point(sgb_residue *point, const sgb_variable_image *images, uint32_t variables,
                     const sgb_residue *smaller)
{
    for (uint32_t v = 0; v < variables; v++) {
        point[v] = images[v].variable != SGB_ABSENT ? smaller[images[v].variable] : images[v].value;
    }
}

static sgb_status append_image(sgb_context *context, sgb_system *result,
                               const sgb_variable_image *images, const sgb_system *system,
                               sgb_polynomial f, sgb_factor *factors)
{
    const sgb_field *field = &system->field;
    SGB_SCOPED(sgb_residue_sum) sum = {0};
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        sgb_residue coefficient = f.terms[j].coefficient;
        size_t count = 0;
        for (size_t k = 0; k < monomial.count; k++) {
            const sgb_variable_image image = images[monomial.factors[k].variable];
            const int32_t exponent = monomial.factors[k].exponent;
            if (image.variable != SGB_ABSENT) {
                factors[count++] = (sgb_factor){image.variable, exponent / image.power};
            } else {
                coefficient = sgb_field_multiply(field, coefficient,
                                                 sgb_field_power(field, image.value, exponent));
            }
        }
        SGB_TRY(
            sgb_sum_add_term(context, &sum, (sgb_monomial){factors, count}, coefficient, field));
    }
    return sgb_append_sum(context, result, &sum);
}

sgb_status sgb_rewrite(sgb_context *context, sgb_system *result, uint32_t variables,
                       const sgb_variable_image *images, const sgb_system *system,
                       const uint32_t *chosen, size_t count)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, variables));
    SGB_TRY(sgb_system_init(context, result, &system->field, variables, NULL));
    for (size_t i = 0; i < count; i++) {
        const sgb_polynomial f = sgb_system_at(system, chosen != NULL ? chosen[i] : i);
        SGB_TRY(append_image(context, result, images, system, f, factors));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

bool sgb_find_powers(sgb_variable_image *images, const sgb_system *system)
{
    for (uint32_t v = 0; v < system->variables; v++) {
        images[v].power = 0;
    }
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        for (size_t k = 0; k < monomial.count; k++) {
            int32_t *power = &images[monomial.factors[k].variable].power;
            const ulong size = (ulong)llabs(monomial.factors[k].exponent);
            *power = *power == 1 || size > INT32_MAX ? 1 : (int32_t)n_gcd((ulong)*power, size);
        }
    }
    bool found = false;
    for (uint32_t v = 0; v < system->variables; v++) {
        images[v].power = SGB_MAX(images[v].power, 1);
        found = found || images[v].power > 1;
    }
    return found;
}

void sgb_parts_clear(sgb_parts *parts)
{
    sgb_free(parts->part_of);
    sgb_free(parts->images);
    sgb_free(parts->parts);
    sgb_free(parts->polynomials);
    sgb_free(parts->by_size);
    *parts = (sgb_parts){0};
}

/* Puts the polynomial's variables in one set, whose root is its least, and returns one of them. */
static uint32_t join_variables(uint32_t *parents, const sgb_system *system, sgb_polynomial f)
{
    uint32_t root = SGB_ABSENT;
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        for (size_t k = 0; k < monomial.count; k++) {
            const uint32_t other = sgb_find_root(parents, monomial.factors[k].variable);
            if (root != SGB_ABSENT) {
                parents[SGB_MAX(root, other)] = SGB_MIN(root, other);
            }
            root = SGB_MIN(root, other);
        }
    }
    return root != SGB_ABSENT ? root : 0;
}

static int compare_sizes(const void *a, const void *b, void *list)
{
    const struct sgb_subsystem *parts = list;
    const uint32_t i = *(const uint32_t *)a;
    const uint32_t j = *(const uint32_t *)b;
    if (parts[i].terms != parts[j].terms) {
        return parts[i].terms < parts[j].terms ? -1 : 1;
    }
    return (i > j) - (i < j);
}

sgb_status sgb_parts_init(sgb_context *context, sgb_parts *parts, const sgb_system *system)
{
    const uint32_t variables = system->variables;
    SGB_SCRATCH uint32_t *parents = NULL;
    SGB_SCRATCH uint32_t *members = NULL; /* per polynomial: one of its variables */
    SGB_TRY(SGB_NEW(context, &parents, variables));
    SGB_TRY(SGB_NEW(context, &members, system->count));
    SGB_TRY(SGB_NEW(context, &parts->part_of, variables));
    SGB_TRY(SGB_NEW(context, &parts->parts, variables));
    SGB_TRY(SGB_NEW(context, &parts->by_size, variables));
    SGB_TRY(SGB_NEW(context, &parts->polynomials, system->count));
    SGB_TRY(sgb_images_init(context, &parts->images, variables));
    if (variables == 0) {
        return SGB_OK;
    }
    for (uint32_t v = 0; v < variables; v++) {
        parents[v] = parts->by_size[v] = v;
    }
    for (size_t i = 0; i < system->count; i++) {
        members[i] = join_variables(parents, system, sgb_system_at(system, i));
    }
    for (uint32_t v = 0; v < variables; v++) {
        const uint32_t root = sgb_find_root(parents, v);
        parts->part_of[v] = root == v ? parts->count++ : parts->part_of[root];
        parts->images[v].variable = parts->parts[parts->part_of[v]].variables++;
    }
    for (size_t i = 0; i < system->count; i++) {
        parts->parts[parts->part_of[members[i]]].count++;
    }
    for (size_t k = 0, first = 0; k < parts->count; k++) {
        parts->parts[k].first = first;
        first += parts->parts[k].count;
        parts->parts[k].count = 0;
    }
    for (size_t i = 0; i < system->count; i++) {
        struct sgb_subsystem *part = &parts->parts[parts->part_of[members[i]]];
        parts->polynomials[part->first + part->count++] = (uint32_t)i;
        part->terms += sgb_system_at(system, i).count;
    }
    qsort_r(parts->by_size, parts->count, sizeof *parts->by_size, compare_sizes, parts->parts);
    return SGB_OK;
}

sgb_status sgb_parts_extract(sgb_context *context, sgb_system *result, const sgb_parts *parts,
                             uint32_t part, const sgb_system *system)
{
    const struct sgb_subsystem *chosen = &parts->parts[part];
    return sgb_rewrite(context, result, chosen->variables, parts->images, system,
                       parts->polynomials + chosen->first, chosen->count);
}
