/* Random systems around a planted point: every coefficient is uniform but the constant, which makes
 * the polynomial vanish there (section 7 of the paper). */
#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "bench/generate/families.h"

enum {
    POLL_INTERVAL = 1 << 14 /* monomials: about a millisecond */
};

static sgb_status draw_residues(sgb_generator *generator, uint32_t **residues, size_t count)
{
    SGB_TRY(SGB_NEW(generator->context, residues, count));
    for (size_t i = 0; i < count; i++) {
        (*residues)[i] = sgb_random_below(&generator->random, generator->prime);
    }
    return sgb_poll(generator->context);
}

static sgb_status plant(sgb_generator *generator)
{
    return draw_residues(generator, &generator->planted, generator->system->variables);
}

/* Adds a term, and its value at the planted point to *value. */
static sgb_status add_term(sgb_generator *generator, sgb_monomial monomial, uint32_t coefficient,
                           uint64_t *value)
{
    const uint64_t power = sgb_monomial_value(monomial, generator->planted, generator->prime);
    *value = (*value + power * coefficient) % generator->prime;
    return sgb_system_add_term(generator->context, generator->system, monomial, coefficient);
}

static sgb_status end_with_constant(sgb_generator *generator, uint64_t value)
{
    const uint32_t constant = (uint32_t)((generator->prime - value) % generator->prime);
    SGB_TRY(
        sgb_system_add_term(generator->context, generator->system, (sgb_monomial){0}, constant));
    SGB_TRY(sgb_system_end_polynomial(generator->context, generator->system));
    return sgb_poll(generator->context);
}

/* The support leaves out the constant. */
static sgb_status add_equations(sgb_generator *generator, const sgb_monomials *support,
                                uint32_t equations)
{
    SGB_TRY(plant(generator));
    for (uint32_t i = 0; i < equations; i++) {
        uint64_t value = 0;
        for (uint32_t j = 0; j < support->count; j++) {
            const uint32_t coefficient = sgb_random_below(&generator->random, generator->prime);
            SGB_TRY(add_term(generator, sgb_monomials_at(support, j), coefficient, &value));
            SGB_TRY((j + 1) % POLL_INTERVAL == 0 ? sgb_poll(generator->context) : SGB_OK);
        }
        SGB_TRY(end_with_constant(generator, value));
    }
    return SGB_OK;
}

static sgb_status require_support(sgb_context *context, double monomials)
{
    if (monomials > INT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "the support has over 2^31 monomials");
    }
    /* An entry, its slots and a few factors, here and again in the system. */
    return sgb_require_memory(context, 128 * monomials, "this support");
}

/* One simplex of a product, and a point of it. */
typedef struct simplex {
    uint32_t first, size, degree;
    sgb_factor *factors;
    size_t count;
} simplex;

static void rewind_simplex(simplex *group)
{
    group->factors[0] = (sgb_factor){group->first, (int32_t)group->degree};
    group->count = 1;
}

/* Steps to the next smaller monomial in lexicographic order, unless this one is 1. */
static bool step_simplex(simplex *group)
{
    if (group->count == 0) {
        return false;
    }
    sgb_factor *last = &group->factors[group->count - 1];
    const uint32_t next = last->variable + 1;
    group->count -= --last->exponent == 0;
    if (next < group->first + group->size) {
        const int64_t used = sgb_monomial_degree((sgb_monomial){group->factors, group->count});
        group->factors[group->count++] = (sgb_factor){next, (int32_t)(group->degree - used)};
    }
    return true;
}

/* Lists the product's monomials other than 1, counting down like an odometer. */
static sgb_status list_product(sgb_generator *generator, sgb_monomials *support, simplex *groups,
                               size_t count)
{
    sgb_context *context = generator->context;
    SGB_SCRATCH sgb_factor *points = NULL;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &points, generator->system->variables));
    SGB_TRY(SGB_NEW(context, &factors, generator->system->variables));
    for (size_t i = 0; i < count; i++) {
        groups[i].factors = points + groups[i].first;
        rewind_simplex(&groups[i]);
    }
    for (;;) {
        size_t length = 0;
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; j < groups[i].count; j++) {
                factors[length++] = groups[i].factors[j];
            }
        }
        if (length == 0) {
            return SGB_OK;
        }
        uint32_t number = 0;
        SGB_TRY(sgb_monomials_insert(context, support, (sgb_monomial){factors, length}, &number));
        SGB_TRY(number % POLL_INTERVAL == 0 ? sgb_poll(context) : SGB_OK);
        for (size_t i = count; i > 0 && !step_simplex(&groups[i - 1]); i--) {
            rewind_simplex(&groups[i - 1]);
        }
    }
}

/* `shape` holds a size and a degree for each group. */
static sgb_status generate_product(sgb_generator *generator, uint32_t equations,
                                   const uint32_t *shape, size_t count)
{
    SGB_SCRATCH simplex *groups = NULL;
    SGB_SCRATCH uint64_t *sizes = NULL;
    SGB_TRY(SGB_NEW(generator->context, &groups, count));
    SGB_TRY(SGB_NEW(generator->context, &sizes, count));
    double monomials = 1;
    for (size_t i = 0; i < count; i++) {
        const uint32_t size = shape[2 * i];
        const uint32_t degree = shape[2 * i + 1];
        groups[i] = (simplex){.size = size, .degree = degree};
        groups[i].first = i > 0 ? groups[i - 1].first + groups[i - 1].size : 0;
        sizes[i] = size;
        for (uint32_t k = 1; k <= SGB_MIN(size, degree) && isfinite(monomials); k++) {
            monomials = monomials * ((double)SGB_MAX(size, degree) + k) / k;
        }
    }
    SGB_TRY(require_support(generator->context, monomials));
    SGB_TRY(sgb_generator_start(generator, sizes, count, monomials * equations));
    SGB_SCOPED(sgb_monomials) support = {0};
    SGB_TRY(list_product(generator, &support, groups, count));
    return add_equations(generator, &support, equations);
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

sgb_status sgb_generate_fewnomial(sgb_generator *generator)
{
    sgb_context *context = generator->context;
    const uint64_t variables = generator->parameters[0];
    const uint32_t monomials = generator->parameters[1];
    const uint32_t equations = generator->parameters[2];
    if (monomials > variables * (variables + 1) / 2) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "T is too large: %" PRIu64 " variables have %" PRIu64
                        " quadratic monomials",
                        variables, variables * (variables + 1) / 2);
    }
    SGB_TRY(require_support(context, monomials));
    SGB_TRY(sgb_generator_start(generator, &variables, 1, (monomials + 1.0) * equations));

    SGB_SCOPED(sgb_monomials) support = {0};
    for (size_t draws = 1; support.count < monomials; draws++) {
        const uint32_t i = sgb_random_below(&generator->random, (uint32_t)variables);
        const uint32_t j = sgb_random_below(&generator->random, (uint32_t)variables);
        /* Rejecting i > j, rather than sorting, makes a square as likely as any other product. */
        if (i <= j) {
            const sgb_factor factors[] = {{i, i == j ? 2 : 1}, {j, 1}};
            uint32_t number = 0;
            SGB_TRY(sgb_monomials_insert(context, &support, (sgb_monomial){factors, i == j ? 1 : 2},
                                         &number));
        }
        SGB_TRY(draws % POLL_INTERVAL == 0 ? sgb_poll(context) : SGB_OK);
    }
    return add_equations(generator, &support, equations);
}

/* Entry (i, j) of (M_0 + x_1 M_1 + ... + x_k M_k) (I; Y), where Y has `rank` rows. `shared` holds
 * row i of M_1, ..., M_k, M_0 in the columns that meet Y, and `first_y` numbers column j of Y. */
static sgb_status add_kernel_equation(sgb_generator *generator, const uint32_t *shared,
                                      uint32_t scalars, uint32_t rank, uint32_t first_y)
{
    uint64_t value = 0;
    for (uint32_t x = 0; x <= scalars; x++) {
        for (uint32_t y = 0; y < rank; y++) {
            const sgb_factor factors[] = {{x, 1}, {first_y + y, 1}};
            const sgb_monomial monomial =
                x < scalars ? (sgb_monomial){factors, 2} : (sgb_monomial){factors + 1, 1};
            SGB_TRY(add_term(generator, monomial, shared[(size_t)x * rank + y], &value));
        }
    }
    for (uint32_t x = 0; x < scalars; x++) {
        const uint32_t coefficient = sgb_random_below(&generator->random, generator->prime);
        SGB_TRY(add_term(generator, (sgb_monomial){&(sgb_factor){x, 1}, 1}, coefficient, &value));
    }
    return end_with_constant(generator, value);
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
    SGB_TRY(plant(generator));
    for (uint32_t i = 0; i < size; i++) {
        SGB_SCRATCH uint32_t *shared = NULL;
        SGB_TRY(draw_residues(generator, &shared, ((size_t)scalars + 1) * rank));
        for (uint32_t j = 0; j < corank; j++) {
            SGB_TRY(add_kernel_equation(generator, shared, scalars, rank, scalars + j * rank));
        }
    }
    return SGB_OK;
}
