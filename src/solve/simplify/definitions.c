#include "solve/simplify/definitions.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "solve/simplify/degrees.h"

/* The search for free variables reads at most this many uses of a variable: some milliseconds. */
static const double most_visits = 1e7;

/* Of one substituted polynomial. With more, its roots would take hours. */
static const double most_coefficients = 1 << 25;

/* A variable in a polynomial. */
typedef struct use {
    uint32_t variable;
    bool is_definable; /* it has one term there, and is that term's monomial */
} use;

typedef struct search {
    const sgb_system *system;
    use *uses;
    size_t *starts; /* of each polynomial's uses */
    size_t capacity;
    bool *is_known; /* per variable: it is free or defined */
    double visits;
} search;

static void search_clear(search *self)
{
    sgb_free(self->uses);
    sgb_free(self->starts);
    sgb_free(self->is_known);
}

/* Also counts the polynomials that could define a variable. */
static sgb_status list_uses(sgb_context *context, search *self, size_t *candidates)
{
    const sgb_system *system = self->system;
    SGB_SCRATCH size_t *latest = NULL; /* per variable: its last use, plus 1 */
    SGB_TRY(SGB_NEW(context, &latest, system->variables));
    SGB_TRY(SGB_NEW(context, &self->starts, system->count + 1));
    for (size_t i = 0, count = 0; i < system->count; self->starts[++i] = count) {
        const sgb_polynomial f = sgb_system_at(system, i);
        size_t definable = 0;
        SGB_TRY(SGB_GROW(context, &self->uses, &self->capacity, count + system->variables));
        for (size_t j = 0; j < f.count; j++) {
            const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
            for (size_t k = 0; k < monomial.count; k++) {
                const sgb_factor factor = monomial.factors[k];
                size_t *last = &latest[factor.variable];
                if (*last > self->starts[i]) {
                    definable -= self->uses[*last - 1].is_definable;
                    self->uses[*last - 1].is_definable = false;
                } else {
                    const bool is_alone = monomial.count == 1 && factor.exponent == 1;
                    self->uses[count] = (use){factor.variable, is_alone};
                    definable += is_alone;
                    *last = ++count;
                }
            }
        }
        *candidates += definable > 0;
    }
    return SGB_OK;
}

/* The variable that a polynomial defines now, or SGB_ABSENT. */
static uint32_t defined_by(const search *self, size_t polynomial)
{
    uint32_t variable = SGB_ABSENT;
    for (size_t k = self->starts[polynomial]; k < self->starts[polynomial + 1]; k++) {
        const use own = self->uses[k];
        if (!self->is_known[own.variable]) {
            if (variable != SGB_ABSENT || !own.is_definable) {
                return SGB_ABSENT;
            }
            variable = own.variable;
        }
    }
    return variable;
}

/* Lists the definitions that follow from the free variables. */
static void propagate(search *self, sgb_definitions *definitions)
{
    const sgb_system *system = self->system;
    memset(self->is_known, 0, system->variables * sizeof *self->is_known);
    for (uint32_t k = 0; k < definitions->free_count; k++) {
        self->is_known[definitions->free[k]] = true;
    }
    definitions->count = 0;
    for (uint32_t before = SGB_ABSENT; definitions->count != before;) {
        before = definitions->count;
        for (uint32_t i = 0; i < system->count && self->visits < most_visits; i++) {
            const uint32_t variable = defined_by(self, i);
            self->visits += (double)(self->starts[i + 1] - self->starts[i] + 1);
            if (variable != SGB_ABSENT) {
                self->is_known[variable] = true;
                definitions->list[definitions->count++] = (struct sgb_definition){i, variable};
            }
        }
    }
}

/* Frees one more variable: the last of those from which the most definitions follow. */
static void free_best(search *self, sgb_definitions *definitions)
{
    const uint32_t variables = self->system->variables;
    uint32_t *chosen = &definitions->free[definitions->free_count++];
    uint32_t best = 0, most = 0;
    for (uint32_t v = variables; v-- > 0 && most < variables && self->visits < most_visits;) {
        *chosen = v;
        propagate(self, definitions);
        uint32_t known = 0;
        for (uint32_t w = 0; w < variables; w++) {
            known += self->is_known[w];
        }
        if (known > most) {
            best = v;
            most = known;
        }
    }
    for (; chosen > definitions->free && chosen[-1] > best; chosen--) {
        chosen[0] = chosen[-1];
    }
    *chosen = best;
    self->visits = 0;
    propagate(self, definitions);
}

/* The degree of a polynomial, given those of its variables. */
static double weighted_degree(const sgb_system *system, size_t index, const double *degrees)
{
    const sgb_polynomial f = sgb_system_at(system, index);
    double degree = 0;
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        double own = 0;
        for (size_t k = 0; k < monomial.count; k++) {
            own += monomial.factors[k].exponent * degrees[monomial.factors[k].variable];
        }
        degree = fmax(degree, own);
    }
    return degree;
}

/* Substitution repays if Bezout's bound does not grow by it, and no polynomial becomes of a higher
 * degree than that bound. With more equations than variables, the bound is that of the lowest. */
static sgb_status judge(sgb_context *context, sgb_definitions *definitions, bool *repays,
                        const sgb_system *system)
{
    SGB_SCRATCH double *degrees = NULL;
    SGB_TRY(SGB_NEW(context, &degrees, system->variables));
    for (uint32_t k = 0; k < definitions->free_count; k++) {
        degrees[definitions->free[k]] = 1;
    }
    double highest = 1, bound_before = 1;
    for (uint32_t k = 0; k < definitions->count; k++) {
        const struct sgb_definition own = definitions->list[k];
        degrees[own.variable] = weighted_degree(system, own.polynomial, degrees);
        highest = fmax(highest, degrees[own.variable]);
        definitions->is_definition[own.polynomial] = true;
    }
    const bool is_curved = highest > 1;
    double lowest[] = {INFINITY, INFINITY};
    for (size_t i = 0; i < system->count; i++) {
        bound_before *= (double)sgb_degree_of(system, sgb_system_at(system, i));
        if (!definitions->is_definition[i]) {
            const double degree = weighted_degree(system, i, degrees);
            highest = fmax(highest, degree);
            lowest[1] = fmin(lowest[1], fmax(lowest[0], degree));
            lowest[0] = fmin(lowest[0], degree);
        }
    }
    const double bound = definitions->free_count == 1 ? lowest[0] : lowest[0] * lowest[1];
    *repays = is_curved && highest <= bound && bound <= bound_before && isfinite(bound) &&
              pow(highest + 1, definitions->free_count) <= most_coefficients;
    definitions->degree = *repays ? (size_t)highest : 0;
    return SGB_OK;
}

sgb_status sgb_definitions_init(sgb_context *context, sgb_definitions *definitions, bool *found,
                                const sgb_system *system)
{
    const uint32_t variables = system->variables;
    SGB_SCOPED(search) self = {.system = system};
    size_t candidates = 0;
    *definitions = (sgb_definitions){0};
    *found = false;
    SGB_TRY(list_uses(context, &self, &candidates));
    if (candidates == 0 || candidates + SGB_MOST_FREE_VARIABLES < variables) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(context, &self.is_known, variables));
    SGB_TRY(SGB_NEW(context, &definitions->list, variables));
    SGB_TRY(SGB_NEW(context, &definitions->is_definition, system->count));
    while (definitions->free_count < SGB_MOST_FREE_VARIABLES) {
        free_best(&self, definitions);
        if (definitions->free_count + definitions->count == variables) {
            return judge(context, definitions, found, system);
        }
    }
    return SGB_OK;
}

void sgb_definitions_clear(sgb_definitions *definitions)
{
    sgb_free(definitions->list);
    sgb_free(definitions->is_definition);
    *definitions = (sgb_definitions){0};
}
