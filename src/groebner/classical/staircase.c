/* The quotient by a Groebner basis: its staircase, and multiplication maps on demand. */
#include "base/memory.h"
#include "groebner/classical/f5.h"
#include "groebner/classical/matrix/reduce.h"
#include "groebner/classical/rules/tails.h"

enum {
    /* From this dimension on, the staircase stops growing as soon as one map could not fit. */
    LARGE_DIMENSION = 1 << 20,
};

typedef struct staircase {
    sgb_rules rules;
    sgb_monomials monomials; /* 1 comes first */
} staircase;

static void release(void *state)
{
    staircase *stairs = state;
    sgb_rules_clear(&stairs->rules);
    sgb_monomials_clear(&stairs->monomials);
    sgb_free(stairs);
}

/* Whether each variable has a power among the leads. The lead 1 is a power of all. */
static bool is_finite(sgb_rules *rules)
{
    for (uint32_t variable = 0; variable < rules->variables; variable++) {
        const sgb_factor power = {variable, INT32_MAX};
        if (!sgb_divisors_any(&rules->leads, (sgb_monomial){&power, 1})) {
            return false;
        }
    }
    return true;
}

/* Each monomial is met once, as a smaller one times its own last variable. */
static sgb_status enumerate(staircase *stairs)
{
    sgb_rules *rules = &stairs->rules;
    sgb_monomials *set = &stairs->monomials;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(rules->context, &factors, (size_t)rules->variables + 1));
    uint32_t number = 0;
    if (!sgb_divisors_any(&rules->leads, (sgb_monomial){0})) {
        SGB_TRY(sgb_monomials_insert(rules->context, set, (sgb_monomial){0}, &number));
    }
    for (uint32_t i = 0; i < set->count; i++) {
        const sgb_monomial parent = sgb_monomials_at(set, i);
        sgb_factor step = {parent.count > 0 ? parent.factors[parent.count - 1].variable : 0, 1};
        for (; step.variable < rules->variables; step.variable++) {
            /* The exponents stay below those of the variables' powers, so none overflows. */
            const sgb_monomial child = {factors,
                                        sgb_monomial_multiply(factors, sgb_monomials_at(set, i),
                                                              (sgb_monomial){&step, 1}, 1)};
            if (!sgb_divisors_any(&rules->leads, child)) {
                SGB_TRY(sgb_monomials_insert(rules->context, set, child, &number));
            }
        }
        if (set->count >= LARGE_DIMENSION) {
            const double entries = (double)set->count * set->count;
            SGB_TRY(sgb_require_memory(rules->context, entries * rules->runtime->field.width,
                                       "a multiplication map of this quotient"));
        }
        SGB_TRY(sgb_poll(rules->context));
    }
    return SGB_OK;
}

/* Adds `scalar` times the normal form of monomial i of `products` to row i of `target`. Only those
 * outside the staircase need a matrix, and if they are leads of the basis it has nothing to do. */
static sgb_status add_normal_forms(staircase *stairs, sgb_matrix target,
                                   const sgb_monomials *products, sgb_residue scalar)
{
    sgb_rules *rules = &stairs->rules;
    const sgb_field *field = target.field;
    SGB_SCOPED(sgb_numbers) outside = {0};
    for (uint32_t i = 0; i < products->count; i++) {
        const uint32_t j = sgb_monomials_find(&stairs->monomials, sgb_monomials_at(products, i));
        if (j == SGB_ABSENT) {
            SGB_TRY(sgb_numbers_push(rules->context, &outside, i));
        } else {
            sgb_matrix_set(&target, i, j,
                           sgb_residue_add(sgb_matrix_get(&target, i, j), scalar, field->prime));
        }
    }
    SGB_SCOPED(sgb_symbolic) matrix = {0};
    SGB_SCOPED(sgb_bundles) forms = {0};
    SGB_SCOPED(sgb_matrix) row = {0};
    SGB_SCRATCH uint32_t *places = NULL; /* of each column in the staircase */
    SGB_TRY(sgb_normal_forms(&forms, &matrix, rules, products, outside.at, outside.count));
    SGB_TRY(sgb_matrix_init(rules->runtime, &row, 1, target.columns));
    SGB_TRY(SGB_NEW(rules->context, &places, matrix.columns.count));
    for (uint32_t j = 0; j < matrix.columns.count; j++) {
        if (matrix.pivots[j].rule == SGB_ABSENT) {
            places[j] = sgb_monomials_find(&stairs->monomials, sgb_column_monomial(&matrix, j));
        }
    }
    for (size_t i = 0; i < forms.count; i++) {
        const sgb_remainders *own = &forms.at[i].remainders;
        for (size_t j = 0; j < own->matrix.columns; j++) {
            own->columns[j] = places[own->columns[j]];
        }
        sgb_matrix_zero(row);
        for (size_t lane = 0; lane < own->matrix.rows; lane++) {
            const uint32_t product = outside.at[sgb_lane_row(&matrix, &forms.at[i], lane)];
            sgb_row_scatter(field, row.data, sgb_matrix_at(&own->matrix, lane, 0), own->columns,
                            own->matrix.columns);
            sgb_row_add_multiple(field, sgb_matrix_at(&target, product, 0), row.data, scalar,
                                 target.columns);
        }
    }
    return SGB_OK;
}

static sgb_status multiplication_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                                     const sgb_residue *form, sgb_matrix *map)
{
    staircase *stairs = quotient->state;
    stairs->rules.runtime = runtime;
    SGB_TRY(sgb_matrix_init(runtime, map, quotient->dimension, quotient->dimension));
    for (sgb_factor step = {0, 1}; step.variable < stairs->rules.variables; step.variable++) {
        if (form[step.variable] == 0) {
            continue;
        }
        SGB_SCOPED(sgb_monomials) products = {0};
        for (uint32_t i = 0, number; i < stairs->monomials.count; i++) {
            SGB_TRY(sgb_monomials_insert_product(runtime->context, &products,
                                                 sgb_monomials_at(&stairs->monomials, i),
                                                 (sgb_monomial){&step, 1}, 1, &number));
        }
        SGB_TRY(add_normal_forms(stairs, *map, &products, form[step.variable]));
    }
    return SGB_OK;
}

sgb_status sgb_quotient_from_basis(sgb_runtime *runtime, sgb_quotient *quotient, bool *finite,
                                   const sgb_system *basis, const sgb_order *order,
                                   const sgb_semigroup *ring)
{
    *quotient = (sgb_quotient){.semigroup = ring, .exact = true, .map = multiplication_map};
    *finite = false;
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    staircase *stairs = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &stairs, 1));
    quotient->state = stairs;
    quotient->release = release;
    sgb_rules_init(runtime, &stairs->rules, basis->variables, order);
    SGB_TRY(sgb_rules_load(&stairs->rules, basis));
    SGB_TRY(sgb_rules_admit_all(&stairs->rules));
    *finite = is_finite(&stairs->rules);
    if (!*finite) {
        return SGB_OK;
    }
    SGB_TRY(enumerate(stairs));
    quotient->dimension = stairs->monomials.count;
    SGB_TRY(sgb_matrix_init(runtime, &quotient->coordinates, (size_t)basis->variables + 1,
                            quotient->dimension));
    if (quotient->dimension > 0) {
        sgb_matrix_set(&quotient->coordinates, 0, 0, 1);
    }
    return add_normal_forms(stairs,
                            sgb_matrix_row_range(quotient->coordinates, 1, basis->variables),
                            &ring->generators, 1);
}
