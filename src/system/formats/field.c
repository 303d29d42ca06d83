#include "system/formats/field.h"

#include <flint/ulong_extras.h>
#include <inttypes.h>
#include <string.h>

#include "system/reader/expression.h"

#define SUPPORTED_FIELDS                                                                           \
    "the supported fields are Q, GF(p) for every prime below 2^64, and GF(2^k) for k up to 8, "    \
    "written as GF(2)[a]/(a^8+a^4+a^3+a+1)"

/* The strong test of Miller and Rabin, which these bases make a proof below 2^64. FLINT's own
 * test first sieves, for longer than many a solve. */
bool sgb_is_prime(uint64_t number)
{
    static const uint64_t bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    if (number < 2 || number % 2 == 0) {
        return number == 2;
    }
    const ulong inverse = n_preinvert_limb(number);
    const ulong odd_part = (number - 1) >> __builtin_ctzll(number - 1);
    for (size_t i = 0; i < SGB_COUNT_OF(bases) && bases[i] < number; i++) {
        if (!n_is_strong_probabprime2_preinv(number, inverse, bases[i], odd_part)) {
            return false;
        }
    }
    return true;
}

sgb_status sgb_make_prime_field(const sgb_lexer *lexer, sgb_position position, sgb_field *field,
                                uint64_t characteristic)
{
    if (characteristic == UINT64_MAX) {
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "the characteristic is too large; " SUPPORTED_FIELDS);
    }
    if (characteristic != 0 && !sgb_is_prime(characteristic)) {
        const bool needs_modulus =
            characteristic > 1 && (1U << SGB_MAX_EXTENSION_DEGREE) % characteristic == 0;
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "%" PRIu64 " is not prime%s; " SUPPORTED_FIELDS, characteristic,
                           needs_modulus ? ", and the field of that size needs a modulus" : "");
    }
    *field = sgb_prime_field(characteristic);
    return SGB_OK;
}

sgb_status sgb_read_symbol(sgb_lexer *lexer, sgb_position position, sgb_field *field,
                           uint64_t characteristic)
{
    const sgb_token *token = &lexer->token;
    SGB_TRY(sgb_make_prime_field(lexer, position, field, characteristic));
    if (characteristic != 2) {
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "this is an extension of %s, and only GF(2) has them; " SUPPORTED_FIELDS,
                           sgb_name_field(field).text);
    }
    if (token->kind != SGB_TOKEN_NAME || token->length > SGB_MAX_SYMBOL_BYTES) {
        return sgb_fail_expecting(lexer, "a name of at most 15 bytes for the field's generator");
    }
    memset(field->symbol, 0, sizeof field->symbol);
    memcpy(field->symbol, token->text, token->length);
    return sgb_lexer_advance(lexer);
}

/* Reads a power of the symbol. */
static sgb_status read_power(sgb_lexer *lexer, const char *symbol, uint64_t *exponent)
{
    const sgb_token *token = &lexer->token;
    const size_t length = strlen(symbol);
    const bool starts = token->kind == SGB_TOKEN_NAME && token->length >= length &&
                        memcmp(token->text, symbol, length) == 0;
    const bool is_short = starts && lexer->dialect.short_monomials && token->length > length &&
                          strspn(token->text + 1, "0123456789") == token->length - 1;
    if (!is_short && !sgb_token_is(token, symbol)) {
        return sgb_fail_expecting(lexer, "a term of the modulus, in the generator alone");
    }
    *exponent = is_short ? sgb_token_value(token) : 1;
    SGB_TRY(sgb_lexer_advance(lexer));
    if (is_short || token->kind != '^') {
        return SGB_OK;
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    if (token->kind != SGB_TOKEN_NUMBER) {
        return sgb_fail_expecting(lexer, "an integer exponent");
    }
    *exponent = sgb_token_value(token);
    return sgb_lexer_advance(lexer);
}

/* Adds a term, such as a^3, 1 or 1*a, to a polynomial over GF(2). */
static sgb_status read_term(sgb_lexer *lexer, const char *symbol, uint32_t *bits)
{
    const sgb_token *token = &lexer->token;
    const sgb_position position = token->position;
    bool is_odd = true, has_power = true;
    if (token->kind == SGB_TOKEN_NUMBER) {
        is_odd = (token->text[token->length - 1] - '0') % 2 == 1;
        SGB_TRY(sgb_lexer_advance(lexer));
        has_power = token->kind == '*' || (token->kind == SGB_TOKEN_NAME && !token->spaced);
        SGB_TRY(sgb_lexer_skip(lexer, '*'));
    }
    uint64_t exponent = 0;
    if (has_power) {
        SGB_TRY(read_power(lexer, symbol, &exponent));
    }
    if (exponent > SGB_MAX_EXTENSION_DEGREE) {
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "the modulus has a degree above 8; " SUPPORTED_FIELDS);
    }
    *bits ^= (uint32_t)is_odd << exponent;
    return SGB_OK;
}

/* The least factor of positive degree of a polynomial over GF(2) that has one. */
static uint32_t least_factor(uint32_t bits)
{
    for (uint32_t divisor = 2;; divisor++) {
        uint32_t rest = bits;
        while (rest != 0 && __builtin_clz(rest) <= __builtin_clz(divisor)) {
            rest ^= divisor << (__builtin_clz(divisor) - __builtin_clz(rest));
        }
        if (rest == 0) {
            return divisor;
        }
    }
}

sgb_status sgb_read_modulus(sgb_lexer *lexer, sgb_field *field)
{
    const sgb_token *token = &lexer->token;
    const sgb_position position = token->position;
    const bool is_enclosed = token->kind == '(';
    SGB_TRY(sgb_lexer_skip(lexer, '('));
    SGB_TRY(sgb_lexer_skip(lexer, '-'));
    uint32_t modulus = 0;
    SGB_TRY(read_term(lexer, field->symbol, &modulus));
    while (sgb_is_sign(token->kind) &&
           (is_enclosed || !token->starts_line || lexer->dialect.short_monomials)) {
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(read_term(lexer, field->symbol, &modulus));
    }
    if (is_enclosed && token->kind != ')') {
        return sgb_fail_expecting(lexer, "'+', or the ')' that closes the modulus");
    }
    if (modulus < 4) {
        return sgb_fail_at(
            lexer, position, SGB_BAD_INPUT,
            "the modulus has a degree below 2, and GF(2) is written as 2; " SUPPORTED_FIELDS);
    }
    const sgb_field named = *field;
    field->modulus = modulus;
    if (least_factor(modulus) != modulus) {
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "the modulus is reducible, since %s divides it; " SUPPORTED_FIELDS,
                           sgb_spell_residue(field, least_factor(modulus)).text);
    }
    sgb_field_init(field, 2, modulus, SGB_ISA_BEST);
    memcpy(field->symbol, named.symbol, sizeof field->symbol);
    return is_enclosed ? sgb_lexer_advance(lexer) : SGB_OK;
}

bool sgb_starts_galois_field(const sgb_token *token)
{
    return sgb_token_is(token, "GF") || (token->kind == SGB_TOKEN_NAME && token->length > 3 &&
                                         memcmp(token->text, "GF(", 3) == 0);
}

sgb_status sgb_read_galois_field(sgb_lexer *lexer, sgb_field *field)
{
    const sgb_token *token = &lexer->token;
    const sgb_position position = token->position;
    /* The lexer takes GF(7) for one name, but not GF(2^8). */
    const size_t digits = token->length > 3 ? strspn(token->text + 3, "0123456789") : 0;
    const uint64_t size = sgb_token_value(token);
    if (digits + 4 != token->length || size == 0) {
        return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                           "this field is neither GF(p) nor given by a modulus; " SUPPORTED_FIELDS);
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    if (token->kind != '[' || token->starts_line) {
        return sgb_make_prime_field(lexer, position, field, size);
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(sgb_read_symbol(lexer, position, field, size));
    for (const char *kind = "]/"; *kind != '\0'; kind++) {
        if (token->kind != *kind) {
            return sgb_fail_expecting(lexer, "a modulus, as in GF(2)[a]/(a^2+a+1)");
        }
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    return sgb_read_modulus(lexer, field);
}
