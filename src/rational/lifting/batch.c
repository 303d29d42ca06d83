#include "rational/lifting/batch.h"

#include <string.h>

#include "base/memory.h"

void sgb_batcher_clear(sgb_batcher *batcher)
{
    sgb_subjobs_clear(&batcher->subjobs);
    *batcher = (sgb_batcher){0};
}

typedef struct batch {
    const sgb_batcher *batcher;
    sgb_image *images;
} batch;

/* An sgb_subtask. It copies the image from the subjob's memory to the job's. */
static sgb_status compute_one(void *state, sgb_runtime *runtime, size_t index)
{
    const batch *self = state;
    const sgb_batcher *batcher = self->batcher;
    sgb_context *context = batcher->runtime->context;
    sgb_image *image = &self->images[index];
    if (image->is_usable) {
        return SGB_OK;
    }
    SGB_SCOPED(sgb_image) own = {image->prime, .role = image->role};
    sgb_field_init(&runtime->field, image->prime, 0, runtime->field.isa);
    SGB_TRY(batcher->compute(batcher->state, runtime, &own));
    image->counts = sgb_counts_now(runtime);
    if (!own.is_usable) {
        return SGB_OK;
    }
    if (sgb_image_reserve(context, image, own.outline_length, own.count) != SGB_OK) {
        return sgb_fail(runtime->context, SGB_OUT_OF_MEMORY,
                        "the images need more memory than the limit of %s",
                        sgb_format_size((double)context->memory_limit).text);
    }
    memcpy(image->outline, own.outline, sgb_image_bytes(&own));
    return SGB_OK;
}

/* In as many subjobs as there are threads, or as the budget has room for. */
static sgb_status run_subjobs(sgb_batcher *batcher, sgb_image *images, size_t count)
{
    sgb_runtime *runtime = batcher->runtime;
    sgb_subjobs *subjobs = &batcher->subjobs;
    const size_t room =
        sgb_budget_left(runtime->context) / (batcher->image_bytes + batcher->image_bytes / 4 + 1);
    const uint32_t fitting = (uint32_t)SGB_MAX(SGB_MIN(room, runtime->threads), 1);
    subjobs->runtime = runtime;
    if (subjobs->count == 0 || subjobs->count > fitting) {
        SGB_TRY(sgb_subjobs_open(subjobs, fitting));
    }
    const sgb_status status = sgb_subjobs_run(subjobs, count, batcher->image_work, compute_one,
                                              &(batch){batcher, images});
    batcher->image_bytes = SGB_MAX(batcher->image_bytes, subjobs->peak);
    return status;
}

/* An image that its share of the budget was too small for gets the whole. */
static sgb_status compute_own_share(sgb_batcher *batcher, sgb_image *images, size_t count)
{
    sgb_context *context = batcher->runtime->context;
    const sgb_status status = count > 0 ? run_subjobs(batcher, images, count) : SGB_OK;
    if (status != SGB_OUT_OF_MEMORY || context->memory_refused || batcher->subjobs.count == 1) {
        return status;
    }
    batcher->image_bytes = sgb_budget_left(context);
    return run_subjobs(batcher, images, count);
}

/* What the other ranks must know of an image before they can receive it. */
typedef struct label {
    uint64_t is_usable, outline_length, count;
    sgb_counts counts;
} label;

/* Rank r computes the images from this one to that of rank r + 1. */
static size_t first_of_rank(const sgb_runtime *runtime, size_t count, uint32_t rank)
{
    return count * rank / sgb_rank_count(runtime);
}

static sgb_status exchange_labels(sgb_runtime *runtime, sgb_image *images, size_t count,
                                  size_t *offsets)
{
    SGB_SCRATCH label *labels = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &labels, count));
    for (size_t i = 0; i < count; i++) {
        labels[i] = (label){images[i].is_usable, images[i].outline_length, images[i].count,
                            images[i].counts};
    }
    for (uint32_t rank = 0; rank <= sgb_rank_count(runtime); rank++) {
        offsets[rank] = first_of_rank(runtime, count, rank) * sizeof *labels;
    }
    SGB_TRY(sgb_all_gather(runtime, labels, offsets));
    for (size_t i = 0; i < count; i++) {
        images[i].counts = labels[i].counts;
        if (labels[i].is_usable && !images[i].is_usable) {
            SGB_TRY(sgb_image_reserve(runtime->context, &images[i], labels[i].outline_length,
                                      labels[i].count));
        }
    }
    return SGB_OK;
}

static sgb_status exchange(sgb_runtime *runtime, sgb_image *images, size_t count)
{
    const uint32_t ranks = sgb_rank_count(runtime);
    SGB_SCRATCH size_t *offsets = NULL;
    SGB_SCRATCH size_t *starts = NULL; /* of each image's bytes */
    SGB_SCRATCH unsigned char *bytes = NULL;
    SGB_TRY(SGB_NEW(runtime->context, &offsets, (size_t)ranks + 1));
    SGB_TRY(SGB_NEW(runtime->context, &starts, count + 1));
    SGB_TRY(exchange_labels(runtime, images, count, offsets));
    for (size_t i = 0; i < count; i++) {
        starts[i + 1] = starts[i] + sgb_image_bytes(&images[i]);
    }
    for (uint32_t rank = 0; rank <= ranks; rank++) {
        offsets[rank] = starts[first_of_rank(runtime, count, rank)];
    }
    SGB_TRY(SGB_NEW(runtime->context, &bytes, starts[count]));
    for (size_t i = 0; i < count; i++) {
        if (images[i].is_usable) {
            memcpy(bytes + starts[i], images[i].outline, sgb_image_bytes(&images[i]));
        }
    }
    SGB_TRY(sgb_all_gather(runtime, bytes, offsets));
    for (size_t i = 0; i < count; i++) {
        if (images[i].is_usable) {
            memcpy(images[i].outline, bytes + starts[i], sgb_image_bytes(&images[i]));
        }
    }
    return SGB_OK;
}

sgb_status sgb_compute_images(sgb_batcher *batcher, sgb_image *images, size_t count)
{
    sgb_runtime *runtime = batcher->runtime;
    const size_t first = first_of_rank(runtime, count, sgb_own_rank(runtime));
    const size_t end = first_of_rank(runtime, count, sgb_own_rank(runtime) + 1);
    sgb_attempt attempt;
    SGB_TRY(sgb_attempt_begin(runtime, &attempt, SGB_ALONE));
    SGB_TRY(sgb_attempt_end(runtime, &attempt,
                            compute_own_share(batcher, images + first, end - first)));
    if (sgb_rank_count(runtime) > 1) {
        SGB_TRY(exchange(runtime, images, count));
    }
    const sgb_counts last = images[count - 1].counts;
    batcher->image_work = (double)last.multiply_adds + (double)last.other_work;
    return SGB_OK;
}

sgb_status sgb_compute_first_image(sgb_batcher *batcher, sgb_image *image)
{
    sgb_runtime *runtime = batcher->runtime;
    sgb_context *context = runtime->context;
    const double work = sgb_work_done(runtime);
    sgb_subjobs_clear(&batcher->subjobs);
    sgb_field_init(&runtime->field, image->prime, 0, runtime->field.isa);
    SGB_TRY(batcher->compute(batcher->state, runtime, image));
    batcher->image_work = sgb_work_done(runtime) - work;
    const size_t peak = atomic_load(&context->memory_peak);
    batcher->image_bytes = peak - SGB_MIN(peak, atomic_load(&context->memory_used));
    return SGB_OK;
}

sgb_status sgb_batch_width(sgb_batcher *batcher, size_t *width)
{
    uint64_t threads = batcher->runtime->threads;
    SGB_TRY(sgb_maximum(batcher->runtime, &threads));
    *width = threads * sgb_rank_count(batcher->runtime);
    return SGB_OK;
}
