#include "quotient/shape/fibres.h"

#include "base/memory.h"
#include "linalg/echelon.h"
#include "linalg/moves.h"
#include "linalg/product.h"
#include "quotient/shape/chains.h"
#include "quotient/shape/express.h"

enum {
    /* Chains must be this long on average, and the fibres this many times smaller than the whole.
     */
    LEAST_GAIN = 3,
    ROW_WORK = 8, /* of one entry of a row operation, in units of work */
};

typedef struct fibres {
    sgb_runtime *runtime;
    sgb_multiplication map;
    sgb_chains chains;
    uint32_t *links; /* the basis vector at each position */
    sgb_matrix ends; /* the images of the chains' ends, a column each, with rows by position */

    /* The fibre at each root, as a quotient of the chains' starts. */
    sgb_residue *roots;
    sgb_echelon *relations;
    size_t count, dimension;
} fibres;

static void fibres_clear(fibres *self)
{
    for (size_t k = 0; self->relations != NULL && k < self->count; k++) {
        sgb_echelon_clear(&self->relations[k]);
    }
    sgb_free(self->relations);
    sgb_free(self->roots);
    sgb_matrix_clear(&self->ends);
    sgb_free(self->links);
    sgb_chains_clear(&self->chains);
    sgb_multiplication_clear(&self->map);
}

static sgb_status find_roots(fibres *self, const sgb_quotient *quotient, uint32_t generator)
{
    SGB_SCOPED(sgb_multiplication) map = {0};
    SGB_SCOPED(sgb_krylov) krylov = {0};
    SGB_TRY(sgb_generator_multiplication(self->runtime, &map, quotient, generator));
    SGB_TRY(sgb_express_in_powers(self->runtime, &krylov, &map,
                                  sgb_matrix_row_range(quotient->coordinates, 0, 1), true));
    return sgb_find_roots(self->runtime, &self->roots, &self->count, &krylov.minimal);
}

/* Initialises `columns` to the transpose of `rows`, with its own rows by position. */
static sgb_status transpose_by_position(const fibres *self, sgb_matrix *columns, sgb_matrix rows)
{
    SGB_TRY(sgb_matrix_init(self->runtime, columns, rows.columns, rows.rows));
    return sgb_transpose_into(
        self->runtime, sgb_matrix_select_rows(*columns, self->chains.positions, rows.columns),
        rows);
}

/* The same for the rows of a map that have one of so many places. */
static sgb_status take_rows(const fibres *self, sgb_matrix *columns, const sgb_multiplication *map,
                            const uint32_t *places, size_t count)
{
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_TRY(sgb_matrix_init(self->runtime, &rows, count, map->dimension));
    SGB_TRY(sgb_multiplication_write(self->runtime, rows, map, places));
    return transpose_by_position(self, columns, rows);
}

/* Initialises a row for each column: its vector modulo T - root, on the chains' starts. */
static sgb_status fold(const fibres *self, sgb_matrix *folded, sgb_matrix columns, sgb_residue root)
{
    sgb_runtime *runtime = self->runtime;
    const sgb_chains *chains = &self->chains;
    SGB_SCOPED(sgb_matrix) powers = {0};
    SGB_SCOPED(sgb_matrix) sums = {0};
    SGB_TRY(sgb_matrix_init(runtime, &powers, 1, columns.rows));
    SGB_TRY(sgb_matrix_init(runtime, &sums, chains->count, columns.columns));
    sgb_write_progression(powers, 1, root);
    for (size_t j = 0; j < chains->count; j++) {
        const size_t length = sgb_chain_length(chains, j);
        SGB_TRY(sgb_product(runtime, sgb_matrix_row_range(sums, j, 1), SGB_SET,
                            sgb_matrix_column_range(powers, 0, length),
                            sgb_matrix_row_range(columns, chains->starts[j], length)));
    }
    SGB_TRY(sgb_matrix_init(runtime, folded, sums.columns, sums.rows));
    SGB_TRY(sgb_transpose_into(runtime, *folded, sums));
    return sgb_poll(runtime->context);
}

static sgb_status find_fibre(fibres *self, size_t k)
{
    const sgb_field *field = &self->runtime->field;
    SGB_SCOPED(sgb_matrix) relations = {0};
    SGB_TRY(fold(self, &relations, self->ends, self->roots[k]));
    for (size_t j = 0; j < relations.rows; j++) {
        const sgb_residue power =
            sgb_field_raise(field, self->roots[k], sgb_chain_length(&self->chains, j));
        sgb_matrix_set(&relations, j, j,
                       sgb_field_subtract(field, sgb_matrix_get(&relations, j, j), power));
    }
    SGB_TRY(sgb_echelonize(self->runtime, &self->relations[k], relations, SGB_ECHELON_IMAGE));
    self->dimension += self->relations[k].nullity;
    return SGB_OK;
}

/* Sets `target` to the vectors, given as columns, in fibre k. */
static sgb_status project(const fibres *self, sgb_matrix target, sgb_matrix columns, size_t k)
{
    SGB_SCOPED(sgb_matrix) folded = {0};
    SGB_SCOPED(sgb_matrix) projected = {0};
    SGB_TRY(fold(self, &folded, columns, self->roots[k]));
    SGB_TRY(sgb_echelon_project(self->runtime, &projected, folded, &self->relations[k]));
    sgb_matrix_copy(target, projected);
    return SGB_OK;
}

/* Initialises a generator's map on the fibres, which has a block for each. */
static sgb_status project_map(const fibres *self, sgb_matrix *result, const sgb_multiplication *map)
{
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_TRY(SGB_NEW(self->runtime->context, &places, map->dimension));
    SGB_TRY(sgb_matrix_init(self->runtime, result, self->dimension, self->dimension));
    for (size_t k = 0, first = 0; k < self->count; first += self->relations[k++].nullity) {
        const sgb_echelon *own = &self->relations[k];
        SGB_SCOPED(sgb_matrix) columns = {0};
        for (size_t i = 0; i < map->dimension; i++) {
            places[i] = SGB_ABSENT;
        }
        for (uint32_t i = 0; i < own->nullity; i++) {
            places[self->links[self->chains.starts[own->free_columns[i]]]] = i;
        }
        SGB_TRY(take_rows(self, &columns, map, places, own->nullity));
        const sgb_matrix rows = sgb_matrix_row_range(*result, first, own->nullity);
        SGB_TRY(project(self, sgb_matrix_column_range(rows, first, own->nullity), columns, k));
    }
    return SGB_OK;
}

static sgb_status project_algebra(fibres *self, sgb_algebra *algebra, const sgb_quotient *quotient)
{
    sgb_runtime *runtime = self->runtime;
    const uint32_t generators = quotient->semigroup->generators.count;
    SGB_SCOPED(sgb_matrix) columns = {0};
    *algebra = (sgb_algebra){quotient->semigroup, generators, .dimension = self->dimension};
    SGB_TRY(SGB_NEW(runtime->context, &algebra->maps, generators));
    SGB_TRY(SGB_NEW(runtime->context, &self->links, quotient->dimension));
    for (uint32_t i = 0; i < quotient->dimension; i++) {
        self->links[self->chains.positions[i]] = i;
    }
    SGB_TRY(
        sgb_matrix_init(runtime, &algebra->coordinates, 1 + (size_t)generators, self->dimension));
    SGB_TRY(transpose_by_position(self, &columns, quotient->coordinates));
    for (size_t k = 0, first = 0; k < self->count; first += self->relations[k++].nullity) {
        SGB_TRY(project(
            self, sgb_matrix_column_range(algebra->coordinates, first, self->relations[k].nullity),
            columns, k));
    }
    for (uint32_t g = 0; g < generators && self->dimension > 0; g++) {
        SGB_SCOPED(sgb_multiplication) map = {0};
        SGB_TRY(sgb_generator_multiplication(runtime, &map, quotient, g));
        SGB_TRY(project_map(self, &algebra->maps[g], &map));
    }
    return SGB_OK;
}

sgb_status sgb_find_rational_fibres(sgb_runtime *runtime, sgb_algebra *algebra, bool *found,
                                    const sgb_quotient *quotient)
{
    const uint32_t last = quotient->semigroup->generators.count - 1;
    SGB_SCOPED(fibres) self = {.runtime = runtime};
    *found = false;
    SGB_TRY(sgb_generator_multiplication(runtime, &self.map, quotient, last));
    SGB_TRY(sgb_chains_init(runtime->context, &self.chains, &self.map));
    const double t = self.chains.count, dimension = (double)quotient->dimension;
    if (LEAST_GAIN * t > dimension) {
        return SGB_OK;
    }
    SGB_TRY(find_roots(&self, quotient, last));
    if ((double)self.count * t * (t * t + ROW_WORK * dimension) >
        dimension * dimension * dimension) {
        return SGB_OK;
    }
    SGB_TRY(take_rows(&self, &self.ends, &self.map, self.chains.ended, self.chains.count));
    SGB_TRY(SGB_NEW(runtime->context, &self.relations, self.count));
    for (size_t k = 0; k < self.count; k++) {
        SGB_TRY(find_fibre(&self, k));
    }
    *found = LEAST_GAIN * self.dimension <= quotient->dimension;
    return *found ? project_algebra(&self, algebra, quotient) : SGB_OK;
}
