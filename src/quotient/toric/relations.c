#include "quotient/toric/relations.h"

#include <string.h>

#include "base/memory.h"
#include "quotient/toric/toric.h"

/* Sparse elimination over the integers. A row is a monomial in the input's variables, followed by
 * the Laurent word that gives it, in which generator g is variable `variables` + g.
 * Unlike the dense, short basis of sgb_lattice_relations, it takes thousands of generators. */
typedef struct lattice {
    sgb_context *context;
    uint32_t variables;
    sgb_monomials rows;  /* all that ever were pivots */
    uint32_t *pivots;    /* per variable: the number of the row that it leads, or SGB_ABSENT */
    sgb_factor *current; /* the row being reduced */
    sgb_factor *next;
    size_t length;
} lattice;

static void lattice_clear(lattice *self)
{
    sgb_monomials_clear(&self->rows);
    sgb_free(self->pivots);
    sgb_free(self->current);
    sgb_free(self->next);
}

/* Reduces the current row by Euclid's algorithm, until it is a pivot, and then has length 0, or is
 * a relation. The length is SIZE_MAX if an exponent overflows. */
static sgb_status reduce(lattice *self)
{
    while (self->length != 0 && self->length != SIZE_MAX &&
           self->current[0].variable < self->variables) {
        const sgb_monomial row = {self->current, self->length};
        uint32_t *slot = &self->pivots[row.factors[0].variable];
        const sgb_monomial pivot =
            *slot < self->rows.count ? sgb_monomials_at(&self->rows, *slot) : (sgb_monomial){0};
        const int32_t quotient =
            pivot.count > 0 ? row.factors[0].exponent / pivot.factors[0].exponent : 0;
        self->length = sgb_monomial_multiply(self->next, quotient != 0 ? row : (sgb_monomial){0},
                                             pivot, quotient != 0 ? -quotient : 1);
        if (quotient == 0) { /* the row and the pivot have changed places */
            SGB_TRY(sgb_monomials_insert(self->context, &self->rows, row, slot));
        }
        sgb_factor *spare = self->current;
        self->current = self->next;
        self->next = spare;
    }
    return sgb_poll(self->context);
}

/* Appends the numerator of the current row less its denominator. */
static sgb_status append_binomial(const lattice *self, sgb_system *relations)
{
    for (int32_t sign = 1; sign >= -1; sign -= 2) {
        size_t count = 0;
        for (size_t j = 0; j < self->length; j++) {
            const sgb_factor factor = self->current[j];
            if (sign * factor.exponent > 0) {
                self->next[count++] =
                    (sgb_factor){factor.variable - self->variables, sign * factor.exponent};
            }
        }
        SGB_TRY(sgb_system_add_term(self->context, relations, (sgb_monomial){self->next, count},
                                    sign > 0 ? 1 : sgb_field_minus_one(&relations->field)));
    }
    return sgb_system_end_polynomial(self->context, relations);
}

static sgb_status append_lattice_basis(sgb_context *context, sgb_system *relations,
                                       const sgb_semigroup *semigroup, bool *overflow)
{
    const uint32_t variables = semigroup->variables;
    const size_t room = (size_t)variables + semigroup->generators.count;
    SGB_SCOPED(lattice) self = {context, .variables = variables};
    SGB_TRY(SGB_NEW(context, &self.pivots, variables));
    SGB_TRY(SGB_NEW(context, &self.current, room));
    SGB_TRY(SGB_NEW(context, &self.next, room));
    for (uint32_t v = 0; v < variables; v++) {
        self.pivots[v] = SGB_ABSENT;
    }
    for (uint32_t g = 0; g < semigroup->generators.count && !*overflow; g++) {
        const sgb_monomial generator = sgb_monomials_at(&semigroup->generators, g);
        memcpy(self.current, generator.factors, generator.count * sizeof *self.current);
        self.current[generator.count] = (sgb_factor){variables + g, 1};
        self.length = generator.count + 1;
        SGB_TRY(reduce(&self));
        *overflow = self.length == SIZE_MAX;
        if (self.length > 0 && !*overflow) {
            SGB_TRY(append_binomial(&self, relations));
        }
    }
    return SGB_OK;
}

sgb_status sgb_torus_relations(sgb_runtime *runtime, sgb_system *relations,
                               const sgb_semigroup *semigroup, const sgb_system *system)
{
    sgb_context *context = runtime->context;
    bool overflow = false;
    SGB_TRY(sgb_system_init(context, relations, &system->field, semigroup->generators.count, NULL));
    SGB_TRY(append_lattice_basis(context, relations, semigroup, &overflow));
    if (overflow) {
        sgb_system_clear(relations);
        SGB_TRY(sgb_toric_ideal(runtime, relations, semigroup, &system->field));
    }
    return sgb_append_in_generators(context, relations, semigroup, system);
}

void sgb_combine_terms(sgb_matrix row, sgb_polynomial polynomial, sgb_matrix values)
{
    for (size_t j = 0; j < polynomial.count; j++) {
        const sgb_term term = polynomial.terms[j];
        sgb_matrix_add_multiple(row, sgb_matrix_row_range(values, term.monomial, 1),
                                term.coefficient);
    }
}
