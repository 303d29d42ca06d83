#include "rational/real/lacunary.h"

#include <math.h>

#include "rational/real/balls.h"

enum {
    /* Below this degree, or with more terms than this share of it, Descartes' rule is as fast. */
    LEAST_DEGREE = 256,
    DEGREES_PER_TERM = 32,
    SPARE_BITS = 96,
    MOST_DEPTH = 1024,
};

/* It gives up after about as long as one halving takes in Descartes' rule: this many terms
 * evaluated, times the degree squared. */
static const double TERMS_PER_SQUARE = 0.01;
static const double FEWEST_TERMS = 1e4;

/* The length of the terms below the first gap that is longer than the bits of the polynomial's
 * 1-norm, or 0 if there is no such gap. */
static slong find_gap(const sgb_integer_polynomial *f)
{
    const slong bits =
        sgb_most_bits(f->coeffs, f->length) + (slong)FLINT_BIT_COUNT((ulong)f->length);
    for (slong j = 0, length = 0; j < f->length; j++) {
        if (fmpz_is_zero(&f->coeffs[j])) {
            continue;
        }
        if (length > 0 && j - length > bits) {
            return length;
        }
        length = j + 1;
    }
    return 0;
}

static slong count_terms(const sgb_integer_polynomial *f)
{
    slong count = 0;
    for (slong j = 0; j < f->length; j++) {
        count += !fmpz_is_zero(&f->coeffs[j]);
    }
    return count;
}

bool sgb_is_lacunary(const sgb_integer_polynomial *f)
{
    return f->length > LEAST_DEGREE && count_terms(f) * DEGREES_PER_TERM <= f->length &&
           find_gap(f) > 0;
}

/* By Lenstra's gap theorem, a rational root other than 1 and -1 is a root of the terms below the
 * gap. */
sgb_status sgb_remove_lacunary_roots(sgb_context *context, sgb_fractions *roots,
                                     sgb_integer_polynomial *f)
{
    SGB_SCOPED(sgb_integer_polynomial) low = {0};
    SGB_SCOPED(sgb_integer_polynomial) common = {0};
    SGB_SCOPED(sgb_integer_polynomial) rest = {0};
    fmpz_poly_set_trunc(&low, f, find_gap(f));
    fmpz_poly_shift_left(&common, &low, 2);
    fmpz_poly_sub(&common, &common, &low);
    fmpz_poly_gcd(&common, &common, f);
    fmpz_poly_set(&rest, &common);
    SGB_TRY(sgb_remove_rational_roots(context, roots, &rest));
    fmpz_poly_div(&common, &common, &rest);
    fmpz_poly_div(f, f, &common);
    return sgb_poll(context);
}

/* A term of f(x), or of f(-x) on the negative side. The coefficient is a view. */
typedef struct term {
    const fmpz *coefficient;
    slong exponent;
    double log_size;
} term;

/* The balls of a search. */
enum {
    LOWER_END,
    UPPER_END,
    LEAST,
    MOST,
    POWER,
    VALUE,
    BALL_COUNT,
};

/* Bisection of the positive numbers. */
typedef struct search {
    sgb_context *context;
    sgb_cells *cells;
    const sgb_fractions *rationals;
    sgb_arb arb;
    sgb_balls balls;
    term *terms;
    size_t count;
    bool is_mirrored;
    double terms_left; /* to evaluate before giving up */
} search;

static void search_clear(search *self)
{
    sgb_balls_clear(&self->balls);
    sgb_free(self->terms);
}

/* The cell from `lower` to `upper`, times 2^-level, where upper is lower or lower + 1. */
typedef struct stretch {
    const fmpz *lower, *upper;
    slong level;
} stretch;

/* The exponent of the largest term at the upper end, leaving one out. At 0 that is the lowest. */
static slong find_dominant(const search *self, stretch cell, slong left_out)
{
    const double log_x = sgb_log_size(cell.upper) - (double)cell.level;
    slong dominant = self->terms[0].exponent;
    double most = -INFINITY;
    for (size_t i = 0; i < self->count && !fmpz_is_zero(cell.lower); i++) {
        const term *t = &self->terms[i];
        const double size = t->log_size + (double)t->exponent * log_x;
        if (t->exponent != left_out && size > most) {
            most = size;
            dominant = t->exponent;
        }
    }
    return dominant;
}

/* Subtracts c x^power from a ball, where x is one end of the cell. */
static void subtract_term(search *self, size_t sum, const fmpz *c, size_t end, slong power,
                          slong precision)
{
    const sgb_arb *arb = &self->arb;
    arb_struct *balls = self->balls.at;
    arb->pow_ui(&balls[POWER], &balls[end], (ulong)FLINT_ABS(power), precision);
    arb->set_fmpz(&balls[VALUE], c);
    (power < 0 ? arb->div : arb->mul)(&balls[VALUE], &balls[VALUE], &balls[POWER], precision);
    arb->sub(&balls[sum], &balls[sum], &balls[VALUE], precision);
}

/* The sign of f all over a cell, or 0 if that is not seen. Unless `derived` is negative it is the
 * sign of the derivative of f / x^derived. Divided by the dominant power, each term is monotone,
 * and the large ones change slowly. */
static int find_sign(search *self, stretch cell, slong derived)
{
    const sgb_arb *arb = &self->arb;
    arb_struct *balls = self->balls.at;
    const slong precision = (slong)fmpz_bits(cell.upper) + SPARE_BITS;
    const slong dominant = find_dominant(self, cell, derived);
    for (size_t end = LOWER_END; end <= UPPER_END; end++) {
        arb->set_fmpz(&balls[end], end == LOWER_END ? cell.lower : cell.upper);
        arb->mul_2exp_si(&balls[end], &balls[end], -cell.level);
    }
    arb->set_fmpz(&balls[LEAST], &(fmpz){0});
    arb->set_fmpz(&balls[MOST], &(fmpz){0}); /* which gathers the negative of the most */
    SGB_SCOPED(sgb_integer) c = 0;
    for (const term *t = self->terms; t < self->terms + self->count; t++) {
        const slong weight = derived < 0 ? 1 : t->exponent - derived;
        const slong power = t->exponent - dominant;
        fmpz_mul_si(&c, t->coefficient,
                    self->is_mirrored && t->exponent % 2 == 1 ? -weight : weight);
        const bool rises = (fmpz_sgn(&c) > 0) == (power > 0);
        subtract_term(self, MOST, &c, rises ? UPPER_END : LOWER_END, power, precision);
        fmpz_neg(&c, &c);
        subtract_term(self, LEAST, &c, rises ? LOWER_END : UPPER_END, power, precision);
    }
    self->terms_left -= (double)self->count;
    return arb->is_positive(&balls[LEAST]) - arb->is_positive(&balls[MOST]);
}

static bool holds_rational_root(const search *self, stretch cell)
{
    SGB_SCOPED(sgb_fraction) root = {0, 1};
    for (size_t i = 0; i < self->rationals->count; i++) {
        fmpq_mul_si(&root, &self->rationals->at[i], self->is_mirrored ? -1 : 1);
        (cell.level < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(&root, &root,
                                                         (ulong)FLINT_ABS(cell.level));
        if (fmpq_cmp_fmpz(&root, cell.lower) >= 0 && fmpq_cmp_fmpz(&root, cell.upper) <= 0) {
            return true;
        }
    }
    return false;
}

/* Sets how many irrational roots a cell holds, 0 or 1, and returns whether it could tell. */
static bool count_roots(search *self, stretch cell, int *count)
{
    *count = 0;
    if (find_sign(self, cell, -1) != 0) {
        return true;
    }
    if (fmpz_is_zero(cell.lower) || find_sign(self, cell, find_dominant(self, cell, -1)) == 0) {
        return false;
    }
    if (holds_rational_root(self, cell)) {
        return true;
    }
    const int product = find_sign(self, (stretch){cell.lower, cell.lower, cell.level}, -1) *
                        find_sign(self, (stretch){cell.upper, cell.upper, cell.level}, -1);
    *count = product < 0;
    return product != 0;
}

static sgb_status bisect(search *self, const fmpz *index, slong level, int depth)
{
    SGB_SCOPED(sgb_integer) next = 0;
    int count = 0;
    SGB_TRY(sgb_poll(self->context));
    fmpz_add_ui(&next, index, 1);
    if (depth == MOST_DEPTH) {
        self->terms_left = -1;
    }
    if (self->terms_left >= 0 && !count_roots(self, (stretch){index, &next, level}, &count)) {
        fmpz_mul_2exp(&next, index, 1);
        SGB_TRY(bisect(self, &next, level + 1, depth + 1));
        fmpz_add_ui(&next, &next, 1);
        return bisect(self, &next, level + 1, depth + 1);
    }
    if (count == 1) {
        sgb_cells *cells = self->cells;
        SGB_TRY(SGB_GROW(self->context, &cells->at, &cells->capacity, cells->count + 1));
        sgb_cell *cell = &cells->at[cells->count++];
        *cell = (sgb_cell){0, level};
        (self->is_mirrored ? fmpz_complement : fmpz_set)(&cell->index, index);
    }
    return SGB_OK;
}

sgb_status sgb_isolate_lacunary(sgb_context *context, sgb_cells *cells, bool *is_done,
                                const sgb_integer_polynomial *f, const sgb_fractions *rationals)
{
    const double degree = (double)fmpz_poly_degree(f);
    SGB_SCOPED(search) self = {context, cells, rationals,
                               .terms_left = FEWEST_TERMS + TERMS_PER_SQUARE * degree * degree};
    SGB_TRY(sgb_arb_load(context, &self.arb));
    SGB_TRY(sgb_balls_init(context, &self.balls, &self.arb, BALL_COUNT));
    SGB_TRY(SGB_NEW(context, &self.terms, (size_t)count_terms(f)));
    for (slong j = 0; j < f->length; j++) {
        if (!fmpz_is_zero(&f->coeffs[j])) {
            self.terms[self.count++] = (term){&f->coeffs[j], j, sgb_log_size(&f->coeffs[j])};
        }
    }
    const slong level = -sgb_root_bound(f);
    SGB_TRY(bisect(&self, &(fmpz){0}, level, 0));
    self.is_mirrored = true;
    SGB_TRY(bisect(&self, &(fmpz){0}, level, 0));
    *is_done = self.terms_left >= 0;
    if (!*is_done) {
        sgb_cells_clear(cells);
    }
    return SGB_OK;
}
