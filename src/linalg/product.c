#include "linalg/product.h"

sgb_status sgb_product_serial(sgb_worker *worker, sgb_matrix c, sgb_update update, sgb_matrix a,
                              sgb_matrix b)
{
    const sgb_field *field = &worker->runtime->field;
    if (update == SGB_SET) {
        sgb_matrix_zero(c);
    }
    for (size_t i = 0; i < c.rows; i++) {
        for (size_t k = 0; k < a.columns; k++) {
            const uint32_t x = sgb_matrix_get(&a, i, k);
            if (x != 0) {
                sgb_row_add_multiple(field, sgb_matrix_at(&c, i, 0), sgb_matrix_at(&b, k, 0),
                                     update == SGB_SUBTRACT ? field->prime - x : x, c.columns);
            }
        }
    }
    atomic_fetch_add(&worker->runtime->multiply_adds, c.rows * c.columns * a.columns);
    return SGB_OK;
}

sgb_status sgb_product(sgb_runtime *runtime, sgb_matrix c, sgb_update update, sgb_matrix a,
                       sgb_matrix b)
{
    return sgb_product_serial(sgb_main_worker(runtime), c, update, a, b);
}
