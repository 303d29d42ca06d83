/* A system from arrays, laid out as sgb_problem_read_arrays describes. */
#ifndef SGB_API_ARRAYS_H
#define SGB_API_ARRAYS_H

#include "system/system.h"

typedef struct sgb_arrays {
    uint32_t prime;
    size_t variables;
    const char *const *names;
    size_t polynomials;
    const size_t *lengths;
    const int64_t *coefficients;
    const int32_t *exponents;
} sgb_arrays;

sgb_status sgb_system_read_arrays(sgb_context *context, sgb_system *system,
                                  const sgb_arrays *arrays);

#endif
