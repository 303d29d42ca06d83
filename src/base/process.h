/* The one way to start another program, and a directory for the files that it exchanges with us. */
#ifndef SGB_BASE_PROCESS_H
#define SGB_BASE_PROCESS_H

#include <limits.h>
#include <sys/types.h>

#include "base/context.h"

/* Starts words[0], looked for on PATH, with no signal masked. NULL ends the words. `streams` become
 * its standard input, output and error, and -1 is /dev/null. A `detached` program leads a process
 * group of its own. Returns 0 or an errno. */
int sgb_process_start(pid_t *child, const char *const *words, const int streams[3], bool detached);

/* Sets *ending as waitpid does. If the context is cancelled first, it kills the child. */
sgb_status sgb_process_wait(sgb_context *context, pid_t child, int *ending);

typedef struct sgb_path {
    char text[PATH_MAX];
} sgb_path;

/* A private directory under TMPDIR, for plain files. Clearing it removes them too. */
typedef struct sgb_directory {
    char path[PATH_MAX / 2]; /* empty until it is made */
} sgb_directory;

sgb_status sgb_directory_init(sgb_context *context, sgb_directory *directory);
void sgb_directory_clear(sgb_directory *directory);
sgb_path sgb_directory_file(const sgb_directory *directory, const char *name);

#endif
