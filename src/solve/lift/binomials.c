#include "solve/lift/binomials.h"

#include <flint/fmpz_vec.h>

#include "solve/lift/diagonal.h"
#include "solve/lift/peeling.h"

/* Member i of the component is its coordinate of `point` times the parameters to the powers in row
 * i of `exponents`. One more row is scratch space. */
typedef struct component {
    const sgb_peeling *peeling;
    const sgb_residue *values;
    uint32_t prime;
    sgb_residue *point;
    sgb_integer_matrix *exponents;
} component;

static fmpz *row_of(const component *self, uint32_t position)
{
    return self->exponents->c > 0 ? fmpz_mat_entry(self->exponents, position, 0) : NULL;
}

/* Rewrites an equation as variable^sign * parameters^row = the value returned, where `variable`
 * is the one that it defines, or SGB_ABSENT. */
static uint32_t substitute(const component *self, uint32_t equation, uint32_t variable, fmpz *row,
                           int32_t *sign)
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
        constant = sgb_residue_multiply(
            constant, sgb_residue_power(self->point[factor.variable], factor.exponent, self->prime),
            self->prime);
    }
    return sgb_residue_multiply(self->values[equation], sgb_residue_invert(constant, self->prime),
                                self->prime);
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
        self->point[variable] = sgb_residue_power(value, sign, self->prime);
        _fmpz_vec_scalar_mul_si(row, row, self->exponents->c, -sign);
    }
    fmpz *row = row_of(self, peeling->size);
    for (uint32_t i = 0; i < peeling->equation_count && remainder->consistent; i++) {
        const sgb_residue value = substitute(self, peeling->equations[i], SGB_ABSENT, row, &sign);
        SGB_TRY(sgb_diagonal_add(context, remainder, row, value));
    }
    return sgb_diagonal_finish(context, remainder, self->exponents);
}

/* The number of solutions of z^degree = value in GF(p), and one of them if there are any. */
static uint32_t take_root(sgb_logarithms *table, sgb_residue *root, const fmpz *degree,
                          sgb_residue value, uint32_t prime)
{
    const ulong order = prime - 1;
    const ulong exponent = fmpz_fdiv_ui(degree, order);
    const ulong count = n_gcd(order, exponent);
    const ulong period = order / count;
    const ulong inverse = period > 1 ? n_invmod(exponent / count, period) : 0;
    if (count == 1) {
        *root = sgb_residue_power(value, (int64_t)inverse, prime);
        return 1;
    }
    const ulong power = sgb_logarithm(table, value, prime);
    *root = sgb_residue_power(table->primitive, (int64_t)(power / count * inverse % period), prime);
    return power % count == 0 ? (uint32_t)count : 0;
}

/* Solves the diagonal equations. The parameters that they leave free are 1. */
static sgb_status take_roots(sgb_context *context, sgb_binomials *solutions, const component *self,
                             const sgb_diagonal *remainder, sgb_logarithms *table)
{
    const uint32_t size = self->peeling->size;
    const uint32_t order = self->prime - 1;
    SGB_SCRATCH uint32_t *symmetries = NULL;
    SGB_TRY(SGB_NEW(context, &symmetries, (size_t)remainder->rank * size));
    size_t symmetry_count = 0;
    for (slong k = 0; k < remainder->rank; k++) {
        const fmpz *degree = fmpz_mat_entry(&remainder->exponents, k, k);
        sgb_residue root = 1;
        const uint32_t count = take_root(table, &root, degree, remainder->values[k], self->prime);
        fmpz_mul(&solutions->index, &solutions->index, degree);
        fmpz_mul_ui(&solutions->count, &solutions->count, count);
        for (uint32_t i = 0; i < size && count > 0; i++) {
            const ulong exponent = fmpz_fdiv_ui(fmpz_mat_entry(self->exponents, i, k), order);
            uint32_t *coordinate = &self->point[self->peeling->members[i]];
            *coordinate = sgb_residue_multiply(
                *coordinate, sgb_residue_power(root, (int64_t)exponent, self->prime), self->prime);
            symmetries[symmetry_count * size + i] = (uint32_t)(exponent % count) * (order / count);
        }
        symmetry_count += count > 1;
    }
    return sgb_coset_extend(context, &solutions->points, self->peeling->members, size, symmetries,
                            symmetry_count, table->primitive);
}

sgb_status sgb_binomials_solve(sgb_context *context, sgb_binomials *solutions, uint32_t prime,
                               uint32_t variables, const sgb_monomials *monomials,
                               const sgb_residue *values)
{
    *solutions = (sgb_binomials){.solvable = true, .index = 1, .count = 1};
    SGB_TRY(sgb_coset_init(context, &solutions->points, prime, variables));
    SGB_SCOPED(sgb_logarithms) table = {0};
    SGB_SCOPED(sgb_peeling) peeling = {0};
    SGB_TRY(sgb_peeling_init(context, &peeling, variables, monomials, values));
    while (solutions->solvable && sgb_peeling_next(&peeling)) {
        SGB_SCOPED(sgb_integer_matrix) exponents = {0};
        SGB_SCOPED(sgb_diagonal) remainder = {0};
        SGB_TRY(sgb_integer_matrix_init(context, &exponents, (slong)peeling.size + 1,
                                        peeling.parameter_count));
        SGB_TRY(sgb_diagonal_init(context, &remainder, prime, peeling.parameter_count));
        const component self = {&peeling, values, prime, solutions->points.point, &exponents};
        SGB_TRY(eliminate(context, &self, &remainder));
        solutions->solvable = remainder.consistent;
        if (remainder.consistent) {
            solutions->rank += peeling.size - peeling.parameter_count + (uint32_t)remainder.rank;
            SGB_TRY(take_roots(context, solutions, &self, &remainder, &table));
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
