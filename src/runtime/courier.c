#include "runtime/courier.h"

/* Under the lock, which it lets go meanwhile. */
static void run_next(sgb_courier *self)
{
    pthread_mutex_unlock(&self->lock);
    const sgb_status status = self->errand(self->argument, self->done);
    pthread_mutex_lock(&self->lock);
    self->status = status;
    self->done += status == SGB_OK;
    pthread_cond_broadcast(&self->changed);
}

static void *run_errands(void *argument)
{
    sgb_courier *self = argument;
    pthread_mutex_lock(&self->lock);
    while (!self->is_dismissed && self->status == SGB_OK) {
        if (self->done < self->allowed) {
            run_next(self);
        } else {
            pthread_cond_wait(&self->changed, &self->lock);
        }
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

void sgb_courier_start(sgb_courier *courier, size_t count, sgb_errand *errand, void *argument)
{
    *courier = (sgb_courier){errand, argument, .lock = PTHREAD_MUTEX_INITIALIZER,
                             .changed = PTHREAD_COND_INITIALIZER};
    courier->has_thread =
        count > 1 && pthread_create(&courier->thread, NULL, run_errands, courier) == 0;
}

void sgb_courier_clear(sgb_courier *courier)
{
    if (courier->has_thread) {
        pthread_mutex_lock(&courier->lock);
        courier->is_dismissed = true;
        pthread_cond_broadcast(&courier->changed);
        pthread_mutex_unlock(&courier->lock);
        pthread_join(courier->thread, NULL);
        courier->has_thread = false;
    }
}

void sgb_courier_allow(sgb_courier *courier, size_t end)
{
    pthread_mutex_lock(&courier->lock);
    if (end > courier->allowed) {
        courier->allowed = end;
        pthread_cond_broadcast(&courier->changed);
    }
    pthread_mutex_unlock(&courier->lock);
}

sgb_status sgb_courier_await(sgb_courier *courier, size_t number)
{
    pthread_mutex_lock(&courier->lock);
    while (courier->done <= number && courier->status == SGB_OK) {
        if (courier->has_thread) {
            pthread_cond_wait(&courier->changed, &courier->lock);
        } else {
            run_next(courier);
        }
    }
    const sgb_status status = courier->status;
    pthread_mutex_unlock(&courier->lock);
    return status;
}
