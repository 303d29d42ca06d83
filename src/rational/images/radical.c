#include "rational/images/radical.h"

#include <string.h>

#include "base/memory.h"
#include "quotient/algebra/exact.h"
#include "quotient/algebra/orbit.h"
#include "rational/images/form.h"
#include "rational/images/poles.h"
#include "solve/certify/spectrum.h"

enum {
    /* The primes are large, so a random form generates whatever can be generated. */
    FORM_ATTEMPTS = 2,
    /* But it fails to separate D points with a probability of up to D^2 / 2p. */
    SEPARATING_ATTEMPTS = 16,
    /* In a smaller algebra a failed search for a shape takes only milliseconds. */
    LEAST_TESTED_DIMENSION = 384,
};

sgb_status sgb_radical_init(sgb_runtime *runtime, sgb_radical *radical, const sgb_semigroup *ring,
                            const sgb_system *input, bool torus)
{
    *radical =
        (sgb_radical){runtime, ring, input, torus ? &radical->cleared : input, .torus = torus};
    return torus ? sgb_clear_denominators(runtime->context, &radical->cleared, input) : SGB_OK;
}

void sgb_radical_clear(sgb_radical *radical)
{
    sgb_system_clear(&radical->cleared);
    sgb_shape_clear(&radical->shape);
}

/* A shape whose form and coordinates are zero, and whose eliminant is 1. */
static sgb_status start_shape(sgb_runtime *runtime, sgb_shape *shape,
                              const sgb_semigroup *semigroup)
{
    const uint32_t generators = semigroup->generators.count;
    SGB_TRY(sgb_shape_init(runtime, shape, generators));
    SGB_TRY(SGB_NEW(runtime->context, &shape->coordinates, generators));
    for (uint32_t g = 0; g < generators; g++) {
        shape->coordinates[g] = sgb_poly_zero(&runtime->field);
    }
    sgb_poly_set_constant(&shape->eliminant, 1);
    shape->semigroup = semigroup;
    return SGB_OK;
}

/* A relaxation of dimension at most 1 may have no maps. */
static sgb_status shape_of_point(sgb_runtime *runtime, sgb_shape *shape,
                                 const sgb_quotient *relaxation)
{
    const sgb_field *field = &runtime->field;
    const sgb_matrix *values = &relaxation->coordinates;
    SGB_TRY(start_shape(runtime, shape, relaxation->semigroup));
    if (relaxation->dimension == 0 || sgb_matrix_get(values, 0, 0) == 0) {
        return SGB_OK;
    }
    const sgb_residue scale = sgb_field_invert(field, sgb_matrix_get(values, 0, 0));
    sgb_poly_shift(&shape->eliminant, 1);
    for (uint32_t g = 0; g < shape->generators; g++) {
        sgb_poly_set(&shape->coordinates[g], 0,
                     sgb_field_multiply(field, sgb_matrix_get(values, 1 + g, 0), scale));
    }
    return SGB_OK;
}

static sgb_status find_shape(const sgb_radical *self, sgb_shape *shape,
                             const sgb_quotient *relaxation, uint32_t attempts)
{
    if (relaxation->dimension <= 1) {
        return shape_of_point(self->runtime, shape, relaxation);
    }
    bool form_acts = self->form != NULL && relaxation->semigroup->is_polynomial_ring;
    for (uint32_t v = 0; form_acts && v < self->ring->variables; v++) {
        form_acts = self->form[v] == 0 || sgb_generator_acts(relaxation, v);
    }
    SGB_SCRATCH sgb_residue *form = NULL;
    sgb_quotient view = *relaxation;
    if (form_acts) {
        SGB_TRY(sgb_form_residues(self->runtime, &form, self->form, self->ring->variables));
        view.cheap_form = form;
    }
    return sgb_shape_find(self->runtime, shape, &view, attempts);
}

/* Two generators, or SGB_ABSENT for 1. */
typedef struct ratio {
    uint32_t above, below;
} ratio;

static sgb_status find_ratio(sgb_context *context, const sgb_monomials *generators,
                             uint32_t variable, ratio *result, bool *found)
{
    const sgb_factor factor = {variable, 1};
    const sgb_monomial own = {&factor, 1};
    *result = (ratio){sgb_monomials_find(generators, own), SGB_ABSENT};
    *found = result->above != SGB_ABSENT;
    for (uint32_t g = 0; g < generators->count && !*found; g++) {
        const sgb_monomial below = sgb_monomials_at(generators, g);
        SGB_SCRATCH sgb_factor *factors = NULL;
        SGB_TRY(SGB_NEW(context, &factors, below.count + 1));
        const sgb_monomial above = {factors, sgb_monomial_multiply(factors, below, own, 1)};
        if (above.count != SIZE_MAX) {
            *result = (ratio){sgb_monomials_find(generators, above), g};
            *found = above.count == 0 || result->above != SGB_ABSENT;
        }
    }
    return sgb_poll(context);
}

sgb_status sgb_variables_are_ratios(sgb_context *context, const sgb_semigroup *semigroup,
                                    bool *are_ratios)
{
    *are_ratios = true;
    for (uint32_t v = 0; v < semigroup->variables && *are_ratios; v++) {
        ratio unused;
        SGB_TRY(find_ratio(context, &semigroup->generators, v, &unused, are_ratios));
    }
    return SGB_OK;
}

/* Initialises `variables` to the same algebra, less the components where a generator that a
 * variable is divided by vanishes, with the variables as its generators. Its form means nothing. */
static sgb_status express_variables(const sgb_radical *self, sgb_shape *variables, sgb_shape *shape)
{
    sgb_context *context = self->runtime->context;
    SGB_SCRATCH ratio *ratios = NULL;
    SGB_TRY(start_shape(self->runtime, variables, self->ring));
    SGB_TRY(SGB_NEW(context, &ratios, variables->generators));
    sgb_poly *modulus = &variables->eliminant;
    sgb_poly_copy(modulus, &shape->eliminant);
    for (uint32_t v = 0; v < variables->generators; v++) {
        bool found = false;
        SGB_TRY(find_ratio(context, &shape->semigroup->generators, v, &ratios[v], &found));
        if (ratios[v].below != SGB_ABSENT) {
            sgb_poly_saturate(modulus, &shape->coordinates[ratios[v].below]);
        }
    }
    for (uint32_t v = 0; v < variables->generators && sgb_poly_degree(modulus) > 0; v++) {
        sgb_poly *value = &variables->coordinates[v];
        sgb_poly_set_constant(value, 1);
        if (ratios[v].below != SGB_ABSENT) {
            sgb_poly_remainder(value, &shape->coordinates[ratios[v].below], modulus);
            SGB_SCOPED(sgb_poly) one = sgb_poly_zero(value->field);
            sgb_poly_gcd(&one, value, modulus, value);
        }
        if (ratios[v].above != SGB_ABSENT) {
            sgb_poly_multiply(value, value, &shape->coordinates[ratios[v].above]);
            sgb_poly_remainder(value, value, modulus);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status take_shape(sgb_radical *self, sgb_shape *shape)
{
    const bool is_trusted = sgb_shape_degree(shape) == self->trusted_degree;
    if (!is_trusted && sgb_shape_degree(shape) > 0) {
        bool units = false;
        SGB_TRY(sgb_shape_impose(self->runtime, shape, self->system));
        if (self->torus) {
            SGB_TRY(sgb_shape_invert(self->runtime, shape, true, &units));
        }
    }
    self->degree = sgb_shape_degree(shape);
    if (self->degree > 1 && !(is_trusted && self->is_trusted_radical)) {
        sgb_shape_make_radical(shape);
    }
    self->shape = *shape;
    self->shape.semigroup = self->ring;
    *shape = (sgb_shape){0};
    return SGB_OK;
}

static bool is_whole_quotient(const sgb_radical *self, const sgb_quotient *relaxation)
{
    return relaxation->dimension == self->trusted_degree && relaxation->acts == NULL;
}

/* Where no form generates the relaxation, one may still generate its radical. */
static sgb_status take_algebra(sgb_radical *self, const sgb_quotient *relaxation, bool *accepted)
{
    if (is_whole_quotient(self, relaxation)) {
        self->is_shapeless = true;
        self->degree = relaxation->dimension;
        SGB_TRY(sgb_shape_from_poles(self->runtime, &self->shape, relaxation, self->system));
        *accepted = self->shape.semigroup != NULL;
        if (*accepted) {
            self->shape.semigroup = self->ring;
            return SGB_OK;
        }
    }
    SGB_SCOPED(sgb_algebra) algebra = {0};
    sgb_quotient view = *relaxation;
    view.exact = is_whole_quotient(self, relaxation);
    SGB_TRY(sgb_algebra_init(self->runtime, &algebra, accepted, &view));
    if (!*accepted) {
        return SGB_OK;
    }
    if (algebra.dimension != self->trusted_degree) {
        bool complete = false;
        SGB_TRY(sgb_algebra_cut(self->runtime, &algebra, self->system, self->torus, &complete));
    }
    self->degree = algebra.dimension;
    if (self->degree > 1) {
        SGB_TRY(sgb_algebra_make_radical(self->runtime, &algebra));
    }
    view = sgb_algebra_view(&algebra);
    sgb_shape_clear(&self->shape);
    SGB_TRY(find_shape(self, &self->shape, &view, SEPARATING_ATTEMPTS));
    *accepted = self->shape.semigroup != NULL;
    self->shape.semigroup = self->ring;
    return SGB_OK;
}

sgb_status sgb_find_radical(sgb_radical *self, const sgb_quotient *relaxation, bool *accepted)
{
    const bool in_ring = relaxation->semigroup->is_polynomial_ring;
    SGB_SCOPED(sgb_shape) shape = {0};
    sgb_enter_phase(self->runtime->context, SGB_PHASE_CERTIFY);
    sgb_shape_clear(&self->shape);
    const bool has_poles = in_ring && is_whole_quotient(self, relaxation);
    const bool is_first = self->form == NULL;
    if (has_poles && is_first && relaxation->dimension >= LEAST_TESTED_DIMENSION) {
        SGB_TRY(sgb_test_for_fat(self->runtime, &self->is_shapeless, relaxation));
    }
    if (!has_poles || !self->is_shapeless) {
        SGB_TRY(find_shape(self, &shape, relaxation, FORM_ATTEMPTS));
    }
    *accepted = shape.semigroup != NULL;
    if (in_ring) {
        return *accepted ? take_shape(self, &shape) : take_algebra(self, relaxation, accepted);
    }
    if (!*accepted) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_shape) variables = {0};
    SGB_SCOPED(sgb_quotient) quotient = {0};
    SGB_TRY(express_variables(self, &variables, &shape));
    SGB_TRY(sgb_shape_as_quotient(self->runtime, &quotient, &variables));
    return sgb_find_radical(self, &quotient, accepted);
}

sgb_status sgb_radical_of_answer(sgb_radical *radical, const sgb_answer *answer)
{
    const sgb_parametrization *known = &answer->parametrization;
    sgb_shape *shape = &radical->shape;
    sgb_shape_clear(shape);
    SGB_TRY(start_shape(radical->runtime, shape, radical->ring));
    memcpy(shape->form, known->form, shape->generators * sizeof *shape->form);
    for (size_t j = 0; j <= known->degree; j++) {
        sgb_poly_set(&shape->eliminant, j, known->eliminant[j]);
    }
    for (size_t i = 0; i < shape->generators * known->degree; i++) {
        sgb_poly_set(&shape->coordinates[i / known->degree], (i % known->degree),
                     known->coordinates[i]);
    }
    radical->degree = answer->degree;
    return SGB_OK;
}
