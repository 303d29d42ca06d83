/* Results as msolve 0.10 prints them, down to its spaces and line ends. */
#include <inttypes.h>
#include <string.h>

#include "api/formats/formats.h"
#include "semigroup/order.h"
#include "system/write.h"

/* msolve parametrises by its last variable, and gives every other one as -v(T). If T is another
 * variable, that one trades places with the last. If T is a longer form, a new last variable A
 * stands for it, and the form printed is that of the equation A - T = 0. */
typedef struct layout {
    const sgb_system *system;
    uint32_t parameter; /* the variable that T is, or system->variables for A */
    uint32_t count;     /* of variables printed */
} layout;

static sgb_wide weight_of(const sgb_result *result, uint32_t variable)
{
    if (sgb_field_is_rational(&result->system->field)) {
        return result->rational.parametrization.form[variable];
    }
    return result->answer.parametrization.form[variable];
}

uint32_t sgb_find_parameter(const sgb_result *result)
{
    const uint32_t n = result->system->variables;
    uint32_t parameter = n;
    for (uint32_t i = 0; i < n; i++) {
        if (weight_of(result, i) != 0 && (weight_of(result, i) != 1 || parameter < n)) {
            return n;
        }
        parameter = weight_of(result, i) != 0 ? i : parameter;
    }
    return parameter;
}

static layout find_layout(const sgb_result *result)
{
    const uint32_t n = result->system->variables;
    const uint32_t parameter = sgb_find_parameter(result);
    return (layout){result->system, parameter, n + (parameter == n)};
}

/* The variable that is printed at a position. */
static uint32_t variable_at(const layout *order, uint32_t position)
{
    const uint32_t last = order->count - 1;
    return position == last ? order->parameter : position == order->parameter ? last : position;
}

static void put_preamble(sgb_text *text, const layout *order, const sgb_result *result,
                         size_t degree)
{
    const sgb_system *system = order->system;
    sgb_text_printf(text, "[%" PRIu64 ", \n%" PRIu32 ", \n%zu, \n", system->field.prime,
                    order->count, degree);
    for (uint32_t i = 0; i < order->count; i++) {
        const uint32_t variable = variable_at(order, i);
        sgb_text_printf(text, "%s'%s'", i > 0 ? ", " : "[",
                        variable < system->variables ? system->names[variable] : "A");
    }
    sgb_text_put(text, "],\n[");
    const bool extended = order->count > system->variables;
    for (uint32_t i = 0; i + 1 < order->count; i++) {
        const sgb_wide negated = extended ? -weight_of(result, i) : 0;
        const sgb_wide weight = negated < 0 ? negated + system->field.prime : negated;
        sgb_text_printf(text, "%s%" PRIu64, weight < 0 ? "-" : "",
                        (uint64_t)(weight < 0 ? -weight : weight));
        sgb_text_put(text, extended ? "," : ", ");
    }
    sgb_text_put(text, "1],\n");
}

/* The negative of a polynomial, as its degree and its coefficients. */
static void put_coordinate(sgb_text *text, const sgb_residue *coefficients, size_t count,
                           const sgb_field *field)
{
    while (count > 0 && coefficients[count - 1] == 0) {
        count--;
    }
    sgb_text_printf(text, "[[%td,\n[%s", (ptrdiff_t)count - 1, count == 0 ? "0" : "");
    for (size_t i = 0; i < count; i++) {
        sgb_text_put(text, i > 0 ? ", " : "");
        sgb_text_put_number(text, sgb_field_negate(field, coefficients[i]));
    }
    sgb_text_put(text, "]]]");
}

static void put_parametrization(sgb_text *text, const sgb_result *result)
{
    const sgb_system *system = result->system;
    const sgb_answer *answer = &result->answer;
    const sgb_parametrization *p = &answer->parametrization;
    const layout order = find_layout(result);
    /* A semigroup algebra's degree counts other points than the input's. */
    const bool has_degree = answer->has_degree && answer->ring != SGB_RING_SEMIGROUP;
    put_preamble(text, &order, result, has_degree ? answer->degree : p->degree);
    sgb_text_printf(text, "[1,\n[[%zu,\n", p->degree);
    for (size_t i = 0; i <= p->degree; i++) {
        sgb_text_put(text, i > 0 ? ", " : "[");
        sgb_text_put_number(text, p->eliminant[i]);
    }
    sgb_text_put(text, "]");
    sgb_text_put(text, "],\n[0,\n[1]],\n[\n");
    for (uint32_t i = 0; i + 1 < order.count; i++) {
        put_coordinate(text, p->coordinates + variable_at(&order, i) * p->degree, p->degree,
                       &system->field);
        sgb_text_put(text, i + 2 < order.count ? ",\n" : "\n");
    }
    sgb_text_put(text, "]]]]");
}

/* A polynomial over Z times a sign, padded to `count` coefficients. */
static void put_integers(sgb_text *text, const fmpz *coefficients, slong length, size_t count,
                         int sign)
{
    SGB_SCOPED(fmpz) coefficient = 0;
    sgb_text_printf(text, "[%zu, [", count - 1);
    for (slong k = 0; k < (slong)count; k++) {
        fmpz_mul_si(&coefficient, k < length ? &coefficients[k] : &(fmpz){0}, sign);
        sgb_text_put(text, k > 0 ? ", " : "");
        sgb_write_integer(text, &coefficient);
    }
    sgb_text_put(text, "]],\n");
}

/* Over Q a variable is -v(T) / (c Q'(T)), and c follows v. */
static void put_rational_parametrization(sgb_text *text, const sgb_result *result)
{
    const sgb_answer *answer = &result->answer;
    const sgb_rational_parametrization *p = &result->rational.parametrization;
    const layout order = find_layout(result);
    put_preamble(text, &order, result, answer->has_degree ? answer->degree : p->degree);
    fmpz_poly_t derivative;
    fmpz_poly_init(derivative);
    fmpz_poly_derivative(derivative, &p->eliminant);
    sgb_text_put(text, "[1,\n[");
    put_integers(text, p->eliminant.coeffs, p->eliminant.length, p->degree + 1, 1);
    put_integers(text, derivative->coeffs, derivative->length, p->degree, 1);
    fmpz_poly_clear(derivative);
    sgb_text_put(text, "[\n");
    for (uint32_t i = 0; i + 1 < order.count; i++) {
        const fmpq_poly_struct *numerator = &p->numerators[variable_at(&order, i)];
        sgb_text_put(text, "[");
        put_integers(text, numerator->coeffs, numerator->length, p->degree, -1);
        sgb_write_integer(text, numerator->den);
        sgb_text_put(text, i + 2 < order.count ? "],\n" : "]\n");
    }
    sgb_text_put(text, "]]]]");
}

/* Every end that msolve prints is an integer over a power of 2, so any other is rounded outwards.
 */
static void put_end(sgb_text *text, const fmpq *end, bool is_upper, uint32_t precision)
{
    SGB_SCOPED(fmpz) numerator = 0;
    ulong power = fmpz_bits(fmpq_denref(end)) - 1;
    if (fmpz_val2(fmpq_denref(end)) != power) {
        power = precision + 2 * (power + 1);
    }
    fmpz_mul_2exp(&numerator, fmpq_numref(end), power);
    (is_upper ? fmpz_cdiv_q : fmpz_fdiv_q)(&numerator, &numerator, fmpq_denref(end));
    sgb_write_integer(text, &numerator);
    sgb_text_put(text, power > 1 ? " / 2^" : power == 1 ? " / 2" : "");
    if (power > 1) {
        sgb_text_put_number(text, power);
    }
}

/* Beside a parametrisation the coordinates are in its order, and otherwise in the input's. */
static void put_boxes(sgb_text *text, const sgb_result *result, bool is_alone)
{
    const sgb_boxes *real = &result->rational.real;
    const uint32_t precision = result->precision > 0 ? result->precision : SGB_DEFAULT_PRECISION;
    const layout order = find_layout(result);
    sgb_text_put(text, "[1,\n[");
    for (size_t i = 0; i < real->listed; i++) {
        for (uint32_t j = 0; j < real->sides; j++) {
            const sgb_interval *side =
                &real->at[i * real->sides + (is_alone ? j : variable_at(&order, j))];
            sgb_text_put(text, j > 0 ? ", [" : i > 0 ? ", [[" : "[[");
            put_end(text, &side->lower, false, precision);
            sgb_text_put(text, ", ");
            put_end(text, &side->upper, true, precision);
            sgb_text_put(text, "]");
        }
        sgb_text_put(text, "]");
    }
    sgb_text_put(text, "]\n]");
}

void sgb_write_msolve_answer(sgb_text *text, const sgb_result *result, sgb_msolve_parts parts)
{
    if (result->answer.verdict == SGB_NO_SOLUTION) {
        sgb_text_put(text, "[-1]:\n");
        return;
    }
    if (result->answer.verdict == SGB_INFINITELY_MANY) {
        sgb_text_printf(text, "[1, %" PRIu32 ", -1, []]:\n", result->system->variables);
        return;
    }
    sgb_text_put(text, "[0, ");
    if (!sgb_field_is_rational(&result->system->field)) {
        put_parametrization(text, result);
    } else if (parts != SGB_MSOLVE_BOXES) {
        put_rational_parametrization(text, result);
    }
    if (sgb_field_is_rational(&result->system->field) && parts != SGB_MSOLVE_PARAMETRIZATION) {
        sgb_text_put(text, parts == SGB_MSOLVE_BOTH ? "," : "");
        put_boxes(text, result, parts == SGB_MSOLVE_BOXES);
    }
    sgb_text_put(text, "]:\n");
}

static void put_list(sgb_text *text, const sgb_system *system, sgb_listing listing)
{
    const bool is_rational = sgb_field_is_rational(&system->field);
    listing.separator = is_rational ? ", \n" : ",\n";
    listing.with_ones = !is_rational;
    sgb_text_put(text, is_rational && system->count + listing.count == 0 ? "[0" : "[");
    sgb_write_polynomials(text, system, &listing);
    sgb_text_put(text, "]:\n");
}

void sgb_write_msolve_basis(sgb_text *text, const sgb_system *whole, sgb_msolve_listing style)
{
    const char *order = style.order;
    sgb_system shown = *whole; /* a view */
    shown.count = style.most > 0 ? SGB_MIN(style.most, whole->count) : whole->count;
    const sgb_system *basis = &shown;
    sgb_text_printf(text,
                    "#%s data\n#---\n#field characteristic: %" PRIu64 "\n#variable order:       ",
                    style.leading_only ? "Leading ideal"
                    : style.most > 0   ? "Truncated reduced Groebner basis"
                                       : "Reduced Groebner basis",
                    basis->field.prime);
    for (uint32_t i = 0; i < basis->variables; i++) {
        sgb_text_printf(text, "%s%s", i > 0 ? ", " : "", basis->names[i]);
    }
    sgb_text_printf(text, "\n#monomial order:       %s\n#length of basis:      %zu %s\n#---\n",
                    strcmp(order, "grevlex") == 0 ? "graded reverse lexicographical"
                    : strcmp(order, "lex") == 0   ? "lexicographical"
                                                  : order,
                    basis->count,
                    basis->count == 1 ? "element"
                                      : "elements sorted by increasing leading monomials");
    put_list(text, basis,
             (sgb_listing){.leading_only = style.leading_only, .without_denominators = true});
}

void sgb_result_write_msolve(sgb_text *text, const sgb_result *result)
{
    if (result->kind == SGB_RESULT_BASIS) {
        sgb_write_msolve_basis(text, &result->basis.polynomials,
                               (sgb_msolve_listing){.order = result->order.data});
    } else if (result->kind == SGB_RESULT_NORMAL_FORMS) {
        const sgb_normal_forms *forms = &result->forms;
        put_list(text, &forms->nonzero,
                 (sgb_listing){.is_zero = forms->is_zero, .count = forms->count});
    } else {
        sgb_write_msolve_answer(text, result,
                                result->parametrize ? SGB_MSOLVE_BOTH : SGB_MSOLVE_BOXES);
    }
}
