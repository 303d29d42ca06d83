#include "kernels/field.h"

uint32_t sgb_row_get(const sgb_field *field, const void *row, size_t column)
{
    return field->width == 2 ? ((const uint16_t *)row)[column] : ((const uint32_t *)row)[column];
}

void sgb_row_set(const sgb_field *field, void *row, size_t column, uint32_t value)
{
    if (field->width == 2) {
        ((uint16_t *)row)[column] = (uint16_t)value;
    } else {
        ((uint32_t *)row)[column] = value;
    }
}

void sgb_row_load(const sgb_field *field, void *row, const uint32_t *values, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        sgb_row_set(field, row, j, values[j]);
    }
}

void sgb_row_store(const sgb_field *field, uint32_t *values, const void *row, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        values[j] = sgb_row_get(field, row, j);
    }
}

void sgb_row_gather(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                    size_t count)
{
    for (size_t j = 0; j < count; j++) {
        sgb_row_set(field, row, j, sgb_row_get(field, source, columns[j]));
    }
}

void sgb_row_scatter(const sgb_field *field, void *row, const void *source, const uint32_t *columns,
                     size_t count)
{
    for (size_t j = 0; j < count; j++) {
        sgb_row_set(field, row, columns[j], sgb_row_get(field, source, j));
    }
}

void sgb_row_add_multiple(const sgb_field *field, void *row, const void *source, uint32_t scalar,
                          size_t count)
{
    const uint64_t p = field->prime, quotient = ((uint64_t)scalar << 32) / p;
    for (size_t j = 0; j < count; j++) {
        const uint64_t x = sgb_row_get(field, source, j);
        uint64_t sum = x * scalar - (x * quotient >> 32) * p + sgb_row_get(field, row, j);
        sum = sum >= p ? sum - p : sum;
        sgb_row_set(field, row, j, (uint32_t)(sum >= p ? sum - p : sum));
    }
}

void sgb_row_scale(const sgb_field *field, void *row, uint32_t scalar, size_t count)
{
    sgb_row_add_multiple(field, row, row, scalar == 0 ? field->prime - 1 : scalar - 1, count);
}

uint32_t sgb_row_dot(const sgb_field *field, const void *a, const void *b, size_t count)
{
    uint64_t sum = 0;
    for (size_t j = 0; j < count; j++) {
        sum += sgb_field_multiply(field, sgb_row_get(field, a, j), sgb_row_get(field, b, j));
    }
    return (uint32_t)(sum % field->prime);
}

size_t sgb_row_find_nonzero(const sgb_field *field, const void *row, size_t count)
{
    size_t j = 0;
    while (j < count && sgb_row_get(field, row, j) == 0) {
        j++;
    }
    return j;
}
