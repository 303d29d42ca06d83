#include "bench/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The functions that return an int return 0 or an errno value. */

enum {
    MAX_LINKS = 40, /* as in Linux */
    MAX_TEMPORARY_NAMES = 1000,
};

static int write_all(sgb_context *context, int file, const char *bytes, size_t length)
{
    while (length > 0) {
        const ssize_t written = write(file, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = file, .events = POLLOUT}, 1, 50);
        } else if (errno != EINTR) {
            return errno == EPIPE ? 0 : errno;
        }
        /* A write falls short when a signal arrives, or when a pipe is stalled. */
        if (length > 0 && sgb_poll(context) != SGB_OK) {
            return ECANCELED;
        }
    }
    return 0;
}

/* What is to be written: bytes, or else a product. */
typedef struct content {
    const char *bytes;
    size_t length;
    sgb_producer *produce;
    const void *argument;
    sgb_status status; /* of producing it */
} content;

typedef struct sink {
    sgb_context *context;
    int file, error;
} sink;

static sgb_status drain(void *state, const char *bytes, size_t length)
{
    sink *to = state;
    to->error = write_all(to->context, to->file, bytes, length);
    return to->error == 0 ? SGB_OK : SGB_FAILED;
}

static int write_content(sgb_context *context, int file, content *what)
{
    if (what->produce == NULL) {
        return write_all(context, file, what->bytes, what->length);
    }
    sink to = {context, file, 0};
    SGB_SCOPED(sgb_text) text = {.context = context, .drain = drain, .sink = &to};
    what->produce(&text, what->argument);
    sgb_text_drain(&text, 0);
    what->status = to.error == 0 ? text.status : SGB_OK;
    return what->status == SGB_OK ? to.error : ECANCELED;
}

static int close_after(int file, int error)
{
    return close(file) != 0 && error == 0 ? errno : error;
}

static int write_in_place(sgb_context *context, const char *path, content *what)
{
    const int file = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC | O_NOCTTY);
    return file < 0 ? errno : close_after(file, write_content(context, file, what));
}

/* Writes to `result`, of PATH_MAX bytes, the path of `name` in the directory that holds `path`. */
static int beside(char *result, const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    const size_t prefix = slash != NULL && name[0] != '/' ? (size_t)(slash - path) + 1 : 0;
    if (prefix + strlen(name) >= PATH_MAX) {
        return ENAMETOOLONG;
    }
    memmove(result, path, prefix);
    memcpy(result + prefix, name, strlen(name) + 1);
    return 0;
}

/* Unlike realpath, this accepts a link to a file that does not exist yet. */
static int follow_links(char *target, const char *path)
{
    int error = beside(target, "", path);
    for (int links = 0; error == 0 && links <= MAX_LINKS; links++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0) {
            return 0;
        }
        link[length] = '\0';
        error = beside(target, target, link);
    }
    return error != 0 ? error : ELOOP;
}

static int create_temporary(char *temporary, const char *target, int *file)
{
    int error = EEXIST;
    for (int attempt = 0; error == EEXIST && attempt < MAX_TEMPORARY_NAMES; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".sparsegb-%ld-%d.tmp", (long)getpid(), attempt);
        error = beside(temporary, target, name);
        if (error == 0) {
            *file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            error = *file < 0 ? errno : 0;
        }
    }
    return error;
}

/* `old` describes the file that is there now, or is NULL. */
static int replace(sgb_context *context, const char *target, const struct stat *old, content *what)
{
    if (old != NULL && access(target, W_OK) != 0) {
        return errno;
    }
    char temporary[PATH_MAX];
    int file = -1;
    int error = create_temporary(temporary, target, &file);
    if (error != 0) {
        return error;
    }
    if (old != NULL) {
        fchmod(file, old->st_mode & 0777); /* some file systems have no modes */
    }
    error = write_content(context, file, what);
    /* A network file system may report a full disk no sooner than this. */
    if (error == 0 && fsync(file) != 0 && errno != EINVAL) {
        error = errno;
    }
    error = close_after(file, error);
    if (error == 0 && rename(temporary, target) != 0) {
        error = errno;
    }
    if (error != 0) {
        unlink(temporary);
    }
    return error;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static int write_stream(sgb_context *context, FILE *stream, content *what)
{
    if (fflush(stream) != 0 && errno != EPIPE) {
        return errno;
    }
    return write_content(context, fileno(stream), what);
}

static int write_path(sgb_context *context, const char *path, content *what)
{
    struct stat old;
    struct stat other;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        return write_in_place(context, path, what);
    }
    /* /dev/stdout, redirected to a file: a new file in its place would cut the stream off. */
    FILE *const streams[] = {stdout, stderr};
    for (size_t i = 0; exists && i < SGB_COUNT_OF(streams); i++) {
        if (fstat(fileno(streams[i]), &other) == 0 && is_same_file(&old, &other)) {
            return write_stream(context, streams[i], what);
        }
    }
    char target[PATH_MAX];
    const int error = follow_links(target, path);
    if (error != 0) {
        return error;
    }
    /* /dev/fd/N may lead to a file that no longer has a name. */
    if (exists && (stat(target, &other) != 0 || !is_same_file(&old, &other))) {
        return write_in_place(context, path, what);
    }
    return replace(context, target, exists ? &old : NULL, what);
}

static sgb_status deliver(sgb_context *context, const char *path, content *what)
{
    const bool standard = strcmp(path, "-") == 0;
    const int error =
        standard ? write_stream(context, stdout, what) : write_path(context, path, what);
    SGB_TRY(what->status);
    if (error == ECANCELED || error == EINTR) {
        SGB_TRY(sgb_poll(context));
    }
    if (error != 0) {
        return sgb_fail(context, SGB_FAILED, "cannot write %s: %s",
                        standard ? "standard output" : path, strerror(error));
    }
    return SGB_OK;
}

sgb_status sgb_write_file(sgb_context *context, const char *path, const void *bytes, size_t length)
{
    return deliver(context, path, &(content){.bytes = bytes, .length = length});
}

sgb_status sgb_write_produced(sgb_context *context, const char *path, sgb_producer *produce,
                              const void *argument)
{
    return deliver(context, path, &(content){.produce = produce, .argument = argument});
}
