#include "bench/kernels/peer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

sgb_status sgb_peer_init(sgb_context *context, sgb_peer *peer, const char *name)
{
    *peer = (sgb_peer){0};
    char file[32];
    snprintf(file, sizeof file, "/sparsegb-%s", name);
    sgb_path path = {0};
    const ssize_t length = readlink("/proc/self/exe", path.text, sizeof path.text - sizeof file);
    char *slash = length > 0 ? strrchr(path.text, '/') : NULL;
    if (slash == NULL) {
        return SGB_OK;
    }
    memcpy(slash, file, sizeof file);
    if (access(path.text, X_OK) != 0) {
        return SGB_OK;
    }
    peer->program = path;
    return sgb_launcher_init(context, &peer->launcher);
}

void sgb_peer_clear(sgb_peer *peer)
{
    sgb_launcher_clear(&peer->launcher);
}

sgb_status sgb_time_peer(const sgb_operands *operands, sgb_peer *peer, sgb_timing *timing)
{
    sgb_context *context = operands->runtime->context;
    sgb_command command = {0};
    sgb_command_add(&command, "%s", peer->program.text);
    sgb_command_add(&command, "%s", sgb_operation_name(operands->operation));
    const sgb_field *field = &operands->runtime->field;
    sgb_command_add(&command, "%" PRIu64, field->modulus != 0 ? field->modulus : field->prime);
    sgb_command_add(&command, "%zu", operands->b.rows);
    sgb_command_add(&command, "%g", SGB_LEAST_SECONDS);
    sgb_exit ending;
    SGB_TRY(sgb_launch(context, &peer->launcher, &command, &ending));

    SGB_SCOPED(sgb_text) output = {.context = context};
    SGB_TRY(
        sgb_text_read_file(&output, sgb_directory_file(&peer->launcher.directory, "stdout").text));
    char *cursor = output.data;
    timing->iterations = strtoull(cursor, &cursor, 10);
    timing->seconds = strtod(cursor, &cursor);
    timing->cpu_seconds = strtod(cursor, &cursor);
    if (ending.how != SGB_EXITED || ending.code != 0 || !(timing->seconds > 0) ||
        sscanf(cursor, "%31s", peer->variant) != 1) {
        return sgb_fail(context, SGB_FAILED, "%s failed", peer->program.text);
    }
    return SGB_OK;
}
