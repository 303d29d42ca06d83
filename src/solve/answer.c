#include "solve/answer.h"

#include <math.h>

#include "base/memory.h"

/* JSON readers hold larger integers inexactly. */
static const double degree_limit = 0x1p53;

double sgb_answer_degree(const sgb_answer *answer)
{
    return answer->has_degree ? (double)answer->degree : INFINITY;
}

void sgb_answer_set_degree(sgb_answer *answer, double degree)
{
    answer->has_degree = degree < degree_limit;
    answer->degree = answer->has_degree ? (size_t)degree : 0;
}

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
