#include "solve/basis/definitions.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/classical/f5.h"
#include "groebner/run/allowance.h"
#include "solve/simplify/degrees.h"
#include "system/embedding.h"

/* What may be spent on a substitution that could turn out not to help: some tens of milliseconds.
 */
static const double substitution_work = 1e9;

void sgb_substituted_clear(sgb_substituted *parts)
{
    sgb_free(parts->is_defined);
    sgb_system_clear(&parts->definitions);
    sgb_system_clear(&parts->rest);
    *parts = (sgb_substituted){0};
}

uint32_t sgb_find_leader(const sgb_system *system, size_t index, const sgb_order *order)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    uint32_t leader = f.terms[0].monomial;
    for (size_t j = 1; j < f.count; j++) {
        if (sgb_order_compare(order, sgb_monomials_at(&system->monomials, f.terms[j].monomial),
                              sgb_monomials_at(&system->monomials, leader)) > 0) {
            leader = f.terms[j].monomial;
        }
    }
    return leader;
}

static double log_of_bezout(const sgb_system *system)
{
    double sum = 0;
    for (size_t i = 0; i < system->count; i++) {
        sum += log(fmax((double)sgb_degree_of(system, sgb_system_at(system, i)), 1));
    }
    return sum;
}

typedef struct substitution {
    sgb_runtime *runtime;
    const sgb_system *system;
    const sgb_order *order;
    sgb_substituted *parts;
    bool repays;
} substitution;

/* The definitions are a basis, so to substitute them is to take normal forms. */
static sgb_status substitute(void *argument)
{
    substitution *self = argument;
    sgb_context *context = self->runtime->context;
    const sgb_system *system = self->system;
    sgb_substituted *parts = self->parts;
    SGB_SCOPED(sgb_system) others = {0};
    SGB_TRY(SGB_NEW(context, &parts->is_defined, system->variables));
    SGB_TRY(sgb_system_init_like(context, &parts->definitions, system));
    SGB_TRY(sgb_system_init_like(context, &others, system));
    for (size_t i = 0; i < system->count; i++) {
        const sgb_monomial leader =
            sgb_monomials_at(&system->monomials, sgb_find_leader(system, i, self->order));
        const bool defines =
            sgb_monomial_degree(leader) == 1 && !parts->is_defined[leader.factors[0].variable];
        if (defines) {
            parts->is_defined[leader.factors[0].variable] = true;
        }
        SGB_TRY(sgb_append_quotient(context, defines ? &parts->definitions : &others, system, i,
                                    (sgb_monomial){0}, 1));
    }
    if (log_of_bezout(&parts->definitions) == 0) {
        return SGB_OK;
    }
    SGB_SCRATCH bool *vanishes = NULL;
    SGB_TRY(SGB_NEW(context, &vanishes, others.count));
    SGB_TRY(sgb_classical_reduce(self->runtime, &parts->rest, vanishes, &others,
                                 &parts->definitions, self->order));
    self->repays = log_of_bezout(&parts->rest) <= log_of_bezout(system) * (1 + 1e-9);
    for (uint32_t v = 0; v < system->variables; v++) {
        SGB_TRY(sgb_system_add_term(context, &parts->rest, (sgb_monomial){&(sgb_factor){v, 1}, 1},
                                    parts->is_defined[v]));
        SGB_TRY(sgb_system_end_polynomial(context, &parts->rest));
    }
    return SGB_OK;
}

sgb_status sgb_substitute_leaders(sgb_runtime *runtime, sgb_substituted *parts, bool *found,
                                  const sgb_system *system, const sgb_order *order)
{
    substitution self = {runtime, system, order, .parts = parts};
    SGB_TRY(sgb_try_within(runtime, (sgb_allowance){.work = substitution_work}, found, substitute,
                           &self));
    *found = *found && self.repays;
    return SGB_OK;
}
