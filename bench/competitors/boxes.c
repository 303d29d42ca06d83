#include "bench/competitors/boxes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "rational/lifting/numbers.h"
#include "system/rational.h"

enum {
    NARROW_BITS = 60,
    DIGEST_BITS = 32,
    LARGEST_EXPONENT = 1 << 24,
};

/* Where the digest rounds: no fraction that a coordinate is likely to be. */
static const fmpq ROUNDING = {1000003, 2718281};

/* A side, or the values of a polynomial, as a midpoint and a radius. */
typedef struct range {
    fmpq middle, radius;
} range;

static void range_clear(range *self)
{
    fmpq_clear(&self->middle);
    fmpq_clear(&self->radius);
}

typedef struct box {
    range *sides;
    size_t count;
} box;

static void box_clear(box *self)
{
    for (size_t i = 0; i < self->count; i++) {
        range_clear(&self->sides[i]);
    }
    sgb_free(self->sides);
}

static const char *skip_punctuation(const char *at)
{
    return at + strspn(at, "[],: \r\n");
}

static sgb_status read_integer(sgb_context *context, const char **at, fmpz *value)
{
    const size_t sign = **at == '-', digits = strspn(*at + sign, "0123456789");
    SGB_SCRATCH char *copy = NULL;
    SGB_TRY(SGB_NEW(context, &copy, sign + digits + 1));
    memcpy(copy, *at, sign + digits);
    *at += sign + digits;
    *at += strspn(*at, " ");
    return digits > 0 && fmpz_set_str(value, copy, 10) == 0
               ? SGB_OK
               : sgb_fail(context, SGB_BAD_INPUT, "a box has an end that is no number");
}

static sgb_status read_end(sgb_context *context, const char **at, fmpq *value)
{
    SGB_SCOPED(sgb_integer) above = 0;
    SGB_SCOPED(sgb_integer) below = 1;
    SGB_SCOPED(sgb_integer) exponent = 1;
    SGB_TRY(read_integer(context, at, &above));
    if (**at == '/') {
        *at += 1 + strspn(*at + 1, " ");
        SGB_TRY(read_integer(context, at, &below));
    }
    if (**at == '^') {
        ++*at;
        SGB_TRY(read_integer(context, at, &exponent));
    }
    if (fmpz_sgn(&below) <= 0 || fmpz_sgn(&exponent) < 0 ||
        fmpz_cmp_ui(&exponent, LARGEST_EXPONENT) > 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "a box has an end that is no number");
    }
    fmpz_pow_ui(&below, &below, fmpz_get_ui(&exponent));
    fmpq_set_fmpz_frac(value, &above, &below);
    *at = skip_punctuation(*at);
    return SGB_OK;
}

static sgb_status read_side(sgb_context *context, const char **at, range *side)
{
    SGB_SCOPED(sgb_fraction) lower = {0, 1};
    SGB_SCOPED(sgb_fraction) scaled = {0, 1};
    SGB_TRY(read_end(context, at, &lower));
    SGB_TRY(read_end(context, at, &side->radius));
    fmpq_sub(&side->radius, &side->radius, &lower);
    fmpq_div_2exp(&side->radius, &side->radius, 1);
    fmpq_add(&side->middle, &lower, &side->radius);
    fmpq_mul_2exp(&scaled, &side->radius, NARROW_BITS);
    return fmpq_sgn(&scaled) >= 0 && fmpq_cmp_ui(&scaled, 1) <= 0
               ? SGB_OK
               : sgb_fail(context, SGB_FAILED, "one of its boxes is empty or wide");
}

/* A product moves the most when every factor moves away from zero, and every divisor towards it. */
static bool evaluate_monomial(range *value, sgb_monomial monomial, const range *sides)
{
    SGB_SCOPED(sgb_fraction) power = {0, 1};
    fmpq_one(&value->middle);
    fmpq_one(&value->radius);
    for (const sgb_factor *f = monomial.factors; f < monomial.factors + monomial.count; f++) {
        const range *side = &sides[f->variable];
        fmpq_abs(&power, &side->middle);
        (f->exponent > 0 ? fmpq_add : fmpq_sub)(&power, &power, &side->radius);
        if (f->exponent < 0 && fmpq_sgn(&power) <= 0) {
            return false;
        }
        fmpq_pow_si(&power, &power, f->exponent);
        fmpq_mul(&value->radius, &value->radius, &power);
        fmpq_pow_si(&power, &side->middle, f->exponent);
        fmpq_mul(&value->middle, &value->middle, &power);
    }
    fmpq_abs(&power, &value->middle);
    fmpq_sub(&value->radius, &value->radius, &power);
    return true;
}

static bool may_vanish(const sgb_system *system, sgb_polynomial f, const range *sides)
{
    SGB_SCOPED(range) sum = {{0, 1}, {0, 1}};
    SGB_SCOPED(range) value = {{0, 1}, {0, 1}};
    SGB_SCOPED(sgb_fraction) size = {0, 1};
    for (const sgb_term *term = f.terms; term < f.terms + f.count; term++) {
        if (!evaluate_monomial(&value, sgb_monomials_at(&system->monomials, term->monomial),
                               sides)) {
            return false;
        }
        fmpq_abs(&size, sgb_rational_of(system, *term));
        fmpq_addmul(&sum.middle, sgb_rational_of(system, *term), &value.middle);
        fmpq_addmul(&sum.radius, &size, &value.radius);
    }
    fmpq_abs(&size, &sum.middle);
    return fmpq_cmp(&size, &sum.radius) <= 0;
}

static uint64_t digest_box(const range *sides, uint32_t variables)
{
    SGB_SCOPED(sgb_fraction) scaled = {0, 1};
    SGB_SCOPED(sgb_integer) rounded = 0;
    uint64_t hash = 1;
    for (uint32_t v = 0; v < variables; v++) {
        fmpq_mul_2exp(&scaled, &sides[v].middle, DIGEST_BITS);
        fmpq_add(&scaled, &scaled, &ROUNDING);
        fmpz_fdiv_q(&rounded, fmpq_numref(&scaled), fmpq_denref(&scaled));
        hash = sgb_mix(hash + fmpz_fdiv_ui(&rounded, INT64_MAX));
    }
    return hash;
}

sgb_status sgb_verify_boxes(sgb_context *context, const sgb_workload *workload,
                            const sgb_claimed_boxes *boxes, sgb_findings *findings)
{
    const sgb_system *system = &workload->system;
    SGB_SCOPED(box) own = {0};
    SGB_TRY(SGB_NEW(context, &own.sides, boxes->sides));
    for (; own.count < boxes->sides; own.count++) {
        own.sides[own.count] = (range){{0, 1}, {0, 1}};
    }
    size_t count = 0;
    uint64_t digest = 0; /* a sum, since competitors list the points in different orders */
    for (const char *at = skip_punctuation(boxes->text); *at != '\0'; count++) {
        for (size_t v = 0; v < own.count; v++) {
            SGB_TRY(read_side(context, &at, &own.sides[v]));
        }
        for (size_t i = 0; i < system->count; i++) {
            if (!may_vanish(system, sgb_system_at(system, i), own.sides)) {
                return sgb_fail(context, SGB_FAILED, "its box %zu holds no solution", count + 1);
            }
            SGB_TRY(sgb_poll(context));
        }
        digest += digest_box(own.sides, system->variables);
    }
    if (count > 0) {
        sgb_findings_pass(findings, "intervals");
    }
    if (boxes->all) {
        sgb_findings_state(findings, "boxes=%zu:%016" PRIx64, count, digest);
    }
    return SGB_OK;
}
