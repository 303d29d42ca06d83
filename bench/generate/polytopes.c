/* Unmixed systems on polytopes that are no products of simplices, around a point of the torus. */
#include <inttypes.h>

#include "base/memory.h"
#include "bench/generate/planted.h"
#include "bench/generate/support.h"

static sgb_status start(sgb_generator *generator, uint64_t variables, double monomials,
                        uint32_t equations)
{
    SGB_TRY(sgb_require_support(generator->context, monomials));
    return sgb_generator_start(generator, &variables, 1, monomials * equations);
}

static sgb_status finish(sgb_generator *generator, const sgb_monomials *support, uint32_t equations)
{
    SGB_TRY(sgb_plant_in_torus(generator));
    return sgb_planted_equations(generator, support, equations);
}

/* Lists each variable to this power. */
static sgb_status list_powers(const sgb_generator *generator, sgb_monomials *support,
                              int32_t exponent)
{
    for (uint32_t i = 0; i < generator->system->variables; i++) {
        SGB_TRY(sgb_list_monomial(generator->context, support,
                                  (sgb_monomial){&(sgb_factor){i, exponent}, 1}));
    }
    return SGB_OK;
}

/* Lists x_i x_j^exponent, for i other than j. */
static sgb_status list_pair(const sgb_generator *generator, sgb_monomials *support, uint32_t i,
                            uint32_t j, int32_t exponent)
{
    sgb_factor factors[2];
    factors[i > j] = (sgb_factor){i, 1};
    factors[i < j] = (sgb_factor){j, exponent};
    return sgb_list_monomial(generator->context, support, (sgb_monomial){factors, 2});
}

static sgb_status generate_laurent(sgb_generator *generator, bool ratios)
{
    const uint32_t n = generator->parameters[0];
    const uint32_t equations = generator->parameters[1];
    SGB_TRY(start(generator, n, 1 + n * (ratios ? n + 1.0 : 2), equations));
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(list_powers(generator, &support, 1));
    SGB_TRY(list_powers(generator, &support, -1));
    for (uint32_t i = 0; ratios && i < n; i++) {
        for (uint32_t j = 0; j < n; j++) {
            if (i != j) {
                SGB_TRY(list_pair(generator, &support, i, j, -1));
            }
        }
    }
    return finish(generator, &support, equations);
}

sgb_status sgb_generate_cross(sgb_generator *generator)
{
    return generate_laurent(generator, false);
}

sgb_status sgb_generate_root(sgb_generator *generator)
{
    return generate_laurent(generator, true);
}

static sgb_status generate_simplex(sgb_generator *generator, sgb_simplex simplex,
                                   uint32_t equations)
{
    SGB_TRY(start(generator, simplex.size, sgb_product_monomials(&simplex, 1), equations));
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(sgb_list_product(generator->context, &support, &simplex, 1));
    return finish(generator, &support, equations);
}

sgb_status sgb_generate_squarefree(sgb_generator *generator)
{
    const uint32_t *given = generator->parameters;
    const sgb_simplex simplex = {.size = given[0], .degree = given[1], .square_free = true};
    return generate_simplex(generator, simplex, given[2]);
}

sgb_status sgb_generate_weighted(sgb_generator *generator)
{
    const uint32_t *given = generator->parameters;
    const sgb_simplex simplex = {.size = (uint32_t)(generator->parameter_count - 2),
                                 .degree = given[1],
                                 .weights = given + 2};
    for (uint32_t i = 0; i < simplex.size; i++) {
        if (simplex.weights[i] > simplex.degree) {
            return sgb_fail(generator->context, SGB_BAD_INPUT,
                            "a weight may not pass the degree D, or its variable would not occur");
        }
    }
    return generate_simplex(generator, simplex, given[0]);
}

/* The monomials without any y come first, which leaves 1 out; then those of each y in turn. */
sgb_status sgb_generate_scroll(sgb_generator *generator)
{
    sgb_context *context = generator->context;
    const uint32_t equations = generator->parameters[0];
    const uint32_t size = generator->parameters[1];
    const uint32_t *degrees = generator->parameters + 2;
    const size_t count = generator->parameter_count - 2;
    double monomials = 0;
    for (size_t j = 0; j < count; j++) {
        monomials += sgb_product_monomials(&(sgb_simplex){.size = size, .degree = degrees[j]}, 1);
    }
    SGB_TRY(sgb_require_support(context, monomials));
    SGB_TRY(sgb_generator_start(generator, (const uint64_t[]){size, count - 1}, 2,
                                monomials * equations));
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(
        sgb_list_product(context, &support, &(sgb_simplex){.size = size, .degree = degrees[0]}, 1));
    for (uint32_t j = 1; j < count; j++) {
        const sgb_monomial y = {&(sgb_factor){size + j - 1, 1}, 1};
        SGB_SCOPED(sgb_monomials) in_x = {0};
        SGB_TRY(sgb_list_product(context, &in_x, &(sgb_simplex){.size = size, .degree = degrees[j]},
                                 1));
        for (uint32_t i = 0; i < in_x.count; i++) {
            uint32_t number = 0;
            SGB_TRY(sgb_monomials_insert_product(context, &support, sgb_monomials_at(&in_x, i), y,
                                                 1, &number));
        }
        SGB_TRY(sgb_list_monomial(context, &support, y));
    }
    return finish(generator, &support, equations);
}

/* Starts a graph's system, and lists its vertices. */
static sgb_status start_graph(sgb_generator *generator, sgb_monomials *support, uint32_t vertices,
                              size_t edges, uint32_t equations)
{
    SGB_TRY(start(generator, vertices, 1.0 + vertices + (double)edges, equations));
    return list_powers(generator, support, 1);
}

sgb_status sgb_generate_cycle(sgb_generator *generator)
{
    const uint32_t n = generator->parameters[0];
    const uint32_t equations = generator->parameters[1];
    if (n < 3) {
        return sgb_fail(generator->context, SGB_BAD_INPUT, "a cycle needs at least 3 vertices");
    }
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(start_graph(generator, &support, n, n, equations));
    for (uint32_t i = 0; i < n; i++) {
        SGB_TRY(list_pair(generator, &support, i, i + 1 < n ? i + 1 : 0, 1));
    }
    return finish(generator, &support, equations);
}

sgb_status sgb_generate_graph(sgb_generator *generator)
{
    const uint32_t n = generator->parameters[0];
    const uint32_t edges = generator->parameters[1];
    const uint32_t equations = generator->parameters[2];
    const uint64_t pairs = (uint64_t)n * (n - 1) / 2;
    if (edges > pairs) {
        return sgb_fail(generator->context, SGB_BAD_INPUT,
                        "E is too large: %" PRIu32 " vertices have %" PRIu64 " pairs", n, pairs);
    }
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(start_graph(generator, &support, n, edges, equations));
    while (support.count < n + edges) {
        const uint32_t i = sgb_random_below(&generator->random, n);
        const uint32_t j = sgb_random_below(&generator->random, n);
        if (i != j) {
            SGB_TRY(list_pair(generator, &support, i, j, 1));
        }
    }
    return finish(generator, &support, equations);
}

sgb_status sgb_generate_edges(sgb_generator *generator)
{
    const uint32_t *given = generator->parameters;
    const uint32_t equations = given[0];
    const uint32_t n = given[1];
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(start_graph(generator, &support, n, generator->parameter_count / 2 - 1, equations));
    for (size_t k = 2; k < generator->parameter_count; k += 2) {
        if (given[k] == given[k + 1] || given[k] > n || given[k + 1] > n) {
            return sgb_fail(generator->context, SGB_BAD_INPUT,
                            "the edge %" PRIu32 " %" PRIu32
                            " does not join two different vertices from 1 to %" PRIu32,
                            given[k], given[k + 1], n);
        }
        SGB_TRY(list_pair(generator, &support, given[k] - 1, given[k + 1] - 1, 1));
    }
    return finish(generator, &support, equations);
}
