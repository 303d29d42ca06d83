#include "quotient/algebra/algebra.h"

#include "base/memory.h"
#include "linalg/echelon.h"
#include "linalg/product.h"
#include "quotient/algebra/orbit.h"
#include "quotient/toric/relations.h"

/* While an algebra is being built, the generators that do not act have no map. */
static bool has_map(const sgb_algebra *algebra, uint32_t generator)
{
    return algebra->maps[generator].field != NULL;
}

/* Replaces `target` by a b, which may be views of it. */
static sgb_status multiply(sgb_runtime *runtime, sgb_matrix *target, sgb_matrix a, sgb_matrix b)
{
    SGB_SCOPED(sgb_matrix) product = {0};
    SGB_TRY(sgb_matrix_init(runtime, &product, a.rows, b.columns));
    SGB_TRY(sgb_product(runtime, product, SGB_SET, a, b));
    sgb_matrix_move(target, &product);
    return SGB_OK;
}

/* Replaces `target` by `rows`, which may be a view of it, modulo the echelonised rows. */
static sgb_status project(sgb_runtime *runtime, sgb_matrix *target, sgb_matrix rows,
                          const sgb_echelon *echelon)
{
    SGB_SCOPED(sgb_matrix) projected = {0};
    SGB_TRY(sgb_echelon_project(runtime, &projected, rows, echelon));
    sgb_matrix_move(target, &projected);
    return SGB_OK;
}

/* Divides the space by the span of `relations`, and replaces them by their images under the maps,
 * which have to vanish next. */
static sgb_status divide_once(sgb_runtime *runtime, sgb_algebra *algebra, sgb_matrix *relations)
{
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_echelonize(runtime, &echelon, *relations, SGB_ECHELON_IMAGE));
    sgb_matrix_clear(relations);
    SGB_TRY(
        sgb_matrix_init(runtime, relations, algebra->generators * echelon.rank, echelon.nullity));
    for (uint32_t g = 0; g < algebra->generators; g++) {
        if (!has_map(algebra, g)) {
            continue;
        }
        sgb_matrix *map = &algebra->maps[g];
        SGB_SCOPED(sgb_matrix) images = {0};
        SGB_TRY(project(runtime, &images, *map, &echelon));
        sgb_matrix_clear(map);
        SGB_TRY(sgb_matrix_duplicate(
            runtime, map, sgb_matrix_select_rows(images, echelon.free_columns, echelon.nullity)));
        const sgb_matrix next = sgb_matrix_row_range(*relations, g * echelon.rank, echelon.rank);
        sgb_matrix_copy(next, sgb_matrix_select_rows(images, echelon.pivot_columns, echelon.rank));
        SGB_TRY(sgb_product(runtime, next, SGB_SUBTRACT, echelon.image, *map));
    }
    algebra->dimension = echelon.nullity;
    SGB_TRY(project(runtime, &algebra->coordinates, algebra->coordinates, &echelon));
    return sgb_poll(runtime->context);
}

sgb_status sgb_algebra_divide(sgb_runtime *runtime, sgb_algebra *algebra, sgb_matrix elements)
{
    SGB_SCOPED(sgb_matrix) relations = {0};
    SGB_TRY(sgb_matrix_duplicate(runtime, &relations, elements));
    while (!sgb_matrix_is_zero(relations)) {
        SGB_TRY(divide_once(runtime, algebra, &relations));
    }
    return SGB_OK;
}

/* Divides by what a and b disagree on: the two orders of their product. */
static sgb_status commute(sgb_runtime *runtime, sgb_algebra *algebra, uint32_t a, uint32_t b)
{
    SGB_SCOPED(sgb_matrix) commutator = {0};
    SGB_TRY(multiply(runtime, &commutator, algebra->maps[a], algebra->maps[b]));
    SGB_TRY(sgb_product(runtime, commutator, SGB_SUBTRACT, algebra->maps[b], algebra->maps[a]));
    SGB_TRY(sgb_algebra_divide(runtime, algebra, commutator));
    return sgb_poll(runtime->context);
}

/* Makes the maps commute, and carry the vector for 1 to their generators' vectors. */
static sgb_status reconcile(sgb_runtime *runtime, sgb_algebra *algebra)
{
    for (uint32_t g = 0; g < algebra->generators; g++) {
        if (!has_map(algebra, g)) {
            continue;
        }
        SGB_SCOPED(sgb_matrix) difference = {0};
        SGB_TRY(sgb_matrix_duplicate(runtime, &difference,
                                     sgb_matrix_row_range(algebra->coordinates, 1 + (size_t)g, 1)));
        SGB_TRY(sgb_product(runtime, difference, SGB_SUBTRACT,
                            sgb_matrix_row_range(algebra->coordinates, 0, 1), algebra->maps[g]));
        SGB_TRY(sgb_algebra_divide(runtime, algebra, difference));
        for (uint32_t h = 0; h < g && algebra->dimension > 1; h++) {
            if (has_map(algebra, h)) {
                SGB_TRY(commute(runtime, algebra, g, h));
            }
        }
    }
    return SGB_OK;
}

/* Rewrites `rows` in the basis of the orbit, if they lie in its span. */
static sgb_status rewrite(sgb_runtime *runtime, sgb_matrix *rows, const sgb_orbit *orbit,
                          bool *inside)
{
    SGB_SCOPED(sgb_matrix) rewritten = {0};
    SGB_TRY(sgb_solve_left(runtime, &rewritten, inside, orbit->vectors, *rows));
    sgb_matrix_move(rows, &rewritten);
    return SGB_OK;
}

/* In the orbit's basis, a generator times a monomial is that monomial applied to its vector. */
static sgb_status derive_map(sgb_runtime *runtime, sgb_algebra *algebra, const sgb_orbit *orbit,
                             uint32_t generator)
{
    sgb_matrix *map = &algebra->maps[generator];
    SGB_TRY(sgb_matrix_init(runtime, map, algebra->dimension, algebra->dimension));
    sgb_matrix_copy(sgb_matrix_row_range(*map, 0, 1),
                    sgb_matrix_row_range(algebra->coordinates, 1 + (size_t)generator, 1));
    for (uint32_t i = 1; i < algebra->dimension; i++) {
        const uint32_t letter = sgb_monomials_at(&orbit->staircase, i).factors[0].variable;
        SGB_TRY(sgb_product(runtime, sgb_matrix_row_range(*map, i, 1), SGB_SET,
                            sgb_matrix_row_range(*map, orbit->parents[i], 1),
                            algebra->maps[letter]));
        SGB_TRY(sgb_poll(runtime->context));
    }
    return SGB_OK;
}

static sgb_status become_zero(sgb_runtime *runtime, sgb_algebra *algebra)
{
    algebra->dimension = 0;
    for (uint32_t g = 0; g < algebra->generators; g++) {
        sgb_matrix_clear(&algebra->maps[g]);
        SGB_TRY(sgb_matrix_init(runtime, &algebra->maps[g], 0, 0));
    }
    sgb_matrix_clear(&algebra->coordinates);
    return sgb_matrix_init(runtime, &algebra->coordinates, 1 + (size_t)algebra->generators, 0);
}

/* Keeps the span of the orbit of 1, and gives every generator a map on it. */
static sgb_status restrict_to_orbit(sgb_runtime *runtime, sgb_algebra *algebra, const bool *acts,
                                    bool *reached)
{
    sgb_quotient view = sgb_algebra_view(algebra);
    view.acts = acts;
    SGB_SCOPED(sgb_orbit) orbit = {0};
    SGB_TRY(sgb_orbit_init(runtime, &orbit, &view));
    if (orbit.staircase.count == 0) {
        return become_zero(runtime, algebra);
    }
    algebra->dimension = orbit.staircase.count;
    SGB_TRY(rewrite(runtime, &algebra->coordinates, &orbit, reached));
    for (uint32_t g = 0; g < algebra->generators && *reached; g++) {
        if (acts[g]) {
            SGB_TRY(multiply(runtime, &algebra->maps[g], orbit.vectors, algebra->maps[g]));
            SGB_TRY(rewrite(runtime, &algebra->maps[g], &orbit, reached));
        }
    }
    for (uint32_t g = 0; g < algebra->generators && *reached; g++) {
        if (!acts[g]) {
            SGB_TRY(derive_map(runtime, algebra, &orbit, g));
        }
    }
    return SGB_OK;
}

sgb_status sgb_algebra_init(sgb_runtime *runtime, sgb_algebra *algebra, bool *reached,
                            const sgb_quotient *relaxation)
{
    const uint32_t generators = relaxation->semigroup->generators.count;
    const size_t dimension = relaxation->dimension;
    *algebra = (sgb_algebra){relaxation->semigroup, generators, .dimension = dimension};
    *reached = true;
    SGB_TRY(sgb_require_memory(runtime->context,
                               (double)generators * (double)dimension * (double)dimension *
                                   runtime->field.width,
                               "holding every multiplication map"));
    SGB_TRY(SGB_NEW(runtime->context, &algebra->maps, generators));
    if (dimension == 0) {
        return become_zero(runtime, algebra);
    }
    SGB_TRY(sgb_matrix_duplicate(runtime, &algebra->coordinates, relaxation->coordinates));
    SGB_SCRATCH bool *acts = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &acts, generators));
    bool all_act = true;
    for (uint32_t g = 0; g < generators; g++) {
        acts[g] = dimension > 1 && sgb_generator_acts(relaxation, g);
        all_act = all_act && acts[g];
        if (acts[g]) {
            SGB_TRY(sgb_generator_map(runtime, &algebra->maps[g], relaxation, g));
        }
    }
    if (!relaxation->exact) {
        SGB_TRY(reconcile(runtime, algebra));
    }
    return relaxation->exact && all_act ? SGB_OK
                                        : restrict_to_orbit(runtime, algebra, acts, reached);
}

sgb_status sgb_algebra_copy(sgb_runtime *runtime, sgb_algebra *copy, const sgb_algebra *algebra)
{
    *copy = (sgb_algebra){algebra->semigroup, algebra->generators, .dimension = algebra->dimension};
    SGB_TRY(SGB_NEW(runtime->context, &copy->maps, algebra->generators));
    for (uint32_t g = 0; g < algebra->generators; g++) {
        SGB_TRY(sgb_matrix_duplicate(runtime, &copy->maps[g], algebra->maps[g]));
    }
    return sgb_matrix_duplicate(runtime, &copy->coordinates, algebra->coordinates);
}

void sgb_algebra_clear(sgb_algebra *algebra)
{
    for (uint32_t g = 0; algebra->maps != NULL && g < algebra->generators; g++) {
        sgb_matrix_clear(&algebra->maps[g]);
    }
    sgb_free(algebra->maps);
    sgb_matrix_clear(&algebra->coordinates);
    *algebra = (sgb_algebra){0};
}

static sgb_status combine_maps(const sgb_quotient *quotient, sgb_runtime *runtime,
                               const sgb_residue *form, sgb_multiplication *map)
{
    const sgb_algebra *algebra = quotient->state;
    SGB_SCOPED(sgb_matrix) sum = {0};
    SGB_TRY(sgb_matrix_init(runtime, &sum, algebra->dimension, algebra->dimension));
    for (uint32_t g = 0; g < algebra->generators; g++) {
        if (form[g] != 0) {
            sgb_matrix_add_multiple(sum, algebra->maps[g], form[g]);
        }
    }
    return sgb_multiplication_take(runtime, map, &sum);
}

sgb_quotient sgb_algebra_view(sgb_algebra *algebra)
{
    return (sgb_quotient){
        .semigroup = algebra->semigroup,
        .dimension = algebra->dimension,
        .coordinates = sgb_matrix_row_range(algebra->coordinates, 0, algebra->coordinates.rows),
        .map = combine_maps,
        .state = algebra,
    };
}

/* Multiplies `vector` by a power of `map`. A squaring costs as much as `dimension` steps. */
static sgb_status apply_power(sgb_runtime *runtime, sgb_matrix *vector, sgb_matrix map,
                              size_t exponent)
{
    SGB_SCOPED(sgb_matrix) square = {0};
    while (exponent > 0) {
        if (exponent % 2 == 0 && exponent > 2 * map.rows) {
            SGB_TRY(multiply(runtime, &square, map, map));
            map = square;
            exponent /= 2;
        } else {
            SGB_TRY(multiply(runtime, vector, *vector, map));
            exponent--;
        }
        SGB_TRY(sgb_poll(runtime->context));
    }
    return SGB_OK;
}

sgb_status sgb_algebra_impose(sgb_runtime *runtime, sgb_algebra *algebra,
                              const sgb_system *relations)
{
    if (algebra->dimension == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_TRY(sgb_matrix_init(runtime, &values, relations->monomials.count, algebra->dimension));
    for (uint32_t i = 0; i < relations->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&relations->monomials, i);
        SGB_SCOPED(sgb_matrix) vector = {0};
        SGB_TRY(sgb_matrix_duplicate(runtime, &vector,
                                     sgb_matrix_row_range(algebra->coordinates, 0, 1)));
        for (size_t j = 0; j < monomial.count; j++) {
            const sgb_factor factor = monomial.factors[j];
            SGB_TRY(apply_power(runtime, &vector, algebra->maps[factor.variable],
                                (size_t)factor.exponent));
        }
        sgb_matrix_copy(sgb_matrix_row_range(values, i, 1), vector);
    }
    SGB_SCOPED(sgb_matrix) elements = {0};
    SGB_TRY(sgb_matrix_init(runtime, &elements, relations->count, algebra->dimension));
    for (size_t i = 0; i < relations->count; i++) {
        sgb_combine_terms(sgb_matrix_row_range(elements, i, 1), sgb_system_at(relations, i),
                          values);
    }
    return sgb_algebra_divide(runtime, algebra, elements);
}

sgb_status sgb_algebra_invert(sgb_runtime *runtime, sgb_algebra *algebra, bool localize,
                              bool *units)
{
    *units = true;
    for (uint32_t g = 0; g < algebra->generators && algebra->dimension > 0;) {
        SGB_SCOPED(sgb_matrix) annihilator = {0};
        SGB_TRY(sgb_left_kernel(runtime, &annihilator, algebra->maps[g]));
        if (annihilator.rows == 0) {
            g++;
        } else if (localize) {
            SGB_TRY(sgb_algebra_divide(runtime, algebra, annihilator));
        } else {
            *units = false;
            break;
        }
        SGB_TRY(sgb_poll(runtime->context));
    }
    return SGB_OK;
}
