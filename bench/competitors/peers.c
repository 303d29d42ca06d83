/* msolve and Singular as competitors. Where their task and ours cannot be made the same, theirs is
 * the smaller: neither finds roots modulo p, and they may print only a basis's leading monomials.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/competitors/boxes.h"
#include "bench/competitors/competitor.h"
#include "bench/output.h"
#include "bench/results/json.h"
#include "poly/factors.h"
#include "system/write.h"

/* From this prime on, the FGLM of msolve 0.10.1 refuses to run, and msolve tries one linear form
 * after another for ever. That would pass for a time-out. */
enum {
    MSOLVE_FGLM_PRIME_LIMIT = 1518500213
};

static sgb_status check_domain(const sgb_trial *trial, bool solves)
{
    const sgb_system *system = &trial->workload->system;
    if (system->field.prime > INT32_MAX || sgb_field_is_extension(&system->field)) {
        return sgb_fail(trial->context, SGB_LIMIT,
                        "it is run only over Q and modulo primes below 2^31");
    }
    if (system->count == 0) {
        return sgb_fail(trial->context, SGB_LIMIT, "it takes no empty system");
    }
    /* Inverse variables keep the solutions, but would give the basis of another ring. */
    if (sgb_system_is_laurent(system) && !solves) {
        return sgb_fail(trial->context, SGB_LIMIT, "it takes no negative exponents");
    }
    return SGB_OK;
}

sgb_status sgb_read_listed_basis(sgb_trial *trial, const sgb_text *output, bool whole)
{
    const char *open = strstr(output->data, "\n[");
    const char *close = strrchr(output->data, ']');
    if (open == NULL || close == NULL || close < open) {
        return sgb_fail(trial->context, SGB_BAD_INPUT, "no basis");
    }
    SGB_SCOPED(sgb_system) basis = {0};
    SGB_TRY(sgb_read_claimed(trial->context, trial->workload, open + 2, (size_t)(close - open - 2),
                             &basis));
    return whole ? sgb_verify_basis(trial->context, trial->workload, &basis, "polynomial",
                                    &trial->findings)
                 : sgb_verify_leading_ideal(trial->context, trial->workload, &basis,
                                            &trial->findings);
}

static bool msolve_prints_basis(const sgb_trial *trial)
{
    return trial->benchmark->instance.task == SGB_TASK_REDUCED_BASIS;
}

static bool msolve_solves(const sgb_trial *trial)
{
    return trial->benchmark->instance.task == SGB_TASK_SOLVE &&
           !trial->benchmark->instance.peers_basis &&
           trial->workload->system.field.prime < MSOLVE_FGLM_PRIME_LIMIT;
}

sgb_status sgb_msolve_prepare(sgb_trial *trial)
{
    SGB_TRY(check_domain(trial, msolve_solves(trial)));
    sgb_command *command = &trial->command;
    sgb_command_add(command, "%s", trial->program);
    sgb_command_add(command, "-f");
    sgb_command_add(command, "%s", trial->workload->peer_file.text);
    sgb_command_add(command, "-t%" PRIu32, trial->benchmark->threads);
    sgb_command_add(command, "-l%u", trial->settings.linear_algebra);
    sgb_command_add(command, "-m%u", trial->settings.pairs);
    if (msolve_prints_basis(trial)) {
        sgb_command_add(command, "-g2");
    } else if (!msolve_solves(trial)) {
        sgb_command_add(command, "-g1");
        trial->measurement.run.task = "basis";
    }
    return SGB_OK;
}

/* msolve's parametrisation. A polynomial is [degree, [coefficients]]. The last of `names` is a root
 * T of the eliminant, and the i-th is -numerators[i][0](T) / denominator(T). The names are the
 * input's in any order, and perhaps one more. */
typedef struct parametrization {
    json_t *names, *eliminant, *denominator, *numerators;
} parametrization;

static sgb_residue coefficient_of(const json_t *polynomial, size_t power, const sgb_field *field)
{
    const json_t *coefficient = json_array_get(json_array_get(polynomial, 1), power);
    return sgb_field_of_signed(field, json_integer_value(coefficient));
}

static sgb_residue evaluate(const json_t *polynomial, sgb_residue root, const sgb_field *field)
{
    sgb_residue value = 0;
    for (size_t power = json_array_size(json_array_get(polynomial, 1)); power-- > 0;) {
        value = sgb_field_add(field, sgb_field_multiply(field, value, root),
                              coefficient_of(polynomial, power, field));
    }
    return value;
}

static void point_at(const parametrization *form, const sgb_system *system, sgb_residue root,
                     sgb_residue *point)
{
    const sgb_field *field = &system->field;
    const sgb_residue denominator = evaluate(form->denominator, root, field);
    const sgb_residue scale =
        denominator != 0 ? sgb_field_negate(field, sgb_field_invert(field, denominator)) : 0;
    const size_t count = json_array_size(form->names);
    for (size_t i = 0; i < count; i++) {
        const char *name = json_string_value(json_array_get(form->names, i));
        const json_t *numerator = json_array_get(json_array_get(form->numerators, i), 0);
        const sgb_residue value =
            sgb_field_multiply(field, evaluate(numerator, root, field), scale);
        for (uint32_t j = 0; name != NULL && j < system->variables; j++) {
            if (strcmp(name, system->names[j]) == 0) {
                point[j] = i + 1 < count ? value : root;
            }
        }
    }
}

static sgb_status verify_parametrization(sgb_trial *trial, const parametrization *form)
{
    const sgb_system *system = &trial->workload->system;
    const size_t length = json_array_size(json_array_get(form->eliminant, 1));
    if (length < 2 || coefficient_of(form->eliminant, length - 1, &system->field) == 0) {
        return sgb_fail(trial->context, SGB_BAD_INPUT, "no eliminant");
    }
    SGB_SCRATCH sgb_residue *points = NULL;
    SGB_TRY(SGB_NEW(trial->context, &points, length * system->variables));
    SGB_SCOPED(sgb_poly) eliminant = sgb_poly_zero(&system->field);
    for (size_t power = 0; power < length; power++) {
        sgb_poly_set(&eliminant, power, coefficient_of(form->eliminant, power, &system->field));
    }
    SGB_SCRATCH sgb_residue *roots = NULL;
    sgb_claimed_points claimed = {points, .all = true};
    SGB_TRY(sgb_poly_roots(trial->context, &roots, &claimed.count, &eliminant));
    for (size_t i = 0; i < claimed.count; i++) {
        point_at(form, system, roots[i], points + i * system->variables);
    }
    sgb_findings_state(&trial->findings, "count=%zu", claimed.count);
    return sgb_verify_points(trial->context, trial->workload, &claimed, &trial->findings);
}

static sgb_verdict verdict_of(int64_t dimension)
{
    return dimension < 0   ? SGB_NO_SOLUTION
           : dimension > 0 ? SGB_INFINITELY_MANY
                           : SGB_FINITELY_MANY;
}

/* Over Q the answer is [-1], [1, ...] or [0, [1, BOXES]]. */
static sgb_status read_msolve_boxes(sgb_trial *trial, const char *answer)
{
    const sgb_system *system = &trial->workload->system;
    const long dimension = strtol(answer + 1, NULL, 10);
    const char *list = strchr(answer + 1, '[');
    SGB_TRY(sgb_verify_verdict(trial->context, trial->workload, verdict_of(dimension),
                               &trial->findings));
    if (dimension != 0) {
        return SGB_OK;
    }
    if (list == NULL || strncmp(list, "[1,", strlen("[1,")) != 0) {
        return sgb_fail(trial->context, SGB_BAD_INPUT, "no real points");
    }
    const sgb_claimed_boxes boxes = {
        list + strlen("[1,"), system->variables * (sgb_system_is_laurent(system) ? 2 : 1), true};
    return sgb_verify_boxes(trial->context, trial->workload, &boxes, &trial->findings);
}

static sgb_status read_msolve_solutions(sgb_trial *trial, sgb_text *output)
{
    /* But for its quotes and its final colon, the answer is JSON. */
    const char *open = strchr(output->data, '[');
    const char *close = strrchr(output->data, ']');
    if (open == NULL || close == NULL || close < open) {
        return sgb_fail(trial->context, SGB_BAD_INPUT, "no answer");
    }
    if (sgb_field_is_rational(&trial->workload->system.field)) {
        return read_msolve_boxes(trial, open);
    }
    for (char *quote = output->data; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    json_auto_t *root = NULL;
    SGB_TRY(sgb_json_parse(trial->context, &root, "stdout", open, (size_t)(close - open + 1)));
    const sgb_verdict verdict = verdict_of(json_integer_value(json_array_get(root, 0)));
    SGB_TRY(sgb_verify_verdict(trial->context, trial->workload, verdict, &trial->findings));
    if (verdict != SGB_FINITELY_MANY) {
        return SGB_OK;
    }
    parametrization form = {0};
    json_t *skipped = NULL;
    if (json_unpack(root, "[o[ooooo[o[ooo]]]]", &skipped, &skipped, &skipped, &skipped, &form.names,
                    &skipped, &skipped, &form.eliminant, &form.denominator,
                    &form.numerators) != 0) {
        return sgb_fail(trial->context, SGB_BAD_INPUT, "no parametrisation");
    }
    return verify_parametrization(trial, &form);
}

sgb_status sgb_msolve_read(sgb_trial *trial, sgb_text *output)
{
    return msolve_solves(trial) ? read_msolve_solutions(trial, output)
                                : sgb_read_listed_basis(trial, output, msolve_prints_basis(trial));
}

sgb_status sgb_singular_prepare(sgb_trial *trial)
{
    SGB_TRY(check_domain(trial, false));
    const sgb_system *system = &trial->workload->system;
    SGB_SCOPED(sgb_text) script = {.context = trial->context};
    sgb_text_printf(&script, "ring sgb_ring = %" PRIu64 ", (", system->field.prime);
    for (uint32_t i = 0; i < system->variables; i++) {
        sgb_text_printf(&script, "%s%s", i > 0 ? "," : "", system->names[i]);
    }
    sgb_text_put(&script, "), dp;\nshort = 0;\nideal sgb_ideal =");
    for (size_t i = 0; i < system->count; i++) {
        sgb_text_put(&script, i > 0 ? ",\n" : "\n");
        sgb_write_polynomial(&script, system, i);
    }
    /* Of std, slimgb and sba in Singular 4.3, std was the fastest on the paper's overdetermined
     * families, and sba on square ones. To simplify by 32 + 2 drops redundant monomials. */
    sgb_text_printf(&script,
                    ";\nideal sgb_leading = simplify(lead(%s(sgb_ideal)), 34);\n"
                    "print(newline + \"[\" + string(sgb_leading) + \"]\");\nquit;\n",
                    system->count > system->variables ? "std" : "sba");
    SGB_TRY(script.status);
    const sgb_path path = sgb_directory_file(&trial->launcher->directory, "system.sing");
    SGB_TRY(sgb_write_file(trial->context, path.text, script.data, script.length));

    const char *const words[] = {trial->program, "--quiet", "--no-rc", "--no-tty", path.text};
    for (size_t i = 0; i < SGB_COUNT_OF(words); i++) {
        sgb_command_add(&trial->command, "%s", words[i]);
    }
    trial->measurement.run.task = "basis";
    return SGB_OK;
}

sgb_status sgb_singular_read(sgb_trial *trial, sgb_text *output)
{
    /* After an error Singular carries on, and exits with 0. */
    const char *error = strstr(output->data, "   ? ");
    if (error != NULL) {
        return sgb_fail(trial->context, SGB_BAD_INPUT, "%.*s", (int)strcspn(error + 3, "\n"),
                        error + 3);
    }
    return sgb_read_listed_basis(trial, output, false);
}
