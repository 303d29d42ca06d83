#include <string.h>

#include "kernels/table.h"

void sgb_row_load(const sgb_field *field, void *row, const uint32_t *values, size_t count)
{
    if (field->width == 2) {
        for (size_t j = 0; j < count; j++) {
            ((uint16_t *)row)[j] = (uint16_t)values[j];
        }
    } else if (count > 0) {
        memmove(row, values, count * sizeof *values);
    }
}

void sgb_row_store(const sgb_field *field, uint32_t *values, const void *row, size_t count)
{
    if (field->width == 2) {
        for (size_t j = 0; j < count; j++) {
            values[j] = ((const uint16_t *)row)[j];
        }
    } else if (count > 0) {
        memmove(values, row, count * sizeof *values);
    }
}

void sgb_row_gather(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                    size_t count)
{
    field->kernels->gather(field, row, source, columns, count);
}

void sgb_row_scatter(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                     size_t count)
{
    field->kernels->scatter(field, row, source, columns, count);
}

void sgb_row_add_multiple(const sgb_field *field, void *row, const void *source, uint32_t scalar,
                          size_t count)
{
    field->kernels->add_multiple(field, row, source, scalar, count);
}

void sgb_row_scale(const sgb_field *field, void *row, uint32_t scalar, size_t count)
{
    field->kernels->scale(field, row, scalar, count);
}

uint32_t sgb_row_dot(const sgb_field *field, const void *a, const void *b, size_t count)
{
    return field->kernels->dot(field, a, b, count);
}

size_t sgb_row_find_nonzero(const sgb_field *field, const void *row, size_t count)
{
    return field->kernels->find_nonzero(field, row, count);
}
