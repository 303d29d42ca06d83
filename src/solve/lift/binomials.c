#include "solve/lift/binomials.h"

#include <flint/fmpz_vec.h>

#include "solve/lift/diagonal.h"
#include "solve/lift/logarithm.h"
#include "solve/lift/peeling.h"

/* Member i of the component is its coordinate of `point` times the parameters to the powers in row
 * i of `exponents`. One more row is scratch space. */
typedef struct component {
    const sgb_peeling *peeling;
    const sgb_residue *values;
    const sgb_field *field;
    sgb_residue *point;
    sgb_integer_matrix *exponents;
} component;

static fmpz *row_of(const component *self, uint32_t position)
{
    return self->exponents->c > 0 ? fmpz_mat_entry(self->exponents, position, 0) : NULL;
}

/* Rewrites an equation as variable^sign * parameters^row = the value returned, where `variable`
 * is the one that it defines, or SGB_ABSENT. */
static sgb_residue substitute(const component *self, uint32_t equation, uint32_t variable,
                              fmpz *row, int32_t *sign)
{
    const sgb_monomial monomial = sgb_monomials_at(self->peeling->monomials, equation);
    sgb_residue constant = 1;
    _fmpz_vec_zero(row, self->exponents->c);
    for (size_t j = 0; j < monomial.count; j++) {
        const sgb_factor factor = monomial.factors[j];
        if (factor.variable == variable) {
            *sign = factor.exponent;
            continue;
        }
        _fmpz_vec_scalar_addmul_si(row, row_of(self, self->peeling->position[factor.variable]),
                                   self->exponents->c, factor.exponent);
        constant = sgb_field_multiply(
            self->field, constant,
            sgb_field_power(self->field, self->point[factor.variable], factor.exponent));
    }
    return sgb_field_multiply(self->field, self->values[equation],
                              sgb_field_invert(self->field, constant));
}

/* Writes the members in the parameters, and every equation as one on the parameters. */
static sgb_status eliminate(sgb_context *context, const component *self, sgb_diagonal *remainder)
{
    const sgb_peeling *peeling = self->peeling;
    int32_t sign = 1;
    for (uint32_t i = 0, parameter = 0; i < peeling->size; i++) {
        const uint32_t variable = peeling->sequence[i];
        const uint32_t equation = peeling->definition[variable];
        fmpz *row = row_of(self, peeling->position[variable]);
        if (equation == SGB_ABSENT) {
            fmpz_one(fmpz_mat_entry(self->exponents, peeling->position[variable], parameter++));
            continue;
        }
        const sgb_residue value = substitute(self, equation, variable, row, &sign);
        self->point[variable] = sgb_field_power(self->field, value, sign);
        _fmpz_vec_scalar_mul_si(row, row, self->exponents->c, -sign);
    }
    fmpz *row = row_of(self, peeling->size);
    for (uint32_t i = 0; i < peeling->equation_count && remainder->consistent; i++) {
        const sgb_residue value = substitute(self, peeling->equations[i], SGB_ABSENT, row, &sign);
        SGB_TRY(sgb_diagonal_add(context, remainder, row, value));
    }
    return sgb_diagonal_finish(context, remainder, self->exponents);
}

/* The number of solutions of z^degree = value in the field, and one of them if there are any.
 *
 * The units are a product of two groups: one whose order is prime to the degree, where a root is a
 * power, and one whose order has only the degree's primes, where logarithms are cheap. */
static sgb_status take_root(sgb_context *context, sgb_residue *root, uint64_t *count,
                            const sgb_field *field, const fmpz *degree, sgb_residue value)
{
    const uint64_t order = field->size - 1, exponent = fmpz_fdiv_ui(degree, order);
    *count = n_gcd(order, exponent);
    if (sgb_field_raise(field, value, order / *count) != 1) {
        *count = 0;
        return SGB_OK;
    }
    uint64_t coprime = order;
    for (uint64_t common = *count; common > 1; common = n_gcd(coprime, common)) {
        coprime /= common;
    }
    *root = sgb_field_raise(field, value, sgb_invert_modulo(exponent, coprime));
    const sgb_residue error = sgb_field_multiply(
        field, value, sgb_field_invert(field, sgb_field_raise(field, *root, exponent)));
    if (error == 1) {
        return SGB_OK;
    }
    const sgb_residue base = sgb_field_raise(field, sgb_field_primitive(field), coprime);
    uint64_t power = 0;
    SGB_TRY(sgb_logarithm(context, &power, field, error, sgb_field_raise(field, base, exponent),
                          order / coprime / *count));
    *root = sgb_field_multiply(field, *root, sgb_field_raise(field, base, power));
    return SGB_OK;
}

/* Solves the diagonal equations. The parameters that they leave free are 1. */
static sgb_status take_roots(sgb_context *context, sgb_binomials *solutions, const component *self,
                             const sgb_diagonal *remainder)
{
    const sgb_field *field = self->field;
    const uint32_t size = self->peeling->size;
    const uint64_t order = field->size - 1;
    SGB_SCRATCH uint64_t *symmetries = NULL;
    SGB_TRY(SGB_NEW(context, &symmetries, (size_t)remainder->rank * size));
    size_t symmetry_count = 0;
    for (slong k = 0; k < remainder->rank; k++) {
        const fmpz *degree = fmpz_mat_entry(&remainder->exponents, k, k);
        sgb_residue root = 1;
        uint64_t count = 0;
        SGB_TRY(take_root(context, &root, &count, field, degree, remainder->values[k]));
        fmpz_mul(&solutions->index, &solutions->index, degree);
        fmpz_mul_ui(&solutions->count, &solutions->count, count);
        for (uint32_t i = 0; i < size && count > 0; i++) {
            const uint64_t exponent = fmpz_fdiv_ui(fmpz_mat_entry(self->exponents, i, k), order);
            sgb_residue *coordinate = &self->point[self->peeling->members[i]];
            *coordinate =
                sgb_field_multiply(field, *coordinate, sgb_field_raise(field, root, exponent));
            symmetries[symmetry_count * size + i] = exponent % count * (order / count);
        }
        symmetry_count += count > 1;
    }
    return sgb_coset_extend(context, &solutions->points, self->peeling->members, size, symmetries,
                            symmetry_count);
}

sgb_status sgb_binomials_solve(sgb_context *context, sgb_binomials *solutions,
                               const sgb_field *field, uint32_t variables,
                               const sgb_monomials *monomials, const sgb_residue *values)
{
    *solutions = (sgb_binomials){.solvable = true, .index = 1, .count = 1};
    SGB_TRY(sgb_coset_init(context, &solutions->points, field, variables));

    SGB_SCOPED(sgb_peeling) peeling = {0};
    SGB_TRY(sgb_peeling_init(context, &peeling, variables, monomials, values));
    while (solutions->solvable && sgb_peeling_next(&peeling)) {
        SGB_SCOPED(sgb_integer_matrix) exponents = {0};
        SGB_SCOPED(sgb_diagonal) remainder = {0};
        SGB_TRY(sgb_integer_matrix_init(context, &exponents, (slong)peeling.size + 1,
                                        peeling.parameter_count));
        SGB_TRY(sgb_diagonal_init(context, &remainder, field, peeling.parameter_count));
        const component self = {&peeling, values, field, solutions->points.point, &exponents};
        SGB_TRY(eliminate(context, &self, &remainder));
        solutions->solvable = remainder.consistent;
        if (remainder.consistent) {
            solutions->rank += peeling.size - peeling.parameter_count + (uint32_t)remainder.rank;
            SGB_TRY(take_roots(context, solutions, &self, &remainder));
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

void sgb_binomials_clear(sgb_binomials *solutions)
{
    sgb_integer_clear(&solutions->index);
    sgb_integer_clear(&solutions->count);
    sgb_coset_clear(&solutions->points);
    *solutions = (sgb_binomials){0};
}
