#include "base/residue.h"

#include <flint/ulong_extras.h>
#include <inttypes.h>
#include <stdio.h>

#include "base/text.h"

sgb_field sgb_prime_field(uint64_t prime)
{
    sgb_field field = {0};
    if (prime != 0) {
        sgb_field_init(&field, prime, 0, SGB_ISA_BEST);
    }
    return field;
}

static char *spell_polynomial(char *out, const char *symbol, uint64_t bits)
{
    for (int power = SGB_MAX_EXTENSION_DEGREE; power >= 0; power--) {
        if ((bits >> power & 1) == 0) {
            continue;
        }
        out = stpcpy(out, bits >> power > 1 ? "+" : "");
        out = stpcpy(out, power > 0 ? symbol : "1");
        if (power > 1) {
            *out++ = '^';
            *out++ = (char)('0' + power);
        }
    }
    return out;
}

sgb_spelling sgb_spell_residue(const sgb_field *field, sgb_residue value)
{
    sgb_spelling spelling;
    if (sgb_field_is_extension(field) && value != 0) {
        *spell_polynomial(spelling.text, field->symbol, value) = '\0';
    } else {
        *sgb_spell_number(spelling.text, value) = '\0';
    }
    return spelling;
}

sgb_spelling sgb_spell_field(const sgb_field *field)
{
    if (!sgb_field_is_extension(field)) {
        return sgb_spell_residue(field, field->prime);
    }
    sgb_spelling spelling;
    char *out = stpcpy(stpcpy(stpcpy(spelling.text, "GF(2)["), field->symbol), "]/(");
    memcpy(spell_polynomial(out, field->symbol, field->modulus), ")", 2);
    return spelling;
}

sgb_spelling sgb_name_field(const sgb_field *field)
{
    sgb_spelling name = {"Q"};
    if (sgb_field_is_extension(field)) {
        snprintf(name.text, sizeof name.text, "GF(2^%d)", __builtin_ctzll(field->size));
    } else if (!sgb_field_is_rational(field)) {
        snprintf(name.text, sizeof name.text, "GF(%" PRIu64 ")", field->prime);
    }
    return name;
}

sgb_residue sgb_field_primitive(const sgb_field *field)
{
    const uint64_t order = field->size - 1;
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, order, 1);
    for (sgb_residue candidate = 1;; candidate++) {
        int i = 0;
        while (i < factors.num && sgb_field_raise(field, candidate, order / factors.p[i]) != 1) {
            i++;
        }
        if (i == factors.num) {
            return candidate;
        }
    }
}
