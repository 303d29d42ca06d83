/* Problems of games, numerical analysis and kinematics, with random data around a planted point. */
#include "base/memory.h"
#include "bench/generate/planted.h"
#include "bench/generate/support.h"

/* At a totally mixed equilibrium each of a player's strategies pays as much as the last. The
 * differences are multilinear in the other players' probabilities, of which the last is 1 less the
 * others. Uniform payoffs give them uniform coefficients. */
sgb_status sgb_generate_nash(sgb_generator *generator)
{
    sgb_context *context = generator->context;
    const uint32_t players = generator->parameters[0];
    const uint32_t size = generator->parameters[1] - 1;
    if (players < 2 || size == 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "a game needs at least 2 players and 2 strategies");
    }
    double monomials = 1;
    for (uint32_t i = 1; i < players; i++) {
        monomials *= size + 1.0;
        SGB_TRY(sgb_require_support(context, monomials));
    }
    SGB_SCRATCH uint64_t *sizes = NULL;
    SGB_SCRATCH sgb_simplex *others = NULL;
    SGB_TRY(SGB_NEW(context, &sizes, players));
    SGB_TRY(SGB_NEW(context, &others, players));
    for (uint32_t i = 0; i < players; i++) {
        sizes[i] = size;
    }
    SGB_TRY(sgb_generator_start(generator, sizes, players, monomials * players * size));
    SGB_TRY(sgb_plant(generator));
    for (uint32_t player = 0; player < players; player++) {
        for (uint32_t i = 0; i + 1 < players; i++) {
            others[i] =
                (sgb_simplex){.first = (i + (i >= player)) * size, .size = size, .degree = 1};
        }
        SGB_SCOPED(sgb_monomials) support = {0};
        SGB_TRY(sgb_list_product(context, &support, others, players - 1));
        SGB_TRY(sgb_planted_equations(generator, &support, size));
    }
    return SGB_OK;
}

/* Weights x and nodes y that reproduce the first 2n moments, the sums of x_i y_i^k. */
sgb_status sgb_generate_quadrature(sgb_generator *generator)
{
    const uint32_t n = generator->parameters[0];
    SGB_TRY(sgb_require_support(generator->context, 2.0 * n * n));
    SGB_TRY(sgb_generator_start(generator, (const uint64_t[]){n, n}, 2, 2.0 * n * (n + 1)));
    SGB_TRY(sgb_plant_in_torus(generator));
    for (uint32_t k = 0; k < 2 * n; k++) {
        for (uint32_t i = 0; i < n; i++) {
            const sgb_factor factors[] = {{i, 1}, {n + i, (int32_t)k}};
            SGB_TRY(sgb_planted_term(generator, (sgb_monomial){factors, k > 0 ? 2 : 1}, 1));
        }
        SGB_TRY(sgb_planted_end(generator));
    }
    return SGB_OK;
}

/* The first variables of the platform's vectors: the columns of its rotation R, then its position
 * t. Each has three coordinates. */
enum {
    FIRST_COLUMN = 0,
    SECOND_COLUMN = 3,
    THIRD_COLUMN = 6,
    POSITION = 9,
    LEGS = 6,
};

static sgb_status add_linear(sgb_generator *generator, uint32_t variable, sgb_residue coefficient)
{
    return sgb_planted_term(generator, (sgb_monomial){&(sgb_factor){variable, 1}, 1}, coefficient);
}

/* For i <= j. */
static sgb_status add_quadratic(sgb_generator *generator, uint32_t i, uint32_t j,
                                sgb_residue coefficient)
{
    const sgb_factor factors[] = {{i, i == j ? 2 : 1}, {j, 1}};
    return sgb_planted_term(generator, (sgb_monomial){factors, i == j ? 1 : 2}, coefficient);
}

static sgb_status add_dot_product(sgb_generator *generator, uint32_t a, uint32_t b,
                                  sgb_residue coefficient)
{
    for (uint32_t i = 0; i < 3; i++) {
        SGB_TRY(add_quadratic(generator, a + i, b + i, coefficient));
    }
    return SGB_OK;
}

/* The rotation of a random quaternion q = (v, w), by the formula of Euler and Rodrigues:
 * |q|^2 R = (2 w^2 - |q|^2) I + 2 v v^T + 2 w [v], where [v] takes the cross product with v. */
static void plant_rotation(sgb_generator *generator)
{
    const sgb_field *field = generator->field;
    sgb_residue q[4];
    sgb_residue norm = 0;
    while (norm == 0) {
        for (size_t i = 0; i < 4; i++) {
            q[i] = sgb_draw(generator);
            norm = sgb_field_add(field, norm, sgb_field_multiply(field, q[i], q[i]));
        }
    }
    const sgb_residue scale =
        sgb_field_multiply(field, sgb_field_of(field, 2), sgb_field_invert(field, norm));
    for (size_t column = 0; column < 3; column++) {
        for (size_t row = 0; row < 3; row++) {
            const sgb_residue w = (row + 1) % 3 == column ? sgb_field_negate(field, q[3]) : q[3];
            const sgb_residue turn =
                sgb_field_multiply(field, w, q[row == column ? 3 : 3 - row - column]);
            const sgb_residue sum = sgb_field_multiply_add(field, turn, q[row], q[column]);
            generator->planted[3 * column + row] =
                sgb_field_subtract(field, sgb_field_multiply(field, scale, sum), row == column);
        }
    }
}

/* The first two columns are orthonormal, and the third is their cross product. */
static sgb_status add_rotation_equations(sgb_generator *generator)
{
    static const uint32_t pairs[][2] = {{FIRST_COLUMN, FIRST_COLUMN},
                                        {FIRST_COLUMN, SECOND_COLUMN},
                                        {SECOND_COLUMN, SECOND_COLUMN}};
    const sgb_residue minus_one = sgb_field_minus_one(generator->field);
    for (uint32_t i = 0; i < 3; i++) {
        SGB_TRY(add_dot_product(generator, pairs[i][0], pairs[i][1], 1));
        SGB_TRY(sgb_planted_end(generator));
    }
    for (uint32_t i = 0; i < 3; i++) {
        const uint32_t j = (i + 1) % 3;
        const uint32_t k = (i + 2) % 3;
        SGB_TRY(add_quadratic(generator, FIRST_COLUMN + j, SECOND_COLUMN + k, 1));
        SGB_TRY(add_quadratic(generator, FIRST_COLUMN + k, SECOND_COLUMN + j, minus_one));
        SGB_TRY(add_linear(generator, THIRD_COLUMN + i, minus_one));
        SGB_TRY(sgb_planted_end(generator));
    }
    return SGB_OK;
}

/* The leg from a on the base to b on the platform has a given length. Its square |t + R b - a|^2
 * is t.t + 2 t.(R b) - 2 a.(R b) - 2 a.t, plus a constant. */
static sgb_status add_leg_equation(sgb_generator *generator, const sgb_residue a[3],
                                   const sgb_residue b[3])
{
    const sgb_field *field = generator->field;
    SGB_TRY(add_dot_product(generator, POSITION, POSITION, 1));
    for (uint32_t column = 0; column < 3; column++) {
        SGB_TRY(add_dot_product(generator, 3 * column, POSITION,
                                sgb_field_add(field, b[column], b[column])));
    }
    for (uint32_t row = 0; row < 3; row++) {
        const sgb_residue scale = sgb_field_negate(field, sgb_field_add(field, a[row], a[row]));
        for (uint32_t column = 0; column < 3; column++) {
            SGB_TRY(add_linear(generator, 3 * column + row,
                               sgb_field_multiply(field, scale, b[column])));
        }
        SGB_TRY(add_linear(generator, POSITION + row, scale));
    }
    return sgb_planted_end(generator);
}

sgb_status sgb_generate_stewart(sgb_generator *generator)
{
    const size_t joints = generator->parameters[0];
    if (joints < 3 || joints > LEGS) {
        return sgb_fail(generator->context, SGB_BAD_INPUT, "the platform has 3 to 6 joints");
    }
    SGB_TRY(sgb_generator_start(generator, (const uint64_t[]){3, 3, 3, 3}, 4, 0));
    SGB_TRY(sgb_plant(generator));
    plant_rotation(generator);
    SGB_TRY(add_rotation_equations(generator));
    SGB_SCRATCH sgb_residue *base = NULL;
    SGB_SCRATCH sgb_residue *platform = NULL;
    SGB_TRY(sgb_draw_residues(generator, &base, 3 * (size_t)LEGS));
    SGB_TRY(sgb_draw_residues(generator, &platform, 3 * joints));
    for (size_t leg = 0; leg < LEGS; leg++) {
        SGB_TRY(add_leg_equation(generator, base + 3 * leg, platform + 3 * (leg % joints)));
    }
    return SGB_OK;
}
