#include "rational/real/box.h"

enum {
    SPARE_BITS = 32,
    TRIAL_BITS = 24, /* a root is refined this far to see how much cancels */
    /* Boxes that lie 2 to this power times their size apart differ by a few decimal digits. */
    CLEARANCE_BITS = 12,
};

sgb_status sgb_box_exactly(sgb_context *context, sgb_interval *box,
                           const sgb_real_solutions *solutions, const fmpq *root)
{
    if (solutions->parametrization->variables == 1) {
        sgb_interval_set(box, &(sgb_interval){*root, *root});
        return SGB_OK;
    }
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

slong sgb_interval_of_ball(const sgb_arb *arb, sgb_interval *interval, const arb_struct *ball,
                           slong level)
{
    SGB_SCOPED(sgb_integer) lower = 0;
    SGB_SCOPED(sgb_integer) upper = 0;
    sgb_ball_ends(arb, &lower, &upper, ball, level);
    fmpz_add_si(&upper, &upper, fmpz_equal(&lower, &upper)); /* exactness is decided elsewhere */
    set_dyadic(&interval->lower, &lower, level);
    set_dyadic(&interval->upper, &upper, level);
    fmpz_sub(&upper, &upper, &lower);
    return (slong)fmpz_bits(&upper) - level;
}

/* Sets the side to a ball, and returns how many bits that lacks, or 0. */
static slong take_ball(const sgb_arb *arb, sgb_interval *side, const arb_struct *ball, slong bits,
                       slong precision)
{
    if (!arb->is_finite(ball)) {
        return precision;
    }
    const slong width = sgb_interval_of_ball(arb, side, ball, bits + precision);
    const slong scale = sgb_interval_holds_zero(side) ? 0 : SGB_MIN(sgb_interval_scale(side), 0);
    return SGB_MAX(width + bits - scale, 0);
}

/* Evaluates the coordinates on the root's cell, and sets the most bits that a side lacks. */
static sgb_status evaluate_box(sgb_context *context, sgb_interval *box,
                               const sgb_real_solutions *solutions, const sgb_cell *cell,
                               slong bits, slong *lacking)
{
    const sgb_arb *arb = &solutions->arb;
    const bool is_root_itself = solutions->parametrization->variables == 1;
    const size_t degree = is_root_itself ? 2 : solutions->parametrization->degree;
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
    if (is_root_itself) {
        *lacking =
            sgb_interval_is_exact(box) ? 0 : take_ball(arb, box, &powers[1], bits, precision);
        return SGB_OK;
    }
    for (size_t j = 2; j < degree; j++) {
        arb->mul(&powers[j], &powers[j / 2], &powers[j - j / 2], precision);
        if (j % 16 == 0) {
            SGB_TRY(sgb_poll(context));
        }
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

void sgb_round_interval(sgb_interval *interval, slong bits)
{
    sgb_round_interval_to(interval, bits - SGB_MIN(sgb_interval_scale(interval), 0));
}

void sgb_bound_form(sgb_interval *bound, const sgb_rational_parametrization *parametrization,
                    const sgb_interval *box, size_t stride, slong precision)
{
    fmpq_zero(&bound->lower);
    fmpq_zero(&bound->upper);
    for (uint32_t v = 0; v < parametrization->variables; v++) {
        const sgb_interval *side = &box[v * stride];
        const fmpq weight = {parametrization->form[v], 1};
        fmpq_addmul(&bound->lower, &weight, weight.num > 0 ? &side->lower : &side->upper);
        fmpq_addmul(&bound->upper, &weight, weight.num > 0 ? &side->upper : &side->lower);
    }
    if (precision >= SGB_FEWEST_BOX_BITS) {
        SGB_SCOPED(sgb_fraction) clearance = {0, 1};
        fmpq_sub(&clearance, &bound->upper, &bound->lower);
        fmpq_mul_2exp(&clearance, &clearance, CLEARANCE_BITS);
        fmpq_sub(&bound->lower, &bound->lower, &clearance);
        fmpq_add(&bound->upper, &bound->upper, &clearance);
    }
}
