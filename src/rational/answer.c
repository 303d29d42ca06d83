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

void sgb_real_points_clear(sgb_real_points *points)
{
    for (size_t i = 0; points->boxes != NULL && i < points->listed * points->variables; i++) {
        fmpq_clear(&points->boxes[i].lower);
        fmpq_clear(&points->boxes[i].upper);
    }
    sgb_free(points->boxes);
    *points = (sgb_real_points){0};
}

void sgb_rational_answer_clear(sgb_rational_answer *answer)
{
    sgb_rational_parametrization_clear(&answer->parametrization);
    sgb_real_points_clear(&answer->real);
    *answer = (sgb_rational_answer){0};
}
