#include "kernels/combine.h"

void sgb_row_combine(const sgb_field *field, void *row, const void *matrix, size_t lanes,
                     const uint32_t *sources, const void *coefficients, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        sgb_row_add_multiple(field, row, (const char *)matrix + sources[k] * lanes * field->width,
                             sgb_row_get(field, coefficients, k), lanes);
    }
}
