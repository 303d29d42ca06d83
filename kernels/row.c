#include "kernels/table.h"

void sgb_row_load(const sgb_field *field, void *row, const sgb_residue *values, size_t count)
{
    const sgb_field own = *field; /* which no store to the row can change */
    for (size_t j = 0; j < count; j++) {
        sgb_row_set(&own, row, j, values[j]);
    }
}

void sgb_row_store(const sgb_field *field, sgb_residue *values, const void *row, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        values[j] = sgb_row_get(field, row, j);
    }
}

void sgb_row_gather(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                    size_t count)
{
    field->kernels->gather(row, source, columns, count);
}

void sgb_row_scatter(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                     size_t count)
{
    field->kernels->scatter(row, source, columns, count);
}

void sgb_row_add_multiple(const sgb_field *field, void *row, const void *source, sgb_residue scalar,
                          size_t count)
{
    field->kernels->add_multiple(field, row, source, scalar, count);
}

void sgb_row_scale(const sgb_field *field, void *row, sgb_residue scalar, size_t count)
{
    field->kernels->scale(field, row, scalar, count);
}

void sgb_row_multiply(const sgb_field *field, void *row, const void *a, const void *b, size_t count)
{
    field->kernels->multiply_rows(field, row, a, b, count);
}

sgb_residue sgb_row_dot(const sgb_field *field, const void *a, const void *b, size_t count)
{
    return field->kernels->dot(field, a, b, count);
}

size_t sgb_row_find_nonzero(const sgb_field *field, const void *row, size_t count)
{
    return field->kernels->find_nonzero(row, count);
}
