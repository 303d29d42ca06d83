/* Singular's listings of an ideal, and its scripts of one ring and one ideal. A script is not run:
 * whatever could give the ideal another value than the one written down is refused. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "system/formats/formats.h"

typedef struct script {
    sgb_reading *reading;
    sgb_lexer *lexer;
    const sgb_token *token;
    sgb_names poly_names; /* of the polynomials that it has defined */
    sgb_sum *polys;
    size_t poly_count, poly_capacity;
    char ideal[SGB_MAX_NAME_BYTES + 1]; /* its name */
    sgb_field extension;                /* that awaits its minpoly; or all zeros */
} script;

static void script_clear(script *self)
{
    for (size_t i = 0; i < self->poly_count; i++) {
        sgb_sum_clear(&self->polys[i]);
    }
    sgb_free(self->polys);
    sgb_names_clear(&self->poly_names);
}

static bool is_symbol(const sgb_parser *parser, char letter)
{
    const char *symbol = parser->field.symbol;
    return sgb_field_is_extension(&parser->field) && symbol[0] == letter && symbol[1] == '\0';
}

/* Whether the name is made of one-letter variables, or the field's generator, each with any digits
 * as its exponent. */
static bool is_short_monomial(const sgb_parser *parser)
{
    const sgb_token *token = &parser->lexer.token;
    for (size_t i = 0; i < token->length; i++) {
        if (!sgb_is_digit(token->text[i]) && !is_symbol(parser, token->text[i]) &&
            sgb_names_find(&parser->names, token->text + i, 1) == SGB_ABSENT) {
            return false;
        }
    }
    return true;
}

static sgb_status read_short_monomial(sgb_parser *parser, sgb_parsed_term *product, int sign)
{
    const sgb_token *token = &parser->lexer.token;
    for (size_t i = 0; i < token->length;) {
        const uint32_t variable = sgb_names_find(&parser->names, token->text + i++, 1);
        sgb_token digits = {.text = token->text + i};
        for (; i < token->length && sgb_is_digit(token->text[i]); i++) {
            digits.length++;
        }
        const uint64_t exponent = digits.length > 0 ? sgb_token_value(&digits) : 1;
        if (variable != SGB_ABSENT) {
            SGB_TRY(sgb_multiply_by_variable(parser, token->position, variable,
                                             sign * (int64_t)SGB_MIN(exponent, UINT32_MAX)));
        } else if (exponent <= INT32_MAX) {
            SGB_TRY(sgb_multiply_by_symbol(parser, product, sign * (int64_t)exponent));
        } else {
            return sgb_refuse_exponent(parser, token->position);
        }
    }
    int64_t none = 0;
    parser->refuse_power = true;
    return sgb_parse_exponent(parser, &none);
}

static sgb_status read_other_name(sgb_parser *parser, sgb_parsed_term *product, int sign)
{
    const script *self = parser->state;
    const sgb_token *token = &parser->lexer.token;
    const uint32_t poly =
        self != NULL ? sgb_names_find(&self->poly_names, token->text, token->length) : SGB_ABSENT;
    if (poly != SGB_ABSENT) {
        const sgb_position position = token->position;
        int64_t exponent = 1;
        SGB_TRY(sgb_parse_exponent(parser, &exponent));
        return sgb_multiply_by_sum(parser, product, position, &self->polys[poly], sign * exponent);
    }
    if (is_short_monomial(parser)) {
        return read_short_monomial(parser, product, sign);
    }
    sgb_names_explain_unknown(&parser->names, &parser->lexer);
    return SGB_BAD_INPUT;
}

/* Whether the current token is STEM[INDEX]. */
static bool is_entry(const sgb_token *token, const char *stem, uint64_t index)
{
    char label[SGB_MAX_NAME_BYTES + 24];
    snprintf(label, sizeof label, "%s[%" PRIu64 "]", stem, index);
    return sgb_token_is(token, label);
}

/* A name that a variable starts with is more likely a slip than a label. */
bool sgb_starts_singular_listing(const sgb_parser *parser)
{
    const sgb_token *token = &parser->lexer.token;
    if (token->kind != SGB_TOKEN_NAME || token->length < 4 ||
        memcmp(token->text + token->length - 3, "[1]", 3) != 0) {
        return false;
    }
    for (uint32_t i = 0; i < parser->names.count; i++) {
        const size_t shared = token->text[0] == '_' ? token->length : token->length - 3;
        if (strncmp(sgb_names_at(&parser->names, i), token->text, shared) == 0) {
            return false;
        }
    }
    return true;
}

sgb_status sgb_read_singular_listing(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    char stem[SGB_MAX_NAME_BYTES + 1];
    snprintf(stem, sizeof stem, "%.*s", (int)token->length - 3, token->text);
    lexer->dialect.short_monomials = true;
    reading->parser.read_other_name = read_other_name;
    for (uint64_t index = 1; token->kind != SGB_TOKEN_END; index++) {
        if (!is_entry(token, stem, index)) {
            char expected[SGB_MAX_NAME_BYTES + 80];
            snprintf(expected, sizeof expected, "an operator, or %s[%" PRIu64 "]= in this listing",
                     stem, index);
            return sgb_fail_expecting(lexer, expected);
        }
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(sgb_expect(lexer, "="));
        SGB_TRY(sgb_collect_sum(&reading->collector, false));
        SGB_TRY(sgb_collect_end_polynomial(&reading->collector));
        SGB_TRY(sgb_lexer_skip(lexer, ','));
    }
    return SGB_OK;
}

static bool ends_statement(const sgb_token *token)
{
    return token->kind == SGB_TOKEN_END || sgb_token_is(token, ";");
}

/* Steps to the first token of the next statement, which may be inside or after braces. */
static sgb_status skip_statement(const script *self)
{
    const sgb_token *token = self->token;
    self->lexer->dialect.lenient = true;
    while (!ends_statement(token) && token->kind != '{' && token->kind != '}') {
        SGB_TRY(sgb_lexer_advance(self->lexer));
    }
    return sgb_lexer_advance(self->lexer);
}

static bool is_one_of(const sgb_token *token, const char *const *words)
{
    /* The lexer takes timer(1) and the like for one name. */
    sgb_token stem = *token;
    const char *bracket = memchr(token->text, '(', token->length);
    stem.length = bracket != NULL ? (size_t)(bracket - token->text) : token->length;
    while (*words != NULL && !sgb_token_is(&stem, *words)) {
        words++;
    }
    return *words != NULL;
}

/* Skips statements that cannot define or change a polynomial. */
static sgb_status skip_settings(const script *self)
{
    static const char *const settings[] = {
        ";",   "LIB",    "option", "system", "timer",      "rtimer",   "short",     "echo",
        "int", "intvec", "string", "print",  "printlevel", "degBound", "multBound", NULL};
    while (is_one_of(self->token, settings)) {
        SGB_TRY(skip_statement(self));
    }
    return SGB_OK;
}

/* Declares a name and what its ranges expand to: x(1..2)(3) is x(1)(3) and x(2)(3). */
typedef struct range {
    uint64_t first, last, at;
} range;

static sgb_status read_range(sgb_lexer *lexer, range *indices)
{
    static const char what[] = "an index in digits, as in x(1..3)";
    SGB_TRY(sgb_expect(lexer, "("));
    SGB_TRY(sgb_expect_integer(lexer, what, &indices->first));
    indices->last = indices->at = indices->first;
    if (lexer->token.kind != ')') {
        SGB_TRY(sgb_expect(lexer, "."));
        SGB_TRY(sgb_expect(lexer, "."));
        SGB_TRY(sgb_expect_integer(lexer, what, &indices->last));
    }
    return sgb_expect(lexer, ")");
}

static sgb_status read_indexed_variables(const script *self)
{
    if (self->token->kind != SGB_TOKEN_NAME) {
        return sgb_fail_expecting(self->lexer, "a variable");
    }
    SGB_SCOPED(sgb_text) name = {.context = self->reading->parser.context};
    sgb_text_append(&name, self->token->text, self->token->length);
    const size_t stem = name.length;
    SGB_TRY(sgb_lexer_advance(self->lexer));
    range ranges[8];
    size_t count = 0;
    while (self->token->kind == '(' && count < SGB_COUNT_OF(ranges)) {
        SGB_TRY(read_range(self->lexer, &ranges[count++]));
    }
    for (size_t moving = 1; moving > 0;) {
        name.length = stem;
        for (size_t i = 0; i < count; i++) {
            sgb_text_printf(&name, "(%" PRIu64 ")", ranges[i].at);
        }
        SGB_TRY(name.status);
        SGB_TRY(sgb_declare_variable(self->reading, name.data, name.length));
        for (moving = count; moving > 0 && ranges[moving - 1].at == ranges[moving - 1].last;) {
            moving--;
            ranges[moving].at = ranges[moving].first;
        }
        if (moving > 0) {
            range *next = &ranges[moving - 1];
            next->at = next->at < next->last ? next->at + 1 : next->at - 1;
        }
    }
    return SGB_OK;
}

/* 7, 0, (7), (integer, 7), QQ, (ZZ/7), or (2, a) before a minpoly. */
static sgb_status read_coefficients(script *self)
{
    static const char what[] = "a finite field or Q, such as 32003, 0, or (2, a) with a minpoly";
    sgb_lexer *lexer = self->lexer;
    const bool enclosed = self->token->kind == '(';
    SGB_TRY(sgb_lexer_skip(lexer, '('));
    const bool is_integer = sgb_token_is(self->token, "integer");
    if (is_integer || sgb_token_is(self->token, "ZZ")) {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (self->token->kind != (is_integer ? ',' : '/')) {
            return sgb_fail_expecting(lexer, "a prime modulus, since the integers are no field");
        }
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    const sgb_position position = self->token->position;
    uint64_t characteristic = 0;
    if (sgb_token_is(self->token, "QQ")) {
        SGB_TRY(sgb_lexer_advance(lexer));
    } else {
        SGB_TRY(sgb_expect_integer(lexer, what, &characteristic));
    }
    if (enclosed && self->token->kind == ',') {
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(sgb_read_symbol(lexer, position, &self->extension, characteristic));
        if (self->token->kind != ')') {
            return sgb_fail_expecting(lexer, what);
        }
        return sgb_lexer_advance(lexer);
    }
    if (enclosed && self->token->kind != ')') {
        return sgb_fail_expecting(lexer, what);
    }
    if (enclosed) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    return sgb_choose_characteristic(self->reading, position, characteristic);
}

/* The ordering is not ours to take: a command's flags choose one. */
static sgb_status skip_ordering(const script *self)
{
    static const char *const local[] = {"ds", "Ds", "ls", "rs", "ws", "Ws", NULL};
    for (bool warned = false; !ends_statement(self->token);) {
        if (!warned && is_one_of(self->token, local)) {
            warned = true;
            SGB_TRY(sgb_warn(self->reading, self->token->position,
                             "this local ordering is ignored: the ideal is taken in the "
                             "polynomial ring, and not in its localisation"));
        }
        SGB_TRY(sgb_lexer_advance(self->lexer));
    }
    return SGB_OK;
}

static sgb_status read_ring(script *self)
{
    sgb_lexer *lexer = self->lexer;
    if (!sgb_token_is(self->token, "ring")) {
        return sgb_fail_expecting(lexer, "the ring of this Singular script (in msolve's format, a "
                                         "comment starts with '#')");
    }
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(sgb_lexer_skip(lexer, SGB_TOKEN_NAME));
    if (ends_statement(self->token)) { /* Singular's default */
        for (const char *name = "xyz"; *name != '\0'; name++) {
            SGB_TRY(sgb_declare_variable(self->reading, name, 1));
        }
        return sgb_choose_characteristic(self->reading, self->token->position, 32003);
    }
    SGB_TRY(sgb_expect(lexer, "="));
    SGB_TRY(read_coefficients(self));
    if (self->token->kind != '[') {
        SGB_TRY(sgb_expect(lexer, ","));
    }
    int closer = SGB_TOKEN_END;
    SGB_TRY(sgb_open_list(lexer, true, &closer));
    SGB_TRY(read_indexed_variables(self));
    while (closer != SGB_TOKEN_END && self->token->kind != closer) {
        SGB_TRY(sgb_expect(lexer, ","));
        SGB_TRY(read_indexed_variables(self));
    }
    return skip_ordering(self);
}

/* Steps over the '=' before polynomials, which are read strictly. */
static sgb_status begin_value(const script *self)
{
    self->lexer->dialect.lenient = false;
    return sgb_expect(self->lexer, "=");
}

static sgb_status end_value(const script *self)
{
    if (!ends_statement(self->token)) {
        return sgb_refuse_continuation(self->lexer, "an operator, a comma or ';'");
    }
    return skip_statement(self);
}

/* Without a minpoly, a ring's parameter would be transcendental. */
static sgb_status read_minpoly(script *self)
{
    const sgb_position position = self->token->position;
    if (!sgb_token_is(self->token, "minpoly")) {
        return sgb_fail_expecting(self->lexer, "the minpoly of the ring's parameter, since fields "
                                               "of rational functions are not supported");
    }
    SGB_TRY(sgb_lexer_advance(self->lexer));
    SGB_TRY(begin_value(self));
    SGB_TRY(sgb_read_modulus(self->lexer, &self->extension));
    SGB_TRY(sgb_choose_field(self->reading, position, &self->extension));
    return end_value(self);
}

static sgb_status read_poly(script *self)
{
    sgb_parser *parser = &self->reading->parser;
    const sgb_token *token = self->token;
    SGB_TRY(sgb_lexer_advance(self->lexer));
    if (token->kind != SGB_TOKEN_NAME || token->length > SGB_MAX_NAME_BYTES ||
        sgb_names_find(&parser->names, token->text, token->length) != SGB_ABSENT ||
        sgb_names_find(&self->poly_names, token->text, token->length) != SGB_ABSENT) {
        return sgb_fail_expecting(self->lexer, "a name that is not in use");
    }
    char name[SGB_MAX_NAME_BYTES];
    const size_t length = token->length;
    memcpy(name, token->text, length);
    SGB_TRY(sgb_lexer_advance(self->lexer));
    SGB_TRY(begin_value(self));
    SGB_TRY(SGB_GROW(parser->context, &self->polys, &self->poly_capacity, self->poly_count + 1));
    self->polys[self->poly_count++] = (sgb_sum){0};
    SGB_TRY(sgb_begin_term(parser));
    SGB_TRY(sgb_parse_sum(parser, &self->polys[self->poly_count - 1]));
    SGB_TRY(sgb_names_add(parser->context, &self->poly_names, name, length));
    return end_value(self);
}

/* Reads "= f, g;" or "= ideal(f, g);", and counts the generators. */
static sgb_status read_generators(const script *self, uint64_t *count)
{
    sgb_collector *collector = &self->reading->collector;
    SGB_TRY(begin_value(self));
    const bool enclosed = sgb_token_is(self->token, "ideal");
    if (enclosed) {
        SGB_TRY(sgb_lexer_advance(self->lexer));
        SGB_TRY(sgb_expect(self->lexer, "("));
    }
    for (bool more = true; more; ++*count) {
        SGB_TRY(sgb_collect_sum(collector, false));
        SGB_TRY(sgb_collect_end_polynomial(collector));
        more = self->token->kind == ',' && !ends_statement(self->token);
        if (more) {
            SGB_TRY(sgb_lexer_advance(self->lexer));
        }
    }
    if (enclosed) {
        SGB_TRY(sgb_expect(self->lexer, ")"));
    }
    return end_value(self);
}

/* The generators follow the name, or are assigned in turn: ideal I; I[1] = f; I[2] = g; */
static sgb_status read_ideal(script *self)
{
    const sgb_token *token = self->token;
    const sgb_position position = token->position;
    if (!sgb_token_is(token, "ideal")) {
        return sgb_fail_expecting(self->lexer, "'ideal', since a Singular script is not run and "
                                               "only polys and options may come before that");
    }
    SGB_TRY(sgb_lexer_advance(self->lexer));
    if (token->kind != SGB_TOKEN_NAME || token->length > SGB_MAX_NAME_BYTES) {
        return sgb_fail_expecting(self->lexer, "the ideal's name");
    }
    memcpy(self->ideal, token->text, token->length);
    SGB_TRY(sgb_lexer_advance(self->lexer));
    uint64_t count = 0;
    if (ends_statement(token)) {
        SGB_TRY(skip_statement(self));
    } else {
        SGB_TRY(read_generators(self, &count));
    }
    while (is_entry(token, self->ideal, count + 1) ||
           (count == 0 && sgb_token_is(token, self->ideal))) {
        SGB_TRY(sgb_lexer_advance(self->lexer));
        SGB_TRY(read_generators(self, &count));
    }
    if (sgb_system_is_laurent(self->reading->collector.system)) {
        return sgb_fail_at(self->lexer, position, SGB_BAD_INPUT,
                           "this ideal divides by a variable, where Singular would drop the "
                           "remainder; write a Laurent system in msolve's format");
    }
    return SGB_OK;
}

/* Whether the value at the current token is the call of a function, or a name that is no
 * polynomial. */
static sgb_status is_computed(const script *self, bool *computed)
{
    const sgb_token *token = self->token;
    const sgb_parser *parser = &self->reading->parser;
    const bool is_polynomial =
        is_short_monomial(parser) ||
        sgb_names_find(&parser->names, token->text, token->length) != SGB_ABSENT ||
        sgb_names_find(&self->poly_names, token->text, token->length) != SGB_ABSENT;
    const bool is_name = token->kind == SGB_TOKEN_NAME && !sgb_token_is(token, "ideal");
    if (!ends_statement(token)) {
        SGB_TRY(sgb_lexer_advance(self->lexer));
    }
    *computed = is_name && !is_polynomial && (ends_statement(token) || token->kind == '(');
    return SGB_OK;
}

/* Skips one of the commands after the ideal, unless it changes that or writes down another. */
static sgb_status check_command(const script *self)
{
    static const char *const keeping[] = {"std",      "groebner", "slimgb", "sba",
                                          "interred", "modStd",   NULL};
    sgb_lexer *lexer = self->lexer;
    const sgb_token *token = self->token;
    const sgb_position position = token->position;
    const size_t length = strlen(self->ideal);
    const bool declares = sgb_token_is(token, "ideal");
    const bool names_it = token->kind == SGB_TOKEN_NAME && token->length >= length &&
                          memcmp(token->text, self->ideal, length) == 0 &&
                          (token->length == length || token->text[length] == '[');
    while ((declares || names_it) && token->kind != '=' && !ends_statement(token)) {
        SGB_TRY(sgb_lexer_advance(lexer));
    }
    if ((declares || names_it) && token->kind == '=') {
        SGB_TRY(sgb_lexer_advance(lexer));
        bool harmless = token->kind == '=' || is_one_of(token, keeping);
        if (declares) {
            SGB_TRY(is_computed(self, &harmless));
        }
        if (!harmless) {
            return sgb_fail_at(lexer, position, SGB_BAD_INPUT,
                               "this statement %s, so it is not clear which system is meant; keep "
                               "one ideal with all its generators",
                               declares ? "defines a second ideal" : "changes the ideal");
        }
    }
    return skip_statement(self);
}

sgb_status sgb_read_singular_script(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    SGB_SCOPED(script) self = {.reading = reading, .lexer = lexer, .token = &lexer->token};
    lexer->dialect = (sgb_dialect){.lenient = true, .c_comments = true, .short_monomials = true};
    reading->parser.read_other_name = read_other_name;
    reading->parser.state = &self;
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(skip_settings(&self));
    SGB_TRY(read_ring(&self));
    SGB_TRY(skip_settings(&self));
    if (!reading->has_field) {
        SGB_TRY(read_minpoly(&self));
        SGB_TRY(skip_settings(&self));
    }
    while (sgb_token_is(self.token, "poly")) {
        SGB_TRY(read_poly(&self));
        SGB_TRY(skip_settings(&self));
    }
    SGB_TRY(read_ideal(&self));
    while (self.token->kind != SGB_TOKEN_END) {
        SGB_TRY(check_command(&self));
    }
    return SGB_OK;
}
