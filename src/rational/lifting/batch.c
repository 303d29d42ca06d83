#include "rational/lifting/batch.h"

#include <string.h>

#include "base/memory.h"
#include "runtime/scheduler.h"
#include "runtime/team.h"

/* An image costs at least this, in the unit of counted work: about 50 microseconds. */
static const double LEAST_IMAGE_WORK = 1.5e6;

/* A job within the job. It keeps its buffers from one image to the next. */
typedef struct sgb_subjob {
    sgb_context context;
    sgb_runtime runtime;
    char gap[2 * SGB_CACHE_LINE]; /* between its counters and the next one's */
} subjob;

static void close_subjobs(sgb_batcher *batcher)
{
    for (uint32_t i = 0; i < batcher->subjob_count; i++) {
        sgb_runtime_clear(&batcher->subjobs[i].runtime);
        sgb_context_clear(&batcher->subjobs[i].context);
    }
    sgb_free(batcher->subjobs);
    batcher->subjobs = NULL;
    batcher->subjob_count = 0;
}

void sgb_batcher_clear(sgb_batcher *batcher)
{
    close_subjobs(batcher);
    *batcher = (sgb_batcher){0};
}

static size_t free_memory(sgb_context *context)
{
    const size_t used = atomic_load(&context->memory_used);
    return context->memory_limit - SGB_MIN(used, context->memory_limit);
}

/* As many subjobs as there are threads, or as the budget has room for. They share the threads. */
static sgb_status open_subjobs(sgb_batcher *batcher)
{
    sgb_runtime *runtime = batcher->runtime;
    sgb_context *context = runtime->context;
    const size_t room =
        free_memory(context) / (batcher->image_bytes + batcher->image_bytes / 4 + 1);
    const uint32_t count = (uint32_t)SGB_MAX(SGB_MIN(room, runtime->threads), 1);
    if (batcher->subjob_count > 0 && batcher->subjob_count <= count) {
        return SGB_OK;
    }
    close_subjobs(batcher);
    SGB_TRY(SGB_NEW(context, &batcher->subjobs, count));
    batcher->subjob_count = count;
    for (uint32_t i = 0; i < count; i++) {
        sgb_context *own = &batcher->subjobs[i].context;
        sgb_context_init(own);
        own->deadline = context->deadline;
        own->cancel = context->cancel;
    }
    return SGB_OK;
}

typedef struct batch {
    sgb_batcher *batcher;
    sgb_image *images;
    size_t count;
    atomic_size_t next;
} batch;

/* Leaves the image in the subjob's memory. */
static sgb_status compute_in(const sgb_batcher *batcher, subjob *job, sgb_image *image)
{
    sgb_runtime *runtime = &job->runtime;
    const sgb_isa isa = batcher->runtime->field.isa;
    if (runtime->threads == 0) {
        const sgb_runtime_options options = {
            .threads = batcher->subjob_count == 1 ? batcher->runtime->threads : 1,
            .isa = isa,
            .placement = batcher->subjob_count == 1 ? batcher->runtime->team->options.placement
                                                    : SGB_PLACEMENT_NONE};
        SGB_TRY(sgb_runtime_init(runtime, &job->context, SGB_GF(image->prime), &options));
    }
    sgb_context_clear(&job->context);
    sgb_field_init(&runtime->field, image->prime, 0, isa);
    atomic_store(&runtime->multiply_adds, 0);
    atomic_store(&runtime->other_work, 0);
    SGB_TRY(batcher->compute(batcher->state, runtime, image));
    image->counts = sgb_counts_now(runtime);
    return SGB_OK;
}

static sgb_status compute_one(const sgb_batcher *batcher, subjob *job, sgb_image *image)
{
    sgb_context *context = batcher->runtime->context;
    SGB_SCOPED(sgb_image) own = {image->prime, .role = image->role};
    const sgb_status status = compute_in(batcher, job, &own);
    if (status != SGB_OK) {
        if (job->context.memory_refused) {
            context->memory_refused = true;
        }
        return sgb_fail(context, status, "%s", job->context.message);
    }
    image->counts = own.counts;
    if (own.is_usable) {
        SGB_TRY(sgb_image_reserve(context, image, own.outline_length, own.count));
        memcpy(image->outline, own.outline, sgb_image_bytes(&own));
    }
    return SGB_OK;
}

static sgb_status run_subjob(void *argument, size_t index, sgb_worker *worker)
{
    batch *self = argument;
    sgb_batcher *batcher = self->batcher;
    /* Where each thread has a subjob it keeps to that one, whose buffers are in its cache. */
    subjob *job =
        &batcher
             ->subjobs[batcher->subjob_count == worker->runtime->threads ? worker->thread : index];
    sgb_status status = SGB_OK;
    for (size_t i; status == SGB_OK && (i = atomic_fetch_add(&self->next, 1)) < self->count;) {
        status = sgb_poll(worker->runtime->context);
        if (status == SGB_OK && !self->images[i].is_usable) {
            status = compute_one(batcher, job, &self->images[i]);
        }
    }
    if (status != SGB_OK) {
        atomic_store(&self->next, self->count);
    }
    return status;
}

/* Gives each subjob an equal share of the budget, and afterwards records what they took. */
static sgb_status run_subjobs(sgb_batcher *batcher, sgb_image *images, size_t count)
{
    sgb_runtime *runtime = batcher->runtime;
    sgb_context *context = runtime->context;
    SGB_TRY(open_subjobs(batcher));
    for (uint32_t i = 0; i < batcher->subjob_count; i++) {
        batcher->subjobs[i].context.memory_limit = free_memory(context) / batcher->subjob_count;
    }
    batch self = {batcher, images, count, 0};
    const double work = (double)count * (batcher->image_work + LEAST_IMAGE_WORK);
    const sgb_status status =
        batcher->subjob_count == 1
            ? run_subjob(&self, 0, sgb_main_worker(runtime))
            : sgb_parallel_for(runtime, "images", SGB_MIN(batcher->subjob_count, count), work,
                               run_subjob, &self);
    size_t peak = atomic_load(&context->memory_used), most = 0;
    for (uint32_t i = 0; i < batcher->subjob_count; i++) {
        const size_t own = atomic_load(&batcher->subjobs[i].context.memory_peak);
        peak += own;
        most = SGB_MAX(most, own);
    }
    batcher->image_bytes = SGB_MAX(batcher->image_bytes, most);
    atomic_store(&context->memory_peak, SGB_MAX(peak, atomic_load(&context->memory_peak)));
    return status;
}

/* An image that its share of the budget was too small for gets the whole. */
static sgb_status compute_own_share(sgb_batcher *batcher, sgb_image *images, size_t count)
{
    sgb_context *context = batcher->runtime->context;
    const sgb_status status = count > 0 ? run_subjobs(batcher, images, count) : SGB_OK;
    if (status != SGB_OUT_OF_MEMORY || context->memory_refused || batcher->subjob_count == 1) {
        return status;
    }
    batcher->image_bytes = free_memory(context);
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
    SGB_TRY(sgb_rank_count(runtime) > 1 ? exchange(runtime, images, count) : SGB_OK);
    const sgb_counts last = images[count - 1].counts;
    batcher->image_work = (double)last.multiply_adds + (double)last.other_work;
    return SGB_OK;
}

sgb_status sgb_compute_first_image(sgb_batcher *batcher, sgb_image *image)
{
    sgb_runtime *runtime = batcher->runtime;
    sgb_context *context = runtime->context;
    const double work = sgb_work_done(runtime);
    close_subjobs(batcher);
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
