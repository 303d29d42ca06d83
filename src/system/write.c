#include "system/write.h"

#include "base/memory.h"

enum {
    COPY_BYTES = 32,       /* a monomial is copied in pieces of this size */
    DRAIN_BYTES = 1 << 18, /* which stay in the cache until they are written */
};

static void put_factors(sgb_text *text, sgb_monomial monomial, char *const *names, bool with_ones)
{
    for (size_t i = 0; i < monomial.count; i++) {
        const int64_t exponent = monomial.factors[i].exponent;
        if (i > 0) {
            sgb_text_append(text, "*", 1);
        }
        sgb_text_put(text, names[monomial.factors[i].variable]);
        if (exponent != 1 || with_ones) {
            sgb_text_put(text, exponent < 0 ? "^-" : "^");
            sgb_text_put_number(text, (uint64_t)(exponent < 0 ? -exponent : exponent));
        }
    }
}

void sgb_write_monomial(sgb_text *text, sgb_monomial monomial, char *const *names)
{
    sgb_text_put(text, monomial.count == 0 ? "1" : "");
    put_factors(text, monomial, names, false);
}

void sgb_write_integer(sgb_text *text, const fmpz *value)
{
    char *out = sgb_text_reserve(text, fmpz_sizeinbase(value, 10) + 2);
    if (out != NULL) {
        sgb_text_extend(text, out + strlen(fmpz_get_str(out, 10, value)));
    }
}

void sgb_write_rational(sgb_text *text, const fmpq *value)
{
    sgb_write_integer(text, fmpq_numref(value));
    if (!fmpz_is_one(fmpq_denref(value))) {
        sgb_text_append(text, "/", 1);
        sgb_write_integer(text, fmpq_denref(value));
    }
}

void sgb_write_coefficient(sgb_text *text, const sgb_field *field, sgb_residue coefficient)
{
    const bool is_sum = sgb_field_is_extension(field) && (coefficient & (coefficient - 1)) != 0;
    sgb_text_put(text, is_sum ? "(" : "");
    sgb_text_put(text, sgb_spell_residue(field, coefficient).text);
    sgb_text_put(text, is_sum ? ")" : "");
}

/* Writes a term's sign and coefficient, but a 1 only if it `is_needed`. Says whether it did. */
static bool put_coefficient(sgb_text *text, const sgb_system *system, sgb_term term,
                            const fmpz *scale, bool is_first, bool is_needed)
{
    if (!sgb_field_is_rational(&system->field)) {
        sgb_text_put(text, is_first ? "" : "+");
        if (is_needed || term.coefficient != 1) {
            sgb_write_coefficient(text, &system->field, term.coefficient);
        }
        return is_needed || term.coefficient != 1;
    }
    SGB_SCOPED(fmpq) scaled = {0, 1};
    const fmpq *value = sgb_rational_of(system, term);
    if (!fmpz_is_one(scale)) {
        fmpq_mul_fmpz(&scaled, value, scale);
        value = &scaled;
    }
    const bool is_negative = fmpq_sgn(value) < 0;
    sgb_text_put(text, is_first || is_negative ? "" : "+");
    if (is_needed || !fmpq_is_pm1(value)) {
        sgb_write_rational(text, value);
        return true;
    }
    sgb_text_put(text, is_negative ? "-" : "");
    return false;
}

static void put_terms(sgb_text *text, sgb_polynomial f, const sgb_system *system,
                      char *const *names, const sgb_listing *listing)
{
    const bool with_ones = listing->with_ones;
    const bool scales = listing->without_denominators && sgb_field_is_rational(&system->field);
    SGB_SCOPED(fmpz) scale = 1;
    for (size_t i = 0; scales && i < f.count; i++) {
        fmpz_lcm(&scale, &scale, fmpq_denref(sgb_rational_of(system, f.terms[i])));
    }
    for (size_t i = 0; i < f.count && text->status == SGB_OK; i++) {
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, f.terms[i].monomial);
        if (put_coefficient(text, system, f.terms[i], &scale, i == 0,
                            with_ones || monomial.count == 0)) {
            sgb_text_put(text, monomial.count > 0 ? "*" : "");
        }
        put_factors(text, monomial, names, with_ones);
        if (i % 64 == 63 && text->status == SGB_OK) {
            text->status = sgb_poll(text->context);
        }
    }
}

void sgb_write_terms(sgb_text *text, sgb_polynomial f, const sgb_system *system, char *const *names)
{
    put_terms(text, f, system, names, &(sgb_listing){0});
    if (text->status == SGB_OK) {
        text->status = sgb_poll(text->context);
    }
}

void sgb_write_polynomial(sgb_text *text, const sgb_system *system, size_t index)
{
    sgb_write_terms(text, sgb_system_at(system, index), system, system->names);
}

/* Each monomial of a system as it follows a coefficient: "*x^2*y", or "" for 1. */
typedef struct spellings {
    sgb_text text;
    size_t *starts; /* of each, and then the end */
} spellings;

static void spellings_clear(spellings *spelt)
{
    sgb_text_clear(&spelt->text);
    sgb_free(spelt->starts);
}

static sgb_status spell_monomials(spellings *spelt, const sgb_system *system, bool with_ones)
{
    sgb_text *text = &spelt->text;
    SGB_TRY(SGB_NEW(text->context, &spelt->starts, (size_t)system->monomials.count + 1));
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        if (i % 4096 == 0) {
            SGB_TRY(sgb_poll(text->context));
        }
        const sgb_monomial monomial = sgb_monomials_at(&system->monomials, i);
        sgb_text_put(text, monomial.count > 0 ? "*" : "");
        put_factors(text, monomial, system->names, with_ones);
        spelt->starts[i + 1] = text->length;
    }
    sgb_text_append(text, (char[COPY_BYTES]){0}, COPY_BYTES);
    return text->status;
}

static size_t spelt_length(const spellings *spelt, const sgb_term *terms, size_t count)
{
    size_t length = 0;
    for (size_t k = 0; k < count; k++) {
        length += spelt->starts[terms[k].monomial + 1] - spelt->starts[terms[k].monomial];
    }
    return length;
}

/* The fast way, for coefficients that are integers. */
static void put_spelt(sgb_text *text, const spellings *spelt, sgb_polynomial f, bool with_ones)
{
    const size_t monomials = spelt_length(spelt, f.terms, f.count);
    char *out = sgb_text_reserve(text, monomials + f.count * (SGB_SPELLING_ROOM + 1) + COPY_BYTES);
    if (out == NULL) {
        return;
    }
    const char *words = spelt->text.data;
    const size_t *starts = spelt->starts;
    for (const sgb_term *term = f.terms; term < f.terms + f.count; term++) {
        const char *word = words + starts[term->monomial];
        const char *end = words + starts[term->monomial + 1];
        if (term->coefficient == 1 && !with_ones && word < end) {
            word++;
        } else {
            out = sgb_spell_number(out, term->coefficient);
        }
        const size_t length = (size_t)(end - word);
        size_t copied = 0;
        do {
            memcpy(out + copied, word + copied, COPY_BYTES);
            copied += COPY_BYTES;
        } while (copied < length);
        out += length;
        *out++ = '+';
    }
    sgb_text_extend(text, out - 1);
}

static sgb_status put_list(sgb_text *text, const sgb_system *system, const sgb_listing *listing)
{
    SGB_SCOPED(spellings) spelt = {.text.context = text->context};
    SGB_TRY(spell_monomials(&spelt, system, listing->with_ones));
    const size_t count = listing->is_zero != NULL ? listing->count : system->count;
    if (text->drain == NULL && !listing->leading_only) { /* all at once, as growing would copy */
        char digits[SGB_SPELLING_ROOM];
        const size_t width = (size_t)(sgb_spell_number(digits, system->field.prime) - digits) + 1;
        sgb_text_reserve(text, spelt_length(&spelt, system->terms, system->term_count) +
                                   system->term_count * width + count * strlen(listing->separator));
    }
    for (size_t i = 0, next = 0; i < count && text->status == SGB_OK; i++) {
        SGB_TRY(sgb_poll(text->context));
        sgb_text_drain(text, DRAIN_BYTES);
        sgb_text_put(text, i > 0 ? listing->separator : "");
        if (listing->is_zero != NULL && listing->is_zero[i]) {
            sgb_text_put(text, "0");
            continue;
        }
        sgb_polynomial f = sgb_system_at(system, next++);
        f.count = listing->leading_only ? 1 : f.count;
        if (!sgb_field_is_rational(&system->field) && !sgb_field_is_extension(&system->field)) {
            put_spelt(text, &spelt, f, listing->with_ones && !listing->leading_only);
        } else if (listing->leading_only) {
            const sgb_monomial leader = sgb_monomials_at(&system->monomials, f.terms[0].monomial);
            sgb_text_put(text, leader.count == 0 ? "1" : "");
            put_factors(text, leader, system->names, listing->with_ones);
        } else {
            put_terms(text, f, system, system->names, listing);
        }
    }
    return text->status;
}

void sgb_write_polynomials(sgb_text *text, const sgb_system *system, const sgb_listing *listing)
{
    if (text->status == SGB_OK) {
        text->status = put_list(text, system, listing);
    }
}

void sgb_write_system(sgb_text *text, const sgb_system *system)
{
    for (uint32_t i = 0; i < system->variables; i++) {
        sgb_text_put(text, system->names[i]);
        sgb_text_put(text, i + 1 < system->variables ? "," : "\n");
    }
    sgb_text_put(text, sgb_spell_field(&system->field).text);
    sgb_text_put(text, system->count > 0 ? "\n" : "\n0");
    sgb_write_polynomials(text, system, &(sgb_listing){.separator = ",\n"});
    sgb_text_put(text, "\n");
}
