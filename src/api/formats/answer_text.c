/* Answers for people, in any field: a headline, a line for each point, and a parametrisation. */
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

static bool is_rational(const sgb_result *result)
{
    return sgb_field_is_rational(&result->system->field);
}

static void put_finite_headline(sgb_text *text, const sgb_result *result)
{
    const sgb_answer *answer = &result->answer;
    const char *plural = strcmp(answer->count, "1") == 0 ? "" : "s";
    if (is_rational(result)) {
        const size_t distinct = result->rational.parametrization.degree;
        sgb_text_printf(text, "%s real solution%s%s%s, of %zu over the complex numbers",
                        answer->count, plural,
                        answer->ring == SGB_RING_TORUS ? " in the torus" : "",
                        result->has_signs ? " with the given signs" : "", distinct);
        if (answer->has_degree && answer->degree != distinct) {
            sgb_text_printf(text, " (%zu with multiplicity)", answer->degree);
        }
    } else {
        sgb_text_printf(text, "%s solution%s over %s%s", answer->count, plural,
                        sgb_name_field(&result->system->field).text,
                        strcmp(answer->count, "0") == 0 ? ", finitely many over its closure" : "");
        if (answer->has_degree) {
            sgb_text_printf(text, " (degree %zu in %s)", answer->degree,
                            sgb_ring_phrase(answer->ring));
        }
    }
    if (strtod(answer->count, NULL) > (double)sgb_result_listed(result)) {
        sgb_text_printf(text, "; %zu listed", sgb_result_listed(result));
    }
}

static void put_headline(sgb_text *text, const sgb_result *result)
{
    const sgb_answer *answer = &result->answer;
    if (answer->verdict == SGB_FINITELY_MANY) {
        put_finite_headline(text, result);
    } else {
        sgb_text_put(text, answer->verdict == SGB_NO_SOLUTION ? "no solution"
                                                              : "infinitely many solutions");
        sgb_text_put(text, answer->ring == SGB_RING_TORUS ? " in the torus" : "");
        if (is_rational(result)) {
            sgb_text_put(text, " over the complex numbers");
        } else {
            sgb_text_printf(text, " over the algebraic closure of %s",
                            sgb_name_field(&result->system->field).text);
        }
    }
    if (answer->verdict == SGB_INFINITELY_MANY) {
        sgb_text_printf(text, " (dimension %" PRId32 ")", answer->dimension);
    }
    sgb_text_put(text, "\n");
}

static void put_family(sgb_text *text, const sgb_result *result, size_t point)
{
    const sgb_answer *answer = &result->answer;
    sgb_text_printf(text, "  in a family of dimension %" PRIu32, answer->family_dimensions[point]);
    const char *separator = " with ";
    for (uint32_t j = 0; j < answer->monomials.count; j++) {
        const sgb_monomial monomial = sgb_monomials_at(&answer->monomials, j);
        if (monomial.count > 0) {
            sgb_text_put(text, separator);
            sgb_write_monomial(text, monomial, result->system->names);
            sgb_text_put(text, " = ");
            const sgb_residue value = answer->monomial_values[point * answer->monomials.count + j];
            sgb_text_put(text, sgb_spell_residue(&result->system->field, value).text);
            separator = ", ";
        }
    }
    sgb_text_put(text, "\n");
}

/* The points from `first` to `end`: of some boxes, or with none of the finite field. */
typedef struct listing {
    const sgb_boxes *boxes;
    const size_t *multiplicities; /* may be NULL */
    size_t first, end;
    size_t digits;
} listing;

static void put_coordinate(sgb_text *text, const sgb_result *result, const listing *list,
                           size_t point, size_t variable)
{
    const sgb_system *system = result->system;
    if (list->boxes == NULL) {
        const sgb_residue value = result->answer.points[point * system->variables + variable];
        sgb_text_put(text, sgb_spell_residue(&system->field, value).text);
    } else if (list->boxes->sides == system->variables) {
        sgb_write_real(text, &sgb_box_at(list->boxes, point)[variable], list->digits);
    } else {
        sgb_write_complex(text, &sgb_box_at(list->boxes, point)[2 * variable], list->digits);
    }
}

static void put_points(sgb_text *text, const sgb_result *result, const listing *list)
{
    const sgb_answer *answer = &result->answer;
    for (size_t i = list->first; i < list->end && text->status == SGB_OK; i++) {
        for (uint32_t j = 0; j < result->system->variables; j++) {
            sgb_text_put(text, j > 0 ? ", " : "");
            sgb_text_put(text, result->system->names[j]);
            sgb_text_put(text, " = ");
            put_coordinate(text, result, list, i, j);
        }
        if (list->multiplicities != NULL) {
            sgb_text_printf(text, "; multiplicity %zu", list->multiplicities[i]);
        }
        sgb_text_put(text, "\n");
        if (answer->verdict == SGB_INFINITELY_MANY && answer->family_dimensions != NULL) {
            put_family(text, result, i);
        }
    }
}

static int compare_lines(const void *left, const void *right)
{
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    return strncmp(a, b, strcspn(a, ";\n") + 1);
}

/* Whether two of the text's last `count` lines, which begin at `start`, show the same point. */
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
static void put_boxes(sgb_text *text, const sgb_result *result, listing list)
{
    uint64_t finest = 0;
    for (size_t i = 0; i < list.end * list.boxes->sides; i++) {
        finest = SGB_MAX(finest, sgb_rational_bits(&list.boxes->at[i].lower));
    }
    const size_t start = text->length;
    list.digits = result->precision > 0 ? digits_of(result->precision) : USUAL_DIGITS;
    put_points(text, result, &list);
    while (list.digits > 0 && repeats_a_line(text, start, list.end - list.first)) {
        const size_t more = SGB_MAX(2 * list.digits, digits_of(SGB_DEFAULT_PRECISION));
        list.digits = list.digits < digits_of(finest) ? more : 0;
        sgb_text_extend(text, text->data + start);
        put_points(text, result, &list);
    }
}

/* The real points stand first among the complex ones, and have had their own list. */
static void put_complex_points(sgb_text *text, const sgb_result *result)
{
    const sgb_boxes *points = &result->rational.complex_points;
    const size_t real = result->rational.all_real, count = points->count - real;
    const size_t first = SGB_MIN(real, points->listed);
    if (count == 0) {
        return;
    }
    sgb_text_printf(text, "%zu solutions that are not real", count);
    if (points->listed < points->count) {
        sgb_text_printf(text, "; %zu listed", points->listed - first);
    }
    sgb_text_put(text, "\n");
    put_boxes(text, result,
              (listing){points, points->multiplicities, first, .end = points->listed});
}

/* Ends a term of a polynomial in the parameter. */
static void put_power(sgb_text *text, size_t power, bool after_coefficient)
{
    if (power > 0) {
        sgb_text_put(text, after_coefficient ? "*T" : "T");
    }
    if (power > 1) {
        sgb_text_printf(text, "^%zu", power);
    }
}

/* Both take the coefficients with the constant first. */
static void put_residues(sgb_text *text, const sgb_field *field, const sgb_residue *coefficients,
                         size_t count)
{
    const size_t start = text->length;
    for (size_t power = count; power-- > 0;) {
        if (coefficients[power] == 0) {
            continue;
        }
        sgb_text_put(text, text->length > start ? "+" : "");
        const bool is_shown = coefficients[power] != 1 || power == 0;
        if (is_shown) {
            sgb_write_coefficient(text, field, coefficients[power]);
        }
        put_power(text, power, is_shown);
    }
    sgb_text_put(text, text->length == start ? "0" : "");
}

static void put_integers(sgb_text *text, const fmpz *coefficients, slong count)
{
    const size_t start = text->length;
    for (size_t power = (size_t)count; power-- > 0;) {
        const fmpz *c = &coefficients[power];
        if (fmpz_is_zero(c)) {
            continue;
        }
        sgb_text_put(text, text->length > start && fmpz_sgn(c) > 0 ? "+" : "");
        const bool is_shown = !fmpz_is_pm1(c) || power == 0;
        if (is_shown) {
            sgb_write_integer(text, c);
        } else if (fmpz_sgn(c) < 0) {
            sgb_text_put(text, "-");
        }
        put_power(text, power, is_shown);
    }
    sgb_text_put(text, text->length == start ? "0" : "");
}

static void put_parametrization(sgb_text *text, const sgb_result *result)
{
    const sgb_parametrization *p = &result->answer.parametrization;
    const sgb_system *system = result->system;
    sgb_text_put(text, "over the closure, one solution for each root T of ");
    put_residues(text, &system->field, p->eliminant, p->degree + 1);
    for (uint32_t j = 0; j < system->variables; j++) {
        sgb_text_printf(text, "\n  %s = ", system->names[j]);
        put_residues(text, &system->field, p->coordinates + j * p->degree, p->degree);
    }
    sgb_text_put(text, "\n");
}

static void put_rational_parametrization(sgb_text *text, const sgb_result *result)
{
    const sgb_rational_parametrization *p = &result->rational.parametrization;
    sgb_text_put(text, "one complex solution for each root T of Q(T) = ");
    put_integers(text, p->eliminant.coeffs, p->eliminant.length);
    for (uint32_t j = 0; j < p->variables; j++) {
        const fmpq_poly_struct *numerator = &p->numerators[j];
        sgb_text_printf(text, "\n  %s = (", result->system->names[j]);
        put_integers(text, numerator->coeffs, numerator->length);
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

void sgb_write_answer_text(sgb_text *text, const sgb_result *result)
{
    listing list = {.multiplicities = result->multiplicities, .end = sgb_result_listed(result)};
    put_headline(text, result);
    if (is_rational(result)) {
        list.boxes = &result->rational.real;
        put_boxes(text, result, list);
    } else {
        put_points(text, result, &list);
    }
    if (result->wants_complex) {
        put_complex_points(text, result);
    }
    if (result->parametrize && result->answer.parametrization.degree > 0) {
        put_parametrization(text, result);
    } else if (result->parametrize && result->rational.parametrization.degree > 0) {
        put_rational_parametrization(text, result);
    }
}
