#include "groebner/walk/toric.h"

#include <string.h>

#include "base/memory.h"
#include "semigroup/layers.h"

enum {
    TASK_ROWS = 16,
    /* One entry of a quadric, in multiply-adds: four short row operations. */
    QUADRIC_ENTRY_COST = 60,
};

typedef struct quadric_job {
    sgb_matrix rows, forms;
    const sgb_coincidence *quadrics;
} quadric_job;

/* Adds the product of two linear forms. The column of z_i z_j, for i <= j, is i + j (j + 1) / 2. */
static void add_product(sgb_matrix row, sgb_matrix a, sgb_matrix b, bool subtract)
{
    const sgb_field *field = row.field;
    for (size_t j = 0; j < a.columns; j++) {
        void *target = sgb_matrix_at(&row, 0, j * (j + 1) / 2);
        const sgb_residue of_a = sgb_matrix_get(&a, 0, j);
        const sgb_residue of_b = sgb_matrix_get(&b, 0, j);
        sgb_row_add_multiple(field, target, b.data, subtract ? sgb_field_negate(field, of_a) : of_a,
                             j + 1);
        sgb_row_add_multiple(field, target, a.data, subtract ? sgb_field_negate(field, of_b) : of_b,
                             j);
    }
}

static sgb_status write_some_quadrics(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const quadric_job *job = argument;
    for (size_t i = index * TASK_ROWS; i < SGB_MIN((index + 1) * TASK_ROWS, job->rows.rows); i++) {
        const uint32_t *factors = job->quadrics[i].factors;
        for (size_t side = 0; side < 2; side++) {
            add_product(sgb_matrix_row_range(job->rows, i, 1),
                        sgb_matrix_row_range(job->forms, factors[2 * side], 1),
                        sgb_matrix_row_range(job->forms, factors[2 * side + 1], 1), side == 1);
        }
    }
    return SGB_OK;
}

sgb_status sgb_write_quadrics(sgb_runtime *runtime, sgb_matrix rows, const sgb_module *module,
                              sgb_matrix forms, const sgb_coincidence *quadrics)
{
    const sgb_map *normal_forms = &sgb_module_top(module)->normal_forms;
    const bool is_free = normal_forms->rows == normal_forms->columns;
    SGB_SCOPED(sgb_matrix) products = {0};
    if (!is_free) {
        SGB_TRY(sgb_matrix_init(runtime, &products, rows.rows, normal_forms->rows));
    }
    quadric_job job = {is_free ? rows : products, forms, quadrics};
    const uint64_t work = (uint64_t)QUADRIC_ENTRY_COST * rows.rows * normal_forms->rows;
    sgb_count_work(runtime, work);
    SGB_TRY(sgb_parallel_for(runtime, "quadrics", sgb_divide_up(rows.rows, TASK_ROWS), (double)work,
                             write_some_quadrics, &job));
    return is_free ? SGB_OK : sgb_map_apply(runtime, rows, SGB_ADD, products, normal_forms);
}

/* Multiplies each word's value by its next letter, all those with one letter together. */
static sgb_status append_letters(sgb_runtime *runtime, sgb_matrix *values, sgb_module *module,
                                 sgb_matrix forms, const uint32_t *words, uint32_t degree)
{
    const size_t length = sgb_module_degree(module);
    SGB_SCOPED(sgb_matrix) products = {0};
    SGB_SCRATCH uint32_t *chosen = NULL;
    SGB_TRY(sgb_matrix_init(runtime, &products, values->rows, module->stages[degree].dimension));
    SGB_TRY(SGB_NEW(runtime->context, &chosen, values->rows));
    for (uint32_t letter = 0; letter < forms.rows; letter++) {
        size_t count = 0;
        for (uint32_t w = 0; w < values->rows; w++) {
            if (words[w * length + degree - 1] == letter) {
                chosen[count++] = w;
            }
        }
        if (count > 0) {
            SGB_TRY(sgb_module_multiply_by_form(
                runtime, sgb_matrix_select_rows(products, chosen, count),
                sgb_matrix_select_rows(*values, chosen, count), module, degree,
                sgb_matrix_row_range(forms, letter, 1)));
        }
    }
    sgb_matrix_move(values, &products);
    return SGB_OK;
}

sgb_status sgb_write_binomials(sgb_runtime *runtime, sgb_matrix rows, sgb_module *module,
                               sgb_matrix forms, const uint32_t *words)
{
    const uint32_t length = sgb_module_degree(module);
    SGB_SCOPED(sgb_matrix) values = {0};
    SGB_TRY(sgb_matrix_init(runtime, &values, 2 * rows.rows, forms.columns));
    for (size_t w = 0; w < values.rows; w++) {
        sgb_matrix_copy(sgb_matrix_row_range(values, w, 1),
                        sgb_matrix_row_range(forms, words[w * length], 1));
    }
    for (uint32_t degree = 2; degree <= length; degree++) {
        SGB_TRY(append_letters(runtime, &values, module, forms, words, degree));
    }
    for (size_t w = 0; w < values.rows; w++) {
        sgb_matrix_add_multiple(sgb_matrix_row_range(rows, w / 2, 1),
                                sgb_matrix_row_range(values, w, 1),
                                w % 2 == 0 ? 1 : sgb_field_minus_one(&runtime->field));
    }
    return SGB_OK;
}

/* Degree 2 of the semigroup's algebra, modulo the inputs. */
typedef struct square {
    uint32_t *products;      /* per pair of monomials of the support: the number of their product */
    sgb_matrix normal_forms; /* of those */
} square;

static void square_clear(square *self)
{
    sgb_free(self->products);
    sgb_matrix_clear(&self->normal_forms);
}

static sgb_status square_init(sgb_runtime *runtime, square *self, sgb_matrix forms,
                              const sgb_monomials *support, sgb_step *record)
{
    const size_t size = support->count;
    uint32_t columns = 0;
    SGB_TRY(sgb_number_products(runtime->context, &self->products, &columns, support));
    SGB_SCOPED(sgb_matrix) inputs = {0};
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_TRY(sgb_left_kernel(runtime, &inputs, forms));
    SGB_TRY(sgb_matrix_init(runtime, &rows, inputs.rows * size, columns));
    for (size_t i = 0; i < rows.rows; i++) {
        sgb_row_scatter(rows.field, sgb_matrix_at(&rows, i, 0),
                        sgb_matrix_at(&inputs, i % inputs.rows, 0),
                        self->products + i / inputs.rows * size, size);
    }
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_SCOPED(sgb_map) projection = {0};
    sgb_enter_phase(runtime->context, SGB_PHASE_ECHELON);
    SGB_TRY(sgb_echelonize(runtime, &echelon, rows, SGB_ECHELON_IMAGE));
    record->rows = rows.rows;
    record->columns = rows.columns;
    record->rank = echelon.rank;
    record->zero_reductions = rows.rows - echelon.rank;
    SGB_TRY(sgb_map_init_projection(runtime, &projection, &echelon));
    return sgb_map_expand(runtime, &self->normal_forms, &projection);
}

/* Initialises `inverse` to the variables in terms of as many monomials, and lists those. */
static sgb_status invert_forms(sgb_runtime *runtime, sgb_matrix *inverse, uint32_t *basis,
                               sgb_matrix forms)
{
    const size_t count = forms.columns;
    SGB_SCOPED(sgb_matrix) units = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_matrix_init(runtime, &units, count, count));
    for (size_t j = 0; j < count; j++) {
        sgb_matrix_set(&units, j, j, 1);
    }
    SGB_TRY(sgb_relate_rows(runtime, &echelon, forms, units));
    memcpy(basis, echelon.pivot_columns, count * sizeof *basis);
    SGB_TRY(sgb_matrix_init(runtime, inverse, count, count));
    sgb_matrix_transpose(*inverse,
                         sgb_matrix_column_range(echelon.image, echelon.nullity - count, count));
    sgb_matrix_scale(*inverse, sgb_field_minus_one(&runtime->field));
    return SGB_OK;
}

/* The normal form of z_i z_j comes from those of the products of monomials, one factor at a time.
 */
sgb_status sgb_impose_macaulay(sgb_runtime *runtime, sgb_module *module, sgb_matrix forms,
                               const sgb_monomials *support, sgb_step *record)
{
    const uint32_t count = module->variables;
    SGB_SCOPED(square) table = {0};
    SGB_SCOPED(sgb_matrix) inverse = {0};
    SGB_SCRATCH uint32_t *basis = NULL;
    sgb_enter_phase(runtime->context, SGB_PHASE_BUILD);
    SGB_TRY(square_init(runtime, &table, forms, support, record));
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    SGB_TRY(SGB_NEW(runtime->context, &basis, 3 * (size_t)count));
    SGB_TRY(invert_forms(runtime, &inverse, basis, forms));
    uint32_t *sources = basis + count;
    uint32_t *targets = sources + count;

    /* Row i * count + b is z_i times monomial b of the basis. */
    SGB_SCOPED(sgb_matrix) mixed = {0};
    SGB_SCOPED(sgb_matrix) values = {0};
    const size_t dimension = table.normal_forms.columns;
    SGB_TRY(sgb_matrix_init(runtime, &mixed, (size_t)count * count, dimension));
    SGB_TRY(sgb_matrix_init(runtime, &values, sgb_module_top(module)->dimension, dimension));
    for (uint32_t b = 0; b < count; b++) {
        for (uint32_t i = 0; i < count; i++) {
            sources[i] = table.products[(size_t)basis[i] * support->count + basis[b]];
            targets[i] = i * count + b;
        }
        SGB_TRY(sgb_product(runtime, sgb_matrix_select_rows(mixed, targets, count), SGB_SET,
                            inverse, sgb_matrix_select_rows(table.normal_forms, sources, count)));
    }
    for (uint32_t j = 0; j < count; j++) {
        SGB_TRY(sgb_product(runtime,
                            sgb_matrix_row_range(values, sgb_module_top(module)->first[j], j + 1),
                            SGB_SET, sgb_matrix_row_range(inverse, 0, j + 1),
                            sgb_matrix_row_range(mixed, (size_t)j * count, count)));
    }
    sgb_matrix_clear(&mixed);
    sgb_enter_phase(runtime->context, SGB_PHASE_ECHELON);
    return sgb_module_identify(runtime, module, values, NULL);
}
