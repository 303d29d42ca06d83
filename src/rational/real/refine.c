/* As in Abbott's quadratic interval refinement, the secant through a cell's ends picks a much
 * smaller cell, and the signs at its ends say whether that holds the root. */
#include "rational/real/refine.h"

enum {
    SPARE_BITS = 32,
    /* A step asks for so many bits fewer than the secant is expected to give. */
    CAUTION_BITS = 3,
    POLL_INTERVAL = 64,
};

/* The balls of a refinement. */
enum {
    LOWER,
    UPPER,
    NEW_LOWER,
    NEW_UPPER,
    SCRATCH,
    POWER,
    BALL_COUNT,
};

typedef struct refiner {
    sgb_context *context;
    const sgb_integer_polynomial *f;
    sgb_balls balls;
    slong lost_bits;
} refiner;

static void refiner_clear(refiner *self)
{
    sgb_balls_clear(&self->balls);
}

/* Horner's rule, with one power for each run of zero coefficients. */
static sgb_status follow_horner(refiner *self, arb_struct *value, const arb_struct *x,
                                slong precision)
{
    const sgb_arb *arb = self->balls.arb;
    const fmpz *coefficients = self->f->coeffs;
    arb_struct *power = &self->balls.at[POWER];
    arb->set_fmpz(value, fmpz_poly_lead(self->f));
    for (slong j = self->f->length - 1, steps = 0; j > 0; steps++) {
        const slong above = j--;
        while (j > 0 && fmpz_is_zero(&coefficients[j])) {
            j--;
        }
        if (above - j > 1) {
            arb->pow_ui(power, x, (ulong)(above - j), precision);
        }
        arb->mul(value, value, above - j > 1 ? power : x, precision);
        arb->add_fmpz(value, value, &coefficients[j], precision);
        if (steps % POLL_INTERVAL == 0) {
            SGB_TRY(sgb_poll(self->context));
        }
    }
    return SGB_OK;
}

/* Sets a ball to f((index + offset) 2^-level), which is not zero, with so many correct bits. */
static sgb_status evaluate(refiner *self, size_t ball, const sgb_cell *cell, slong offset,
                           slong bits)
{
    const sgb_arb *arb = self->balls.arb;
    arb_struct *value = &self->balls.at[ball], *x = &self->balls.at[SCRATCH];
    arb->set_fmpz(x, &cell->index);
    arb->add_fmpz(x, x, &(fmpz){offset}, ARF_PREC_EXACT);
    arb->mul_2exp_si(x, x, -cell->level);
    for (slong precision = self->lost_bits + bits + SPARE_BITS;; precision *= 2) {
        SGB_TRY(sgb_require_memory(self->context, 2.0 * (double)precision, "refining a root"));
        SGB_TRY(follow_horner(self, value, x, precision));
        const slong accuracy = arb->rel_accuracy_bits(value);
        if (accuracy >= bits) {
            self->lost_bits = accuracy < precision ? precision - accuracy : self->lost_bits;
            return SGB_OK;
        }
    }
}

static bool is_positive(const refiner *self, size_t ball)
{
    return self->balls.arb->is_positive(&self->balls.at[ball]);
}

static void move(refiner *self, size_t target, size_t source)
{
    const arb_struct old = self->balls.at[target];
    self->balls.at[target] = self->balls.at[source];
    self->balls.at[source] = old;
}

static sgb_status bisect(refiner *self, sgb_cell *cell, slong accuracy)
{
    fmpz_mul_2exp(&cell->index, &cell->index, 1);
    cell->level++;
    SGB_TRY(evaluate(self, NEW_LOWER, cell, 1, accuracy));
    const bool is_above = is_positive(self, NEW_LOWER) == is_positive(self, LOWER);
    fmpz_add_ui(&cell->index, &cell->index, is_above);
    move(self, is_above ? LOWER : UPPER, NEW_LOWER);
    return SGB_OK;
}

/* Tries the cell, so many levels down, in which the secant crosses zero. */
static sgb_status follow_secant(refiner *self, sgb_cell *cell, slong bits, slong accuracy,
                                bool *holds)
{
    const sgb_arb *arb = self->balls.arb;
    arb_struct *balls = self->balls.at;
    SGB_SCOPED(sgb_integer) guess = 0;
    SGB_SCOPED(sgb_integer) index = 0;
    arb->sub(&balls[SCRATCH], &balls[LOWER], &balls[UPPER], bits + SPARE_BITS);
    arb->div(&balls[SCRATCH], &balls[LOWER], &balls[SCRATCH], bits + SPARE_BITS);
    sgb_ball_ends(arb, &guess, &index, &balls[SCRATCH], bits);
    if (fmpz_sgn(&guess) < 0) {
        fmpz_zero(&guess);
    }
    fmpz_mul_2exp(&index, &cell->index, (ulong)bits);
    fmpz_add(&index, &index, &guess);
    const sgb_cell inner = {index, cell->level + bits};
    const slong lost_before = self->lost_bits;
    self->lost_bits += bits;
    SGB_TRY(evaluate(self, NEW_LOWER, &inner, 0, accuracy));
    SGB_TRY(evaluate(self, NEW_UPPER, &inner, 1, accuracy));
    *holds = is_positive(self, NEW_LOWER) != is_positive(self, NEW_UPPER);
    if (*holds) {
        cell->level = inner.level;
        fmpz_swap(&cell->index, &index);
        move(self, LOWER, NEW_LOWER);
        move(self, UPPER, NEW_UPPER);
    } else {
        self->lost_bits = lost_before;
    }
    return SGB_OK;
}

static sgb_status evaluate_ends(refiner *self, const sgb_cell *cell, slong accuracy)
{
    SGB_TRY(evaluate(self, LOWER, cell, 0, accuracy));
    return evaluate(self, UPPER, cell, 1, accuracy);
}

sgb_status sgb_refine_root(sgb_context *context, const sgb_arb *arb, sgb_root *root,
                           const sgb_integer_polynomial *f, slong level)
{
    sgb_cell *cell = &root->cell;
    if (cell->level >= level) {
        return SGB_OK;
    }
    SGB_SCOPED(refiner) self = {context, f, .lost_bits = root->lost_bits};
    SGB_TRY(sgb_balls_init(context, &self.balls, arb, BALL_COUNT));
    SGB_TRY(evaluate_ends(&self, cell, root->secant_bits + SPARE_BITS));
    while (cell->level < level) {
        const slong left = level - cell->level;
        const slong bits = SGB_MAX(SGB_MIN(root->secant_bits - CAUTION_BITS, left), 1);
        const slong accuracy = SGB_MIN(root->secant_bits + bits, left - bits) + SPARE_BITS;
        bool holds = true;
        if (bits > 1) {
            SGB_TRY(follow_secant(&self, cell, bits, accuracy, &holds));
        } else {
            SGB_TRY(bisect(&self, cell, accuracy));
        }
        root->secant_bits = holds ? root->secant_bits + bits : bits / 2;
    }
    root->lost_bits = self.lost_bits;
    return SGB_OK;
}

sgb_status sgb_is_root_of(sgb_context *context, const sgb_arb *arb, const sgb_root *root,
                          const sgb_integer_polynomial *divisor, bool *is_root)
{
    SGB_SCOPED(refiner) self = {context, .f = divisor};
    SGB_TRY(sgb_balls_init(context, &self.balls, arb, BALL_COUNT));
    SGB_TRY(evaluate_ends(&self, &root->cell, 2));
    *is_root = is_positive(&self, LOWER) != is_positive(&self, UPPER);
    return SGB_OK;
}
