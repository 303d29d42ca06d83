#include "bench/run/bench.h"

#include "bench/run/suite.h"

sgb_status sgb_bench_suite(sgb_context *context, const sgb_bench_options *options)
{
    SGB_SCOPED(sgb_suite) suite = {0};
    SGB_TRY(sgb_suite_load(context, &suite, options));
    const sgb_sweep sweep = {options->suite, suite.benchmarks, .count = suite.count};
    SGB_SCOPED(sgb_results) results = {0};
    return sgb_run_sweep(context, &results, &sweep, options);
}
