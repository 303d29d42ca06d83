/* Reduced Groebner bases: sparse, classical or lexicographic. */
#ifndef SGB_SOLVE_BASIS_BASIS_H
#define SGB_SOLVE_BASIS_BASIS_H

#include "runtime/runtime.h"
#include "solve/options.h"

typedef struct sgb_basis {
    sgb_ring ring;
    sgb_algorithm algorithm; /* the one that finished */
    sgb_system polynomials;  /* monic, by increasing leading monomial */
    bool complete;           /* false if max_degree cut it short */
    bool has_witness_degree;
    uint32_t witness_degree;
    bool certified; /* false if it rests on random choices */

    /* Of the quotient in `ring`; -1 for the unit ideal. Only a complete basis outside the
     * polynomial ring has it, since there the leading monomials would not give it. */
    bool has_dimension;
    int32_t dimension;

    /* If the basis is in the Hilbert basis's variables, variable i stands for monomial i of this
     * set, in the input's variables. Otherwise it is empty. */
    sgb_monomials monomial_map;
} sgb_basis;

sgb_status sgb_compute_basis(sgb_runtime *runtime, sgb_basis *basis, const sgb_system *system,
                             const sgb_options *options);
void sgb_basis_clear(sgb_basis *basis);

/* Where the options ask for a basis to lie. */
typedef struct sgb_basis_place {
    sgb_ring ring;
    bool lex;     /* Algorithm 2's basis, in the generators' variables */
    bool simplex; /* those are the input's own */
} sgb_basis_place;

sgb_status sgb_embed_for_basis(sgb_context *context, sgb_embedding *embedding,
                               sgb_basis_place *place, const sgb_system *system,
                               const sgb_options *options);

#endif
