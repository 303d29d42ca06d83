/* Matrices that are dealt to ranks, against FLINT; and how ranks agree on a failure. */
#include <sched.h>
#include <string.h>

#include "base/memory.h"
#include "helpers/matrices.h"
#include "helpers/ranks.h"
#include "helpers/test.h"
#include "linalg/echelon.h"
#include "linalg/product.h"

typedef struct elimination {
    sgb_matrix matrix;
    size_t trial;
    sgb_matrix images[TEST_MAX_RANKS]; /* for each rank to fill */
    uint64_t multiply_adds[TEST_MAX_RANKS];
} elimination;

static sgb_status copy_block(void *argument, size_t block, sgb_worker *worker)
{
    (void)worker;
    const sgb_block_matrix *pair = argument;
    sgb_matrix_copy(sgb_block_at(&pair[0], block), sgb_block_at(&pair[1], block));
    return SGB_OK;
}

/* Successive trials have the matrix cut or whole, and its image dealt or not. */
static sgb_status eliminate_on_rank(sgb_ranks *ranks, void *argument)
{
    elimination *job = argument;
    sgb_context context;
    sgb_context_init(&context);
    const sgb_runtime_options options = test_options_of_rank(ranks, job->trial);
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_matrix) whole = {0};
    SGB_SCOPED(sgb_block_matrix) dealt = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(sgb_runtime_init(&runtime, &context, job->matrix.field, &options));
    if (job->trial & 1) {
        SGB_TRY(sgb_matrix_duplicate(&runtime, &whole, job->matrix));
        dealt = sgb_as_dealt(&runtime, whole);
    } else {
        SGB_TRY(sgb_block_matrix_deal(&runtime, &dealt, job->matrix.rows, job->matrix.columns,
                                      SGB_CUT_ALWAYS));
        sgb_block_matrix pair[] = {dealt, sgb_as_blocks(job->matrix)};
        SGB_TRY(sgb_for_blocks(&runtime, "copy", &dealt, 0, copy_block, pair));
    }
    const bool deals_image = job->trial & 2;
    SGB_TRY(sgb_echelonize_blocks(&runtime, &echelon, &dealt,
                                  deals_image ? SGB_ECHELON_DEALT_IMAGE : SGB_ECHELON_IMAGE));
    job->multiply_adds[ranks->rank] = runtime.multiply_adds;
    const sgb_block_matrix image = deals_image ? echelon.dealt_image : sgb_as_blocks(echelon.image);
    const sgb_matrix target = job->images[ranks->rank];
    return image.rows == target.rows ? sgb_collect_rows(&runtime, target, &image, 0) : SGB_FAILED;
}

/* Minus the free columns of the reduced echelon form. */
static void find_image(nmod_mat_t image, sgb_matrix matrix)
{
    nmod_mat_t reduced;
    sgb_matrix_to_flint(reduced, matrix);
    const slong rank = nmod_mat_rref(reduced);
    nmod_mat_init(image, rank, reduced->c - rank, matrix.field->prime);
    for (slong column = 0, pivots = 0; column < reduced->c; column++) {
        if (pivots < rank && nmod_mat_entry(reduced, pivots, column) != 0) {
            pivots++;
            continue;
        }
        for (slong k = 0; k < rank; k++) {
            nmod_mat_entry(image, k, column - pivots) =
                nmod_neg(nmod_mat_entry(reduced, k, column), image->mod);
        }
    }
    nmod_mat_clear(reduced);
}

static void check_elimination(sgb_context *context, const size_t shape[3], size_t trial)
{
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_SCOPED(sgb_matrix) left = {0};
    SGB_SCOPED(sgb_matrix) right = {0};
    SGB_SCOPED(sgb_matrix) matrix = {0};
    sgb_random random = {trial};
    const uint32_t prime = (uint32_t[]){65521, 2, 2147483647}[trial % 3];
    assert_ok(context,
              sgb_runtime_init(&runtime, context, SGB_GF(prime), &(sgb_runtime_options){0}));
    test_random_matrix(&runtime, &left, shape[0], shape[2], &random);
    test_random_matrix(&runtime, &right, shape[2], shape[1], &random);
    sgb_matrix_zero(sgb_matrix_column_range(right, 50, trial % 5 * 20)); /* early free columns */
    assert_ok(context, sgb_matrix_init(&runtime, &matrix, shape[0], shape[1]));
    assert_ok(context, sgb_product(&runtime, matrix, SGB_SET, left, right));
    nmod_mat_t expected;
    find_image(expected, matrix);

    elimination job = {matrix, .trial = trial};
    const uint32_t count = 2 + (uint32_t)(trial / 4 + trial) % (TEST_MAX_RANKS - 1);
    sgb_status statuses[TEST_MAX_RANKS];
    for (uint32_t r = 0; r < count; r++) {
        assert_ok(context, sgb_matrix_init(&runtime, &job.images[r], (size_t)expected->r,
                                           (size_t)expected->c));
    }
    test_run_on_ranks(count, eliminate_on_rank, &job, statuses);
    SGB_SCOPED(sgb_echelon) alone = {0};
    runtime.multiply_adds = 0;
    assert_ok(context, sgb_echelonize(&runtime, &alone, matrix, SGB_ECHELON_IMAGE));
    for (uint32_t r = 0; r < count; r++) {
        nmod_mat_t copy;
        nmod_mat_init_set(copy, expected);
        assert_int_equal(statuses[r], SGB_OK);
        assert_int_equal(job.multiply_adds[r], runtime.multiply_adds);
        test_assert_matrix(job.images[r], copy);
        sgb_matrix_clear(&job.images[r]);
    }
    nmod_mat_clear(expected);
}

static void a_dealt_matrix_has_flints_echelon_form(void **state)
{
    /* Rows, columns and rank: a narrow image, a wide one, one between, few rows, and zero. */
    static const size_t shapes[][3] = {
        {300, 290, 280}, {150, 520, 140}, {200, 300, 150}, {3, 950, 3}, {20, 257, 0}};
    for (size_t trial = 0; trial < 4 * SGB_COUNT_OF(shapes); trial++) {
        check_elimination(*state, shapes[trial / 4], trial);
    }
}

typedef struct outcome {
    sgb_status status;
    double work;
    char message[64];
} outcome;

/* Rank 1 meets a limit while the others are in a collective call, and have counted more. */
static sgb_status meet_limit_midway(sgb_runtime *runtime)
{
    uint64_t value = 0;
    SGB_TRY(sgb_maximum(runtime, &value));
    if (sgb_own_rank(runtime) == 1) {
        return sgb_fail(runtime->context, SGB_OUT_OF_MEMORY, "no room on rank 1");
    }
    sgb_count_work(runtime, 10 + sgb_own_rank(runtime));
    const sgb_status ignored = sgb_broadcast(runtime, &value, sizeof value, 0);
    return ignored == SGB_OK ? SGB_FAILED : sgb_maximum(runtime, &value);
}

static sgb_status attempt_and_go_on(sgb_ranks *ranks, void *argument)
{
    outcome *own = (outcome *)argument + ranks->rank;
    sgb_context context;
    sgb_context_init(&context);
    sgb_runtime runtime = {&context, .ranks = ranks};
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(&runtime, &attempt, SGB_TOGETHER));
    own->status = sgb_attempt_end(&runtime, &attempt, meet_limit_midway(&runtime));
    own->work = sgb_work_done(&runtime);
    memcpy(own->message, context.message, sizeof own->message - 1);
    uint64_t value = ranks->rank;
    SGB_TRY(sgb_maximum(&runtime, &value));
    return value == ranks->count - 1 ? SGB_OK : SGB_FAILED;
}

static void one_ranks_limit_ends_the_attempt_on_all(void **state)
{
    (void)state;
    outcome outcomes[3] = {0};
    sgb_status statuses[3];
    test_run_on_ranks(3, attempt_and_go_on, outcomes, statuses);
    for (size_t r = 0; r < 3; r++) {
        assert_int_equal(statuses[r], SGB_OK);
        assert_int_equal(outcomes[r].status, SGB_OUT_OF_MEMORY);
        assert_string_equal(outcomes[r].message, "no room on rank 1");
        assert_int_equal(outcomes[r].work, 12);
    }
}

static sgb_status broadcast_unequally(sgb_ranks *ranks, void *argument)
{
    (void)argument;
    sgb_context context;
    sgb_context_init(&context);
    char bytes[2] = {0};
    return sgb_broadcast(&(sgb_runtime){&context, .ranks = ranks}, bytes, 1 + ranks->rank / 2, 0);
}

static void ranks_that_are_out_of_step_all_fail(void **state)
{
    (void)state;
    sgb_status statuses[3];
    test_run_on_ranks(3, broadcast_unequally, NULL, statuses);
    for (size_t r = 0; r < 3; r++) {
        assert_int_equal(statuses[r], SGB_FAILED);
    }
}

/* Two ranks of one thread, with six blocks. Rank 0 stays in an update until rank 1 has got past
 * sending panel 1, and rank 1 stays in one until that panel has been used. */
typedef struct standoff {
    atomic_bool has_sent, was_used;
} standoff;

static sgb_status await_flag(const atomic_bool *flag, sgb_worker *worker)
{
    for (const double end = sgb_clock() + 300; !*flag; sched_yield()) {
        if (sgb_clock() > end) {
            return sgb_fail(worker->runtime->context, SGB_FAILED, "the panel did not travel");
        }
    }
    return SGB_OK;
}

static sgb_status factor_nothing(void *argument, size_t block, void *panel, size_t *bytes,
                                 sgb_worker *worker)
{
    (void)panel, (void)worker;
    *bytes = 0;
    if (block == 2) {
        ((standoff *)argument)->was_used = true;
    }
    return SGB_OK;
}

static sgb_status stand_off(void *argument, size_t block, size_t source, const void *panel,
                            sgb_worker *worker)
{
    (void)panel;
    standoff *both = argument;
    if (source == 0 && block == 5) {
        both->has_sent = true;
        return await_flag(&both->was_used, worker);
    }
    return source == 0 && block == 2 ? await_flag(&both->has_sent, worker) : SGB_OK;
}

static void adopt_nothing(void *argument, const void *panel, sgb_worker *worker)
{
    (void)argument, (void)panel, (void)worker;
}

static sgb_status run_standoff(sgb_ranks *ranks, void *argument)
{
    SGB_SCOPED(sgb_context) context;
    sgb_context_init(&context);
    SGB_SCOPED(sgb_runtime) runtime = {0};
    SGB_TRY(sgb_runtime_init(&runtime, &context, SGB_GF(7),
                             &(sgb_runtime_options){.threads = 1, .ranks = ranks}));
    const sgb_pipeline pipeline = {6, .argument = argument, .factor = factor_nothing,
                                   .update = stand_off};
    return sgb_run_dealt_pipeline(&runtime, &pipeline, adopt_nothing);
}

static void a_panel_travels_while_its_rank_works(void **state)
{
    (void)state;
    sgb_status statuses[2];
    test_run_on_ranks(2, run_standoff, &(standoff){false, false}, statuses);
    assert_int_equal(statuses[0], SGB_OK);
    assert_int_equal(statuses[1], SGB_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_panel_travels_while_its_rank_works),
        context_test(a_dealt_matrix_has_flints_echelon_form),
        cmocka_unit_test(one_ranks_limit_ends_the_attempt_on_all),
        cmocka_unit_test(ranks_that_are_out_of_step_all_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
