/* Elimination ideals, and saturation by way of them. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/classical/chart.h"
#include "groebner/classical/engine.h"
#include "groebner/run/allowance.h"
#include "groebner/run/race.h"
#include "solve/ideal/ideal.h"

static bool is_free_of(sgb_monomial monomial, const int32_t *eliminated)
{
    for (size_t j = 0; j < monomial.count; j++) {
        if (eliminated[monomial.factors[j].variable] != 0) {
            return false;
        }
    }
    return true;
}

/* The grevlex basis in the variables that remain. The system may have one variable more than the
 * derivation speaks of, and that goes too.
 *
 * The ordering is the degree in the eliminated variables, then grevlex (Bayer and Stillman). Of all
 * elimination orderings it is the closest to grevlex, and it is grevlex on the other variables. */
static sgb_status eliminate(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                            sgb_options options, const sgb_derivation *derivation,
                            sgb_basis_finder *find)
{
    sgb_context *context = runtime->context;
    const uint32_t variables = system->variables;
    SGB_SCOPED(sgb_order) order = {variables, .form_count = derivation->remaining < variables};
    SGB_SCRATCH sgb_factor *images = NULL;
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &order.forms, variables));
    SGB_TRY(SGB_NEW(context, &images, variables));
    SGB_TRY(SGB_NEW(context, &names, variables));
    for (uint32_t v = 0, kept = 0; v < variables; v++) {
        order.forms[v] = kept == derivation->remaining ||
                         (derivation->eliminated != NULL && derivation->eliminated[v]);
        if (order.forms[v] == 0) {
            images[v] = (sgb_factor){kept, 1};
            names[kept++] = system->names[v];
        }
    }
    options.embedding.order = order;
    SGB_TRY(find(runtime, basis, system, &options));

    SGB_SCOPED(sgb_system) whole = basis->polynomials;
    size_t count = 0;
    while (count < whole.count && is_free_of(sgb_leading_monomial(&whole, count), order.forms)) {
        count++;
    }
    basis->polynomials = (sgb_system){0};
    SGB_TRY(sgb_system_init(context, &basis->polynomials, &system->field, derivation->remaining,
                            names));
    return sgb_append_renamed(context, &basis->polynomials, &whole, count, images);
}

typedef struct unit_test {
    sgb_runtime *runtime;
    const sgb_system *system, *divisor, *extended;
    sgb_classical_options options;
    bool is_unit;
} unit_test;

/* Whether I + (f) shows itself to be the unit ideal before the basis of `extended` is found, given
 * equal work. Either may be far the harder. A yes is a proof, whatever the random choices. */
static sgb_status test_for_unit(void *argument)
{
    unit_test *test = argument;
    sgb_runtime *runtime = test->runtime;
    SGB_SCOPED(sgb_system) sum = {0};
    SGB_TRY(sgb_system_init_like(runtime->context, &sum, test->system));
    SGB_TRY(sgb_append_system(runtime->context, &sum, test->system));
    SGB_TRY(sgb_append_system(runtime->context, &sum, test->divisor));
    SGB_SCOPED(sgb_classical) on_sum = {0};
    SGB_SCOPED(sgb_classical) on_extended = {0};
    SGB_TRY(sgb_classical_start(runtime, &on_sum, &sum, &test->options));
    SGB_TRY(sgb_classical_start(runtime, &on_extended, test->extended, &test->options));
    SGB_SCOPED(sgb_race) race = {.runtime = runtime};
    sgb_race_enter(&race, 0,
                   (sgb_entrant){"the test for a unit", sgb_classical_runner(&on_sum), .share = 1});
    sgb_race_enter(
        &race, 1,
        (sgb_entrant){"the basis with an inverse", sgb_classical_runner(&on_extended), .share = 1});
    while (race.winner == NULL && race.failed == NULL) {
        SGB_TRY(sgb_race_turn(&race));
    }
    test->is_unit = on_sum.done && sgb_engine_has_unit(on_sum.engine);
    return SGB_OK;
}

/* Rabinowitsch's trick, unless f vanishes at no solution, and so changes nothing. The test pays on
 * a square system, whose quotient is large and finite, and so dear to change the ordering in. */
static sgb_status saturate(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                           const sgb_options *options, const sgb_derivation *derivation,
                           sgb_basis_finder *find)
{
    const sgb_system *divisor = &derivation->divisor;
    SGB_SCOPED(sgb_system) extended = {0};
    SGB_TRY(sgb_adjoin_inverse(runtime->context, &extended, system,
                               derivation->in_torus ? NULL : divisor));
    unit_test test = {runtime, system, divisor, &extended, .options = sgb_engine_options(options)};
    bool is_tested = false;
    if (options->algorithm == SGB_AUTO && divisor->count > 0 &&
        system->count == system->variables && !sgb_field_is_rational(&system->field)) {
        SGB_TRY(sgb_try_within(runtime, (sgb_allowance){.work = INFINITY}, &is_tested,
                               test_for_unit, &test));
    }
    if (is_tested && test.is_unit) {
        sgb_note(runtime->context, "the saturation changes nothing: the polynomial is a unit");
        return eliminate(runtime, basis, system, *options, derivation, find);
    }
    return eliminate(runtime, basis, &extended, *options, derivation, find);
}

sgb_status sgb_derive_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                            const sgb_options *options, const sgb_derivation *derivation,
                            sgb_basis_finder *find)
{
    sgb_options ordinary = *options;
    ordinary.embedding.simplex = true;
    ordinary.skip_witness = true;
    if (derivation->saturates) {
        SGB_TRY(saturate(runtime, basis, system, &ordinary, derivation, find));
    } else {
        SGB_TRY(eliminate(runtime, basis, system, ordinary, derivation, find));
    }
    if (sgb_order_is(&options->embedding.order, SGB_GREVLEX)) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_basis) grevlex = *basis;
    *basis = (sgb_basis){0};
    SGB_TRY(find(runtime, basis, &grevlex.polynomials, &ordinary));
    basis->certified = basis->certified && grevlex.certified;
    return SGB_OK;
}

sgb_status sgb_compute_ideal_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                                   const sgb_options *options, const sgb_derivation *derivation)
{
    return sgb_derive_basis(runtime, basis, system, options, derivation, sgb_compute_basis);
}
