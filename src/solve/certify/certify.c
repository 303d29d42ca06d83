/* A relaxation is cut down to k[S]/I, or to a few candidate points, and lifted. In order of cost:
 * a single point, a shape, the fibres of one variable, and an algebra with every map. */
#include "solve/certify/certify.h"

#include <inttypes.h>
#include <math.h>

#include "quotient/algebra/exact.h"
#include "quotient/shape/deflate.h"
#include "quotient/shape/fibres.h"
#include "quotient/toric/relations.h"
#include "quotient/toric/toric.h"
#include "solve/certify/parametrize.h"
#include "solve/certify/spectrum.h"

/* Forms tried before the algebra is built, and again before it is split. A relaxation that is not
 * exact gets them all, since its algebra costs a product for each pair of generators. */
#define FORM_ATTEMPTS 4
#define FORM_ATTEMPTS_IF_EXACT 2

/* From this dimension on, an exact quotient is first cut down to its rational fibres. */
#define LEAST_FIBRED_DIMENSION 512

/* Beyond this many generators a toric ideal costs more than solving by classical F5. */
#define MOST_TORIC_GENERATORS 64

/* A rough cost of a toric ideal: milliseconds for a dozen more generators than variables, and
 * seconds for forty. It decides only how long a turn classical F5 gets first. */
#define TORIC_WORK 1e6
#define TORIC_GROWTH 1.35

/* An algebra that is presumed exact is proved so if that adds at most this share to the work so
 * far, or this much in all. */
#define PROOF_SHARE 0.1
#define PROOF_FLOOR 1e8

/* Solutions that are all rational are interpolated up to this many, at a cubic cost. */
#define MOST_INTERPOLATED 1024

typedef struct certificate {
    sgb_runtime *runtime;
    const sgb_certifier *certifier;
    double work; /* that a costly step may take */
    sgb_ruling *ruling;
    sgb_answer answer;
    sgb_lifts lifts;

    /* The algebra that was lifted maps onto k[S]/I, or in the torus onto its localisation. At least
     * one of the flags holds. */
    size_t dimension;
    bool exact; /* the two are equal */
    bool split; /* it is a product of copies of GF(p), and each of its points has been tried */

    bool is_inverted; /* every generator is known to be a unit in it */
    bool is_presumed; /* its exactness was taken on trust */
} certificate;

static void certificate_clear(certificate *self)
{
    sgb_answer_clear(&self->answer);
    sgb_lifts_clear(&self->lifts);
}

static bool parametrizes_directly(const certificate *self, size_t dimension)
{
    return self->certifier->options->parametrize && self->lifts.semigroup->is_polynomial_ring &&
           dimension > 0;
}

/* A relaxation of dimension at most 1 leaves the generators at most one set of values. */
static sgb_status lift_only_point(certificate *self, const sgb_quotient *relaxation)
{
    const sgb_field *field = &self->runtime->field;
    const sgb_residue one =
        relaxation->dimension > 0 ? sgb_matrix_get(&relaxation->coordinates, 0, 0) : 0;
    self->dimension = one != 0;
    self->split = true;
    if (one == 0) {
        return SGB_OK;
    }
    const uint32_t generators = relaxation->semigroup->generators.count;
    const sgb_residue scale = sgb_field_invert(field, one);
    SGB_SCRATCH sgb_residue *values = NULL;
    SGB_TRY(SGB_NEW(self->runtime->context, &values, generators));
    for (uint32_t g = 0; g < generators; g++) {
        values[g] =
            sgb_field_multiply(field, sgb_matrix_get(&relaxation->coordinates, 1 + g, 0), scale);
    }
    bool refuted = false;
    return sgb_lift_point(&self->lifts, values, &refuted);
}

/* Unwinds the certificate if a costly step has to wait until other algorithms have had turns. */
static sgb_status announce(const certificate *self, double cost)
{
    return sgb_ruling_postpones(self->ruling, cost, self->work) ? SGB_LIMIT : SGB_OK;
}

static sgb_status toric_ideal(const certificate *self, sgb_system *relations)
{
    const sgb_semigroup *semigroup = self->lifts.semigroup;
    if (semigroup->generators.count > MOST_TORIC_GENERATORS) {
        return sgb_fail(self->runtime->context, SGB_LIMIT,
                        "some monomials vanish at a solution that is multiple or not rational, "
                        "and the relations among %" PRIu32 " generators are too many to list",
                        semigroup->generators.count);
    }
    const double excess = (double)semigroup->generators.count - semigroup->variables;
    SGB_TRY(announce(self, TORIC_WORK * pow(TORIC_GROWTH, excess)));
    SGB_TRY(sgb_toric_ideal(self->runtime, relations, semigroup, &self->runtime->field));
    sgb_enter_phase(self->runtime->context, SGB_PHASE_CERTIFY);
    return SGB_OK;
}

/* As sgb_algebra_cut. If the shape is `complete` already, it is only localised. */
static sgb_status cut_shape(const certificate *self, sgb_shape *shape, bool *complete)
{
    const sgb_system *system = self->certifier->system;
    const bool torus = self->certifier->torus;
    if (!*complete) {
        SGB_SCOPED(sgb_system) relations = {0};
        SGB_TRY(sgb_torus_relations(self->runtime, &relations, shape->semigroup, system));
        SGB_TRY(sgb_shape_impose(self->runtime, shape, &relations));
        *complete = relations.count == system->count;
    }
    return *complete && !torus ? SGB_OK : sgb_shape_invert(self->runtime, shape, torus, complete);
}

/* A shape that is not `complete` may lack relations of the semigroup. If it is split it can do
 * without them, since a point that breaks one has an empty fibre. */
static sgb_status lift_shape(certificate *self, sgb_shape *shape, bool complete)
{
    SGB_SCRATCH sgb_residue *roots = NULL;
    size_t count = 0;
    SGB_TRY(sgb_find_roots(self->runtime, &roots, &count, &shape->eliminant));
    self->dimension = sgb_shape_degree(shape);
    self->exact = complete;
    self->split = count == self->dimension;
    if (!complete && !self->split) {
        SGB_SCOPED(sgb_system) relations = {0};
        SGB_TRY(toric_ideal(self, &relations));
        SGB_TRY(sgb_shape_impose(self->runtime, shape, &relations));
        return lift_shape(self, shape, true);
    }
    SGB_TRY(sgb_lift_roots(self->runtime, &self->lifts, shape, roots, count));
    return self->split ? SGB_OK : sgb_lift_patterns(&self->lifts, shape);
}

/* Lifts the parts in shape position, and splits what is left. Only that rest is made radical,
 * unless a parametrisation needs the whole to be. */
static sgb_status lift_algebra(certificate *self, sgb_algebra *algebra)
{
    sgb_runtime *runtime = self->runtime;
    const size_t dimension = algebra->dimension;
    if (dimension <= 1) {
        const sgb_quotient point = sgb_algebra_view(algebra);
        return lift_only_point(self, &point);
    }
    bool is_radical = parametrizes_directly(self, dimension);
    if (is_radical) {
        SGB_TRY(sgb_algebra_make_radical(runtime, algebra));
        const sgb_quotient radical = sgb_algebra_view(algebra);
        SGB_TRY(sgb_parametrize_quotient(runtime, &self->answer.parametrization, &radical));
    }
    SGB_TRY(sgb_algebra_drop_irrational(runtime, &self->lifts, algebra));
    size_t simple_points = 0;
    sgb_random random = {~dimension};
    for (uint32_t attempt = 0; attempt < FORM_ATTEMPTS && algebra->dimension > 0; attempt++) {
        SGB_SCOPED(sgb_shape) shape = {0};
        SGB_TRY(sgb_algebra_deflate(runtime, algebra, &shape, &random));
        if (shape.semigroup != NULL) {
            SGB_TRY(lift_shape(self, &shape, true));
            simple_points += self->split ? self->dimension : 0;
        }
        if (!is_radical) {
            SGB_TRY(sgb_algebra_make_radical(runtime, algebra));
        }
        is_radical = true;
    }
    self->dimension = dimension;
    self->exact = true;
    self->split = simple_points == dimension;
    return sgb_lift_by_splitting(runtime, &self->lifts, algebra);
}

static bool can_afford_proof(const certificate *self, const sgb_quotient *relaxation)
{
    return sgb_exactness_cost(relaxation) <
           PROOF_FLOOR + PROOF_SHARE * sgb_work_done(self->runtime);
}

/* Whether the relaxation's dimension is the degree, and only points remain to be found. */
static bool gives_degree(const certificate *self, const sgb_quotient *relaxation)
{
    return relaxation->exact && relaxation->semigroup->is_polynomial_ring &&
           !self->certifier->torus && !self->certifier->options->parametrize;
}

/* Says that there are finitely many solutions, as if none lay in the field. */
static sgb_status take_degree(certificate *self, const sgb_quotient *relaxation)
{
    SGB_SCRATCH sgb_residue *pattern = NULL;
    SGB_TRY(SGB_NEW(self->runtime->context, &pattern, relaxation->semigroup->generators.count));
    for (uint32_t g = 0; g < relaxation->semigroup->generators.count; g++) {
        pattern[g] = 1;
    }
    self->dimension = relaxation->dimension;
    self->exact = true;
    self->is_presumed = relaxation->presumed;
    return sgb_lift_pattern(&self->lifts, pattern);
}

static sgb_status lift_fibres(certificate *self, const sgb_quotient *relaxation, bool *found)
{
    *found = false;
    if (!gives_degree(self, relaxation) || relaxation->acts != NULL ||
        relaxation->dimension < LEAST_FIBRED_DIMENSION) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_algebra) fibres = {0};
    SGB_TRY(sgb_find_rational_fibres(self->runtime, &fibres, found, relaxation));
    if (!*found) {
        return SGB_OK;
    }
    sgb_note(
        self->runtime->context,
        "the last variable does not generate the quotient: taking its fibres, of dimension %zu",
        fibres.dimension);
    SGB_TRY(lift_algebra(self, &fibres));
    self->split = false;
    return take_degree(self, relaxation);
}

static bool wants_units(const certificate *self)
{
    return !self->certifier->torus && !self->lifts.semigroup->is_polynomial_ring;
}

static sgb_status lift_if_shape(certificate *self, const sgb_quotient *relaxation, uint32_t first,
                                uint32_t end, bool *found)
{
    SGB_SCOPED(sgb_shape) shape = {0};
    SGB_TRY(sgb_shape_find_from(self->runtime, &shape, relaxation, first, end));
    *found = shape.semigroup != NULL;
    if (!*found) {
        return SGB_OK;
    }
    bool complete = relaxation->exact && !relaxation->presumed;
    SGB_TRY(cut_shape(self, &shape, &complete));
    SGB_TRY(lift_shape(self, &shape, complete));
    if (wants_units(self) && !self->split) {
        SGB_TRY(sgb_shape_invert(self->runtime, &shape, false, &self->is_inverted));
    }
    return parametrizes_directly(self, self->dimension)
               ? sgb_parametrize_shape(self->runtime, &self->answer.parametrization, &shape)
               : SGB_OK;
}

static sgb_status lift_with_every_map(certificate *self, const sgb_quotient *relaxation,
                                      bool *reached)
{
    sgb_note(self->runtime->context, "no form found that generates the quotient: using every map");
    SGB_SCOPED(sgb_algebra) algebra = {0};
    sgb_exactness exactness = SGB_UNREACHED;
    self->is_presumed = relaxation->exact && relaxation->presumed;
    SGB_TRY(sgb_algebra_init_exact(self->runtime, &algebra, &exactness, relaxation,
                                   self->certifier->system, self->certifier->torus));
    *reached = exactness != SGB_UNREACHED;
    if (!*reached) {
        return SGB_OK;
    }
    if (exactness == SGB_LACKS_TORIC && algebra.dimension > 1) {
        SGB_SCOPED(sgb_system) relations = {0};
        SGB_TRY(toric_ideal(self, &relations));
        SGB_TRY(sgb_algebra_impose(self->runtime, &algebra, &relations));
    }
    if (wants_units(self)) {
        SGB_TRY(sgb_algebra_invert(self->runtime, &algebra, false, &self->is_inverted));
    }
    return lift_algebra(self, &algebra);
}

/* Fibres take the dimension on trust. So they come before the random forms, whose maps have no unit
 * rows, only where it is proved. */
static sgb_status lift_relaxation(certificate *self, const sgb_quotient *relaxation,
                                  bool *is_lifted)
{
    const sgb_options *options = self->certifier->options;
    *is_lifted = true;
    if (relaxation->dimension <= 1) {
        return lift_only_point(self, relaxation);
    }
    if (options->skip_count && options->max_solutions == 0 && gives_degree(self, relaxation)) {
        return take_degree(self, relaxation);
    }
    *is_lifted = false;
    if (!self->ruling->is_shapeless) {
        SGB_TRY(lift_if_shape(self, relaxation, 0, 1, is_lifted));
        if (!*is_lifted && !relaxation->presumed) {
            SGB_TRY(lift_fibres(self, relaxation, is_lifted));
        }
        if (!*is_lifted) {
            SGB_TRY(lift_if_shape(self, relaxation, 1,
                                  relaxation->exact ? FORM_ATTEMPTS_IF_EXACT : FORM_ATTEMPTS,
                                  is_lifted));
        }
    }
    if (*is_lifted) {
        return SGB_OK;
    }
    self->ruling->is_shapeless = true;
    SGB_TRY(announce(self, sgb_exactness_cost(relaxation)));
    sgb_quotient view = *relaxation;
    view.exact = view.exact && !(view.presumed && can_afford_proof(self, relaxation));
    if (view.presumed) {
        SGB_TRY(lift_fibres(self, &view, is_lifted));
    }
    return *is_lifted ? SGB_OK : lift_with_every_map(self, &view, is_lifted);
}

/* Names the ring and the degree in it: k[S] if `in_semigroup` and k[S]/I is known, and else the
 * input's own ring. Returns false if the degree is finite and not known. */
static bool set_degree(certificate *self, bool in_semigroup)
{
    const sgb_lifts *lifts = &self->lifts;
    sgb_answer *answer = &self->answer;
    const bool is_exact = self->exact || lifts->fibres == self->dimension;
    answer->ring = lifts->torus ? SGB_RING_TORUS : SGB_RING_POLYNOMIAL;
    answer->has_degree = lifts->verdict == SGB_NO_SOLUTION;
    if (answer->has_degree) {
        return true;
    }
    SGB_SCOPED(sgb_integer) degree = 0;
    const bool is_own_ring = lifts->torus || lifts->semigroup->is_polynomial_ring;
    if (!is_own_ring && in_semigroup && is_exact) {
        answer->ring = SGB_RING_SEMIGROUP;
        fmpz_set_ui(&degree, self->dimension);
    } else if (is_own_ring || self->is_inverted) {
        /* The Laurent polynomials are free over the localisation of k[S]. Where every generator is
         * a unit, so is every variable of a finite system. */
        fmpz_mul_ui(&degree, &lifts->sheets, self->dimension);
    } else if (self->split) {
        fmpz_set(&degree, &lifts->degree);
    }
    if (lifts->verdict == SGB_INFINITELY_MANY && answer->ring != SGB_RING_SEMIGROUP) {
        return true;
    }
    sgb_answer_set_degree(answer, fmpz_is_zero(&degree) ? INFINITY : fmpz_get_d(&degree));
    return !fmpz_is_zero(&degree);
}

/* Sets `needs_classical` if the solutions are known, but not all that was asked about them. */
static sgb_status stop(const sgb_certifier *certifier, const sgb_quotient *relaxation,
                       bool in_semigroup, double work, sgb_ruling *ruling)
{
    const sgb_options *options = certifier->options;
    sgb_context *context = certifier->runtime->context;
    SGB_SCOPED(certificate) self = {certifier->runtime, certifier, work, .ruling = ruling};
    self.lifts = (sgb_lifts){context, certifier->system, relaxation->semigroup, certifier->torus,
                             .limit = SGB_MAX(options->max_solutions, options->parametrize)};
    sgb_answer *answer = &self.answer;
    if (!sgb_fields_agree(&certifier->runtime->field, &certifier->system->field)) {
        return sgb_fail(context, SGB_FAILED, "the runtime's field is not the system's");
    }
    sgb_enter_phase(context, SGB_PHASE_CERTIFY);
    bool reached = false;
    const sgb_status status = lift_relaxation(&self, relaxation, &reached);
    if (ruling->wanted > 0) {
        return SGB_OK;
    }
    if (status != SGB_OK || !reached) {
        return status;
    }
    SGB_TRY(sgb_lifts_finish(&self.lifts, answer));

    ruling->needs_classical = true;
    const bool parametrize = options->parametrize && answer->verdict == SGB_FINITELY_MANY;
    if (!set_degree(&self, in_semigroup && !parametrize)) {
        return SGB_OK;
    }
    if (parametrize && answer->parametrization.degree == 0) {
        if (answer->listed != answer->degree || !answer->has_degree ||
            answer->listed > MOST_INTERPOLATED) {
            return SGB_OK;
        }
        SGB_TRY(sgb_parametrize_points(certifier->runtime, answer, certifier->system->variables));
    }
    *ruling = (sgb_ruling){.is_accepted = true};
    answer->listed = SGB_MIN(answer->listed, options->max_solutions);
    answer->certified = !self.is_presumed;
    *certifier->answer = *answer;
    *answer = (sgb_answer){0};
    return SGB_OK;
}

sgb_status sgb_certify(void *certifier, const sgb_quotient *quotient, double work,
                       sgb_ruling *ruling)
{
    const sgb_certifier *self = certifier;
    SGB_TRY(stop(self, quotient, self->options->algorithm == SGB_MATRIX_F5, work, ruling));
    if (ruling->needs_classical) {
        return sgb_fail(self->runtime->context, SGB_LIMIT,
                        "the semigroup algebra does not say all about the input's own ring");
    }
    return SGB_OK;
}

sgb_status sgb_certify_values(void *certifier, const sgb_quotient *quotient, double work,
                              sgb_ruling *ruling)
{
    return stop(certifier, quotient, false, work, ruling);
}
