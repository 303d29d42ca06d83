#include "semigroup/lattice.h"

#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <inttypes.h>

#include "base/memory.h"

/* The sizes at which FLINT needs about a second for matrices of small entries. */
enum {
    MAX_RANK_ENTRIES = 1 << 20,
    MAX_RELATED_GENERATORS = 400,
};

/* FLINT keeps a few copies of a matrix while it works on it. */
static const double BYTES_PER_ENTRY = 64;

/* One row per generator. The caller clears the matrix if this succeeds. */
static sgb_status init_exponents(sgb_context *context, fmpz_mat_t matrix, uint32_t variables,
                                 const sgb_monomials *generators)
{
    const double entries = (double)generators->count * variables;
    if (entries > MAX_RANK_ENTRIES) {
        return sgb_fail(context, SGB_LIMIT,
                        "a lattice of %" PRIu32 " generators in %" PRIu32 " variables is too large",
                        generators->count, variables);
    }
    SGB_TRY(sgb_require_memory(context, entries * BYTES_PER_ENTRY, "the semigroup's lattice"));
    fmpz_mat_init(matrix, generators->count, variables);
    for (uint32_t g = 0; g < generators->count; g++) {
        const sgb_monomial generator = sgb_monomials_at(generators, g);
        for (size_t i = 0; i < generator.count; i++) {
            const sgb_factor factor = generator.factors[i];
            fmpz_set_si(fmpz_mat_entry(matrix, g, factor.variable), factor.exponent);
        }
    }
    return SGB_OK;
}

sgb_status sgb_lattice_rank(sgb_context *context, uint32_t variables,
                            const sgb_monomials *generators, uint32_t *rank)
{
    fmpz_mat_t exponents;
    SGB_TRY(init_exponents(context, exponents, variables, generators));
    *rank = (uint32_t)fmpz_mat_rank(exponents);
    fmpz_mat_clear(exponents);
    return sgb_poll(context);
}

static sgb_status append_rows(sgb_context *context, sgb_monomials *words, const fmpz_mat_t matrix)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, (size_t)fmpz_mat_ncols(matrix)));
    for (slong i = 0; i < fmpz_mat_nrows(matrix); i++) {
        size_t count = 0;
        for (slong j = 0; j < fmpz_mat_ncols(matrix); j++) {
            const fmpz *entry = fmpz_mat_entry(matrix, i, j);
            if (fmpz_bits(entry) > 31) {
                return sgb_fail(context, SGB_LIMIT, "a relation has an exponent past 2^31");
            }
            if (!fmpz_is_zero(entry)) {
                factors[count++] = (sgb_factor){(uint32_t)j, (int32_t)fmpz_get_si(entry)};
            }
        }
        uint32_t number = 0;
        SGB_TRY(sgb_monomials_insert(context, words, (sgb_monomial){factors, count}, &number));
    }
    return SGB_OK;
}

/* The rows of the transform that give the zero rows of the Hermite form span the kernel over Z. */
static void init_kernel(fmpz_mat_t kernel, const fmpz_mat_t exponents, slong rank)
{
    const slong count = fmpz_mat_nrows(exponents);
    fmpz_mat_t hermite;
    fmpz_mat_t transform;
    fmpz_mat_init(hermite, count, fmpz_mat_ncols(exponents));
    fmpz_mat_init(transform, count, count);
    fmpz_mat_hnf_transform(hermite, transform, exponents);
    fmpz_mat_init(kernel, count - rank, count);
    for (slong i = rank; i < count; i++) {
        for (slong j = 0; j < count; j++) {
            fmpz_set(fmpz_mat_entry(kernel, i - rank, j), fmpz_mat_entry(transform, i, j));
        }
    }
    fmpz_mat_clear(hermite);
    fmpz_mat_clear(transform);

    fmpz_lll_t parameters;
    fmpz_lll_context_init_default(parameters);
    fmpz_lll(kernel, NULL, parameters);
}

sgb_status sgb_lattice_relations(sgb_context *context, uint32_t variables,
                                 const sgb_monomials *generators, sgb_monomials *relations)
{
    uint32_t rank = 0;
    SGB_TRY(sgb_lattice_rank(context, variables, generators, &rank));
    if (rank == generators->count) {
        return SGB_OK;
    }
    if (generators->count > MAX_RELATED_GENERATORS) {
        return sgb_fail(context, SGB_LIMIT,
                        "the relations among %" PRIu32 " generators are too costly to list",
                        generators->count);
    }
    const double entries = (double)generators->count * (generators->count + variables);
    SGB_TRY(sgb_require_memory(context, entries * BYTES_PER_ENTRY, "the semigroup's lattice"));
    fmpz_mat_t exponents;
    fmpz_mat_t kernel;
    SGB_TRY(init_exponents(context, exponents, variables, generators));
    init_kernel(kernel, exponents, rank);
    const sgb_status status = append_rows(context, relations, kernel);
    fmpz_mat_clear(exponents);
    fmpz_mat_clear(kernel);
    return status;
}
