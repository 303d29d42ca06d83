#include "rational/lifting/lifting.h"

#include <math.h>

#include "base/random.h"
#include "rational/lifting/batch.h"
#include "rational/lifting/primes.h"
#include "rational/lifting/reconstruct.h"

enum {
    /* A result is checked modulo so many primes. A wrong one passes only those that divide a
     * certain number. */
    CHECKS = 2,
    /* Images are computed ahead, by up to this fraction of those so far, so that threads seldom
     * wait for each other. */
    AHEAD = 32,
    NOTES_PER_DOUBLING = 4,
};

/* With k combinations an image costs about k^3 times this more, and 1 + 1/k times the fewest
 * images are needed. */
static const double RELATIONS_WORK = 2e4;

typedef struct lifter {
    sgb_runtime *runtime;
    const sgb_lifting *lifting;
    sgb_primes primes;
    sgb_batcher batcher;
    size_t width; /* of a batch */
    size_t seen;  /* images */

    /* Since the last start. All that are kept have the first one's outline. */
    sgb_images kept, checks;
    sgb_images ahead;
    size_t taken;   /* of those ahead */
    size_t dissent; /* images with another outline */
    sgb_relations relations;
    size_t next_note;
} lifter;

static void forget_images(lifter *self)
{
    sgb_images_clear(&self->kept);
    sgb_images_clear(&self->checks);
    sgb_images_clear(&self->ahead);
    sgb_relations_clear(&self->relations);
    self->taken = self->dissent = self->next_note = 0;
}

static void lifter_clear(lifter *self)
{
    forget_images(self);
    sgb_batcher_clear(&self->batcher);
}

void sgb_lifted_clear(sgb_lifted *lifted)
{
    for (size_t i = 0; i < lifted->count; i++) {
        fmpz_clear(&lifted->numerators[i]);
    }
    fmpz_clear(&lifted->denominator);
    sgb_digits_clear(&lifted->digits);
    sgb_free(lifted->numerators);
    sgb_free(lifted->outline);
    *lifted = (sgb_lifted){0};
}

void sgb_lifted_value(fmpq *value, const sgb_lifted *lifted, size_t index)
{
    fmpq_set_fmpz_frac(value, &lifted->numerators[index], &lifted->denominator);
}

/* Counts an image, and tells whether it has the first one's outline. */
static bool agrees(lifter *self, const sgb_image *image)
{
    atomic_fetch_add(&self->runtime->multiply_adds, image->counts.multiply_adds);
    sgb_count_work(self->runtime, image->counts.other_work);
    self->seen++;
    const bool matches = image->is_usable && sgb_images_match(image, &self->kept.at[0]);
    self->dissent += image->is_usable && !matches;
    return matches;
}

static bool is_outvoted(const lifter *self)
{
    return self->dissent > self->kept.count + self->checks.count;
}

static sgb_status compute_batch(lifter *self, sgb_images *images, sgb_image_role role, size_t count)
{
    sgb_context *context = self->runtime->context;
    for (size_t i = 0; i < count; i++) {
        sgb_image image = {.role = role};
        if (role == SGB_IMAGE_CHECK) {
            SGB_TRY(sgb_next_check_prime(context, &self->primes, &image.prime));
        } else {
            SGB_TRY(sgb_next_prime(context, &self->primes, &image.prime));
        }
        SGB_TRY(sgb_images_push(context, images, &image));
    }
    return sgb_compute_images(&self->batcher, images->at, count);
}

/* Replaces the checks by new ones. */
static sgb_status draw_checks(lifter *self)
{
    sgb_images_clear(&self->checks);
    while (self->checks.count < CHECKS && !is_outvoted(self)) {
        SGB_SCOPED(sgb_images) images = {0};
        SGB_TRY(compute_batch(self, &images, SGB_IMAGE_CHECK, CHECKS - self->checks.count));
        for (size_t i = 0; i < images.count; i++) {
            if (agrees(self, &images.at[i])) {
                SGB_TRY(sgb_images_push(self->runtime->context, &self->checks, &images.at[i]));
            }
        }
    }
    return SGB_OK;
}

static size_t count_combinations(double image_work)
{
    const double best = pow(image_work / (3 * RELATIONS_WORK), 0.25);
    return (size_t)fmin(fmax(best, 2), SGB_MOST_COMBINATIONS);
}

/* Each start has primes of its own, however many the last one had computed ahead. */
static sgb_status start(lifter *self, sgb_random *seeds)
{
    sgb_runtime *runtime = self->runtime;
    forget_images(self);
    self->primes.seed = sgb_random_next(seeds);
    self->primes.drawn = self->primes.drawn_for_checks = 0;
    self->primes.given_taken = SGB_MIN(self->seen, self->primes.given_count);
    while (self->kept.count == 0) {
        SGB_SCOPED(sgb_image) image = {.role = SGB_IMAGE_FIRST};
        SGB_TRY(sgb_poll(runtime->context));
        SGB_TRY(sgb_next_prime(runtime->context, &self->primes, &image.prime));
        SGB_TRY(sgb_compute_first_image(&self->batcher, &image));
        self->seen++;
        if (image.is_usable) {
            SGB_TRY(sgb_images_push(runtime->context, &self->kept, &image));
        }
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_LIFTING);
    SGB_TRY(draw_checks(self));
    if (self->kept.at[0].count == 0) {
        return SGB_OK;
    }
    sgb_relations_init(&self->relations, self->kept.at[0].count,
                       count_combinations(self->batcher.image_work), sgb_random_next(seeds));
    return sgb_relations_restrict(runtime->context, &self->relations, self->kept.at, 1);
}

static sgb_status tell_progress(lifter *self)
{
    sgb_context *context = self->runtime->context;
    const size_t count = self->kept.count;
    const double bits = (double)count * (SGB_PRIME_BITS - 0.44);
    const double guess = self->lifting->expected_bits != NULL ? *self->lifting->expected_bits : 0;
    if (count >= self->next_note && count > 1) {
        sgb_note(context, "lifting: %zu primes, %.0f bits", count, bits);
        self->next_note = count + count / NOTES_PER_DOUBLING + NOTES_PER_DOUBLING;
    }
    /* Past nine tenths of the guess, the end is always taken to be a tenth away. */
    const double expected = guess * (1 + 1.0 / (double)self->relations.combinations);
    return sgb_tell_progress(context, guess > 0 ? fmin(bits / expected, 0.9) : -1);
}

/* Takes images one at a time, so that those computed ahead make no difference. */
static sgb_status take_image(lifter *self, bool *is_kept)
{
    sgb_context *context = self->runtime->context;
    if (self->taken == self->ahead.count) {
        const size_t rounds = self->width > 1 ? self->kept.count / AHEAD / self->width + 1 : 1;
        sgb_images_clear(&self->ahead);
        self->taken = 0;
        SGB_TRY(tell_progress(self));
        SGB_TRY(compute_batch(self, &self->ahead, SGB_IMAGE_LATER, rounds * self->width));
    }
    sgb_image *image = &self->ahead.at[self->taken++];
    *is_kept = agrees(self, image);
    if (*is_kept) {
        SGB_TRY(sgb_relations_restrict(context, &self->relations, image, 1));
        SGB_TRY(sgb_images_push(context, &self->kept, image));
    }
    return SGB_OK;
}

/* A result that fails may be right and a check wrong, so the next one gets new checks. */
static sgb_status try_to_finish(lifter *self, sgb_lifted *lifted, bool *holds)
{
    const sgb_lifting *lifting = self->lifting;
    sgb_lifted_clear(lifted);
    SGB_TRY(sgb_reconstruct(self->runtime, lifted, holds, &self->relations, &self->kept));
    if (!*holds) {
        return SGB_OK;
    }
    for (size_t i = 0; i < self->checks.count; i++) {
        *holds = *holds && sgb_lifted_reduces_to(lifted, &self->checks.at[i]);
    }
    lifted->primes = self->seen;
    if (*holds && lifting->check != NULL) {
        SGB_TRY(lifting->check(lifting->state, lifted, holds));
        sgb_enter_phase(self->runtime->context, SGB_PHASE_LIFTING);
    }
    if (*holds) {
        return SGB_OK;
    }
    /* More images cannot mend a result that has no values, or one that they only repeat. So each
     * refutation counts for more, until the lifting starts again. */
    self->dissent = 2 * self->dissent + self->kept.count / 2 + 1;
    return draw_checks(self);
}

sgb_status sgb_lift_images(sgb_runtime *runtime, sgb_lifted *lifted, const sgb_lifting *lifting)
{
    const sgb_primes primes = {.given = lifting->first_primes,
                               .given_count = lifting->first_prime_count};
    SGB_SCOPED(lifter) self = {runtime, lifting, primes,
                               .batcher = {runtime, lifting->compute, .state = lifting->state}};
    sgb_random seeds = {lifting->seed};
    *lifted = (sgb_lifted){0};
    SGB_TRY(sgb_batch_width(&self.batcher, &self.width));
    for (;;) {
        SGB_TRY(start(&self, &seeds));
        for (bool is_new = true, holds = false; !is_outvoted(&self);) {
            if (is_new) {
                SGB_TRY(try_to_finish(&self, lifted, &holds));
            }
            if (holds) {
                sgb_note(runtime->context, "lifted from %zu primes", self.seen);
                return SGB_OK;
            }
            if (self.kept.at[0].count > 0) {
                SGB_TRY(take_image(&self, &is_new));
            }
        }
        sgb_note(runtime->context, "the prime %u was unlucky: starting again",
                 self.kept.at[0].prime);
    }
}
