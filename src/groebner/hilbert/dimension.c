/* The codimension is the size of a least cover: a set of variables that has one in each leading
 * monomial. It is found by branch and bound on their square-free parts. */
#include "groebner/hilbert/dimension.h"

#include <math.h>

#include "base/memory.h"
#include "groebner/hilbert/leaders.h"

static sgb_status cover(sgb_pivoting *pivoting, sgb_leaders leaders, uint32_t bound,
                        uint32_t *size);

/* Generators that share no variable need a variable each. This finds some, greedily. */
static uint32_t count_disjoint(sgb_pivoting *pivoting, sgb_leaders leaders)
{
    uint32_t *taken = pivoting->parents;
    const sgb_leader *end = leaders.at + leaders.count;
    for (const sgb_leader *leader = leaders.at; leader < end; leader++) {
        for (size_t j = 0; j < leader->monomial.count; j++) {
            taken[leader->monomial.factors[j].variable] = 0;
        }
    }
    uint32_t count = 0;
    for (const sgb_leader *leader = leaders.at; leader < end; leader++) {
        const sgb_factor *factors = leader->monomial.factors;
        bool disjoint = true;
        for (size_t j = 0; disjoint && j < leader->monomial.count; j++) {
            disjoint = taken[factors[j].variable] == 0;
        }
        for (size_t j = 0; disjoint && j < leader->monomial.count; j++) {
            taken[factors[j].variable] = sgb_exponent_left(pivoting, factors[j]) > 0;
        }
        count += disjoint;
    }
    return count;
}

/* Where all variables of a generator but one occur nowhere else, some least cover has that one.
 * Takes such variables out, with the generators that they cover, and returns how many it took. */
static uint32_t take_forced(sgb_pivoting *pivoting, sgb_leaders *leaders)
{
    uint32_t *occurrences = pivoting->occurrences; /* 0 marks a variable as taken */
    uint32_t taken = 0;
    for (size_t i = 0; i < leaders->count; i++) {
        const sgb_monomial monomial = leaders->at[i].monomial;
        uint32_t shared = 0;
        uint32_t variable = 0;
        for (size_t j = 0; j < monomial.count; j++) {
            const sgb_factor factor = monomial.factors[j];
            if (sgb_exponent_left(pivoting, factor) > 0 && occurrences[factor.variable] != 1) {
                shared++;
                variable = factor.variable;
            }
        }
        if (shared == 1 && occurrences[variable] != 0) {
            occurrences[variable] = 0;
            taken++;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; taken > 0 && i < leaders->count; i++) {
        const sgb_leader leader = leaders->at[i];
        bool covered = false;
        for (size_t j = 0; j < leader.monomial.count; j++) {
            const sgb_factor factor = leader.monomial.factors[j];
            covered |= sgb_exponent_left(pivoting, factor) > 0 && occurrences[factor.variable] == 0;
        }
        if (!covered) {
            leaders->at[i] = leaders->at[kept];
            leaders->at[kept++] = leader;
        }
    }
    leaders->count = taken > 0 ? kept : leaders->count;
    return taken;
}

/* As `cover`, for one component of several generators. */
static sgb_status cover_component(sgb_pivoting *pivoting, sgb_leaders leaders, uint32_t bound,
                                  uint32_t *size)
{
    sgb_factor pivot = {sgb_leaders_count(pivoting, leaders), 1};
    uint32_t forced = 0;
    for (uint32_t more; (more = take_forced(pivoting, &leaders)) > 0; forced += more) {
        SGB_TRY(sgb_pivoting_spend(pivoting, (double)leaders.count));
        sgb_leaders_count(pivoting, leaders);
    }
    const uint32_t least = forced + count_disjoint(pivoting, leaders);
    *size = bound;
    if (least >= bound) {
        return SGB_OK;
    }
    const uint32_t taken = SGB_MAX(forced, 1);
    SGB_TRY(cover(pivoting, forced > 0 ? leaders : sgb_leaders_outside(pivoting, leaders, pivot),
                  bound - taken, size));
    *size += taken;
    if (forced > 0 || *size == least) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_leaders) without = {0};
    SGB_TRY(sgb_leaders_divide(pivoting, &without, leaders, pivot));
    SGB_TRY(cover(pivoting, without, *size, size));
    pivoting->divisor[pivot.variable] = 0;
    return SGB_OK;
}

/* The size of a least cover, or `bound` if that is less. */
static sgb_status cover(sgb_pivoting *pivoting, sgb_leaders leaders, uint32_t bound, uint32_t *size)
{
    SGB_TRY(sgb_pivoting_spend(pivoting, (double)leaders.count));
    sgb_leaders_group(pivoting, leaders);
    uint32_t total = 0; /* with 1 for each component that is still to come */
    for (size_t i = 0; i < leaders.count; i += sgb_leaders_component(leaders, i).count) {
        total++;
    }
    pivoting->depth++;
    for (size_t i = 0; i < leaders.count && total < bound;) {
        const sgb_leaders component = sgb_leaders_component(leaders, i);
        uint32_t part = 1;
        if (component.count > 1) {
            SGB_TRY(cover_component(pivoting, component, bound - total + 1, &part));
        }
        total += part - 1;
        i += component.count;
    }
    pivoting->depth--;
    *size = SGB_MIN(total, bound);
    return SGB_OK;
}

/* The distinct square-free parts of the leading monomials that have no marked variable. */
static sgb_status collect_radical(sgb_context *context, sgb_monomials *radical,
                                  const sgb_system *basis, const bool *marked)
{
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, basis->variables));
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_monomial monomial = sgb_leading_monomial(basis, i);
        size_t j = 0;
        for (; j < monomial.count && !marked[monomial.factors[j].variable]; j++) {
            factors[j] = (sgb_factor){monomial.factors[j].variable, 1};
        }
        uint32_t number = 0;
        if (j == monomial.count) {
            SGB_TRY(sgb_monomials_insert(context, radical, (sgb_monomial){factors, j}, &number));
        }
    }
    return SGB_OK;
}

sgb_status sgb_basis_dimension(sgb_context *context, const sgb_system *basis, int32_t *dimension)
{
    SGB_SCRATCH bool *has_power = NULL;
    SGB_TRY(SGB_NEW(context, &has_power, basis->variables));
    uint32_t others = basis->variables;
    for (size_t i = 0; i < basis->count; i++) {
        const sgb_monomial monomial = sgb_leading_monomial(basis, i);
        if (monomial.count == 0) {
            *dimension = -1;
            return SGB_OK;
        }
        if (monomial.count == 1 && !has_power[monomial.factors[0].variable]) {
            has_power[monomial.factors[0].variable] = true;
            others--;
        }
    }
    *dimension = 0;
    if (others == 0) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_monomials) radical = {0};
    SGB_SCOPED(sgb_pivoting) pivoting = {0};
    SGB_SCOPED(sgb_leaders) leaders = {0};
    SGB_TRY(collect_radical(context, &radical, basis, has_power));
    SGB_TRY(sgb_pivoting_init(context, &pivoting, basis->variables, INFINITY));
    SGB_TRY(SGB_NEW(context, &leaders.at, radical.count));
    for (uint32_t i = 0; i < radical.count; i++) {
        leaders.at[leaders.count++] = sgb_leader_of(&pivoting, sgb_monomials_at(&radical, i));
    }
    SGB_TRY(sgb_leaders_minimise(&pivoting, &leaders));
    uint32_t size = 0;
    SGB_TRY(cover(&pivoting, leaders, others, &size));
    *dimension = (int32_t)(others - size);
    return SGB_OK;
}
