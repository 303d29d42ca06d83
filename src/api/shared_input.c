#include "api/shared_input.h"

#include <string.h>

#include "base/memory.h"
#include "system/reader/source.h"

/* Leaves the whole text in the source's window. */
static sgb_status load(sgb_context *context, sgb_source *source, const char *path)
{
    SGB_TRY(sgb_source_open_file(context, source, path));
    source->pinned = true;
    while (!sgb_source_is_last(source)) {
        SGB_TRY(sgb_source_slide(source));
    }
    return SGB_OK;
}

sgb_status sgb_read_on_all_ranks(sgb_context *context, sgb_ranks *ranks, sgb_system *system,
                                 sgb_input input)
{
    sgb_runtime channel = {.context = context, .ranks = ranks}; /* no field is known yet */
    if (sgb_rank_count(&channel) == 1 || input.text != NULL) {
        return sgb_system_read(context, system, &input);
    }
    SGB_SCOPED(sgb_source) source = {0};
    SGB_SCRATCH char *copy = NULL;
    if (ranks->rank == 0) {
        SGB_TRY(load(context, &source, input.name));
    }
    input.length = source.length;
    SGB_TRY(sgb_broadcast(&channel, &input.length, sizeof input.length, 0));
    if (ranks->rank > 0) {
        SGB_TRY(SGB_NEW(context, &copy, input.length));
    }
    char *text = ranks->rank > 0 ? copy : source.window;
    SGB_TRY(sgb_broadcast(&channel, text, input.length, 0));
    input.text = text;
    input.name = strcmp(input.name, "-") == 0 ? "<stdin>" : input.name;
    return sgb_system_read(context, system, &input);
}
