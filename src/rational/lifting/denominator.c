#include "rational/lifting/denominator.h"

#include <flint/fmpz_lll.h>

#include "base/random.h"

enum {
    WEIGHT_BITS = 12,
    /* The last relation must be longer than the others by so many bits. By chance it hardly ever
     * is, and that would only cost one attempt at reconstruction. */
    GAP_BITS = 20,
};

void sgb_relations_init(sgb_relations *relations, size_t count, size_t combinations, uint64_t seed)
{
    *relations = (sgb_relations){.combinations = (slong)SGB_MIN(count, combinations), .seed = seed};
    fmpz_mat_init(&relations->basis, relations->combinations + 1, relations->combinations + 1);
    fmpz_mat_one(&relations->basis);
}

void sgb_relations_clear(sgb_relations *relations)
{
    sgb_integer_matrix_clear(&relations->basis);
    *relations = (sgb_relations){0};
}

/* Writes 1 and the combinations. So few values that they are their own are taken as they are. */
static void combine(const sgb_relations *relations, const sgb_image *image, sgb_residue *residues)
{
    const size_t count = (size_t)relations->combinations;
    uint64_t sums[SGB_MOST_COMBINATIONS] = {0};
    sgb_random random = {relations->seed};
    for (size_t i = 0; i < image->count; i++) {
        uint64_t weights = 0;
        for (size_t j = 0; j < count; j++, weights >>= WEIGHT_BITS) {
            weights = j % 4 == 0 ? sgb_random_next(&random) : weights;
            sums[j] +=
                image->values[i] * (image->count > count ? weights % (1 << WEIGHT_BITS) : i == j);
        }
        for (size_t j = 0; i % (1 << 16) == 0 && j < count; j++) {
            sums[j] %= image->prime;
        }
    }
    residues[0] = 1;
    for (size_t j = 0; j < count; j++) {
        residues[1 + j] = sums[j] % image->prime;
    }
}

static fmpz *row_of(const sgb_relations *relations, slong row)
{
    return fmpz_mat_entry(&relations->basis, row, 0);
}

/* The first row that fails modulo the prime mends the later ones, and is multiplied by it. */
static void restrict_to(sgb_relations *relations, const sgb_image *image)
{
    const uint32_t prime = image->prime;
    const slong size = relations->combinations + 1;
    sgb_residue residues[SGB_MOST_COMBINATIONS + 1] = {0};
    combine(relations, image, residues);
    slong pivot = -1;
    sgb_residue inverse = 0;
    for (slong i = 0; i < size; i++) {
        sgb_residue error = 0;
        for (slong j = 0; j < size; j++) {
            const uint64_t entry = fmpz_fdiv_ui(row_of(relations, i) + j, prime);
            error = (error + entry * residues[j]) % prime;
        }
        if (error != 0 && pivot < 0) {
            pivot = i;
            inverse = n_invmod(error, prime);
        } else if (error != 0) {
            _fmpz_vec_scalar_submul_si(row_of(relations, i), row_of(relations, pivot), size,
                                       (slong)(error * inverse % prime));
        }
    }
    if (pivot >= 0) {
        _fmpz_vec_scalar_mul_ui(row_of(relations, pivot), row_of(relations, pivot), size, prime);
    }
}

static void reduce(sgb_relations *relations)
{
    fmpz_lll_t settings;
    fmpz_lll_context_init(settings, 0.75, 0.51, Z_BASIS, APPROX);
    if (fmpz_lll_d(&relations->basis, NULL, settings) == -1) {
        fmpz_lll_wrapper(&relations->basis, NULL, settings);
    }
}

sgb_status sgb_relations_restrict(sgb_context *context, sgb_relations *relations,
                                  const sgb_image *images, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        restrict_to(relations, &images[i]);
        reduce(relations);
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static slong row_bits(const sgb_relations *relations, slong row)
{
    return sgb_most_bits(row_of(relations, row), relations->combinations + 1);
}

bool sgb_relations_solve(const sgb_relations *relations, fmpz *fractions)
{
    const slong count = relations->combinations;
    const slong last = row_bits(relations, count);
    for (slong i = 0; i < count; i++) {
        if (row_bits(relations, i) + GAP_BITS > last) {
            return false;
        }
    }
    SGB_SCOPED(sgb_integer_matrix) kernel = {0};
    fmpz_mat_t shortest;
    fmpz_mat_init(&kernel, count + 1, count + 1);
    fmpz_mat_window_init(shortest, &relations->basis, 0, 0, count, count + 1);
    fmpz_mat_nullspace(&kernel, shortest);
    fmpz_mat_window_clear(shortest);
    for (slong j = 0; j <= count; j++) {
        fmpz_swap(&fractions[j], fmpz_mat_entry(&kernel, j, 0));
    }
    SGB_SCOPED(sgb_integer) content = 0;
    _fmpz_vec_content(&content, fractions, count + 1);
    if (fmpz_sgn(fractions) < 0) {
        fmpz_neg(&content, &content);
    }
    _fmpz_vec_scalar_divexact_fmpz(fractions, fractions, count + 1, &content);
    return !fmpz_is_zero(fractions);
}

bool sgb_relations_admit(const sgb_relations *relations, const fmpz *fractions,
                         const sgb_image *image)
{
    const uint32_t prime = image->prime;
    const sgb_residue denominator = (sgb_residue)fmpz_fdiv_ui(fractions, prime);
    sgb_residue residues[SGB_MOST_COMBINATIONS + 1] = {0};
    combine(relations, image, residues);
    for (slong j = 1; j <= relations->combinations; j++) {
        if (fmpz_fdiv_ui(&fractions[j], prime) != denominator * residues[j] % prime) {
            return false;
        }
    }
    return denominator != 0;
}
