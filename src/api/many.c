#include "api/many.h"

#include <stdio.h>
#include <string.h>

#include "api/solving.h"
#include "base/memory.h"
#include "rational/lifting/primes.h"
#include "system/rational.h"
#include "system/read.h"
#include "system/seed.h"

enum {
    /* A routine is learnt from one system and tried on the next. If so many in a row differ, the
     * last one's routine is as good as any. */
    MOST_TEACHERS = 4
};

/* The whole solver takes at least about a millisecond. */
static const double AFRESH_WORK = 3e7;

typedef struct batch {
    sgb_result *whole;
    const sgb_statement *statement;
    const sgb_coefficients *coefficients;
    sgb_options options;
    const sgb_ideal_options *ideal;
    sgb_routine routine;
    atomic_uint_least64_t multiply_adds;
} batch;

static void batch_clear(batch *self)
{
    sgb_routine_clear(&self->routine);
}

/* Makes a constant polynomial of a coefficient, unless that is zero. */
static sgb_status read_constant(sgb_context *context, sgb_system *constants,
                                const sgb_coefficients *coefficients, size_t place)
{
    const sgb_field *field = &constants->field;
    const size_t term = place % coefficients->terms + 1;
    if (coefficients->texts != NULL) {
        const char *text = coefficients->texts[place] != NULL ? coefficients->texts[place] : "";
        char source[40];
        snprintf(source, sizeof source, "coefficient %zu", term);
        return sgb_polynomial_read_text(context, constants, source, text, strlen(text));
    }
    const int64_t integer = coefficients->integers[place];
    if (sgb_field_is_rational(field)) {
        SGB_SCOPED(fmpq) value = {0, 1};
        fmpq_set_si(&value, integer, 1);
        SGB_TRY(sgb_system_add_rational(context, constants, (sgb_monomial){0}, &value));
    } else if (!sgb_field_is_extension(field)) {
        SGB_TRY(sgb_system_add_term(context, constants, (sgb_monomial){0},
                                    sgb_field_of_signed(field, integer)));
    } else if ((uint64_t)integer < field->size) {
        SGB_TRY(sgb_system_add_term(context, constants, (sgb_monomial){0}, (sgb_residue)integer));
    } else {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "coefficient %zu has bits that no element of %s has", term,
                        sgb_name_field(field).text);
    }
    return sgb_system_end_polynomial(context, constants);
}

/* Adds a term of the pattern times a constant term of another system. */
static sgb_status add_product(sgb_context *context, sgb_system *system, const sgb_system *pattern,
                              sgb_term term, const sgb_system *constants)
{
    const sgb_monomial monomial = sgb_monomials_at(&pattern->monomials, term.monomial);
    const sgb_term constant = constants->terms[constants->term_count - 1];
    if (!sgb_field_is_rational(&system->field)) {
        return sgb_system_add_term(
            context, system, monomial,
            sgb_field_multiply(&system->field, term.coefficient, constant.coefficient));
    }
    SGB_SCOPED(fmpq) value = {0, 1};
    fmpq_mul(&value, sgb_rational_of(pattern, term), sgb_rational_of(constants, constant));
    return sgb_system_add_rational(context, system, monomial, &value);
}

/* Initialises one of the systems. Those that have all the terms number their monomials alike. */
static sgb_status build_system(sgb_context *context, sgb_system *system, const batch *self,
                               size_t index)
{
    const sgb_system *pattern = &self->statement->system;
    SGB_SCOPED(sgb_system) constants = {.field = pattern->field}; /* it has no variable */
    SGB_TRY(sgb_system_init_like(context, system, pattern));
    for (size_t i = 0, k = 0; i < pattern->count; i++) {
        for (; k < pattern->ends[i]; k++) {
            const size_t known = constants.count;
            SGB_TRY(read_constant(context, &constants, self->coefficients,
                                  index * pattern->term_count + k));
            if (constants.count > known) {
                SGB_TRY(add_product(context, system, pattern, pattern->terms[k], &constants));
            }
        }
        SGB_TRY(sgb_system_end_polynomial(context, system));
    }
    return SGB_OK;
}

static bool has_all_terms(const batch *self, const sgb_system *system)
{
    return system->term_count == self->statement->system.term_count;
}

static sgb_status solve_one(const batch *self, sgb_runtime *runtime, sgb_result *result,
                            size_t index)
{
    SGB_SCOPED(sgb_system) system = {0};
    SGB_TRY(build_system(runtime->context, &system, self, index));
    const sgb_statement statement = {system, self->statement->conditions, self->statement->shown};
    *result = sgb_result_like(self->whole, SGB_RESULT_ANSWER);
    SGB_TRY(sgb_answer_question(runtime, result, &statement, self->options, self->ideal,
                                has_all_terms(self, &system) ? &self->routine : NULL));
    return sgb_result_narrow_points(runtime->context, result);
}

/* An sgb_subtask. Whatever is wrong with one system is its own fate. */
static sgb_status settle_fate(void *state, sgb_runtime *runtime, size_t index)
{
    batch *self = state;
    sgb_context *context = runtime->context;
    sgb_fate *fate = &self->whole->fates[index];
    sgb_fate_clear(fate);
    fate->status = solve_one(self, runtime, &fate->result, index);
    if (fate->status == SGB_OK) {
        return SGB_OK;
    }
    if (fate->status == SGB_TIMED_OUT || fate->status == SGB_CANCELLED || context->memory_refused) {
        return fate->status;
    }
    sgb_result_clear(&fate->result);
    fate->message = (sgb_text){.context = context};
    sgb_text_put(&fate->message, context->message);
    return fate->message.status;
}

static sgb_status settle_and_count(void *state, sgb_runtime *runtime, size_t index)
{
    SGB_TRY(settle_fate(state, runtime, index));
    atomic_fetch_add(&((batch *)state)->multiply_adds, atomic_load(&runtime->multiply_adds));
    return SGB_OK;
}

/* Initialises the next system that has all the terms, over the runtime's field. It is left empty if
 * there is none. */
static sgb_status find_example(sgb_runtime *runtime, sgb_system *example, const batch *self,
                               size_t *index)
{
    sgb_context *context = runtime->context;
    while (*index < self->coefficients->systems) {
        SGB_SCOPED(sgb_system) system = {0};
        const sgb_status status = build_system(context, &system, self, (*index)++);
        if (status != SGB_OK && status != SGB_BAD_INPUT && status != SGB_LIMIT) {
            return status;
        }
        bool is_found = status == SGB_OK && has_all_terms(self, &system);
        if (is_found && sgb_field_is_rational(&system.field)) {
            SGB_TRY(sgb_system_image(context, example, &system, &runtime->field, &is_found));
        } else if (is_found) {
            *example = system;
            system = (sgb_system){0};
        }
        if (is_found) {
            return SGB_OK;
        }
        SGB_TRY(sgb_poll(context));
    }
    return SGB_OK;
}

static sgb_status learn_routine(sgb_runtime *runtime, batch *self)
{
    const sgb_system *pattern = &self->statement->system;
    if (sgb_field_is_rational(&pattern->field)) {
        uint32_t prime = 0;
        SGB_TRY(sgb_next_prime(runtime->context, &(sgb_primes){.seed = sgb_system_seed(pattern, 0)},
                               &prime));
        sgb_field_init(&runtime->field, prime, 0, runtime->field.isa);
    }
    size_t index = 0;
    for (int teachers = 0; teachers < MOST_TEACHERS; teachers++) {
        SGB_SCOPED(sgb_system) example = {0};
        SGB_SCOPED(sgb_answer) answer = {0};
        bool fits = false;
        SGB_TRY(find_example(runtime, &example, self, &index));
        if (example.count == 0) {
            break;
        }
        SGB_TRY(sgb_routine_solve(runtime, &answer, &fits, &self->routine, &example));
        if (fits && answer.degree == self->routine.degree) {
            break;
        }
        SGB_TRY(sgb_routine_learn(runtime, &self->routine, &example, &self->options));
    }
    return SGB_OK;
}

/* The results stay in the subjobs' memory, so the systems that did not fit their share have only
 * the rest of the budget. */
static sgb_status retry_with_whole_budget(sgb_runtime *runtime, batch *self)
{
    const sgb_result *result = self->whole;
    sgb_context *context = runtime->context;
    context->memory_limit -=
        SGB_MIN(sgb_subjobs_memory(&result->subjobs), sgb_budget_left(context));
    for (size_t i = 0; i < result->fate_count && result->subjobs.count > 1; i++) {
        if (result->fates[i].status == SGB_OUT_OF_MEMORY) {
            SGB_TRY(settle_fate(self, runtime, i));
        }
    }
    return SGB_OK;
}

sgb_status sgb_solve_many(sgb_runtime *runtime, sgb_result *result, const sgb_statement *statement,
                          const sgb_coefficients *coefficients, sgb_options options,
                          const sgb_ideal_options *ideal)
{
    sgb_context *context = runtime->context;
    if (statement->conditions.inverses > 0 || sgb_ideal_is_derived(ideal) ||
        result->format == SGB_OUTPUT_MSOLVE) {
        return sgb_fail(context, SGB_BAD_INPUT,
                        "many systems at once can have no '!=', saturation, elimination or sum as "
                        "a denominator, and not msolve's format");
    }
    if (coefficients->terms != statement->system.term_count) {
        return sgb_fail(
            context, SGB_BAD_INPUT,
            "the system has %zu distinct terms, but each of the many has %zu coefficients",
            statement->system.term_count, coefficients->terms);
    }
    SGB_TRY(sgb_check_question(context, result, ideal));
    options.embedding.torus |= sgb_system_is_laurent(&statement->system);
    SGB_SCOPED(batch) self = {result, statement, coefficients, options, .ideal = ideal};
    SGB_TRY(SGB_NEW(context, &result->fates, coefficients->systems));
    result->fate_count = coefficients->systems;
    if (result->fate_count > 1) {
        SGB_TRY(learn_routine(runtime, &self));
    }
    const sgb_method *method = sgb_chosen_method(&self.routine.methods);
    sgb_note(context, "the systems %s",
             method->algorithm != SGB_AUTO ? "replay one run" : "are solved afresh");
    sgb_enter_phase(context, SGB_PHASE_REDUCE);
    result->subjobs.runtime = runtime;
    SGB_TRY(sgb_subjobs_open(&result->subjobs,
                             (uint32_t)SGB_MAX(SGB_MIN(result->fate_count, runtime->threads), 1)));
    const double work = method->algorithm != SGB_AUTO ? method->work : AFRESH_WORK;
    SGB_TRY(sgb_subjobs_run(&result->subjobs, result->fate_count, work, settle_and_count, &self));
    atomic_fetch_add(&runtime->multiply_adds, atomic_load(&self.multiply_adds));
    return retry_with_whole_budget(runtime, &self);
}
