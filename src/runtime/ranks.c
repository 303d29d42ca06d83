/* Every collective call starts with a meeting, at which each rank says what it is about to do. A
 * rank that has met a limit comes to the next meeting from the end of its attempt, and so calls
 * the others there. */
#include "runtime/ranks.h"

#include "base/memory.h"

typedef enum purpose {
    BROADCAST = 1,
    GATHER,
    MAXIMUM,
    BEGIN,
    END,
    PURPOSES,
} purpose;

/* `size` is anything else that must agree. `limit` is this rank's, and `value` gets its maximum. */
static sgb_status meet(sgb_runtime *runtime, purpose why, uint64_t size, sgb_status limit,
                       uint64_t *value)
{
    sgb_ranks *ranks = runtime->ranks;
    const uint64_t call = size * PURPOSES + why;
    uint64_t said[SGB_MAX_MAXIMA] = {call, ~call, (uint64_t)limit, value != NULL ? *value : 0};
    if (ranks->interruption == SGB_OK) {
        SGB_TRY(ranks->maximum(ranks, runtime->context, said, SGB_COUNT_OF(said)));
        ranks->interruption = (sgb_status)said[2];
    }
    if (ranks->interruption != SGB_OK) {
        return limit != SGB_OK
                   ? limit
                   : sgb_fail(runtime->context, ranks->interruption, "another rank met a limit");
    }
    if (said[0] != ~said[1]) {
        return sgb_fail(runtime->context, SGB_FAILED,
                        "the ranks are out of step: they need the same program, options and files");
    }
    if (value != NULL) {
        *value = said[3];
    }
    return SGB_OK;
}

sgb_status sgb_broadcast(sgb_runtime *runtime, void *data, size_t bytes, uint32_t root)
{
    sgb_ranks *ranks = runtime->ranks;
    if (sgb_rank_count(runtime) > 1) {
        SGB_TRY(meet(runtime, BROADCAST, (uint64_t)bytes * ranks->count + root, SGB_OK, NULL));
        ranks->broadcast(ranks, data, bytes, root);
        ranks->bytes_sent += (uint64_t)bytes * (ranks->count - 1);
    }
    return SGB_OK;
}

sgb_status sgb_all_gather(sgb_runtime *runtime, void *data, const size_t *offsets)
{
    sgb_ranks *ranks = runtime->ranks;
    if (sgb_rank_count(runtime) > 1) {
        uint64_t digest = 0;
        for (uint32_t r = 0; r <= ranks->count; r++) {
            digest = digest * UINT64_C(0x100000001b3) + offsets[r];
        }
        SGB_TRY(meet(runtime, GATHER, digest, SGB_OK, NULL));
        ranks->gather(ranks, data, offsets);
        ranks->bytes_sent += (uint64_t)(offsets[ranks->count] - offsets[0]) * (ranks->count - 1);
    }
    return SGB_OK;
}

sgb_status sgb_all_gather_equal(sgb_runtime *runtime, void *data, size_t bytes)
{
    const size_t count = sgb_rank_count(runtime);
    SGB_SCRATCH size_t *offsets = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &offsets, count + 1));
    for (size_t r = 0; r <= count; r++) {
        offsets[r] = r * bytes;
    }
    return sgb_all_gather(runtime, data, offsets);
}

sgb_status sgb_maximum(sgb_runtime *runtime, uint64_t *value)
{
    return sgb_rank_count(runtime) > 1 ? meet(runtime, MAXIMUM, 0, SGB_OK, value) : SGB_OK;
}

sgb_status sgb_add_up_counts(sgb_runtime *runtime, sgb_counts since)
{
    const uint32_t count = sgb_rank_count(runtime), own = sgb_own_rank(runtime);
    if (count == 1) {
        return SGB_OK;
    }
    SGB_SCRATCH sgb_counts *shares = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &shares, count));
    const sgb_counts now = sgb_counts_now(runtime);
    shares[own] =
        (sgb_counts){now.multiply_adds - since.multiply_adds, now.other_work - since.other_work};
    SGB_TRY(sgb_all_gather_equal(runtime, shares, sizeof *shares));
    for (uint32_t r = 0; r < count; r++) {
        runtime->multiply_adds += r != own ? shares[r].multiply_adds : 0;
        runtime->other_work += r != own ? shares[r].other_work : 0;
    }
    return SGB_OK;
}

sgb_status sgb_attempt_begin(sgb_runtime *runtime, sgb_attempt *attempt, sgb_company company)
{
    attempt->ranks = runtime->ranks;
    if (sgb_rank_count(runtime) > 1) {
        SGB_TRY(meet(runtime, BEGIN, company, SGB_OK, NULL));
    }
    runtime->ranks = company == SGB_ALONE ? NULL : runtime->ranks;
    return SGB_OK;
}

sgb_status sgb_attempt_end(sgb_runtime *runtime, const sgb_attempt *attempt, sgb_status status)
{
    sgb_context *context = runtime->context;
    sgb_ranks *ranks = runtime->ranks = attempt->ranks;
    if (sgb_rank_count(runtime) == 1 || (status != SGB_OK && !sgb_is_limit(context, status))) {
        return status;
    }
    const sgb_status own = ranks->interruption == SGB_OK ? status : SGB_OK;
    const sgb_status met = meet(runtime, END, 0, own, NULL);
    const sgb_status limit = ranks->interruption;
    if (limit == SGB_OK) {
        SGB_TRY(met);
    }
    ranks->interruption = SGB_OK;

    /* The first rank that met the limit explains it. */
    const sgb_counts counts = sgb_counts_now(runtime);
    uint64_t said[] = {counts.multiply_adds, counts.other_work,
                       own == limit ? ranks->count - ranks->rank : 0};
    SGB_TRY(ranks->maximum(ranks, context, said, SGB_COUNT_OF(said)));
    runtime->multiply_adds = said[0];
    runtime->other_work = said[1];
    if (limit != SGB_OK) {
        ranks->broadcast(ranks, context->message, sizeof context->message,
                         ranks->count - (uint32_t)said[2]);
    }
    return limit;
}
