#include "bench/report/document.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "bench/output.h"

static const char page_start[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>sparsegb benchmarks</title>\n<style>\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff;\n"
    "       max-width: 82em; margin: 2em auto; padding: 0 1em }\n"
    "h2 { margin-top: 2em; border-bottom: 1px solid #ccc }\n"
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
    document->html = document->markdown = document->latex = document->written =
        document->plot_failure = empty;
    sgb_text_put(&document->html, "");
    sgb_text_put(&document->markdown, "# sparsegb benchmarks\n\n");
    sgb_text_put(&document->latex, "% These tables need \\usepackage{graphicx}.\n\n");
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

static void open_section(sgb_document *document)
{
    if (document->heading != NULL) {
        sgb_text_printf(&document->html, "<h2>%s</h2>\n", document->heading);
        sgb_text_printf(&document->markdown, "## %s\n\n", document->heading);
        document->heading = NULL;
    }
}

sgb_status sgb_document_table(sgb_document *document, const char *name, const sgb_table *table)
{
    SGB_SCOPED(sgb_text) csv = {.context = document->context};
    sgb_write_table(&csv, table, SGB_MARKUP_CSV);
    if (csv.length == 0) {
        return csv.status;
    }
    open_section(document);
    sgb_write_table(&document->html, table, SGB_MARKUP_HTML);
    sgb_write_table(&document->markdown, table, SGB_MARKUP_MARKDOWN);
    sgb_write_table(&document->latex, table, SGB_MARKUP_LATEX);
    return sgb_document_write(document, name, "csv", &csv);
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
    open_section(document);
    sgb_text_printf(&document->html, "<figure>\n%s</figure>\n", svg.data);
    return sgb_document_write(document, name, "svg", &svg);
}

sgb_status sgb_document_finish(sgb_document *document)
{
    SGB_TRY(document->html.status);
    SGB_TRY(sgb_document_write(document, "tables", "md", &document->markdown));
    SGB_TRY(sgb_document_write(document, "tables", "tex", &document->latex));
    SGB_SCOPED(sgb_text) page = {.context = document->context};
    sgb_text_printf(&page, "%s%s</body>\n</html>\n", page_start, document->html.data);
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

bool sgb_document_supersedes(const sgb_document *document, size_t file)
{
    const sgb_series_list *list = &document->files[file];
    for (size_t i = 0; i < list->count; i++) {
        size_t later = file + 1;
        while (later < document->file_count &&
               sgb_document_counterpart(document, file, &list->series[i], later) == NULL) {
            later++;
        }
        if (later == document->file_count) {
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
