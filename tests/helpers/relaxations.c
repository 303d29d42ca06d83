#include "helpers/relaxations.h"

#include "base/memory.h"
#include "groebner/classical/f5.h"
#include "helpers/solving.h"
#include "helpers/test.h"
#include "quotient/toric/toric.h"

typedef struct presented {
    sgb_system basis;
    sgb_semigroup ring;
    sgb_quotient quotient;
    bool finite;
} presented;

static void presented_clear(presented *self)
{
    sgb_quotient_clear(&self->quotient);
    sgb_semigroup_clear(&self->ring);
    sgb_system_clear(&self->basis);
}

/* The quotient by all the relations but the one numbered `omitted`. */
static sgb_status presented_init(sgb_runtime *runtime, presented *self, const sgb_system *relations,
                                 size_t omitted)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_system) kept = {0};
    SGB_TRY(sgb_system_init_like(context, &kept, relations));
    for (size_t i = 0; i < relations->count; i++) {
        const sgb_polynomial f = sgb_system_at(relations, i);
        for (size_t j = 0; j < f.count && i != omitted; j++) {
            SGB_TRY(sgb_system_add_term(
                context, &kept, sgb_monomials_at(&relations->monomials, f.terms[j].monomial),
                f.terms[j].coefficient));
        }
        SGB_TRY(sgb_system_end_polynomial(context, &kept));
    }
    sgb_classical_outcome outcome;
    SGB_TRY(
        test_classical_basis(runtime, &self->basis, &outcome, &kept, &(sgb_classical_options){0}));
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &self->ring, relations->variables));
    return sgb_quotient_from_basis(runtime, &self->quotient, &self->finite, &self->basis, NULL,
                                   &self->ring);
}

/* Initialises `padded` to `matrix` beside `junk` random columns, and above `extra` rows. */
static sgb_status pad(sgb_runtime *runtime, sgb_matrix *padded, sgb_matrix matrix, size_t extra,
                      size_t junk, sgb_random *random)
{
    SGB_TRY(sgb_matrix_init(runtime, padded, matrix.rows + extra, matrix.columns + junk));
    for (size_t i = 0; i < padded->rows; i++) {
        for (size_t j = 0; j < padded->columns; j++) {
            const sgb_residue noise = sgb_field_random(&runtime->field, random);
            sgb_matrix_set(padded, i, j,
                           j >= matrix.columns ? noise
                           : i < matrix.rows   ? sgb_matrix_get(&matrix, i, j)
                                               : 0);
        }
    }
    return SGB_OK;
}

static sgb_status combine(const sgb_quotient *quotient, sgb_runtime *runtime,
                          const sgb_residue *form, sgb_multiplication *map)
{
    const test_relaxation *relaxation = quotient->state;
    SGB_SCOPED(sgb_matrix) sum = {0};
    SGB_TRY(sgb_matrix_init(runtime, &sum, quotient->dimension, quotient->dimension));
    for (uint32_t g = 0; g < relaxation->presentation.variables; g++) {
        assert_true(relaxation->acts[g] || form[g] == 0);
        sgb_matrix_add_multiple(sum, relaxation->maps[g], form[g]);
    }
    return sgb_multiplication_take(runtime, map, &sum);
}

sgb_status test_relaxation_init(sgb_runtime *runtime, test_relaxation *relaxation, bool *finite,
                                const sgb_embedding *embedding, sgb_random *random)
{
    sgb_context *context = runtime->context;
    const sgb_semigroup *semigroup = &embedding->semigroup;
    const uint32_t generators = semigroup->generators.count;
    *finite = false;
    if (generators == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_toric_ideal(runtime, &relaxation->presentation, semigroup, &runtime->field));
    SGB_TRY(
        sgb_append_in_generators(context, &relaxation->presentation, semigroup, embedding->system));
    SGB_SCOPED(presented) exact = {0};
    SGB_SCOPED(presented) loose = {0};
    SGB_TRY(presented_init(runtime, &exact, &relaxation->presentation, SIZE_MAX));
    *finite = exact.finite;
    if (!exact.finite) {
        return SGB_OK;
    }
    relaxation->degree = exact.quotient.dimension;
    SGB_TRY(presented_init(runtime, &loose, &relaxation->presentation,
                           sgb_random_below(random, (uint32_t)relaxation->presentation.count)));
    const sgb_quotient *base = loose.finite ? &loose.quotient : &exact.quotient;
    const size_t junk = sgb_random_below(random, 4);
    SGB_TRY(SGB_NEW(context, &relaxation->acts, generators));
    SGB_TRY(SGB_NEW(context, &relaxation->maps, generators));
    relaxation->quotient =
        (sgb_quotient){semigroup, base->dimension + junk, .acts = relaxation->acts, .map = combine,
                       .state = relaxation};
    const sgb_matrix coordinates = base->dimension > 0 ? base->coordinates : (sgb_matrix){0};
    SGB_TRY(pad(runtime, &relaxation->quotient.coordinates, coordinates,
                1 + generators - coordinates.rows, junk, random));
    for (uint32_t g = 0; g < generators; g++) {
        SGB_SCOPED(sgb_matrix) map = {0};
        if (base->dimension > 0) {
            SGB_TRY(sgb_generator_map(runtime, &map, base, g));
        }
        SGB_TRY(pad(runtime, &relaxation->maps[g], map, junk, junk, random));
        relaxation->acts[g] = true;
    }
    return SGB_OK;
}

void test_relaxation_clear(test_relaxation *relaxation)
{
    for (uint32_t g = 0; relaxation->maps != NULL && g < relaxation->presentation.variables; g++) {
        sgb_matrix_clear(&relaxation->maps[g]);
    }
    sgb_free(relaxation->maps);
    sgb_free(relaxation->acts);
    sgb_quotient_clear(&relaxation->quotient);
    sgb_system_clear(&relaxation->presentation);
}

sgb_status test_exact_algebra(sgb_runtime *runtime, sgb_algebra *algebra,
                              const sgb_quotient *relaxation, const sgb_system *system)
{
    sgb_exactness exactness = SGB_UNREACHED;
    SGB_TRY(sgb_algebra_init_exact(runtime, algebra, &exactness, relaxation, system, false));
    if (exactness == SGB_UNREACHED) {
        return sgb_fail(runtime->context, SGB_LIMIT, "some generators have no multiplication map");
    }
    return exactness == SGB_LACKS_TORIC ? sgb_algebra_impose_toric(runtime, algebra) : SGB_OK;
}
