#include "groebner/walk/toric.h"

#include "base/memory.h"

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
        sgb_row_add_multiple(field, target, b.data,
                             subtract ? sgb_residue_negate(of_a, field->prime) : of_a, j + 1);
        sgb_row_add_multiple(field, target, a.data,
                             subtract ? sgb_residue_negate(of_b, field->prime) : of_b, j);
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
    SGB_TRY(is_free ? SGB_OK : sgb_matrix_init(runtime, &products, rows.rows, normal_forms->rows));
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
                                w % 2 == 0 ? 1 : runtime->field.prime - 1);
    }
    return SGB_OK;
}
