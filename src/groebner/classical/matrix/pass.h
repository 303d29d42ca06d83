/* What stacks.c, substitution.c and pieces.c share. */
#ifndef SGB_GROEBNER_CLASSICAL_MATRIX_PASS_H
#define SGB_GROEBNER_CLASSICAL_MATRIX_PASS_H

#include "groebner/classical/matrix/substitution.h"

enum {
    UPDATE_WORK = 5, /* for each lane to be loaded and stored by an update, in units of work */
    /* A piece of a fork has at least so much work, and about so many terms of a rectangle. */
    PIECE_WORK = 100000,
    PIECE_TERMS = 12,
    MOST_PIECES = 64,
    PIECES_PER_THREAD = 8, /* of those that the bundle can count on */
};

/* A stack is up to SGB_BUNDLE_DEPTH multiples with one footprint, whose leads and lengths decrease.
 */
typedef struct sgb_stacked_row {
    const sgb_weight *weights;
    const uint32_t *columns;
    uint32_t length;
    uint32_t lead;
    uint8_t index, last; /* in the stack: its own, and that of the last one */
    bool has_rule;
} stacked_row;

/* Terms [first, end) of the `span` stacked rows that end with its own. */
typedef struct rectangle {
    uint32_t span;
    uint32_t first, end;
    uint32_t next; /* that waits for the same window, or SGB_ABSENT */
} rectangle;

/* One bundle on its way through a part. It goes from window to window of the columns, and the terms
 * in later windows wait for their turn, so that the sums in use stay in the cache. */
typedef struct pass {
    const sgb_substitution *plan;
    const sgb_field *field;
    sgb_part part;
    const stacked_row *stacked; /* the part's */
    size_t stride;
    unsigned char *sums;           /* of the part's columns */
    unsigned char *seeds;          /* a column for each random row, and two more */
    const unsigned char **sources; /* of each stacked row: NULL if its lanes are zero */
    rectangle *rectangles;         /* the one that each stacked row ends */
    uint32_t *waiting;             /* the first for each window */
    uint32_t window_bits;
    uint32_t window_end; /* a column */
    sgb_bundle_update update;
    uint64_t entries, updated;

    /* If it may fork: the rectangles that this window has ended, for their terms in later ones. */
    sgb_worker *worker;
    struct fresh_rectangle {
        uint32_t number;
        uint32_t depth;     /* its sources that are not zero */
        uint32_t low, high; /* the first and the last of those columns */
    } * fresh;
    size_t fresh_count;
    size_t most_pieces;
    uint32_t cuts[MOST_PIECES + 1]; /* the columns between the pieces */
} pass;

/* Gives an update the sources of a rectangle that are not zero. */
static inline void set_sources(sgb_bundle_update *update, const pass *self, uint32_t number)
{
    size_t depth = 0;
    for (uint32_t i = 0; i < self->rectangles[number].span; i++) {
        update->sources[depth] = self->sources[number - i];
        update->weights[depth] = self->stacked[number - i].weights;
        depth += self->sources[number - i] != NULL;
    }
    update->depth = depth;
}

/* Has a rectangle wait for the window of its next term, if it has one. */
static inline void wait_for_window(pass *self, uint32_t number)
{
    rectangle *area = &self->rectangles[number];
    if (area->end > area->first) {
        const uint32_t column = self->stacked[number].columns[area->end - 1];
        uint32_t *list = &self->waiting[(column - self->part.first_column) >> self->window_bits];
        area->next = *list;
        *list = number;
    }
}

/* Adds all that is left of the fresh rectangles in a fork, or if that would not repay has them
 * wait. */
sgb_status sgb_fork_fresh(pass *self);

#endif
