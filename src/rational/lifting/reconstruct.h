/* All the values over Q, once their denominator is known. */
#ifndef SGB_RATIONAL_LIFTING_RECONSTRUCT_H
#define SGB_RATIONAL_LIFTING_RECONSTRUCT_H

#include "rational/lifting/denominator.h"
#include "rational/lifting/lifting.h"

/* Initialises `lifted` from the images that the relations were restricted to, if they are enough.
 */
sgb_status sgb_reconstruct(sgb_runtime *runtime, sgb_lifted *lifted, bool *found,
                           const sgb_relations *relations, const sgb_images *images);

/* Whether the values reduce to the image's. */
bool sgb_lifted_reduces_to(const sgb_lifted *lifted, const sgb_image *image);

#endif
