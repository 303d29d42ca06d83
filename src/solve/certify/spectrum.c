#include "solve/certify/spectrum.h"

#include "linalg/product.h"
#include "quotient/shape/krylov.h"

enum {
    /* Each root costs a product, and this many cost about as much as splitting off one shape. */
    MOST_KEPT_ROOTS = 8,
    ROOTS_PER_PRODUCT = 240,
};

/* The generators' values are the product of the roots' powers and the coordinates. */
sgb_status sgb_lift_roots(sgb_runtime *runtime, sgb_lifts *lifts, const sgb_shape *shape,
                          const sgb_residue *roots, size_t count)
{
    const size_t degree = count > 0 ? sgb_shape_degree(shape) : 0;
    SGB_SCRATCH sgb_residue *point = NULL;
    SGB_SCOPED(sgb_matrix) coordinates = {0};
    SGB_TRY(SGB_NEW(lifts->context, &point, shape->generators));
    SGB_TRY(sgb_matrix_init(runtime, &coordinates, degree, shape->generators));
    for (uint32_t g = 0; count > 0 && g < shape->generators; g++) {
        for (size_t j = 0; j < sgb_poly_length(&shape->coordinates[g]); j++) {
            sgb_matrix_set(&coordinates, (size_t)j, g, sgb_poly_get(&shape->coordinates[g], j));
        }
    }
    for (size_t first = 0; first < count; first += ROOTS_PER_PRODUCT) {
        SGB_SCOPED(sgb_matrix) powers = {0};
        SGB_SCOPED(sgb_matrix) values = {0};
        SGB_TRY(
            sgb_matrix_init(runtime, &powers, SGB_MIN(count - first, ROOTS_PER_PRODUCT), degree));
        SGB_TRY(sgb_matrix_init(runtime, &values, powers.rows, shape->generators));
        for (size_t i = 0; i < powers.rows; i++) {
            sgb_write_progression(sgb_matrix_row_range(powers, i, 1), 1, roots[first + i]);
        }
        SGB_TRY(sgb_product(runtime, values, SGB_SET, powers, coordinates));
        for (size_t i = 0; i < values.rows; i++) {
            sgb_row_store(values.field, point, sgb_matrix_at(&values, i, 0), values.columns);
            SGB_TRY(sgb_lift_solution(lifts, point));
            SGB_TRY(sgb_poll(lifts->context));
        }
    }
    return SGB_OK;
}

/* Whether the verdict on a point depends on which generators vanish there. */
static bool patterns_matter(const sgb_lifts *lifts)
{
    return !lifts->torus && !lifts->semigroup->is_polynomial_ring;
}

/* The roots of `part` share the pattern of the generators before `first`. */
static sgb_status split_patterns(sgb_lifts *lifts, const sgb_shape *shape, sgb_poly *part,
                                 sgb_residue *pattern, uint32_t first)
{
    SGB_SCOPED(sgb_poly) vanishing = sgb_poly_zero(&lifts->system->field);
    for (uint32_t g = first; g < shape->generators; g++) {
        pattern[g] = 1;
        if (!patterns_matter(lifts)) {
            continue;
        }
        sgb_poly_gcd(&vanishing, NULL, part, &shape->coordinates[g]);
        sgb_poly_saturate(part, &vanishing);
        if (sgb_poly_is_one(part)) {
            sgb_poly_swap(part, &vanishing);
            pattern[g] = 0;
        } else if (!sgb_poly_is_one(&vanishing)) {
            pattern[g] = 0;
            SGB_TRY(split_patterns(lifts, shape, &vanishing, pattern, g + 1));
            pattern[g] = 1;
        }
        SGB_TRY(sgb_poll(lifts->context));
    }
    return sgb_lift_pattern(lifts, pattern);
}

sgb_status sgb_lift_patterns(sgb_lifts *lifts, const sgb_shape *shape)
{
    SGB_SCOPED(sgb_poly) part = sgb_poly_zero(&lifts->system->field);
    SGB_SCRATCH sgb_residue *pattern = NULL;
    SGB_TRY(SGB_NEW(lifts->context, &pattern, shape->generators));
    sgb_poly_copy(&part, &shape->eliminant);
    return sgb_poly_is_one(&part) ? SGB_OK : split_patterns(lifts, shape, &part, pattern, 0);
}

static sgb_status krylov_of(sgb_runtime *runtime, sgb_krylov *krylov, const sgb_algebra *algebra,
                            uint32_t generator)
{
    sgb_matrix view = sgb_matrix_row_range(algebra->maps[generator], 0, algebra->dimension);
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_TRY(sgb_multiplication_take(runtime, &map, &view));
    return sgb_krylov_init(runtime, krylov, &map, sgb_matrix_row_range(algebra->coordinates, 0, 1));
}

/* Divides by a polynomial in the generator whose Krylov space is given. */
static sgb_status divide(sgb_runtime *runtime, sgb_algebra *algebra, const sgb_krylov *krylov,
                         const sgb_poly *f)
{
    SGB_SCOPED(sgb_matrix) element = {0};
    SGB_TRY(sgb_krylov_evaluate(runtime, &element, krylov, f));
    return sgb_algebra_divide(runtime, algebra, element);
}

/* Divides by the product of g - r over the roots r. Its map's rows span the whole ideal. */
static sgb_status keep_values(sgb_runtime *runtime, sgb_algebra *algebra, uint32_t generator,
                              const sgb_residue *roots, size_t count)
{
    const size_t size = algebra->dimension;
    SGB_SCOPED(sgb_matrix) product = {0};
    SGB_TRY(sgb_matrix_init(runtime, &product, size, size));
    for (size_t i = 0; i < size; i++) {
        sgb_matrix_set(&product, i, i, 1);
    }
    for (size_t k = 0; k < count; k++) {
        SGB_SCOPED(sgb_matrix) next = {0};
        SGB_TRY(sgb_matrix_duplicate(runtime, &next, algebra->maps[generator]));
        if (k > 0) {
            SGB_TRY(sgb_product(runtime, next, SGB_SET, product, algebra->maps[generator]));
        }
        sgb_matrix_add_multiple(next, product, sgb_field_negate(&runtime->field, roots[k]));
        sgb_matrix_move(&product, &next);
        SGB_TRY(sgb_poll(runtime->context));
    }
    return sgb_algebra_divide(runtime, algebra, product);
}

sgb_status sgb_algebra_drop_irrational(sgb_runtime *runtime, sgb_lifts *lifts, sgb_algebra *algebra)
{
    if (patterns_matter(lifts)) {
        return SGB_OK;
    }
    SGB_SCRATCH sgb_residue *units = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &units, algebra->generators));
    for (uint32_t g = 0; g < algebra->generators; g++) {
        units[g] = 1;
    }
    SGB_TRY(sgb_lift_pattern(lifts, units));
    for (uint32_t g = algebra->generators; g-- > 0 && algebra->dimension > 1;) {
        SGB_SCOPED(sgb_krylov) krylov = {0};
        SGB_SCRATCH sgb_residue *roots = NULL;
        size_t count = 0;
        SGB_TRY(krylov_of(runtime, &krylov, algebra, g));
        SGB_TRY(sgb_find_roots(runtime, &roots, &count, &krylov.minimal));
        if (count > MOST_KEPT_ROOTS) {
            break;
        }
        if ((slong)count < sgb_poly_degree(&krylov.minimal)) {
            SGB_TRY(keep_values(runtime, algebra, g, roots, count));
        }
    }
    return SGB_OK;
}

/* Seidenberg's lemma: it is enough that each generator has a square-free minimal polynomial. */
sgb_status sgb_algebra_make_radical(sgb_runtime *runtime, sgb_algebra *algebra)
{
    for (uint32_t g = 0; g < algebra->generators && algebra->dimension > 1; g++) {
        SGB_SCOPED(sgb_krylov) krylov = {0};
        SGB_TRY(krylov_of(runtime, &krylov, algebra, g));
        sgb_poly_make_square_free(&krylov.minimal);
        SGB_TRY(divide(runtime, algebra, &krylov, &krylov.minimal));
    }
    return SGB_OK;
}

typedef struct splitting {
    sgb_runtime *runtime;
    sgb_lifts *lifts;
    sgb_residue *values; /* of the generators so far; 1 stands for any value outside GF(p) */
} splitting;

static sgb_status split(const splitting *self, const sgb_algebra *algebra, uint32_t first,
                        bool rational);

/* Goes on with the part of the algebra where a polynomial in the generator vanishes. */
static sgb_status descend(const splitting *self, const sgb_algebra *algebra, uint32_t generator,
                          const sgb_krylov *krylov, const sgb_poly *f, bool rational)
{
    SGB_SCOPED(sgb_algebra) part = {0};
    SGB_TRY(sgb_algebra_copy(self->runtime, &part, algebra));
    SGB_TRY(divide(self->runtime, &part, krylov, f));
    return split(self, &part, generator + 1, rational);
}

static sgb_status split(const splitting *self, const sgb_algebra *algebra, uint32_t first,
                        bool rational)
{
    const sgb_field *field = &self->runtime->field;
    for (uint32_t g = first; g < algebra->generators; g++) {
        if (!rational && !patterns_matter(self->lifts)) {
            self->values[g] = 1;
            continue;
        }
        SGB_SCOPED(sgb_krylov) krylov = {0};
        SGB_SCOPED(sgb_poly) linear = sgb_poly_zero(field);
        SGB_SCRATCH sgb_residue *roots = NULL;
        size_t count = 0;
        SGB_TRY(krylov_of(self->runtime, &krylov, algebra, g));
        SGB_TRY(sgb_find_roots(self->runtime, &roots, &count, &krylov.minimal));
        if (count == 0 || sgb_poly_degree(&krylov.minimal) == 1) {
            self->values[g] = count > 0 ? roots[0] : 1;
            rational = rational && count > 0;
            continue;
        }
        sgb_poly_set(&linear, 1, 1);
        for (size_t i = 0; i < count; i++) {
            self->values[g] = roots[i];
            sgb_poly_set(&linear, 0, sgb_field_negate(field, roots[i]));
            sgb_poly_quotient(&krylov.minimal, &krylov.minimal, &linear);
            SGB_TRY(descend(self, algebra, g, &krylov, &linear, rational));
        }
        self->values[g] = 1;
        return sgb_poly_is_one(&krylov.minimal)
                   ? SGB_OK
                   : descend(self, algebra, g, &krylov, &krylov.minimal, false);
    }
    if (rational) {
        return sgb_lift_solution(self->lifts, self->values);
    }
    return sgb_lift_pattern(self->lifts, self->values);
}

sgb_status sgb_lift_by_splitting(sgb_runtime *runtime, sgb_lifts *lifts, const sgb_algebra *algebra)
{
    SGB_SCRATCH sgb_residue *values = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &values, algebra->generators));
    const splitting self = {runtime, lifts, values};
    return algebra->dimension > 0 ? split(&self, algebra, 0, true) : SGB_OK;
}
