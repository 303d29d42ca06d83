#include "groebner/walk/stage.h"

#include "base/memory.h"

static void sgb_columns_clear(sgb_columns *columns)
{
    sgb_free(columns->first);
    *columns = (sgb_columns){0};
}

static sgb_status columns_init(sgb_context *context, sgb_columns *columns, size_t variables,
                               size_t count)
{
    SGB_TRY(SGB_NEW(context, &columns->first, variables + 1 + count));
    columns->parents = columns->first + variables + 1;
    return SGB_OK;
}

static void swap_columns(sgb_columns *a, sgb_columns *b)
{
    const sgb_columns kept = *a;
    *a = *b;
    *b = kept;
}

static void forget_maps(sgb_stage *stage)
{
    for (uint32_t j = 0; stage->maps != NULL && j < stage->variables; j++) {
        sgb_matrix_clear(&stage->maps[j]);
    }
    stage->filled = stage->variables;
}

void sgb_stage_free(sgb_stage *stage)
{
    if (stage == NULL) {
        return;
    }
    sgb_stage_free(stage->previous);
    forget_maps(stage);
    sgb_free(stage->maps);
    sgb_columns_clear(&stage->staircase);
    sgb_columns_clear(&stage->leading);
    sgb_matrix_clear(&stage->image);
    sgb_free(stage);
}

sgb_status sgb_stage_new(sgb_runtime *runtime, sgb_stage **stage, uint32_t variables, size_t source,
                         const uint32_t *reach)
{
    sgb_context *context = runtime->context;
    size_t count = 0;
    for (uint32_t j = 0; j < variables; j++) {
        count += reach[j];
    }
    if (count > INT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "a step of the walk has more than 2^31 columns");
    }
    SGB_TRY(SGB_NEW(context, stage, 1));
    sgb_stage *fresh = *stage;
    *fresh = (sgb_stage){variables, source, count, .filled = variables};
    SGB_TRY(SGB_NEW(context, &fresh->maps, variables));
    SGB_TRY(columns_init(context, &fresh->staircase, variables, count));
    SGB_TRY(columns_init(context, &fresh->leading, variables, 0));
    for (uint32_t j = 0, column = 0; j < variables; j++) {
        for (uint32_t t = 0; t < reach[j]; t++) {
            fresh->staircase.parents[column++] = t;
        }
        fresh->staircase.first[j + 1] = column;
    }
    return sgb_matrix_init(runtime, &fresh->image, 0, count);
}

/* Each variable's new leading columns go after its old ones, in the lists and in the image. */
static sgb_status merge_images(sgb_runtime *runtime, sgb_stage *stage, const sgb_columns *leading,
                               sgb_echelon *relations)
{
    if (stage->image.rows == 0) {
        sgb_matrix_move(&stage->image, &relations->image);
        return SGB_OK;
    }
    SGB_SCOPED(sgb_matrix) old = {0};
    SGB_TRY(sgb_echelon_project(runtime, &old, stage->image, relations));
    sgb_matrix_clear(&stage->image);
    SGB_TRY(sgb_matrix_init(runtime, &stage->image, old.rows + relations->rank, old.columns));
    for (uint32_t j = 0; j < stage->variables; j++) {
        const size_t kept = sgb_columns_of(&stage->leading, j);
        const size_t added = sgb_columns_of(leading, j) - kept;
        sgb_matrix_copy(sgb_matrix_row_range(stage->image, leading->first[j], kept),
                        sgb_matrix_row_range(old, stage->leading.first[j], kept));
        sgb_matrix_copy(sgb_matrix_row_range(stage->image, leading->first[j] + kept, added),
                        sgb_matrix_row_range(relations->image,
                                             leading->first[j] - stage->leading.first[j], added));
    }
    return SGB_OK;
}

sgb_status sgb_stage_divide(sgb_runtime *runtime, sgb_stage *stage, sgb_echelon *relations)
{
    SGB_SCOPED(sgb_columns) staircase = {0};
    SGB_SCOPED(sgb_columns) leading = {0};
    SGB_TRY(columns_init(runtime->context, &staircase, stage->variables, relations->nullity));
    SGB_TRY(columns_init(runtime->context, &leading, stage->variables,
                         stage->image.rows + relations->rank));
    uint32_t kept = 0;
    uint32_t lost = 0;
    for (uint32_t j = 0; j < stage->variables; j++) {
        for (uint32_t i = stage->leading.first[j]; i < stage->leading.first[j + 1]; i++) {
            leading.parents[lost++] = stage->leading.parents[i];
        }
        for (uint32_t s = stage->staircase.first[j]; s < stage->staircase.first[j + 1]; s++) {
            if (kept < relations->nullity && relations->free_columns[kept] == s) {
                staircase.parents[kept++] = stage->staircase.parents[s];
            } else {
                leading.parents[lost++] = stage->staircase.parents[s];
            }
        }
        staircase.first[j + 1] = kept;
        leading.first[j + 1] = lost;
    }
    forget_maps(stage);
    SGB_TRY(merge_images(runtime, stage, &leading, relations));
    swap_columns(&stage->staircase, &staircase);
    swap_columns(&stage->leading, &leading);
    stage->dimension = relations->nullity;
    return SGB_OK;
}

/* The columns of `vectors` at one variable's parents: a view if they are consecutive, as they are
 * for a generic system, and otherwise a copy. */
static sgb_status select_parents(sgb_runtime *runtime, sgb_matrix *selected, sgb_matrix vectors,
                                 const sgb_columns *columns, uint32_t variable)
{
    const uint32_t *parents = columns->parents + columns->first[variable];
    const size_t count = sgb_columns_of(columns, variable);
    size_t run = 1;
    while (run < count && parents[run] == parents[0] + run) {
        run++;
    }
    if (run == count) {
        *selected = sgb_matrix_column_range(vectors, parents[0], count);
        return SGB_OK;
    }
    SGB_TRY(sgb_matrix_init(runtime, selected, vectors.rows, count));
    sgb_matrix_gather_columns(*selected, vectors, parents);
    return SGB_OK;
}

static sgb_matrix columns_from(sgb_matrix matrix, size_t first)
{
    return sgb_matrix_column_range(matrix, first, matrix.columns - first);
}

/* A variable's map has three kinds of row. A staircase column is a unit vector, and costs a copy.
 * A leading column has its image. The rest come from later variables. Each is zero to the left of
 * that variable's staircase, because an echelon form only looks to the right. */
sgb_status sgb_stage_multiply(sgb_runtime *runtime, sgb_matrix target, sgb_update update,
                              sgb_matrix vectors, sgb_stage *stage, uint32_t variable)
{
    const size_t first = stage->staircase.first[variable];
    const size_t units = sgb_columns_of(&stage->staircase, variable);
    const size_t leading = sgb_columns_of(&stage->leading, variable);
    const size_t rest = stage->source - units - leading;
    if (vectors.rows == 0) {
        return SGB_OK;
    }
    if (units > 0) {
        SGB_SCOPED(sgb_matrix) part = {0};
        SGB_TRY(select_parents(runtime, &part, vectors, &stage->staircase, variable));
        sgb_matrix_add_multiple(sgb_matrix_column_range(target, first, units), part,
                                update == SGB_ADD ? 1 : runtime->field.prime - 1);
    }
    if (leading > 0) {
        SGB_SCOPED(sgb_matrix) part = {0};
        SGB_TRY(select_parents(runtime, &part, vectors, &stage->leading, variable));
        const sgb_matrix image =
            sgb_matrix_row_range(stage->image, stage->leading.first[variable], leading);
        SGB_TRY(sgb_product(runtime, columns_from(target, first), update, part,
                            columns_from(image, first)));
    }
    if (rest == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_stage_fill(runtime, stage, variable));
    const sgb_matrix rows = sgb_matrix_row_range(stage->maps[variable], units + leading, rest);
    return sgb_product(runtime, columns_from(target, first + units), update,
                       columns_from(vectors, units + leading), columns_from(rows, first + units));
}

static sgb_status fill_map(sgb_runtime *runtime, sgb_stage *stage, uint32_t i)
{
    sgb_matrix *map = &stage->maps[i];
    SGB_TRY(sgb_poll(runtime->context));
    SGB_TRY(sgb_matrix_init(runtime, map, stage->source, stage->dimension));
    for (uint32_t s = stage->staircase.first[i]; s < stage->staircase.first[i + 1]; s++) {
        sgb_matrix_set(map, stage->staircase.parents[s], s, 1);
    }
    const size_t first = stage->leading.first[i];
    const size_t leading = sgb_columns_of(&stage->leading, i);
    sgb_matrix_copy(sgb_matrix_select_rows(*map, stage->leading.parents + first, leading),
                    sgb_matrix_row_range(stage->image, first, leading));

    /* If s = t x_j with j > i, then s x_i = (t x_i) x_j. */
    sgb_stage *previous = stage->previous;
    for (uint32_t j = i + 1; previous != NULL && j < stage->variables; j++) {
        const size_t begin = previous->staircase.first[j];
        const size_t count = sgb_columns_of(&previous->staircase, j);
        if (count > 0) {
            SGB_TRY(sgb_stage_fill(runtime, previous, i));
            SGB_TRY(sgb_stage_multiply(runtime, sgb_matrix_row_range(*map, begin, count), SGB_ADD,
                                       sgb_matrix_select_rows(previous->maps[i],
                                                              previous->staircase.parents + begin,
                                                              count),
                                       stage, j));
        }
    }
    return SGB_OK;
}

sgb_status sgb_stage_fill(sgb_runtime *runtime, sgb_stage *stage, uint32_t variable)
{
    for (; stage->filled > variable; stage->filled--) {
        SGB_TRY(fill_map(runtime, stage, stage->filled - 1));
    }
    return SGB_OK;
}
