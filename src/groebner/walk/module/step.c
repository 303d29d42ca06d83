/* Apart from the inputs, the relations of a stage say that variables commute: (t x_i) x_j equals
 * (t x_j) x_i. If t x_j is on the staircase, that defines the map of x_i. If it is no column at
 * all, the relation follows from those of later variables. That leaves x_i times the relation of
 * each leading column t x_j, for i < j.
 *
 * They are taken by decreasing i. A relation that was itself found as a multiple by a variable
 * after x_i is then skipped: its multiple by x_i is also one by that variable, and is known. */
#include "groebner/walk/module/step.h"

#include <math.h>

#include "base/memory.h"

enum {
    /* A generic module misses relations with probability about 2^-this, at the price of a larger
     * relaxation. */
    IDLE_BITS = 15,
};

/* The relation of a leading column, by its number in the source of x_i, times x_i. */
typedef struct multiples {
    uint32_t *variables, *leading;
    size_t count;
} multiples;

static void multiples_clear(multiples *list)
{
    sgb_free(list->variables);
    sgb_free(list->leading);
}

/* Counts them, and lists them if there is room. */
static void list_multiples(multiples *list, const sgb_module *module)
{
    const uint32_t variables = module->variables;
    list->count = 0;
    for (uint32_t i = variables - 1; i-- > 0;) {
        const sgb_stage *source = sgb_module_source(module, sgb_module_degree(module), i);
        for (uint32_t j = variables; source != NULL && --j > i;) {
            for (uint32_t l = source->leading.first[j]; l < source->leading.first[j + 1]; l++) {
                if (source->origins[source->normal_forms.sources[l]] > i) {
                    continue;
                }
                if (list->leading != NULL) {
                    list->variables[list->count] = i;
                    list->leading[list->count] = l;
                }
                list->count++;
            }
        }
    }
}

/* Writes the multiples by x_i of the listed relations, which come by decreasing last variable. */
static sgb_status write_multiples(sgb_runtime *runtime, const sgb_block_matrix *rows,
                                  sgb_module *module, uint32_t i, const uint32_t *leading,
                                  uint32_t least)
{
    const uint32_t degree = sgb_module_degree(module);
    const sgb_stage *source = sgb_module_source(module, degree, i);
    SGB_SCRATCH uint32_t *parents = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &parents, rows->rows));
    for (uint32_t j = module->variables - 1, done = 0; done < rows->rows; j--) {
        sgb_composite part = {NULL, parents, done, 0, NULL};
        for (; done < rows->rows && leading[done] >= source->leading.first[j]; done++) {
            parents[done] = source->leading.parents[leading[done]];
            part.count++;
        }
        if (part.count > 0) {
            SGB_TRY(sgb_module_map(runtime, module, degree - module->weights[j], i, &part.map));
            SGB_TRY(sgb_module_map(runtime, module, degree, j, &part.then));
            const sgb_block_matrix target = sgb_block_row_range(rows, part.first, part.count);
            SGB_TRY(sgb_composite_write_blocks(runtime, &target, &part));
        }
    }
    const sgb_map *map = NULL;
    sgb_module_trim(module, least);
    SGB_TRY(sgb_module_map(runtime, module, degree, i, &map));
    const sgb_block_matrix relations =
        sgb_block_select_rows(&source->normal_forms.dense, leading, rows->rows);
    return sgb_map_apply_blocks(runtime, rows, SGB_SUBTRACT, &relations, map);
}

/* Sets *useful to the number of rows up to the last that was not a zero reduction. */
static sgb_status divide(sgb_runtime *runtime, sgb_module *module, sgb_guide *guide,
                         const sgb_block_matrix *rows, const uint32_t *origins, sgb_map *vectors,
                         size_t *useful)
{
    SGB_SCOPED(sgb_echelon) echelon = {0};
    size_t start = 0;
    SGB_TRY(sgb_find_start(runtime, &start, rows));
    if (start < rows->columns) {
        sgb_enter_phase(runtime->context, SGB_PHASE_ECHELON);
        SGB_TRY(sgb_echelonize_blocks(runtime, &echelon, rows, SGB_ECHELON_DEALT_IMAGE));
    }
    *useful = 0;
    for (size_t k = 0; k < echelon.rank; k++) {
        *useful = SGB_MAX(*useful, (size_t)echelon.pivot_rows[k] + 1);
    }
    guide->record.rows += rows->rows;
    guide->record.rank += echelon.rank;
    guide->record.zero_reductions += rows->rows - echelon.rank;
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    return sgb_module_divide(runtime, module, &echelon, origins, vectors);
}

sgb_status sgb_impose_inputs(sgb_runtime *runtime, sgb_module *module, sgb_guide *guide,
                             sgb_matrix rows, sgb_map *vectors)
{
    size_t useful = 0;
    const sgb_block_matrix blocks = sgb_as_dealt(runtime, rows);
    return divide(runtime, module, guide, &blocks, NULL, vectors, &useful);
}

/* Once the later variables generate the module, a random variable whose multiples add nothing shows
 * that no other's would. The rows from `useful` to `written` were zero reductions. */
static bool is_exhausted(const sgb_runtime *runtime, const sgb_module *module,
                         const multiples *list, size_t useful, size_t written)
{
    if (!module->is_generic || written == 0) {
        return false;
    }
    const sgb_columns *staircase = &sgb_module_top(module)[-1].staircase;
    const uint32_t last_useful = useful > 0 ? list->variables[useful - 1] : module->variables - 1;
    double bits = 0;
    for (uint32_t i = list->variables[written] + 1; i < last_useful; i++) {
        bits += staircase->first[i + 1] == 0 ? log2((double)runtime->field.size) : 0;
    }
    return bits >= IDLE_BITS;
}

sgb_status sgb_staircase_step(sgb_runtime *runtime, sgb_module *module, size_t generators,
                              sgb_guide *guide)
{
    SGB_SCOPED(multiples) list = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    if (!guide->is_extended) {
        SGB_TRY(sgb_module_extend(runtime, module, generators));
        guide->record.columns = sgb_module_top(module)->dimension;
        guide->is_extended = true;
    }
    list_multiples(&list, module);
    if (list.count == 0) {
        return SGB_OK;
    }
    SGB_TRY(SGB_NEW(runtime->context, &list.variables, list.count));
    SGB_TRY(SGB_NEW(runtime->context, &list.leading, list.count));
    list_multiples(&list, module);

    for (size_t count = 0; guide->written < list.count; guide->written += count) {
        const size_t written = guide->written;
        const size_t dimension = sgb_module_top(module)->dimension;
        SGB_TRY(sgb_guide_batch(runtime, guide, dimension, written, list.count - written, &count));
        if (count == 0 || is_exhausted(runtime, module, &list, guide->useful, written) ||
            sgb_guide_postpones(guide, dimension, count)) {
            break;
        }
        const uint32_t *variables = list.variables + written;
        SGB_SCOPED(sgb_block_matrix) rows = {0};
        SGB_TRY(sgb_block_matrix_deal(runtime, &rows, count, sgb_module_top(module)->dimension,
                                      SGB_CUT_IF_SHARED));
        for (size_t first = 0, end = 0; first < count; first = end) {
            while (end < count && variables[end] == variables[first]) {
                end++;
            }
            const sgb_block_matrix part = sgb_block_row_range(&rows, first, end - first);
            SGB_TRY(write_multiples(runtime, &part, module, variables[first],
                                    list.leading + written + first,
                                    list.variables[list.count - 1]));
        }
        size_t last = 0;
        SGB_TRY(divide(runtime, module, guide, &rows, variables, NULL, &last));
        guide->useful = last > 0 ? written + last : guide->useful;
    }
    return SGB_OK;
}

/* The columns t h come last, so one that leads is a combination of others of them. */
sgb_status sgb_descend(sgb_runtime *runtime, sgb_module *module)
{
    const sgb_stage *top = sgb_module_top(module);
    const uint32_t h = module->variables - 1;
    const size_t first = top->leading.first[h];
    const sgb_block_matrix falls =
        sgb_block_row_range(&top->normal_forms.dense, first, sgb_columns_of(&top->leading, h));
    SGB_SCOPED(sgb_matrix) forms = {0};
    SGB_SCOPED(sgb_matrix) kernel = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_matrix_init(runtime, &forms, falls.rows, falls.columns));
    SGB_TRY(sgb_collect_rows(runtime, forms, &falls, top->staircase.first[h]));
    SGB_TRY(sgb_matrix_init(runtime, &kernel, falls.rows, top[-1].dimension));
    for (size_t i = 0; i < kernel.rows; i++) {
        sgb_row_scatter(kernel.field, sgb_matrix_at(&kernel, i, 0),
                        sgb_matrix_at(&forms, i, top->staircase.first[h]),
                        top->staircase.parents + top->staircase.first[h],
                        sgb_columns_of(&top->staircase, h));
        sgb_matrix_set(&kernel, i, top->leading.parents[first + i],
                       sgb_field_minus_one(&runtime->field));
    }
    sgb_matrix_clear(&forms);
    sgb_module_retract(module);
    SGB_TRY(sgb_echelonize(runtime, &echelon, kernel, SGB_ECHELON_IMAGE));
    return sgb_module_divide(runtime, module, &echelon, NULL, NULL);
}
