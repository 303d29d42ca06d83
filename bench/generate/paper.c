/* The random families of the paper's section 7, quadrics, and MinRank by Kipnis-Shamir. */
#include <inttypes.h>

#include "base/memory.h"
#include "bench/generate/planted.h"
#include "bench/generate/support.h"

/* `shape` holds a size and a degree for each group. */
static sgb_status generate_product(sgb_generator *generator, uint32_t equations,
                                   const uint32_t *shape, size_t count)
{
    SGB_SCRATCH sgb_simplex *groups = NULL;
    SGB_SCRATCH uint64_t *sizes = NULL;
    SGB_TRY(SGB_NEW(generator->context, &groups, count));
    SGB_TRY(SGB_NEW(generator->context, &sizes, count));
    for (size_t i = 0; i < count; i++) {
        groups[i] = (sgb_simplex){.size = shape[2 * i], .degree = shape[2 * i + 1]};
        groups[i].first = i > 0 ? groups[i - 1].first + groups[i - 1].size : 0;
        sizes[i] = groups[i].size;
    }
    const double monomials = sgb_product_monomials(groups, count);
    SGB_TRY(sgb_require_support(generator->context, monomials));
    SGB_TRY(sgb_generator_start(generator, sizes, count, monomials * equations));
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(sgb_list_product(generator->context, &support, groups, count));
    SGB_TRY(sgb_plant(generator));
    return sgb_planted_equations(generator, &support, equations);
}

sgb_status sgb_generate_bilinear(sgb_generator *generator)
{
    const uint32_t *given = generator->parameters;
    return generate_product(generator, given[2], (const uint32_t[]){given[0], 1, given[1], 1}, 2);
}

sgb_status sgb_generate_bidegree(sgb_generator *generator)
{
    const uint32_t *given = generator->parameters;
    return generate_product(generator, given[2], (const uint32_t[]){given[0], 2, given[1], 1}, 2);
}

sgb_status sgb_generate_multihomogeneous(sgb_generator *generator)
{
    const uint32_t *given = generator->parameters;
    return generate_product(generator, given[0], given + 1, generator->parameter_count / 2);
}

sgb_status sgb_generate_mq(sgb_generator *generator)
{
    const uint32_t *given = generator->parameters;
    return generate_product(generator, given[1], (const uint32_t[]){given[0], 2}, 1);
}

/* Lists a uniform quadratic monomial, unless the support has it already. */
static sgb_status draw_quadratic(sgb_generator *generator, sgb_monomials *support)
{
    uint32_t i = 1;
    uint32_t j = 0;
    /* Rejecting i > j, rather than sorting, makes a square as likely as any other product. */
    while (i > j) {
        i = sgb_random_below(&generator->random, generator->system->variables);
        j = sgb_random_below(&generator->random, generator->system->variables);
    }
    const sgb_factor factors[] = {{i, i == j ? 2 : 1}, {j, 1}};
    return sgb_list_monomial(generator->context, support, (sgb_monomial){factors, i == j ? 1 : 2});
}

static sgb_status generate_fewnomial(sgb_generator *generator, bool distinct)
{
    const uint64_t variables = generator->parameters[0];
    const uint32_t monomials = generator->parameters[1];
    const uint32_t equations = generator->parameters[2];
    SGB_TRY(sgb_require_support(generator->context, monomials));
    SGB_TRY(sgb_generator_start(generator, &variables, 1, (monomials + 1.0) * equations));
    SGB_SCOPED(sgb_monomials) support = {0};
    for (uint32_t drawn = 0; drawn < monomials; drawn = distinct ? support.count : drawn + 1) {
        SGB_TRY(draw_quadratic(generator, &support));
    }
    SGB_TRY(sgb_plant(generator));
    return sgb_planted_equations(generator, &support, equations);
}

sgb_status sgb_generate_fewnomial(sgb_generator *generator)
{
    const uint64_t variables = generator->parameters[0];
    const uint64_t quadratics = variables * (variables + 1) / 2;
    if (generator->parameters[1] > quadratics) {
        return sgb_fail(generator->context, SGB_BAD_INPUT,
                        "T is too large: %" PRIu64 " variables have %" PRIu64
                        " quadratic monomials",
                        variables, quadratics);
    }
    return generate_fewnomial(generator, true);
}

sgb_status sgb_generate_fewnomial_draws(sgb_generator *generator)
{
    return generate_fewnomial(generator, false);
}

/* Entry (i, j) of (M_0 + x_1 M_1 + ... + x_k M_k) (I; Y), where Y has `rank` rows. `shared` holds
 * row i of M_1, ..., M_k, M_0 in the columns that meet Y, and `first_y` numbers column j of Y. */
static sgb_status add_kernel_equation(sgb_generator *generator, const sgb_residue *shared,
                                      uint32_t scalars, uint32_t rank, uint32_t first_y)
{
    for (uint32_t x = 0; x <= scalars; x++) {
        for (uint32_t y = 0; y < rank; y++) {
            const sgb_factor factors[] = {{x, 1}, {first_y + y, 1}};
            const sgb_monomial monomial =
                x < scalars ? (sgb_monomial){factors, 2} : (sgb_monomial){factors + 1, 1};
            SGB_TRY(sgb_planted_term(generator, monomial, shared[(size_t)x * rank + y]));
        }
    }
    for (uint32_t x = 0; x < scalars; x++) {
        const sgb_residue coefficient = sgb_draw(generator);
        SGB_TRY(sgb_planted_term(generator, (sgb_monomial){&(sgb_factor){x, 1}, 1}, coefficient));
    }
    return sgb_planted_end(generator);
}

sgb_status sgb_generate_minrank(sgb_generator *generator)
{
    const uint32_t scalars = generator->parameters[0];
    const uint32_t size = generator->parameters[1];
    const uint32_t rank = generator->parameters[2];
    if (rank >= size) {
        return sgb_fail(generator->context, SGB_BAD_INPUT, "the rank R must be below the size N");
    }
    const uint32_t corank = size - rank;
    const double terms = (scalars + 1.0) * (rank + 1.0) * size * corank;
    SGB_TRY(sgb_generator_start(generator, (const uint64_t[]){scalars, (uint64_t)rank * corank}, 2,
                                terms));
    SGB_TRY(sgb_plant(generator));
    for (uint32_t i = 0; i < size; i++) {
        SGB_SCRATCH sgb_residue *shared = NULL;
        SGB_TRY(sgb_draw_residues(generator, &shared, ((size_t)scalars + 1) * rank));
        for (uint32_t j = 0; j < corank; j++) {
            SGB_TRY(add_kernel_equation(generator, shared, scalars, rank, scalars + j * rank));
        }
    }
    return SGB_OK;
}
