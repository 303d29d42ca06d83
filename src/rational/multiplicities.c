/* Conjugate solutions have the same multiplicity, so each irreducible factor of Q needs one. That
 * is found at a point modulo a prime at which the factor has a root. A multiplicity can only rise
 * modulo a prime, so all are right if they add up to the degree. */
#include "rational/multiplicities.h"

#include <flint/fmpz_poly_factor.h>

#include "poly/factors.h"
#include "rational/lifting/numbers.h"
#include "rational/lifting/primes.h"
#include "solve/multiplicity.h"
#include "system/seed.h"

enum {
    MOST_DRAWS = 4 /* of primes whose multiplicities do not add up; a second is past belief */
};

/* Allocates the roots of an integer polynomial modulo the field's prime. */
static sgb_status find_roots(sgb_context *context, sgb_residue **roots, size_t *count,
                             const sgb_integer_polynomial *f, const sgb_field *field)
{
    SGB_SCOPED(sgb_poly) image = sgb_poly_zero(field);
    for (size_t j = (size_t)f->length; j-- > 0;) {
        sgb_poly_set(&image, j, fmpz_fdiv_ui(&f->coeffs[j], field->prime));
    }
    *count = 0;
    if (sgb_poly_degree(&image) < fmpz_poly_degree(f)) {
        return SGB_OK;
    }
    sgb_poly_make_monic(&image);
    return sgb_poly_roots(context, roots, count, &image);
}

static sgb_residue evaluate(const fmpz *coefficients, slong length, sgb_residue t,
                            const sgb_field *field)
{
    sgb_residue value = 0;
    for (slong j = length; j-- > 0;) {
        value =
            sgb_field_multiply_add(field, fmpz_fdiv_ui(&coefficients[j], field->prime), value, t);
    }
    return value;
}

/* Whether the parametrisation is defined at a root of Q modulo a prime, and then its point. */
static bool find_point(sgb_residue *point, const sgb_rational_parametrization *parametrization,
                       sgb_residue root, const sgb_field *field)
{
    SGB_SCOPED(sgb_integer_polynomial) derivative = {0};
    fmpz_poly_derivative(&derivative, &parametrization->eliminant);
    const sgb_residue slope = evaluate(derivative.coeffs, derivative.length, root, field);
    for (uint32_t v = 0; v < parametrization->variables; v++) {
        const fmpq_poly_struct *numerator = &parametrization->numerators[v];
        const sgb_residue below =
            sgb_field_multiply(field, slope, fmpz_fdiv_ui(numerator->den, field->prime));
        if (below == 0) {
            return false;
        }
        point[v] = sgb_field_multiply(field, sgb_field_invert(field, below),
                                      evaluate(numerator->coeffs, numerator->length, root, field));
    }
    return true;
}

typedef struct counter {
    sgb_runtime *runtime;
    sgb_rational_answer *answer;
    const sgb_system *system;
    const sgb_options *options;
    sgb_primes primes;
    fmpz_poly_factor_struct factors; /* of Q; each exponent is a multiplicity, or 0 if unknown */
    slong unknown;
} counter;

static void counter_clear(counter *self)
{
    fmpz_poly_factor_clear(&self->factors);
}

/* Settles the factors that have a root modulo the next prime. */
static sgb_status try_prime(counter *self)
{
    sgb_runtime *runtime = self->runtime;
    const sgb_field *field = &runtime->field;
    uint32_t prime = 0;
    SGB_TRY(sgb_next_prime(runtime->context, &self->primes, &prime));
    sgb_field_init(&runtime->field, prime, 0, field->isa);
    SGB_SCOPED(sgb_system) image = {0};
    SGB_SCRATCH sgb_residue *point = NULL;
    bool is_faithful = false;
    SGB_TRY(sgb_system_image(runtime->context, &image, self->system, field, &is_faithful));
    SGB_TRY(SGB_NEW(runtime->context, &point, self->system->variables));
    for (slong i = 0; i < self->factors.num && is_faithful; i++) {
        SGB_SCRATCH sgb_residue *roots = NULL;
        size_t count = 0, multiplicity = 0;
        if (self->factors.exp[i] == 0) {
            SGB_TRY(find_roots(runtime->context, &roots, &count, &self->factors.p[i], field));
        }
        if (count > 0 && find_point(point, &self->answer->parametrization, roots[0], field)) {
            SGB_TRY(sgb_find_multiplicity(runtime, &multiplicity, &self->answer->summary.certified,
                                          &image, point, self->options));
            self->factors.exp[i] = (slong)multiplicity;
            self->unknown--;
        }
        SGB_TRY(sgb_poll(runtime->context));
    }
    return SGB_OK;
}

static sgb_status count_by_primes(counter *self)
{
    fmpz_poly_factor_struct *factors = &self->factors;
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        self->unknown = factors->num;
        for (slong i = 0; i < factors->num; i++) {
            factors->exp[i] = 0;
        }
        while (self->unknown > 0) {
            SGB_TRY(try_prime(self));
        }
        size_t sum = 0;
        for (slong i = 0; i < factors->num; i++) {
            sum += (size_t)(factors->exp[i] * fmpz_poly_degree(&factors->p[i]));
        }
        if (sum == self->answer->summary.degree) {
            return SGB_OK;
        }
    }
    return sgb_fail(self->runtime->context, SGB_FAILED,
                    "the multiplicities do not add up to the degree");
}

sgb_status sgb_find_layers(sgb_runtime *runtime, sgb_rational_answer *answer,
                           const sgb_system *system, const sgb_options *options)
{
    sgb_context *context = runtime->context;
    const sgb_rational_parametrization *parametrization = &answer->parametrization;
    const size_t degree = answer->summary.degree;
    if (degree == parametrization->degree) {
        return sgb_root_layers_add(context, &answer->layers, &parametrization->eliminant, 1);
    }
    SGB_SCOPED(counter) self = {runtime, answer, system, options,
                                .primes.seed = sgb_system_seed(system, 1)};
    fmpz_poly_factor_init(&self.factors);
    fmpz_poly_factor(&self.factors, &parametrization->eliminant);
    if (self.factors.num == 1) {
        self.factors.exp[0] = (slong)(degree / parametrization->degree);
    } else {
        SGB_TRY(count_by_primes(&self));
    }
    for (slong i = 0; i < self.factors.num; i++) {
        SGB_TRY(sgb_root_layers_add(context, &answer->layers, &self.factors.p[i],
                                    (size_t)self.factors.exp[i]));
    }
    return SGB_OK;
}
