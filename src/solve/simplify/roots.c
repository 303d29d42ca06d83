/* On the units of GF(p) only the exponents modulo p - 1 matter. The roots then come from a gcd with
 * x^p - x, or from trying one unit in each coset of the roots of unity that the exponents cannot
 * tell apart, whichever is cheaper. */
#include "solve/simplify/roots.h"

#include <math.h>
#include <stdlib.h>

#include "semigroup/weights.h"
#include "solve/lift/coset.h"
#include "solve/lift/integers.h"

/* In nanoseconds: a term at one point, and FLINT's root finding per coefficient and bit of p, which
 * grows with the degree until its products turn quasi-linear. */
static const double term_cost = 4;
static const double dense_cost_per_degree = 12;
static const double most_dense_cost = 1500;

/* What FLINT's division and gcd hold at once, in polynomials of the input's length. */
static const double dense_copies = 16;

/* Within these, dividing term by term is faster than by two more products. */
enum {
    MOST_SPARSE_TERMS = 64,
    LEAST_SPARSE_LENGTH = 128,
};

typedef struct power {
    uint32_t exponent;
    sgb_residue coefficient;
} power;

static sgb_status require_dense(sgb_context *context, double degree)
{
    return sgb_require_memory(context, dense_copies * degree * sizeof(ulong),
                              "a polynomial of this degree");
}

sgb_status sgb_univariate_from_polynomial(sgb_context *context, sgb_univariate *dense,
                                          const sgb_system *system, sgb_polynomial f)
{
    nmod_poly_zero(dense);
    for (size_t j = 0; j < f.count; j++) {
        const int64_t exponent =
            sgb_monomial_degree(sgb_monomials_at(&system->monomials, f.terms[j].monomial));
        SGB_TRY(require_dense(context, (double)exponent));
        nmod_poly_set_coeff_ui(dense, exponent, f.terms[j].coefficient);
    }
    return SGB_OK;
}

void sgb_roots_clear(sgb_roots *roots)
{
    sgb_free(roots->smallest);
    *roots = (sgb_roots){0};
}

static int compare_numbers(const void *a, const void *b)
{
    const uint32_t x = *(const uint32_t *)a;
    const uint32_t y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

static void keep_smallest(sgb_roots *roots)
{
    if (roots->listed > 1) {
        qsort(roots->smallest, roots->listed, sizeof *roots->smallest, compare_numbers);
    }
    roots->listed = SGB_MIN(roots->listed, roots->limit);
}

static sgb_status list(sgb_context *context, sgb_roots *roots, const sgb_residue *values,
                       size_t count)
{
    SGB_TRY(SGB_GROW(context, &roots->smallest, &roots->capacity, roots->listed + count));
    for (size_t i = 0; i < count; i++) {
        roots->smallest[roots->listed++] = values[i];
    }
    if (roots->listed / 2 >= roots->limit) {
        keep_smallest(roots);
    }
    return SGB_OK;
}

/* Adds `root` times each root of unity whose order divides `size`. */
static sgb_status add_coset(sgb_context *context, sgb_roots *roots, uint32_t prime,
                            sgb_residue primitive, sgb_residue root, uint32_t size)
{
    roots->count += size;
    if (size == 1) {
        return list(context, roots, &root, 1);
    }
    SGB_SCOPED(sgb_coset) coset = {0};
    SGB_SCRATCH sgb_residue *values = NULL;
    size_t count = 0;
    SGB_TRY(sgb_coset_init(context, &coset, prime, 1));
    SGB_TRY(sgb_coset_extend(context, &coset, &(uint32_t){0}, 1, &(uint32_t){(prime - 1) / size}, 1,
                             primitive));
    coset.point[0] = root;
    SGB_TRY(sgb_coset_list(context, &coset, roots->limit, &values, &count));
    return list(context, roots, values, count);
}

/* Tries the first powers of a primitive root, one for each coset. It destroys the terms. */
static sgb_status try_each_coset(sgb_context *context, sgb_roots *roots, uint32_t prime,
                                 power *terms, size_t count, uint32_t size)
{
    const sgb_residue primitive = prime > 2 ? (sgb_residue)n_primitive_root_prime(prime) : 1;
    SGB_SCRATCH sgb_residue *ratios = NULL;
    SGB_TRY(SGB_NEW(context, &ratios, count));
    for (size_t j = 0; j < count; j++) {
        ratios[j] = sgb_residue_power(primitive, terms[j].exponent, prime);
    }
    const uint32_t poll_interval = (uint32_t)((1U << 20) / (count + 1) + 1);
    for (uint32_t i = 0, until_poll = poll_interval; i < (prime - 1) / size; i++) {
        sgb_residue sum = 0;
        for (size_t j = 0; j < count; j++) {
            sum = sgb_residue_add(sum, terms[j].coefficient, prime);
            terms[j].coefficient = sgb_residue_multiply(terms[j].coefficient, ratios[j], prime);
        }
        if (sum == 0) {
            SGB_TRY(add_coset(context, roots, prime, primitive,
                              sgb_residue_power(primitive, i, prime), size));
        }
        if (--until_poll == 0) {
            until_poll = poll_interval;
            SGB_TRY(sgb_poll(context));
        }
    }
    return SGB_OK;
}

/* Divides by a monic polynomial of this degree, at a cost for each of its terms. */
static void reduce_sparsely(sgb_univariate *f, const power *terms, size_t count, uint32_t degree)
{
    const uint32_t prime = (uint32_t)f->mod.n;
    for (slong i = f->length - 1; i >= (slong)degree; i--) {
        const sgb_residue factor = sgb_residue_negate((sgb_residue)f->coeffs[i], prime);
        for (size_t j = 0; j < count; j++) {
            ulong *target = &f->coeffs[i - degree + terms[j].exponent];
            *target =
                sgb_residue_add((sgb_residue)*target,
                                sgb_residue_multiply(factor, terms[j].coefficient, prime), prime);
        }
    }
    nmod_poly_truncate(f, degree);
    _nmod_poly_normalise(f);
}

/* Replaces `f`, which has these terms, by its gcd with x^(p-1) - 1. */
static sgb_status keep_rational_factors(sgb_context *context, sgb_univariate *f, power *terms,
                                        size_t count)
{
    const uint32_t prime = (uint32_t)f->mod.n;
    for (size_t j = 0; j < count; j++) {
        terms[j].coefficient = (sgb_residue)f->coeffs[terms[j].exponent];
    }
    SGB_SCOPED(sgb_univariate) value = sgb_univariate_zero(prime);
    nmod_poly_one(&value);
    for (uint32_t bit = 32; bit-- > 0;) {
        nmod_poly_mul(&value, &value, &value);
        if (!nmod_poly_is_zero(&value)) {
            nmod_poly_shift_left(&value, &value, (prime - 1) >> bit & 1);
        }
        reduce_sparsely(&value, terms, count, (uint32_t)nmod_poly_degree(f));
        SGB_TRY(sgb_poll(context));
    }
    nmod_poly_sub_ui(&value, &value, 1);
    nmod_poly_gcd(f, f, &value);
    return SGB_OK;
}

static sgb_status find_densely(sgb_context *context, sgb_roots *roots, uint32_t prime, power *terms,
                               size_t count)
{
    SGB_SCOPED(sgb_univariate) f = sgb_univariate_zero(prime);
    SGB_SCRATCH sgb_residue *values = NULL;
    size_t found = 0;
    for (size_t j = count; j-- > 0;) {
        nmod_poly_set_coeff_ui(&f, terms[j].exponent, terms[j].coefficient);
    }
    nmod_poly_make_monic(&f, &f);
    if (count <= MOST_SPARSE_TERMS && f.length > LEAST_SPARSE_LENGTH) {
        SGB_TRY(keep_rational_factors(context, &f, terms, count));
    }
    SGB_TRY(sgb_univariate_roots(context, &values, &found, &f));
    roots->count += found;
    return list(context, roots, values, found);
}

/* Sums the terms of each exponent, and returns how many sums are not zero. */
static size_t collect(power *terms, size_t count, uint32_t prime)
{
    qsort(terms, count, sizeof *terms, compare_numbers); /* the exponent comes first */
    size_t kept = 0;
    for (size_t j = 0; j < count;) {
        power sum = {terms[j].exponent, 0};
        for (; j < count && terms[j].exponent == sum.exponent; j++) {
            sum.coefficient = sgb_residue_add(sum.coefficient, terms[j].coefficient, prime);
        }
        terms[kept] = sum;
        kept += sum.coefficient != 0;
    }
    return kept;
}

/* Divides by the term after the widest gap on the circle of exponents, and returns the degree. */
static uint32_t rotate(power *terms, size_t count, uint32_t circle)
{
    uint32_t widest = 0;
    uint32_t first = 0;
    for (size_t j = 0; j < count; j++) {
        const uint32_t gap = j > 0 ? terms[j].exponent - terms[j - 1].exponent
                                   : circle - (terms[count - 1].exponent - terms[0].exponent);
        first = gap > widest ? terms[j].exponent : first;
        widest = SGB_MAX(widest, gap);
    }
    for (size_t j = 0; j < count; j++) {
        terms[j].exponent += (terms[j].exponent < first ? circle : 0) - first;
    }
    return circle - widest;
}

static sgb_status find_units(sgb_context *context, sgb_roots *roots, uint32_t prime, power *terms,
                             size_t count)
{
    count = collect(terms, count, prime);
    if (count == 1) {
        return SGB_OK;
    }
    const double degree = count > 0 ? (double)rotate(terms, count, prime - 1) : INFINITY;
    uint32_t size = prime - 1;
    for (size_t j = 0; j < count; j++) {
        size = (uint32_t)n_gcd(size, terms[j].exponent);
    }
    const double by_trial = term_cost * (double)count * (prime - 1) / size;
    const double by_gcd =
        degree * log2(prime) * fmin(dense_cost_per_degree * degree, most_dense_cost);
    return by_gcd < by_trial && require_dense(context, degree) == SGB_OK
               ? find_densely(context, roots, prime, terms, count)
               : try_each_coset(context, roots, prime, terms, count, size);
}

sgb_status sgb_roots_find(sgb_context *context, sgb_roots *roots, const sgb_system *system,
                          sgb_polynomial f, uint32_t variable, sgb_residue *point)
{
    const uint32_t prime = system->prime;
    SGB_SCRATCH power *terms = NULL;
    SGB_TRY(SGB_NEW(context, &terms, f.count));
    sgb_residue at_zero = 0;
    point[variable] = 1;
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        const int64_t exponent = sgb_monomial_exponent(monomial, variable);
        const int64_t circle = (int64_t)prime - 1;
        terms[j] = (power){(uint32_t)((exponent % circle + circle) % circle),
                           sgb_residue_multiply(f.terms[j].coefficient,
                                                sgb_monomial_value(monomial, point, prime), prime)};
        at_zero = sgb_residue_add(at_zero, exponent == 0 ? terms[j].coefficient : 0, prime);
    }
    roots->listed = 0;
    roots->count = !roots->torus && at_zero == 0;
    SGB_TRY(list(context, roots, &at_zero, roots->count));
    SGB_TRY(find_units(context, roots, prime, terms, f.count));
    keep_smallest(roots);
    return SGB_OK;
}
