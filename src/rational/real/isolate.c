/* Bisection in the Bernstein basis. The sign changes among a polynomial's Bernstein coefficients on
 * an interval bound its roots there, and have their parity. One pass of de Casteljau's algorithm
 * gives the coefficients on both halves.
 *
 * Exact coefficients would grow by the degree in bits at each level. Here they are rounded, with a
 * bound on the error, to what their interval seems to need. Where that hides the sign at a
 * midpoint, they are computed again with twice the margin. */
#include "rational/real/isolate.h"

#include "runtime/scheduler.h"
#include "system/rational.h"

enum {
    /* Bits that are kept below the smaller of the values at an interval's ends: so many, and so
     * many for each root that may lie between them. */
    FIRST_MARGIN = 64,
    BITS_PER_ROOT = 2,
    MIDPOINT_BITS = 16, /* by which the value at a midpoint exceeds the error */
    FIRST_ERROR = 3,
    PIECES_PER_THREAD = 8,
    POLL_INTERVAL = 16,
};

/* The polynomial f(2^bound x), or its mirror image, for x from index to index + 1, over 2^depth. */
typedef struct piece {
    bool is_mirrored;
    fmpz index;
    slong depth;
    int signs[2]; /* at the ends */

    sgb_integers coefficients; /* in units of 2^unit, and each off by less than `error` of them */
    slong unit, margin;
    ulong error;
    slong changes; /* of sign, at most */
    size_t bytes;  /* that are charged for it */
} piece;

typedef struct isolation {
    const sgb_integer_polynomial *f;
    slong degree, bound;
    piece *stack;
    size_t count, capacity;
    piece *halves; /* two for each of the pieces from `first` on */
    size_t first, half_count;
    sgb_digits digits; /* of the stack */
} isolation;

static void piece_clear(piece *self)
{
    fmpz_clear(&self->index);
    sgb_integers_clear(&self->coefficients);
    *self = (piece){0};
}

static void isolation_clear(isolation *self)
{
    for (size_t i = 0; i < self->count; i++) {
        piece_clear(&self->stack[i]);
    }
    for (size_t i = 0; i < self->half_count; i++) {
        piece_clear(&self->halves[i]);
    }
    sgb_free(self->stack);
    sgb_free(self->halves);
    sgb_digits_clear(&self->digits);
}

void sgb_cells_clear(sgb_cells *cells)
{
    for (size_t i = 0; i < cells->count; i++) {
        fmpz_clear(&cells->at[i].index);
    }
    sgb_free(cells->at);
    *cells = (sgb_cells){0};
}

/* Fujiwara's: twice the largest i-th root of the i-th coefficient from the top, over the lead. */
slong sgb_root_bound(const sgb_integer_polynomial *f)
{
    const slong degree = f->length - 1, lead = (slong)fmpz_bits(&f->coeffs[degree]);
    slong bound = -lead;
    for (slong i = 1; i <= degree; i++) {
        const slong excess = (slong)fmpz_bits(&f->coeffs[degree - i]) - lead + 1;
        if (!fmpz_is_zero(&f->coeffs[degree - i])) {
            bound = SGB_MAX(bound, excess > 0 ? (excess + i - 1) / i : excess / i);
        }
    }
    return bound + 1;
}

static sgb_status require_room(sgb_context *context, slong degree, slong bits)
{
    return sgb_require_memory(context, 3.0 * (double)degree * (double)(bits + 2 * degree) / 8,
                              "isolating the real roots");
}

/* The coefficients on [0, 1]: the binomial transform of a_j / C(n, j), with n bits to spare. */
static sgb_status start_coefficients(sgb_context *context, const isolation *self, piece *whole)
{
    const slong n = self->degree;
    SGB_TRY(require_room(context, n,
                         sgb_most_bits(self->f->coeffs, n + 1) + n * SGB_MAX(self->bound, 0) -
                             whole->unit));
    SGB_TRY(sgb_integers_init(context, &whole->coefficients, (size_t)n + 1));
    fmpz *b = whole->coefficients.at;
    SGB_SCOPED(sgb_integer) binomial = 1;
    for (slong j = 0; j <= n; j++) {
        const slong shift = self->bound * j - whole->unit + n;
        fmpz_mul_si(&b[j], &self->f->coeffs[j], whole->is_mirrored && j % 2 == 1 ? -1 : 1);
        (shift >= 0 ? fmpz_mul_2exp : fmpz_fdiv_q_2exp)(&b[j], &b[j], (ulong)FLINT_ABS(shift));
        fmpz_fdiv_q(&b[j], &b[j], &binomial);
        fmpz_mul_si(&binomial, &binomial, n - j);
        fmpz_divexact_si(&binomial, &binomial, j + 1);
        if (j % POLL_INTERVAL == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    for (slong pass = 1; pass <= n; pass++) {
        for (slong i = n; i >= pass; i--) {
            fmpz_add(&b[i], &b[i], &b[i - 1]);
        }
        if (pass % POLL_INTERVAL == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    _fmpz_vec_scalar_fdiv_q_2exp(b, b, n + 1, (ulong)n);
    whole->error = FIRST_ERROR;
    return SGB_OK;
}

/* De Casteljau's algorithm, with the halving left to the end. It uses up the coefficients. */
static sgb_status halve(sgb_context *context, piece *halves, piece *whole)
{
    const size_t n = whole->coefficients.count - 1;
    for (int side = 0; side < 2; side++) {
        piece_clear(&halves[side]);
        halves[side] = (piece){whole->is_mirrored, .depth = whole->depth + 1, .unit = whole->unit,
                               .margin = whole->margin, .error = whole->error + 1};
        halves[side].signs[side] = whole->signs[side];
        fmpz_mul_2exp(&halves[side].index, &whole->index, 1);
        fmpz_add_si(&halves[side].index, &halves[side].index, side);
    }
    SGB_TRY(sgb_integers_init(context, &halves[0].coefficients, n + 1));
    halves[1].coefficients = whole->coefficients;
    whole->coefficients = (sgb_integers){0};
    fmpz *left = halves[0].coefficients.at, *right = halves[1].coefficients.at;
    for (size_t pass = 0; pass <= n; pass++) {
        fmpz_fdiv_q_2exp(&left[pass], &right[0], pass);
        _fmpz_vec_add(right, right, right + 1, (slong)(n - pass));
        fmpz_fdiv_q_2exp(&right[n - pass], &right[n - pass], pass);
        if (pass % POLL_INTERVAL == 0) {
            SGB_TRY(sgb_poll(context));
        }
    }
    halves[0].signs[1] = halves[1].signs[0] = fmpz_sgn(&right[0]);
    return SGB_OK;
}

/* Computes a piece's coefficients from the polynomial, in its unit. */
static sgb_status recompute(sgb_context *context, const isolation *self, piece *target)
{
    SGB_SCOPED(piece) current = {target->is_mirrored, .unit = target->unit};
    SGB_TRY(start_coefficients(context, self, &current));
    for (slong bit = target->depth; bit-- > 0;) {
        piece halves[2] = {0};
        const sgb_status status = halve(context, halves, &current);
        const int side = fmpz_tstbit(&target->index, (ulong)bit);
        piece_clear(&current);
        piece_clear(&halves[1 - side]);
        current = halves[side];
        SGB_TRY(status);
    }
    target->coefficients = current.coefficients;
    target->error = current.error;
    current.coefficients = (sgb_integers){0};
    return SGB_OK;
}

/* A coefficient of unknown sign counts as whichever gives more. */
static slong count_changes(const piece *self)
{
    const size_t n = self->coefficients.count - 1;
    slong changes = 0, unknown = 0;
    int last = self->signs[0];
    for (size_t i = 1; i <= n; i++) {
        const fmpz *b = &self->coefficients.at[i];
        if (i < n && fmpz_bits(b) <= FLINT_BIT_COUNT(self->error)) {
            unknown++;
            continue;
        }
        const int sign = i < n ? fmpz_sgn(b) : self->signs[1];
        changes += unknown + ((unknown % 2 == 0) == (sign != last));
        last = sign;
        unknown = 0;
    }
    return changes;
}

static void round_off(piece *self)
{
    fmpz *b = self->coefficients.at;
    const slong n = (slong)self->coefficients.count - 1;
    const slong ends = (slong)SGB_MIN(fmpz_bits(&b[0]), fmpz_bits(&b[n]));
    const slong excess = ends - self->margin - BITS_PER_ROOT * self->changes;
    if (self->changes > 1 && excess >= FLINT_BITS) {
        _fmpz_vec_scalar_fdiv_q_2exp(b, b, n + 1, (ulong)excess);
        self->unit += excess;
        self->error = 2;
    }
}

static sgb_status split(void *argument, size_t index, sgb_worker *worker)
{
    const isolation *self = argument;
    sgb_context *context = worker->runtime->context;
    piece *whole = &self->stack[self->first + index], *halves = &self->halves[2 * index];
    for (;;) {
        if (whole->coefficients.count == 0) {
            SGB_TRY(recompute(context, self, whole));
        }
        SGB_TRY(halve(context, halves, whole));
        if (fmpz_bits(halves[1].coefficients.at) > FLINT_BIT_COUNT(halves->error) + MIDPOINT_BITS) {
            break;
        }
        whole->margin = 2 * whole->margin + BITS_PER_ROOT * whole->changes;
        whole->unit -= whole->margin;
    }
    for (int side = 0; side < 2; side++) {
        halves[side].changes = count_changes(&halves[side]);
        round_off(&halves[side]);
    }
    return SGB_OK;
}

/* Takes the piece over: it holds no root, or is a root's cell, or is still to be split. */
static sgb_status settle(sgb_context *context, isolation *self, sgb_cells *cells, piece *half)
{
    if (half->changes > 1) {
        SGB_TRY(SGB_GROW(context, &self->stack, &self->capacity, self->count + 1));
        for (size_t i = 0; i < half->coefficients.count; i++) {
            half->bytes += sgb_integer_bytes(&half->coefficients.at[i]);
        }
        self->stack[self->count++] = *half;
        *half = (piece){0};
        return sgb_digits_charge(context, &self->digits, 0, self->stack[self->count - 1].bytes);
    }
    if (half->changes == 1) {
        SGB_TRY(SGB_GROW(context, &cells->at, &cells->capacity, cells->count + 1));
        sgb_cell *cell = &cells->at[cells->count++];
        *cell = (sgb_cell){0, half->depth - self->bound};
        (half->is_mirrored ? fmpz_complement : fmpz_set)(&cell->index, &half->index);
    }
    piece_clear(half);
    return SGB_OK;
}

static sgb_status split_some(sgb_runtime *runtime, isolation *self, sgb_cells *cells)
{
    const size_t count = SGB_MIN(self->count, self->half_count / 2);
    const double n = (double)self->degree;
    self->first = self->count - count;
    SGB_TRY(sgb_parallel_for(runtime, "real roots", count,
                             (double)count * n * n * (10 + n / 32) * SGB_LIMB_WORK, split, self));
    while (self->count > self->first) {
        piece *done = &self->stack[--self->count];
        const size_t bytes = done->bytes;
        piece_clear(done);
        SGB_TRY(sgb_digits_charge(runtime->context, &self->digits, bytes, 0));
    }
    for (size_t i = 0; i < 2 * count; i++) {
        SGB_TRY(settle(runtime->context, self, cells, &self->halves[i]));
    }
    return SGB_OK;
}

sgb_status sgb_isolate_roots(sgb_runtime *runtime, sgb_cells *cells,
                             const sgb_integer_polynomial *f)
{
    const slong n = fmpz_poly_degree(f);
    if (n < 2) {
        return SGB_OK;
    }
    SGB_SCOPED(isolation) self = {f, n, .bound = sgb_root_bound(f)};
    const size_t half_count = 2 * (size_t)PIECES_PER_THREAD * runtime->threads;
    SGB_TRY(SGB_NEW(runtime->context, &self.halves, half_count));
    self.half_count = half_count;
    const int lead = fmpz_sgn(&f->coeffs[n]);
    for (int is_mirrored = 0; is_mirrored < 2; is_mirrored++) {
        piece whole = {is_mirrored,
                       .signs = {fmpz_sgn(f->coeffs), is_mirrored && n % 2 == 1 ? -lead : lead},
                       .unit = (slong)fmpz_bits(f->coeffs) - FIRST_MARGIN - BITS_PER_ROOT * n,
                       .margin = FIRST_MARGIN, .changes = n};
        SGB_TRY(settle(runtime->context, &self, cells, &whole));
    }
    while (self.count > 0) {
        SGB_TRY(split_some(runtime, &self, cells));
    }
    return SGB_OK;
}
