#include "groebner/walk/module/guide.h"

#include <math.h>

#include "base/memory.h"
#include "linalg/block_matrix.h"

enum {
    /* A batch has more rows than the target calls for: a fixed number and a share. They make up
     * for zero reductions, and show if the target was too high. */
    EXTRA_ROWS = 8,
    EXTRA_SHARE = 16,
};

static sgb_status ask(sgb_runtime *runtime, const sgb_guide *guide, double cost)
{
    if (guide->search != NULL) {
        SGB_TRY(sgb_search_allows(runtime, guide->search,
                                  (sgb_forecast){guide->record.degree, cost, guide->missed}));
    }
    sgb_enter_phase(runtime->context, SGB_PHASE_MAPS);
    return SGB_OK;
}

/* Up to its first failure the series is a lower bound, so a stage that meets it is exact. */
sgb_status sgb_guide_begin(sgb_runtime *runtime, sgb_guide *guide, sgb_expectation expected)
{
    guide->is_trusted &= expected.dimension >= 1 || (expected.may_end && expected.dimension < 1);
    guide->predicted = expected.dimension < 1 ? 1 : round(expected.dimension);
    guide->expects_target = guide->is_trusted && guide->predicted < UINT32_MAX;
    guide->target =
        guide->expects_target ? (size_t)guide->predicted + expected.inputs : expected.may_end;
    guide->record = (sgb_step){.method = guide->method, .degree = expected.degree};
    guide->foreseen = expected.cost;
    SGB_TRY(ask(runtime, guide, expected.cost));
    guide->started = sgb_clock();
    return SGB_OK;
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
    const double entries = (double)*count * (double)dimension;
    SGB_TRY(sgb_require_memory(runtime->context,
                               2 * sgb_dealt_bytes(runtime, (double)*count, (double)dimension),
                               "the next step of the walk"));
    const double cost = entries * (double)dimension / 2;
    const double unforeseen = fmax(cost - guide->foreseen, 0);
    guide->foreseen = fmax(guide->foreseen - cost, 0);
    return ask(runtime, guide, unforeseen);
}

sgb_status sgb_guide_end(sgb_runtime *runtime, sgb_guide *guide, size_t dimension)
{
    guide->is_trusted &= fabs((double)dimension - guide->predicted) < 0.5;
    guide->missed |= (double)dimension > guide->predicted * (1 + guide->tolerance);
    guide->record.seconds = sgb_clock() - guide->started;
    return guide->method != NULL ? sgb_record_step(runtime->context, guide->record) : SGB_OK;
}
