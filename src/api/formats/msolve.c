/* Results as msolve 0.10 prints them over a prime field, down to its spaces and line ends. */
#include <inttypes.h>
#include <string.h>

#include "api/formats/formats.h"
#include "base/json.h"
#include "system/write.h"

/* msolve parametrises by its last variable, and gives every other one as -v(T). If T is another
 * variable, that one trades places with the last. If T is a longer form, a new last variable A
 * stands for it, and the form printed is that of the equation A - T = 0. */
typedef struct layout {
    const sgb_system *system;
    uint32_t parameter; /* the variable that T is, or system->variables for A */
    uint32_t count;     /* of variables printed */
} layout;

static layout find_layout(const sgb_system *system, const sgb_parametrization *p)
{
    const uint32_t n = system->variables;
    uint64_t weight = 0;
    uint32_t parameter = 0;
    for (uint32_t i = 0; i < n; i++) {
        weight += p->form[i];
        parameter = p->form[i] != 0 ? i : parameter;
    }
    return weight == 1 ? (layout){system, parameter, n} : (layout){system, n, n + 1};
}

/* The variable that is printed at a position. */
static uint32_t variable_at(const layout *order, uint32_t position)
{
    const uint32_t last = order->count - 1;
    return position == last ? order->parameter : position == order->parameter ? last : position;
}

static void put_names_and_form(sgb_text *text, const layout *order, const sgb_residue *form)
{
    const sgb_system *system = order->system;
    for (uint32_t i = 0; i < order->count; i++) {
        const uint32_t variable = variable_at(order, i);
        sgb_text_printf(text, "%s'%s'", i > 0 ? ", " : "[",
                        variable < system->variables ? system->names[variable] : "A");
    }
    sgb_text_put(text, "],\n[");
    const bool extended = order->count > system->variables;
    for (uint32_t i = 0; i + 1 < order->count; i++) {
        sgb_text_put_number(text, extended ? sgb_residue_negate(form[i], system->prime) : 0);
        sgb_text_put(text, extended ? "," : ", ");
    }
    sgb_text_put(text, "1],\n");
}

/* The negative of a polynomial, as its degree and its coefficients. */
static void put_coordinate(sgb_text *text, const sgb_residue *coefficients, size_t count,
                           uint32_t prime)
{
    while (count > 0 && coefficients[count - 1] == 0) {
        count--;
    }
    sgb_text_printf(text, "[[%td,\n[%s", (ptrdiff_t)count - 1, count == 0 ? "0" : "");
    for (size_t i = 0; i < count; i++) {
        sgb_text_put(text, i > 0 ? ", " : "");
        sgb_text_put_number(text, sgb_residue_negate(coefficients[i], prime));
    }
    sgb_text_put(text, "]]]");
}

static void put_parametrization(sgb_text *text, const sgb_system *system, const sgb_answer *answer)
{
    const sgb_parametrization *p = &answer->parametrization;
    const layout order = find_layout(system, p);
    /* A semigroup algebra's degree counts other points than the input's. */
    const bool has_degree = answer->has_degree && answer->ring != SGB_RING_SEMIGROUP;
    sgb_text_printf(text, "[0, [%" PRIu32 ", \n%" PRIu32 ", \n%zu, \n", system->prime, order.count,
                    has_degree ? answer->degree : p->degree);
    put_names_and_form(text, &order, p->form);
    sgb_text_printf(text, "[1,\n[[%zu,\n", p->degree);
    sgb_json_residues(text, NULL, p->eliminant, p->degree + 1);
    sgb_text_put(text, "],\n[0,\n[1]],\n[\n");
    for (uint32_t i = 0; i + 1 < order.count; i++) {
        put_coordinate(text, p->coordinates + variable_at(&order, i) * p->degree, p->degree,
                       system->prime);
        sgb_text_put(text, i + 2 < order.count ? ",\n" : "\n");
    }
    sgb_text_put(text, "]]]]]:\n");
}

static void put_list(sgb_text *text, const sgb_system *system, sgb_listing listing)
{
    listing.separator = ",\n";
    listing.with_ones = true;
    sgb_text_put(text, "[");
    sgb_write_polynomials(text, system, &listing);
    sgb_text_put(text, "]:\n");
}

void sgb_write_msolve_basis(sgb_text *text, const sgb_system *basis, const char *order,
                            bool leading_only)
{
    sgb_text_printf(text,
                    "#%s data\n#---\n#field characteristic: %" PRIu32 "\n#variable order:       ",
                    leading_only ? "Leading ideal" : "Reduced Groebner basis", basis->prime);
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
    put_list(text, basis, (sgb_listing){.leading_only = leading_only});
}

void sgb_result_write_msolve(sgb_text *text, const sgb_result *result)
{
    if (result->kind == SGB_RESULT_BASIS) {
        sgb_write_msolve_basis(text, &result->basis.polynomials, result->order.data, false);
    } else if (result->kind == SGB_RESULT_NORMAL_FORMS) {
        const sgb_normal_forms *forms = &result->forms;
        put_list(text, &forms->nonzero,
                 (sgb_listing){.is_zero = forms->is_zero, .count = forms->count});
    } else if (result->answer.verdict == SGB_NO_SOLUTION) {
        sgb_text_put(text, "[-1]:\n");
    } else if (result->answer.verdict == SGB_INFINITELY_MANY) {
        sgb_text_printf(text, "[1, %" PRIu32 ", -1, []]:\n", result->system->variables);
    } else {
        put_parametrization(text, result->system, &result->answer);
    }
}
