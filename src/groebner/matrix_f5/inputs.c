#include "groebner/matrix_f5/inputs.h"

#include "base/memory.h"

static sgb_status record_layer(sgb_context *context, sgb_inputs *inputs)
{
    const size_t degree = inputs->layers.degree;
    SGB_TRY(SGB_GROW(context, &inputs->layer_sizes, &inputs->size_capacity, degree + 1));
    inputs->layer_sizes[degree] = inputs->layers.monomials.count;
    return SGB_OK;
}

sgb_status sgb_inputs_init(sgb_context *context, sgb_inputs *inputs, const sgb_embedding *embedding)
{
    *inputs = (sgb_inputs){.embedding = embedding, .waiting = embedding->system->count};
    SGB_TRY(sgb_layers_init(context, &inputs->layers, &embedding->support));
    return record_layer(context, inputs);
}

void sgb_inputs_clear(sgb_inputs *inputs)
{
    for (size_t i = 0; i < inputs->class_count; i++) {
        sgb_free(inputs->classes[i].monomials);
        sgb_matrix_clear(&inputs->classes[i].tails);
    }
    sgb_free(inputs->classes);
    sgb_free(inputs->layer_sizes);
    sgb_layers_clear(&inputs->layers);
    *inputs = (sgb_inputs){0};
}

/* `numbers` gives each of the system's monomials its number in the layers, or SGB_ABSENT. */
static bool has_current_degree(const sgb_layers *layers, sgb_polynomial f, const uint32_t *numbers)
{
    uint32_t latest = 0;
    for (size_t j = 0; j < f.count; j++) {
        latest = SGB_MAX(latest, numbers[f.terms[j].monomial]);
    }
    return latest != SGB_ABSENT && (layers->degree == 1 || latest >= layers->first_new);
}

/* Lists the monomials of the chosen polynomials in decreasing order, and fills their matrix. */
static sgb_status tabulate(sgb_runtime *runtime, sgb_matrix *matrix, uint32_t *monomials,
                           const sgb_inputs *inputs, const size_t *chosen, size_t count,
                           const uint32_t *numbers)
{
    const sgb_system *system = inputs->embedding->system;
    const sgb_monomials *layer = &inputs->layers.monomials;
    SGB_SCRATCH uint32_t *column_of = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &column_of, layer->count));
    uint32_t width = 0;
    for (size_t i = 0; i < count; i++) {
        const sgb_polynomial f = sgb_system_at(system, chosen[i]);
        for (size_t j = 0; j < f.count; j++) {
            const uint32_t number = numbers[f.terms[j].monomial];
            if (column_of[number] == 0) {
                column_of[number] = 1;
                monomials[width++] = number;
            }
        }
    }
    SGB_TRY(sgb_order_sort(runtime->context, &inputs->embedding->order, layer, monomials, width));
    for (uint32_t column = 0; column < width; column++) {
        column_of[monomials[column]] = column;
    }
    SGB_TRY(sgb_matrix_init(runtime, matrix, count, width));
    for (size_t i = 0; i < count; i++) {
        const sgb_polynomial f = sgb_system_at(system, chosen[i]);
        for (size_t j = 0; j < f.count; j++) {
            sgb_matrix_set(matrix, i, column_of[numbers[f.terms[j].monomial]],
                           f.terms[j].coefficient);
        }
    }
    return SGB_OK;
}

static sgb_status add_class(sgb_runtime *runtime, sgb_inputs *inputs, const size_t *chosen,
                            size_t count, const uint32_t *numbers)
{
    sgb_context *context = runtime->context;
    SGB_SCRATCH uint32_t *monomials = NULL;
    SGB_SCOPED(sgb_matrix) matrix = {0};
    SGB_SCOPED(sgb_echelon) echelon = {0};
    SGB_TRY(SGB_NEW(context, &monomials, inputs->embedding->system->monomials.count));
    SGB_TRY(tabulate(runtime, &matrix, monomials, inputs, chosen, count, numbers));
    sgb_enter_phase(context, SGB_PHASE_ECHELON);
    SGB_TRY(sgb_echelonize(runtime, &echelon, matrix, SGB_ECHELON_IMAGE));
    sgb_enter_phase(context, SGB_PHASE_BUILD);

    SGB_TRY(SGB_GROW(context, &inputs->classes, &inputs->class_capacity, inputs->class_count + 1));
    sgb_input_class *kind = &inputs->classes[inputs->class_count++];
    *kind = (sgb_input_class){.degree = inputs->layers.degree, .dependent = count - echelon.rank};
    if (kind != inputs->classes) {
        kind->first_index = kind[-1].first_index + (uint32_t)kind[-1].tails.rows;
    }
    sgb_matrix_move(&kind->tails, &echelon.image);
    SGB_TRY(SGB_NEW(context, &kind->monomials, matrix.columns));
    for (size_t r = 0; r < echelon.rank; r++) {
        kind->monomials[r] = monomials[echelon.pivot_columns[r]];
    }
    for (size_t s = 0; s < echelon.nullity; s++) {
        kind->monomials[echelon.rank + s] = monomials[echelon.free_columns[s]];
    }
    inputs->waiting -= count;
    return SGB_OK;
}

sgb_status sgb_inputs_advance(sgb_runtime *runtime, sgb_inputs *inputs)
{
    sgb_context *context = runtime->context;
    const sgb_system *system = inputs->embedding->system;
    SGB_TRY(sgb_layers_advance(context, &inputs->layers));
    SGB_TRY(record_layer(context, inputs));
    if (inputs->waiting == 0) {
        return SGB_OK;
    }

    SGB_SCRATCH uint32_t *numbers = NULL;
    SGB_SCRATCH size_t *chosen = NULL;
    SGB_TRY(SGB_NEW(context, &numbers, system->monomials.count));
    SGB_TRY(SGB_NEW(context, &chosen, inputs->waiting));
    for (uint32_t i = 0; i < system->monomials.count; i++) {
        numbers[i] =
            sgb_monomials_find(&inputs->layers.monomials, sgb_monomials_at(&system->monomials, i));
    }
    size_t count = 0;
    for (size_t i = 0; i < system->count; i++) {
        if (has_current_degree(&inputs->layers, sgb_system_at(system, i), numbers)) {
            chosen[count++] = i;
        }
    }
    return count > 0 ? add_class(runtime, inputs, chosen, count, numbers) : SGB_OK;
}
