#include "bench/generate/generate.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "bench/generate/families.h"
#include "system/rational.h"
#include "system/read.h"

static const struct recipe {
    sgb_status (*generate)(sgb_generator *generator);
    size_t parameter_count;
    size_t more; /* further parameters may follow, so many at a time */
    sgb_family family;
} recipes[] = {
    // clang-format off
    {sgb_generate_bilinear, 3, 0, {"bilinear", "NX NY M",
     "M equations, linear in each of two groups of variables"}},
    {sgb_generate_bidegree, 3, 0, {"bidegree", "NX NY M",
     "M equations, quadratic in NX variables and linear in NY"}},
    {sgb_generate_fewnomial, 3, 0, {"fewnomial", "N T M",
     "M equations in 1 and T quadratic monomials of N variables"}},
    {sgb_generate_fewnomial_draws, 3, 0, {"fewnomial-draws", "N T M",
     "as fewnomial, but the T monomials are drawn with replacement"}},
    {sgb_generate_multihomogeneous, 3, 2, {"multihomogeneous", "M SIZE DEGREE [SIZE DEGREE]...",
     "M equations on a product of simplices"}},
    {sgb_generate_mq, 2, 0, {"mq", "N M",
     "M random quadrics in N variables"}},
    {sgb_generate_minrank, 3, 0, {"minrank", "K N R",
     "K scalars that give an N by N matrix rank R (Kipnis-Shamir)"}},
    {sgb_generate_minors, 3, 0, {"minors", "K N R",
     "the same problem, by the minors of size R + 1"}},
    {sgb_generate_support_minors, 3, 0, {"support-minors", "K N R",
     "the same problem, by support minors"}},
    {sgb_generate_cross, 2, 0, {"cross", "N M",
     "M equations in 1, N variables and their inverses"}},
    {sgb_generate_root, 2, 0, {"root", "N M",
     "as cross, with the ratios of the variables too"}},
    {sgb_generate_squarefree, 3, 0, {"squarefree", "N D M",
     "M equations in the square-free monomials up to degree D"}},
    {sgb_generate_weighted, 3, 1, {"weighted", "M D WEIGHT [WEIGHT]...",
     "M equations in the monomials up to weighted degree D"}},
    {sgb_generate_scroll, 3, 1, {"scroll", "M NX D0 [D]...",
     "M equations, linear in each y, with coefficients of degree D in NX variables"}},
    {sgb_generate_cycle, 2, 0, {"cycle", "N M",
     "M equations in 1, the vertices and the edges of an N-cycle"}},
    {sgb_generate_graph, 3, 0, {"graph", "N E M",
     "the same for a random graph of N vertices and E edges"}},
    {sgb_generate_edges, 4, 2, {"edges", "M N I J [I J]...",
     "the same for the graph with these edges"}},
    {sgb_generate_pole, 2, 0, {"pole", "M P",
     "pole placement by feedback from P outputs to M inputs"}},
    {sgb_generate_stewart, 1, 0, {"stewart", "J",
     "the poses of a Stewart-Gough platform with J joints, 3 to 6"}},
    {sgb_generate_nash, 2, 0, {"nash", "N S",
     "the totally mixed equilibria of N players with S strategies"}},
    {sgb_generate_quadrature, 1, 0, {"quadrature", "N",
     "the weights and nodes of an N-point Gaussian quadrature"}},
    {sgb_generate_katsura, 1, 0, {"katsura", "N",
     "Katsura's system in N variables, of degree 2^(N-1)"}},
    {sgb_generate_cyclic, 1, 0, {"cyclic", "N",
     "the cyclic N-roots"}},
    {sgb_generate_eco, 1, 0, {"eco", "N",
     "Morgan's economics model in N variables"}},
    {sgb_generate_noon, 1, 0, {"noon", "N",
     "Noonburg's neural network of N cells"}},
    {sgb_generate_reimer, 1, 0, {"reimer", "N",
     "Reimer's system in N variables"}},
    // clang-format on
};

const sgb_family *sgb_family_at(size_t index)
{
    return index < SGB_COUNT_OF(recipes) ? &recipes[index].family : NULL;
}

sgb_status sgb_generator_start(sgb_generator *generator, const uint64_t *group_sizes, size_t groups,
                               double terms)
{
    sgb_context *context = generator->context;
    uint64_t variables = 0;
    for (size_t i = 0; i < groups; i++) {
        variables += group_sizes[i];
    }
    if (variables > SGB_MAX_VARIABLES) {
        return sgb_fail(context, SGB_LIMIT, "%" PRIu64 " variables are needed, and the limit is %d",
                        variables, SGB_MAX_VARIABLES);
    }
    SGB_TRY(sgb_require_memory(context, terms * sizeof(sgb_term), "this system"));

    static const char letters[] = "xyzuvw";
    SGB_SCRATCH struct name {
        char text[48];
    } *spelled = NULL;
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &spelled, variables));
    SGB_TRY(SGB_NEW(context, &names, variables));
    for (size_t group = 0, variable = 0; group < groups; group++) {
        for (size_t i = 1; i <= group_sizes[group]; i++, variable++) {
            char *name = spelled[variable].text;
            if (group < strlen(letters)) {
                snprintf(name, sizeof *spelled, "%c%zu", letters[group], i);
            } else {
                snprintf(name, sizeof *spelled, "b%zux%zu", group + 1, i);
            }
            names[variable] = name;
        }
    }
    sgb_system *system = generator->system;
    SGB_TRY(sgb_system_init(context, system, generator->field, (uint32_t)variables, names));
    return SGB_GROW(context, &system->terms, &system->term_capacity, (size_t)terms);
}

static sgb_status find_recipe(sgb_context *context, const char *name, const struct recipe **recipe)
{
    for (size_t i = 0; i < SGB_COUNT_OF(recipes); i++) {
        if (strcmp(recipes[i].family.name, name) == 0) {
            *recipe = &recipes[i];
            return SGB_OK;
        }
    }
    SGB_SCOPED(sgb_text) known = {.context = context};
    for (size_t i = 0; i < SGB_COUNT_OF(recipes); i++) {
        sgb_text_printf(&known, "%s%s", i > 0 ? ", " : "", recipes[i].family.name);
    }
    SGB_TRY(known.status);
    return sgb_fail(context, SGB_BAD_INPUT, "unknown family '%.64s'; the families are %s", name,
                    known.data);
}

static sgb_status check_parameters(const sgb_generator *generator, const struct recipe *recipe)
{
    const size_t count = generator->parameter_count;
    const size_t least = recipe->parameter_count;
    bool valid = count == least ||
                 (recipe->more > 0 && count > least && (count - least) % recipe->more == 0);
    for (size_t i = 0; i < count; i++) {
        valid = valid && generator->parameters[i] > 0;
    }
    if (!valid) {
        return sgb_fail(generator->context, SGB_BAD_INPUT, "%s takes the positive integers %s",
                        recipe->family.name, recipe->family.parameters);
    }
    return SGB_OK;
}

/* Some families fit their data to the planted point by dividing, or need its coordinates to differ.
 * The coefficients of minors are no small integers. */
static sgb_status check_field(sgb_context *context, const struct recipe *recipe,
                              const sgb_field *field)
{
    const bool needs_prime = recipe->generate == sgb_generate_pole ||
                             recipe->generate == sgb_generate_stewart ||
                             recipe->generate == sgb_generate_quadrature;
    const bool needs_finite = needs_prime || recipe->generate == sgb_generate_minors;
    if (sgb_field_is_rational(field) ? needs_finite
                                     : needs_prime && sgb_field_is_extension(field)) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s is generated only over %s fields",
                        recipe->family.name, needs_prime ? "prime" : "finite");
    }
    return SGB_OK;
}

/* Replaces each residue by the integer nearest zero that it stands for. */
static sgb_status move_to_rationals(sgb_context *context, sgb_system *system)
{
    const int64_t prime = (int64_t)system->field.prime;
    system->field = (sgb_field){0};
    for (size_t i = 0; i < system->term_count; i++) {
        const int64_t residue = (int64_t)system->terms[i].coefficient;
        const fmpq value = {residue > prime / 2 ? residue - prime : residue, 1};
        SGB_TRY(sgb_system_store_rational(context, system, &value, &system->terms[i]));
    }
    return SGB_OK;
}

sgb_status sgb_generate(sgb_context *context, sgb_system *system, sgb_residue **planted,
                        const sgb_generate_options *options)
{
    *system = (sgb_system){0};
    if (planted != NULL) {
        *planted = NULL;
    }
    const sgb_field field =
        options->field != NULL ? *options->field : sgb_prime_field(SGB_DEFAULT_PRIME);
    const sgb_field large = sgb_prime_field(INT32_MAX);
    /* Mixed, so that the stream is not the one that a solver draws from the same small seed. */
    sgb_generator generator = {.context = context,
                               .system = system,
                               .field = sgb_field_is_rational(&field) ? &large : &field,
                               .is_rational = sgb_field_is_rational(&field),
                               .parameters = options->parameters,
                               .parameter_count = options->parameter_count,
                               .random = {sgb_mix(~options->seed)}};

    const struct recipe *recipe = NULL;
    SGB_TRY(find_recipe(context, options->family, &recipe));
    SGB_TRY(check_field(context, recipe, &field));
    SGB_TRY(check_parameters(&generator, recipe));
    const sgb_status status = recipe->generate(&generator);
    if (status == SGB_OK && planted != NULL && !generator.is_rational) {
        *planted = generator.planted;
    } else {
        sgb_free(generator.planted);
    }
    return status == SGB_OK && generator.is_rational ? move_to_rationals(context, system) : status;
}
