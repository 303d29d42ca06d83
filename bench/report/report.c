#include "bench/report/report.h"

#include "base/memory.h"
#include "bench/report/document.h"
#include "bench/tables/rows.h"

static sgb_status load_inputs(sgb_document *document, size_t count)
{
    sgb_context *context = document->context;
    SGB_TRY(SGB_NEW(context, &document->results, count));
    SGB_TRY(SGB_NEW(context, &document->files, count));
    document->file_count = count;
    for (size_t i = 0; i < count; i++) {
        SGB_TRY(sgb_results_load(context, &document->results[i], document->paths[i]));
        if (document->results[i].count == 0) {
            return sgb_fail(context, SGB_BAD_INPUT, "%s holds no runs", document->paths[i]);
        }
        SGB_TRY(sgb_series_list_init(context, &document->files[i], &document->results[i]));
    }
    return SGB_OK;
}

/* The benchmarks that no other section shows, such as those of a plain Google Benchmark file. */
static sgb_status report_others(sgb_document *document)
{
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_table_add_column(&table, "", "Benchmark", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "", "File", SGB_COLUMN_TEXT);
    sgb_table_add_column(&table, "", "Runs", SGB_COLUMN_FIGURES);
    sgb_table_add_column(&table, "", "Median (s)", SGB_COLUMN_FIGURES);
    sgb_table_add_column(&table, "", "Answer", SGB_COLUMN_TEXT);
    for (size_t file = 0; file < document->file_count; file++) {
        const sgb_series_list *list = &document->files[file];
        const size_t count = sgb_document_supersedes(document, file) ? 0 : list->count;
        for (const sgb_series *series = list->series; series < list->series + count; series++) {
            const bool in_study = series->worst->outcome == SGB_RUN_DONE &&
                                  (sgb_run_counter(series->worst, "strong_scaling") != NULL ||
                                   sgb_run_counter(series->worst, "weak_scaling") != NULL);
            if (!sgb_series_has_row(series) && !sgb_series_is_kernel(series) &&
                !sgb_series_is_rating(series) && !in_study) {
                sgb_table_add_text(&table, series->name);
                sgb_table_add_text(&table, sgb_document_file_name(document, file));
                sgb_table_add_short(&table, "%zu", series->count);
                sgb_table_add_time(&table, series, "");
                sgb_table_add_text(&table, sgb_series_is_unchecked(series) ? SGB_UNCHECKED : "");
            }
        }
    }
    return sgb_document_table(document, "benchmarks", &table);
}

static sgb_status report_sources(sgb_document *document)
{
    static const char *const fields[][2] = {{"date", "Date"},         {"commit", "Commit"},
                                            {"compiler", "Compiler"}, {"cpu_model", "Processor"},
                                            {"isa", "Instructions"},  {"command", "Command"}};
    SGB_SCOPED(sgb_table) table = {0};
    sgb_table_init(document->context, &table);
    sgb_table_add_column(&table, "", "File", SGB_COLUMN_TEXT);
    for (size_t i = 0; i < SGB_COUNT_OF(fields); i++) {
        sgb_table_add_column(&table, "", fields[i][1], SGB_COLUMN_TEXT);
    }
    for (size_t file = 0; file < document->file_count; file++) {
        sgb_table_add_text(&table, sgb_document_file_name(document, file));
        for (size_t i = 0; i < SGB_COUNT_OF(fields); i++) {
            const char *value = sgb_results_describe(&document->results[file], fields[i][0]);
            sgb_table_add_text(&table, value != NULL ? value : "");
        }
    }
    return sgb_document_table(document, "sources", &table);
}

sgb_status sgb_bench_report(sgb_context *context, const sgb_report_options *options)
{
    static const struct {
        const char *heading;
        sgb_status (*add)(sgb_document *document);
    } sections[] = {
        {"The paper's tables", sgb_report_paper},
        {"Ratings", sgb_report_ratings},
        {"Machines side by side", sgb_report_machines},
        {"Speed-ups", sgb_report_speedups},
        {"Scaling", sgb_report_scaling},
        {"Kernels", sgb_report_kernels},
        {"Trend", sgb_report_trend},
        {"Other benchmarks", report_others},
        {"Sources", report_sources},
    };
    if (options->input_count == 0 || options->directory == NULL || options->directory[0] == '\0') {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "a report needs results files, and a directory after -o");
    }
    SGB_SCOPED(sgb_document) document = {.context = context, .paths = options->inputs};
    SGB_TRY(load_inputs(&document, options->input_count));
    SGB_TRY(sgb_document_start(&document, options->directory));
    for (size_t i = 0; i < SGB_COUNT_OF(sections); i++) {
        document.heading = sections[i].heading;
        SGB_TRY(sections[i].add(&document));
    }
    return sgb_document_finish(&document);
}
