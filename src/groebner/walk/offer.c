#include "groebner/walk/offer.h"

#include "base/memory.h"

uint32_t sgb_steps_at_rest(const sgb_module *module)
{
    uint32_t steps = 0;
    for (const sgb_stage *stage = sgb_module_top(module);
         stage > module->stages && steps < module->heaviest; stage--, steps++) {
        const size_t raised = sgb_columns_of(&stage->staircase, module->variables - 1);
        if (raised != stage->dimension || raised != stage[-1].dimension) {
            break;
        }
    }
    return steps;
}

/* Adds a multiple of one of the module's maps, whose dense rows every rank then holds in full. */
static sgb_status add_map(sgb_runtime *runtime, sgb_multiplication *sum, const sgb_map *map,
                          sgb_residue weight)
{
    SGB_SCOPED(sgb_multiplication) term = {0};
    SGB_SCRATCH bool *taken = NULL;
    SGB_TRY(sgb_multiplication_init(runtime, &term, map->rows));
    SGB_TRY(SGB_NEW(runtime->context, &taken, map->columns));
    size_t dense = 0;
    for (uint32_t i = 0; i < map->rows; i++) {
        const uint32_t entry = map->entries[i];
        if (entry & SGB_DENSE_ROW) {
            term.dense_rows[dense++] = i;
        } else if (taken[entry]) {
            SGB_TRY(sgb_multiplication_add_entry(runtime->context, &term,
                                                 (sgb_map_entry){i, entry, 1}));
        } else {
            taken[entry] = true;
            sgb_multiplication_add_unit(&term, i, entry);
        }
    }
    SGB_TRY(sgb_multiplication_init_dense(runtime, &term, dense));
    SGB_TRY(sgb_composite_write(runtime, term.dense,
                                &(sgb_composite){map, term.dense_rows, 0, dense, NULL}));
    return sgb_multiplication_add(runtime, sum, &term, weight);
}

/* The module makes its maps again if it needs them. */
static void forget_maps(const sgb_module *module)
{
    for (size_t d = 0; d < module->stage_count; d++) {
        for (uint32_t j = 0; j < module->variables; j++) {
            sgb_map_clear(&module->stages[d].maps[j]);
        }
    }
}

/* At rest h is the identity, so the maps into the top stage are those of the quotient. */
static sgb_status map_at_rest(const sgb_quotient *quotient, sgb_runtime *runtime,
                              const sgb_residue *form, sgb_multiplication *map)
{
    const sgb_offer *offer = quotient->state;
    sgb_module *module = offer->module;
    const uint32_t degree = sgb_module_degree(module);
    SGB_SCOPED(sgb_matrix) weights = {0};
    SGB_TRY(sgb_matrix_init(runtime, &weights, 1, module->variables));
    uint32_t terms = 0;
    for (uint32_t j = 0; j + 1 < module->variables; j++) {
        sgb_matrix_set(&weights, 0, j, form[offer->generators[j]]);
        terms += form[offer->generators[j]] != 0;
    }
    SGB_TRY(sgb_multiplication_init(runtime, map, quotient->dimension));
    if (terms > 1 && module->is_generic) {
        SGB_SCOPED(sgb_map) product = {0};
        SGB_TRY(sgb_module_form_map(runtime, &product, module, degree, weights));
        return add_map(runtime, map, &product, 1);
    }
    if (terms > 1) {
        SGB_TRY(sgb_module_make_maps(runtime, module));
    }
    for (uint32_t j = 0; j + 1 < module->variables; j++) {
        const sgb_residue weight = sgb_matrix_get(&weights, 0, j);
        const sgb_map *own = NULL;
        if (weight != 0) {
            SGB_TRY(sgb_module_map(runtime, module, degree, j, &own));
            SGB_TRY(add_map(runtime, map, own, weight));
        }
    }
    /* One variable's map is nearly always the last that is asked for, and the others are most of
     * the walk's memory. */
    if (terms == 1 && !module->is_generic && quotient->acts == NULL) {
        forget_maps(module);
    }
    return SGB_OK;
}

static sgb_status offer_at_rest(sgb_runtime *runtime, sgb_quotient *quotient, sgb_offer *offer)
{
    const sgb_module *module = offer->module;
    const sgb_semigroup *ring = offer->relaxation.semigroup;
    const uint32_t rest = sgb_steps_at_rest(module);
    SGB_TRY(SGB_NEW(runtime->context, &offer->acts, ring->generators.count));
    SGB_TRY(SGB_NEW(runtime->context, &offer->cheap_form, ring->generators.count));
    uint32_t acting = 0;
    for (uint32_t j = 0; j + 1 < module->variables; j++) {
        offer->acts[offer->generators[j]] = module->weights[j] <= rest;
        acting += module->weights[j] <= rest;
    }
    offer->module_acts = acting + 1 == module->variables;
    if (acting == 0) {
        return SGB_OK;
    }
    offer->cheap_form[offer->generators[module->variables - 2]] = 1;
    *quotient = (sgb_quotient){
        .semigroup = ring,
        .dimension = sgb_module_top(module)->dimension,
        .acts = acting < ring->generators.count ? offer->acts : NULL,
        .cheap_form = offer->cheap_form,
        .map = map_at_rest,
        .state = offer,
    };
    return sgb_matrix_duplicate(runtime, &quotient->coordinates, offer->relaxation.coordinates);
}

void sgb_offer_clear(sgb_offer *offer)
{
    for (size_t i = 0; i < offer->map_count; i++) {
        sgb_matrix_clear(&offer->maps[i]);
    }
    sgb_free(offer->maps);
    sgb_free(offer->acts);
    sgb_free(offer->cheap_form);
    *offer = (sgb_offer){0};
}

static sgb_status expand_power_of_h(sgb_runtime *runtime, sgb_matrix *matrix, sgb_module *module,
                                    uint32_t exponent)
{
    const uint32_t degree = sgb_module_degree(module);
    SGB_SCOPED(sgb_map) power = {0};
    SGB_TRY(sgb_map_init_identity(runtime, &power, module->stages[degree - exponent].dimension));
    for (uint32_t d = degree - exponent + 1; d <= degree; d++) {
        const sgb_map *h = NULL;
        SGB_TRY(sgb_module_map(runtime, module, d, module->variables - 1, &h));
        SGB_TRY(sgb_map_compose(runtime, &power, h));
    }
    return sgb_map_expand(runtime, matrix, &power);
}

/* Appends the module's maps as pencils, one for each weight w, with h^w as its homogenising
 * variable. */
static sgb_status add_module_pencils(sgb_runtime *runtime, sgb_pencil *pencils, size_t *listed,
                                     sgb_offer *offer)
{
    sgb_module *module = offer->module;
    const double size = (double)sgb_module_top(module)->dimension;
    SGB_TRY(sgb_require_memory(runtime->context,
                               module->variables * size * size * runtime->field.width,
                               "the maps of the walk"));
    SGB_TRY(SGB_NEW(runtime->context, &offer->maps, 2 * (size_t)module->variables));
    SGB_TRY(sgb_module_make_maps(runtime, module));
    for (uint32_t first = 0, j = 0; j + 1 < module->variables; j++) {
        SGB_TRY(sgb_map_expand(runtime, &offer->maps[offer->map_count++],
                               &sgb_module_top(module)->maps[j]));
        if (j + 2 == module->variables || module->weights[j + 1] != module->weights[j]) {
            const size_t count = j + 1 - first;
            pencils[(*listed)++] = (sgb_pencil){count, offer->generators + first,
                                                offer->maps + offer->map_count - count};
            SGB_TRY(expand_power_of_h(runtime, &offer->maps[offer->map_count++], module,
                                      module->weights[j]));
            first = j + 1;
        }
    }
    return SGB_OK;
}

sgb_status sgb_offer_stage(sgb_runtime *runtime, sgb_quotient *quotient, sgb_offer *offer)
{
    sgb_module *module = offer->module;
    const sgb_stage *top = sgb_module_top(module);
    const size_t others = top->dimension > 1 ? offer->relaxation.pencil_count : 0;
    offer->module_acts = false;
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    if (top->dimension > 1 && others == 0 && sgb_steps_at_rest(module) > 0) {
        return offer_at_rest(runtime, quotient, offer);
    }
    SGB_SCRATCH sgb_pencil *pencils = NULL;
    size_t count = 0;
    SGB_SCRATCH bool *acting = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &pencils, others + module->variables));
    SGB_TRY(SGB_NEW(runtime->context, &acting, others + module->variables));
    for (; count < others; count++) {
        pencils[count] = offer->relaxation.pencils[count];
    }
    /* If h is one to one and not onto, the module's maps can neither act nor shrink the stage. */
    if (top->dimension > 1 && (others > 0 || sgb_module_has_fall(module))) {
        SGB_TRY(add_module_pencils(runtime, pencils, &count, offer));
    }
    const sgb_graded_relaxation relaxation = {offer->relaxation.semigroup,
                                              offer->relaxation.coordinates, pencils, count};
    SGB_TRY(sgb_close_relaxation(runtime, quotient, acting, &relaxation));
    offer->module_acts = count > others;
    for (size_t i = 0; i < count; i++) {
        offer->module_acts &= i < others || acting[i];
        if (i < others && offer->acting != NULL) {
            offer->acting[i] = acting[i];
        }
    }
    return SGB_OK;
}
