#include "bench/generate/support.h"

#include <math.h>

#include "base/memory.h"

enum {
    POLL_INTERVAL = 1 << 14 /* monomials: about a millisecond */
};

static double simplex_monomials(const sgb_simplex *simplex)
{
    const double size = simplex->size;
    const double degree = simplex->degree;
    double count = 1;
    if (simplex->weights != NULL) {
        /* The unit cubes at the lattice points cover the simplex, and so each of its faces. */
        double volume = 1;
        for (uint32_t k = 1; k <= simplex->size; k++) {
            const double edge = degree / simplex->weights[k - 1];
            volume *= edge / k;
            count = fmax(count, fmax(volume, edge));
        }
        return count;
    }
    double binomial = 1;
    for (uint32_t k = 1; k <= SGB_MIN(simplex->size, simplex->degree) && isfinite(count); k++) {
        binomial = binomial * (simplex->square_free ? size + 1 - k : fmax(size, degree) + k) / k;
        count = simplex->square_free ? count + binomial : binomial;
    }
    return count;
}

double sgb_product_monomials(const sgb_simplex *simplices, size_t count)
{
    double monomials = 1;
    for (size_t i = 0; i < count; i++) {
        monomials *= simplex_monomials(&simplices[i]);
    }
    return monomials;
}

sgb_status sgb_require_support(sgb_context *context, double monomials)
{
    if (monomials > INT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "the support has over 2^31 monomials");
    }
    /* An entry, its slots and a few factors, here and again in the system. */
    return sgb_require_memory(context, 128 * monomials, "this support");
}

sgb_status sgb_list_monomial(sgb_context *context, sgb_monomials *support, sgb_monomial monomial)
{
    uint32_t number = 0;
    SGB_TRY(sgb_monomials_insert(context, support, monomial, &number));
    return number % POLL_INTERVAL == 0 ? sgb_poll(context) : SGB_OK;
}

/* One monomial of a simplex. */
typedef struct cursor {
    const sgb_simplex *simplex;
    sgb_factor *factors;
    size_t count;
    uint32_t unused; /* of the simplex's degree */
} cursor;

static uint32_t weight_of(const sgb_simplex *simplex, uint32_t variable)
{
    return simplex->weights != NULL ? simplex->weights[variable - simplex->first] : 1;
}

/* Spends the unused degree on the variables from this one on, the earliest first. */
static void fill(cursor *at, uint32_t variable)
{
    const sgb_simplex *simplex = at->simplex;
    for (; at->unused > 0 && variable < simplex->first + simplex->size; variable++) {
        const uint32_t weight = weight_of(simplex, variable);
        const uint32_t exponent = simplex->square_free ? at->unused >= weight : at->unused / weight;
        if (exponent > 0) {
            at->factors[at->count++] = (sgb_factor){variable, (int32_t)exponent};
            at->unused -= exponent * weight;
        }
    }
}

/* Steps to the next smaller monomial, or from 1 back to the largest, which it reports as false. */
static bool step(cursor *at)
{
    if (at->count == 0) {
        fill(at, at->simplex->first);
        return false;
    }
    sgb_factor *last = &at->factors[at->count - 1];
    at->unused += weight_of(at->simplex, last->variable);
    at->count -= --last->exponent == 0;
    fill(at, last->variable + 1);
    return true;
}

/* Counts down like an odometer. */
sgb_status sgb_list_product(sgb_context *context, sgb_monomials *support,
                            const sgb_simplex *simplices, size_t count)
{
    const size_t variables = (size_t)simplices[count - 1].first + simplices[count - 1].size;
    SGB_SCRATCH cursor *cursors = NULL;
    SGB_SCRATCH sgb_factor *space = NULL;
    SGB_TRY(SGB_NEW(context, &cursors, count));
    SGB_TRY(SGB_NEW(context, &space, 2 * variables));
    for (size_t i = 0; i < count; i++) {
        cursors[i] = (cursor){&simplices[i], space + simplices[i].first, 0, simplices[i].degree};
        step(&cursors[i]);
    }
    for (sgb_factor *factors = space + variables;;) {
        size_t length = 0;
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; j < cursors[i].count; j++) {
                factors[length++] = cursors[i].factors[j];
            }
        }
        if (length == 0) {
            return SGB_OK;
        }
        SGB_TRY(sgb_list_monomial(context, support, (sgb_monomial){factors, length}));
        for (size_t i = count; i > 0 && !step(&cursors[i - 1]);) {
            i--;
        }
    }
}
