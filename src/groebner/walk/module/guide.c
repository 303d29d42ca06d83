#include "groebner/walk/module/guide.h"

#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "linalg/block_matrix.h"

enum {
    /* A batch has more rows than the target calls for: a fixed number and a share. They make up
     * for zero reductions, and show if the target was too high. */
    EXTRA_ROWS = 8,
    EXTRA_SHARE = 16,
};

/* Up to its first failure the series is a lower bound, so a stage that meets it is exact. */
sgb_status sgb_guide_begin(sgb_runtime *runtime, sgb_guide *guide, sgb_expectation expected)
{
    if (guide->max_degree > 0 && expected.degree > guide->max_degree) {
        return sgb_fail(runtime->context, SGB_LIMIT,
                        "the quotient has not settled by the maximal degree %" PRIu32,
                        guide->max_degree);
    }
    guide->is_trusted &= expected.dimension >= 1 || (expected.may_end && expected.dimension < 1);
    guide->predicted = expected.dimension < 1 ? 1 : round(expected.dimension);
    guide->expects_target = guide->is_trusted && guide->predicted < UINT32_MAX;
    guide->target =
        guide->expects_target ? (size_t)guide->predicted + expected.inputs : expected.may_end;
    guide->record = (sgb_step){.method = guide->method, .degree = expected.degree};
    guide->foreseen = guide->wanted = expected.cost;
    guide->is_open = true;
    guide->is_extended = false;
    guide->written = guide->useful = 0;
    return SGB_OK;
}

void sgb_guide_resume(sgb_guide *guide, double work)
{
    guide->allowed = work - guide->wanted;
    guide->wanted = 0;
    guide->resumed = sgb_clock();
}

sgb_status sgb_guide_batch(sgb_runtime *runtime, sgb_guide *guide, size_t dimension, size_t written,
                           size_t left, size_t *count)
{
    *count = 0;
    if (dimension == guide->target || dimension == 0 || left == 0) {
        return SGB_OK;
    }
    /* After a batch the quotient is smaller, so that the rows left are cheaper to write. */
    const bool on_course = guide->expects_target && dimension > guide->target;
    const size_t wanted = on_course ? dimension - guide->target : dimension;
    *count = written == 0 ? wanted + wanted / EXTRA_SHARE : SGB_MAX(2 * wanted, written / 2);
    *count = SGB_MIN(*count + EXTRA_ROWS, left);
    SGB_TRY(sgb_require_memory(runtime->context,
                               2 * sgb_dealt_bytes(runtime, (double)*count, (double)dimension),
                               "the next step of the walk"));
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    return sgb_poll(runtime->context);
}

bool sgb_guide_postpones(sgb_guide *guide, size_t dimension, size_t count)
{
    const double cost = (double)count * (double)dimension * (double)dimension / 2;
    const double unforeseen = fmax(cost - guide->foreseen, 0);
    if (unforeseen > fmax(guide->allowed, 0)) {
        guide->wanted = unforeseen;
        guide->foreseen = cost;
        guide->record.seconds += sgb_clock() - guide->resumed;
        return true;
    }
    guide->allowed -= unforeseen;
    guide->foreseen = fmax(guide->foreseen - cost, 0);
    return false;
}

sgb_status sgb_guide_end(sgb_runtime *runtime, sgb_guide *guide, size_t dimension)
{
    guide->is_trusted &= fabs((double)dimension - guide->predicted) < 0.5;
    guide->missed |= (double)dimension > guide->predicted * (1 + guide->tolerance);
    guide->record.seconds += sgb_clock() - guide->resumed;
    guide->is_open = false;
    return guide->method != NULL ? sgb_record_step(runtime->context, guide->record) : SGB_OK;
}
