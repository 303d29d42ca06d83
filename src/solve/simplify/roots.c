/* On the units of GF(q) only the exponents modulo q - 1 matter. The roots then come from a gcd with
 * x^q - x, or from trying one unit in each coset of the roots of unity that the exponents cannot
 * tell apart, whichever is cheaper. */
#include "solve/simplify/roots.h"

#include <math.h>
#include <stdlib.h>

#include "groebner/run/allowance.h"
#include "semigroup/weights.h"
#include "solve/lift/coset.h"
#include "solve/lift/integers.h"

/* In nanoseconds: a term at one point, and FLINT's root finding per coefficient and bit of q, which
 * grows with the degree until its products turn quasi-linear. */
static const double term_cost = 4;
static const double dense_cost_per_degree = 12;
static const double most_dense_cost = 1500;

/* The unit of counted work is about this part of a nanosecond. */
static const double work_per_nanosecond = 30;

/* What FLINT's division and gcd hold at once, in polynomials of the input's length. */
static const double dense_copies = 16;

/* Within these, dividing term by term is faster than by two more products. */
enum {
    MOST_SPARSE_TERMS = 64,
    LEAST_SPARSE_LENGTH = 128,
};

typedef struct power {
    uint64_t exponent;
    sgb_residue coefficient;
} power;

static sgb_status require_dense(sgb_context *context, double degree)
{
    return sgb_require_memory(context, dense_copies * degree * sizeof(ulong),
                              "a polynomial of this degree");
}

sgb_status sgb_poly_from_polynomial(sgb_context *context, sgb_poly *dense, const sgb_system *system,
                                    sgb_polynomial f)
{
    sgb_poly_set_constant(dense, 0);
    for (size_t j = 0; j < f.count; j++) {
        const int64_t exponent =
            sgb_monomial_degree(sgb_monomials_at(&system->monomials, f.terms[j].monomial));
        SGB_TRY(require_dense(context, (double)exponent));
        sgb_poly_set(dense, (size_t)exponent, f.terms[j].coefficient);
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
    const uint64_t x = *(const uint64_t *)a;
    const uint64_t y = *(const uint64_t *)b;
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
static sgb_status add_coset(sgb_context *context, sgb_roots *roots, const sgb_field *field,
                            sgb_residue root, uint64_t size)
{
    roots->count += size;
    if (size == 1) {
        return list(context, roots, &root, 1);
    }
    SGB_SCOPED(sgb_coset) coset = {0};
    SGB_SCRATCH sgb_residue *values = NULL;
    size_t count = 0;
    SGB_TRY(sgb_coset_init(context, &coset, field, 1));
    SGB_TRY(sgb_coset_extend(context, &coset, &(uint32_t){0}, 1,
                             &(uint64_t){(field->size - 1) / size}, 1));
    coset.point[0] = root;
    SGB_TRY(sgb_coset_list(context, &coset, roots->limit, &values, &count));
    return list(context, roots, values, count);
}

/* Tries the first powers of a primitive root, one for each coset. It destroys the terms. */
static sgb_status try_each_coset(sgb_context *context, sgb_roots *roots, const sgb_field *field,
                                 power *terms, size_t count, uint64_t size)
{
    const sgb_residue primitive = size + 1 < field->size ? sgb_field_primitive(field) : 1;
    SGB_SCRATCH sgb_residue *ratios = NULL;
    SGB_TRY(SGB_NEW(context, &ratios, count));
    for (size_t j = 0; j < count; j++) {
        ratios[j] = sgb_field_raise(field, primitive, terms[j].exponent);
    }
    const uint32_t poll_interval = (uint32_t)((1U << 20) / (count + 1) + 1);
    for (uint64_t i = 0, until_poll = poll_interval; i < (field->size - 1) / size; i++) {
        sgb_residue sum = 0;
        for (size_t j = 0; j < count; j++) {
            sum = sgb_field_add(field, sum, terms[j].coefficient);
            terms[j].coefficient = sgb_field_multiply(field, terms[j].coefficient, ratios[j]);
        }
        if (sum == 0) {
            SGB_TRY(add_coset(context, roots, field, sgb_field_raise(field, primitive, i), size));
        }
        if (--until_poll == 0) {
            until_poll = poll_interval;
            SGB_TRY(sgb_poll(context));
        }
    }
    return SGB_OK;
}

/* Divides by a monic polynomial of this degree, at a cost for each of its terms. */
static void reduce_sparsely(sgb_poly *f, const power *terms, size_t count, size_t degree)
{
    const sgb_field field = *f->field;
    sgb_residue *coefficients = sgb_poly_coefficients(f);
    for (size_t i = sgb_poly_length(f); i-- > degree;) {
        const sgb_residue factor = sgb_field_negate(&field, coefficients[i]);
        for (size_t j = 0; j < count; j++) {
            sgb_residue *target = &coefficients[i - degree + terms[j].exponent];
            *target = sgb_field_multiply_add(&field, *target, factor, terms[j].coefficient);
        }
    }
    sgb_poly_truncate(f, degree);
}

/* Replaces `f`, which has these terms, by its gcd with x^(q-1) - 1. */
static sgb_status keep_rational_factors(sgb_context *context, sgb_poly *f, power *terms,
                                        size_t count)
{
    const sgb_field *field = f->field;
    for (size_t j = 0; j < count; j++) {
        terms[j].coefficient = sgb_poly_get(f, terms[j].exponent);
    }
    SGB_SCOPED(sgb_poly) value = sgb_poly_zero(field);
    sgb_poly_set_constant(&value, 1);
    for (uint32_t bit = 64; bit-- > 0;) {
        sgb_poly_multiply(&value, &value, &value);
        sgb_poly_shift(&value, (field->size - 1) >> bit & 1);
        reduce_sparsely(&value, terms, count, (size_t)sgb_poly_degree(f));
        SGB_TRY(sgb_poll(context));
    }
    sgb_poly_set(&value, 0, sgb_field_subtract(field, sgb_poly_get(&value, 0), 1));
    sgb_poly_gcd(f, NULL, f, &value);
    return SGB_OK;
}

static sgb_status find_densely(sgb_context *context, sgb_roots *roots, const sgb_field *field,
                               power *terms, size_t count)
{
    SGB_SCOPED(sgb_poly) f = sgb_poly_zero(field);
    SGB_SCRATCH sgb_residue *values = NULL;
    size_t found = 0;
    for (size_t j = count; j-- > 0;) {
        sgb_poly_set(&f, terms[j].exponent, terms[j].coefficient);
    }
    sgb_poly_make_monic(&f);
    if (count <= MOST_SPARSE_TERMS && sgb_poly_length(&f) > LEAST_SPARSE_LENGTH) {
        SGB_TRY(keep_rational_factors(context, &f, terms, count));
    }
    SGB_TRY(sgb_poly_roots(context, &values, &found, &f));
    roots->count += found;
    return list(context, roots, values, found);
}

/* Sums the terms of each exponent, and returns how many sums are not zero. */
static size_t collect(power *terms, size_t count, const sgb_field *field)
{
    qsort(terms, count, sizeof *terms, compare_numbers); /* the exponent comes first */
    size_t kept = 0;
    for (size_t j = 0; j < count;) {
        power sum = {terms[j].exponent, 0};
        for (; j < count && terms[j].exponent == sum.exponent; j++) {
            sum.coefficient = sgb_field_add(field, sum.coefficient, terms[j].coefficient);
        }
        terms[kept] = sum;
        kept += sum.coefficient != 0;
    }
    return kept;
}

/* Divides by the term after the widest gap on the circle of exponents, and returns the degree. */
static uint64_t rotate(power *terms, size_t count, uint64_t circle)
{
    uint64_t widest = 0;
    uint64_t first = 0;
    for (size_t j = 0; j < count; j++) {
        const uint64_t gap = j > 0 ? terms[j].exponent - terms[j - 1].exponent
                                   : circle - (terms[count - 1].exponent - terms[0].exponent);
        first = gap > widest ? terms[j].exponent : first;
        widest = SGB_MAX(widest, gap);
    }
    for (size_t j = 0; j < count; j++) {
        terms[j].exponent += (terms[j].exponent < first ? circle : 0) - first;
    }
    return circle - widest;
}

static sgb_status find_units(sgb_context *context, sgb_roots *roots, const sgb_field *field,
                             power *terms, size_t count)
{
    count = collect(terms, count, field);
    if (count == 1) {
        return SGB_OK;
    }
    const double degree = count > 0 ? (double)rotate(terms, count, field->size - 1) : INFINITY;
    uint64_t size = field->size - 1;
    for (size_t j = 0; j < count; j++) {
        size = n_gcd(size, terms[j].exponent);
    }
    const double by_trial = term_cost * (double)count * (double)(field->size - 1) / (double)size;
    const double by_gcd =
        degree * log2((double)field->size) * fmin(dense_cost_per_degree * degree, most_dense_cost);
    const sgb_status fits = by_gcd < by_trial ? require_dense(context, degree) : SGB_LIMIT;
    SGB_TRY(
        sgb_charge_allowance(context, work_per_nanosecond * (fits == SGB_OK ? by_gcd : by_trial)));
    if (fits == SGB_OK) {
        return find_densely(context, roots, field, terms, count);
    }
    if (by_gcd < by_trial && (field->size - 1) / size > UINT32_MAX) {
        return fits; /* to try them all would take years */
    }
    return try_each_coset(context, roots, field, terms, count, size);
}

sgb_status sgb_roots_find(sgb_context *context, sgb_roots *roots, const sgb_system *system,
                          sgb_polynomial f, uint32_t variable, sgb_residue *point)
{
    const sgb_field *field = &system->field;
    SGB_SCRATCH power *terms = NULL;
    SGB_TRY(SGB_NEW(context, &terms, f.count));
    sgb_residue at_zero = 0;
    point[variable] = 1;
    for (size_t j = 0; j < f.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[j].monomial);
        const int64_t exponent = sgb_monomial_exponent(monomial, variable);
        const sgb_wide circle = field->size - 1;
        terms[j] = (power){(uint64_t)((exponent % circle + circle) % circle),
                           sgb_field_multiply(field, f.terms[j].coefficient,
                                              sgb_monomial_value(monomial, point, field))};
        at_zero = sgb_field_add(field, at_zero, exponent == 0 ? terms[j].coefficient : 0);
    }
    roots->listed = 0;
    roots->count = !roots->torus && at_zero == 0;
    SGB_TRY(list(context, roots, &at_zero, roots->count));
    SGB_TRY(find_units(context, roots, field, terms, f.count));
    keep_smallest(roots);
    return SGB_OK;
}
