#include "system/write.h"

void sgb_write_monomial(sgb_text *text, sgb_monomial monomial, char *const *names)
{
    if (monomial.count == 0) {
        sgb_text_put(text, "1");
    }
    for (size_t i = 0; i < monomial.count; i++) {
        const int64_t exponent = monomial.factors[i].exponent;
        if (i > 0) {
            sgb_text_append(text, "*", 1);
        }
        sgb_text_put(text, names[monomial.factors[i].variable]);
        if (exponent != 1) {
            sgb_text_put(text, exponent < 0 ? "^-" : "^");
            sgb_text_put_number(text, (uint64_t)(exponent < 0 ? -exponent : exponent));
        }
    }
}

void sgb_write_terms(sgb_text *text, sgb_polynomial f, const sgb_monomials *monomials,
                     char *const *names)
{
    for (size_t i = 0; i < f.count; i++) {
        const sgb_monomial monomial = sgb_monomials_at(monomials, f.terms[i].monomial);
        if (i > 0) {
            sgb_text_append(text, "+", 1);
        }
        if (f.terms[i].coefficient != 1) {
            sgb_text_put_number(text, f.terms[i].coefficient);
            if (monomial.count == 0) {
                continue;
            }
            sgb_text_append(text, "*", 1);
        }
        sgb_write_monomial(text, monomial, names);
    }
    if (text->status == SGB_OK) {
        text->status = sgb_poll(text->context);
    }
}

void sgb_write_polynomial(sgb_text *text, const sgb_system *system, size_t index)
{
    sgb_write_terms(text, sgb_system_at(system, index), &system->monomials, system->names);
}

void sgb_write_system(sgb_text *text, const sgb_system *system)
{
    for (uint32_t i = 0; i < system->variables; i++) {
        sgb_text_put(text, system->names[i]);
        sgb_text_put(text, i + 1 < system->variables ? "," : "\n");
    }
    sgb_text_put_number(text, system->prime);
    sgb_text_put(text, system->count > 0 ? "\n" : "\n0\n");
    for (size_t i = 0; i < system->count && text->status == SGB_OK; i++) {
        sgb_write_polynomial(text, system, i);
        sgb_text_put(text, i + 1 < system->count ? ",\n" : "\n");
    }
}
