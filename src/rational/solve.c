#include "rational/solve.h"

#include <stdio.h>
#include <string.h>

#include "rational/complex/points.h"
#include "rational/images/images.h"
#include "rational/lifting/lifting.h"
#include "rational/lifting/numbers.h"
#include "rational/multiplicities.h"
#include "rational/proof/bound.h"
#include "rational/proof/exact.h"
#include "rational/proof/substitute.h"
#include "rational/real/points.h"
#include "rational/univariate.h"
#include "runtime/scheduler.h"
#include "system/seed.h"

/* Substitution may take a share of the work so far, and so much more. It gets the larger amounts
 * where it completes a proof. */
static const double PROOF_SHARE = 4, PROOF_FLOOR = 5e9;
static const double CHECK_SHARE = 0.1, CHECK_FLOOR = 1e8;

/* The same for the mixed volume. */
static const double VOLUME_SHARE = 0.1, VOLUME_FLOOR = 1e8;

enum {
    /* A second draw of unlucky primes is already past belief. This only keeps a fault from looping.
     */
    MOST_DRAWS = 4
};

typedef struct solver {
    sgb_runtime *runtime;
    sgb_rational_answer *answer;
    const sgb_options *options;
    const sgb_question *question;
    uint32_t inverses;        /* the last variables, which the answer leaves out */
    const sgb_system *system; /* in the torus, without its denominators */
    sgb_system cleared;
    sgb_imager imager;
} solver;

static void solver_clear(solver *self)
{
    sgb_imager_clear(&self->imager);
    sgb_system_clear(&self->cleared);
}

typedef struct reading {
    sgb_rational_parametrization *parametrization;
    const sgb_lifted *lifted;
    const fmpz *denominator;
} reading;

static sgb_status read_numerator(void *argument, size_t variable, sgb_worker *worker)
{
    (void)worker;
    const reading *self = argument;
    const size_t degree = self->parametrization->degree;
    fmpq_poly_struct *numerator = &self->parametrization->numerators[variable];
    fmpq_poly_fit_length(numerator, (slong)degree);
    _fmpz_vec_set(numerator->coeffs, self->lifted->numerators + (variable + 1) * degree,
                  (slong)degree);
    _fmpq_poly_set_length(numerator, (slong)degree);
    fmpz_set(numerator->den, self->denominator);
    fmpq_poly_canonicalise(numerator);
    return SGB_OK;
}

/* The values are those of the monic Q and its numerators. The primitive Q is a multiple of that. */
static sgb_status read_parametrization(sgb_runtime *runtime,
                                       sgb_rational_parametrization *parametrization,
                                       const sgb_lifted *lifted, const sgb_imager *imager)
{
    sgb_context *context = runtime->context;
    const uint32_t variables = imager->system->variables;
    const slong degree = lifted->outline[SGB_OUTLINE_DISTINCT];
    sgb_rational_parametrization_clear(parametrization);
    SGB_TRY(sgb_digits_charge(context, &parametrization->digits, 0, lifted->digits.bytes));
    SGB_TRY(SGB_NEW(context, &parametrization->form, variables));
    SGB_TRY(SGB_NEW(context, &parametrization->numerators, variables));
    memcpy(parametrization->form, imager->form, variables * sizeof *imager->form);
    parametrization->degree = (size_t)degree;

    sgb_integer_polynomial *eliminant = &parametrization->eliminant;
    SGB_SCOPED(sgb_integer) content = 0;
    fmpz_poly_set_coeff_fmpz(eliminant, degree, &lifted->denominator);
    _fmpz_vec_set(eliminant->coeffs, lifted->numerators, degree);
    fmpz_poly_content(&content, eliminant);
    fmpz_poly_scalar_divexact_fmpz(eliminant, eliminant, &content);
    for (; parametrization->variables < variables; parametrization->variables++) {
        fmpq_poly_init(&parametrization->numerators[parametrization->variables]);
    }
    return sgb_parallel_for(runtime, "numerators", variables,
                            SGB_LIMB_WORK * (double)lifted->digits.bytes, read_numerator,
                            &(reading){parametrization, lifted, &content});
}

/* Modulo the checking primes the points are simple, so they are isolated over Q too. */
static sgb_status prove_parametrization(solver *self, bool *holds)
{
    sgb_runtime *runtime = self->runtime;
    sgb_rational_answer *answer = self->answer;
    const sgb_rational_parametrization *parametrization = &answer->parametrization;
    const double work = sgb_work_done(runtime);
    bool is_complete = false;
    if (parametrization->degree == answer->summary.degree) {
        SGB_TRY(sgb_count_meets_bound(
            runtime->context, self->system, answer->summary.ring == SGB_RING_TORUS,
            answer->summary.degree, VOLUME_FLOOR + VOLUME_SHARE * work, &is_complete));
    }
    const double allowed =
        is_complete ? PROOF_FLOOR + PROOF_SHARE * work : CHECK_FLOOR + CHECK_SHARE * work;
    const double cost = sgb_substitution_cost(self->system, parametrization);
    const bool substitutes = self->options->exact || cost <= allowed;
    sgb_note(runtime->context, "exact substitution %s: it costs %.2g, after work of %.2g",
             substitutes ? "follows" : "is left out", cost, work);
    answer->summary.certified = is_complete && substitutes;
    return substitutes ? sgb_parametrization_solves(runtime, self->system, parametrization, holds)
                       : SGB_OK;
}

/* An sgb_lifting's `check`. It fills the answer, except for its real points. */
static sgb_status take_lifted(void *state, const sgb_lifted *lifted, bool *holds)
{
    solver *self = state;
    sgb_rational_answer *answer = self->answer;
    const sgb_ring ring = answer->summary.ring;
    sgb_rational_answer_clear(answer);
    answer->summary = (sgb_answer){
        .verdict = (sgb_verdict)lifted->outline[SGB_OUTLINE_VERDICT],
        .algorithm = self->imager.algorithm,
        .ring = ring,
        .has_degree = lifted->outline[SGB_OUTLINE_VERDICT] != SGB_INFINITELY_MANY,
        .degree = lifted->outline[SGB_OUTLINE_DEGREE],
        .dimension = (int32_t)lifted->outline[SGB_OUTLINE_DIMENSION] - 1,
    };
    if (answer->summary.verdict != SGB_FINITELY_MANY) {
        return SGB_OK;
    }
    sgb_enter_phase(self->runtime->context, SGB_PHASE_CERTIFY);
    SGB_TRY(read_parametrization(self->runtime, &answer->parametrization, lifted, &self->imager));
    return prove_parametrization(self, holds);
}

static sgb_status solve_image(void *state, sgb_runtime *runtime, sgb_image *image)
{
    return sgb_solve_image(&((solver *)state)->imager, runtime, image);
}

static sgb_status solve_by_lifting(solver *self, const sgb_system *system, sgb_primes primes)
{
    SGB_TRY(sgb_imager_init(self->runtime->context, &self->imager, system, self->options,
                            self->inverses));
    self->imager.inherited = self->question->method;
    const sgb_lifting lifting = {
        self,         solve_image,       take_lifted, primes.seed, &self->imager.expected_bits,
        primes.given, primes.given_count};
    SGB_SCOPED(sgb_lifted) lifted = {0};
    SGB_TRY(sgb_lift_images(self->runtime, &lifted, &lifting));
    sgb_imager_clear(&self->imager);
    return SGB_OK;
}

/* Whether the status needs no arithmetic: there is no polynomial, or one is a constant. */
static bool is_evident(const sgb_system *system)
{
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        if (f.count == 1 && sgb_monomials_at(&system->monomials, f.terms[0].monomial).count == 0) {
            return true;
        }
    }
    return system->count == 0;
}

/* Fills the answer, except for its real points. A proof may refute what the primes gave. */
static sgb_status find_parametrization(solver *self, const sgb_system *system, sgb_primes primes)
{
    sgb_context *context = self->runtime->context;
    sgb_rational_answer *answer = self->answer;
    if (system->variables == 1 && system->count > 0) {
        return sgb_solve_univariate(context, answer, self->system);
    }
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        SGB_TRY(solve_by_lifting(self, system, primes));
        answer->summary.certified |= is_evident(self->system);
        if (self->options->exact && !answer->summary.certified) {
            SGB_TRY(sgb_prove_by_basis(self->runtime, answer, self->system, self->options));
        }
        if (answer->summary.certified || !self->options->exact) {
            return SGB_OK;
        }
        sgb_note(context, "the proof refutes the answer: drawing other primes");
        primes = (sgb_primes){.seed = sgb_system_seed(system, primes.seed)};
    }
    return sgb_fail(context, SGB_LIMIT,
                    "the answer is not proved: the primes of %d draws were all unlucky",
                    MOST_DRAWS);
}

static void drop_inverses(sgb_rational_parametrization *parametrization, uint32_t inverses)
{
    for (; inverses > 0; inverses--) {
        fmpq_poly_clear(&parametrization->numerators[--parametrization->variables]);
    }
}

/* The complex points ignore the conditions on signs, and so may need the real ones again. */
static sgb_status find_points(solver *self)
{
    sgb_runtime *runtime = self->runtime;
    sgb_rational_answer *answer = self->answer;
    const sgb_question *question = self->question;
    sgb_point_request request = {&answer->parametrization, self->options->precision,
                                 .most = self->options->max_solutions};
    if (request.precision == 0) {
        request.precision = SGB_DEFAULT_PRECISION;
    }
    if (question->multiplicities) {
        if (answer->layers.count == 0) {
            SGB_TRY(sgb_find_layers(runtime, answer, self->system, self->options));
        }
        request.layers = &answer->layers;
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_ISOLATE);
    SGB_TRY(sgb_find_real_points(runtime, &answer->real, &request, question->conditions));
    drop_inverses(&answer->parametrization, self->inverses);
    if (!question->complex_points) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_boxes) of_any_sign = {0};
    const sgb_boxes *real = &answer->real;
    if (question->conditions != NULL && sgb_conditions_have_signs(question->conditions)) {
        SGB_TRY(sgb_find_real_points(runtime, &of_any_sign, &request, NULL));
        real = &of_any_sign;
    }
    answer->all_real = real->count;
    return sgb_find_complex_points(runtime, &answer->complex_points, real, &request);
}

sgb_status sgb_solve_from_primes(sgb_runtime *runtime, sgb_rational_answer *answer,
                                 const sgb_system *system, const sgb_options *options,
                                 const sgb_question *question, sgb_primes primes)
{
    sgb_context *context = runtime->context;
    sgb_answer *summary = &answer->summary;
    const bool torus = options->embedding.torus || sgb_system_is_laurent(system);
    *answer = (sgb_rational_answer){.summary.ring = torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL};
    SGB_SCOPED(solver) self = {runtime, answer, options, question, .system = system};
    if (question->conditions != NULL) {
        self.inverses = question->conditions->inverses;
    }
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    if (torus) {
        SGB_TRY(sgb_clear_denominators(context, &self.cleared, system));
        self.system = &self.cleared;
    }
    SGB_TRY(find_parametrization(&self, system, primes));
    if (summary->verdict == SGB_FINITELY_MANY) {
        SGB_TRY(find_points(&self));
    }
    if (summary->verdict != SGB_INFINITELY_MANY) {
        const size_t room = sizeof "18446744073709551615";
        SGB_TRY(SGB_NEW(context, &summary->count, room));
        snprintf(summary->count, room, "%zu", answer->real.count);
    }
    sgb_enter_phase(context, SGB_PHASE_NONE);
    return SGB_OK;
}

sgb_status sgb_solve_over_rationals(sgb_runtime *runtime, sgb_rational_answer *answer,
                                    const sgb_system *system, const sgb_options *options,
                                    const sgb_question *question)
{
    return sgb_solve_from_primes(runtime, answer, system, options, question,
                                 (sgb_primes){.seed = sgb_system_seed(system, 0)});
}
