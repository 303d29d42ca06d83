/* The complete reduced basis of an embedded system, by the cheapest way that applies. */
#ifndef SGB_SOLVE_BASIS_COMPLETE_H
#define SGB_SOLVE_BASIS_COMPLETE_H

#include "runtime/runtime.h"
#include "solve/options.h"

typedef struct sgb_basis_request {
    const sgb_embedding *embedding; /* in the torus the ideal is saturated by the generators */
    bool lex;                       /* Algorithm 2's basis, in the generators' variables */
    sgb_algorithm algorithm;        /* asked for; it becomes the one that finished */
} sgb_basis_request;

/* Initialises `basis`. */
sgb_status sgb_find_complete_basis(sgb_runtime *runtime, sgb_system *basis,
                                   sgb_basis_request *request);

#endif
