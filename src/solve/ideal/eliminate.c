#include "solve/ideal/eliminate.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/classical/engine.h"
#include "groebner/run/allowance.h"
#include "groebner/run/race.h"
#include "solve/ideal/substitute.h"
#include "system/rational.h"

static bool leads_with(const sgb_system *basis, size_t index, const bool *eliminated)
{
    const sgb_monomial leader =
        sgb_monomials_at(&basis->monomials, sgb_system_at(basis, index).terms[0].monomial);
    for (size_t j = 0; j < leader.count; j++) {
        if (eliminated[leader.factors[j].variable]) {
            return true;
        }
    }
    return false;
}

/* The ordering is the degree in the eliminated variables, then grevlex (Bayer and Stillman). Of all
 * elimination orderings it is the closest to grevlex, and it is grevlex on the other variables. */
sgb_status sgb_eliminate(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                         const bool *eliminated, const sgb_options *options)
{
    sgb_context *context = runtime->context;
    SGB_SCOPED(sgb_text) form = {.context = context};
    bool any = false;
    for (uint32_t v = 0; v < system->variables; v++) {
        sgb_text_printf(&form, "%s%d", v > 0 ? "," : "", eliminated[v]);
        any |= eliminated[v];
    }
    SGB_TRY(form.status);
    sgb_options ordered = *options;
    ordered.embedding.order = any ? form.data : NULL;
    SGB_TRY(sgb_compute_basis(runtime, basis, system, &ordered));

    SGB_SCOPED(sgb_system) whole = basis->polynomials;
    basis->polynomials = (sgb_system){0};
    size_t count = 0;
    while (count < whole.count && !leads_with(&whole, count, eliminated)) {
        count++;
    }
    return sgb_remove_variables(context, &basis->polynomials, &whole, count, eliminated, NULL);
}

sgb_status sgb_adjoin_inverse(sgb_context *context, sgb_system *extended, const sgb_system *system,
                              const sgb_system *divisor)
{
    const uint32_t t = system->variables;
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &names, (size_t)t + 1));
    memcpy(names, system->names, t * sizeof *names);
    names[t] = "1/f";
    SGB_TRY(sgb_system_init(context, extended, &system->field, t + 1, names));
    SGB_TRY(sgb_append_system(context, extended, system));
    const sgb_polynomial f = divisor->count > 0 ? sgb_system_at(divisor, 0) : (sgb_polynomial){0};
    for (size_t k = 0; k < f.count; k++) {
        sgb_term term = f.terms[k];
        SGB_TRY(sgb_monomials_insert_product(
            context, &extended->monomials, sgb_monomials_at(&divisor->monomials, term.monomial),
            (sgb_monomial){&(sgb_factor){t, 1}, 1}, 1, &term.monomial));
        SGB_TRY(sgb_system_push_like(context, extended, divisor, term));
    }
    SGB_TRY(sgb_system_add_sign(context, extended, (sgb_monomial){0}, -1));
    return sgb_system_end_polynomial(context, extended);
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
sgb_status sgb_saturate(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                        const sgb_system *divisor, const bool *eliminated,
                        const sgb_options *options)
{
    SGB_SCOPED(sgb_system) extended = {0};
    SGB_SCRATCH bool *with_inverse = NULL;
    SGB_TRY(sgb_adjoin_inverse(runtime->context, &extended, system, divisor));
    unit_test test = {runtime, system, divisor, &extended, .options = sgb_engine_options(options)};
    bool is_tested = false;
    if (options->algorithm == SGB_AUTO && divisor->count > 0 &&
        system->count == system->variables) {
        SGB_TRY(sgb_try_within(runtime, (sgb_allowance){.work = INFINITY}, &is_tested,
                               test_for_unit, &test));
    }
    if (is_tested && test.is_unit) {
        sgb_note(runtime->context, "the saturation changes nothing: the polynomial is a unit");
        return sgb_eliminate(runtime, basis, system, eliminated, options);
    }
    SGB_TRY(SGB_NEW(runtime->context, &with_inverse, extended.variables));
    memcpy(with_inverse, eliminated, system->variables * sizeof *eliminated);
    with_inverse[system->variables] = true;
    return sgb_eliminate(runtime, basis, &extended, with_inverse, options);
}
