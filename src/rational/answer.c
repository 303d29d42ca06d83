#include "rational/answer.h"

#include "base/memory.h"

void sgb_rational_parametrization_clear(sgb_rational_parametrization *parametrization)
{
    for (uint32_t v = 0; parametrization->numerators != NULL && v < parametrization->variables;
         v++) {
        fmpq_poly_clear(&parametrization->numerators[v]);
    }
    fmpz_poly_clear(&parametrization->eliminant);
    sgb_digits_clear(&parametrization->digits);
    sgb_free(parametrization->numerators);
    sgb_free(parametrization->form);
    *parametrization = (sgb_rational_parametrization){0};
}

sgb_status sgb_root_layers_add(sgb_context *context, sgb_root_layers *layers,
                               const fmpz_poly_struct *divisor, size_t multiplicity)
{
    for (size_t i = 0; i < layers->count; i++) {
        struct sgb_root_layer *layer = &layers->at[i];
        if (layer->multiplicity == multiplicity) {
            fmpz_poly_mul(&layer->divisor, &layer->divisor, divisor);
            return SGB_OK;
        }
    }
    SGB_TRY(SGB_GROW(context, &layers->at, &layers->capacity, layers->count + 1));
    layers->at[layers->count] = (struct sgb_root_layer){.multiplicity = multiplicity};
    fmpz_poly_set(&layers->at[layers->count++].divisor, divisor);
    return SGB_OK;
}

void sgb_rational_answer_clear(sgb_rational_answer *answer)
{
    sgb_answer_clear(&answer->summary);
    sgb_rational_parametrization_clear(&answer->parametrization);
    for (size_t i = 0; i < answer->layers.count; i++) {
        fmpz_poly_clear(&answer->layers.at[i].divisor);
    }
    sgb_free(answer->layers.at);
    sgb_boxes_clear(&answer->real);
    sgb_boxes_clear(&answer->complex_points);
    *answer = (sgb_rational_answer){0};
}
