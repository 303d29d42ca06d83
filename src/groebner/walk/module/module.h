/* A graded module over k[x_0, ..., x_(k-1)], built one degree at a time. The variables have
 * positive weights. The last is the homogenising variable h, of weight 1.
 *
 * A stage is one degree. It is spanned by its columns: first the generators of that degree, then
 * for each j the products t x_j, where t is on an earlier staircase and has no variable after x_j.
 * Relations turn some into leading columns; the others are the staircase, which is therefore sorted
 * by last variable. */
#ifndef SGB_GROEBNER_WALK_MODULE_MODULE_H
#define SGB_GROEBNER_WALK_MODULE_MODULE_H

#include "groebner/walk/module/map.h"

/* Columns by variable: those of x_j are parents[first[j]] to parents[first[j + 1] - 1], times x_j.
 * Those before first[0] are generators. */
typedef struct sgb_columns {
    uint32_t *first;
    uint32_t *parents;
} sgb_columns;

static inline size_t sgb_columns_of(const sgb_columns *columns, uint32_t variable)
{
    return columns->first[variable + 1] - columns->first[variable];
}

typedef struct sgb_stage {
    size_t dimension;
    uint32_t *first;      /* as in sgb_columns, for all the columns, whose parents count from 0 */
    sgb_map normal_forms; /* of the columns; its dense rows are those of the leading ones */
    sgb_columns staircase, leading;

    /* Per column, once it leads: the variable by which an older relation was multiplied to give
     * its own, or 0 for an input. */
    uint32_t *origins;
    sgb_map *maps; /* into this stage, per variable, made on demand */
} sgb_stage;

typedef struct sgb_module {
    uint32_t variables;
    uint32_t *weights;
    uint32_t heaviest; /* of the weights */
    bool is_generic;   /* the variables but h are random linear forms of weight 1 */
    sgb_stage *stages; /* by degree */
    size_t stage_count, stage_capacity;
} sgb_module;

/* A module without stages. NULL weights are all 1. */
sgb_status sgb_module_init(sgb_context *context, sgb_module *module, uint32_t variables,
                           const uint32_t *weights);
void sgb_module_clear(sgb_module *module);

static inline uint32_t sgb_module_degree(const sgb_module *module)
{
    return (uint32_t)module->stage_count - 1;
}

static inline sgb_stage *sgb_module_top(const sgb_module *module)
{
    return &module->stages[module->stage_count - 1];
}

/* The stage that a variable multiplies into this degree, or NULL if it would lie below 0. */
static inline sgb_stage *sgb_module_source(const sgb_module *module, uint32_t degree,
                                           uint32_t variable)
{
    const uint32_t weight = module->weights[variable];
    return degree >= weight ? &module->stages[degree - weight] : NULL;
}

/* Adds a stage without relations. */
sgb_status sgb_module_extend(sgb_runtime *runtime, sgb_module *module, size_t generators);

/* Removes the top stage. */
void sgb_module_retract(sgb_module *module);

/* Whether h has a kernel on its way into the top stage. */
static inline bool sgb_module_has_fall(const sgb_module *module)
{
    return sgb_columns_of(&sgb_module_top(module)->leading, module->variables - 1) > 0;
}

/* Divides the top stage by relations among its staircase, and takes the echelon form's image.
 * `origins` has one for each row that was echelonised, or is NULL for inputs. `vectors`, if not
 * NULL, is a map into the stage, and follows it. */
sgb_status sgb_module_divide(sgb_runtime *runtime, sgb_module *module, sgb_echelon *relations,
                             const uint32_t *origins, sgb_map *vectors);

/* Divides the top stage, which has no relations yet, by all those that hold among `values`. That
 * has a row for each column, and full rank. Unless `basis` is NULL, it is initialised to the unit
 * vectors of that space in terms of the staircase. */
sgb_status sgb_module_identify(sgb_runtime *runtime, sgb_module *module, sgb_matrix values,
                               sgb_matrix *basis);

/* Points *map at a variable's map into a degree, which is at least its weight. It lasts until the
 * module next grows or is divided. */
sgb_status sgb_module_map(sgb_runtime *runtime, sgb_module *module, uint32_t degree,
                          uint32_t variable, const sgb_map **map);

/* For a step that multiplies only by the variables from `least` on: drops the maps that it cannot
 * need. Later steps multiply by no others, unless inputs come. It invalidates pointers to maps. */
void sgb_module_trim(sgb_module *module, uint32_t least);

/* Makes every variable's map into the top stage, in less memory than one at a time would. */
sgb_status sgb_module_make_maps(sgb_runtime *runtime, sgb_module *module);

/* Replaces vectors of some degree by their products with a power of h, in the top stage. */
sgb_status sgb_module_raise(sgb_runtime *runtime, sgb_module *module, sgb_matrix *vectors,
                            uint32_t degree);

/* The next two need weights of 1, and one generator, in degree 0. A linear form is then one row of
 * coordinates in stage 1. */

/* Initialises `map` to multiplication by a linear form, into a degree above 0. */
sgb_status sgb_module_form_map(sgb_runtime *runtime, sgb_map *map, sgb_module *module,
                               uint32_t degree, sgb_matrix form);

/* Adds to `target`, in a degree above 1, the products of a few vectors by a linear form. */
sgb_status sgb_module_multiply_by_form(sgb_runtime *runtime, sgb_matrix target, sgb_matrix vectors,
                                       sgb_module *module, uint32_t degree, sgb_matrix form);

#endif
