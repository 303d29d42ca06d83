/* The usual benchmarks of Gröbner basis solvers. They draw nothing, so the seed does not matter. */
#include "base/memory.h"
#include "bench/generate/families.h"

static sgb_status start(sgb_generator *generator)
{
    const uint64_t n = generator->parameters[0];
    return sgb_generator_start(generator, &n, 1, (double)n * ((double)n + 1));
}

/* Adds the coefficient times the product of `count` variables, given in increasing order. */
static sgb_status add(sgb_generator *generator, int64_t coefficient, size_t count,
                      const uint32_t *variables)
{
    sgb_factor factors[3];
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && variables[i] == variables[i - 1]) {
            factors[length - 1].exponent++;
        } else {
            factors[length++] = (sgb_factor){variables[i], 1};
        }
    }
    return sgb_system_add_term(generator->context, generator->system,
                               (sgb_monomial){length > 0 ? factors : NULL, length},
                               sgb_field_of_signed(generator->field, coefficient));
}

static sgb_status end(sgb_generator *generator, int64_t constant)
{
    SGB_TRY(add(generator, constant, 0, NULL));
    SGB_TRY(sgb_system_end_polynomial(generator->context, generator->system));
    return sgb_poll(generator->context);
}

/* With u_-i = u_i: the sum of the u_i is 1, and for m < n - 1 that of the u_i u_(m-i) is u_m. */
sgb_status sgb_generate_katsura(sgb_generator *generator)
{
    SGB_TRY(start(generator));
    const uint32_t n = generator->system->variables;
    for (uint32_t i = 0; i < n; i++) {
        SGB_TRY(add(generator, i == 0 ? 1 : 2, 1, &i));
    }
    SGB_TRY(end(generator, -1));
    for (uint32_t m = 0; m + 1 < n; m++) {
        for (uint32_t i = (m + 1) / 2; i < n; i++) {
            const uint32_t other = i > m ? i - m : m - i;
            SGB_TRY(add(generator, 2 * i == m ? 1 : 2, 2, (const uint32_t[]){other, i}));
        }
        SGB_TRY(add(generator, -1, 1, &m));
        SGB_TRY(end(generator, 0));
    }
    return SGB_OK;
}

/* For d < n the products of d cyclically consecutive variables sum to 0; that of all n is 1. */
sgb_status sgb_generate_cyclic(sgb_generator *generator)
{
    const uint32_t n = generator->parameters[0];
    SGB_TRY(sgb_require_memory(generator->context, (double)n * n * n / 2 * sizeof(sgb_factor),
                               "this system"));
    SGB_TRY(start(generator));
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(generator->context, &factors, n));
    for (uint32_t degree = 1; degree <= n; degree++) {
        for (uint32_t first = 0; first < (degree < n ? n : 1); first++) {
            const uint32_t wrapped = first + degree > n ? first + degree - n : 0;
            for (uint32_t i = 0; i < degree; i++) {
                factors[i] = (sgb_factor){i < wrapped ? i : first + i - wrapped, 1};
            }
            SGB_TRY(sgb_system_add_term(generator->context, generator->system,
                                        (sgb_monomial){factors, degree}, 1));
        }
        SGB_TRY(end(generator, degree < n ? 0 : -1));
    }
    return SGB_OK;
}

/* For k < n, (x_k + the sum of x_i x_(i+k) over i + k < n) x_n = k; and x_1 + ... + x_(n-1) = -1.
 */
sgb_status sgb_generate_eco(sgb_generator *generator)
{
    if (generator->parameters[0] < 2) {
        return sgb_fail(generator->context, SGB_BAD_INPUT, "eco needs at least 2 variables");
    }
    SGB_TRY(start(generator));
    const uint32_t last = generator->system->variables - 1;
    for (uint32_t k = 1; k <= last; k++) {
        for (uint32_t i = 0; i + k < last; i++) {
            SGB_TRY(add(generator, 1, 3, (const uint32_t[]){i, i + k, last}));
        }
        SGB_TRY(add(generator, 1, 2, (const uint32_t[]){k - 1, last}));
        SGB_TRY(end(generator, -(int64_t)k));
    }
    for (uint32_t i = 0; i < last; i++) {
        SGB_TRY(add(generator, 1, 1, &i));
    }
    return end(generator, 1);
}

/* For each i, x_i times the sum of the other x_j^2, less 1.1 x_i, is -1; multiplied by 10. */
sgb_status sgb_generate_noon(sgb_generator *generator)
{
    SGB_TRY(start(generator));
    const uint32_t n = generator->system->variables;
    for (uint32_t i = 0; i < n; i++) {
        for (uint32_t j = 0; j < n; j++) {
            const uint32_t variables[] = {SGB_MIN(i, j), j, SGB_MAX(i, j)};
            if (j != i) {
                SGB_TRY(add(generator, 10, 3, variables));
            }
        }
        SGB_TRY(add(generator, -11, 1, &i));
        SGB_TRY(end(generator, 10));
    }
    return SGB_OK;
}

/* For k from 2 to n + 1, twice the alternating sum x_1^k - x_2^k + ... is 1. */
sgb_status sgb_generate_reimer(sgb_generator *generator)
{
    SGB_TRY(start(generator));
    const uint32_t n = generator->system->variables;
    for (uint32_t k = 2; k <= n + 1; k++) {
        for (uint32_t i = 0; i < n; i++) {
            SGB_TRY(
                sgb_system_add_term(generator->context, generator->system,
                                    (sgb_monomial){&(sgb_factor){i, (int32_t)k}, 1},
                                    sgb_field_of_signed(generator->field, i % 2 == 0 ? 2 : -2)));
        }
        SGB_TRY(end(generator, -1));
    }
    return SGB_OK;
}
