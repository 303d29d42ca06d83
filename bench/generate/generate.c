#include "bench/generate/generate.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "bench/generate/families.h"
#include "system/read.h"

static const struct recipe {
    sgb_family family;
    size_t parameter_count;
    bool more_pairs; /* whether further pairs of parameters may follow */
    sgb_status (*generate)(sgb_generator *generator);
} recipes[] = {
    {{"bilinear", "NX NY M", "M equations, linear in each of two groups of variables"},
     3,
     false,
     sgb_generate_bilinear},
    {{"bidegree", "NX NY M", "M equations, quadratic in NX variables and linear in NY"},
     3,
     false,
     sgb_generate_bidegree},
    {{"fewnomial", "N T M", "M equations in 1 and T quadratic monomials of N variables"},
     3,
     false,
     sgb_generate_fewnomial},
    {{"multihomogeneous", "M SIZE DEGREE [SIZE DEGREE]...",
      "M equations on a product of simplices"},
     3,
     true,
     sgb_generate_multihomogeneous},
    {{"minrank", "K N R", "K scalars that give an N by N matrix rank R (Kipnis-Shamir)"},
     3,
     false,
     sgb_generate_minrank},
    {{"katsura", "N", "Katsura's system in N variables, of degree 2^(N-1)"},
     1,
     false,
     sgb_generate_katsura},
    {{"cyclic", "N", "the cyclic N-roots"}, 1, false, sgb_generate_cyclic},
    {{"eco", "N", "Morgan's economics model in N variables"}, 1, false, sgb_generate_eco},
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
    SGB_TRY(sgb_system_init(context, system, generator->prime, (uint32_t)variables, names));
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
    bool valid =
        count == least || (recipe->more_pairs && count > least && (count - least) % 2 == 0);
    for (size_t i = 0; i < count; i++) {
        valid = valid && generator->parameters[i] > 0;
    }
    if (!valid) {
        return sgb_fail(generator->context, SGB_BAD_INPUT, "%s takes the positive integers %s",
                        recipe->family.name, recipe->family.parameters);
    }
    if (!sgb_is_supported_prime(generator->prime)) {
        return sgb_fail(generator->context, SGB_BAD_INPUT,
                        "%" PRIu32 " is not prime; the primes from 2 to 4294967291 are supported",
                        generator->prime);
    }
    return SGB_OK;
}

sgb_status sgb_generate(sgb_context *context, sgb_system *system, uint32_t **planted,
                        const sgb_generate_options *options)
{
    *system = (sgb_system){0};
    if (planted != NULL) {
        *planted = NULL;
    }
    /* Mixed, so that the stream is not the one that a solver draws from the same small seed. */
    sgb_generator generator = {.context = context,
                               .system = system,
                               .prime = options->prime != 0 ? options->prime : SGB_DEFAULT_PRIME,
                               .parameters = options->parameters,
                               .parameter_count = options->parameter_count,
                               .random = {sgb_mix(~options->seed)}};
    const struct recipe *recipe = NULL;
    SGB_TRY(find_recipe(context, options->family, &recipe));
    SGB_TRY(check_parameters(&generator, recipe));
    const sgb_status status = recipe->generate(&generator);
    if (status == SGB_OK && planted != NULL) {
        *planted = generator.planted;
    } else {
        sgb_free(generator.planted);
    }
    return status;
}
