#include "groebner/walk/position.h"

#include "base/memory.h"
#include "groebner/walk/grading/route.h"

static void sgb_side_clear(sgb_side *side)
{
    sgb_matrix_clear(&side->maps);
    sgb_free(side->reach);
    side->reach = NULL;
}

void sgb_walk_position_clear(sgb_walk_position *position)
{
    if (position->start != NULL) {
        sgb_start_free(position->start);
    }
    sgb_module_clear(&position->module);
    sgb_free(position->variables);
    sgb_matrix_clear(&position->coordinates);
    for (size_t b = 0; b < SGB_MAX_GROUPS; b++) {
        sgb_side_clear(&position->sides[b]);
    }
    *position = (sgb_walk_position){0};
}

static uint32_t variables_of(const sgb_walk_position *position, uint32_t group)
{
    return position->grading->groups.sizes[group] + 1;
}

/* One of `count` maps that stand side by side. */
static sgb_matrix part_of(sgb_matrix maps, size_t count, size_t index)
{
    const size_t width = maps.columns / count;
    return sgb_matrix_column_range(maps, index * width, width);
}

sgb_matrix sgb_walk_position_side_map(const sgb_walk_position *position, uint32_t group,
                                      uint32_t variable)
{
    return part_of(position->sides[group].maps, variables_of(position, group), variable);
}

sgb_status sgb_walk_position_init_module(sgb_context *context, sgb_walk_position *position)
{
    const sgb_grading *grading = position->grading;
    const uint32_t count = variables_of(position, position->group);
    SGB_SCRATCH uint32_t *weights = NULL;
    sgb_module_clear(&position->module);
    sgb_free(position->variables);
    SGB_TRY(SGB_NEW(context, &position->variables, count));
    SGB_TRY(SGB_NEW(context, &weights, count));
    for (uint32_t v = 0, listed = 0; v < grading->groups.variables; v++) {
        if (grading->groups.group_of[v] != position->group) {
            continue;
        }
        uint32_t j = listed++;
        for (; j > 0 && weights[j - 1] < sgb_grading_weight(grading, v); j--) {
            weights[j] = weights[j - 1];
            position->variables[j] = position->variables[j - 1];
        }
        weights[j] = sgb_grading_weight(grading, v);
        position->variables[j] = v;
    }
    weights[count - 1] = 1;
    return sgb_module_init(context, &position->module, count, weights);
}

sgb_expectation sgb_walk_position_expect(const sgb_walk_position *position,
                                         const sgb_grading *model, bool is_trusted)
{
    const sgb_module *module = &position->module;
    sgb_expectation expected = {.dimension = sgb_grading_series(model, &position->degree)};
    for (uint32_t b = 0; b < model->groups.count; b++) {
        expected.degree += position->degree.in[b];
    }
    if (module->stage_count > 1) {
        const sgb_stage *top = sgb_module_top(module);
        const double now = (double)top->dimension;
        expected.cost =
            sgb_step_cost(module->variables, (double)top[-1].dimension, now,
                          is_trusted && expected.dimension > 1 ? expected.dimension : now);
    }
    return expected;
}

/* Keeps the independent rows of `products`. `ends` says where each variable's rows end, from the
 * last variable down; preferring the early rows keeps the next step's products few. */
static sgb_status prune_side(sgb_runtime *runtime, sgb_side *side, sgb_matrix products,
                             const uint32_t *ends, uint32_t variables)
{
    SGB_SCOPED(sgb_matrix) copy = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_SCRATCH bool *independent = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &independent, products.rows));
    SGB_TRY(sgb_matrix_duplicate(runtime, &copy, products));
    SGB_TRY(sgb_echelonize(runtime, &echelon, copy, SGB_ECHELON_PROFILE));
    for (size_t k = 0; k < echelon.rank; k++) {
        independent[echelon.pivot_rows[k]] = true;
    }

    sgb_side_clear(side);
    SGB_TRY(SGB_NEW(runtime->context, &side->reach, variables));
    uint32_t kept = 0;
    for (uint32_t j = variables, row = 0; j-- > 0;) {
        side->reach[j] = (uint32_t)echelon.rank - kept;
        for (; row < ends[j]; row++) {
            if (independent[row]) {
                echelon.pivot_rows[kept++] = row;
            }
        }
    }
    return sgb_matrix_duplicate(runtime, &side->maps,
                                sgb_matrix_select_rows(products, echelon.pivot_rows, kept));
}

/* The rows t become the products t x_j, and (t x_j) y_i is (t y_i) x_j. */
static sgb_status carry_side(sgb_runtime *runtime, sgb_side *side, uint32_t count,
                             sgb_module *module)
{
    SGB_SCRATCH uint32_t *ends = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &ends, (size_t)module->variables + 1));
    for (uint32_t j = module->variables; j-- > 0;) {
        ends[j] = ends[j + 1] + (side->reach != NULL ? side->reach[j] : (uint32_t)side->maps.rows);
    }
    SGB_SCOPED(sgb_matrix) products = {0};
    SGB_TRY(
        sgb_matrix_init(runtime, &products, ends[0], count * sgb_module_top(module)->dimension));
    for (uint32_t j = module->variables; j-- > 0;) {
        const size_t rows = ends[j] - ends[j + 1];
        const sgb_matrix target = sgb_matrix_row_range(products, ends[j + 1], rows);
        const sgb_matrix source = sgb_matrix_row_range(side->maps, side->maps.rows - rows, rows);
        for (uint32_t i = 0; i < count && rows > 0; i++) {
            const sgb_map *map = NULL;
            SGB_TRY(sgb_module_map(runtime, module, sgb_module_degree(module), j, &map));
            SGB_TRY(sgb_map_apply(runtime, part_of(target, count, i), SGB_ADD,
                                  part_of(source, count, i), map));
        }
    }
    return prune_side(runtime, side, products, ends, module->variables);
}

sgb_status sgb_walk_position_begin_step(sgb_runtime *runtime, sgb_walk_position *position,
                                        const sgb_grading *model, sgb_guide *guide)
{
    if (position->start != NULL) {
        return sgb_start_begin_step(position->start, guide);
    }
    position->degree.in[position->group]++;
    sgb_expectation expected = sgb_walk_position_expect(position, model, guide->is_trusted);
    expected.may_end = true;
    return sgb_guide_begin(runtime, guide, expected);
}

sgb_status sgb_walk_position_advance(sgb_runtime *runtime, sgb_walk_position *position,
                                     sgb_guide *guide)
{
    if (position->start != NULL) {
        return sgb_start_advance(position->start, guide);
    }
    sgb_module *module = &position->module;
    SGB_TRY(sgb_staircase_step(runtime, module, 0, guide));
    if (guide->wanted > 0) {
        return SGB_OK;
    }
    SGB_TRY(
        sgb_module_raise(runtime, module, &position->coordinates, sgb_module_degree(module) - 1));
    for (uint32_t b = 0; b < position->grading->groups.count; b++) {
        if (position->sides[b].maps.field != NULL) {
            SGB_TRY(carry_side(runtime, &position->sides[b], variables_of(position, b), module));
        }
    }
    return sgb_guide_end(runtime, guide, sgb_walk_position_dimension(position));
}

/* Rewrites `count` maps that stand side by side in a new basis. */
static sgb_status change_basis(sgb_runtime *runtime, sgb_matrix *maps, size_t count,
                               sgb_matrix basis)
{
    SGB_SCOPED(sgb_matrix) changed = {0};
    SGB_TRY(sgb_matrix_init(runtime, &changed, maps->rows, maps->columns));
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_product(runtime, part_of(changed, count, i), SGB_SET, part_of(*maps, count, i),
                            basis));
    }
    sgb_matrix_move(maps, &changed);
    return SGB_OK;
}

/* Gives a carried group's module two stages: the rows of its maps, and the position. Initialises
 * `basis` to the change of coordinates. */
static sgb_status module_from_side(sgb_runtime *runtime, sgb_module *module, sgb_matrix *basis,
                                   sgb_matrix maps)
{
    const uint32_t count = module->variables;
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_TRY(sgb_module_extend(runtime, module, maps.rows));
    SGB_TRY(sgb_module_extend(runtime, module, 0));
    SGB_TRY(sgb_matrix_init(runtime, &values, count * maps.rows, maps.columns / count));
    for (uint32_t j = 0; j < count; j++) {
        sgb_matrix_copy(sgb_matrix_row_range(values, j * maps.rows, maps.rows),
                        part_of(maps, count, j));
    }
    return sgb_module_identify(runtime, module, values, basis);
}

static sgb_status side_from_module(sgb_runtime *runtime, sgb_side *side, sgb_module *module)
{
    const sgb_stage *top = sgb_module_top(module);
    SGB_TRY(sgb_module_make_maps(runtime, module));
    SGB_TRY(sgb_matrix_init(runtime, &side->maps, top[-1].dimension,
                            module->variables * top->dimension));
    for (uint32_t j = 0; j < module->variables; j++) {
        const sgb_composite whole = {&top->maps[j], NULL, 0, side->maps.rows, NULL};
        SGB_TRY(sgb_composite_write(runtime, part_of(side->maps, module->variables, j), &whole));
    }
    return SGB_OK;
}

sgb_status sgb_walk_position_turn(sgb_runtime *runtime, sgb_walk_position *position, uint32_t group,
                                  bool carry)
{
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    if (carry) {
        SGB_TRY(side_from_module(runtime, &position->sides[position->group], &position->module));
    }
    position->group = group;
    SGB_TRY(sgb_walk_position_init_module(runtime->context, position));

    SGB_SCOPED(sgb_matrix) basis = {0};
    SGB_TRY(module_from_side(runtime, &position->module, &basis, position->sides[group].maps));
    sgb_side_clear(&position->sides[group]);
    for (uint32_t b = 0; b < position->grading->groups.count; b++) {
        sgb_side *side = &position->sides[b];
        if (side->maps.field != NULL) {
            sgb_free(side->reach);
            side->reach = NULL;
            SGB_TRY(change_basis(runtime, &side->maps, variables_of(position, b), basis));
        }
    }
    return change_basis(runtime, &position->coordinates, 1, basis);
}
