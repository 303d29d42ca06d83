/* A change of ordering costs the cube of the quotient's dimension. So input that is a basis already
 * is spared it, and in lex, parts and powers bring the dimension down first. */
#include "solve/basis/simplified.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/classical/chart.h"
#include "groebner/classical/rules/divisors.h"
#include "groebner/run/allowance.h"
#include "semigroup/lattice.h"
#include "semigroup/weights.h"
#include "solve/basis/definitions.h"
#include "solve/simplify/degrees.h"
#include "solve/simplify/rewrite.h"

/* What may be spent on finding that reduced polynomials are a basis: 3 ms, and so much for each
 * term and polynomial, since each polynomial is in a few pairs. */
static const double least_check = 1e8;
static const double check_per_term = 3e3;

/* Pairs of a leading monomial and a monomial that are tested for divisibility: about 0.1 s. */
static const double most_divisions = 2e7;

/* A rule sets `found` and fills the basis, or else leaves its polynomials empty. */
typedef sgb_status basis_rule(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                              const sgb_basis_request *request);

static sgb_order order_of(const sgb_basis_request *request)
{
    const sgb_order lex = {request->embedding->system->variables, .tie_break = SGB_LEX};
    return request->lex ? lex : request->embedding->order;
}

/* What it may cost to find the system a basis. Coprime leading monomials prove that it is one, and
 * then nothing is too much. Otherwise it has to look like one: none of them divides another term.
 */
static sgb_status price_as_basis(sgb_context *context, double *work, const sgb_system *system,
                                 const sgb_order *order)
{
    SGB_SCRATCH bool *is_taken = NULL; /* per variable */
    SGB_SCRATCH size_t *uses = NULL;   /* per monomial */
    SGB_TRY(SGB_NEW(context, &is_taken, system->variables));
    SGB_TRY(SGB_NEW(context, &uses, system->monomials.count));
    for (size_t t = 0; t < system->term_count; t++) {
        uses[system->terms[t].monomial]++;
    }
    bool coprime = true;
    bool reduced = (double)system->count * system->monomials.count <= most_divisions;
    for (size_t i = 0; i < system->count && (coprime || reduced); i++) {
        const uint32_t number = sgb_find_leader(system, i, order);
        const sgb_monomial leader = sgb_monomials_at(&system->monomials, number);
        for (size_t k = 0; k < leader.count; k++) {
            coprime = coprime && !is_taken[leader.factors[k].variable];
            is_taken[leader.factors[k].variable] = true;
        }
        reduced = reduced && uses[number] == 1;
        for (uint32_t m = 0; reduced && m < system->monomials.count; m++) {
            reduced = m == number ||
                      !sgb_monomial_divides(leader, sgb_monomials_at(&system->monomials, m));
        }
        SGB_TRY(sgb_poll(context));
    }
    const double check =
        least_check + check_per_term * (double)system->term_count * (double)system->count;
    *work = coprime ? INFINITY : reduced ? check : 0;
    return SGB_OK;
}

typedef struct direct_run {
    sgb_runtime *runtime;
    const sgb_system *system;
    sgb_classical_options options;
    sgb_classical run;
} direct_run;

static void direct_run_clear(direct_run *self)
{
    sgb_classical_clear(&self->run);
}

static sgb_status run_directly(void *argument)
{
    direct_run *self = argument;
    SGB_TRY(sgb_classical_start(self->runtime, &self->run, self->system, &self->options));
    return sgb_classical_advance(&self->run, sgb_work_left(self->runtime));
}

static sgb_status take_as_basis(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                const sgb_basis_request *request)
{
    const sgb_embedding *embedding = request->embedding;
    const sgb_order order = order_of(request);
    const sgb_classical_options options = {
        .order = &order, .allow_zero_reductions = true, .direct = true};
    double work = 0;
    SGB_TRY(price_as_basis(runtime->context, &work, embedding->system, options.order));
    if (work == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(direct_run) direct = {runtime, embedding->system, .options = options};
    SGB_TRY(sgb_try_within(runtime, (sgb_allowance){.work = work}, found, run_directly, &direct));
    *found = *found && direct.run.done;
    if (!*found) {
        return SGB_OK;
    }
    sgb_note(runtime->context, "simplified: the input is a basis in this ordering, or nearly");
    basis->algorithm = SGB_CLASSICAL_F5;
    basis->certified = true;
    return sgb_classical_finish(&direct.run, &basis->polynomials);
}

/* One polynomial f is a basis in any domain. If it has a constant term its ideal is saturated too:
 * f is then a unit among the power series on S, so g / f has its support in S whenever g has. */
static sgb_status take_principal(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                 const sgb_basis_request *request)
{
    sgb_context *context = runtime->context;
    const sgb_embedding *embedding = request->embedding;
    const sgb_system *system = embedding->system;
    const uint32_t count = system->monomials.count;
    const bool has_constant =
        sgb_monomials_find(&system->monomials, (sgb_monomial){0}) != SGB_ABSENT;
    uint32_t rank = 0;
    const sgb_status status =
        sgb_lattice_rank(context, system->variables, &embedding->semigroup.generators, &rank);
    *found = status == SGB_OK && (has_constant || !embedding->torus);
    if (!*found) {
        return status == SGB_LIMIT ? SGB_OK : status;
    }
    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_SCRATCH sgb_residue *coefficients = NULL;
    SGB_TRY(SGB_NEW(context, &numbers, count));
    SGB_TRY(SGB_NEW(context, &coefficients, count));
    for (uint32_t j = 0; j < count; j++) {
        numbers[j] = j;
        coefficients[system->terms[j].monomial] = system->terms[j].coefficient;
    }
    SGB_TRY(sgb_order_sort(context, &embedding->order, &system->monomials, numbers, count));
    const sgb_residue scale = sgb_field_invert(&system->field, coefficients[numbers[0]]);
    SGB_TRY(sgb_system_init_like(context, &basis->polynomials, system));
    for (uint32_t j = 0; j < count; j++) {
        SGB_TRY(sgb_system_add_term(
            context, &basis->polynomials, sgb_monomials_at(&system->monomials, numbers[j]),
            sgb_field_multiply(&system->field, coefficients[numbers[j]], scale)));
    }
    basis->dimension = has_constant && count == 1 ? -1 : (int32_t)rank - 1;
    basis->algorithm = SGB_CLASSICAL_F5;
    basis->certified = true;
    return sgb_system_end_polynomial(context, &basis->polynomials);
}

/* The basis of another system in the polynomial ring. If the ordering has linear forms, that system
 * has the request's variables. */
static sgb_status find_smaller(sgb_runtime *runtime, sgb_basis *basis,
                               const sgb_basis_request *request, const sgb_system *system)
{
    SGB_SCOPED(sgb_embedding) simplex = {0};
    const sgb_embedding_options options = {.simplex = true, .order = request->embedding->order};
    SGB_TRY(sgb_embedding_init(runtime->context, &simplex, system, &options));
    const sgb_basis_request smaller = {&simplex, request->lex, request->options};
    return sgb_find_simplified_basis(runtime, basis, &smaller);
}

/* The lex basis is the union of the parts', and replacing x^k by x keeps the ordering. */
static sgb_status split_for_lex(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                const sgb_basis_request *request)
{
    sgb_context *context = runtime->context;
    const sgb_system *system = request->embedding->system;
    SGB_SCOPED(sgb_parts) parts = {0};
    SGB_TRY(sgb_parts_init(context, &parts, system));
    *found = sgb_find_powers(parts.images, system) || parts.count > 1;
    if (!*found) {
        return SGB_OK;
    }
    sgb_note(context, "simplified: powers replaced, in %zu independent parts", (size_t)parts.count);
    SGB_SCOPED(sgb_system) all = {0};
    SGB_SCRATCH sgb_factor *originals = NULL;
    SGB_TRY(sgb_system_init_like(context, &all, system));
    SGB_TRY(SGB_NEW(context, &originals, system->variables));
    basis->certified = true;
    for (uint32_t i = 0; i < parts.count; i++) {
        SGB_SCOPED(sgb_system) part = {0};
        SGB_SCOPED(sgb_basis) own = {0};
        for (uint32_t v = 0; v < system->variables; v++) {
            if (parts.part_of[v] == parts.by_size[i]) {
                originals[parts.images[v].variable] = (sgb_factor){v, parts.images[v].power};
            }
        }
        SGB_TRY(sgb_parts_extract(context, &part, &parts, parts.by_size[i], system));
        SGB_TRY(find_smaller(runtime, &own, request, &part));
        SGB_TRY(
            sgb_append_renamed(context, &all, &own.polynomials, own.polynomials.count, originals));
        basis->algorithm = own.algorithm;
        basis->certified &= own.certified;
        if (own.polynomials.monomials.count == 1 &&
            sgb_monomials_at(&own.polynomials.monomials, 0).count == 0) {
            break; /* the unit ideal */
        }
    }
    return sgb_interreduce(runtime, &basis->polynomials, &all, &(sgb_order){.tie_break = SGB_LEX});
}

/* The definitions have coprime leading monomials, which occur nowhere in the basis of the rest. So
 * the two together are a basis. */
static sgb_status substitute_definitions(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                         const sgb_basis_request *request)
{
    const sgb_order order = order_of(request);
    SGB_SCOPED(sgb_substituted) parts = {0};
    SGB_TRY(sgb_substitute_leaders(runtime, &parts, found, request->embedding->system, &order));
    if (!*found) {
        return SGB_OK;
    }
    sgb_note(runtime->context, "simplified: %zu variables replaced by their definitions",
             parts.definitions.count);
    SGB_TRY(find_smaller(runtime, basis, request, &parts.rest));
    for (size_t i = 0; i < basis->polynomials.count; i++) {
        const sgb_monomial leader = sgb_leading_monomial(&basis->polynomials, i);
        if (leader.count == 0 || !parts.is_defined[leader.factors[0].variable]) {
            SGB_TRY(sgb_append_quotient(runtime->context, &parts.definitions, &basis->polynomials,
                                        i, (sgb_monomial){0}, 1));
        }
    }
    sgb_system_clear(&basis->polynomials);
    return sgb_interreduce(runtime, &basis->polynomials, &parts.definitions, &order);
}

static sgb_status merge_univariates(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                    const sgb_basis_request *request)
{
    SGB_SCOPED(sgb_system) merged = {0};
    SGB_TRY(sgb_merge_univariates(runtime->context, &merged, found, request->embedding->system));
    if (!*found) {
        return SGB_OK;
    }
    sgb_note(runtime->context, "simplified: polynomials in one variable merged");
    return find_smaller(runtime, basis, request, &merged);
}

static sgb_status take_low_degrees_first(sgb_runtime *runtime, sgb_basis *basis, bool *found,
                                         const sgb_basis_request *request)
{
    const sgb_system *system = request->embedding->system;
    for (size_t kept = 0; !*found;) {
        SGB_SCOPED(sgb_system) low = {0};
        SGB_TRY(sgb_defer_high_degrees(runtime->context, &low, &kept, system));
        if (kept == 0) {
            break;
        }
        sgb_note(runtime->context, "simplified: %zu polynomials of high degree imposed last",
                 system->count - kept);
        SGB_TRY(sgb_find_basis_from_part(runtime, basis, found, request, &low));
    }
    return SGB_OK;
}

sgb_status sgb_find_simplified_basis(sgb_runtime *runtime, sgb_basis *basis,
                                     const sgb_basis_request *request)
{
    const sgb_embedding *embedding = request->embedding;
    const sgb_algorithm asked = request->options.algorithm;
    const bool is_plain = embedding->semigroup.is_polynomial_ring && !embedding->torus;
    const bool changes_order = is_plain && (asked == SGB_AUTO || asked == SGB_CLASSICAL_F5) &&
                               (request->lex || embedding->order.form_count > 0);
    const bool is_high = is_plain && asked == SGB_AUTO && sgb_has_high_degree(embedding->system);
    const struct {
        bool applies;
        basis_rule *rule;
    } rules[] = {
        {asked == SGB_AUTO && embedding->system->count == 1 && !request->lex &&
             !embedding->semigroup.is_polynomial_ring,
         take_principal},
        {is_high, merge_univariates},
        {changes_order, take_as_basis},
        {changes_order, substitute_definitions},
        {changes_order && request->lex, split_for_lex},
        {is_high, take_low_degrees_first},
    };
    bool found = false;
    for (size_t i = 0; i < SGB_COUNT_OF(rules) && !found; i++) {
        if (rules[i].applies) {
            SGB_TRY(rules[i].rule(runtime, basis, &found, request));
        }
    }
    return found ? SGB_OK : sgb_find_complete_basis(runtime, basis, request);
}
