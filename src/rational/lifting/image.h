/* What one prime gives. */
#ifndef SGB_RATIONAL_LIFTING_IMAGE_H
#define SGB_RATIONAL_LIFTING_IMAGE_H

#include "runtime/ranks.h"

typedef enum sgb_image_role {
    /* Computed alone, on the job's own runtime. It may leave a plan for later images, in place of
     * any earlier plan. */
    SGB_IMAGE_FIRST,
    SGB_IMAGE_LATER, /* it may take it that the first prime was lucky */
    SGB_IMAGE_CHECK, /* it is right for its own prime, whatever the first one gave */
} sgb_image_role;

typedef struct sgb_image {
    uint32_t prime;
    sgb_image_role role;
    bool is_usable; /* false passes the prime over, as when it divides a denominator */

    /* Everything about the result but its coefficients, such as its monomials, in any encoding.
     * Images with equal outlines have equally many values. */
    uint32_t *outline;
    uint32_t *values; /* residues, which follow the outline in one allocation */
    size_t outline_length, count;
    sgb_counts counts; /* the work that it took */
} sgb_image;

/* Fills the image for image->prime, which is the field of `runtime`. Except for the first image,
 * calls come from many threads at once, each with a runtime and a context of its own. Nothing that
 * is allocated from those outlives the call, except the image. */
typedef sgb_status sgb_image_function(void *state, sgb_runtime *runtime, sgb_image *image);

/* Makes the image usable, with zeroed room for its outline and values. */
sgb_status sgb_image_reserve(sgb_context *context, sgb_image *image, size_t outline_length,
                             size_t count);
void sgb_image_clear(sgb_image *image);

static inline size_t sgb_image_bytes(const sgb_image *image)
{
    return (image->outline_length + image->count) * sizeof(uint32_t);
}

bool sgb_images_match(const sgb_image *a, const sgb_image *b);

/* A growing list that owns its images. All zeros is empty. */
typedef struct sgb_images {
    sgb_image *at;
    size_t count, capacity;
} sgb_images;

/* Takes the image over, and zeroes it. */
sgb_status sgb_images_push(sgb_context *context, sgb_images *images, sgb_image *image);
void sgb_images_clear(sgb_images *images);

#endif
