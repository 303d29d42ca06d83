#include "bench/report/document.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "bench/output.h"

enum {
    FEW_SECTIONS = 2 /* need no table of contents */
};

static const char page_start[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>sparsegb benchmarks</title>\n<style>\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff;\n"
    "       max-width: 82em; margin: 2em auto; padding: 0 1em }\n"
    "h2 { margin-top: 2em; border-bottom: 1px solid #ccc }\n"
    "p { max-width: 60em }\n"
    "nav ol { columns: 28em; list-style-position: inside; padding: 0 }\n"
    "h2 a { float: right; font-size: 13px; font-weight: normal }\n"
    ".wide { overflow-x: auto }\n"
    "table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: 0.2em 0.6em; text-align: right }\n"
    "td { white-space: nowrap }\n"
    "thead { border-bottom: 1px solid #555 }\n"
    "tbody tr:nth-child(even) { background: #f4f4f4 }\n"
    ".text { text-align: left }\n"
    ".group { text-align: center; border-left: 1px solid #ccc }\n"
    ".group:empty { border: none }\n"
    ".note { color: #555; font-size: 13px; margin: 0.3em 0 }\n"
    "figure { margin: 1.5em 0 }\n"
    "svg { max-width: 100%; height: auto }\n"
    "</style>\n</head>\n<body>\n<h1>sparsegb benchmarks</h1>\n";

void sgb_document_clear(sgb_document *document)
{
    for (size_t i = 0; i < document->file_count; i++) {
        sgb_series_list_clear(&document->files[i]);
        sgb_results_clear(&document->results[i]);
    }
    sgb_free(document->files);
    sgb_free(document->results);
    sgb_text_clear(&document->html);
    sgb_text_clear(&document->markdown);
    sgb_text_clear(&document->latex);
    sgb_text_clear(&document->contents);
    sgb_text_clear(&document->written);
    sgb_text_clear(&document->plot_failure);
}

/* As mkdir -p. A parent that cannot be made shows in the error for its child. */
static sgb_status make_directory(sgb_context *context, const char *path)
{
    SGB_SCOPED(sgb_text) parent = {.context = context};
    sgb_text_put(&parent, path);
    SGB_TRY(parent.status);
    for (char *slash = parent.data; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        mkdir(parent.data, 0777);
    }
    struct stat found;
    const int error = mkdir(path, 0777) == 0 ? 0 : errno;
    if (error != 0 && (stat(path, &found) != 0 || !S_ISDIR(found.st_mode))) {
        return sgb_fail(context, SGB_FAILED, "cannot create the directory %s: %s", path,
                        strerror(error));
    }
    return SGB_OK;
}

sgb_status sgb_document_start(sgb_document *document, const char *directory)
{
    const sgb_text empty = {.context = document->context};
    document->directory = directory;
    document->html = document->markdown = document->latex = document->contents = document->written =
        document->plot_failure = empty;
    sgb_text_put(&document->html, "");
    sgb_text_put(&document->markdown, "# sparsegb benchmarks\n\n");
    sgb_text_put(&document->latex, sgb_latex_start);
    return make_directory(document->context, directory);
}

sgb_status sgb_document_write(sgb_document *document, const char *name, const char *extension,
                              const sgb_text *content)
{
    SGB_TRY(content->status);
    char line[96];
    snprintf(line, sizeof line, "\n%s.%s\n", name, extension);
    sgb_text_put(&document->written, document->written.length == 0 ? "\n" : "");
    SGB_TRY(document->written.status);
    for (size_t number = 2; strstr(document->written.data, line) != NULL; number++) {
        snprintf(line, sizeof line, "\n%s-%zu.%s\n", name, number, extension);
    }
    sgb_text_put(&document->written, line + 1);
    SGB_SCOPED(sgb_text) path = {.context = document->context};
    const bool has_slash = document->directory[strlen(document->directory) - 1] == '/';
    sgb_text_printf(&path, "%s%s%.*s", document->directory, has_slash ? "" : "/",
                    (int)strlen(line) - 2, line + 1);
    SGB_TRY(path.status);
    SGB_TRY(sgb_write_file(document->context, path.data, content->data, content->length));
    if (!document->quiet) {
        puts(path.data);
    }
    return document->written.status;
}

void sgb_document_heading(sgb_document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(document->spelled_heading, sizeof document->spelled_heading, format, arguments);
    va_end(arguments);
    document->heading = document->spelled_heading;
}

static void put_heading(sgb_text *text, const char *heading, sgb_markup markup, const char *after)
{
    sgb_put_plain(text, heading, markup);
    sgb_text_put(text, after);
}

void sgb_document_open_section(sgb_document *document)
{
    const char *heading = document->heading;
    if (heading == NULL) {
        return;
    }
    const size_t number = ++document->section_count;
    sgb_text_printf(&document->contents, "<li><a href=\"#section-%zu\">", number);
    put_heading(&document->contents, heading, SGB_MARKUP_HTML, "</a></li>\n");
    sgb_text_printf(&document->html, "<h2 id=\"section-%zu\">", number);
    put_heading(&document->html, heading, SGB_MARKUP_HTML, " <a href=\"#\">top</a></h2>\n");
    sgb_text_put(&document->markdown, "## ");
    put_heading(&document->markdown, heading, SGB_MARKUP_MARKDOWN, "\n\n");
    sgb_text_put(&document->latex, "\\subsection*{");
    put_heading(&document->latex, heading, SGB_MARKUP_LATEX, "}\n\n");
    document->heading = NULL;
}

sgb_status sgb_document_csv(sgb_document *document, const char *name, const sgb_table *table)
{
    SGB_SCOPED(sgb_text) csv = {.context = document->context};
    sgb_write_table(&csv, table, SGB_MARKUP_CSV);
    return csv.length == 0 ? csv.status : sgb_document_write(document, name, "csv", &csv);
}

sgb_status sgb_document_table(sgb_document *document, const char *name, const sgb_table *table)
{
    if (table->cell_count > 0) {
        sgb_document_open_section(document);
        sgb_write_table(&document->html, table, SGB_MARKUP_HTML);
        sgb_write_table(&document->markdown, table, SGB_MARKUP_MARKDOWN);
        sgb_write_table(&document->latex, table, SGB_MARKUP_LATEX);
    }
    return sgb_document_csv(document, name, table);
}

sgb_status sgb_document_plot(sgb_document *document, const char *name, const sgb_plot *plot)
{
    SGB_SCOPED(sgb_text) svg = {.context = document->context};
    const sgb_status status = sgb_plot_draw(&svg, plot);
    if (status == SGB_FAILED) {
        document->plot_failure.length = 0;
        sgb_text_put(&document->plot_failure, document->context->message);
        return document->plot_failure.status;
    }
    if (status != SGB_OK || svg.length == 0) {
        return status;
    }
    sgb_document_open_section(document);
    sgb_text_printf(&document->html, "<figure>\n%s</figure>\n", svg.data);
    return sgb_document_write(document, name, "svg", &svg);
}

sgb_status sgb_document_finish(sgb_document *document)
{
    SGB_TRY(document->html.status);
    SGB_TRY(document->contents.status);
    sgb_text_put(&document->latex, sgb_latex_end);
    SGB_TRY(sgb_document_write(document, "tables", "md", &document->markdown));
    SGB_TRY(sgb_document_write(document, "tables", "tex", &document->latex));
    SGB_SCOPED(sgb_text) page = {.context = document->context};
    sgb_text_put(&page, page_start);
    if (document->section_count > FEW_SECTIONS) {
        sgb_text_printf(&page, "<nav id=\"contents\">\n<h3>Contents</h3>\n<ol>\n%s</ol>\n</nav>\n",
                        document->contents.data);
    }
    sgb_text_printf(&page, "%s</body>\n</html>\n", document->html.data);
    SGB_TRY(sgb_document_write(document, "index", "html", &page));
    if (document->plot_failure.length > 0) {
        return sgb_fail(document->context, SGB_FAILED,
                        "the tables are written, but not every plot: %s",
                        document->plot_failure.data);
    }
    return SGB_OK;
}

const sgb_series *sgb_document_counterpart(const sgb_document *document, size_t file,
                                           const sgb_series *series, size_t other)
{
    return sgb_same_machine(document->results[file].context, document->results[other].context)
               ? sgb_series_find(&document->files[other], series->name)
               : NULL;
}

size_t sgb_document_machine(const sgb_document *document, size_t file)
{
    size_t first = 0;
    while (first < file &&
           !sgb_same_machine(document->results[first].context, document->results[file].context)) {
        first++;
    }
    return first;
}

bool sgb_document_is_repeated(const sgb_document *document, size_t file, const sgb_series *series)
{
    for (size_t later = file + 1; later < document->file_count; later++) {
        if (sgb_document_counterpart(document, file, series, later) != NULL) {
            return true;
        }
    }
    return false;
}

bool sgb_document_supersedes(const sgb_document *document, size_t file)
{
    const sgb_series_list *list = &document->files[file];
    for (size_t i = 0; i < list->count; i++) {
        if (!sgb_document_is_repeated(document, file, &list->series[i])) {
            return false;
        }
    }
    return true;
}

const char *sgb_document_file_name(const sgb_document *document, size_t file)
{
    const char *slash = strrchr(document->paths[file], '/');
    return slash != NULL ? slash + 1 : document->paths[file];
}
