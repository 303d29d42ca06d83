#include "rational/basis/exact.h"

#include <string.h>

#include "base/memory.h"
#include "groebner/hilbert/dimension.h"
#include "quotient/toric/induced.h"
#include "quotient/toric/toric.h"
#include "rational/basis/division.h"
#include "rational/basis/proof.h"

/* An sgb_basis_finder. */
static sgb_status prove(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                        const sgb_options *options)
{
    return sgb_prove_basis(runtime, basis, system, &options->embedding.order, options);
}

sgb_status sgb_prove_derived_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                                   const sgb_options *options, const sgb_derivation *derivation)
{
    return sgb_derive_basis(runtime, basis, system, options, derivation, prove);
}

sgb_status sgb_prove_normal_forms(sgb_runtime *runtime, sgb_normal_forms *forms, sgb_basis *basis,
                                  const sgb_system *system, const sgb_options *options,
                                  const sgb_normal_forms *dividends)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_reducers) reducers = {0};
    SGB_TRY(prove(runtime, basis, system, options));
    SGB_TRY(sgb_reducers_init(context, &reducers, &basis->polynomials, &options->embedding.order));
    sgb_enter_phase(context, SGB_PHASE_CERTIFY);
    forms->count = dividends->count;
    SGB_TRY(SGB_NEW(context, &forms->is_zero, forms->count));
    SGB_TRY(sgb_system_init_like(context, &forms->nonzero, system));
    for (size_t i = 0, next = 0; i < forms->count; i++) {
        const size_t before = forms->nonzero.count;
        if (!dividends->is_zero[i]) {
            SGB_TRY(sgb_add_remainder(context, &forms->nonzero, &reducers, &dividends->nonzero,
                                      sgb_system_at(&dividends->nonzero, next++)));
            SGB_TRY(sgb_system_end_polynomial(context, &forms->nonzero));
        }
        forms->is_zero[i] = forms->nonzero.count == before;
    }
    return SGB_OK;
}

/* Initialises the preimage of the ideal in k[H]. The toric binomials are the same in every field.
 */
static sgb_status present(sgb_runtime *runtime, sgb_system *preimage,
                          const sgb_embedding *embedding)
{
    sgb_context *context = runtime->context;
    const sgb_semigroup *semigroup = &embedding->semigroup;
    if (semigroup->is_polynomial_ring) {
        SGB_TRY(sgb_system_init_like(context, preimage, embedding->system));
    } else {
        SGB_TRY(sgb_system_init_generators(context, preimage, semigroup, SGB_GF(0)));
    }
    SGB_TRY(sgb_system_copy_rationals(context, preimage, embedding->system));
    SGB_TRY(sgb_append_in_generators(context, preimage, semigroup, embedding->system));
    SGB_SCOPED(sgb_system) relations = {0};
    SGB_TRY(sgb_toric_ideal(runtime, &relations, semigroup, SGB_GF(3)));
    for (size_t t = 0; t < relations.term_count; t++) {
        const sgb_term term = relations.terms[t];
        SGB_TRY(sgb_system_add_sign(context, preimage,
                                    sgb_monomials_at(&relations.monomials, term.monomial),
                                    term.coefficient == 1 ? 1 : -1));
        if (t % 2 == 1) {
            SGB_TRY(sgb_system_end_polynomial(context, preimage));
        }
    }
    return SGB_OK;
}

static sgb_status prove_in_generators(sgb_runtime *runtime, sgb_basis *basis,
                                      const sgb_embedding *embedding, const sgb_order *order,
                                      const sgb_options *options)
{
    SGB_SCOPED(sgb_system) preimage = {0};
    SGB_TRY(present(runtime, &preimage, embedding));
    if (!embedding->torus) {
        return sgb_prove_basis(runtime, basis, &preimage, order, options);
    }
    const sgb_derivation torus = {
        .remaining = preimage.variables, .saturates = true, .in_torus = true};
    sgb_options ordered = *options;
    ordered.embedding.order = *order;
    return sgb_derive_basis(runtime, basis, &preimage, &ordered, &torus, prove);
}

static sgb_status project(sgb_context *context, sgb_system *basis, const sgb_embedding *embedding)
{
    SGB_SCOPED(sgb_system) lifted = *basis;
    SGB_TRY(sgb_system_init_like(context, basis, embedding->system));
    SGB_TRY(sgb_system_copy_rationals(context, basis, &lifted));
    return sgb_project_basis(context, basis, &embedding->semigroup, &lifted);
}

sgb_status sgb_prove_embedded_basis(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_system *system, const sgb_options *options)
{
    sgb_context *context = runtime->context;
    if (options->max_degree > 0) {
        return sgb_fail(context, SGB_LIMIT,
                        "over Q only a complete basis can be proved, so exact takes no max-degree");
    }
    SGB_SCOPED(sgb_embedding) embedding = {0};
    sgb_basis_place place = {0};
    SGB_TRY(sgb_embed_for_basis(context, &embedding, &place, system, options));
    const sgb_semigroup *semigroup = &embedding.semigroup;
    const bool is_projected = !place.lex && !semigroup->is_polynomial_ring;
    SGB_SCOPED(sgb_order) own = {.variables = semigroup->generators.count, .tie_break = SGB_LEX};
    if (is_projected) {
        SGB_TRY(sgb_order_init_induced(context, &own, semigroup, &embedding.order));
    }
    SGB_TRY(prove_in_generators(runtime, basis, &embedding,
                                place.lex || is_projected ? &own : &embedding.order, options));
    basis->ring = place.ring;
    basis->has_dimension = place.ring != SGB_RING_POLYNOMIAL;
    if (basis->has_dimension) {
        SGB_TRY(sgb_basis_dimension(context, &basis->polynomials, &basis->dimension));
    }
    if (place.lex && !place.simplex) {
        return sgb_monomials_copy(context, &basis->monomial_map, &semigroup->generators);
    }
    return is_projected ? project(context, &basis->polynomials, &embedding) : SGB_OK;
}
