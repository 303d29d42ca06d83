#include "bench/run/bench.h"

#include "bench/run/suite.h"
#include "bench/run/summary.h"

sgb_status sgb_bench_suite(sgb_context *context, const sgb_bench_options *options)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    SGB_TRY(sgb_suite_load(context, &suite, options));

    const bool has_page = sgb_suite_has_page(options->suite);
    const sgb_sweep sweep = {options->suite, suite.benchmarks, suite.count, .is_terse = has_page};
    SGB_SCOPED(sgb_results) results = {0};
    const sgb_status status = sgb_run_sweep(context, &results, &sweep, options);

    /* An interrupted or failed sweep still shows what it has. */
    if (has_page && results.count > 0) {
        SGB_TRY(sgb_print_page(context, &results, options));
    }
    return status;
}
