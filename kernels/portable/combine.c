#include "kernels/portable/vector.h"

#include "kernels/generic/combine.h"

void sgb_portable_combine(const sgb_field *field, void *row, const void *matrix, size_t lanes,
                          const uint32_t *sources, const void *coefficients, size_t count)
{
    combine(field, row, matrix, lanes, sources, coefficients, count, add_pair_products);
}
