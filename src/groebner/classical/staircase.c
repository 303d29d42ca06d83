/* The quotient by a Groebner basis: its staircase, and multiplication maps on demand. */
#include "base/memory.h"
#include "groebner/classical/engine.h"
#include "groebner/classical/export.h"
#include "groebner/classical/matrix/reduce.h"
#include "groebner/classical/rules/tails.h"

enum {
    /* From this dimension on, the staircase stops growing as soon as one map could not fit. */
    LARGE_DIMENSION = 1 << 20,
    ENTRY_WORK = 30, /* to write one of a map, in units of work */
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
static bool is_finite(const sgb_rules *rules)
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

typedef struct spreading {
    sgb_matrix target;
    sgb_residue scalar;
    const sgb_symbolic *matrix;
    const sgb_bundles *forms;
    const uint32_t *products; /* of each row of the matrix */
    const uint32_t *places;   /* of each of its columns in the staircase */
} spreading;

static sgb_status spread_task(void *argument, size_t index, sgb_worker *worker)
{
    const spreading *job = argument;
    const sgb_field *field = job->target.field;
    const sgb_lanes *lanes = &job->forms->at[index];
    const sgb_remainders *own = &lanes->remainders;
    SGB_SCOPED(sgb_matrix) row = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &row, 1, job->target.columns));
    for (size_t j = 0; j < own->matrix.columns; j++) {
        own->columns[j] = job->places[own->columns[j]];
    }
    for (size_t lane = 0; lane < own->matrix.rows; lane++) {
        const uint32_t product = job->products[sgb_lane_row(job->matrix, lanes, lane)];
        sgb_row_scatter(field, row.data, sgb_matrix_at(&own->matrix, lane, 0), own->columns,
                        own->matrix.columns);
        sgb_row_add_multiple(field, sgb_matrix_at(&job->target, product, 0), row.data, job->scalar,
                             job->target.columns);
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
                           sgb_field_add(field, sgb_matrix_get(&target, i, j), scalar));
        }
    }
    SGB_SCOPED(sgb_symbolic) matrix = {0};
    SGB_SCOPED(sgb_bundles) forms = {0};
    SGB_SCRATCH uint32_t *places = NULL;
    SGB_TRY(sgb_reduce_to_forms(&forms, &matrix, rules, products, outside.at, outside.count));
    SGB_TRY(SGB_NEW(rules->context, &places, matrix.columns.count));
    for (uint32_t j = 0; j < matrix.columns.count; j++) {
        if (matrix.pivots[j].rule == SGB_ABSENT) {
            places[j] = sgb_monomials_find(&stairs->monomials, sgb_column_monomial(&matrix, j));
        }
    }
    return sgb_parallel_for(rules->runtime, "normal forms", forms.count,
                            (double)outside.count * (double)target.columns * ENTRY_WORK,
                            spread_task,
                            &(spreading){target, scalar, &matrix, &forms, outside.at, places});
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

/* A quotient whose staircase has no rules yet. */
static sgb_status begin(sgb_context *context, sgb_quotient *quotient, staircase **stairs,
                        const sgb_semigroup *ring)
{
    *quotient = (sgb_quotient){.semigroup = ring, .exact = true, .map = multiplication_map};
    sgb_enter_phase(context, SGB_PHASE_MAPS);
    SGB_TRY(SGB_NEW(context, stairs, 1));
    quotient->state = *stairs;
    quotient->release = release;
    return SGB_OK;
}

static sgb_status find_coordinates(sgb_quotient *quotient, staircase *stairs)
{
    const uint32_t variables = stairs->rules.variables;
    SGB_TRY(enumerate(stairs));
    quotient->dimension = stairs->monomials.count;
    SGB_TRY(sgb_matrix_init(stairs->rules.runtime, &quotient->coordinates, (size_t)variables + 1,
                            quotient->dimension));
    if (quotient->dimension > 0) {
        sgb_matrix_set(&quotient->coordinates, 0, 0, 1);
    }
    return add_normal_forms(stairs, sgb_matrix_row_range(quotient->coordinates, 1, variables),
                            &quotient->semigroup->generators, 1);
}

sgb_status sgb_quotient_from_basis(sgb_runtime *runtime, sgb_quotient *quotient, bool *finite,
                                   const sgb_system *basis, const sgb_order *order,
                                   const sgb_semigroup *ring)
{
    staircase *stairs = NULL;
    *finite = false;
    SGB_TRY(begin(runtime->context, quotient, &stairs, ring));
    sgb_rules_init(runtime, &stairs->rules, basis->variables, order);
    SGB_TRY(sgb_rules_load(&stairs->rules, basis));
    SGB_TRY(sgb_rules_admit_all(&stairs->rules));
    *finite = is_finite(&stairs->rules);
    return *finite ? find_coordinates(quotient, stairs) : SGB_OK;
}

bool sgb_classical_has_quotient(const sgb_classical *run)
{
    const sgb_engine *engine = run->engine;
    return run->outcome == SGB_BASIS_COMPLETE && !engine->is_detour && !engine->is_homogenised &&
           is_finite(&engine->rules) && !sgb_engine_has_unit(engine);
}

sgb_status sgb_quotient_from_run(sgb_quotient *quotient, sgb_classical *run,
                                 const sgb_semigroup *ring)
{
    sgb_engine *engine = run->engine;
    staircase *stairs = NULL;
    SGB_TRY(begin(engine->rules.context, quotient, &stairs, ring));
    sgb_signatures_clear(&engine->signatures);
    stairs->rules = engine->rules;
    engine->rules = (sgb_rules){0};
    sgb_engine_clear(engine);
    for (uint32_t rule = 0; rule < stairs->rules.count; rule++) {
        if (sgb_rule_is_replaced(&stairs->rules, rule)) {
            sgb_rules_discard(&stairs->rules, rule);
        }
    }
    SGB_SCOPED(sgb_numbers) basis = {0};
    SGB_TRY(sgb_reduce_basis(&stairs->rules, &basis));
    return find_coordinates(quotient, stairs);
}
