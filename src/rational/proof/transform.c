#include "rational/proof/transform.h"

#include <string.h>

ulong sgb_transform_prime(ulong above, size_t size)
{
    const ulong step = 2 * size;
    ulong candidate = above > 0 ? above : (UWORD(2) << SGB_TRANSFORM_PRIME_BITS) + 1;
    do {
        candidate -= step;
    } while (!n_is_prime(candidate));
    return candidate;
}

sgb_status sgb_transform_init(sgb_context *context, sgb_transform *transform, ulong prime,
                              size_t size)
{
    *transform = (sgb_transform){.size = size, .shift = 1};
    nmod_init(&transform->modulus, prime);
    SGB_TRY(SGB_NEW(context, &transform->roots, size));
    SGB_TRY(SGB_NEW(context, &transform->quotients, size));
    ulong generator = 2;
    while (nmod_pow_ui(generator, prime / 2, transform->modulus) == 1) {
        generator++;
    }
    const ulong root = nmod_pow_ui(generator, (prime - 1) / size, transform->modulus);
    for (size_t j = 0; j < size; j++) {
        transform->roots[j] =
            j > 0 ? nmod_mul(transform->roots[j - 1], root, transform->modulus) : 1;
        transform->quotients[j] = n_mulmod_precomp_shoup(transform->roots[j], prime);
    }
    return SGB_OK;
}

void sgb_transform_clear(sgb_transform *transform)
{
    sgb_free(transform->roots);
    sgb_free(transform->quotients);
    *transform = (sgb_transform){0};
}

static ulong times_root(const sgb_transform *transform, ulong value, size_t power)
{
    return n_mulmod_shoup(transform->roots[power], value, transform->quotients[power],
                          transform->modulus.n);
}

/* Multiplies value j by first ratio^j. */
static void scale(nmod_t modulus, ulong *values, size_t count, ulong first, ulong ratio)
{
    for (size_t j = 0; j < count; j++, first = nmod_mul(first, ratio, modulus)) {
        values[j] = nmod_mul(values[j], first, modulus);
    }
}

void sgb_transform_evaluate(const sgb_transform *transform, ulong *values, const fmpz *coefficients,
                            slong length)
{
    const nmod_t modulus = transform->modulus;
    const size_t size = transform->size;
    memset(values, 0, size * sizeof *values);
    for (slong j = 0; j < length; j++) {
        values[j] = fmpz_fdiv_ui(&coefficients[j], modulus.n);
    }
    scale(modulus, values, (size_t)length, 1, transform->shift);
    for (size_t half = size / 2, stride = 1; half > 0; half /= 2, stride *= 2) {
        for (ulong *low = values; low < values + size; low += 2 * half) {
            for (size_t j = 0; j < half; j++) {
                const ulong a = low[j], b = low[half + j];
                low[j] = _nmod_add(a, b, modulus);
                low[half + j] = times_root(transform, _nmod_sub(a, b, modulus), j * stride);
            }
        }
    }
}

void sgb_transform_interpolate(const sgb_transform *transform, ulong *values)
{
    const nmod_t modulus = transform->modulus;
    const size_t size = transform->size;
    for (size_t half = 1, stride = size / 2; half < size; half *= 2, stride /= 2) {
        for (ulong *low = values; low < values + size; low += 2 * half) {
            for (size_t j = 0; j < half; j++) {
                const ulong a = low[j];
                const ulong b =
                    times_root(transform, low[half + j], (size - j * stride) & (size - 1));
                low[j] = _nmod_add(a, b, modulus);
                low[half + j] = _nmod_sub(a, b, modulus);
            }
        }
    }
    scale(modulus, values, size, nmod_inv(size, modulus), nmod_inv(transform->shift, modulus));
}
