#include "semigroup/polytope/normaliz.h"

#include <errno.h>
#include <flint/fmpz.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "base/process.h"

enum {
    /* Processor time for one question: what a person will wait for a report. */
    MAX_SECONDS = 5,
    /* Address space that the program needs for its libraries, on top of the job's budget. */
    LIBRARY_BYTES = 256 << 20,
};

/* A polytope is the cone over its points at height 1, in the last coordinate. */
static void print_question(FILE *file, const sgb_normaliz_question *question)
{
    const uint32_t ambient = question->variables + question->polytope;
    fprintf(file, "amb_space %" PRIu32 "\n%s %" PRIu32 " sparse\n", ambient,
            question->polytope ? "cone" : "cone_and_lattice", question->points->count);
    for (uint32_t i = 0; i < question->points->count; i++) {
        const sgb_monomial point = sgb_monomials_at(question->points, i);
        for (size_t j = 0; j < point.count; j++) {
            fprintf(file, "%" PRIu32 ":%" PRId32 " ", point.factors[j].variable + 1,
                    point.factors[j].exponent);
        }
        if (question->polytope) {
            fprintf(file, "%" PRIu32 ":1", ambient);
        }
        fputs(";\n", file);
    }
    if (question->polytope) {
        fprintf(file, "grading unit_vector %" PRIu32 "\n", ambient);
    }
    fprintf(file, "%s\n", question->goals);
}

static sgb_status write_question(sgb_context *context, const sgb_directory *space,
                                 const sgb_normaliz_question *question)
{
    FILE *file = fopen(sgb_directory_file(space, "cone.in").text, "we");
    bool written = file != NULL;
    if (written) {
        print_question(file, question);
        written = !ferror(file);
        written = fclose(file) == 0 && written;
    }
    return written ? SGB_OK
                   : sgb_fail(context, SGB_LIMIT, "the input for normaliz cannot be written (%s)",
                              strerror(errno));
}

static sgb_status run(sgb_context *context, const sgb_directory *space)
{
    pid_t child = 0;
    const sgb_path project = sgb_directory_file(space, "cone");
    const char *const words[] = {"normaliz", "-x=1", "--inv", project.text, NULL};
    const int error = sgb_process_start(&child, words, (const int[]){-1, -1, -1}, false);
    if (error != 0) {
        return sgb_fail(context, SGB_LIMIT, "the program normaliz %s",
                        error == ENOENT ? "is not installed" : "cannot be started");
    }
    /* The kernel ends the child at these limits, even if this process is killed first. */
    prlimit(child, RLIMIT_CORE, &(struct rlimit){0, 0}, NULL);
    prlimit(child, RLIMIT_CPU, &(struct rlimit){MAX_SECONDS, MAX_SECONDS}, NULL);
    if (context->memory_limit < SIZE_MAX - LIBRARY_BYTES) {
        const rlim_t bytes = context->memory_limit + LIBRARY_BYTES;
        prlimit(child, RLIMIT_AS, &(struct rlimit){bytes, bytes}, NULL);
    }
    int outcome = 0;
    SGB_TRY(sgb_process_wait(context, child, &outcome));
    if (WIFSIGNALED(outcome) && (WTERMSIG(outcome) == SIGKILL || WTERMSIG(outcome) == SIGXCPU)) {
        return sgb_fail(context, SGB_LIMIT, "too costly, as normaliz needs over %d seconds",
                        MAX_SECONDS);
    }
    if (outcome != 0) {
        return sgb_fail(context, SGB_LIMIT, "normaliz failed or ran out of memory");
    }
    return SGB_OK;
}

sgb_status sgb_normaliz_ask(sgb_text *invariants, const sgb_normaliz_question *question)
{
    sgb_context *context = invariants->context;
    SGB_SCOPED(sgb_directory) space = {0};
    if (sgb_directory_init(context, &space) != SGB_OK) {
        return SGB_LIMIT;
    }
    SGB_TRY(write_question(context, &space, question));
    SGB_TRY(run(context, &space));
    sgb_text_put(invariants, "\n");
    const sgb_status status =
        sgb_text_read_file(invariants, sgb_directory_file(&space, "cone.inv").text);
    if (status != SGB_BAD_INPUT) {
        SGB_TRY(status);
    }
    return status == SGB_OK ? SGB_OK : sgb_fail(context, SGB_LIMIT, "normaliz wrote no answer");
}

sgb_status sgb_normaliz_read(const sgb_text *invariants, const char *name, fmpz_poly_t values)
{
    sgb_context *context = invariants->context;
    SGB_SCOPED(sgb_text) word = {.context = context};
    sgb_text_printf(&word, " %s = ", name);
    SGB_TRY(word.status);
    const char *at = strstr(invariants->data, word.data);
    bool readable = at != NULL && strchr(at, '\n') != NULL;
    at = readable ? at + word.length : NULL;
    fmpz_poly_zero(values);
    for (slong i = 0; readable && *at != '\n'; i++) {
        const size_t length = strcspn(at, " \n");
        word.length = 0;
        sgb_text_append(&word, at, length);
        SGB_TRY(word.status);
        fmpz_t value;
        fmpz_init_set_ui(value, strcmp(word.data, "true") == 0);
        readable = fmpz_is_one(value) || strcmp(word.data, "false") == 0 ||
                   fmpz_set_str(value, word.data, 10) == 0;
        fmpz_poly_set_coeff_fmpz(values, i, value);
        fmpz_clear(value);
        at += length + strspn(at + length, " ");
    }
    return readable ? SGB_OK : sgb_fail(context, SGB_LIMIT, "normaliz gave no %s", name);
}

sgb_status sgb_normaliz_read_count(const sgb_text *invariants, const char *name, uint64_t *value)
{
    fmpz_poly_t values;
    fmpz_poly_init(values);
    sgb_status status = sgb_normaliz_read(invariants, name, values);
    if (status == SGB_OK && fmpz_poly_max_bits(values) > 53) {
        status = sgb_fail(invariants->context, SGB_LIMIT, "the %s has passed 2^53", name);
    }
    *value = status == SGB_OK ? fmpz_poly_get_coeff_ui(values, 0) : 0;
    fmpz_poly_clear(values);
    return status;
}
