#include "quotient/shape/exchange.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "linalg/echelon.h"
#include "linalg/moves.h"
#include "linalg/product.h"

enum {
    SHARE_ROWS = 24, /* to a task */
    /* Of one entry, in units of work. One that leaves is fetched from memory. */
    RANDOM_WORK = 200,
    CLEAR_WORK = 16,
    LEAVING_WORK = 100,
};

#define NONE UINT32_MAX

typedef enum role {
    DONOR,
    GROWER,
} role;

/* A basis vector. */
typedef struct link {
    uint32_t next; /* its image, or NONE at the end of a chain */
    uint32_t row;  /* the dense row of an end */
    role role;
    bool is_picked; /* scratch */
} link;

typedef struct chains {
    sgb_runtime *runtime;
    uint32_t dimension;
    link *links;
    uint32_t *previous; /* of each link; `dimension` at the start of a chain */

    /* The vectors, then dense rows in no order. A further column is zero. */
    sgb_matrix rows;
    uint32_t vector_count, rows_used;
    uint32_t *spare_rows, spare_count;

    /* The growers' ends, of which the first is the chain of 1, then the donors' from the shortest.
     */
    uint32_t *ends;
    uint32_t grower_count, end_count;
    uint32_t *growing,
        growing_count; /* the growers, by their places in `ends`, that have not stopped */

    uint32_t *columns, *row_list; /* scratch */

    /* Of one exchange: the vectors that enter the basis, and their images. Both are as wide as
     * `rows`. */
    sgb_matrix entering, images;
} chains;

static void chains_clear(chains *self)
{
    sgb_free(self->links);
    sgb_free(self->previous);
    sgb_matrix_clear(&self->rows);
    sgb_free(self->spare_rows);
    sgb_free(self->ends);
    sgb_free(self->growing);
    sgb_free(self->columns);
    sgb_free(self->row_list);
    sgb_matrix_clear(&self->entering);
    sgb_matrix_clear(&self->images);
}

static sgb_matrix row_at(const chains *self, uint32_t row)
{
    return sgb_matrix_column_range(sgb_matrix_row_range(self->rows, row, 1), 0, self->dimension);
}

/* Makes a link an end, with a row whose contents are left to the caller. */
static sgb_status give_row(chains *self, uint32_t end)
{
    if (self->spare_count == 0 && self->rows_used == self->rows.rows) {
        SGB_SCOPED(sgb_matrix) more = {0};
        SGB_TRY(sgb_matrix_init(self->runtime, &more, self->rows_used + self->rows_used / 4 + 1,
                                self->rows.columns));
        SGB_TRY(
            sgb_copy(self->runtime, sgb_matrix_row_range(more, 0, self->rows_used), self->rows));
        sgb_matrix_move(&self->rows, &more);
    }
    self->links[end].next = NONE;
    self->links[end].row =
        self->spare_count > 0 ? self->spare_rows[--self->spare_count] : self->rows_used++;
    return SGB_OK;
}

static sgb_status chains_init(chains *self, sgb_runtime *runtime, const sgb_multiplication *map,
                              sgb_matrix vectors)
{
    const uint32_t dimension = (uint32_t)vectors.columns, count = (uint32_t)vectors.rows;
    const size_t most = (size_t)dimension + SGB_MOST_GROWERS;
    *self = (chains){runtime, dimension, .vector_count = count, .rows_used = count};
    SGB_TRY(SGB_NEW(runtime->context, &self->links, dimension));
    SGB_TRY(SGB_NEW(runtime->context, &self->previous, dimension));
    SGB_TRY(SGB_NEW(runtime->context, &self->spare_rows, most));
    SGB_TRY(SGB_NEW(runtime->context, &self->ends, most));
    SGB_TRY(SGB_NEW(runtime->context, &self->growing, SGB_MOST_GROWERS));
    SGB_TRY(SGB_NEW(runtime->context, &self->columns, most));
    SGB_TRY(SGB_NEW(runtime->context, &self->row_list, most + count));
    SGB_TRY(sgb_matrix_init(runtime, &self->rows,
                            count + (dimension - map->unit_count) + SGB_MOST_GROWERS,
                            (size_t)dimension + 1));
    sgb_matrix_copy(
        sgb_matrix_column_range(sgb_matrix_row_range(self->rows, 0, count), 0, dimension), vectors);
    for (uint32_t i = 0; i < dimension; i++) {
        self->previous[i] = dimension;
        self->links[i].next = NONE;
    }
    for (size_t i = 0; i < map->unit_count; i++) {
        self->links[map->sources[i]].next = map->targets[i];
        self->previous[map->targets[i]] = map->sources[i];
    }
    uint32_t *places = self->columns;
    for (uint32_t i = 0; i < dimension; i++) {
        places[i] = SGB_ABSENT;
        if (self->links[i].next == NONE) {
            self->ends[self->end_count++] = i;
            SGB_TRY(give_row(self, i));
            places[i] = self->links[i].row;
        }
    }
    return sgb_multiplication_write(runtime, self->rows, map, places);
}

static int compare_lengths(const void *left, const void *right, void *state)
{
    const uint32_t *lengths = state;
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return lengths[a] != lengths[b] ? (lengths[a] < lengths[b] ? -1 : 1) : (a > b) - (a < b);
}

/* The shortest chains give first, so that the number of dense rows falls as soon as it can. */
static void sort_donors(chains *self)
{
    uint32_t *lengths = self->columns;
    for (uint32_t i = 0; i < self->end_count; i++) {
        lengths[self->ends[i]] = 0;
        for (uint32_t at = self->ends[i]; at != self->dimension; at = self->previous[at]) {
            lengths[self->ends[i]]++;
        }
    }
    qsort_r(self->ends, self->end_count, sizeof *self->ends, compare_lengths, lengths);
}

/* Lists the donors' ends, and with `all` then their other links. To take a link from the middle of
 * a chain cuts it in two, so each chain's come from its end. */
static uint32_t list_candidates(chains *self, bool all)
{
    uint32_t count = 0;
    for (uint32_t i = self->grower_count; i < self->end_count; i++) {
        self->columns[count++] = self->ends[i];
    }
    if (!all) {
        return count;
    }
    for (uint32_t i = 0; i < count; i++) {
        self->links[self->columns[i]].is_picked = true;
        self->columns[count] = self->previous[self->columns[i]];
        count += self->columns[count] != self->dimension;
    }
    for (uint32_t at = 0; at < self->dimension; at++) {
        self->columns[count] = at;
        count += self->links[at].role == DONOR && !self->links[at].is_picked; /* on a cycle */
        self->links[at].is_picked = false;
    }
    return count;
}

/* Finds which of the offered vectors can enter the basis, and lists in `columns` the link that
 * each replaces. The others lie in the span of those and the growers. */
static sgb_status pick_links(chains *self, sgb_echelon *picked, sgb_matrix offered)
{
    for (int all = 0; all < 2 && picked->rank < offered.rows; all++) {
        SGB_SCOPED(sgb_matrix) entries = {0};
        const uint32_t count = list_candidates(self, all);
        SGB_TRY(sgb_select_columns(self->runtime, &entries, offered, self->columns,
                                   all ? count : SGB_MIN(count, offered.rows + 2)));
        sgb_echelon_clear(picked);
        SGB_TRY(sgb_echelonize(self->runtime, picked, entries, SGB_ECHELON_PROFILE));
    }
    for (size_t k = 0; k < picked->rank; k++) {
        self->columns[k] = self->columns[picked->pivot_columns[k]];
    }
    return SGB_OK;
}

/* The vectors if they are wanted, then the dense rows in the order of their ends. */
static sgb_matrix rows_in_use(const chains *self, bool with_vectors)
{
    uint32_t count = 0;
    for (; with_vectors && count < self->vector_count; count++) {
        self->row_list[count] = count;
    }
    for (uint32_t i = 0; i < self->end_count; i++) {
        self->row_list[count++] = self->links[self->ends[i]].row;
    }
    return sgb_matrix_column_range(sgb_matrix_select_rows(self->rows, self->row_list, count), 0,
                                   self->dimension);
}

/* Sets `images` to the vectors times T. They have the further column of zeros. */
static sgb_status apply_map(const chains *self, sgb_matrix images, sgb_matrix vectors)
{
    SGB_SCOPED(sgb_matrix) weights = {0};
    SGB_TRY(sgb_gather_columns(self->runtime, images, vectors, self->previous));
    SGB_TRY(sgb_select_columns(self->runtime, &weights, vectors, self->ends, self->end_count));
    return sgb_product(self->runtime, images, SGB_ADD, weights, rows_in_use(self, false));
}

typedef struct unit_rows {
    const chains *chains;
    uint32_t rows[SGB_MOST_GROWERS], columns[SGB_MOST_GROWERS];
} unit_rows;

static sgb_status write_unit_row(void *argument, size_t index, sgb_worker *worker)
{
    (void)worker;
    const unit_rows *units = argument;
    const sgb_matrix row = row_at(units->chains, units->rows[index]);
    sgb_matrix_zero(row);
    sgb_matrix_set(&row, 0, units->columns[index], 1);
    return SGB_OK;
}

/* Takes the first links of `columns` out of their chains. A link before one becomes an end. */
static sgb_status cut_links(chains *self, size_t count)
{
    link *links = self->links;
    const uint32_t none = self->dimension;
    unit_rows units = {.chains = self};
    size_t unit_count = 0;
    for (size_t k = 0; k < count; k++) {
        link *cut = &links[self->columns[k]];
        cut->is_picked = true;
        if (cut->next == NONE) {
            self->spare_rows[self->spare_count++] = cut->row;
        }
    }
    /* A chain that loses its end keeps its place in the order. */
    uint32_t kept = self->grower_count;
    for (uint32_t i = kept; i < self->end_count; i++) {
        uint32_t end = self->ends[i];
        while (end != none && links[end].is_picked) {
            end = self->previous[end];
        }
        self->ends[kept] = end;
        kept += end != none;
        if (end != none) {
            links[end].role = GROWER; /* marks it as listed, for a moment */
        }
    }
    self->end_count = kept;
    for (size_t k = 0; k < count; k++) {
        const uint32_t at = self->columns[k], before = self->previous[at];
        if (before != none && !links[before].is_picked) {
            SGB_TRY(give_row(self, before));
            units.rows[unit_count] = links[before].row;
            units.columns[unit_count++] = at;
            self->ends[self->end_count] = before;
            self->end_count += links[before].role == DONOR;
        }
    }
    for (size_t k = 0; k < count; k++) {
        link *cut = &links[self->columns[k]];
        if (cut->next != NONE) {
            self->previous[cut->next] = none;
        }
        *cut = (link){.role = GROWER};
    }
    for (uint32_t i = self->grower_count; i < self->end_count; i++) {
        links[self->ends[i]].role = DONOR;
    }
    return sgb_parallel_for(self->runtime, "ends", unit_count,
                            CLEAR_WORK * (double)unit_count * self->dimension, write_unit_row,
                            &units);
}

/* Each row's entries at the links that leave, as a combination of the vectors that enter. */
typedef struct sharing {
    sgb_matrix shares, rows, inverse;
    const uint32_t *columns;
} sharing;

static sgb_status find_shares(void *argument, size_t index, sgb_worker *worker)
{
    const sharing *job = argument;
    const size_t first = index * SHARE_ROWS, count = SGB_MIN(SHARE_ROWS, job->rows.rows - first);
    SGB_SCOPED(sgb_matrix) leaving = {0};
    SGB_TRY(sgb_matrix_init(worker->runtime, &leaving, count, job->inverse.rows));
    sgb_matrix_gather_columns(leaving, sgb_matrix_row_range(job->rows, first, count), job->columns);
    return sgb_product_serial(worker, sgb_matrix_row_range(job->shares, first, count), SGB_SET,
                              leaving, job->inverse);
}

/* Rewrites every row for the basis in which vector k of `entering` replaces link columns[k].
 * Destroys `entering`. */
static sgb_status change_basis(const chains *self, sgb_matrix entering)
{
    const sgb_matrix rows = rows_in_use(self, true);
    const sgb_field *field = &self->runtime->field;
    SGB_SCOPED(sgb_matrix) square = {0};
    SGB_SCOPED(sgb_matrix) shares = {0};
    SGB_SCOPED(sgb_matrix) identity = {0};
    SGB_SCOPED(sgb_matrix) inverse = {0};
    bool solvable = false;
    SGB_TRY(sgb_select_columns(self->runtime, &square, entering, self->columns, entering.rows));
    SGB_TRY(sgb_matrix_init(self->runtime, &identity, entering.rows, entering.rows));
    SGB_TRY(sgb_matrix_init(self->runtime, &shares, rows.rows, entering.rows));
    for (size_t k = 0; k < entering.rows; k++) {
        sgb_matrix_set(&identity, k, k, 1);
    }
    SGB_TRY(sgb_solve_left(self->runtime, &inverse, &solvable, square, identity));
    SGB_TRY(sgb_parallel_for(self->runtime, "shares", sgb_divide_up(rows.rows, SHARE_ROWS),
                             (double)(rows.rows * entering.rows * (entering.rows + LEAVING_WORK)),
                             find_shares, &(sharing){shares, rows, inverse, self->columns}));
    for (size_t k = 0; k < entering.rows; k++) {
        const sgb_residue own = sgb_matrix_get(&square, k, k);
        sgb_matrix_set(&entering, k, self->columns[k], sgb_field_subtract(field, own, 1));
    }
    return sgb_product(self->runtime, rows, SGB_SUBTRACT, shares, entering);
}

/* Offers the basis one vector for each chain that is growing, or else the starts of new chains. */
static sgb_status exchange(chains *self, sgb_matrix offered, bool are_new)
{
    SGB_SCOPED(sgb_echelon) picked = {0};
    SGB_TRY(pick_links(self, &picked, offered));
    const uint32_t count = (uint32_t)picked.rank;
    const sgb_matrix entering = sgb_matrix_row_range(self->entering, 0, count);
    const sgb_matrix images =
        sgb_matrix_column_range(sgb_matrix_row_range(self->images, 0, count), 0, self->dimension);
    uint32_t chosen[SGB_MOST_GROWERS], links[SGB_MOST_GROWERS], rows[SGB_MOST_GROWERS];
    /* In the order of the offer, so that the chain of 1 stays first. */
    for (uint32_t k = 0; k < count; k++) {
        uint32_t place = 0;
        for (uint32_t j = 0; j < count; j++) {
            place += picked.pivot_rows[j] < picked.pivot_rows[k];
        }
        chosen[place] = are_new ? place : self->growing[picked.pivot_rows[k]];
        links[place] = self->columns[k];
        rows[place] = offered.row_index != NULL ? offered.row_index[picked.pivot_rows[k]]
                                                : picked.pivot_rows[k];
    }
    offered.row_index = NULL;
    SGB_TRY(sgb_copy(self->runtime, entering, sgb_matrix_select_rows(offered, rows, count)));
    memcpy(self->columns, links, count * sizeof *links);
    memcpy(self->growing, chosen, count * sizeof *chosen);
    self->growing_count = count;
    SGB_TRY(apply_map(self, images, entering));
    SGB_TRY(cut_links(self, count));
    if (are_new) {
        memmove(self->ends + count, self->ends, self->end_count * sizeof *self->ends);
        self->end_count += self->grower_count = count;
    }
    for (uint32_t k = 0; k < count; k++) {
        uint32_t *end = &self->ends[chosen[k]];
        self->previous[links[k]] = are_new ? self->dimension : *end;
        if (!are_new) {
            self->links[*end].next = links[k];
            self->spare_rows[self->spare_count++] = self->links[*end].row;
        }
        *end = links[k];
        SGB_TRY(give_row(self, *end));
        rows[k] = self->links[*end].row;
    }
    SGB_TRY(sgb_copy(self->runtime,
                     sgb_matrix_column_range(sgb_matrix_select_rows(self->rows, rows, count), 0,
                                             self->dimension),
                     images));
    return count > 0 ? change_basis(self, sgb_matrix_column_range(entering, 0, self->dimension))
                     : SGB_OK;
}

/* Grows the growers until they span a subspace that T keeps, and tells whether the vectors lie in
 * it. */
static sgb_status grow(chains *self, bool *spans)
{
    while (self->growing_count > 0) {
        uint32_t rows[SGB_MOST_GROWERS];
        for (uint32_t i = 0; i < self->growing_count; i++) {
            rows[i] = self->links[self->ends[self->growing[i]]].row;
        }
        SGB_TRY(
            exchange(self, sgb_matrix_select_rows(self->rows, rows, self->growing_count), false));
        SGB_TRY(sgb_poll(self->runtime->context));
    }
    self->end_count = self->grower_count;
    *spans = true;
    for (uint32_t at = 0; at < self->dimension; at++) {
        for (uint32_t i = 0; self->links[at].role == DONOR && i < self->vector_count; i++) {
            *spans &= sgb_matrix_get(&self->rows, i, at) == 0;
        }
    }
    return SGB_OK;
}

/* Row 1 + index of the seeds. */
static sgb_status draw_seed(void *argument, size_t index, sgb_worker *worker)
{
    const sgb_matrix *seeds = argument;
    sgb_random random = {sgb_mix(seeds->columns + index)};
    for (size_t j = 0; j + 1 < seeds->columns; j++) {
        sgb_matrix_set(seeds, 1 + index, j, sgb_field_random(&worker->runtime->field, &random));
    }
    return SGB_OK;
}

/* The growers start from the vector for 1 and from random ones. */
static sgb_status plant(chains *self, size_t count)
{
    const size_t width = self->rows.columns;
    SGB_SCOPED(sgb_matrix) seeds = {0};
    SGB_TRY(sgb_matrix_init(self->runtime, &seeds, count, width));
    SGB_TRY(sgb_matrix_init(self->runtime, &self->entering, count, width));
    SGB_TRY(sgb_matrix_init(self->runtime, &self->images, count, width));
    sgb_matrix_copy(sgb_matrix_row_range(seeds, 0, 1), sgb_matrix_row_range(self->rows, 0, 1));
    SGB_TRY(sgb_parallel_for(self->runtime, "seeds", count - 1,
                             RANDOM_WORK * (double)(count * width), draw_seed, &seeds));
    sort_donors(self);
    return exchange(self, seeds, true);
}

/* Initialises the map and the vectors on the growers' links alone. */
static sgb_status keep_growers(chains *self, sgb_multiplication *map, sgb_matrix *vectors)
{
    sgb_runtime *runtime = self->runtime;
    uint32_t first = self->dimension; /* the links are listed backwards from the end of `columns` */
    for (uint32_t i = self->grower_count; i-- > 0;) {
        for (uint32_t at = self->ends[i]; at != self->dimension; at = self->previous[at]) {
            self->columns[--first] = at;
        }
    }
    const uint32_t *kept = self->columns + first, dimension = self->dimension - first;
    SGB_TRY(sgb_multiplication_init(runtime, map, dimension));
    for (uint32_t k = 0; k < dimension; k++) {
        if (self->links[kept[k]].next == NONE) {
            map->dense_rows[k - map->unit_count] = k;
        } else {
            sgb_multiplication_add_unit(map, k, k + 1);
        }
    }
    SGB_TRY(sgb_select_columns(runtime, &map->dense, rows_in_use(self, false), kept, dimension));
    return sgb_select_columns(
        runtime, vectors, sgb_matrix_row_range(self->rows, 0, self->vector_count), kept, dimension);
}

sgb_status sgb_exchange_chains(sgb_runtime *runtime, sgb_multiplication *map, sgb_matrix *vectors,
                               bool *spans, uint32_t count)
{
    SGB_SCOPED(chains) self = {0};
    SGB_TRY(chains_init(&self, runtime, map, *vectors));
    sgb_multiplication_clear(map);
    sgb_matrix_clear(vectors);
    SGB_TRY(plant(&self, count));
    SGB_TRY(grow(&self, spans));
    return *spans ? keep_growers(&self, map, vectors) : SGB_OK;
}
