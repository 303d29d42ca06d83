/* msolve's format, which is ours: the variables, the characteristic, then a list of polynomials. */
#include "system/formats/formats.h"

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

/* With a prime given, the line may be left out. A number that stands alone is never a polynomial.
 */
static sgb_status read_characteristic(sgb_reading *reading)
{
    static const char alone[] = "the characteristic alone on its line, in decimal digits";
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    const sgb_position position = token->position;
    const uint32_t given = reading->input->prime;
    if (token->kind != SGB_TOKEN_NUMBER && given != 0) {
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
    if (!stands_alone && given == 0) {
        return sgb_fail_expecting(lexer, alone);
    }
    sgb_lexer_rewind(lexer, &mark);
    SGB_TRY(sgb_choose_field(reading, position, stands_alone ? characteristic : given));
    if (!stands_alone) {
        return SGB_OK;
    }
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

static sgb_status read_list(sgb_reading *reading)
{
    sgb_lexer *lexer = &reading->parser.lexer;
    const sgb_token *token = &lexer->token;
    bool is_tuple = false;
    int closer = SGB_TOKEN_END;
    SGB_TRY(find_tuple(lexer, &is_tuple));
    SGB_TRY(sgb_open_list(lexer, is_tuple, &closer));
    while (token->kind != closer) {
        SGB_TRY(sgb_read_equation(reading));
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
