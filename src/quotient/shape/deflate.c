#include "quotient/shape/deflate.h"

#include "linalg/echelon.h"
#include "linalg/product.h"

/* A form is dropped if its powers span less than one part in this many of the algebra. */
#define LEAST_SHARE 4

/* Removes from `f` the factors at whose roots some generator is not a polynomial in the form: those
 * of the generators' minimal polynomials modulo the Krylov space. */
static sgb_status keep_generated_part(sgb_runtime *runtime, sgb_poly *f, const sgb_algebra *algebra,
                                      const sgb_multiplication *map, const sgb_krylov *krylov)
{
    SGB_SCOPED(sgb_matrix) space = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_SCOPED(sgb_matrix) whole = {0};
    SGB_SCOPED(sgb_matrix) projected = {0};
    SGB_SCOPED(sgb_multiplication) induced = {0};
    SGB_SCOPED(sgb_matrix) classes = {0};
    SGB_TRY(sgb_krylov_space(runtime, &space, krylov));
    SGB_TRY(sgb_echelonize(runtime, &echelon, space, SGB_ECHELON_IMAGE));
    SGB_TRY(sgb_multiplication_expand(runtime, &whole, map));
    SGB_TRY(sgb_echelon_project(
        runtime, &projected, sgb_matrix_select_rows(whole, echelon.free_columns, echelon.nullity),
        &echelon));
    SGB_TRY(sgb_multiplication_take(runtime, &induced, &projected));
    SGB_TRY(sgb_echelon_project(runtime, &classes, algebra->coordinates, &echelon));
    for (size_t row = 1; row < classes.rows && !sgb_poly_is_one(f); row++) {
        SGB_SCOPED(sgb_krylov) outside = {0};
        SGB_TRY(
            sgb_krylov_init(runtime, &outside, &induced, sgb_matrix_row_range(classes, row, 1)));
        sgb_poly_saturate(f, &outside.minimal);
    }
    return SGB_OK;
}

/* Replaces the Krylov space of 1 by that of e = cofactor(T), with e times each generator as the
 * other vectors. The cofactor vanishes on the rest, so that space is the ideal of the shape. */
static sgb_status restrict_to_ideal(sgb_runtime *runtime, sgb_krylov *krylov,
                                    const sgb_algebra *algebra, const sgb_multiplication *map,
                                    const sgb_poly *cofactor)
{
    SGB_SCOPED(sgb_matrix) element = {0};
    SGB_SCOPED(sgb_matrix) vectors = {0};
    SGB_TRY(sgb_krylov_evaluate(runtime, &element, krylov, cofactor));
    SGB_TRY(sgb_matrix_init(runtime, &vectors, algebra->coordinates.rows, algebra->dimension));
    sgb_matrix_copy(sgb_matrix_row_range(vectors, 0, 1), element);
    for (size_t g = 0; g < algebra->generators; g++) {
        SGB_TRY(sgb_product(runtime, sgb_matrix_row_range(vectors, 1 + g, 1), SGB_SET, element,
                            algebra->maps[g]));
    }
    sgb_krylov_clear(krylov);
    return sgb_krylov_init(runtime, krylov, map, vectors);
}

sgb_status sgb_algebra_deflate(sgb_runtime *runtime, sgb_algebra *algebra, sgb_shape *shape,
                               sgb_random *random)
{
    const sgb_field *field = &runtime->field;
    const sgb_quotient whole = sgb_algebra_view(algebra);
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_SCOPED(sgb_krylov) krylov = {0};
    SGB_TRY(sgb_shape_init(runtime, shape, algebra->generators));
    for (uint32_t g = 0; g < algebra->generators; g++) {
        shape->form[g] = sgb_field_random(field, random);
    }
    SGB_TRY(whole.map(&whole, runtime, shape->form, &map));
    SGB_TRY(sgb_krylov_init(runtime, &krylov, &map, algebra->coordinates));
    if (LEAST_SHARE * (size_t)sgb_poly_degree(&krylov.minimal) < algebra->dimension) {
        return SGB_OK;
    }
    if (!krylov.spans) {
        SGB_SCOPED(sgb_poly) factor = sgb_poly_zero(field);
        sgb_poly_copy(&factor, &krylov.minimal);
        SGB_TRY(keep_generated_part(runtime, &factor, algebra, &map, &krylov));
        if (sgb_poly_is_one(&factor)) {
            return SGB_OK;
        }
        sgb_poly_quotient(&factor, &krylov.minimal, &factor);
        SGB_TRY(restrict_to_ideal(runtime, &krylov, algebra, &map, &factor));
    }
    SGB_SCOPED(sgb_matrix) ideal = {0};
    SGB_TRY(sgb_krylov_space(runtime, &ideal, &krylov));
    SGB_TRY(sgb_shape_take(runtime, shape, &krylov, algebra->semigroup));
    return sgb_algebra_divide(runtime, algebra, ideal);
}
