#include "rational/real/rational_roots.h"

#include "poly/factors.h"
#include "rational/real/isolate.h"

enum {
    /* Without rational roots, at least one prime in three usually shows that at once. */
    PRIMES_TRIED = 4,
    SMALLEST_PRIME = 1 << 10,
    LARGEST_PRIME = 1 << 30,
};

void sgb_fractions_clear(sgb_fractions *fractions)
{
    for (size_t i = 0; i < fractions->count; i++) {
        fmpq_clear(&fractions->at[i]);
    }
    sgb_free(fractions->at);
    *fractions = (sgb_fractions){0};
}

/* Simple roots modulo a power of a prime. Each rational root is one of them. */
typedef struct adic_roots {
    sgb_integers values;
    size_t count; /* the first so many are still in question */
    fmpz modulus;
} adic_roots;

static void adic_roots_clear(adic_roots *roots)
{
    sgb_integers_clear(&roots->values);
    fmpz_clear(&roots->modulus);
}

/* Takes the prime with the fewest roots, among a few that keep the polynomial square-free. */
static sgb_status find_modular_roots(sgb_context *context, adic_roots *roots,
                                     const sgb_integer_polynomial *f)
{
    const ulong length = (ulong)f->length;
    ulong prime = SGB_MIN(SMALLEST_PRIME + length * length, LARGEST_PRIME);
    roots->count = SIZE_MAX;
    for (int tried = 0; tried < PRIMES_TRIED && roots->count > 0;) {
        SGB_TRY(sgb_poll(context));
        prime = n_nextprime(prime, 1);
        const sgb_field field = sgb_prime_field(prime);
        SGB_SCOPED(sgb_poly) image = sgb_poly_zero(&field);
        for (size_t j = length; j-- > 0;) {
            sgb_poly_set(&image, j, fmpz_fdiv_ui(&f->coeffs[j], prime));
        }
        sgb_poly_make_monic(&image);
        sgb_poly_make_square_free(&image);
        if (sgb_poly_length(&image) < length) {
            continue;
        }
        SGB_SCRATCH sgb_residue *residues = NULL;
        size_t count = 0;

        SGB_TRY(sgb_poly_roots(context, &residues, &count, &image));
        tried++;
        if (count < roots->count) {
            sgb_integers_clear(&roots->values);
            SGB_TRY(sgb_integers_init(context, &roots->values, count));
            for (size_t i = 0; i < count; i++) {
                fmpz_set_ui(&roots->values.at[i], residues[i]);
            }
            roots->count = count;
            fmpz_set_ui(&roots->modulus, prime);
        }
    }
    return SGB_OK;
}

/* Newton's step squares the modulus. */
static sgb_status square_modulus(sgb_context *context, adic_roots *roots,
                                 const sgb_integer_polynomial *f)
{
    SGB_SCOPED(sgb_integer_polynomial) reduced = {0};
    fmpz *modulus = &roots->modulus;
    fmpz_mul(modulus, modulus, modulus);
    fmpz_poly_scalar_smod_fmpz(&reduced, f, modulus);
    for (fmpz *root = roots->values.at; root < roots->values.at + roots->count; root++) {
        SGB_SCOPED(sgb_integer) value = 0;
        SGB_SCOPED(sgb_integer) slope = 0;
        for (slong j = reduced.length; j-- > 0;) {
            fmpz_mul(&slope, &slope, root);
            fmpz_add(&slope, &slope, &value);
            fmpz_mod(&slope, &slope, modulus);
            fmpz_mul(&value, &value, root);
            fmpz_add(&value, &value, &reduced.coeffs[j]);
            fmpz_mod(&value, &value, modulus);
            if (j % 64 == 0) {
                SGB_TRY(sgb_poll(context));
            }
        }
        fmpz_invmod(&slope, &slope, modulus);
        fmpz_submul(root, &value, &slope);
        fmpz_mod(root, root, modulus);
    }
    return SGB_OK;
}

/* Synthetic division from the top, which fails at once for nearly every other fraction. */
static bool divide_by_root(sgb_integer_polynomial *f, const fmpq *root)
{
    const fmpz *above = fmpq_numref(root), *below = fmpq_denref(root);
    if (fmpz_is_zero(above) ? !fmpz_is_zero(f->coeffs) : !fmpz_divisible(f->coeffs, above)) {
        return false;
    }
    SGB_SCOPED(sgb_integer_polynomial) quotient = {0};
    SGB_SCOPED(sgb_integer) carry = 0;
    for (slong j = f->length - 1; j > 0; j--) {
        fmpz_add(&carry, &carry, &f->coeffs[j]);
        if (!fmpz_divisible(&carry, below)) {
            return false;
        }
        fmpz_divexact(&carry, &carry, below);
        fmpz_poly_set_coeff_fmpz(&quotient, j - 1, &carry);
        fmpz_mul(&carry, &carry, above);
    }
    fmpz_add(&carry, &carry, f->coeffs);
    if (fmpz_is_zero(&carry)) {
        fmpz_poly_swap(f, &quotient);
    }
    return fmpz_is_zero(&carry);
}

/* A rational root times the lead is an integer, which a `final` modulus determines. A short one is
 * found long before. */
static sgb_status take_roots(sgb_context *context, sgb_fractions *roots, sgb_integer_polynomial *f,
                             adic_roots *adic, bool is_final)
{
    for (size_t i = adic->count; i-- > 0;) {
        SGB_SCOPED(sgb_fraction) root = {0, 1};
        fmpz *value = &adic->values.at[i];
        if (is_final) {
            fmpz_mul(value, value, fmpz_poly_lead(f));
            fmpz_smod(value, value, &adic->modulus);
            fmpq_set_fmpz_frac(&root, value, fmpz_poly_lead(f));
        }
        SGB_TRY(SGB_GROW(context, &roots->at, &roots->capacity, roots->count + 1));
        if ((is_final || fmpq_reconstruct_fmpz(&root, value, &adic->modulus)) &&
            divide_by_root(f, &root)) {
            roots->at[roots->count++] = root;
            root = (sgb_fraction){0, 1};
            fmpz_swap(value, &adic->values.at[--adic->count]);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

sgb_status sgb_remove_rational_roots(sgb_context *context, sgb_fractions *roots,
                                     sgb_integer_polynomial *f)
{
    SGB_SCOPED(adic_roots) adic = {0};
    if (fmpz_poly_degree(f) > 0) {
        SGB_TRY(find_modular_roots(context, &adic, f));
    }
    for (bool is_final = false; adic.count > 0 && !is_final;) {
        SGB_TRY(square_modulus(context, &adic, f));
        is_final = (slong)fmpz_bits(&adic.modulus) >
                   (slong)fmpz_bits(fmpz_poly_lead(f)) + sgb_root_bound(f) + 2;
        SGB_TRY(take_roots(context, roots, f, &adic, is_final));
    }
    return SGB_OK;
}
