#include "groebner/walk/module/module.h"

#include "base/memory.h"

static void forget_maps(sgb_stage *stage, uint32_t variables)
{
    for (uint32_t j = 0; stage->maps != NULL && j < variables; j++) {
        sgb_map_clear(&stage->maps[j]);
    }
}

void sgb_module_retract(sgb_module *module)
{
    sgb_stage *stage = &module->stages[--module->stage_count];
    forget_maps(stage, module->variables);
    sgb_free(stage->maps);
    sgb_free(stage->first);
    sgb_map_clear(&stage->normal_forms);
}

void sgb_module_clear(sgb_module *module)
{
    while (module->stage_count > 0) {
        sgb_module_retract(module);
    }
    sgb_free(module->stages);
    sgb_free(module->weights);
    *module = (sgb_module){0};
}

sgb_status sgb_module_init(sgb_context *context, sgb_module *module, uint32_t variables,
                           const uint32_t *weights)
{
    *module = (sgb_module){.variables = variables};
    SGB_TRY(SGB_NEW(context, &module->weights, variables));
    for (uint32_t j = 0; j < variables; j++) {
        module->weights[j] = weights != NULL ? weights[j] : 1;
        module->heaviest = SGB_MAX(module->heaviest, module->weights[j]);
    }
    return SGB_OK;
}

/* Reads the staircase and the leading columns off the normal forms. */
static void sort_columns(sgb_stage *stage, uint32_t variables)
{
    stage->dimension = stage->normal_forms.columns;
    stage->leading.parents = stage->staircase.parents + stage->dimension;
    uint32_t kept = 0;
    uint32_t lost = 0;
    for (uint32_t j = 0, column = 0; j <= variables; j++) {
        for (uint32_t parent = 0; column < stage->first[j]; column++, parent++) {
            if (stage->normal_forms.entries[column] & SGB_DENSE_ROW) {
                stage->leading.parents[lost++] = parent;
            } else {
                stage->staircase.parents[kept++] = parent;
            }
        }
        stage->staircase.first[j] = kept;
        stage->leading.first[j] = lost;
    }
}

/* How many monomials of its source a variable multiplies into columns. */
static size_t reach(const sgb_module *module, uint32_t degree, uint32_t variable)
{
    const sgb_stage *source = sgb_module_source(module, degree, variable);
    return source != NULL ? source->staircase.first[variable + 1] : 0;
}

/* Drops the maps that later ones of the same variable have made useless. A generic module keeps
 * those that build its staircases, since every map of a linear form is made from them. */
static void forget_old_maps(sgb_module *module)
{
    for (uint32_t j = 0; j < module->variables; j++) {
        uint32_t later = 0;
        for (size_t d = module->stage_count; d-- > 1;) {
            sgb_map *map = &module->stages[d].maps[j];
            const bool builds =
                module->is_generic && sgb_columns_of(&module->stages[d - 1].staircase, j) > 0;
            if (map->entries != NULL && later++ >= module->heaviest && !builds) {
                sgb_map_clear(map);
            }
        }
    }
}

static bool has_map(const sgb_module *module, size_t degree, uint32_t variable)
{
    return module->stages[degree].maps[variable].entries != NULL;
}

/* A variable whose maps lag further behind needs the older ones of all later variables. */
void sgb_module_trim(sgb_module *module, uint32_t least)
{
    const size_t top = sgb_module_degree(module);
    if (module->is_generic || module->heaviest > 1 || top < 3) {
        return;
    }
    bool lags = false;
    for (uint32_t j = 0; j + 1 < module->variables; j++) {
        for (size_t d = 0; j < least && d < top; d++) {
            sgb_map_clear(&module->stages[d].maps[j]);
        }
        lags |= j >= least && !has_map(module, top - 1, j) && !has_map(module, top - 2, j);
        if (!lags && has_map(module, top - 1, j)) {
            sgb_map_clear(&module->stages[top - 2].maps[j]);
        }
    }
}

sgb_status sgb_module_extend(sgb_runtime *runtime, sgb_module *module, size_t generators)
{
    sgb_context *context = runtime->context;
    const uint32_t variables = module->variables;
    const uint32_t degree = (uint32_t)module->stage_count;
    forget_old_maps(module);
    SGB_TRY(SGB_GROW(context, &module->stages, &module->stage_capacity, (size_t)degree + 1));
    sgb_stage *stage = &module->stages[module->stage_count++];
    *stage = (sgb_stage){0};

    size_t columns = generators;
    for (uint32_t j = 0; j < variables; j++) {
        columns += reach(module, degree, j);
    }
    const size_t line = (size_t)variables + 1;
    SGB_TRY(sgb_map_init_identity(runtime, &stage->normal_forms, columns));
    SGB_TRY(SGB_NEW(context, &stage->maps, variables));
    SGB_TRY(SGB_NEW(context, &stage->first, 3 * line + 2 * columns));
    stage->staircase.first = stage->first + line;
    stage->leading.first = stage->first + 2 * line;
    stage->origins = stage->first + 3 * line;
    stage->staircase.parents = stage->origins + columns;
    stage->first[0] = (uint32_t)generators;
    for (uint32_t j = 0; j < variables; j++) {
        stage->first[j + 1] = stage->first[j] + (uint32_t)reach(module, degree, j);
    }
    sort_columns(stage, variables);
    return SGB_OK;
}

sgb_status sgb_module_divide(sgb_runtime *runtime, sgb_module *module, sgb_echelon *relations,
                             const uint32_t *origins, sgb_map *vectors)
{
    sgb_stage *stage = sgb_module_top(module);
    if (relations->rank == 0) {
        return SGB_OK;
    }
    for (size_t column = 0, k = 0; origins != NULL && k < relations->rank; column++) {
        if (stage->normal_forms.entries[column] == relations->pivot_columns[k]) {
            stage->origins[column] = origins[relations->pivot_rows[k++]];
        }
    }
    forget_maps(stage, module->variables);
    SGB_SCOPED(sgb_map) projection = {0};
    SGB_TRY(sgb_map_init_projection(runtime, &projection, relations));
    if (vectors != NULL) {
        SGB_TRY(sgb_map_compose(runtime, vectors, &projection));
    }
    if (stage->normal_forms.dense.rows > 0) {
        SGB_TRY(sgb_map_compose(runtime, &stage->normal_forms, &projection));
    } else {
        const sgb_map identity = stage->normal_forms;
        stage->normal_forms = projection;
        projection = identity;
    }
    sort_columns(stage, module->variables);
    return SGB_OK;
}

/* The staircase is the last columns that are independent. So the values, in reverse order, are made
 * the columns of a matrix, whose echelon form writes the others in terms of its pivots. */
sgb_status sgb_module_identify(sgb_runtime *runtime, sgb_module *module, sgb_matrix values,
                               sgb_matrix *basis)
{
    const size_t columns = values.rows;
    const size_t dimension = values.columns;
    const size_t leading = columns - dimension;
    SGB_SCRATCH uint32_t *countdown = NULL; /* ends in ..., 2, 1, 0 */
    SGB_TRY(SGB_NEW(runtime->context, &countdown, columns));
    for (size_t i = 0; i < columns; i++) {
        countdown[i] = (uint32_t)(columns - 1 - i);
    }
    SGB_SCOPED(sgb_matrix) units = {0};
    SGB_SCOPED(sgb_echelon) chosen = {0};
    SGB_TRY(sgb_matrix_init(runtime, &units, basis != NULL ? dimension : 0, dimension));
    for (size_t s = 0; s < units.rows; s++) {
        sgb_matrix_set(&units, s, s, 1);
    }
    SGB_TRY(sgb_relate_rows(runtime, &chosen, sgb_matrix_select_rows(values, countdown, columns),
                            units));
    sgb_matrix_scale(chosen.image, sgb_field_minus_one(&runtime->field));
    const sgb_matrix others = sgb_matrix_select_rows(chosen.image, countdown + leading, dimension);
    if (basis != NULL) {
        SGB_TRY(sgb_matrix_init(runtime, basis, dimension, dimension));
        sgb_matrix_transpose(*basis, sgb_matrix_column_range(others, leading, dimension));
    }
    SGB_SCOPED(sgb_echelon) relations = {.rank = leading, .nullity = dimension};
    SGB_TRY(SGB_NEW(runtime->context, &relations.free_columns, dimension));
    for (size_t s = 0; s < dimension; s++) {
        relations.free_columns[s] = countdown[chosen.pivot_columns[dimension - 1 - s]];
    }
    SGB_TRY(sgb_matrix_init(runtime, &relations.image, leading, dimension));
    sgb_matrix_transpose(sgb_matrix_select_rows(relations.image, countdown + dimension, leading),
                         sgb_matrix_column_range(others, 0, leading));
    return sgb_module_divide(runtime, module, &relations, NULL, NULL);
}

/* The rows of x_i are its own columns, and then for each s = t x_j with j > i the product
 * (t x_i) x_j. */
static sgb_status make_map(sgb_runtime *runtime, sgb_module *module, uint32_t degree, uint32_t i)
{
    sgb_stage *stage = &module->stages[degree];
    const sgb_columns *source = &sgb_module_source(module, degree, i)->staircase;
    SGB_SCRATCH sgb_composite *parts = NULL;
    SGB_TRY(sgb_poll(runtime->context));
    SGB_TRY(SGB_NEW(runtime->context, &parts, module->variables - i));
    size_t count = 0;
    parts[count++] =
        (sgb_composite){&stage->normal_forms, NULL, stage->first[i], source->first[i + 1], NULL};
    for (uint32_t j = module->variables; --j > i;) {
        count += sgb_columns_of(source, j) > 0;
    }
    /* From the last variable down, which keeps the recursion shallow. */
    for (uint32_t j = module->variables, p = (uint32_t)count; --j > i;) {
        if (sgb_columns_of(source, j) > 0) {
            sgb_composite *part = &parts[--p];
            *part = (sgb_composite){NULL, source->parents, source->first[j],
                                    sgb_columns_of(source, j), NULL};
            SGB_TRY(sgb_module_map(runtime, module, degree, j, &part->then));
            SGB_TRY(sgb_module_map(runtime, module, degree - module->weights[j], i, &part->map));
        }
    }
    return sgb_map_init(runtime, &stage->maps[i], stage->dimension, parts, count);
}

sgb_status sgb_module_map(sgb_runtime *runtime, sgb_module *module, uint32_t degree,
                          uint32_t variable, const sgb_map **map)
{
    *map = &module->stages[degree].maps[variable];
    if ((*map)->entries != NULL) {
        return SGB_OK;
    }
    /* Each map but that of h needs the one before: a loop, since there may be thousands. */
    uint32_t first = degree;
    while (variable + 1 < module->variables && first > module->weights[variable] &&
           module->stages[first - 1].maps[variable].entries == NULL) {
        first--;
    }
    for (uint32_t d = first; d <= degree; d++) {
        SGB_TRY(make_map(runtime, module, d, variable));
    }
    return SGB_OK;
}

sgb_status sgb_module_make_maps(sgb_runtime *runtime, sgb_module *module)
{
    SGB_SCRATCH uint32_t *reached = NULL; /* per variable: the last degree that has its map */
    SGB_TRY(SGB_NEW(runtime->context, &reached, module->variables));
    for (uint32_t d = 0; d < module->stage_count; d++) {
        for (uint32_t j = 0; j < module->variables; j++) {
            reached[j] = module->stages[d].maps[j].entries != NULL ? d : reached[j];
        }
    }
    for (uint32_t d = 1; d < module->stage_count; d++) {
        for (uint32_t j = module->variables; j-- > 0;) {
            const sgb_map *map = NULL;
            if (d > reached[j] && d >= module->weights[j]) {
                SGB_TRY(sgb_module_map(runtime, module, d, j, &map));
            }
        }
        for (uint32_t j = 0; d > module->heaviest && j < module->variables; j++) {
            sgb_map_clear(&module->stages[d - module->heaviest].maps[j]);
        }
    }
    return SGB_OK;
}

sgb_status sgb_module_raise(sgb_runtime *runtime, sgb_module *module, sgb_matrix *vectors,
                            uint32_t degree)
{
    while (++degree < module->stage_count) {
        const sgb_map *h = NULL;
        SGB_SCOPED(sgb_matrix) products = {0};
        SGB_TRY(sgb_module_map(runtime, module, degree, module->variables - 1, &h));
        SGB_TRY(sgb_matrix_init(runtime, &products, vectors->rows, h->columns));
        SGB_TRY(sgb_map_apply(runtime, products, SGB_ADD, *vectors, h));
        sgb_matrix_move(vectors, &products);
    }
    return SGB_OK;
}

sgb_status sgb_module_form_map(sgb_runtime *runtime, sgb_map *map, sgb_module *module,
                               uint32_t degree, sgb_matrix form)
{
    SGB_SCRATCH sgb_composite *parts = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &parts, module->variables));
    SGB_TRY(sgb_map_init_dense(runtime, map, form));
    for (uint32_t d = 2; d <= degree; d++) {
        const sgb_columns *source = &module->stages[d - 1].staircase;
        SGB_SCOPED(sgb_map) below = *map;
        *map = (sgb_map){0};
        size_t count = 0;
        for (uint32_t j = 0; j < module->variables; j++) {
            if (sgb_columns_of(source, j) > 0) {
                parts[count] = (sgb_composite){&below, source->parents, source->first[j],
                                               sgb_columns_of(source, j), NULL};
                SGB_TRY(sgb_module_map(runtime, module, d, j, &parts[count++].then));
            }
        }
        SGB_TRY(sgb_map_init(runtime, map, module->stages[d].dimension, parts, count));
    }
    return SGB_OK;
}

/* Writes each vector as a sum of v_j x_j, and multiplies the v_j by the form one degree lower.
 * `base` is the form's map into degree 2. */
static sgb_status multiply_by_parts(sgb_runtime *runtime, sgb_matrix target, sgb_matrix vectors,
                                    sgb_module *module, uint32_t degree, const sgb_map *base)
{
    if (degree == 2) {
        return sgb_map_apply(runtime, target, SGB_ADD, vectors, base);
    }
    const sgb_stage *source = &module->stages[degree - 1];
    for (uint32_t j = 0; j < module->variables; j++) {
        const size_t first = source->staircase.first[j];
        const sgb_matrix part =
            sgb_matrix_column_range(vectors, first, sgb_columns_of(&source->staircase, j));
        if (sgb_matrix_is_zero(part)) {
            continue;
        }
        SGB_SCOPED(sgb_matrix) cofactors = {0};
        SGB_SCOPED(sgb_matrix) products = {0};
        const sgb_map *map = NULL;
        SGB_TRY(sgb_matrix_init(runtime, &cofactors, part.rows, source[-1].dimension));
        SGB_TRY(sgb_matrix_init(runtime, &products, part.rows, source->dimension));
        for (size_t i = 0; i < part.rows; i++) {
            sgb_row_scatter(part.field, sgb_matrix_at(&cofactors, i, 0), sgb_matrix_at(&part, i, 0),
                            source->staircase.parents + first, part.columns);
        }
        SGB_TRY(multiply_by_parts(runtime, products, cofactors, module, degree - 1, base));
        SGB_TRY(sgb_module_map(runtime, module, degree, j, &map));
        SGB_TRY(sgb_map_apply(runtime, target, SGB_ADD, products, map));
    }
    return SGB_OK;
}

sgb_status sgb_module_multiply_by_form(sgb_runtime *runtime, sgb_matrix target, sgb_matrix vectors,
                                       sgb_module *module, uint32_t degree, sgb_matrix form)
{
    SGB_SCOPED(sgb_map) base = {0};
    SGB_TRY(sgb_module_form_map(runtime, &base, module, 2, form));
    return multiply_by_parts(runtime, target, vectors, module, degree, &base);
}
