#include "api/arrays.h"

#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "semigroup/order.h"
#include "system/rational.h"
#include "system/read.h"

/* The names and the prime go through the reader, so that they meet the same rules as in a file. */
static sgb_status read_ring(sgb_context *context, sgb_system *system, const sgb_arrays *arrays)
{
    if (arrays->variables == 0 || arrays->variables > SGB_MAX_VARIABLES) {
        return sgb_fail(context, arrays->variables == 0 ? SGB_BAD_INPUT : SGB_LIMIT,
                        "a system has from 1 to %d variables, not %zu", SGB_MAX_VARIABLES,
                        arrays->variables);
    }
    SGB_SCOPED(sgb_text) text = {.context = context};
    for (size_t i = 0; i < arrays->variables; i++) {
        sgb_text_put(&text, i > 0 ? "," : "");
        if (arrays->names == NULL) {
            sgb_text_printf(&text, "x%zu", i + 1);
        } else if (arrays->names[i] == NULL || arrays->names[i][0] == '\0') {
            return sgb_fail(context, SGB_BAD_INPUT, "variable %zu has no name", i + 1);
        } else {
            sgb_text_put(&text, arrays->names[i]);
        }
    }
    sgb_text_printf(&text, "\n%" PRIu32 "\n0\n", arrays->prime);
    SGB_TRY(text.status);
    SGB_TRY(sgb_system_read_text(context, system, "names and prime", text.data, text.length));
    for (size_t i = 0; arrays->names != NULL && i < arrays->variables; i++) {
        if (i >= system->variables || strcmp(system->names[i], arrays->names[i]) != 0) {
            return sgb_fail(context, SGB_BAD_INPUT, "'%s' is not a name", arrays->names[i]);
        }
    }
    return SGB_OK;
}

static sgb_status insert_monomial(sgb_context *context, sgb_monomials *set, sgb_factor *factors,
                                  const sgb_arrays *arrays, size_t term, uint32_t *number)
{
    size_t count = 0;
    for (uint32_t j = 0; j < arrays->variables; j++) {
        const int32_t exponent = arrays->exponents[term * arrays->variables + j];
        if (exponent == INT32_MIN) {
            return sgb_fail(context, SGB_LIMIT, "an exponent must be below 2^31 in size");
        }
        if (exponent != 0) {
            factors[count++] = (sgb_factor){j, exponent};
        }
    }
    return sgb_monomials_insert(context, set, (sgb_monomial){factors, count}, number);
}

static sgb_status add_sum(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                          sgb_wide sum)
{
    if (!sgb_field_is_rational(&system->field)) {
        const sgb_wide prime = system->field.prime;
        const sgb_residue residue = sum == (int64_t)sum
                                        ? sgb_field_of_signed(&system->field, (int64_t)sum)
                                        : (sgb_residue)((sum % prime + prime) % prime);
        return sgb_system_add_term(context, system, monomial, residue);
    }
    SGB_SCOPED(fmpq) value = {0, 1};
    fmpz_set_signed_uiui(fmpq_numref(&value), (ulong)(sum >> 64), (ulong)sum);
    return sgb_system_add_rational(context, system, monomial, &value);
}

/* Sums the terms first, so that a monomial whose coefficients cancel stays out of the support. */
static sgb_status add_polynomial(sgb_context *context, sgb_system *system, sgb_factor *factors,
                                 const sgb_arrays *arrays, size_t first, size_t length)
{
    SGB_SCOPED(sgb_monomials) monomials = {0};
    SGB_SCRATCH sgb_wide *sums = NULL;
    SGB_TRY(SGB_NEW(context, &sums, length));
    for (size_t term = first; term < first + length; term++) {
        if (term % 1024 == 0) {
            SGB_TRY(sgb_poll(context));
        }
        uint32_t number = 0;
        SGB_TRY(insert_monomial(context, &monomials, factors, arrays, term, &number));
        sums[number] += arrays->coefficients[term];
    }
    for (uint32_t i = 0; i < monomials.count; i++) {
        SGB_TRY(add_sum(context, system, sgb_monomials_at(&monomials, i), sums[i]));
    }
    return sgb_system_end_polynomial(context, system);
}

sgb_status sgb_system_read_arrays(sgb_context *context, sgb_system *system,
                                  const sgb_arrays *arrays)
{
    SGB_TRY(read_ring(context, system, arrays));
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, arrays->variables));
    size_t first = 0;
    for (size_t i = 0; i < arrays->polynomials; i++) {
        SGB_TRY(add_polynomial(context, system, factors, arrays, first, arrays->lengths[i]));
        first += arrays->lengths[i];
    }
    return SGB_OK;
}
