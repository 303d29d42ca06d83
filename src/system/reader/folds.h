/* A line that starts with a sign continues the polynomial before it. Either that polynomial was
 * folded, or a comma is missing. This weighs the evidence, for a warning. */
#ifndef SGB_SYSTEM_READER_FOLDS_H
#define SGB_SYSTEM_READER_FOLDS_H

#include "system/reader/lexer.h"

enum {
    SGB_MAX_FOLDS = 8 /* that are kept */
};

typedef struct sgb_fold {
    sgb_position position; /* of the sign */
    bool after_short_line; /* one that had no need to be folded */
    bool repeats;          /* a monomial from before it, as two polynomials would */
} sgb_fold;

/* All zeros has seen none. A backslash or an indent says that a fold is meant: those are not seen.
 */
typedef struct sgb_folds {
    sgb_fold kept[SGB_MAX_FOLDS];
    size_t kept_count, seen;
    sgb_position start;  /* of the current sum */
    size_t terms_before; /* the last kept fold, if that is in the current sum; or 0 */
} sgb_folds;

/* The lexer stands at the sum's first token, and then at each term that starts a line. */
void sgb_folds_begin_sum(sgb_folds *folds, const sgb_lexer *lexer);
void sgb_folds_see_line(sgb_folds *folds, const sgb_lexer *lexer, size_t terms_before);

/* A term has been added to the earlier one with this index. */
void sgb_folds_see_like_term(sgb_folds *folds, size_t index);

/* Once the text has ended: whether a kept fold looks like a missing comma. */
bool sgb_fold_is_suspect(const sgb_folds *folds, size_t index);

#endif
