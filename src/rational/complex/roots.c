/* Aberth's iteration moves each approximation z by N / (1 - N S), where N = f(z) / f'(z) and S is
 * the sum of 1 / (z - w) over the others. Some root lies within deg f times |N| of any z, and ball
 * arithmetic bounds that radius.
 *
 * Arb's own root finder cannot be interrupted or shared among threads, and works on every root with
 * the precision that the worst one needs. */
#include "rational/complex/roots.h"

#include <limits.h>
#include <math.h>

#include "runtime/scheduler.h"

enum {
    FIRST_PRECISION = 64,
    SUM_PRECISION = 64, /* S only steers */
    /* A value with fewer correct bits shows no direction, and a step within so many bits of the
     * last place gains nothing. */
    LEAST_BITS = 4,
    NUMBERS_PER_ROOT = 6,
    WORKING_NUMBERS = 128, /* inside GMP's products, beside the powers that an evaluation keeps */
};

/* Of a step, for each coefficient and each limb of precision, in the unit of counted work. */
static const double STEP_WORK = 3000;

/* Turns each circle of guesses, so that none is real or conjugate to another. */
static const double TWIST = 0.7;

void sgb_complex_roots_clear(sgb_complex_roots *roots)
{
    for (size_t i = 0; i < roots->count; i++) {
        roots->arb->acb.clear(&roots->at[i].centre);
        roots->arb->acb.clear(&roots->at[i].next);
        roots->arb->acb.clear(&roots->at[i].enclosure);
    }
    sgb_free(roots->at);
    *roots = (sgb_complex_roots){0};
}

/* The next corner after `from` of the upper hull of the points (j, log |f_j|). */
static slong next_corner(const sgb_integer_polynomial *f, slong from, double *slope)
{
    slong corner = from;
    *slope = -INFINITY;
    for (slong j = from + 1; j < f->length; j++) {
        if (fmpz_is_zero(&f->coeffs[j])) {
            continue;
        }
        const double own =
            (sgb_log_size(&f->coeffs[j]) - sgb_log_size(&f->coeffs[from])) / (double)(j - from);
        if (own >= *slope) {
            *slope = own;
            corner = j;
        }
    }
    return corner;
}

/* An edge of that hull with slope s spans about as many roots of size 2^-s as it is wide. A root 0
 * starts where it is. */
sgb_status sgb_complex_roots_init(sgb_context *context, sgb_complex_roots *roots,
                                  const sgb_arb *arb, const sgb_integer_polynomial *f,
                                  const sgb_integer_polynomial *derivative, size_t real_count)
{
    const slong degree = fmpz_poly_degree(f);
    *roots = (sgb_complex_roots){arb, f, derivative, .real_count = real_count};
    SGB_TRY(SGB_NEW(context, &roots->at, (size_t)degree));
    roots->count = (size_t)degree;
    for (slong j = 0; j < degree; j++) {
        roots->at[j].precision = FIRST_PRECISION;
    }
    for (slong from = fmpz_is_zero(f->coeffs), to; from < degree; from = to) {
        double slope = 0;
        to = next_corner(f, from, &slope);
        const double whole = floor(-slope), radius = exp2(-slope - whole);
        for (slong j = from; j < to; j++) {
            const double turns =
                (double)(j - from) / (double)(to - from) + (double)from / (double)degree;
            const double angle = 2 * M_PI * turns + TWIST;
            acb_struct *centre = &roots->at[j].centre;
            arb->acb.set_d_d(centre, radius * cos(angle), radius * sin(angle));
            arb->acb.mul_2exp_si(centre, centre, (slong)whole);
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* The balls of a step. */
enum {
    NEWTON,
    SLOPE,
    SUM,
    TERM,
    BALL_COUNT,
};

static void enclose(const sgb_complex_roots *roots, sgb_complex_root *root, acb_struct *balls)
{
    const sgb_arb *arb = roots->arb;
    arb_struct *radius = &balls[TERM].real;
    arb->acb.abs(radius, &balls[NEWTON], SUM_PRECISION);
    arb->mul_si(radius, radius, (slong)roots->count, SUM_PRECISION);
    arb->acb.set(&root->enclosure, &root->centre);
    arb->add_error(&root->enclosure.real, radius);
    arb->add_error(&root->enclosure.imag, radius);
}

/* Turns Newton's step into Aberth's. */
static void repel(const sgb_complex_roots *roots, const sgb_complex_root *root, acb_struct *balls)
{
    const sgb_acb *acb = &roots->arb->acb;
    for (const sgb_complex_root *other = roots->at; other < roots->at + roots->count; other++) {
        acb->sub(&balls[TERM], &root->centre, &other->centre, SUM_PRECISION);
        if (!acb->contains_zero(&balls[TERM])) {
            acb->inv(&balls[TERM], &balls[TERM], SUM_PRECISION);
            acb->sub(&balls[SUM], &balls[SUM], &balls[TERM], SUM_PRECISION);
        }
    }
    acb->get_mid(&balls[NEWTON], &balls[NEWTON]);
    acb->mul(&balls[SUM], &balls[SUM], &balls[NEWTON], SUM_PRECISION);
    acb->get_mid(&balls[SUM], &balls[SUM]);
    acb->add_ui(&balls[SUM], &balls[SUM], 1, root->precision);
    if (!acb->contains_zero(&balls[SUM])) {
        acb->div(&balls[NEWTON], &balls[NEWTON], &balls[SUM], root->precision);
    }
}

/* Reads every centre and writes only its own `next`, so the threads make no difference. */
static sgb_status step(void *argument, size_t index, sgb_worker *worker)
{
    const sgb_complex_roots *roots = argument;
    const sgb_acb *acb = &roots->arb->acb;
    sgb_complex_root *root = &roots->at[index];
    if (root->is_settled) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_complex_balls) scratch = {0};
    SGB_TRY(sgb_complex_balls_init(worker->runtime->context, &scratch, roots->arb, BALL_COUNT));
    acb_struct *balls = scratch.at;
    acb->evaluate(&balls[NEWTON], roots->f->coeffs, roots->f->length, &root->centre,
                  root->precision);
    acb->evaluate(&balls[SLOPE], roots->derivative->coeffs, roots->derivative->length,
                  &root->centre, root->precision);
    acb->div(&balls[NEWTON], &balls[NEWTON], &balls[SLOPE], root->precision);
    enclose(roots, root, balls);
    root->is_settled = acb->rel_accuracy_bits(&balls[NEWTON]) < LEAST_BITS ||
                       acb->rel_accuracy_bits(&root->enclosure) >=
                           root->precision - LEAST_BITS - (slong)FLINT_BIT_COUNT(roots->count);
    if (!root->is_settled) {
        repel(roots, root, balls);
        acb->sub(&root->next, &root->centre, &balls[NEWTON], root->precision);
        acb->get_mid(&root->next, &root->next);
    }
    return sgb_poll(worker->runtime->context);
}

/* Sets `limbs` to the sum of the precisions of the roots that moved, and so to 0 at the end. */
static sgb_status take_round(sgb_runtime *runtime, sgb_complex_roots *roots, double *limbs)
{
    const double work = *limbs * (double)roots->count * STEP_WORK;
    SGB_TRY(sgb_parallel_for(runtime, "complex roots", roots->count, work, step, roots));
    *limbs = 0;
    for (sgb_complex_root *root = roots->at; root < roots->at + roots->count; root++) {
        if (!root->is_settled) {
            roots->arb->acb.set(&root->centre, &root->next);
            *limbs += (double)root->precision / FLINT_BITS;
        }
    }
    return SGB_OK;
}

static sgb_status test_isolation(void *argument, size_t index, sgb_worker *worker)
{
    const sgb_complex_roots *roots = argument;
    sgb_complex_root *root = &roots->at[index];
    if (root->is_isolated) {
        return SGB_OK;
    }
    root->is_isolated = true;
    for (size_t i = 0; i < roots->count && root->is_isolated; i++) {
        root->is_isolated =
            i == index || !roots->arb->acb.overlaps(&root->enclosure, &roots->at[i].enclosure);
    }
    return sgb_poll(worker->runtime->context);
}

/* Doubles the precision of each root that is in doubt, and returns whether there is any. Two
 * enclosures that were tested apart stay so, since the one that changes is tested again. */
static bool sharpen_doubtful(sgb_complex_roots *roots)
{
    const sgb_arb *arb = roots->arb;
    size_t on_axis = 0;
    for (size_t i = 0; i < roots->count; i++) {
        on_axis += (size_t)arb->contains_zero(&roots->at[i].enclosure.imag);
    }
    bool is_any = false;
    for (sgb_complex_root *root = roots->at; root < roots->at + roots->count; root++) {
        if (!root->is_isolated ||
            (on_axis > roots->real_count && arb->contains_zero(&root->enclosure.imag))) {
            sgb_sharpen_root(root, root->precision);
            is_any = true;
        }
    }
    return is_any;
}

static sgb_status require_room(sgb_runtime *runtime, const sgb_complex_roots *roots)
{
    double sum = 0, most = 0;
    for (size_t i = 0; i < roots->count; i++) {
        sum += (double)roots->at[i].precision;
        most = fmax(most, (double)roots->at[i].precision);
    }
    const double working = (double)SGB_MIN(runtime->threads, roots->count) *
                           (WORKING_NUMBERS + 2 * sqrt((double)roots->count));
    return sgb_require_memory(runtime->context,
                              (NUMBERS_PER_ROOT * sum + working * most) / CHAR_BIT,
                              "finding the complex roots");
}

sgb_status sgb_settle_complex_roots(sgb_runtime *runtime, sgb_complex_roots *roots)
{
    const double count = (double)roots->count;
    do {
        SGB_TRY(require_room(runtime, roots));
        for (double limbs = count; limbs > 0;) {
            SGB_TRY(take_round(runtime, roots, &limbs));
        }
        SGB_TRY(sgb_parallel_for(runtime, "isolation", roots->count, count * count * STEP_WORK,
                                 test_isolation, roots));
    } while (sharpen_doubtful(roots));
    return SGB_OK;
}
