#include "groebner/walk/position.h"

#include "base/memory.h"
#include "groebner/walk/step.h"

static void sgb_side_clear(sgb_side *side)
{
    sgb_matrix_clear(&side->maps);
    sgb_free(side->reach);
    side->reach = NULL;
}

void sgb_position_clear(sgb_position *position)
{
    sgb_stage_free(position->stage);
    sgb_matrix_clear(&position->coordinates);
    for (size_t b = 0; b < SGB_MAX_GROUPS; b++) {
        sgb_side_clear(&position->sides[b]);
    }
    *position = (sgb_position){0};
}

static uint32_t variables_of(const sgb_position *position, uint32_t group)
{
    return position->grading->groups.sizes[group] + 1;
}

/* One of `count` maps that stand side by side. */
static sgb_matrix part_of(sgb_matrix maps, size_t count, size_t index)
{
    const size_t width = maps.columns / count;
    return sgb_matrix_column_range(maps, index * width, width);
}

sgb_matrix sgb_position_map(const sgb_position *position, uint32_t group, uint32_t variable)
{
    if (group == position->group) {
        return sgb_matrix_row_range(position->stage->maps[variable], 0, position->stage->source);
    }
    return part_of(position->sides[group].maps, variables_of(position, group), variable);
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
static sgb_status carry_side(sgb_runtime *runtime, sgb_side *side, uint32_t count, sgb_stage *stage)
{
    SGB_SCRATCH uint32_t *ends = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &ends, (size_t)stage->variables + 1));
    for (uint32_t j = stage->variables; j-- > 0;) {
        ends[j] = ends[j + 1] + (side->reach != NULL ? side->reach[j] : (uint32_t)side->maps.rows);
    }
    SGB_SCOPED(sgb_matrix) products = {0};
    SGB_TRY(sgb_matrix_init(runtime, &products, ends[0], count * stage->dimension));
    for (uint32_t j = stage->variables; j-- > 0;) {
        const size_t rows = ends[j] - ends[j + 1];
        const sgb_matrix target = sgb_matrix_row_range(products, ends[j + 1], rows);
        const sgb_matrix source = sgb_matrix_row_range(side->maps, side->maps.rows - rows, rows);
        for (uint32_t i = 0; i < count; i++) {
            SGB_TRY(sgb_stage_multiply(runtime, part_of(target, count, i), SGB_ADD,
                                       part_of(source, count, i), stage, j));
        }
    }
    return prune_side(runtime, side, products, ends, stage->variables);
}

sgb_status sgb_position_advance(sgb_runtime *runtime, sgb_position *position, sgb_step *record)
{
    SGB_TRY(sgb_staircase_step(runtime, &position->stage, record));
    position->degree.in[position->group]++;
    sgb_stage *stage = position->stage;

    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_SCOPED(sgb_matrix) coordinates = {0};
    SGB_TRY(sgb_matrix_init(runtime, &coordinates, position->coordinates.rows, stage->dimension));
    SGB_TRY(sgb_stage_multiply(runtime, coordinates, SGB_ADD, position->coordinates, stage,
                               stage->variables - 1));
    sgb_matrix_move(&position->coordinates, &coordinates);
    for (uint32_t b = 0; b < position->grading->groups.count; b++) {
        if (position->sides[b].maps.field != NULL) {
            SGB_TRY(carry_side(runtime, &position->sides[b], variables_of(position, b), stage));
        }
    }
    return SGB_OK;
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

/* Chooses a staircase among the products t y_j, the later ones by preference. They are the columns
 * of a matrix, in reverse order, followed by the old basis; its echelon form then writes everything
 * else in terms of the pivots. Initialises `rest` to that: the leading columns in reverse order,
 * then the old basis. */
static sgb_status choose_staircase(sgb_runtime *runtime, sgb_echelon *echelon, sgb_matrix *rest,
                                   sgb_matrix maps, uint32_t count, const uint32_t *reversed)
{
    const size_t source = maps.rows;
    const size_t dimension = maps.columns / count;
    SGB_SCOPED(sgb_matrix) matrix = {0};
    SGB_TRY(sgb_matrix_init(runtime, &matrix, dimension, count * source + dimension));
    for (uint32_t j = 0; j < count; j++) {
        sgb_matrix_transpose(
            sgb_matrix_column_range(matrix, (count - 1 - j) * source, source),
            sgb_matrix_select_rows(part_of(maps, count, j), reversed - source, source));
    }
    for (size_t s = 0; s < dimension; s++) {
        sgb_matrix_set(&matrix, s, count * source + s, 1);
    }
    SGB_TRY(sgb_echelonize(runtime, echelon, matrix, SGB_ECHELON_IMAGE));
    SGB_TRY(sgb_matrix_init(runtime, rest, echelon->nullity, dimension));
    sgb_matrix_transpose(*rest,
                         sgb_matrix_select_rows(echelon->image, reversed - dimension, dimension));
    sgb_matrix_scale(*rest, runtime->field.prime - 1);
    return SGB_OK;
}

/* Makes the stage of a carried group, and initialises `basis` to the change of coordinates. */
static sgb_status stage_from_side(sgb_runtime *runtime, sgb_stage **stage, sgb_matrix *basis,
                                  sgb_matrix maps, uint32_t count)
{
    const size_t dimension = maps.columns / count;
    const size_t columns = count * maps.rows;
    SGB_SCRATCH uint32_t *reach = NULL;
    SGB_SCRATCH uint32_t *countdown = NULL; /* ends in ..., 2, 1, 0 */
    SGB_TRY(SGB_NEW(runtime->context, &reach, count));
    for (uint32_t j = 0; j < count; j++) {
        reach[j] = (uint32_t)maps.rows;
    }
    SGB_TRY(sgb_stage_new(runtime, stage, count, maps.rows, reach));
    SGB_TRY(SGB_NEW(runtime->context, &countdown, columns));
    for (size_t i = 0; i < columns; i++) {
        countdown[i] = (uint32_t)(columns - 1 - i);
    }
    const uint32_t *reversed = countdown + columns;

    SGB_SCOPED(sgb_echelon) chosen = {0};
    SGB_SCOPED(sgb_matrix) rest = {0};
    SGB_TRY(choose_staircase(runtime, &chosen, &rest, maps, count, reversed));
    const size_t leading = columns - dimension;
    SGB_TRY(sgb_matrix_duplicate(runtime, basis, sgb_matrix_row_range(rest, leading, dimension)));

    SGB_SCOPED(sgb_echelon) relations = {.rank = leading, .nullity = dimension};
    SGB_TRY(SGB_NEW(runtime->context, &relations.free_columns, dimension));
    for (size_t s = 0; s < dimension; s++) {
        relations.free_columns[s] = countdown[chosen.pivot_columns[dimension - 1 - s]];
    }
    SGB_TRY(sgb_matrix_init(runtime, &relations.image, leading, dimension));
    sgb_matrix_copy(relations.image, sgb_matrix_select_rows(rest, reversed - leading, leading));
    return sgb_stage_divide(runtime, *stage, &relations);
}

static sgb_status side_from_stage(sgb_runtime *runtime, sgb_side *side, sgb_stage *stage)
{
    SGB_TRY(sgb_stage_fill(runtime, stage, 0));
    SGB_TRY(
        sgb_matrix_init(runtime, &side->maps, stage->source, stage->variables * stage->dimension));
    for (uint32_t j = 0; j < stage->variables; j++) {
        sgb_matrix_copy(part_of(side->maps, stage->variables, j), stage->maps[j]);
    }
    return SGB_OK;
}

sgb_status sgb_position_turn(sgb_runtime *runtime, sgb_position *position, uint32_t group,
                             bool carry)
{
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    if (carry) {
        SGB_TRY(side_from_stage(runtime, &position->sides[position->group], position->stage));
    }
    sgb_stage_free(position->stage);
    position->stage = NULL;
    position->group = group;

    SGB_SCOPED(sgb_matrix) basis = {0};
    SGB_TRY(stage_from_side(runtime, &position->stage, &basis, position->sides[group].maps,
                            variables_of(position, group)));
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
