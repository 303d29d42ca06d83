#include "solve/answer.h"

#include "base/memory.h"

void sgb_answer_clear(sgb_answer *answer)
{
    sgb_free(answer->count);
    sgb_free(answer->points);
    sgb_monomials_clear(&answer->monomials);
    sgb_free(answer->monomial_values);
    sgb_free(answer->family_dimensions);
    sgb_free(answer->parametrization.form);
    sgb_free(answer->parametrization.eliminant);
    sgb_free(answer->parametrization.coordinates);
    *answer = (sgb_answer){0};
}
