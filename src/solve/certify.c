#include "solve/certify.h"

#include "solve/lift.h"

/* A bound of dimension at most 1 leaves the generators at most one set of values. */
static sgb_status lift_only_point(sgb_lifts *lifts, sgb_matrix coordinates)
{
    const uint32_t prime = lifts->system->prime;
    const uint32_t one = coordinates.columns > 0 ? sgb_matrix_get(&coordinates, 0, 0) : 0;
    if (one == 0) {
        return SGB_OK;
    }
    const uint32_t generators = lifts->semigroup->generators.count;
    const uint32_t scale = (uint32_t)n_invmod(one, prime);
    SGB_SCRATCH uint32_t *values = NULL;
    SGB_TRY(SGB_NEW(lifts->context, &values, generators));
    for (uint32_t g = 0; g < generators; g++) {
        values[g] = sgb_unit_product(sgb_matrix_get(&coordinates, 1 + g, 0), scale, prime);
    }
    bool refuted = false;
    return sgb_lift_point(lifts, values, &refuted);
}

sgb_status sgb_certify(void *certifier, const sgb_quotient *quotient, bool *accepted)
{
    const sgb_certifier *self = certifier;
    sgb_answer *answer = self->answer;
    *accepted = quotient->dimension <= 1;
    if (!*accepted) {
        return SGB_OK;
    }
    sgb_enter_phase(self->runtime->context, SGB_PHASE_CERTIFY);
    SGB_SCOPED(sgb_lifts) lifts = {self->runtime->context, self->system, quotient->semigroup,
                                   self->torus, .limit = self->options->max_solutions};
    if (quotient->dimension == 1) {
        SGB_TRY(lift_only_point(&lifts, quotient->coordinates));
    }
    SGB_TRY(sgb_lifts_finish(&lifts, answer));
    answer->ring = self->torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL;
    answer->has_degree = !self->torus || lifts.verdict != SGB_INFINITELY_MANY;
    answer->degree = self->torus ? fmpz_get_ui(&lifts.sheets) : lifts.verdict != SGB_NO_SOLUTION;
    if (!self->torus && answer->degree > 0 && !quotient->semigroup->is_polynomial_ring) {
        answer->ring = SGB_RING_SEMIGROUP;
    }
    return SGB_OK;
}
