/* `report`: tables in Markdown, LaTeX and CSV, plots in SVG, and one HTML page with all of them. */
#ifndef SGB_BENCH_REPORT_REPORT_H
#define SGB_BENCH_REPORT_REPORT_H

#include "base/context.h"

typedef struct sgb_report_options {
    const char *const *inputs; /* results files, oldest first */
    size_t input_count;
    const char *directory; /* -o DIR, which is created if need be */
} sgb_report_options;

/* Prints the path of each file that it writes. Without gnuplot it writes all but the plots, and
 * then fails. */
sgb_status sgb_bench_report(sgb_context *context, const sgb_report_options *options);

#endif
