/* The answer modulo each prime, in the same linear form. The first prime gets the whole solver, and
 * leaves a method that the others replay. Whenever that fails, they get the whole solver too. */
#ifndef SGB_RATIONAL_IMAGES_IMAGES_H
#define SGB_RATIONAL_IMAGES_IMAGES_H

#include "rational/images/method.h"
#include "rational/lifting/image.h"

/* The words of an image's outline. Its values are those of sgb_shape_write_numerators. */
enum {
    SGB_OUTLINE_VERDICT,
    SGB_OUTLINE_DIMENSION, /* plus 1 */
    SGB_OUTLINE_DEGREE,    /* 0 unless it is finite */
    SGB_OUTLINE_DISTINCT,  /* solutions */
    SGB_OUTLINE_LENGTH,
};

typedef struct sgb_imager {
    const sgb_system *system; /* over Q */
    sgb_options options;
    uint32_t inverses; /* the last variables, which the form leaves out */
    sgb_semigroup ring;
    const sgb_method *inherited; /* to try first, from a system with the same terms; may be NULL */

    /* What the first image left. */
    sgb_algorithm algorithm;
    size_t degree, distinct;
    bool is_shapeless;
    int64_t *form;
    sgb_methods methods;
    const sgb_method *method; /* one of those, or the inherited one */
    double expected_bits;
} sgb_imager;

/* The imager stays at one address, and the system outlives it. */
sgb_status sgb_imager_init(sgb_context *context, sgb_imager *imager, const sgb_system *system,
                           const sgb_options *options, uint32_t inverses);
void sgb_imager_clear(sgb_imager *imager);

/* An sgb_image_function, for an sgb_imager. */
sgb_status sgb_solve_image(void *imager, sgb_runtime *runtime, sgb_image *image);

#endif
