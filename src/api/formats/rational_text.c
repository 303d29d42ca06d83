/* Answers over Q for people. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "api/formats/decimal.h"
#include "api/formats/formats.h"
#include "base/memory.h"
#include "system/write.h"

enum {
    USUAL_DIGITS = 15 /* unless a precision was asked for */
};

static void put_headline(sgb_text *text, const sgb_rational_answer *answer)
{
    const char *where = answer->ring == SGB_RING_TORUS ? " in the torus" : "";
    const size_t count = answer->real.count;
    if (answer->verdict == SGB_NO_SOLUTION) {
        sgb_text_printf(text, "no solution%s over the complex numbers", where);
    } else if (answer->verdict == SGB_INFINITELY_MANY) {
        sgb_text_printf(
            text, "infinitely many solutions%s over the complex numbers (dimension %" PRId32 ")",
            where, answer->dimension);
    } else {
        sgb_text_printf(text, "%zu real solution%s%s, of %zu over the complex numbers", count,
                        count == 1 ? "" : "s", where, answer->parametrization.degree);
        if (answer->has_degree && answer->degree != answer->parametrization.degree) {
            sgb_text_printf(text, " (%zu with multiplicity)", answer->degree);
        }
        if (answer->real.listed < count) {
            sgb_text_printf(text, "; %zu listed", answer->real.listed);
        }
    }
    sgb_text_put(text, "\n");
}

static void put_points(sgb_text *text, const sgb_result *result, size_t digits)
{
    const sgb_real_points *real = &result->rational.real;
    for (size_t i = 0; i < real->listed && text->status == SGB_OK; i++) {
        for (uint32_t j = 0; j < real->variables; j++) {
            sgb_text_printf(text, "%s%s = ", j > 0 ? ", " : "", result->system->names[j]);
            sgb_write_real(text, &real->boxes[i * real->variables + j], digits);
        }
        sgb_text_put(text, "\n");
    }
}

static int compare_lines(const void *left, const void *right)
{
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    return strncmp(a, b, strcspn(a, "\n") + 1);
}

/* Whether two of the text's last `count` lines, which begin at `start`, are the same. */
static bool repeats_a_line(sgb_text *text, size_t start, size_t count)
{
    SGB_SCRATCH const char **lines = NULL;
    if (text->status == SGB_OK) {
        text->status = SGB_NEW(text->context, &lines, count);
    }
    if (text->status != SGB_OK) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        lines[i] = i == 0 ? text->data + start : strchr(lines[i - 1], '\n') + 1;
    }
    qsort(lines, count, sizeof *lines, compare_lines);
    for (size_t i = 1; i < count; i++) {
        if (compare_lines(&lines[i - 1], &lines[i]) == 0) {
            return true;
        }
    }
    return false;
}

static size_t digits_of(uint64_t bits)
{
    return (size_t)ceil((double)bits * log10(2));
}

/* Lines that are the same get all digits of the precision, and then twice as many until the boxes
 * fix no more. Failing that they show the boxes, which are disjoint. */
static void put_distinct_points(sgb_text *text, const sgb_result *result)
{
    const sgb_real_points *real = &result->rational.real;
    uint64_t finest = 0;
    for (size_t i = 0; i < real->listed * real->variables; i++) {
        finest = SGB_MAX(finest, sgb_rational_bits(&real->boxes[i].lower));
    }
    const size_t start = text->length;
    size_t digits = result->precision > 0 ? digits_of(result->precision) : USUAL_DIGITS;
    put_points(text, result, digits);
    while (digits > 0 && repeats_a_line(text, start, real->listed)) {
        digits =
            digits < digits_of(finest) ? SGB_MAX(2 * digits, digits_of(SGB_DEFAULT_PRECISION)) : 0;
        sgb_text_extend(text, text->data + start);
        put_points(text, result, digits);
    }
}

static void put_univariate(sgb_text *text, const fmpz *coefficients, slong length)
{
    bool is_first = true;
    for (slong power = length; power-- > 0;) {
        const fmpz *c = &coefficients[power];
        if (fmpz_is_zero(c)) {
            continue;
        }
        sgb_text_put(text, !is_first && fmpz_sgn(c) > 0 ? "+" : "");
        if (power > 0 && fmpz_is_pm1(c)) {
            sgb_text_put(text, fmpz_is_one(c) ? "" : "-");
        } else {
            sgb_write_integer(text, c);
            sgb_text_put(text, power > 0 ? "*" : "");
        }
        sgb_text_put(text, power > 1 ? "T^" : power == 1 ? "T" : "");
        if (power > 1) {
            sgb_text_put_number(text, (uint64_t)power);
        }
        is_first = false;
    }
    sgb_text_put(text, is_first ? "0" : "");
}

static void put_parametrization(sgb_text *text, const sgb_result *result)
{
    const sgb_rational_parametrization *p = &result->rational.parametrization;
    sgb_text_put(text, "one complex solution for each root T of Q(T) = ");
    put_univariate(text, p->eliminant.coeffs, p->eliminant.length);
    for (uint32_t j = 0; j < p->variables; j++) {
        const fmpq_poly_struct *numerator = &p->numerators[j];
        sgb_text_printf(text, "\n  %s = (", result->system->names[j]);
        put_univariate(text, numerator->coeffs, numerator->length);
        if (fmpz_is_one(numerator->den)) {
            sgb_text_put(text, ") / Q'(T)");
        } else {
            sgb_text_put(text, ") / (");
            sgb_write_integer(text, numerator->den);
            sgb_text_put(text, "*Q'(T))");
        }
    }
    sgb_text_put(text, "\n");
}

void sgb_write_rational_text(sgb_text *text, const sgb_result *result)
{
    put_headline(text, &result->rational);
    put_distinct_points(text, result);
    if (result->parametrize && result->rational.parametrization.degree > 0) {
        put_parametrization(text, result);
    }
}
