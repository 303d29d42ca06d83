/* The quotient by a Groebner basis: its staircase, and multiplication maps on demand. */
#include "base/memory.h"
#include "groebner/classical/engine.h"
#include "groebner/classical/export.h"
#include "groebner/classical/matrix/reduce.h"
#include "groebner/classical/rules/tails.h"
#include "groebner/classical/staircase_ends.h"

enum {
    /* From this dimension on, the staircase stops growing as soon as its chains could not fit. */
    LARGE_DIMENSION = 1 << 20,
    BYTES_PER_MONOMIAL = 256, /* in the staircase, and in the polynomials of a shape */
    /* A row with more than one entry in this many is kept dense, which is then as fast. */
    SPARSE_SHARE = 64,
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

/* Fails unless there is room for a dense row for each chain under the last variable. */
static sgb_status require_room(const sgb_rules *rules, double dimension, double chains)
{
    if (dimension < LARGE_DIMENSION) {
        return SGB_OK;
    }
    return sgb_require_memory(
        rules->context, dimension * (BYTES_PER_MONOMIAL + chains * rules->runtime->field.width),
        "a multiplication map of this quotient");
}

/* Each monomial is met once, as a smaller one times its own last variable. */
static sgb_status enumerate(staircase *stairs)
{
    sgb_rules *rules = &stairs->rules;
    sgb_monomials *set = &stairs->monomials;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(rules->context, &factors, (size_t)rules->variables + 1));
    uint32_t number = 0, chains = 0;
    SGB_TRY(require_room(rules, rules->leads.largest, 1));
    if (!sgb_divisors_any(&rules->leads, (sgb_monomial){0})) {
        SGB_TRY(sgb_monomials_insert(rules->context, set, (sgb_monomial){0}, &number));
    }
    for (uint32_t i = 0; i < set->count; i++) {
        const sgb_monomial parent = sgb_monomials_at(set, i);
        sgb_factor step = {parent.count > 0 ? parent.factors[parent.count - 1].variable : 0, 1};
        chains += parent.count == 0 || step.variable + 1 < rules->variables;
        for (; step.variable < rules->variables; step.variable++) {
            /* The exponents stay below those of the variables' powers, so none overflows. */
            const sgb_monomial child = {factors,
                                        sgb_monomial_multiply(factors, sgb_monomials_at(set, i),
                                                              (sgb_monomial){&step, 1}, 1)};
            if (!sgb_divisors_any(&rules->leads, child)) {
                SGB_TRY(sgb_monomials_insert(rules->context, set, child, &number));
            }
        }
        SGB_TRY(require_room(rules, set->count, chains));
        SGB_TRY(sgb_poll(rules->context));
    }
    return SGB_OK;
}

/* The normal forms of some monomials, on their way into the rows of a map. */
typedef struct normal_forms {
    sgb_multiplication *map;
    sgb_symbolic matrix;
    sgb_bundles forms;
    const uint32_t *rows; /* of the map, for each row of the matrix */
    uint32_t *places;     /* among the map's dense rows, or SGB_ABSENT; likewise */
} normal_forms;

static void normal_forms_clear(normal_forms *self)
{
    sgb_bundles_clear(&self->forms);
    sgb_symbolic_clear(&self->matrix);
    sgb_free(self->places);
}

/* Renumbers the remainders' columns by their places in the staircase. */
static sgb_status renumber_columns(const staircase *stairs, const normal_forms *self)
{
    const sgb_symbolic *matrix = &self->matrix;
    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_TRY(SGB_NEW(stairs->rules.context, &numbers, matrix->columns.count));
    for (uint32_t j = 0; j < matrix->columns.count; j++) {
        if (matrix->pivots[j].rule == SGB_ABSENT) {
            numbers[j] = sgb_monomials_find(&stairs->monomials, sgb_column_monomial(matrix, j));
        }
    }
    for (size_t b = 0; b < self->forms.count; b++) {
        const sgb_remainders *own = &self->forms.at[b].remainders;
        for (size_t j = 0; j < own->matrix.columns; j++) {
            own->columns[j] = numbers[own->columns[j]];
        }
    }
    return SGB_OK;
}

/* Adds a remainder's entries to a row of the map, unless they are too many. */
static sgb_status add_if_sparse(sgb_context *context, sgb_multiplication *map, uint32_t row,
                                const sgb_remainders *remainders, size_t lane, bool *is_sparse)
{
    const size_t before = map->entry_count, most = before + map->dimension / SPARSE_SHARE;
    for (size_t j = 0; j < remainders->matrix.columns && map->entry_count <= most; j++) {
        const sgb_residue value = sgb_matrix_get(&remainders->matrix, lane, j);
        if (value != 0) {
            SGB_TRY(sgb_multiplication_add_entry(
                context, map, (sgb_map_entry){row, remainders->columns[j], value}));
        }
    }
    *is_sparse = map->entry_count <= most;
    map->entry_count = *is_sparse ? map->entry_count : before;
    return SGB_OK;
}

/* Writes the sparse rows, and makes room for the others. */
static sgb_status write_sparse_rows(sgb_runtime *runtime, normal_forms *self)
{
    uint32_t dense = 0;
    SGB_TRY(SGB_NEW(runtime->context, &self->places, self->matrix.row_count));
    for (size_t b = 0; b < self->forms.count; b++) {
        const sgb_lanes *lanes = &self->forms.at[b];
        for (size_t lane = 0; lane < lanes->count; lane++) {
            const uint32_t i = sgb_lane_row(&self->matrix, lanes, lane);
            bool is_sparse = false;
            SGB_TRY(add_if_sparse(runtime->context, self->map, self->rows[i], &lanes->remainders,
                                  lane, &is_sparse));
            self->map->dense_rows[dense] = self->rows[i];
            self->places[i] = is_sparse ? SGB_ABSENT : dense++;
        }
    }
    return sgb_multiplication_init_dense(runtime, self->map, dense);
}

static sgb_status write_dense_rows(void *argument, size_t index, sgb_worker *worker)
{
    const normal_forms *self = argument;
    const sgb_lanes *lanes = &self->forms.at[index];
    const sgb_remainders *own = &lanes->remainders;
    for (size_t lane = 0; lane < lanes->count; lane++) {
        const uint32_t place = self->places[sgb_lane_row(&self->matrix, lanes, lane)];
        if (place != SGB_ABSENT) {
            sgb_row_scatter(&worker->runtime->field, sgb_matrix_at(&self->map->dense, place, 0),
                            sgb_matrix_at(&own->matrix, lane, 0), own->columns,
                            own->matrix.columns);
        }
    }
    return SGB_OK;
}

/* Initialises a map whose row i is monomial i of `products`, if that lies in the staircase, and
 * lists the others. The map has room for as many rows as there are products. */
static sgb_status find_unit_rows(const staircase *stairs, sgb_multiplication *map,
                                 sgb_numbers *outside, const sgb_monomials *products)
{
    const size_t dimension = stairs->monomials.count;
    SGB_TRY(
        sgb_multiplication_init(stairs->rules.runtime, map, SGB_MAX(dimension, products->count)));
    map->dimension = map->dense.columns = dimension;
    for (uint32_t i = 0; i < products->count; i++) {
        const uint32_t j = sgb_monomials_find(&stairs->monomials, sgb_monomials_at(products, i));
        if (j == SGB_ABSENT) {
            SGB_TRY(sgb_numbers_push(stairs->rules.context, outside, i));
        } else {
            sgb_multiplication_add_unit(map, i, j);
        }
    }
    return SGB_OK;
}

/* Gives the map the normal forms of the products outside the staircase. If those are leads of the
 * basis, the matrix that reduces them has nothing to do. */
static sgb_status reduce_products(staircase *stairs, sgb_multiplication *map,
                                  const sgb_numbers *outside, const sgb_monomials *products)
{
    sgb_rules *rules = &stairs->rules;
    SGB_SCOPED(normal_forms) self = {map, .rows = outside->at};
    SGB_TRY(sgb_reduce_to_forms(&self.forms, &self.matrix, rules, products, outside->at,
                                outside->count));
    SGB_TRY(renumber_columns(stairs, &self));
    SGB_TRY(write_sparse_rows(rules->runtime, &self));
    return sgb_parallel_for(rules->runtime, "normal forms", self.forms.count,
                            (double)map->dense.rows * (double)map->dimension * ENTRY_WORK,
                            write_dense_rows, &self);
}

static sgb_status variable_map(staircase *stairs, sgb_multiplication *map, uint32_t variable)
{
    const sgb_monomials *monomials = &stairs->monomials;
    SGB_SCOPED(sgb_monomials) products = {0};
    SGB_SCOPED(sgb_numbers) outside = {0};
    for (uint32_t i = 0, number; i < monomials->count; i++) {
        SGB_TRY(sgb_monomials_insert_product(
            stairs->rules.context, &products, sgb_monomials_at(monomials, i),
            (sgb_monomial){&(sgb_factor){variable, 1}, 1}, 1, &number));
    }
    SGB_TRY(find_unit_rows(stairs, map, &outside, &products));
    if (sgb_slices_repay(&stairs->rules, monomials->count, outside.count)) {
        return sgb_reduce_ends(map, &stairs->rules, monomials, variable);
    }
    return reduce_products(stairs, map, &outside, &products);
}

static sgb_status multiplication_map(const sgb_quotient *quotient, sgb_runtime *runtime,
                                     const sgb_residue *form, sgb_multiplication *map)
{
    staircase *stairs = quotient->state;
    stairs->rules.runtime = runtime;
    SGB_TRY(sgb_multiplication_init(runtime, map, quotient->dimension));
    for (uint32_t variable = 0; variable < stairs->rules.variables; variable++) {
        if (form[variable] != 0) {
            SGB_SCOPED(sgb_multiplication) term = {0};
            SGB_TRY(variable_map(stairs, &term, variable));
            SGB_TRY(sgb_multiplication_add(runtime, map, &term, form[variable]));
        }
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
    SGB_SCOPED(sgb_multiplication) forms = {0};
    SGB_SCOPED(sgb_numbers) outside = {0};
    SGB_TRY(find_unit_rows(stairs, &forms, &outside, &quotient->semigroup->generators));
    SGB_TRY(reduce_products(stairs, &forms, &outside, &quotient->semigroup->generators));
    return sgb_multiplication_write(stairs->rules.runtime,
                                    sgb_matrix_row_range(quotient->coordinates, 1, variables),
                                    &forms, NULL);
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
