#include "system/reader/folds.h"

enum {
    SHORT_LINE = 48, /* columns: programs fold at 60 to 80, less a term */
    HABIT = 3,       /* so many folds are the file's style */
};

void sgb_folds_begin_sum(sgb_folds *folds, const sgb_lexer *lexer)
{
    folds->start = lexer->token.position;
    folds->terms_before = 0;
}

/* Any two of three signs make a suspect: a short line, a repeated monomial, and no habit. */
bool sgb_fold_is_suspect(const sgb_folds *folds, size_t index)
{
    const sgb_fold *fold = &folds->kept[index];
    return fold->after_short_line + fold->repeats + (folds->seen < HABIT) >= 2;
}

void sgb_folds_see_line(sgb_folds *folds, const sgb_lexer *lexer, size_t terms_before)
{
    const sgb_token *token = &lexer->token;
    if (token->position.line == folds->start.line || token->folded ||
        token->position.column > folds->start.column) {
        return;
    }
    folds->seen++;
    if (folds->kept_count > 0 && !sgb_fold_is_suspect(folds, folds->kept_count - 1)) {
        folds->kept_count--; /* more folds can only clear it further */
    }
    folds->terms_before = 0;
    if (folds->kept_count < SGB_MAX_FOLDS) {
        folds->kept[folds->kept_count++] =
            (sgb_fold){token->position, .after_short_line = lexer->previous_column < SHORT_LINE};
        folds->terms_before = terms_before;
    }
}

void sgb_folds_see_like_term(sgb_folds *folds, size_t index)
{
    if (index < folds->terms_before) {
        folds->kept[folds->kept_count - 1].repeats = true;
    }
}
