/* The echelon form of a closed matrix's remainders, part by part.
 *
 * Most rows reduce to zero. So a large part may reduce random combinations of all its rows instead,
 * round by round, until so many have added nothing to the span that it must be the whole. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_ELIMINATE_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_ELIMINATE_H

#include "groebner/classical/matrix/span.h"

typedef enum sgb_part_stage {
    SGB_PROBING,    /* it reduces its last rows, to see how much of the part a row meets */
    SGB_HARVESTING, /* it reduces its first rows, for as long as nearly all add to the span */
    SGB_COMBINING,
    SGB_TAKING_ROWS, /* all of them at once */
} sgb_part_stage;

typedef struct sgb_part_progress {
    sgb_part_stage stage;
    uint32_t rows, combinations; /* reduced so far */
    uint32_t idle;               /* combinations that added nothing */
} sgb_part_progress;

typedef struct sgb_elimination {
    sgb_substitution plan;
    sgb_random *random;
    sgb_span *spans; /* of each part */
    sgb_part_progress *progress;
    size_t part_count;
    sgb_bundles round; /* the next one; none once it is done */
    bool proved;       /* no part has ended on chance */
} sgb_elimination;

/* With a NULL `random` every row is reduced, in one round. Spans `in_order` need that. The matrix
 * and `random` outlive the elimination. */
sgb_status sgb_elimination_init(sgb_elimination *self, const sgb_symbolic *matrix, bool in_order,
                                sgb_random *random);
void sgb_elimination_clear(sgb_elimination *self);

/* About how much work the next round is at most. */
double sgb_elimination_next_work(const sgb_elimination *self);
sgb_status sgb_elimination_advance(sgb_elimination *self);

/* How many combinations must add nothing, over this field, before a part may end. */
uint32_t sgb_combinations_needed(const sgb_field *field);

#endif
