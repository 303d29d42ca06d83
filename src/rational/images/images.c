#include "rational/images/images.h"

#include <math.h>

#include "base/memory.h"
#include "rational/images/form.h"
#include "solve/plan/plan.h"
#include "solve/solve.h"
#include "system/rational.h"

/* To try a second method costs up to eight images, so it needs some 250 to come. */
static const double RIVAL_BITS = 7500;

/* On a mixed system a recording tends to be several times cheaper than the walk. Its try is then
 * given one image's work for so many expected bits, which comes to an eighth of all the images. */
static const double BITS_PER_MIXED_TRY = 3500;
static const double MOST_MIXED_TRY = 2;

sgb_status sgb_imager_init(sgb_context *context, sgb_imager *imager, const sgb_system *system,
                           const sgb_options *options, uint32_t inverses)
{
    *imager = (sgb_imager){system, sgb_options_for_degree(options), .inverses = inverses};
    imager->options.embedding.torus |= sgb_system_is_laurent(system);
    imager->options.parametrize = options->parametrize;
    SGB_TRY(sgb_semigroup_init_polynomial_ring(context, &imager->ring, system->variables));
    return SGB_NEW(context, &imager->form, system->variables);
}

void sgb_imager_clear(sgb_imager *imager)
{
    sgb_methods_clear(&imager->methods);
    sgb_semigroup_clear(&imager->ring);
    sgb_free(imager->form);
    *imager = (sgb_imager){0};
}

/* One prime on its way to an image. */
typedef struct modular {
    sgb_system system;
    sgb_answer answer; /* of the whole solver, if that has run */
    sgb_radical radical;
} modular;

static void modular_clear(modular *self)
{
    sgb_radical_clear(&self->radical);
    sgb_answer_clear(&self->answer);
    sgb_system_clear(&self->system);
}

/* Sets `work` to what a method may then take. */
static sgb_status solve_whole(const sgb_imager *imager, modular *self, bool parametrize,
                              double *work)
{
    sgb_runtime *runtime = self->radical.runtime;
    const double before = sgb_work_done(runtime);
    sgb_options options = imager->options;
    options.parametrize = parametrize;
    sgb_answer_clear(&self->answer);
    SGB_TRY(sgb_solve(runtime, &self->answer, &self->system, &options));
    *work = sgb_method_allowance(sgb_work_done(runtime) - before, self->answer.degree);
    if (self->answer.verdict != SGB_FINITELY_MANY) {
        return SGB_OK;
    }
    if (!self->answer.has_degree || self->answer.degree > UINT32_MAX) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "there are 2^32 solutions or more, too many for a parametrisation");
    }
    return parametrize ? sgb_radical_of_answer(&self->radical, &self->answer) : SGB_OK;
}

/* A relaxation that is no larger than the solver's quotient is that quotient. */
static void trust_degree(modular *self)
{
    const sgb_answer *answer = &self->answer;
    const bool is_known =
        answer->verdict == SGB_FINITELY_MANY && answer->ring != SGB_RING_SEMIGROUP;
    self->radical.trusted_degree = is_known ? answer->degree : 0;
}

static sgb_status learn(sgb_imager *imager, modular *self, double work, bool *found)
{
    return sgb_methods_learn(&imager->methods, &self->radical, found, self->answer.algorithm,
                             &imager->options, work);
}

/* An arithmetic Bezout bound, scaled to fit dense and bilinear systems with random coefficients. */
static double expect_bits(const sgb_system *system, size_t distinct)
{
    double bits = 0;
    for (size_t i = 0; i < system->count; i++) {
        const sgb_polynomial f = sgb_system_at(system, i);
        uint64_t height = 0;
        for (size_t k = 0; k < f.count; k++) {
            height = SGB_MAX(height, sgb_rational_bits(sgb_rational_of(system, f.terms[k])) - 1);
        }
        bits += (double)height + log2((double)f.count) / 2;
    }
    return 0.75 * (double)distinct * bits *
           fmin((double)system->variables / (double)system->count, 1);
}

/* The images' worth of work that a rival of the method may take. */
static double allow_rival(const sgb_imager *imager, size_t degree)
{
    const double bits = expect_bits(imager->system, degree);
    const double images = bits > RIVAL_BITS ? 1 : 0;
    if (sgb_chosen_method(&imager->methods)->algorithm == SGB_CLASSICAL_F5) {
        return images;
    }
    if (sgb_system_is_unmixed(imager->system)) {
        return images / 2;
    }
    return fmin(bits / BITS_PER_MIXED_TRY, MOST_MIXED_TRY);
}

/* The solver may simplify a system only if it need not parametrise it, so that is tried first. */
static sgb_status solve_and_learn(sgb_imager *imager, modular *self)
{
    double work = 0;
    bool found = false;
    imager->method = sgb_chosen_method(&imager->methods);
    SGB_TRY(solve_whole(imager, self, false, &work));
    imager->algorithm = self->answer.algorithm;
    if (self->answer.verdict != SGB_FINITELY_MANY) {
        return SGB_OK;
    }
    trust_degree(self);
    SGB_TRY(learn(imager, self, work, &found));
    if (!found) {
        const double earlier = work;
        SGB_TRY(solve_whole(imager, self, true, &work));
        if (work > 2 * earlier) {
            SGB_TRY(learn(imager, self, work, &found));
        }
        if (!found) {
            SGB_TRY(sgb_radical_of_answer(&self->radical, &self->answer));
        }
    }
    if (found && imager->options.algorithm == SGB_AUTO && !self->radical.is_shapeless) {
        SGB_TRY(sgb_methods_try_rival(&imager->methods, &self->radical,
                                      allow_rival(imager, self->radical.degree)));
    }
    sgb_runtime *runtime = self->radical.runtime;
    imager->method = sgb_chosen_method(&imager->methods);
    sgb_note(runtime->context, "later primes %s %s", found ? "replay" : "are solved afresh, by",
             sgb_algorithm_name(found ? imager->method->algorithm : self->answer.algorithm));
    if (self->radical.degree == 0) {
        return sgb_fail(runtime->context, SGB_FAILED, "the algorithms disagree over %s",
                        sgb_name_field(&runtime->field).text);
    }
    return SGB_OK;
}

static sgb_status solve_first(sgb_imager *imager, modular *self)
{
    sgb_methods_clear(&imager->methods);
    imager->degree = imager->distinct = 0;
    bool found = false;
    if (imager->inherited != NULL) {
        imager->method = imager->inherited;
        imager->algorithm = imager->method->algorithm;
        SGB_TRY(sgb_method_replay(imager->method, &self->radical, &found));
    }
    if (!found || self->radical.degree == 0) {
        self->radical.degree = 0;
        SGB_TRY(solve_and_learn(imager, self));
    }
    if (self->radical.degree == 0) {
        return SGB_OK;
    }
    SGB_TRY(sgb_shape_choose_form(self->radical.runtime, &self->radical.shape, imager->form,
                                  imager->system->variables - imager->inverses,
                                  imager->options.parametrize));
    imager->degree = self->radical.degree;
    imager->is_shapeless = self->radical.is_shapeless;
    imager->distinct = sgb_shape_degree(&self->radical.shape);
    imager->expected_bits = expect_bits(imager->system, imager->distinct);
    return SGB_OK;
}

static sgb_status solve_later(const sgb_imager *imager, modular *self, sgb_image_role role)
{
    double work = 0;
    bool found = false;
    if (imager->degree == 0) {
        return solve_whole(imager, self, false, &work);
    }
    self->radical.form = imager->form;
    self->radical.trusted_degree = role == SGB_IMAGE_LATER ? imager->degree : 0;
    self->radical.is_trusted_radical = imager->distinct == imager->degree;
    self->radical.is_shapeless = imager->is_shapeless;
    if (role == SGB_IMAGE_CHECK && imager->is_shapeless) { /* to cut its algebra down costs more */
        SGB_TRY(solve_whole(imager, self, false, &work));
        trust_degree(self);
    }
    SGB_TRY(sgb_method_replay(imager->method, &self->radical, &found));
    self->radical.degree = found ? self->radical.degree : 0;
    return found ? SGB_OK : solve_whole(imager, self, true, &work);
}

/* A finite image that the form does not separate has no values, and so matches no first image. */
static sgb_status write_image(const sgb_imager *imager, modular *self, sgb_image *image)
{
    sgb_runtime *runtime = self->radical.runtime;
    sgb_shape *shape = &self->radical.shape;
    const size_t degree = self->radical.degree;
    bool separates = false;
    if (degree > 0) {
        SGB_TRY(sgb_shape_change_form(runtime, shape, imager->form, &separates));
    }
    const size_t distinct = separates ? sgb_shape_degree(shape) : 0;
    SGB_TRY(sgb_image_reserve(runtime->context, image, SGB_OUTLINE_LENGTH,
                              distinct * (1 + (size_t)imager->system->variables)));
    const sgb_verdict verdict = degree > 0 ? SGB_FINITELY_MANY : self->answer.verdict;
    image->outline[SGB_OUTLINE_VERDICT] = verdict;
    image->outline[SGB_OUTLINE_DIMENSION] = verdict == SGB_INFINITELY_MANY
                                                ? (uint32_t)self->answer.dimension + 1
                                                : verdict == SGB_FINITELY_MANY;
    image->outline[SGB_OUTLINE_DEGREE] = (uint32_t)degree;
    image->outline[SGB_OUTLINE_DISTINCT] = (uint32_t)distinct;
    return separates ? sgb_shape_write_numerators(runtime, image->values, shape) : SGB_OK;
}

sgb_status sgb_solve_image(void *imager, sgb_runtime *runtime, sgb_image *image)
{
    sgb_imager *shared = imager;
    SGB_SCOPED(modular) self = {0};
    bool is_faithful = false;
    SGB_TRY(sgb_system_image(runtime->context, &self.system, shared->system, SGB_GF(image->prime),
                             &is_faithful));
    if (!is_faithful) {
        return SGB_OK;
    }
    SGB_TRY(sgb_radical_init(runtime, &self.radical, &shared->ring, &self.system,
                             shared->options.embedding.torus));
    if (image->role == SGB_IMAGE_FIRST) {
        SGB_TRY(solve_first(shared, &self));
    } else {
        SGB_TRY(solve_later(shared, &self, image->role));
    }
    return write_image(shared, &self, image);
}
