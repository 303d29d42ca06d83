/* Our own algorithms as competitors: `sparsegb solve --json` and `sparsegb basis --json`. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "bench/competitors/boxes.h"
#include "bench/competitors/competitor.h"
#include "bench/results/json.h"

static void add_flag(sgb_command *command, const char *flag, const char *value)
{
    if (value != NULL) {
        sgb_command_add(command, "%s", flag);
        sgb_command_add(command, "%s", value);
    }
}

/* sparsegb-mpi lies beside sparsegb. */
static sgb_status add_program(sgb_trial *trial)
{
    const sgb_benchmark *benchmark = trial->benchmark;
    sgb_command *command = &trial->command;
    if (benchmark->cut_for > 0) {
        sgb_command_add(command, "env");
        sgb_command_add(command, "OMP_THREAD_LIMIT=%" PRIu32, benchmark->threads);
    }
    if (benchmark->ranks == 0) {
        sgb_command_add(command, "%s", trial->program);
        return SGB_OK;
    }
    sgb_path program;
    snprintf(program.text, sizeof program.text, "%s-mpi", trial->program);
    if (access(program.text, X_OK) != 0) {
        return sgb_fail(trial->context, SGB_BAD_INPUT,
                        "rank counts need %.300s, which is built where Open MPI is installed",
                        program.text);
    }
    for (const char *at = benchmark->mpirun; *(at += strspn(at, " ")) != '\0';) {
        const size_t length = strcspn(at, " ");
        sgb_command_add(command, "%.*s", (int)length, at);
        at += length;
    }
    sgb_command_add(command, "-n");
    sgb_command_add(command, "%" PRIu32, benchmark->ranks);
    sgb_command_add(command, "%s", program.text);
    return SGB_OK;
}

sgb_status sgb_own_prepare(sgb_trial *trial)
{
    const sgb_benchmark *benchmark = trial->benchmark;
    const bool simplex = strcmp(benchmark->competitor, "simplex") == 0;
    const bool no_shortcut = strcmp(benchmark->competitor, "no-shortcut") == 0;
    const sgb_bench_task task = benchmark->instance.task;
    const sgb_path trace = sgb_directory_file(&trial->launcher->directory, "trace.json");
    sgb_command *command = &trial->command;
    SGB_TRY(add_program(trial));
    sgb_command_add(command, "%s", task == SGB_TASK_SOLVE ? "solve" : "basis");
    sgb_command_add(command, "%s", trial->workload->file.text);
    sgb_command_add(command, task == SGB_TASK_REDUCED_BASIS ? "--format=msolve" : "--json");
    if (no_shortcut) {
        sgb_command_add(command, "--no-shortcut");
    }
    sgb_command_add(command, "--threads");
    sgb_command_add(command, "%" PRIu32, SGB_MAX(benchmark->threads, benchmark->cut_for));
    add_flag(command, "--algorithm", simplex || no_shortcut ? "matrix-f5" : benchmark->competitor);
    add_flag(command, "--support", simplex ? "simplex" : NULL);
    add_flag(command, "--isa", trial->isa);
    add_flag(command, "--placement", benchmark->placement);
    add_flag(command, "--trace", benchmark->traced ? trace.text : NULL);
    if (benchmark->max_degree > 0) {
        sgb_command_add(command, "--max-degree");
        sgb_command_add(command, "%" PRIu32, benchmark->max_degree);
    }
    if (benchmark->max_memory > 0) {
        sgb_command_add(command, "--max-memory");
        sgb_command_add(command, "%zu", benchmark->max_memory);
    }
    return SGB_OK;
}

/* Integers that can pass 2^53 may be decimal strings. */
static double number_of(const json_t *value)
{
    return json_is_string(value) ? strtod(json_string_value(value), NULL)
                                 : json_number_value(value);
}

static sgb_status count_seconds(sgb_trial *trial, json_t *times)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (times, key, value) {
        char name[sizeof trial->measurement.names[0]];
        snprintf(name, sizeof name, "seconds_%s", key);
        if (sgb_run_counter(&trial->measurement.run, name) == NULL) {
            SGB_TRY(sgb_measurement_count(trial->context, &trial->measurement, name,
                                          json_number_value(value), false));
        }
    }
    return SGB_OK;
}

/* The matrix with the most entries. */
static sgb_status count_largest(sgb_trial *trial, const json_t *steps)
{
    double rows = 0;
    double columns = 0;
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const double height = number_of(json_object_get(json_array_get(steps, i), "rows"));
        const double width = number_of(json_object_get(json_array_get(steps, i), "columns"));
        if (height * width > rows * columns) {
            rows = height;
            columns = width;
        }
    }
    SGB_TRY(
        sgb_measurement_count(trial->context, &trial->measurement, "largest_rows", rows, false));
    return sgb_measurement_count(trial->context, &trial->measurement, "largest_columns", columns,
                                 false);
}

static sgb_status read_counters(sgb_trial *trial, const json_t *root)
{
    sgb_context *context = trial->context;
    sgb_measurement *measurement = &trial->measurement;
    measurement->run.shortcut = json_is_true(json_object_get(root, "shortcut"));
    SGB_TRY(count_seconds(trial, json_object_get(root, "seconds")));
    SGB_TRY(count_seconds(trial, json_object_get(root, "phases")));
    if (trial->benchmark->ranks > 0) {
        const double ranks = number_of(json_object_get(root, "ranks"));
        if (ranks != trial->benchmark->ranks) { /* an mpirun of another MPI starts lone copies */
            return sgb_fail(context, SGB_BAD_INPUT, "it ran on %g ranks", ranks);
        }
        SGB_TRY(sgb_measurement_count(context, measurement, "ranks", ranks, false));
        SGB_TRY(sgb_measurement_count(context, measurement, "bytes_sent",
                                      number_of(json_object_get(root, "bytes_sent")), false));
        SGB_TRY(sgb_measurement_count(context, measurement, "rank_memory",
                                      number_of(json_object_get(root, "peak_memory")), false));
    }
    const json_t *multiply_adds = json_object_get(root, "multiply_adds");
    const json_t *steps = json_object_get(root, "steps");
    if (multiply_adds == NULL || !json_is_array(steps)) {
        return sgb_fail(context, SGB_BAD_INPUT, "no \"multiply_adds\" or no \"steps\"");
    }
    SGB_TRY(sgb_measurement_count(context, measurement, "multiply_adds", number_of(multiply_adds),
                                  true));
    SGB_TRY(
        sgb_measurement_count(context, measurement, "steps", (double)json_array_size(steps), true));
    static const char *const sums[] = {"rows", "columns", "rank", "zero_reductions"};
    for (size_t i = 0; i < SGB_COUNT_OF(sums); i++) {
        double sum = 0;
        for (size_t j = 0; j < json_array_size(steps); j++) {
            sum += number_of(json_object_get(json_array_get(steps, j), sums[i]));
        }
        SGB_TRY(sgb_measurement_count(context, measurement, sums[i], sum, true));
    }
    return count_largest(trial, steps);
}

/* A residue is an integer, or in a large field a string of digits. UINT64_MAX for anything else. */
static sgb_residue read_residue(const json_t *value)
{
    if (json_is_integer(value) && json_integer_value(value) >= 0) {
        return (sgb_residue)json_integer_value(value);
    }
    const char *digits = json_string_value(value);
    if (digits == NULL || digits[0] == '\0' || digits[strspn(digits, "0123456789")] != '\0') {
        return UINT64_MAX;
    }
    return strtoull(digits, NULL, 10);
}

/* The points must increase, which also shows that they are distinct. */
static sgb_status read_points(sgb_trial *trial, const json_t *list, sgb_residue *points)
{
    const sgb_system *system = &trial->workload->system;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *point = json_array_get(list, i);
        sgb_residue *row = points + i * system->variables;
        bool valid = json_array_size(point) == system->variables;
        int order = i == 0;
        for (size_t j = 0; valid && j < system->variables; j++) {
            row[j] = read_residue(json_array_get(point, j));
            valid = row[j] < system->field.size;
            if (order == 0) {
                const sgb_residue above = (row - system->variables)[j];
                order = (row[j] > above) - (row[j] < above);
            }
        }
        if (!valid || order <= 0) {
            return sgb_fail(trial->context, SGB_FAILED, "its point %zu is %s", i + 1,
                            valid ? "repeated or out of order" : "no point over the field");
        }
    }
    return SGB_OK;
}

static sgb_status read_boxes(sgb_trial *trial, const json_t *list, bool all)
{
    SGB_SCOPED(sgb_text) text = {.context = trial->context};
    sgb_text_put(&text, "");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *box = json_array_get(list, i);
        for (size_t j = 0; j < 2 * json_array_size(box); j++) {
            const char *end = json_string_value(json_array_get(json_array_get(box, j / 2), j % 2));
            sgb_text_put(&text, end != NULL ? end : "?");
            sgb_text_put(&text, ",");
        }
    }
    SGB_TRY(text.status);
    const sgb_claimed_boxes boxes = {text.data, trial->workload->system.variables, all};
    return sgb_verify_boxes(trial->context, trial->workload, &boxes, &trial->findings);
}

static bool in_polynomial_ring(const json_t *root)
{
    const char *ring = sgb_json_string(root, "ring");
    return ring != NULL && strcmp(ring, "polynomial") == 0;
}

static sgb_status read_solutions(sgb_trial *trial, const json_t *root)
{
    sgb_context *context = trial->context;
    const sgb_system *system = &trial->workload->system;
    const char *status = sgb_json_string(root, "status");
    const json_t *list = json_object_get(root, "solutions");
    sgb_verdict verdict = SGB_NO_SOLUTION;
    while (status != NULL && verdict <= SGB_INFINITELY_MANY &&
           strcmp(status, sgb_verdict_word(verdict)) != 0) {
        verdict++;
    }
    if (status == NULL || verdict > SGB_INFINITELY_MANY || !json_is_array(list)) {
        return sgb_fail(context, SGB_BAD_INPUT, "no \"status\" or no \"solutions\"");
    }
    SGB_TRY(sgb_verify_verdict(context, trial->workload, verdict, &trial->findings));

    sgb_claimed_points claimed = {.count = json_array_size(list)};
    if (verdict == SGB_INFINITELY_MANY) {
        /* The paper's task is to recover what was planted in an overdetermined system. */
        claimed.holds_planted = system->count > system->variables;
    } else {
        const double count =
            verdict == SGB_NO_SOLUTION ? 0 : number_of(json_object_get(root, "count"));
        if ((double)claimed.count != SGB_MIN(count, SGB_DEFAULT_MAX_SOLUTIONS)) {
            return sgb_fail(context, SGB_FAILED, "it counts %.0f points and lists %zu", count,
                            claimed.count);
        }
        claimed.all = (double)claimed.count == count;
        sgb_findings_state(&trial->findings, "count=%.17g", count);
    }
    if (verdict == SGB_FINITELY_MANY && in_polynomial_ring(root) &&
        json_is_integer(json_object_get(root, "degree"))) {
        sgb_findings_state(&trial->findings, "degree=%.0f",
                           number_of(json_object_get(root, "degree")));
    }
    if (sgb_field_is_rational(&system->field)) {
        return read_boxes(trial, list, claimed.all);
    }
    SGB_SCRATCH sgb_residue *points = NULL;
    SGB_TRY(SGB_NEW(context, &points, claimed.count * system->variables));
    SGB_TRY(read_points(trial, list, points));
    claimed.coordinates = points;
    return sgb_verify_points(context, trial->workload, &claimed, &trial->findings);
}

static sgb_status read_basis(sgb_trial *trial, const json_t *root)
{
    sgb_context *context = trial->context;
    const sgb_workload *workload = trial->workload;
    const json_t *list = json_object_get(root, "basis");
    const char *ring = sgb_json_string(root, "ring");
    if (!json_is_array(list) || ring == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "no \"basis\" or no \"ring\"");
    }
    if (!json_is_true(json_object_get(root, "complete"))) {
        sgb_set_message(context, "its basis is not known to be complete");
        sgb_trial_reject(trial, SGB_RUN_DECLINED);
        return SGB_OK;
    }
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_text_put(&text, "");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *polynomial = json_string_value(json_array_get(list, i));
        sgb_text_put(&text, i > 0 ? ",\n" : "");
        sgb_text_put(&text, polynomial != NULL ? polynomial : "?");
    }
    SGB_TRY(text.status);
    SGB_SCOPED(sgb_system) basis = {0};
    SGB_TRY(sgb_read_claimed(context, workload, text.data, text.length, &basis));
    return sgb_verify_basis(context, workload, &basis, ring, &trial->findings);
}

/* Empties a list whose integers may be too long for jansson, and which no check needs. */
static void blank_member(sgb_text *output, const char *opening)
{
    char *found = strstr(output->data, opening);
    if (found != NULL) {
        memset(found + strlen(opening), ' ', strcspn(found + strlen(opening), "]"));
    }
}

sgb_status sgb_own_read(sgb_trial *trial, sgb_text *output)
{
    if (trial->benchmark->instance.task == SGB_TASK_REDUCED_BASIS) {
        return sgb_read_listed_basis(trial, output, true);
    }
    blank_member(output, "\n \"hilbert_numerator\": [");
    json_auto_t *root = NULL;
    SGB_TRY(sgb_json_parse(trial->context, &root, "stdout", output->data, output->length));
    if (trial->benchmark->instance.task == SGB_TASK_BASIS) {
        SGB_TRY(read_basis(trial, root));
    } else {
        SGB_TRY(read_solutions(trial, root));
    }
    return read_counters(trial, root);
}
