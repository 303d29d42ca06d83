#include "base/process.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int sgb_process_start(pid_t *child, const char *const *words, const int streams[3], bool detached)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK | (detached ? POSIX_SPAWN_SETPGROUP : 0));
    int error = 0;
    for (int i = 0; i < 3 && error == 0; i++) {
        error = streams[i] >= 0
                    ? posix_spawn_file_actions_adddup2(&actions, streams[i], i)
                    : posix_spawn_file_actions_addopen(&actions, i, "/dev/null", O_RDWR, 0);
    }
    /* POSIX leaves the words alone, but its declaration is older than const. */
    char *const *arguments = NULL;
    memcpy(&arguments, &words, sizeof arguments);
    if (error == 0) {
        error = posix_spawnp(child, words[0], &actions, &attributes, arguments, environ);
    }
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

sgb_status sgb_process_wait(sgb_context *context, pid_t child, int *ending)
{
    while (waitpid(child, ending, WNOHANG) == 0) {
        const sgb_status status = sgb_poll(context);
        if (status != SGB_OK) {
            kill(child, SIGKILL);
            TEMP_FAILURE_RETRY(waitpid(child, NULL, 0));
            return status;
        }
        usleep(1000); /* the quickest of these programs take under ten milliseconds */
    }
    return sgb_poll(context); /* Ctrl-C reaches the child too */
}

sgb_status sgb_directory_init(sgb_context *context, sgb_directory *directory)
{
    const char *parent = getenv("TMPDIR");
    parent = parent != NULL && parent[0] != '\0' ? parent : "/tmp";
    snprintf(directory->path, sizeof directory->path, "%s/sparsegb-XXXXXX", parent);
    if (mkdtemp(directory->path) == NULL) {
        directory->path[0] = '\0';
        return sgb_fail(context, SGB_FAILED, "cannot make a scratch directory in %.200s: %s",
                        parent, strerror(errno));
    }
    return SGB_OK;
}

void sgb_directory_clear(sgb_directory *directory)
{
    DIR *files = opendir(directory->path);
    if (files != NULL) {
        for (const struct dirent *entry; (entry = readdir(files)) != NULL;) {
            unlinkat(dirfd(files), entry->d_name, 0);
        }
        closedir(files);
        rmdir(directory->path);
    }
    directory->path[0] = '\0';
}

sgb_path sgb_directory_file(const sgb_directory *directory, const char *name)
{
    sgb_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", directory->path, name);
    return path;
}
