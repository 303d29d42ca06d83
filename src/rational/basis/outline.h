/* A basis, or a list of normal forms, as an image to be lifted, and back. */
#ifndef SGB_RATIONAL_BASIS_OUTLINE_H
#define SGB_RATIONAL_BASIS_OUTLINE_H

#include "rational/lifting/lifting.h"
#include "solve/ideal/normal_forms.h"

/* Fills the image with the basis, or with `forms` in place of its polynomials unless that is NULL.
 * It leaves out what may differ between lucky primes: the algorithm and the witness degree. */
sgb_status sgb_image_of_basis(sgb_context *context, sgb_image *image, const sgb_basis *basis,
                              const sgb_normal_forms *forms, bool leading_only);

/* Initialises both over Q from such images. `forms` is NULL if it was then. */
sgb_status sgb_basis_of_lifted(sgb_context *context, sgb_basis *basis, sgb_normal_forms *forms,
                               const sgb_lifted *lifted);

#endif
