#include "poly/poly.h"

#include "poly/rows.h"

enum {
    /* Euclid's algorithm on the row kernels beats FLINT's half-gcd up to this many bytes of
     * coefficients. */
    EUCLID_BYTES = 1 << 16,
    PRODUCT_WORK = 15000, /* for each coefficient, at a few thousand of them */
};

static bool is_flints(const sgb_poly *f)
{
    return !sgb_field_is_extension(f->field);
}

sgb_poly sgb_poly_zero(const sgb_field *field)
{
    sgb_poly f = {.field = field};
    nmod_poly_init(&f.flint, field->size);
    return f;
}

void sgb_poly_clear(sgb_poly *f)
{
    nmod_poly_clear(&f->flint);
    *f = (sgb_poly){0};
}

void sgb_poly_set(sgb_poly *f, size_t power, sgb_residue coefficient)
{
    nmod_poly_set_coeff_ui(&f->flint, (slong)power, coefficient);
}

void sgb_poly_set_constant(sgb_poly *f, sgb_residue constant)
{
    nmod_poly_zero(&f->flint);
    sgb_poly_set(f, 0, constant);
}

void sgb_poly_copy(sgb_poly *target, const sgb_poly *f)
{
    nmod_poly_set(&target->flint, &f->flint);
}

void sgb_poly_swap(sgb_poly *f, sgb_poly *g)
{
    nmod_poly_swap(&f->flint, &g->flint);
}

/* Makes room for this many coefficients, keeps those that there are, and zeroes the rest. The last
 * may be zero until _nmod_poly_normalise. */
static void extend(sgb_poly *f, size_t length)
{
    nmod_poly_fit_length(&f->flint, (slong)length);
    for (; sgb_poly_length(f) < length; f->flint.length++) {
        f->flint.coeffs[f->flint.length] = 0;
    }
}

void sgb_poly_load(sgb_poly *f, const void *row, size_t count)
{
    nmod_poly_fit_length(&f->flint, (slong)count);
    sgb_row_store(f->field, f->flint.coeffs, row, count);
    f->flint.length = (slong)count;
    _nmod_poly_normalise(&f->flint);
}

void sgb_poly_store(void *row, const sgb_poly *f)
{
    sgb_row_load(f->field, row, f->flint.coeffs, sgb_poly_length(f));
}

void sgb_poly_truncate(sgb_poly *f, size_t length)
{
    nmod_poly_truncate(&f->flint, (slong)length);
    _nmod_poly_normalise(&f->flint);
}

void sgb_poly_shift(sgb_poly *f, size_t power)
{
    if (!sgb_poly_is_zero(f)) {
        nmod_poly_shift_left(&f->flint, &f->flint, (slong)power);
    }
}

void sgb_poly_scale(sgb_poly *f, sgb_residue scalar)
{
    for (size_t j = 0; j < sgb_poly_length(f); j++) {
        f->flint.coeffs[j] = sgb_field_multiply(f->field, f->flint.coeffs[j], scalar);
    }
    _nmod_poly_normalise(&f->flint);
}

void sgb_poly_add_multiple(sgb_poly *f, const sgb_poly *g, sgb_residue scalar)
{
    const sgb_field field = *f->field; /* which no store to a coefficient can change */
    const size_t length = sgb_poly_length(g);
    extend(f, length);
    sgb_residue *sums = f->flint.coeffs;
    for (size_t j = 0; j < length; j++) {
        sums[j] = sgb_field_multiply_add(&field, sums[j], g->flint.coeffs[j], scalar);
    }
    _nmod_poly_normalise(&f->flint);
}

void sgb_poly_make_monic(sgb_poly *f)
{
    if (!sgb_poly_is_zero(f)) {
        sgb_poly_scale(f, sgb_field_invert(f->field, f->flint.coeffs[sgb_poly_degree(f)]));
    }
}

sgb_residue sgb_poly_evaluate(const sgb_poly *f, sgb_residue point)
{
    sgb_residue value = 0;
    for (size_t j = sgb_poly_length(f); j-- > 0;) {
        value = sgb_field_multiply_add(f->field, f->flint.coeffs[j], value, point);
    }
    return value;
}

void sgb_poly_derive(sgb_poly *derivative, const sgb_poly *f)
{
    const size_t length = sgb_poly_length(f);
    extend(derivative, length);
    for (size_t j = 1; j < length; j++) {
        derivative->flint.coeffs[j - 1] =
            sgb_field_multiply(f->field, f->flint.coeffs[j], sgb_field_of(f->field, j));
    }
    sgb_poly_truncate(derivative, length - (length > 0));
}

void sgb_poly_multiply(sgb_poly *product, const sgb_poly *f, const sgb_poly *g)
{
    if (is_flints(f)) {
        nmod_poly_mul(&product->flint, &f->flint, &g->flint);
    } else {
        sgb_multiply_on_rows(product, f, g);
    }
}

void sgb_poly_multiply_low(sgb_poly *product, const sgb_poly *f, const sgb_poly *g, size_t length)
{
    if (is_flints(f)) {
        nmod_poly_mullow(&product->flint, &f->flint, &g->flint, (slong)length);
    } else {
        sgb_multiply_on_rows(product, f, g);
        sgb_poly_truncate(product, length);
    }
}

double sgb_poly_product_work(size_t length)
{
    return (double)length * SGB_MIN(PRODUCT_WORK, 50 * (double)length);
}

void sgb_poly_quotient(sgb_poly *quotient, const sgb_poly *f, const sgb_poly *g)
{
    if (is_flints(f)) {
        nmod_poly_div(&quotient->flint, &f->flint, &g->flint);
    } else {
        sgb_divide_on_rows(quotient, NULL, f, g);
    }
}

void sgb_poly_remainder(sgb_poly *remainder, const sgb_poly *f, const sgb_poly *g)
{
    if (is_flints(f)) {
        nmod_poly_rem(&remainder->flint, &f->flint, &g->flint);
    } else {
        sgb_divide_on_rows(NULL, remainder, f, g);
    }
}

void sgb_poly_gcd(sgb_poly *gcd, sgb_poly *factor, const sgb_poly *f, const sgb_poly *g)
{
    const size_t length = SGB_MIN(sgb_poly_length(f), sgb_poly_length(g));
    const size_t longer = SGB_MAX(sgb_poly_length(f), sgb_poly_length(g));
    if (!is_flints(f) || length == 0 || longer * f->field->width <= EUCLID_BYTES) {
        sgb_gcd_on_rows(gcd, factor, f, g);
    } else if (factor != NULL) {
        SGB_SCOPED(sgb_poly) other = sgb_poly_zero(f->field);
        nmod_poly_xgcd(&gcd->flint, &other.flint, &factor->flint, &f->flint, &g->flint);
    } else {
        nmod_poly_gcd(&gcd->flint, &f->flint, &g->flint);
    }
}

sgb_modulus sgb_modulus_of(const sgb_poly *polynomial)
{
    sgb_modulus modulus = {polynomial, sgb_poly_zero(polynomial->field)};
    if (is_flints(polynomial)) {
        nmod_poly_struct *reciprocal = &modulus.reciprocal.flint;
        nmod_poly_reverse(reciprocal, &polynomial->flint, polynomial->flint.length);
        nmod_poly_inv_series(reciprocal, reciprocal, polynomial->flint.length);
    }
    return modulus;
}

void sgb_modulus_clear(sgb_modulus *modulus)
{
    sgb_poly_clear(&modulus->reciprocal);
}

void sgb_poly_reduce(sgb_poly *f, const sgb_modulus *modulus)
{
    if (sgb_poly_length(f) < sgb_poly_length(modulus->polynomial)) {
        return;
    }
    if (!is_flints(f)) {
        sgb_poly_remainder(f, f, modulus->polynomial);
        return;
    }
    SGB_SCOPED(sgb_poly) quotient = sgb_poly_zero(f->field);
    SGB_SCOPED(sgb_poly) remainder = sgb_poly_zero(f->field);
    nmod_poly_divrem_newton_n_preinv(&quotient.flint, &remainder.flint, &f->flint,
                                     &modulus->polynomial->flint, &modulus->reciprocal.flint);
    sgb_poly_swap(f, &remainder);
}

void sgb_poly_power_of_t(sgb_poly *power, uint64_t exponent, const sgb_modulus *modulus)
{
    const size_t degree = sgb_poly_length(modulus->polynomial) - 1;
    sgb_poly_set_constant(power, degree > 0);
    for (int bit = 63 - __builtin_clzll(exponent | 1); bit >= 0; bit--) {
        sgb_poly_multiply(power, power, power);
        sgb_poly_reduce(power, modulus);
        if (exponent >> bit & 1) {
            sgb_poly_shift(power, 1);
            sgb_poly_add_multiple(power, modulus->polynomial,
                                  sgb_field_negate(power->field, sgb_poly_get(power, degree)));
        }
    }
}
