#include "solve/simplify/simplify.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solve/certify/parametrize.h"
#include "solve/simplify/degrees.h"
#include "solve/simplify/roots.h"
#include "solve/simplify/rules.h"

enum {
    /* Each rule copies the system, so a chain of them is cut off here. */
    MOST_DEPTH = 256,
    /* Coordinates of the points that a rule may ask a smaller system for: 64 MiB. */
    MOST_COORDINATES = 1 << 24,
    /* From so many polynomials on, a support that they fill leaves no variable to a few of them. */
    MANY_POLYNOMIALS = 8,
    /* With more terms to a polynomial, raising its degree costs more than a variable does. */
    FEW_TERMS = 8,
};

/* Of the terms that random coefficients would give. */
static const double full_density = 0.9;

/* No polynomials, or a constant among them. */
static sgb_status solve_trivial(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    *solved = system->count == 0;
    for (size_t i = 0; i < system->count && !*solved; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        *solved =
            f.count == 1 && (problem->options.embedding.torus ||
                             sgb_monomials_at(&system->monomials, f.terms[0].monomial).count == 0);
    }
    if (!*solved) {
        return SGB_OK;
    }
    *answer = sgb_empty_answer(problem);
    if (system->count == 0) {
        answer->verdict = system->variables > 0 ? SGB_INFINITELY_MANY : SGB_FINITELY_MANY;
        answer->dimension = (int32_t)system->variables;
        sgb_answer_set_degree(answer, system->variables > 0 ? INFINITY : 1);
    }
    if (answer->verdict == SGB_INFINITELY_MANY) {
        return SGB_OK;
    }
    answer->listed = SGB_MIN(answer->degree, problem->options.max_solutions);
    SGB_TRY(SGB_NEW(context, &answer->points, 0));
    return sgb_answer_set_count(context, answer, &(sgb_integer){(slong)answer->degree});
}

static sgb_status merge_univariates(const sgb_subproblem *problem, sgb_answer *answer, bool *solved)
{
    SGB_SCOPED(sgb_system) merged = {0};
    SGB_TRY(sgb_merge_univariates(problem->runtime->context, &merged, solved, problem->system));
    if (!*solved) {
        return SGB_OK;
    }
    sgb_note(problem->runtime->context, "simplified: polynomials in one variable merged");
    return sgb_solve_smaller(problem, answer, &merged, problem->options.max_solutions);
}

/* One polynomial in one variable is its own eliminant. */
static sgb_status parametrize_univariate(const sgb_subproblem *problem, sgb_answer *answer,
                                         bool *solved)
{
    sgb_runtime *runtime = problem->runtime;
    const sgb_system *system = problem->system;
    if (system->variables != 1 || system->count != 1 || problem->options.embedding.torus) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_shape) shape = {0};
    SGB_TRY(sgb_shape_init(runtime, &shape, 1));
    SGB_TRY(SGB_NEW(runtime->context, &shape.coordinates, 1));
    shape.form[0] = 1;
    shape.coordinates[0] = sgb_poly_zero(&system->field);
    sgb_poly_set(&shape.coordinates[0], 1, 1);
    SGB_TRY(sgb_poly_from_polynomial(runtime->context, &shape.eliminant, system,
                                     sgb_system_at(system, 0)));
    sgb_poly_make_monic(&shape.eliminant);
    sgb_subproblem plain = *problem;
    plain.options.parametrize = false;
    *solved = true;
    SGB_TRY(sgb_solve_smaller(&plain, answer, system, problem->options.max_solutions));
    return sgb_parametrize_shape(runtime, &answer->parametrization, &shape);
}

/* The quotient by the polynomials of low degree is a relaxation, and its certificate substitutes
 * into the others by repeated squaring. If that quotient is not finite, a field equation still
 * lists the values of its variable. */
static sgb_status solve_low_degrees_first(const sgb_subproblem *problem, sgb_answer *answer,
                                          bool *solved)
{
    sgb_context *context = problem->runtime->context;
    const sgb_system *system = problem->system;
    SGB_SCOPED(sgb_system) cleared = {0};
    if (problem->options.embedding.torus) {
        SGB_TRY(sgb_clear_denominators(context, &cleared, system));
        system = &cleared;
    }
    bool leaves_curves = sgb_count_low_degrees(system) < system->variables;
    for (size_t kept = 0;;) {
        SGB_SCOPED(sgb_system) low = {0};
        SGB_TRY(sgb_defer_high_degrees(context, &low, &kept, system));
        if (kept == 0) {
            break;
        }
        sgb_note(context, "simplified: %zu polynomials of high degree left to the certificate",
                 system->count - kept);
        SGB_TRY(problem->solver(problem->runtime, answer, system, &low, &problem->options));
        *solved = answer->verdict != SGB_INFINITELY_MANY;
        if (*solved) {
            return SGB_OK;
        }
        sgb_answer_clear(answer);
        leaves_curves = true;
    }
    return leaves_curves && !problem->options.parametrize
               ? sgb_substitute_roots(problem, answer, solved)
               : SGB_OK;
}

static sgb_status simplify(const sgb_subproblem *problem, sgb_answer *answer)
{
    const sgb_system *system = problem->system;
    const double polynomials = (double)system->count;
    const double monomials = system->monomials.count;
    const bool is_high = sgb_has_high_degree(system);

    /* A parametrisation is of the whole quotient, and is not pieced together. */
    const bool in_pieces = !problem->options.parametrize;

    /* The rules do not even read the terms of a large generic system. */
    const bool is_full =
        system->count >= MANY_POLYNOMIALS &&
        (double)system->term_count >=
            full_density * (1 - 1 / (double)system->field.size) * polynomials * monomials;
    const bool is_sparse = in_pieces && !is_full;

    /* Where linear algebra fixes the monomials, or nearly, the semigroup algebra does better: its
     * fibres are counted without being listed. */
    const bool is_binomial =
        monomials <= polynomials + 1 &&
        sgb_monomials_find(&system->monomials, (sgb_monomial){0}) != SGB_ABSENT;
    const bool is_fewnomial = is_full && monomials <= 2 * polynomials;

    const struct {
        bool applies;
        sgb_simplifier *rule;
    } rules[] = {
        {true, solve_trivial},
        {is_high, merge_univariates},
        {is_high && !in_pieces, parametrize_univariate},
        {is_sparse, sgb_solve_by_parts},
        {in_pieces && !is_fewnomial, sgb_solve_in_powers},
        {is_sparse && (!is_binomial || system->variables == 1), sgb_solve_as_tower},
        {is_sparse && !is_binomial, sgb_substitute_constants},
        {is_sparse && !is_binomial && is_high && system->term_count <= FEW_TERMS * system->count,
         sgb_substitute_monomial},
        {!is_full && !is_binomial && !problem->options.embedding.torus, sgb_substitute_definitions},
        {is_high && !is_fewnomial && !(is_binomial && in_pieces), solve_low_degrees_first},
        {problem->options.embedding.order.tie_break == SGB_LEX && problem->depth == 0,
         sgb_solve_from_basis},
    };
    bool solved = false;
    for (size_t i = 0; i < SGB_COUNT_OF(rules) && !solved && problem->depth < MOST_DEPTH; i++) {
        if (rules[i].applies) {
            SGB_TRY(rules[i].rule(problem, answer, &solved));
        }
    }
    return solved ? SGB_OK
                  : problem->solver(problem->runtime, answer, system, NULL, &problem->options);
}

sgb_status sgb_solve_smaller(const sgb_subproblem *parent, sgb_answer *answer,
                             const sgb_system *system, size_t limit)
{
    sgb_subproblem problem = *parent;
    problem.system = system;
    problem.options.max_solutions = limit;
    problem.depth++;
    return simplify(&problem, answer);
}

sgb_status sgb_solve_smaller_in_full(const sgb_subproblem *parent, sgb_answer *answer,
                                     const sgb_system *system, bool *listed)
{
    SGB_TRY(
        sgb_solve_smaller(parent, answer, system, MOST_COORDINATES / (system->variables + 1) + 1));
    *listed = answer->count == NULL || strtoull(answer->count, NULL, 10) == answer->listed;
    return SGB_OK;
}

sgb_status sgb_solve_simplified(sgb_runtime *runtime, sgb_answer *answer, const sgb_system *system,
                                const sgb_options *options, sgb_solver *solver)
{
    sgb_subproblem problem = {runtime, solver, system, *options, 0};
    problem.options.embedding.torus |= sgb_system_is_laurent(system);
    sgb_enter_phase(runtime->context, SGB_PHASE_PLAN);

    /* A user's own support or linear forms are in the input's variables, which the rules change. */
    const bool has_support = options->embedding.support_file != NULL;
    const bool has_forms = options->embedding.order.form_count > 0;
    if (!has_support && !has_forms) {
        return simplify(&problem, answer);
    }
    bool solved = false;
    if (!has_support) {
        SGB_TRY(sgb_solve_from_basis(&problem, answer, &solved));
    }
    return solved ? SGB_OK : solver(runtime, answer, system, NULL, options);
}
