#include "quotient/closure.h"

#include "base/memory.h"
#include "linalg/echelon.h"
#include "linalg/product.h"

/* A pencil whose maps start as views, and are replaced as V shrinks. */
typedef struct pencil {
    size_t count;
    uint32_t *generators;
    sgb_matrix *maps;
    bool is_identity;   /* h is, as it usually is at the end of a walk */
    bool is_onto;       /* h is */
    sgb_matrix section; /* section * h = 1, if h is onto and is not the identity */
} pencil;

typedef struct closure {
    sgb_matrix coordinates;
    pencil *pencils;
    size_t pencil_count;
    bool *acts; /* per generator */
} closure;

static void release_closure(void *state)
{
    closure *space = state;
    for (size_t b = 0; b < space->pencil_count; b++) {
        for (size_t i = 0; i <= space->pencils[b].count; i++) {
            sgb_matrix_clear(&space->pencils[b].maps[i]);
        }
        sgb_free(space->pencils[b].maps);
        sgb_free(space->pencils[b].generators);
        sgb_matrix_clear(&space->pencils[b].section);
    }
    sgb_free(space->pencils);
    sgb_matrix_clear(&space->coordinates);
    sgb_free(space->acts);
    sgb_free(space);
}

static sgb_matrix view_of(sgb_matrix matrix)
{
    return sgb_matrix_row_range(matrix, 0, matrix.rows);
}

static sgb_status closure_init(sgb_context *context, closure *space,
                               const sgb_graded_relaxation *relaxation)
{
    space->coordinates = view_of(relaxation->coordinates);
    SGB_TRY(SGB_NEW(context, &space->pencils, relaxation->pencil_count));
    for (size_t b = 0; b < relaxation->pencil_count; b++) {
        pencil *own = &space->pencils[b];
        const sgb_pencil *given = &relaxation->pencils[b];
        own->count = given->count;
        SGB_TRY(SGB_NEW(context, &own->maps, own->count + 1));
        space->pencil_count++;
        SGB_TRY(SGB_NEW(context, &own->generators, own->count));
        for (uint32_t i = 0; i < own->count; i++) {
            own->generators[i] = given->generators != NULL ? given->generators[i] : i;
        }
        for (size_t i = 0; i <= own->count; i++) {
            own->maps[i] = view_of(given->maps[i]);
        }
    }
    return SGB_OK;
}

/* If every generator's vector is a multiple of the vector for 1, that line is a relaxation.
 * Initialises the quotient's coordinates in that case, and leaves them empty otherwise. */
static sgb_status find_line(sgb_runtime *runtime, sgb_quotient *line, sgb_matrix coordinates)
{
    const sgb_field *field = &runtime->field;
    const size_t width = coordinates.columns;
    const size_t column = sgb_row_find_nonzero(field, sgb_matrix_at(&coordinates, 0, 0), width);
    if (column == width) {
        return sgb_matrix_init(runtime, &line->coordinates, coordinates.rows, 0);
    }
    const sgb_residue one = sgb_matrix_get(&coordinates, 0, column);
    for (size_t g = 1; g < coordinates.rows; g++) {
        const sgb_residue value = sgb_matrix_get(&coordinates, g, column);
        for (size_t j = 0; j < width; j++) {
            if (sgb_field_multiply(field, sgb_matrix_get(&coordinates, g, j), one) !=
                sgb_field_multiply(field, sgb_matrix_get(&coordinates, 0, j), value)) {
                return SGB_OK;
            }
        }
    }
    line->dimension = 1;
    return sgb_matrix_duplicate(runtime, &line->coordinates,
                                sgb_matrix_column_range(coordinates, column, 1));
}

static bool is_identity(sgb_matrix matrix)
{
    for (size_t i = 0; i < matrix.rows && matrix.rows == matrix.columns; i++) {
        const size_t rest = matrix.columns - i - 1;
        if (sgb_row_find_nonzero(matrix.field, sgb_matrix_at(&matrix, i, 0), i + 1) != i ||
            sgb_matrix_get(&matrix, i, i) != 1 ||
            sgb_row_find_nonzero(matrix.field, sgb_matrix_at(&matrix, i, i + 1), rest) != rest) {
            return false;
        }
    }
    return matrix.rows == matrix.columns;
}

static sgb_status project(sgb_runtime *runtime, sgb_matrix *vectors, const sgb_echelon *echelon)
{
    SGB_SCOPED(sgb_matrix) projected = {0};
    SGB_TRY(sgb_echelon_project(runtime, &projected, *vectors, echelon));
    sgb_matrix_move(vectors, &projected);
    return SGB_OK;
}

static sgb_status divide_by(sgb_runtime *runtime, closure *space, sgb_matrix vectors)
{
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_echelonize(runtime, &echelon, vectors, SGB_ECHELON_IMAGE));
    for (size_t b = 0; b < space->pencil_count; b++) {
        for (size_t i = 0; i <= space->pencils[b].count; i++) {
            SGB_TRY(project(runtime, &space->pencils[b].maps[i], &echelon));
        }
    }
    return project(runtime, &space->coordinates, &echelon);
}

/* If t h = 0 then pi is zero on every t x_i, so V may be divided by them. Repeating this (a Wong
 * sequence) removes the points at infinity over any field, with no random choice. */
static sgb_status shrink(sgb_runtime *runtime, closure *space, pencil *own)
{
    const size_t count = own->count;
    const sgb_matrix h = own->maps[count];
    own->is_identity = is_identity(h);
    own->is_onto = own->is_identity;
    if (own->is_identity) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_matrix) kernel = {0};
    SGB_SCOPED(sgb_matrix) vectors = {0};
    SGB_TRY(sgb_left_kernel(runtime, &kernel, h));
    own->is_onto = h.rows - kernel.rows == h.columns;
    SGB_TRY(sgb_matrix_init(runtime, &vectors, kernel.rows * count, h.columns));
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_product(runtime, sgb_matrix_row_range(vectors, i * kernel.rows, kernel.rows),
                            SGB_SET, kernel, own->maps[i]));
    }
    return sgb_matrix_is_zero(vectors) ? SGB_OK : divide_by(runtime, space, vectors);
}

static sgb_status find_section(sgb_runtime *runtime, pencil *own)
{
    const sgb_matrix h = own->maps[own->count];
    SGB_SCOPED(sgb_matrix) identity = {0};
    SGB_TRY(sgb_matrix_init(runtime, &identity, h.columns, h.columns));
    for (size_t i = 0; i < h.columns; i++) {
        sgb_matrix_set(&identity, i, i, 1);
    }
    return sgb_solve_left(runtime, &own->section, &own->is_onto, h, identity);
}

static sgb_status multiplication_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                                     const sgb_residue *form, sgb_multiplication *map)
{
    const closure *space = quotient->state;
    SGB_SCOPED(sgb_matrix) matrix = {0};
    SGB_TRY(sgb_matrix_init(runtime, &matrix, quotient->dimension, quotient->dimension));
    for (size_t b = 0; b < space->pencil_count; b++) {
        const pencil *own = &space->pencils[b];
        SGB_SCOPED(sgb_matrix) sum = own->is_identity ? view_of(matrix) : (sgb_matrix){0};
        for (size_t i = 0; i < own->count; i++) {
            const sgb_residue weight = form[own->generators[i]];
            if (weight == 0) {
                continue;
            }
            if (sum.field == NULL) {
                SGB_TRY(sgb_matrix_init(runtime, &sum, own->maps[i].rows, quotient->dimension));
            }
            sgb_matrix_add_multiple(sum, own->maps[i], weight);
        }
        if (sum.field != NULL && !own->is_identity) {
            SGB_TRY(sgb_product(runtime, matrix, SGB_ADD, own->section, sum));
        }
    }
    return sgb_multiplication_take(runtime, map, &matrix);
}

/* Completes a quotient that owns its closure, or clears it if no generator acts. */
static sgb_status take_maps(sgb_runtime *runtime, sgb_quotient *quotient)
{
    closure *space = quotient->state;
    const uint32_t generators = quotient->semigroup->generators.count;
    SGB_TRY(SGB_NEW(runtime->context, &space->acts, generators));
    size_t acting = 0;
    for (size_t b = 0; b < space->pencil_count; b++) {
        pencil *own = &space->pencils[b];
        if (own->is_onto && !own->is_identity) {
            SGB_TRY(find_section(runtime, own));
        }
        for (size_t i = 0; own->is_onto && i < own->count; i++, acting++) {
            space->acts[own->generators[i]] = true;
        }
    }
    if (acting == 0) {
        sgb_quotient_clear(quotient);
        return SGB_OK;
    }
    quotient->dimension = space->coordinates.columns;
    quotient->acts = acting < generators ? space->acts : NULL;
    quotient->map = multiplication_map;
    return sgb_matrix_duplicate(runtime, &quotient->coordinates, space->coordinates);
}

sgb_status sgb_close_relaxation(sgb_runtime *runtime, sgb_quotient *quotient, bool *acting,
                                const sgb_graded_relaxation *relaxation)
{
    closure *space = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &space, 1));
    *quotient = (sgb_quotient){relaxation->semigroup, .state = space, .release = release_closure};
    SGB_TRY(closure_init(runtime->context, space, relaxation));
    for (size_t before = SIZE_MAX; space->coordinates.columns < before;) {
        SGB_TRY(sgb_poll(runtime->context));
        SGB_TRY(find_line(runtime, quotient, space->coordinates));
        if (quotient->coordinates.rows > 0) {
            return SGB_OK;
        }
        before = space->coordinates.columns;
        for (size_t b = 0; b < space->pencil_count; b++) {
            SGB_TRY(shrink(runtime, space, &space->pencils[b]));
        }
    }
    for (size_t b = 0; acting != NULL && b < space->pencil_count; b++) {
        acting[b] = space->pencils[b].is_onto;
    }
    return take_maps(runtime, quotient);
}
