/* An algebra in shape position: k[T]/Q, where T stands for a linear form in the generators and each
 * generator is a polynomial in T. */
#ifndef SGB_QUOTIENT_SHAPE_SHAPE_H
#define SGB_QUOTIENT_SHAPE_SHAPE_H

#include "quotient/quotient.h"
#include "quotient/shape/krylov.h"
#include "system/system.h"

typedef struct sgb_shape {
    const sgb_semigroup *semigroup; /* NULL if no shape was found */
    uint32_t generators;
    sgb_residue *form;
    sgb_poly eliminant;    /* Q, monic */
    sgb_poly *coordinates; /* per generator, reduced modulo Q */
} sgb_shape;

/* A shape that is not found yet, with a form of zeros. */
sgb_status sgb_shape_init(sgb_runtime *runtime, sgb_shape *shape, uint32_t generators);

/* Finds it in its form's Krylov space, which spans the generators' vectors. */
sgb_status sgb_shape_take(sgb_runtime *runtime, sgb_shape *shape, const sgb_krylov *krylov,
                          const sgb_semigroup *semigroup);

/* Tries the last generator that acts as the form, then random forms, `attempts` in all, until every
 * generator's vector lies in the Krylov space of the vector for 1. The shape then maps onto k[S]/I
 * whether or not the relaxation's maps commute, and equals it if the relaxation is exact. */
sgb_status sgb_shape_find(sgb_runtime *runtime, sgb_shape *shape, const sgb_quotient *relaxation,
                          uint32_t attempts);

/* The same, but the forms before number `first` have failed already. */
sgb_status sgb_shape_find_from(sgb_runtime *runtime, sgb_shape *shape,
                               const sgb_quotient *relaxation, uint32_t first, uint32_t attempts);
void sgb_shape_clear(sgb_shape *shape);

static inline size_t sgb_shape_degree(const sgb_shape *shape)
{
    return (size_t)sgb_poly_degree(&shape->eliminant);
}

/* Initialises a quotient with the same algebra, which the shape outlives. */
sgb_status sgb_shape_as_quotient(sgb_runtime *runtime, sgb_quotient *quotient, sgb_shape *shape);

/* Divides by polynomials in the generators, and by T less the form. Once a shape found in a
 * relaxation has been divided by all the relations of k[S]/I, each maps onto the other, so they are
 * equal. */
sgb_status sgb_shape_impose(sgb_runtime *runtime, sgb_shape *shape, const sgb_system *relations);

/* Whether every generator is a unit. With `localize`, first removes the components where one
 * vanishes. */
sgb_status sgb_shape_invert(sgb_runtime *runtime, sgb_shape *shape, bool localize, bool *units);

/* Divides by the nilpotent elements. */
void sgb_shape_make_radical(sgb_shape *shape);

/* Reduces the coordinates after the eliminant has been replaced by a divisor. */
void sgb_shape_reduce(sgb_shape *shape);

#endif
