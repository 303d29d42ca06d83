/* The report as it is put together, and the sections that fill it. */
#ifndef SGB_BENCH_REPORT_DOCUMENT_H
#define SGB_BENCH_REPORT_DOCUMENT_H

#include "bench/report/plot.h"
#include "bench/tables/table.h"

typedef struct sgb_document {
    sgb_context *context;

    size_t file_count; /* the inputs, oldest first */
    const char *const *paths;
    sgb_results *results;
    sgb_series_list *files;

    const char *directory;
    bool quiet;          /* it does not print the path of each file */
    const char *heading; /* of a section that has no content yet, or NULL */
    char spelled_heading[192];
    size_t section_count;
    sgb_text html, markdown, latex;
    sgb_text contents;     /* an item of an HTML list for each section so far */
    sgb_text written;      /* the names of the files so far, each on a line */
    sgb_text plot_failure; /* why plots are missing, if they are */
} sgb_document;

/* Creates the directory, for a document that has a context. */
sgb_status sgb_document_start(sgb_document *document, const char *directory);
void sgb_document_clear(sgb_document *document);

/* Sets the heading of what is added next. */
__attribute__((format(printf, 2, 3))) void sgb_document_heading(sgb_document *document,
                                                                const char *format, ...);

/* Puts a heading that is due on the page, for a section that writes there by itself. */
void sgb_document_open_section(sgb_document *document);

/* Writes a file beside the page. */
sgb_status sgb_document_write(sgb_document *document, const char *name, const char *extension,
                              const sgb_text *content);

/* Each adds to the page, and writes NAME.csv or NAME.svg. A name that is taken gets a number. */
sgb_status sgb_document_table(sgb_document *document, const char *name, const sgb_table *table);
sgb_status sgb_document_plot(sgb_document *document, const char *name, const sgb_plot *plot);

/* Writes NAME.csv alone. */
sgb_status sgb_document_csv(sgb_document *document, const char *name, const sgb_table *table);

/* Writes the page, and the Markdown and LaTeX of its tables. */
sgb_status sgb_document_finish(sgb_document *document);

/* A benchmark of `file` as the `other` file has it. NULL if that lacks it, or ran on another
 * machine or instruction set, where the same name is another benchmark. */
const sgb_series *sgb_document_counterpart(const sgb_document *document, size_t file,
                                           const sgb_series *series, size_t other);

/* The first file that is from the same machine and instruction set. */
size_t sgb_document_machine(const sgb_document *document, size_t file);

/* Whether a later file holds this benchmark of the file. */
bool sgb_document_is_repeated(const sgb_document *document, size_t file, const sgb_series *series);

/* Whether later files hold all the benchmarks of this one. */
bool sgb_document_supersedes(const sgb_document *document, size_t file);

/* The last part of an input's path. */
const char *sgb_document_file_name(const sgb_document *document, size_t file);

/* A section adds nothing if the inputs have nothing for it. */
sgb_status sgb_report_paper(sgb_document *document);
sgb_status sgb_report_speedups(sgb_document *document);
sgb_status sgb_report_ratings(sgb_document *document);
sgb_status sgb_report_machines(sgb_document *document);
sgb_status sgb_report_scaling(sgb_document *document);
sgb_status sgb_report_kernels(sgb_document *document);
sgb_status sgb_report_trend(sgb_document *document);

bool sgb_series_is_kernel(const sgb_series *series);
bool sgb_series_is_rating(const sgb_series *series);

#endif
