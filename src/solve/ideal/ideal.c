#include "solve/ideal/ideal.h"

#include <string.h>

#include "base/memory.h"
#include "system/rational.h"
#include "system/read.h"

static bool is_given(const char *option)
{
    return option != NULL && option[0] != '\0';
}

bool sgb_ideal_is_derived(const sgb_ideal_options *ideal)
{
    return is_given(ideal->eliminate) || is_given(ideal->saturate);
}

sgb_status sgb_append_ordinary(sgb_context *context, sgb_system *system, const char *source,
                               const char *text)
{
    const uint32_t known = system->monomials.count;
    SGB_TRY(sgb_polynomial_read_text(context, system, source, text, strlen(text)));
    for (uint32_t i = known; i < system->monomials.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        for (size_t j = 0; j < monomial.count; j++) {
            if (monomial.factors[j].exponent < 0) {
                return sgb_fail(context, SGB_BAD_INPUT,
                                "%s: a negative exponent has no meaning in the polynomial ring",
                                source);
            }
        }
    }
    return SGB_OK;
}

/* The length of the first item of a list. A name such as x[1,2] has commas of its own. */
static size_t item_length(const char *list)
{
    size_t length = 0;
    for (int depth = 0; list[length] != '\0' && (list[length] != ',' || depth > 0); length++) {
        depth += (strchr("([", list[length]) != NULL) - (strchr(")]", list[length]) != NULL);
    }
    return length;
}

/* Each name goes through the reader, so it may be spelt as in a polynomial. */
static sgb_status mark_variables(sgb_context *context, bool *marked, const sgb_system *system,
                                 const char *names)
{
    SGB_SCOPED(sgb_system) items = {0};
    SGB_TRY(sgb_system_init_like(context, &items, system));
    uint32_t left = system->variables;
    for (size_t length = 0, count = 1;; names += length + 1, count++) {
        length = item_length(names);
        const sgb_status status = sgb_polynomial_read_text(context, &items, "", names, length);
        if (status != SGB_OK && status != SGB_BAD_INPUT) {
            return status;
        }
        sgb_monomial monomial = {0};
        if (status == SGB_OK && items.count == count && items.term_count == count &&
            sgb_term_is_monic(&items, items.terms[count - 1])) {
            monomial = sgb_monomials_at(&items.monomials, items.terms[count - 1].monomial);
        }
        if (monomial.count != 1 || monomial.factors[0].exponent != 1) {
            return sgb_fail(context, SGB_BAD_INPUT, "eliminate: '%.*s' is not a variable",
                            (int)SGB_MIN(length, SGB_MAX_NAME_BYTES), names);
        }
        left -= !marked[monomial.factors[0].variable];
        marked[monomial.factors[0].variable] = true;
        if (left == 0) {
            return sgb_fail(context, SGB_BAD_INPUT, "eliminate: one variable at least must remain");
        }
        if (names[length] == '\0') {
            return SGB_OK;
        }
    }
}

sgb_status sgb_require_polynomial_ring(sgb_context *context, const sgb_system *system,
                                       const sgb_options *options)
{
    const char *fault = NULL;
    if (options->embedding.torus || sgb_system_is_laurent(system)) {
        fault = "not in the torus, so no exponent may be negative";
    } else if (options->embedding.support_file != NULL) {
        fault = "so the support can only be the simplex";
    } else if (options->max_degree > 0) {
        fault = "and need a complete basis, so they take no max-degree";
    }
    if (fault != NULL) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "elimination, saturation and normal forms work in the polynomial ring, %s",
                        fault);
    }
    return SGB_OK;
}

void sgb_derivation_clear(sgb_derivation *derivation)
{
    sgb_free(derivation->eliminated);
    sgb_system_clear(&derivation->divisor);
    *derivation = (sgb_derivation){0};
}

sgb_status sgb_derivation_read(sgb_context *context, sgb_derivation *derivation,
                               const sgb_system *system, const sgb_ideal_options *ideal)
{
    SGB_TRY(SGB_NEW(context, &derivation->eliminated, system->variables));
    if (is_given(ideal->eliminate)) {
        SGB_TRY(mark_variables(context, derivation->eliminated, system, ideal->eliminate));
    }
    derivation->remaining = 0;
    for (uint32_t v = 0; v < system->variables; v++) {
        derivation->remaining += !derivation->eliminated[v];
    }
    derivation->saturates = is_given(ideal->saturate);
    if (!derivation->saturates) {
        return SGB_OK;
    }
    SGB_TRY(sgb_system_init_like(context, &derivation->divisor, system));
    return sgb_append_ordinary(context, &derivation->divisor, "saturate", ideal->saturate);
}
