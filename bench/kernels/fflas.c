#include "bench/kernels/fflas.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

sgb_status sgb_fflas_init(sgb_context *context, sgb_fflas *fflas)
{
    *fflas = (sgb_fflas){0};
    static const char name[] = "/sparsegb-fflas";
    sgb_path path = {0};
    const ssize_t length = readlink("/proc/self/exe", path.text, sizeof path.text - sizeof name);
    char *slash = length > 0 ? strrchr(path.text, '/') : NULL;
    if (slash == NULL) {
        return SGB_OK;
    }
    memcpy(slash, name, sizeof name);
    if (access(path.text, X_OK) != 0) {
        return SGB_OK;
    }
    fflas->program = path;
    return sgb_launcher_init(context, &fflas->launcher);
}

void sgb_fflas_clear(sgb_fflas *fflas)
{
    sgb_launcher_clear(&fflas->launcher);
}

sgb_status sgb_time_fflas(const sgb_operands *operands, sgb_fflas *fflas, sgb_timing *timing)
{
    sgb_context *context = operands->runtime->context;
    sgb_command command = {0};
    sgb_command_add(&command, "%s", fflas->program.text);
    sgb_command_add(&command, "%s", sgb_operation_name(operands->operation));
    sgb_command_add(&command, "%s", sgb_spell_field(&operands->runtime->field).text);
    sgb_command_add(&command, "%zu", operands->b.rows);
    sgb_command_add(&command, "%g", SGB_LEAST_SECONDS);
    sgb_exit ending;
    SGB_TRY(sgb_launch(context, &fflas->launcher, &command, &ending));

    SGB_SCOPED(sgb_text) output = {.context = context};
    SGB_TRY(
        sgb_text_read_file(&output, sgb_directory_file(&fflas->launcher.directory, "stdout").text));
    char *cursor = output.data;
    timing->iterations = strtoull(cursor, &cursor, 10);
    timing->seconds = strtod(cursor, &cursor);
    timing->cpu_seconds = strtod(cursor, &cursor);
    if (ending.how != SGB_EXITED || ending.code != 0 || !(timing->seconds > 0) ||
        sscanf(cursor, "%31s", fflas->core_type) != 1) {
        return sgb_fail(context, SGB_FAILED, "%s failed", fflas->program.text);
    }
    return SGB_OK;
}
