#include "rational/lifting/image.h"

#include <string.h>

#include "base/memory.h"

sgb_status sgb_image_reserve(sgb_context *context, sgb_image *image, size_t outline_length,
                             size_t count)
{
    sgb_free(image->outline);
    SGB_TRY(SGB_NEW(context, &image->outline, outline_length + count));
    image->values = image->outline + outline_length;
    image->outline_length = outline_length;
    image->count = count;
    image->is_usable = true;
    return SGB_OK;
}

void sgb_image_clear(sgb_image *image)
{
    sgb_free(image->outline);
    *image = (sgb_image){0};
}

bool sgb_images_match(const sgb_image *a, const sgb_image *b)
{
    return a->outline_length == b->outline_length && a->count == b->count &&
           memcmp(a->outline, b->outline, a->outline_length * sizeof *a->outline) == 0;
}

sgb_status sgb_images_push(sgb_context *context, sgb_images *images, sgb_image *image)
{
    SGB_TRY(SGB_GROW(context, &images->at, &images->capacity, images->count + 1));
    images->at[images->count++] = *image;
    *image = (sgb_image){0};
    return SGB_OK;
}

void sgb_images_clear(sgb_images *images)
{
    for (size_t i = 0; i < images->count; i++) {
        sgb_image_clear(&images->at[i]);
    }
    sgb_free(images->at);
    *images = (sgb_images){0};
}
