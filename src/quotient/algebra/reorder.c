/* Algorithm 2 in k[S] itself, a matrix at a time. It takes monomials in increasing order, keeps
 * those that are independent of the earlier ones, and queues their products with the generators. A
 * round takes all the queued monomials below any product that it could itself give, which under a
 * graded ordering is about one degree. Only the staircase and its corners get a vector. */
#include "quotient/algebra/reorder.h"

#include "base/memory.h"
#include "linalg/product.h"
#include "quotient/algebra/sieve.h"
#include "semigroup/membership.h"

/* A monomial that has been seen, as the product of a standard one and a generator. */
typedef struct candidate {
    uint32_t source, generator;
    uint32_t row;  /* of its vector, or SGB_ABSENT */
    bool rejected; /* it is known to lie outside the staircase */
} candidate;

typedef struct exploration {
    sgb_runtime *runtime;
    const sgb_algebra *algebra;
    const sgb_semigroup *semigroup;
    const sgb_order *order;

    sgb_monomials seen;
    candidate *candidates;
    size_t candidate_capacity;
    sgb_matrix vectors; /* with rows to spare */
    uint32_t vector_count;
    sgb_membership membership;
    sgb_factor *factors; /* room for one monomial */
    uint32_t *queue;
    size_t queued, queue_capacity;

    uint32_t *staircase; /* increasing */
    size_t size;
    sgb_sieve sieve;
} exploration;

static void exploration_clear(exploration *search)
{
    sgb_monomials_clear(&search->seen);
    sgb_free(search->candidates);
    sgb_matrix_clear(&search->vectors);
    sgb_membership_clear(&search->membership);
    sgb_free(search->factors);
    sgb_free(search->queue);
    sgb_free(search->staircase);
    sgb_sieve_clear(&search->sieve);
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

/* Finds the row of each monomial's vector, and computes those that are missing. */
static sgb_status find_vectors(exploration *search, uint32_t *rows, const uint32_t *numbers,
                               size_t count)
{
    candidate *candidates = search->candidates;
    for (uint32_t g = 0; g < search->semigroup->generators.count; g++) {
        const uint32_t first = search->vector_count;
        for (size_t i = 0; i < count; i++) {
            candidate *product = &candidates[numbers[i]];
            if (product->row == SGB_ABSENT && product->generator == g) {
                rows[search->vector_count - first] = candidates[product->source].row;
                product->row = search->vector_count++;
            }
        }
        const size_t products = search->vector_count - first;
        if (products > 0) {
            SGB_TRY(reserve_vectors(search, search->vector_count));
            SGB_TRY(sgb_product(
                search->runtime, sgb_matrix_row_range(search->vectors, first, products), SGB_SET,
                sgb_matrix_select_rows(search->vectors, rows, products), search->algebra->maps[g]));
        }
    }
    for (size_t i = 0; i < count; i++) {
        rows[i] = candidates[numbers[i]].row;
    }
    return SGB_OK;
}

/* Queues the unseen products of the staircase's monomials from `first` on. */
static sgb_status expand(exploration *search, size_t first)
{
    sgb_context *context = search->runtime->context;
    const sgb_monomials *generators = &search->semigroup->generators;
    for (size_t k = first; k < search->size; k++) {
        const sgb_monomial view = sgb_monomials_at(&search->seen, search->staircase[k]);
        const sgb_monomial source = {
            search->factors, sgb_monomial_multiply(search->factors, view, (sgb_monomial){0}, 1)};
        for (uint32_t g = 0, product = 0; g < generators->count; g++) {
            const uint32_t known = search->seen.count;
            SGB_TRY(sgb_monomials_insert_product(context, &search->seen, source,
                                                 sgb_monomials_at(generators, g), 1, &product));
            if (product == known) {
                SGB_TRY(SGB_GROW(context, &search->candidates, &search->candidate_capacity,
                                 (size_t)known + 1));
                SGB_TRY(
                    SGB_GROW(context, &search->queue, &search->queue_capacity, search->queued + 1));
                search->candidates[product] =
                    (candidate){search->staircase[k], g, SGB_ABSENT, false};
                search->queue[search->queued++] = product;
            }
        }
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

static sgb_status extend_staircase(exploration *search, const uint32_t *numbers, size_t count)
{
    sgb_runtime *runtime = search->runtime;
    SGB_SCRATCH bool *independent = NULL;
    SGB_SCRATCH uint32_t *vectors = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &vectors, count));
    SGB_TRY(find_vectors(search, vectors, numbers, count));
    SGB_TRY(SGB_NEW(runtime->context, &independent, count));
    SGB_TRY(sgb_sieve_keep(runtime, &search->sieve,
                           sgb_matrix_select_rows(search->vectors, vectors, count), independent));
    for (size_t i = 0; i < count; i++) {
        search->candidates[numbers[i]].rejected = !independent[i];
        if (independent[i]) {
            search->staircase[search->size++] = numbers[i];
        }
    }
    return SGB_OK;
}

/* Whether each quotient of a monomial by a generator is outside the semigroup, or else is seen and
 * not rejected. Any other monomial is a multiple of a corner, once the smaller ones are decided. */
static sgb_status test_minimal(exploration *search, uint32_t number, bool *minimal)
{
    const sgb_monomials *generators = &search->semigroup->generators;
    sgb_factor *factors = search->factors;
    bool divisible = false;
    for (uint32_t g = 0; g < generators->count && !divisible; g++) {
        const sgb_monomial quotient = {
            factors, sgb_monomial_multiply(factors, sgb_monomials_at(&search->seen, number),
                                           sgb_monomials_at(generators, g), -1)};
        if (quotient.count == SIZE_MAX) {
            return sgb_fail(search->runtime->context, SGB_LIMIT, "an exponent has passed 2^31");
        }
        const uint32_t at = sgb_monomials_find(&search->seen, quotient);
        if (at != SGB_ABSENT) {
            divisible = search->candidates[at].rejected;
        } else {
            SGB_TRY(sgb_membership_decide(search->runtime->context, &search->membership, quotient,
                                          &divisible));
        }
    }
    *minimal = !divisible;
    return sgb_poll(search->runtime->context);
}

/* Takes the next round, without the multiples of corners. */
static sgb_status advance(exploration *search)
{
    size_t count = 0;
    SGB_TRY(dequeue_round(search, &count));
    uint32_t *round = search->queue + search->queued;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool minimal = false;
        SGB_TRY(test_minimal(search, round[i], &minimal));
        search->candidates[round[i]].rejected = !minimal;
        if (minimal) {
            round[kept++] = round[i];
        }
    }
    const size_t first = search->size;
    if (kept > 0) {
        SGB_TRY(extend_staircase(search, round, kept));
    }
    return expand(search, first);
}

static sgb_status find_corners(exploration *search, uint32_t *corners, size_t *count)
{
    for (size_t i = 0; i < search->queued; i++) {
        search->candidates[search->queue[i]].rejected = true;
    }
    for (uint32_t i = 0; i < search->seen.count; i++) {
        bool minimal = false;
        if (search->candidates[i].rejected) {
            SGB_TRY(test_minimal(search, i, &minimal));
        }
        if (minimal) {
            corners[(*count)++] = i;
        }
    }
    return sort_increasing(search, corners, *count);
}

static sgb_status append_basis(exploration *search, sgb_system *basis)
{
    sgb_context *context = search->runtime->context;
    SGB_SCRATCH uint32_t *corners = NULL;
    size_t count = 0;
    SGB_TRY(SGB_NEW(context, &corners, search->seen.count));
    SGB_TRY(find_corners(search, corners, &count));

    SGB_SCRATCH uint32_t *rows = NULL;
    SGB_TRY(SGB_NEW(context, &rows, search->size + count));
    SGB_TRY(find_vectors(search, rows, search->staircase, search->size));
    SGB_TRY(find_vectors(search, rows + search->size, corners, count));
    const sgb_matrix standard = sgb_matrix_select_rows(search->vectors, rows, search->size);
    const sgb_matrix leading = sgb_matrix_select_rows(search->vectors, rows + search->size, count);
    return sgb_append_corners(search->runtime, basis,
                              (sgb_monomial_vectors){&search->seen, corners, leading},
                              (sgb_monomial_vectors){&search->seen, search->staircase, standard});
}

sgb_status sgb_reorder(sgb_runtime *runtime, sgb_system *basis, const sgb_algebra *algebra,
                       const sgb_semigroup *semigroup, const sgb_order *order)
{
    SGB_SCOPED(exploration) search = {.runtime = runtime,
                                      .algebra = algebra,
                                      .semigroup = semigroup,
                                      .order = order,
                                      .vector_count = 1};
    uint32_t one = 0;
    SGB_TRY(sgb_monomials_insert(runtime->context, &search.seen, (sgb_monomial){0}, &one));
    SGB_TRY(SGB_GROW(runtime->context, &search.candidates, &search.candidate_capacity, 1));
    search.candidates[one] = (candidate){0};
    SGB_TRY(SGB_NEW(runtime->context, &search.factors, semigroup->variables));
    SGB_TRY(sgb_membership_init(runtime->context, &search.membership, semigroup->variables,
                                &semigroup->generators, semigroup->weights));
    SGB_TRY(sgb_matrix_init(runtime, &search.vectors, 1, algebra->dimension));
    sgb_matrix_copy(search.vectors, sgb_matrix_row_range(algebra->coordinates, 0, 1));
    SGB_TRY(sgb_sieve_init(runtime, &search.sieve, algebra->dimension));
    SGB_TRY(SGB_NEW(runtime->context, &search.staircase, algebra->dimension));
    SGB_TRY(extend_staircase(&search, &one, 1));
    SGB_TRY(expand(&search, 0));
    while (search.size < algebra->dimension && search.queued > 0) {
        SGB_TRY(advance(&search));
    }
    return append_basis(&search, basis);
}
