#include "system/rational.h"

#include <flint/ulong_extras.h>
#include <gmp.h>

#include "base/memory.h"

/* FLINT keeps a small integer in place. */
size_t sgb_integer_bytes(const fmpz *value)
{
    return COEFF_IS_MPZ(*value) ? sizeof(mpz_t) + ((size_t)fmpz_size(value) + 2) * sizeof(ulong)
                                : 0;
}

size_t sgb_rational_bytes(const fmpq *value)
{
    return sgb_integer_bytes(fmpq_numref(value)) + sgb_integer_bytes(fmpq_denref(value));
}

sgb_status sgb_digits_charge(sgb_context *context, sgb_digits *digits, size_t before, size_t after)
{
    if (before == after) {
        return SGB_OK;
    }
    digits->context = digits->context != NULL ? digits->context : context;
    digits->bytes += after - before;
    atomic_fetch_add(&digits->context->memory_used, after - before);
    return after > before ? sgb_require_memory(context, 0, "storing rational numbers") : SGB_OK;
}

void sgb_digits_clear(sgb_digits *digits)
{
    if (digits->context != NULL) {
        atomic_fetch_sub(&digits->context->memory_used, digits->bytes);
    }
    *digits = (sgb_digits){0};
}

void sgb_rationals_free(sgb_rationals *rationals)
{
    if (rationals == NULL) {
        return;
    }
    for (size_t i = 0; i < rationals->count; i++) {
        fmpq_clear(&rationals->values[i]);
    }
    sgb_digits_clear(&rationals->digits);
    sgb_free(rationals->values);
    sgb_free(rationals);
}

sgb_status sgb_system_store_rational(sgb_context *context, sgb_system *system, const fmpq *value,
                                     sgb_term *term)
{
    if (system->rationals == NULL) {
        SGB_TRY(SGB_NEW(context, &system->rationals, 1));
    }
    sgb_rationals *table = system->rationals;
    if (table->count == UINT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "a system over Q is limited to 2^32 terms");
    }
    SGB_TRY(SGB_GROW(context, &table->values, &table->capacity, table->count + 2));
    if (table->count == 0) {
        fmpq_init(&table->values[table->count++]);
    }
    term->coefficient = table->count++;
    fmpq_init(&table->values[term->coefficient]);
    fmpq_set(&table->values[term->coefficient], value);
    return sgb_digits_charge(context, &table->digits, 0, sgb_rational_bytes(value));
}

sgb_status sgb_system_add_rational(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                                   const fmpq *value)
{
    if (fmpq_is_zero(value)) {
        return SGB_OK;
    }
    sgb_term stored = {0};
    SGB_TRY(sgb_system_store_rational(context, system, value, &stored));
    return sgb_system_add_term(context, system, monomial, stored.coefficient);
}

sgb_status sgb_system_push_like(sgb_context *context, sgb_system *system, const sgb_system *other,
                                sgb_term term)
{
    if (other->rationals != NULL) {
        SGB_TRY(sgb_system_store_rational(context, system, sgb_rational_of(other, term), &term));
    }
    return sgb_system_push_term(context, system, term);
}

sgb_status sgb_system_add_sign(sgb_context *context, sgb_system *system, sgb_monomial monomial,
                               int sign)
{
    return sgb_field_is_rational(&system->field)
               ? sgb_system_add_rational(context, system, monomial, &(fmpq){sign, 1})
               : sgb_system_add_term(context, system, monomial,
                                     sgb_field_of_signed(&system->field, sign));
}

sgb_status sgb_system_copy_rationals(sgb_context *context, sgb_system *system,
                                     const sgb_system *other)
{
    for (size_t i = 1; other->rationals != NULL && i < other->rationals->count; i++) {
        SGB_TRY(sgb_system_store_rational(context, system, &other->rationals->values[i],
                                          &(sgb_term){0}));
    }
    return SGB_OK;
}

bool sgb_rational_residue(const fmpq *value, const sgb_field *field, sgb_residue *residue)
{
    *residue = fmpz_fdiv_ui(fmpq_numref(value), field->prime);
    if (fmpz_is_one(fmpq_denref(value))) {
        return true;
    }
    const ulong denominator = fmpz_fdiv_ui(fmpq_denref(value), field->prime);
    if (denominator == 0) {
        return false;
    }
    *residue = sgb_field_multiply(field, *residue, sgb_field_invert(field, denominator));
    return true;
}

sgb_status sgb_system_image(sgb_context *context, sgb_system *image, const sgb_system *system,
                            const sgb_field *field, bool *is_faithful)
{
    *is_faithful = false;
    SGB_TRY(sgb_system_init_like(context, image, system));
    image->field = *field;
    SGB_TRY(SGB_GROW(context, &image->terms, &image->term_capacity, system->term_count));
    for (size_t i = 0; i < system->term_count; i++) {
        if (i % 4096 == 4095) {
            SGB_TRY(sgb_poll(context));
        }
        sgb_residue residue = 0;
        if (!sgb_rational_residue(sgb_rational_of(system, system->terms[i]), field, &residue) ||
            residue == 0) {
            return SGB_OK;
        }
        image->terms[i] = (sgb_term){system->terms[i].monomial, residue};
    }
    SGB_TRY(sgb_monomials_copy(context, &image->monomials, &system->monomials));
    for (size_t i = 0; i < system->count; i++) {
        image->term_count = system->ends[i];
        SGB_TRY(sgb_system_end_polynomial(context, image));
    }
    *is_faithful = true;
    return SGB_OK;
}
