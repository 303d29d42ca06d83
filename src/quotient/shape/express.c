/* Wiedemann's method is fast on long chains and on sparse rows. Many short chains with dense rows
 * are first exchanged for fewer. Where Wiedemann's method fails, because the vector for 1 does not
 * generate the whole space or the field is tiny, they are exchanged until only its chain is left.
 */
#include "quotient/shape/express.h"

#include <math.h>

#include "kernels/dense.h"
#include "quotient/shape/condense.h"
#include "quotient/shape/exchange.h"
#include "quotient/shape/sequences.h"
#include "quotient/shape/wiedemann.h"

enum {
    /* Below this dimension, to compute every power is faster. */
    LEAST_DIMENSION = 384,
    CHAINS_PER_GROWER = 4,
    FEWEST_GROWERS = 4, /* fewer are slower than one, whose products need no packing */
    /* An exchange costs this many times t D^2, and no less for fewer chains than this. */
    EXCHANGE_FACTOR = 2,
    FEWEST_CHAINS = 64,
    /* Linear forms that Wiedemann's method may draw. Each fails with a chance of about 1/q. */
    DRAWS = 2,
    DRAWS_IN_SMALL_FIELD = 8,
    SMALL_FIELD = 256,
};

/* An exchange wants many growers, for its products, and Wiedemann's method then wants few. About
 * sqrt(D)/2 balance the two. */
static uint32_t growers_for(const sgb_chains *chains)
{
    const uint32_t balance = (uint32_t)(sqrt((double)chains->map->dimension) / 2);
    const uint32_t rounded = SGB_ROW_GRAIN * (1 + balance / SGB_ROW_GRAIN);
    const uint32_t count =
        SGB_MIN(chains->count / CHAINS_PER_GROWER, SGB_MIN(rounded, SGB_MOST_GROWERS));
    return count < FEWEST_GROWERS ? 1 : count;
}

static double exchange_work(const sgb_chains *chains)
{
    const double dimension = (double)chains->map->dimension;
    return EXCHANGE_FACTOR * fmax(chains->count, FEWEST_CHAINS) * dimension * dimension;
}

/* Draws linear forms for as long as that costs less than an exchange. In an algebra, a short
 * polynomial that proves to be minimal settles the matter too. */
static sgb_status try_wiedemann(sgb_runtime *runtime, sgb_krylov *krylov, const sgb_chains *chains,
                                sgb_matrix vectors, bool is_algebra, uint32_t *draws,
                                bool *is_settled)
{
    const sgb_matrix one = sgb_matrix_row_range(vectors, 0, 1);
    const double work = sgb_wiedemann_work(chains, vectors);
    const bool checks =
        is_algebra && sgb_work_by_steps(chains, one, one.columns) < exchange_work(chains);
    for (double spent = work; *draws > 0 && spent < exchange_work(chains) && !*is_settled;
         --*draws) {
        sgb_random random = {sgb_mix(vectors.columns) + *draws};
        SGB_TRY(sgb_wiedemann(runtime, krylov, chains, vectors, &random));
        *is_settled = krylov->spans;
        if (!*is_settled && checks) {
            SGB_TRY(sgb_annihilates(runtime, is_settled, &krylov->minimal, chains, one));
            krylov->spans = *is_settled && vectors.rows == 1;
        }
        spent += work;
    }
    return SGB_OK;
}

/* The basis is the chain of 1, so the image of its end gives the minimal polynomial. */
static sgb_status read_only_chain(sgb_runtime *runtime, sgb_krylov *krylov,
                                  const sgb_multiplication *map, sgb_matrix vectors)
{
    sgb_poly_from_row(&krylov->minimal, map->dense);
    sgb_poly_scale(&krylov->minimal, sgb_field_minus_one(&runtime->field));
    sgb_poly_set(&krylov->minimal, map->dimension, 1);
    krylov->spans = true;
    return sgb_matrix_duplicate(runtime, &krylov->expressions,
                                sgb_matrix_row_range(vectors, 1, vectors.rows - 1));
}

sgb_status sgb_express_in_powers(sgb_runtime *runtime, sgb_krylov *krylov, sgb_multiplication *map,
                                 sgb_matrix vectors, bool is_algebra)
{
    if (map->dimension < LEAST_DIMENSION || sgb_powers_are_cheap(&runtime->field, map->dimension)) {
        return sgb_krylov_init(runtime, krylov, map, vectors);
    }
    SGB_TRY(sgb_krylov_init_short(runtime, krylov, map, vectors));
    if (!sgb_poly_is_zero(&krylov->minimal)) {
        return SGB_OK;
    }
    sgb_matrix_clear(&krylov->powers);
    SGB_SCOPED(sgb_matrix) current = sgb_matrix_row_range(vectors, 0, vectors.rows);
    uint32_t draws = runtime->field.size < SMALL_FIELD ? DRAWS_IN_SMALL_FIELD : DRAWS;
    do {
        SGB_SCOPED(sgb_chains) chains = {0};
        SGB_TRY(sgb_chains_init(runtime->context, &chains, map));
        bool is_settled = false;
        SGB_TRY(try_wiedemann(runtime, krylov, &chains, current, is_algebra, &draws, &is_settled));
        if (is_settled) {
            return SGB_OK;
        }
        bool are_inside = false;
        SGB_TRY(sgb_exchange_chains(runtime, map, &current, &are_inside, growers_for(&chains)));
        if (!are_inside) {
            return SGB_OK;
        }
    } while (map->dense.rows > 1);
    return read_only_chain(runtime, krylov, map, current);
}
