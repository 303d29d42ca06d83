#include "api/settings.h"

#include <string.h>

#include "api/values.h"
#include "base/memory.h"
#include "system/read.h"

/* One call of sgb_settings_set. */
typedef struct assignment {
    sgb_context *context;
    const char *name, *value;
} assignment;

void sgb_settings_init(sgb_settings *settings)
{
    *settings = (sgb_settings){.options.max_solutions = SGB_DEFAULT_MAX_SOLUTIONS};
}

void sgb_settings_clear(sgb_settings *settings)
{
    sgb_free(settings->support);
    sgb_free(settings->order);
    sgb_free(settings->eliminate);
    sgb_free(settings->saturate);
    *settings = (sgb_settings){0};
}

static sgb_status choose(assignment a, const char *const *choices, size_t count, size_t *index)
{
    return sgb_value_choice(a.context, a.name, a.value, choices, count, index);
}

static sgb_status set_switch(assignment a, bool *target)
{
    static const char *const names[] = {"false", "true"};
    size_t index = 0;
    SGB_TRY(choose(a, names, SGB_COUNT_OF(names), &index));
    *target = index == 1;
    return SGB_OK;
}

static sgb_status set_count(assignment a, uint32_t most, uint32_t *target)
{
    uint64_t number = 0;
    SGB_TRY(sgb_value_integer(a.context, a.name, a.value, 1, most, &number));
    *target = (uint32_t)number;
    return SGB_OK;
}

static sgb_status set_string(assignment a, char **copy, const char **view)
{
    char *string = NULL;
    const size_t size = strlen(a.value) + 1;
    SGB_TRY(SGB_NEW(a.context, &string, size));
    sgb_free(*copy);
    *view = *copy = memcpy(string, a.value, size);
    return SGB_OK;
}

static sgb_status set_algorithm(assignment a, sgb_settings *settings)
{
    const char *names[SGB_ALGORITHM_COUNT];
    for (size_t i = 0; i < SGB_ALGORITHM_COUNT; i++) {
        names[i] = sgb_algorithm_name((sgb_algorithm)i);
    }
    size_t index = 0;
    SGB_TRY(choose(a, names, SGB_COUNT_OF(names), &index));
    settings->options.algorithm = (sgb_algorithm)index;
    return SGB_OK;
}

static sgb_status set_support(assignment a, sgb_settings *settings)
{
    sgb_embedding_options *embedding = &settings->options.embedding;
    SGB_TRY(set_string(a, &settings->support, &embedding->support_file));
    embedding->simplex = strcmp(a.value, "simplex") == 0;
    embedding->support_file = embedding->simplex ? NULL : embedding->support_file;
    return SGB_OK;
}

/* It is read once the variables are known. */
static sgb_status set_order(assignment a, sgb_settings *settings)
{
    return set_string(a, &settings->order, &(const char *){NULL});
}

static sgb_status set_eliminate(assignment a, sgb_settings *settings)
{
    return set_string(a, &settings->eliminate, &settings->ideal.eliminate);
}

static sgb_status set_saturate(assignment a, sgb_settings *settings)
{
    return set_string(a, &settings->saturate, &settings->ideal.saturate);
}

static sgb_status set_prime(assignment a, sgb_settings *settings)
{
    sgb_field field = {0};
    if (a.value[0] != '\0') {
        SGB_TRY(sgb_field_read_text(a.context, &field, a.name, a.value));
        if (sgb_field_is_rational(&field)) {
            return sgb_fail(a.context, SGB_BAD_INPUT,
                            "%s: 0 is not a prime; leave it out to work over Q", a.name);
        }
    }
    settings->field = field;
    return SGB_OK;
}

static sgb_status set_exact(assignment a, sgb_settings *settings)
{
    return set_switch(a, &settings->options.exact);
}

static sgb_status set_no_shortcut(assignment a, sgb_settings *settings)
{
    return set_switch(a, &settings->options.no_shortcut);
}

static sgb_status set_witness(assignment a, sgb_settings *settings)
{
    bool wanted = false;
    SGB_TRY(set_switch(a, &wanted));
    settings->options.skip_witness = !wanted;
    return SGB_OK;
}

static sgb_status set_torus(assignment a, sgb_settings *settings)
{
    return set_switch(a, &settings->options.embedding.torus);
}

static sgb_status set_parametrize(assignment a, sgb_settings *settings)
{
    return set_switch(a, &settings->options.parametrize);
}

static sgb_status set_complex(assignment a, sgb_settings *settings)
{
    return set_switch(a, &settings->complex_points);
}

static sgb_status set_multiplicities(assignment a, sgb_settings *settings)
{
    return set_switch(a, &settings->multiplicities);
}

static sgb_status set_max_degree(assignment a, sgb_settings *settings)
{
    return set_count(a, INT32_MAX, &settings->options.max_degree);
}

static sgb_status set_max_solutions(assignment a, sgb_settings *settings)
{
    uint64_t number = 0;
    SGB_TRY(sgb_value_integer(a.context, a.name, a.value, 0, PTRDIFF_MAX, &number));
    settings->options.max_solutions = number;
    return SGB_OK;
}

static sgb_status set_precision(assignment a, sgb_settings *settings)
{
    return set_count(a, SGB_MAX_PRECISION, &settings->options.precision);
}

static sgb_status set_format(assignment a, sgb_settings *settings)
{
    static const char *const names[] = {
        [SGB_OUTPUT_TEXT] = "text", [SGB_OUTPUT_JSON] = "json", [SGB_OUTPUT_MSOLVE] = "msolve"};
    size_t index = 0;
    SGB_TRY(choose(a, names, SGB_COUNT_OF(names), &index));
    settings->format = (sgb_output_format)index;
    return SGB_OK;
}

static sgb_status set_threads(assignment a, sgb_settings *settings)
{
    return set_count(a, SGB_MAX_THREADS, &settings->runtime.threads);
}

static sgb_status set_isa(assignment a, sgb_settings *settings)
{
    const char *names[SGB_ISA_COUNT];
    for (size_t i = 0; i < SGB_ISA_COUNT; i++) {
        names[i] = sgb_isa_name((sgb_isa)i);
    }
    size_t index = 0;
    SGB_TRY(choose(a, names, SGB_COUNT_OF(names), &index));
    if (!sgb_isa_is_available((sgb_isa)index)) {
        return sgb_fail(a.context, SGB_BAD_INPUT, "%s: this processor does not run %s", a.name,
                        a.value);
    }
    settings->runtime.isa = (sgb_isa)index;
    return SGB_OK;
}

static sgb_status set_placement(assignment a, sgb_settings *settings)
{
    const char *names[SGB_PLACEMENT_NONE + 1];
    for (size_t i = 0; i < SGB_COUNT_OF(names); i++) {
        names[i] = sgb_placement_name((sgb_placement)i);
    }
    size_t index = 0;
    SGB_TRY(choose(a, names, SGB_COUNT_OF(names), &index));
    settings->runtime.placement = (sgb_placement)index;
    return SGB_OK;
}

static sgb_status set_trace(assignment a, sgb_settings *settings)
{
    return set_switch(a, &settings->runtime.trace);
}

static sgb_status set_timeout(assignment a, sgb_settings *settings)
{
    double seconds = 0;
    SGB_TRY(sgb_value_real(a.context, a.name, a.value, false, &seconds));
    settings->timeout = seconds;
    return SGB_OK;
}

static sgb_status set_max_memory(assignment a, sgb_settings *settings)
{
    return sgb_value_size(a.context, a.name, a.value, &settings->max_memory);
}

sgb_status sgb_settings_set(sgb_context *context, sgb_settings *settings, const char *name,
                            const char *value)
{
    static const struct {
        const char *name;
        sgb_status (*set)(assignment a, sgb_settings *settings);
    } setters[] = {
        {"algorithm", set_algorithm},
        {"support", set_support},
        {"order", set_order},
        {"torus", set_torus},
        {"max-degree", set_max_degree},
        {"max-solutions", set_max_solutions},
        {"format", set_format},
        {"parametrize", set_parametrize},
        {"threads", set_threads},
        {"isa", set_isa},
        {"placement", set_placement},
        {"trace", set_trace},
        {"timeout", set_timeout},
        {"max-memory", set_max_memory},
        {"eliminate", set_eliminate},
        {"saturate", set_saturate},
        {"exact", set_exact},
        {"no-shortcut", set_no_shortcut},
        {"prime", set_prime},
        {"witness", set_witness},
        {"precision", set_precision},
        {"complex", set_complex},
        {"multiplicities", set_multiplicities},
    };
    for (size_t i = 0; i < SGB_COUNT_OF(setters); i++) {
        if (strcmp(name, setters[i].name) == 0) {
            return setters[i].set((assignment){context, name, value}, settings);
        }
    }
    return sgb_fail(context, SGB_BAD_INPUT, "there is no option '%s'", name);
}

void sgb_settings_apply_limits(const sgb_settings *settings, sgb_context *context, double spent)
{
    context->deadline = settings->timeout > 0 ? sgb_clock() + (settings->timeout - spent) : 0;
    context->memory_limit = settings->max_memory;
    if (settings->max_memory == 0) {
        /* What the job holds already is no longer counted as free. */
        const size_t used = atomic_load(&context->memory_used);
        const size_t available = sgb_available_memory();
        context->memory_limit = used + SGB_MIN(available, SIZE_MAX - used);
    }
}
