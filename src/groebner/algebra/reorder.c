/* Algorithm 2 in k[S] itself, a matrix at a time. It takes monomials in increasing order, keeps
 * those that are independent of the earlier ones, and queues their products with the generators. A
 * round takes all the queued monomials below any product that it could itself give, which under a
 * graded ordering is about one degree. */
#include "groebner/algebra/reorder.h"

#include "base/memory.h"
#include "linalg/echelon.h"
#include "linalg/product.h"
#include "semigroup/membership.h"

typedef struct exploration {
    sgb_runtime *runtime;
    const sgb_algebra *algebra;
    const sgb_semigroup *semigroup;
    const sgb_order *order;

    sgb_monomials seen;
    sgb_matrix vectors; /* a row for each monomial seen, and rows to spare */
    uint32_t *queue;
    size_t queued, queue_capacity;

    uint32_t *staircase; /* increasing */
    size_t size;
    sgb_matrix projection; /* onto the quotient by the staircase's vectors */
} exploration;

static void exploration_clear(exploration *search)
{
    sgb_monomials_clear(&search->seen);
    sgb_matrix_clear(&search->vectors);
    sgb_free(search->queue);
    sgb_free(search->staircase);
    sgb_matrix_clear(&search->projection);
}

static sgb_status reserve_vectors(exploration *search, size_t count)
{
    if (count > search->vectors.rows) {
        SGB_SCOPED(sgb_matrix) larger = {0};
        SGB_TRY(
            sgb_matrix_init(search->runtime, &larger, count + count / 2, search->vectors.columns));
        sgb_matrix_copy(sgb_matrix_row_range(larger, 0, search->vectors.rows), search->vectors);
        sgb_matrix_move(&search->vectors, &larger);
    }
    return SGB_OK;
}

/* Adds the unseen products of the staircase's new monomials with one generator. */
static sgb_status multiply(exploration *search, const sgb_monomials *fresh, const uint32_t *numbers,
                           uint32_t *sources, uint32_t g)
{
    const sgb_monomial generator = sgb_monomials_at(&search->semigroup->generators, g);
    const uint32_t first = search->seen.count;
    for (uint32_t i = 0, product; i < fresh->count; i++) {
        const uint32_t known = search->seen.count;
        SGB_TRY(sgb_monomials_insert_product(search->runtime->context, &search->seen,
                                             sgb_monomials_at(fresh, i), generator, 1, &product));
        if (product == known) {
            sources[known - first] = numbers[i];
        }
    }
    const size_t count = search->seen.count - first;
    SGB_TRY(reserve_vectors(search, search->seen.count));
    return sgb_product(search->runtime, sgb_matrix_row_range(search->vectors, first, count),
                       SGB_SET, sgb_matrix_select_rows(search->vectors, sources, count),
                       search->algebra->maps[g]);
}

/* Queues the products of the staircase's monomials from `first` on. */
static sgb_status expand(exploration *search, size_t first)
{
    sgb_context *context = search->runtime->context;
    SGB_SCOPED(sgb_monomials) fresh = {0};
    SGB_SCRATCH uint32_t *sources = NULL;
    SGB_TRY(SGB_NEW(context, &sources, search->size - first));
    for (size_t k = first; k < search->size; k++) {
        uint32_t number = 0;
        SGB_TRY(sgb_monomials_insert(
            context, &fresh, sgb_monomials_at(&search->seen, search->staircase[k]), &number));
    }
    const uint32_t known = search->seen.count;
    for (uint32_t g = 0; g < search->semigroup->generators.count; g++) {
        SGB_TRY(multiply(search, &fresh, search->staircase + first, sources, g));
    }
    SGB_TRY(SGB_GROW(context, &search->queue, &search->queue_capacity,
                     search->queued + search->seen.count - known));
    for (uint32_t i = known; i < search->seen.count; i++) {
        search->queue[search->queued++] = i;
    }
    return sgb_poll(context);
}

static sgb_status sort_increasing(const exploration *search, uint32_t *numbers, size_t count)
{
    SGB_TRY(sgb_order_sort(search->runtime->context, search->order, &search->seen, numbers, count));
    for (size_t i = 0; i < count / 2; i++) {
        const uint32_t number = numbers[i];
        numbers[i] = numbers[count - 1 - i];
        numbers[count - 1 - i] = number;
    }
    return SGB_OK;
}

/* Moves this round's monomials just past the end of the queue, in increasing order. */
static sgb_status dequeue_round(exploration *search, size_t *count)
{
    const sgb_monomials *seen = &search->seen;
    sgb_monomial least = sgb_monomials_at(seen, search->queue[0]);
    for (size_t i = 1; i < search->queued; i++) {
        const sgb_monomial monomial = sgb_monomials_at(seen, search->queue[i]);
        least = sgb_order_compare(search->order, monomial, least) < 0 ? monomial : least;
    }
    SGB_SCOPED(sgb_monomials) limit = {0};
    uint32_t number = 0;
    SGB_TRY(sgb_monomials_insert_product(
        search->runtime->context, &limit, least,
        sgb_order_least(search->order, &search->semigroup->generators), 1, &number));
    const size_t queued = search->queued;
    for (size_t i = queued; i-- > 0;) {
        const uint32_t taken = search->queue[i];
        if (sgb_order_compare(search->order, sgb_monomials_at(seen, taken),
                              sgb_monomials_at(&limit, number)) <= 0) {
            search->queue[i] = search->queue[--search->queued];
            search->queue[search->queued] = taken;
        }
    }
    *count = queued - search->queued;
    return sort_increasing(search, search->queue + search->queued, *count);
}

/* Elimination is stable, so its pivot rows are the least independent monomials. */
static sgb_status extend_staircase(exploration *search, const uint32_t *numbers, size_t count)
{
    sgb_runtime *runtime = search->runtime;
    SGB_SCOPED(sgb_matrix) rows = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_SCRATCH bool *independent = NULL;
    SGB_TRY(sgb_matrix_init(runtime, &rows, count, search->projection.columns));
    SGB_TRY(sgb_product(runtime, rows, SGB_SET,
                        sgb_matrix_select_rows(search->vectors, numbers, count),
                        search->projection));
    SGB_TRY(sgb_echelonize(runtime, &echelon, rows, SGB_ECHELON_IMAGE));
    SGB_TRY(SGB_NEW(runtime->context, &independent, count));
    for (size_t k = 0; k < echelon.rank; k++) {
        independent[echelon.pivot_rows[k]] = true;
    }
    for (size_t i = 0; i < count; i++) {
        if (independent[i]) {
            search->staircase[search->size++] = numbers[i];
        }
    }
    SGB_SCOPED(sgb_matrix) projection = {0};
    SGB_TRY(sgb_echelon_project(runtime, &projection, search->projection, &echelon));
    sgb_matrix_move(&search->projection, &projection);
    return SGB_OK;
}

/* A monomial outside the staircase is minimal if each of its quotients by a generator is either in
 * the staircase or outside the semigroup. */
static sgb_status test_corner(const exploration *search, sgb_membership *membership,
                              const bool *standard, uint32_t number, sgb_factor *factors,
                              bool *minimal)
{
    const sgb_monomials *generators = &search->semigroup->generators;
    bool divisible = standard[number];
    for (uint32_t g = 0; g < generators->count && !divisible; g++) {
        const sgb_monomial quotient = {
            factors, sgb_monomial_multiply(factors, sgb_monomials_at(&search->seen, number),
                                           sgb_monomials_at(generators, g), -1)};
        if (quotient.count == SIZE_MAX) {
            return sgb_fail(search->runtime->context, SGB_LIMIT, "an exponent has passed 2^31");
        }
        const uint32_t at = sgb_monomials_find(&search->seen, quotient);
        if (at != SGB_ABSENT) {
            divisible = !standard[at];
        } else {
            SGB_TRY(
                sgb_membership_decide(search->runtime->context, membership, quotient, &divisible));
        }
    }
    *minimal = !divisible;
    return sgb_poll(search->runtime->context);
}

static sgb_status find_corners(const exploration *search, uint32_t *corners, size_t *count)
{
    sgb_context *context = search->runtime->context;
    const sgb_semigroup *semigroup = search->semigroup;
    SGB_SCOPED(sgb_membership) membership = {0};
    SGB_SCRATCH bool *standard = NULL;
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(sgb_membership_init(context, &membership, semigroup->variables, &semigroup->generators,
                                semigroup->weights));
    SGB_TRY(SGB_NEW(context, &standard, search->seen.count));
    SGB_TRY(SGB_NEW(context, &factors, semigroup->variables));
    for (size_t k = 0; k < search->size; k++) {
        standard[search->staircase[k]] = true;
    }
    for (uint32_t i = 0; i < search->seen.count; i++) {
        bool minimal = false;
        SGB_TRY(test_corner(search, &membership, standard, i, factors, &minimal));
        if (minimal) {
            corners[(*count)++] = i;
        }
    }
    return sort_increasing(search, corners, *count);
}

static sgb_status append_basis(const exploration *search, sgb_system *basis)
{
    sgb_context *context = search->runtime->context;
    SGB_SCRATCH uint32_t *corners = NULL;
    size_t count = 0;
    SGB_TRY(SGB_NEW(context, &corners, search->seen.count));
    SGB_TRY(find_corners(search, corners, &count));

    SGB_SCOPED(sgb_matrix) tails = {0};
    bool solvable = false;
    SGB_TRY(sgb_solve_left(search->runtime, &tails, &solvable,
                           sgb_matrix_select_rows(search->vectors, search->staircase, search->size),
                           sgb_matrix_select_rows(search->vectors, corners, count)));
    if (!solvable) {
        return sgb_fail(context, SGB_FAILED, "the change of ordering lost a linear dependency");
    }
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(
            sgb_system_add_term(context, basis, sgb_monomials_at(&search->seen, corners[i]), 1));
        for (size_t k = search->size; k-- > 0;) {
            const uint32_t value = sgb_matrix_get(&tails, i, k);
            SGB_TRY(sgb_system_add_term(context, basis,
                                        sgb_monomials_at(&search->seen, search->staircase[k]),
                                        sgb_residue_negate(value, basis->prime)));
        }
        SGB_TRY(sgb_system_end_polynomial(context, basis));
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

sgb_status sgb_reorder(sgb_runtime *runtime, sgb_system *basis, const sgb_algebra *algebra,
                       const sgb_semigroup *semigroup, const sgb_order *order)
{
    SGB_SCOPED(exploration) search = {
        .runtime = runtime, .algebra = algebra, .semigroup = semigroup, .order = order};
    uint32_t one = 0;
    SGB_TRY(sgb_monomials_insert(runtime->context, &search.seen, (sgb_monomial){0}, &one));
    SGB_TRY(sgb_matrix_init(runtime, &search.vectors, 1, algebra->dimension));
    sgb_matrix_copy(search.vectors, sgb_matrix_row_range(algebra->coordinates, 0, 1));
    SGB_TRY(sgb_matrix_init(runtime, &search.projection, algebra->dimension, algebra->dimension));
    for (size_t i = 0; i < algebra->dimension; i++) {
        sgb_matrix_set(&search.projection, i, i, 1);
    }
    SGB_TRY(SGB_NEW(runtime->context, &search.staircase, algebra->dimension));
    SGB_TRY(extend_staircase(&search, &one, 1));
    SGB_TRY(expand(&search, 0));
    while (search.size < algebra->dimension && search.queued > 0) {
        const size_t first = search.size;
        size_t count = 0;
        SGB_TRY(dequeue_round(&search, &count));
        SGB_TRY(extend_staircase(&search, search.queue + search.queued, count));
        SGB_TRY(expand(&search, first));
    }
    return append_basis(&search, basis);
}
