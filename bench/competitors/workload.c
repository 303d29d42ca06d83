#include "bench/competitors/workload.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "bench/generate/generate.h"
#include "bench/output.h"
#include "system/rational.h"
#include "system/read.h"
#include "system/write.h"

enum {
    MAX_PARAMETERS = 64
};

static sgb_status parse_family(sgb_context *context, const char *system,
                               sgb_generate_options *options, uint32_t parameters[MAX_PARAMETERS])
{
    const size_t length = strcspn(system, "/");
    const sgb_family *family = NULL;
    for (size_t i = 0; (family = sgb_family_at(i)) != NULL; i++) {
        if (strlen(family->name) == length && strncmp(family->name, system, length) == 0) {
            break;
        }
    }
    if (family == NULL) {
        return sgb_fail(context, SGB_BAD_INPUT, "unknown family \"%.*s\"", (int)length, system);
    }
    options->family = family->name;
    options->parameters = parameters;
    for (const char *at = system + length; *at != '\0' || options->parameter_count == 0;) {
        char *end = NULL;
        const bool numeric = at[0] == '/' && isdigit((unsigned char)at[1]);
        const unsigned long long value = numeric ? strtoull(at + 1, &end, 10) : 0;
        if (!numeric || value > UINT32_MAX || options->parameter_count == MAX_PARAMETERS) {
            return sgb_fail(context, SGB_BAD_INPUT, "%s takes the whole numbers %s", family->name,
                            family->parameters);
        }
        parameters[options->parameter_count++] = (uint32_t)value;
        at = end;
    }
    return SGB_OK;
}

sgb_status sgb_check_family(sgb_context *context, const char *system)
{
    uint32_t parameters[MAX_PARAMETERS];
    return parse_family(context, system, &(sgb_generate_options){0}, parameters);
}

static sgb_status generate(sgb_context *context, sgb_workload *workload)
{
    const sgb_instance *instance = workload->instance;
    uint32_t parameters[MAX_PARAMETERS];
    sgb_generate_options options = {.seed = instance->seed, .field = instance->field};
    SGB_TRY(parse_family(context, instance->system, &options, parameters));
    const sgb_status status =
        sgb_generate(context, &workload->system, &workload->planted, &options);
    return status == SGB_OK
               ? SGB_OK
               : sgb_fail(context, status, "%s: %s", instance->system, context->message);
}

/* Peers read fewer forms than we do, and one of them is an interpreter. So nothing of a user's
 * text reaches them: the system is written anew, in variables named x1, x2, ... */
static sgb_status read_anonymously(sgb_context *context, sgb_workload *workload)
{
    const sgb_instance *instance = workload->instance;
    sgb_system *system = &workload->system;
    if (instance->dataset == NULL) {
        SGB_TRY(sgb_system_read_file(context, system, instance->file));
    } else {
        SGB_TRY(sgb_system_read_text(context, system, instance->file,
                                     (const char *)instance->dataset->bytes,
                                     instance->dataset->length));
    }
    SGB_SCOPED(sgb_system) plain = {0};
    SGB_TRY(sgb_system_init(context, &plain, &system->field, system->variables, NULL));
    char **names = system->names;
    system->names = plain.names;
    plain.names = names;
    return SGB_OK;
}

/* Initialises a system in the n variables of `laurent`, followed by their inverses. */
static sgb_status declare_inverses(sgb_context *context, sgb_system *system,
                                   const sgb_system *laurent)
{
    const uint32_t n = laurent->variables;
    SGB_SCRATCH char(*spelled)[64] = NULL;
    SGB_SCRATCH const char **names = NULL;
    SGB_TRY(SGB_NEW(context, &spelled, n));
    SGB_TRY(SGB_NEW(context, &names, 2 * (size_t)n));
    for (uint32_t i = 0; i < n; i++) {
        snprintf(spelled[i], sizeof *spelled, "inv_%s", laurent->names[i]);
        names[i] = laurent->names[i];
        names[n + i] = spelled[i];
    }
    return sgb_system_init(context, system, &laurent->field, 2 * n, names);
}

/* This keeps the degrees low, which clearing the denominators would not. */
static sgb_status add_inverses(sgb_context *context, sgb_system *system, const sgb_system *laurent)
{
    const uint32_t n = laurent->variables;
    SGB_TRY(declare_inverses(context, system, laurent));
    SGB_SCRATCH sgb_factor *factors = NULL;
    SGB_TRY(SGB_NEW(context, &factors, n));
    for (size_t i = 0; i < laurent->count; i++) {
        const sgb_polynomial f = sgb_system_at(laurent, i);
        for (const sgb_term *term = f.terms; term < f.terms + f.count; term++) {
            const sgb_monomial monomial = sgb_monomials_at(&laurent->monomials, term->monomial);
            size_t count = 0;
            for (size_t k = 0; k < 2 * monomial.count; k++) {
                const bool inverse = k >= monomial.count;
                const sgb_factor factor = monomial.factors[inverse ? k - monomial.count : k];
                if ((factor.exponent < 0) == inverse) {
                    factors[count++] =
                        (sgb_factor){factor.variable + inverse * n, abs(factor.exponent)};
                }
            }
            sgb_term own = *term;
            SGB_TRY(sgb_monomials_insert(context, &system->monomials,
                                         (sgb_monomial){factors, count}, &own.monomial));
            SGB_TRY(sgb_system_push_like(context, system, laurent, own));
        }
        SGB_TRY(sgb_system_end_polynomial(context, system));
    }
    for (uint32_t i = 0; i < n; i++) {
        const sgb_factor product[] = {{i, 1}, {n + i, 1}};
        SGB_TRY(sgb_system_add_sign(context, system, (sgb_monomial){product, 2}, 1));
        SGB_TRY(sgb_system_add_sign(context, system, (sgb_monomial){0}, -1));
        SGB_TRY(sgb_system_end_polynomial(context, system));
    }
    return SGB_OK;
}

static sgb_status write_system(sgb_context *context, const sgb_system *system, const sgb_path *file)
{
    SGB_SCOPED(sgb_text) text = {.context = context};
    sgb_write_system(&text, system);
    SGB_TRY(text.status);
    return sgb_write_file(context, file->text, text.data, text.length);
}

sgb_status sgb_workload_init(sgb_context *context, sgb_workload *workload,
                             const sgb_instance *instance, const sgb_launcher *launcher)
{
    *workload =
        (sgb_workload){instance, .file = sgb_directory_file(&launcher->directory, "system.ms")};
    if (instance->file != NULL) {
        SGB_TRY(read_anonymously(context, workload));
    } else {
        SGB_TRY(generate(context, workload));
    }
    workload->peer_file = workload->file;
    if (sgb_system_is_laurent(&workload->system)) {
        workload->peer_file = sgb_directory_file(&launcher->directory, "inverses.ms");
        SGB_SCOPED(sgb_system) with_inverses = {0};
        SGB_TRY(add_inverses(context, &with_inverses, &workload->system));
        SGB_TRY(write_system(context, &with_inverses, &workload->peer_file));
    }
    return write_system(context, &workload->system, &workload->file);
}

void sgb_workload_clear(sgb_workload *workload)
{
    sgb_system_clear(&workload->system);
    sgb_free(workload->planted);
    *workload = (sgb_workload){0};
}
