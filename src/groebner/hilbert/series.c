/* Bigatti's pivot algorithm: N(I) = N(I + (x^e)) + t^e N(I : x^e), and the numerators of components
 * multiply. */
#include "groebner/hilbert/series.h"

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "groebner/hilbert/leaders.h"

static const double MAX_NUMERATOR_BYTES = 1 << 24;

enum {
    SAMPLES = 7,          /* of exponents, whose median is the pivot's */
    FEW_COMPONENTS = 16,  /* more are multiplied as a tree */
    NUMERATORS_HELD = 16, /* a guess at how many of the largest size are alive at once */
    WORDS_PER_VISIT = 8,
};

/* Scoped as the project's own types are. A zeroed fmpz_poly is the zero polynomial. */
typedef fmpz_poly_struct numerator;

static void numerator_clear(numerator *n)
{
    fmpz_poly_clear(n);
}

static sgb_status find_numerator(sgb_pivoting *pivoting, numerator *n, sgb_leaders leaders);

/* A pure power of the variable is above all its other powers, so the pivot is not in the ideal. */
static sgb_factor choose_pivot(sgb_pivoting *pivoting, sgb_leaders leaders)
{
    const uint32_t variable = sgb_leaders_count(pivoting, leaders);
    const uint32_t stride = pivoting->occurrences[variable] / SAMPLES + 1;
    int32_t sorted[SAMPLES] = {0};
    size_t count = 0;
    for (size_t i = 0, seen = 0; i < leaders.count; i++) {
        const int32_t exponent = sgb_leader_exponent(pivoting, &leaders.at[i], variable);
        if (exponent > 0 && leaders.at[i].width > 1 && seen++ == count * stride) {
            size_t k = count++;
            for (; k > 0 && sorted[k - 1] > exponent; k--) {
                sorted[k] = sorted[k - 1];
            }
            sorted[k] = exponent;
        }
    }
    return (sgb_factor){variable, sorted[count / 2]};
}

/* The numerator of one component of several generators, which it overwrites. */
static sgb_status split_by_pivot(sgb_pivoting *pivoting, numerator *n, sgb_leaders leaders)
{
    const sgb_factor pivot = choose_pivot(pivoting, leaders);
    SGB_SCOPED(numerator) divided = {0};
    SGB_SCOPED(sgb_leaders) quotient = {0};
    SGB_TRY(sgb_leaders_divide(pivoting, &quotient, leaders, pivot));
    SGB_TRY(find_numerator(pivoting, &divided, quotient));
    sgb_leaders_clear(&quotient);
    const sgb_factor power = {pivot.variable, pivoting->divisor[pivot.variable]};
    pivoting->divisor[pivot.variable] -= pivot.exponent;

    sgb_leaders sum = sgb_leaders_outside(pivoting, leaders, pivot);
    sum.at[sum.count++] = sgb_leader_of(pivoting, (sgb_monomial){&power, 1});
    const sgb_status status = find_numerator(pivoting, n, sum);
    memset(sum.at, 0, sum.count * sizeof *sum.at); /* one of them points into this frame */
    SGB_TRY(status);
    fmpz_poly_shift_left(&divided, &divided, pivot.exponent);
    fmpz_poly_add(n, n, &divided);
    return SGB_OK;
}

/* Multiplies by 1 - t^degree. */
static void multiply_by_principal(numerator *n, slong degree)
{
    const slong length = n->length + degree;
    fmpz_poly_fit_length(n, length);
    _fmpz_vec_zero(n->coeffs + n->length, degree);
    for (slong k = length - 1; k >= degree; k--) {
        fmpz_sub(n->coeffs + k, n->coeffs + k, n->coeffs + k - degree);
    }
    _fmpz_poly_set_length(n, length);
}

/* The product of the numerators of `count` components, which stand side by side. */
static sgb_status multiply_components(sgb_pivoting *pivoting, numerator *n, sgb_leaders leaders,
                                      size_t count)
{
    SGB_SCOPED(numerator) factor = {0};
    if (count > FEW_COMPONENTS) {
        size_t middle = 0;
        for (size_t k = 0; k < count / 2; k++) {
            middle += sgb_leaders_component(leaders, middle).count;
        }
        const sgb_leaders rest = {leaders.at + middle, leaders.count - middle};
        SGB_TRY(multiply_components(pivoting, n, (sgb_leaders){leaders.at, middle}, count / 2));
        SGB_TRY(multiply_components(pivoting, &factor, rest, count - count / 2));
        fmpz_poly_mul(n, n, &factor);
        return SGB_OK;
    }
    fmpz_poly_one(n);
    for (size_t i = 0; i < leaders.count;) {
        const sgb_leaders component = sgb_leaders_component(leaders, i);
        if (component.count == 1) {
            multiply_by_principal(n, component.at[0].degree);
        } else {
            SGB_TRY(split_by_pivot(pivoting, &factor, component));
            fmpz_poly_mul(n, n, &factor);
        }
        SGB_TRY(sgb_pivoting_spend(pivoting, (double)n->length / WORDS_PER_VISIT));
        i += component.count;
    }
    return SGB_OK;
}

/* It overwrites the generators. */
static sgb_status find_numerator(sgb_pivoting *pivoting, numerator *n, sgb_leaders leaders)
{
    SGB_TRY(sgb_pivoting_spend(pivoting, (double)leaders.count));
    sgb_leaders_group(pivoting, leaders);
    size_t count = 0;
    for (size_t i = 0; i < leaders.count; i += sgb_leaders_component(leaders, i).count) {
        count++;
    }
    pivoting->depth++;
    SGB_TRY(multiply_components(pivoting, n, leaders, count));
    pivoting->depth--;
    return SGB_OK;
}

/* The degree is at most that of the generators' lcm. A coefficient is a sum of Betti numbers, which
 * have no more bits than there are generators, and seldom many more than there are variables. */
static sgb_status check_size(sgb_context *context, sgb_leaders leaders, uint32_t variables)
{
    SGB_SCRATCH int32_t *lcm = NULL;
    SGB_TRY(SGB_NEW(context, &lcm, variables));
    double degree = 0;
    for (size_t i = 0; i < leaders.count; i++) {
        const sgb_monomial monomial = leaders.at[i].monomial;
        for (size_t j = 0; j < monomial.count; j++) {
            int32_t *highest = &lcm[monomial.factors[j].variable];
            degree += SGB_MAX(monomial.factors[j].exponent - *highest, 0);
            *highest = SGB_MAX(monomial.factors[j].exponent, *highest);
        }
    }
    const double bytes = (degree + 1) * (8 + fmin((double)leaders.count, variables) / 8);
    if (bytes > MAX_NUMERATOR_BYTES) {
        return sgb_fail(context, SGB_LIMIT,
                        "the Hilbert numerator, of degree up to %.0f, is too long", degree);
    }
    return sgb_require_memory(context, NUMERATORS_HELD * bytes, "the Hilbert series");
}

sgb_status sgb_write_hilbert_numerator(sgb_text *text, const sgb_system *basis, double work_limit)
{
    sgb_context *context = text->context;
    SGB_SCOPED(sgb_pivoting) pivoting = {0};
    SGB_SCOPED(sgb_leaders) leaders = {0};
    SGB_TRY(sgb_pivoting_init(context, &pivoting, basis->variables, work_limit));
    SGB_TRY(SGB_NEW(context, &leaders.at, basis->count));
    for (size_t i = 0; i < basis->count; i++) {
        const uint32_t number = sgb_system_at(basis, i).terms[0].monomial;
        leaders.at[i] = sgb_leader_of(&pivoting, sgb_monomials_at(&basis->monomials, number));
        if (leaders.at[leaders.count++].width == 0) {
            sgb_text_put(text, "0\n");
            return text->status;
        }
    }
    SGB_TRY(check_size(context, leaders, basis->variables));
    SGB_SCOPED(numerator) n = {0};
    SGB_TRY(find_numerator(&pivoting, &n, leaders));
    for (slong k = 0; k < n.length; k++) {
        char *digits = fmpz_get_str(NULL, 10, n.coeffs + k);
        sgb_text_printf(text, "%s\n", digits);
        flint_free(digits);
    }
    return text->status;
}
