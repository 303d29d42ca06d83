/* solve --coefficients: a table with one system to a line. */
#include <string.h>

#include "api/problem.h"
#include "base/memory.h"
#include "cli/job.h"

/* The numbers of all lines, as views into the file's text. */
typedef struct table {
    sgb_text file;
    const char **numbers;
    size_t count, capacity, lines;
} table;

static void table_clear(table *self)
{
    sgb_text_clear(&self->file);
    sgb_free(self->numbers);
}

/* Blank lines and comments are skipped. */
static sgb_status read_table(sgb_context *context, table *self, const char *path, size_t terms)
{
    SGB_TRY(sgb_text_read_file(&self->file, path));
    if (strlen(self->file.data) != self->file.length) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s holds a NUL byte; is it a text file in UTF-8?",
                        path);
    }
    char *rest = self->file.data;
    for (size_t number = 1; rest != NULL; number++) {
        const bool ends_in_two = strncmp(rest + strcspn(rest, "\r\n"), "\r\n", 2) == 0;
        char *line = strsep(&rest, "\r\n");
        rest = ends_in_two ? rest + 1 : rest;
        const size_t before = self->count;
        line[strcspn(line, "#")] = '\0';
        /* Beside semicolons a comma is a decimal one, which must not split its number. */
        const char *separators = strchr(line, ';') != NULL ? " \t\";" : " \t\",";
        for (char *word; (word = strsep(&line, separators)) != NULL;) {
            if (*word != '\0') {
                SGB_TRY(SGB_GROW(context, &self->numbers, &self->capacity, self->count + 1));
                self->numbers[self->count++] = word;
            }
        }
        const size_t found = self->count - before;
        if (found != 0 && found != terms) {
            return sgb_fail(context, SGB_BAD_INPUT,
                            "%s:%zu: this line has %zu coefficients, but the system has %zu terms",
                            path, number, found, terms);
        }
        self->lines += found != 0;
    }
    if (self->lines == 0) {
        return sgb_fail(context, SGB_BAD_INPUT, "%s has no line of coefficients", path);
    }
    return SGB_OK;
}

sgb_status cli_solve_many(cli_job *job, sgb_problem *problem)
{
    if (job->ranks != NULL) {
        return sgb_fail(&job->context, SGB_BAD_INPUT,
                        "ranks do not share --coefficients; give each process its own lines");
    }
    const size_t terms = problem->statement.system.term_count;
    SGB_SCOPED(table) self = {.file.context = &job->context};
    SGB_TRY(read_table(&job->context, &self, job->request.values[FLAG_COEFFICIENTS], terms));
    return cli_checked(&job->context, problem,
                       sgb_problem_solve_many_texts(problem, self.lines, terms, self.numbers));
}

sgb_status cli_report_failed_systems(cli_job *job, const sgb_problem *problem)
{
    const sgb_result *result = &problem->result;
    size_t failed = 0, first = 0;
    for (size_t i = result->fate_count; i-- > 0;) {
        if (result->fates[i].status != SGB_OK) {
            failed++;
            first = i;
        }
    }
    if (failed == 0) {
        return SGB_OK;
    }
    return sgb_fail(&job->context, result->fates[first].status,
                    "%zu of %zu systems failed; the first is system %zu: %.400s", failed,
                    result->fate_count, first + 1, result->fates[first].message.data);
}
