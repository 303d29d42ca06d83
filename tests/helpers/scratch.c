#include "helpers/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/results/json.h"

static char directory[32];

int test_enter_scratch(void **state)
{
    snprintf(directory, sizeof directory, "/tmp/sparsegb-test-XXXXXX");
    return mkdtemp(directory) != NULL && chdir(directory) == 0 ? test_setup(state) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

int test_leave_scratch(void **state)
{
    const bool removed =
        chdir("/") == 0 && nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0;
    return removed ? test_teardown(state) : -1;
}

bool test_file_holds(sgb_context *context, const char *path, const char *part)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    assert_ok(context, sgb_text_read_file(&text, path));
    return strstr(text.data, part) != NULL;
}
