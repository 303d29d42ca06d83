/* Computing a batch of images: each on one thread of one rank. */
#ifndef SGB_RATIONAL_LIFTING_BATCH_H
#define SGB_RATIONAL_LIFTING_BATCH_H

#include "rational/lifting/image.h"
#include "rational/lifting/subjobs.h"

/* Set the first members and leave the rest zero. */
typedef struct sgb_batcher {
    sgb_runtime *runtime;
    sgb_image_function *compute;
    void *state;

    sgb_subjobs subjobs; /* one for each image that this rank computes at a time */
    size_t image_bytes;  /* the most memory that an image has taken */
    double image_work;   /* that the last one took */
} sgb_batcher;

void sgb_batcher_clear(sgb_batcher *batcher);

/* Both fill images whose primes and roles are set, and are collective. This one uses all threads
 * and ranks for one image, and the job's own journal and counts. */
sgb_status sgb_compute_first_image(sgb_batcher *batcher, sgb_image *image);

/* Every rank gets all the images. Their work is not counted yet. */
sgb_status sgb_compute_images(sgb_batcher *batcher, sgb_image *images, size_t count);

/* Collective: how many images all ranks together can compute at a time. */
sgb_status sgb_batch_width(sgb_batcher *batcher, size_t *width);

#endif
