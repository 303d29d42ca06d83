#include "rational/lifting/reconstruct.h"

#include <string.h>

#include "runtime/scheduler.h"

enum {
    VALUES_PER_TASK = 16,
    /* Primes beyond those that hold the numerators and so many bits more are left out. */
    SPARE_BITS = 96,
};

typedef struct reconstruction {
    sgb_lifted *lifted;
    fmpz fractions[SGB_MOST_COMBINATIONS + 1];
    const sgb_image **images; /* those that are used */
    ulong *primes;
    sgb_residue *scales; /* the denominator modulo each */
    size_t count;
    fmpz_comb_t comb;
    bool has_comb;

    /* Of a value times the denominator: the modulus, and bounds on the two parts of a fraction. */
    fmpz modulus, most_numerator, most_denominator;
    fmpz *factors; /* those fractions' denominators */
    atomic_bool has_failed;
} reconstruction;

static void reconstruction_clear(reconstruction *self)
{
    for (size_t i = 0; self->factors != NULL && i < self->lifted->count; i++) {
        fmpz_clear(&self->factors[i]);
    }
    for (size_t j = 0; j < SGB_COUNT_OF(self->fractions); j++) {
        fmpz_clear(&self->fractions[j]);
    }
    if (self->has_comb) {
        fmpz_comb_clear(self->comb);
    }
    fmpz_clear(&self->modulus);
    fmpz_clear(&self->most_numerator);
    fmpz_clear(&self->most_denominator);
    sgb_free(self->factors);
    sgb_free(self->scales);
    sgb_free(self->primes);
    sgb_free(self->images);
}

/* Takes the images that agree with the fractions, until the modulus has enough bits. */
static sgb_status choose_images(sgb_context *context, reconstruction *self,
                                const sgb_relations *relations, const sgb_images *images,
                                flint_bitcnt_t bits)
{
    SGB_TRY(SGB_NEW(context, &self->images, images->count));
    SGB_TRY(SGB_NEW(context, &self->primes, images->count));
    SGB_TRY(SGB_NEW(context, &self->scales, images->count));
    fmpz_one(&self->modulus);
    for (size_t i = 0; i < images->count && fmpz_bits(&self->modulus) < bits; i++) {
        const sgb_image *image = &images->at[i];
        if (sgb_relations_admit(relations, self->fractions, image)) {
            self->images[self->count] = image;
            self->primes[self->count] = image->prime;
            self->scales[self->count++] = (sgb_residue)fmpz_fdiv_ui(self->fractions, image->prime);
            fmpz_mul_ui(&self->modulus, &self->modulus, image->prime);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* Replaces a residue by the numerator of its fraction. Nearly always that is an integer. */
static bool find_fraction(const reconstruction *self, fmpz *value, fmpz *factor)
{
    fmpz_one(factor);
    if (fmpz_cmpabs(value, &self->most_numerator) <= 0) {
        return true;
    }
    SGB_SCOPED(sgb_integer) residue = 0;
    fmpz_mod(&residue, value, &self->modulus);
    return _fmpq_reconstruct_fmpz_2(value, factor, &residue, &self->modulus, &self->most_numerator,
                                    &self->most_denominator);
}

static sgb_status reconstruct_some(void *argument, size_t task, sgb_worker *worker)
{
    reconstruction *self = argument;
    SGB_SCRATCH ulong *residues = NULL;
    SGB_TRY(SGB_NEW(worker->runtime->context, &residues, self->count));
    fmpz_comb_temp_t scratch;
    fmpz_comb_temp_init(scratch, self->comb);
    const size_t end = SGB_MIN((task + 1) * VALUES_PER_TASK, self->lifted->count);
    for (size_t i = task * VALUES_PER_TASK; i < end && !self->has_failed; i++) {
        for (size_t j = 0; j < self->count; j++) {
            const sgb_image *image = self->images[j];
            residues[j] = image->values[i] * self->scales[j] % image->prime;
        }
        fmpz *value = &self->lifted->numerators[i];
        fmpz_multi_CRT_ui(value, residues, self->comb, scratch, 1);
        if (!find_fraction(self, value, &self->factors[i])) {
            self->has_failed = true;
        }
    }
    fmpz_comb_temp_clear(scratch);
    return SGB_OK;
}

/* Brings the values to one denominator again. */
static void take_in_factors(reconstruction *self)
{
    sgb_lifted *lifted = self->lifted;
    SGB_SCOPED(sgb_integer) common = 1;
    for (size_t i = 0; i < lifted->count; i++) {
        fmpz_lcm(&common, &common, &self->factors[i]);
    }
    for (size_t i = 0; !fmpz_is_one(&common) && i < lifted->count; i++) {
        fmpz_divexact(&self->factors[i], &common, &self->factors[i]);
        fmpz_mul(&lifted->numerators[i], &lifted->numerators[i], &self->factors[i]);
    }
    fmpz_mul(&lifted->denominator, self->fractions, &common);
}

static sgb_status start_lifted(sgb_context *context, sgb_lifted *lifted, const sgb_image *image)
{
    SGB_TRY(SGB_NEW(context, &lifted->outline, image->outline_length));
    SGB_TRY(SGB_NEW(context, &lifted->numerators, image->count));
    memcpy(lifted->outline, image->outline, image->outline_length * sizeof *image->outline);
    lifted->outline_length = image->outline_length;
    lifted->count = image->count;
    fmpz_one(&lifted->denominator);
    return SGB_OK;
}

static sgb_status reconstruct(sgb_runtime *runtime, reconstruction *self, bool *found,
                              const sgb_relations *relations, const sgb_images *images)
{
    sgb_context *context = runtime->context;
    sgb_lifted *lifted = self->lifted;
    const flint_bitcnt_t bits =
        (flint_bitcnt_t)sgb_most_bits(self->fractions, relations->combinations + 1);
    SGB_TRY(choose_images(context, self, relations, images, bits + SPARE_BITS));
    if (fmpz_bits(&self->modulus) < bits + 4) {
        return SGB_OK;
    }
    /* No value is likely to be larger than the combinations. The bits to spare go in equal parts to
     * the chance that one is, and to a factor that their denominator lacks. */
    const flint_bitcnt_t spare = (fmpz_bits(&self->modulus) - bits - 2) / 2;
    fmpz_setbit(&self->most_denominator, spare);
    fmpz_setbit(&self->most_numerator, bits + spare);

    const size_t bytes = sgb_integer_bytes(&self->modulus);
    SGB_TRY(sgb_digits_charge(context, &lifted->digits, 0, lifted->count * bytes));
    SGB_TRY(SGB_NEW(context, &self->factors, lifted->count));
    fmpz_comb_init(self->comb, self->primes, (slong)self->count);
    self->has_comb = true;
    const double limbs = (double)fmpz_size(&self->modulus);
    SGB_TRY(sgb_parallel_for(
        runtime, "reconstruction", sgb_divide_up(lifted->count, VALUES_PER_TASK),
        SGB_LIMB_WORK * (double)lifted->count * limbs * limbs, reconstruct_some, self));
    *found = !self->has_failed;
    if (*found) {
        take_in_factors(self);
    }
    return SGB_OK;
}

sgb_status sgb_reconstruct(sgb_runtime *runtime, sgb_lifted *lifted, bool *found,
                           const sgb_relations *relations, const sgb_images *images)
{
    SGB_SCOPED(reconstruction) self = {.lifted = lifted};
    *found = images->at[0].count == 0;
    if (!*found && !sgb_relations_solve(relations, self.fractions)) {
        return SGB_OK;
    }
    SGB_TRY(start_lifted(runtime->context, lifted, &images->at[0]));
    return *found ? SGB_OK : reconstruct(runtime, &self, found, relations, images);
}

bool sgb_lifted_reduces_to(const sgb_lifted *lifted, const sgb_image *image)
{
    const uint32_t prime = image->prime;
    const sgb_residue denominator = (sgb_residue)fmpz_fdiv_ui(&lifted->denominator, prime);
    for (size_t i = 0; i < lifted->count; i++) {
        if (fmpz_fdiv_ui(&lifted->numerators[i], prime) != denominator * image->values[i] % prime) {
            return false;
        }
    }
    return denominator != 0;
}
