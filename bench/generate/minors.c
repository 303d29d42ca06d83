/* MinRank by minors and by support minors. The instance is an N by N matrix M(x) of affine forms in
 * K scalars, which has rank at most R at the planted point. A seed gives both families the same
 * one.
 *
 * A set of columns is an increasing list, and sets of one size are numbered in colexicographic
 * order: {c_1 < ... < c_s} has the number C(c_1, 1) + ... + C(c_s, s). */
#include <math.h>

#include "base/memory.h"
#include "bench/generate/planted.h"
#include "bench/generate/support.h"

/* Exact while the result is below 2^53 / k, and infinite in place of an overflow. */
static double binomial(double n, double k)
{
    double value = k <= n;
    for (uint32_t i = 1; i <= fmin(k, n - k) && isfinite(value); i++) {
        value = value * (n + 1 - i) / i;
    }
    return value;
}

static void first_set(uint32_t *set, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++) {
        set[i] = i;
    }
}

static void next_set(uint32_t *set, uint32_t size)
{
    uint32_t i = 0;
    while (i + 1 < size && set[i] + 1 == set[i + 1]) {
        i++;
    }
    set[i]++;
    first_set(set, i);
}

/* The number of the set that lacks the element at this position. */
static size_t number_without(const uint32_t *set, uint32_t size, uint32_t position)
{
    double number = 0;
    for (uint32_t i = 0; i < size; i++) {
        if (i != position) {
            number += binomial(set[i], i < position ? i + 1 : i);
        }
    }
    return (size_t)number;
}

/* Laplace's expansion of a matrix of affine forms, one row at a time. An affine form is its
 * constant and then a coefficient for each scalar. A polynomial has a coefficient for each of the
 * first `monomials`, which are listed by increasing degree. */
typedef struct expansion {
    sgb_generator *generator;
    uint32_t scalars, columns, order;
    sgb_monomials monomials; /* of degree at most `order` */
    uint32_t *multiples;     /* of each one of lower degree: by 1, and by each scalar */
    sgb_residue **minors;    /* at s, those of the first s rows taken, for each set of s columns */
    uint32_t *set;
} expansion;

static void expansion_clear(expansion *laplace)
{
    for (uint32_t s = 0; laplace->minors != NULL && s <= laplace->order; s++) {
        sgb_free(laplace->minors[s]);
    }
    sgb_free(laplace->minors);
    sgb_free(laplace->multiples);
    sgb_free(laplace->set);
    sgb_monomials_clear(&laplace->monomials);
}

static size_t terms_of_degree(const expansion *laplace, uint32_t degree)
{
    return (size_t)binomial((double)laplace->scalars + degree, degree);
}

static sgb_status list_multiples(expansion *laplace)
{
    sgb_context *context = laplace->generator->context;
    const size_t width = laplace->scalars + (size_t)1;
    const size_t count = terms_of_degree(laplace, laplace->order - 1);
    SGB_SCRATCH sgb_factor *space = NULL;
    SGB_TRY(SGB_NEW(context, &space, laplace->order));
    SGB_TRY(SGB_NEW(context, &laplace->multiples, count * width));
    SGB_TRY(sgb_list_monomial(context, &laplace->monomials, (sgb_monomial){0}));
    for (uint32_t m = 0; m < count; m++) {
        uint32_t *multiples = laplace->multiples + m * width;
        multiples[0] = m;
        for (uint32_t x = 0; x < laplace->scalars; x++) {
            const sgb_monomial scalar = {&(sgb_factor){x, 1}, 1};
            const sgb_monomial product = {
                space,
                sgb_monomial_multiply(space, sgb_monomials_at(&laplace->monomials, m), scalar, 1)};
            SGB_TRY(sgb_monomials_insert(context, &laplace->monomials, product, &multiples[1 + x]));
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status expansion_init(sgb_generator *generator, expansion *laplace, uint32_t scalars,
                                 uint32_t columns, uint32_t order)
{
    sgb_context *context = generator->context;
    *laplace = (expansion){generator, scalars, columns, .order = order};
    double coefficients = 0;
    for (uint32_t s = 0; s <= order && isfinite(coefficients); s++) {
        coefficients += binomial(columns, s) * binomial((double)scalars + s, s);
    }
    SGB_TRY(
        sgb_require_memory(context, coefficients * sizeof(sgb_residue), "expanding the minors"));
    SGB_TRY(SGB_NEW(context, &laplace->set, order));
    SGB_TRY(SGB_NEW(context, &laplace->minors, order + (size_t)1));
    for (uint32_t s = 0; s <= order; s++) {
        SGB_TRY(SGB_NEW(context, &laplace->minors[s],
                        (size_t)binomial(columns, s) * terms_of_degree(laplace, s)));
    }
    laplace->minors[0][0] = 1;
    return list_multiples(laplace);
}

/* Adds or subtracts the product of an affine form and a polynomial with so many terms. */
static void add_product(const expansion *laplace, sgb_residue *sum, bool negated,
                        const sgb_residue *form, const sgb_residue *polynomial, size_t terms)
{
    const sgb_field *field = laplace->generator->field;
    const size_t width = laplace->scalars + (size_t)1;
    for (size_t m = 0; m < terms; m++) {
        const sgb_residue scale = negated ? sgb_field_negate(field, polynomial[m]) : polynomial[m];
        for (size_t x = 0; x < width; x++) {
            sgb_residue *target = &sum[laplace->multiples[m * width + x]];
            *target = sgb_field_add(field, *target, sgb_field_multiply(field, scale, form[x]));
        }
    }
}

/* Makes the minors of this size, by putting a row below those of the size before. */
static sgb_status take_row(expansion *laplace, uint32_t size, const sgb_residue *row)
{
    const size_t width = laplace->scalars + (size_t)1;
    const size_t terms = terms_of_degree(laplace, size);
    const size_t terms_before = terms_of_degree(laplace, size - 1);
    const size_t sets = (size_t)binomial(laplace->columns, size);
    first_set(laplace->set, size);
    for (size_t number = 0; number < sets; number++, next_set(laplace->set, size)) {
        sgb_residue *minor = laplace->minors[size] + number * terms;
        for (size_t m = 0; m < terms; m++) {
            minor[m] = 0;
        }
        for (uint32_t i = 0; i < size; i++) {
            const size_t cofactor = number_without(laplace->set, size, i);
            add_product(laplace, minor, (size - 1 - i) % 2 == 1, row + laplace->set[i] * width,
                        laplace->minors[size - 1] + cofactor * terms_before, terms_before);
        }
        SGB_TRY(sgb_poll(laplace->generator->context));
    }
    return SGB_OK;
}

typedef struct pencil {
    uint32_t scalars, size, rank;
    sgb_residue *matrix; /* M(x) by rows, an affine form for each entry */
    sgb_residue *space;  /* the R rows (I Y) that span those of M at the planted point */
} pencil;

static void pencil_clear(pencil *minrank)
{
    sgb_free(minrank->matrix);
    sgb_free(minrank->space);
}

static sgb_status read_parameters(const sgb_generator *generator, pencil *minrank)
{
    const uint32_t *given = generator->parameters;
    *minrank = (pencil){.scalars = given[0], .size = given[1], .rank = given[2]};
    if (minrank->rank >= minrank->size) {
        return sgb_fail(generator->context, SGB_BAD_INPUT, "the rank R must be below the size N");
    }
    return SGB_OK;
}

static sgb_residue *row_of(const pencil *minrank, uint32_t i)
{
    return minrank->matrix + (size_t)i * minrank->size * (minrank->scalars + (size_t)1);
}

/* Gives the row the constants that make it a random combination of (I Y) at the planted point. */
static void fit_row(sgb_generator *generator, const pencil *minrank, sgb_residue *row)
{
    const sgb_field *field = generator->field;
    const size_t width = minrank->scalars + (size_t)1;
    for (size_t j = 0; j < minrank->size; j++) {
        sgb_residue *form = row + j * width;
        sgb_residue value = 0;
        for (size_t x = 0; x < minrank->scalars; x++) {
            const sgb_residue term = sgb_field_multiply(field, form[1 + x], generator->planted[x]);
            value = sgb_field_add(field, value, term);
        }
        form[0] = sgb_field_negate(field, value);
    }
    for (size_t k = 0; k < minrank->rank; k++) {
        const sgb_residue scale = sgb_draw(generator);
        const sgb_residue *spanning = minrank->space + k * minrank->size;
        for (size_t j = 0; j < minrank->size; j++) {
            const sgb_residue term = sgb_field_multiply(field, scale, spanning[j]);
            row[j * width] = sgb_field_add(field, row[j * width], term);
        }
    }
}

/* Plants the scalars, which are the first variables of the system. */
static sgb_status draw_instance(sgb_generator *generator, pencil *minrank)
{
    const size_t size = minrank->size;
    SGB_TRY(sgb_plant_first(generator, minrank->scalars));
    SGB_TRY(sgb_draw_residues(generator, &minrank->space, minrank->rank * size));
    SGB_TRY(sgb_draw_residues(generator, &minrank->matrix,
                              size * size * (minrank->scalars + (size_t)1)));
    for (size_t i = 0; i < minrank->rank; i++) {
        for (size_t j = 0; j < minrank->rank; j++) {
            minrank->space[i * size + j] = i == j;
        }
    }
    for (uint32_t i = 0; i < size; i++) {
        fit_row(generator, minrank, row_of(minrank, i));
    }
    return SGB_OK;
}

static sgb_status add_largest_minors(const expansion *laplace)
{
    sgb_context *context = laplace->generator->context;
    sgb_system *system = laplace->generator->system;
    const uint32_t terms = laplace->monomials.count;
    const size_t sets = (size_t)binomial(laplace->columns, laplace->order);
    for (size_t number = 0; number < sets; number++) {
        const sgb_residue *minor = laplace->minors[laplace->order] + number * terms;
        for (uint32_t m = terms; m-- > 0;) {
            SGB_TRY(sgb_system_add_term(context, system, sgb_monomials_at(&laplace->monomials, m),
                                        minor[m]));
        }
        SGB_TRY(sgb_system_end_polynomial(context, system));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* Adds the minors of every set of rows that continues the `taken` ones from `first_row` on. */
static sgb_status add_minors(expansion *laplace, const pencil *minrank, uint32_t taken,
                             uint32_t first_row)
{
    if (taken == laplace->order) {
        return add_largest_minors(laplace);
    }
    for (uint32_t i = first_row; i + (laplace->order - taken) <= minrank->size; i++) {
        SGB_TRY(take_row(laplace, taken + 1, row_of(minrank, i)));
        SGB_TRY(add_minors(laplace, minrank, taken + 1, i + 1));
    }
    return SGB_OK;
}

sgb_status sgb_generate_minors(sgb_generator *generator)
{
    SGB_SCOPED(pencil) minrank = {0};
    SGB_TRY(read_parameters(generator, &minrank));
    const uint32_t order = minrank.rank + 1;
    const double monomials = binomial((double)minrank.scalars + order, order);
    const double sets = binomial(minrank.size, order);
    SGB_TRY(sgb_require_support(generator->context, monomials));
    SGB_TRY(
        sgb_generator_start(generator, &(uint64_t){minrank.scalars}, 1, monomials * sets * sets));
    SGB_SCOPED(expansion) laplace = {0};
    SGB_TRY(expansion_init(generator, &laplace, minrank.scalars, minrank.size, order));
    SGB_TRY(draw_instance(generator, &minrank));
    return add_minors(&laplace, &minrank, 0, 0);
}

/* The variables after the scalars stand for the maximal minors of (I Y), except the first: it is 1.
 */
static sgb_status plant_minors(expansion *laplace, const pencil *minrank)
{
    sgb_generator *generator = laplace->generator;
    for (uint32_t i = 0; i < minrank->rank; i++) {
        SGB_TRY(take_row(laplace, i + 1, minrank->space + (size_t)i * minrank->size));
    }
    for (uint32_t y = minrank->scalars; y < generator->system->variables; y++) {
        generator->planted[y] = laplace->minors[minrank->rank][y - minrank->scalars + 1];
    }
    return SGB_OK;
}

/* The minor in these R + 1 columns of a row of M(x) above (I Y), expanded along that row. */
static sgb_status add_support_equation(sgb_generator *generator, const pencil *minrank,
                                       const sgb_residue *row, const uint32_t *set)
{
    const uint32_t scalars = minrank->scalars;
    for (uint32_t i = 0; i <= minrank->rank; i++) {
        const sgb_residue *form = row + set[i] * (scalars + (size_t)1);
        const uint32_t cofactor = (uint32_t)number_without(set, minrank->rank + 1, i);
        for (uint32_t x = 0; x <= scalars; x++) {
            sgb_factor factors[2];
            sgb_monomial monomial = {factors, 0};
            if (x > 0) {
                factors[monomial.count++] = (sgb_factor){x - 1, 1};
            }
            if (cofactor > 0) {
                factors[monomial.count++] = (sgb_factor){scalars + cofactor - 1, 1};
            }
            const sgb_residue coefficient =
                i % 2 == 1 ? sgb_field_negate(generator->field, form[x]) : form[x];
            SGB_TRY(
                sgb_system_add_term(generator->context, generator->system, monomial, coefficient));
        }
    }
    SGB_TRY(sgb_system_end_polynomial(generator->context, generator->system));
    return sgb_poll(generator->context);
}

sgb_status sgb_generate_support_minors(sgb_generator *generator)
{
    SGB_SCOPED(pencil) minrank = {0};
    SGB_TRY(read_parameters(generator, &minrank));
    const uint32_t order = minrank.rank + 1;
    const double minors = binomial(minrank.size, minrank.rank);
    const double sets = binomial(minrank.size, order);
    const double width = minrank.scalars + 1.0;
    SGB_TRY(sgb_require_support(generator->context, width * minors));
    SGB_TRY(sgb_generator_start(generator,
                                (const uint64_t[]){minrank.scalars, (uint64_t)minors - 1}, 2,
                                width * order * sets * minrank.size));
    SGB_SCOPED(expansion) laplace = {0};
    SGB_TRY(expansion_init(generator, &laplace, 0, minrank.size, minrank.rank));
    SGB_TRY(draw_instance(generator, &minrank));
    SGB_TRY(plant_minors(&laplace, &minrank));

    SGB_SCRATCH uint32_t *set = NULL;
    SGB_TRY(SGB_NEW(generator->context, &set, order));
    first_set(set, order);
    for (size_t number = 0; number < (size_t)sets; number++, next_set(set, order)) {
        for (uint32_t i = 0; i < minrank.size; i++) {
            SGB_TRY(add_support_equation(generator, &minrank, row_of(&minrank, i), set));
        }
    }
    return SGB_OK;
}
