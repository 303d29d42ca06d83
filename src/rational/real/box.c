#include "rational/real/box.h"

enum {
    SPARE_BITS = 32,
    TRIAL_BITS = 24, /* a root is refined this far to see how much cancels */
};

sgb_status sgb_box_exactly(sgb_context *context, sgb_interval *box,
                           const sgb_real_solutions *solutions, const fmpq *root)
{
    SGB_SCOPED(sgb_fraction) slope = {0, 1};
    fmpz_poly_evaluate_fmpq(&slope, &solutions->derivative, root);
    for (uint32_t v = 0; v < solutions->parametrization->variables; v++) {
        fmpq_poly_evaluate_fmpq(&box[v].lower, &solutions->parametrization->numerators[v], root);
        fmpq_div(&box[v].lower, &box[v].lower, &slope);
        fmpq_set(&box[v].upper, &box[v].lower);
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static void set_dyadic(fmpq *value, const fmpz *numerator, slong level)
{
    fmpq_set_fmpz_frac(value, numerator, &(fmpz){1});
    fmpq_div_2exp(value, value, (ulong)level);
}

/* Sets the side to a ball, and returns how many bits that lacks, or 0. */
static slong take_ball(const sgb_arb *arb, sgb_interval *side, const arb_struct *ball, slong bits,
                       slong precision)
{
    if (!arb->is_finite(ball)) {
        return precision;
    }
    SGB_SCOPED(sgb_integer) lower = 0;
    SGB_SCOPED(sgb_integer) upper = 0;
    SGB_SCOPED(sgb_integer) width = 0;
    const slong level = bits + precision;
    sgb_ball_ends(arb, &lower, &upper, ball, level);
    fmpz_add_si(&upper, &upper, fmpz_equal(&lower, &upper)); /* exactness is decided elsewhere */
    fmpz_sub(&width, &upper, &lower);
    set_dyadic(&side->lower, &lower, level);
    set_dyadic(&side->upper, &upper, level);
    const bool holds_zero = fmpz_sgn(&lower) * fmpz_sgn(&upper) <= 0;
    const slong size = (slong)SGB_MIN(fmpz_bits(&lower), fmpz_bits(&upper)) - 1;
    const slong scale = holds_zero ? level : SGB_MIN(level, size);
    return SGB_MAX((slong)fmpz_bits(&width) + bits - scale, 0);
}

/* Evaluates the coordinates on the root's cell, and sets the most bits that a side lacks. */
static sgb_status evaluate_box(sgb_context *context, sgb_interval *box,
                               const sgb_real_solutions *solutions, const sgb_cell *cell,
                               slong bits, slong *lacking)
{
    const sgb_arb *arb = &solutions->arb;
    const size_t degree = solutions->parametrization->degree;
    const slong precision = (slong)fmpz_bits(&cell->index) + SPARE_BITS;
    SGB_SCOPED(sgb_balls) balls = {0};
    SGB_TRY(sgb_require_memory(context, (double)(degree + 16) * (double)precision / 8,
                               "a point to this precision"));
    SGB_TRY(sgb_balls_init(context, &balls, arb, degree + 2));
    arb_struct *powers = balls.at, *slope = &balls.at[degree], *value = slope + 1;
    arb->set_fmpz(&powers[0], &(fmpz){1});
    arb->set_fmpz(&powers[1], &cell->index);
    arb->add_error_2exp_si(&powers[1], 0);
    arb->mul_2exp_si(&powers[1], &powers[1], -cell->level);
    for (size_t j = 2; j < degree; j++) {
        arb->mul(&powers[j], &powers[j / 2], &powers[j - j / 2], precision);
        SGB_TRY(j % 16 == 0 ? sgb_poll(context) : SGB_OK);
    }
    arb->dot_fmpz(slope, NULL, 0, powers, 1, solutions->derivative.coeffs, 1, (slong)degree,
                  precision);
    *lacking = 0;
    for (uint32_t v = 0; v < solutions->parametrization->variables && *lacking < precision; v++) {
        const fmpq_poly_struct *numerator = &solutions->parametrization->numerators[v];
        if (sgb_interval_is_exact(&box[v])) {
            continue;
        }
        arb->dot_fmpz(value, NULL, 0, powers, 1, numerator->coeffs, 1, numerator->length,
                      precision);
        arb->div_fmpz(value, value, numerator->den, precision);
        arb->div(value, value, slope, precision);
        const slong own = take_ball(arb, &box[v], value, bits, precision);
        *lacking = SGB_MAX(*lacking, own);
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

/* The numerators lose about as many bits to cancellation as Q does. */
sgb_status sgb_narrow_box(sgb_context *context, sgb_interval *box,
                          const sgb_real_solutions *solutions, sgb_root *root, slong bits)
{
    const sgb_integer_polynomial *f = &solutions->irrational;
    if (root->secant_bits == 0) {
        SGB_TRY(sgb_refine_root(context, &solutions->arb, root, f, root->cell.level + TRIAL_BITS));
    }
    const slong known = (slong)fmpz_bits(&root->cell.index);
    const slong cancelled = SGB_MAX(root->lost_bits - known, 0);
    for (slong lacking = SGB_MAX(cancelled + bits - known, 1); lacking > 0;) {
        SGB_TRY(sgb_refine_root(context, &solutions->arb, root, f,
                                root->cell.level + lacking + SPARE_BITS));
        SGB_TRY(evaluate_box(context, box, solutions, &root->cell, bits, &lacking));
    }
    return SGB_OK;
}

static void round_end(fmpq *end, slong level, bool upwards)
{
    SGB_SCOPED(sgb_integer) scaled = 0;
    fmpz_mul_2exp(&scaled, fmpq_numref(end), (ulong)level);
    (upwards ? fmpz_cdiv_q : fmpz_fdiv_q)(&scaled, &scaled, fmpq_denref(end));
    set_dyadic(end, &scaled, level);
}

void sgb_round_interval(sgb_interval *interval, slong bits)
{
    const fmpq *inner = fmpq_sgn(&interval->lower) > 0 ? &interval->lower : &interval->upper;
    const slong size = (slong)fmpz_bits(fmpq_numref(inner)) - (slong)fmpz_bits(fmpq_denref(inner));
    const slong level = bits - SGB_MIN(size, 0);
    round_end(&interval->lower, level, false);
    round_end(&interval->upper, level, true);
}
