/* The closure goes in waves. All threads search new columns for their pivots, or look the pivots'
 * products up among the columns. One thread then numbers what is new, always in the same order. */
#include "groebner/classical/matrix/symbolic.h"

#include "base/memory.h"
#include "runtime/scheduler.h"

enum {
    /* In units of work, as profiles of Katsura, Noon and binomial systems have them. */
    PRODUCT_WORK = 150,
    COLUMN_WORK = 9000,

    /* A wave takes about a millisecond, or more where the matrix has taken far longer already. */
    WAVE_COLUMNS = 1 << 12,
    WAVE_PRODUCTS = 1 << 16,
    COLUMNS_PER_TASK = 16,
    PRODUCTS_PER_TASK = 1 << 11,
    /* Threads share a wave in rounds, since a new column that a round meets again and again is
     * looked up each time by the thread that numbers it. */
    ROUND_PRODUCTS = 1 << 14,
    PRODUCTS_PER_COLUMN = 2, /* in a round of a larger matrix */

    SPARE_SHARE = 16,
    FIRST_SLAB = 1 << 8,
    HEADERS = 48,
    PAGE_SLAB = (1 << 19) - HEADERS, /* with those, just within a huge page */
    /* Past so many pages, a slab adds this share to them, and the threads fault it in together. */
    SINGLE_PAGES = 8,
    GROWTH_SHARE = 4,
    LEAST_GROWTH = 4, /* pages */
};

typedef struct sgb_slab {
    struct sgb_slab *previous;
    size_t pages; /* of this one and all before it, roughly */
    size_t used, size;
    uint32_t columns[];
} slab;

sgb_status sgb_symbolic_init(sgb_symbolic *matrix, sgb_rules *rules, int64_t degree)
{
    *matrix = (sgb_symbolic){.rules = rules};
    SGB_TRY(sgb_rules_pack(rules, degree));
    matrix->columns.words = rules->packing.words;
    matrix->footprint_names.words = matrix->columns.words + 1;
    SGB_TRY(SGB_NEW(rules->context, &matrix->key, matrix->footprint_names.words));
    return SGB_NEW(rules->context, &matrix->factors, rules->variables);
}

void sgb_symbolic_clear(sgb_symbolic *matrix)
{
    while (matrix->slab != NULL) {
        slab *previous = matrix->slab->previous;
        sgb_free(matrix->slab);
        matrix->slab = previous;
    }
    sgb_key_table_clear(&matrix->columns);
    sgb_key_table_clear(&matrix->footprint_names);
    sgb_numbers_clear(&matrix->named_footprints);
    sgb_numbers_clear(&matrix->unfinished);
    sgb_free(matrix->pivots);
    sgb_free(matrix->rows);
    sgb_free(matrix->footprints);
    sgb_free(matrix->parts);
    sgb_free(matrix->row_order);
    sgb_free(matrix->key);
    sgb_free(matrix->factors);
    *matrix = (sgb_symbolic){0};
}

/* Makes the new columns free ones. */
static sgb_status admit_columns(sgb_symbolic *matrix)
{
    sgb_context *context = matrix->rules->context;
    SGB_TRY(SGB_GROW(context, &matrix->pivots, &matrix->pivot_capacity, matrix->columns.count));
    uint64_t bits = 0;
    for (; matrix->blank_from < matrix->columns.count; matrix->blank_from++) {
        const uint32_t column = matrix->blank_from;
        matrix->pivots[column] = (sgb_multiple){SGB_ABSENT, column, SGB_ABSENT, SGB_ABSENT};
        for (size_t w = 0; w < matrix->columns.words; w++) {
            bits |= sgb_key_at(&matrix->columns, column)[w];
        }
    }
    return (bits & matrix->rules->packing.guards) == 0
               ? SGB_OK
               : sgb_fail(context, SGB_LIMIT, "an exponent has passed 2^31");
}

sgb_status sgb_symbolic_column(sgb_symbolic *matrix, sgb_monomial monomial, uint32_t *column)
{
    sgb_pack_monomial(&matrix->rules->packing, matrix->key, monomial);
    SGB_TRY(sgb_key_table_insert(matrix->rules->context, &matrix->columns, matrix->key, column));
    return admit_columns(matrix);
}

static void find_multiplier(const sgb_symbolic *matrix, uint64_t *multiplier, uint32_t column,
                            uint32_t rule)
{
    const size_t words = matrix->columns.words;
    const uint64_t *lead = matrix->rules->packed + matrix->rules->at[rule].lead * words;
    for (size_t w = 0; w < words; w++) {
        multiplier[w] = sgb_key_at(&matrix->columns, column)[w] - lead[w];
    }
}

/* Finds or adds the footprint of a multiple, and has it want that multiple's columns. */
static sgb_status attach_footprint(sgb_symbolic *matrix, sgb_multiple *multiple)
{
    const uint32_t length = sgb_multiple_length(matrix, *multiple);
    if (length == 0) {
        return SGB_OK;
    }
    sgb_context *context = matrix->rules->context;
    const uint32_t pattern = matrix->rules->at[multiple->rule].pattern;
    multiple->footprint = (uint32_t)matrix->footprint_count;
    if (matrix->rules->patterns[pattern].users > 1) {
        uint32_t name = 0;
        find_multiplier(matrix, matrix->key, multiple->lead, multiple->rule);
        matrix->key[matrix->columns.words] = pattern;
        SGB_TRY(sgb_key_table_insert(context, &matrix->footprint_names, matrix->key, &name));
        if (name == matrix->named_footprints.count) {
            SGB_TRY(sgb_numbers_push(context, &matrix->named_footprints, multiple->footprint));
        }
        multiple->footprint = matrix->named_footprints.at[name];
    }
    if (multiple->footprint == matrix->footprint_count) {
        SGB_TRY(SGB_GROW(context, &matrix->footprints, &matrix->footprint_capacity,
                         matrix->footprint_count + 1));
        matrix->footprints[matrix->footprint_count++] =
            (sgb_footprint){.lead = multiple->lead, .rule = multiple->rule};
    }
    sgb_footprint *footprint = &matrix->footprints[multiple->footprint];
    if (length > footprint->wanted && footprint->wanted == footprint->count) {
        SGB_TRY(sgb_numbers_push(context, &matrix->unfinished, multiple->footprint));
    }
    footprint->wanted = SGB_MAX(footprint->wanted, length);
    return SGB_OK;
}

sgb_status sgb_symbolic_add_row(sgb_symbolic *matrix, uint32_t column, uint32_t rule)
{
    sgb_context *context = matrix->rules->context;
    if (matrix->row_count >= INT32_MAX) {
        return sgb_fail(context, SGB_LIMIT, "a matrix needs more than 2^31 rows");
    }
    SGB_TRY(SGB_GROW(context, &matrix->rows, &matrix->row_capacity, matrix->row_count + 1));
    matrix->rows[matrix->row_count] = (sgb_multiple){rule, column, SGB_ABSENT, SGB_ABSENT};
    return attach_footprint(matrix, &matrix->rows[matrix->row_count++]);
}

sgb_status sgb_symbolic_add_pivot(sgb_symbolic *matrix, uint32_t column, uint32_t rule)
{
    matrix->pivots[column].rule = rule;
    return attach_footprint(matrix, &matrix->pivots[column]);
}

/* A range of columns, or of the unfinished footprints. */
typedef struct wave {
    sgb_symbolic *matrix;
    size_t first, end;
    size_t per_task;
    uint32_t
        *missing; /* of each footprint: the first of its wanted products that is no column yet */
} wave;

static sgb_status search_task(void *argument, size_t index, sgb_worker *worker)
{
    const wave *self = argument;
    const sgb_symbolic *matrix = self->matrix;
    const sgb_rules *rules = matrix->rules;
    sgb_factor *factors =
        sgb_worker_scratch(worker, (rules->variables + 1) * sizeof *factors + matrix->choice_bytes);
    if (factors == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    sgb_choice_room room = {factors + rules->variables + 1, 0};
    const size_t first = self->first + index * self->per_task;
    for (size_t column = first; column < SGB_MIN(first + self->per_task, self->end); column++) {
        sgb_multiple *pivot = &matrix->pivots[column];
        if (pivot->rule != SGB_ABSENT) {
            continue;
        }
        const sgb_monomial monomial = sgb_unpack_monomial(
            &rules->packing, factors, sgb_key_at(&matrix->columns, pivot->lead));
        if (matrix->choose != NULL) {
            SGB_TRY(matrix->choose(matrix->chooser, &room, monomial, pivot));
        } else {
            pivot->rule = sgb_rules_reducer(rules, monomial);
        }
    }
    sgb_count_work(worker->runtime, room.work);
    return SGB_OK;
}

static sgb_status search_wave(sgb_symbolic *matrix)
{
    sgb_runtime *runtime = matrix->rules->runtime;
    const size_t count = SGB_MIN(matrix->columns.count - matrix->searched,
                                 SGB_MAX(WAVE_COLUMNS, matrix->searched / 4));
    wave self = {matrix, matrix->searched, matrix->searched + count, .per_task = COLUMNS_PER_TASK};
    SGB_TRY(sgb_parallel_for(runtime, "pivot search", sgb_divide_up(count, self.per_task),
                             (double)count * COLUMN_WORK, search_task, &self));
    for (; matrix->searched < self.end; matrix->searched++) {
        sgb_multiple *pivot = &matrix->pivots[matrix->searched];
        if (pivot->footprint == SGB_ABSENT) {
            SGB_TRY(attach_footprint(matrix, pivot));
        }
    }
    sgb_count_work(runtime, count * COLUMN_WORK);
    return SGB_OK;
}

static sgb_status take_from_slab(sgb_symbolic *matrix, uint32_t **columns, size_t count)
{
    slab *last = matrix->slab;
    if (last == NULL || last->size - last->used < count) {
        const size_t pages = last != NULL ? last->pages : 0;
        const bool is_large = pages >= SINGLE_PAGES;
        size_t size = last != NULL ? SGB_MIN(2 * last->size, PAGE_SLAB) : FIRST_SLAB;
        if (is_large) {
            size = SGB_MAX(pages / GROWTH_SHARE, LEAST_GROWTH) * (PAGE_SLAB + HEADERS) - HEADERS;
        }
        size = SGB_MAX(size, count);
        /* Every thread reads them, so their pages are dealt to the nodes in turn. */
        last = sgb_allocate_block(matrix->rules->runtime, is_large ? SGB_ANY_BLOCK : pages, 1,
                                  sizeof *last + size * sizeof(uint32_t));
        if (last == NULL) {
            return SGB_OUT_OF_MEMORY;
        }
        *last = (slab){matrix->slab, pages + size / PAGE_SLAB, 0, size};
        matrix->slab = last;
    }
    *columns = last->columns + last->used;
    last->used += count;
    return SGB_OK;
}

/* A footprint gets room for what it first wants, and for its whole pattern if that is nearly as
 * much or it ever wants more. The room's size stands before it. */
static sgb_status make_room(sgb_symbolic *matrix, sgb_footprint *footprint)
{
    if (footprint->columns != NULL && footprint->columns[-1] >= footprint->wanted) {
        return SGB_OK;
    }
    const sgb_rules *rules = matrix->rules;
    const uint32_t whole = rules->patterns[rules->at[footprint->rule].pattern].count;
    const bool wants_little =
        footprint->columns == NULL && footprint->wanted < whole - whole / SPARE_SHARE;
    const uint32_t size = wants_little ? footprint->wanted : whole;
    uint32_t *room = NULL;
    SGB_TRY(take_from_slab(matrix, &room, (size_t)size + 1));
    *room++ = size;
    for (uint32_t j = 0; footprint->columns != NULL && j < footprint->count; j++) {
        room[j] = footprint->columns[j];
    }
    footprint->columns = room;
    return SGB_OK;
}

/* The products that a footprint still wants. Writes its multiplier. */
static sgb_key_sums wanted_products(const sgb_symbolic *matrix, const sgb_footprint *footprint,
                                    uint64_t *multiplier)
{
    const sgb_rules *rules = matrix->rules;
    find_multiplier(matrix, multiplier, footprint->lead, footprint->rule);
    return (sgb_key_sums){multiplier, rules->packed,
                          rules->patterns[rules->at[footprint->rule].pattern].monomials +
                              footprint->count,
                          footprint->wanted - footprint->count};
}

static sgb_status look_up_task(void *argument, size_t index, sgb_worker *worker)
{
    const wave *self = argument;
    const sgb_symbolic *matrix = self->matrix;
    uint64_t *multiplier = sgb_worker_scratch(worker, matrix->columns.words * sizeof *multiplier);
    if (multiplier == NULL) {
        return SGB_OUT_OF_MEMORY;
    }
    const size_t first = self->first + index * self->per_task;
    for (size_t i = first; i < SGB_MIN(first + self->per_task, self->end); i++) {
        const sgb_footprint *footprint = &matrix->footprints[matrix->unfinished.at[i]];
        self->missing[i - self->first] =
            sgb_key_table_find_sums(&matrix->columns, footprint->columns + footprint->count,
                                    wanted_products(matrix, footprint, multiplier));
    }
    return SGB_OK;
}

/* Finishes footprints before `end`: all, or with `look_ahead` a round of them. Most products are
 * columns already, but one thread would gain nothing by finding those first. */
static sgb_status number_products(sgb_symbolic *matrix, size_t end, bool look_ahead)
{
    sgb_runtime *runtime = matrix->rules->runtime;
    wave self = {matrix, matrix->finished, .end = look_ahead ? matrix->finished : end};
    SGB_SCRATCH uint32_t *missing = NULL;
    if (look_ahead) {
        const size_t most =
            SGB_MAX(ROUND_PRODUCTS, PRODUCTS_PER_COLUMN * (size_t)matrix->columns.count);
        size_t products = 0;
        for (; self.end < end && products < most; self.end++) {
            const sgb_footprint *footprint = &matrix->footprints[matrix->unfinished.at[self.end]];
            products += footprint->wanted - footprint->count;
        }
        const size_t count = self.end - self.first;
        SGB_TRY(SGB_NEW(runtime->context, &missing, count));
        self.missing = missing;
        self.per_task = sgb_divide_up(count, products / PRODUCTS_PER_TASK + 1);
        SGB_TRY(sgb_parallel_for(runtime, "products", sgb_divide_up(count, self.per_task),
                                 (double)products * PRODUCT_WORK, look_up_task, &self));
    }
    for (; matrix->finished < self.end; matrix->finished++) {
        sgb_footprint *footprint = &matrix->footprints[matrix->unfinished.at[matrix->finished]];
        uint32_t *numbers = footprint->columns + footprint->count;
        if (!look_ahead) {
            SGB_TRY(sgb_key_table_insert_sums(runtime->context, &matrix->columns, numbers,
                                              wanted_products(matrix, footprint, matrix->key)));
        } else if (missing[matrix->finished - self.first] < footprint->wanted - footprint->count) {
            SGB_TRY(sgb_key_table_insert_missing(runtime->context, &matrix->columns, numbers,
                                                 wanted_products(matrix, footprint, matrix->key),
                                                 missing[matrix->finished - self.first]));
        }
        footprint->count = footprint->wanted;
    }
    return SGB_OK;
}

static sgb_status product_wave(sgb_symbolic *matrix)
{
    sgb_runtime *runtime = matrix->rules->runtime;
    const size_t most = SGB_MAX(WAVE_PRODUCTS, 8 * (size_t)matrix->columns.count);
    size_t end = matrix->finished, products = 0;
    for (; end < matrix->unfinished.count && products < most; end++) {
        sgb_footprint *footprint = &matrix->footprints[matrix->unfinished.at[end]];
        SGB_TRY(make_room(matrix, footprint));
        products += footprint->wanted - footprint->count;
    }
    while (matrix->finished < end) {
        SGB_TRY(number_products(matrix, end,
                                sgb_repays_sharing(runtime, (double)products * PRODUCT_WORK)));
    }
    sgb_count_work(runtime, products * PRODUCT_WORK);
    return admit_columns(matrix);
}

sgb_status sgb_symbolic_close(sgb_symbolic *matrix, double work_limit)
{
    sgb_runtime *runtime = matrix->rules->runtime;
    const double start = sgb_clock();
    while (!matrix->is_closed && sgb_work_done(runtime) < work_limit) {
        if (matrix->searched < matrix->columns.count) {
            SGB_TRY(search_wave(matrix));
        } else if (matrix->finished < matrix->unfinished.count) {
            SGB_TRY(product_wave(matrix));
        } else {
            sgb_key_table_clear(&matrix->footprint_names);
            SGB_TRY(sgb_symbolic_arrange(matrix));
            matrix->is_closed = true;
        }
        SGB_TRY(sgb_poll(runtime->context));
    }
    sgb_time_subphase(runtime->context, SGB_SUBPHASE_SYMBOLIC, start);
    return SGB_OK;
}
