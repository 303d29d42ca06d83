#include "quotient/quotient.h"

void sgb_quotient_clear(sgb_quotient *quotient)
{
    if (quotient->release != NULL) {
        quotient->release(quotient->state);
    }
    sgb_matrix_clear(&quotient->coordinates);
    *quotient = (sgb_quotient){0};
}
