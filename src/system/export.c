/* Scripts that define a system's ring R and ideal I in other computer algebra systems. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "system/embedding.h"
#include "system/write.h"

enum {
    /* Python's compiler recurses once for each term of a sum, and gives up at a few thousand. */
    TERMS_PER_LINE = 100,
    SINGULAR_MAX_VARIABLES = 32767,
    SINGULAR_DEFAULT_EXPONENT = 32767,
};

typedef struct script {
    sgb_text *text;
    const sgb_system *system;
    char **names;       /* that the language accepts */
    uint32_t variables; /* one more than the system's in the torus */
} script;

static void put_names(const script *out)
{
    for (uint32_t i = 0; i < out->variables; i++) {
        sgb_text_printf(out->text, "%s%s", i > 0 ? "," : "", out->names[i]);
    }
}

static void declare_singular(const script *out)
{
    const sgb_system *system = out->system;
    int64_t degree = 0;
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        degree = SGB_MAX(degree, sgb_monomial_degree(sgb_monomials_at(&system->monomials, i)));
    }
    const sgb_field *field = &system->field;
    if (sgb_field_is_extension(field)) {
        sgb_text_printf(out->text, "ring R = (2, %s), (", field->symbol);
    } else if (field->prime > INT32_MAX) {
        /* Singular has no prime field past 2^31, and silently takes another characteristic. */
        sgb_text_printf(out->text, "ring R = (integer, %" PRIu64 "), (", field->prime);
    } else {
        sgb_text_printf(out->text, "ring R = %" PRIu64 ", (", field->prime);
    }
    put_names(out);
    if (2 * degree > SINGULAR_DEFAULT_EXPONENT) {
        sgb_text_printf(out->text, "), (dp, L(%" PRId64 "));\n", SGB_MIN(2 * degree, INT32_MAX));
    } else {
        sgb_text_put(out->text, "), dp;\n");
    }
    if (sgb_field_is_extension(field)) {
        sgb_text_printf(out->text, "minpoly = %s;\n",
                        sgb_spell_residue(field, field->modulus).text);
    }
    sgb_text_put(out->text, "ideal I =\n");
}

/* An extension has been declared as Fq. */
static void put_field(const script *out, const char *rationals, const char *before,
                      const char *after)
{
    const sgb_field *field = &out->system->field;
    if (sgb_field_is_rational(field)) {
        sgb_text_put(out->text, rationals);
    } else if (sgb_field_is_extension(field)) {
        sgb_text_put(out->text, "Fq");
    } else {
        sgb_text_printf(out->text, "%s%" PRIu64 "%s", before, field->prime, after);
    }
}

/* The modulus as a list of coefficients, the constant first, and what ends its statement. */
static void put_modulus(const script *out, const char *ending)
{
    for (uint32_t bits = out->system->field.modulus; bits != 0; bits >>= 1) {
        sgb_text_printf(out->text, "%" PRIu32 "%s", bits & 1, bits > 1 ? "," : ending);
    }
}

static void declare_magma(const script *out)
{
    const sgb_field *field = &out->system->field;
    if (sgb_field_is_extension(field)) {
        sgb_text_printf(out->text, "Fq<%s> := ext<GF(2) | Polynomial(GF(2), [", field->symbol);
        put_modulus(out, "])>;\n");
    }
    sgb_text_put(out->text, "R<");
    put_names(out);
    sgb_text_put(out->text, "> := PolynomialRing(");
    put_field(out, "RationalField()", "GF(", ")");
    sgb_text_printf(out->text, ", %" PRIu32 ", \"grevlex\");\nI := ideal<R |\n", out->variables);
}

static void declare_macaulay2(const script *out)
{
    const sgb_field *field = &out->system->field;
    if (sgb_field_is_extension(field)) {
        sgb_text_printf(out->text, "Fq = toField(ZZ/2[%s]/(%s));\n", field->symbol,
                        sgb_spell_residue(field, field->modulus).text);
    }
    sgb_text_put(out->text, "R = ");
    put_field(out, "QQ", "ZZ/", "");
    sgb_text_put(out->text, "[");
    put_names(out);
    sgb_text_put(out->text, ", MonomialOrder => GRevLex];\nI = ideal matrix(R, {{\n");
}

static void declare_sage(const script *out)
{
    const sgb_field *field = &out->system->field;
    if (sgb_field_is_extension(field)) {
        sgb_text_printf(out->text, "Fq.<%s> = GF(%" PRIu64 ", modulus=[", field->symbol,
                        field->size);
        put_modulus(out, "])\n");
    }
    sgb_text_put(out->text, "R.<");
    put_names(out);
    sgb_text_put(out->text, "> = PolynomialRing(");
    put_field(out, "QQ", "GF(", ")");
    sgb_text_printf(out->text, ", %" PRIu32 ", order=\"degrevlex\")\nI = R.ideal([\n",
                    out->variables);
}

static const struct language {
    const char *name, *comment;
    void (*declare)(const script *out);
    const char *open_sum, *fold, *close_sum; /* around and between the lines of a long polynomial */
    const char *ending;
} languages[] = {
    {"singular", "//", declare_singular, "", "+\n    ", "", ";\n"},
    {"magma", "//", declare_magma, "", "+\n    ", "", ">;\n"},
    {"macaulay2", "--", declare_macaulay2, "", "+\n    ", "", "}});\n"},
    {"sage", "#", declare_sage, "sum([", ",\n    ", "])", "])\n"},
};

/* Each language reserves words, some of them thousands, but none of one letter and then digits. */
static bool is_safe(const char *name)
{
    const bool letter = (name[0] >= 'a' && name[0] <= 'z') || (name[0] >= 'A' && name[0] <= 'Z');
    return letter && name[1 + strspn(name + 1, "0123456789")] == '\0' && strcmp(name, "R") != 0 &&
           strcmp(name, "I") != 0;
}

/* `spare` has room for a new name for each variable. */
static void choose_names(const script *out, const char *comment, char (*spare)[16])
{
    for (uint32_t i = 0; i < out->variables; i++) {
        char *name = i < out->system->variables ? out->system->names[i] : NULL;
        out->names[i] = name != NULL && is_safe(name) ? name : spare[i];
        snprintf(spare[i], sizeof spare[i], "var%" PRIu32, i + 1);
        if (name == NULL) {
            sgb_text_printf(out->text, "%s %s is the inverse of the product of the variables.\n",
                            comment, spare[i]);
        } else if (out->names[i] != name) {
            sgb_text_printf(out->text, "%s %s is %s.\n", comment, spare[i], name);
        }
    }
}

static void put_polynomial(const script *out, const struct language *language, sgb_polynomial f)
{
    const bool folded = f.count > TERMS_PER_LINE;
    sgb_text_printf(out->text, "  %s", folded ? language->open_sum : "");
    for (size_t first = 0; first < f.count; first += TERMS_PER_LINE) {
        const sgb_polynomial line = {f.terms + first, SGB_MIN(TERMS_PER_LINE, f.count - first)};
        sgb_text_put(out->text, first > 0 ? language->fold : "");
        sgb_write_terms(out->text, line, out->system, out->names);
    }
    sgb_text_put(out->text, folded ? language->close_sum : "");
}

static sgb_status write_script(sgb_text *text, const sgb_system *system, bool torus,
                               const struct language *language)
{
    SGB_SCRATCH char **names = NULL;
    SGB_SCRATCH char(*spare)[16] = NULL;
    const uint32_t variables = system->variables + torus;
    if (language->declare == declare_singular && variables > SINGULAR_MAX_VARIABLES) {
        return sgb_fail(text->context, SGB_LIMIT, "Singular takes at most %d variables",
                        SINGULAR_MAX_VARIABLES);
    }
    SGB_TRY(SGB_NEW(text->context, &names, variables));
    SGB_TRY(SGB_NEW(text->context, &spare, variables));
    sgb_system renamed = *system; /* a view */
    if (sgb_field_is_extension(&system->field) && !is_safe(system->field.symbol)) {
        memcpy(renamed.field.symbol, "gen0", sizeof "gen0");
        sgb_text_printf(text, "%s gen0 is %s.\n", language->comment, system->field.symbol);
    }
    const script out = {text, &renamed, names, variables};
    choose_names(&out, language->comment, spare);
    language->declare(&out);
    for (size_t i = 0; i < system->count; i++) {
        put_polynomial(&out, language, sgb_system_at(system, i));
        sgb_text_put(text, i + 1 < system->count || torus ? ",\n" : "");
    }
    for (uint32_t i = 0; torus && i < variables; i++) {
        sgb_text_printf(text, "%s%s%s", i == 0 ? "  " : "*", names[i],
                        i + 1 == variables ? "-1" : "");
    }
    sgb_text_printf(text, "%s%s", system->count == 0 ? "  0" : "", language->ending);
    return text->status;
}

sgb_status sgb_export_system(sgb_text *text, const sgb_system *system, const char *language)
{
    for (size_t i = 0; i < SGB_COUNT_OF(languages); i++) {
        if (strcmp(language, languages[i].name) != 0) {
            continue;
        }
        if (!sgb_system_is_laurent(system)) {
            return write_script(text, system, false, &languages[i]);
        }
        SGB_SCOPED(sgb_system) cleared = {0};
        SGB_TRY(sgb_clear_denominators(text->context, &cleared, system));
        return write_script(text, &cleared, true, &languages[i]);
    }
    return sgb_fail(text->context, SGB_BAD_INPUT,
                    "cannot export to '%.64s'; the choices are singular, magma, macaulay2 and sage",
                    language);
}
