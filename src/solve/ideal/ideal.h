/* Elimination, saturation and normal forms, all in the polynomial ring. */
#ifndef SGB_SOLVE_IDEAL_IDEAL_H
#define SGB_SOLVE_IDEAL_IDEAL_H

#include "solve/basis/basis.h"

/* Which ideal is meant: (I : saturate^infinity), without the variables to eliminate. A member that
 * is NULL or empty asks for nothing. */
typedef struct sgb_ideal_options {
    const char *eliminate; /* names, separated by commas */
    const char *saturate;  /* a polynomial */
} sgb_ideal_options;

/* Whether the options ask for another ideal than the system's. */
bool sgb_ideal_is_derived(const sgb_ideal_options *ideal);

/* What those options say. */
typedef struct sgb_derivation {
    bool *eliminated;   /* for each variable */
    uint32_t remaining; /* the variables that are not; one at least */
    bool saturates;
    sgb_system divisor; /* without a polynomial if that is zero */
    bool in_torus;      /* the divisor is the product of the variables instead */
} sgb_derivation;

sgb_status sgb_derivation_read(sgb_context *context, sgb_derivation *derivation,
                               const sgb_system *system, const sgb_ideal_options *ideal);
void sgb_derivation_clear(sgb_derivation *derivation);

/* Refuses a system or options that have no meaning in the polynomial ring. */
sgb_status sgb_require_polynomial_ring(sgb_context *context, const sgb_system *system,
                                       const sgb_options *options);

/* The complete reduced basis of that ideal in the polynomial ring. It lies in the variables that
 * remain, and so does the ordering of the options. */
sgb_status sgb_compute_ideal_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                                   const sgb_options *options, const sgb_derivation *derivation);

/* The same over any field, with another way to each basis on the way than sgb_compute_basis. */
typedef sgb_status sgb_basis_finder(sgb_runtime *runtime, sgb_basis *basis,
                                    const sgb_system *system, const sgb_options *options);
sgb_status sgb_derive_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                            const sgb_options *options, const sgb_derivation *derivation,
                            sgb_basis_finder *find);

/* Appends one polynomial without negative exponents to a system, unless it is zero. Messages call
 * the text `source`. */
sgb_status sgb_append_ordinary(sgb_context *context, sgb_system *system, const char *source,
                               const char *text);

#endif
