#include "support/bounds.h"

#include "base/memory.h"
#include "groebner/classical/f5.h"
#include "groebner/orbit.h"
#include "groebner/toric.h"
#include "support/test.h"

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
    SGB_TRY(sgb_classical_f5(runtime, &self->basis, &outcome, &kept, &(sgb_classical_options){0}));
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
            const uint32_t noise = sgb_random_below(random, runtime->field.prime);
            sgb_matrix_set(padded, i, j,
                           j >= matrix.columns ? noise
                           : i < matrix.rows   ? sgb_matrix_get(&matrix, i, j)
                                               : 0);
        }
    }
    return SGB_OK;
}

static sgb_status combine(const sgb_quotient *quotient, sgb_runtime *runtime, const uint32_t *form,
                          sgb_matrix *map)
{
    const test_bound *bound = quotient->state;
    SGB_TRY(sgb_matrix_init(runtime, map, quotient->dimension, quotient->dimension));
    for (uint32_t g = 0; g < bound->presentation.variables; g++) {
        assert_true(bound->acts[g] || form[g] == 0);
        sgb_matrix_add_multiple(*map, bound->maps[g], form[g]);
    }
    return SGB_OK;
}

sgb_status test_bound_init(sgb_runtime *runtime, test_bound *bound, bool *finite,
                           const sgb_embedding *embedding, sgb_random *random)
{
    sgb_context *context = runtime->context;
    const sgb_semigroup *semigroup = &embedding->semigroup;
    const uint32_t generators = semigroup->generators.count;
    *finite = false;
    if (generators == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_toric_ideal(runtime, &bound->presentation, semigroup, runtime->field.prime));
    SGB_TRY(sgb_append_in_generators(context, &bound->presentation, semigroup, embedding->system));
    SGB_SCOPED(presented) exact = {0};
    SGB_SCOPED(presented) loose = {0};
    SGB_TRY(presented_init(runtime, &exact, &bound->presentation, SIZE_MAX));
    *finite = exact.finite;
    if (!exact.finite) {
        return SGB_OK;
    }
    bound->degree = exact.quotient.dimension;
    SGB_TRY(presented_init(runtime, &loose, &bound->presentation,
                           sgb_random_below(random, (uint32_t)bound->presentation.count)));
    const sgb_quotient *base = loose.finite ? &loose.quotient : &exact.quotient;
    const size_t junk = sgb_random_below(random, 4);
    SGB_TRY(SGB_NEW(context, &bound->acts, generators));
    SGB_TRY(SGB_NEW(context, &bound->maps, generators));
    bound->quotient = (sgb_quotient){semigroup, base->dimension + junk, .acts = bound->acts,
                                     .map = combine, .state = bound};
    const sgb_matrix coordinates = base->dimension > 0 ? base->coordinates : (sgb_matrix){0};
    SGB_TRY(pad(runtime, &bound->quotient.coordinates, coordinates,
                1 + generators - coordinates.rows, junk, random));
    for (uint32_t g = 0; g < generators; g++) {
        SGB_SCOPED(sgb_matrix) map = {0};
        if (base->dimension > 0) {
            SGB_TRY(sgb_generator_map(runtime, &map, base, g));
        }
        SGB_TRY(pad(runtime, &bound->maps[g], map, junk, junk, random));
        bound->acts[g] = true;
    }
    return SGB_OK;
}

void test_bound_clear(test_bound *bound)
{
    for (uint32_t g = 0; bound->maps != NULL && g < bound->presentation.variables; g++) {
        sgb_matrix_clear(&bound->maps[g]);
    }
    sgb_free(bound->maps);
    sgb_free(bound->acts);
    sgb_quotient_clear(&bound->quotient);
    sgb_system_clear(&bound->presentation);
}
