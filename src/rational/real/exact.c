#include "rational/real/exact.h"

enum {
    /* One irrational coordinate in 2 to this power is tried in vain. */
    CHANCE_BITS = 20,
    /* Longer fractions are not looked for, whatever the precision. */
    SEARCH_BITS = 1024,
};

void sgb_level_sets_clear(sgb_level_sets *sets)
{
    for (size_t i = 0; i < sets->count; i++) {
        fmpq_clear(&sets->at[i].value);
        fmpz_poly_clear(&sets->at[i].divisor);
        fmpz_poly_clear(&sets->at[i].cofactor);
    }
    sgb_free(sets->at);
    *sets = (sgb_level_sets){0};
}

/* A multiple of the variable's numerator less `value` times Q'. */
static void subtract_value(sgb_integer_polynomial *difference, const sgb_real_solutions *solutions,
                           uint32_t variable, const fmpq *value)
{
    const fmpq_poly_struct *numerator = &solutions->parametrization->numerators[variable];
    SGB_SCOPED(sgb_integer) scale = 0;
    fmpz_mul(&scale, fmpq_numref(value), numerator->den);
    fmpq_poly_get_numerator(difference, numerator);
    fmpz_poly_scalar_mul_fmpz(difference, difference, fmpq_denref(value));
    fmpz_poly_scalar_submul_fmpz(difference, &solutions->derivative, &scale);
}

bool sgb_variable_is_constant(const sgb_real_solutions *solutions, uint32_t variable, fmpq *value)
{
    const fmpq_poly_struct *numerator = &solutions->parametrization->numerators[variable];
    const sgb_integer_polynomial *derivative = &solutions->derivative;
    fmpq_poly_get_coeff_fmpq(value, numerator, derivative->length - 1);
    fmpq_div_fmpz(value, value, fmpz_poly_lead(derivative));
    SGB_SCOPED(sgb_fraction) own = {0, 1};
    SGB_SCOPED(sgb_fraction) expected = {0, 1};
    for (slong j = 0; j < derivative->length && fmpq_equal(&own, &expected); j++) {
        fmpq_poly_get_coeff_fmpq(&own, numerator, j);
        fmpq_mul_fmpz(&expected, value, &derivative->coeffs[j]);
    }
    return fmpq_equal(&own, &expected);
}

bool sgb_guess_fraction(fmpq *value, const sgb_interval *side)
{
    fmpq_zero(value);
    if (sgb_interval_holds_zero(side)) {
        return true;
    }
    SGB_SCOPED(sgb_fraction) width = {0, 1};
    SGB_SCOPED(sgb_interval) rounded = SGB_ZERO_INTERVAL;
    sgb_interval_set(&rounded, side);
    sgb_round_interval(&rounded, SEARCH_BITS);
    fmpq_simplest_between(value, &rounded.lower, &rounded.upper);
    fmpq_sub(&width, &rounded.upper, &rounded.lower);
    return 2 * fmpz_bits(fmpq_denref(value)) + fmpz_bits(fmpq_numref(&width)) + CHANCE_BITS <
               fmpz_bits(fmpq_denref(&width)) &&
           fmpq_cmp(&side->lower, value) <= 0 && fmpq_cmp(value, &side->upper) <= 0;
}

sgb_status sgb_find_level_set(sgb_context *context, sgb_level_sets *sets,
                              const sgb_level_set **found, const sgb_real_solutions *solutions,
                              uint32_t variable, const fmpq *value)
{
    for (size_t i = 0; i < sets->count; i++) {
        if (fmpq_equal(&sets->at[i].value, value)) {
            *found = &sets->at[i];
            return SGB_OK;
        }
    }
    SGB_TRY(SGB_GROW(context, &sets->at, &sets->capacity, sets->count + 1));
    sgb_level_set *set = &sets->at[sets->count++];
    *set = (sgb_level_set){.value = {0, 1}};
    fmpq_set(&set->value, value);
    subtract_value(&set->divisor, solutions, variable, value);
    fmpz_poly_gcd(&set->divisor, &set->divisor, &solutions->irrational);
    fmpz_poly_div(&set->cofactor, &solutions->irrational, &set->divisor);
    *found = set;
    return sgb_poll(context);
}

sgb_status sgb_find_exact_side(sgb_context *context, sgb_level_sets *sets, sgb_interval *side,
                               const sgb_real_solutions *solutions, const sgb_root *root,
                               uint32_t variable)
{
    SGB_SCOPED(sgb_fraction) value = {0, 1};
    const bool is_root_itself = solutions->parametrization->variables == 1; /* and so irrational */
    if (is_root_itself || sgb_interval_is_exact(side) || !sgb_guess_fraction(&value, side)) {
        return SGB_OK;
    }
    const sgb_level_set *set = NULL;
    bool is_root = false;
    SGB_TRY(sgb_find_level_set(context, sets, &set, solutions, variable, &value));
    SGB_TRY(sgb_is_root_of(context, &solutions->arb, root, &set->divisor, &is_root));
    if (is_root) {
        fmpq_set(&side->lower, &value);
        fmpq_set(&side->upper, &value);
    }
    return SGB_OK;
}
