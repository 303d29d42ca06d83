#include "semigroup/polytope/normaliz.h"

#include <errno.h>
#include <fcntl.h>
#include <flint/fmpz.h>
#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    /* Processor time for one question: what a person will wait for a report. */
    MAX_SECONDS = 5,
    /* Address space that the program needs for its libraries, on top of the job's budget. */
    LIBRARY_BYTES = 256 << 20,
    /* An easy question takes under ten milliseconds. */
    NANOSECONDS_PER_POLL = 1000000,
};

/* A private directory. Normaliz reads PROJECT.in and writes PROJECT.out and PROJECT.inv. */
typedef struct workspace {
    char directory[PATH_MAX - 32];
    bool exists;
} workspace;

typedef struct path {
    char text[PATH_MAX];
} path;

static path project_file(const workspace *space, const char *extension)
{
    path file;
    snprintf(file.text, sizeof file.text, "%s/cone%s", space->directory, extension);
    return file;
}

static void workspace_clear(workspace *space)
{
    if (space->exists) {
        unlink(project_file(space, ".in").text);
        unlink(project_file(space, ".out").text);
        unlink(project_file(space, ".inv").text);
        rmdir(space->directory);
    }
    space->exists = false;
}

static sgb_status workspace_init(sgb_context *context, workspace *space)
{
    const char *parent = getenv("TMPDIR");
    parent = parent != NULL && parent[0] == '/' ? parent : "/tmp";
    snprintf(space->directory, sizeof space->directory, "%s/sparsegb-XXXXXX", parent);
    space->exists = mkdtemp(space->directory) != NULL;
    if (!space->exists) {
        return sgb_fail(context, SGB_LIMIT, "no directory for normaliz can be made in %.200s (%s)",
                        parent, strerror(errno));
    }
    return SGB_OK;
}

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

static sgb_status write_question(sgb_context *context, const workspace *space,
                                 const sgb_normaliz_question *question)
{
    FILE *file = fopen(project_file(space, ".in").text, "we");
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

static sgb_status start(sgb_context *context, const workspace *space, pid_t *child)
{
    char program[] = "normaliz";
    char one_thread[] = "-x=1";
    char invariants[] = "--inv";
    path project = project_file(space, "");
    char *const arguments[] = {program, one_thread, invariants, project.text, NULL};

    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error == 0) {
        for (int stream = STDIN_FILENO; stream <= STDERR_FILENO && error == 0; stream++) {
            error = posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
        }
        if (error == 0) {
            error = posix_spawnp(child, program, &actions, NULL, arguments, environ);
        }
        posix_spawn_file_actions_destroy(&actions);
    }
    if (error != 0) {
        return sgb_fail(context, SGB_LIMIT, "the program normaliz %s",
                        error == ENOENT ? "is not installed" : "cannot be started");
    }
    /* The kernel ends the child at these limits, even if this process is killed first. */
    prlimit(*child, RLIMIT_CORE, &(struct rlimit){0, 0}, NULL);
    prlimit(*child, RLIMIT_CPU, &(struct rlimit){MAX_SECONDS, MAX_SECONDS}, NULL);
    if (context->memory_limit < SIZE_MAX - LIBRARY_BYTES) {
        const rlim_t bytes = context->memory_limit + LIBRARY_BYTES;
        prlimit(*child, RLIMIT_AS, &(struct rlimit){bytes, bytes}, NULL);
    }
    return SGB_OK;
}

static sgb_status await(sgb_context *context, pid_t child)
{
    int outcome = 0;
    while (waitpid(child, &outcome, WNOHANG) == 0) {
        const sgb_status status = sgb_poll(context);
        if (status != SGB_OK) {
            kill(child, SIGKILL);
            while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {
            }
            return status;
        }
        nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_PER_POLL}, NULL);
    }
    SGB_TRY(sgb_poll(context)); /* Ctrl-C reaches the child too */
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
    SGB_SCOPED(workspace) space = {0};
    pid_t child = 0;
    SGB_TRY(workspace_init(context, &space));
    SGB_TRY(write_question(context, &space, question));
    SGB_TRY(start(context, &space, &child));
    SGB_TRY(await(context, child));

    FILE *file = fopen(project_file(&space, ".inv").text, "re");
    if (file == NULL) {
        return sgb_fail(context, SGB_LIMIT, "normaliz wrote no answer");
    }
    char bytes[BUFSIZ];
    sgb_text_put(invariants, "\n");
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        sgb_text_append(invariants, bytes, count);
    }
    fclose(file);
    return invariants->status;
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
