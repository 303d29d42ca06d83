#include "quotient/algebra/orbit.h"

#include "base/memory.h"
#include "linalg/product.h"
#include "quotient/algebra/sieve.h"

/* Candidates are tested this many at a time, at least, so that elimination runs on products. More
 * would waste vectors past the end of the staircase. */
#define BATCH_ROWS 128

typedef struct walk {
    sgb_runtime *runtime;
    sgb_orbit *orbit;
    sgb_sieve sieve;
    sgb_factor *factors; /* room for two monomials */
    uint32_t generators;
} walk;

static void walk_clear(walk *self)
{
    sgb_sieve_clear(&self->sieve);
    sgb_free(self->factors);
}

/* The number in the staircase of a monomial divided by its factor j's variable, or SGB_ABSENT. */
static uint32_t find_divisor(const walk *self, sgb_monomial monomial, size_t j)
{
    const sgb_factor variable = {monomial.factors[j].variable, 1};
    sgb_factor *factors = self->factors + self->generators + 1;
    const size_t count = sgb_monomial_multiply(factors, monomial, (sgb_monomial){&variable, 1}, -1);
    return sgb_monomials_find(&self->orbit->staircase, (sgb_monomial){factors, count});
}

/* Files a candidate, once every smaller monomial has been. */
static sgb_status record(const walk *self, sgb_monomial monomial, sgb_matrix vector,
                         bool independent)
{
    sgb_context *context = self->runtime->context;
    sgb_orbit *orbit = self->orbit;
    uint32_t number = 0;
    if (independent) {
        SGB_TRY(sgb_monomials_insert(context, &orbit->staircase, monomial, &number));
        orbit->parents[number] = monomial.count > 0 ? find_divisor(self, monomial, 0) : SGB_ABSENT;
        sgb_matrix_copy(sgb_matrix_row_range(orbit->vectors, number, 1), vector);
        return SGB_OK;
    }
    for (size_t j = 0; j < monomial.count; j++) {
        if (find_divisor(self, monomial, j) == SGB_ABSENT) {
            return SGB_OK;
        }
    }
    SGB_TRY(sgb_monomials_insert(context, &orbit->corners, monomial, &number));
    SGB_TRY(SGB_GROW(context, &orbit->corner_vectors, &orbit->corner_capacity,
                     orbit->corners.count * vector.columns));
    sgb_row_store(vector.field, orbit->corner_vectors + number * vector.columns,
                  sgb_matrix_at(&vector, 0, 0), vector.columns);
    return SGB_OK;
}

static sgb_status try_monomial(walk *self, sgb_monomial monomial, sgb_matrix vector, bool *kept)
{
    *kept = false;
    SGB_TRY(sgb_sieve_keep(self->runtime, &self->sieve, vector, kept));
    return record(self, monomial, vector, *kept);
}

/* Tries the next few powers of the generator times the last `*width` monomials of the staircase,
 * and sets `*width` to the number that the highest power added. */
static sgb_status try_layers(walk *self, uint32_t generator, sgb_matrix map, size_t *width)
{
    sgb_orbit *orbit = self->orbit;
    const size_t first = orbit->staircase.count - *width;
    const size_t layers = 1 + SGB_MIN(BATCH_ROWS, self->sieve.projection.columns) / *width;
    SGB_SCOPED(sgb_matrix) candidates = {0};
    SGB_TRY(sgb_matrix_init(self->runtime, &candidates, layers * *width, map.columns));
    sgb_matrix previous = sgb_matrix_row_range(orbit->vectors, first, *width);
    for (size_t layer = 0; layer < layers; layer++) {
        const sgb_matrix next = sgb_matrix_row_range(candidates, layer * *width, *width);
        SGB_TRY(sgb_product(self->runtime, next, SGB_SET, previous, map));
        previous = next;
    }
    SGB_SCRATCH bool *independent = NULL;
    SGB_TRY(SGB_NEW(self->runtime->context, &independent, candidates.rows));
    SGB_TRY(sgb_sieve_keep(self->runtime, &self->sieve, candidates, independent));

    const sgb_factor variable = {generator, 1};
    size_t survivors = 0;
    for (size_t power = 1, row = 0; power <= layers; power++) {
        survivors = 0;
        for (size_t i = first; i < first + *width; i++, row++) {
            const size_t count = sgb_monomial_multiply(
                self->factors, sgb_monomials_at(&orbit->staircase, (uint32_t)i),
                (sgb_monomial){&variable, 1}, (int32_t)power);
            SGB_TRY(record(self, (sgb_monomial){self->factors, count},
                           sgb_matrix_row_range(candidates, row, 1), independent[row]));
            survivors += independent[row];
        }
    }
    *width = survivors;
    return SGB_OK;
}

static sgb_status walk_generator(walk *self, const sgb_quotient *quotient, uint32_t generator)
{
    /* A generator that depends on the later ones needs no map: shape position needs only one. */
    const sgb_matrix vector = sgb_matrix_row_range(quotient->coordinates, 1 + (size_t)generator, 1);
    SGB_SCOPED(sgb_matrix) residue = {0};
    SGB_TRY(sgb_matrix_init(self->runtime, &residue, 1, self->sieve.projection.columns));
    SGB_TRY(sgb_product(self->runtime, residue, SGB_SET, vector, self->sieve.projection));
    if (sgb_matrix_is_zero(residue)) {
        const sgb_factor variable = {generator, 1};
        return record(self, (sgb_monomial){&variable, 1}, vector, false);
    }
    SGB_SCOPED(sgb_matrix) map = {0};
    SGB_TRY(sgb_generator_map(self->runtime, &map, quotient, generator));
    for (size_t width = self->orbit->staircase.count; width > 0;) {
        SGB_TRY(try_layers(self, generator, map, &width));
    }
    return SGB_OK;
}

sgb_status sgb_orbit_init(sgb_runtime *runtime, sgb_orbit *orbit, const sgb_quotient *quotient)
{
    const size_t dimension = quotient->dimension;
    *orbit = (sgb_orbit){0};
    SGB_SCOPED(walk) self = {runtime, orbit, .generators = quotient->semigroup->generators.count};
    SGB_TRY(SGB_NEW(runtime->context, &self.factors, 2 * ((size_t)self.generators + 1)));
    SGB_TRY(SGB_NEW(runtime->context, &orbit->parents, dimension));
    SGB_TRY(sgb_matrix_init(runtime, &orbit->vectors, dimension, dimension));
    if (dimension == 0) {
        uint32_t number = 0;
        return sgb_monomials_insert(runtime->context, &orbit->corners, (sgb_monomial){0}, &number);
    }
    SGB_TRY(sgb_sieve_init(runtime, &self.sieve, dimension));
    bool has_one = false;
    SGB_TRY(try_monomial(&self, (sgb_monomial){0},
                         sgb_matrix_row_range(quotient->coordinates, 0, 1), &has_one));
    for (uint32_t g = self.generators; has_one && g-- > 0;) {
        if (sgb_generator_acts(quotient, g)) {
            SGB_TRY(walk_generator(&self, quotient, g));
        }
    }
    orbit->vectors.rows = orbit->staircase.count;
    return SGB_OK;
}

void sgb_orbit_clear(sgb_orbit *orbit)
{
    sgb_monomials_clear(&orbit->staircase);
    sgb_free(orbit->parents);
    sgb_matrix_clear(&orbit->vectors);
    sgb_monomials_clear(&orbit->corners);
    sgb_free(orbit->corner_vectors);
    *orbit = (sgb_orbit){0};
}
