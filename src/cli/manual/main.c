/* A tool of the build: sgb_manual MAN_PAGE COMPLETION writes those two files. */
#include <stdio.h>

#include "bench/output.h"
#include "cli/manual/manual.h"

static sgb_status write_file(sgb_context *context, const char *path, void (*fill)(sgb_text *))
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    fill(&text);
    SGB_TRY(text.status);
    return sgb_write_file(context, path, text.data, text.length);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: sgb_manual MAN_PAGE COMPLETION\n", stderr);
        return 2;
    }
    sgb_context context;
    sgb_context_init(&context);
    if (write_file(&context, argv[1], cli_write_man_page) != SGB_OK ||
        write_file(&context, argv[2], cli_write_completion) != SGB_OK) {
        fprintf(stderr, "sgb_manual: %s\n", context.message);
        return 1;
    }
    return 0;
}
