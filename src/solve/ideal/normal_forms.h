/* Normal forms modulo an ideal. */
#ifndef SGB_SOLVE_IDEAL_NORMAL_FORMS_H
#define SGB_SOLVE_IDEAL_NORMAL_FORMS_H

#include "solve/ideal/ideal.h"

typedef struct sgb_normal_forms {
    size_t count;
    bool *is_zero;      /* for each polynomial: it is a member of the ideal */
    sgb_system nonzero; /* the normal forms of the others, in turn, with decreasing terms */
} sgb_normal_forms;

/* Reads polynomials in the system's ring, which are their own normal forms modulo zero. */
sgb_status sgb_read_dividends(sgb_context *context, sgb_normal_forms *dividends,
                              const sgb_system *system, size_t count,
                              const char *const *polynomials);

/* Computes the system's basis in the polynomial ring, and divides by it. */
sgb_status sgb_find_normal_forms(sgb_runtime *runtime, sgb_normal_forms *forms, sgb_basis *basis,
                                 const sgb_system *system, const sgb_options *options,
                                 const sgb_normal_forms *dividends);
void sgb_normal_forms_clear(sgb_normal_forms *forms);

#endif
