#include "base/residue.h"

#include <flint/ulong_extras.h>

sgb_residue sgb_residue_power(sgb_residue base, int64_t exponent, uint32_t prime)
{
    return exponent == 1 || base == 1 ? base : (sgb_residue)n_powmod2(base, exponent, prime);
}
