/* msolve's format, which is ours: the variables, the characteristic, then a list of polynomials. */
#include "system/formats/formats.h"
#include "system/formats/relations.h"

static sgb_status read_variables(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    int closer = SGB_TOKEN_END;
    SGB_TRY(sgb_open_list(lexer, true, &closer));
    if (token->kind != SGB_TOKEN_NAME) {
        return sgb_fail_expecting(lexer, "a first line of variables, such as x,y");
    }
    SGB_TRY(sgb_read_variables(reading));
    if (closer != SGB_TOKEN_END) {
        if (token->kind != closer) {
            return sgb_fail_expecting(lexer, "a comma or the bracket that closes the variables");
        }
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(sgb_lexer_skip(lexer, ','));
    }
    if (!token->starts_line && token->kind != SGB_TOKEN_END) {
        return sgb_fail_expecting(lexer, "names of variables between commas (a title or a comment "
                                         "starts with '#')");
    }
    return SGB_OK;
}

static sgb_status read_galois_field(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    const sgb_position position = token->position;
    sgb_field field = {0};
    SGB_TRY(sgb_read_galois_field(lexer, &field));
    if (!token->starts_line && token->kind != ',' && token->kind != SGB_TOKEN_END) {
        return sgb_fail_expecting(lexer, "the field alone on its line");
    }
    SGB_TRY(sgb_choose_field(reading, position, &field));
    return sgb_lexer_skip(lexer, ',');
}

/* With a field given, the line may be left out. A number that stands alone is never a polynomial.
 */
static sgb_status read_characteristic(sgb_reading *reading)
{
    static const char alone[] = "the characteristic alone on its line, in decimal digits";
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    const sgb_position position = token->position;
    const sgb_field *given = &reading->input->field;
    if (sgb_starts_galois_field(token) &&
        sgb_names_find(&reading->parser.names, token->text, token->length) == SGB_ABSENT) {
        return read_galois_field(reading);
    }
    if (token->kind != SGB_TOKEN_NUMBER && !sgb_field_is_rational(given)) {
        return sgb_choose_field(reading, position, given);
    }
    if (token->kind != SGB_TOKEN_NUMBER) {
        return sgb_fail_expecting(lexer,
                                  "the characteristic, such as 0 or 65521, on the line after the "
                                  "variables (or give --prime)");
    }
    const uint64_t characteristic = sgb_token_value(token);
    const sgb_lexer mark = sgb_lexer_mark(lexer);
    lexer->dialect.decimals = characteristic == 0;
    SGB_TRY(sgb_lexer_advance(lexer));
    const bool stands_alone =
        token->starts_line || token->kind == ',' || token->kind == SGB_TOKEN_END;
    if (!stands_alone && sgb_field_is_rational(given)) {
        return sgb_fail_expecting(lexer, alone);
    }
    sgb_lexer_rewind(lexer, &mark);
    if (!stands_alone) {
        return sgb_choose_field(reading, position, given);
    }
    SGB_TRY(sgb_choose_characteristic(reading, position, characteristic));
    SGB_TRY(sgb_lexer_advance(lexer));
    SGB_TRY(sgb_lexer_skip(lexer, ','));
    /* Otherwise 65,521 would be a characteristic and a constant polynomial. */
    if (!token->starts_line && !token->spaced && token->kind == SGB_TOKEN_NUMBER) {
        return sgb_fail_expecting(lexer, alone);
    }
    return SGB_OK;
}

/* A '(' opens a tuple, and not a factor, if a comma or '=' stands directly inside it. */
static sgb_status find_tuple(sgb_lexer *lexer, bool *is_tuple)
{
    const sgb_token *token = &lexer->token;
    const sgb_lexer mark = sgb_lexer_mark(lexer);
    lexer->dialect.lenient = true;
    for (size_t depth = token->kind == '('; depth > 0 && token->kind != SGB_TOKEN_END;) {
        SGB_TRY(sgb_lexer_advance(lexer));
        if (token->kind == ',' || token->kind == '=') {
            *is_tuple = depth == 1;
            break;
        }
        depth += token->kind == '(';
        depth -= token->kind == ')';
    }
    sgb_lexer_rewind(lexer, &mark);
    return SGB_OK;
}

static bool is_comma_between_digits(const sgb_lexer *lexer)
{
    const sgb_token *token = &lexer->token;
    return sgb_token_is(token, ",") && token->offset > lexer->source->offset &&
           sgb_is_digit(token->text[-1]) && sgb_is_digit(token->text[1]);
}

static bool ends_in_constant(const sgb_system *system, size_t known)
{
    return system->count > known && sgb_system_at(system, known).count == 1 &&
           sgb_monomials_at(&system->monomials, sgb_system_at(system, known).terms[0].monomial)
                   .count == 0;
}

/* Reads an item. With decimal commas, x-1,5 and 1,5*x are lists that hold a constant. */
static sgb_status read_item(sgb_reading *reading, sgb_position *tight_comma)
{
    const sgb_lexer *lexer = &reading->parser.lexer;
    const size_t known = reading->collector.system->count;
    const sgb_position before = *tight_comma;
    SGB_TRY(sgb_read_relation(reading));
    if (sgb_is_comparison(lexer->token.kind)) {
        return sgb_fail_at(lexer, lexer->token.position, SGB_BAD_INPUT,
                           "an entry has one relation; write a < x < b as a < x, x < b");
    }
    *tight_comma = is_comma_between_digits(lexer) ? lexer->token.position : (sgb_position){0};
    const sgb_position suspect = before.line > 0 ? before : *tight_comma;
    if (suspect.line > 0 && lexer->dialect.decimals &&
        ends_in_constant(reading->collector.system, known)) {
        return sgb_warn(reading, suspect,
                        "this comma separates two polynomials, one of them a constant; write a "
                        "decimal as 1.5, and 1000 without a comma");
    }
    return SGB_OK;
}

static sgb_status read_list(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    bool is_tuple = false;
    int closer = SGB_TOKEN_END;
    SGB_TRY(find_tuple(lexer, &is_tuple));
    SGB_TRY(sgb_open_list(lexer, is_tuple, &closer));
    sgb_position tight_comma = {0};
    while (token->kind != closer) {
        SGB_TRY(read_item(reading, &tight_comma));
        if (token->kind != ',' && token->kind != closer) {
            return sgb_refuse_continuation(
                lexer, closer == SGB_TOKEN_END ? "an operator or a comma"
                                               : "a comma or the bracket that closes the list");
        }
        SGB_TRY(sgb_lexer_skip(lexer, ','));
    }
    if (closer != SGB_TOKEN_END) {
        SGB_TRY(sgb_lexer_advance(lexer));
        SGB_TRY(sgb_lexer_skip(lexer, token->kind == ':' ? ':' : ','));
        if (token->kind != SGB_TOKEN_END) {
            return sgb_fail_expecting(lexer, "nothing after the list's closing bracket");
        }
    }
    return SGB_OK;
}

sgb_status sgb_read_msolve_body(sgb_reading *reading)
{
    SGB_TRY(read_characteristic(reading));
    if (reading->parser.lexer.token.kind == SGB_TOKEN_END) {
        return sgb_fail_expecting(&reading->parser.lexer, "a polynomial");
    }
    if (sgb_starts_singular_listing(&reading->parser)) {
        return sgb_read_singular_listing(reading);
    }
    reading->parser.inverts_sums = reading->input->conditions != NULL;
    SGB_TRY(read_list(reading));
    const sgb_folds *folds = &reading->collector.folds;
    for (size_t i = 0; i < folds->kept_count; i++) {
        if (sgb_fold_is_suspect(folds, i)) {
            SGB_TRY(sgb_warn(reading, folds->kept[i].position,
                             "this line is read as part of the polynomial before it; is a comma "
                             "missing? If not, indent the line"));
        }
    }
    return SGB_OK;
}

sgb_status sgb_read_msolve(sgb_reading *reading)
{
    SGB_TRY(sgb_lexer_advance(&reading->parser.lexer));
    SGB_TRY(read_variables(reading));
    return sgb_read_msolve_body(reading);
}
